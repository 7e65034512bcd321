//! The rules for rows and columns, shared by CSV files and workbooks.

mod anki;
pub mod csv;
pub mod workbook;

use crate::diagnostic::{Error, Warnings, count, quote};
use crate::dictionary::{About, Builder, Field, FieldId, Grouping, Level, NodeId, Role, cleaned, loose};
use crate::language;
use crate::read::ReadOptions;
use crate::read::guess::columns::choose_stand_in;
use crate::read::guess::header::{find_header, roles_by_name, roles_by_place};

/// How many rows with text are searched for the header.
pub const HEAD_ROWS: usize = 30;

#[derive(Clone)]
pub struct Table {
    builder: Builder,
    columns: Vec<FieldId>,
    /// The columns that the first rows showed; later rows may be longer.
    first_columns: usize,
}

impl Table {
    /// Sets up the fields from the first rows with text, and tells how many of them are not data.
    pub fn start(
        head: &[Vec<String>],
        file: &str,
        options: &ReadOptions,
        warnings: &mut Warnings,
    ) -> (Self, usize) {
        let mut builder = Builder::new(Grouping::ByValue);
        let metadata = read_metadata(head, &mut builder.about);
        let head = &head[metadata..];
        let header = find_header(head, options);
        match (header, head.first().and_then(|row| row.iter().find(|cell| !cell.trim().is_empty()))) {
            (Some(above @ 1..), Some(first)) => warnings.push(
                Error::new(format!(
                    "skipped {} above the header, from {}",
                    count(above, "row", "rows"),
                    quote(first)
                ))
                .in_file(file)
                .help("if that is data, give --header no"),
            ),
            (None, Some(first)) if options.has_header.is_none() && metadata == 0 => warnings.push(
                Error::new(format!(
                    "the first row, with {}, names no known field; printing it as an entry",
                    quote(first)
                ))
                .in_file(file)
                .help("give --header yes if it names the columns, or --header no if it does not"),
            ),
            _ => {}
        }

        let width = head
            .iter()
            .map(|row| row.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |at| at + 1))
            .max();
        let mut names: Vec<String> =
            header.map(|at| head[at].iter().map(|name| cleaned(name)).collect()).unwrap_or_default();
        names.resize(width.unwrap_or(0), String::new());
        let roles = match header {
            Some(at) => roles_by_name(&names, &head[at + 1..], options, &mut builder.about),
            None => roles_by_place(names.len(), head, options),
        };

        let mut table = Self { builder, columns: Vec::new(), first_columns: names.len() };
        for (name, role) in names.iter().zip(roles) {
            table.add_column(name, role);
        }
        (table, metadata + header.map_or(0, |at| at + 1))
    }

    fn add_column(&mut self, name: &str, role: Option<Role>) {
        let number = (self.columns.len() + 1).to_string();
        let unnamed = role.map_or_else(|| format!("Column {number}"), |role| role.name().to_owned());
        let name = if name.is_empty() { &unnamed } else { name };
        let field = Field::new(name, role.map_or(Level::Target, Role::level), role);
        self.columns.push(self.builder.add_field(Field { alias: Some(number), ..field }));
    }

    pub fn reserve(&mut self, bytes: usize) {
        self.builder.reserve(bytes);
    }

    /// Adds one value to the row being read.
    pub fn cell(&mut self, column: usize, value: &str) {
        if column >= self.columns.len() && value.trim().is_empty() {
            return;
        }
        while column >= self.columns.len() && !self.builder.is_overfull() {
            self.add_column("", None);
        }
        if let Some(&field) = self.columns.get(column) {
            self.builder.set(NodeId::ROOT, field, value);
        }
    }

    pub fn end_row(&mut self, place: usize) {
        self.builder.end_record(place);
    }

    pub fn row<'a>(&mut self, cells: impl IntoIterator<Item = &'a str>, place: usize) {
        cells.into_iter().enumerate().for_each(|(column, value)| self.cell(column, value));
        self.end_row(place);
    }

    pub fn append(&mut self, later: Self) {
        self.builder.append(later.builder, self.first_columns);
        self.columns = self.builder.fields.iter().map(|(id, _)| id).collect();
    }

    pub fn finish(mut self) -> Builder {
        choose_stand_in(&mut self.builder);
        self.builder
    }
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
    let known = pairs.clone().filter(|(key, value)| note_metadata(key.trim_start_matches('#'), value, about));
    if known.count() > 0 { pairs.count() } else { 0 }
}
