//! Where the lines of a page go on the paper.

use super::{Piece, Typesetter};
use crate::compose::{PageKind, ParagraphKind, Side};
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

/// All lines of the page, in the order of reading.
pub fn placed_lines<'a>(page: &Page<'a, Piece>, typesetter: &Typesetter<'_>) -> Vec<PlacedLine<'a>> {
    let sheet = typesetter.sheet;
    let settings = &page.printout.layout.settings;
    let is_bound_on_left = !settings.is_facing || page.side == Side::Right;
    let margin = sheet.margin + if is_bound_on_left { sheet.gutter } else { 0.0 };
    let mut placed = Vec::new();
    let mut place = |lines: &'a Lines<Piece>, range: std::ops::Range<usize>, inset: f32, mut above: usize| {
        for index in range {
            let is_margin =
                !std::ptr::eq(lines, page.body) && !matches!(lines[index].kind, ParagraphKind::Heading(_));
            let top = sheet.margin + typesetter.points(above);
            placed.push(PlacedLine { lines, index, left: margin + inset, top, is_margin });
            above += lines[index].height as usize;
        }
    };

    let head_height = page.head.height(page.head.all());
    let (width, pitch) = typesetter.columns();
    let is_mirrored = page.printout.is_right_to_left && !settings.is_mono() && page.kind == PageKind::Entries;
    place(page.head, page.head.all(), 0.0, 0);
    for (number, column) in page.columns.iter().enumerate() {
        let inset = number as f32 * pitch;
        let inset = if is_mirrored { sheet.text_width() - width - inset } else { inset };
        place(page.body, column.clone(), inset, head_height);
    }
    place(page.foot, page.foot.all(), 0.0, head_height + page.height);
    placed
}
