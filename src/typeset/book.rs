//! The parts of a book, one after another on numbered pages.

use std::ops::Range;

use super::lines::{LineSetter, Lines, Width};
use super::paginate::{Page, PageSink, Paginator, PartStart};
use super::table;
use crate::compose::{Block, Book, Detail, Folio, Interpreter, Numbering, PageKind, Part, Printout};
use crate::diagnostic::Result;
use crate::format::Section;
use crate::parallel::{self, Threads};

/// Gives `sink` every page in turn. `setter_for` makes what sets the lines of one part.
pub fn paginate<'a, S: LineSetter>(
    book: &'a Book<'a>,
    setter_for: &dyn Fn(&Printout<'a>) -> S,
    threads: Threads,
    sink: &mut PageSink<'_, S::Item>,
) -> Result<()> {
    let is_right_to_left = book.main.is_right_to_left && setter_for(&book.main).detail() == Detail::Full;
    let mut pages = Pages { main: &book.main, threads, sink, folio: Folio::Roman(1), is_right_to_left };
    for (part, numbering) in book.numbered_parts() {
        let setter = setter_for(&part.printout);
        match (part.page_kind(), numbering) {
            (PageKind::Entries, Numbering::From(first)) => {
                pages.turn_to_parity_of(first)?;
                pages.folio = first;
                pages.entries(&part.printout, setter)?;
            }
            (PageKind::Entries, _) => {
                pages.turn_to_odd_page()?;
                pages.entries(&part.printout, setter)?;
            }
            _ => pages.text(part, setter)?,
        }
    }
    pages.turn_to_odd_page()
}

struct Pages<'a, 's, T> {
    main: &'a Printout<'a>,
    threads: Threads,
    sink: &'s mut PageSink<'s, T>,
    /// Of the next page.
    folio: Folio,
    /// Whether the book is bound on the right.
    is_right_to_left: bool,
}

impl<'a, T: Copy + Send> Pages<'a, '_, T> {
    fn turn_to_odd_page(&mut self) -> Result<()> {
        self.turn_to_parity_of(Folio::Arabic(1))
    }

    /// With facing pages, adds an empty one if the next would not be on the side of `wanted`.
    fn turn_to_parity_of(&mut self, wanted: Folio) -> Result<()> {
        let folio = self.folio;
        if !self.main.layout.settings.is_facing || folio.number() % 2 == wanted.number() % 2 {
            return Ok(());
        }
        self.folio = folio.next();
        let no_lines = &Lines::default();
        (self.sink)(&Page {
            printout: self.main,
            kind: PageKind::Bare,
            folio,
            side: folio.side(self.is_right_to_left),
            head: no_lines,
            body: no_lines,
            columns: &[],
            height: 0,
            foot: no_lines,
            is_finished: true,
        })
    }

    fn start(&self, printout: &'a Printout<'a>, kind: PageKind) -> PartStart<'a> {
        PartStart { printout, kind, folio: self.folio, is_right_to_left: self.is_right_to_left }
    }

    fn text<S: LineSetter<Item = T>>(&mut self, part: &'a Part<'a>, setter: S) -> Result<()> {
        let mut paragraphs = Vec::new();
        for block in part.blocks(setter.detail()) {
            match block {
                Block::Paragraph(paragraph) => paragraphs.push(paragraph),
                Block::Table(rows) => {
                    paragraphs.extend(table::lines(&rows, part.printout.layout, setter.characters_across()))
                }
            }
        }
        if paragraphs.is_empty() {
            return Ok(());
        }
        self.turn_to_odd_page()?;
        let mut paginator = Paginator::new(self.start(&part.printout, part.page_kind()), setter, self.sink);
        for paragraph in paragraphs {
            paginator.push_paragraph(paragraph)?;
        }
        self.folio = paginator.finish()?;
        Ok(())
    }

    fn entries<S: LineSetter<Item = T>>(&mut self, printout: &'a Printout<'a>, setter: S) -> Result<()> {
        let mut paginator =
            Paginator::new(self.start(printout, PageKind::Entries), setter.clone(), self.sink);
        let variables = printout.variables(&[Section::GroupHead, Section::Entry]);
        if variables.iter().any(|variable| variable.needs_page()) {
            let mut interpreter = Interpreter::new(printout, setter.detail());
            let mut paragraphs = Vec::new();
            for batch in printout.batches(S::BATCH) {
                interpreter.entries(batch, |own| paragraphs.extend_from_slice(own));
                paragraphs.drain(..).try_for_each(|paragraph| paginator.push_paragraph(paragraph))?;
            }
        } else {
            let count = printout.dictionary.entries.len();
            let workers = self.threads.for_work(count, S::BATCH);
            let worker = || {
                let mut interpreter = Interpreter::new(printout, setter.detail());
                let mut setter = setter.clone();
                move |batch: &Range<usize>, lines: &mut Lines<T>| {
                    lines.truncate(0);
                    interpreter.entries(batch.clone(), |own| {
                        own.iter().for_each(|paragraph| setter.set(paragraph, Width::Column, lines))
                    });
                }
            };
            let batches = printout.batches(S::BATCH.min(count.div_ceil(2 * workers)));
            parallel::in_order(&batches, workers, worker, |lines| paginator.push_lines(lines))?;
        }
        self.folio = paginator.finish()?;
        Ok(())
    }
}
