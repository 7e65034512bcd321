//! `dead-reference`: references that the reader of the book cannot follow.

use foldhash::HashMap;

use super::nearest::nearest_words;
use super::{Hit, Subject};
use crate::compose::entries_named;
use crate::diagnostic::quote;
use crate::dictionary::{Dictionary, Field, FlawKind, Level, Markup, Role, loose};
use crate::text::{is_among, plain_digit};

/// The names of columns whose plain text is a list of headwords, besides those of the role.
const REFERRING: &str = "see cf xref crossreference crossreferences compare mainentry variantof";

const SAMPLE: usize = 100;

struct Reference<'a> {
    record: usize,
    /// Set if the reader found it dead.
    place: Option<usize>,
    word: &'a str,
    /// The number after it, as in `abu 2`.
    sense: Option<&'a str>,
}

pub fn holds_references(field: &Field) -> bool {
    field.role == Some(Role::OtherRelatedTerms) || is_among(REFERRING, &loose(&field.name))
}

/// The record in which a reader saw a flaw.
pub fn record_at(dictionary: &Dictionary, place: usize) -> Option<usize> {
    dictionary.origin.records.partition_point(|&start| start <= place).checked_sub(1)
}

pub fn check(subject: &Subject<'_>) -> Vec<Hit> {
    let records = subject.records;
    let mut hits = Vec::new();
    let mut missing = Vec::new();
    for flaw in &records.origin.flaws {
        let Some(record) = record_at(records, flaw.place) else { continue };
        let place = Some(flaw.place);
        match &flaw.kind {
            FlawKind::Missing(word) => missing.push(Reference { record, place, word, sense: None }),
            FlawKind::Withheld(word) => {
                let message = format!("{} is withheld from this publication", quote(word));
                hits.push(Hit { place, ..Hit::new(record, message).of_kind("withheld") });
            }
            _ => {}
        }
    }

    let all = references(subject);
    let words = || all.iter().map(|reference| reference.word);
    let in_file = entries_named(words(), records);
    // An index has other headwords.
    let is_index = subject.printed.about.swapped != records.about.swapped;
    let is_whole = !subject.is_split && subject.selected_count() == records.entries.len();
    let in_book = if is_index || is_whole { None } else { Some(entries_named(words(), subject.printed)) };
    let mut known_senses = HashMap::default();
    let mut dead = Vec::from_iter(&missing);
    for reference in &all {
        let Reference { record, word, sense, .. } = *reference;
        let target = in_file[word];
        let is_printed = in_book.as_ref().map_or(target, |book| book[word]).is_some();
        let hit =
            |message: String, kind| Hit { text: word.to_owned(), ..Hit::new(record, message).of_kind(kind) };
        match (target, sense) {
            (None, _) if is_printed || records.origin.has_checked_references => {}
            (None, _) => dead.push(reference),
            (Some(_), _) if !is_printed => {
                hits.push(hit(format!("{} is not selected", quote(word)), "selection"))
            }
            (Some(target), Some(sense)) => {
                let is_there = known_senses
                    .entry((word, sense))
                    .or_insert_with(|| has_sense(records, target as usize, word, sense));
                if !*is_there {
                    hits.push(hit(format!("{} has no sense {sense}", quote(word)), "sense"));
                }
            }
            (Some(_), None) => {}
        }
    }
    dead.retain(|reference| subject.is_selected[reference.record]);
    dead.sort_by_key(|reference| reference.record);
    // Only the first of a habit is shown, so the others need no explanation. A sample tells whether they are truly dead.
    let (first, rest) = dead.split_at(dead.len().min(SAMPLE));
    let mut sample = explained(subject, first);
    let affected = rest.chunk_by(|one, next| one.record == next.record).count();
    let is_habit = sample.len() == first.len() && super::is_habit(affected, subject.selected_count());
    if is_habit {
        let sampled = first.chunk_by(|one, next| one.record == next.record).count();
        sample[0].further_records = dead.chunk_by(|one, next| one.record == next.record).count() - sampled;
    } else {
        sample.extend(explained(subject, rest));
    }
    hits.extend(sample);
    hits
}

/// Those that are marked as such, and the words in columns such as `See also`.
fn references<'a>(subject: &Subject<'a>) -> Vec<Reference<'a>> {
    let dictionary = subject.records;
    let may_be_plain = !dictionary.origin.has_checked_references;
    let is_list = |field: &Field| may_be_plain && field.purpose.is_content() && holds_references(field);
    let lists = Vec::from_iter(dictionary.fields.iter().map(|(_, field)| is_list(field)));
    let mut found = Vec::new();
    if !dictionary.store.has_spans() && !lists.contains(&true) {
        return found;
    }
    for record in subject.record_numbers() {
        for (field, value) in subject.rich_values_of(record) {
            if !dictionary.fields[field].purpose.is_content() {
                continue;
            }
            let before = found.len();
            for (range, _) in value.spans().filter(|(_, markup)| *markup == Markup::Reference) {
                let sense = sense_number(&value.text[range.end..]);
                found.push(Reference { record, place: None, word: &value.text[range], sense });
            }
            if lists[field.index()] && found.len() == before {
                let words = value.text.split([',', ';', '\n', '|', '、', '，']).map(str::trim);
                let words = words.filter(|word| word.contains(char::is_alphabetic) && !word.contains("://"));
                found.extend(words.map(|word| Reference { record, place: None, word, sense: None }));
            }
        }
    }
    found
}

/// `2` of ` 2; ...`, which follows a reference.
fn sense_number(after: &str) -> Option<&str> {
    let number = after.split([',', ';']).next()?.strip_prefix([' ', '.', '–'])?.trim_end();
    number.parse::<u8>().is_ok().then_some(number)
}

fn has_sense(dictionary: &Dictionary, record: usize, word: &str, sense: &str) -> bool {
    let entry = dictionary.entries[record];
    // Without a homograph's number, it is not known which entry is meant.
    let homograph = dictionary.fields.with_role(Role::Homograph);
    if word == dictionary.headword_of(entry)
        && homograph.is_some_and(|field| !dictionary.first_value(entry, field).is_empty())
    {
        return true;
    }
    let number = dictionary.fields.with_role(Role::SenseNumber);
    let mut templates = Vec::new();
    dictionary.store.templates(entry, &mut templates);
    let count = templates.iter().filter(|template| template.opens <= Level::Sense).count();
    sense.parse().is_ok_and(|sense: usize| sense <= count)
        || dictionary.store.values(entry).any(|(field, own)| Some(field) == number && own.starts_with(sense))
}

/// Says of each dead reference what may have been meant.
fn explained(subject: &Subject<'_>, dead: &[&Reference<'_>]) -> Vec<Hit> {
    let bare = dead.iter().map(|reference| without_number(reference.word));
    let nearest = nearest_words(bare, subject.record_numbers().map(|record| subject.headword(record)));
    let mut hits = Vec::new();
    for (&&Reference { record, place, word, .. }, nearest) in dead.iter().zip(nearest) {
        let hint = match nearest {
            // A list may begin with a capital.
            Some(near) if place.is_none() && near.to_lowercase() == word.to_lowercase() => continue,
            Some(near) if near == without_number(word) && !is_id(word) => {
                format!("; {} has no such homograph", quote(near))
            }
            Some(near) => format!("; the nearest is {}", quote(near)),
            None => String::new(),
        };
        let verb = if is_id(word) { "has the id" } else { "is" };
        let hit = Hit::new(record, format!("no entry {verb} {}{hint}", quote(word)));
        hits.push(Hit { place, text: word.to_owned(), ..hit });
    }
    hits
}

/// FieldWorks makes an id of a word and a GUID.
fn is_id(word: &str) -> bool {
    word.rsplit('_').next().is_some_and(|last| last.len() == 36 && last.matches('-').count() == 4)
}

/// `abu` of `abu2`, `abu_2`, `abu²` and an id.
fn without_number(word: &str) -> &str {
    let word = if is_id(word) { word.rsplit_once('_').map_or(word, |(own, _)| own) } else { word };
    let bare = word.trim_end_matches(|sign: char| sign.is_ascii_digit() || plain_digit(sign).is_some());
    if bare.is_empty() { word } else { bare.trim_end_matches('_') }
}
