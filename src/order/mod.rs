//! Alphabetical order: a language's, a set of rules' or an alphabet's, and the headings that follow it.

mod attributes;
mod custom;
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
use std::collections::BTreeSet;

use icu_collator::options::{AlternateHandling, Strength};
use icu_locale_core::Locale;
use icu_properties::CodePointMapData;
use icu_properties::props::Script;

pub use attributes::Attributes;
pub use custom::{Custom, LARGEST_RULES};
pub use filing::{Filing, IgnoredPrefixes};
pub use sort::sorted;
pub use tailoring::Comparer;

use crate::diagnostic::{Code, Error, Result, Warnings, list, option, quote};
use crate::dictionary::Dictionary;
use crate::language;
use custom::{Alphabet, OrderCompiler};
use filing::Readings;
use tailoring::{WeightTable, languages};

static ROOT_LOCALE: Locale = Locale::UNKNOWN;
/// Sorts before every letter, whatever the attributes.
const WORD_BREAK: char = '\u{FFFE}';
const WORD_SEPARATORS: [char; 9] = [' ', '\n', '\u{A0}', '\u{202F}', '\u{3000}', '-', '‐', '‑', '–'];
/// Keyboards and word processors give any of these for the one sign that was meant.
pub const APOSTROPHES: [char; 8] = ['\'', '’', 'ʼ', '‘', 'ʻ', 'ꞌ', '´', '`'];

#[derive(Debug, Clone, Default)]
pub struct OrderOptions {
    pub locale: Option<Locale>,
    pub attributes: Attributes,
    pub custom: Option<Custom>,
    /// `sea lion` < `seal`.
    pub word_by_word: bool,
    pub ignored_prefixes: IgnoredPrefixes,
}

impl OrderOptions {
    /// Finds the faults in the user's alphabet or rules before any dictionary is read.
    pub fn check(&self) -> Result<()> {
        let Some(custom) = &self.custom else { return Ok(()) };
        let base = self.locale.as_ref().unwrap_or(&ROOT_LOCALE);
        let compiler = OrderCompiler { base, language: &base.id, attributes: self.attributes };
        compiler.chosen(custom, &mut Warnings::default()).map(drop)
    }
}

#[derive(Debug)]
pub struct Order {
    pub locale: Locale,
    table: WeightTable,
    attributes: Attributes,
    whole: Comparer,
    /// Sees letters only: no accents and no case.
    letters: Comparer,
    pub alphabet: Option<Alphabet>,
    /// The file beside the dictionary that gave the order.
    found_in: Option<String>,
    pub ignored_prefixes: IgnoredPrefixes,
    readings: Option<Readings>,
    /// What counts as the end of a word; nothing in letter-by-letter order.
    word_separators: Vec<char>,
    /// Whether words that collate the same are ordered by code point, so that file order cannot show.
    breaks_ties_by_spelling: bool,
}

impl Order {
    /// The options override what the dictionary says of its own order.
    pub fn new(options: &OrderOptions, dictionary: &Dictionary, warnings: &mut Warnings) -> Result<Self> {
        let about = &dictionary.about;
        let named = options.locale.as_ref().or(about.locale.as_ref());
        let readings = if named.is_some_and(goes_by_shape) { None } else { Readings::find(dictionary) };
        let locale = named.cloned().or(readings.map(Readings::language)).unwrap_or(Locale::UNKNOWN);
        let asked = options.attributes.or(check_locale(&locale)?);
        let base = options.locale.as_ref().unwrap_or(&ROOT_LOCALE);
        let compiler = OrderCompiler { base, language: &locale.id, attributes: asked };
        let mut custom = match &options.custom {
            Some(custom) => Some(compiler.chosen(custom, warnings)?),
            None if options.locale.is_none() => compiler.own(about, warnings)?,
            None => None,
        };
        warn_of_language(&locale, custom.is_none(), warnings);
        if let Some(custom) = &mut custom
            && let Some(caveat) = custom.caveat.take()
        {
            warnings.push(Code::ApproximateOrder, caveat);
        }
        let is_by_rules = custom.as_ref().is_some_and(|custom| custom.alphabet.is_none());
        let (mut table, alphabet, found_in) = match custom {
            Some(custom) => (WeightTable::of_rules(custom.tailoring), custom.alphabet, custom.found_in),
            None => (WeightTable::of_language(&locale)?, None, None),
        };
        table.reordering = tailoring::reordering_of(&locale)?.or(table.reordering);
        let chosen = asked.or(table.attributes());
        let attributes = chosen.or_letter_by_letter();
        let mut word_separators = Vec::new();
        if options.word_by_word {
            let is_letter = |sign: char| table.letters().iter().any(|letter| letter.contains(sign));
            word_separators.extend(WORD_SEPARATORS.into_iter().filter(|&sign| !is_letter(sign)));
        }
        let order = Self {
            whole: table.comparer(attributes)?,
            letters: table.comparer(at_strength(Strength::Primary).or(attributes))?,
            word_separators,
            breaks_ties_by_spelling: chosen.strength.is_none() && !is_by_rules,
            locale,
            table,
            attributes,
            alphabet,
            found_in,
            ignored_prefixes: options.ignored_prefixes.clone(),
            readings,
        };
        // ICU4X's order by radicals is only the general order with index marks, so a mark equals its radical.
        if order.letter_key("\u{FDD0}一") == order.letter_key("一") {
            let warning =
                Error::new("the order by radicals follows the code points, which misplaces some characters");
            warnings
                .push(Code::ApproximateOrder, warning.help("zh-u-co-stroke orders them by their strokes"));
        }
        Ok(order)
    }

    pub fn compare(&self, one: &str, other: &str) -> Ordering {
        self.whole.compare(&self.with_word_breaks(one), &self.with_word_breaks(other))
    }

    fn append_key(&self, word: &str, key: &mut Vec<u8>) {
        self.whole.append_key(&self.with_word_breaks(word), key);
    }

    /// Replaces `key` with bytes that order words by their letters alone.
    pub fn write_letter_key(&self, word: &str, key: &mut Vec<u8>) {
        key.clear();
        self.append_letter_key(word, key);
    }

    fn append_letter_key(&self, word: &str, key: &mut Vec<u8>) {
        self.letters.append_key(&self.with_word_breaks(word), key);
    }

    pub fn letter_key(&self, word: &str) -> Vec<u8> {
        let mut key = Vec::new();
        self.write_letter_key(word, &mut key);
        key
    }

    /// This order, blind to differences finer than `strength`.
    pub fn coarser(&self, strength: Strength) -> Result<Comparer> {
        self.table.comparer(at_strength(strength).or(self.attributes))
    }

    /// Like [`Self::coarser`], but every sign and every digit counts as it stands.
    pub fn literal(&self, strength: Strength) -> Result<Comparer> {
        let alternate = Some(AlternateHandling::NonIgnorable);
        let numeric = Some(false);
        self.table.comparer(Attributes { alternate, numeric, ..at_strength(strength) }.or(self.attributes))
    }

    /// Tells of the headwords that this order has no proper place for, and of an order that no option chose.
    pub fn warn_of_strays(&self, dictionary: &Dictionary, file: &str, warnings: &mut Warnings) {
        if let Some(name) = &self.found_in {
            let note = Error::new(format!("sorting by the writing system's order in {}", quote(name)));
            let [locale, rules, alphabet] = ["locale", "rules", "alphabet"].map(option);
            let hint = format!("{locale}, {rules} or {alphabet} gives another order");
            warnings.note(Code::OwnOrder, note.in_file(file).help(hint));
        }
        let filing = Filing::new(dictionary, self);
        let without_reading = filing.without_reading();
        if !without_reading.is_empty() {
            let warning = Error::new(format!("headwords have no reading: {}", list(without_reading, 5)));
            warnings.push(
                Code::NoReading,
                warning.in_file(file).help("they stand apart from the others; fill in their readings"),
            );
        }
        let stray_letters =
            BTreeSet::from_iter(self.stray_letters(&filing).into_iter().map(|(_, letter)| letter));
        if !stray_letters.is_empty() {
            let letters = list(stray_letters.into_iter().map(String::from), 30);
            let warning = Error::new(format!("headwords have letters outside the alphabet: {letters}"));
            warnings.push(
                Code::StrayLetter,
                warning
                    .in_file(file)
                    .help("they sort after it; add them to the alphabet to place them")
                    .with_proof_hint(true),
            );
        }
    }

    /// The letters that a given alphabet lacks, each with the position of an entry that has it.
    pub fn stray_letters(&self, filing: &Filing<'_>) -> Vec<(usize, char)> {
        let words = filing.dictionary.entries.iter().map(|&entry| filing.word(entry));
        self.alphabet.as_ref().map(|alphabet| alphabet.stray_letters(words)).unwrap_or_default()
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

/// The attributes that the tag's keywords set. A keyword that is not supported is an error.
pub fn check_locale(locale: &Locale) -> Result<Attributes> {
    languages::check_type(locale)?;
    tailoring::reordering_of(locale)?;
    Attributes::from_keywords(locale)
}

fn warn_of_language(locale: &Locale, gives_the_order: bool, warnings: &mut Warnings) {
    let name = quote(locale.id.language.as_str());
    if !language::may_exist(locale) {
        let warning = Error::new(format!("{name} is no known language; using the general order"));
        warnings.push(
            Code::ApproximateOrder,
            warning
                .help(format!("give {} its code, such as cs, or its name, such as Czech", option("locale"))),
        );
    } else if gives_the_order && languages::has_only_a_draft(locale) {
        let warning = Error::new(format!("the order of {name} is not built in; using the general order"));
        let [rules, alphabet] = ["rules", "alphabet"].map(option);
        let hint = format!("CLDR has a draft of it: give that LDML file to {rules}, or use {alphabet}");
        warnings.push(Code::ApproximateOrder, warning.help(hint));
    }
}

/// Whether the tag asks for Han characters by their strokes or radicals.
fn goes_by_shape(locale: &Locale) -> bool {
    languages::collation_type(locale).is_some_and(|kind| ["stroke", "unihan"].contains(&kind.as_str()))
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
