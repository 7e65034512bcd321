//! One pass over the books of a file, which draws their pages and hands them to the worker.

use std::collections::BTreeSet;
use std::thread;

use foldhash::HashMap;

use super::canvas::Canvas;
use super::document::{Document, Ending};
use super::drawing::{DrawStep, Drawing, PagePoint};
use super::metadata::Metadata;
use super::structure::{Structure, shortened};
use super::worker::Worker;
use super::{Rendered, ornaments, service, sheet_for};
use crate::compose::{Book, Folio, Link, Paragraph, ParagraphKind, Printout};
use crate::diagnostic::{Code, Error, Result, Warnings, count, list, option};
use crate::font::Catalogue;
use crate::format::ImprintKey;
use crate::project::BookOptions;
use crate::typeset::cards::{self, CARD_PADDING};
use crate::typeset::proportional::{Piece, PlacedLine, Typesetter, placed_lines};
use crate::typeset::{Assumptions, CardFit, Imposition, LineSetter, Lines, Page, Sheet, Width, survey};
use crate::write::flow::printable;
use crate::write::{PageChoice, PdfStandard, Printer};

pub struct Pass<'scope, 'a> {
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

impl<'scope, 'a: 'scope> Pass<'scope, 'a> {
    pub fn start(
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
    pub fn add_book<'b>(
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
    pub fn add_cards(
        &mut self,
        book: &Book<'_>,
        catalogue: &Catalogue,
        imposition: Imposition,
    ) -> Result<()> {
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

    pub fn add_page(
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

    pub fn finish(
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
