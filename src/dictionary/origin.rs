//! Where records stand in their files, and the faults that only a reader can see.

use std::fmt::Write;

use super::store::{Cell, Store};
use super::{Dictionary, Entry, Field, Grouping, Level, Purpose};
use crate::diagnostic::{Source, quote};
use crate::encoding::SharedText;
use crate::parallel::Threads;

/// A place is one number: an offset, a row or a paragraph, counted on through all of a dictionary's files and sheets.
#[derive(Debug, Clone, Default)]
pub struct Origin {
    /// Whether each record stays an entry of its own, and has its place in `records`.
    pub keeps_places: bool,
    pub records: Vec<usize>,
    /// For a record that has parts in other files: its number, and the place of a part. Ascending.
    pub further_places: Vec<(usize, usize)>,
    pub flaws: Vec<Flaw>,
    /// Whether the flaws hold every reference that leads nowhere.
    pub has_checked_references: bool,
    /// Ascending.
    pub(super) files: Vec<OriginFile>,
}

#[derive(Debug, Clone)]
pub struct Flaw {
    pub place: usize,
    pub kind: FlawKind,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FlawKind {
    NoHeadword,
    /// A concept lacks a term in this language.
    NoTerm(String),
    /// A sense has this number, and nothing else that would print.
    EmptySense(String),
    /// A reference to this word or id leads to no entry.
    Missing(String),
    /// A reference leads to this word, which the publication leaves out.
    Withheld(String),
}

/// A file, or one sheet of it.
#[derive(Debug, Clone)]
pub struct OriginFile {
    /// What is added to its own offsets or numbers to make places.
    pub base: usize,
    pub name: String,
    pub unit: PlaceUnit,
}

#[derive(Debug, Clone)]
pub enum PlaceUnit {
    Byte(SharedText),
    Row {
        sheet: String,
    },
    /// In a Word file, where a table's row counts as one.
    Paragraph,
}

impl Origin {
    /// Adds a file whose places follow all earlier ones, and returns its base.
    pub fn add_text(&mut self, name: &str, text: SharedText) -> usize {
        let base = match self.files.last() {
            Some(OriginFile { base, unit: PlaceUnit::Byte(earlier), .. }) => base + earlier.len() + 1,
            _ => 0,
        };
        self.add(OriginFile { base, name: name.to_owned(), unit: PlaceUnit::Byte(text) });
        base
    }

    pub fn add(&mut self, file: OriginFile) {
        self.files.push(file);
    }

    pub fn has_files(&self) -> bool {
        !self.files.is_empty()
    }

    pub fn file_at(&self, place: usize) -> Option<&OriginFile> {
        self.files[..self.files.partition_point(|file| file.base <= place)].last()
    }

    pub fn note(&mut self, place: usize, kind: FlawKind) {
        self.flaws.push(Flaw { place, kind });
    }

    /// For a file that was read in a rewritten form.
    pub fn move_places(&mut self, moved: impl Fn(usize) -> usize) {
        let flaws = self.flaws.iter_mut().map(|flaw| &mut flaw.place);
        self.records.iter_mut().chain(flaws).for_each(|place| *place = moved(*place));
    }

    /// Says that the record being read has a part at `place`.
    pub fn note_part(&mut self, place: usize) {
        if self.keeps_places {
            self.further_places.push((self.records.len(), place));
        }
    }

    /// What a message calls `place`: `line 12`.
    pub fn describe(&self, place: usize) -> String {
        self.file_at(place).map_or_else(String::new, |file| {
            let own = place - file.base;
            let number = match &file.unit {
                PlaceUnit::Byte(text) => Source { name: "", text }.line_at(own),
                _ => own,
            };
            file.describe(number, self.files.len() > 1)
        })
    }
}

impl OriginFile {
    /// `line 12`, or with `is_named` also the file or the sheet.
    pub fn describe(&self, number: usize, is_named: bool) -> String {
        let (unit, name) = match &self.unit {
            PlaceUnit::Byte(_) => ("line", &self.name),
            PlaceUnit::Row { sheet } => ("row", sheet),
            PlaceUnit::Paragraph => ("paragraph or row", &self.name),
        };
        if is_named { format!("{unit} {number} of {}", quote(name)) } else { format!("{unit} {number}") }
    }
}

impl Dictionary {
    /// Makes of single records the entries that a printout has.
    ///
    /// Each template gets the number of its record as a value, which merging, selection and indexing keep.
    pub fn merged(&self, threads: Threads) -> Self {
        let mut fields = self.fields.clone();
        let field = fields
            .push(Field { purpose: Purpose::Housekeeping, ..Field::new("(record)", Level::Target, None) });
        let mut store =
            Store { text: self.store.text.clone(), cells: Vec::new(), spans: self.store.spans.clone() };
        store.cells.reserve(self.store.cells.len() + self.entries.len());
        let mut entries = Vec::with_capacity(self.entries.len());
        let mut digits = String::new();
        for (number, &record) in self.entries.iter().enumerate() {
            digits.clear();
            _ = write!(digits, "{number}");
            let (start, length) = store.text.copy(&digits);
            let first_of_entry = store.cells.len();
            for template in self.store.cells_of(record).chunk_by(|_, next| next.opens.is_none()) {
                let first = store.cells.len();
                store.cells.extend(template.iter().filter(|cell| cell.length > 0));
                store.cells.push(Cell { start, length, field, level: Level::Target, opens: None });
                store.close_template(first, template[0].opens.unwrap_or(Level::Entry));
            }
            entries.push(store.entry_from(first_of_entry));
        }
        let mut about = self.about.clone();
        about.record_numbers = Some(field);
        let (headword, grouping, origin) = (self.headword, self.grouping, Origin::default());
        let mut merged = Self { about, fields, headword, store, entries, grouping, origin };
        if grouping != Grouping::Separate {
            merged.merge_entries(threads);
        }
        merged
    }

    /// The numbers of the records that an entry of a [`Self::merged`] dictionary is made of.
    pub fn records_of(&self, entry: Entry) -> impl Iterator<Item = usize> {
        let numbers = self.store.values(entry).filter(|&(field, _)| Some(field) == self.about.record_numbers);
        numbers.filter_map(|(_, number)| number.parse().ok())
    }
}
