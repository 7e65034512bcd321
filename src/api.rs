//! The library's public face. It is kept small, because all of it must last.

use std::io::Write;
use std::path::Path;

use crate::diagnostic::{Error, Warnings};
use crate::job::{self, Job};
use crate::read::{self, ReadOptions};
use crate::write::{Output, OutputFormat};
use crate::{dictionary, format};

/// A dictionary in any of the input formats.
#[derive(Debug, Clone)]
pub struct Dictionary {
    contents: dictionary::Dictionary,
    file: String,
    warnings: Vec<Error>,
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
pub struct Format {
    contents: format::Format,
    output: OutputFormat,
    warnings: Vec<Error>,
}

impl Format {
    /// Parses `text`; errors call it `name`, and a file that it includes is looked for beside that.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        let mut warnings = Warnings::default();
        let contents = format::Format::parse(name, text, &mut warnings)?.with_overrides(&[])?;
        Ok(Self { contents, output: OutputFormat::Text, warnings: warnings.take() })
    }

    /// A built-in format such as `book`, if there is one of that name. `html` and `rtf` are `book` in that markup.
    pub fn built_in(name: &str) -> Option<Self> {
        let path = Some(Path::new(name)).filter(|path| format::Format::is_built_in(path))?;
        let contents = format::Format::load(path, &mut Warnings::default()).ok()?;
        Some(Self {
            contents,
            output: OutputFormat::of_extension(name).unwrap_or_default(),
            warnings: Vec::new(),
        })
    }
}

/// Writes the dictionary as pages of UTF-8 text, in the order of its language.
///
/// Returns the warnings from reading and printing it, as the command would show them.
pub fn print(dictionary: Dictionary, format: &Format, mut out: impl Write) -> Result<Vec<String>, Error> {
    let mut warnings = Warnings::default();
    let job = Job { format: Some(format.contents.clone()), output: format.output, ..Job::default() };
    let prepared = job.prepare(dictionary.contents, &dictionary.file, &mut warnings)?;
    let (books, output) =
        ([prepared.book("", job::now()?)], Output { format: format.output, ..Output::default() });
    output.check(&books)?;
    output.write(&books, &mut out, &mut warnings)?;
    Ok([format.warnings.clone(), dictionary.warnings, warnings.take()]
        .concat()
        .iter()
        .map(Error::to_string)
        .collect())
}
