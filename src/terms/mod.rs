//! The words that dictprint itself writes into a book, in the reader's language.

mod abbreviations;
mod labels;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use chrono::{Datelike, NaiveDateTime};
use foldhash::HashMap;
use serde::Deserialize;

pub use abbreviations::{Abbreviations, class_names, holds_classes, key as class_key};
pub use labels::{FieldLabel, labels};

use crate::diagnostic::{Code, Error, Result, nearest, option, quote};
use crate::dictionary::loose;
use crate::language::LanguageTag;

macro_rules! languages {
    ($($tag:literal),+) => { [$(($tag, include_str!(concat!("languages/", $tag, ".toml")))),+] };
}

/// English is the first.
pub const LANGUAGES: [(&str, &str); 23] = languages!(
    "en", "ar", "de", "es", "fa", "fr", "hi", "id", "it", "ja", "ko", "nl", "pl", "pt", "ru", "sv", "sw",
    "th", "tr", "uk", "vi", "zh", "zh-Hant"
);

/// One file of `languages/`.
#[derive(Debug, Clone, Default, Deserialize)]
struct LanguageFile {
    date: String,
    months: Vec<String>,
    signs: BTreeMap<String, String>,
    terms: BTreeMap<String, Wording>,
    classes: BTreeMap<String, Wording>,
    languages: BTreeMap<String, String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(untagged)]
pub enum Wording {
    Whole(String),
    /// In full, and shortened.
    Shortened(String, String),
}

impl Wording {
    pub fn full(&self) -> &str {
        let (Self::Whole(full) | Self::Shortened(full, _)) = self;
        full
    }

    pub fn short(&self) -> &str {
        let (Self::Whole(short) | Self::Shortened(_, short)) = self;
        short
    }
}

/// What dictionaries call a term or a word class, besides its name and its English wording.
#[derive(Default, Deserialize)]
struct OtherNames {
    terms: BTreeMap<String, Vec<String>>,
    classes: BTreeMap<String, Vec<String>>,
}

// The tests parse every file, so the default is never taken.
static ENGLISH: LazyLock<LanguageFile> = LazyLock::new(|| toml::from_str(LANGUAGES[0].1).unwrap_or_default());
static OTHER_NAMES: LazyLock<OtherNames> =
    LazyLock::new(|| toml::from_str(include_str!("other_names.toml")).unwrap_or_default());

/// The name of each term, by every [`loose`] name that it goes by.
static TERM_NAMES: LazyLock<HashMap<String, &str>> = LazyLock::new(|| {
    let mut names = HashMap::default();
    for (name, wording) in &ENGLISH.terms {
        let others = OTHER_NAMES.terms.get(name).into_iter().flatten().map(String::as_str);
        for other in others.chain([wording.full(), wording.short()]) {
            names.insert(loose(other), name.as_str());
        }
    }
    names.extend(ENGLISH.terms.keys().map(|name| (loose(name), name.as_str())));
    names
});

/// The term that `text` stands for, as `Etym` and `etymology` do for `Etymology`.
pub fn term_named(text: &str) -> Option<&'static str> {
    TERM_NAMES.get(&loose(text.trim_end_matches([':', '.']))).copied()
}

/// What to tell a user who named a term that does not exist.
pub fn hint_for_term(name: &str) -> String {
    match nearest(name, ENGLISH.terms.keys().map(String::as_str)) {
        Some(near) => format!("did you mean {near}?"),
        None => "dictprint --list-labels shows all terms".into(),
    }
}

fn file_for(language: LanguageTag) -> Option<&'static str> {
    let is_traditional = language.likely_script().is_some_and(|script| script.as_str() == "Hant");
    let tag = if is_traditional { "zh-Hant" } else { language.language.as_str() };
    LANGUAGES.iter().find(|(own, _)| *own == tag).map(|(_, text)| *text)
}

pub fn english_name(language: LanguageTag) -> Option<&'static str> {
    ENGLISH.language_name(language)
}

impl LanguageFile {
    fn language_name(&self, language: LanguageTag) -> Option<&str> {
        let names = &self.languages;
        names.get(&language.to_string()).or_else(|| names.get(language.language.as_str())).map(String::as_str)
    }
}

pub fn has_terms_for(language: LanguageTag) -> bool {
    file_for(language).is_some()
}

#[derive(Debug, Default)]
pub struct Terms {
    /// None unless the user named one.
    pub language: Option<LanguageTag>,
    /// None for English.
    translated: Option<LanguageFile>,
    /// The terms that the user has worded.
    changed: HashMap<&'static str, Wording>,
}

impl Terms {
    /// `labels` are the names of terms, each with its new text.
    pub fn new<'a>(
        language: Option<LanguageTag>,
        labels: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self> {
        let mut changed = HashMap::default();
        for (name, text) in labels {
            let term = term_named(name).ok_or_else(|| {
                let message = format!("{} names the term {}, which is unknown", option("label"), quote(name));
                Error::new(message).help(hint_for_term(name)).coded(Code::UnknownTerm).into_usage()
            })?;
            changed.insert(term, Wording::Whole(text.to_owned()));
        }
        let file = language.filter(|language| language.language.as_str() != "en").and_then(file_for);
        Ok(Self { language, translated: file.and_then(|text| toml::from_str(text).ok()), changed })
    }

    fn file(&self) -> &LanguageFile {
        self.translated.as_ref().unwrap_or_else(|| &ENGLISH)
    }

    /// The wording of the term that `text` stands for.
    pub fn find(&self, text: &str) -> Option<&Wording> {
        let name = term_named(text)?;
        self.changed.get(name).or_else(|| self.file().terms.get(name))
    }

    /// Like [`Self::find`], but None where the term is still in plain English.
    pub fn find_changed(&self, text: &str) -> Option<&Wording> {
        if self.is_plain_english() {
            return None;
        }
        let name = term_named(text)?;
        self.changed.get(name).or_else(|| self.translated.as_ref()?.terms.get(name))
    }

    pub fn is_plain_english(&self) -> bool {
        self.translated.is_none() && self.changed.is_empty()
    }

    /// The full text of the term of this name.
    pub fn text<'a>(&'a self, name: &'a str) -> &'a str {
        self.find_changed(name).map_or(name, Wording::full)
    }

    /// Every term with its wording.
    pub fn all(&self) -> impl Iterator<Item = (&str, &Wording)> {
        let terms = self.file().terms.iter();
        terms.map(|(name, wording)| (name.as_str(), self.changed.get(name.as_str()).unwrap_or(wording)))
    }

    /// What the reader's language has for a quotation mark, colon, semicolon or comma.
    pub fn sign<'a>(&'a self, sign: &'a str) -> &'a str {
        self.translated.as_ref().and_then(|file| file.signs.get(sign)).map_or(sign, String::as_str)
    }

    pub fn language_name(&self, language: LanguageTag) -> Option<&str> {
        self.file().language_name(language)
    }

    /// For a field's name, which is a term or the English name of the field's `language`.
    pub fn heading<'a>(&'a self, name: &'a str, language: Option<LanguageTag>) -> &'a str {
        let language = language.filter(|&language| english_name(language) == Some(name));
        language.and_then(|language| self.language_name(language)).unwrap_or_else(|| self.text(name))
    }

    pub fn date(&self, now: NaiveDateTime) -> String {
        let file = self.file();
        file.date
            .replace("{y}", &format!("{:04}", now.year_ce().1))
            .replace("{m}", &now.month().to_string())
            .replace("{mm}", &format!("{:02}", now.month()))
            .replace("{d}", &now.day().to_string())
            .replace("{dd}", &format!("{:02}", now.day()))
            .replace("{month}", file.months.get(now.month0() as usize).map_or("", String::as_str))
    }

    pub fn is_right_to_left(&self) -> bool {
        const SCRIPTS: [&str; 7] = ["Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg"];
        let script = self.language.and_then(LanguageTag::likely_script);
        script.is_some_and(|script| SCRIPTS.contains(&script.as_str()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_has_every_term_and_no_two_classes_share_an_abbreviation() {
        let keys = |file: &LanguageFile| {
            let all = file
                .signs
                .keys()
                .chain(file.terms.keys())
                .chain(file.classes.keys())
                .chain(file.languages.keys());
            Vec::from_iter(all.cloned())
        };
        assert!(ENGLISH.terms.contains_key("Contents"));
        for (tag, text) in LANGUAGES {
            let file: LanguageFile = toml::from_str(text).unwrap();
            assert_eq!((keys(&file), file.months.len()), (keys(&ENGLISH), 12), "{tag}");
            assert!(
                file.terms.values().all(|wording| !wording.full().is_empty() && !wording.short().is_empty()),
                "{tag}"
            );
            let short: foldhash::HashSet<&str> = file.classes.values().map(Wording::short).collect();
            assert_eq!(short.len(), file.classes.len(), "{tag}");
        }
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/terms/languages")).unwrap();
        assert_eq!(folder.count(), LANGUAGES.len());
    }

    #[test]
    fn other_names_lead_to_terms_and_classes_that_exist() {
        assert!(OTHER_NAMES.terms.keys().all(|name| ENGLISH.terms.contains_key(name)));
        assert!(OTHER_NAMES.classes.keys().all(|name| ENGLISH.classes.contains_key(name)));
        assert_eq!(
            ["Etym:", "etymology", "Note on Usage"].map(term_named),
            [Some("Etymology"), Some("Etymology"), Some("Usage")]
        );
    }
}
