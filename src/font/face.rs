//! A face that is loaded, in the weight and slant that it is drawn in.

use std::ops::Range;
use std::sync::Arc;

use harfrust::{FontRef, ShaperData, ShaperInstance, Tag};

pub type FontData = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// In these families, a Latin letter's glyph depends on the next character alone.
/// They are the built-in ones and those that `book` asks for, and each is tested.
pub(super) const PAIRWISE: [&str; 6] =
    ["DejaVu Serif", "DejaVu Sans", "DejaVu Sans Mono", "Charis SIL", "Gentium Plus", "Noto Serif"];
/// The size of imitated small capitals.
const SMALL_CAPITALS: f32 = 0.8;
/// Bytes in an OpenType feature record: a tag and an offset.
const FEATURE_RECORD: usize = 6;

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

/// The weight, slant and size that a face is asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FaceVariant {
    pub is_bold: bool,
    /// Only European letters are slanted where a face has no italic.
    pub is_italic: bool,
    /// For small letters, in a face that has no small capitals.
    pub is_reduced: bool,
}

pub struct Face {
    pub number: u16,
    pub family: String,
    pub data: FontData,
    pub index: u32,
    /// The axes of a variable font, with their values.
    pub axes: Vec<([u8; 4], f32)>,
    /// Bold or italic is imitated, because the font has no such face.
    pub is_emboldened: bool,
    pub is_slanted: bool,
    pub scale: f32,
    /// From the ascender to the descender, in ems.
    pub height: f32,
    /// Whether Latin words may be shaped pair by pair; see [`super::pairs`].
    pub is_pairwise: bool,
    pub has_small_capitals: bool,
    /// The hyphen at a line's end. A glyph other than that of `-` is preferred, so that copied text can omit it.
    pub hyphen: Option<Glyph>,
    pub blank: Option<u16>,
    pub(super) shaping: (ShaperData, ShaperInstance),
}

impl Face {
    pub fn new(number: u16, data: FontData, about: &fontdb::FaceInfo, variant: FaceVariant) -> Option<Self> {
        let bytes = (*data).as_ref();
        let font = FontRef::from_index(bytes, about.index).ok()?;
        let outlines = ttf_parser::Face::parse(bytes, about.index).ok()?;
        let wanted = [
            (*b"wght", if variant.is_bold { 700.0 } else { 400.0 }),
            (*b"ital", f32::from(variant.is_italic)),
        ];
        let axis = |&(tag, value): &([u8; 4], f32)| {
            let axis = outlines.variation_axes().into_iter().find(|axis| axis.tag.to_bytes() == tag)?;
            Some((tag, value.max(axis.min_value).min(axis.max_value)))
        };
        let axes: Vec<_> = wanted.iter().filter_map(axis).collect();
        let has_axis = |wanted: &[u8; 4]| axes.iter().any(|(tag, _)| tag == wanted);
        let em = f32::from(outlines.units_per_em());
        let hyphen = ['\u{AD}', '\u{2010}', '-'].into_iter().find_map(|sign| {
            let id = outlines
                .glyph_index(sign)
                .filter(|&id| id.0 != 0 && outlines.glyph_bounding_box(id).is_some())?;
            let advance = f32::from(outlines.glyph_hor_advance(id).filter(|&advance| advance > 0)?) / em;
            Some(Glyph { id: id.0, face: number, advance, ..Glyph::default() })
        });
        let variations = axes.iter().map(|(tag, value)| (Tag::new(tag), *value));
        Some(Self {
            number,
            family: about.families.first().map(|(name, _)| name.clone()).unwrap_or_default(),
            index: about.index,
            is_emboldened: variant.is_bold && about.weight < fontdb::Weight::SEMIBOLD && !has_axis(b"wght"),
            is_slanted: variant.is_italic && about.style == fontdb::Style::Normal && !has_axis(b"ital"),
            scale: if variant.is_reduced { SMALL_CAPITALS } else { 1.0 },
            height: (f32::from(outlines.ascender()) - f32::from(outlines.descender())) / em,
            is_pairwise: about.families.iter().any(|(name, _)| PAIRWISE.contains(&name.as_str())),
            has_small_capitals: feature_records(&font)
                .is_some_and(|list| list.chunks(FEATURE_RECORD).any(|record| record.starts_with(b"smcp"))),
            hyphen,
            blank: outlines.glyph_index(' ').map(|id| id.0).filter(|&id| id != 0),
            shaping: (ShaperData::new(&font), ShaperInstance::from_variations(&font, variations)),
            axes,
            data,
        })
    }

    /// Its tables, with a variable font set to its axes.
    pub fn outlines(&self) -> Option<ttf_parser::Face<'_>> {
        let mut outlines = ttf_parser::Face::parse(self.bytes(), self.index).ok()?;
        for (tag, value) in &self.axes {
            outlines.set_variation(ttf_parser::Tag::from_bytes(tag), *value);
        }
        Some(outlines)
    }

    pub fn bytes(&self) -> &[u8] {
        (*self.data).as_ref()
    }
}

/// The feature records of the font's substitution table.
fn feature_records<'a>(font: &FontRef<'a>) -> Option<&'a [u8]> {
    let table = font.table_data(Tag::new(b"GSUB"))?;
    // The header has the offset of the list at byte 6, and the list begins with its count.
    let list = usize::from(table.read_at::<u16>(6).ok()?);
    let count = usize::from(table.read_at::<u16>(list).ok()?);
    table.as_bytes().get(list + 2..list + 2 + FEATURE_RECORD * count)
}
