//! A text that a diagnostic can point into.

use std::ops::Range;

use super::{Error, Location};

/// A range of bytes in a [`Source`].
pub type Span = Range<usize>;

/// Characters of the source line shown on each side of a fault. A whole file may be one line.
const CONTEXT: usize = 50;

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
        crate::text::line_ends(self.text).take_while(|&end| end < offset).count() + 1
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
        error.0.location = Location::Excerpt { file: self.name.to_owned(), line, column, text, marked };
        error
    }
}
