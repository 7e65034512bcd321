//! `debris`: markup, placeholders, notes to self, and text that was decoded wrongly.

use std::ops::Range;

use encoding_rs::WINDOWS_1252;

use super::subject::{has_any, is_read};
use super::{Hit, Subject, places};
use crate::diagnostic::quote;
use crate::dictionary::{is_html_tag, is_placeholder};

const NOTES: [&str; 4] = ["TODO", "FIXME", "TBD", "???"];
/// What programs leave.
const LEFTOVERS: [&str; 2] = ["[object Object]", "\\n"];

pub fn check(subject: &Subject<'_>) -> Vec<Hit> {
    let mut hits = Vec::new();
    subject.each_value(is_read, |value| {
        let text = value.text;
        // A glossary of computing has headwords such as `NULL` and `<br>`, and speaks of them.
        let is_topic =
            |found: &str| subject.headword(value.record).contains(found.trim_matches(['<', '>', '/']));
        let (range, fault) = if is_placeholder(text) {
            (0..text.len(), "is a program's sign for an empty or failed cell")
        } else if !has_any(text, *b"DX?{[\\<&*\xC3\xEF") {
            return;
        } else if let Some(range) = misdecoded(text) {
            (range, "was decoded wrongly")
        } else if let Some(range) = note(text) {
            (range, "is a note to self")
        } else if let Some(range) = markup(text) {
            (range, "is markup")
        } else {
            return;
        };
        let found = &text[range.clone()];
        let is_whole_word = value.id == subject.records.headword && found == text;
        let is_meant = found.is_ascii() && !found.starts_with(['#', '?']) && is_topic(found);
        if is_meant && (value.id != subject.records.headword || is_whole_word) {
            return;
        }
        // In a list in capitals, `TODO` is Spanish.
        let neighbour = subject.first_value(value.record.saturating_sub(1), Some(value.id));
        if text == "TODO"
            && neighbour != text
            && neighbour.contains(char::is_uppercase)
            && !neighbour.contains(char::is_lowercase)
        {
            return;
        }
        let context = places::around(text, range.start);
        let message = if context == found {
            format!("{} in {} {fault}", quote(found), value.field.name)
        } else {
            format!("{} {fault}, in {}", quote(found), quote(context))
        };
        hits.push(Hit::new(value.record, message).within(text, range.start).of_kind(found));
    });
    hits
}

/// `é` in UTF-8 becomes `Ã©` if it is read as Windows-1252.
fn misdecoded(text: &str) -> Option<Range<usize>> {
    for (at, first) in text.char_indices() {
        let length = match first {
            '\u{FFFD}' => return Some(at..at + first.len_utf8()),
            'Â' | 'Ã' | 'Ä' | 'Å' | 'É' | 'Ê' | 'Ë' | 'Î' | 'Ï' | 'Ð' | 'Ñ' | 'Ø' | 'Ù' => 2,
            'à'..='é' => 3,
            _ => continue,
        };
        let end = text[at..].char_indices().nth(length).map_or(text.len(), |(end, _)| at + end);
        let signs = &text[at..end];
        // After a word, these are no sign of it: `CAFÉ’`, `à «`.
        let is_punctuation = |sign: char| "\u{A0}\u{AD}‘’“”„«»‹›–—…·•°²³¹´®™šžŠŽœŒ".contains(sign);
        let is_sure =
            matches!(first, 'Â' | 'Ã') && !signs.ends_with(['’', '”', '»', '…']) || signs.starts_with("â€");
        if signs.contains(|sign: char| sign.is_ascii())
            || !is_sure && signs.chars().skip(1).all(is_punctuation)
        {
            continue;
        }
        let (bytes, _, has_unmappable) = WINDOWS_1252.encode(signs);
        if !has_unmappable && str::from_utf8(&bytes).is_ok() {
            return Some(at..end);
        }
    }
    None
}

fn note(text: &str) -> Option<Range<usize>> {
    if !has_any(text, *b"DX?") {
        return None;
    }
    NOTES.into_iter().find_map(|note| {
        let at = text.find(note)?;
        let (before, after) = (&text[..at], &text[at + note.len()..]);
        let is_word = !before.ends_with(char::is_alphabetic) && !after.starts_with(char::is_alphabetic);
        // `TODO EL DÍA` is Spanish.
        let is_shouted =
            text.len() > note.len() && !text.contains(char::is_lowercase) && !after.starts_with(':');
        (note == "???" || is_word && !is_shouted).then_some(at..at + note.len())
    })
}

fn markup(text: &str) -> Option<Range<usize>> {
    if !has_any(text, *b"{[\\<&*") {
        return None;
    }
    let between = |opening: &str, closing: &str, is_markup: fn(&str) -> bool| {
        text.match_indices(opening).find_map(|(at, _)| {
            let rest = &text[at + opening.len()..];
            let length = rest[..rest.floor_char_boundary(80)].find(closing)?;
            is_markup(&rest[..length]).then_some(at..at + opening.len() + length + closing.len())
        })
    };
    let is_tag = |inside: &str| {
        let name = inside.trim_start_matches('/').split([' ', '/']).next().unwrap_or_default();
        // Dictionaries write `<abbr>`, the letter `<a>` and the object `<a canoe>` so.
        is_html_tag(name) && (inside.contains(['/', '=']) || ["br", "div", "span"].contains(&inside))
    };
    let is_entity = |name: &str| {
        let entity = format!("&{name};");
        !name.contains([' ', '&']) && html_escape::decode_html_entities(&entity) != entity
    };
    let is_emphasised =
        |inside: &str| inside.starts_with(char::is_alphabetic) && inside.ends_with(char::is_alphabetic);
    let is_name = |inside: &str| inside.starts_with(char::is_alphabetic) && !inside.contains(['[', ']']);
    between("<", ">", is_tag)
        .or_else(|| between("&", ";", is_entity))
        .or_else(|| between("**", "**", is_emphasised))
        .or_else(|| between("[[", "]]", is_name))
        .or_else(|| between("{{", "}}", is_name))
        .or_else(|| LEFTOVERS.into_iter().find_map(|sign| text.find(sign).map(|at| at..at + sign.len())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrongly_decoded_text_is_told_from_accented_text() {
        for text in ["cafÃ©", "itâ€™s", "MÃ¼ller", "ÐŸÑ€Ð¸", "a\u{FFFD}b", "è¨€"] {
            assert!(misdecoded(text).is_some(), "{text}");
        }
        for text in ["IRMÃ", "SÃO", "CAFÉ’S", "voilà\u{A0}»", "Âme", "ÄÖÜ", "créée", "NÃ”", "příliš", "Éž"]
        {
            assert_eq!(misdecoded(text), None, "{text}");
        }
    }
}
