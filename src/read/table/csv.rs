//! Tables as text: CSV, TSV and their kin.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};

use csv::ReaderBuilder;

use super::{TableContext, TableReader, TableRow, anki, layout, tabfile};
use crate::bytes;
use crate::diagnostic::{Result, Source, Warnings};
use crate::dictionary::{Builder, MOST_FIELDS, Role};
use crate::parallel::Threads;
use crate::read::ReadOptions;
use crate::read::guess::{SAMPLE, header};
use crate::read::input::Input;
use crate::read::parts::{self, PartReader, Stop};

/// Where two fit equally well, the one that is rarer in running text is meant.
const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b'|'];
/// For a plain list of words: a byte that no text holds.
const NO_DELIMITER: u8 = 0x1F;
/// How much of the file the choice of a delimiter rests on.
const SAMPLE_BYTES: usize = 1 << 15;

pub fn read(input: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let Input { source, extension, options, .. } = input;
    let preamble = anki::Preamble::read(source.text);
    let omegat = after_omegat_comment(source.text).map(|rest| (rest, b'\t'));
    let (rest, declared) = match (&preamble, omegat.or_else(|| declared_delimiter(source.text))) {
        (Some(preamble), _) => (preamble.rest, preamble.delimiter),
        (None, Some((rest, delimiter))) => (rest, Some(delimiter)),
        (None, None) => (source.text, None),
    };
    let is_tabfile = declared.is_none() && !matches!(extension, "csv" | "tsv") && tabfile::is_tabfile(rest);
    let delimiter =
        declared.or(is_tabfile.then_some(b'\t')).unwrap_or_else(|| guess_delimiter(rest, extension, options));
    let dialect = match &preamble {
        Some(preamble) if preamble.is_html && !options.keep_html => Dialect::Html,
        _ if is_tabfile => Dialect::Tabfile,
        _ if input.head().contains("{{c1::") && !options.keep_html => Dialect::Cloze,
        _ => Dialect::Plain,
    };
    let rows = Rows { source, delimiter, are_lines: omegat.is_some() || is_tabfile };
    let start = source.offset_of(rest);
    let mut head = Vec::new();
    let mut starts = Vec::new();
    let texts = |cells: &[Cow<'_, str>]| match dialect {
        Dialect::Html => cells.iter().map(|cell| anki::text_of(cell).text().to_owned()).collect(),
        Dialect::Tabfile => tabfile::cells(cells),
        _ => Vec::from_iter(cells.iter().map(|cell| cell.to_string())),
    };
    let stop = rows.each(start..usize::MAX, |cells, offset| {
        if has_data(cells) {
            head.push(texts(cells));
            starts.push(offset);
        }
        head.len() < SAMPLE
    })?;
    // A line that begins inside a quoted cell shows in its number of cells.
    let width = head.last().map_or(0, Vec::len);
    rows.spread(stop.offset(), |cells| {
        let row = texts(cells);
        if has_data(cells) && row.len() == width {
            head.push(row);
        }
    });
    let dialect = match Wrapping::find(&head, options) {
        Some(wrapping) => {
            head.iter_mut().for_each(|row| *row = wrapping.cells(&row[0]));
            Dialect::Wrapped(wrapping)
        }
        None => dialect,
    };
    let mut context = TableContext::new(source.name, options);
    if rows.are_lines {
        let roles = &[Role::Headword, Role::Translation];
        context = TableContext { has_header: Some(false), roles, ..context };
    }
    let with_header = ReadOptions { has_header: Some(true), ..options.clone() };
    if let Some(preamble) = preamble {
        head.insert(0, preamble.header(head.iter().map(Vec::len).max().unwrap_or_default(), delimiter));
        starts.insert(0, start);
        context.options = &with_header;
    }
    let (mut table, not_data) = TableReader::start(&head, context, warnings);
    table.builder.point_into(input.shared_text);

    let data = starts.get(not_data).copied().unwrap_or(stop.offset())..source.text.len();
    let is_divisible = !table.needs_row_order();
    let next_line = |offset: usize| if is_divisible { rows.next_line(offset) } else { None };
    let (reader, _) = parts::read(CsvReader { rows, table, dialect }, data, options.threads, next_line)?;
    reader.table.finish(context, warnings)
}

/// The rows of a table whose layout is known.
pub fn all_rows(source: Source<'_>, delimiter: u8) -> Result<Vec<(usize, Vec<String>)>> {
    let mut rows = Vec::new();
    Rows { source, delimiter, are_lines: false }.each(0..usize::MAX, |cells, place| {
        rows.push((place, cells.iter().map(|cell| cell.to_string()).collect()));
        true
    })?;
    Ok(rows)
}

#[derive(Clone)]
struct CsvReader<'a> {
    rows: Rows<'a>,
    table: TableReader,
    dialect: Dialect,
}

#[derive(Clone, Copy)]
enum Dialect {
    Plain,
    /// The file says that every cell is HTML.
    Html,
    /// Plain text with the marks by which Anki hides words.
    Cloze,
    Tabfile,
    Wrapped(Wrapping),
}

/// A table that was opened as one column and saved again has each row in one quoted cell.
#[derive(Clone, Copy)]
struct Wrapping {
    delimiter: u8,
    width: usize,
}

impl Wrapping {
    fn find(head: &[Vec<String>], options: &ReadOptions) -> Option<Self> {
        if head.iter().any(|row| row.len() != 1) {
            return None;
        }
        let first = &head.first()?[0];
        DELIMITERS.into_iter().find_map(|delimiter| {
            let names = Self { delimiter, width: usize::MAX }.cells(first);
            (header::weight(&names, options) >= 4).then_some(Self { delimiter, width: names.len() })
        })
    }

    fn cells(self, row: &str) -> Vec<String> {
        match reader(row, self.delimiter).into_records().next() {
            Some(Ok(cells)) if cells.len() <= self.width && !row.contains('\n') => {
                cells.iter().map(String::from).collect()
            }
            _ => row.splitn(self.width, char::from(self.delimiter)).map(String::from).collect(),
        }
    }
}

impl PartReader for CsvReader<'_> {
    fn reserve(&mut self, bytes: usize) {
        self.table.builder.reserve(bytes);
    }

    fn read(&mut self, range: Range<usize>) -> Result<Stop> {
        self.rows.each(range, |cells, offset| {
            match self.dialect {
                _ if is_comment(cells) => {}
                Dialect::Wrapped(wrapping) if let [row] = cells => {
                    self.table.row(&wrapping.cells(row), offset)
                }
                Dialect::Plain | Dialect::Wrapped(_) => self.table.row(cells, offset),
                Dialect::Html => {
                    self.table.rich_row(TableRow::new(offset, cells.iter().map(|cell| anki::text_of(cell))))
                }
                Dialect::Tabfile => self.table.row(&tabfile::cells(cells), offset),
                Dialect::Cloze => self
                    .table
                    .row(&Vec::from_iter(cells.iter().map(|cell| anki::without_cloze_marks(cell))), offset),
            }
            true
        })
    }

    fn append(&mut self, later: Self, threads: Threads) {
        self.table.append(later.table, threads);
    }
}

#[derive(Clone, Copy)]
struct Rows<'a> {
    source: Source<'a>,
    delimiter: u8,
    /// No cell has several lines, so a quote that is not closed is plain text.
    are_lines: bool,
}

impl<'a> Rows<'a> {
    fn past_line_ends(&self, offset: usize) -> usize {
        let rest = &self.source.text.as_bytes()[offset..];
        offset + rest.iter().take_while(|byte| matches!(byte, b'\n' | b'\r')).count()
    }

    fn next_line(&self, offset: usize) -> Option<usize> {
        let end = memchr::memchr(b'\n', &self.source.text.as_bytes()[offset..])?;
        Some(self.past_line_ends(offset + end))
    }

    /// Visits some rows at even steps from `start` to the end of the text.
    fn spread(&self, start: usize, mut visit: impl FnMut(&[Cow<'a, str>])) {
        let step = (self.source.text.len() - start) / SAMPLE;
        let mut offset = start;
        while offset < self.source.text.len() {
            let stop = self.each(offset..offset + 1, |cells, _| {
                visit(cells);
                false
            });
            let end = stop.map_or(offset + 1 + step, Stop::offset).max(offset + 1);
            match self.next_line((offset + step).max(end - 1).min(self.source.text.len())) {
                Some(next) => offset = next,
                None => break,
            }
        }
    }

    /// Visits the rows that begin in `range`, with their offsets, until `visit` returns false.
    fn each(
        &self,
        range: Range<usize>,
        mut visit: impl FnMut(&[Cow<'a, str>], usize) -> bool,
    ) -> Result<Stop> {
        let text = self.source.text;
        let mut cells = Vec::new();
        let mut start = self.past_line_ends(range.start);
        while start < range.end {
            if start == text.len() {
                return Ok(Stop::End(start));
            }
            cells.clear();
            let end = match self.divide_unquoted(start, &mut cells) {
                ControlFlow::Break(end) => end,
                ControlFlow::Continue(cell) => self.divide(cell, &mut cells)?,
            };
            let goes_on = visit(&cells, start);
            start = self.past_line_ends(end);
            if !goes_on {
                break;
            }
        }
        Ok(Stop::Before(start))
    }

    /// Adds the cells before the first quote. Breaks with the row's end, or continues with the start of the next cell.
    ///
    /// Looking at 64 bytes at once saves 9% of the time for a large CSV.
    fn divide_unquoted(&self, start: usize, cells: &mut Vec<Cow<'a, str>>) -> ControlFlow<usize, usize> {
        let text = self.source.text;
        let mut cell = start;
        for block in (start..text.len().min(start + MOST_FIELDS)).step_by(64) {
            let mut signs = bytes::passing::<64>(&text.as_bytes()[block..], |some| {
                some.equal(self.delimiter) | some.equal(b'\n') | some.equal(b'\r') | some.equal(b'"')
            });
            while signs != 0 {
                let at = block + signs.trailing_zeros() as usize;
                let sign = text.as_bytes()[at];
                if sign == b'"' {
                    return ControlFlow::Continue(cell);
                }
                cells.push(text[cell..at].into());
                if sign != self.delimiter {
                    return ControlFlow::Break(at);
                }
                cell = at + 1;
                signs &= signs - 1;
            }
        }
        ControlFlow::Continue(cell)
    }

    /// Adds the cells from `start` on, and returns the end of their row.
    fn divide(&self, mut start: usize, cells: &mut Vec<Cow<'a, str>>) -> Result<usize> {
        let text = self.source.text;
        loop {
            let cell = &text[start..];
            let (value, after) = match self.quoted_cell(cell)? {
                Some((value, after)) if value.contains('"') => (value.replace("\"\"", "\"").into(), after),
                Some((value, after)) => (value.into(), after),
                None => {
                    let length = cell.bytes().position(|byte| self.ends_cell(byte)).unwrap_or(cell.len());
                    (cell[..length].into(), &cell[length..])
                }
            };
            // One filled cell past the limit is enough to refuse the row.
            if cells.len() <= MOST_FIELDS {
                cells.push(value);
            } else if !value.is_empty() {
                cells[MOST_FIELDS] = value;
            }
            let end = text.len() - after.len();
            if after.as_bytes().first() != Some(&self.delimiter) {
                return Ok(end);
            }
            start = end + 1;
        }
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || byte == b'\r'
    }

    /// What stands between the quotes of the cell that `text` begins with, and the text after that cell.
    ///
    /// The csv crate accepts any quoting: a lone quote swallows the rows after it, and `"so" to speak` loses
    /// its quotes. This refuses the first, and takes the second for a plain cell.
    fn quoted_cell(&self, text: &'a str) -> Result<Option<(&'a str, &'a str)>> {
        let Some(inside) = text.trim_start_matches(' ').strip_prefix('"') else { return Ok(None) };
        let may_span_lines = text.starts_with('"') && !self.are_lines;
        if let Some(end) = closing_quote(inside) {
            let value = &inside[..end];
            let after = inside[end + 1..].trim_start_matches(' ');
            let is_whole_cell = after.bytes().next().is_none_or(|byte| self.ends_cell(byte));
            if memchr::memchr2(b'\n', b'\r', value.as_bytes()).is_none() {
                return Ok(is_whole_cell.then_some((value, after)));
            }
            // Between tabs, two lone quotes on different rows look like one quoted cell.
            let spans_rows = self.delimiter == b'\t'
                && value.starts_with(['\n', '\r', '\t'])
                && value.contains('\t')
                && value.contains('\n');
            if may_span_lines && is_whole_cell && !spans_rows {
                return Ok(Some((value, after)));
            }
        }
        if !may_span_lines {
            return Ok(None);
        }
        let error = self.source.error(self.source.span_of(&text[..1]), "this quote is never closed");
        Err(error.help("the file is cut off, or the cell needs its closing quote; a quote inside quotes is written twice"))
    }
}

/// A line such as `## Animals` between the rows.
fn is_comment(cells: &[Cow<'_, str>]) -> bool {
    let is_marked = |cell: &str| cell.starts_with('#') && cell.trim_start_matches('#').starts_with(' ');
    matches!(cells, [cell, rest @ ..] if is_marked(cell) && rest.iter().all(|cell| cell.is_empty()) && !layout::names_section(cell))
}

fn has_data(cells: &[Cow<'_, str>]) -> bool {
    cells.iter().any(|cell| !cell.trim().is_empty()) && !is_comment(cells)
}

/// The offset of the first quote that is not one of a pair.
fn closing_quote(text: &str) -> Option<usize> {
    let mut at = text.find('"')?;
    while text[at + 1..].starts_with('"') {
        at += 2 + text[at + 2..].find('"')?;
    }
    Some(at)
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

/// OmegaT begins its glossaries, which have no header, with a comment.
fn after_omegat_comment(text: &str) -> Option<&str> {
    let (line, rest) = text.trim_start().strip_prefix('#')?.split_once('\n')?;
    (line.contains("-*- coding") && !line.contains('\t')).then_some(rest)
}

/// Reads Excel's first line `sep=;`, and returns the text after it.
fn declared_delimiter(text: &str) -> Option<(&str, u8)> {
    let (line, rest) = text.split_once(['\n', '\r'])?;
    match line.trim_matches('"').as_bytes().split_at_checked(4)? {
        (key, &[delimiter, ref padding @ ..])
            if key.eq_ignore_ascii_case(b"sep=") && delimiter.is_ascii() =>
        {
            padding.iter().all(|&byte| byte == delimiter || byte == b' ').then_some((rest, delimiter))
        }
        _ => None,
    }
}

fn guess_delimiter(text: &str, extension: &str, options: &ReadOptions) -> u8 {
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let fit = |delimiter: u8| {
        let records = reader(sample, delimiter).into_records().flatten();
        let rows: Vec<Vec<String>> =
            records.take(100).map(|row| row.iter().map(str::to_owned).collect()).collect();
        let divided: Vec<_> = rows.iter().filter(|row| row.len() > 1).collect();
        let header = header::weight(*divided.first()?, options);
        let alike = |row: &&Vec<String>| divided.iter().filter(|other| other.len() == row.len()).count();
        let regular = divided.iter().map(alike).max()?;
        let is_table = 2 * divided.len() >= rows.len() || header >= 4;
        // In a list of phrases, a comma has a blank after it; between cells it has none.
        let tight = divided.iter().filter(|row| !row[1].starts_with(' ')).count();
        let is_likely = delimiter == b'\t' || is_table && (tight > 0 || !matches!(extension, "tsv" | "tab"));
        is_likely.then_some((header >= 4, (divided.len() + regular + tight) * 100 / rows.len()))
    };
    let fits = DELIMITERS.into_iter().rev().filter_map(|delimiter| Some((fit(delimiter)?, delimiter)));
    let fallback = match extension {
        "csv" => b',',
        "tsv" | "tab" => b'\t',
        _ => NO_DELIMITER,
    };
    fits.max_by_key(|&(fit, _)| fit).map_or(fallback, |(_, delimiter)| delimiter)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_divided_as_the_csv_crate_divides_them() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..3000 {
            let long = "many words ".repeat(7);
            let cells = [&long, "", "a", " b ", "ü", "\"x,y\"", "\"x\ny\"", "\"x\"\"y\"", "5\""];
            let mut text = String::new();
            for _ in 0..random.usize(..12) {
                text += cells[random.usize(..cells.len())];
                text += [",", ",", "\n", "\r\n", "\r"][random.usize(..5)];
            }
            let mut found: Vec<Vec<String>> = Vec::new();
            let rows = Rows { source: Source { name: "", text: &text }, delimiter: b',', are_lines: false };
            let collect = |cells: &[Cow<'_, str>], _| {
                found.push(cells.iter().map(|cell| cell.to_string()).collect());
                true
            };
            rows.each(0..usize::MAX, collect).unwrap();
            let expected: Vec<_> = reader(&text, b',').into_records().map(Result::unwrap).collect();
            assert_eq!(expected, found, "{text:?}");
        }
    }
}
