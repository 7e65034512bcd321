//! The one form in which values are stored: trimmed, NFC, and without control characters.

use icu_normalizer::ComposingNormalizerBorrowed;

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
        push_rewritten(text, raw)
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
    !raw.bytes().fold(false, |found, byte| found | IS_SUSPECT[usize::from(byte)])
}

fn push_rewritten(text: &mut String, raw: &str) {
    let mut characters = raw.chars().peekable();
    let mut plain = String::with_capacity(raw.len());
    while let Some(character) = characters.next() {
        match character {
            '\t' => plain.push(' '),
            '\r' if characters.peek() == Some(&'\n') => {}
            '\n' | '\r' | '\u{2028}' | '\u{2029}' => plain.push('\n'),
            '\u{FEFF}' => {}
            _ if character.is_control() => {}
            _ => plain.push(character),
        }
    }
    text.push_str(ComposingNormalizerBorrowed::new_nfc().normalize(&plain).trim());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_lose_controls_and_gain_composed_accents() {
        assert_eq!(cleaned(" a\tb\x0C\x1Bc\r\nd\re\u{301} "), "a bc\nd\né");
    }

    #[test]
    fn the_quick_path_agrees_with_the_plain_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let last = [' ', '\u{7F}', '\u{2FF}', '\u{400}', '\u{2100}'][random.usize(..5)];
            let raw: String = (0..random.usize(..6)).map(|_| random.char('\x08'..=last)).collect();
            let mut plain = String::new();
            push_rewritten(&mut plain, &raw);
            assert_eq!(cleaned(&raw), plain, "{raw:?}");
        }
    }
}
