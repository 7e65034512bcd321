//! Draws arranged lines on a page, joining glyphs into as few runs as it can.

use std::collections::BTreeSet;

use krilla::geom::{Rect, Transform};
use krilla::text::{GlyphId, KrillaGlyph};

use super::binder::{Drawing, GlyphRun};
use super::line::{Content, Line, Piece};
use super::shape::Glyph;
use super::typesetter::{Typesetter, ems};
use crate::text;

// In ems.
const RAISE: f32 = 0.35;
const RULE_HEIGHT: f32 = 0.3;
const RULE_THICKNESS: f32 = 0.05;
const IMITATED_BOLD: f32 = 0.03;
const IMITATED_SLANT: f32 = 0.2;

/// What the glyphs of one run have in common.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Setting {
    instance: u16,
    size: f32,
    /// Narrows or widens a word to its cells on the grid.
    stretch: f32,
    baseline: f32,
}

pub struct Canvas<'a> {
    pub drawing: Drawing,
    typesetter: &'a Typesetter<'a>,
    missing: &'a mut BTreeSet<char>,
    // The run that is being gathered: its look, its two ends on the page, and its first glyph.
    setting: Setting,
    edges: (f32, f32),
    first_glyph: usize,
}

impl<'a> Canvas<'a> {
    pub fn new(typesetter: &'a Typesetter<'a>, missing: &'a mut BTreeSet<char>) -> Self {
        let (drawing, setting, edges, first_glyph) = Default::default();
        Self { drawing, typesetter, missing, setting, edges, first_glyph }
    }

    /// `inset` is the line's distance from the margin at which lines begin.
    pub fn line(&mut self, line: &Line, inset: f32, row: usize) {
        let sheet = self.typesetter.sheet;
        let width = || line.pieces.iter().map(|piece| piece.width).sum::<f32>();
        let mut left = if self.typesetter.is_right_to_left {
            sheet.width - sheet.margin - inset - width()
        } else {
            sheet.margin + inset
        };
        for piece in &line.pieces {
            let is_raised = piece.style.emphasis.is_raised && !self.typesetter.is_mono;
            let baseline = sheet.baseline(row) - if is_raised { RAISE * sheet.font_size } else { 0.0 };
            let setting =
                Setting { instance: 0, size: self.typesetter.size(piece.style), stretch: 1.0, baseline };
            match &piece.content {
                Content::Word(glyphs, text) if self.typesetter.is_mono => {
                    self.on_grid(glyphs, &line.text[text.clone()], left, setting)
                }
                Content::Word(glyphs, text) => self.word(glyphs, &line.text[text.clone()], left, setting),
                Content::Gap(None | Some(' ')) => {}
                Content::Gap(Some(sign)) => self.leader(*sign, piece, left, setting),
            }
            left += piece.width;
        }
        self.flush();
    }

    /// A fallback font's glyphs are fitted to the columns that the text output gives them.
    fn on_grid(&mut self, glyphs: &[Glyph], word: &str, mut left: f32, setting: Setting) {
        for run in glyphs.chunk_by(|one, other| one.instance == other.instance) {
            let start = run.iter().map(|glyph| glyph.text.start).min().unwrap_or_default();
            let end = run.iter().map(|glyph| glyph.text.end).max().unwrap_or_default();
            let room = self.typesetter.points(text::width(&word[start.into()..end.into()]));
            let natural = run.iter().map(|glyph| glyph.advance).sum::<f32>() * setting.size;
            let stretch = if natural > 0.0 && (room / natural - 1.0).abs() > 0.001 {
                (room / natural).clamp(0.3, 1.21)
            } else {
                1.0
            };
            // Wide characters grow in both directions, so that they stay square.
            let growth = stretch.max(1.0).sqrt();
            self.word(
                run,
                word,
                left,
                Setting { size: setting.size * growth, stretch: stretch / growth, ..setting },
            );
            left += room;
        }
    }

    fn leader(&mut self, sign: char, piece: &Piece, left: f32, setting: Setting) {
        if sign == '─' {
            let top = setting.baseline - RULE_HEIGHT * setting.size;
            return self.drawing.rules.extend(Rect::from_xywh(
                left,
                top,
                piece.width,
                RULE_THICKNESS * setting.size,
            ));
        }
        let sign = sign.to_string();
        let glyphs = self.typesetter.shape(&sign, piece.style, false);
        let each = (ems(&glyphs) * setting.size).max(0.1 * setting.size);
        // The signs stand at multiples of their width, so that those of all lines are in line.
        let (first, end) = ((left / each).ceil() as usize, ((left + piece.width) / each) as usize);
        (first..end).for_each(|place| self.word(&glyphs, &sign, place as f32 * each, setting));
    }

    fn word(&mut self, glyphs: &[Glyph], word: &str, mut left: f32, setting: Setting) {
        for run in glyphs.chunk_by(|one, other| one.instance == other.instance) {
            let setting = Setting { instance: run[0].instance, ..setting };
            if setting != self.setting
                || (left - self.edges.1).abs() > 0.01
                || self.first_glyph == self.drawing.glyphs.len()
            {
                self.flush();
                (self.setting, self.edges.0) = (setting, left);
            }
            let offset = self.drawing.text.len();
            self.drawing.text.push_str(word);
            for glyph in run {
                let text = usize::from(glyph.text.start)..usize::from(glyph.text.end);
                if glyph.id == 0 {
                    self.missing.extend(word[text.clone()].chars());
                }
                let (range, (right, up)) = (offset + text.start..offset + text.end, glyph.offset);
                self.drawing.glyphs.push(KrillaGlyph::new(
                    GlyphId::new(glyph.id),
                    glyph.advance,
                    right,
                    up,
                    0.0,
                    range,
                    None,
                ));
                left += glyph.advance * setting.size * setting.stretch;
            }
            self.edges.1 = left;
        }
    }

    fn flush(&mut self) {
        let glyphs = self.first_glyph..self.drawing.glyphs.len();
        self.first_glyph = glyphs.end;
        if !glyphs.is_empty() {
            let Setting { instance, size, stretch, baseline } = self.setting;
            let shaper = self.typesetter.shaper.borrow();
            let instance = &shaper.instances[usize::from(instance)];
            let slant = if instance.is_slanted { -IMITATED_SLANT } else { 0.0 };
            let placement = Transform::from_row(stretch, 0.0, slant, 1.0, self.edges.0, baseline);
            let outline = instance.is_emboldened.then_some(IMITATED_BOLD * size);
            self.drawing.runs.push(GlyphRun {
                glyphs,
                font: instance.font.clone(),
                size,
                placement,
                outline,
            });
        }
    }
}
