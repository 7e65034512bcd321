//! A short cut for Latin words in the built-in faces, where a glyph depends only on the next character.

use foldhash::HashMap;

use super::fonts::Cut;
use super::shape::{Glyph, Word};

/// Letters with accents of their own end here.
const END_OF_LATIN: char = '\u{180}';

/// The glyph of a character before another; `None` if the two join, or need another font.
#[derive(Default)]
pub struct Pairs(HashMap<(char, Option<char>, Cut), Option<Glyph>>);

impl Pairs {
    /// `shape` is the full shaper, which is asked about each pair once.
    pub fn join(&mut self, word: &str, cut: Cut, mut shape: impl FnMut(&str) -> Word) -> Option<Word> {
        let is_plain = |character: char| character < END_OF_LATIN && character != '\u{AD}';
        if !word.chars().all(is_plain) || !word.bytes().any(|byte| byte.is_ascii_alphabetic()) {
            return None;
        }
        let mut glyphs = Vec::with_capacity(word.len());
        for (at, character) in word.char_indices() {
            let end = at + character.len_utf8();
            let next = word[end..].chars().next();
            let glyph = self.0.entry((character, next, cut)).or_insert_with(|| {
                // The letter in front makes signs Latin, and shows which font is the usual one.
                let text = String::from_iter(['n', character].into_iter().chain(next));
                let shaped = shape(&text);
                let is_simple =
                    |glyph: &Glyph| glyph.instance == shaped[0].instance && glyph.offset == (0.0, 0.0);
                (shaped.len() == text.chars().count() && shaped.iter().all(is_simple))
                    .then(|| shaped[1].clone())
            });
            glyphs.push(Glyph { text: at as u16..end as u16, ..glyph.clone()? });
        }
        Some(glyphs.into())
    }
}
