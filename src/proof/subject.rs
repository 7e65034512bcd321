//! What the checks look at.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::FixedState;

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
    /// All records, each after the hash of its headword's [`letters`], ascending.
    by_letters: Vec<(u64, usize)>,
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
        let hash = |word: &str| {
            let mut hasher = FixedState::default().build_hasher();
            letters(word).for_each(|letter| hasher.write_u32(letter.into()));
            hasher.finish()
        };
        let hashes = records.entries.iter().map(|&entry| hash(records.headword_of(entry)));
        let mut by_letters = Vec::from_iter(hashes.zip(0..));
        by_letters.sort_unstable();
        Self { records, printed, order, pictures, is_selected, by_letters }
    }

    pub(super) fn selected_count(&self) -> usize {
        self.is_selected.iter().filter(|&&is_selected| is_selected).count()
    }

    pub(super) fn headword(&self, record: usize) -> &'a str {
        self.records.headword_of(self.records.entries[record])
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
        for group in self.by_letters.chunk_by(|one, next| one.0 == next.0) {
            records.clear();
            records.extend(group.iter().map(|&(_, record)| record));
            look(&records);
        }
    }
}

/// Whether the field's values are text for the reader.
pub(super) fn is_read(field: &Field) -> bool {
    field.purpose.is_content() && field.role != Some(Role::PictureFile)
}

/// A word without blanks and invisible characters, and with one kind of apostrophe.
fn letters(word: &str) -> impl Iterator<Item = char> {
    let visible = word.chars().filter(|&sign| !sign.is_whitespace() && !is_invisible(sign));
    visible.map(|sign| if APOSTROPHES.contains(&sign) { '\'' } else { sign })
}

pub(super) fn is_invisible(sign: char) -> bool {
    matches!(sign, '\u{AD}' | '\u{34F}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}')
}
