//! A short cut for Latin words in faces where a glyph depends only on the next character.
//!
//! Beside a cache of whole words alone, it saves a third of the time for a long PDF.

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
        let first = out.len();
        let mut characters = word.char_indices().peekable();
        while let Some((at, character)) = characters.next() {
            let next = characters.peek().map(|&(_, next)| next);
            let key = u32::from(character) << 16 | next.map_or(0, u32::from);
            let glyph = self.0.entry(key).or_insert_with(|| glyph_before(character, next, &mut shape));
            let Some(glyph) = glyph else {
                out.truncate(first);
                return false;
            };
            out.push(Glyph { start: at as u32, end: (at + character.len_utf8()) as u32, ..*glyph });
        }
        true
    }
}

/// The glyph of `character` before `next`, if each has one glyph of the usual face, on the baseline.
fn glyph_before(
    character: char,
    next: Option<char>,
    mut shape: impl FnMut(&str) -> Vec<Glyph>,
) -> Option<Glyph> {
    // An `n` in front makes the shaper treat punctuation as Latin, and shows which face is the usual one.
    let mut text = String::from_iter(['n', character]);
    if let Some(next) = next {
        text.push(next);
    }
    let shaped = shape(&text);
    let usual_face = shape("n").first().map(|glyph| glyph.face);
    let is_simple = |glyph: &Glyph| Some(glyph.face) == usual_face && glyph.offset == (0.0, 0.0);
    let glyph_starts = shaped.iter().map(|glyph| glyph.start as usize);
    let is_one_to_one = glyph_starts.eq(text.char_indices().map(|(at, _)| at));
    (is_one_to_one && shaped.iter().all(is_simple)).then(|| shaped[1])
}
