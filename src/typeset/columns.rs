//! Decides which lines go into each column of a page.

use std::ops::Range;

use super::lines::Lines;
use crate::compose::ParagraphKind;

/// The lines that wait for a page.
#[derive(Clone, Copy)]
pub struct Queue<'a, T> {
    pub lines: &'a Lines<T>,
    /// Whether no more lines will come. If more will, a decision that needs a later line is put off.
    pub is_complete: bool,
    pub columns: usize,
    /// The fewest lines of an entry that may stand at the end of a column.
    pub keep: usize,
    /// Whether a style's space stays at the top of a column, as on a title page.
    pub keeps_space: bool,
    /// The head row of a table that began on an earlier page, and the first line that is on no page yet.
    pub carried_head: &'a Lines<T>,
    pub start: usize,
}

#[derive(Debug, Clone)]
pub struct Filling {
    /// The lines of each column. There is at least one column, and no column is empty.
    pub columns: Vec<Range<usize>>,
    /// The height of the tallest column.
    pub height: usize,
    /// Where the next page begins.
    pub next: usize,
    /// The number of columns that split lines which should stay together, because those lines fill the column.
    broken_keeps: usize,
}

/// What becomes of the last entry of a column.
enum LastEntry {
    Stays,
    /// Too little of the entry fits. It begins at this line.
    MovesOn(usize),
}

impl<'a, T: Copy> Queue<'a, T> {
    /// The head row that must stand again above line `top`, if that is in the body of a table.
    pub fn head_above(&self, top: usize) -> Option<(&'a Lines<T>, Range<usize>)> {
        let is_row = |index: usize, is_head| self.kind(index) == Some(ParagraphKind::Row { is_head });
        if !is_row(top, false) {
            return None;
        }
        let Some(last) = (self.start..top).rfind(|&index| !is_row(index, false)) else {
            return Some((self.carried_head, self.carried_head.all()));
        };
        let count = (self.start..=last).rev().take_while(|&index| is_row(index, true)).count();
        Some((self.lines, last + 1 - count..last + 1))
    }

    fn kind(&self, index: usize) -> Option<ParagraphKind> {
        (index < self.lines.len()).then(|| self.lines[index].kind)
    }

    fn is_dropped_at_top(&self, index: usize) -> bool {
        match self.lines[index].kind {
            ParagraphKind::Space => !self.keeps_space,
            ParagraphKind::Eject | ParagraphKind::Picture(_) | ParagraphKind::Row { .. } => false,
            _ => self.keep > 0 && self.lines.is_blank(index),
        }
    }

    /// The first line from `start` on that can begin a page.
    pub fn top(&self, start: usize) -> usize {
        let is_skipped =
            |&index: &usize| self.kind(index) == Some(ParagraphKind::Eject) || self.is_dropped_at_top(index);
        start + (start..self.lines.len()).take_while(is_skipped).count()
    }

    /// Fills a page from `start`, which is a [`Self::top`], with columns of `height`. Each takes at least a line.
    ///
    /// Returns `None` if the page depends on lines that have not come yet.
    pub fn fill(&self, start: usize, height: usize) -> Option<Filling> {
        let mut filling =
            Filling { columns: Vec::with_capacity(self.columns), height: 0, next: start, broken_keeps: 0 };
        while filling.columns.len() < self.columns
            && self.kind(filling.next).is_some_and(|kind| kind != ParagraphKind::Eject)
        {
            let top = filling.next;
            let head = self.head_above(top).map_or(0, |(lines, head)| lines.height(head));
            let mut end = top + self.lines_that_fit(top, height.saturating_sub(head)).max(1);
            let earlier = self.earlier_end(top..end)?;
            if earlier == top {
                filling.broken_keeps += 1;
            } else {
                end = earlier;
            }
            filling.columns.push(top..end);
            filling.height = filling.height.max(head + self.lines.height(top..end));
            filling.next =
                end + (end..self.lines.len()).take_while(|&index| self.is_dropped_at_top(index)).count();
        }
        filling.next = self.top(filling.next);
        (self.is_complete || filling.next < self.lines.len()).then_some(filling)
    }

    fn lines_that_fit(&self, top: usize, height: usize) -> usize {
        let mut used = 0;
        for index in top..self.lines.len() {
            let line = &self.lines[index];
            used += line.height as usize;
            if line.kind == ParagraphKind::Eject || used > height {
                return index - top;
            }
        }
        self.lines.len() - top
    }

    /// Where the column must end, so that it splits no lines that stay together. `None` if later lines decide.
    fn earlier_end(&self, column: Range<usize>) -> Option<usize> {
        let is_last =
            (column.end..self.lines.len()).all(|index| self.lines[index].kind == ParagraphKind::Space);
        let cannot_end_column = |&index: &usize| {
            self.lines[index].stays_with_next || self.lines[index].kind == ParagraphKind::Space
        };
        let end =
            column.end - if is_last { 0 } else { column.clone().rev().take_while(cannot_end_column).count() };
        if end == column.start {
            return Some(end);
        }
        match self.last_entry(column.start..end)? {
            LastEntry::MovesOn(first) if first > column.start || end == column.end => Some(first),
            _ => Some(end),
        }
    }

    /// `None` if later lines decide.
    fn last_entry(&self, column: Range<usize>) -> Option<LastEntry> {
        let lines = self.lines;
        let entry = lines[column.end - 1].origin.entry;
        let belongs =
            |index: &usize| lines[*index].origin.entry == entry && lines[*index].kind != ParagraphKind::Eject;
        let first = column.end - column.clone().rev().take_while(belongs).count();
        let needed = self.keep.max(usize::from(lines[first].kind == ParagraphKind::GroupHeading));
        let counts = |&index: &usize| lines[index].kind == ParagraphKind::Text && !lines.is_blank(index);
        if (first..column.end).filter(counts).take(needed).count() == needed {
            return Some(LastEntry::Stays);
        }
        match (column.end..lines.len()).find(|index| !belongs(index) || !lines.is_blank(*index)) {
            Some(later) if belongs(&later) => Some(LastEntry::MovesOn(first)),
            Some(_) => Some(LastEntry::Stays),
            None => self.is_complete.then_some(LastEntry::Stays),
        }
    }

    /// The lines of `whole`, the last page, in columns that are as even as can be.
    pub fn balance(&self, whole: Filling) -> Filling {
        let start = whole.columns[0].start;
        // A binary search for the least height that holds the same lines.
        let mut too_low = 0;
        let mut enough = whole.height;
        let mut best = whole;
        while too_low + 1 < enough {
            let height = too_low.midpoint(enough);
            if let Some(lower) = self.fill(start, height)
                && lower.next == best.next
                && lower.broken_keeps <= best.broken_keeps
            {
                best = lower;
                enough = height;
            } else {
                too_low = height;
            }
        }
        best
    }
}
