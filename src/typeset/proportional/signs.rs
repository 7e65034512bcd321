//! Gives quotation marks and brackets the typeface of the word that they touch, where that is a fallback.

use super::collect::{ItemKind, Items};
use crate::font::{Glyph, Shaper};

const OPENING: [char; 10] = ['(', '[', '{', '‘', '“', '„', '«', '‹', '"', '/'];
const CLOSING: [char; 9] = [')', ']', '}', '’', '”', '»', '›', '"', '/'];

impl Items {
    pub fn match_signs(&mut self, text: &str, shaper: &mut Shaper<'_>) {
        if !shaper.has_several_families() {
            return;
        }
        for number in 0..self.list.len() {
            if self.list[number].kind != ItemKind::Word {
                continue;
            }
            for index in self.list[number].glyphs.clone() {
                let glyph = self.glyphs[index];
                let sign = text.get(glyph.text()).unwrap_or_default();
                let Some(letter) =
                    self.letter_beside(index, sign, text).filter(|letter| letter.face != glyph.face)
                else {
                    continue;
                };
                let item = &mut self.list[number];
                if let Some(new) = shaper.sign_like(sign, glyph, letter, item.level % 2 == 1) {
                    item.width += (new.advance - glyph.advance) * self.styles[item.style].glyph_style.size;
                    self.glyphs[index] = Glyph { start: glyph.start, end: glyph.end, ..new };
                }
            }
        }
    }

    /// The letter that the sign at glyph `index` opens or closes, past any other signs.
    fn letter_beside(&self, index: usize, sign: &str, text: &str) -> Option<Glyph> {
        const FURTHEST: usize = 3;
        let text_of = |glyph: &&Glyph| text.get(glyph.text()).unwrap_or(" ");
        let is_joined = |glyph: &&Glyph| !text_of(glyph).contains(char::is_whitespace);
        let is_letter = |glyph: &&Glyph| text_of(glyph).contains(char::is_alphabetic);
        let mut found = None;
        if sign.starts_with(OPENING) {
            found = self.glyphs[index + 1..].iter().take(FURTHEST).take_while(is_joined).find(is_letter);
        }
        if found.is_none() && sign.starts_with(CLOSING) {
            found = self.glyphs[..index].iter().rev().take(FURTHEST).take_while(is_joined).find(is_letter);
        }
        found.copied()
    }
}
