//! A pass over a book that draws nothing, to learn what its pages must know in advance.

use foldhash::HashMap;

use super::book::paginate;
use super::proportional::{Typesetter, placed_lines};
use super::sheet::Sheet;
use crate::compose::{Book, Folio, PageKind, ParagraphKind};
use crate::diagnostic::Result;
use crate::font::Catalogue;
use crate::parallel::Threads;

#[derive(Debug, Default)]
pub struct Survey {
    /// Of every page, in order.
    pub folios: Vec<Folio>,
    /// Where each entry begins that a reference leads to, by its number in the book.
    pub targets: HashMap<u32, PagePoint>,
}

/// A point on a page, which is counted from 0. Lengths are in points from the top left.
#[derive(Debug, Clone, Copy)]
pub struct PagePoint {
    pub page: usize,
    pub left: f32,
    pub top: f32,
}

/// The sheet for `book`, and a survey on that sheet if links or the gutter need one.
///
/// The gutter depends on the number of pages, which in turn depends on the gutter.
pub fn settle(
    book: &Book<'_>,
    catalogue: &Catalogue,
    has_links: bool,
    threads: Threads,
) -> Result<(Sheet, Survey)> {
    let layout = book.main.layout;
    let settings = &layout.settings;
    let mut found = Survey::default();
    loop {
        let sheet = Sheet::new(settings, settings.is_mono(), found.folios.len())
            .map_err(|error| error.in_file(&layout.name))?;
        if has_links || settings.gutter_points(usize::MAX) > sheet.gutter {
            found = survey(book, sheet, catalogue, threads)?;
        }
        if settings.gutter_points(found.folios.len()) <= sheet.gutter {
            return Ok((sheet, found));
        }
    }
}

fn survey(book: &Book<'_>, sheet: Sheet, catalogue: &Catalogue, threads: Threads) -> Result<Survey> {
    let mut found = Survey::default();
    paginate(book, &|printout| Typesetter::new(printout, sheet, catalogue), threads, &mut |page| {
        if page.kind == PageKind::Entries {
            for line in placed_lines(page, &Typesetter::new(page.printout, sheet, catalogue)) {
                let about = line.lines[line.index];
                if !line.is_margin
                    && about.kind == ParagraphKind::Text
                    && page.printout.is_target(about.origin.entry)
                {
                    let point = PagePoint { page: found.folios.len(), left: line.left, top: line.top };
                    found.targets.entry(page.printout.first_entry + about.origin.entry).or_insert(point);
                }
            }
        }
        found.folios.push(page.folio);
        Ok(())
    })?;
    Ok(found)
}
