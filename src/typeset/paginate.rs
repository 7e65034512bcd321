//! Cuts the lines of one part of a book into pages, and gives each its head and foot once it is known what is on it.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use super::columns::{Filling, Queue};
use super::lines::{LineSetter, Lines, Width};
use super::table::BlockSetter;
use crate::compose::table::FittedTable;
use crate::compose::{
    Folio, Interpreter, Origin, PageFacts, PageKind, Paragraph, ParagraphKind, Printout, Side,
};
use crate::diagnostic::{Error, Result};
use crate::format::{Section, no_room};

pub struct Page<'a, T> {
    pub printout: &'a Printout<'a>,
    /// The number of its part; none for an empty page between two.
    pub part: Option<u16>,
    pub kind: PageKind,
    pub folio: Folio,
    pub side: Side,
    /// The running head, of so many lines, and on a part's first page its title.
    pub head: &'a Lines<T>,
    pub running_head: usize,
    pub body: &'a Lines<T>,
    /// Lines of `body`.
    pub columns: &'a [Range<usize>],
    /// Between head and foot, empty space included.
    pub height: usize,
    pub foot: &'a Lines<T>,
    /// An endless page comes in parts, of which only the last is finished.
    pub is_finished: bool,
}

pub type PageSink<'s, T> = dyn FnMut(&Page<'_, T>) -> Result<()> + 's;

/// Where a part begins.
#[derive(Clone, Copy)]
pub struct PartStart<'a> {
    pub printout: &'a Printout<'a>,
    pub part: u16,
    pub kind: PageKind,
    pub folio: Folio,
    /// Whether the book is bound on the right.
    pub is_right_to_left: bool,
}

pub struct Paginator<'a, 's, S: LineSetter> {
    /// Its folio is that of the page being filled.
    place: PartStart<'a>,
    sink: &'a mut PageSink<'s, S::Item>,
    interpreter: Interpreter<'a>,
    blocks: BlockSetter<S>,
    /// Spans the columns of the first page.
    title: Vec<Paragraph<'a>>,
    head: Lines<S::Item>,
    running_head: usize,
    /// The head row of a table that goes on from the last page.
    carried_head: Lines<S::Item>,
    foot: Lines<S::Item>,
    queue: Lines<S::Item>,
    /// The first line of the queue that is on no page yet.
    start: usize,
    /// The queue must be longer than this before another try is worth while.
    awaited: usize,
    /// Paragraphs that were set for the present page but may land on a later one, with their first lines.
    tentative: VecDeque<(usize, Block<'a>)>,
}

/// A paragraph, or a row with its table.
type Block<'a> = (Vec<Paragraph<'a>>, Option<Rc<FittedTable>>);

impl<'a, 's, S: LineSetter> Paginator<'a, 's, S> {
    pub fn new(
        place: PartStart<'a>,
        title: Vec<Paragraph<'a>>,
        setter: S,
        sink: &'a mut PageSink<'s, S::Item>,
    ) -> Self {
        Self {
            place,
            sink,
            interpreter: Interpreter::new(place.printout, setter.detail()),
            blocks: BlockSetter::new(setter),
            title,
            running_head: 0,
            carried_head: Lines::default(),
            head: Lines::default(),
            foot: Lines::default(),
            queue: Lines::default(),
            start: 0,
            awaited: 0,
            tentative: VecDeque::new(),
        }
    }

    pub fn push_lines(&mut self, lines: &Lines<S::Item>) -> Result<()> {
        self.forget_printed_lines();
        self.queue.append(lines);
        self.print_pages(false)
    }

    /// Empty lines that a part begins with.
    pub fn push_space(&mut self, lines: &Lines<S::Item>) {
        self.queue.append(lines);
    }

    /// For a paragraph or a row that may show what page it is on.
    pub fn push_block(
        &mut self,
        paragraphs: Vec<Paragraph<'a>>,
        table: Option<Rc<FittedTable>>,
    ) -> Result<()> {
        self.forget_printed_lines();
        self.set_for_present_page((paragraphs, table));
        self.print_pages(false)
    }

    /// Prints what is left, and returns the next page's folio.
    pub fn finish(mut self) -> Result<Folio> {
        self.print_pages(true)?;
        Ok(self.place.folio)
    }

    fn forget_printed_lines(&mut self) {
        let printed = std::mem::take(&mut self.start);
        if printed > 0 {
            self.queue.remove_first(printed);
            self.tentative.retain(|(first, _)| *first >= printed);
            for (first, _) in &mut self.tentative {
                *first -= printed;
            }
        }
    }

    fn facts(&self, ends: [Origin; 2]) -> PageFacts {
        let PartStart { folio, kind, printout, is_right_to_left, .. } = self.place;
        // In the front, `$page_no` tells where the entries begin.
        let is_front = kind == PageKind::Bare && matches!(folio, Folio::Roman(_));
        let shown = if is_front { Folio::Arabic(printout.layout.settings.first_page) } else { folio };
        PageFacts {
            folio: Some(shown),
            side: folio.side(is_right_to_left),
            ends: (kind == PageKind::Entries).then_some(ends),
        }
    }

    fn set_for_present_page(&mut self, (paragraphs, table): Block<'a>) {
        let top = self.queue(false).top(self.start);
        let first_line = self.queue.len();
        let first = if top < first_line { self.queue[top].origin } else { paragraphs[0].origin };
        let facts = self.facts([first; 2]);
        let width = if self.place.kind == PageKind::Entries { Width::Column } else { Width::Page };
        let filled: Vec<_> =
            paragraphs.iter().map(|paragraph| self.interpreter.on_page(paragraph, facts).clone()).collect();
        self.blocks.set(&filled, table.as_deref(), width, &mut self.queue);
        self.tentative.push_back((first_line, (paragraphs, table)));
    }

    fn queue(&self, is_complete: bool) -> Queue<'_, S::Item> {
        let settings = &self.place.printout.layout.settings;
        let kind = self.place.kind;
        let (columns, keep) =
            if kind == PageKind::Entries { (settings.columns, settings.keep_lines) } else { (1, 0) };
        let is_title_page = kind == PageKind::Bare && self.start == 0;
        Queue {
            lines: &self.queue,
            is_complete,
            columns,
            keep,
            keeps_space: is_title_page,
            carried_head: &self.carried_head,
            start: self.start,
        }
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
            for (_, block) in unbegun {
                self.set_for_present_page(block);
            }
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
            if room > height && may_grow {
                height = room;
                may_grow = false;
            } else if room >= filling.height {
                return Ok(Some(filling));
            } else if filling.height <= height && filling.columns.iter().any(|column| column.len() > 1) {
                height = if room > 0 { room } else { filling.height / 2 };
                may_grow = false;
            } else if room >= self.blocks.setter.line_height() {
                // One line is taller than the page. It prints all the same.
                return Ok(Some(filling));
            } else {
                let length = self.blocks.setter.page_height() / self.blocks.setter.line_height();
                return Err(no_room(self.head.len() + self.foot.len(), length)
                    .in_file(&self.place.printout.layout.name));
            }
        }
    }

    /// Makes head and foot for a page that ends with line `last`, and returns the height left between them.
    fn write_margins(&mut self, last: usize) -> usize {
        let facts = self.facts([self.queue[self.start].origin, self.queue[last].origin]);
        let PartStart { kind, printout, .. } = self.place;
        for (section, out) in [(Section::Head, &mut self.head), (Section::Foot, &mut self.foot)] {
            out.truncate(0);
            if printout.has_margin(section, kind) {
                self.interpreter
                    .margin(section, facts)
                    .iter()
                    .for_each(|paragraph| self.blocks.setter.set(paragraph, Width::Page, out));
            }
        }
        self.running_head = self.head.len();
        self.blocks.set(&self.title, None, Width::Page, &mut self.head);
        self.room()
    }

    fn room(&self) -> usize {
        match self.blocks.setter.page_height() {
            0 => usize::MAX,
            height => {
                height.saturating_sub(self.head.height(self.head.all()) + self.foot.height(self.foot.all()))
            }
        }
    }

    fn print_page(&mut self, mut filling: Filling) -> Result<()> {
        // A head row that fills a column would leave the rows no place.
        let ends_in_head =
            |column: &Range<usize>| self.queue[column.end - 1].kind == ParagraphKind::Row { is_head: true };
        if filling.columns.iter().any(ends_in_head)
            && filling.next < self.queue.len()
            && self.blocks.setter.page_height() > 0
        {
            let error = Error::new("the head row of a table leaves no room for its other rows");
            return Err(error.help("shorten the headings of the columns, or choose a larger $paper"));
        }
        let is_last = filling.next == self.queue.len();
        let is_endless = self.blocks.setter.page_height() == 0;
        let queue = self.queue(true);
        if (is_last || is_endless) && queue.columns > 1 {
            filling = queue.balance(filling);
        }
        let is_padded = !is_endless && self.place.kind != PageKind::Bare && (!is_last || self.foot.len() > 0);
        self.send(&filling.columns, if is_padded { self.room() } else { filling.height }, true)?;
        let mut carried_head = Lines::default();
        if let Some((lines, head)) = self.queue(true).head_above(filling.next) {
            carried_head.copy_lines(lines, head, true);
        }
        self.carried_head = carried_head;
        self.start = filling.next;
        self.place.folio = self.place.folio.next();
        self.title.clear();
        Ok(())
    }

    /// With nothing to put around it, an endless page need not wait for its end.
    fn print_part_of_endless_page(&mut self) -> Result<()> {
        let sections = &self.place.printout.layout.sections;
        let has_margins = !sections[Section::Head].is_empty()
            || !sections[Section::Foot].is_empty()
            || !self.title.is_empty();
        if self.blocks.setter.page_height() > 0
            || has_margins
            || self.queue(false).columns > 1
            || !self.tentative.is_empty()
        {
            return Ok(());
        }
        let lines = (self.start..self.queue.len())
            .take_while(|&index| self.queue[index].kind != ParagraphKind::Eject);
        // The rest must begin with a line that is not dropped at the top.
        let end = lines.filter(|&index| !self.queue.is_blank(index)).last().unwrap_or(self.start);
        self.send(std::slice::from_ref(&(self.start..end)), end - self.start, false)?;
        self.start = end;
        Ok(())
    }

    fn send(&mut self, columns: &[Range<usize>], height: usize, is_finished: bool) -> Result<()> {
        // The lines are copied only for a page on which a head row stands again.
        let queue = self.queue(true);
        let mut copy = Lines::default();
        let mut copied_columns = Vec::new();
        if columns
            .iter()
            .any(|column| queue.head_above(column.start).is_some_and(|(_, head)| !head.is_empty()))
        {
            for column in columns {
                let start = copy.len();
                if let Some((lines, head)) = queue.head_above(column.start) {
                    copy.copy_lines(lines, head, true);
                }
                copy.copy_lines(&self.queue, column.clone(), false);
                copied_columns.push(start..copy.len());
            }
        }
        let (body, columns) = if copied_columns.is_empty() {
            (&self.queue, columns)
        } else {
            (&copy, copied_columns.as_slice())
        };
        let PartStart { printout, part, kind, folio, is_right_to_left } = self.place;
        (self.sink)(&Page {
            printout,
            part: Some(part),
            kind,
            folio,
            side: folio.side(is_right_to_left),
            head: &self.head,
            running_head: self.running_head,
            body,
            columns,
            height,
            foot: &self.foot,
            is_finished,
        })
    }
}
