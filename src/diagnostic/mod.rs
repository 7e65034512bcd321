//! Errors, warnings and notes as values: what is wrong, where, and a hint.

mod code;
mod mention;
mod render;
mod source;
mod wording;

use serde::Serialize;

pub(crate) use code::Code;
pub(crate) use mention::{Mention, option, option_with};
pub(crate) use source::{Source, Span};
pub(crate) use wording::{count, list, nearest, quote, suggest};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why nothing could be printed.
pub type Error = Diagnostic;

/// An error, a warning, a note, or a finding of a proof.
///
/// It displays as the command shows it: the fault, its place with the source line, and a hint.
/// It serializes as `--message-format json` writes it.
#[derive(Debug, Clone, PartialEq, Eq, Hash, thiserror::Error)]
#[error("{}", render::render(self))]
pub struct Diagnostic(Box<Details>);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct Details {
    severity: Severity,
    code: Option<Code>,
    kind: ErrorKind,
    message: String,
    location: Location,
    help: Option<String>,
}

/// How much a [`Diagnostic`] matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// Something could not be printed.
    Error,
    /// The book is printed, but may not be what was meant.
    Warning,
    /// Tells of a choice that was made for the user.
    Note,
}

/// What an error means for the exit status.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ErrorKind {
    Input,
    /// The value of an option is wrong, whatever the files hold.
    Usage,
    Output(std::io::ErrorKind),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Location {
    Nowhere,
    File(String),
    Excerpt {
        file: String,
        line: usize,
        column: usize,
        text: String,
        marked: Span,
    },
    /// That of a finding. Its `line` is a row of the `sheet` if there is one, and in a Word file a paragraph.
    Record {
        file: String,
        sheet: Option<String>,
        line: usize,
    },
}

impl Diagnostic {
    /// Whether it is an error, a warning or a note.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// A short name for its kind, such as `guessed-columns`. A code stays the same in later releases.
    pub fn code(&self) -> &'static str {
        self.0.code.unwrap_or(Code::CannotPrint).name()
    }

    /// What is wrong. The wording may change in any release.
    pub fn message(&self) -> String {
        mention::spelt_as_options(&self.0.message)
    }

    /// What the user can do about it.
    pub fn hint(&self) -> Option<String> {
        self.0.help.as_deref().map(mention::spelt_as_options)
    }

    /// The file that it is about.
    pub fn file(&self) -> Option<String> {
        match &self.0.location {
            Location::Nowhere => None,
            Location::File(file) | Location::Excerpt { file, .. } | Location::Record { file, .. } => {
                Some(mention::spelt_as_options(file))
            }
        }
    }

    /// The line in that file, from 1. For a finding in a workbook it is the row, and in a Word file the paragraph.
    pub fn line(&self) -> Option<usize> {
        match self.0.location {
            Location::Excerpt { line, .. } | Location::Record { line, .. } => Some(line),
            _ => None,
        }
    }

    /// The sheet of a finding in a workbook.
    pub fn sheet(&self) -> Option<&str> {
        match &self.0.location {
            Location::Record { sheet, .. } => sheet.as_deref(),
            _ => None,
        }
    }

    /// Where a finding is: `words.csv:41`, or `words.xlsx:Verbs:41`.
    pub(crate) fn place(&self) -> String {
        let sheet = self.sheet().map(|sheet| format!("{sheet}:")).unwrap_or_default();
        format!("{}:{sheet}{}", self.file().unwrap_or_default(), self.line().unwrap_or(1))
    }

    pub(crate) fn finding(code: Code, message: &str, file: &str, sheet: Option<&str>, line: usize) -> Self {
        let mut finding = Self::new(wording::without_controls(message)).coded(code);
        finding.0.severity = Severity::Warning;
        finding.0.location = Location::Record { file: file.to_owned(), sheet: sheet.map(String::from), line };
        finding
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error,
            code: None,
            kind: ErrorKind::Input,
            message: message.into(),
            location: Location::Nowhere,
            help: None,
        }))
    }

    pub(crate) fn output(cause: std::io::Error) -> Self {
        let mut error = Self::new(match cause.kind() {
            std::io::ErrorKind::ResourceBusy => {
                "cannot write the printout: another program is using it".into()
            }
            _ => format!("cannot write the printout: {cause}"),
        });
        error.0.kind = ErrorKind::Output(cause.kind());
        error.coded(Code::CannotWrite)
    }

    pub(crate) fn into_usage(mut self) -> Self {
        self.0.kind = ErrorKind::Usage;
        self.coded(Code::Usage)
    }

    /// Gives it a code, unless it has a more exact one already.
    pub(crate) fn coded(mut self, code: Code) -> Self {
        self.0.code.get_or_insert(code);
        self
    }

    /// Names the file, unless a place is known already.
    pub(crate) fn in_file(mut self, file: impl Into<String>) -> Self {
        if self.0.location == Location::Nowhere {
            self.0.location = Location::File(file.into());
        }
        self
    }

    /// Points at what led to it, unless it has a line of its own.
    pub(crate) fn at(self, source: Source<'_>, span: Span) -> Self {
        if self.line().is_some() { self } else { source.place(span, self) }
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Ends the hint by naming the proof, if that has more to show.
    pub(crate) fn with_proof_hint(mut self, has_more: bool) -> Self {
        if has_more {
            let own = self.0.help.map(|help| help + "; ").unwrap_or_default();
            self.0.help = Some(format!("{own}{} lists each with its place", option("proof")));
        }
        self
    }

    pub(crate) fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The option that the message begins by naming.
    pub(crate) fn subject(&self) -> Option<&str> {
        mention::leading(&self.0.message)
    }

    /// Rewrites every option that it mentions.
    pub(crate) fn spell_mentions(&mut self, spell: impl Fn(Mention<'_>) -> String) {
        let Details { message, location, help, .. } = &mut *self.0;
        let file = match location {
            Location::Nowhere => None,
            Location::File(file) | Location::Excerpt { file, .. } | Location::Record { file, .. } => {
                Some(file)
            }
        };
        for text in [Some(message), help.as_mut(), file].into_iter().flatten() {
            *text = mention::spelt(text, &spell);
        }
    }
}

impl Serialize for Diagnostic {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Record {
            severity: Severity,
            code: &'static str,
            message: String,
            help: Option<String>,
            #[serde(skip_serializing_if = "Option::is_none")]
            file: Option<String>,
            #[serde(skip_serializing_if = "Option::is_none")]
            sheet: Option<String>,
            #[serde(skip_serializing_if = "Option::is_none")]
            line: Option<usize>,
        }
        let record = Record {
            severity: self.severity(),
            code: self.code(),
            message: self.message(),
            help: self.hint(),
            file: self.file(),
            sheet: self.sheet().map(String::from),
            line: self.line(),
        };
        record.serialize(serializer)
    }
}

/// The warnings and notes of a job, which do not stop the printout.
#[derive(Debug, Default)]
pub(crate) struct Warnings(Vec<Diagnostic>);

impl Warnings {
    pub fn push(&mut self, code: Code, warning: Diagnostic) {
        self.add(Severity::Warning, code, warning);
    }

    /// Tells of a choice that was made for the user.
    pub fn note(&mut self, code: Code, note: Diagnostic) {
        self.add(Severity::Note, code, note);
    }

    fn add(&mut self, severity: Severity, code: Code, mut diagnostic: Diagnostic) {
        diagnostic.0.severity = severity;
        diagnostic.0.code = Some(code);
        self.0.push(diagnostic);
    }

    pub fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Makes the warnings from the `first` on name `file`, where they do not already.
    pub fn attribute_to(&mut self, file: &str, first: usize) {
        for warning in self.0.iter_mut().skip(first) {
            let Details { message, location, .. } = &mut *warning.0;
            match location {
                Location::Nowhere => *location = Location::File(file.into()),
                Location::File(own) | Location::Excerpt { file: own, .. } if own.starts_with(file) => {}
                _ => *message = format!("for {file}: {message}"),
            }
        }
    }

    pub fn retain(&mut self, keep: impl Fn(&Diagnostic) -> bool) {
        self.0.retain(keep);
    }

    /// Removes the warnings gathered so far.
    pub fn take(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.0)
    }
}
