//! The rules for rows and columns, whichever format they came in.

mod anki;
pub mod csv;
pub mod layout;
mod pivot;
mod reader;
mod tabfile;
pub mod workbook;

use self::reader::TableReader;
use crate::diagnostic::{Result, Warnings};
use crate::dictionary::{About, Builder, Rich, Role, loose};
use crate::language;
use crate::read::{ReadOptions, guess};

/// A row that is held in memory.
#[derive(Debug, Clone, Default)]
pub struct TableRow {
    pub place: usize,
    /// Those with text, each with its column, ascending.
    pub cells: Vec<(usize, Rich)>,
}

impl TableRow {
    pub fn new(place: usize, cells: impl IntoIterator<Item = Rich>) -> Self {
        Self { place, cells: cells.into_iter().enumerate().filter(|(_, cell)| !cell.is_blank()).collect() }
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.iter().find(|(at, _)| *at == column).map_or("", |(_, cell)| cell.text().trim())
    }

    pub fn texts(&self) -> Vec<String> {
        let mut texts = Vec::new();
        for (column, cell) in &self.cells {
            texts.resize(*column, String::new());
            texts.push(cell.text().to_owned());
        }
        texts
    }
}

/// What is known of a table besides its cells.
#[derive(Clone, Copy)]
pub struct TableContext<'a> {
    pub file: &'a str,
    pub options: &'a ReadOptions,
    /// What the format says, unless the user says otherwise.
    pub has_header: Option<bool>,
    /// What the format says that the first columns are.
    pub roles: &'a [Role],
    pub hidden_columns: &'a [usize],
    /// The cells come from a document, whose own reader has dealt with codes such as `&amp;`.
    pub is_document: bool,
}

impl<'a> TableContext<'a> {
    pub fn new(file: &'a str, options: &'a ReadOptions) -> Self {
        Self { file, options, has_header: None, roles: &[], hidden_columns: &[], is_document: false }
    }
}

pub fn width(rows: &[TableRow]) -> usize {
    rows.iter().filter_map(|row| row.cells.last()).map(|(at, _)| at + 1).max().unwrap_or(0)
}

/// The rows in which a header is looked for.
pub fn head(rows: &[TableRow]) -> Vec<Vec<String>> {
    rows.iter().take(guess::SAMPLE).map(TableRow::texts).collect()
}

pub fn read(mut rows: Vec<TableRow>, context: TableContext<'_>, warnings: &mut Warnings) -> Result<Builder> {
    rows.retain(|row| !row.cells.is_empty());
    let later = rows.iter().skip(guess::SAMPLE).step_by(rows.len() / guess::SAMPLE + 1);
    let sample = Vec::from_iter(head(&rows).into_iter().chain(later.map(TableRow::texts)));
    let (mut table, not_data) = TableReader::start(&sample, context, warnings);
    rows.into_iter().skip(not_data).for_each(|row| table.rich_row(row));
    table.finish(context, warnings)
}

/// Notes what a key such as `sourceLang` says about the dictionary. False if it is no such key.
pub fn note_metadata(key: &str, value: &str, about: &mut About) -> bool {
    match loose(key).as_str() {
        "name" | "title" => about.name = about.name.take().or_else(|| Some(value.to_owned())),
        "locale" | "language" | "lang" | "sourcelang" | "sourcelanguage" | "sourcelocale" => {
            about.locale = language::parse(value).or(about.locale.take());
        }
        "targetlocale" | "targetlang" | "targetlanguage" => about.target_locale = language::parse(value),
        _ => return false,
    }
    true
}

/// Reads the rows such as `#name,My words` with which PyGlossary begins, and counts them.
fn read_metadata(head: &[Vec<String>], about: &mut About) -> usize {
    let pairs = head.iter().map_while(|row| match row.as_slice() {
        [key, value, rest @ ..] if rest.iter().all(String::is_empty) => Some((key.strip_prefix('#')?, value)),
        _ => None,
    });
    let mut has_known_key = false;
    for (key, value) in pairs.clone() {
        has_known_key |= note_metadata(key.trim_start_matches('#'), value, about);
    }
    if has_known_key { pairs.count() } else { 0 }
}
