//! The outputs whose lines and pages another program breaks. This walks a book, and a writer spells it.

pub mod docx;
pub mod html;
mod inline;
pub mod rtf;
mod styles;

#[cfg(feature = "pdf")]
pub use inline::printable;

use super::{PageChoice, nothing_printed};
use crate::compose::{
    Block, Book, Detail, Folio, Interpreter, Numbering, Origin, PageFacts, PageKind, Paragraph,
    ParagraphKind, Printout,
};
use crate::diagnostic::Result;
use crate::format::{Section, ValueSource};
use crate::typeset::{self, Grid, Lines, RunStart, Sheet};

/// For the margins that Word gives a cell, and for bold type.
const TABLE_ALLOWANCE: f32 = 1.5;

/// Pages with one kind of head, foot and columns: a section, to Word.
#[derive(Clone)]
struct Division<'a> {
    printout: &'a Printout<'a>,
    kind: PageKind,
    sheet: Sheet,
    /// It holds the lines of a format that has no paragraphs, each page with its own head and foot.
    is_lines: bool,
    columns: usize,
    /// It goes on where the one before ends, and not on a new page.
    is_continuous: bool,
    /// Whether it holds the entries themselves, and not their title.
    holds_entries: bool,
    first_folio: Option<Folio>,
    has_roman_numbers: bool,
    /// Head and foot of the odd pages, and of the even ones.
    margins: [[Vec<Paragraph<'a>>; 2]; 2],
    /// Those of the books before this one in the file.
    earlier_entries: u32,
    /// The number of this part's first group in the whole file.
    first_group: usize,
}

impl Division<'_> {
    fn column_width(&self) -> f32 {
        if self.columns > 1 {
            self.sheet.columns(&self.printout.layout.settings).0
        } else {
            self.sheet.text_width()
        }
    }

    /// 1 for the highest.
    fn outline_level(&self, paragraph: &Paragraph<'_>) -> Option<u8> {
        match paragraph.kind {
            ParagraphKind::Heading(level) => Some(level),
            ParagraphKind::GroupHeading if !paragraph.is_blank() => Some(self.printout.group_level()),
            _ => None,
        }
    }
}

/// What begins with a paragraph.
#[derive(Debug, Clone, Copy, Default)]
struct Starts {
    page: bool,
    entry: Option<u32>,
    /// Whether a reference leads to that entry.
    is_target: bool,
    group: Option<usize>,
}

trait FlowWriter {
    fn begin(&mut self, division: &Division<'_>) -> Result<()>;
    fn paragraph(&mut self, division: &Division<'_>, paragraph: &Paragraph<'_>, starts: Starts)
    -> Result<()>;
    /// `widths` are those of its columns, in points.
    fn table(&mut self, division: &Division<'_>, rows: &[Vec<Paragraph<'_>>], widths: &[f32]) -> Result<()>;
}

pub fn check(books: &[Book<'_>]) -> Result<()> {
    for book in books {
        let sheet = sheet(book)?;
        if !book.main.layout.has_paragraphs {
            PageChoice::default()
                .run(book, &|printout| Grid::on_sheet(printout.layout, &sheet), |_| Ok(()))?;
        }
    }
    Ok(())
}

/// Nobody has counted the pages, so the gutter goes by an estimate.
fn sheet(book: &Book<'_>) -> Result<Sheet> {
    let layout = book.main.layout;
    let of_pages = |pages| {
        Sheet::new(&layout.settings, !layout.has_paragraphs, pages)
            .map_err(|error| error.in_file(&layout.name))
    };
    let sheet = of_pages(0)?;
    let characters = |printout: &Printout<'_>| {
        let dictionary = printout.dictionary;
        let values = dictionary.entries.iter().flat_map(|&entry| dictionary.store.values(entry));
        values
            .filter(|&(field, _)| dictionary.fields[field].purpose.is_content())
            .map(|(_, text)| text.len() + 8)
            .sum::<usize>()
    };
    let on_a_page = (2.0 * sheet.text_width() / sheet.font_size) as usize * sheet.page_length;
    let depends_on_pages = layout.settings.gutter_points(usize::MAX) > sheet.gutter;
    if depends_on_pages {
        of_pages(book.printouts().map(characters).sum::<usize>() / on_a_page.max(1))
    } else {
        Ok(sheet)
    }
}

fn write(books: &[Book<'_>], writer: &mut impl FlowWriter) -> Result<()> {
    let mut earlier_entries = 0;
    let mut earlier_groups = 0;
    for book in books {
        let mut division = Division {
            printout: &book.main,
            kind: PageKind::Bare,
            sheet: sheet(book)?,
            is_lines: !book.main.layout.has_paragraphs,
            columns: 1,
            is_continuous: false,
            holds_entries: false,
            first_folio: None,
            has_roman_numbers: false,
            margins: Default::default(),
            earlier_entries,
            first_group: earlier_groups,
        };
        if division.is_lines {
            write_lines(book, &division, writer)?;
            continue;
        }
        // The first part that has anything to print begins the roman numbers.
        division.first_folio = Some(Folio::Roman(1));
        for (part, numbering) in book.numbered_parts() {
            division.printout = &part.printout;
            division.kind = part.page_kind();
            division.margins = margins_of(&part.printout, part.page_kind());
            division.has_roman_numbers = numbering == Numbering::Roman;
            division.first_group = earlier_groups;
            if let Numbering::From(first) = numbering {
                division.first_folio = Some(first);
            }
            let has_begun = write_blocks(&division, part.blocks(Detail::Full), writer)?;
            if has_begun {
                division.first_folio = None;
            }
            if part.page_kind() == PageKind::Entries {
                let columns = part.printout.layout.settings.columns;
                write_entries(
                    &Division { columns, is_continuous: has_begun, holds_entries: true, ..division.clone() },
                    writer,
                )?;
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
        printout
            .layout
            .sections
            .walk(|node| found |= node.values().any(|value| matches!(value, ValueSource::Side)));
    }
    found
}

/// Returns whether there was anything to write.
fn write_blocks(
    division: &Division<'_>,
    blocks: Vec<Block<'_>>,
    writer: &mut impl FlowWriter,
) -> Result<bool> {
    let mut has_begun = false;
    let mut starts = Starts::default();
    for block in blocks {
        if matches!(block, Block::Paragraph(Paragraph { kind: ParagraphKind::Eject, .. })) {
            starts.page = has_begun;
            continue;
        }
        if !has_begun {
            writer.begin(division)?;
            has_begun = true;
        }
        match block {
            Block::Paragraph(paragraph) => {
                writer.paragraph(division, &paragraph, std::mem::take(&mut starts))?
            }
            Block::Table(rows) => {
                let widths = typeset::column_widths(&rows, division.sheet.characters_across());
                let widest = division.sheet.text_width() / widths.iter().sum::<usize>().max(1) as f32;
                let character = widest.min(TABLE_ALLOWANCE * division.sheet.character());
                let widths: Vec<f32> = widths.into_iter().map(|width| width as f32 * character).collect();
                writer.table(division, &rows, &widths)?;
            }
        }
    }
    Ok(has_begun)
}

fn write_entries(division: &Division<'_>, writer: &mut impl FlowWriter) -> Result<()> {
    let printout = division.printout;
    writer.begin(division)?;
    let mut interpreter = Interpreter::new(printout, Detail::Full);
    let mut outcome = Ok(());
    let mut starts = Starts::default();
    let mut last_entry = None;
    let mut last_group = None;
    let mut has_printed = false;
    interpreter.entries(0..printout.dictionary.entries.len(), |paragraphs| {
        for paragraph in paragraphs {
            if paragraph.kind == ParagraphKind::Eject || outcome.is_err() {
                starts.page = has_printed;
                continue;
            }
            let entry = paragraph.origin.entry;
            if paragraph.kind != ParagraphKind::GroupHeading && last_entry != Some(entry) {
                starts.entry = Some(division.earlier_entries + printout.first_entry + entry);
                starts.is_target = printout.layout.settings.has_links && printout.is_target(entry);
                last_entry = Some(entry);
            }
            let group = printout.group_of(entry);
            if group != last_group {
                starts.group = group.map(|group| division.first_group + group);
                last_group = group;
            }
            outcome = writer.paragraph(division, paragraph, std::mem::take(&mut starts));
            has_printed = true;
        }
    });
    outcome?;
    if has_printed { Ok(()) } else { Err(nothing_printed()) }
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
