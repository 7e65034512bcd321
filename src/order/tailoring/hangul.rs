//! Rules that move Hangul. ICU4X never looks in a tailoring for it, so private characters stand in.

use std::borrow::Cow;

use super::decomposed;
use super::root::JAMO;
use super::stored::Sequence;

const SYLLABLES: std::ops::RangeInclusive<char> = '가'..='힣';
/// Leads from the jamo to the end of the last private plane.
const DISTANCE: u32 = 0x10_FE00 - 0x1100;

fn stand_in(character: char) -> char {
    if JAMO.contains(&character) {
        char::from_u32(u32::from(character) + DISTANCE).unwrap_or(character)
    } else {
        character
    }
}

pub fn is_in(text: &Sequence) -> bool {
    text.context.iter().chain([&text.first]).chain(&text.rest).any(|character| JAMO.contains(character))
}

pub fn replace_in(text: &mut Sequence) {
    let all = text.context.iter_mut().chain([&mut text.first]).chain(&mut text.rest);
    for character in all {
        *character = stand_in(*character);
    }
}

pub fn replaced(word: &str) -> Cow<'_, str> {
    if word.contains(|character| JAMO.contains(&character) || SYLLABLES.contains(&character)) {
        decomposed(word).into_iter().map(stand_in).collect()
    } else {
        word.into()
    }
}
