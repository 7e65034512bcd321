//! Languages as people name them: `de-AT`, `de_DE.UTF-8`, `German`, `English(U.K.)`.

use icu_locale_core::Locale;

/// A tag, then its names in lower case without blanks or signs.
const NAMES: &str = include_str!("languages.tsv");

/// Reads a language's name, a BCP 47 tag or a POSIX locale name.
pub fn parse(text: &str) -> Option<Locale> {
    from_name(text).or_else(|| from_tag(text))
}

pub fn from_name(name: &str) -> Option<Locale> {
    let letters = |text: &str| -> String {
        let kept = text.chars().filter(|c| !c.is_whitespace() && !c.is_ascii_punctuation());
        kept.flat_map(char::to_lowercase).collect()
    };
    let find = |name: String| rows().find(|(_, names)| names.split(' ').any(|known| known == name));
    let without_region = || find(letters(name.split_once('(')?.0));
    let (tag, _) = find(letters(name)).or_else(without_region)?;
    tag.parse().ok()
}

pub fn from_tag(text: &str) -> Option<Locale> {
    let tag = text.trim().split(['.', '@']).next()?.replace('_', "-");
    match tag.as_str() {
        "C" | "POSIX" | "root" => Some(Locale::UNKNOWN),
        tag => tag.parse().ok(),
    }
}

/// Like [`from_tag`], but only for the languages listed here: most short words are valid tags.
pub fn from_known_tag(text: &str) -> Option<Locale> {
    let locale = from_tag(text)?;
    let language = locale.id.language.as_str();
    let is_listed = rows().any(|(tag, _)| tag.split('-').next() == Some(language));
    let is_plain = locale.id.variants.is_empty() && locale.extensions.is_empty();
    (is_listed && is_plain && !locale.id.language.is_unknown()).then_some(locale)
}

/// The tag among `present` that `wanted` means: itself, else the first of the same language.
pub fn find<'a>(wanted: &str, present: &'a [String]) -> Option<&'a String> {
    let spelling = |tag: &str| tag.to_ascii_lowercase().replace('_', "-");
    let exact = present.iter().find(|tag| spelling(tag) == spelling(wanted));
    exact.or_else(|| {
        let language = parse(wanted)?.id.language;
        present.iter().find(|tag| parse(tag).is_some_and(|tag| tag.id.language == language))
    })
}

fn rows() -> impl Iterator<Item = (&'static str, &'static str)> {
    NAMES.lines().filter_map(|row| row.split_once('\t'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_tags_give_locales() {
        for (text, tag) in [
            ("English(U.K.)", "en-GB"),
            ("english (u.s.)", "en-US"),
            ("German (Belgium)", "de"),
            ("Deutsch", "de"),
            ("de_DE.UTF-8", "de-DE"),
            ("de-u-co-phonebk", "de-u-co-phonebk"),
        ] {
            assert_eq!(parse(text).unwrap().to_string(), tag);
        }
        assert_eq!(parse("no such language"), None);
    }

    #[test]
    fn every_listed_tag_is_valid() {
        assert!(rows().all(|(tag, _)| from_tag(tag).is_some()));
    }
}
