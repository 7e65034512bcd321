//! The one form in which values are stored: trimmed, NFC, and without control characters.

use std::borrow::Cow;

use super::rich::Value;
use crate::{bytes, text};

/// Tabs become blanks and every kind of line end becomes `\n`.
pub fn stored_form(raw: &str) -> Cow<'_, str> {
    let is_special = |sign: char| sign.is_control() || matches!(sign, '\u{2028}' | '\u{2029}' | '\u{FEFF}');
    if is_surely_clean(raw, raw.as_bytes()) {
        raw.into()
    } else if !raw.contains(is_special) && text::is_composed(raw) {
        raw.trim().into()
    } else {
        rewritten(raw).trim().to_owned().into()
    }
}

pub fn cleaned(raw: &str) -> String {
    stored_form(raw).into_owned()
}

/// True of trimmed text below U+0300, which NFC never changes, if it has no control character, `<` or `&`.
///
/// `onward` begins with `raw`.
#[inline(always)]
pub fn is_surely_clean(raw: &str, onward: &[u8]) -> bool {
    let is_suspect = bytes::any_of_first(raw.len(), onward, |some| {
        some.below(b' ')
            | some.equal(b'<')
            | some.equal(b'&')
            | some.equal(0x7F)
            | some.equal(0xC2)
            | some.above(0xCB)
    });
    !is_suspect && !raw.starts_with(' ') && !raw.ends_with(' ')
}

fn rewritten(raw: &str) -> String {
    let mut characters = raw.chars();
    let mut plain = String::with_capacity(raw.len());
    while let Some(character) = characters.next() {
        match character {
            '\t' | '\x0C' => plain.push(' '),
            '\r' if characters.as_str().starts_with('\n') => {}
            '\n' | '\r' | '\x0B' | '\u{85}' | '\u{2028}' | '\u{2029}' => plain.push('\n'),
            '\x1B' => {
                characters = after_colour_code(characters.as_str()).unwrap_or(characters.as_str()).chars()
            }
            '\u{FEFF}' => {}
            // Text from Windows that was once taken for Latin-1 has these in the place of `’` or `š`.
            '\u{80}'..='\u{9F}' => {
                let byte = [character as u8];
                let (signs, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&byte);
                plain.extend(signs.chars().filter(|sign| !sign.is_control()));
            }
            _ if character.is_control() => {}
            _ => plain.push(character),
        }
    }
    text::composed(&plain).into_owned()
}

/// The text after a terminal's `[32m`, which followed an escape character.
fn after_colour_code(text: &str) -> Option<&str> {
    text.strip_prefix('[')?
        .trim_start_matches(|c: char| c.is_ascii_digit() || c == ';')
        .strip_prefix(['m', 'K'])
}

/// Where the ends of the spans of `raw` lie in `stored`, its cleaned text.
pub fn offsets_after_cleaning(raw: Value<'_>, stored: &str) -> impl Fn(usize) -> u32 {
    let mut ends: Vec<usize> = raw.spans().flat_map(|(range, _)| [range.start, range.end]).collect();
    ends.sort_unstable();
    let mut done = 0;
    let mut length = 0;
    let moved = |&end: &usize| {
        let part = rewritten(&raw.text[std::mem::replace(&mut done, end)..end]);
        length += if length == 0 { part.trim_start().len() } else { part.len() };
        stored.floor_char_boundary(length) as u32
    };
    let moved: Vec<u32> = ends.iter().map(moved).collect();
    move |end| moved[ends.partition_point(|&other| other < end)]
}

/// People type a dash where they have nothing to say, and programs write an error or `NULL`.
pub fn is_filled(value: &str) -> bool {
    !matches!(value, "" | "-" | "–" | "—") && !is_placeholder(value)
}

/// This is asked of every cell of a table, so the first byte decides for nearly all.
#[inline]
pub fn is_placeholder(value: &str) -> bool {
    matches!(value.as_bytes(), [b'#' | b'N' | b'\\', ..] if value.len() < 8)
        && crate::text::is_among(
            "#N/A #REF! #VALUE! #NAME? #DIV/0! #NUM! #NULL! #ERROR! #SPILL! #CALC! NULL NaN \\N",
            value,
        )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_lose_controls_and_gain_composed_accents() {
        assert_eq!(cleaned(" a\tb\x0C\x1Bc\r\nd\re\u{301} "), "a b c\nd\né");
        assert_eq!(cleaned("a\x0Bb\u{85}c \x1B[1;32mgreen\x1B[0m"), "a\nb\nc green");
        assert_eq!(cleaned("\u{9A}est o\u{92}clock\u{81}"), "šest o’clock");
        assert_eq!([cleaned("я\u{2028}ю"), cleaned("\u{FEFF}я\u{3000}")], ["я\nю", "я"]);
    }

    #[test]
    fn the_quick_path_agrees_with_the_plain_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let last = [' ', '\u{7F}', '\u{2FF}', '\u{400}', '\u{2100}'][random.usize(..5)];
            let raw: String = (0..random.usize(..6)).map(|_| random.char('\x08'..=last)).collect();
            assert_eq!(cleaned(&raw), rewritten(&raw).trim(), "{raw:?}");
        }
    }
}
