//! The parts of a book, one after another on numbered pages.

use std::ops::Range;

use super::lines::{LineSetter, Lines, Width};
use super::paginate::{Opening, Page, PageKind, PageSink, Paginator};
use super::table;
use crate::compose::{Block, Book, Detail, Folio, Interpreter, Paragraph, Printout};
use crate::diagnostic::Result;
use crate::format::Section;
use crate::parallel::{self, Threads};

/// Gives `sink` every page in turn.
pub fn paginate<S: LineSetter>(
    book: &Book<'_>,
    setter: &S,
    threads: Threads,
    sink: &mut PageSink<'_, S::Item>,
) -> Result<()> {
    let printout = &book.dictionary;
    let is_right_to_left = printout.is_right_to_left && setter.detail() == Detail::Full;
    let place = Opening { printout, part: PageKind::Cover, folio: Folio::Roman(1), is_right_to_left };
    let mut pages = Pages { setter, threads, sink, place };
    let mut interpreter = Interpreter::new(printout, setter.detail());

    pages.text(PageKind::Cover, interpreter.cover(Section::Front).to_vec())?;
    let preface = book.preface.iter().flat_map(|block| match block {
        Block::Paragraph(paragraph) => vec![paragraph.clone()],
        Block::Table(rows) => table::lines(rows, printout.layout, setter.characters_across()),
    });
    pages.text(PageKind::Preface, preface.collect())?;
    let first = Folio::Arabic(printout.layout.settings.first_page);
    pages.turn_to_parity_of(first)?;
    pages.place.folio = first;
    pages.entries(printout)?;
    for index in &book.indexes {
        pages.turn_to_parity_of(Folio::Arabic(1))?;
        pages.entries(index)?;
    }
    pages.text(PageKind::Cover, interpreter.cover(Section::Back).to_vec())?;
    pages.turn_to_parity_of(Folio::Arabic(1))
}

struct Pages<'a, 's, S: LineSetter> {
    setter: &'a S,
    threads: Threads,
    sink: &'a mut PageSink<'s, S::Item>,
    /// Of the next page.
    place: Opening<'a>,
}

impl<'a, S: LineSetter> Pages<'a, '_, S> {
    /// With facing pages, adds an empty one if the next would not be on the side of `wanted`.
    fn turn_to_parity_of(&mut self, wanted: Folio) -> Result<()> {
        let Opening { printout, folio, is_right_to_left, .. } = self.place;
        if !printout.layout.settings.is_facing || folio.number() % 2 == wanted.number() % 2 {
            return Ok(());
        }
        self.place.folio = folio.next();
        let (none, side) = (&Lines::default(), folio.side(is_right_to_left));
        (self.sink)(&Page {
            printout,
            part: PageKind::Cover,
            folio,
            side,
            head: none,
            body: none,
            columns: &[],
            height: 0,
            foot: none,
            is_finished: true,
        })
    }

    fn text(&mut self, part: PageKind, paragraphs: Vec<Paragraph<'a>>) -> Result<()> {
        if !paragraphs.is_empty() {
            self.turn_to_parity_of(Folio::Arabic(1))?;
            let mut paginator =
                Paginator::new(Opening { part, ..self.place }, self.setter.clone(), self.sink);
            paragraphs.into_iter().try_for_each(|paragraph| paginator.push_paragraph(paragraph))?;
            self.place.folio = paginator.finish()?;
        }
        Ok(())
    }

    fn entries(&mut self, printout: &'a Printout<'a>) -> Result<()> {
        let (setter, count) = (self.setter, printout.dictionary.entries.len());
        let mut paginator = Paginator::new(
            Opening { printout, part: PageKind::Entries, ..self.place },
            setter.clone(),
            self.sink,
        );
        if printout
            .variables(&[Section::GroupHead, Section::Entry])
            .iter()
            .any(|variable| variable.needs_page())
        {
            let (mut interpreter, mut paragraphs) = (Interpreter::new(printout, setter.detail()), Vec::new());
            for batch in printout.batches(S::BATCH) {
                interpreter.entries(batch, |own| paragraphs.extend_from_slice(own));
                paragraphs.drain(..).try_for_each(|paragraph| paginator.push_paragraph(paragraph))?;
            }
        } else {
            let workers = self.threads.for_work(count, S::BATCH);
            let worker = || {
                let (mut interpreter, mut setter) =
                    (Interpreter::new(printout, setter.detail()), setter.clone());
                move |batch: &Range<usize>, lines: &mut Lines<S::Item>| {
                    lines.truncate(0);
                    interpreter.entries(batch.clone(), |own| {
                        own.iter().for_each(|paragraph| setter.set(paragraph, Width::Column, lines))
                    });
                }
            };
            let batches = printout.batches(S::BATCH.min(count.div_ceil(2 * workers)));
            parallel::in_order(&batches, workers, worker, |lines| paginator.push_lines(lines))?;
        }
        self.place.folio = paginator.finish()?;
        Ok(())
    }
}
