//! Pages to bytes: plain text or PDF.

mod page_ranges;
#[cfg(feature = "pdf")]
pub mod pdf;
pub mod text;

pub use page_ranges::PageRanges;

use crate::diagnostic::{Error, Result, quote};
use crate::format::Section;
use crate::layout::{Page, PageSink, Printout};

/// Which pages of a printout are written, and who hears of each.
#[derive(Clone, Copy, Default)]
pub struct PageChoice<'a> {
    pub ranges: Option<&'a PageRanges>,
    pub on_page: Option<&'a dyn Fn()>,
}

impl PageChoice<'_> {
    /// Runs `paginate`, and passes the chosen pages on to `write`. It is an error if there are none.
    fn run(
        self,
        printout: &Printout<'_>,
        paginate: impl FnOnce(&mut PageSink<'_>) -> Result<()>,
        mut write: impl FnMut(&Page<'_>) -> Result<()>,
    ) -> Result<()> {
        let (mut numbers, mut has_written) = (None, false);
        paginate(&mut |page| {
            self.on_page.filter(|_| page.is_finished).inspect(|notify| notify());
            numbers = page.number.map(|number| (numbers.map_or(number, |(first, _)| first), number));
            if self.ranges.is_some_and(|ranges| {
                page.section == Section::Front || !page.number.is_some_and(|number| ranges.contains(number))
            }) {
                return Ok(());
            }
            has_written = true;
            write(page)
        })?;
        match numbers {
            _ if has_written => Ok(()),
            Some((first, last)) => {
                Err(Error::new(format!("--pages names no page of {}", quote(printout.dictionary.name())))
                    .help(format!("its pages are {first} to {last}")))
            }
            None => Err(Error::new("the format prints nothing for these entries")
                .help("check its <entryprt> section and the fields in its <if> tags")),
        }
    }
}
