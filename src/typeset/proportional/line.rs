//! Builds one line from its items: spaced, aligned, and in the order in which they are seen.

use std::ops::Range;

use super::Piece;
use super::collect::{Break, Content, Item, Items};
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
pub struct Frame {
    pub width: f32,
    pub indent: f32,
    pub align: Align,
    pub is_right_to_left: bool,
    pub keeps_blank: bool,
}

/// The font size that a line needs the height of.
#[derive(Debug, Clone, Copy, Default)]
pub struct Tallness {
    pub of_size: f32,
    pub of_face: f32,
}

impl Items {
    pub fn hyphen_after(&self, item: &Item, shaper: &Shaper<'_>) -> Option<Glyph> {
        shaper.face(self.glyphs[item.glyphs.clone()].last()?.face)?.hyphen
    }

    /// Puts the items of a line in their order from left to right.
    pub fn reorder(&mut self, line: Range<usize>) {
        let items = &mut self.list[line];
        for level in (1..=items.iter().map(|item| item.level).max().unwrap_or_default()).rev() {
            let runs = items.chunk_by_mut(|one, next| (one.level >= level) == (next.level >= level));
            runs.filter(|run| run[0].level >= level).for_each(<[Item]>::reverse);
        }
        items
            .iter()
            .filter(|item| item.level % 2 == 1)
            .for_each(|item| self.glyphs[item.glyphs.clone()].reverse());
    }
}

/// Writes the line's text and pieces, and leaves it to the caller to end it.
pub fn build(
    items: &mut Items,
    mut line: Range<usize>,
    text: &str,
    frame: Frame,
    shaper: &Shaper<'_>,
    out: &mut Lines<Piece>,
) -> Tallness {
    let spacing = items.list[line.clone()]
        .iter()
        .rev()
        .take_while(|item| matches!(item.content, Content::Blank | Content::Gap))
        .count();
    let is_broken = line.end < items.list.len();
    line.end -= spacing;
    if frame.keeps_blank && spacing > 0 && !line.is_empty() {
        let blank = &mut items.list[line.end];
        (blank.content, blank.width, blank.level) = (Content::Gap, 0.0, frame.is_right_to_left.into());
        line.end += 1;
    }
    let own = &items.list[line.clone()];
    let Some((first, last)) = own.first().zip(own.last()) else { return Tallness::default() };
    let (line_start, first_byte, last_text) = (out.text.len(), first.text.start, last.text.clone());
    out.text.push_str(&text[first_byte..last.text.end]);

    let hyphen = (is_broken && matches!(last.after, Break::Hyphen(_)))
        .then(|| items.hyphen_after(last, shaper))
        .flatten();
    let hyphen_width = hyphen.map_or(0.0, |glyph| glyph.advance * items.styles[last.style].setting.size);
    let spare = frame.width - frame.indent - hyphen_width - own.iter().map(|item| item.width).sum::<f32>();
    let blanks: f32 = own.iter().filter(|item| item.content == Content::Blank).map(|item| item.width).sum();
    let fills = own.iter().filter(|item| matches!(item.content, Content::Fill(_))).count();
    let is_justified = blanks > 0.0
        && (spare < 0.0
            || fills == 0 && frame.align == Align::Justify && spare <= (WIDEST_BLANK - 1.0) * blanks);
    let (growth, unused) = if is_justified {
        ((spare / blanks).max(-super::breaks::SHRINK), 0.0)
    } else {
        (0.0, spare.max(0.0))
    };
    let (fill_width, unused) = if fills > 0 { (unused / fills as f32, 0.0) } else { (0.0, unused) };
    let share = match frame.align {
        Align::Center => 0.5,
        align => f32::from((align == Align::End) != frame.is_right_to_left),
    };
    let mut left = unused * share + if frame.is_right_to_left { 0.0 } else { frame.indent };
    out.parts.push(Piece::Gap(left));

    items.reorder(line.clone());
    let (mut setting, mut tallness, mut face) = (None, Tallness::default(), None);
    let add_sign = |out: &mut Lines<Piece>, sign: char, glyph: Glyph| {
        let start = (out.text.len() - line_start) as u32;
        out.text.push(sign);
        Piece::Glyph(Glyph { start, end: start + sign.len_utf8() as u32, ..glyph })
    };
    for item in &items.list[line] {
        let (own, glyphs) = (items.styles[item.style].setting, &items.glyphs[item.glyphs.clone()]);
        if setting != Some(own) {
            out.parts.push(Piece::GlyphStyle(own));
            (setting, tallness.of_size) = (Some(own), tallness.of_size.max(own.size));
        }
        if let Some(glyph) = glyphs.first().filter(|glyph| face.replace(glyph.face) != Some(glyph.face)) {
            let height = shaper.face(glyph.face).map_or(0.0, |face| face.height);
            tallness.of_face = tallness.of_face.max(own.size * (USED_HEIGHT * height / LEADING).min(TALLEST));
        }
        let placed = |glyph: &Glyph| glyph.shifted((first_byte as u32).wrapping_neg());
        let width = match item.content {
            Content::Blank => item.width * (1.0 + growth),
            Content::Fill(_) => fill_width,
            _ => item.width,
        };
        match (item.content, glyphs) {
            (Content::Word, _) => out.parts.extend(glyphs.iter().map(|glyph| Piece::Glyph(placed(glyph)))),
            (Content::Fill('─'), _) => {
                out.text.push('─');
                out.parts.push(Piece::Rule(width));
            }
            (Content::Fill(sign), &[glyph]) if sign != ' ' && glyph.advance > 0.1 => {
                // The signs stand at multiples of their width, so that those of all lines are in line.
                let (each, piece) = (glyph.advance * own.size, add_sign(out, sign, glyph));
                let first = (left / each).ceil();
                let count = (((left + width) / each).floor() - first).max(0.0);
                out.parts.push(Piece::Gap(first * each - left));
                out.parts.extend(std::iter::repeat_n(piece, count as usize));
                out.parts.push(Piece::Gap(left + width - (first + count) * each));
            }
            (Content::Blank | Content::Gap, [glyph]) => {
                out.parts.push(Piece::Glyph(Glyph { advance: width / own.size, ..placed(glyph) }))
            }
            _ => out.parts.push(Piece::Gap(width)),
        }
        left += width;
        if let Some(glyph) = hyphen.filter(|_| item.text == last_text) {
            // A soft hyphen is no part of the word to whoever copies or searches it.
            let piece = add_sign(out, '\u{AD}', glyph);
            out.parts.push(piece);
        }
    }
    tallness
}
