//! Draws the lines of a page, and joins their glyphs into as few runs as it can.

use std::collections::BTreeSet;

use super::drawing::{Bounds, DrawStep, Drawing, GlyphRun, Meaning, StructureElement};
use crate::compose::ParagraphKind;
use crate::font::{Catalogue, Glyph};
use crate::typeset::proportional::{GlyphStyle, Piece, PlacedLine, Typesetter};
use crate::typeset::survey::PagePoint;

// In ems.
const RULE_HEIGHT: f32 = 0.3;
const RULE_THICKNESS: f32 = 0.05;

pub struct Canvas<'a> {
    pub drawing: Drawing,
    pub typesetter: &'a Typesetter<'a>,
    pub catalogue: &'a Catalogue,
    pub missing: &'a mut BTreeSet<char>,
    /// Where the entry of this number is, if there is a link to it.
    pub destination: &'a dyn Fn(u32) -> Option<PagePoint>,
}

impl Canvas<'_> {
    /// `element` is what the line belongs to in the document's structure, unless it only adorns the page.
    pub fn line(&mut self, line: PlacedLine<'_>, element: Option<StructureElement>) {
        let (sheet, about, text) =
            (self.typesetter.sheet, line.lines[line.index], line.lines.text_of(line.index));
        let height = self.typesetter.points(about.height as usize);
        let baseline = line.top + height * (0.5 + 0.3 * sheet.font_size / sheet.line_height);
        let offset = self.drawing.text.len() as u32;
        self.drawing.text.push_str(text);
        let (mut left, mut glyph_style, mut run_end) = (line.left, GlyphStyle::default(), None);
        let same_run = |one: &Piece, next: &Piece| matches!((one, next), (Piece::Glyph(one), Piece::Glyph(next)) if one.face == next.face);
        for pieces in line.lines.parts_of(line.index).chunk_by(same_run) {
            let mut span = Meaning { element: element.clone(), ..Meaning::default() };
            let (step, width) = match pieces[0] {
                Piece::GlyphStyle(next) => {
                    glyph_style = next;
                    continue;
                }
                Piece::Gap(width) => {
                    left += width;
                    continue;
                }
                Piece::Rule(width) => {
                    span.element = None;
                    let (top, height) =
                        (baseline - RULE_HEIGHT * glyph_style.size, RULE_THICKNESS * glyph_style.size);
                    (DrawStep::Rule(Bounds { left, top, width, height }, glyph_style.color), width)
                }
                Piece::Picture { width, height } => {
                    let ParagraphKind::Picture(number) = about.kind else { continue };
                    (
                        DrawStep::Picture(
                            self.typesetter.picture(number).clone(),
                            Bounds { left, top: line.top, width, height },
                        ),
                        width,
                    )
                }
                Piece::Glyph(first) => {
                    let (start, mut ems) = (self.drawing.glyphs.len(), 0.0);
                    for piece in pieces {
                        let Piece::Glyph(glyph) = *piece else { continue };
                        if glyph.id == 0 {
                            self.missing.extend(text[glyph.text()].chars());
                        }
                        ems += glyph.advance;
                        self.drawing.glyphs.push(glyph.shifted(offset));
                    }
                    let width = ems * glyph_style.size * glyph_style.stretch;
                    let link = glyph_style
                        .link
                        .and_then(self.destination)
                        .map(|place| (Bounds { left, top: line.top, width, height }, place));
                    span =
                        Meaning { order: offset + first.start, language: glyph_style.language, link, ..span };
                    let glyphs = start..self.drawing.glyphs.len();
                    let follows_run = run_end.replace(left + width) == Some(left);
                    if follows_run
                        && span.link.is_none()
                        && self.join_run(start, glyph_style, element.is_some()).is_some()
                    {
                        left += width;
                        continue;
                    }
                    (
                        DrawStep::Glyphs(GlyphRun {
                            glyphs,
                            face: first.face,
                            glyph_style,
                            left,
                            baseline: baseline - glyph_style.rise,
                        }),
                        width,
                    )
                }
            };
            span.order = span.order.max(offset);
            self.drawing.steps.push((step, span));
            left += width;
        }
    }

    /// Adds the glyphs from `start` on to the run before, if they look alike or are one blank. Runs are costly.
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
