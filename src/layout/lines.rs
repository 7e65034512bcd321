//! Finished lines, many to a buffer.

use std::ops::Range;

use super::measure::Style;
use super::paragraph::{Kind, Origin, is_blank};

/// What a drawn line needs besides its text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ornament {
    Style(Style),
    /// Space of this width, filled with a sign if it comes from `<fill>`.
    Gap(usize, Option<char>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Line {
    text_end: usize,
    ornaments_end: usize,
    pub origin: Origin,
    pub kind: Kind,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Lines {
    /// Every line with its line end, then the line that is being written.
    pub(super) text: String,
    /// With their offsets from the start of their line.
    pub(super) ornaments: Vec<(usize, Ornament)>,
    lines: Vec<Line>,
}

impl Lines {
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn all(&self) -> &[Line] {
        &self.lines
    }

    /// Where line `index` begins in the text and in the ornaments.
    pub(super) fn starts(&self, index: usize) -> (usize, usize) {
        index
            .checked_sub(1)
            .map_or((0, 0), |before| (self.lines[before].text_end, self.lines[before].ornaments_end))
    }

    /// These lines, each with its line end.
    pub fn block(&self, lines: Range<usize>) -> &str {
        &self.text[self.starts(lines.start).0..self.starts(lines.end).0]
    }

    pub fn text_of(&self, index: usize) -> &str {
        &self.text[self.starts(index).0..self.lines[index].text_end - 1]
    }

    pub fn ornaments_of(&self, index: usize) -> &[(usize, Ornament)] {
        &self.ornaments[self.starts(index).1..self.lines[index].ornaments_end]
    }

    pub fn is_blank(&self, index: usize) -> bool {
        let is_drawn = |(_, ornament): &(usize, Ornament)| matches!(ornament, Ornament::Gap(_, Some(_)));
        self.text_of(index).bytes().all(is_blank) && !self.ornaments_of(index).iter().any(is_drawn)
    }

    pub(super) fn end_line(&mut self, origin: Origin, kind: Kind) {
        self.text.push('\n');
        self.lines.push(Line {
            text_end: self.text.len(),
            ornaments_end: self.ornaments.len(),
            origin,
            kind,
        });
    }

    /// Puts an empty line, which does not count as blank, before the one that is being written.
    pub(super) fn insert_headroom(&mut self, origin: Origin, kind: Kind) {
        let (text, ornaments) = self.starts(self.len());
        self.text.insert(text, '\n');
        self.ornaments.insert(ornaments, (0, Ornament::Gap(0, Some(' '))));
        self.lines.push(Line { text_end: text + 1, ornaments_end: ornaments + 1, origin, kind });
    }

    pub(super) fn truncate(&mut self, length: usize) {
        let (text, ornaments) = self.starts(length);
        self.text.truncate(text);
        self.ornaments.truncate(ornaments);
        self.lines.truncate(length);
    }

    pub(super) fn remove_first(&mut self, count: usize) {
        let (text, ornaments) = self.starts(count);
        self.text.drain(..text);
        self.ornaments.drain(..ornaments);
        self.lines.drain(..count);
        for line in self.lines.iter_mut().filter(|_| count > 0) {
            line.text_end -= text;
            line.ornaments_end -= ornaments;
        }
    }

    pub(super) fn append(&mut self, other: &Self) {
        let (text, ornaments) = (self.text.len(), self.ornaments.len());
        self.text.push_str(&other.text);
        self.ornaments.extend_from_slice(&other.ornaments);
        let moved = |line: &Line| Line {
            text_end: line.text_end + text,
            ornaments_end: line.ornaments_end + ornaments,
            ..*line
        };
        self.lines.extend(other.lines.iter().map(moved));
    }
}
