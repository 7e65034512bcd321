//! Builds one line from its items: spaced, aligned, and in the order in which they are seen.

use std::ops::Range;

use super::Piece;
use super::collect::{Break, InlineItem, ItemKind, Items};
use crate::font::{Glyph, Shaper};
use crate::format::{Align, LEADING};
use crate::typeset::lines::Lines;

/// A line whose blanks would grow to more than this many times their width stays ragged.
const WIDEST_BLANK: f32 = 3.5;
/// The share of a face's full height that its letters commonly take, and the most that a line grows for it.
const USED_HEIGHT: f32 = 0.75;
const TALLEST: f32 = 1.5;

/// Lengths are in points.
#[derive(Debug, Clone, Copy)]
pub struct LineFrame {
    pub width: f32,
    pub indent: f32,
    pub align: Align,
    pub is_right_to_left: bool,
    pub keeps_blank: bool,
}

/// The height that a line needs, given as the font size whose lines are that high.
#[derive(Debug, Clone, Copy, Default)]
pub struct NeededHeight {
    /// For the line's largest type.
    pub of_size: f32,
    /// For the line's tallest face.
    pub of_face: f32,
}

impl Items {
    pub fn hyphen_after(&self, item: &InlineItem, shaper: &Shaper<'_>) -> Option<Glyph> {
        shaper.face(self.glyphs[item.glyphs.clone()].last()?.face)?.hyphen
    }

    /// Puts the items of a line in their order from left to right.
    pub fn reorder(&mut self, line: Range<usize>) {
        let items = &mut self.list[line];
        for level in (1..=items.iter().map(|item| item.level).max().unwrap_or_default()).rev() {
            let runs = items.chunk_by_mut(|one, next| (one.level >= level) == (next.level >= level));
            for run in runs.filter(|run| run[0].level >= level) {
                run.reverse();
            }
        }
        for item in items.iter().filter(|item| item.level % 2 == 1) {
            self.glyphs[item.glyphs.clone()].reverse();
        }
    }
}

/// Where a line's spare width goes. Lengths are in points.
struct Spacing {
    /// The space before the first item.
    left: f32,
    /// The share of its width by which each blank grows; negative if blanks shrink.
    blank_growth: f32,
    fill_width: f32,
}

impl Spacing {
    fn new(items: &[InlineItem], hyphen_width: f32, frame: LineFrame) -> Self {
        let spare =
            frame.width - frame.indent - hyphen_width - items.iter().map(|item| item.width).sum::<f32>();
        let blanks: f32 =
            items.iter().filter(|item| item.kind == ItemKind::Blank).map(|item| item.width).sum();
        let fills = items.iter().filter(|item| matches!(item.kind, ItemKind::Fill(_))).count();
        let may_stretch =
            fills == 0 && frame.align == Align::Justify && spare <= (WIDEST_BLANK - 1.0) * blanks;
        let indent = if frame.is_right_to_left { 0.0 } else { frame.indent };
        let mut spacing = Self { left: indent, blank_growth: 0.0, fill_width: 0.0 };
        if blanks > 0.0 && (spare < 0.0 || may_stretch) {
            spacing.blank_growth = (spare / blanks).max(-super::breaks::SHRINK);
        } else if fills > 0 {
            spacing.fill_width = spare.max(0.0) / fills as f32;
        } else if frame.align == Align::Center {
            spacing.left += spare.max(0.0) * 0.5;
        } else if (frame.align == Align::End) != frame.is_right_to_left {
            spacing.left += spare.max(0.0);
        }
        spacing
    }
}

/// Writes the line's text and pieces, and leaves it to the caller to end it.
pub fn build(
    items: &mut Items,
    mut line: Range<usize>,
    text: &str,
    frame: LineFrame,
    shaper: &Shaper<'_>,
    out: &mut Lines<Piece>,
) -> NeededHeight {
    let spacing = items.list[line.clone()].iter().rev().take_while(|item| item.kind.is_spacing()).count();
    let is_broken = line.end < items.list.len();
    line.end -= spacing;
    if frame.keeps_blank && spacing > 0 && !line.is_empty() {
        let blank = &mut items.list[line.end];
        blank.kind = ItemKind::Gap;
        blank.width = 0.0;
        blank.level = frame.is_right_to_left.into();
        line.end += 1;
    }
    let line_items = &items.list[line.clone()];
    let Some((first, last)) = line_items.first().zip(line_items.last()) else {
        return NeededHeight::default();
    };
    let line_start = out.text.len();
    let first_byte = first.text.start;
    let last_text = last.text.clone();
    out.text.push_str(&text[first_byte..last.text.end]);

    let ends_in_hyphen = is_broken && matches!(last.after, Break::Hyphen(_));
    let hyphen = if ends_in_hyphen { items.hyphen_after(last, shaper) } else { None };
    let hyphen_width = hyphen.map_or(0.0, |glyph| glyph.advance * items.styles[last.style].glyph_style.size);
    let Spacing { mut left, blank_growth, fill_width } = Spacing::new(line_items, hyphen_width, frame);
    out.parts.push(Piece::Gap(left));

    items.reorder(line.clone());
    let mut needed = NeededHeight::default();
    let mut last_style = None;
    let mut last_face = None;
    let add_sign = |out: &mut Lines<Piece>, sign: char, glyph: Glyph| {
        let start = (out.text.len() - line_start) as u32;
        out.text.push(sign);
        Piece::Glyph(Glyph { start, end: start + sign.len_utf8() as u32, ..glyph })
    };
    for item in &items.list[line] {
        let style = items.styles[item.style].glyph_style;
        let glyphs = &items.glyphs[item.glyphs.clone()];
        if last_style != Some(style) {
            last_style = Some(style);
            out.parts.push(Piece::GlyphStyle(style));
            needed.of_size = needed.of_size.max(style.size);
        }
        if let Some(glyph) = glyphs.first()
            && last_face != Some(glyph.face)
        {
            last_face = Some(glyph.face);
            let height = shaper.face(glyph.face).map_or(0.0, |face| face.height);
            needed.of_face = needed.of_face.max(style.size * (USED_HEIGHT * height / LEADING).min(TALLEST));
        }
        let placed = |glyph: &Glyph| glyph.shifted((first_byte as u32).wrapping_neg());
        let width = match item.kind {
            ItemKind::Blank => item.width * (1.0 + blank_growth),
            ItemKind::Fill(_) => fill_width,
            _ => item.width,
        };
        match (item.kind, glyphs) {
            (ItemKind::Word, _) => out.parts.extend(glyphs.iter().map(|glyph| Piece::Glyph(placed(glyph)))),
            (ItemKind::Fill('─'), _) => {
                out.text.push('─');
                out.parts.push(Piece::Rule(width));
            }
            (ItemKind::Fill(sign), &[glyph]) if sign != ' ' && glyph.advance > 0.1 => {
                // The signs stand at multiples of their width, so that they align from line to line.
                let each = glyph.advance * style.size;
                let piece = add_sign(out, sign, glyph);
                let first = (left / each).ceil();
                let count = (((left + width) / each).floor() - first).max(0.0);
                out.parts.push(Piece::Gap(first * each - left));
                out.parts.extend(std::iter::repeat_n(piece, count as usize));
                out.parts.push(Piece::Gap(left + width - (first + count) * each));
            }
            (ItemKind::Blank | ItemKind::Gap, [glyph]) => {
                out.parts.push(Piece::Glyph(Glyph { advance: width / style.size, ..placed(glyph) }))
            }
            _ => out.parts.push(Piece::Gap(width)),
        }
        left += width;
        if let Some(glyph) = hyphen
            && item.text == last_text
        {
            // A soft hyphen is no part of the word to whoever copies or searches it.
            let piece = add_sign(out, '\u{AD}', glyph);
            out.parts.push(piece);
        }
    }
    needed
}
