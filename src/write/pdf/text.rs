//! Runs of glyphs as operators. Only what differs from the run before is written.

use std::fmt::Write;

use super::drawing::GlyphRun;
use super::embedded_font::EmbeddedFont;
use super::operators::{Operators, share};
use crate::font::Glyph;

// In ems.
const IMITATED_BOLD: f32 = 0.03;
const IMITATED_SLANT: f32 = 0.2;
/// In points. A run that begins this near to the end of the last one goes on from there.
const NEAR: f32 = 0.002;

/// The numbers are those of the operator `Tr`.
#[derive(Clone, Copy, Default, PartialEq)]
enum Rendering {
    #[default]
    Filled = 0,
    Emboldened = 2,
    Invisible = 3,
}

/// The state of a text object, from `BT` to `ET`.
#[derive(Default)]
pub struct TextObject {
    /// Its number in the file, and its size.
    font: Option<(usize, f32)>,
    color: Option<[u8; 3]>,
    rendering: Rendering,
    rise: f32,
    /// Where the last run ended, if it was upright and of its natural width.
    end: Option<(f32, f32)>,
    /// How far the reader's pen is behind ours, in points. Shifts are written in whole thousandths of an em.
    lag: f32,
    /// The glyphs of several colours, which can only be painted outside the text object.
    paintings: Operators,
}

impl TextObject {
    pub fn begin(out: &mut Operators) -> Self {
        out.add(&[], "q BT");
        Self::default()
    }

    pub fn end(self, is_tagged: bool, out: &mut Operators) {
        out.add(&[], "ET Q");
        if self.paintings.bytes.is_empty() {
            return;
        }
        if is_tagged {
            out.add(&[], "/Artifact BMC");
        }
        out.bytes.extend(self.paintings.bytes);
        if is_tagged {
            out.add(&[], "EMC");
        }
    }

    /// `text` is what the glyphs' offsets count in, and `number` that of the font in the file.
    pub fn show(
        &mut self,
        run: &GlyphRun,
        glyphs: &[Glyph],
        text: &str,
        (number, font): (usize, &mut EmbeddedFont),
        out: &mut Operators,
    ) {
        let style = run.glyph_style;
        let size = style.size * font.face.scale;
        let rendering = if font.face.is_emboldened { Rendering::Emboldened } else { Rendering::Filled };
        let slant = if font.face.is_slanted { IMITATED_SLANT } else { 0.0 };
        let is_plain = slant == 0.0 && style.stretch == 1.0;
        self.set_look(number, size, style.color, rendering, out);
        let goes_on = self
            .end
            .is_some_and(|(left, baseline)| baseline == run.baseline && (left - run.left).abs() < NEAR);
        if !is_plain || !goes_on {
            // The page's y runs down, and that of a glyph up.
            out.add(&[style.stretch, 0.0, slant, -1.0, run.left, run.baseline], "Tm");
            self.lag = 0.0;
        }

        // The run's ems, in thousandths of the size that the face is drawn in.
        let thousandths = 1000.0 / font.face.scale;
        let mut lag = self.lag * 1000.0 / size;
        let mut ems = 0.0;
        for cluster in glyphs.chunk_by(|one, next| one.start == next.start) {
            let own_text = &text[cluster[0].text()];
            let mut has_own_text = false;
            for (place, glyph) in cluster.iter().enumerate() {
                let used = font.use_glyph(cluster, place, own_text);
                if place == 0 && (cluster.len() > 1 || !used.text.bytes().eq(own_text.bytes())) {
                    has_own_text = true;
                    begin_own_text(own_text, out);
                }
                self.set_rise(glyph.offset.1 * style.size, out);
                match &used.painting {
                    Some(painting) => {
                        let left = run.left + (ems + glyph.offset.0) * style.size * style.stretch;
                        let matrix = [size * style.stretch, 0.0, 0.0, -size, left, run.baseline - self.rise];
                        self.paint_later(painting, matrix);
                        self.set_rendering(Rendering::Invisible, out);
                    }
                    None => self.set_rendering(rendering, out),
                }
                lag += glyph.offset.0 * thousandths;
                if lag.abs() >= 1.0 {
                    let shift = (lag + 0.5f32.copysign(lag)) as i32;
                    out.shift(shift);
                    lag -= shift as f32;
                }
                out.glyph(used.code);
                lag += (glyph.advance - glyph.offset.0) * thousandths - used.width;
                ems += glyph.advance;
            }
            if has_own_text {
                out.add(&[], "EMC");
            }
        }
        self.lag = lag * size / 1000.0;
        self.end = is_plain.then_some((run.left + ems * style.size, run.baseline));
    }

    fn set_look(
        &mut self,
        font: usize,
        size: f32,
        color: Option<[u8; 3]>,
        rendering: Rendering,
        out: &mut Operators,
    ) {
        if self.font != Some((font, size)) {
            self.font = Some((font, size));
            out.add_named((b'F', font), &[size], "Tf");
        }
        if self.color != color {
            self.color = color;
            out.color(color);
        }
        if rendering == Rendering::Emboldened {
            out.add(&[IMITATED_BOLD * size], "w");
            match color {
                Some(color) => out.add(&color.map(share), "RG"),
                None => out.add(&[0.0], "G"),
            }
        }
    }

    fn set_rendering(&mut self, rendering: Rendering, out: &mut Operators) {
        if self.rendering != rendering {
            self.rendering = rendering;
            out.add(&[f32::from(rendering as u8)], "Tr");
        }
    }

    fn set_rise(&mut self, rise: f32, out: &mut Operators) {
        if self.rise != rise {
            self.rise = rise;
            out.add(&[rise], "Ts");
        }
    }

    fn paint_later(&mut self, painting: &[u8], matrix: [f32; 6]) {
        self.paintings.add(&[], "q");
        self.paintings.add(&matrix, "cm 0.001 0 0 0.001 0 0 cm");
        self.paintings.bytes.extend(painting);
        self.paintings.add(&[], "Q");
    }
}

/// Says what the glyphs up to the next `EMC` stand for, since their font does not.
fn begin_own_text(text: &str, out: &mut Operators) {
    let mut hexadecimal = String::new();
    for unit in text.encode_utf16() {
        _ = write!(hexadecimal, "{unit:04X}");
    }
    out.add(&[], &format!("/Span<</ActualText<FEFF{hexadecimal}>>>BDC"));
}
