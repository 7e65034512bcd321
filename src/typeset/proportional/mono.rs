//! The lines of the grid, in glyphs that keep to their cells.

use super::collect::{ItemKind, Items};
use super::{GlyphStyle, LINE, Piece};
use crate::compose::{Mark, Paragraph};
use crate::font::Shaper;
use crate::text;
use crate::typeset::grid::{self, Grid};
use crate::typeset::lines::{Line, LineSetter, Lines, Width};
use crate::typeset::sheet::Sheet;

pub fn set(
    paragraph: &Paragraph<'_>,
    mut grid: Grid<'_>,
    width: Width,
    sheet: &Sheet,
    items: &mut Items,
    shaper: &mut Shaper<'_>,
    out: &mut Lines<Piece>,
) {
    let mut lines = Lines::default();
    let mut line = Paragraph::default();
    grid.set(paragraph, width, &mut lines);
    for index in lines.all() {
        line.clear();
        grid::copy(&lines, index, &mut line);
        separate_cells(&mut line);
        items.collect(&line, sheet, true, shaper);
        let count = items.list.len()
            - items.list.iter().rev().take_while(|item| item.kind == ItemKind::Blank).count();
        items.reorder(0..count);
        let mut present = None;
        for item in &items.list[..count] {
            // A fallback font's glyphs are fitted to the columns that the text output gives them.
            for run in items.glyphs[item.glyphs.clone()].chunk_by(|one, next| one.face == next.face) {
                let first = run[0].text();
                let last = run[run.len() - 1].text();
                let run_text = &line.text[first.start.min(last.start)..first.end.max(last.end)];
                let room = text::width(run_text) as f32 * sheet.column;
                let natural = run.iter().map(|glyph| glyph.advance).sum::<f32>() * sheet.font_size;
                let stretch = if natural > 0.0 && (room / natural - 1.0).abs() > 0.001 {
                    (room / natural).clamp(0.3, 1.21)
                } else {
                    1.0
                };
                // Wide characters grow in both directions, so that they stay square.
                let growth = stretch.max(1.0).sqrt();
                let glyph_style = GlyphStyle {
                    size: sheet.font_size * growth,
                    stretch: stretch / growth,
                    ..items.styles[item.style].glyph_style
                };
                if present != Some(glyph_style) {
                    present = Some(glyph_style);
                    out.parts.push(Piece::GlyphStyle(glyph_style));
                }
                out.parts.extend(run.iter().copied().map(Piece::Glyph));
                let unfilled = room - natural * stretch;
                if unfilled.abs() > 0.01 {
                    out.parts.push(Piece::Gap(unfilled));
                }
            }
        }
        out.text.push_str(&line.text);
        out.end_line(Line { height: LINE, ..lines[index] });
    }
}

/// Two blanks separate the cells of a table. A stop after them keeps right-to-left text from swapping the cells.
fn separate_cells(line: &mut Paragraph<'_>) {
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
