//! Errors and warnings: what is wrong, where, and the cure.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A range of bytes in a [`Source`].
pub type Span = Range<usize>;

/// Characters of the source line shown on each side of a fault. A whole file may be one line.
const CONTEXT: usize = 50;
/// Characters of the user's text that a message repeats.
const QUOTED: usize = 60;

/// Why nothing could be printed.
///
/// It displays as the command shows it: the fault, its place with the source line, and a hint.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.render(Level::ERROR))]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    place: Place,
    help: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ErrorKind {
    Input,
    /// The value of an option is wrong, whatever the files hold.
    Usage,
    Output(std::io::ErrorKind),
    /// No fault: it tells of a choice that was made.
    Note,
}

#[derive(Debug)]
enum Place {
    Nowhere,
    File(String),
    Excerpt { file: String, line: usize, column: usize, text: String, marked: Span },
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        let (kind, place) = (ErrorKind::Input, Place::Nowhere);
        Self(Box::new(Details { kind, message: message.into(), place, help: None }))
    }

    pub(crate) fn output(cause: std::io::Error) -> Self {
        let mut error = Self::new(format!("cannot write the printout: {cause}"));
        error.0.kind = ErrorKind::Output(cause.kind());
        error
    }

    pub(crate) fn into_usage(mut self) -> Self {
        self.0.kind = ErrorKind::Usage;
        self
    }

    /// Names the file, unless a place is known already.
    pub(crate) fn in_file(mut self, file: impl Into<String>) -> Self {
        if matches!(self.0.place, Place::Nowhere) {
            self.0.place = Place::File(file.into());
        }
        self
    }

    /// Points at what led to it, unless it has a line of its own.
    pub(crate) fn at(mut self, source: Source<'_>, span: Span) -> Self {
        if !matches!(self.0.place, Place::Excerpt { .. }) {
            self.0.place = source.error(span, "").0.place;
        }
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    fn render(&self, level: Level<'_>) -> String {
        let Details { message, place, help, .. } = &*self.0;
        let title = Group::with_title(level.primary_title(message.as_str()));
        let report = match place {
            Place::Nowhere => title,
            Place::File(file) => title.element(Origin::path(file.as_str())),
            Place::Excerpt { file, line, text, marked, .. } => {
                let excerpt = Snippet::source(text.as_str()).path(file.as_str()).line_start(*line);
                title.element(excerpt.annotation(AnnotationKind::Primary.span(marked.clone())))
            }
        };
        let help = help.iter().map(|help| Level::HELP.message(without_controls(help)));
        let rendered = Renderer::plain().term_width(400).render(&[report.elements(help)]);
        // The renderer counts columns in the excerpt, which may begin far into its line.
        let corrected = |text: &str| match place {
            Place::Excerpt { column, .. } if text.trim_start().starts_with("--> ") => {
                format!("{}:{column}", text.rsplit_once(':').map_or(text, |(place, _)| place))
            }
            Place::File(_) if text.starts_with("--> ") => format!(" {text}"),
            _ if text.starts_with(" = help") => format!(" {text}"),
            _ => text.to_owned(),
        };
        let is_needed = |text: &&str| matches!(place, Place::Excerpt { .. }) || text.trim() != "|";
        rendered.lines().filter(is_needed).map(corrected).collect::<Vec<_>>().join("\n")
    }
}

/// Faults that do not stop the printout.
#[derive(Debug, Default)]
pub struct Warnings(Vec<Error>);

impl Warnings {
    pub fn push(&mut self, warning: Error) {
        self.0.push(warning);
    }

    /// Tells of a choice that was made for the user.
    pub fn note(&mut self, mut note: Error) {
        note.0.kind = ErrorKind::Note;
        self.0.push(note);
    }

    pub fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Makes the warnings from the `first` on name `file`, where they do not already.
    pub fn attribute_to(&mut self, file: &str, first: usize) {
        for Details { message, place, .. } in self.0.iter_mut().skip(first).map(|warning| &mut *warning.0) {
            match place {
                Place::Nowhere => *place = Place::File(file.into()),
                Place::File(own) | Place::Excerpt { file: own, .. } if own.starts_with(file) => {}
                _ => *message = format!("for {file}: {message}"),
            }
        }
    }

    /// Removes the warnings gathered so far, as text.
    pub fn take(&mut self) -> Vec<String> {
        let level =
            |warning: &Error| if warning.kind() == ErrorKind::Note { Level::NOTE } else { Level::WARNING };
        self.0.drain(..).map(|warning| warning.render(level(&warning))).collect()
    }
}

/// A named text that errors can point into.
#[derive(Debug, Clone, Copy)]
pub struct Source<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl Source<'_> {
    /// Where `part`, a slice of this text, begins.
    pub fn offset_of(&self, part: &str) -> usize {
        (part.as_ptr() as usize).saturating_sub(self.text.as_ptr() as usize).min(self.text.len())
    }

    pub fn span_of(&self, part: &str) -> Span {
        let start = self.offset_of(part);
        start..start + part.len()
    }

    pub fn line_at(&self, offset: usize) -> usize {
        let before = &self.text.as_bytes()[..offset.min(self.text.len())];
        let ends = memchr::memchr2_iter(b'\n', b'\r', before);
        ends.filter(|&at| !self.text.as_bytes()[at..].starts_with(b"\r\n")).count() + 1
    }

    pub fn error_at(&self, offset: usize, message: impl Into<String>) -> Error {
        self.error(offset..offset, message)
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Error {
        self.place(span, Error::new(message))
    }

    /// `error`, as a fault at `span`.
    pub fn place(&self, span: Span, mut error: Error) -> Error {
        let last = self.text.trim_end_matches(['\n', '\r']).len();
        let start = self.text.floor_char_boundary(span.start.min(last));
        let before = self.text[..start].rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = self.text[start..].split(['\n', '\r']).next().unwrap_or_default();

        let mut text = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("...{}", &before[cut..]),
            None => before.to_owned(),
        };
        let shown = after.char_indices().nth(2 * CONTEXT).map_or(after.len(), |(cut, _)| cut);
        let marked = text.len()..text.len() + after.floor_char_boundary(span.len().min(shown));
        text.push_str(&after[..shown]);
        if shown < after.len() {
            text.push_str("...");
        }

        let (line, column) = (self.line_at(start), before.chars().count() + 1);
        error.0.place = Place::Excerpt { file: self.name.to_owned(), line, column, text, marked };
        error
    }
}

/// The user's text in backticks, short enough for a message.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(QUOTED) {
        Some((cut, _)) => format!("`{}...`", without_controls(&text[..cut])),
        None => format!("`{}`", without_controls(text)),
    }
}

fn without_controls(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The first few items with commas between them, and how many more there are.
pub fn list<T: AsRef<str>>(items: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(most).map(|item| item.as_ref().into()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// `1 entry`, `2 entries`.
pub fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let length = name.chars().count();
    let allowed = (length / 3).clamp(1, 4);
    candidates
        .into_iter()
        .filter(|candidate| length <= QUOTED && candidate.chars().count().abs_diff(length) <= allowed)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// A hint for an unknown `name`: the nearest of `known`, or else all of them.
pub fn suggest<'a>(name: &str, known: impl IntoIterator<Item = &'a str> + Clone) -> String {
    match nearest(name, known.clone()) {
        Some(near) => format!("did you mean {near}?"),
        None => format!("choose from {}", list(known, 20)),
    }
}
