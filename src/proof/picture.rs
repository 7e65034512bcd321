//! `picture`: the faults that a printout finds as it loads the pictures, each at the record that names it.

use foldhash::HashMap;

use super::{Hit, Subject};
use crate::diagnostic::quote;

pub fn check(subject: &Subject<'_>) -> Vec<Hit> {
    let faults = HashMap::from_iter(subject.pictures.faults());
    let mut hits = Vec::new();
    if faults.is_empty() {
        return hits;
    }
    for record in subject.record_numbers() {
        let items = subject.rich_values_of(record).flat_map(|(_, value)| value.items());
        for name in items.flat_map(|(_, item)| item.text.lines().map(str::trim)) {
            if let Some(&fault) = faults.get(name) {
                let hit = Hit::new(record, format!("the picture {} {fault}", quote(name)));
                hits.push(Hit { text: name.to_owned(), ..hit.of_kind(fault) });
            }
        }
    }
    hits
}
