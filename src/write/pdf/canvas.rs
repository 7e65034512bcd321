//! Draws the lines of a page, and joins their glyphs into as few runs as it can.

use std::collections::BTreeSet;

use super::drawing::{Bounds, DrawStep, Drawing, GlyphRun, Meaning, StructureElement};
use crate::compose::Link;
use crate::font::{Catalogue, Glyph};
use crate::typeset::proportional::{GlyphStyle, Piece, PlacedLine, Typesetter};

/// Of a rule above the baseline, in ems.
const RULE_HEIGHT: f32 = 0.3;

pub struct Canvas<'a> {
    pub drawing: Drawing,
    pub typesetter: &'a Typesetter<'a>,
    pub catalogue: &'a Catalogue,
    pub missing: &'a mut BTreeSet<char>,
    /// The number in the book of the first entry that references lead to. None if there are no links.
    pub first_link: Option<u32>,
}

/// Where the next piece of a line is drawn, and how.
struct Pen {
    left: f32,
    top: f32,
    height: f32,
    style: GlyphStyle,
    /// Where the last run of glyphs ended.
    run_end: Option<f32>,
    /// Where the line's text begins in the drawing's.
    offset: u32,
    element: Option<StructureElement>,
}

impl Canvas<'_> {
    /// `element` is what the line belongs to in the document's structure, unless it only adorns the page.
    pub fn line(&mut self, line: PlacedLine<'_>, element: Option<StructureElement>) {
        let text = line.lines.text_of(line.index);
        let mut pen = Pen {
            left: line.left,
            top: line.top,
            height: self.typesetter.points(line.lines[line.index].height as usize),
            style: GlyphStyle::default(),
            run_end: None,
            offset: self.drawing.text.len() as u32,
            element,
        };
        self.drawing.text.push_str(text);
        let is_same_run = |one: &Piece, next: &Piece| matches!((one, next), (Piece::Glyph(one), Piece::Glyph(next)) if one.face == next.face);
        for pieces in line.lines.parts_of(line.index).chunk_by(is_same_run) {
            match pieces[0] {
                Piece::GlyphStyle(style) => pen.style = style,
                Piece::Gap(width) => pen.left += width,
                Piece::Glyph(first) => self.glyphs(first, pieces, text, &mut pen),
                Piece::Rule(width) => {
                    let top = self.baseline(&pen) - RULE_HEIGHT * pen.style.size;
                    let height = self.typesetter.sheet.thickness_for(pen.style.size);
                    self.drawing
                        .add(DrawStep::Fill(Bounds { left: pen.left, top, width, height }, pen.style.color));
                    pen.left += width;
                }
                Piece::Picture { number, width, height } => {
                    let step = DrawStep::Picture(
                        self.typesetter.picture(number).clone(),
                        Bounds { left: pen.left, top: pen.top, width, height },
                    );
                    self.drawing.steps.push((
                        step,
                        Meaning { element: pen.element.clone(), order: pen.offset, ..Meaning::default() },
                    ));
                    pen.left += width;
                }
                Piece::Cell { column, columns, left, top, height } => {
                    pen.left = line.left + left;
                    pen.top = line.top + top;
                    pen.height = height;
                    pen.run_end = None;
                    if let Some(element) = &mut pen.element {
                        element.cell = (column, columns);
                    }
                }
                Piece::Area { ink, left, top, width, height } => self
                    .drawing
                    .add_area(ink, Bounds { left: line.left + left, top: line.top + top, width, height }),
            }
        }
    }

    fn baseline(&self, pen: &Pen) -> f32 {
        let sheet = &self.typesetter.sheet;
        pen.top + pen.height * (0.5 + 0.3 * sheet.font_size / sheet.line_height)
    }

    /// `pieces` are glyphs of one face.
    fn glyphs(&mut self, first: Glyph, pieces: &[Piece], text: &str, pen: &mut Pen) {
        let start = self.drawing.glyphs.len();
        let mut ems = 0.0;
        for piece in pieces {
            let Piece::Glyph(glyph) = *piece else { continue };
            if glyph.id == 0 {
                self.missing.extend(text[glyph.text()].chars());
            }
            ems += glyph.advance;
            self.drawing.glyphs.push(glyph.shifted(pen.offset));
        }
        let (left, style) = (pen.left, pen.style);
        let width = ems * style.size * style.stretch;
        let bounds = Bounds { left, top: pen.top, width, height: pen.height };
        let link = match (style.link, self.first_link) {
            (Some(Link::Entry(entry)), Some(first)) => Some((bounds, Link::Entry(first + entry))),
            (Some(link), Some(_)) => Some((bounds, link)),
            _ => None,
        };
        let follows_run = pen.run_end == Some(left);
        pen.left += width;
        pen.run_end = Some(pen.left);
        if follows_run && link.is_none() && self.join_run(start, style, pen.element.is_some()).is_some() {
            return;
        }
        let glyphs = start..self.drawing.glyphs.len();
        let run = GlyphRun {
            glyphs,
            face: first.face,
            glyph_style: style,
            left,
            baseline: self.baseline(pen) - style.rise,
        };
        let meaning = Meaning {
            element: pen.element.clone(),
            order: pen.offset + first.start,
            language: style.language,
            link,
        };
        self.drawing.steps.push((DrawStep::Glyphs(run), meaning));
    }

    /// Adds the glyphs from `start` on to the run before, if they look alike or are one blank. A tagged file marks each run.
    fn join_run(&mut self, start: usize, glyph_style: GlyphStyle, is_tagged: bool) -> Option<()> {
        let (DrawStep::Glyphs(run), _) = self.drawing.steps.last_mut()? else { return None };
        let (earlier, glyphs) = self.drawing.glyphs.split_at_mut(start);
        earlier.last().filter(|last| last.end == glyphs[0].start)?;
        let language = if is_tagged { glyph_style.language } else { run.glyph_style.language };
        match glyphs {
            _ if (glyphs[0].face, GlyphStyle { language, ..glyph_style }) == (run.face, run.glyph_style) => {}
            [blank] if &self.drawing.text[blank.text()] == " " => {
                let scale =
                    glyph_style.size * glyph_style.stretch / (run.glyph_style.size * run.glyph_style.stretch);
                let id = self.catalogue.face(run.face)?.blank?;
                *blank = Glyph { id, face: run.face, advance: blank.advance * scale, ..*blank };
            }
            _ => return None,
        }
        run.glyphs.end += glyphs.len();
        Some(())
    }
}
