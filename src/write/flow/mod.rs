//! The outputs whose lines and pages another program breaks. This walks a book, and a writer spells it.

pub mod docx;
pub mod html;
mod inline;
pub mod rtf;
mod styles;

use super::{PageChoice, nothing_printed};
use crate::compose::{
    Block, Book, Detail, Folio, Interpreter, Origin, PageFacts, Paragraph, ParagraphKind, Printout,
};
use crate::diagnostic::Result;
use crate::format::{Section, ValueSource};
use crate::typeset::{self, Grid, Lines, PageKind, RunStart, Sheet};

const BATCH: usize = 1024;
/// For the margins that Word gives a cell, and for bold type.
const TABLE_ALLOWANCE: f32 = 1.5;

/// Pages with one kind of head, foot and columns: a section, to Word.
#[derive(Clone)]
struct Division<'a> {
    printout: &'a Printout<'a>,
    part: PageKind,
    sheet: Sheet,
    /// It holds the lines of a format that has no paragraphs, each page with its own head and foot.
    is_lines: bool,
    columns: usize,
    /// It goes on where the one before ends, and not on a new page.
    is_continuous: bool,
    first_folio: Option<Folio>,
    has_roman_numbers: bool,
    /// Head and foot of the odd pages, and of the even ones.
    margins: [[Vec<Paragraph<'a>>; 2]; 2],
    /// The numbers of the book's first entry and of this printout's first entry and group, in the whole file.
    first_link: u32,
    first_entry: u32,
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
            ParagraphKind::GroupHeading if !paragraph.is_blank() => {
                Some(1 + u8::from(self.printout.title.is_some()))
            }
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
        if !book.dictionary.layout.has_paragraphs {
            PageChoice::default().run(book, &Grid::on_sheet(book.dictionary.layout, &sheet), |_| Ok(()))?;
        }
    }
    Ok(())
}

/// Nobody has counted the pages, so the gutter goes by an estimate.
fn sheet(book: &Book<'_>) -> Result<Sheet> {
    let layout = book.dictionary.layout;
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
    let (mut first_entry, mut first_group) = (0, 0);
    for book in books {
        let (printout, margins) = (&book.dictionary, Default::default());
        let cover = Division {
            printout,
            part: PageKind::Cover,
            sheet: sheet(book)?,
            is_lines: !printout.layout.has_paragraphs,
            columns: 1,
            is_continuous: false,
            first_folio: None,
            has_roman_numbers: false,
            margins,
            first_link: first_entry,
            first_entry,
            first_group,
        };
        if cover.is_lines {
            write_lines(book, &cover, writer)?;
            continue;
        }
        let mut interpreter = Interpreter::new(printout, Detail::Full);
        let front = interpreter.cover(Section::Front).to_vec();
        let opening =
            Division { first_folio: Some(Folio::Roman(1)), has_roman_numbers: true, ..cover.clone() };
        write_text(&opening, front.iter().cloned().map(Block::Paragraph), writer)?;
        let preface = Division {
            part: PageKind::Preface,
            first_folio: opening.first_folio.filter(|_| front.is_empty()),
            ..opening
        };
        write_text(
            &Division { margins: margins_of(printout, PageKind::Preface), ..preface },
            book.preface.iter().cloned(),
            writer,
        )?;
        for printout in book.printouts() {
            let margins = margins_of(printout, PageKind::Entries);
            write_entries(
                &Division {
                    printout,
                    part: PageKind::Entries,
                    margins,
                    first_entry,
                    first_group,
                    ..cover.clone()
                },
                writer,
            )?;
            (first_entry, first_group) =
                (first_entry + printout.dictionary.entries.len() as u32, first_group + printout.groups.len());
        }
        write_text(&cover, interpreter.cover(Section::Back).iter().cloned().map(Block::Paragraph), writer)?;
    }
    Ok(())
}

fn margins_of<'a>(printout: &'a Printout<'a>, part: PageKind) -> [[Vec<Paragraph<'a>>; 2]; 2] {
    let mut interpreter = Interpreter::new(printout, Detail::Full);
    [1, 2].map(|number| {
        let ends = (part == PageKind::Entries).then(|| [Origin::default(); 2]);
        let side = Folio::Arabic(number).side(printout.is_right_to_left);
        [Section::Head, Section::Foot].map(|section| {
            match part == PageKind::Entries || printout.numbers_pages_in(section) {
                true => interpreter.margin(section, PageFacts { folio: None, side, ends }).to_vec(),
                false => Vec::new(),
            }
        })
    })
}

/// Whether odd and even pages have heads and feet of their own.
fn has_two_sides(printout: &Printout<'_>) -> bool {
    let mut found = printout.layout.settings.is_facing;
    printout
        .layout
        .sections
        .walk(|node| found |= node.values().any(|value| matches!(value, ValueSource::Side)));
    found
}

fn write_text<'a>(
    division: &Division<'_>,
    blocks: impl Iterator<Item = Block<'a>>,
    writer: &mut impl FlowWriter,
) -> Result<()> {
    let (mut has_begun, mut page) = (false, false);
    for block in blocks {
        if matches!(block, Block::Paragraph(Paragraph { kind: ParagraphKind::Eject, .. })) {
            page = has_begun;
            continue;
        }
        if !std::mem::replace(&mut has_begun, true) {
            writer.begin(division)?;
        }
        match block {
            Block::Paragraph(paragraph) => writer.paragraph(
                division,
                &paragraph,
                Starts { page: std::mem::take(&mut page), ..Starts::default() },
            )?,
            Block::Table(rows) => {
                let widths = typeset::column_widths(&rows, division.sheet.characters_across());
                let widest = division.sheet.text_width() / widths.iter().sum::<usize>().max(1) as f32;
                let character = widest.min(TABLE_ALLOWANCE * division.sheet.character());
                writer.table(
                    division,
                    &rows,
                    &widths.into_iter().map(|width| width as f32 * character).collect::<Vec<_>>(),
                )?;
            }
        }
    }
    Ok(())
}

fn write_entries(whole_width: &Division<'_>, writer: &mut impl FlowWriter) -> Result<()> {
    let (printout, settings) = (whole_width.printout, &whole_width.printout.layout.settings);
    let title = printout.title_paragraph();
    write_text(whole_width, title.iter().cloned().map(Block::Paragraph), writer)?;
    let first_folio = title.is_none().then_some(Folio::Arabic(settings.first_page));
    let division = Division {
        columns: settings.columns,
        is_continuous: title.is_some(),
        first_folio,
        ..whole_width.clone()
    };
    writer.begin(&division)?;
    let mut interpreter = Interpreter::new(printout, Detail::Full);
    let (mut outcome, mut page, mut has_printed, mut last_group) = (Ok(()), false, false, None);
    for batch in printout.batches(BATCH) {
        interpreter.entries(batch, |paragraphs| {
            let mut is_opened = false;
            for paragraph in paragraphs {
                if paragraph.kind == ParagraphKind::Eject || outcome.is_err() {
                    page = has_printed;
                    continue;
                }
                let entry = paragraph.origin.entry;
                let opens =
                    paragraph.kind != ParagraphKind::GroupHeading && !std::mem::replace(&mut is_opened, true);
                let group =
                    printout.groups.partition_point(|group| group.start <= entry as usize).checked_sub(1);
                let starts = Starts {
                    page: std::mem::take(&mut page),
                    entry: opens.then_some(division.first_entry + entry),
                    is_target: opens
                        && title.is_none()
                        && settings.has_links
                        && printout.references.lead_to(entry),
                    group: group
                        .filter(|_| std::mem::replace(&mut last_group, group) != group)
                        .map(|group| division.first_group + group),
                };
                (outcome, has_printed) = (writer.paragraph(&division, paragraph, starts), true);
            }
        });
    }
    outcome.and(if has_printed { Ok(()) } else { Err(nothing_printed()) })
}

fn write_lines(book: &Book<'_>, division: &Division<'_>, writer: &mut impl FlowWriter) -> Result<()> {
    let (grid, mut page_count) = (Grid::on_sheet(book.dictionary.layout, &division.sheet), 0..);
    writer.begin(division)?;
    PageChoice::default().run(book, &grid, |page| {
        let mut is_new_page = page_count.next() != Some(0);
        let mut write = |line: &Paragraph<'_>| {
            writer.paragraph(
                division,
                line,
                Starts { page: std::mem::take(&mut is_new_page), ..Starts::default() },
            )
        };
        let lines_of = |lines: &Lines<RunStart>| -> Vec<Paragraph<'_>> {
            let line = |index| {
                let mut line = Paragraph::default();
                typeset::copy(lines, index, &mut line);
                line
            };
            lines.all().map(line).collect()
        };
        lines_of(page.head).iter().try_for_each(&mut write)?;
        typeset::rows(page, grid.pitch(), &mut write)?;
        lines_of(page.foot).iter().try_for_each(&mut write)?;
        if page.columns.is_empty() { write(&Paragraph::default()) } else { Ok(()) }
    })
}

/// In twentieths of a point, the unit of Word.
fn twips(points: f32) -> i32 {
    (points * 20.0).round() as i32
}
