//! Where the lines of a page go on the paper.

use std::ops::Range;

use super::{Piece, Typesetter};
use crate::compose::{PageKind, Side};
use crate::typeset::{Lines, Page};

/// A line and where it goes: the left edge of its column, and its top.
#[derive(Clone, Copy)]
pub struct PlacedLine<'a> {
    pub lines: &'a Lines<Piece>,
    pub index: usize,
    pub left: f32,
    pub top: f32,
    /// It is of the running head or foot.
    pub is_margin: bool,
}

fn text_left(page: &Page<'_, Piece>, typesetter: &Typesetter<'_>) -> f32 {
    let sheet = &typesetter.sheet;
    let is_bound_on_left = !page.printout.layout.settings.is_facing || page.side == Side::Right;
    if is_bound_on_left { sheet.inner + sheet.gutter } else { sheet.outer }
}

/// The left edge of the column of this number.
pub fn column_left(page: &Page<'_, Piece>, typesetter: &Typesetter<'_>, number: usize) -> f32 {
    let (width, pitch) = typesetter.columns();
    let is_mirrored = page.printout.is_right_to_left
        && !page.printout.layout.settings.is_mono()
        && page.kind == PageKind::Entries;
    let inset = number as f32 * pitch;
    text_left(page, typesetter)
        + if is_mirrored { typesetter.sheet.text_width() - width - inset } else { inset }
}

/// All lines of the page, in the order of reading.
pub fn placed_lines<'a>(page: &Page<'a, Piece>, typesetter: &Typesetter<'_>) -> Vec<PlacedLine<'a>> {
    let mut placed = Vec::new();
    let mut place =
        |lines: &'a Lines<Piece>, range: Range<usize>, left: f32, mut above: usize, first_of_text: usize| {
            for index in range {
                let is_margin = index < first_of_text || lines[index].is_repeated;
                placed.push(PlacedLine {
                    lines,
                    index,
                    left,
                    top: typesetter.sheet.top + typesetter.points(above),
                    is_margin,
                });
                above += lines[index].height as usize;
            }
        };
    let head_height = page.head.height(page.head.all());
    place(page.head, page.head.all(), text_left(page, typesetter), 0, page.running_head);
    for (number, column) in page.columns.iter().enumerate() {
        place(page.body, column.clone(), column_left(page, typesetter, number), head_height, 0);
    }
    place(page.foot, page.foot.all(), text_left(page, typesetter), head_height + page.height, usize::MAX);
    placed
}
