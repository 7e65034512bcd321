//! The options that say how a dictionary is read.

use clap::{Args, ValueEnum};

use crate::dictionary::Mapping;
use crate::encoding::Encoding;
use crate::job::Job;
use crate::read::{InputFormat, ReadOptions};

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
    /// The sheet of a workbook, by name or number; all joins them, with their names in the field Sheet
    #[arg(long = "sheet", value_name = "SHEET")]
    pub sheets: Vec<String>,
    /// Leave out the rows that are hidden in a workbook
    #[arg(long)]
    pub visible_only: bool,
    /// Print HTML in values as it is, and not as its text
    #[arg(long)]
    pub keep_html: bool,
    /// The language of the headwords, in a file that has several
    #[arg(long, value_name = "LANGUAGE")]
    pub source_language: Option<String>,
    /// The language of the translations, in a file that has several
    #[arg(long, value_name = "LANGUAGE")]
    pub target_language: Option<String>,
    /// Leave out what FieldWorks withholds from this publication; all prints everything [default: Main Dictionary]
    #[arg(long, value_name = "NAME")]
    pub publication: Option<String>,
    /// Let NAME mean FIELD: Headword=lemma, Translation=3; repeatable
    #[arg(long = "map", value_name = "NAME=FIELD")]
    pub mappings: Vec<Mapping>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Answer {
    Yes,
    No,
}

impl InputOptions {
    pub fn reading(&self, job: &Job) -> ReadOptions {
        ReadOptions {
            format: self.input_format,
            encoding: self.encoding,
            name: self.name.clone(),
            has_header: self.header.map(|answer| answer == Answer::Yes),
            sheet: self.sheets.last().cloned(),
            visible_only: self.visible_only,
            keep_html: self.keep_html,
            source_language: self.source_language.clone(),
            target_language: self.target_language.clone(),
            publication: self.publication.clone(),
            mappings: self.mappings.clone(),
            wanted_names: job.field_names(),
            threads: job.threads,
        }
    }
}
