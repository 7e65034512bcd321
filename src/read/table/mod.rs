//! The rules for rows and columns, whichever format they came in.

mod anki;
pub mod csv;
mod pivot;
mod tabfile;
pub mod workbook;

use self::pivot::Pivot;
use crate::diagnostic::{Code, Error, Result, Warnings, count, list, quote};
use crate::diagnostic::{option, option_with};
use crate::dictionary::{
    About, Builder, Field, FieldId, Grouping, Level, MOST_FIELDS, NodeId, Rich, Role, Value, cleaned, loose,
};
use crate::language;
use crate::parallel::Threads;
use crate::read::ReadOptions;
use crate::read::guess::header::{self, Header};
use crate::read::guess::{self, Column, Guess};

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
}

impl<'a> TableContext<'a> {
    pub fn new(file: &'a str, options: &'a ReadOptions) -> Self {
        Self { file, options, has_header: None, roles: &[], hidden_columns: &[] }
    }
}

pub fn width(rows: &[TableRow]) -> usize {
    rows.iter().filter_map(|row| row.cells.last()).map(|(at, _)| at + 1).max().unwrap_or(0)
}

/// The rows that a guess rests on.
pub fn head(rows: &[TableRow]) -> Vec<Vec<String>> {
    rows.iter().take(guess::SAMPLE).map(TableRow::texts).collect()
}

pub fn read(mut rows: Vec<TableRow>, context: TableContext<'_>, warnings: &mut Warnings) -> Result<Builder> {
    rows.retain(|row| !row.cells.is_empty());
    let (mut table, not_data) = TableReader::start(&head(&rows), context, warnings);
    rows.into_iter().skip(not_data).for_each(|row| table.rich_row(row));
    table.finish(context, warnings)
}

#[derive(Clone)]
pub struct TableReader {
    builder: Builder,
    columns: Vec<FieldId>,
    /// The columns that the first rows showed; later rows may be longer.
    first_columns: usize,
    /// As it stands in the file, where it may stand again.
    header: Vec<String>,
    /// The width of each of several lists that stand side by side.
    period: Option<usize>,
    pivot: Option<Pivot>,
}

impl TableReader {
    /// Sets up the fields from the first rows with text, and tells how many of them are not data.
    pub fn start(head: &[Vec<String>], context: TableContext<'_>, warnings: &mut Warnings) -> (Self, usize) {
        let mut builder = Builder::new(Grouping::ByValue);
        let metadata = read_metadata(head, &mut builder.about);
        let head = &head[metadata..];
        let has_header = context.options.has_header.or(context.has_header);
        let header = header::find(head, has_header, context.options);
        let rows = &head[header.map_or(0, |header| header.row + 1)..];

        let width = head.iter().filter_map(|row| row.iter().rposition(|cell| !cell.trim().is_empty())).max();
        let mut names: Vec<String> =
            header.iter().flat_map(|header| &head[header.row]).map(|name| cleaned(name)).collect();
        names.resize(
            width.map_or(0, |last| last + 1).max(context.roles.len()).min(MOST_FIELDS + 1),
            String::new(),
        );
        let period = header::period(&names);
        names.truncate(period.unwrap_or(usize::MAX));
        let column = |(at, name)| Column {
            role: context.roles.get(at).copied(),
            is_hidden: context.hidden_columns.contains(&at),
            ..Column::of(name, rows, at)
        };
        let mut columns: Vec<_> = names.iter().map(String::as_str).enumerate().map(column).collect();
        let pivot = Pivot::find(&mut columns, context.options);
        let guess = Guess::new(&columns, context.options);

        let names =
            header.map(|header| head[header.row].clone()).filter(|names| names.len() > 1).unwrap_or_default();
        let mut table =
            Self { builder, columns: Vec::new(), first_columns: columns.len(), header: names, period, pivot };
        (0..columns.len()).for_each(|at| table.add_column(guess.name(at), guess.role(at)));
        guess.describe(&mut table.builder, &table.columns);
        let guesses = &mut table.builder.about.guesses;
        guess.record(guesses, context.options, true);
        if has_header.is_none() {
            let stated = header::find(head, Some(header.is_some()), context.options);
            if stated.map(|stated| stated.row) == header.map(|header| header.row) {
                guesses.has_header = Some(header.is_some());
            }
        }
        if header.is_some() || has_header.is_none() && metadata == 0 || columns.len() > 2 {
            tell_of_guess(
                head,
                header,
                has_header.is_none() && metadata == 0,
                &guess,
                context.file,
                warnings,
            );
        }
        warn_of_headings(rows, context.file, warnings);
        let hidden = columns.iter().zip(&table.columns).filter(|(column, _)| column.is_hidden);
        let hidden =
            hidden.map(|(_, &id)| &table.builder.fields[id]).filter(|field| !field.purpose.is_content());
        if let names = list(hidden.map(|field| quote(&field.name)), 5)
            && !names.is_empty()
        {
            let warning =
                Error::new(format!("the book leaves out the columns that are hidden in the sheet: {names}"));
            warnings.push(
                Code::HiddenCells,
                warning.in_file(context.file).help(format!("{} prints one", option_with("show", "FIELD"))),
            );
        }
        (table, metadata + header.map_or(0, |header| header.row + 1))
    }

    fn add_column(&mut self, name: &str, role: Option<Role>) {
        let number = (self.columns.len() + 1).to_string();
        let level = role.map_or(Level::Target, Role::level);
        let field = match (name, role) {
            ("", Some(role)) => Field::standard(role),
            ("", None) => Field {
                label: Some(String::new()),
                listed_as: Some(format!("Column {number}")),
                ..Field::new(&format!("Column {number}"), level, None)
            },
            _ => Field::new(name, level, role),
        };
        self.columns.push(self.builder.add_field(Field { alias: Some(number), ..field }));
    }

    fn field(&mut self, column: usize) -> Option<FieldId> {
        while column >= self.columns.len() && !self.builder.is_overfull() {
            self.add_column("", None);
        }
        self.columns.get(column).copied()
    }

    pub fn row(&mut self, cells: &[impl AsRef<str>], place: usize) {
        let cells = cells.iter().map(AsRef::as_ref);
        if cells.clone().eq(self.header.iter().map(String::as_str)) {
            return;
        }
        if self.pivot.is_some() || self.period.is_some() {
            return self.rich_row(TableRow::new(place, cells.map(Rich::from)));
        }
        for (column, value) in cells.enumerate() {
            let known = self.columns.get(column).copied();
            if let Some(field) =
                known.or_else(|| if value.trim().is_empty() { None } else { self.field(column) })
            {
                self.builder.set(NodeId::ROOT, field, value);
            }
        }
        self.builder.end_record(place);
    }

    pub fn rich_row(&mut self, row: TableRow) {
        if self.header.iter().any(|name| row.cells.first().is_some_and(|(_, first)| first.text() == name))
            && row.texts() == self.header
        {
            return;
        }
        if let Some(pivot) = &mut self.pivot {
            return pivot.rows.push(row);
        }
        let period = self.period.unwrap_or(usize::MAX);
        for cells in row.cells.chunk_by(|one, next| one.0 / period == next.0 / period) {
            cells.iter().for_each(|(column, cell)| self.set(column % period, cell.value()));
            self.builder.end_record(row.place);
        }
    }

    fn set(&mut self, column: usize, value: Value<'_>) {
        match self.field(column) {
            Some(field) if value.is_plain() => self.builder.set(NodeId::ROOT, field, value.text),
            Some(field) => self.builder.set_rich(NodeId::ROOT, field, value),
            None => {}
        }
    }

    pub fn append(&mut self, later: Self, threads: Threads) {
        self.builder.append(later.builder, self.first_columns, threads);
        self.columns = self.builder.fields.ids().collect();
        if let (Some(pivot), Some(later)) = (&mut self.pivot, later.pivot) {
            pivot.rows.extend(later.rows);
        }
    }

    pub fn finish(mut self, context: TableContext<'_>, warnings: &mut Warnings) -> Result<Builder> {
        if let Some(pivot) = self.pivot.take() {
            pivot.write(&mut self.builder, &self.columns, context, warnings)?;
        }
        guess::warn_of_missing_meanings(&self.builder, context.file, warnings);
        Ok(self.builder)
    }
}

/// Rows such as `Lesson 1` and `Lesson 2`, with nothing beside them.
fn warn_of_headings(rows: &[Vec<String>], file: &str, warnings: &mut Warnings) {
    let filled = |row: &[String]| row.iter().filter(|cell| !cell.trim().is_empty()).count();
    let lone = Vec::from_iter(rows.iter().filter(|row| filled(row) == 1).map(|row| row.concat()));
    let stem = |text: &str| Some(text.split_once(|sign: char| sign.is_ascii_digit())?.0.to_owned());
    let numbered = Vec::from_iter(lone.iter().filter_map(|text| Some((stem(text)?, text))));
    if let [(one, first), (other, second), ..] = &numbered[..]
        && one == other
        && !one.trim().is_empty()
        && 2 * lone.len() < rows.len()
    {
        let message = format!(
            "rows such as {} and {} look like headings, but are read as entries",
            quote(first),
            quote(second)
        );
        warnings.push(
            Code::OddRows,
            Error::new(message).in_file(file).help(format!(
                "put them in a column of their own, on every row, and name it with {}",
                option("group-by")
            )),
        );
    }
}

/// One message says how the first row and the columns were understood.
fn tell_of_guess(
    head: &[Vec<String>],
    header: Option<Header>,
    is_header_open: bool,
    guess: &Guess<'_>,
    file: &str,
    warnings: &mut Warnings,
) {
    let Some(first) = head.first().and_then(|row| row.iter().find(|cell| !cell.trim().is_empty())) else {
        return;
    };
    let first = quote(first);
    let summary = guess.summary();
    let hint = guess.hint();
    let [yes, no] = ["yes", "no"].map(|value| option_with("header", value));
    if let Some(Header { row: above @ 1.., .. }) = header {
        let warning =
            Error::new(format!("skipped {} above the header, from {first}", count(above, "row", "rows")));
        warnings.push(
            Code::UnreadText,
            warning
                .in_file(file)
                .help(format!("if that is data, give {no}; {} gives the book a title", option("name"))),
        );
    }
    match header {
        Some(Header { is_guessed: true, .. }) => warnings.note(
            Code::GuessedHeader,
            Error::new(format!("guessing that the first row names the columns: {summary}"))
                .in_file(file)
                .help(format!("give {no} if it is an entry; {hint}")),
        ),
        None if is_header_open => warnings.push(
            Code::GuessedHeader,
            Error::new(format!(
                "the first row, with {first}, names no known field; printing it as an entry: {summary}"
            ))
            .in_file(file)
            .help(format!("give {yes} if it names the columns, or {no} if it does not; {hint}")),
        ),
        _ => guess.note_doubt(file, warnings),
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
    let mut has_known_key = false;
    for (key, value) in pairs.clone() {
        has_known_key |= note_metadata(key.trim_start_matches('#'), value, about);
    }
    if has_known_key { pairs.count() } else { 0 }
}
