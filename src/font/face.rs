//! A face that is loaded, in the weight and slant that it is drawn in.

use std::ops::Range;
use std::sync::Arc;

use harfrust::{FontRef, ShaperData, ShaperInstance, Tag};

pub type FontData = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// In these families, a Latin letter's glyph depends on the next character alone.
const PAIRWISE: [&str; 7] = ["DejaVu ", "Charis", "Gentium", "Noto Serif", "Noto Sans", "Doulos", "Andika"];
/// The size of imitated small capitals.
const SMALL_CAPITALS: f32 = 0.8;

/// Lengths are in ems of its face.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Glyph {
    pub id: u16,
    /// [`Face::number`].
    pub face: u16,
    pub advance: f32,
    pub offset: (f32, f32),
    /// The bytes that it stands for, with the other glyphs of its cluster.
    pub start: u32,
    pub end: u32,
}

impl Glyph {
    pub fn text(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn shifted(self, bytes: u32) -> Self {
        Self { start: self.start.wrapping_add(bytes), end: self.end.wrapping_add(bytes), ..self }
    }
}

/// How a face is used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Usage {
    pub is_bold: bool,
    /// Only European letters are slanted where a face has no italic.
    pub is_italic: bool,
    /// For small letters, in a face that has no small capitals.
    pub is_reduced: bool,
}

pub struct Face {
    pub number: u16,
    pub data: FontData,
    pub index: u32,
    /// Of a variable font.
    pub axes: Vec<([u8; 4], f32)>,
    /// It has no such weight or slant, so that is imitated.
    pub is_emboldened: bool,
    pub is_slanted: bool,
    pub scale: f32,
    /// From its highest to its lowest point, in ems.
    pub height: f32,
    pub is_pairwise: bool,
    pub has_small_capitals: bool,
    /// For the end of a line. If it can be, it is not the glyph of `-`, so that it can stand for no text.
    pub hyphen: Option<Glyph>,
    pub blank: Option<u16>,
    pub(super) shaping: (ShaperData, ShaperInstance),
}

impl Face {
    pub fn new(number: u16, data: FontData, about: &fontdb::FaceInfo, usage: Usage) -> Option<Self> {
        let bytes = (*data).as_ref();
        let (font, outlines) = (
            FontRef::from_index(bytes, about.index).ok()?,
            ttf_parser::Face::parse(bytes, about.index).ok()?,
        );
        let wanted =
            [(*b"wght", if usage.is_bold { 700.0 } else { 400.0 }), (*b"ital", f32::from(usage.is_italic))];
        let axis = |&(tag, value): &([u8; 4], f32)| {
            let axis = outlines.variation_axes().into_iter().find(|axis| axis.tag.to_bytes() == tag)?;
            Some((tag, value.max(axis.min_value).min(axis.max_value)))
        };
        let axes: Vec<_> = wanted.iter().filter_map(axis).collect();
        let has_axis = |wanted: &[u8; 4]| axes.iter().any(|(tag, _)| tag == wanted);
        let (em, gsub) = (f32::from(outlines.units_per_em()), font.table_data(Tag::new(b"GSUB")));
        let hyphen = ['\u{AD}', '\u{2010}', '-'].into_iter().find_map(|sign| {
            let id = outlines
                .glyph_index(sign)
                .filter(|&id| id.0 != 0 && outlines.glyph_bounding_box(id).is_some())?;
            let advance = f32::from(outlines.glyph_hor_advance(id).filter(|&advance| advance > 0)?) / em;
            Some(Glyph { id: id.0, face: number, advance, ..Glyph::default() })
        });
        // The list of features: a count, then a tag and an offset for each.
        let features = gsub.and_then(|table| {
            let list = table.read_at::<u16>(6).ok().map(usize::from)?;
            table.as_bytes().get(list + 2..list + 2 + 6 * usize::from(table.read_at::<u16>(list).ok()?))
        });
        let variations = axes.iter().map(|(tag, value)| (Tag::new(tag), *value));
        Some(Self {
            number,
            index: about.index,
            is_emboldened: usage.is_bold && about.weight < fontdb::Weight::SEMIBOLD && !has_axis(b"wght"),
            is_slanted: usage.is_italic && about.style == fontdb::Style::Normal && !has_axis(b"ital"),
            scale: if usage.is_reduced { SMALL_CAPITALS } else { 1.0 },
            height: (f32::from(outlines.ascender()) - f32::from(outlines.descender())) / em,
            is_pairwise: about
                .families
                .iter()
                .any(|(name, _)| PAIRWISE.iter().any(|start| name.starts_with(start))),
            has_small_capitals: features
                .is_some_and(|list| list.chunks(6).any(|feature| feature.starts_with(b"smcp"))),
            hyphen,
            blank: outlines.glyph_index(' ').map(|id| id.0).filter(|&id| id != 0),
            shaping: (ShaperData::new(&font), ShaperInstance::from_variations(&font, variations)),
            axes,
            data,
        })
    }

    pub(super) fn bytes(&self) -> &[u8] {
        (*self.data).as_ref()
    }
}
