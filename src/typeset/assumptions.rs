//! What a book is drawn for before it is known: the numbers that it cites, and its own length, which gives its gutter.

use super::lines::{LineSetter, Lines, Width};
use super::survey::{PageNumbers, Survey};
use super::table::BlockSetter;
use crate::compose::table::Table;
use crate::compose::{Book, Interpreter, PageKind, Printout};
use crate::diagnostic::Result;
use crate::format::Settings;

/// How many entries of a part are set to estimate its length.
const SAMPLE: usize = 100;
/// What head, foot and the ends of columns take of a page.
const MARGINS_IN_LINES: usize = 3;

#[derive(Default)]
pub struct Assumptions {
    pub pages: usize,
    pub numbers: PageNumbers,
    /// No pass has counted the pages yet.
    is_estimate: bool,
}

impl Assumptions {
    /// With the length of a sample, one pass is nearly always enough. A paperback would otherwise need two.
    pub fn estimated<'a, S: LineSetter>(
        book: &'a Book<'a>,
        setter_for: &dyn Fn(&Printout<'a>) -> S,
    ) -> Result<Self> {
        let settings = &book.main.layout.settings;
        let mut pages = 0;
        if settings.gutter_points(usize::MAX) > settings.gutter_points(0) {
            for part in &book.parts {
                pages += 1;
                if part.page_kind() == PageKind::Entries {
                    pages += estimated_pages(&part.printout, setter_for(&part.printout))?;
                }
            }
        }
        Ok(Self { pages, numbers: PageNumbers::default(), is_estimate: true })
    }

    /// Takes on what a pass has found, and tells whether that pass was right.
    pub fn revise(&mut self, found: Survey, settings: &Settings) -> bool {
        let [assumed, needed] = [self.pages, found.folios.len()].map(|pages| settings.gutter_points(pages));
        // After a count the gutter only grows, or a book at the limit would go back and forth.
        let has_right_gutter = needed == assumed || needed < assumed && !self.is_estimate;
        let has_right_numbers = found.numbers == self.numbers;
        if !has_right_gutter {
            self.pages = found.folios.len();
        }
        self.numbers = found.numbers;
        self.is_estimate = false;
        has_right_gutter && has_right_numbers
    }
}

fn estimated_pages<S: LineSetter>(printout: &Printout<'_>, setter: S) -> Result<usize> {
    let settings = &printout.layout.settings;
    let table =
        Table::of_entries(printout).map(|table| table.fitted(setter.table_room(Width::Column), settings));
    let table = table.transpose()?;
    let column_height = setter.page_height().saturating_sub(MARGINS_IN_LINES * setter.line_height());
    let mut interpreter = Interpreter::new(printout, setter.detail());
    let mut setter = BlockSetter::new(setter);
    let mut lines = Lines::default();
    let count = printout.dictionary.entries.len();
    let sampled = count.min(SAMPLE);
    for number in 0..sampled {
        // The first entry has a heading, and so is not like the others.
        let entry = (count as u64 * (2 * number as u64 + 1) / (2 * sampled as u64)) as usize;
        interpreter
            .entries(entry..entry + 1, |own| setter.set(own, table.as_ref(), Width::Column, &mut lines));
    }
    let height = lines.height(lines.all()) as f64 * count as f64 / sampled as f64;
    Ok((height / (column_height.max(1) * settings.columns) as f64) as usize)
}
