//! The one form in which values are stored: trimmed, NFC, and without control characters.

use icu_normalizer::ComposingNormalizerBorrowed;

use super::rich::Value;
use crate::bytes;

/// Appends the stored form of `raw`. Tabs become blanks and every kind of line end becomes `\n`.
///
/// Returns false if the value surely has neither a line break nor a `<`.
pub fn push_cleaned(text: &mut String, raw: &str) -> bool {
    let is_plain = needs_only_trimming(raw);
    if is_plain {
        // Most values begin and end with a visible ASCII character.
        let is_trimmed =
            [raw.bytes().next(), raw.bytes().next_back()].iter().flatten().all(u8::is_ascii_graphic);
        text.push_str(if is_trimmed { raw } else { raw.trim() })
    } else {
        text.push_str(rewritten(raw).trim())
    }
    !is_plain
}

pub fn cleaned(raw: &str) -> String {
    let mut text = String::new();
    push_cleaned(&mut text, raw);
    text
}

/// True of text below U+0300, which NFC never changes, if it has no control character or `<`.
fn needs_only_trimming(raw: &str) -> bool {
    const IS_SUSPECT: [bool; 256] = {
        let (mut table, mut byte) = ([true; 256], b' ');
        while byte < 0xCC {
            table[byte as usize] = matches!(byte, b'<' | 0x7F | 0xC2);
            byte += 1;
        }
        table
    };
    !bytes::any(raw.as_bytes(), |eight| eight.not_printable_ascii() | eight.equal(b'<'))
        || !raw.bytes().fold(false, |found, byte| found | IS_SUSPECT[usize::from(byte)])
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
            _ if character.is_control() => {}
            _ => plain.push(character),
        }
    }
    match ComposingNormalizerBorrowed::new_nfc().normalize(&plain) {
        std::borrow::Cow::Owned(composed) => composed,
        std::borrow::Cow::Borrowed(_) => plain,
    }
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
    let (mut done, mut length) = (0, 0);
    let moved = |&end: &usize| {
        let part = rewritten(&raw.text[std::mem::replace(&mut done, end)..end]);
        length += if length == 0 { part.trim_start().len() } else { part.len() };
        stored.floor_char_boundary(length) as u32
    };
    let moved: Vec<u32> = ends.iter().map(moved).collect();
    move |end| moved[ends.partition_point(|&other| other < end)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_lose_controls_and_gain_composed_accents() {
        assert_eq!(cleaned(" a\tb\x0C\x1Bc\r\nd\re\u{301} "), "a b c\nd\né");
        assert_eq!(cleaned("a\x0Bb\u{85}c \x1B[1;32mgreen\x1B[0m"), "a\nb\nc green");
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
