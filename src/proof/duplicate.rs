//! `duplicate`: a record that repeats another, and headwords that only look alike.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashSet};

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
    // Where no field gives a meaning, the whole records are compared.
    let compared = |record: usize| {
        let is_compared =
            |field: FieldId| !has_meanings || is_meaning[field.index()] || field == subject.records.headword;
        subject.values_of(record).filter(move |&(field, _)| is_compared(field))
    };
    let mut hits = Vec::new();
    let mut hashed = Vec::new();
    subject.each_word(|records| {
        let [first, _, ..] = *records else { return };
        let other = subject.headword(first);
        let mut spellings = HashSet::default();
        for &record in records {
            let word = subject.headword(record);
            if word == other || !spellings.insert(word) {
                continue;
            }
            let difference = difference(word, other);
            let [one, another] =
                [first, record].map(|record| meanings(record).next().map_or("", |(_, text)| text));
            // `set up` and `setup` are two words, unless they mean the same.
            if difference != Difference::WordBreaks
                || !differ(first, record) && have_word_in_common(one, another)
            {
                let message = format!("differs only in {} from {} in", difference.name(), quote(other));
                hits.push(Hit { other: Some(first), ..Hit::new(record, message).of_kind("spelling") });
            }
        }

        hashed.clear();
        for &record in records
            .iter()
            .filter(|&&record| other != NO_TERM && (!has_meanings || meanings(record).next().is_some()))
        {
            let mut hasher = FixedState::default().build_hasher();
            compared(record).for_each(|value| value.hash(&mut hasher));
            hashed.push((hasher.finish(), record));
        }
        hashed.sort_unstable();
        for same in hashed.chunk_by(|one, next| one.0 == next.0) {
            for (index, &(_, record)) in same.iter().enumerate() {
                let mut earlier = same[..index.min(MOST_COMPARED)].iter().map(|&(_, other)| other);
                if let Some(other) =
                    earlier.find(|&other| compared(other).eq(compared(record)) && !differ(other, record))
                {
                    hits.push(Hit {
                        other: Some(other),
                        ..Hit::new(record, "the same word and meaning as in")
                    });
                }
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
fn have_word_in_common(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|text| text[..text.floor_char_boundary(200)].to_lowercase());
    let longest = |text: &str| {
        text.split(|sign: char| !sign.is_alphabetic()).max_by_key(|word| word.len()).unwrap_or("").to_owned()
    };
    one.contains(&longest(&other)) || other.contains(&longest(&one))
}
