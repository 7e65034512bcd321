//! The outputs whose lines and pages another program breaks. This walks a book, and a writer spells it.

mod cards;
mod division;
pub mod docx;
pub mod html;
mod inline;
pub mod rtf;
mod styles;

#[cfg(feature = "pdf")]
pub use inline::printable;

use super::{PageChoice, nothing_printed};
use crate::compose::table::{self, FittedTable, Table};
use crate::compose::{
    Body, Book, Detail, Folio, Interpreter, Link, Numbering, Origin, PageFacts, PageKind, Paragraph,
    ParagraphKind, Printout,
};
use crate::diagnostic::Result;
use crate::format::{Section, Settings, ValueSource};
use crate::typeset::{self, Grid, Imposition, Lines, RunStart, Sheet};
use division::{Division, FlowWriter, RowPlace, Starts};

/// Finds the faults that would otherwise show after some of the file is written.
pub fn check(books: &[Book<'_>]) -> Result<()> {
    struct Nowhere;
    impl FlowWriter for Nowhere {
        fn begin(&mut self, _: &Division<'_>) -> Result<()> {
            Ok(())
        }

        fn paragraph(&mut self, _: &Division<'_>, _: &Paragraph<'_>, _: Starts) -> Result<()> {
            Ok(())
        }

        fn row(&mut self, _: &Division<'_>, _: &[Paragraph<'_>], _: RowPlace<'_>, _: Starts) -> Result<()> {
            Ok(())
        }

        fn end_table(&mut self) {}
    }
    for book in books {
        sheet(book)?;
        let layout = book.main.layout;
        if !layout.has_paragraphs || layout.settings.cards.grid.is_some() || book.has_tables() {
            write(std::slice::from_ref(book), &mut Nowhere)?;
        }
    }
    Ok(())
}

/// Nobody has counted the pages, so the gutter goes by an estimate.
fn sheet(book: &Book<'_>) -> Result<Sheet> {
    let layout = book.main.layout;
    // Only a PDF has thumb tabs to make room for.
    let settings = Settings { has_thumb_tabs: false, ..layout.settings.clone() };
    let of_pages = |pages| {
        Sheet::new(&settings, !layout.has_paragraphs, pages).map_err(|error| error.in_file(&layout.name))
    };
    let sheet = of_pages(0)?;
    if settings.gutter_points(usize::MAX) <= sheet.gutter {
        return Ok(sheet);
    }
    let characters = |printout: &Printout<'_>| {
        let dictionary = printout.dictionary;
        let values = dictionary.entries.iter().flat_map(|&entry| dictionary.store.values(entry));
        values
            .filter(|&(field, _)| dictionary.fields[field].purpose.is_content())
            .map(|(_, text)| text.len() + 8)
            .sum::<usize>()
    };
    let on_a_page = (2.0 * sheet.text_width() / sheet.font_size) as usize * sheet.page_length;
    of_pages(book.printouts().map(characters).sum::<usize>() / on_a_page.max(1))
}

fn write(books: &[Book<'_>], writer: &mut impl FlowWriter) -> Result<()> {
    let mut earlier_entries = 0;
    let mut earlier_groups = 0;
    for (book, book_number) in books.iter().zip(0..) {
        let cited = book.cited_places();
        let mut division = Division::new(book, sheet(book)?, &cited);
        division.book_number = book_number;
        division.earlier_entries = earlier_entries;
        if division.is_lines {
            write_lines(book, &division, writer)?;
            continue;
        }
        if let Some(imposition) = Imposition::cards(&book.main.layout.settings) {
            cards::write(book, division, imposition, writer)?;
            continue;
        }
        // The first part that has anything to print begins the roman numbers.
        division.first_folio = Some(Folio::Roman(1));
        for ((part, numbering), number) in book.numbered_parts().zip(0..) {
            division.printout = &part.printout;
            division.part = number;
            division.kind = part.page_kind();
            division.margins = margins_of(&part.printout, part.page_kind());
            division.has_roman_numbers = numbering == Numbering::Roman;
            division.is_copyright = matches!(part.body, Body::Copyright(_));
            division.first_group = earlier_groups;
            if let Numbering::From(first) = numbering {
                division.first_folio = Some(first);
            }
            let mut walk = Walk {
                division: &division,
                writer,
                starts: Starts::default(),
                has_begun: false,
                is_in_table: false,
            };
            walk.starts.anchor = division.if_cited(Link::Heading { part: number, heading: 0 });
            walk.text(&part.paragraphs(Detail::Full), matches!(part.body, Body::Contents(_)))?;
            let Walk { has_begun, starts, .. } = walk;
            if has_begun {
                division.first_folio = None;
            }
            if part.page_kind() == PageKind::Entries {
                let columns = part.printout.layout.settings.columns;
                let own =
                    Division { columns, is_continuous: has_begun, holds_entries: true, ..division.clone() };
                Walk { division: &own, writer, starts, has_begun: false, is_in_table: false }.entries()?;
                division.first_folio = None;
                earlier_entries += part.printout.dictionary.entries.len() as u32;
                earlier_groups += part.printout.groups.len();
            }
        }
    }
    Ok(())
}

fn margins_of<'a>(printout: &'a Printout<'a>, kind: PageKind) -> [[Vec<Paragraph<'a>>; 2]; 2] {
    let mut interpreter = Interpreter::new(printout, Detail::Full);
    [1, 2].map(|number| {
        let ends = (kind == PageKind::Entries).then(|| [Origin::default(); 2]);
        let side = Folio::Arabic(number).side(printout.is_right_to_left);
        [Section::Head, Section::Foot].map(|section| {
            if printout.has_margin(section, kind) {
                interpreter.margin(section, PageFacts { folio: None, side, ends }).to_vec()
            } else {
                Vec::new()
            }
        })
    })
}

/// Whether odd and even pages have heads and feet of their own.
fn has_two_sides(book: &Book<'_>) -> bool {
    let mut found = book.main.layout.settings.is_facing;
    for printout in book.printouts() {
        printout.layout.sections.walk(|node| {
            found |= node.values().any(|value| matches!(value, ValueSource::Side | ValueSource::Outer))
        });
    }
    found
}

/// Gives a writer the paragraphs and rows of one division.
struct Walk<'a, W> {
    division: &'a Division<'a>,
    writer: &'a mut W,
    /// For the next block.
    starts: Starts,
    has_begun: bool,
    is_in_table: bool,
}

impl<W: FlowWriter> Walk<'_, W> {
    /// `block` is one paragraph, or one row of `table`.
    fn block(&mut self, block: &[Paragraph<'_>], table: Option<&FittedTable>) -> Result<()> {
        if block[0].cell.is_none() {
            self.end_table();
        }
        if block[0].kind == ParagraphKind::Eject {
            self.starts.page = self.has_begun;
            return Ok(());
        }
        if !self.has_begun {
            self.writer.begin(self.division)?;
            self.has_begun = true;
        }
        let starts = std::mem::take(&mut self.starts);
        match (block[0].cell, table) {
            (Some(cell), Some(table)) => {
                let is_shaded = table.is_shaded && (cell.is_head || block[0].origin.entry % 2 == 1);
                let place = RowPlace {
                    table,
                    is_first: !self.is_in_table,
                    is_head: cell.is_head,
                    is_shaded,
                    height: None,
                };
                self.is_in_table = true;
                self.writer.row(self.division, block, place, starts)
            }
            _ => self.writer.paragraph(self.division, &block[0], starts),
        }
    }

    fn end_table(&mut self) {
        if self.is_in_table {
            self.writer.end_table();
            self.is_in_table = false;
        }
    }

    fn text(&mut self, paragraphs: &[Paragraph<'_>], is_contents: bool) -> Result<()> {
        let division = self.division;
        let first_listed = paragraphs.len().saturating_sub(division.contents.len());
        let mut number = 0;
        for run in table::tables(paragraphs) {
            self.end_table();
            let table = if run[0].cell.is_some() { Some(division.fitted(&Table::of(run))?) } else { None };
            for block in table::blocks(run) {
                if matches!(block[0].kind, ParagraphKind::Heading(_)) && block[0].origin.entry > 0 {
                    let heading =
                        Link::Heading { part: division.part, heading: block[0].origin.entry as u16 };
                    self.starts.anchor = division.if_cited(heading).or(self.starts.anchor);
                }
                self.starts.begins_contents = is_contents && number == first_listed;
                self.starts.ends_contents =
                    is_contents && number >= first_listed && number + 1 == paragraphs.len();
                self.block(block, table.as_ref())?;
                number += block.len();
            }
        }
        self.end_table();
        Ok(())
    }

    fn entries(&mut self) -> Result<()> {
        let division = self.division;
        let printout = division.printout;
        let table = Table::of_entries(printout).map(|table| division.fitted(&table)).transpose()?;
        let mut outcome = Ok(());
        let mut last_entry = None;
        let mut last_group = None;
        Interpreter::new(printout, Detail::Full).entries(
            0..printout.dictionary.entries.len(),
            |paragraphs| {
                for block in table::blocks(paragraphs) {
                    let first = &block[0];
                    let entry = first.origin.entry;
                    let is_heading = first.kind == ParagraphKind::GroupHeading
                        || first.cell.is_some_and(|cell| cell.is_head);
                    if !is_heading && last_entry != Some(entry) {
                        self.starts.entry = Some(division.earlier_entries + printout.first_entry + entry);
                        self.starts.is_target =
                            printout.layout.settings.has_links && printout.is_target(entry);
                        last_entry = Some(entry);
                    }
                    let group = printout.group_of(entry);
                    if group != last_group {
                        self.starts.group = group.map(|group| division.first_group + group);
                        self.starts.cited_group =
                            group.and_then(|group| division.if_cited(Link::Group(group as u32)));
                        last_group = group;
                    }
                    if outcome.is_ok() {
                        outcome = self.block(block, table.as_ref());
                    }
                }
            },
        );
        outcome?;
        self.end_table();
        if self.has_begun { Ok(()) } else { Err(nothing_printed()) }
    }
}

fn write_lines(book: &Book<'_>, division: &Division<'_>, writer: &mut impl FlowWriter) -> Result<()> {
    writer.begin(division)?;
    let mut starts = Starts::default();
    PageChoice::default().run(book, &|printout| Grid::on_sheet(printout.layout, &division.sheet), |page| {
        let mut write = |line: &Paragraph<'_>| writer.paragraph(division, line, std::mem::take(&mut starts));
        as_paragraphs(page.head).iter().try_for_each(&mut write)?;
        typeset::rows(page, Grid::on_sheet(page.printout.layout, &division.sheet).pitch(), &mut write)?;
        as_paragraphs(page.foot).iter().try_for_each(&mut write)?;
        if page.columns.is_empty() {
            write(&Paragraph::default())?;
        }
        starts.page = true;
        Ok(())
    })
}

fn as_paragraphs(lines: &Lines<RunStart>) -> Vec<Paragraph<'static>> {
    let mut paragraphs = vec![Paragraph::default(); lines.len()];
    for (index, paragraph) in paragraphs.iter_mut().enumerate() {
        typeset::copy(lines, index, paragraph);
    }
    paragraphs
}

/// In twentieths of a point, the unit of Word.
fn twips(points: f32) -> i32 {
    (points * 20.0).round() as i32
}
