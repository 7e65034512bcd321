//! What the print-on-demand services ask for. Lengths are in points, and some figures are second-hand.

use std::ops::RangeInclusive;

const INCH: f32 = 72.0;
/// How far ink runs past the edge at which the paper is cut.
pub const BLEED: f32 = 0.125 * INCH;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Service {
    /// The strictest rules of the three, as far as one file can meet them.
    Any,
    Kdp,
    Lulu,
    Ingram,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum PaperStock {
    #[default]
    White,
    Cream,
}

impl Service {
    /// Only KDP publishes these two, and they do the others no harm.
    pub const SMALLEST_TYPE: f32 = 7.0;
    pub const THINNEST_LINE: f32 = 0.75;
    /// In pixels to the inch.
    pub const RESOLUTIONS: RangeInclusive<f32> = 300.0..=600.0;

    pub fn name(self) -> &'static str {
        match self {
            Self::Any => "a print service",
            Self::Kdp => "KDP",
            Self::Lulu => "Lulu",
            Self::Ingram => "IngramSpark",
        }
    }

    pub fn pages(self, stock: PaperStock) -> Option<RangeInclusive<usize>> {
        match (self, stock) {
            (Self::Any, _) => None,
            (Self::Kdp, PaperStock::White) => Some(24..=828),
            (Self::Kdp, PaperStock::Cream) => Some(24..=776),
            (Self::Lulu, _) => Some(32..=800),
            (Self::Ingram, PaperStock::White) => Some(18..=1200),
            (Self::Ingram, PaperStock::Cream) => Some(18..=1050),
        }
    }

    /// The least inner margin for a book of so many pages.
    pub fn inner_margin(self, pages: usize) -> f32 {
        let inches = match (self, pages) {
            (Self::Kdp, ..=150) => 0.375,
            (Self::Kdp, ..=300) => 0.5,
            (Self::Kdp, ..=500) => 0.625,
            (Self::Kdp, ..=700) => 0.75,
            (Self::Kdp, _) => 0.875,
            (Self::Ingram, _) | (_, ..=60) => 0.5,
            (_, ..=150) => 0.625,
            (_, ..=400) => 1.0,
            (_, ..=600) => 1.125,
            _ => 1.25,
        };
        inches * INCH
    }

    /// How far text must stay from the other edges of a page.
    pub fn safe_margin(self, has_bleed: bool) -> f32 {
        match self {
            Self::Kdp if has_bleed => 0.375 * INCH,
            Self::Kdp => 0.25 * INCH,
            _ => 0.5 * INCH,
        }
    }

    /// The others add no bleed at the binding.
    pub fn bleeds_at_binding(self) -> bool {
        self == Self::Lulu
    }

    /// None where the service publishes no figure.
    pub fn spine(self, pages: usize, stock: PaperStock) -> Option<f32> {
        let pages = pages as f32;
        let inches = match (self, stock) {
            (Self::Kdp, PaperStock::White) => pages * 0.002_252,
            (Self::Kdp, PaperStock::Cream) => pages * 0.0025,
            (Self::Lulu, PaperStock::White) => pages / 444.0 + 0.06,
            _ => return None,
        };
        Some(inches * INCH)
    }

    pub fn fewest_pages_for_spine_text(self) -> usize {
        match self {
            Self::Kdp => 80,
            Self::Any | Self::Lulu => 82,
            Self::Ingram => 48,
        }
    }

    /// Between the spine's text and each fold.
    pub fn spine_margin(self) -> f32 {
        if matches!(self, Self::Kdp | Self::Ingram) { 0.0625 * INCH } else { 0.125 * INCH }
    }
}
