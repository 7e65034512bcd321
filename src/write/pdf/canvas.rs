//! Places the lines of a page on the paper, and joins their glyphs into as few runs as it can.

use std::collections::BTreeSet;

use super::drawing::{Bounds, Drawing, Element, GlyphRun, Place, Span, Step};
use crate::compose::{Kind, Side};
use crate::font::{Catalogue, Glyph};
use crate::typeset::proportional::{Piece, Setting, Typesetter};
use crate::typeset::{Lines, Page, Part};

// In ems.
const RULE_HEIGHT: f32 = 0.3;
const RULE_THICKNESS: f32 = 0.05;

/// A line and where it goes: the left edge of its column, and its top.
#[derive(Clone, Copy)]
pub struct PlacedLine<'a> {
    pub lines: &'a Lines<Piece>,
    pub index: usize,
    pub left: f32,
    pub top: f32,
    /// It is of the running head or foot.
    pub is_margin: bool,
}

/// All lines of the page, in the order of reading.
pub fn placed_lines<'a>(page: &Page<'a, Piece>, typesetter: &Typesetter<'_>) -> Vec<PlacedLine<'a>> {
    let (sheet, settings) = (typesetter.sheet, &page.printout.layout.settings);
    let is_bound_on_left = !settings.is_facing || page.side == Side::Right;
    let margin = sheet.margin + if is_bound_on_left { sheet.gutter } else { 0.0 };
    let (head, (width, pitch)) = (page.head.height(page.head.all()), typesetter.columns());
    let is_mirrored = page.printout.is_right_to_left && !settings.is_mono() && page.part == Part::Entries;
    let columns = page.columns.iter().zip(0..).map(|(column, number)| {
        let inset = number as f32 * pitch;
        (
            page.body,
            column.clone(),
            if is_mirrored { sheet.text_width() - width - inset } else { inset },
            head,
        )
    });
    let mut placed = Vec::new();
    for (lines, range, inset, mut above) in [(page.head, page.head.all(), 0.0, 0)]
        .into_iter()
        .chain(columns)
        .chain([(page.foot, page.foot.all(), 0.0, head + page.height)])
    {
        for index in range {
            let is_margin = !std::ptr::eq(lines, page.body) && !matches!(lines[index].kind, Kind::Heading(_));
            placed.push(PlacedLine {
                lines,
                index,
                left: margin + inset,
                top: sheet.margin + typesetter.points(above),
                is_margin,
            });
            above += lines[index].height as usize;
        }
    }
    placed
}

pub struct Canvas<'a> {
    pub drawing: Drawing,
    pub typesetter: &'a Typesetter<'a>,
    pub catalogue: &'a Catalogue,
    pub missing: &'a mut BTreeSet<char>,
    /// Where the entry of this number is, if there is a link to it.
    pub destination: &'a dyn Fn(u32) -> Option<Place>,
}

impl Canvas<'_> {
    /// `element` is what the line belongs to in the document's structure, unless it only adorns the page.
    pub fn line(&mut self, line: PlacedLine<'_>, element: Option<Element>) {
        let (sheet, about, text) =
            (self.typesetter.sheet, line.lines[line.index], line.lines.text_of(line.index));
        let height = self.typesetter.points(about.height as usize);
        let baseline = line.top + height * (0.5 + 0.3 * sheet.font_size / sheet.line_height);
        let offset = self.drawing.text.len() as u32;
        self.drawing.text.push_str(text);
        let (mut left, mut setting, mut run_end) = (line.left, Setting::default(), None);
        let same_run = |one: &Piece, next: &Piece| matches!((one, next), (Piece::Glyph(one), Piece::Glyph(next)) if one.face == next.face);
        for pieces in line.lines.parts_of(line.index).chunk_by(same_run) {
            let mut span = Span { element: element.clone(), ..Span::default() };
            let (step, width) = match pieces[0] {
                Piece::Setting(next) => {
                    setting = next;
                    continue;
                }
                Piece::Gap(width) => {
                    left += width;
                    continue;
                }
                Piece::Rule(width) => {
                    span.element = None;
                    let (top, height) =
                        (baseline - RULE_HEIGHT * setting.size, RULE_THICKNESS * setting.size);
                    (Step::Rule(Bounds { left, top, width, height }, setting.color), width)
                }
                Piece::Picture { width, height } => {
                    let Kind::Picture(number) = about.kind else { continue };
                    (
                        Step::Picture(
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
                    let width = ems * setting.size * setting.stretch;
                    let link = setting
                        .link
                        .and_then(self.destination)
                        .map(|place| (Bounds { left, top: line.top, width, height }, place));
                    span = Span { order: offset + first.start, language: setting.language, link, ..span };
                    let glyphs = start..self.drawing.glyphs.len();
                    let follows_run = run_end.replace(left + width) == Some(left);
                    if follows_run
                        && span.link.is_none()
                        && self.join_run(start, setting, element.is_some()).is_some()
                    {
                        left += width;
                        continue;
                    }
                    (
                        Step::Glyphs(GlyphRun {
                            glyphs,
                            face: first.face,
                            setting,
                            left,
                            baseline: baseline - setting.rise,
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
    fn join_run(&mut self, start: usize, setting: Setting, is_tagged: bool) -> Option<()> {
        let (Step::Glyphs(run), _) = self.drawing.steps.last_mut()? else { return None };
        let (earlier, glyphs) = self.drawing.glyphs.split_at_mut(start);
        earlier.last().filter(|last| last.end == glyphs[0].start)?;
        let language = if is_tagged { setting.language } else { run.setting.language };
        match glyphs {
            _ if (glyphs[0].face, Setting { language, ..setting }) == (run.face, run.setting) => {}
            [blank] if &self.drawing.text[blank.text()] == " " => {
                let scale = setting.size * setting.stretch / (run.setting.size * run.setting.stretch);
                let id = self.catalogue.face(run.face)?.blank?;
                *blank = Glyph { id, face: run.face, advance: blank.advance * scale, ..*blank };
            }
            _ => return None,
        }
        run.glyphs.end += glyphs.len();
        Some(())
    }
}
