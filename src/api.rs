//! The shortest way to print text: a dictionary and a format, as a project with no other keys.

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::build::build;
use crate::diagnostic::{Error, Severity, Warnings};
use crate::format;
use crate::host::Host;
use crate::project::Project;
use crate::read::{self, LARGEST_FILE, ReadOptions};

/// A dictionary in any of the input formats.
#[derive(Debug, Clone)]
pub struct Dictionary {
    path: PathBuf,
    /// Holds the file's bytes.
    host: Host,
}

impl Dictionary {
    /// Reads a file. Its format and encoding are told from its contents and its extension.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let host = Host::native();
        let bytes = host.read(path.as_ref(), LARGEST_FILE)?;
        Self::checked(path.as_ref(), host.with_file(&path, bytes.into_vec()))
    }

    /// Reads `bytes` as if they were the contents of `file_name`.
    pub fn from_bytes(file_name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Self::checked(file_name.as_ref(), Host::native().without_system_files().with_file(file_name, bytes))
    }

    /// The format helps to tell a header from an entry, so the file is read again when it is printed.
    fn checked(path: &Path, host: Host) -> Result<Self, Error> {
        let options = ReadOptions { threads: host.threads(), ..ReadOptions::default() };
        read::read_path(path, &host, &options, &mut Warnings::default())?;
        Ok(Self { path: path.to_owned(), host })
    }
}

/// A format in the .frm language.
#[derive(Debug, Clone)]
pub struct Format {
    /// Has the format and nothing else.
    project: Project,
    warnings: Vec<String>,
}

impl Format {
    /// Parses `text`; errors call it `name`, and a file that it includes is looked for beside that.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        let mut warnings = Warnings::default();
        let mut project = Project::default();
        project.parsed_format =
            Some(format::Format::parse(name, text, &Host::native(), &mut warnings)?.with_overrides(&[])?);
        Ok(Self { project, warnings: warnings.take().iter().map(Error::to_string).collect() })
    }

    /// A built-in format such as `book`, if there is one of that name. `html` and `rtf` are `book` in that markup.
    pub fn built_in(name: &str) -> Option<Self> {
        if !format::Format::is_built_in(name.as_ref()) {
            return None;
        }
        let mut project = Project::default();
        project.options.entries.layout.format = Some(name.into());
        Some(Self { project, warnings: Vec::new() })
    }
}

/// Writes the dictionary as pages of UTF-8 text, in the order of its language.
///
/// Returns the warnings from reading and printing it, as the command would show them.
pub fn print(dictionary: Dictionary, format: &Format, mut out: impl Write) -> Result<Vec<String>, Error> {
    let mut project = format.project.clone();
    project.options.entries.dictionaries = vec![dictionary.path];
    let report = build(&project, &dictionary.host.with_time(Host::native().now()?.and_utc().timestamp()));
    let mut warnings = format.warnings.clone();
    for diagnostic in report.diagnostics {
        if diagnostic.severity() == Severity::Error {
            return Err(diagnostic);
        }
        warnings.push(diagnostic.to_string());
    }
    for output in report.outputs {
        out.write_all(&output.bytes).and_then(|()| out.flush()).map_err(Error::output)?;
    }
    Ok(warnings)
}
