//! The cover of a paperback: back, spine and front on one page. Lengths are in points from the cut edge.

use super::canvas::Canvas;
use super::drawing::{Bounds, DrawStep};
use crate::compose::{Mark, Paragraph, ParagraphKind, Printout};
use crate::diagnostic::{Error, Result, option, option_with};
use crate::format::{BLEED, ImprintKey, Service, Settings};
use crate::picture::{COVER_COLOR, COVER_LOGO, COVER_PICTURE};
use crate::typeset::proportional::{Piece, PlacedLine, Typesetter};
use crate::typeset::{CardFit, LineSetter, Lines, Width};

/// Between text and the edges or folds; every service allows it.
const SAFE: f32 = 0.625 * 72.0;
/// At the foot of the back. It holds the largest of the services' barcodes.
const BARCODE_ROOM: f32 = 2.0 * 72.0;
const LARGEST_SPINE_TYPE: f32 = 15.0;

pub fn spine_width(settings: &Settings, pages: usize) -> Result<f32> {
    let published = settings.service.and_then(|service| service.spine(pages, settings.cover.stock));
    settings.cover.spine.or(published).ok_or_else(|| {
        let own = option_with("set", "spine=12mm");
        let (reason, hint) = match settings.service {
            None | Some(Service::Any) => (
                "no print service is named".to_owned(),
                format!("give {} or lulu, or the width itself: {own}", option_with("set", "service=kdp")),
            ),
            Some(service) => (
                format!("{} publishes no figure for this paper", service.name()),
                format!("take it from their cover template for {pages} pages, and give it as in {own}"),
            ),
        };
        Error::new(format!("the width of the spine for {pages} pages cannot be known: {reason}")).help(hint)
    })
}

struct Cover<'a, 'c> {
    canvas: &'a mut Canvas<'c>,
    setter: Typesetter<'c>,
    printout: &'a Printout<'a>,
    /// Of the text.
    ink: Option<[u8; 3]>,
}

pub fn draw(canvas: &mut Canvas<'_>, printout: &Printout<'_>, spine: f32, pages: usize) -> Result<()> {
    let (width, height) = printout.layout.settings.paper_points();
    let color = printout.layout.settings.cover.color.unwrap_or(COVER_COLOR);
    let [red, green, blue] = color.map(f32::from);
    let is_dark = 0.299 * red + 0.587 * green + 0.114 * blue < 140.0;
    canvas.drawing.size = (2.0 * width + spine, height);
    canvas.drawing.bleed = [BLEED; 4];
    let whole = Bounds {
        left: -BLEED,
        top: -BLEED,
        width: 2.0 * (width + BLEED) + spine,
        height: height + 2.0 * BLEED,
    };
    canvas.drawing.add(DrawStep::Fill(whole, Some(color)));

    // A book that opens the other way has its front on the left.
    let (back, front) = if printout.is_right_to_left { (width + spine, 0.0) } else { (0.0, width + spine) };
    let setter = canvas.typesetter.clone();
    let mut cover = Cover { canvas, setter, printout, ink: is_dark.then_some([255; 3]) };
    cover.front(Bounds { left: front, top: 0.0, width, height }, color)?;
    cover.back(Bounds { left: back, top: 0.0, width, height })?;
    cover.spine(Bounds { left: width, top: 0.0, width: spine, height }, pages);
    Ok(())
}

impl Cover<'_, '_> {
    fn paragraph(&self, style: &str, text: &str) -> Paragraph<'static> {
        let mut paragraph = self.printout.paragraph(style, text).scaled(100);
        for (_, mark) in &mut paragraph.marks {
            if let Mark::Run(run) = mark {
                run.look.color = run.look.color.or(self.ink);
                run.is_whole = style != "cover-blurb";
            }
        }
        paragraph
    }

    /// In the largest type, down to 60%, at which they fit and no word is broken.
    fn fitted(&mut self, paragraphs: &[Paragraph<'_>], width: f32, height: f32) -> Option<Lines<Piece>> {
        [100, 90, 80, 70, 60].into_iter().find_map(|percent| {
            let mut lines = Lines::default();
            for paragraph in paragraphs.iter().filter(|paragraph| !paragraph.is_blank()) {
                let space = paragraph
                    .style
                    .map(|style| self.printout.layout.style(style).space_after)
                    .unwrap_or_default();
                self.setter.set(&paragraph.scaled(percent), Width::Cell(width), &mut lines);
                lines.add_space(paragraph, self.setter.units(space.points(self.setter.sheet.font_size)));
            }
            let is_too_tall = self.height_of(&lines) > height;
            let fit = CardFit::of(&paragraphs[..paragraphs.len().min(1)], &lines, is_too_tall);
            (fit == CardFit::Well || !is_too_tall && percent == 60).then_some(lines)
        })
    }

    fn height_of(&self, lines: &Lines<Piece>) -> f32 {
        self.setter.points(lines.height(lines.all()))
    }

    fn put(&mut self, lines: &Lines<Piece>, left: f32, mut top: f32) {
        for index in lines.all() {
            if lines[index].kind != ParagraphKind::Space {
                self.canvas.line(PlacedLine { lines, index, left, top, is_margin: true }, None);
            }
            top += self.setter.points(lines[index].height as usize);
        }
    }

    fn front(&mut self, panel: Bounds, color: [u8; 3]) -> Result<()> {
        let printout = self.printout;
        let about = |key| printout.imprint.get(key);
        let paragraphs = [
            self.paragraph("cover-title", printout.name),
            self.paragraph("cover-subtitle", about(ImprintKey::Subtitle)),
            self.paragraph("cover-author", about(ImprintKey::Author)),
        ];
        let lines = self.fitted(&paragraphs, panel.width - 2.0 * SAFE, 0.55 * panel.height);
        let lines = lines.ok_or_else(|| {
            Error::new("the title, subtitle and author do not fit on the cover").help("shorten them")
        })?;
        let top = (0.3 * panel.height - self.height_of(&lines) / 2.0).max(SAFE);
        let logo = printout.pictures.named(COVER_LOGO).map(|number| &printout.pictures[number]);
        let logo = logo.map(|logo| {
            let (width, height) = logo.size(panel.width - 2.0 * SAFE, panel.height);
            (
                logo,
                Bounds {
                    left: panel.left + (panel.width - width) / 2.0,
                    top: panel.height - SAFE - height,
                    width,
                    height,
                },
            )
        });

        if let Some(number) = printout.pictures.named(COVER_PICTURE) {
            let picture = &printout.pictures[number];
            let left = if printout.is_right_to_left { -BLEED } else { panel.left };
            let area =
                Bounds { left, top: -BLEED, width: panel.width + BLEED, height: panel.height + 2.0 * BLEED };
            let scale = (area.width / picture.pixels.0 as f32).max(area.height / picture.pixels.1 as f32);
            let (width, height) = (picture.pixels.0 as f32 * scale, picture.pixels.1 as f32 * scale);
            let whole = Bounds {
                left: area.left + (area.width - width) / 2.0,
                top: area.top + (area.height - height) / 2.0,
                width,
                height,
            };
            for step in [DrawStep::Clip(area), DrawStep::Picture(picture.clone(), whole), DrawStep::Restore] {
                self.canvas.drawing.add(step);
            }
            // The words need a plain ground.
            let ground = Bounds { top: top - SAFE / 2.0, height: self.height_of(&lines) + SAFE, ..area };
            self.canvas.drawing.add(DrawStep::Fill(ground, Some(color)));
        }
        self.put(&lines, panel.left + SAFE, top);
        if let Some((logo, bounds)) = logo {
            self.canvas.drawing.add(DrawStep::Picture(logo.clone(), bounds));
        }
        Ok(())
    }

    fn back(&mut self, panel: Bounds) -> Result<()> {
        let blurb = self.printout.imprint.get(ImprintKey::Blurb);
        let texts = blurb.split("\n\n").flat_map(|text| {
            if blurb.contains("\n\n") {
                vec![text.replace('\n', " ")]
            } else {
                text.lines().map(String::from).collect()
            }
        });
        let paragraphs: Vec<_> = texts.map(|text| self.paragraph("cover-blurb", &text)).collect();
        let top = 0.14 * panel.height;
        let lines = self
            .fitted(&paragraphs, panel.width - 2.5 * SAFE, panel.height - top - BARCODE_ROOM)
            .ok_or_else(|| {
                Error::new("the blurb does not fit on the back of the cover")
                    .help(format!("shorten it in {}", option("about")))
            })?;
        self.put(&lines, panel.left + 1.25 * SAFE, top);
        Ok(())
    }

    /// The title and the author, from the top down, if the spine is wide enough.
    fn spine(&mut self, panel: Bounds, pages: usize) {
        let printout = self.printout;
        let service = printout.layout.settings.service;
        if service
            .is_some_and(|service| service != Service::Any && pages < service.fewest_pages_for_spine_text())
        {
            return;
        }
        let room = panel.width - 2.0 * service.unwrap_or(Service::Any).spine_margin();
        let title = printout.name.replace('\n', " ");
        let author = printout.imprint.get(ImprintKey::Author).replace('\n', " ");
        let with_author =
            if author.is_empty() { title.clone() } else { format!("{title}\u{2003}·\u{2003}{author}") };
        let largest = (room / 1.15).min(LARGEST_SPINE_TYPE);
        let tries = [
            (&with_author, largest),
            (&with_author, 0.8 * largest),
            (&title, largest),
            (&title, 0.8 * largest),
            (&title, 0.6 * largest),
        ];
        for (text, size) in tries.into_iter().filter(|&(_, size)| size >= Service::SMALLEST_TYPE) {
            let paragraph = self
                .paragraph("cover-spine", text)
                .scaled((100.0 * size / self.setter.sheet.font_size) as u16);
            let mut lines = Lines::default();
            self.setter.set(&paragraph, Width::Cell(panel.height - 2.0 * SAFE), &mut lines);
            if lines.len() == 1 {
                self.canvas.drawing.add(DrawStep::Turn { left: panel.left + panel.width / 2.0 });
                self.put(&lines, SAFE, -self.height_of(&lines) / 2.0);
                return self.canvas.drawing.add(DrawStep::Restore);
            }
        }
    }
}
