//! Measures text in proportional type, for the wrapper and for drawing alike.

use std::borrow::Cow;
use std::cell::RefCell;

use super::fonts::Cut;
use super::shape::{LONGEST_WORD, Shaper, Word};
use super::sheet::Sheet;
use crate::layout::{Measure, Style};
use crate::text;

pub const UNITS_PER_COLUMN: usize = 1024;
const RAISED_SIZE: f32 = 0.7;

pub struct Typesetter<'a> {
    pub shaper: &'a RefCell<Shaper>,
    pub sheet: Sheet,
    pub is_mono: bool,
    /// The whole page is mirrored, for a dictionary of Arabic or Hebrew headwords.
    pub is_right_to_left: bool,
}

impl Typesetter<'_> {
    pub fn shape(&self, word: &str, style: Style, is_right_to_left: bool) -> Word {
        let cut = Cut { is_bold: style.emphasis.is_bold, is_italic: style.emphasis.is_italic };
        self.shaper.borrow_mut().shape(word, cut, is_right_to_left)
    }

    pub fn size(&self, style: Style) -> f32 {
        let chosen = style.emphasis.size.map(|percent| f32::from(percent) / 100.0);
        let scale = chosen.or(style.emphasis.is_raised.then_some(RAISED_SIZE)).filter(|_| !self.is_mono);
        self.sheet.font_size * scale.unwrap_or(1.0)
    }

    pub fn points(&self, units: usize) -> f32 {
        units as f32 * self.sheet.column / if self.is_mono { 1.0 } else { UNITS_PER_COLUMN as f32 }
    }
}

pub fn ems(word: &Word) -> f32 {
    word.iter().map(|glyph| glyph.advance).sum()
}

/// A format's control characters are for printers, and are not drawn.
pub fn without_controls(text: &str) -> Cow<'_, str> {
    if text.contains(char::is_control) { text.replace(char::is_control, "").into() } else { text.into() }
}

impl Measure for Typesetter<'_> {
    const IS_GRID: bool = false;

    fn column(&self) -> usize {
        UNITS_PER_COLUMN
    }

    fn width(&self, text: &str, style: Style) -> usize {
        let text = without_controls(text);
        let shaped = text::windows(&text, LONGEST_WORD)
            .map(|(_, part)| self.shape(part, style, text::is_right_to_left(part) == Some(true)));
        let points = shaped.map(|word| ems(&word)).sum::<f32>() * self.size(style);
        (points / self.sheet.column * UNITS_PER_COLUMN as f32).round() as usize
    }

    fn is_drawn(&self) -> bool {
        true
    }

    fn is_counterflow(&self, value: &str) -> bool {
        text::is_right_to_left(value) == Some(!self.is_right_to_left)
    }
}
