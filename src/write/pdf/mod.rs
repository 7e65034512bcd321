//! PDF: typeset pages, with their bookmarks, links and structure.

mod booklet;
mod canvas;
mod document;
mod drawing;
mod structure;
mod worker;

use std::collections::BTreeSet;
use std::thread;

use chrono::{Datelike, Timelike};
use foldhash::{HashMap, HashSet};
use krilla::metadata::{DateTime, Metadata, PageLayout, TextDirection};

use super::{PageChoice, PdfStandard, Printer};
use crate::compose::{Book, ParagraphKind, Printout};
use crate::diagnostic::{Code, Error, Result, Warnings, count, list, option};
use crate::font::{self, Catalogue};
use crate::language::LanguageTag;
use crate::project::BookOptions;
use crate::typeset::Page;
use crate::typeset::proportional::{Piece, Typesetter, placed_lines};
use crate::typeset::survey::{self, PagePoint, Survey};
use crate::write::flow::printable;
use canvas::Canvas;
use document::{PdfMessage, PdfWriter};
use drawing::{DrawStep, Drawing};
use structure::Structure;
use worker::Worker;

/// One file, of one book or of several in turn.
pub fn render(books: &[Book<'_>], printer: &Printer<'_>, warnings: &mut Warnings) -> Result<Vec<u8>> {
    let options = printer.options;
    let mut catalogue = Catalogue::new(&options.font_files, printer.host)?;
    thread::scope(|scope| {
        let mut pdf = Pdf {
            options,
            worker: Worker::start(scope, || PdfWriter::new(options), printer.host.threads()),
            pages: 0,
            faces: HashSet::default(),
            missing: BTreeSet::new(),
            structure: Structure::new(is_tagged(options)),
        };
        for book in books {
            pdf.add(book, &mut catalogue, printer.pages())?;
        }
        catalogue.warn_of_forbidden_fonts(warnings);
        pdf.tell_of_missing_characters(warnings)?;
        pdf.finish(&books[0].main)
    })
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
    structure: Structure,
}

impl Pdf<'_> {
    fn add(&mut self, book: &Book<'_>, catalogue: &mut Catalogue, choice: PageChoice<'_>) -> Result<()> {
        let Printout { layout, dictionary, language, .. } = book.main;
        let settings = &layout.settings;
        let han_language = font::han_language(dictionary, LanguageTag::new(language));
        catalogue
            .choose(&settings.fonts, &layout.styles, han_language)
            .map_err(|error| error.in_file(&layout.name))?;
        let catalogue = &*catalogue;

        let has_references = book.printouts().any(|printout| !printout.references.is_empty());
        let has_links = has_references && settings.has_links && !self.options.booklet && !settings.is_mono();
        let (sheet, survey) = survey::settle(book, catalogue, has_links, choice.threads)?;
        let targets = if has_links { self.printed_targets(&survey, choice) } else { HashMap::default() };
        let keeps_blanks = is_tagged(self.options);
        let setter_for = |printout: &_| {
            let mut typesetter = Typesetter::new(printout, sheet, catalogue);
            typesetter.keeps_blanks = keeps_blanks;
            typesetter
        };
        choice.run(book, &setter_for, |page| {
            let destination = |entry| targets.get(&(page.printout.first_link + entry)).copied();
            self.draw(page, &Typesetter::new(page.printout, sheet, catalogue), catalogue, &destination);
            Ok(())
        })
    }

    /// The targets of links on the chosen pages, by the numbers that those pages get in the file.
    fn printed_targets(&self, survey: &Survey, choice: PageChoice<'_>) -> HashMap<u32, PagePoint> {
        let mut next = self.pages..;
        let numbers: Vec<Option<usize>> =
            survey.folios.iter().map(|&folio| if choice.takes(folio) { next.next() } else { None }).collect();
        let printed = |(&entry, &point): (&u32, &PagePoint)| {
            Some((entry, PagePoint { page: numbers[point.page]?, ..point }))
        };
        survey.targets.iter().filter_map(printed).collect()
    }

    fn draw(
        &mut self,
        page: &Page<'_, Piece>,
        typesetter: &Typesetter<'_>,
        catalogue: &Catalogue,
        destination: &dyn Fn(u32) -> Option<PagePoint>,
    ) {
        let mut canvas = Canvas {
            drawing: Drawing::new((typesetter.sheet.width, typesetter.sheet.height), page.folio),
            typesetter,
            catalogue,
            missing: &mut self.missing,
            destination,
        };
        for line in placed_lines(page, typesetter) {
            if line.lines[line.index].kind == ParagraphKind::Space {
                continue;
            }
            let element = if line.is_margin { None } else { self.structure.note(page, line, self.pages) };
            canvas.line(line, element);
        }
        let drawing = canvas.drawing;
        for (step, _) in &drawing.steps {
            let DrawStep::Glyphs(run) = step else { continue };
            let is_new = self.faces.insert(run.face);
            if is_new && let Some(face) = catalogue.face(run.face) {
                self.worker.send(PdfMessage::Face(face));
            }
        }
        self.worker.send(PdfMessage::Page(drawing));
        self.pages += 1;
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

    fn finish(mut self, printout: &Printout<'_>) -> Result<Vec<u8>> {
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
        if settings.is_facing && !self.options.booklet {
            metadata = metadata.page_layout(PageLayout::TwoPageRight);
        }
        let bookmarks = self.structure.into_bookmarks(title);
        self.worker.send(PdfMessage::End { metadata: metadata.into(), bookmarks, is_right_to_left });
        self.worker.finish()
    }
}
