//! The scripts in a word, and the national forms of Han characters.

use std::ops::Range;

use icu_properties::props::Script;

use crate::dictionary::Dictionary;
use crate::language::LanguageTag;
use crate::text;

/// Entries that are looked at for kana or Hangul.
const SAMPLE: usize = 500;

pub fn is_european(script: Script) -> bool {
    [Script::Latin, Script::Greek, Script::Cyrillic, Script::Common].contains(&script)
}

pub fn script_of(text: &str) -> Script {
    // Chinese punctuation is common to several scripts, but belongs in their fonts.
    let is_wide_sign =
        || text.contains(|sign| matches!(sign, '\u{3000}'..='\u{303F}' | '\u{FF01}'..='\u{FF60}'));
    text.chars()
        .find_map(text::script)
        .unwrap_or_else(|| if is_wide_sign() { Script::Han } else { Script::Common })
}

/// Divides a word into runs of one script. Punctuation joins the letters before it, but all ASCII counts as Latin.
pub fn runs(word: &str) -> Vec<(Range<usize>, Script)> {
    let mut starts: Vec<(usize, Option<Script>)> = Vec::new();
    for (at, character) in word.char_indices() {
        let script = if character.is_ascii() { Some(Script::Latin) } else { text::script(character) };
        match starts.last_mut() {
            Some((_, present)) if script.is_none() || present.is_none() || *present == script => {
                *present = present.or(script)
            }
            _ => starts.push((at, script)),
        }
    }
    let ends = starts.iter().skip(1).map(|&(at, _)| at).chain([word.len()]);
    let runs = starts.iter().zip(ends);
    runs.map(|(&(start, script), end)| (start..end, script.unwrap_or_else(|| script_of(&word[start..end]))))
        .collect()
}

/// What the names of fonts call the forms of Han characters that `language` uses.
pub fn han_edition(language: LanguageTag) -> Option<&'static str> {
    let is_traditional =
        || ["Hant", "TW", "HK", "MO", "yue"].iter().any(|part| language.to_string().contains(part));
    match language.language.as_str() {
        "ja" => Some("JP"),
        "ko" => Some("KR"),
        "zh" | "yue" | "cmn" | "nan" | "hak" | "lzh" | "wuu" => {
            Some(if is_traditional() { "TC" } else { "SC" })
        }
        _ => None,
    }
}

/// The language for Han characters in a field that has none: a language of the dictionary, or else Japanese
/// or Korean if the entries have kana or Hangul.
pub fn han_language(dictionary: &Dictionary, stated: Option<LanguageTag>) -> Option<LanguageTag> {
    let mut known =
        stated.into_iter().chain(dictionary.fields.iter().filter_map(|(_, field)| field.language));
    if let Some(language) = known.find(|&language| han_edition(language).is_some()) {
        return Some(language);
    }
    let sample = dictionary.entries.iter().step_by(dictionary.entries.len() / SAMPLE + 1);
    let mut signs =
        sample.flat_map(|&entry| dictionary.store.values(entry)).flat_map(|(_, text)| text.chars());
    signs.find_map(|sign| match sign {
        'ぁ'..='ゖ' | 'ァ'..='ヺ' => LanguageTag::parse("ja"),
        '가'..='힣' => LanguageTag::parse("ko"),
        _ => None,
    })
}
