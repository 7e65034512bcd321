//! Where the lines of a page go on the paper. Lengths are in points.

use crate::diagnostic::{Error, Result};
use crate::format::{Font, Settings};

const POINTS_PER_MILLIMETRE: f32 = 72.0 / 25.4;
/// The advance of DejaVu Sans Mono, in ems.
pub const MONO_ADVANCE: f32 = 1233.0 / 2048.0;
const USUAL_SIZE: f32 = 10.0;
/// The distance between lines in ems: usual, and the least at which they stay apart.
const LEADING: f32 = 1.3;
const TIGHTEST_LEADING: f32 = 1.17;
/// As a share of the paper's shorter side.
const USUAL_MARGIN: f32 = 0.095;
const USUAL_LINE_LENGTH: usize = 80;

#[derive(Debug, Clone, Copy)]
pub struct Sheet {
    pub width: f32,
    pub height: f32,
    pub margin: f32,
    pub font_size: f32,
    pub line_height: f32,
    /// The width of one of `line_length` columns.
    pub column: f32,
    pub line_length: usize,
    pub page_length: usize,
}

impl Sheet {
    /// Paper is never endless, so a length of 0 becomes what fits.
    pub fn new(settings: &Settings) -> Result<Self> {
        let (width, height) =
            (settings.paper.0 * POINTS_PER_MILLIMETRE, settings.paper.1 * POINTS_PER_MILLIMETRE);
        let margin =
            settings.margin.map_or(width.min(height) * USUAL_MARGIN, |margin| margin * POINTS_PER_MILLIMETRE);
        let (text_width, text_height) = (width - 2.0 * margin, height - 2.0 * margin);
        let size = settings.font_size.unwrap_or(USUAL_SIZE);
        if text_width.min(text_height) < 2.0 * size {
            return Err(Error::new("the margins leave no room for text on this paper")
                .help("lower $margin or $font_size, or choose a larger $paper"));
        }
        let is_mono = settings.font == Font::Mono;
        let line_length = match settings.line_length {
            0 if is_mono => (text_width / (size * MONO_ADVANCE)) as usize,
            0 => USUAL_LINE_LENGTH,
            length => length,
        };
        let given_length = if is_mono { Some(settings.text_page_length()) } else { settings.page_length };
        let page_length =
            given_length.filter(|&length| length > 0).unwrap_or((text_height / (size * LEADING)) as usize);
        let (column, line_height) = (text_width / line_length as f32, text_height / page_length as f32);
        let mut sheet = Self {
            width,
            height,
            margin,
            font_size: size.min(line_height / TIGHTEST_LEADING),
            line_height,
            column,
            line_length,
            page_length,
        };
        if is_mono {
            let largest = (column / MONO_ADVANCE).min(line_height / TIGHTEST_LEADING);
            sheet.font_size = settings.font_size.map_or(largest, |size| size.min(largest));
            sheet.column = sheet.font_size * MONO_ADVANCE;
            sheet.line_height = line_height.min(sheet.font_size * LEADING);
        }
        Ok(sheet)
    }

    pub fn top_of(&self, row: usize) -> f32 {
        self.margin + row as f32 * self.line_height
    }

    pub fn baseline(&self, row: usize) -> f32 {
        self.top_of(row) + self.line_height / 2.0 + 0.3 * self.font_size
    }
}
