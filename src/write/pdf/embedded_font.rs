//! A face in the file: the glyphs that are used, their widths, and the text that each stands for.

use std::hash::{DefaultHasher, Hasher};
use std::sync::Arc;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Rect, Ref, Str};
use subsetter::GlyphRemapper;
use ttf_parser::{GlyphId, RawFace, Tag, name_id};

use super::color_glyph;
use super::file::{File, compressed, failure};
use crate::diagnostic::{Result, quote};
use crate::font::{Face, Glyph};

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub struct EmbeddedFont {
    pub face: Arc<Face>,
    pub id: Ref,
    subset: GlyphRemapper,
    /// By their ids in the face.
    glyphs: Vec<Option<UsedGlyph>>,
}

pub struct UsedGlyph {
    /// Its id in the subset.
    pub code: u16,
    /// In thousandths of an em.
    pub width: f32,
    /// What a reader copies, unless the page says otherwise. It may be empty.
    pub text: String,
    /// The operators that paint a glyph of several colours.
    pub painting: Option<Vec<u8>>,
}

impl EmbeddedFont {
    pub fn new(face: Arc<Face>, id: Ref) -> Self {
        Self { face, id, subset: GlyphRemapper::new(), glyphs: Vec::new() }
    }

    /// Notes that the glyph at this place of a cluster is used. The whole cluster stands for `text`.
    pub fn use_glyph(&mut self, cluster: &[Glyph], place: usize, text: &str) -> &UsedGlyph {
        let id = cluster[place].id;
        if self.glyphs.len() <= usize::from(id) {
            self.glyphs.resize_with(usize::from(id) + 1, || None);
        }
        self.glyphs[usize::from(id)].get_or_insert_with(|| {
            let code = self.subset.remap(id);
            let Some(outlines) = self.face.outlines() else {
                return UsedGlyph { code, width: 0.0, text: String::new(), painting: None };
            };
            let advance = outlines.glyph_hor_advance(GlyphId(id)).unwrap_or_default();
            UsedGlyph {
                code,
                width: f32::from(advance) * 1000.0 / f32::from(outlines.units_per_em()),
                text: share_of_text(&outlines, cluster, place, text),
                painting: color_glyph::painting(&outlines, GlyphId(id)),
            }
        })
    }

    pub fn write(self, file: &mut File) -> Result<()> {
        let face = &self.face;
        let damaged = || failure(format!("the font {} cannot be read", quote(&face.family)));
        let axes = Vec::from_iter(face.axes.iter().map(|(tag, value)| (subsetter::Tag::new(tag), *value)));
        let subset = subsetter::subset_with_variations(face.bytes(), face.index, &axes, &self.subset)
            .map_err(|_| damaged())?;
        let compact_outlines =
            RawFace::parse(&subset, 0).map_err(|_| damaged())?.table(Tag::from_bytes(b"CFF "));
        let outlines = face.outlines().ok_or_else(damaged)?;
        let name = subset_name(&outlines, &subset);
        let name = Name(name.as_bytes());
        let [glyphs_id, descriptor_id, program_id, texts_id] = [(); 4].map(|()| file.new_id());
        let mut used = Vec::from_iter(self.glyphs.iter().flatten());
        used.sort_by_key(|glyph| glyph.code);

        let mut font = file.pdf.type0_font(self.id);
        font.base_font(name).encoding_predefined(Name(b"Identity-H"));
        font.descendant_font(glyphs_id).to_unicode(texts_id);
        font.finish();

        let mut glyphs = file.pdf.cid_font(glyphs_id);
        glyphs.base_font(name).system_info(IDENTITY).font_descriptor(descriptor_id).default_width(0.0);
        if compact_outlines.is_some() {
            glyphs.subtype(CidFontType::Type0);
        } else {
            glyphs.subtype(CidFontType::Type2).cid_to_gid_map_predefined(Name(b"Identity"));
        }
        let mut widths = glyphs.widths();
        for glyph in &used {
            widths.same(glyph.code, glyph.code, glyph.width);
        }
        widths.finish();
        glyphs.finish();

        let mut descriptor = file.pdf.font_descriptor(descriptor_id);
        describe(descriptor.name(name), &outlines);
        if compact_outlines.is_some() {
            descriptor.font_file3(program_id);
        } else {
            descriptor.font_file2(program_id);
        }
        descriptor.finish();

        let program = compressed(compact_outlines.unwrap_or(&subset));
        let mut stream = file.pdf.stream(program_id, &program);
        stream.filter(Filter::FlateDecode);
        if compact_outlines.is_some() {
            stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
        } else {
            stream.pair(Name(b"Length1"), subset.len() as i32);
        }
        stream.finish();

        let mut texts = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for glyph in used.iter().filter(|glyph| glyph.code != 0) {
            // PDF/UA wants some text for every glyph.
            let text = if glyph.text.is_empty() { "\u{200B}" } else { &glyph.text };
            texts.pair_with_multiple(glyph.code, text.chars());
        }
        file.pdf.stream(texts_id, &compressed(&texts.finish())).filter(Filter::FlateDecode);
        Ok(())
    }
}

/// A glyph has the character whose usual glyph it is. The first of the other glyphs has the other characters.
fn share_of_text(outlines: &ttf_parser::Face<'_>, cluster: &[Glyph], place: usize, text: &str) -> String {
    // The standards allow no byte order mark here, and every missing character has the glyph 0.
    let characters = text.chars().filter(|&character| character != '\u{FEFF}' && cluster[place].id != 0);
    if cluster.len() == 1 {
        return characters.collect();
    }
    let is_usual = |glyph: &Glyph, character| outlines.glyph_index(character) == Some(GlyphId(glyph.id));
    let own_character = |glyph: &Glyph| characters.clone().find(|&character| is_usual(glyph, character));
    if let Some(character) = own_character(&cluster[place]) {
        return character.into();
    }
    if cluster[..place].iter().any(|glyph| own_character(glyph).is_none()) {
        return String::new();
    }
    characters.filter(|&character| !cluster.iter().any(|glyph| is_usual(glyph, character))).collect()
}

/// Six capitals that tell this subset from others, and the face's own name.
fn subset_name(outlines: &ttf_parser::Face<'_>, subset: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write(subset);
    let capitals = Hasher::finish(&hasher).to_le_bytes().map(|byte| char::from(b'A' + byte % 26));
    let mut names = outlines.names().into_iter().filter(|name| name.name_id == name_id::POST_SCRIPT_NAME);
    let name = names.find_map(|name| name.to_string()).unwrap_or_else(|| "Unnamed".into());
    let name = name.chars().filter(char::is_ascii_graphic).take(100);
    capitals.into_iter().take(6).chain(['+']).chain(name).collect()
}

fn describe(descriptor: &mut pdf_writer::writers::FontDescriptor<'_>, outlines: &ttf_parser::Face<'_>) {
    let scaled = |units: i16| f32::from(units) * 1000.0 / f32::from(outlines.units_per_em());
    let bounds = outlines.global_bounding_box();
    let mut flags = FontFlags::SYMBOLIC;
    flags.set(FontFlags::FIXED_PITCH, outlines.is_monospaced());
    flags.set(FontFlags::ITALIC, outlines.is_italic());
    descriptor
        .flags(flags)
        .bbox(Rect::new(
            scaled(bounds.x_min),
            scaled(bounds.y_min),
            scaled(bounds.x_max),
            scaled(bounds.y_max),
        ))
        .italic_angle(outlines.italic_angle())
        .ascent(scaled(outlines.ascender()))
        .descent(scaled(outlines.descender()))
        .cap_height(scaled(outlines.capital_height().unwrap_or(outlines.ascender())))
        // Fonts do not state the width of their stems, which goes with their weight.
        .stem_v(f32::from(outlines.weight().to_number()) / 4.5);
}
