//! Divides words at the places where a line may end inside them.

use hypher::Lang;

use super::collect::{Break, Content, Item, Items};
use crate::language::LanguageTag;
use crate::text;

/// A hyphen is the worse, the more letters one of its parts has fewer than this.
const COMFORTABLE_PART: usize = 5;

/// Lengths are in points.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// No line ends before this position, so no word there needs dividing.
    pub earliest: f32,
    /// What is wider fits on no line.
    pub widest: f32,
    pub hyphenates: bool,
}

impl Items {
    /// Adds `passage` to the list, with its words divided.
    pub fn add_divided(&mut self, passage: &[Item], text: &str, limits: Limits) {
        let (mut position, mut places) = (0.0, Vec::new());
        // What a tie holds together is one word here.
        for chain in passage.split_inclusive(|item| item.after != Break::Never) {
            let width: f32 = chain
                .iter()
                .filter(|item| item.after == Break::Never || item.content == Content::Word)
                .map(|item| item.width)
                .sum();
            position += chain.iter().map(|item| item.width).sum::<f32>();
            let whole = chain[0].text.start..chain[chain.len() - 1].text.end;
            places.clear();
            if position > limits.earliest || width > limits.widest {
                places.extend(
                    text::inner_breaks(text[whole.clone()].trim_end())
                        .into_iter()
                        .map(|at| (whole.start + at, Break::Free)),
                );
                for item in chain.iter().filter(|item| {
                    limits.hyphenates && item.content == Content::Word && !self.styles[item.style].is_whole
                }) {
                    let language = self.styles[item.style].setting.language.and_then(patterns);
                    hyphens(&text[item.text.clone()], language, |at, kind| {
                        places.push((item.text.start + at, kind))
                    });
                }
            }
            if width > limits.widest {
                let starts = chain
                    .iter()
                    .flat_map(|item| &self.glyphs[item.glyphs.clone()])
                    .map(|glyph| glyph.start as usize);
                places.extend(
                    starts
                        .filter(|&at| at > whole.start && !text[at..].starts_with(' '))
                        .map(|at| (at, Break::Forced)),
                );
            }
            places.sort_by_key(|&(at, _)| at);
            places.dedup_by_key(|&mut (at, _)| at);
            let mut places = places.iter().copied().peekable();
            for item in chain {
                let mut rest = item.clone();
                while let Some((at, after)) = places.next_if(|&(at, _)| at <= item.text.end) {
                    // A ligature is not divided.
                    let count =
                        self.glyphs[rest.glyphs.clone()].iter().position(|glyph| glyph.start as usize == at);
                    if at == item.text.end && item.after == Break::Never {
                        rest.after = after;
                    } else if let (Some(count @ 1..), Content::Word) = (count, item.content) {
                        let glyphs = rest.glyphs.start..rest.glyphs.start + count;
                        let width =
                            self.glyphs[glyphs.clone()].iter().map(|glyph| glyph.advance).sum::<f32>()
                                * self.styles[item.style].setting.size;
                        self.list.push(Item {
                            text: rest.text.start..at,
                            glyphs: glyphs.clone(),
                            width,
                            after,
                            ..rest.clone()
                        });
                        (rest.text.start, rest.glyphs.start, rest.width) =
                            (at, glyphs.end, rest.width - width);
                    }
                }
                self.list.push(rest);
            }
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
        if let Some(language) = language.filter(|_| letters.len() >= COMFORTABLE_PART && is_plain()) {
            let (offset, total) = (start + part.find(letters).unwrap_or_default(), letters.chars().count());
            let (mut at, mut count) = (0, 0);
            for syllable in hypher::hyphenate(letters, language) {
                (at, count) = (at + syllable.len(), count + syllable.chars().count());
                if at < letters.len() {
                    let short = COMFORTABLE_PART.saturating_sub(count)
                        + COMFORTABLE_PART.saturating_sub(total - count);
                    add(offset + at, Break::Hyphen(short as u8));
                }
            }
        }
        start += part.len();
        if letters.chars().nth(1).is_some()
            && word[start..].chars().take_while(|sign| sign.is_alphabetic()).nth(1).is_some()
        {
            add(start, Break::Dash);
        }
    }
}
