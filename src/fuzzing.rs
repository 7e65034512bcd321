//! Ways in to the parsers, for `cargo fuzz`.

use crate::diagnostic::{Result, Warnings};
use crate::job::Job;
use crate::order::Custom;
use crate::read::{self, ReadOptions};
use crate::select::Filter;

/// An error is a fine outcome, but showing it must not panic either.
pub fn run(work: impl FnOnce() -> Result<()>) {
    if let Err(error) = work() {
        std::hint::black_box(error.to_string());
    }
}

pub fn print(format: &str, file_name: &str, bytes: &[u8]) -> Result<()> {
    let format = crate::Format::parse("a.frm", format)?;
    crate::print(crate::Dictionary::from_bytes(file_name, bytes)?, &format, std::io::sink()).map(drop)
}

pub fn filter(text: &str) -> Result<()> {
    let mut job = Job::default();
    job.selection.filters.push(Filter::parse(text)?);
    prepare(&job, "Headword,Part of Speech,Translation\nrun,verb,laufen\nrun,,7\n")
}

/// Sorts the words of the rules by that text as a --rules file of any kind, and as an --alphabet.
pub fn rules(text: &str) -> Result<()> {
    let words: Vec<&str> = text.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation()).collect();
    let words = format!("Headword\nword\n{}\n", words.join("\n"));
    let mut job = Job { output: crate::write::OutputFormat::Html, ..Job::default() };
    job.order.custom = Some(Custom::Alphabet(text.into()));
    _ = prepare(&job, &words);
    job.order.custom = Some(Custom::File { name: "rules".into(), text: text.into() });
    prepare(&job, &words)
}

fn prepare(job: &Job, table: &str) -> Result<()> {
    let warnings = &mut Warnings::default();
    let dictionary = read::read_bytes(table.into(), "words.csv".as_ref(), &ReadOptions::default(), warnings)?;
    job.prepare(dictionary, "words.csv", warnings).map(drop)
}
