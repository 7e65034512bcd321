//! Text with spans: as a reader gives it, and as the store gives it back.

use std::ops::Range;

use super::Level;
use crate::language::LanguageTag;

/// What a span says about its text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Bold,
    Italic,
    Raised,
    Lowered,
    /// In the language of the headwords.
    Vernacular,
    /// In another language, if it is known which.
    Foreign(Option<LanguageTag>),
    /// The headword of another entry, with its homograph number in raised digits.
    Reference,
    /// The whole item is about a node on this level, above that of its field, and is kept in its first sense.
    WrittenAt(Level),
    /// One of the value's items. In a bundle, those with one position belong together.
    Item(u32),
}

/// Spans nest. They are ordered by their beginnings, the outer one first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MarkedRange {
    /// In the store: where its value begins.
    pub(super) owner: u32,
    pub(super) start: u32,
    pub(super) end: u32,
    pub markup: Markup,
}

/// A value that is being put together.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Rich {
    pub(super) text: String,
    pub(super) spans: Vec<MarkedRange>,
}

/// A span that has begun.
#[derive(Debug)]
#[must_use]
pub struct OpenSpan(usize);

impl Rich {
    pub fn marked(markup: Markup, text: &str) -> Self {
        let mut rich = Self::default();
        rich.push_marked(markup, text);
        rich
    }

    /// Refers to the entry with this headword and homograph number, which may be empty.
    pub fn reference(headword: &str, homograph: &str) -> Self {
        Self::marked(Markup::Reference, &reference_text(headword, homograph))
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn push_marked(&mut self, markup: Markup, text: &str) {
        let span = self.open(markup);
        self.push(text);
        self.close(span);
    }

    pub fn append(&mut self, other: Value<'_>) {
        let shift = self.text.len() as u32;
        self.spans.extend(other.spans().map(|(range, markup)| MarkedRange {
            owner: 0,
            start: shift + range.start as u32,
            end: shift + range.end as u32,
            markup,
        }));
        self.push(other.text);
    }

    /// Begins a span. The one that was opened last must be closed first.
    pub fn open(&mut self, markup: Markup) -> OpenSpan {
        let start = self.text.len() as u32;
        self.spans.push(MarkedRange { owner: 0, start, end: start, markup });
        OpenSpan(self.spans.len() - 1)
    }

    /// Raised and lowered digits become Unicode's own, so that `10³` keeps its value in any output.
    pub fn close(&mut self, OpenSpan(index): OpenSpan) {
        let Some(&MarkedRange { start, markup, .. }) = self.spans.get(index) else { return };
        let inside = &self.text[start as usize..];
        let respelt = match markup {
            Markup::Raised => crate::text::raised(inside),
            Markup::Lowered => crate::text::lowered(inside),
            _ => None,
        };
        match respelt {
            Some(digits) => {
                self.text.replace_range(start as usize.., &digits);
                self.spans.truncate(index);
            }
            None => self.spans[index].end = self.text.len() as u32,
        }
    }

    pub fn value(&self) -> Value<'_> {
        Value { text: &self.text, spans: &self.spans, offset: 0 }
    }
}

impl<T: Into<String>> From<T> for Rich {
    fn from(text: T) -> Self {
        Self { text: text.into(), spans: Vec::new() }
    }
}

/// What a reference to an entry reads, and so what finds that entry.
pub fn reference_text(headword: &str, homograph: &str) -> String {
    format!("{headword}{}", crate::text::raised(homograph).as_deref().unwrap_or(homograph))
}

/// A stored value, or a part of one.
#[derive(Debug, Clone, Copy, Default)]
pub struct Value<'a> {
    /// Its items are joined here.
    pub text: &'a str,
    pub(super) spans: &'a [MarkedRange],
    /// Of `text` in the whole value, from whose start the spans count.
    pub(super) offset: usize,
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Self { text, spans: &[], offset: 0 }
    }
}

impl<'a> Value<'a> {
    pub fn is_plain(self) -> bool {
        self.spans.is_empty()
    }

    /// The emphasis, languages and references in it.
    pub fn spans(self) -> impl Iterator<Item = (Range<usize>, Markup)> + Clone {
        let within = move |at: u32| (at as usize).saturating_sub(self.offset).min(self.text.len());
        let all = self.spans.iter().map(move |span| (within(span.start)..within(span.end), span.markup));
        all.filter(|(range, markup)| !range.is_empty() && !matches!(markup, Markup::Item(_)))
    }

    pub fn slice(self, range: Range<usize>) -> Self {
        Self { offset: self.offset + range.start, text: &self.text[range], spans: self.spans }
    }

    /// `part` is a slice of its text.
    pub fn narrowed(self, part: &str) -> Self {
        let start = part.as_ptr() as usize - self.text.as_ptr() as usize;
        self.slice(start..start + part.len())
    }

    /// Each run of blanks, tabs and line ends as one blank, as in an example that was aligned with its glosses.
    pub fn single_spaced(self) -> Rich {
        let mut follows_blank = false;
        self.respelt(|character| {
            let is_blank = character.is_ascii_whitespace();
            let is_repeat = std::mem::replace(&mut follows_blank, is_blank) && is_blank;
            (!is_repeat).then_some(if is_blank { ' ' } else { character })
        })
    }

    /// With each character replaced or dropped. The spans stay on their text.
    pub fn respelt(self, mut replacement: impl FnMut(char) -> Option<char>) -> Rich {
        let mut text = String::with_capacity(self.text.len());
        let mut moved = Vec::new();
        for (at, character) in self.text.char_indices() {
            if !self.is_plain() {
                moved.resize(at + 1, text.len() as u32);
            }
            text.extend(replacement(character));
        }
        let moved = |at: usize| moved.get(at).copied().unwrap_or(text.len() as u32);
        let spans = self.spans().map(|(range, markup)| MarkedRange {
            owner: 0,
            start: moved(range.start),
            end: moved(range.end),
            markup,
        });
        Rich { spans: spans.collect(), text }
    }

    pub fn written_at(self) -> Option<Level> {
        self.spans.iter().find_map(|span| match span.markup {
            Markup::WrittenAt(level) => Some(level),
            _ => None,
        })
    }

    pub fn has_items(self) -> bool {
        self.spans.first().is_some_and(|span| matches!(span.markup, Markup::Item(_)))
    }

    /// Its items with their positions, ascending. A plain value is one item, an empty one none.
    pub fn items(self) -> impl Iterator<Item = (u32, Self)> {
        let whole = (!self.has_items() && !self.text.is_empty()).then_some((0, self));
        let groups = self.spans.chunk_by(|_, next| !matches!(next.markup, Markup::Item(_)));
        whole.into_iter().chain(groups.filter_map(move |spans| {
            let MarkedRange { start, end, markup: Markup::Item(position), .. } = spans[0] else {
                return None;
            };
            let text = self.text.get(start as usize..end as usize)?;
            Some((position, Self { text, spans: &spans[1..], offset: start as usize }))
        }))
    }
}
