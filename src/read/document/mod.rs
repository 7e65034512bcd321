//! Glossaries that were typed as documents: in tables, in lists, or with a heading or a paragraph for each term.

pub mod docx;
pub mod markdown;
mod tables;
mod terms;

use self::terms::TextBlock;
use crate::diagnostic::{Code, Error, Result, Warnings, count, quote};
use crate::dictionary::{Builder, Rich, Role, loose};
use crate::read::guess;
use crate::read::input::Input;
use crate::read::table::{self, TableContext, TableRow, layout};
use crate::read::text::lines;

/// Where a block stands in the outline. What has a higher rank belongs to the block before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Rank {
    Heading(u8),
    Paragraph,
    /// With the number of lists around its own.
    Item(u8),
    /// Never begins an entry: code, or a list item's second paragraph.
    Body,
    /// A row of the table with this number.
    Row(usize),
}

#[derive(Default)]
struct Document {
    blocks: Vec<TextBlock>,
    tables: Vec<Vec<TableRow>>,
    /// Whether the first row of a table is its header, if the format says.
    has_headers: Option<bool>,
}

impl Document {
    fn add(&mut self, rank: Rank, text: &Rich, place: usize) {
        for mut block in TextBlock::divided(rank, text, place) {
            let line = block.text.text();
            if rank == Rank::Paragraph
                && layout::names_section(line)
                && !line.contains('\n')
                && !block.has_term()
                && !line.ends_with('.')
            {
                block.rank = Rank::Heading(2);
            }
            self.blocks.push(block);
        }
    }

    fn add_table(&mut self, rows: Vec<TableRow>) {
        // A table whose cells each hold a whole entry only lays out the page.
        let cells = rows.iter().flat_map(|row| row.cells.iter().map(|(_, cell)| (cell, row.place)));
        let entries = cells.clone().filter(|(cell, _)| lines::divide(cell.text()).is_some()).count();
        if entries > 2 && 10 * entries >= 9 * cells.clone().count() {
            return cells.for_each(|(cell, place)| self.add(Rank::Paragraph, cell, place));
        }
        for row in &rows {
            let mut text = Rich::default();
            for (_, cell) in &row.cells {
                text.push(if text.text().is_empty() { "" } else { " | " });
                text.append(cell.value());
            }
            self.add(Rank::Row(self.tables.len()), &text, row.place);
        }
        self.tables.push(rows);
    }

    /// Where most paragraphs or items have bars or tabs between their parts, they are the rows of a table.
    fn find_typed_table(&mut self) {
        let rows = Vec::from_iter(self.blocks.iter().map(tables::typed_rows));
        let typed = rows.iter().filter(|rows| !rows.is_empty()).count();
        if 2 * typed > self.blocks.iter().filter(|block| block.rank >= Rank::Paragraph).count() {
            for (block, _) in self.blocks.iter_mut().zip(&rows).filter(|(_, rows)| !rows.is_empty()) {
                block.rank = Rank::Row(self.tables.len());
            }
            if self.tables.is_empty() {
                self.has_headers = None;
            }
            self.tables.push(rows.into_iter().flatten().collect());
        }
    }

    /// Removes a last section such as `References`, whose lines would pass for entries.
    fn take_back_matter(&mut self) -> Vec<TextBlock> {
        let is_title = |block: &TextBlock| {
            let title = lines::without_marker(block.text.text()).trim_end_matches(':');
            block.rank <= Rank::Paragraph
                && title.len() < 60
                && guess::is_listed("back matter", &loose(title))
        };
        let Some(at) = self.blocks.iter().rposition(is_title) else { return Vec::new() };
        let (title, rest) = (&self.blocks[at], &self.blocks[at + 1..]);
        let is_last = !rest.iter().any(|block| {
            block.rank < Rank::Paragraph && block.rank <= title.rank || matches!(block.rank, Rank::Row(_))
        });
        // As a term, it would have one paragraph.
        let is_term = rest.len() < 2 && rest.iter().all(|block| block.rank == Rank::Paragraph);
        if is_last
            && !is_term
            && 2 * at > self.blocks.len()
            && self.blocks.iter().filter(|block| is_title(block)).count() == 1
        {
            self.blocks.split_off(at)
        } else {
            Vec::new()
        }
    }

    /// Removes an introduction with sections of its own, such as `1.1 Purpose`, which would pass for entries.
    fn take_introduction(&mut self) -> Vec<TextBlock> {
        let is_title = |block: &TextBlock| {
            let first = block.text.text().split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty());
            block.rank <= Rank::Paragraph
                && first.is_some_and(|word| guess::is_listed("introductions", &loose(word)))
        };
        let Some(at) = self.blocks.iter().take(30).rposition(is_title) else { return Vec::new() };
        let (title, rest) = (&self.blocks[at], &self.blocks[at + 1..]);
        let is_heading = |block: &TextBlock| block.rank < Rank::Paragraph;
        let is_next = |block: &TextBlock| {
            is_heading(block) && block.rank <= title.rank || block.text.text().starts_with("2.")
        };
        let is_section = |block: &TextBlock| is_heading(block) || block.text.text().starts_with("1.1");
        match rest.iter().take(40).position(is_next) {
            Some(length) if rest[..length].iter().any(is_section) => {
                self.blocks.drain(at..=at + length).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Removes lines such as `Last updated: May 2024`.
    fn take_dates(&mut self) -> Vec<TextBlock> {
        let is_year = |number: &str| number.len() == 4 && number.starts_with("20");
        let is_date = |block: &mut TextBlock| {
            let Some((name, date)) = block.text.text().split_once(':') else { return false };
            block.rank == Rank::Paragraph
                && date.len() < 25
                && date.split(|c: char| !c.is_ascii_digit()).any(is_year)
                && guess::purpose_by_name(&guess::Clue::from_name(name)).is_some()
        };
        self.blocks.extract_if(.., is_date).collect()
    }

    /// Takes whichever layout gives the most entries.
    fn read(mut self, Input { source, options, .. }: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
        let skipped = [
            ("introduction", self.take_introduction()),
            ("end", self.take_back_matter()),
            ("date", self.take_dates()),
        ];
        self.find_typed_table();
        let terms = terms::find(&self.blocks);
        let joined = tables::join(self.tables, self.has_headers, options);
        let context = TableContext { is_document: true, ..TableContext::new(source.name, options) };
        let mut guessed_headers = None;
        let headers = usize::from(joined.has_header == Some(true));
        let (mut rows, unread, context) = match terms
            .filter(|terms| terms.score > tables::WEIGHT * joined.rows.len().saturating_sub(headers))
        {
            Some(mut terms) => {
                lines::drop_markers(&mut terms.rows);
                if let Some(doubt) = terms.doubt() {
                    warnings.note(Code::GuessedLayout, doubt.in_file(source.name));
                }
                let roles = &[Role::Headword, Role::Definition];
                (terms.rows, terms.unread, TableContext { has_header: Some(false), roles, ..context })
            }
            None if joined.rows.is_empty() => {
                return Err(Error::new(
                    "the document has no table of words, and no terms with their meanings",
                )
                .help("write a table, a heading for each term, or lines such as `term: meaning`"));
            }
            None => {
                let is_text = |block: &&TextBlock| matches!(block.rank, Rank::Paragraph | Rank::Item(_));
                let is_mostly_text = self.blocks.iter().filter(is_text).count() > joined.rows.len();
                let is_unread = |block: &&TextBlock| match block.rank {
                    Rank::Row(table) => !joined.is_taken[table],
                    _ if is_mostly_text => is_text(block),
                    // A sentence may introduce each table.
                    rank => rank >= Rank::Paragraph && block.place > joined.rows[0].place && block.has_term(),
                };
                let unread = self.blocks.iter().filter(is_unread).collect();
                guessed_headers = joined.guessed_headers;
                (joined.rows, unread, TableContext { has_header: joined.has_header, ..context })
            }
        };
        for (part, blocks) in skipped {
            let Some(title) = blocks.first() else { continue };
            let warning = Error::new(format!(
                "skipped the {part} of the document, from {} on",
                quote(title.text.text())
            ));
            warnings.push(
                Code::UnreadText,
                warning.in_file(source.name).help("if that is an entry, move it up among the others"),
            );
        }
        if let Some(first) = unread.first() {
            let passages = count(unread.len(), "paragraph or row that is", "paragraphs or rows that are");
            let warning = Error::new(format!(
                "skipped {passages} not laid out like the entries, from {}",
                quote(first.text.text())
            ));
            warnings.push(
                Code::UnreadText,
                warning.in_file(source.name).help("if that should print, lay it out like the others"),
            );
        }
        add_headings(&mut rows, &self.blocks, context.has_header == Some(true));
        let mut builder = table::read(rows, context, warnings)?;
        let guesses = &mut builder.about.guesses;
        guesses.has_header =
            guessed_headers.filter(|&own| guesses.has_header.is_none_or(|found| found == own));
        let titles = self.blocks.iter().filter(|block| block.rank <= Rank::Heading(1));
        if let [title] = Vec::from_iter(titles.take(2))[..]
            && title.place == self.blocks[0].place
        {
            builder.about.name = Some(title.text.text().to_owned());
        }
        Ok(builder)
    }
}

/// A lone letter heads the terms that begin with it.
fn is_letter(text: &str) -> bool {
    let letters = text.trim_matches(|c: char| !c.is_alphanumeric());
    matches!(letters, "" | "0-9" | "0–9")
        || letters.chars().count() == 1 && letters.starts_with(char::is_uppercase)
}

/// Puts headings such as `Lesson 2` between the rows, where a table would have them.
fn add_headings(rows: &mut Vec<TableRow>, blocks: &[TextBlock], has_header: bool) {
    let is_row = |block: &TextBlock| rows.binary_search_by_key(&block.place, |row| row.place).is_ok();
    let headings = blocks.iter().filter(|block| {
        block.rank < Rank::Paragraph && layout::names_section(block.text.text()) && !is_row(block)
    });
    let headings =
        Vec::from_iter(headings.map(|block| TableRow::new(block.place, [block.text.text().into()])));
    // A single one is the title of the list.
    if headings.len() > 1 && headings.len() <= rows.len() {
        rows.extend(headings);
        rows[usize::from(has_header)..].sort_by_key(|row| row.place);
    }
}
