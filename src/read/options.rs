//! The options that say how a dictionary is read.

use super::concepts::Targets;
use super::formats::InputFormat;
use crate::dictionary::Mapping;
use crate::encoding::Encoding;
use crate::keys::{NameOrNumber, options};
use crate::parallel::Threads;

options! {
    pub struct ReadOptions {
        /// The dictionary's format [default: told from its contents and extension]
        "input-format" (value_name = "FORMAT", ignore_case = true) => format: Option<InputFormat>,
        /// The dictionary's encoding [default: as marked or declared, else UTF-8, else a guess]
        "encoding" (value_name = "NAME") => encoding: Option<Encoding>,
        /// The dictionary's name, for title pages and heads
        "name" (value_name = "NAME") => name: Option<String>,
        /// Whether a table's first row names its columns
        "header" (value_name = "ANSWER", ignore_case = true, value_parser = answer()) => has_header: Option<bool>,
        /// The sheet of a workbook, by name or number; all joins them, with their names in the field Sheet
        "sheet" (value_name = "SHEET") => sheet: Option<NameOrNumber>,
        /// Leave out the rows that are hidden in a workbook
        "visible-only" => visible_only: bool,
        /// Print HTML in values as it is, and not as its text
        "keep-html" => keep_html: bool,
        /// The language of the headwords, in a file that has several
        "source-language" (value_name = "LANGUAGE") => source_language: Option<String>,
        /// The language of the translations, in a file that has several; for a termbase also a list, or all
        "target-language" (value_name = "LANGUAGE") => target_language: Option<String>,
        /// Leave out what FieldWorks withholds from this publication; all prints everything [default: Main Dictionary]
        "publication" (value_name = "NAME") => publication: Option<String>,
        /// Let NAME mean FIELD: Headword=lemma, Translation=3; repeatable
        "map" (value_name = "NAME=FIELD") => mappings: Vec<Mapping>,
    }
    besides {
        /// The field names that the format and the other options use: a row with one of them is a header.
        wanted_names: Vec<String>,
        /// Set if word classes are to be shortened: the reader's language, or empty for that of the glosses.
        abbreviation_language: Option<String>,
        /// Set while a file is read, if the target language is a list or `all`.
        targets: Option<Targets>,
        /// Whether each record stays an entry of its own, with its place.
        keeps_places: bool,
        threads: Threads,
    }
}

#[cfg(feature = "cli")]
fn answer() -> impl clap::builder::TypedValueParser<Value = bool> {
    use clap::builder::{PossibleValuesParser, TypedValueParser};
    PossibleValuesParser::new(["yes", "no"]).map(|answer| answer.eq_ignore_ascii_case("yes"))
}
