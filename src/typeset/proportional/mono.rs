//! The lines of the grid, in glyphs that keep to their cells.

use super::collect::{Content, Items};
use super::{GlyphStyle, Piece};
use crate::compose::{Mark, Paragraph};
use crate::font::Shaper;
use crate::text;
use crate::typeset::grid::{self, Grid};
use crate::typeset::lines::{Line, LineSetter, Lines, Width};
use crate::typeset::sheet::Sheet;

pub fn set(
    paragraph: &Paragraph<'_>,
    (mut grid, width): (Grid<'_>, Width),
    sheet: &Sheet,
    (items, shaper): (&mut Items, &mut Shaper<'_>),
    out: &mut Lines<Piece>,
    height: u32,
) {
    let (mut lines, mut line) = (Lines::default(), Paragraph::default());
    grid.set(paragraph, width, &mut lines);
    for index in lines.all() {
        line.clear();
        grid::copy(&lines, index, &mut line);
        part_cells(&mut line);
        items.collect(&line, sheet, true, shaper);
        let count = items.list.len()
            - items.list.iter().rev().take_while(|item| item.content == Content::Blank).count();
        items.reorder(0..count);
        let mut present = None;
        for item in &items.list[..count] {
            // A fallback font's glyphs are fitted to the columns that the text output gives them.
            for run in items.glyphs[item.glyphs.clone()].chunk_by(|one, next| one.face == next.face) {
                let (first, last) = (run[0].text(), run[run.len() - 1].text());
                let room = text::width(&line.text[first.start.min(last.start)..first.end.max(last.end)])
                    as f32
                    * sheet.column;
                let natural = run.iter().map(|glyph| glyph.advance).sum::<f32>() * sheet.font_size;
                let stretch = if natural > 0.0 && (room / natural - 1.0).abs() > 0.001 {
                    (room / natural).clamp(0.3, 1.21)
                } else {
                    1.0
                };
                // Wide characters grow in both directions, so that they stay square.
                let growth = stretch.max(1.0).sqrt();
                let setting = GlyphStyle {
                    size: sheet.font_size * growth,
                    stretch: stretch / growth,
                    ..items.styles[item.style].setting
                };
                out.parts.extend(
                    (present.replace(setting) != Some(setting)).then_some(Piece::GlyphStyle(setting)),
                );
                out.parts.extend(run.iter().copied().map(Piece::Glyph));
                out.parts
                    .extend(Some(room - natural * stretch).filter(|rest| rest.abs() > 0.01).map(Piece::Gap));
            }
        }
        out.text.push_str(&line.text);
        out.end_line(Line { height, ..lines[index] });
    }
}

/// Several blanks part the cells of a table, which keep their places in any script.
fn part_cells(line: &mut Paragraph<'_>) {
    if text::has_right_to_left(&line.text) {
        let own = line.stretches().filter(|(_, run, _)| !run.is_counterflow);
        let ends = own.flat_map(|(range, ..)| {
            line.text[range.clone()].match_indices("  ").map(move |(at, _)| range.start + at + 2)
        });
        let stops: Vec<_> = ends.map(|at| (at, Mark::Stop { column: 0, bytes: 0 })).collect();
        line.marks.extend(stops);
        line.marks.sort_by_key(|&(at, _)| at);
    }
}
