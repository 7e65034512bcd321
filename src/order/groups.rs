//! Runs of entries under one heading: an initial letter, or a value with `--group-by`.

use foldhash::HashMap;

use super::headings::Headings;
use super::{Filing, Order};
use crate::dictionary::{Dictionary, Entry, FieldId};

#[derive(Debug, Clone)]
pub struct Group {
    /// The index of its first entry.
    pub start: usize,
    /// Empty for the entries that have no value to be grouped by.
    pub heading: String,
}

pub fn by_letter(dictionary: &Dictionary, order: &Order, is_sorted: bool) -> Vec<Group> {
    let (filing, mut headings) = (Filing::new(dictionary, order), Headings::new(order));
    let (mut groups, mut index) = (Vec::new(), 0);
    while let Some((&entry, later)) = dictionary.entries[index..].split_first() {
        note(&mut groups, index, headings.of(filing.word(entry)));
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
    // Units and weeks are numbers: 9 comes before 10.
    let is_numbered = members.iter().all(|(value, _)| value.bytes().all(|byte| byte.is_ascii_digit()));
    let number = |value: &str| value.parse::<u64>().ok().filter(|_| is_numbered);
    members.sort_by(|(one, _), (other, _)| {
        number(one).cmp(&number(other)).then_with(|| order.compare(one, other)).then(one.cmp(other))
    });
    let (mut groups, mut entries) = (Vec::new(), Vec::new());
    for (value, members) in members {
        note(&mut groups, entries.len(), value);
        entries.extend(members);
    }
    dictionary.entries = entries;
    groups
}

fn note(groups: &mut Vec<Group>, start: usize, heading: &str) {
    if groups.last().is_none_or(|last| last.heading != heading) {
        groups.push(Group { start, heading: heading.to_owned() });
    }
}
