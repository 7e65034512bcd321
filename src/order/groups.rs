//! Runs of entries under one heading: an initial letter, or a value with `--group-by`.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::headings::Headings;
use super::{Filing, Order};
use crate::diagnostic::{Code, Error, Warnings, quote};
use crate::dictionary::{Dictionary, Entry, FieldId, Purpose};
use crate::text;

#[derive(Debug, Clone)]
pub struct Group {
    /// The index of the group's first entry.
    pub start: usize,
    /// Empty for the entries that have no value to be grouped by.
    pub heading: String,
}

pub fn by_letter(dictionary: &Dictionary, order: &Order, is_sorted: bool) -> Vec<Group> {
    let filing = Filing::new(dictionary, order);
    let mut headings = Headings::new(order);
    let mut groups = Vec::new();
    let mut index = 0;
    while let Some((&entry, later)) = dictionary.entries[index..].split_first() {
        start_group_if_new(&mut groups, index, headings.of(filing.word(entry)));
        index += 1;
        if is_sorted {
            index += headings.count_alike(later, |&entry| filing.word(entry));
        }
    }
    groups
}

/// The letters that the headwords are made of, as headings, in their order.
pub fn letters(dictionary: &Dictionary, order: &Order) -> Vec<String> {
    let filing = Filing::new(dictionary, order);
    let mut headings = Headings::new(order);
    let mut letters = BTreeSet::new();
    for &entry in &dictionary.entries {
        let mut rest = filing.word(entry).trim_start_matches(|sign: char| !sign.is_alphabetic());
        while let Some(first) = text::graphemes(rest).next() {
            let heading = headings.of(rest);
            // A letter such as `ng` takes all its characters.
            let whole =
                rest.get(..heading.len()).filter(|start| start.to_lowercase() == heading.to_lowercase());
            if heading.contains(char::is_alphabetic) && !letters.contains(heading) {
                letters.insert(heading.to_owned());
            }
            rest = rest[whole.unwrap_or(first).len().max(first.len())..]
                .trim_start_matches(|sign: char| !sign.is_alphabetic());
        }
    }
    let mut letters = Vec::from_iter(letters);
    letters.sort_by(|one, other| order.compare(one, other));
    letters
}

/// Puts each group's entries in an order that depends on `seed` alone. It must stay the same in every release.
pub fn shuffle(entries: &mut [Entry], groups: &[Group], seed: u64) {
    let mut state = seed;
    // SplitMix64.
    let mut next = || {
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (state ^ (state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    };
    let starts = groups.iter().map(|group| group.start).skip(1);
    let bounds: Vec<usize> = [0].into_iter().chain(starts).chain([entries.len()]).collect();
    for pair in bounds.windows(2) {
        let group = &mut entries[pair[0]..pair[1]];
        for last in (1..group.len()).rev() {
            group.swap(last, (next() % (last as u64 + 1)) as usize);
        }
    }
}

/// Puts the entries with one value of `field` together, and keeps their order within each group.
pub fn by_field(dictionary: &mut Dictionary, field: FieldId, order: &Order) -> Vec<Group> {
    dictionary.split_entries_by(field);
    let mut members: HashMap<&str, Vec<Entry>> = HashMap::default();
    for &entry in &dictionary.entries {
        members.entry(dictionary.first_value(entry, field)).or_default().push(entry);
    }
    let mut members: Vec<_> = members.into_iter().collect();
    // Where all values are numbered alike, `Unit 9` comes before `Unit 10`.
    let mut filled = members.iter().map(|(value, _)| *value).filter(|value| !value.is_empty());
    let first = filled.next().and_then(numbered);
    let is_numbered = first
        .is_some_and(|(first, _)| filled.all(|value| numbered(value).is_some_and(|(own, _)| own == first)));
    let number = |value: &str| if is_numbered { numbered(value).map(|(_, number)| number) } else { None };
    members.sort_by(|(one, _), (other, _)| {
        number(one).cmp(&number(other)).then_with(|| order.compare(one, other)).then(one.cmp(other))
    });
    let about = &dictionary.fields[field];
    let label = if about.purpose == Purpose::Shown { about.label.as_deref().unwrap_or_default() } else { "" };
    let mut groups = Vec::new();
    let mut entries = Vec::new();
    for (value, members) in members {
        let needs_label = !label.is_empty() && value.starts_with(|sign: char| sign.is_ascii_digit());
        let heading = if needs_label { &format!("{label} {value}") } else { value };
        start_group_if_new(&mut groups, entries.len(), heading);
        entries.extend(members);
    }
    dictionary.entries = entries;
    groups
}

/// What stands before the first number in `value`, and that number.
fn numbered(value: &str) -> Option<(&str, u64)> {
    let (before, rest) = value.split_at(value.find(|sign: char| sign.is_ascii_digit())?);
    Some((before, rest.split(|sign: char| !sign.is_ascii_digit()).next()?.parse().ok()?))
}

/// In a spreadsheet, people often name a lesson only on its first row.
pub fn warn_of_ungrouped(
    dictionary: &Dictionary,
    field: FieldId,
    groups: &[Group],
    file: &str,
    warnings: &mut Warnings,
) {
    let total = dictionary.entries.len();
    let ungrouped = groups.iter().find(|group| !group.heading.is_empty()).map_or(total, |group| group.start);
    if 2 * ungrouped > total {
        let name = quote(&dictionary.fields[field].name);
        let warning = Error::new(format!(
            "{ungrouped} of {total} entries have no {name}; they come first, without a heading"
        ));
        warnings.push(
            Code::Ungrouped,
            warning.in_file(file).help("give every row its value; it does not hold for the rows below"),
        );
    }
}

fn start_group_if_new(groups: &mut Vec<Group>, start: usize, heading: &str) {
    if groups.last().is_none_or(|last| last.heading != heading) {
        groups.push(Group { start, heading: heading.to_owned() });
    }
}
