//! What is on one page, ready for the thread that writes the file. Lengths are in points from the top left.

use std::ops::Range;
use std::sync::Arc;

use crate::compose::Folio;
use crate::font::Glyph;
use crate::language::LanguageTag;
use crate::picture::Picture;
use crate::typeset::proportional::GlyphStyle;
use crate::typeset::survey::PagePoint;

pub struct Drawing {
    pub size: (f32, f32),
    pub folio: Folio,
    /// What all the glyphs stand for.
    pub text: String,
    pub glyphs: Vec<Glyph>,
    pub steps: Vec<(DrawStep, Meaning)>,
}

impl Drawing {
    pub fn new(size: (f32, f32), folio: Folio) -> Self {
        Self { size, folio, text: String::new(), glyphs: Vec::new(), steps: Vec::new() }
    }
}

pub enum DrawStep {
    Glyphs(GlyphRun),
    Rule(Bounds, Option<[u8; 3]>),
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

/// What a step means to a reader.
#[derive(Default)]
pub struct Meaning {
    pub element: Option<StructureElement>,
    /// Ascending on a page in the order of reading.
    pub order: u32,
    pub language: Option<LanguageTag>,
    pub link: Option<(Bounds, PagePoint)>,
}

/// A paragraph of the document's structure.
#[derive(Debug, Clone)]
pub struct StructureElement {
    pub number: usize,
    pub role: StructureRole,
}

#[derive(Debug, Clone)]
pub enum StructureRole {
    Paragraph,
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
