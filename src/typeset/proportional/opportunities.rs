//! Divides words at the places where a line may end inside them.

use hypher::Lang;

use super::collect::{Break, InlineItem, ItemKind, Items};
use crate::language::LanguageTag;
use crate::text;

/// A hyphen costs more for each letter by which a part of the word is shorter than this.
const COMFORTABLE_PART: usize = 5;

/// Lengths are in points.
#[derive(Debug, Clone, Copy)]
pub struct BreakLimits {
    /// No line ends before this position, so no word there needs dividing.
    pub earliest: f32,
    /// A word that is wider than this fits on no line.
    pub widest: f32,
    pub hyphenates: bool,
}

impl Items {
    /// Adds `passage` to the list, with its words divided.
    pub fn add_divided(&mut self, passage: &[InlineItem], text: &str, limits: BreakLimits) {
        let mut position = 0.0;
        let mut places = Vec::new();
        // A chain is the items up to the next allowed break. Words that a tie holds together are one chain.
        for chain in passage.split_inclusive(|item| item.after != Break::Never) {
            let unbreakable =
                chain.iter().filter(|item| item.after == Break::Never || item.kind == ItemKind::Word);
            let is_too_wide = unbreakable.map(|item| item.width).sum::<f32>() > limits.widest;
            position += chain.iter().map(|item| item.width).sum::<f32>();
            places.clear();
            if position > limits.earliest || is_too_wide {
                self.find_natural_breaks(chain, text, limits.hyphenates, &mut places);
            }
            if is_too_wide {
                self.find_forced_breaks(chain, text, &mut places);
            }
            places.sort_by_key(|&(at, _)| at);
            places.dedup_by_key(|&mut (at, _)| at);
            self.add_chain(chain, &places);
        }
    }

    /// Adds the breaks in scripts without blanks, and those at hyphens.
    fn find_natural_breaks(
        &self,
        chain: &[InlineItem],
        text: &str,
        hyphenates: bool,
        places: &mut Vec<(usize, Break)>,
    ) {
        let start = chain[0].text.start;
        let end = chain[chain.len() - 1].text.end;
        for at in text::inner_breaks(text[start..end].trim_end()) {
            places.push((start + at, Break::Free));
        }
        if !hyphenates {
            return;
        }
        for item in chain {
            let style = &self.styles[item.style];
            if item.kind == ItemKind::Word && !style.is_whole {
                let language = style.glyph_style.language.and_then(patterns);
                hyphens(&text[item.text.clone()], language, |at, kind| {
                    places.push((item.text.start + at, kind))
                });
            }
        }
    }

    /// Adds a break before each glyph but the first.
    fn find_forced_breaks(&self, chain: &[InlineItem], text: &str, places: &mut Vec<(usize, Break)>) {
        for item in chain {
            for glyph in &self.glyphs[item.glyphs.clone()] {
                let at = glyph.start as usize;
                if at > chain[0].text.start && !text[at..].starts_with(' ') {
                    places.push((at, Break::Forced));
                }
            }
        }
    }

    /// Adds the items of `chain` to the list, divided at `places`, which ascend.
    fn add_chain(&mut self, chain: &[InlineItem], places: &[(usize, Break)]) {
        let mut places = places.iter().copied().peekable();
        for item in chain {
            let mut rest = item.clone();
            while let Some((at, after)) = places.next_if(|&(at, _)| at <= item.text.end) {
                // No glyph starts inside a ligature, so a ligature is not divided.
                let count =
                    self.glyphs[rest.glyphs.clone()].iter().position(|glyph| glyph.start as usize == at);
                if at == item.text.end && item.after == Break::Never {
                    rest.after = after;
                } else if item.kind == ItemKind::Word
                    && let Some(count @ 1..) = count
                {
                    let glyphs = rest.glyphs.start..rest.glyphs.start + count;
                    let width = self.width_of(glyphs.clone(), item.style);
                    self.list.push(InlineItem {
                        text: rest.text.start..at,
                        glyphs,
                        width,
                        after,
                        ..rest.clone()
                    });
                    rest.text.start = at;
                    rest.glyphs.start += count;
                    rest.width -= width;
                }
            }
            self.list.push(rest);
        }
    }
}

fn patterns(tag: LanguageTag) -> Option<Lang> {
    let code = tag.language.as_str().as_bytes().try_into().ok()?;
    // Scripts of India divide words without a sign, which a reader of a dictionary would take for two words.
    Lang::from_iso(code).filter(|language| language.hyphenation_character().is_some())
}

fn hyphens(word: &str, language: Option<Lang>, mut add: impl FnMut(usize, Break)) {
    // Addresses and codes would be misread with a hyphen.
    if word.len() < COMFORTABLE_PART || word.contains(['@', '_', '\\']) || word.contains("://") {
        return;
    }
    let mut start = 0;
    for part in word.split_inclusive(['-', '–', '—', '/']) {
        let letters = part.trim_matches(|sign: char| !sign.is_alphabetic());
        let is_plain = || letters.chars().skip(1).all(char::is_lowercase);
        if let Some(language) = language
            && letters.len() >= COMFORTABLE_PART
            && is_plain()
        {
            let offset = start + part.find(letters).unwrap_or_default();
            let total = letters.chars().count();
            let mut at = 0;
            let mut count = 0;
            for syllable in hypher::hyphenate(letters, language) {
                at += syllable.len();
                count += syllable.chars().count();
                if at < letters.len() {
                    let short = COMFORTABLE_PART.saturating_sub(count)
                        + COMFORTABLE_PART.saturating_sub(total - count);
                    add(offset + at, Break::Hyphen(short as u8));
                }
            }
        }
        start += part.len();
        // A break after a dash needs two letters on each side.
        if letters.chars().nth(1).is_some()
            && word[start..].chars().take_while(|sign| sign.is_alphabetic()).nth(1).is_some()
        {
            add(start, Break::Dash);
        }
    }
}
