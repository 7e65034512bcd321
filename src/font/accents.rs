//! Accents that a font prints on top of each other.

use super::face::{Face, Glyph};

// In ems.
/// An accent whose middle is above this stands over its letter.
const ABOVE: f32 = 0.5;
const TOLERATED_OVERLAP: f32 = 0.04;
const CLEARANCE: f32 = 0.04;

pub fn has_loose_accents(text: &str) -> bool {
    text.contains(
        |sign| matches!(sign, '\u{300}'..='\u{36F}' | '\u{1AB0}'..='\u{1AFF}' | '\u{1DC0}'..='\u{1DFF}'),
    )
}

/// Lifts each accent that runs into what is under it, and tells whether there was any.
pub fn lift(glyphs: &mut [Glyph], face: &Face) -> bool {
    let Ok(outlines) = ttf_parser::Face::parse(face.bytes(), face.index) else { return false };
    let (em, mut has_lifted) = (f32::from(outlines.units_per_em()), false);
    for cluster in
        glyphs.chunk_by_mut(|one, next| one.start == next.start).filter(|cluster| cluster.len() > 1)
    {
        // The left, right and top of each glyph so far.
        let (mut under, mut pen): (Vec<[f32; 3]>, f32) = (Vec::new(), 0.0);
        for glyph in cluster {
            if let Some(bounds) = outlines.glyph_bounding_box(ttf_parser::GlyphId(glyph.id)) {
                let [left, right] =
                    [bounds.x_min, bounds.x_max].map(|x| pen + glyph.offset.0 + f32::from(x) / em);
                let [bottom, mut top] =
                    [bounds.y_min, bounds.y_max].map(|y| glyph.offset.1 + f32::from(y) / em);
                let middle = left.midpoint(right);
                let floor = under
                    .iter()
                    .filter(|[left, right, _]| (*left..*right).contains(&middle))
                    .fold(0.0, |most, [.., top]| top.max(most));
                if glyph.advance == 0.0 && bottom.midpoint(top) > ABOVE && bottom < floor - TOLERATED_OVERLAP
                {
                    let lift = floor + CLEARANCE - bottom;
                    (glyph.offset.1, top, has_lifted) = (glyph.offset.1 + lift, top + lift, true);
                }
                under.push([left, right, top]);
            }
            pen += glyph.advance;
        }
    }
    has_lifted
}
