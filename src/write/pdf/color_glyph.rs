//! Glyphs of several colours, such as emoji. Their layers are painted flat and opaque.

use ttf_parser::colr::{ClipBox, ColorStop, CompositeMode, Paint, Painter};
use ttf_parser::{Face, GlyphId, OutlineBuilder, RgbaColor, Transform};

use super::drawing::Bounds;
use super::operators::Operators;

/// Larger than any glyph, in the font's units.
const EVERYWHERE: Bounds = Bounds { left: -8000.0, top: -8000.0, width: 16_000.0, height: 16_000.0 };

/// The operators that paint the glyph in a space of 1000 units to the em, if it has colours.
pub fn painting(face: &Face<'_>, glyph: GlyphId) -> Option<Vec<u8>> {
    let mut layers = Layers { face, operators: Operators::default(), outline: None };
    let scale = 1000.0 / f32::from(face.units_per_em());
    layers.operators.add(&[scale, 0.0, 0.0, scale, 0.0, 0.0], "cm");
    face.paint_color_glyph(glyph, 0, RgbaColor::new(0, 0, 0, 255), &mut layers)?;
    Some(layers.operators.bytes)
}

struct Layers<'a> {
    face: &'a Face<'a>,
    operators: Operators,
    /// The glyph whose outline the next paint fills, or the next clip follows.
    outline: Option<GlyphId>,
}

impl Layers<'_> {
    fn add_outline(&mut self) {
        let Some(glyph) = self.outline.take() else { return self.operators.rectangle(EVERYWHERE) };
        let mut path = Path { operators: &mut self.operators, last: (0.0, 0.0) };
        if self.face.outline_glyph(glyph, &mut path).is_none() {
            self.operators.add(&[0.0; 4], "re");
        }
    }
}

impl<'a> Painter<'a> for Layers<'_> {
    fn outline_glyph(&mut self, glyph: GlyphId) {
        self.outline = Some(glyph);
    }

    fn paint(&mut self, paint: Paint<'a>) {
        let place = self.face.variation_coordinates();
        let color = match paint {
            Paint::Solid(color) => Some(color),
            Paint::LinearGradient(gradient) => middle(gradient.stops(0, place)),
            Paint::RadialGradient(gradient) => middle(gradient.stops(0, place)),
            Paint::SweepGradient(gradient) => middle(gradient.stops(0, place)),
        };
        // A faint layer is a shadow or a gleam, and would hide what is under it.
        if let Some(color) = color.filter(|color| color.alpha > 160) {
            self.operators.color(Some([color.red, color.green, color.blue]));
            self.add_outline();
            self.operators.add(&[], "f");
        }
    }

    fn push_clip(&mut self) {
        self.operators.add(&[], "q");
        self.add_outline();
        self.operators.add(&[], "W n");
    }

    fn push_clip_box(&mut self, ClipBox { x_min, y_min, x_max, y_max }: ClipBox) {
        self.operators.add(&[], "q");
        self.operators.add(&[x_min, y_min, x_max - x_min, y_max - y_min], "re W n");
    }

    fn pop_clip(&mut self) {
        self.operators.add(&[], "Q");
    }

    /// A layer that is blended with others shades them, and is left out like a faint one.
    fn push_layer(&mut self, mode: CompositeMode) {
        self.operators.add(&[], if mode == CompositeMode::SourceOver { "q" } else { "q 0 0 0 0 re W n" });
    }

    fn pop_layer(&mut self) {
        self.operators.add(&[], "Q");
    }

    fn push_transform(&mut self, Transform { a, b, c, d, e, f }: Transform) {
        self.operators.add(&[], "q");
        self.operators.add(&[a, b, c, d, e, f], "cm");
    }

    fn pop_transform(&mut self) {
        self.operators.add(&[], "Q");
    }
}

fn middle(stops: impl Iterator<Item = ColorStop>) -> Option<RgbaColor> {
    let distance = |stop: &ColorStop| (stop.stop_offset - 0.5).abs();
    stops.min_by(|one, other| distance(one).total_cmp(&distance(other))).map(|stop| stop.color)
}

struct Path<'a> {
    operators: &'a mut Operators,
    last: (f32, f32),
}

impl OutlineBuilder for Path<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.operators.add(&[x, y], "m");
        self.last = (x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.operators.add(&[x, y], "l");
        self.last = (x, y);
    }

    /// PDF has only cubic curves.
    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let towards = |end: f32, control: f32| (end + 2.0 * control) / 3.0;
        self.curve_to(
            towards(self.last.0, x1),
            towards(self.last.1, y1),
            towards(x, x1),
            towards(y, y1),
            x,
            y,
        );
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.operators.add(&[x1, y1, x2, y2, x, y], "c");
        self.last = (x, y);
    }

    fn close(&mut self) {
        self.operators.add(&[], "h");
    }
}
