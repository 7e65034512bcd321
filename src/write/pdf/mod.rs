//! PDF: the pages of the same paginator, measured and drawn with shaped, embedded type.

mod binder;
mod canvas;
mod fonts;
mod line;
mod pairs;
mod shape;
mod sheet;
mod typesetter;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::PathBuf;

use chrono::{Datelike, Timelike};
use krilla::destination::XyzDestination;
use krilla::geom::Point;
use krilla::metadata::{DateTime, Metadata, TextDirection};
use krilla::outline::{Outline, OutlineNode};
use krilla::page::PageSettings;

use super::PageChoice;
use crate::diagnostic::{Error, Result, Warnings, count, list};
use crate::format::{Font, Section};
use crate::layout::{Geometry, Grid, Lines, Measure, Page, Printout};
use crate::text;
use binder::Binder;
use canvas::Canvas;
use fonts::Fonts;
use line::Line;
use shape::Shaper;
use sheet::Sheet;
use typesetter::Typesetter;

/// Headwords that are looked at to tell the direction of the pages.
const SAMPLE: usize = 200;

/// One file, of one printout or of several in turn.
pub struct Pdf {
    binder: Binder,
    shaper: RefCell<Shaper>,
    metadata: Option<Metadata>,
    outline: Option<Outline>,
    pages: usize,
    missing: BTreeSet<char>,
}

impl Pdf {
    pub fn new(font_files: &[PathBuf]) -> Result<Self> {
        let shaper = RefCell::new(Shaper::new(Fonts::new(font_files)?));
        Ok(Self {
            binder: Binder::start()?,
            shaper,
            metadata: None,
            outline: None,
            pages: 0,
            missing: BTreeSet::new(),
        })
    }

    pub fn add(&mut self, printout: &Printout<'_>, choice: PageChoice<'_>) -> Result<()> {
        let settings = &printout.layout.settings;
        let in_format = |error: Error| error.in_file(&printout.layout.name);
        self.shaper.get_mut().choose(&settings.font, printout.language).map_err(in_format)?;
        let is_mono = settings.font == Font::Mono;
        let is_right_to_left = !is_mono && has_right_to_left_headwords(printout);
        self.metadata.get_or_insert_with(|| metadata(printout, is_right_to_left));
        let typesetter = Typesetter {
            shaper: &self.shaper,
            sheet: Sheet::new(settings).map_err(in_format)?,
            is_mono,
            is_right_to_left,
        };
        let Self { binder, outline, pages, missing, .. } = self;
        let mut press = Press {
            printout,
            typesetter: &typesetter,
            binder,
            outline,
            pages,
            missing,
            line: Line::default(),
            group: None,
        };
        if is_mono { press.run(&Grid { is_drawn: true }, choice) } else { press.run(&typesetter, choice) }
    }

    pub fn finish(self, warnings: &mut Warnings) -> Result<Vec<u8>> {
        if !self.missing.is_empty() {
            let characters = count(self.missing.len(), "character", "characters");
            let listed = list(
                self.missing.iter().map(|&character| format!("{character} U+{:04X}", u32::from(character))),
                20,
            );
            let warning = Error::new(format!("no font has {characters}, printed as boxes: {listed}"));
            warnings
                .push(warning.help("install a font for them, such as Noto, or give one with --font-file"));
        }
        self.binder.finish(self.metadata, self.outline)
    }
}

/// Draws the pages of one printout.
struct Press<'a> {
    printout: &'a Printout<'a>,
    typesetter: &'a Typesetter<'a>,
    binder: &'a Binder,
    outline: &'a mut Option<Outline>,
    pages: &'a mut usize,
    missing: &'a mut BTreeSet<char>,
    line: Line,
    /// The last one that has its bookmark.
    group: Option<usize>,
}

impl Press<'_> {
    fn run<M: Measure>(&mut self, measure: &M, choice: PageChoice<'_>) -> Result<()> {
        let (printout, sheet) = (self.printout, self.typesetter.sheet);
        let settings = &printout.layout.settings;
        let geometry = Geometry { measure, line_length: sheet.line_length, page_length: sheet.page_length };
        let pitch =
            self.typesetter.points(geometry.column_width(settings) + settings.column_gap * measure.column());
        choice.run(printout, |sink| printout.paginate(&geometry, sink), |page| self.draw(page, pitch))
    }

    fn draw(&mut self, page: &Page<'_>, pitch: f32) -> Result<()> {
        let (typesetter, sheet) = (self.typesetter, self.typesetter.sheet);
        if page.section == Section::Entry {
            self.add_bookmarks(page, pitch);
        }
        let size = PageSettings::from_wh(sheet.width, sheet.height)
            .ok_or_else(|| Error::new("the paper has no size"))?;
        let mut canvas = Canvas::new(typesetter, self.missing);
        let mut draw = |lines: &Lines, range: std::ops::Range<usize>, inset: f32, first_row: usize| {
            for (index, row) in range.zip(first_row..) {
                self.line.arrange(lines.text_of(index), lines.ornaments_of(index), typesetter);
                canvas.line(&self.line, inset, row);
            }
        };
        draw(page.head, 0..page.head.len(), 0.0, 0);
        for (number, column) in page.columns.iter().enumerate() {
            draw(page.body, column.clone(), number as f32 * pitch, page.head.len());
        }
        draw(page.foot, 0..page.foot.len(), 0.0, page.head.len() + page.height);
        self.binder.add(size, canvas.drawing);
        *self.pages += 1;
        Ok(())
    }

    fn add_bookmarks(&mut self, page: &Page<'_>, pitch: f32) {
        let (groups, sheet) = (self.printout.groups, self.typesetter.sheet);
        for (number, column) in page.columns.iter().enumerate() {
            for (line, row) in page.body.all()[column.clone()].iter().zip(page.head.len()..) {
                let group =
                    groups.partition_point(|group| group.start <= line.origin.entry as usize).checked_sub(1);
                let is_new = std::mem::replace(&mut self.group, group) != group;
                if let Some(heading) =
                    group.map(|group| &groups[group].heading).filter(|heading| is_new && !heading.is_empty())
                {
                    let left = if self.typesetter.is_right_to_left { 0.0 } else { number as f32 * pitch };
                    let place = XyzDestination::new(*self.pages, Point::from_xy(left, sheet.top_of(row)));
                    self.outline
                        .get_or_insert_default()
                        .push_child(OutlineNode::new(heading.replace('\n', " "), place));
                }
            }
        }
    }
}

fn has_right_to_left_headwords(printout: &Printout<'_>) -> bool {
    let dictionary = printout.dictionary;
    let sample = dictionary.entries.iter().step_by(dictionary.entries.len() / SAMPLE + 1);
    let votes = sample.filter_map(|&entry| text::is_right_to_left(dictionary.headword_of(entry)));
    votes.map(|is_right_to_left| if is_right_to_left { 1 } else { -1 }).sum::<i32>() > 0
}

fn metadata(printout: &Printout<'_>, is_right_to_left: bool) -> Metadata {
    let now = printout.now;
    let date = DateTime::new(now.year().clamp(0, 9999) as u16).month(now.month() as u8).day(now.day() as u8);
    Metadata::new()
        .title(printout.dictionary.name().replace('\n', " "))
        .language(printout.language.to_string())
        .creator(concat!("dictprint ", env!("CARGO_PKG_VERSION")).into())
        .creation_date(date.hour(now.hour() as u8).minute(now.minute() as u8).second(now.second() as u8))
        .text_direction(if is_right_to_left {
            TextDirection::RightToLeft
        } else {
            TextDirection::LeftToRight
        })
}
