//! Flash cards as a table on each side of a sheet, with rows of a fixed height.

use super::division::{Division, FlowWriter, RowPlace, Starts};
use crate::compose::table::{FittedTable, TableRoom};
use crate::compose::{Book, Cell, Detail, Paragraph};
use crate::diagnostic::Result;
use crate::format::{LEADING, Rules};
use crate::typeset::cards::{self, CARD_PADDING};
use crate::typeset::{CardFit, Grid, Imposition, Lines, Sheet};

/// The font is not known until the file is opened, so a character counts as this wide, in ems.
const WIDE_CHARACTER: f32 = 0.62;

pub fn write<'a>(
    book: &'a Book<'a>,
    mut division: Division<'a>,
    imposition: Imposition,
    writer: &mut impl FlowWriter,
) -> Result<()> {
    let (width, height) = imposition.page;
    let (left, top) = imposition.corner(0);
    // Each table has a paragraph of one point before it, and needs room for one after it.
    division.sheet = Sheet {
        top: (top - 1.0).max(0.0),
        bottom: 0.0,
        inner: left,
        outer: left,
        gutter: 0.0,
        ..division.sheet
    };
    let sheet = division.sheet;
    let mut pages = Vec::new();
    for printout in book.printouts() {
        let grid = Grid::new(printout.layout, Detail::Text);
        let fit = |side: &[Paragraph<'_>]| {
            let mut lines = Lines::default();
            let mut text_height = 0.0;
            for paragraph in side {
                let size = sheet.font_size
                    * paragraph
                        .stretches()
                        .filter(|(range, ..)| !range.is_empty())
                        .map(|(_, run, _)| run.look.scale())
                        .fold(0.5, f32::max);
                let before = lines.len();
                grid.wrap(
                    paragraph,
                    Some((((width - 2.0 * CARD_PADDING) / (WIDE_CHARACTER * size)) as usize).max(2)),
                    false,
                    &mut lines,
                );
                text_height += (lines.len() - before) as f32 * (1.25 * LEADING * size).max(sheet.line_height);
            }
            CardFit::of(side, &lines, text_height > height - CARD_PADDING)
        };
        cards::for_each_side(printout, fit, |side| {
            pages.push(side);
            Ok(())
        })?;
    }

    let across = imposition.grid.0;
    let room = TableRoom {
        width: sheet.text_width(),
        character: sheet.character(),
        gap: 2.0 * CARD_PADDING,
        point: 1.0,
        is_endless: false,
        is_grid: false,
    };
    let mut table = FittedTable {
        widths: vec![width; across],
        folds: Vec::new(),
        room,
        rules: Rules::None,
        is_shaded: false,
        padding: 0.0,
        is_right_to_left: false,
    };
    // LibreOffice takes a table's direction from its first paragraph, so all must agree.
    let empty = Paragraph { is_right_to_left: book.main.is_right_to_left, ..Paragraph::default() };
    writer.begin(&division)?;
    for (side, places) in imposition.sides(pages.len()).iter().enumerate() {
        table.rules = if side.is_multiple_of(2) { Rules::All } else { Rules::None };
        for (number, places) in places.chunks(across).enumerate() {
            let mut row = Vec::new();
            for (page, column) in places.iter().zip(0..) {
                let own = page
                    .map(|page| pages[page].clone())
                    .filter(|own| !own.is_empty())
                    .unwrap_or_else(|| vec![empty.clone()]);
                row.extend(own.into_iter().map(|paragraph| Paragraph {
                    cell: Some(Cell { column, ..Cell::default() }),
                    is_right_to_left: empty.is_right_to_left,
                    ..paragraph
                }));
            }
            let place = RowPlace {
                table: &table,
                is_first: number == 0,
                is_head: false,
                is_shaded: false,
                height: Some(height),
            };
            writer.row(
                &division,
                &row,
                place,
                Starts { page: side > 0 && number == 0, ..Starts::default() },
            )?;
        }
        writer.end_table();
    }
    Ok(())
}
