//! The parts of a book, one after another on numbered pages.

use std::ops::Range;
use std::rc::Rc;

use super::lines::{LineSetter, Lines, Width};
use super::paginate::{Page, PageSink, Paginator, PartStart};
use super::survey::PageNumbers;
use super::table::BlockSetter;
use crate::compose::table::{self, Table};
use crate::compose::{Body, Book, Detail, Folio, Interpreter, Numbering, PageKind, Paragraph, Printout};
use crate::diagnostic::Result;
use crate::format::{Section, Service};
use crate::parallel::{self, Threads};

/// Gives `sink` every page in turn. `setter_for` makes what sets the lines of one part.
pub fn paginate<'a, S: LineSetter>(
    book: &'a Book<'a>,
    setter_for: &dyn Fn(&Printout<'a>) -> S,
    numbers: &PageNumbers,
    threads: Threads,
    sink: &mut PageSink<'_, S::Item>,
) -> Result<()> {
    let is_right_to_left = book.main.is_right_to_left && setter_for(&book.main).detail() == Detail::Full;
    let mut pages = Pages { main: &book.main, threads, sink, folio: Folio::Roman(1), is_right_to_left };
    for ((part, numbering), number) in book.numbered_parts().zip(0..) {
        let setter = setter_for(&part.printout);
        let mut paragraphs = part.paragraphs(setter.detail());
        for paragraph in &mut paragraphs {
            paragraph.fill_in_pages(|place| numbers.get(&place).map(Folio::to_string).unwrap_or_default());
        }
        match (part.body, numbering) {
            (Body::Entries, Numbering::From(first)) => {
                pages.turn_to_parity_of(first)?;
                pages.folio = first;
            }
            (Body::Entries, _) => pages.turn_to_odd_page()?,
            _ if paragraphs.is_empty() => continue,
            (Body::Copyright(_), _) => {}
            _ => pages.turn_to_odd_page()?,
        }
        let start = PartStart {
            printout: &part.printout,
            part: number,
            kind: part.page_kind(),
            folio: pages.folio,
            is_right_to_left,
        };
        match part.body {
            Body::Entries => pages.entries(start, paragraphs, setter)?,
            body => pages.text(start, &paragraphs, matches!(body, Body::Copyright(_)), setter)?,
        }
    }
    // IngramSpark prints its own mark on the last page.
    if book.main.layout.settings.service == Some(Service::Ingram) {
        pages.empty_page()?;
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
        if self.main.layout.settings.is_facing && self.folio.number() % 2 != wanted.number() % 2 {
            self.empty_page()?;
        }
        Ok(())
    }

    fn empty_page(&mut self) -> Result<()> {
        let folio = self.folio;
        self.folio = folio.next();
        let no_lines = &Lines::default();
        (self.sink)(&Page {
            printout: self.main,
            part: None,
            kind: PageKind::Bare,
            folio,
            side: folio.side(self.is_right_to_left),
            head: no_lines,
            running_head: 0,
            body: no_lines,
            columns: &[],
            height: 0,
            foot: no_lines,
            is_finished: true,
        })
    }

    fn text<S: LineSetter<Item = T>>(
        &mut self,
        start: PartStart<'a>,
        paragraphs: &[Paragraph<'a>],
        is_at_foot: bool,
        setter: S,
    ) -> Result<()> {
        let mut paginator = Paginator::new(start, Vec::new(), setter.clone(), self.sink);
        if is_at_foot {
            let mut lines = Lines::default();
            BlockSetter::new(setter.clone()).set(paragraphs, None, Width::Page, &mut lines);
            let spare_lines =
                setter.page_height().saturating_sub(lines.height(lines.all())) / setter.line_height();
            lines.truncate(0);
            for _ in 0..spare_lines {
                lines.add_space(&Paragraph::default(), setter.line_height() as u32);
            }
            paginator.push_space(&lines);
        }
        for run in table::tables(paragraphs) {
            let mut table = None;
            if run[0].cell.is_some() {
                table = Some(Rc::new(
                    Table::of(run).fitted(setter.table_room(Width::Page), &start.printout.layout.settings)?,
                ));
            }
            for block in table::blocks(run) {
                paginator.push_block(block.to_vec(), table.clone())?;
            }
        }
        self.folio = paginator.finish()?;
        Ok(())
    }

    fn entries<S: LineSetter<Item = T>>(
        &mut self,
        start: PartStart<'a>,
        title: Vec<Paragraph<'a>>,
        setter: S,
    ) -> Result<()> {
        let printout = start.printout;
        let table = Table::of_entries(printout)
            .map(|table| table.fitted(setter.table_room(Width::Column), &printout.layout.settings));
        let table = table.transpose()?;
        let mut paginator = Paginator::new(start, title, setter.clone(), self.sink);
        let variables = printout.variables(&[Section::GroupHead, Section::Entry]);
        if variables.iter().any(|variable| variable.needs_page()) {
            let table = table.map(Rc::new);
            let mut interpreter = Interpreter::new(printout, setter.detail());
            let mut blocks = Vec::new();
            for batch in printout.batches(S::BATCH) {
                interpreter.entries(batch, |own| blocks.extend(table::blocks(own).map(<[_]>::to_vec)));
                blocks.drain(..).try_for_each(|block| paginator.push_block(block, table.clone()))?;
            }
        } else {
            let count = printout.dictionary.entries.len();
            let workers = self.threads.for_work(count, S::BATCH);
            let table = table.as_ref();
            let worker = || {
                let mut interpreter = Interpreter::new(printout, setter.detail());
                let mut setter = BlockSetter::new(setter.clone());
                move |batch: &Range<usize>, lines: &mut Lines<T>| {
                    lines.truncate(0);
                    interpreter.entries(batch.clone(), |own| setter.set(own, table, Width::Column, lines));
                }
            };
            let batches = printout.batches(S::BATCH.min(count.div_ceil(2 * workers)));
            parallel::in_order(&batches, workers, worker, |lines| paginator.push_lines(lines))?;
        }
        self.folio = paginator.finish()?;
        Ok(())
    }
}
