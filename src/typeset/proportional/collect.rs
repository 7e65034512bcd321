//! A paragraph as a row of measured items.

use std::ops::Range;

use super::GlyphStyle;
use crate::compose::{self, Mark, Paragraph, Run, is_blank};
use crate::font::{Glyph, LONGEST_WORD, Request, RequestId, Shaper};
use crate::format::{Baseline, Service};
use crate::text;
use crate::typeset::sheet::Sheet;

// As shares of the font size.
const RAISED_SIZE: f32 = 0.7;
const RAISED: f32 = 0.35;
const LOWERED: f32 = -0.15;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ItemKind {
    Word,
    Blank,
    /// A blank that aligns something, and so keeps its width.
    Gap,
    Fill(char),
    /// This kind and those below are resolved before breaks are chosen.
    LineEnd,
    Hang,
    Stop {
        column: usize,
        bytes: usize,
    },
    Indent(usize),
    Tab(usize),
}

impl ItemKind {
    pub fn is_spacing(self) -> bool {
        matches!(self, Self::Blank | Self::Gap)
    }
}

/// Whether a line may end after an item, and how.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Break {
    Never,
    Free,
    /// After a dash that the word has.
    Dash,
    /// With the number of letters by which its two parts are short.
    Hyphen(u8),
    /// In a word that is longer than the line.
    Forced,
}

/// A word, a part of a word, a blank or a mark.
#[derive(Debug, Clone)]
pub struct InlineItem {
    pub kind: ItemKind,
    pub text: Range<usize>,
    pub glyphs: Range<usize>,
    /// In points.
    pub width: f32,
    /// An index into [`Items::styles`].
    pub style: usize,
    /// The bidirectional level, which is odd for text from right to left.
    pub level: u8,
    pub after: Break,
}

#[derive(Debug, Clone, Copy)]
pub struct ItemStyle {
    pub glyph_style: GlyphStyle,
    pub is_whole: bool,
}

/// Buffers that serve for one paragraph after another.
#[derive(Debug, Clone, Default)]
pub struct Items {
    pub list: Vec<InlineItem>,
    /// In the order of the text. Their byte offsets count from the paragraph's start.
    pub glyphs: Vec<Glyph>,
    pub styles: Vec<ItemStyle>,
    /// The offsets at which the template changes.
    templates: Vec<(usize, u32)>,
}

impl Items {
    pub fn collect(
        &mut self,
        paragraph: &Paragraph<'_>,
        sheet: &Sheet,
        is_on_grid: bool,
        shaper: &mut Shaper<'_>,
    ) {
        self.list.clear();
        self.glyphs.clear();
        self.styles.clear();
        self.templates.clear();
        let levels = compose::levels(paragraph);
        let base = u8::from(paragraph.is_right_to_left);
        let is_centred = paragraph.centring() == Some([' '; 2]);
        let mut tie = None;
        for (range, run, mark) in paragraph.stretches() {
            if range.is_empty() && matches!(mark, Some(Mark::Run(_))) {
                continue;
            }
            let Run { look, language, .. } = run;
            let request = Request {
                fonts: if is_on_grid { None } else { look.font },
                is_bold: look.is_bold,
                is_italic: look.is_italic,
                is_small_caps: look.is_small_caps && !is_on_grid,
                language,
                is_right_to_left: false,
                is_on_grid,
            };
            let request_id = shaper.request_id(request);
            let mut start = range.start;
            self.styles
                .push(ItemStyle { glyph_style: glyph_style(run, sheet, is_on_grid), is_whole: run.is_whole });
            while start < range.end {
                let level = levels.get(start).copied().unwrap_or_default();
                let bytes = &paragraph.text.as_bytes()[start..range.end];
                // A word ends at a blank, at a control character, or where the direction changes.
                let mut length =
                    bytes.iter().position(|&byte| byte <= b' ' || byte == 0x7F).unwrap_or(bytes.len());
                if !levels.is_empty() {
                    length = levels[start..start + length].iter().take_while(|&&own| own == level).count();
                }
                match bytes[0] {
                    b'\n' => self.push(ItemKind::LineEnd, start..start + 1, level),
                    byte if is_blank(byte) => {
                        self.blank(shaper.blank(request_id), start, level, tie != Some(start))
                    }
                    // A format's control characters are for printers, and are not drawn.
                    _ if length == 0 => {}
                    _ => {
                        let request_id = if level % 2 == 1 {
                            shaper.request_id(Request { is_right_to_left: true, ..request })
                        } else {
                            request_id
                        };
                        self.word(&paragraph.text, start..start + length, level, request_id, shaper);
                    }
                }
                start += length.max(1);
            }
            let here = range.end..range.end;
            match mark {
                Some(Mark::Template(template)) => self.templates.push((range.end, template)),
                Some(Mark::Tie) => tie = Some(range.end),
                Some(Mark::Fill(sign)) if !is_centred => {
                    if let Some(last) = self.list.last_mut() {
                        last.after = Break::Free;
                    }
                    self.push(ItemKind::Fill(sign), here, base);
                    let first = self.glyphs.len();
                    shaper.shape(sign.encode_utf8(&mut [0; 4]), request_id, &mut self.glyphs);
                    if let Some(fill) = self.list.last_mut() {
                        fill.glyphs = first..self.glyphs.len();
                    }
                }
                Some(Mark::Hang) => self.push(ItemKind::Hang, here, base),
                Some(Mark::Stop { column, bytes }) if !is_on_grid => {
                    self.push(ItemKind::Stop { column, bytes }, here, base)
                }
                Some(Mark::Tab(column)) => self.push(ItemKind::Tab(column), here, base),
                Some(Mark::Indent(column)) => self.push(ItemKind::Indent(column), here, base),
                _ => {}
            }
        }
    }

    fn push(&mut self, kind: ItemKind, text: Range<usize>, level: u8) {
        let end = self.glyphs.len();
        let style = self.styles.len() - 1;
        self.list.push(InlineItem {
            kind,
            text,
            glyphs: end..end,
            width: 0.0,
            style,
            level,
            after: Break::Never,
        });
    }

    fn push_glyphs(&mut self, kind: ItemKind, text: Range<usize>, first: usize, level: u8, after: Break) {
        let style = self.styles.len() - 1;
        let mut ems = 0.0;
        for glyph in &mut self.glyphs[first..] {
            *glyph = glyph.shifted(text.start as u32);
            ems += glyph.advance;
        }
        let width = ems * self.styles[style].glyph_style.size;
        self.list.push(InlineItem {
            kind,
            text,
            glyphs: first..self.glyphs.len(),
            width,
            style,
            level,
            after,
        });
    }

    fn blank(&mut self, glyph: Glyph, at: usize, level: u8, may_break: bool) {
        self.glyphs.push(glyph);
        self.push_glyphs(
            ItemKind::Blank,
            at..at + 1,
            self.glyphs.len() - 1,
            level,
            if may_break { Break::Free } else { Break::Never },
        );
    }

    fn word(
        &mut self,
        text: &str,
        word: Range<usize>,
        level: u8,
        request_id: RequestId,
        shaper: &mut Shaper<'_>,
    ) {
        let mut add = |start: usize, part: &str| {
            let first = self.glyphs.len();
            shaper.shape(part, request_id, &mut self.glyphs);
            self.push_glyphs(ItemKind::Word, start..start + part.len(), first, level, Break::Never);
        };
        if word.len() <= LONGEST_WORD {
            add(word.start, &text[word]);
        } else {
            for (at, part) in text::windows(&text[word.clone()], LONGEST_WORD) {
                add(word.start + at, part);
            }
        }
    }

    /// The width of some glyphs in points, at the size of `style`.
    pub fn width_of(&self, glyphs: Range<usize>, style: usize) -> f32 {
        let ems: f32 = self.glyphs[glyphs].iter().map(|glyph| glyph.advance).sum();
        ems * self.styles[style].glyph_style.size
    }

    /// The template that the text before item `end` was printed from.
    pub fn template_at(&self, end: usize) -> u32 {
        let last =
            self.list[..end].iter().rfind(|item| item.kind == ItemKind::Word).map_or(0, |item| item.text.end);
        self.templates[..self.templates.partition_point(|&(at, _)| at < last)]
            .last()
            .map_or(0, |&(_, template)| template)
    }
}

fn glyph_style(Run { look, language, link, .. }: Run, sheet: &Sheet, is_on_grid: bool) -> GlyphStyle {
    let (scale, rise) = match look.baseline {
        _ if is_on_grid => (1.0, 0.0),
        Baseline::Normal => (look.scale(), 0.0),
        Baseline::Raised => (look.size.map_or(RAISED_SIZE, |_| look.scale()), RAISED),
        Baseline::Lowered => (look.size.map_or(RAISED_SIZE, |_| look.scale()), LOWERED),
    };
    let is_reduced = look.baseline != Baseline::Normal && sheet.service.is_some();
    let smallest = if is_reduced { Service::SMALLEST_TYPE.min(sheet.font_size) } else { 0.0 };
    GlyphStyle {
        size: (scale * sheet.font_size).max(smallest),
        rise: rise * sheet.font_size,
        stretch: 1.0,
        color: look.color,
        language,
        link,
    }
}
