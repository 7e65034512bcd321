//! A paragraph as a row of measured items.

use std::ops::Range;

use super::GlyphStyle;
use crate::compose::{self, Mark, Paragraph, Run, is_blank};
use crate::font::{Glyph, LONGEST_WORD, Request, Shaper, VoiceId};
use crate::format::Baseline;
use crate::text;
use crate::typeset::sheet::Sheet;

// As shares of the font size.
const RAISED_SIZE: f32 = 0.7;
const RAISED: f32 = 0.35;
const LOWERED: f32 = -0.15;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Content {
    Word,
    Blank,
    /// A blank that aligns something, and so keeps its width.
    Gap,
    Fill(char),
    /// The rest are resolved before breaks are chosen.
    LineEnd,
    Hang,
    Stop {
        column: usize,
        bytes: usize,
    },
    Indent(usize),
    Tab(usize),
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

#[derive(Debug, Clone)]
pub struct Item {
    pub content: Content,
    pub text: Range<usize>,
    pub glyphs: Range<usize>,
    /// In points.
    pub width: f32,
    /// An index into [`Items::styles`].
    pub style: usize,
    /// Odd from right to left.
    pub level: u8,
    pub after: Break,
}

#[derive(Debug, Clone, Copy)]
pub struct ItemStyle {
    pub setting: GlyphStyle,
    pub is_whole: bool,
}

/// Buffers that serve for one paragraph after another.
#[derive(Debug, Clone, Default)]
pub struct Items {
    pub list: Vec<Item>,
    /// In the order of the text, from whose start they count.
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
        let (levels, base) = (compose::levels(paragraph), u8::from(paragraph.is_right_to_left));
        let (is_centred, mut tie) = (paragraph.centring() == Some([' '; 2]), None);
        for (range, run, mark) in paragraph
            .stretches()
            .filter(|(range, _, mark)| !range.is_empty() || !matches!(mark, Some(Mark::Run(_))))
        {
            let (look, language) = (run.look, run.language);
            let request = Request {
                fonts: look.font.filter(|_| !is_on_grid),
                is_bold: look.is_bold,
                is_italic: look.is_italic,
                is_small_caps: look.is_small_caps && !is_on_grid,
                language,
                is_right_to_left: false,
                is_on_grid,
            };
            let (voice, mut start) = (shaper.voice(request), range.start);
            self.styles.push(ItemStyle { setting: setting(run, sheet, is_on_grid), is_whole: run.is_whole });
            while start < range.end {
                let (level, bytes) = (
                    levels.get(start).copied().unwrap_or_default(),
                    &paragraph.text.as_bytes()[start..range.end],
                );
                let mut length =
                    bytes.iter().position(|&byte| byte <= b' ' || byte == 0x7F).unwrap_or(bytes.len());
                if !levels.is_empty() {
                    length = levels[start..start + length].iter().take_while(|&&own| own == level).count();
                }
                match bytes[0] {
                    b'\n' => self.push(Content::LineEnd, start..start + 1, level),
                    byte if is_blank(byte) => {
                        self.blank(shaper.blank(voice), start, level, tie != Some(start))
                    }
                    // A format's control characters are for printers, and are not drawn.
                    _ if length == 0 => {}
                    _ => {
                        let voice = if level % 2 == 1 {
                            shaper.voice(Request { is_right_to_left: true, ..request })
                        } else {
                            voice
                        };
                        self.word(&paragraph.text, start..start + length, level, voice, shaper);
                    }
                }
                start += length.max(1);
            }
            let here = range.end..range.end;
            match mark {
                Some(Mark::Template(template)) => self.templates.push((range.end, template)),
                Some(Mark::Tie) => tie = Some(range.end),
                Some(Mark::Fill(sign)) if !is_centred => {
                    self.list.last_mut().into_iter().for_each(|last| last.after = Break::Free);
                    self.push(Content::Fill(sign), here, base);
                    let first = self.glyphs.len();
                    shaper.shape(sign.encode_utf8(&mut [0; 4]), voice, &mut self.glyphs);
                    self.list.last_mut().into_iter().for_each(|fill| fill.glyphs = first..self.glyphs.len());
                }
                Some(Mark::Hang) => self.push(Content::Hang, here, base),
                Some(Mark::Stop { column, bytes }) if !is_on_grid => {
                    self.push(Content::Stop { column, bytes }, here, base)
                }
                Some(Mark::Tab(column)) => self.push(Content::Tab(column), here, base),
                Some(Mark::Indent(column)) => self.push(Content::Indent(column), here, base),
                _ => {}
            }
        }
    }

    fn push(&mut self, content: Content, text: Range<usize>, level: u8) {
        let (end, style) = (self.glyphs.len(), self.styles.len() - 1);
        self.list.push(Item {
            content,
            text,
            glyphs: end..end,
            width: 0.0,
            style,
            level,
            after: Break::Never,
        });
    }

    fn push_glyphs(&mut self, content: Content, text: Range<usize>, first: usize, level: u8, after: Break) {
        let style = self.styles.len() - 1;
        let mut ems = 0.0;
        for glyph in &mut self.glyphs[first..] {
            (*glyph, ems) = (glyph.shifted(text.start as u32), ems + glyph.advance);
        }
        let width = ems * self.styles[style].setting.size;
        self.list.push(Item { content, text, glyphs: first..self.glyphs.len(), width, style, level, after });
    }

    fn blank(&mut self, glyph: Glyph, at: usize, level: u8, may_break: bool) {
        self.glyphs.push(glyph);
        self.push_glyphs(
            Content::Blank,
            at..at + 1,
            self.glyphs.len() - 1,
            level,
            if may_break { Break::Free } else { Break::Never },
        );
    }

    fn word(&mut self, text: &str, word: Range<usize>, level: u8, voice: VoiceId, shaper: &mut Shaper<'_>) {
        let mut add = |start: usize, part: &str| {
            let first = self.glyphs.len();
            shaper.shape(part, voice, &mut self.glyphs);
            self.push_glyphs(Content::Word, start..start + part.len(), first, level, Break::Never);
        };
        match word.len() {
            ..=LONGEST_WORD => add(word.start, &text[word]),
            _ => text::windows(&text[word.clone()], LONGEST_WORD)
                .for_each(|(at, part)| add(word.start + at, part)),
        }
    }

    /// The template that the text before item `end` was printed from.
    pub fn template_at(&self, end: usize) -> u32 {
        let last = self.list[..end]
            .iter()
            .rfind(|item| item.content == Content::Word)
            .map_or(0, |item| item.text.end);
        self.templates[..self.templates.partition_point(|&(at, _)| at < last)]
            .last()
            .map_or(0, |&(_, template)| template)
    }
}

fn setting(Run { look, language, link, .. }: Run, sheet: &Sheet, is_on_grid: bool) -> GlyphStyle {
    let (scale, rise) = match look.baseline {
        _ if is_on_grid => (1.0, 0.0),
        Baseline::Normal => (look.scale(), 0.0),
        Baseline::Raised => (look.size.map_or(RAISED_SIZE, |_| look.scale()), RAISED),
        Baseline::Lowered => (look.size.map_or(RAISED_SIZE, |_| look.scale()), LOWERED),
    };
    GlyphStyle {
        size: scale * sheet.font_size,
        rise: rise * sheet.font_size,
        stretch: 1.0,
        color: look.color,
        language,
        link,
    }
}
