//! Plain text, for a terminal, a file or a line printer.

use super::PageChoice;
use super::encoder::Encoder;
use crate::compose::{Book, Detail, Printout};
use crate::diagnostic::Result;
use crate::typeset::{self, Grid};

fn grid<'a>(printout: &Printout<'a>) -> Grid<'a> {
    Grid::new(printout.layout, Detail::Text)
}

/// Makes a dry run where a fault could show only after some pages were written.
pub fn check(books: &[Book<'_>], choice: PageChoice<'_>) -> Result<()> {
    for (index, book) in books.iter().enumerate() {
        // A book without any page fails too, which for the first is early enough.
        if index > 0
            || book.has_tables()
            || book.printouts().any(|printout| grid(printout).margins_may_fill_page(printout))
        {
            PageChoice { console: None, ..choice }.run(book, &grid, |_| Ok(()))?;
        }
    }
    Ok(())
}

pub fn print(books: &[Book<'_>], choice: PageChoice<'_>, encoder: &mut Encoder<'_>) -> Result<()> {
    for book in books {
        choice.run(book, &grid, |page| {
            encoder.push(page.head.block(page.head.all()))?;
            if let [only] = page.columns {
                encoder.push(page.body.block(only.clone()))?;
                encoder.push(&"\n".repeat(page.height.saturating_sub(only.len())))?;
            } else {
                typeset::rows(page, grid(page.printout).pitch(), |row| {
                    encoder.push(&row.text)?;
                    encoder.push("\n")
                })?;
            }
            encoder.push(page.foot.block(page.foot.all()))?;
            encoder.push_as_is(if page.is_finished { &book.main.layout.settings.page_eject } else { "" })
        })?;
    }
    Ok(())
}
