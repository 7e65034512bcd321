//! The rules for rows and columns, shared by CSV files and workbooks.

use super::ReadOptions;
use super::columns::{Clue, assign_roles, choose_stand_in};
use crate::diagnostic::{Error, Warnings, count, quote};
use crate::dictionary::{About, Builder, Field, FieldId, Grouping, Level, NodeId, Role, cleaned, loose};
use crate::language;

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
        // A table may be indented by empty columns.
        let is_used = |column: usize| {
            head[header.unwrap_or(0)..]
                .iter()
                .any(|row| row.get(column).is_some_and(|cell| !cell.trim().is_empty()))
        };
        let mut shown: Vec<&str> = (names.iter().enumerate())
            .map(
                |(column, name)| {
                    if name.is_empty() && header.is_none() && is_used(column) { "?" } else { name }
                },
            )
            .collect();
        let mut first_cells = head[header.map_or(0, |at| at + 1)..]
            .iter()
            .map(|row| row.first().map_or("", |cell| cell.trim().trim_end_matches('.')));
        let is_mapped =
            |name: &str| options.mappings.iter().any(|mapping| loose(&mapping.field) == loose(name));
        // Whatever its name, a first column that counts 1, 2, 3 numbers the rows.
        if shown.len() > 2
            && !is_mapped(shown[0])
            && (Role::from_name(shown[0]).is_none() || loose(shown[0]) == "entry")
            && ["1", "2"].iter().all(|number| first_cells.next() == Some(number))
        {
            shown[0] = "#";
        }
        let mut roles = assign_roles(&shown, shown.len(), options, &mut builder.about);
        if header.is_none()
            && !roles.contains(&Some(Role::TRANSLATION))
            && !roles.contains(&Some(Role::DEFINITION))
        {
            let headword = roles.iter().position(|&role| role == Some(Role::HEADWORD)).unwrap_or(0);
            if let Some(next) =
                (headword..roles.len()).chain(0..headword).find(|&at| roles[at].is_none() && is_used(at))
            {
                roles[next] = Some(Role::TRANSLATION);
            }
        }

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

/// How surely `row` is a header; from 2 on it is one.
pub fn header_weight(row: &[String], options: &ReadOptions) -> usize {
    let is_wanted = |cell: &str| {
        options.wanted_names.iter().any(|name| loose(name) == loose(cell) && name.parse::<usize>().is_err())
    };
    let filled = row.iter().filter(|cell| !cell.trim().is_empty() && cell.len() <= 100).take(100);
    filled.map(|cell| if is_wanted(cell) { 2 } else { Clue::from_name(&cleaned(cell)).weight() }).sum()
}

/// The header is the first row, or the first after titles, which have fewer cells than it.
pub fn find_header(head: &[Vec<String>], options: &ReadOptions) -> Option<usize> {
    if options.has_header == Some(false) {
        return None;
    }
    let filled = |row: &Vec<String>| row.iter().filter(|cell| !cell.trim().is_empty()).count();
    let is_label = |row: &Vec<String>| {
        row.iter()
            .map(|cell| cell.trim())
            .find(|cell| !cell.is_empty())
            .is_some_and(|cell| cell.ends_with(':'))
    };
    // `Author: | me` and `Glossary | | May 2020` are titles too.
    let weight_above = |row: &Vec<String>| {
        let runs = row.split(|cell| cell.trim().is_empty()).filter(|run| !run.is_empty());
        if is_label(row) || runs.count() == filled(row) { 1 } else { filled(row) }
    };
    let mut candidates =
        (0..head.len()).filter(|&at| head[..at].iter().all(|above| weight_above(above) < filled(&head[at])));
    let is_title = |at: usize| {
        is_label(&head[at]) || filled(&head[at]) == 1 && head.iter().filter(|row| filled(row) > 1).count() > 1
    };
    // Below rows of several cells, one known name is too little: `word,Wort,n` may be an entry.
    let needed = |at: usize| if head[..at].iter().all(|above| filled(above) == 1) { 2 } else { 4 };
    let known = candidates.clone().filter(|&at| header_weight(&head[at], options) >= needed(at));
    let best = known.min_by_key(|&at| is_title(at));
    let forced = || candidates.find(|&at| !is_title(at)).filter(|_| options.has_header == Some(true));
    best.or_else(forced)
}
