//! From the rows of a table to entries.

use super::layout::{self, DoubleHeader, Headings};
use super::pivot::Pivot;
use super::{TableContext, TableRow, read_metadata};
use crate::diagnostic::{Code, Error, Result, Warnings, count, list, option, option_with, quote};
use crate::dictionary::{
    self, Builder, Field, FieldId, Grouping, Level, MOST_FIELDS, NodeId, Purpose, Rich, Role, Value, cleaned,
};
use crate::parallel::Threads;
use crate::read::columns;
use crate::read::concepts;
use crate::read::guess::header::{self, Header};
use crate::read::guess::{Column, Guess};

/// Finds the field of the headings, whatever word they have.
const HEADINGS: &str = "Lesson";

#[derive(Clone)]
pub struct TableReader {
    pub builder: Builder,
    columns: Vec<FieldId>,
    /// The fields that the sample showed; later rows may be longer.
    first_fields: usize,
    /// Its rows as they stand in the file, where they may stand again.
    header: Vec<Vec<String>>,
    /// The width of each of several lists that stand side by side.
    period: Option<usize>,
    pivot: Option<Pivot>,
    headings: Option<(Headings, FieldId)>,
    /// The columns that give a lesson on its first row only.
    written_once: Vec<usize>,
    /// The latest heading, and the latest values of those columns.
    carried: Vec<(FieldId, String)>,
    /// The columns that hold the meaning for one word class each, with that class.
    word_classes: Vec<(usize, String)>,
    /// Whether each row is one record and no more.
    is_plain: bool,
    keeps_nulls: bool,
    /// How many cells with `NULL` were read as empty.
    nulls: usize,
    /// What was wrong with the options, to be told when the table ends.
    fault: Option<Error>,
}

impl TableReader {
    /// Sets up the fields, and tells how many rows are not data. The `sample` begins with the first rows with text.
    pub fn start(
        sample: &[Vec<String>],
        context: TableContext<'_>,
        warnings: &mut Warnings,
    ) -> (Self, usize) {
        let options = context.options;
        let mut builder = Builder::with_places(Grouping::ByValue, options.keeps_places);
        builder.decodes_entities = !options.keep_html && !context.is_document;
        let metadata = read_metadata(sample, &mut builder.about);
        let sample = &sample[metadata..];
        let has_header = options.has_header.or(context.has_header);
        let header = header::find(sample, has_header, options);
        if has_header.is_none() {
            let stated = header::find(sample, Some(header.is_some()), options);
            if stated.map(|stated| stated.row) == header.map(|header| header.row) {
                builder.about.guesses.has_header = Some(header.is_some());
            }
        }

        // The known names may be in either row of a header of two.
        let tops = header.iter().flat_map(|header| [Some(header.row), header.row.checked_sub(1)]).flatten();
        let double =
            tops.into_iter().find_map(|top| Some((top, DoubleHeader::find(&sample[top..], options)?)));
        let (header_rows, mut names, word_classes) = match (double, header) {
            (Some((top, double)), _) => (top..top + 2, double.names, double.word_classes),
            (None, Some(Header { row, .. })) => {
                (row..row + 1, sample[row].iter().map(|name| cleaned(name)).collect(), Vec::new())
            }
            (None, None) => (0..0, Vec::new(), Vec::new()),
        };
        let width =
            sample.iter().filter_map(|row| row.iter().rposition(|cell| !cell.trim().is_empty())).max();
        names.resize(
            width.map_or(0, |last| last + 1).max(context.roles.len()).min(MOST_FIELDS + 1),
            String::new(),
        );
        let period = layout::period(&names);
        names.truncate(period.unwrap_or(usize::MAX));

        let (mut titles, mut rows) = (&sample[..header_rows.start], sample[header_rows.end..].to_vec());
        let headings = Headings::find(&[titles, &rows].concat())
            .filter(|found| rows.iter().any(|row| found.of(row.iter().map(String::as_str)).is_some()));
        let heading_of =
            |row: &[String]| Some(headings.as_ref()?.of(row.iter().map(String::as_str))?.to_owned());
        let first_heading = titles.last().and_then(|row| heading_of(row));
        if first_heading.is_some() {
            titles = &titles[..titles.len() - 1];
        }
        rows.retain(|row| heading_of(row).is_none());

        let column = |(at, name)| Column {
            role: context.roles.get(at).copied(),
            is_hidden: context.hidden_columns.contains(&at),
            ..Column::of(name, &rows, at)
        };
        let mut columns: Vec<_> = names.iter().map(String::as_str).enumerate().map(column).collect();
        let pivot = Pivot::find(&mut columns, options);
        for (at, _) in &word_classes {
            if let Some(column) = columns.get_mut(*at) {
                column.is_hidden = true;
            }
        }
        if !word_classes.is_empty() {
            let made = |role: Role| Column { role: Some(role), ..Column::new(role.name(), Vec::new()) };
            columns.extend([Role::PartOfSpeech, Role::Translation].map(made));
        }
        let guess = Guess::new(&columns, options);
        let is_carried = |&at: &usize| guess.role(at).is_none() && layout::is_written_once(&columns[at]);

        let mut table = Self {
            builder,
            columns: Vec::new(),
            first_fields: 0,
            header: sample[header_rows.clone()].iter().filter(|row| row.len() > 1).cloned().collect(),
            period,
            pivot,
            headings: None,
            written_once: (0..names.len()).filter(is_carried).collect(),
            carried: Vec::new(),
            word_classes,
            is_plain: false,
            // A proof lists them.
            keeps_nulls: options.keep_html || context.is_document || options.keeps_places,
            nulls: 0,
            fault: None,
        };
        (0..columns.len()).for_each(|at| table.add_column(guess.name(at), guess.role(at)));
        guess.describe(&mut table.builder, &table.columns);
        guess.record(&mut table.builder.about.guesses, true);
        let mut languages = Vec::new();
        for (column, &field) in
            columns.iter().zip(&table.columns).filter(|(column, _)| column.clue.is_language())
        {
            languages.extend(column.clue.language.as_ref().map(|tag| (tag.to_string(), field)));
        }
        if !languages.is_empty() {
            table.fault = concepts::choose_language_columns(&mut table.builder, &languages, options).err();
        }
        columns::describe_numbered(&mut table.builder.fields, &table.columns);
        if let Some(headings) = &headings {
            table.add_headings(headings.clone(), first_heading);
        }
        table.first_fields = table.builder.fields.ids().count();
        table.is_plain = period.is_none()
            && table.pivot.is_none()
            && table.word_classes.is_empty()
            && !table.needs_row_order();

        warn_of_titles(titles, context.file, warnings);
        let is_header_open = has_header.is_none() && metadata == 0;
        if header.is_some() || is_header_open || columns.len() > 2 {
            tell_of_guess(rows.first(), header, is_header_open, &guess, context.file, warnings);
        }
        table.tell_of_layout(context, warnings);
        (table, metadata + header_rows.end)
    }

    /// Whether a row depends on the rows before it, so that the table cannot be read in parts.
    pub fn needs_row_order(&self) -> bool {
        self.headings.is_some() || !self.written_once.is_empty()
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

    fn add_headings(&mut self, headings: Headings, first: Option<String>) {
        let name = if headings.stem.chars().count() > 2 { &headings.stem } else { HEADINGS };
        let field = self.builder.add_field(Field {
            alias: Some(HEADINGS.into()),
            purpose: Purpose::Housekeeping,
            reason: "it holds the headings between the rows",
            ..Field::new(name, Level::Target, None)
        });
        self.carried.extend(first.map(|heading| (field, heading)));
        self.headings = Some((headings, field));
    }

    fn tell_of_layout(&self, context: TableContext<'_>, warnings: &mut Warnings) {
        let fields = &self.builder.fields;
        let mut note = |message: String, field: FieldId| {
            let hint =
                format!("{} prints the entries under them", option_with("group-by", &fields[field].name));
            warnings.note(Code::OddRows, Error::new(message).in_file(context.file).help(hint));
        };
        if let Some((headings, field)) = &self.headings {
            note(
                format!(
                    "rows such as {} are read as headings for the entries below them",
                    quote(&headings.first)
                ),
                *field,
            );
        }
        for field in self.written_once.iter().map(|&at| self.columns[at]) {
            note(
                format!("the values of {} hold for the empty cells below them", quote(&fields[field].name)),
                field,
            );
        }
        let hidden = context.hidden_columns.iter().filter_map(|&at| Some(&fields[*self.columns.get(at)?]));
        let names =
            list(hidden.filter(|field| !field.purpose.is_content()).map(|field| quote(&field.name)), 5);
        if !names.is_empty() {
            let warning =
                Error::new(format!("the book leaves out the columns that are hidden in the sheet: {names}"));
            let hint = format!("{} prints one", option_with("show", "FIELD"));
            warnings.push(Code::HiddenCells, warning.in_file(context.file).help(hint));
        }
    }

    fn field(&mut self, column: usize) -> Option<FieldId> {
        while column >= self.columns.len() && !self.builder.is_overfull() {
            self.add_column("", None);
        }
        self.columns.get(column).copied()
    }

    pub fn row(&mut self, cells: &[impl AsRef<str>], place: usize) {
        let cells = cells.iter().map(AsRef::as_ref);
        if self.header.iter().any(|names| cells.clone().eq(names.iter().map(String::as_str))) {
            return;
        }
        if !self.is_plain {
            return self.rich_row(TableRow::new(place, cells.map(Rich::from)));
        }
        for (column, value) in cells.enumerate() {
            match self.columns.get(column) {
                Some(&field) if !dictionary::is_placeholder(value) => {
                    self.builder.set(NodeId::ROOT, field, value)
                }
                _ if value.trim().is_empty() => {}
                _ => self.set(column, value.into()),
            }
        }
        self.builder.end_record(place);
    }

    pub fn rich_row(&mut self, mut row: TableRow) {
        let is_header = |names: &Vec<String>| {
            row.cells
                .first()
                .is_some_and(|(at, first)| names.get(*at).is_some_and(|name| name == first.text()))
                && row.texts() == *names
        };
        if row.cells.is_empty() || self.header.iter().any(is_header) {
            return;
        }
        if let Some((headings, field)) = &self.headings
            && let Some(heading) = headings.of(row.cells.iter().map(|(_, cell)| cell.text()))
        {
            return self.carry(*field, heading);
        }
        for (column, cell) in
            Vec::from_iter(row.cells.extract_if(.., |(column, _)| self.written_once.contains(column)))
        {
            self.carry(self.columns[column], cell.text());
        }
        if let Some(pivot) = &mut self.pivot {
            return pivot.rows.push(row);
        }
        let period = self.period.unwrap_or(usize::MAX);
        for cells in row.cells.chunk_by(|one, next| one.0 / period == next.0 / period) {
            let class_of = |column: usize| {
                self.word_classes.iter().find(|(at, _)| *at == column).map(|(_, class)| class.clone())
            };
            let meanings = Vec::from_iter(
                cells.iter().filter_map(|(column, cell)| Some((class_of(column % period)?, cell))),
            );
            for (class, meaning) in &meanings {
                let fields =
                    [Role::PartOfSpeech, Role::Translation].map(|role| self.builder.fields.with_role(role));
                for (field, value) in fields.into_iter().zip([class.as_str().into(), meaning.value()]) {
                    if let Some(field) = field {
                        self.builder.set_rich(NodeId::ROOT, field, value);
                    }
                }
                self.record(cells, row.place);
            }
            if meanings.is_empty() {
                self.record(cells, row.place);
            }
        }
    }

    fn carry(&mut self, field: FieldId, value: &str) {
        self.carried.retain(|(own, _)| *own != field);
        self.carried.push((field, value.to_owned()));
    }

    fn record(&mut self, cells: &[(usize, Rich)], place: usize) {
        for (column, cell) in cells {
            self.set(column % self.period.unwrap_or(usize::MAX), cell.value());
        }
        for (field, value) in &self.carried {
            self.builder.set(NodeId::ROOT, *field, value);
        }
        self.builder.end_record(place);
    }

    fn set(&mut self, column: usize, value: Value<'_>) {
        let Some(field) = self.field(column) else { return };
        // A glossary of databases or of spreadsheets has such headwords.
        let may_be_empty = !self.keeps_nulls && self.builder.fields[field].role != Some(Role::Headword);
        if may_be_empty && dictionary::is_placeholder(value.text) {
            self.nulls += usize::from(!value.text.starts_with('#'));
        } else if value.is_plain() {
            self.builder.set(NodeId::ROOT, field, value.text);
        } else {
            self.builder.set_rich(NodeId::ROOT, field, value);
        }
    }

    pub fn append(&mut self, later: Self, threads: Threads) {
        self.builder.append(later.builder, self.first_fields, threads);
        self.columns = self.builder.fields.ids().collect();
        self.nulls += later.nulls;
        if let (Some(pivot), Some(later)) = (&mut self.pivot, later.pivot) {
            pivot.rows.extend(later.rows);
        }
    }

    pub fn finish(mut self, context: TableContext<'_>, warnings: &mut Warnings) -> Result<Builder> {
        if let Some(error) = self.fault {
            return Err(error);
        }
        if let Some(pivot) = self.pivot.take() {
            pivot.write(&mut self.builder, &self.columns, context, warnings)?;
        }
        if self.nulls > 0 {
            let cells = count(self.nulls, "cell that holds", "cells that hold");
            let warning = Error::new(format!("reading {cells} only `NULL`, `NaN` or `\\N` as empty"));
            let hint = format!("{} prints them as they are", option("keep-html"));
            warnings.push(Code::OddCells, warning.in_file(context.file).help(hint).with_proof_hint(true));
        }
        columns::check(&self.builder, context.file, warnings);
        Ok(self.builder)
    }
}

fn first_cell(row: Option<&Vec<String>>) -> String {
    quote(row.into_iter().flatten().find(|cell| !cell.trim().is_empty()).map_or("", String::as_str))
}

fn warn_of_titles(titles: &[Vec<String>], file: &str, warnings: &mut Warnings) {
    if !titles.is_empty() {
        let rows = count(titles.len(), "row", "rows");
        let warning =
            Error::new(format!("skipped {rows} above the header, from {}", first_cell(titles.first())));
        let hint = format!(
            "if that is data, give {}; {} gives the book a title",
            option_with("header", "no"),
            option("name")
        );
        warnings.push(Code::UnreadText, warning.in_file(file).help(hint));
    }
}

/// One message says how the first row and the columns were understood.
fn tell_of_guess(
    first_entry: Option<&Vec<String>>,
    header: Option<Header>,
    is_header_open: bool,
    guess: &Guess<'_>,
    file: &str,
    warnings: &mut Warnings,
) {
    let (summary, hint) = (guess.summary(), guess.hint());
    let [yes, no] = ["yes", "no"].map(|value| option_with("header", value));
    match header {
        Some(Header { is_guessed: true, .. }) => {
            let note = Error::new(format!("guessing that the first row names the columns: {summary}"));
            let note = note.in_file(file).help(format!("give {no} if it is an entry; {hint}"));
            if guess.close_call.is_some() {
                warnings.push(Code::GuessedHeader, note)
            } else {
                warnings.note(Code::GuessedHeader, note)
            }
        }
        None if first_entry.is_none() => {}
        None if is_header_open => {
            let first = first_cell(first_entry);
            let warning = Error::new(format!(
                "the first row, with {first}, names no known field; printing it as an entry: {summary}"
            ));
            let hint = format!("give {yes} if it names the columns, or {no} if it does not; {hint}");
            warnings.push(Code::GuessedHeader, warning.in_file(file).help(hint));
        }
        _ => guess.tell_of_doubt(file, warnings),
    }
}
