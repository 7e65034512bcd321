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

/// The box around a glyph's outline, in ems, without its bottom.
struct Ink {
    left: f32,
    right: f32,
    top: f32,
}

/// Lifts each accent that runs into what is under it, and tells whether there was any.
pub fn lift(glyphs: &mut [Glyph], face: &Face) -> bool {
    let Some(outlines) = face.outlines() else { return false };
    let mut has_lifted = false;
    for cluster in glyphs.chunk_by_mut(|one, next| one.start == next.start) {
        if cluster.len() > 1 {
            has_lifted |= lift_in_cluster(cluster, &outlines);
        }
    }
    has_lifted
}

fn lift_in_cluster(cluster: &mut [Glyph], outlines: &ttf_parser::Face<'_>) -> bool {
    let em = f32::from(outlines.units_per_em());
    let mut has_lifted = false;
    let mut drawn: Vec<Ink> = Vec::new();
    let mut pen = 0.0;
    for glyph in cluster {
        if let Some(bounds) = outlines.glyph_bounding_box(ttf_parser::GlyphId(glyph.id)) {
            let [left, right] =
                [bounds.x_min, bounds.x_max].map(|x| pen + glyph.offset.0 + f32::from(x) / em);
            let [bottom, mut top] = [bounds.y_min, bounds.y_max].map(|y| glyph.offset.1 + f32::from(y) / em);
            let middle = left.midpoint(right);
            let under = drawn.iter().filter(|ink| (ink.left..ink.right).contains(&middle));
            let floor = under.map(|ink| ink.top).fold(0.0, f32::max);
            let is_accent_above = glyph.advance == 0.0 && bottom.midpoint(top) > ABOVE;
            if is_accent_above && bottom < floor - TOLERATED_OVERLAP {
                let lift = floor + CLEARANCE - bottom;
                glyph.offset.1 += lift;
                top += lift;
                has_lifted = true;
            }
            drawn.push(Ink { left, right, top });
        }
        pen += glyph.advance;
    }
    has_lifted
}
