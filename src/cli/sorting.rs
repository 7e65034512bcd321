//! The options that set the order.

use std::path::PathBuf;

use clap::builder::NonEmptyStringValueParser;
use clap::{Args, ValueEnum};
use icu_collator::options::Strength;
use icu_collator::preferences::CollationCaseFirst;
use icu_locale_core::Locale;

use super::files::read_verbatim;
use crate::diagnostic::{Result, Warnings};
use crate::language;
use crate::order::{Attributes, Custom, IgnoredPrefixes, LARGEST_RULES, OrderOptions};
use crate::read::display_name;
use crate::text::composed;

#[derive(Debug, Args)]
pub struct SortOptions {
    /// The language to sort by: sv, de-u-co-phonebk, fr_CA.UTF-8 [default: the dictionary's]
    #[arg(long, value_name = "TAG", value_parser = locale)]
    pub locale: Option<Locale>,
    /// Sort sea lion before seal [default: letter by letter]
    #[arg(long)]
    pub word_by_word: bool,
    /// Tell apart letters (1), accents (2), case (3), punctuation (4) or code points (5)
    #[arg(long, value_name = "1..5", value_parser = clap::value_parser!(u8).range(1..=5))]
    pub strength: Option<u8>,
    /// Sort Polish before polish (upper), or after it
    #[arg(long, value_name = "CASE", ignore_case = true)]
    pub case_first: Option<LetterCase>,
    /// Tell case apart even at strength 1 or 2
    #[arg(long)]
    pub case_level: bool,
    /// Sort A9 before A10
    #[arg(long)]
    pub numeric: bool,
    /// Compare accents from the end of the word: côte before coté
    #[arg(long)]
    pub backwards_accents: bool,
    /// An order from a file: an alphabet, LDML, a Toolbox .lng, or ICU rules such as &n < ng
    #[arg(long, value_name = "FILE", conflicts_with = "alphabet")]
    pub rules: Option<PathBuf>,
    /// The letters in their order: 'a b bw d e,é'
    #[arg(long, value_name = "LETTERS", allow_hyphen_values = true)]
    pub alphabet: Option<String>,
    /// File headwords without these leading words, which still print: "der,die,das" or "to"
    #[arg(long, value_name = "WORDS", value_delimiter = ',')]
    pub ignore_prefix: Vec<String>,
    /// Keep the order of the file
    #[arg(long)]
    pub no_sort: bool,
    /// Swap FIELD and the headword: --index Translation prints the reverse dictionary
    #[arg(long, value_name = "FIELD")]
    pub index: Option<String>,
    /// Make each part of a value a headword of its own: ';'
    #[arg(long, value_name = "SEP", value_parser = NonEmptyStringValueParser::new())]
    pub split: Option<String>,
    /// Sort by this field first; in a format with headings, its values replace the letters
    #[arg(long, value_name = "FIELD")]
    pub group_by: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum LetterCase {
    Upper,
    Lower,
}

fn locale(text: &str) -> Result<Locale, &'static str> {
    language::parse(text).ok_or("give a language tag such as sv, pt-BR or de-u-co-phonebk")
}

impl SortOptions {
    pub fn order(&self, warnings: &mut Warnings) -> Result<OrderOptions> {
        let strengths = [
            Strength::Primary,
            Strength::Secondary,
            Strength::Tertiary,
            Strength::Quaternary,
            Strength::Identical,
        ];
        let attributes = Attributes {
            strength: self.strength.map(|level| strengths[usize::from(level) - 1]),
            case_first: self.case_first.map(|case| {
                if case == LetterCase::Upper { CollationCaseFirst::Upper } else { CollationCaseFirst::Lower }
            }),
            case_level: self.case_level.then_some(true),
            numeric: self.numeric.then_some(true),
            backwards_accents: self.backwards_accents.then_some(true),
            ..Attributes::default()
        };
        let custom = match &self.rules {
            Some(path) => {
                let text = read_verbatim(path, LARGEST_RULES, warnings)?;
                Some(Custom::File { name: display_name(path), text })
            }
            None => self.alphabet.clone().map(Custom::Alphabet),
        };
        let options = OrderOptions {
            locale: self.locale.clone(),
            attributes,
            custom,
            word_by_word: self.word_by_word,
            ignored_prefixes: IgnoredPrefixes(
                self.ignore_prefix.iter().map(|prefix| composed(prefix).into()).collect(),
            ),
        };
        options.check().map(|()| options)
    }
}
