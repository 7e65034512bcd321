//! The options. Their comments are the text of `--help` and of the manual page.

use std::path::PathBuf;

use clap::builder::NonEmptyStringValueParser;
use clap::{Args, Parser, ValueEnum, ValueHint};
use icu_locale_core::Locale;

use crate::dictionary::Mapping;
use crate::encoding::Encoding;
use crate::format::Override;
use crate::language;
use crate::read::InputFormat;
use crate::write::PageRanges;
use crate::write::text::Newline;

const EXAMPLES: &str = "\
Examples:
  dictprint words.csv
  dictprint --format book words.xlsx -o book.pdf
  dictprint --format myform.frm mydict.json | lp
  dictprint --format glossary --index Translation --locale de terms.tbx

Exit status: 0 printed; 1 bad input, failed output or no entry selected; 2 wrong usage.";

/// Prints a dictionary or glossary as pages of text or PDF, in the right alphabetical order
#[derive(Debug, Parser)]
#[command(name = "dictprint", version, after_help = EXAMPLES, max_term_width = 100, arg_required_else_help = true, args_override_self = true)]
pub struct Options {
    /// JSON, CSV, a spreadsheet, or an OpenTM2, TBX, Toolbox or LIFT file; - is standard input
    #[arg(value_name = "DICTIONARY", required_unless_present_any = ["list_formats", "dump_format", "check", "completions", "man"])]
    pub dictionaries: Vec<PathBuf>,
    #[command(flatten, next_help_heading = "Layout and output")]
    pub output: OutputOptions,
    #[command(flatten, next_help_heading = "Input")]
    pub input: InputOptions,
    #[command(flatten, next_help_heading = "Order")]
    pub order: SortOptions,
    #[command(flatten, next_help_heading = "Selection (all that are given must hold)")]
    pub selection: SelectionOptions,
    #[command(flatten, next_help_heading = "Information")]
    pub information: InformationOptions,
}

#[derive(Debug, Args)]
pub struct OutputOptions {
    /// A .frm file or a built-in format, such as book [default: all the dictionary's fields]
    #[arg(short, long, value_name = "FILE|NAME")]
    pub format: Option<PathBuf>,
    /// Override a <set> of the format: page_length=66, 'page_eject=\f', paper=a5
    #[arg(long = "set", value_name = "NAME=VALUE")]
    pub overrides: Vec<Override>,
    /// A file or a device [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write one file for each dictionary into this folder
    #[arg(long, value_name = "DIR", conflicts_with = "output", value_hint = ValueHint::DirPath)]
    pub output_dir: Option<PathBuf>,
    /// Write a PDF; implied by an output name that ends in .pdf
    #[arg(long)]
    pub pdf: bool,
    /// A font for the PDF, tried before the installed ones; repeatable
    #[arg(long = "font-file", value_name = "FILE")]
    pub font_files: Vec<PathBuf>,
    /// Only these pages, by their printed numbers: 3-7,12
    #[arg(long, value_name = "LIST")]
    pub pages: Option<PageRanges>,
    /// The line end of text output [default: lf]
    #[arg(long, value_name = "KIND", ignore_case = true)]
    pub newline: Option<Newline>,
    /// The encoding of text output: cp437, cp850, windows-1252, utf-16le ... [default: utf-8]
    #[arg(long, value_name = "NAME")]
    pub output_encoding: Option<Encoding>,
}

#[derive(Debug, Args)]
pub struct InputOptions {
    /// The dictionary's format [default: told from its contents and extension]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    pub input_format: Option<InputFormat>,
    /// The dictionary's encoding [default: as marked or declared, else UTF-8, else a guess]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// The dictionary's name, for title pages and heads
    #[arg(long)]
    pub name: Option<String>,
    /// Whether a table's first row names its columns
    #[arg(long, value_name = "ANSWER", ignore_case = true)]
    pub header: Option<Answer>,
    /// The sheet of a workbook, by name or number
    #[arg(long)]
    pub sheet: Option<String>,
    /// Print HTML in values as it is, and not as its text
    #[arg(long)]
    pub keep_html: bool,
    /// The language of the headwords, in a file that has several
    #[arg(long, value_name = "LANGUAGE")]
    pub source_language: Option<String>,
    /// The language of the translations, in a file that has several
    #[arg(long, value_name = "LANGUAGE")]
    pub target_language: Option<String>,
    /// Let NAME mean FIELD: Headword=lemma, Translation=3; repeatable
    #[arg(long = "map", value_name = "NAME=FIELD")]
    pub mappings: Vec<Mapping>,
}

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
    /// A file of ICU tailoring rules, such as &n < ng <<< Ng
    #[arg(long, value_name = "FILE", conflicts_with = "alphabet")]
    pub rules: Option<PathBuf>,
    /// The letters in their order: 'a b bw d e,é'
    #[arg(long, value_name = "LETTERS", allow_hyphen_values = true)]
    pub alphabet: Option<String>,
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

#[derive(Debug, Args)]
pub struct SelectionOptions {
    /// Begin at the first headword that is not before WORD
    #[arg(long, value_name = "WORD")]
    pub from: Option<String>,
    /// End with the last headword that begins with WORD
    #[arg(long, value_name = "WORD")]
    pub to: Option<String>,
    /// A filter: "Part_of_Speech = 'verb' AND Headword LIKE 'ab*'"
    #[arg(long = "where", value_name = "EXPR")]
    pub filters: Vec<String>,
    /// Entries with TEXT in any field, whatever its case and accents
    #[arg(long = "search", value_name = "TEXT", value_parser = words)]
    pub searches: Vec<String>,
    /// Let --search find whole words only
    #[arg(long, requires = "searches")]
    pub whole_word: bool,
    /// The entries for this word or phrase, in any inflection; repeatable
    #[arg(long = "lookup", value_name = "WORD", value_parser = words)]
    pub lookups: Vec<String>,
    /// The entries for the words of this list or document; repeatable
    #[arg(long = "lookup-file", value_name = "FILE")]
    pub lookup_files: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub struct InformationOptions {
    /// List the built-in formats
    #[arg(long, group = "question")]
    pub list_formats: bool,
    /// List the dictionary's fields with their levels, roles and counts
    #[arg(long, group = "question")]
    pub list_fields: bool,
    /// Show the format in use, to start your own from
    #[arg(long, group = "question")]
    pub dump_format: bool,
    /// Check the format, and its fields against a dictionary if one is given; print no pages
    #[arg(long, group = "question")]
    pub check: bool,
    /// Write a completion script
    #[arg(long, value_name = "SHELL", group = "question")]
    pub completions: Option<clap_complete::Shell>,
    /// Write the manual page
    #[arg(long, group = "question")]
    pub man: bool,
    /// Show no warnings and no progress
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Answer {
    Yes,
    No,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum LetterCase {
    Upper,
    Lower,
}

fn locale(text: &str) -> Result<Locale, &'static str> {
    language::parse(text).ok_or("give a language tag such as sv, pt-BR or de-u-co-phonebk")
}

fn words(text: &str) -> Result<String, &'static str> {
    Some(crate::dictionary::cleaned(text)).filter(|text| !text.is_empty()).ok_or("it is empty")
}
