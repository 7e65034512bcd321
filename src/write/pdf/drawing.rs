//! What is on one page, ready for the thread that writes the file. Lengths are in points from the top left.

use std::ops::Range;
use std::sync::Arc;

use crate::compose::{Folio, Link};
use crate::font::{Face, Glyph};
use crate::language::LanguageTag;
use crate::picture::Picture;
use crate::typeset::proportional::{GlyphStyle, Ink};

pub struct Drawing {
    pub size: (f32, f32),
    /// What the paper has beyond that size, at the left, top, right and bottom, to be cut off.
    pub bleed: [f32; 4],
    /// Behind and between the text.
    pub areas: Vec<(Ink, Bounds)>,
    pub folio: Folio,
    /// The number of its book, among those of the file.
    pub book: usize,
    pub faces: Vec<Arc<Face>>,
    /// What all the glyphs stand for.
    pub text: String,
    pub glyphs: Vec<Glyph>,
    pub steps: Vec<(DrawStep, Meaning)>,
}

impl Drawing {
    pub fn new(size: (f32, f32), folio: Folio) -> Self {
        Self {
            size,
            bleed: [0.0; 4],
            areas: Vec::new(),
            folio,
            book: 0,
            faces: Vec::new(),
            text: String::new(),
            glyphs: Vec::new(),
            steps: Vec::new(),
        }
    }

    pub fn face(&self, number: u16) -> Option<&Arc<Face>> {
        self.faces.iter().find(|face| face.number == number)
    }

    pub fn text_of(&self, run: &GlyphRun) -> String {
        let ranges = self.glyphs[run.glyphs.clone()].iter().map(|glyph| glyph.text());
        let whole = ranges.reduce(|all, one| all.start.min(one.start)..all.end.max(one.end));
        self.text[whole.unwrap_or_default()].to_owned()
    }

    /// For what only adorns the page.
    pub fn add(&mut self, step: DrawStep) {
        self.steps.push((step, Meaning::default()));
    }

    /// An area that goes on from one just above it, or lies on it, makes that one longer.
    pub fn add_area(&mut self, ink: Ink, new: Bounds) {
        const NEAR: f32 = 0.02;
        const MOST_OPEN: usize = 100;
        let is_continued = |(own, old): &&mut (Ink, Bounds)| {
            (*own, old.left, old.width) == (ink, new.left, new.width)
                && (old.top - NEAR..old.top + old.height + NEAR).contains(&new.top)
        };
        match self.areas.iter_mut().rev().take(MOST_OPEN).find(is_continued) {
            Some((_, old)) => old.height = old.height.max(new.top + new.height - old.top),
            None => self.areas.push((ink, new)),
        }
    }
}

pub enum DrawStep {
    Glyphs(GlyphRun),
    Fill(Bounds, Option<[u8; 3]>),
    /// These two hold until the next [`Self::Restore`].
    Clip(Bounds),
    /// Lines run down the page, with their top 0 at this distance from the left.
    Turn {
        left: f32,
    },
    Restore,
    Picture(Picture, Bounds),
}

pub struct GlyphRun {
    pub glyphs: Range<usize>,
    pub face: u16,
    pub glyph_style: GlyphStyle,
    pub left: f32,
    pub baseline: f32,
}

#[derive(Debug, Clone, Copy)]
pub struct Bounds {
    pub left: f32,
    pub top: f32,
    pub width: f32,
    pub height: f32,
}

/// A point on a page, which is counted from 0 in the order of reading.
#[derive(Debug, Clone, Copy)]
pub struct PagePoint {
    pub page: usize,
    pub left: f32,
    pub top: f32,
}

/// What a step means to a reader.
#[derive(Default)]
pub struct Meaning {
    pub element: Option<StructureElement>,
    /// Ascending on a page in the order of reading.
    pub order: u32,
    pub language: Option<LanguageTag>,
    pub link: Option<(Bounds, Link)>,
}

/// A paragraph of the document's structure.
#[derive(Debug, Clone)]
pub struct StructureElement {
    pub number: usize,
    pub role: StructureRole,
    /// In a row: the column, and the number of columns.
    pub cell: (u16, u16),
}

#[derive(Debug, Clone)]
pub enum StructureRole {
    Paragraph,
    Row {
        is_head: bool,
    },
    /// With its level and its text.
    Heading(u8, Arc<str>),
    /// With its description.
    Figure(Arc<str>),
}

pub struct Bookmark {
    pub level: u8,
    pub title: String,
    pub place: PagePoint,
}
