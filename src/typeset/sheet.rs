//! Where the lines of a page go on the paper. Lengths are in points.

use crate::diagnostic::{Error, Result};
use crate::format::{LEADING, Settings};

/// The advance of DejaVu Sans Mono, in ems. Courier's is a little less.
const MONO_ADVANCE: f32 = 1233.0 / 2048.0;
/// The least distance between lines at which they stay apart, in ems.
const TIGHTEST_LEADING: f32 = 1.17;
/// The mean width of a character that most text stays under, in ems.
const WIDE_CHARACTER: f32 = 0.56;

#[derive(Debug, Clone, Copy)]
pub struct Sheet {
    pub width: f32,
    pub height: f32,
    pub margin: f32,
    /// What the inner margin has besides.
    pub gutter: f32,
    pub font_size: f32,
    pub line_height: f32,
    /// The width of one of `line_length` columns.
    pub column: f32,
    pub line_length: usize,
    pub page_length: usize,
}

impl Sheet {
    /// For a book of so many `pages`. Paper is never endless, so a length of 0 becomes what fits.
    pub fn new(settings: &Settings, is_mono: bool, pages: usize) -> Result<Self> {
        let ((width, height), margin, gutter) =
            (settings.paper_points(), settings.margin_points(), settings.gutter_points(pages));
        let (text_width, text_height, size) =
            (width - 2.0 * margin - gutter, height - 2.0 * margin, settings.type_size());
        if text_width.min(text_height) < 2.0 * size {
            return Err(Error::new("the margins leave no room for text on this paper")
                .help("lower $margin, $gutter or $font_size, or choose a larger $paper"));
        }
        let line_length = match settings.line_length {
            0 if is_mono => (text_width / (size * MONO_ADVANCE)) as usize,
            _ => settings.measured_line_length(),
        };
        let given_length = if is_mono { Some(settings.text_page_length()) } else { settings.page_length };
        let page_length =
            given_length.filter(|&length| length > 0).unwrap_or((text_height / (size * LEADING)) as usize);
        let (column, line_height) = (text_width / line_length as f32, text_height / page_length as f32);
        let font_size = size.min(line_height / TIGHTEST_LEADING);
        let mut sheet =
            Self { width, height, margin, gutter, font_size, line_height, column, line_length, page_length };
        if is_mono {
            let largest = (column / MONO_ADVANCE).min(line_height / TIGHTEST_LEADING);
            sheet.font_size = settings.font_size.map_or(largest, |size| size.min(largest));
            sheet.column = sheet.font_size * MONO_ADVANCE;
            sheet.line_height = line_height.min(sheet.font_size * LEADING);
        }
        Ok(sheet)
    }

    pub fn text_width(&self) -> f32 {
        self.width - 2.0 * self.margin - self.gutter
    }

    /// The room that a character needs in a list or a table.
    pub fn character(&self) -> f32 {
        WIDE_CHARACTER * self.font_size
    }

    pub fn characters_across(&self) -> usize {
        (self.text_width() / self.character()) as usize
    }

    pub fn text_height(&self) -> f32 {
        self.height - 2.0 * self.margin
    }

    /// The width of one of the columns that entries flow down, and the gap between two.
    pub fn columns(&self, settings: &Settings) -> (f32, f32) {
        let gap = settings.column_gap as f32 * self.column;
        ((self.text_width() - gap * (settings.columns - 1) as f32) / settings.columns as f32, gap)
    }
}
