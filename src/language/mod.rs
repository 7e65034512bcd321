//! Languages as people name them: `de-AT`, `de_DE.UTF-8`, `German`, `English(U.K.)`.

use std::sync::LazyLock;

use foldhash::HashMap;
use icu_locale::{LocaleCanonicalizer, LocaleExpander};
use icu_locale_core::subtags::{Language, Region, Script};
use icu_locale_core::{LanguageIdentifier, Locale};

/// A tag, then its names in lower case without blanks or signs.
const NAMES: &str = include_str!("names.tsv");
/// Likewise, from the Unicode CLDR: what languages call themselves, and what the larger ones are called.
const CLDR_NAMES: &str = include_str!("cldr.tsv");
/// What translation tools write after a language's name, as in `English_United_States`.
const REGIONS: &str = "argentina=AR australia=AU austria=AT belgium=BE brazil=BR canada=CA chile=CL china=CN \
    colombia=CO egypt=EG finland=FI france=FR germany=DE india=IN ireland=IE italy=IT luxembourg=LU \
    mexico=MX netherlands=NL portugal=PT prc=CN saudiarabia=SA spain=ES sweden=SE switzerland=CH taiwan=TW \
    unitedkingdom=GB unitedstates=US";

/// The language of a field or a span, small enough to be copied.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct LanguageTag {
    pub language: Language,
    pub script: Option<Script>,
    pub region: Option<Region>,
}

impl LanguageTag {
    /// None if the language is unknown.
    pub fn new(&LanguageIdentifier { language, script, region, .. }: &LanguageIdentifier) -> Option<Self> {
        (!language.is_unknown()).then_some(Self { language, script, region })
    }

    pub fn parse(text: &str) -> Option<Self> {
        Self::new(&parse(text)?.id)
    }

    pub fn likely_script(self) -> Option<Script> {
        with_script(&LanguageIdentifier::from((self.language, self.script, self.region)).into()).script
    }
}

impl std::fmt::Display for LanguageTag {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        LanguageIdentifier::from((self.language, self.script, self.region)).fmt(formatter)
    }
}

/// Reads a language's name, a BCP 47 tag or a POSIX locale name.
pub fn parse(text: &str) -> Option<Locale> {
    from_name(text).or_else(|| from_tag(text))
}

pub fn from_name(name: &str) -> Option<Locale> {
    static TAGS: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
        let all = rows(NAMES).chain(rows(CLDR_NAMES)).rev();
        all.flat_map(|(tag, names)| names.split(' ').map(move |name| (name, tag))).collect()
    });
    let letters = |text: &str| -> String {
        let kept = text.chars().filter(|c| !c.is_whitespace() && !c.is_ascii_punctuation());
        kept.flat_map(char::to_lowercase).collect()
    };
    let find = |name: String| TAGS.get(name.as_str()).copied();
    let without_region = || find(letters(name.split_once('(')?.0));
    let with_region = || {
        let (language, region) = name.split_once([' ', '_', '-', ',', '('])?;
        let region = letters(region);
        let mut regions = REGIONS.split(' ').filter_map(|pair| pair.split_once('='));
        let (_, code) = regions.find(|(known, _)| *known == region)?;
        format!("{}-{code}", find(letters(language))?).parse().ok()
    };
    let listed = |found: Option<&str>| found?.parse().ok();
    listed(find(letters(name))).or_else(with_region).or_else(|| listed(without_region()))
}

/// `de-DE` of `de_DE.UTF-8`.
fn bare_tag(text: &str) -> String {
    text.trim().split(['.', '@']).next().unwrap_or_default().replace('_', "-")
}

pub fn from_tag(text: &str) -> Option<Locale> {
    match bare_tag(text).as_str() {
        "C" | "POSIX" | "root" => Some(Locale::UNKNOWN),
        tag => {
            // Collation data is filed under canonical codes: under `sv`, not `swe`.
            let mut locale = tag.parse().ok()?;
            LocaleCanonicalizer::new_common().canonicalize(&mut locale);
            Some(locale)
        }
    }
}

/// Like [`from_tag`], but only for the languages listed here: most short words are valid tags.
pub fn from_known_tag(text: &str) -> Option<Locale> {
    // The tag is not made canonical, because many three-letter words are old codes of listed languages.
    let locale: Locale = bare_tag(text).parse().ok()?;
    let language = locale.id.language.as_str();
    let is_listed = rows(NAMES).any(|(tag, _)| tag.split('-').next() == Some(language));
    let is_plain = locale.id.variants.is_empty() && locale.extensions.is_empty();
    (is_listed && is_plain && !locale.id.language.is_unknown()).then_some(locale)
}

/// False for a code such as `cz` or `german`. Nearly every code of three letters is some language's.
pub fn may_exist(locale: &Locale) -> bool {
    let language = locale.id.language;
    language.as_str().len() == 3 || is_known(locale)
}

/// Whether CLDR has heard of the language, or there is none.
pub fn is_known(locale: &Locale) -> bool {
    let language = locale.id.language;
    language.is_unknown() || with_script(&Locale::from(language)).script.is_some()
}

fn with_script(locale: &Locale) -> LanguageIdentifier {
    let mut id = locale.id.clone();
    LocaleExpander::new_extended().maximize(&mut id);
    id
}

/// The tag among `present` that `wanted` means: itself, else the nearest of the same language.
pub fn find<'a>(wanted: &str, present: &'a [String]) -> Option<&'a String> {
    let spelling = |tag: &str| tag.to_ascii_lowercase().replace('_', "-");
    if let Some(exact) = present.iter().find(|tag| spelling(tag) == spelling(wanted)) {
        return Some(exact);
    }
    let wanted = parse(wanted)?;
    let wanted_in_full = with_script(&wanted);
    let mut candidates = Vec::new();
    for tag in present {
        let Some(locale) = parse(tag).filter(|locale| locale.id.language == wanted.id.language) else {
            continue;
        };
        let in_full = with_script(&locale);
        let has_other_script = in_full.script != wanted_in_full.script;
        let has_other_region = in_full.region != wanted_in_full.region;
        if !has_other_script || wanted.id.script.is_none() {
            candidates.push(((has_other_script, has_other_region), tag));
        }
    }
    candidates.into_iter().min_by_key(|&(distance, _)| distance).map(|(_, tag)| tag)
}

/// The tags of the larger languages, without regions.
#[cfg(all(feature = "page", target_family = "wasm"))]
pub fn listed() -> Vec<&'static str> {
    rows(NAMES).map(|(tag, _)| tag).filter(|tag| !tag.ends_with(char::is_uppercase)).collect()
}

fn rows(table: &str) -> impl DoubleEndedIterator<Item = (&str, &str)> {
    table.lines().filter_map(|row| row.split_once('\t'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_tags_give_locales() {
        for (text, tag) in [
            ("English(U.K.)", "en-GB"),
            ("english (u.s.)", "en-US"),
            ("German (Belgium)", "de-BE"),
            ("German (modern)", "de"),
            ("English_United_States", "en-US"),
            ("Deutsch", "de"),
            ("Saesneg", "en"),
            ("Gaeilge", "ga"),
            ("de_DE.UTF-8", "de-DE"),
            ("swe", "sv"),
            ("de-u-co-phonebk", "de-u-co-phonebk"),
        ] {
            assert_eq!(parse(text).unwrap().to_string(), tag);
        }
        assert_eq!(parse("no such language"), None);
    }

    #[test]
    fn a_wanted_language_finds_its_own_script() {
        let present = ["zh-hant", "zh-hans", "sr-latn", "de-at"].map(String::from);
        let found = ["zh-CN", "zh-TW", "sr", "sr-Cyrl", "German"]
            .map(|wanted| find(wanted, &present).map(String::as_str));
        assert_eq!(found, [Some("zh-hans"), Some("zh-hant"), Some("sr-latn"), None, Some("de-at")]);
    }

    #[test]
    fn every_listed_tag_is_valid() {
        assert!(rows(NAMES).chain(rows(CLDR_NAMES)).all(|(tag, _)| from_tag(tag).is_some()));
    }
}
