//! A table of the preface, as one paragraph for each of its lines.

use super::grid::{self, Grid};
use super::lines::Lines;
use crate::compose::{Detail, Mark, Paragraph};
use crate::format::Layout;
use crate::text;

/// Between two cells.
const GAP: usize = 2;

/// The columns of text that each column of the table takes with its gap. The widest give way until all fit.
pub fn column_widths(rows: &[Vec<Paragraph<'_>>], room: usize) -> Vec<usize> {
    let widest = |column| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.flat_map(|cell: &Paragraph<'_>| cell.text.lines()).map(text::width).max().unwrap_or_default()
    };
    let wanted: Vec<usize> =
        (0..rows.first().map_or(0, Vec::len)).map(|column| widest(column).max(2) + GAP).collect();
    let total = |most: usize| wanted.iter().map(|&width| width.min(most)).sum::<usize>();
    let most = (GAP + 2..=room).rfind(|&most| total(most) <= room).unwrap_or(GAP + 2);
    wanted.iter().map(|&width| width.min(most)).collect()
}

/// `room` is the number of characters across the page.
pub fn lines(rows: &[Vec<Paragraph<'_>>], layout: &Layout, room: usize) -> Vec<Paragraph<'static>> {
    let widths = column_widths(rows, room);
    let (grid, mut lines) = (Grid::new(layout, Detail::Runs), Vec::new());
    for row in rows {
        let first_line = lines.len();
        let mut left = 0;
        for (cell, width) in row.iter().zip(&widths) {
            let mut wrapped = Lines::default();
            grid.wrap(cell, Some(width - GAP), false, &mut wrapped);
            let blank = Paragraph {
                style: cell.style,
                is_right_to_left: row[0].is_right_to_left,
                ..Paragraph::default()
            };
            lines.resize(lines.len().max(first_line + wrapped.len()), blank);
            for index in wrapped.all().filter(|&index| !wrapped.is_blank(index)) {
                lines[first_line + index].mark(Mark::Tab(left));
                grid::copy(&wrapped, index, &mut lines[first_line + index]);
            }
            left += width;
        }
    }
    lines.push(Paragraph::default());
    lines
}
