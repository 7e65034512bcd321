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
mod service;
mod structure;
mod tags;
mod text;
mod worker;

use std::collections::BTreeSet;
use std::thread;

use foldhash::HashMap;

use super::{PageChoice, PdfStandard, Printer};
use crate::compose::{Book, Folio, Link, Paragraph, ParagraphKind, Printout};
use crate::diagnostic::{Code, Error, Result, Warnings, count, list, option};
use crate::font::{self, Catalogue};
use crate::format::ImprintKey;
use crate::language::LanguageTag;
use crate::project::BookOptions;
use crate::typeset::cards::{self, CARD_PADDING};
use crate::typeset::proportional::{Piece, PlacedLine, Typesetter, placed_lines};
use crate::typeset::survey::{self, MOST_PASSES};
use crate::typeset::{Assumptions, CardFit, Imposition, LineSetter, Lines, Page, Sheet, Width};
use crate::write::flow::printable;
use canvas::Canvas;
use document::{Document, Ending};
use drawing::{DrawStep, Drawing, PagePoint};
use metadata::Metadata;
use structure::{Structure, shortened};
use worker::Worker;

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
    for pass in 0..MOST_PASSES {
        let choice = PageChoice { console: printer.host.console().filter(|_| pass == 0), ..printer.pages() };
        let rendered = thread::scope(|scope| {
            let mut pdf = Pdf::start(scope, printer, imposition);
            let mut is_right = true;
            for (book, assumed) in books.iter().zip(&mut assumptions) {
                choose_fonts(&mut catalogue, &book.main)?;
                match imposition.filter(Imposition::is_cut) {
                    Some(imposition) => pdf.add_cards(book, &catalogue, imposition)?,
                    None => is_right &= pdf.add_book(book, &catalogue, choice, assumed)?,
                }
            }
            is_right.then(|| pdf.finish(main, &catalogue, warnings)).transpose()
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
        let mut pdf = Pdf::start(scope, &printer, None);
        pdf.add_page(&typesetter, &catalogue, Folio::Arabic(1), None, |canvas, _| {
            cover::draw(canvas, &printout, spine, pages)
        })?;
        Ok(pdf.finish(&printout, &catalogue, warnings)?.bytes)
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

/// One pass over the books of a file.
struct Pdf<'scope, 'a> {
    options: &'a BookOptions,
    imposition: Option<Imposition>,
    worker: Worker<'scope, 'a>,
    /// How many books and pages have been sent to the worker.
    books: usize,
    pages: usize,
    targets: HashMap<(usize, Link), PagePoint>,
    missing: BTreeSet<char>,
    smallest_type: f32,
    structure: Structure,
    /// They count only if the pass is right.
    warnings: Warnings,
}

impl<'scope, 'a: 'scope> Pdf<'scope, 'a> {
    fn start(
        scope: &'scope thread::Scope<'scope, '_>,
        printer: &Printer<'a>,
        imposition: Option<Imposition>,
    ) -> Self {
        let options = printer.options;
        let new_document = move || Document::new(&options.pdf_standards, imposition);
        Self {
            options,
            imposition,
            worker: Worker::start(scope, new_document, printer.host.threads()),
            books: 0,
            pages: 0,
            targets: HashMap::default(),
            missing: BTreeSet::new(),
            smallest_type: f32::MAX,
            structure: Structure::new(options.pdf_standards.contains(&PdfStandard::Accessible)),
            warnings: Warnings::default(),
        }
    }

    /// Tells whether what was `assumed` was right, and otherwise corrects it.
    fn add_book<'b>(
        &mut self,
        book: &'b Book<'b>,
        catalogue: &'b Catalogue,
        choice: PageChoice<'_>,
        assumed: &mut Assumptions,
    ) -> Result<bool> {
        let settings = &book.main.layout.settings;
        let sheet = sheet_for(book, assumed.pages)?;
        let keeps_blanks = self.options.pdf_standards.contains(&PdfStandard::Accessible);
        let setter_for = |printout: &Printout<'b>| {
            let mut typesetter = Typesetter::new(printout, sheet, catalogue);
            typesetter.keeps_blanks = keeps_blanks;
            typesetter
        };
        let has_targets =
            !assumed.numbers.is_empty() || book.printouts().any(|printout| !printout.references.is_empty());
        let has_links = has_targets && settings.has_links && !self.options.booklet && !settings.is_mono();

        let first_page = self.pages;
        let mut tab_setter = setter_for(&book.main);
        let found = choice.run_with(book, &setter_for, &assumed.numbers, |page| {
            let typesetter = Typesetter::new(page.printout, sheet, catalogue);
            let lines = placed_lines(page, &typesetter);
            let number = self.pages;
            if has_links {
                self.note_targets(book, page, &lines);
            }
            let first_link = has_links.then_some(page.printout.first_link);
            self.add_page(&typesetter, catalogue, page.folio, first_link, |canvas, structure| {
                for line in lines {
                    if line.lines[line.index].kind != ParagraphKind::Space {
                        let element = if line.is_margin { None } else { structure.note(page, line, number) };
                        canvas.line(line, element);
                    }
                }
                ornaments::draw(canvas, page, &mut tab_setter);
                Ok(())
            })
        })?;
        self.books += 1;

        let has_chosen_pages = choice.check(book, &found);
        let is_right = assumed.revise(found, settings);
        if is_right {
            has_chosen_pages?;
        }
        if choice.ranges.is_none() {
            service::check(book, &sheet, self.pages - first_page, self.smallest_type, &mut self.warnings);
        }
        Ok(is_right)
    }

    /// Notes where the places begin that are on the next page.
    fn note_targets(&mut self, book: &Book<'_>, page: &Page<'_, Piece>, lines: &[PlacedLine<'_>]) {
        let mut note = |link, left, top| {
            self.targets.entry((self.books, link)).or_insert(PagePoint { page: self.pages, left, top });
        };
        if let Some(part) = page.part {
            note(Link::Heading { part, heading: 0 }, 0.0, 0.0);
        }
        for line in lines.iter().filter(|line| std::ptr::eq(line.lines, page.body) && !line.is_margin) {
            for link in survey::places_at(book, page, line.index).into_iter().flatten() {
                note(link, line.left, line.top);
            }
        }
    }

    /// Each side of a card is a small page, with its text in the middle.
    fn add_cards(&mut self, book: &Book<'_>, catalogue: &Catalogue, imposition: Imposition) -> Result<()> {
        let (width, height) = imposition.page;
        for printout in book.printouts() {
            let typesetter = Typesetter::new(
                printout,
                Sheet::new(&printout.layout.settings, printout.layout.settings.is_mono(), 0)?,
                catalogue,
            );
            let setter = std::cell::RefCell::new(typesetter.clone());
            let set = |side: &[Paragraph<'_>]| {
                let mut lines = Lines::default();
                for paragraph in side {
                    setter.borrow_mut().set(paragraph, Width::Cell(width - 2.0 * CARD_PADDING), &mut lines);
                }
                let text_height = typesetter.points(lines.height(lines.all()));
                (lines, text_height)
            };
            let fit = |side: &[Paragraph<'_>]| {
                let (lines, text_height) = set(side);
                CardFit::of(side, &lines, text_height > height - 2.0 * CARD_PADDING)
            };
            cards::for_each_side(printout, fit, |side| {
                let (lines, text_height) = set(&side);
                self.add_page(&typesetter, catalogue, Folio::Arabic(0), None, |canvas, structure| {
                    let mut top = (height - text_height) / 2.0;
                    for index in lines.all() {
                        let line =
                            PlacedLine { lines: &lines, index, left: CARD_PADDING, top, is_margin: false };
                        canvas.line(line, structure.element(line, 1));
                        top += typesetter.points(lines[index].height as usize);
                    }
                    Ok(())
                })
            })?;
        }
        Ok(())
    }

    fn add_page(
        &mut self,
        typesetter: &Typesetter<'_>,
        catalogue: &Catalogue,
        folio: Folio,
        first_link: Option<u32>,
        draw: impl FnOnce(&mut Canvas<'_>, &mut Structure) -> Result<()>,
    ) -> Result<()> {
        let drawing = Drawing::new((typesetter.sheet.width, typesetter.sheet.height), folio);
        let mut canvas = Canvas { drawing, typesetter, catalogue, missing: &mut self.missing, first_link };
        draw(&mut canvas, &mut self.structure)?;
        let mut drawing = canvas.drawing;
        drawing.book = self.books;
        for (step, _) in &drawing.steps {
            let DrawStep::Glyphs(run) = step else { continue };
            self.smallest_type = self.smallest_type.min(run.glyph_style.size);
            if drawing.face(run.face).is_none() {
                drawing.faces.extend(catalogue.face(run.face));
            }
        }
        self.pages += 1;
        self.worker.add(drawing)
    }

    fn tell_of_missing_characters(&self, warnings: &mut Warnings) -> Result<()> {
        if self.missing.is_empty() {
            return Ok(());
        }
        let characters = count(self.missing.len(), "character", "characters");
        let listed = list(
            self.missing.iter().map(|&character| format!("{character} U+{:04X}", u32::from(character))),
            20,
        );
        let hint = format!("install a font for them, such as Noto, or give one with {}", option("font-file"));
        if !self.options.pdf_standards.is_empty() {
            let standard = option("pdf-standard");
            let message =
                format!("no font has {characters}, and {standard} allows no boxes in their place: {listed}");
            return Err(Error::new(message).help(hint).coded(Code::MissingCharacters));
        }
        let warning = Error::new(format!("no font has {characters}, printed as boxes: {listed}"));
        warnings.push(Code::MissingCharacters, warning.help(hint));
        Ok(())
    }

    fn finish(
        mut self,
        printout: &Printout<'_>,
        catalogue: &Catalogue,
        warnings: &mut Warnings,
    ) -> Result<Rendered> {
        warnings.append(std::mem::take(&mut self.warnings));
        catalogue.warn_of_forbidden_fonts(warnings);
        self.tell_of_missing_characters(warnings)?;
        let settings = &printout.layout.settings;
        // A viewer shows the title of a tagged file in place of its name.
        let title = if printout.name.is_empty() { printout.terms.text("Dictionary") } else { printout.name };
        let metadata = Metadata {
            title: shortened(&printable(title)),
            author: shortened(&printable(printout.imprint.get(ImprintKey::Author))),
            language: printout.language.to_string(),
            date: printout.now,
            is_right_to_left: printout.is_right_to_left && !settings.is_mono(),
            has_spreads: settings.is_facing && self.imposition.is_none(),
        };
        let bookmarks = self.structure.into_bookmarks(metadata.title.clone());
        let bytes = self.worker.finish()?.finish(Ending { metadata, bookmarks, targets: self.targets })?;
        Ok(Rendered { bytes, pages: self.pages })
    }
}
