//! Words reduced to what their inflected forms share.

use icu_casemap::CaseMapper;
use icu_locale_core::LanguageIdentifier;
use snowball_stemmers_rs::{Algorithm, Stemmer};

pub struct Stems<'a> {
    language: &'a LanguageIdentifier,
    stemmer: Option<Stemmer>,
}

impl<'a> Stems<'a> {
    pub fn new(language: &'a LanguageIdentifier) -> Self {
        Self { language, stemmer: algorithm(language.language.as_str()).map(Stemmer::create) }
    }

    pub fn has_stemmer(&self) -> bool {
        self.stemmer.is_some()
    }

    /// In lower case, with one kind of apostrophe.
    pub fn plain(&self, word: &str) -> String {
        CaseMapper::new().lowercase_to_string(word, self.language).replace(['’', 'ʼ'], "'")
    }

    pub fn of(&self, word: &str) -> String {
        let plain = self.plain(word);
        self.stemmer.as_ref().map(|stemmer| stemmer.stem(&plain).into_owned()).unwrap_or(plain)
    }
}

fn algorithm(language: &str) -> Option<Algorithm> {
    Some(match language {
        "ar" => Algorithm::Arabic,
        "ca" => Algorithm::Catalan,
        "cs" => Algorithm::Czech,
        "da" => Algorithm::Danish,
        "de" => Algorithm::German,
        "el" => Algorithm::Greek,
        "en" => Algorithm::English,
        "eo" => Algorithm::Esperanto,
        "es" => Algorithm::Spanish,
        "et" => Algorithm::Estonian,
        "eu" => Algorithm::Basque,
        "fa" => Algorithm::Persian,
        "fi" => Algorithm::Finnish,
        "fr" => Algorithm::French,
        "ga" => Algorithm::Irish,
        "hi" => Algorithm::Hindi,
        "hu" => Algorithm::Hungarian,
        "hy" => Algorithm::Armenian,
        "id" => Algorithm::Indonesian,
        "it" => Algorithm::Italian,
        "lt" => Algorithm::Lithuanian,
        "nb" | "nn" | "no" => Algorithm::Norwegian,
        "ne" => Algorithm::Nepali,
        "nl" => Algorithm::Dutch,
        "pl" => Algorithm::Polish,
        "pt" => Algorithm::Portuguese,
        "ro" => Algorithm::Romanian,
        "ru" => Algorithm::Russian,
        "sr" => Algorithm::Serbian,
        "st" => Algorithm::Sesotho,
        "sv" => Algorithm::Swedish,
        "ta" => Algorithm::Tamil,
        "tr" => Algorithm::Turkish,
        "uk" => Algorithm::Ukrainian,
        "yi" => Algorithm::Yiddish,
        _ => return None,
    })
}
