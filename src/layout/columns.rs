//! Decides which lines go into each column of a page.

use std::ops::Range;

use super::lines::Lines;
use super::paragraph::Kind;

/// The lines that wait for a page.
#[derive(Clone, Copy)]
pub struct Queue<'a> {
    pub lines: &'a Lines,
    /// Whether these are all. If not, a decision that needs a later line is put off.
    pub is_complete: bool,
    pub columns: usize,
    pub keep: usize,
}

#[derive(Debug, Clone)]
pub struct Filling {
    /// None is empty, and there is at least one.
    pub columns: Vec<Range<usize>>,
    /// Where the next page begins.
    pub next: usize,
    /// Entries that break earlier than `keep` allows, because they stand at the top of a column.
    broken_keeps: usize,
}

impl Queue<'_> {
    fn kind(&self, index: usize) -> Option<Kind> {
        self.lines.all().get(index).map(|line| line.kind)
    }

    fn is_dropped_at_top(&self, index: usize) -> bool {
        self.keep > 0 && self.kind(index) != Some(Kind::Eject) && self.lines.is_blank(index)
    }

    /// The first line from `start` on that can begin a page.
    pub fn top(&self, start: usize) -> usize {
        let is_skipped =
            |&index: &usize| self.kind(index) == Some(Kind::Eject) || self.is_dropped_at_top(index);
        start + (start..self.lines.len()).take_while(is_skipped).count()
    }

    /// Fills a page from `start`, which is a [`Self::top`], with columns of `height` lines.
    pub fn fill(&self, start: usize, height: usize) -> Option<Filling> {
        let mut filling = Filling { columns: Vec::with_capacity(self.columns), next: start, broken_keeps: 0 };
        while filling.columns.len() < self.columns
            && self.kind(filling.next).is_some_and(|kind| kind != Kind::Eject)
        {
            let top = filling.next;
            let lines = self.lines.all()[top..].iter().take(height);
            let mut end = top + lines.take_while(|line| line.kind != Kind::Eject).count();
            match self.unkept_entry(top..end)? {
                Some(first) if first == top => filling.broken_keeps += 1,
                Some(first) => end = first,
                None => {}
            }
            filling.columns.push(top..end);
            filling.next =
                end + (end..self.lines.len()).take_while(|&index| self.is_dropped_at_top(index)).count();
        }
        filling.next = self.top(filling.next);
        (self.is_complete || filling.next < self.lines.len()).then_some(filling)
    }

    /// The first line of the column's last entry, if too little of that entry fits.
    fn unkept_entry(&self, column: Range<usize>) -> Option<Option<usize>> {
        let lines = self.lines.all();
        let entry = lines[column.end - 1].origin.entry;
        let belongs =
            |index: &usize| lines[*index].origin.entry == entry && lines[*index].kind != Kind::Eject;
        let first = column.end - column.clone().rev().take_while(belongs).count();
        let needed = self.keep.max(usize::from(lines[first].kind == Kind::Heading));
        let counts = |&index: &usize| lines[index].kind == Kind::Text && !self.lines.is_blank(index);
        if (first..column.end).filter(counts).take(needed).count() == needed {
            return Some(None);
        }
        match (column.end..lines.len()).find(|index| !belongs(index) || !self.lines.is_blank(*index)) {
            Some(later) => Some(belongs(&later).then_some(first)),
            None => self.is_complete.then_some(None),
        }
    }

    /// The lines of `whole`, the last page, in columns that are as even as can be.
    pub fn balance(&self, whole: Filling) -> Filling {
        let start = whole.columns[0].start;
        let (mut too_low, mut enough) = (0, whole.columns.iter().map(Range::len).max().unwrap_or_default());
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
