//! Decides which lines go into each column of a page.

use std::ops::Range;

use super::lines::Lines;
use crate::compose::ParagraphKind;

/// The lines that wait for a page.
#[derive(Clone, Copy)]
pub struct Queue<'a, T> {
    pub lines: &'a Lines<T>,
    /// Whether these are all. If not, a decision that needs a later line is put off.
    pub is_complete: bool,
    pub columns: usize,
    pub keep: usize,
    /// Whether a style's space stays at the top of a column, as on a title page.
    pub keeps_space: bool,
}

#[derive(Debug, Clone)]
pub struct Filling {
    /// None is empty, and there is at least one.
    pub columns: Vec<Range<usize>>,
    /// Of the tallest column.
    pub height: usize,
    /// Where the next page begins.
    pub next: usize,
    /// Columns that break what should stay together, because it stands at their top.
    broken_keeps: usize,
}

impl<T: Copy> Queue<'_, T> {
    fn kind(&self, index: usize) -> Option<ParagraphKind> {
        (index < self.lines.len()).then(|| self.lines[index].kind)
    }

    fn is_dropped_at_top(&self, index: usize) -> bool {
        match self.lines[index].kind {
            ParagraphKind::Space => !self.keeps_space,
            ParagraphKind::Eject | ParagraphKind::Picture(_) => false,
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
    pub fn fill(&self, start: usize, height: usize) -> Option<Filling> {
        let mut filling =
            Filling { columns: Vec::with_capacity(self.columns), height: 0, next: start, broken_keeps: 0 };
        while filling.columns.len() < self.columns
            && self.kind(filling.next).is_some_and(|kind| kind != ParagraphKind::Eject)
        {
            let (top, mut used) = (filling.next, 0);
            let fitting = (top..self.lines.len()).map(|index| &self.lines[index]).take_while(|line| {
                used += line.height as usize;
                line.kind != ParagraphKind::Eject && used <= height
            });
            let mut end = top + fitting.count().max(1);
            match self.earlier_end(top..end)? {
                earlier if earlier == top => filling.broken_keeps += 1,
                earlier => end = earlier,
            }
            filling.columns.push(top..end);
            filling.height = filling.height.max(self.lines.height(top..end));
            filling.next =
                end + (end..self.lines.len()).take_while(|&index| self.is_dropped_at_top(index)).count();
        }
        filling.next = self.top(filling.next);
        (self.is_complete || filling.next < self.lines.len()).then_some(filling)
    }

    /// Where the column must end, so that it parts nothing that stays together.
    fn earlier_end(&self, column: Range<usize>) -> Option<usize> {
        let is_last =
            (column.end..self.lines.len()).all(|index| self.lines[index].kind == ParagraphKind::Space);
        let is_loose = |&index: &usize| {
            self.lines[index].stays_with_next || self.lines[index].kind == ParagraphKind::Space
        };
        let end = column.end - if is_last { 0 } else { column.clone().rev().take_while(is_loose).count() };
        if end == column.start {
            return Some(end);
        }
        let first = self.unkept_entry(column.start..end)?;
        Some(first.filter(|&first| first > column.start || end == column.end).unwrap_or(end))
    }

    /// The first line of the column's last entry, if too little of that entry fits.
    fn unkept_entry(&self, column: Range<usize>) -> Option<Option<usize>> {
        let lines = self.lines;
        let entry = lines[column.end - 1].origin.entry;
        let belongs =
            |index: &usize| lines[*index].origin.entry == entry && lines[*index].kind != ParagraphKind::Eject;
        let first = column.end - column.clone().rev().take_while(belongs).count();
        let needed = self.keep.max(usize::from(lines[first].kind == ParagraphKind::GroupHeading));
        let counts = |&index: &usize| lines[index].kind == ParagraphKind::Text && !lines.is_blank(index);
        if (first..column.end).filter(counts).take(needed).count() == needed {
            return Some(None);
        }
        match (column.end..lines.len()).find(|index| !belongs(index) || !lines.is_blank(*index)) {
            Some(later) => Some(belongs(&later).then_some(first)),
            None => self.is_complete.then_some(None),
        }
    }

    /// The lines of `whole`, the last page, in columns that are as even as can be.
    pub fn balance(&self, whole: Filling) -> Filling {
        let start = whole.columns[0].start;
        let (mut too_low, mut enough) = (0, whole.height);
        let mut best = whole;
        while too_low + 1 < enough {
            let height = too_low.midpoint(enough);
            match self
                .fill(start, height)
                .filter(|lower| lower.next == best.next && lower.broken_keeps <= best.broken_keeps)
            {
                Some(lower) => (best, enough) = (lower, height),
                None => too_low = height,
            }
        }
        best
    }
}
