//! Ways in to the parsers, for `cargo fuzz`.

use std::io::{Cursor, Write};

use zip::CompressionMethod;
use zip::write::SimpleFileOptions;

use crate::diagnostic::{Result, Warnings};
use crate::host::Host;
use crate::project::Project;
use crate::read::{self, ReadOptions};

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

/// Reads `bytes` as a file in the format that the first of them chooses.
pub fn input(bytes: &[u8]) -> Result<()> {
    let names = [
        "csv", "txt", "json", "yaml", "md", "po", "u8", "dsl", "tei", "mtf", "docx", "xlsx", "ods", "lift",
        "tbx", "xml", "gz",
    ];
    let Some((&choice, bytes)) = bytes.split_first() else { return Ok(()) };
    read_as(names[usize::from(choice) % names.len()], bytes)
}

/// Reads `bytes` as a file with this extension.
pub fn read_as(extension: &str, bytes: &[u8]) -> Result<()> {
    // No fuzzer would get past a zip's checksums.
    let zipped = match extension {
        "docx" => zip(&[("word/document.xml", bytes)]),
        "ods" => zip(&[("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"), ("META-INF/manifest.xml", b"<a/>"), ("content.xml", bytes)]),
        "xlsx" => zip(&[
            ("_rels/.rels", b"<Relationships><Relationship Id='a' Target='xl/workbook.xml' Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument'/></Relationships>"),
            ("xl/workbook.xml", b"<workbook><sheets><sheet name='a' r:id='a'/></sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", b"<Relationships><Relationship Id='a' Target='worksheets/a.xml' Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet'/></Relationships>"),
            ("xl/worksheets/a.xml", bytes),
        ]),
        "gz" => gzip(bytes),
        _ => None,
    };
    let (name, warnings) = (format!("a.{extension}"), &mut Warnings::default());
    read::read_bytes(
        zipped.unwrap_or_else(|| bytes.into()),
        name.as_ref(),
        &ReadOptions::default(),
        warnings,
    )?;
    std::hint::black_box(warnings.take());
    Ok(())
}

fn gzip(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
    encoder.write_all(bytes).ok()?;
    encoder.finish().ok()
}

fn zip(files: &[(&str, &[u8])]) -> Option<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive
            .start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored))
            .ok()?;
        archive.write_all(bytes).ok()?;
    }
    Some(archive.finish().ok()?.into_inner())
}

pub fn filter(text: &str) -> Result<()> {
    let keys = format!("where = {}", toml::Value::from(text));
    built(&keys, Host::in_memory(), "Headword,Part of Speech,Translation\nrun,verb,laufen\nrun,,7\n")
}

/// Sorts the words of the rules by that text as a file of rules of any kind, and as an alphabet.
pub fn rules(text: &str) -> Result<()> {
    let words: Vec<&str> = text.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation()).collect();
    let words = format!("Headword\nword\n{}\n", words.join("\n"));
    built(&format!("output = 'a.html'\nalphabet = {}", toml::Value::from(text)), Host::in_memory(), &words)?;
    built("output = 'a.html'\nrules = 'rules'", Host::in_memory().with_file("rules", text), &words)
}

pub fn project(text: &str) -> Result<()> {
    built(
        text,
        Host::in_memory().with_file("a.md", "# A\n\nText"),
        "Word,Meaning,Topic\nrun,laufen,1\nsit,sitzen,2\n",
    )
}

fn built(keys: &str, host: Host, table: &str) -> Result<()> {
    let project = Project::parse("book.toml", &format!("dictionary = 'words.csv'\n{keys}"))?;
    for diagnostic in crate::build(&project, &host.with_file("words.csv", table)).diagnostics {
        std::hint::black_box(diagnostic.to_string());
    }
    Ok(())
}
