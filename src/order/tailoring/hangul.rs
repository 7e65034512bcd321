//! Rules that move Hangul. ICU4X never looks in a tailoring for it, so private characters stand in.

use std::borrow::Cow;

use super::decomposed;
use super::root::JAMO;
use super::stored::Text;

const SYLLABLES: std::ops::RangeInclusive<char> = '가'..='힣';
/// Leads from the jamo to the end of the last private plane.
const DISTANCE: u32 = 0x10_FE00 - 0x1100;

fn stand_in(character: char) -> char {
    char::from_u32(u32::from(character) + DISTANCE).filter(|_| JAMO.contains(&character)).unwrap_or(character)
}

pub fn is_in(text: &Text) -> bool {
    text.context.iter().chain([&text.first]).chain(&text.rest).any(|character| JAMO.contains(character))
}

pub fn replace_in(text: &mut Text) {
    let all = text.context.iter_mut().chain([&mut text.first]).chain(&mut text.rest);
    all.for_each(|character| *character = stand_in(*character));
}

pub fn replaced(word: &str) -> Cow<'_, str> {
    match word.contains(|character| JAMO.contains(&character) || SYLLABLES.contains(&character)) {
        true => decomposed(word).into_iter().map(stand_in).collect(),
        false => word.into(),
    }
}
