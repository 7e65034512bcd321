//! The command's arguments: a project's options, and what only the command has.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, CommandFactory, FromArgMatches, Parser, ValueEnum};

use super::WRONG_USAGE;
use crate::diagnostic::{Code, Diagnostic, Error, Warnings};
use crate::project::Options;

const EXAMPLES: &str = "\
Examples:
  dictprint --format book words.xlsx -o book.pdf
  dictprint --format paperback --append-index Translation my.lift -o book.pdf
  dictprint my.lift -o book.docx
  dictprint --project book.toml --watch
  dictprint --format myform.frm mydict.json | lp";

const MAIN_OPTIONS: &str = "\
Usage: dictprint [OPTIONS] DICTIONARY...

  -f, --format FILE|NAME  book, paperback, table, test, cards, or a .frm file
  -o, --output FILE       .pdf, .docx, .html or .rtf; any other name gets text
      --set NAME=VALUE    A setting of the format: paper=letter, font_size=9
      --list-fields       Show how the dictionary is read
      --map NAME=FIELD    Choose a column: Headword=Spanish, Translation=3
      --hide FIELD        Leave a field out; --show adds or relabels one
      --locale TAG        Sort by this language: de, sv, es-u-co-trad
      --alphabet LETTERS  Sort by an alphabet of your own: \"a b ch d\"
      --index FIELD       Print the reverse dictionary
      --save-project FILE Keep these options in a file, for --project

dictprint --help has all options.";

const STATUSES: &str = "Exit status: 0 printed; 1 bad input, failed output or no entry selected; 2 wrong usage;\n3 --proof has findings.";

/// With one of these, no dictionary need be named.
const WITHOUT_DICTIONARY: [&str; 7] =
    ["project", "list_labels", "list_formats", "dump_format", "check", "completions", "man"];

/// Prints a dictionary or glossary as text, PDF or Word, in alphabetical order
#[derive(Debug, Parser)]
#[command(name = "dictprint", version, after_help = format!("{EXAMPLES}\n\n{STATUSES}"), max_term_width = 100)]
#[command(arg_required_else_help = true, args_override_self = true)]
#[command(mut_arg("dictionary", |argument| argument.required_unless_present_any(WITHOUT_DICTIONARY)))]
pub struct Arguments {
    #[command(flatten)]
    pub options: Options,
    #[command(flatten, next_help_heading = "Projects and messages")]
    pub run: RunOptions,
    #[command(flatten, next_help_heading = "Information")]
    pub questions: Questions,
    /// About the way in which the arguments were typed.
    #[arg(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// How the command runs. These say nothing about the book, and so are no keys.
#[derive(Debug, Args)]
pub struct RunOptions {
    /// Take the options from this file; those of the command line win
    #[arg(long, value_name = "FILE")]
    pub project: Option<PathBuf>,
    /// Build again whenever a file that was read changes
    #[arg(long, conflicts_with = "question")]
    pub watch: bool,
    /// Write each error, warning and note as text, or as a line of JSON
    #[arg(long, value_name = "KIND", ignore_case = true, default_value = "text")]
    pub message_format: MessageFormat,
    /// Show no warnings and no progress
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Text,
    Json,
}

/// Each is answered in place of printing.
#[derive(Debug, Args)]
pub struct Questions {
    /// Write the options, and what was guessed, to a new project file; print no pages
    #[arg(long, value_name = "FILE", group = "question", help_heading = "Projects and messages")]
    pub save_project: Option<PathBuf>,
    /// List the built-in formats
    #[arg(long, group = "question")]
    pub list_formats: bool,
    /// List the dictionary's fields with their levels, roles and counts
    #[arg(long, group = "question")]
    pub list_fields: bool,
    /// List the terms that a book can hold, in the reader's language
    #[arg(long, group = "question")]
    pub list_labels: bool,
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
}

impl Arguments {
    /// After help or a wrong option, there is only a status to end with.
    pub fn from_process() -> Result<Self, ExitCode> {
        // Windows' shells leave `*.csv` to the program.
        let typed: Vec<OsString> = wild::args_os().collect();
        let mut command = Self::command();
        if typed.len() < 2 || typed.iter().any(|argument| argument == "-h") {
            let about = command.get_about().map(ToString::to_string).unwrap_or_default();
            command = command.override_help(format!("{about}\n\n{EXAMPLES}\n\n{MAIN_OPTIONS}"));
        }
        let matches = command.try_get_matches_from(&typed);
        match matches.and_then(|matches| Self::from_arg_matches(&matches)) {
            Ok(arguments) => Ok(Self { warnings: warnings(&typed), ..arguments }),
            Err(error)
                if error.use_stderr()
                    && values(&typed, "--message-format").iter().any(|kind| kind == "json") =>
            {
                super::terminal::write_json(&diagnostic(&error));
                Err(WRONG_USAGE.into())
            }
            Err(error) => error.exit(),
        }
    }
}

/// Every value that was typed for `option`.
fn values(typed: &[OsString], option: &str) -> Vec<String> {
    let mut values = Vec::new();
    let mut words = typed.iter().map(|word| word.to_string_lossy().to_lowercase());
    while let Some(word) = words.next() {
        match word.split_once('=') {
            Some((name, value)) if name == option => values.push(value.to_owned()),
            None if word == option => values.extend(words.next()),
            _ => {}
        }
    }
    values
}

fn warnings(typed: &[OsString]) -> Vec<Diagnostic> {
    let mut warnings = Warnings::default();
    if values(typed, "--sheet").len() > 1 {
        let warning = Error::new("only the last --sheet is read").help("--sheet all reads every sheet");
        warnings.push(Code::IdleOption, warning);
    }
    warnings.take()
}

/// Clap's message has the fault in its first paragraph, and may have a tip after it.
fn diagnostic(error: &clap::Error) -> Diagnostic {
    let text = error.render().to_string();
    let fault = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    let tip = text.lines().find_map(|line| line.trim().strip_prefix("tip: "));
    Error::new(fault.split_whitespace().collect::<Vec<_>>().join(" "))
        .help(tip.unwrap_or("dictprint --help lists the options"))
        .into_usage()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keys::Keys;

    #[test]
    fn every_option_that_shapes_the_book_is_a_key() {
        let mut keys: Vec<&str> = Options::default().keys().into_iter().map(|(key, _)| key).collect();
        let no_keys = "project save-project watch message-format quiet list-formats list-labels list-fields dump-format check \
                       completions man";
        keys.extend(no_keys.split_whitespace());
        let command = Arguments::command();
        let mut options: Vec<&str> =
            command.get_arguments().map(|argument| argument.get_long().unwrap_or("dictionary")).collect();
        keys.sort_unstable();
        options.sort_unstable();
        assert_eq!(keys, options);
    }
}
