//! What the checks look at.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use crate::bytes;
use crate::dictionary::{Dictionary, Field, FieldId, Role, Value};
use crate::order::{APOSTROPHES, Order};
use crate::picture::Pictures;

pub struct Subject<'a> {
    /// Each record of the file is an entry here, and is known by its number.
    pub(super) records: &'a Dictionary,
    /// What a printout would have.
    pub(super) printed: &'a Dictionary,
    pub(super) order: &'a Order,
    pub(super) pictures: &'a Pictures,
    pub(super) is_selected: Vec<bool>,
    /// Whether the printout has divided the headwords.
    pub is_split: bool,
    headwords: Vec<&'a str>,
    /// For each record, the next one whose headword has the same [`letters`]; zero if there is none.
    next_alike: Vec<u32>,
}

/// One value of a record.
#[derive(Clone, Copy)]
pub(super) struct RecordValue<'a> {
    pub record: usize,
    pub id: FieldId,
    pub field: &'a Field,
    pub text: &'a str,
}

impl<'a> Subject<'a> {
    pub fn new(
        records: &'a Dictionary,
        printed: &'a Dictionary,
        order: &'a Order,
        pictures: &'a Pictures,
    ) -> Self {
        let mut is_selected = vec![false; records.entries.len()];
        for (index, &entry) in printed.entries.iter().enumerate() {
            printed.store.warm(&printed.entries[index..]);
            printed.records_of(entry).for_each(|record| is_selected[record] = true);
        }
        let headwords = Vec::from_iter(records.entries.iter().map(|&entry| records.headword_of(entry)));
        Self {
            records,
            printed,
            order,
            pictures,
            is_selected,
            is_split: false,
            next_alike: chain_alike(&headwords),
            headwords,
        }
    }

    pub(super) fn selected_count(&self) -> usize {
        self.is_selected.iter().filter(|&&is_selected| is_selected).count()
    }

    pub(super) fn headword(&self, record: usize) -> &'a str {
        self.headwords[record]
    }

    /// The value of `field` in the record's first template.
    pub(super) fn first_value(&self, record: usize, field: Option<FieldId>) -> &'a str {
        field.map_or("", |field| self.records.first_value(self.records.entries[record], field))
    }

    pub(super) fn values_of(
        &self,
        record: usize,
    ) -> impl Iterator<Item = (FieldId, &'a str)> + Clone + use<'a> {
        self.records.store.values(self.records.entries[record])
    }

    pub(super) fn rich_values_of(
        &self,
        record: usize,
    ) -> impl Iterator<Item = (FieldId, Value<'a>)> + use<'a> {
        self.records.store.rich_values(self.records.entries[record])
    }

    pub(super) fn record_numbers(&self) -> std::ops::Range<usize> {
        0..self.records.entries.len()
    }

    /// Calls `look` for each value of the fields that pass `is_wanted`.
    pub(super) fn each_value(
        &self,
        is_wanted: impl Fn(&Field) -> bool,
        mut look: impl FnMut(RecordValue<'a>),
    ) {
        let fields = &self.records.fields;
        let wanted = Vec::from_iter(fields.iter().map(|(_, field)| is_wanted(field)));
        if !wanted.contains(&true) {
            return;
        }
        for record in self.record_numbers() {
            for (id, text) in self.values_of(record).filter(|(id, _)| wanted[id.index()]) {
                look(RecordValue { record, id, field: &fields[id], text });
            }
        }
    }

    /// Calls `look` for each set of records whose headwords have the same letters. They are in the file's order.
    pub(super) fn each_word(&self, mut look: impl FnMut(&[usize])) {
        let mut records = Vec::new();
        let mut is_seen = vec![false; self.headwords.len()];
        for first in self.record_numbers() {
            records.clear();
            let mut record = first;
            while !is_seen[record] {
                is_seen[record] = true;
                records.push(record);
                // The last leads to record zero, which was seen first.
                record = self.next_alike[record] as usize;
            }
            if !records.is_empty() {
                look(&records);
            }
        }
    }
}

/// Whether the field's values are text for the reader.
pub(super) fn is_read(field: &Field) -> bool {
    field.purpose.is_content() && field.role != Some(Role::PictureFile)
}

/// A quick test that spares most values a check: `signs` are the first bytes of what it looks for.
pub(super) fn has_any<const COUNT: usize>(text: &str, signs: [u8; COUNT]) -> bool {
    bytes::any(text.as_bytes(), |some| {
        signs.into_iter().fold(some.equal(0), |found, sign| found | some.equal(sign))
    })
}

fn chain_alike(headwords: &[&str]) -> Vec<u32> {
    let mut buffer = String::new();
    let hashes = headwords.iter().map(|word| FixedState::default().hash_one(letters(word, &mut buffer)));
    let mut sorted = Vec::from_iter(hashes.zip(0_u32..));
    sorted.sort_unstable();
    let mut next = vec![0; headwords.len()];
    for pair in sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        next[pair[0].1 as usize] = pair[1].1;
    }
    next
}

/// A word without blanks and invisible characters, and with one kind of apostrophe.
fn letters<'a>(word: &'a str, buffer: &'a mut String) -> &'a str {
    if !bytes::any(word.as_bytes(), |some| some.not_printable_ascii() | some.equal(b' ') | some.equal(b'`')) {
        return word;
    }
    buffer.clear();
    let visible = word.chars().filter(|&sign| !sign.is_whitespace() && !is_invisible(sign));
    buffer.extend(visible.map(|sign| if APOSTROPHES.contains(&sign) { '\'' } else { sign }));
    buffer
}

pub(super) fn is_invisible(sign: char) -> bool {
    matches!(sign, '\u{AD}' | '\u{34F}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}')
}
