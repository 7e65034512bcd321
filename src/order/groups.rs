//! Runs of entries under one heading: an initial letter, or a value with `--group-by`.

use foldhash::HashMap;

use super::headings::Headings;
use super::{Filing, Order};
use crate::diagnostic::{Code, Error, Warnings, quote};
use crate::dictionary::{Dictionary, Entry, FieldId, Purpose};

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
