//! `duplicate`: a record that repeats another, and headwords that only look alike.

use foldhash::HashMap;

use super::meaning::meaning_fields;
use super::subject::is_invisible;
use super::{Hit, Subject};
use crate::diagnostic::quote;
use crate::dictionary::{Field, FieldId, Grouping, NO_TERM, Purpose, Role};
use crate::order::APOSTROPHES;

/// Two rows that both have one of these, and differ in it, are both meant. For deeper records any field counts.
const DISTINGUISHING: [Role; 6] =
    [Role::PartOfSpeech, Role::Homograph, Role::Pronunciation, Role::Gender, Role::Example, Role::Context];
/// How many records with one word and meaning a further one is compared with.
const MOST_COMPARED: usize = 16;

pub fn check(subject: &Subject<'_>) -> Vec<Hit> {
    let is_meaning = meaning_fields(subject.records);
    let has_meanings = is_meaning.contains(&true);
    let meanings = |record: usize| subject.values_of(record).filter(|(field, _)| is_meaning[field.index()]);
    let distinguishes = |field: &Field| match field.role {
        Some(role) if DISTINGUISHING.contains(&role) => true,
        Some(Role::Headword) => false,
        _ => subject.records.grouping != Grouping::ByValue && field.purpose != Purpose::Housekeeping,
    };
    let details = |record: usize| {
        let values = subject.values_of(record);
        values.filter(|&(id, _)| !is_meaning[id.index()] && distinguishes(&subject.records.fields[id]))
    };
    let differ = |one: usize, other: usize| {
        let mut own = HashMap::default();
        for (field, text) in details(one) {
            own.entry(field).or_insert(text);
        }
        details(other).any(|(field, text)| own.remove(&field).is_some_and(|own| own != text))
    };
    let mut hits = Vec::new();
    subject.each_word(|records| {
        let [first, _, ..] = *records else { return };
        let mut seen = HashMap::<(&str, Vec<(FieldId, &str)>), Vec<usize>>::default();
        let mut spellings = foldhash::HashSet::from_iter([subject.headword(first)]);
        for &record in records {
            let word = subject.headword(record);
            let own = Vec::from_iter(meanings(record));
            if spellings.insert(word) {
                let other = subject.headword(first);
                let difference = difference(word, other);
                // `set up` and `setup` are two words, unless they mean the same.
                let is_own_word = difference == Difference::WordBreaks
                    && (differ(first, record)
                        || !have_word_in_common(&own, &Vec::from_iter(meanings(first))));
                if !is_own_word {
                    let message = format!("differs only in {} from {} in", difference.name(), quote(other));
                    hits.push(Hit { other: Some(first), ..Hit::new(record, message).of_kind("spelling") });
                }
            }
            if own.is_empty() && has_meanings || word == NO_TERM {
                continue;
            }
            let compared = if has_meanings { own } else { subject.values_of(record).collect() };
            let same = seen.entry((word, compared)).or_default();
            match same.iter().take(MOST_COMPARED).find(|&&other| !differ(other, record)) {
                Some(&other) => hits
                    .push(Hit { other: Some(other), ..Hit::new(record, "the same word and meaning as in") }),
                None => same.push(record),
            }
        }
    });
    hits
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Difference {
    Invisible,
    Apostrophe,
    /// In the kind or the number of blanks between the same words.
    Blanks,
    WordBreaks,
}

impl Difference {
    fn name(self) -> &'static str {
        match self {
            Self::Invisible => "an invisible character",
            Self::Apostrophe => "the kind of apostrophe",
            Self::Blanks | Self::WordBreaks => "blanks",
        }
    }
}

fn difference(one: &str, other: &str) -> Difference {
    let differ_in = |is_counted: fn(char) -> bool| !one.matches(is_counted).eq(other.matches(is_counted));
    let lengths = |word: &str| Vec::from_iter(word.split_whitespace().map(|part| part.chars().count()));
    if differ_in(is_invisible) {
        Difference::Invisible
    } else if differ_in(|sign| APOSTROPHES.contains(&sign)) {
        Difference::Apostrophe
    } else if lengths(one) == lengths(other) {
        Difference::Blanks
    } else {
        Difference::WordBreaks
    }
}

/// Also true if either has no meaning to go by.
fn have_word_in_common(one: &[(FieldId, &str)], other: &[(FieldId, &str)]) -> bool {
    let [one, other] = [one, other].map(|values| {
        let first = values.first().map_or("", |(_, text)| text);
        first[..first.floor_char_boundary(200)].to_lowercase()
    });
    let longest = |text: &str| {
        text.split(|sign: char| !sign.is_alphabetic()).max_by_key(|word| word.len()).unwrap_or("").to_owned()
    };
    one.contains(&longest(&other)) || other.contains(&longest(&one))
}
