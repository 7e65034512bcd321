//! PDF: typeset pages, with their bookmarks, links and structure.

mod booklet;
mod canvas;
mod compression;
mod document;
mod drawing;

use std::collections::BTreeSet;
use std::sync::mpsc::{self, SyncSender};
use std::thread;

use chrono::{Datelike, Timelike};
use foldhash::{HashMap, HashSet};
use krilla::metadata::{DateTime, Metadata, PageLayout, TextDirection};

use super::{PageChoice, PdfOptions, PdfStandard};
use crate::compose::{Book, ParagraphKind, Printout};
use crate::diagnostic::{Code, Error, Result, Warnings, count, list};
use crate::font::{self, Catalogue};
use crate::language::LanguageTag;
use crate::typeset::proportional::{Piece, Typesetter};
use crate::typeset::{self, Page, PageKind, Sheet};
use canvas::{Canvas, PlacedLine, placed_lines};
use document::{Message, failure};
use drawing::{Bookmark, DrawStep, Drawing, PagePoint, StructureElement, StructureRole};

const WAITING_PAGES: usize = 8;

/// One file, of one book or of several in turn.
pub fn render(
    books: &[Book<'_>],
    choice: PageChoice<'_>,
    options: &PdfOptions,
    warnings: &mut Warnings,
) -> Result<Vec<u8>> {
    let mut catalogue = Catalogue::new(&options.font_files)?;
    thread::scope(|scope| {
        let (messages, received) = mpsc::sync_channel(WAITING_PAGES);
        let writer = thread::Builder::new()
            .spawn_scoped(scope, || compression::beside(|| document::write(received, options)))
            .map_err(failure)?;
        let (pages, faces, bookmarks, missing, element, group) = Default::default();
        let mut pdf = Pdf { options, messages, pages, faces, bookmarks, missing, element, group };
        books.iter().try_for_each(|book| pdf.add(book, &mut catalogue, choice))?;
        catalogue.warn_of_forbidden_fonts(warnings);
        pdf.finish(&books[0].dictionary, warnings)?;
        writer.join().unwrap_or_else(|_| Err(failure("a page could not be drawn")))
    })
}

impl PdfOptions {
    fn is_tagged(&self) -> bool {
        self.standards.contains(&PdfStandard::Accessible)
    }
}

struct Pdf<'a> {
    options: &'a PdfOptions,
    /// If the thread at the other end has failed, its result tells.
    messages: SyncSender<Message>,
    pages: usize,
    /// Those that have been sent.
    faces: HashSet<u16>,
    bookmarks: Vec<Bookmark>,
    missing: BTreeSet<char>,
    /// The last one of the document's structure.
    element: Option<StructureElement>,
    /// The last one that has its bookmark, by its address.
    group: usize,
}

impl Pdf<'_> {
    fn add(&mut self, book: &Book<'_>, catalogue: &mut Catalogue, choice: PageChoice<'_>) -> Result<()> {
        let Printout { layout, dictionary, language, references, .. } = book.dictionary;
        let (settings, in_format) = (&layout.settings, |error: Error| error.in_file(&layout.name));
        catalogue
            .choose(
                &settings.fonts,
                &layout.styles,
                font::han_language(dictionary, LanguageTag::new(language)),
            )
            .map_err(in_format)?;
        let has_links =
            settings.has_links && !self.options.is_booklet && !references.is_empty() && !settings.is_mono();

        // A link needs the page of its entry, and the gutter the number of pages, which in turn depends on it.
        let (mut pages, mut places) = (0, HashMap::default());
        let mut typesetter = loop {
            let typesetter = Typesetter::new(
                &book.dictionary,
                Sheet::new(settings, settings.is_mono(), pages).map_err(in_format)?,
                catalogue,
            );
            if has_links || settings.gutter_points(usize::MAX) > typesetter.sheet.gutter {
                (pages, places) = self.survey(book, &typesetter, choice)?;
            }
            if settings.gutter_points(pages) <= typesetter.sheet.gutter {
                break typesetter;
            }
        };
        typesetter.keeps_blanks = self.options.is_tagged();
        let destination = |entry| places.get(&entry).copied().filter(|_| has_links);
        choice.run(book, &typesetter, |page| {
            self.draw(page, &typesetter, catalogue, &destination);
            Ok(())
        })
    }

    /// Counts the book's pages, and finds the entries that references lead to.
    fn survey(
        &self,
        book: &Book<'_>,
        typesetter: &Typesetter<'_>,
        choice: PageChoice<'_>,
    ) -> Result<(usize, HashMap<u32, PagePoint>)> {
        let (mut count, mut number, mut places) = (0, self.pages, HashMap::default());
        typeset::paginate(book, typesetter, choice.threads, &mut |page| {
            if choice.takes(page.folio) && page.part == PageKind::Entries && page.printout.title.is_none() {
                for line in placed_lines(page, typesetter).into_iter().filter(|line| !line.is_margin) {
                    let about = line.lines[line.index];
                    if about.kind == ParagraphKind::Text
                        && page.printout.references.lead_to(about.origin.entry)
                    {
                        places.entry(about.origin.entry).or_insert(PagePoint {
                            page: number,
                            left: line.left,
                            top: line.top,
                        });
                    }
                }
            }
            (count, number) = (count + 1, number + usize::from(choice.takes(page.folio)));
            Ok(())
        })?;
        Ok((count, places))
    }

    fn draw(
        &mut self,
        page: &Page<'_, Piece>,
        typesetter: &Typesetter<'_>,
        catalogue: &Catalogue,
        destination: &dyn Fn(u32) -> Option<PagePoint>,
    ) {
        let (size, (text, glyphs, steps)) =
            ((typesetter.sheet.width, typesetter.sheet.height), Default::default());
        let mut missing = std::mem::take(&mut self.missing);
        let mut canvas = Canvas {
            drawing: Drawing { size, folio: page.folio, text, glyphs, steps },
            typesetter,
            catalogue,
            missing: &mut missing,
            destination,
        };
        for line in placed_lines(page, typesetter)
            .into_iter()
            .filter(|line| line.lines[line.index].kind != ParagraphKind::Space)
        {
            if !line.is_margin {
                self.note_structure(page, line);
            }
            canvas.line(line, self.element.clone().filter(|_| !line.is_margin));
        }
        let drawing = canvas.drawing;
        for (step, _) in &drawing.steps {
            if let DrawStep::Glyphs(run) = step
                && self.faces.insert(run.face)
                && let Some(face) = catalogue.face(run.face)
            {
                _ = self.messages.send(Message::Face(face));
            }
        }
        _ = self.messages.send(Message::Page(drawing));
        (self.pages, self.missing) = (self.pages + 1, missing);
    }

    /// Adds the bookmark and the element that begin with this line.
    fn note_structure(&mut self, page: &Page<'_, Piece>, line: PlacedLine<'_>) {
        let (about, printout) = (line.lines[line.index], page.printout);
        let place = PagePoint { page: self.pages, left: line.left, top: line.top };
        let group_level = 1 + u8::from(printout.title.is_some());
        let whole_text = || {
            let others = (line.index + 1..line.lines.len()).take_while(|&next| {
                line.lines[next].kind == about.kind && !line.lines[next].begins_paragraph
            });
            line.lines.block(line.index..line.index + 1 + others.count()).replace('\n', " ").trim().to_owned()
        };
        let wants_bookmarks = printout.layout.settings.has_links || self.options.is_tagged();
        match about.kind {
            _ if !wants_bookmarks => {}
            ParagraphKind::Heading(level) if about.begins_paragraph => {
                self.bookmarks.push(Bookmark { level, title: whole_text(), place })
            }
            ParagraphKind::Heading(_) => {}
            _ if page.part == PageKind::Entries => {
                let group = printout.groups
                    [..printout.groups.partition_point(|group| group.start <= about.origin.entry as usize)]
                    .last();
                let is_new = |&group: &&_| {
                    std::mem::replace(&mut self.group, std::ptr::from_ref(group) as usize) != self.group
                };
                let headings = group
                    .filter(is_new)
                    .map(|group| group.heading.replace('\n', " "))
                    .filter(|title| !title.is_empty());
                self.bookmarks.extend(headings.map(|title| Bookmark { level: group_level, title, place }));
            }
            _ => {}
        }
        if self.options.is_tagged() && (about.begins_paragraph || self.element.is_none()) {
            let role = match about.kind {
                ParagraphKind::Heading(level) => StructureRole::Heading(level, whole_text().into()),
                ParagraphKind::GroupHeading => StructureRole::Heading(group_level, whole_text().into()),
                ParagraphKind::Picture(_) => StructureRole::Figure(whole_text().into()),
                _ => StructureRole::Paragraph,
            };
            self.element = Some(StructureElement {
                number: self.element.as_ref().map_or(0, |last| last.number + 1),
                role,
            });
        }
    }

    fn finish(mut self, printout: &Printout<'_>, warnings: &mut Warnings) -> Result<()> {
        if !self.missing.is_empty() {
            let characters = count(self.missing.len(), "character", "characters");
            let listed = list(
                self.missing.iter().map(|&character| format!("{character} U+{:04X}", u32::from(character))),
                20,
            );
            let cure = "install a font for them, such as Noto, or give one with --font-file";
            if !self.options.standards.is_empty() {
                return Err(Error::new(format!(
                    "no font has {characters}, and --pdf-standard allows no boxes in their place: {listed}"
                ))
                .help(cure));
            }
            warnings.push(
                Code::MissingCharacters,
                Error::new(format!("no font has {characters}, printed as boxes: {listed}")).help(cure),
            );
        }
        let (title, settings) = (printout.dictionary.name().replace('\n', " "), &printout.layout.settings);
        if self.options.is_tagged() && self.bookmarks.is_empty() {
            self.bookmarks.push(Bookmark {
                level: 1,
                title: title.clone(),
                place: PagePoint { page: 0, left: 0.0, top: 0.0 },
            });
        }
        let (now, is_right_to_left) = (printout.now, printout.is_right_to_left && !settings.is_mono());
        let date =
            DateTime::new(now.year().clamp(0, 9999) as u16).month(now.month() as u8).day(now.day() as u8);
        let metadata = Metadata::new()
            .title(title)
            .language(printout.language.to_string())
            .creator(concat!("dictprint ", env!("CARGO_PKG_VERSION")).into())
            .creation_date(date.hour(now.hour() as u8).minute(now.minute() as u8).second(now.second() as u8))
            .text_direction(if is_right_to_left {
                TextDirection::RightToLeft
            } else {
                TextDirection::LeftToRight
            });
        let metadata = if settings.is_facing && !self.options.is_booklet {
            metadata.page_layout(PageLayout::TwoPageRight)
        } else {
            metadata
        };
        _ = self.messages.send(Message::End {
            metadata: metadata.into(),
            bookmarks: self.bookmarks,
            is_right_to_left,
        });
        Ok(())
    }
}
