//! `homograph`: the entries of one spelling should be numbered 1, 2, 3.

use foldhash::{HashMap, HashSet};

use super::{Hit, Subject};
use crate::dictionary::{Grouping, Role};
use crate::text::decomposed;

/// Zero stands for no number.
type Number = u32;

pub fn check(subject: &Subject<'_>) -> Vec<Hit> {
    let field = subject.records.fields.with_role(Role::Homograph);
    if field.is_none() {
        return Vec::new();
    }
    // Letters and roman numbers are the file's own business.
    let number_of = |record: usize| match subject.first_value(record, field) {
        "" => Some(0),
        number => number.parse::<Number>().ok(),
    };
    let numbered =
        Vec::from_iter(subject.record_numbers().filter_map(|record| Some((record, number_of(record)?))));
    // A file that never numbers its homographs has no fault in them.
    if numbered.iter().all(|&(_, number)| number == 0) {
        return Vec::new();
    }
    let mut hits = missing_and_repeated(subject, &numbered);
    hits.extend(gaps(subject, &numbered));
    hits
}

fn missing_and_repeated(subject: &Subject<'_>, numbered: &[(usize, Number)]) -> Vec<Hit> {
    // Otherwise the records with one number are one entry.
    let are_separate = subject.records.grouping == Grouping::Separate;
    let mut first_with_number = HashMap::default();
    let mut first_numbered = HashMap::default();
    for &(record, _) in numbered.iter().filter(|&&(_, number)| number > 0) {
        first_numbered.entry(subject.headword(record)).or_insert(record);
    }
    let mut hits = Vec::new();
    for &(record, number) in numbered {
        let word = subject.headword(record);
        let mut other = None;
        if are_separate {
            other = Some(*first_with_number.entry((word, number)).or_insert(record))
                .filter(|&first| first != record);
        }
        let hit = if number == 0 {
            other = first_numbered.get(word).copied().or(other);
            Hit::new(record, "it has no number, though the word is also in").of_kind("missing")
        } else {
            Hit::new(record, format!("its number {number} is also that of the entry in")).of_kind("repeated")
        };
        if other.is_some() {
            hits.push(Hit { other, ..hit });
        }
    }
    hits
}

fn gaps(subject: &Subject<'_>, numbered: &[(usize, Number)]) -> Vec<Hit> {
    // Many dictionaries count `a`, `a-`, `A` and `á` together.
    let stem = |record: usize| {
        let word = decomposed(subject.headword(record)).to_lowercase();
        String::from_iter(word.chars().filter(|sign| sign.is_alphanumeric()))
    };
    let used = HashSet::from_iter(numbered.iter().map(|&(record, number)| (stem(record), number)));
    let mut reported = HashSet::default();
    let mut hits = Vec::new();
    for &(record, number) in numbered.iter().filter(|&&(_, number)| number > 1) {
        let has = |number: Number| used.contains(&(stem(record), number));
        // An entry without a number may be the one that is lacking.
        if !has(number - 1) && !has(0) && reported.insert((stem(record), number)) {
            let message = format!("it has the number {number}, but no entry has {}", number - 1);
            hits.push(Hit::new(record, message).of_kind("gap"));
        }
    }
    hits
}
