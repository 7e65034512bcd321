//! PDF: typeset pages, with their bookmarks, links and structure.

mod canvas;
mod cover;
mod document;
mod drawing;
mod ornaments;
mod service;
mod shapes;
mod structure;
mod tags;
mod worker;

use std::collections::BTreeSet;
use std::thread;

use chrono::{Datelike, Timelike};
use foldhash::{HashMap, HashSet};
use krilla::metadata::{DateTime, Metadata, PageLayout, TextDirection};

use super::{PageChoice, PdfStandard, Printer};
use crate::compose::{Book, Folio, Link, Paragraph, ParagraphKind, Printout};
use crate::diagnostic::{Code, Error, Result, Warnings, count, list, option};
use crate::font::{self, Catalogue};
use crate::format::ImprintKey;
use crate::language::LanguageTag;
use crate::project::BookOptions;
use crate::typeset::cards::{self, CARD_PADDING};
use crate::typeset::proportional::{Piece, PlacedLine, Typesetter, placed_lines};
use crate::typeset::survey::{self, Survey};
use crate::typeset::{CardFit, Imposition, LineSetter, Lines, Page, Sheet, Width};
use crate::write::flow::printable;
use canvas::Canvas;
use document::{PdfMessage, PdfWriter};
use drawing::{DrawStep, Drawing, PagePoint};
use structure::Structure;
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
    write_file(main, printer, imposition, warnings, |pdf, catalogue, warnings| {
        for book in books {
            choose_fonts(catalogue, &book.main)?;
            match imposition.filter(Imposition::is_cut) {
                Some(imposition) => pdf.add_cards(book, catalogue, imposition)?,
                None => pdf.add_book(book, catalogue, printer.pages(), warnings)?,
            }
        }
        Ok(())
    })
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
    let rendered = write_file(&printout, &printer, None, warnings, |pdf, catalogue, _| {
        choose_fonts(catalogue, &printout)?;
        let typesetter = Typesetter::new(&printout, Sheet::new(&layout.settings, false, 0)?, catalogue);
        pdf.add_page(&typesetter, catalogue, Folio::Arabic(1), &|_| None, |canvas, _| {
            cover::draw(canvas, &printout, spine, pages)
        })
    })?;
    Ok(rendered.bytes)
}

fn write_file(
    main: &Printout<'_>,
    printer: &Printer<'_>,
    imposition: Option<Imposition>,
    warnings: &mut Warnings,
    add_pages: impl FnOnce(&mut Pdf<'_>, &mut Catalogue, &mut Warnings) -> Result<()>,
) -> Result<Rendered> {
    let options = printer.options;
    let is_imposed = imposition.is_some();
    let mut catalogue = Catalogue::new(&options.font_files, printer.host)?;
    thread::scope(|scope| {
        let mut pdf = Pdf {
            options,
            worker: Worker::start(scope, move || PdfWriter::new(options, is_imposed), printer.host.threads()),
            pages: 0,
            faces: HashSet::default(),
            missing: BTreeSet::new(),
            smallest_type: f32::MAX,
            structure: Structure::new(is_tagged(options)),
        };
        add_pages(&mut pdf, &mut catalogue, warnings)?;
        catalogue.warn_of_forbidden_fonts(warnings);
        pdf.tell_of_missing_characters(warnings)?;
        Ok(Rendered { pages: pdf.pages, bytes: pdf.finish(main, imposition)? })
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

fn is_tagged(options: &BookOptions) -> bool {
    options.pdf_standards.contains(&PdfStandard::Accessible)
}

struct Pdf<'a> {
    options: &'a BookOptions,
    worker: Worker<'a>,
    /// The pages and the faces that have been sent to the worker.
    pages: usize,
    faces: HashSet<u16>,
    missing: BTreeSet<char>,
    smallest_type: f32,
    structure: Structure,
}

impl Pdf<'_> {
    fn add_book<'b>(
        &mut self,
        book: &'b Book<'b>,
        catalogue: &'b Catalogue,
        choice: PageChoice<'_>,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let layout = book.main.layout;
        let settings = &layout.settings;
        let sheet_for = |pages| {
            Sheet::new(settings, settings.is_mono(), pages).map_err(|error| error.in_file(&layout.name))
        };
        let mut sheet = sheet_for(0)?;
        let keeps_blanks = is_tagged(self.options);
        let setter_on = |printout: &Printout<'b>, sheet| {
            let mut typesetter = Typesetter::new(printout, sheet, catalogue);
            typesetter.keeps_blanks = keeps_blanks;
            typesetter
        };
        let cites_pages = !book.cited_places().is_empty();
        let has_targets = cites_pages || book.printouts().any(|printout| !printout.references.is_empty());
        let has_links = has_targets && settings.has_links && !self.options.booklet && !settings.is_mono();

        // Links and contents need the pages of their places, and the gutter the number of pages.
        let mut survey = Survey::default();
        let mut points = HashMap::default();
        if has_links || cites_pages || settings.gutter_points(usize::MAX) > sheet.gutter {
            let sheet_or_first = |pages| sheet_for(pages).unwrap_or(sheet);
            let is_settled = |assumed, found| Ok(sheet_for(found)?.gutter <= sheet_for(assumed)?.gutter);
            let mut note_points = |page: &Page<'_, Piece>, number, assumed| {
                if number == 0 {
                    points.clear();
                }
                if has_links {
                    note_points(
                        book,
                        page,
                        number,
                        &Typesetter::new(page.printout, sheet_or_first(assumed), catalogue),
                        &mut points,
                    );
                }
            };
            let setter_for = |printout: &Printout<'b>, pages| setter_on(printout, sheet_or_first(pages));
            let (found, assumed) =
                survey::settle(book, &setter_for, &is_settled, choice.threads, &mut note_points)?;
            survey = found;
            sheet = sheet_for(assumed)?;
        }
        let mut next = self.pages..;
        let numbers: Vec<Option<usize>> =
            survey.folios.iter().map(|&folio| if choice.takes(folio) { next.next() } else { None }).collect();

        let first_page = self.pages;
        let mut tab_setter = setter_on(&book.main, sheet);
        choice.run_with(book, &|printout| setter_on(printout, sheet), &survey.numbers, |page| {
            let destination = |link| {
                let link = if let Link::Entry(entry) = link {
                    Link::Entry(page.printout.first_link + entry)
                } else {
                    link
                };
                let point: &PagePoint = points.get(&link)?;
                Some(PagePoint { page: numbers[point.page]?, ..*point })
            };
            let typesetter = Typesetter::new(page.printout, sheet, catalogue);
            let number = self.pages;
            self.add_page(&typesetter, catalogue, page.folio, &destination, |canvas, structure| {
                for line in placed_lines(page, &typesetter) {
                    if line.lines[line.index].kind != ParagraphKind::Space {
                        canvas.line(
                            line,
                            if line.is_margin { None } else { structure.note(page, line, number) },
                        );
                    }
                }
                ornaments::draw(canvas, page, &mut tab_setter);
                Ok(())
            })
        })?;
        if choice.ranges.is_none() {
            service::check(book, &sheet, self.pages - first_page, self.smallest_type, warnings);
        }
        Ok(())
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
                self.add_page(&typesetter, catalogue, Folio::Arabic(0), &|_| None, |canvas, structure| {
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
        destination: &dyn Fn(Link) -> Option<PagePoint>,
        draw: impl FnOnce(&mut Canvas<'_>, &mut Structure) -> Result<()>,
    ) -> Result<()> {
        let drawing = Drawing::new((typesetter.sheet.width, typesetter.sheet.height), folio);
        let mut canvas = Canvas { drawing, typesetter, catalogue, missing: &mut self.missing, destination };
        draw(&mut canvas, &mut self.structure)?;
        let drawing = canvas.drawing;
        for (step, _) in &drawing.steps {
            let DrawStep::Glyphs(run) = step else { continue };
            self.smallest_type = self.smallest_type.min(run.glyph_style.size);
            let is_new = self.faces.insert(run.face);
            if is_new && let Some(face) = catalogue.face(run.face) {
                self.worker.send(PdfMessage::Face(face));
            }
        }
        self.worker.send(PdfMessage::Page(drawing));
        self.pages += 1;
        Ok(())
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

    fn finish(mut self, printout: &Printout<'_>, imposition: Option<Imposition>) -> Result<Vec<u8>> {
        let title = printable(printout.name).into_owned();
        let settings = &printout.layout.settings;
        let is_right_to_left = printout.is_right_to_left && !settings.is_mono();
        let now = printout.now;
        let date =
            DateTime::new(now.year().clamp(0, 9999) as u16).month(now.month() as u8).day(now.day() as u8);
        let mut metadata = Metadata::new()
            .title(title.clone())
            .language(printout.language.to_string())
            .creator(concat!("dictprint ", env!("CARGO_PKG_VERSION")).into())
            .creation_date(date.hour(now.hour() as u8).minute(now.minute() as u8).second(now.second() as u8))
            .text_direction(if is_right_to_left {
                TextDirection::RightToLeft
            } else {
                TextDirection::LeftToRight
            });
        let author = printout.imprint.get(ImprintKey::Author);
        if !author.is_empty() {
            metadata = metadata.authors(vec![printable(author).into_owned()]);
        }
        if settings.is_facing && imposition.is_none() {
            metadata = metadata.page_layout(PageLayout::TwoPageRight);
        }
        let bookmarks = self.structure.into_bookmarks(title);
        self.worker.send(PdfMessage::End { metadata: metadata.into(), bookmarks, imposition });
        self.worker.finish()
    }
}

/// Notes where the places on a page begin.
fn note_points(
    book: &Book<'_>,
    page: &Page<'_, Piece>,
    number: usize,
    typesetter: &Typesetter<'_>,
    points: &mut HashMap<Link, PagePoint>,
) {
    if let Some(part) = page.part {
        points.entry(Link::Heading { part, heading: 0 }).or_insert(PagePoint {
            page: number,
            left: 0.0,
            top: 0.0,
        });
    }
    for line in placed_lines(page, typesetter)
        .into_iter()
        .filter(|line| std::ptr::eq(line.lines, page.body) && !line.is_margin)
    {
        for place in survey::places_at(book, page, line.index).into_iter().flatten() {
            points.entry(place).or_insert(PagePoint { page: number, left: line.left, top: line.top });
        }
    }
}
