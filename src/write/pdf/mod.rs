//! PDF: typeset pages, with their bookmarks, links and structure.

mod canvas;
mod color_glyph;
mod content;
mod cover;
mod document;
mod drawing;
mod embedded_font;
mod file;
mod image;
mod metadata;
mod operators;
mod ornaments;
mod pass;
mod service;
mod structure;
mod tags;
mod text;
mod worker;

use std::thread;

use super::Printer;
use crate::compose::{Book, Folio, Printout};
use crate::diagnostic::{Result, Warnings};
use crate::font::{self, Catalogue};
use crate::language::LanguageTag;
use crate::project::BookOptions;
use crate::typeset::proportional::Typesetter;
use crate::typeset::survey::{self, MOST_PASSES};
use crate::typeset::{Assumptions, Imposition, Sheet};
use pass::Pass;

pub struct Rendered {
    pub bytes: Vec<u8>,
    pub pages: usize,
}

/// One file, of one book or of several in turn.
pub fn render(books: &[Book<'_>], printer: &Printer<'_>, warnings: &mut Warnings) -> Result<Rendered> {
    let main = &books[0].main;
    let settings = &main.layout.settings;
    let mut imposition = Imposition::cards(settings);
    if printer.options.booklet {
        imposition =
            Some(Imposition::booklet(settings.paper_points(), main.is_right_to_left && !settings.is_mono()));
    }
    let mut catalogue = Catalogue::new(&printer.options.font_files, printer.host)?;
    let mut assumptions = Vec::new();
    for book in books {
        choose_fonts(&mut catalogue, &book.main)?;
        assumptions.push(first_assumptions(book, &catalogue, printer)?);
    }
    // A pass that finds an assumption wrong is thrown away.
    for number in 0..MOST_PASSES {
        let mut choice = printer.pages();
        if number > 0 {
            // The pages have been counted once.
            choice.console = None;
        }
        let rendered = thread::scope(|scope| {
            let mut pass = Pass::start(scope, printer, imposition);
            let mut is_right = true;
            for (book, assumed) in books.iter().zip(&mut assumptions) {
                choose_fonts(&mut catalogue, &book.main)?;
                match imposition.filter(Imposition::is_cut) {
                    Some(imposition) => pass.add_cards(book, &catalogue, imposition)?,
                    None => is_right &= pass.add_book(book, &catalogue, choice, assumed)?,
                }
            }
            if is_right { pass.finish(main, &catalogue, warnings).map(Some) } else { Ok(None) }
        })?;
        if let Some(rendered) = rendered {
            return Ok(rendered);
        }
    }
    Err(survey::never_settles())
}

/// A book that cites its pages cannot be right at once, so a pass that draws nothing finds their numbers.
fn first_assumptions<'b>(
    book: &'b Book<'b>,
    catalogue: &'b Catalogue,
    printer: &Printer<'_>,
) -> Result<Assumptions> {
    let sheet = sheet_for(book, 0)?;
    let mut assumed = Assumptions::estimated(book, &|printout| Typesetter::new(printout, sheet, catalogue))?;
    if !book.cited_places().is_empty() {
        let sheet = sheet_for(book, assumed.pages)?;
        let setter_for = |printout: &Printout<'b>| Typesetter::new(printout, sheet, catalogue);
        let found =
            survey::take(book, &setter_for, &assumed.numbers, printer.host.threads(), &mut |_| Ok(()))?;
        assumed.revise(found, &book.main.layout.settings);
    }
    Ok(assumed)
}

fn sheet_for(book: &Book<'_>, pages: usize) -> Result<Sheet> {
    let layout = book.main.layout;
    Sheet::new(&layout.settings, layout.settings.is_mono(), pages)
        .map_err(|error| error.in_file(&layout.name))
}

/// The cover for a book of so many pages.
pub fn render_cover(
    book: &Book<'_>,
    pages: usize,
    printer: &Printer<'_>,
    warnings: &mut Warnings,
) -> Result<Vec<u8>> {
    let mut layout = book.main.layout.clone();
    let spine = cover::spine_width(&layout.settings, pages)?;
    // The cover has its own type, whatever the size and the grid of the pages.
    layout.settings = layout.settings.for_cover();
    let printout = Printout { layout: &layout, ..book.main };
    let options = BookOptions { font_files: printer.options.font_files.clone(), ..BookOptions::default() };
    let printer = Printer { options: &options, ..*printer };
    let mut catalogue = Catalogue::new(&options.font_files, printer.host)?;
    choose_fonts(&mut catalogue, &printout)?;
    let typesetter = Typesetter::new(&printout, Sheet::new(&layout.settings, false, 0)?, &catalogue);
    thread::scope(|scope| {
        let mut pass = Pass::start(scope, &printer, None);
        pass.add_page(&typesetter, &catalogue, Folio::Arabic(1), None, |canvas, _| {
            cover::draw(canvas, &printout, spine, pages)
        })?;
        Ok(pass.finish(&printout, &catalogue, warnings)?.bytes)
    })
}

fn choose_fonts(catalogue: &mut Catalogue, printout: &Printout<'_>) -> Result<()> {
    let layout = printout.layout;
    let language = LanguageTag::new(printout.language);
    let han_language =
        printout.terms.language.filter(|&own| font::han_edition(own).is_some() && language.is_none());
    let han_language = han_language.or_else(|| font::han_language(printout.dictionary, language));
    catalogue
        .choose(&layout.settings.fonts, &layout.styles, han_language)
        .map_err(|error| error.in_file(&layout.name))
}
