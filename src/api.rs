//! The library's public face. It is kept small, because all of it must last.

use std::io::Write;
use std::path::Path;

use crate::diagnostic::{Error, Warnings};
use crate::job::{self, Job};
use crate::read::{self, ReadOptions};
use crate::write::{PageChoice, text};
use crate::{dictionary, format};

/// A dictionary in any of the input formats.
#[derive(Debug, Clone)]
pub struct Dictionary {
    contents: dictionary::Dictionary,
    file: String,
    warnings: Vec<String>,
}

impl Dictionary {
    /// Reads a file. Its format and encoding are told from its contents and its extension.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(path.as_ref(), |warnings| {
            read::read_path(path.as_ref(), &ReadOptions::default(), warnings)
        })
    }

    /// Reads `bytes` as if they were the contents of `file_name`.
    pub fn from_bytes(file_name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        let path = Path::new(file_name);
        Self::read(path, |warnings| read::read_bytes(bytes.into(), path, &ReadOptions::default(), warnings))
    }

    fn read(
        path: &Path,
        read: impl FnOnce(&mut Warnings) -> Result<dictionary::Dictionary, Error>,
    ) -> Result<Self, Error> {
        let mut warnings = Warnings::default();
        Ok(Self { contents: read(&mut warnings)?, file: read::display_name(path), warnings: warnings.take() })
    }
}

/// A format in the .frm language.
#[derive(Debug, Clone)]
pub struct Format(format::Format);

impl Format {
    /// Parses `text`; errors call it `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        format::Format::parse(name, text)?.with_overrides(&[]).map(Self)
    }

    /// A built-in format such as `book`, if there is one of that name.
    pub fn built_in(name: &str) -> Option<Self> {
        format::Format::built_in(name)?.ok().map(Self)
    }
}

/// Writes the dictionary as pages of UTF-8 text, in the order of its language.
///
/// Returns the warnings from reading and printing it, as the command would show them.
pub fn print(dictionary: Dictionary, format: &Format, mut out: impl Write) -> Result<Vec<String>, Error> {
    let mut warnings = Warnings::default();
    let job = Job { format: Some(format.0.clone()), ..Job::default() };
    let prepared = job.prepare(dictionary.contents, &dictionary.file, &mut warnings)?;
    let printouts = [prepared.printout("", job::now()?)];
    text::check(&printouts, None)?;
    text::print(&printouts, PageChoice::default(), text::TextOptions::default(), &mut out, &mut warnings)?;
    Ok([dictionary.warnings, warnings.take()].concat())
}
