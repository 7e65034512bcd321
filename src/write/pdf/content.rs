//! Turns drawings into the content of the file's pages, and keeps the fonts and images that they use.

use std::collections::BTreeSet;
use std::sync::Arc;

use pdf_writer::Ref;

use super::drawing::{Bounds, DrawStep, Drawing, GlyphRun, Meaning};
use super::embedded_font::EmbeddedFont;
use super::file::File;
use super::image;
use super::operators::{Operators, share};
use super::tags::Tags;
use super::text::TextObject;
use crate::compose::Link;
use crate::diagnostic::Result;
use crate::font::Face;
use crate::picture::Picture;
use crate::typeset::proportional::Ink;

/// What the pages share. Fonts and images are numbered in the order of their first use.
pub struct Resources {
    pub fonts: Vec<EmbeddedFont>,
    pub images: Vec<(Arc<Vec<u8>>, Ref)>,
    pub tags: Option<Tags>,
}

/// One page of the file. It may have several pages of a booklet, or several cards.
#[derive(Default)]
pub struct PageContent {
    pub operators: Operators,
    pub fonts: BTreeSet<usize>,
    pub images: BTreeSet<usize>,
    pub links: Vec<LinkArea>,
    text: Option<TextObject>,
}

pub struct LinkArea {
    /// From the top left of the file's page.
    pub bounds: Bounds,
    pub link: Link,
    /// The book that it is in, among those of the file.
    pub book: usize,
    pub text: String,
    /// The number of its text among the page's tagged content.
    pub mark: Option<usize>,
}

/// Where a drawing goes.
#[derive(Clone, Copy)]
pub struct Placement {
    /// The drawing's number in the order of reading.
    pub number: usize,
    pub left: f32,
    pub top: f32,
}

impl PageContent {
    pub fn draw(
        &mut self,
        drawing: &Drawing,
        placement: Placement,
        page_height: f32,
        resources: &mut Resources,
        file: &mut File,
    ) -> Result<()> {
        let is_tagged = resources.tags.is_some();
        self.operators.add(&[], "q");
        self.operators.add(&[1.0, 0.0, 0.0, -1.0, placement.left, page_height - placement.top], "cm");
        self.draw_areas(&drawing.areas, is_tagged);
        for (step, meaning) in &drawing.steps {
            if !matches!(step, DrawStep::Glyphs(_)) {
                self.end_text(is_tagged);
            } else if self.text.is_none() {
                self.text = Some(TextObject::begin(&mut self.operators));
            }
            let is_visible = matches!(step, DrawStep::Glyphs(_) | DrawStep::Fill(..) | DrawStep::Picture(..));
            let mut mark = None;
            if is_visible && let Some(tags) = &mut resources.tags {
                mark = tags.begin_mark(meaning, placement.number, &mut self.operators);
            }
            self.draw_step(step, drawing, resources, file)?;
            if is_visible && is_tagged {
                self.operators.add(&[], "EMC");
            }
            if let (DrawStep::Glyphs(run), Meaning { link: Some((bounds, link)), .. }) = (step, meaning) {
                let bounds =
                    Bounds { left: bounds.left + placement.left, top: bounds.top + placement.top, ..*bounds };
                self.links.push(LinkArea {
                    bounds,
                    link: *link,
                    book: drawing.book,
                    text: drawing.text_of(run),
                    mark,
                });
            }
        }
        self.end_text(is_tagged);
        self.operators.add(&[], "Q");
        Ok(())
    }

    fn end_text(&mut self, is_tagged: bool) {
        if let Some(text) = self.text.take() {
            text.end(is_tagged, &mut self.operators);
        }
    }

    /// All areas of one ink make one path.
    fn draw_areas(&mut self, areas: &[(Ink, Bounds)], is_tagged: bool) {
        const DASH: f32 = 3.0;
        let out = &mut self.operators;
        for (ink, lightness) in [(Ink::Shade, 228), (Ink::Tab, 205), (Ink::Rule, 0), (Ink::Dashes, 0)] {
            if areas.iter().all(|(own, _)| *own != ink) {
                continue;
            }
            out.add(&[], if is_tagged { "/Artifact BMC q" } else { "q" });
            out.add(&[share(lightness)], "g");
            for &(_, area) in areas.iter().filter(|(own, _)| *own == ink) {
                if ink != Ink::Dashes {
                    out.rectangle(area);
                    continue;
                }
                for number in 0..(area.height / DASH / 2.0) as u32 {
                    out.rectangle(Bounds {
                        top: area.top + 2.0 * DASH * number as f32,
                        height: DASH,
                        ..area
                    });
                }
            }
            out.add(&[], if is_tagged { "f Q EMC" } else { "f Q" });
        }
    }

    fn draw_step(
        &mut self,
        step: &DrawStep,
        drawing: &Drawing,
        resources: &mut Resources,
        file: &mut File,
    ) -> Result<()> {
        let out = &mut self.operators;
        match step {
            DrawStep::Clip(bounds) => {
                out.add(&[], "q");
                out.rectangle(*bounds);
                out.add(&[], "W n");
            }
            DrawStep::Turn { left } => {
                out.add(&[], "q");
                out.add(&[0.0, 1.0, -1.0, 0.0, *left, 0.0], "cm");
            }
            DrawStep::Restore => out.add(&[], "Q"),
            DrawStep::Fill(bounds, color) => {
                out.add(&[], "q");
                out.color(*color);
                out.rectangle(*bounds);
                out.add(&[], "f Q");
            }
            DrawStep::Picture(picture, Bounds { left, top, width, height }) => {
                let number = resources.image_number(picture, file)?;
                self.images.insert(number);
                out.add(&[], "q");
                out.add(&[*width, 0.0, 0.0, -height, *left, top + height], "cm");
                out.add_named((b'I', number), &[], "Do Q");
            }
            DrawStep::Glyphs(run) => self.draw_glyphs(run, drawing, resources, file),
        }
        Ok(())
    }

    fn draw_glyphs(&mut self, run: &GlyphRun, drawing: &Drawing, resources: &mut Resources, file: &mut File) {
        if let Some(text) = &mut self.text
            && let Some(face) = drawing.face(run.face)
        {
            let number = resources.font_number(face, file);
            self.fonts.insert(number);
            let font = (number, &mut resources.fonts[number]);
            text.show(run, &drawing.glyphs[run.glyphs.clone()], &drawing.text, font, &mut self.operators);
        }
    }
}

impl Resources {
    fn font_number(&mut self, face: &Arc<Face>, file: &mut File) -> usize {
        if let Some(number) = self.fonts.iter().position(|font| font.face.number == face.number) {
            return number;
        }
        self.fonts.push(EmbeddedFont::new(face.clone(), file.new_id()));
        self.fonts.len() - 1
    }

    fn image_number(&mut self, picture: &Picture, file: &mut File) -> Result<usize> {
        if let Some(number) = self.images.iter().position(|(bytes, _)| Arc::ptr_eq(bytes, &picture.bytes)) {
            return Ok(number);
        }
        self.images.push((picture.bytes.clone(), image::write(picture, file)?));
        Ok(self.images.len() - 1)
    }
}
