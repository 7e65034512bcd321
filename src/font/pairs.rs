//! A short cut for Latin words in faces where a glyph depends only on the next character.

use foldhash::HashMap;

use super::face::Glyph;

/// Latin and phonetic letters end here; tone letters, which join, and loose accents follow.
const END_OF_LATIN: char = '\u{2E5}';

/// The glyph of a character before another; `None` if the two join, or need another font.
#[derive(Default)]
pub struct Pairs(HashMap<u32, Option<Glyph>>);

impl Pairs {
    /// Adds the glyphs of `word`, if it can. `shape` is the full shaper, which is asked about each pair once.
    pub fn join(
        &mut self,
        word: &str,
        out: &mut Vec<Glyph>,
        mut shape: impl FnMut(&str) -> Vec<Glyph>,
    ) -> bool {
        let is_plain = |sign: char| sign < END_OF_LATIN && sign != '\u{AD}' || ('‘'..='”').contains(&sign);
        if !word.chars().all(is_plain) || !word.bytes().any(|byte| byte.is_ascii_alphabetic()) {
            return false;
        }
        let (first, mut characters) = (out.len(), word.char_indices().peekable());
        while let Some((at, character)) = characters.next() {
            let next = characters.peek().map(|&(_, next)| next);
            let glyph =
                self.0.entry(u32::from(character) << 16 | next.map_or(0, u32::from)).or_insert_with(|| {
                    // The letter in front makes signs Latin, and shows which font is the usual one.
                    let text = String::from_iter(['n', character].into_iter().chain(next));
                    let (shaped, usual) = (shape(&text), shape("n").first().map(|glyph| glyph.face));
                    let is_simple = |glyph: &Glyph| Some(glyph.face) == usual && glyph.offset == (0.0, 0.0);
                    let is_one_to_one = shaped
                        .iter()
                        .map(|glyph| glyph.start as usize)
                        .eq(text.char_indices().map(|(at, _)| at));
                    (is_one_to_one && shaped.iter().all(is_simple)).then(|| shaped[1])
                });
            let Some(glyph) = glyph else {
                out.truncate(first);
                return false;
            };
            out.push(Glyph { start: at as u32, end: (at + character.len_utf8()) as u32, ..*glyph });
        }
        true
    }
}
