//! Alphabetical order: a language's, a set of rules' or an alphabet's, and the headings that follow it.

mod alphabet;
mod attributes;
mod filing;
pub mod groups;
mod headings;
mod prefix;
mod sort;
mod tailoring;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cmp::Ordering;

use icu_collator::Collator;
use icu_collator::options::{AlternateHandling, Strength};
use icu_locale_core::Locale;
use icu_locale_core::extensions::unicode::key;
use icu_properties::CodePointMapData;
use icu_properties::props::Script;

pub use attributes::Attributes;
pub use filing::{Filing, IgnoredPrefixes};
pub use sort::sorted;
pub use tailoring::Tailoring;

use crate::diagnostic::{Error, Result, Source, Warnings, list, quote};
use crate::dictionary::{About, Dictionary};
use crate::language;
use alphabet::Alphabet;
use filing::Readings;
use tailoring::Table;

/// Sorts before every letter, whatever the attributes.
const WORD_BREAK: char = '\u{FFFE}';
const WORD_SEPARATORS: [char; 9] = [' ', '\n', '\u{A0}', '\u{202F}', '\u{3000}', '-', '‐', '‑', '–'];
/// Keyboards and word processors give any of these for the one sign that was meant.
const APOSTROPHES: [char; 8] = ['\'', '’', 'ʼ', '‘', 'ʻ', 'ꞌ', '´', '`'];

/// ICU4X's data for these languages files the conjunct letter क्ष and its kin under their first part.
const REPAIRED: [(&str, &str); 4] = [
    ("as", "&ঔ < ং < ঁ < ঃ &[before 1]ত < ৎ = ত্\\u200D &হ < ক্ষ"),
    ("kok", "&ॐ < ं << ँ < ः &ह < ळ < क्ष"),
    ("mr", "&ॐ < ं << ँ < ः &ह < ळ < क्ष < ज्ञ"),
    ("or", "&ଔ < ଁ < ଂ < ଃ &ହ < କ୍ଷ &ଯ << ୟ"),
];

/// An order that takes the place of the language's.
#[derive(Debug, Clone)]
pub enum Custom {
    Rules(Box<Tailoring>),
    Alphabet(String),
}

#[derive(Debug, Clone, Default)]
pub struct OrderOptions {
    pub locale: Option<Locale>,
    pub attributes: Attributes,
    pub custom: Option<Custom>,
    /// `sea lion` < `seal`.
    pub word_by_word: bool,
    pub ignored_prefixes: IgnoredPrefixes,
}

#[derive(Debug)]
pub struct Order {
    pub locale: Locale,
    table: Table,
    attributes: Attributes,
    collator: Collator,
    /// Sees letters only: no accents and no case.
    letters: Collator,
    alphabet: Option<Alphabet>,
    pub ignored_prefixes: IgnoredPrefixes,
    readings: Option<Readings>,
    /// What counts as the end of a word; nothing in letter-by-letter order.
    word_separators: Vec<char>,
    /// Whether words that collate the same are ordered by code point, so that file order cannot show.
    breaks_ties_by_spelling: bool,
}

impl Order {
    /// Options come before what the dictionary says of its own order.
    pub fn new(options: &OrderOptions, dictionary: &Dictionary, warnings: &mut Warnings) -> Result<Self> {
        let about = &dictionary.about;
        let named = options.locale.as_ref().or(about.locale.as_ref());
        let readings = Readings::find(dictionary).filter(|_| !named.is_some_and(goes_by_shape));
        let locale = named.cloned().or(readings.map(Readings::language)).unwrap_or(Locale::UNKNOWN);
        let keywords = check_locale(&locale)?;
        if !language::may_exist(&locale) {
            let warning = Error::new(format!(
                "{} is no known language; using the general order",
                quote(locale.id.language.as_str())
            ));
            warnings.push(warning.help("give --locale its code, such as cs, or its name, such as Czech"));
        }
        let own = options.locale.is_none().then_some(about);
        let (rules, alphabet) = custom_order(options.custom.as_ref(), own, &locale)?;
        let is_by_rules = rules.is_some() && alphabet.is_none();
        if is_by_rules && options.locale.is_some() && Table::new(&locale, None).is_language_tailored() {
            let warning = Error::new(format!(
                "the rules take the place of the order of {}",
                quote(&locale.to_string())
            ));
            warnings.push(warning.help("to keep that language's letters, write them into the rules too"));
        }
        let chosen = options
            .attributes
            .or(keywords)
            .or(rules.as_ref().map(|rules| rules.attributes).unwrap_or_default());
        let table = match rules {
            Some(rules) => Table::new(&Locale::UNKNOWN, Some(rules)),
            None => Table::new(&locale, repaired_rules(&locale)?),
        };
        let attributes = chosen.or_letter_by_letter();
        let is_letter = |sign: &char| table.letters().iter().any(|letter| letter.contains(*sign));
        Ok(Self {
            collator: table.collator(attributes)?,
            letters: table.collator(at_strength(Strength::Primary).or(attributes))?,
            word_separators: WORD_SEPARATORS
                .into_iter()
                .filter(|sign| options.word_by_word && !is_letter(sign))
                .collect(),
            breaks_ties_by_spelling: chosen.strength.is_none() && !is_by_rules,
            locale,
            table,
            attributes,
            alphabet,
            ignored_prefixes: options.ignored_prefixes.clone(),
            readings,
        })
    }

    pub fn compare(&self, one: &str, other: &str) -> Ordering {
        self.collator.as_borrowed().compare(&self.with_word_breaks(one), &self.with_word_breaks(other))
    }

    fn append_key(&self, word: &str, key: &mut Vec<u8>) {
        let Ok(()) = self.collator.as_borrowed().write_sort_key_to(&self.with_word_breaks(word), key);
    }

    /// Replaces `key` with bytes that order words by their letters alone.
    pub fn write_letter_key(&self, word: &str, key: &mut Vec<u8>) {
        key.clear();
        self.append_letter_key(word, key);
    }

    fn append_letter_key(&self, word: &str, key: &mut Vec<u8>) {
        let Ok(()) = self.letters.as_borrowed().write_sort_key_to(&self.with_word_breaks(word), key);
    }

    pub fn letter_key(&self, word: &str) -> Vec<u8> {
        let mut key = Vec::new();
        self.write_letter_key(word, &mut key);
        key
    }

    /// This order, blind to differences finer than `strength`.
    pub fn coarser(&self, strength: Strength) -> Result<Collator> {
        self.table.collator(at_strength(strength).or(self.attributes))
    }

    /// Like [`Self::coarser`], but every sign and every digit counts as it stands.
    pub fn literal(&self, strength: Strength) -> Result<Collator> {
        let (alternate, numeric) = (Some(AlternateHandling::NonIgnorable), Some(false));
        self.table.collator(Attributes { alternate, numeric, ..at_strength(strength) }.or(self.attributes))
    }

    /// Tells of the headwords that this order has no proper place for.
    pub fn warn_of_strays(&self, dictionary: &Dictionary, file: &str, warnings: &mut Warnings) {
        let filing = Filing::new(dictionary, self);
        let unread = filing.unread();
        if !unread.is_empty() {
            let warning = Error::new(format!("headwords have no reading: {}", list(unread, 5)));
            warnings
                .push(warning.in_file(file).help("they stand apart from the others; fill in their readings"));
        }
        let Some(alphabet) = &self.alphabet else { return };
        let strangers = alphabet.strangers(dictionary.entries.iter().map(|&entry| filing.word(entry)));
        if !strangers.is_empty() {
            let letters = list(strangers.into_iter().map(String::from), 30);
            let warning = Error::new(format!("headwords have letters outside the alphabet: {letters}"));
            warnings.push(
                warning.in_file(file).help("they sort after it; add them to the alphabet to place them"),
            );
        }
    }

    fn with_word_breaks<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let separators = self.word_separators.as_slice();
        if separators.is_empty() || !text.contains(separators) {
            return text.into();
        }
        // The hyphen of an affix is not between words.
        let is_word = |c: char| c.is_alphanumeric();
        let start = text.find(is_word).unwrap_or(text.len());
        let end = text.rfind(is_word).unwrap_or(start);
        let mut marked = String::with_capacity(text.len() + 8);
        for (at, character) in text.char_indices() {
            if !(start..end).contains(&at) || !separators.contains(&character) {
                marked.push(character);
            } else if !marked.ends_with(WORD_BREAK) {
                marked.push(WORD_BREAK);
            }
        }
        marked.into()
    }
}

/// The attributes that the tag's keywords set, if all of them work.
pub fn check_locale(locale: &Locale) -> Result<Attributes> {
    let asked = locale.extensions.unicode.keywords.get(&key!("co")).map(ToString::to_string);
    let is_usual = |kind: &str| match locale.id.language.as_str() {
        "zh" | "yue" => ["pinyin", "stroke"].contains(&kind),
        "sv" => kind == "reformed",
        _ => false,
    };
    match asked {
        Some(kind)
            if kind != "standard" && !is_usual(&kind) && !Table::new(locale, None).has_collation_type() =>
        {
            let error = Error::new(format!(
                "there is no {} order for {}",
                quote(&kind),
                quote(&locale.id.to_string())
            ));
            Err(error.help("some that exist: de-u-co-phonebk, es-u-co-trad, zh-u-co-stroke, zh-u-co-zhuyin"))
        }
        _ => Attributes::from_keywords(locale),
    }
}

/// Whether the tag asks for Han characters by their strokes or radicals.
fn goes_by_shape(locale: &Locale) -> bool {
    let kind = locale.extensions.unicode.keywords.get(&key!("co"));
    kind.is_some_and(|kind| ["stroke", "unihan"].contains(&kind.to_string().as_str()))
}

/// The two kinds of kana count as one script.
fn script_of(letter: char) -> Script {
    match CodePointMapData::<Script>::new().get(letter) {
        Script::Katakana => Script::Hiragana,
        script => script,
    }
}

fn at_strength(strength: Strength) -> Attributes {
    Attributes { strength: Some(strength), case_level: Some(false), ..Attributes::default() }
}

fn custom_order(
    chosen: Option<&Custom>,
    own: Option<&About>,
    locale: &Locale,
) -> Result<(Option<Tailoring>, Option<Alphabet>)> {
    let from_alphabet = |name, text| {
        let alphabet = Alphabet::parse(Source { name, text }, &locale.id)?;
        Ok((Some(alphabet.compile(name)?), Some(alphabet)))
    };
    match (chosen, own) {
        (Some(Custom::Rules(rules)), _) => Ok((Some((**rules).clone()), None)),
        (Some(Custom::Alphabet(text)), _) => from_alphabet("--alphabet", text).map_err(Error::into_usage),
        (None, Some(About { rules: Some(text), .. })) => {
            Ok((Some(Tailoring::compile(Source { name: "the dictionary's \"rules\"", text })?), None))
        }
        (None, Some(About { alphabet: Some(text), .. })) => {
            from_alphabet("the dictionary's \"alphabet\"", text)
        }
        (None, _) => Ok((None, None)),
    }
}

fn repaired_rules(locale: &Locale) -> Result<Option<Tailoring>> {
    let found = REPAIRED.into_iter().find(|(language, _)| *language == locale.id.language.as_str());
    found.map(|(name, text)| Tailoring::compile(Source { name, text })).transpose()
}
