//! Unicode text: its normal forms, display widths, graphemes, words and places to break a line.

use std::borrow::Cow;

use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};
use icu_properties::CodePointMapData;
use icu_properties::props::{BidiClass, LineBreak, Script};
use icu_segmenter::options::{LineBreakOptions, WordBreakInvariantOptions};
use icu_segmenter::{GraphemeClusterSegmenter, LineSegmenter, WordSegmenter};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::bytes::{self, ByteVector};

/// The segmenters for Thai and Chinese slow down on long runs, so they get this many bytes at a time.
const WINDOW: usize = 4096;
pub const TAB_STOP: usize = 8;

/// In NFC, as a dictionary's values are.
pub fn composed(text: &str) -> Cow<'_, str> {
    ComposingNormalizerBorrowed::new_nfc().normalize(text)
}

pub fn is_composed(text: &str) -> bool {
    ComposingNormalizerBorrowed::new_nfc().is_normalized(text)
}

/// In NFD.
pub fn decomposed(text: &str) -> Cow<'_, str> {
    DecomposingNormalizerBorrowed::new_nfd().normalize(text)
}

/// The offset of each line's last byte, with the line ends of any system.
pub fn line_ends(text: &str) -> impl Iterator<Item = usize> {
    memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).filter(|&at| !text[at..].starts_with("\r\n"))
}

/// The lines that are not blank, whichever way they end.
pub fn filled_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(['\n', '\r']).map(str::trim_end).filter(|line| !line.is_empty())
}

/// Whether `word` is in a list with blanks between its words.
pub fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// Columns on a terminal or line printer: 2 for CJK, 0 for combining marks and control characters.
pub fn width(text: &str) -> usize {
    if !bytes::any(text.as_bytes(), ByteVector::not_printable_ascii) {
        text.len()
    } else if bytes::any(text.as_bytes(), |some| some.above(0xE1)) && text.contains(joins_emoji) {
        graphemes(text).map(grapheme_width).sum()
    } else {
        sum_of_characters(text)
    }
}

fn grapheme_width(grapheme: &str) -> usize {
    let is_emoji = grapheme.contains(joins_emoji) && !grapheme.starts_with(char::is_alphabetic);
    if is_emoji { UnicodeWidthStr::width(grapheme) } else { sum_of_characters(grapheme) }
}

fn sum_of_characters(text: &str) -> usize {
    text.chars().filter_map(UnicodeWidthChar::width).sum()
}

fn joins_emoji(character: char) -> bool {
    matches!(character, '\u{200D}' | '\u{FE0F}' | '\u{1F3FB}'..='\u{1F3FF}')
}

pub fn graphemes(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    GraphemeClusterSegmenter::new().segment_str(text).skip(1).map(move |end| {
        let grapheme = &text[start..end];
        start = end;
        grapheme
    })
}

/// The longest beginning of `text` that is at most `columns` wide and splits no grapheme.
pub fn cut(text: &str, columns: usize) -> &str {
    if text.len() <= columns {
        return text;
    }
    let mut used = 0;
    let mut end = 0;
    for grapheme in graphemes(text) {
        used += width(grapheme);
        if used > columns {
            break;
        }
        end += grapheme.len();
    }
    &text[..end]
}

/// The words of `text` that fit into `columns` with an ellipsis after them.
pub fn shortened(text: &str, columns: usize) -> String {
    let start = cut(text, columns.saturating_sub(1));
    let words = match start.rsplit_once(' ') {
        Some((words, _)) if !text[start.len()..].starts_with(' ') => words,
        _ => start,
    };
    format!("{}…", words.trim_end_matches([' ', ',', ';', ':']))
}

/// `text` in parts of at most about `size` bytes, each with its offset; they end at a blank if they can.
pub fn windows(text: &str, size: usize) -> impl Iterator<Item = (usize, &str)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let part = first_window(rest, size);
        let offset = start;
        start += part.len();
        Some((offset, part))
    })
}

fn first_window(text: &str, size: usize) -> &str {
    let most = &text[..text.ceil_char_boundary(size)];
    if most.len() == text.len() {
        return most;
    }
    if let Some(blank) = most.rfind(' ') {
        return &most[..=blank];
    }
    // The last grapheme may be cut short, so it goes to the next window.
    match graphemes(most).last() {
        Some(last) if last.len() < most.len() => &most[..most.len() - last.len()],
        _ => most,
    }
}

/// Both ends of every word, blank and sign, ascending from 0.
pub fn word_boundaries(text: &str) -> Vec<usize> {
    let segmenter = WordSegmenter::new_dictionary(WordBreakInvariantOptions::default());
    let ends = windows(text, WINDOW)
        .flat_map(|(offset, part)| segmenter.segment_str(part).skip(1).map(move |end| offset + end));
    [0].into_iter().chain(ends).collect()
}

/// Where a line may break inside `word`, because its script is written without blanks.
pub fn inner_breaks(word: &str) -> Vec<usize> {
    if word.is_ascii() || !word.contains(is_unspaced) {
        return Vec::new();
    }
    let segmenter = LineSegmenter::new_dictionary(LineBreakOptions::default());
    let breaks = windows(word, WINDOW)
        .flat_map(|(offset, part)| segmenter.segment_str(part).skip(1).map(move |at| offset + at));
    let is_inner = |&at: &usize| {
        at < word.len() && (word[..at].ends_with(is_unspaced) || word[at..].starts_with(is_unspaced))
    };
    breaks.filter(is_inner).collect()
}

fn is_unspaced(character: char) -> bool {
    let class = CodePointMapData::<LineBreak>::new().get(character);
    // Tibetan and Ethiopic have signs of their own between syllables or words.
    matches!(character, '\u{F0B}' | '\u{1361}' | '\u{200B}' | '\u{3000}'..='\u{303F}' | '\u{FF01}'..='\u{FF60}')
        || [LineBreak::Ideographic, LineBreak::ConditionalJapaneseStarter, LineBreak::ComplexContext]
            .contains(&class)
}

/// The direction of the first letter, if there is one.
pub fn is_right_to_left(text: &str) -> Option<bool> {
    text.chars().find_map(direction)
}

pub fn has_right_to_left(text: &str) -> bool {
    !text.is_ascii()
        && text.chars().any(|character| character >= '\u{590}' && direction(character) == Some(true))
}

fn direction(character: char) -> Option<bool> {
    if character.is_ascii() {
        return character.is_ascii_alphabetic().then_some(false);
    }
    match CodePointMapData::<BidiClass>::new().get(character) {
        BidiClass::LeftToRight => Some(false),
        BidiClass::RightToLeft | BidiClass::ArabicLetter => Some(true),
        _ => None,
    }
}

const DIGITS: &str = "0123456789+-−=()";
const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾";
const LOWERED_DIGITS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎";

fn counterpart(character: char, from: &str, to: &str) -> Option<char> {
    from.chars().zip(to.chars()).find(|&(own, _)| own == character).map(|(_, other)| other)
}

/// `text` in Unicode's raised digits, if it is all digits and their signs.
pub fn raised(text: &str) -> Option<String> {
    text.chars().map(|digit| counterpart(digit, DIGITS, RAISED_DIGITS)).collect()
}

pub fn lowered(text: &str) -> Option<String> {
    text.chars().map(|digit| counterpart(digit, DIGITS, LOWERED_DIGITS)).collect()
}

/// The ordinary digit for a raised or lowered one.
pub fn plain_digit(digit: char) -> Option<char> {
    counterpart(digit, RAISED_DIGITS, DIGITS).or_else(|| counterpart(digit, LOWERED_DIGITS, DIGITS))
}

/// None for a sign or an accent that all scripts share.
pub fn script(character: char) -> Option<Script> {
    let script = CodePointMapData::<Script>::new().get(character);
    (script != Script::Common && script != Script::Inherited).then_some(script)
}

/// The script of the first letter. Kana count as Han, with which they are mixed.
pub fn first_script(text: &str) -> Option<Script> {
    match script(text.chars().find(|character| character.is_alphabetic())?)? {
        Script::Hiragana | Script::Katakana => Some(Script::Han),
        script => Some(script),
    }
}

/// What was copied from a chat or a web page with Markdown's fence around it, without that. Its lines keep their numbers.
pub fn unfenced(text: &str) -> Option<String> {
    let (before, rest) = text.split_at(text.len() - text.trim_start().len());
    let inside =
        rest.strip_prefix("```")?.trim_start_matches(char::is_alphanumeric).trim_end().strip_suffix("```")?;
    let is_one_block = inside.starts_with(['\n', '\r']) && !inside.contains("\n```");
    is_one_block.then(|| [before, inside].concat())
}
