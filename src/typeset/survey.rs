//! What a pass over a book finds that its pages must know in advance: how many they are, and where its parts begin.

use foldhash::{HashMap, HashSet};

use super::book::paginate;
use super::lines::LineSetter;
use super::paginate::{Page, PageSink};
use crate::compose::{Book, Folio, Link, PageKind, ParagraphKind, Printout};
use crate::diagnostic::{Error, Result};
use crate::parallel::Threads;

/// A book's numbers settle in two or three passes.
pub const MOST_PASSES: usize = 12;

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

/// Gives `sink` every page of a book that cites the `known` numbers, and tells what the true ones are.
pub fn take<'a, S: LineSetter>(
    book: &'a Book<'a>,
    setter_for: &dyn Fn(&Printout<'a>) -> S,
    known: &PageNumbers,
    threads: Threads,
    sink: &mut PageSink<'_, S::Item>,
) -> Result<Survey> {
    let cited: HashSet<Link> = book.cited_places().into_iter().collect();
    let mut found = Survey::default();
    paginate(book, setter_for, known, threads, &mut |page| {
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
        sink(page)
    })?;
    Ok(found)
}

/// Lays the book out until its page numbers stay as they are.
pub fn page_numbers<'a, S: LineSetter>(
    book: &'a Book<'a>,
    setter_for: &dyn Fn(&Printout<'a>) -> S,
    threads: Threads,
) -> Result<PageNumbers> {
    let mut known = PageNumbers::default();
    if book.cited_places().is_empty() {
        return Ok(known);
    }
    for _ in 0..MOST_PASSES {
        let found = take(book, setter_for, &known, threads, &mut |_| Ok(()))?.numbers;
        if found == known {
            return Ok(known);
        }
        known = found;
    }
    Err(never_settles())
}

pub fn never_settles() -> Error {
    Error::new("the page numbers in the contents keep moving the pages")
        .help("change $font_size or $margin a little")
}
