//! The options. Their comments are the text of `--help` and of the manual page.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::values::{LetterCase, LocaleName, NamedText, Separator, ShownFields, StrengthLevel, Words};
use crate::encoding::Encoding;
use crate::format::{ImprintItem, Override};
use crate::keys::{KeyedOption, Keys, options};
use crate::proof::Check;
use crate::read::ReadOptions;
use crate::write::{Newline, OutputFormat, PageRanges, PdfStandard};

/// Options that exclude each other. Where one wins over an earlier place, the other gives way.
pub const RIVALS: [[&str; 2]; 2] = [["rules", "alphabet"], ["output", "output-dir"]];

/// Every option that is also a key.
#[derive(Debug, Clone, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(about = None, long_about = None))]
pub struct Options {
    #[cfg_attr(feature = "cli", command(flatten, next_help_heading = "Output"))]
    pub book: BookOptions,
    #[cfg_attr(feature = "cli", command(flatten))]
    pub entries: EntryOptions,
}

/// The options in which one `entries` part may differ from another.
#[derive(Debug, Clone, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(about = None, long_about = None))]
pub struct EntryOptions {
    /// A spreadsheet, a word list, a termbase or a lexicon; - is standard input
    #[cfg_attr(feature = "cli", arg(id = "dictionary", value_name = "DICTIONARY", help_heading = None))]
    pub dictionaries: Vec<PathBuf>,
    #[cfg_attr(feature = "cli", command(flatten, next_help_heading = "Layout"))]
    pub layout: LayoutOptions,
    #[cfg_attr(feature = "cli", command(flatten, next_help_heading = "Input"))]
    pub input: ReadOptions,
    #[cfg_attr(feature = "cli", command(flatten, next_help_heading = "Order"))]
    pub order: SortOptions,
    #[cfg_attr(
        feature = "cli",
        command(flatten, next_help_heading = "Selection (all that are given must hold)")
    )]
    pub selection: SelectionOptions,
}

impl Keys for Options {
    fn keys(&mut self) -> Vec<KeyedOption<'_>> {
        let mut keys = self.entries.keys();
        keys.extend(self.book.keys());
        keys
    }
}

impl Keys for EntryOptions {
    fn keys(&mut self) -> Vec<KeyedOption<'_>> {
        let mut keys: Vec<KeyedOption<'_>> = vec![("dictionary", &mut self.dictionaries)];
        keys.extend(self.layout.keys());
        keys.extend(self.input.keys());
        keys.extend(self.order.keys());
        keys.extend(self.selection.keys());
        keys
    }
}

options! {
    pub struct BookOptions {
        /// A file or a device [default: standard output]
        "output" (short = 'o', value_name = "FILE", action = clap::ArgAction::Set) => outputs: Vec<PathBuf>,
        /// Write one file for each dictionary into this folder
        "output-dir" (value_name = "DIR", value_hint = clap::ValueHint::DirPath) => output_dir: Option<PathBuf>,
        /// What to write [default: by the output's extension, else text]
        "output-format" (value_name = "KIND", ignore_case = true) => output_format: Option<OutputFormat>,
        /// The same as --output-format pdf
        "pdf" => pdf: bool,
        /// Write the cover of the PDF too: back, spine and front
        "cover" (value_name = "FILE") => cover: Option<PathBuf>,
        /// Put two pages of the PDF on each side of a sheet, in the order for folding
        "booklet" => booklet: bool,
        /// Write a PDF for archives (a-2b) or for screen readers (ua-1); repeatable
        "pdf-standard" (value_name = "NAME", ignore_case = true, value_delimiter = ',') => pdf_standards: Vec<PdfStandard>,
        /// A font for the PDF or the Word file, tried before the installed ones; repeatable
        "font-file" (value_name = "FILE") => font_files: Vec<PathBuf>,
        /// Only these pages, by their printed numbers: 3-7,12
        "pages" (value_name = "LIST") => pages: Option<PageRanges>,
        /// The line end of text output [default: lf]
        "newline" (value_name = "KIND", ignore_case = true) => newline: Option<Newline>,
        /// The encoding of text output: cp437, cp850, windows-1252, utf-16le ... [default: utf-8]
        "output-encoding" (value_name = "NAME") => output_encoding: Option<Encoding>,
        /// Override a <set> of the format: page_length=66, 'page_eject=\f', paper=a5
        "set" (value_name = "NAME=VALUE", help_heading = "Layout") => overrides: Vec<Override>,
        /// Of the book: subtitle, author, publisher, edition, year, isbn, copyright, logo or blurb; repeatable
        "about" (value_name = "KEY=VALUE", help_heading = "Layout") => imprint: Vec<ImprintItem>,
        /// The language of labels, headings and dates: fr, id, zh ... [default: en]
        "reader-language" (value_name = "TAG", help_heading = "Layout") => reader_language: Option<LocaleName>,
        /// Word a term of --list-labels otherwise: Synonym=Same; repeatable
        "label" (value_name = "TERM=TEXT", help_heading = "Layout") => labels: Vec<NamedText>,
        /// Shorten word classes and genders as the reader's language does
        "abbreviate" (help_heading = "Layout") => abbreviate: bool,
        /// Shorten them, and this one so: 'verb, intransitive=vi.'; repeatable
        "abbreviation" (value_name = "CLASS=TEXT", help_heading = "Layout") => abbreviations: Vec<NamedText>,
        /// A Markdown text to go after the title page; repeatable
        "preface" (value_name = "FILE", help_heading = "Layout") => prefaces: Vec<PathBuf>,
        /// Add an index by this field after the dictionary; repeatable
        "append-index" (value_name = "FIELD", help_heading = "Layout") => appended_indexes: Vec<String>,
        /// List the dictionary's faults with their places, and print no pages
        "proof" (help_heading = "Proofreading") => proof: bool,
        /// Turn a check off, and its warning too; repeatable
        "allow" (value_name = "CODE", ignore_case = true, value_delimiter = ',', help_heading = "Proofreading") => allowed: Vec<Check>,
    }
}

options! {
    pub struct LayoutOptions {
        /// A .frm file or a built-in format, such as book [default: book for Word, HTML and RTF, else a list of all fields]
        "format" (short = 'f', value_name = "FILE|NAME") => format: Option<PathBuf>,
        /// The columns of table, test and cards, with their headings if you like: Word,Meaning=English
        "fields" (value_name = "FIELD[=HEADING],...") => fields: Vec<String>,
        /// Print these fields too, or under another label: Source,Plural=pl.; repeatable
        "show" (value_name = "FIELD[=LABEL]") => shown: Vec<ShownFields>,
        /// Leave these fields out; repeatable
        "hide" (value_name = "FIELD") => hidden: Vec<String>,
        /// The folder of the pictures [default: the dictionary's own]
        "pictures" (value_name = "DIR", value_hint = clap::ValueHint::DirPath) => pictures: Option<PathBuf>,
    }
}

options! {
    pub struct SortOptions {
        /// The language to sort by: sv, de-u-co-phonebk, fr_CA.UTF-8 [default: the dictionary's]
        "locale" (value_name = "TAG") => locale: Option<LocaleName>,
        /// Sort sea lion before seal [default: letter by letter]
        "word-by-word" => word_by_word: bool,
        /// Tell apart letters (1), accents (2), case (3), punctuation (4) or code points (5)
        "strength" (value_name = "1..5") => strength: Option<StrengthLevel>,
        /// Sort Polish before polish (upper), or after it
        "case-first" (value_name = "CASE", ignore_case = true) => case_first: Option<LetterCase>,
        /// Tell case apart even at strength 1 or 2
        "case-level" => case_level: bool,
        /// Sort A9 before A10
        "numeric" => numeric: bool,
        /// Compare accents from the end of the word: côte before coté
        "backwards-accents" => backwards_accents: bool,
        /// An order from a file: an alphabet, LDML, a Toolbox .lng, or ICU rules such as &n < ng
        "rules" (value_name = "FILE") => rules: Option<PathBuf>,
        /// The letters in their order: 'a b bw d e,é'
        "alphabet" (value_name = "LETTERS", allow_hyphen_values = true) => alphabet: Option<String>,
        /// File headwords without these leading words, which still print: "der,die,das" or "to"
        "ignore-prefix" (value_name = "WORDS") => ignored_prefixes: Vec<String>,
        /// Keep the order of the file
        "no-sort" => no_sort: bool,
        /// A random order within each group, which is the same for the same number
        "shuffle" (value_name = "SEED") => shuffle: Option<u64>,
        /// Swap FIELD and the headword: --index Translation prints the reverse dictionary
        "index" (value_name = "FIELD") => index: Option<String>,
        /// Make each part of a value a headword of its own: ';'
        "split" (value_name = "SEP") => split: Option<Separator>,
        /// Sort by this field first; in a format with headings, its values replace the letters
        "group-by" (value_name = "FIELD") => group_by: Option<String>,
    }
}

options! {
    pub struct SelectionOptions {
        /// Begin at the first headword that is not before WORD
        "from" (value_name = "WORD") => from: Option<String>,
        /// End with the last headword that begins with WORD
        "to" (value_name = "WORD") => to: Option<String>,
        /// A filter: "Part_of_Speech = 'verb' AND Headword LIKE 'ab*'"
        "where" (value_name = "EXPR") => filters: Vec<String>,
        /// Entries with TEXT in any field, whatever its case and accents
        "search" (value_name = "TEXT") => searches: Vec<Words>,
        /// Let --search find whole words only
        "whole-word" => whole_word: bool,
        /// The entries for this word or phrase, in any inflection; repeatable
        "lookup" (value_name = "WORD") => lookups: Vec<Words>,
        /// The entries for the words of this list or document; repeatable
        "lookup-file" (value_name = "FILE") => lookup_files: Vec<PathBuf>,
        /// Only the first N entries, after order and selection
        "limit" (value_name = "N") => limit: Option<NonZeroUsize>,
    }
}

/// The keys of the options that have a value.
pub fn given_keys(options: &mut impl Keys) -> Vec<&'static str> {
    options.keys().into_iter().filter(|(_, slot)| slot.is_given()).map(|(key, _)| key).collect()
}

/// Gives `options` the values that `later` has for `keys`.
pub fn override_keys<T: Keys>(options: &mut T, mut later: T, keys: &[&str]) {
    let has_given_rival = |key| {
        RIVALS.iter().any(|rivals| rivals.contains(&key) && rivals.iter().any(|own| keys.contains(own)))
    };
    for ((key, slot), (_, later)) in options.keys().into_iter().zip(later.keys()) {
        if keys.contains(&key) || has_given_rival(key) {
            slot.override_with(later);
        }
    }
}
