//! Finished lines, many to a buffer.

use std::ops::Range;

use crate::compose::table::{FittedTable, TableRoom};
use crate::compose::{Detail, Origin, Paragraph, ParagraphKind, is_blank};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Line {
    pub origin: Origin,
    pub kind: ParagraphKind,
    /// 1 on the grid.
    pub height: u32,
    pub begins_paragraph: bool,
    pub stays_with_next: bool,
    /// Of a head row that stands again at the top of a column.
    pub is_repeated: bool,
}

impl Line {
    pub fn of(paragraph: &Paragraph<'_>, height: u32) -> Self {
        let stays_with_next = paragraph.style.is_some()
            && matches!(paragraph.kind, ParagraphKind::Heading(_) | ParagraphKind::GroupHeading);
        Self {
            origin: paragraph.origin,
            kind: paragraph.kind,
            height,
            begins_paragraph: false,
            stays_with_next,
            is_repeated: false,
        }
    }
}

/// `T` is what a line has besides its text: runs, or glyphs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Lines<T> {
    /// Every line with its line end, then the line that is being written.
    pub text: String,
    pub parts: Vec<T>,
    /// Each with its ends in `text` and in `parts`.
    lines: Vec<(Line, usize, usize)>,
}

impl<T> Default for Lines<T> {
    fn default() -> Self {
        Self { text: String::new(), parts: Vec::new(), lines: Vec::new() }
    }
}

impl<T> std::ops::Index<usize> for Lines<T> {
    type Output = Line;

    fn index(&self, index: usize) -> &Line {
        &self.lines[index].0
    }
}

impl<T: Copy> Lines<T> {
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn all(&self) -> Range<usize> {
        0..self.len()
    }

    pub fn height(&self, lines: Range<usize>) -> usize {
        self.lines[lines].iter().map(|(line, ..)| line.height as usize).sum()
    }

    /// Where line `index` begins in the text and in the parts.
    fn starts(&self, index: usize) -> (usize, usize) {
        index.checked_sub(1).map_or((0, 0), |before| (self.lines[before].1, self.lines[before].2))
    }

    /// These lines, each with its line end.
    pub fn block(&self, lines: Range<usize>) -> &str {
        &self.text[self.starts(lines.start).0..self.starts(lines.end).0]
    }

    pub fn text_of(&self, index: usize) -> &str {
        &self.text[self.starts(index).0..self.lines[index].1 - 1]
    }

    pub fn parts_of(&self, index: usize) -> &[T] {
        &self.parts[self.starts(index).1..self.lines[index].2]
    }

    pub fn is_blank(&self, index: usize) -> bool {
        self.text_of(index).bytes().all(is_blank)
    }

    pub fn end_line(&mut self, line: Line) {
        self.text.push('\n');
        self.lines.push((line, self.text.len(), self.parts.len()));
    }

    /// Adds the empty space that a style asks for.
    pub fn add_space(&mut self, paragraph: &Paragraph<'_>, height: u32) {
        if height > 0 {
            self.end_line(Line {
                origin: paragraph.origin,
                kind: ParagraphKind::Space,
                height,
                ..Line::default()
            });
        }
    }

    pub fn truncate(&mut self, length: usize) {
        let (text, parts) = self.starts(length);
        self.text.truncate(text);
        self.parts.truncate(parts);
        self.lines.truncate(length);
    }

    pub fn remove_first(&mut self, count: usize) {
        let (text, parts) = self.starts(count);
        self.text.drain(..text);
        self.parts.drain(..parts);
        self.lines.drain(..count);
        for (_, text_end, parts_end) in &mut self.lines {
            *text_end -= text;
            *parts_end -= parts;
        }
    }

    pub fn copy_lines(&mut self, other: &Self, lines: Range<usize>, is_repeated: bool) {
        for index in lines {
            self.text.push_str(other.text_of(index));
            self.parts.extend_from_slice(other.parts_of(index));
            self.end_line(Line { is_repeated, ..other[index] });
        }
    }

    pub fn append(&mut self, other: &Self) {
        let (text, parts) = (self.text.len(), self.parts.len());
        self.text.push_str(&other.text);
        self.parts.extend_from_slice(&other.parts);
        self.lines.extend(
            other.lines.iter().map(|&(line, text_end, parts_end)| (line, text_end + text, parts_end + parts)),
        );
    }
}

/// One row whose cells have been set.
pub struct SetRow<'a, T> {
    pub table: &'a FittedTable,
    /// The lines of each column.
    pub cells: &'a [Lines<T>],
    pub is_head: bool,
    /// What all its lines have in common.
    pub first: Line,
}

impl<T: Copy> SetRow<'_, T> {
    /// The lines of the tallest cell.
    pub fn line_count(&self) -> usize {
        self.cells.iter().map(Lines::len).max().unwrap_or_default().max(1)
    }

    pub fn is_shaded(&self) -> bool {
        self.table.is_shaded && !self.is_head && self.first.origin.entry % 2 == 1
    }

    /// The line of this number, of `count` in all. A row stays together, and a head row stays with the next.
    pub fn line(&self, number: usize, count: usize, height: u32) -> Line {
        Line {
            height,
            begins_paragraph: number == 0,
            stays_with_next: self.is_head || number + 1 < count,
            ..self.first
        }
    }
}

/// The width that a paragraph is set in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Width {
    Page,
    Column,
    /// So wide, in the setter's own unit, and with no space above or below.
    Cell(f32),
}

/// Makes lines of paragraphs: on the grid, or in proportional type. Each thread has a copy.
pub trait LineSetter: Clone + Sync {
    type Item: Copy + Send;
    /// Entries that one thread sets at a time.
    const BATCH: usize;

    fn detail(&self) -> Detail;

    /// In the unit of [`Line::height`]; 0 for an endless page.
    fn page_height(&self) -> usize;

    /// The height of an ordinary line.
    fn line_height(&self) -> usize;

    fn table_room(&self, width: Width) -> TableRoom;

    /// Puts the lines of a row's cells side by side.
    fn join_row(&self, row: &SetRow<'_, Self::Item>, out: &mut Lines<Self::Item>);

    fn set(&mut self, paragraph: &Paragraph<'_>, width: Width, out: &mut Lines<Self::Item>);
}
