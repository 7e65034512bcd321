//! The options. Their comments are the text of `--help` and of the manual page.

use std::path::PathBuf;

use clap::{Args, CommandFactory, FromArgMatches, Parser, ValueHint};

use super::input::InputOptions;
use super::sorting::SortOptions;
use crate::encoding::Encoding;
use crate::format::Override;
use crate::write::{Newline, OutputFormat, PageRanges, PdfStandard};

const EXAMPLES: &str = "\
Examples:
  dictprint --format book words.xlsx -o book.pdf
  dictprint --format book --set paper=a5 --booklet words.csv -o booklet.pdf
  dictprint --format paperback --append-index Translation my.lift -o book.pdf
  dictprint my.lift -o book.docx
  dictprint --format myform.frm mydict.json | lp";

const MAIN_OPTIONS: &str = "\
Usage: dictprint [OPTIONS] DICTIONARY...

  -f, --format FILE|NAME  book, paperback, glossary, short, or a .frm file
  -o, --output FILE       .pdf, .docx, .html or .rtf; any other name gets text
      --set NAME=VALUE    A setting of the format: paper=letter, font_size=9
      --list-fields       Show how the dictionary is read
      --map NAME=FIELD    Choose a column: Headword=Spanish, Translation=3
      --hide FIELD        Leave a field out; --show adds or relabels one
      --locale TAG        Sort by this language: de, sv, es-u-co-trad
      --alphabet LETTERS  Sort by an alphabet of your own: \"a b ch d\"
      --index FIELD       Print the reverse dictionary

dictprint --help has all options.";

const STATUSES: &str =
    "Exit status: 0 printed; 1 bad input, failed output or no entry selected; 2 wrong usage.";

/// Prints a dictionary or glossary as text, PDF or Word, in alphabetical order
#[derive(Debug, Parser)]
#[command(name = "dictprint", version, after_help = format!("{EXAMPLES}\n\n{STATUSES}"), max_term_width = 100, arg_required_else_help = true, args_override_self = true)]
pub struct Options {
    /// A spreadsheet, a word list, a termbase or a lexicon; - is standard input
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

impl Options {
    /// Ends the program after help or a wrong option.
    pub fn from_arguments() -> Self {
        // Windows' shells leave `*.csv` to the program.
        let arguments: Vec<_> = wild::args_os().collect();
        let mut command = Self::command();
        if arguments.len() < 2 || arguments.iter().any(|argument| argument == "-h") {
            let about = command.get_about().map(ToString::to_string).unwrap_or_default();
            command = command.override_help(format!("{about}\n\n{EXAMPLES}\n\n{MAIN_OPTIONS}"));
        }
        Self::from_arg_matches(&command.get_matches_from(arguments)).unwrap_or_else(|error| error.exit())
    }
}

#[derive(Debug, Args)]
pub struct OutputOptions {
    /// A .frm file or a built-in format, such as book [default: book for Word, HTML and RTF, else a list of all fields]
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
    /// What to write [default: by the output's extension, else text]
    #[arg(long, value_name = "KIND", ignore_case = true)]
    pub output_format: Option<OutputFormat>,
    /// The same as --output-format pdf
    #[arg(long)]
    pub pdf: bool,
    /// Print these fields too, or under another label: Source,Plural=pl.; repeatable
    #[arg(long = "show", value_name = "FIELD[=LABEL]")]
    pub shown: Vec<String>,
    /// Leave these fields out; repeatable
    #[arg(long = "hide", value_name = "FIELD")]
    pub hidden: Vec<String>,
    /// A Markdown text to go after the title page
    #[arg(long, value_name = "FILE")]
    pub preface: Option<PathBuf>,
    /// Add an index by this field after the dictionary; repeatable
    #[arg(long = "append-index", value_name = "FIELD")]
    pub appended_indexes: Vec<String>,
    /// The folder of the pictures [default: the dictionary's own]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub pictures: Option<PathBuf>,
    /// Put two pages of the PDF on each side of a sheet, in the order for folding
    #[arg(long)]
    pub booklet: bool,
    /// Write a PDF to this standard; repeatable
    #[arg(long = "pdf-standard", value_name = "NAME", ignore_case = true, value_delimiter = ',')]
    pub pdf_standards: Vec<PdfStandard>,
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

fn words(text: &str) -> Result<String, &'static str> {
    Some(crate::dictionary::cleaned(text)).filter(|text| !text.is_empty()).ok_or("it is empty")
}
