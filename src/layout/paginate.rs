//! Cuts lines into pages, and gives each its head and foot once it is known what is on it.

use std::collections::VecDeque;
use std::ops::Range;

use super::columns::{Filling, Queue};
use super::interpret::{Interpreter, PageFacts};
use super::lines::Lines;
use super::measure::Measure;
use super::paragraph::{Kind, Paragraph};
use super::wrap::Wrapper;
use super::{Geometry, Printout};
use crate::diagnostic::Result;
use crate::format::{Section, no_room};

pub struct Page<'a> {
    pub section: Section,
    /// The front's pages have none.
    pub number: Option<usize>,
    pub head: &'a Lines,
    pub body: &'a Lines,
    /// Lines of `body`.
    pub columns: &'a [Range<usize>],
    /// Lines between head and foot, empty ones included.
    pub height: usize,
    pub foot: &'a Lines,
    /// An endless page comes in parts, of which only the last is finished.
    pub is_finished: bool,
}

pub type PageSink<'s> = dyn FnMut(&Page<'_>) -> Result<()> + 's;

pub struct Paginator<'a, 's, M> {
    printout: &'a Printout<'a>,
    section: Section,
    page_length: usize,
    sink: &'a mut PageSink<'s>,
    interpreter: Interpreter<'a, M>,
    page_wide: Wrapper<'a, M>,
    column_wide: Wrapper<'a, M>,
    number: usize,
    head: Lines,
    foot: Lines,
    queue: Lines,
    /// The first line of the queue that is on no page yet.
    start: usize,
    /// The queue must be longer than this before another try is worth while.
    awaited: usize,
    /// Paragraphs that were wrapped for the present page but may land on a later one, with their first lines.
    tentative: VecDeque<(usize, Paragraph<'a>)>,
}

impl<'a, 's, M: Measure> Paginator<'a, 's, M> {
    pub fn new(
        printout: &'a Printout<'a>,
        geometry: &Geometry<'a, M>,
        section: Section,
        number: usize,
        sink: &'a mut PageSink<'s>,
    ) -> Self {
        let (head, foot, queue, start, awaited, tentative) = Default::default();
        Self {
            interpreter: Interpreter::new(printout, geometry.measure, geometry.line_length),
            page_wide: geometry.wrapper(&printout.layout.settings, Section::Head),
            column_wide: geometry.wrapper(&printout.layout.settings, section),
            page_length: geometry.page_length,
            printout,
            section,
            sink,
            number,
            head,
            foot,
            queue,
            start,
            awaited,
            tentative,
        }
    }

    pub fn push_lines(&mut self, lines: &Lines) -> Result<()> {
        self.forget_printed_lines();
        self.queue.append(lines);
        self.print_pages(false)
    }

    /// For a paragraph that may show what page it is on.
    pub fn push_paragraph(&mut self, paragraph: Paragraph<'a>) -> Result<()> {
        self.forget_printed_lines();
        self.wrap_for_present_page(paragraph);
        self.print_pages(false)
    }

    /// Prints what is left, and returns the next page's number.
    pub fn finish(mut self) -> Result<usize> {
        self.print_pages(true)?;
        Ok(self.number)
    }

    fn forget_printed_lines(&mut self) {
        let printed = std::mem::take(&mut self.start);
        if printed > 0 {
            self.queue.remove_first(printed);
            self.tentative
                .retain_mut(|(first, _)| first.checked_sub(printed).map(|moved| *first = moved).is_some());
        }
    }

    fn wrap_for_present_page(&mut self, paragraph: Paragraph<'a>) {
        let top = self.queue(false).top(self.start);
        let first = self.queue.all().get(top).map_or(paragraph.origin, |line| line.origin);
        let first_line = self.queue.len();
        let filled_in =
            self.interpreter.on_page(&paragraph, PageFacts { number: self.number, first, last: first });
        self.column_wide.wrap(filled_in, &mut self.queue);
        self.tentative.push_back((first_line, paragraph));
    }

    fn queue(&self, is_complete: bool) -> Queue<'_> {
        let settings = &self.printout.layout.settings;
        let (columns, keep) =
            if self.section.is_cover() { (1, 0) } else { (settings.columns, settings.keep_lines) };
        Queue { lines: &self.queue, is_complete, columns, keep }
    }

    fn print_pages(&mut self, is_complete: bool) -> Result<()> {
        while is_complete || self.queue.len() - self.start > self.awaited {
            self.start = self.queue(is_complete).top(self.start);
            if self.start == self.queue.len() {
                break;
            }
            let Some(filling) = self.fill_page(is_complete)? else {
                self.print_part_of_endless_page()?;
                self.awaited = 2 * (self.queue.len() - self.start);
                break;
            };
            self.print_page(filling)?;
            self.awaited = 0;
            let unbegun: Vec<_> = std::mem::take(&mut self.tentative)
                .into_iter()
                .filter(|(first, _)| *first >= self.start)
                .collect();
            self.queue.truncate(unbegun.first().map_or(self.queue.len(), |(first, _)| *first));
            unbegun.into_iter().for_each(|(_, paragraph)| self.wrap_for_present_page(paragraph));
        }
        Ok(())
    }

    /// Head and foot depend on the page's last line, and that on their height; so this tries until they agree.
    fn fill_page(&mut self, is_complete: bool) -> Result<Option<Filling>> {
        let mut height = self.write_margins(self.start).max(1);
        let mut may_grow = true;
        loop {
            let Some(filling) = self.queue(is_complete).fill(self.start, height) else { return Ok(None) };
            let last = filling.columns.last().map_or(self.start, |column| column.end - 1);
            let room = self.write_margins(last);
            let used = filling.columns.iter().map(Range::len).max().unwrap_or_default();
            if room > height && std::mem::take(&mut may_grow) {
                height = room;
            } else if room >= used {
                return Ok(Some(filling));
            } else if used > 1 {
                (height, may_grow) = (if room > 0 { room } else { used / 2 }, false);
            } else {
                return Err(no_room(self.head.len() + self.foot.len(), self.page_length)
                    .in_file(&self.printout.layout.name));
            }
        }
    }

    /// Makes head and foot for a page that ends with line `last`, and returns the lines left between them.
    fn write_margins(&mut self, last: usize) -> usize {
        let lines = self.queue.all();
        let facts =
            PageFacts { number: self.number, first: lines[self.start].origin, last: lines[last].origin };
        for (section, out) in [(Section::Head, &mut self.head), (Section::Foot, &mut self.foot)] {
            out.truncate(0);
            if !self.section.is_cover() {
                self.interpreter.margin(section, facts, &mut |paragraph| self.page_wide.wrap(paragraph, out));
            }
        }
        self.room()
    }

    fn room(&self) -> usize {
        match self.page_length {
            0 => usize::MAX,
            length => length.saturating_sub(self.head.len() + self.foot.len()),
        }
    }

    fn print_page(&mut self, mut filling: Filling) -> Result<()> {
        let is_last = filling.next == self.queue.len();
        let queue = self.queue(true);
        if (is_last || self.page_length == 0) && queue.columns > 1 {
            filling = queue.balance(filling);
        }
        let is_padded = self.page_length > 0 && !self.section.is_cover() && (!is_last || self.foot.len() > 0);
        let height = if is_padded {
            self.room()
        } else {
            filling.columns.iter().map(Range::len).max().unwrap_or_default()
        };
        self.send(&filling.columns, height, true)?;
        self.start = filling.next;
        self.number += usize::from(self.section != Section::Front);
        Ok(())
    }

    /// With nothing to put around it, an endless page need not wait for its end.
    fn print_part_of_endless_page(&mut self) -> Result<()> {
        let sections = &self.printout.layout.sections;
        let has_margins = !sections[Section::Head].is_empty() || !sections[Section::Foot].is_empty();
        if self.page_length > 0 || has_margins || self.queue(false).columns > 1 || !self.tentative.is_empty()
        {
            return Ok(());
        }
        let lines =
            (self.start..self.queue.len()).take_while(|&index| self.queue.all()[index].kind != Kind::Eject);
        // The rest must begin with a line that is not dropped at the top.
        let end = lines.filter(|&index| !self.queue.is_blank(index)).last().unwrap_or(self.start);
        self.send(std::slice::from_ref(&(self.start..end)), end - self.start, false)?;
        self.start = end;
        Ok(())
    }

    fn send(&mut self, columns: &[Range<usize>], height: usize, is_finished: bool) -> Result<()> {
        let (section, number) = (self.section, (self.section != Section::Front).then_some(self.number));
        (self.sink)(&Page {
            section,
            number,
            head: &self.head,
            body: &self.queue,
            columns,
            height,
            foot: &self.foot,
            is_finished,
        })
    }
}
