//! A pass over a book that draws nothing, to learn what its pages must know in advance.

use foldhash::{HashMap, HashSet};

use super::book::paginate;
use super::lines::LineSetter;
use super::paginate::Page;
use crate::compose::{Book, Folio, Link, PageKind, ParagraphKind, Printout};
use crate::diagnostic::{Error, Result};
use crate::parallel::Threads;

/// A book's numbers settle in two or three passes.
const MOST_PASSES: usize = 12;

/// The page of each place that the book cites.
pub type PageNumbers = HashMap<Link, Folio>;

#[derive(Debug, Default)]
pub struct Survey {
    /// Of every page, in order.
    pub folios: Vec<Folio>,
    pub numbers: PageNumbers,
}

/// The places that begin with line `index` of a page's body.
pub fn places_at<T: Copy>(book: &Book<'_>, page: &Page<'_, T>, index: usize) -> [Option<Link>; 2] {
    let line = page.body[index];
    let printout = page.printout;
    match (page.kind, line.kind, page.part) {
        (PageKind::Entries, ParagraphKind::Space, _) => [None, None],
        (PageKind::Entries, kind, _) => {
            let entry = line.origin.entry;
            let is_main = std::ptr::eq(printout.dictionary, book.main.dictionary);
            let group = printout
                .group_of(entry)
                .filter(|&group| is_main && printout.groups[group].start == entry as usize);
            let is_target = kind != ParagraphKind::GroupHeading && printout.is_target(entry);
            [
                group.map(|group| Link::Group(group as u32)),
                is_target.then_some(Link::Entry(printout.first_entry + entry)),
            ]
        }
        (_, ParagraphKind::Heading(_), Some(part)) => {
            [Some(Link::Heading { part, heading: line.origin.entry as u16 }), None]
        }
        _ => [None, None],
    }
}

/// Lays the book out until its page numbers, and whatever depends on their count, stay as they are.
///
/// `setter_for` is told the number of pages that was found last. `is_settled` tells whether a book that was set for
/// the first count is also right for the second. `visit` sees every page, and each pass begins with page 0.
pub fn settle<'a, S: LineSetter>(
    book: &'a Book<'a>,
    setter_for: &dyn Fn(&Printout<'a>, usize) -> S,
    is_settled: &dyn Fn(usize, usize) -> Result<bool>,
    threads: Threads,
    mut visit: impl FnMut(&Page<'_, S::Item>, usize, usize),
) -> Result<(Survey, usize)> {
    let cited: HashSet<Link> = book.cited_places().into_iter().collect();
    let mut known = PageNumbers::default();
    let mut assumed = 0;
    for _ in 0..MOST_PASSES {
        let mut found = Survey::default();
        paginate(book, &|printout| setter_for(printout, assumed), &known, threads, &mut |page| {
            visit(page, found.folios.len(), assumed);
            if !cited.is_empty() {
                let lines = page.columns.iter().flat_map(Clone::clone);
                let start = page.part.map(|part| Link::Heading { part, heading: 0 });
                for place in lines.flat_map(|index| places_at(book, page, index)).chain([start]).flatten() {
                    if cited.contains(&place) {
                        found.numbers.entry(place).or_insert(page.folio);
                    }
                }
            }
            found.folios.push(page.folio);
            Ok(())
        })?;
        let has_right_count = is_settled(assumed, found.folios.len())?;
        if has_right_count && found.numbers == known {
            return Ok((found, assumed));
        }
        if !has_right_count {
            assumed = found.folios.len();
        }
        known = found.numbers;
    }
    Err(Error::new("the page numbers in the contents keep moving the pages")
        .help("change $font_size or $margin a little"))
}

/// For an output whose pages are the same however many there are.
pub fn page_numbers<'a, S: LineSetter>(
    book: &'a Book<'a>,
    setter_for: &dyn Fn(&Printout<'a>) -> S,
    threads: Threads,
) -> Result<PageNumbers> {
    if book.cited_places().is_empty() {
        return Ok(PageNumbers::default());
    }
    let (survey, _) =
        settle(book, &|printout, _| setter_for(printout), &|_, _| Ok(true), threads, |_, _, _| {})?;
    Ok(survey.numbers)
}
