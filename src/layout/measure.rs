//! How wide text is. This is all that tells the layout of a PDF from that of plain text.

use crate::format::Emphasis;
use crate::text;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Style {
    pub emphasis: Emphasis,
    /// Set on a value that is written against the direction of the page.
    pub is_counterflow: bool,
}

pub trait Measure {
    /// Whether a unit of width is a column, so that blanks can fill any space.
    const IS_GRID: bool;

    /// Units in one column of the format's `$line_length`.
    fn column(&self) -> usize;

    fn width(&self, text: &str, style: Style) -> usize;

    /// Whether lines are drawn, so that they need their styles and cannot hold tabs.
    fn is_drawn(&self) -> bool;

    fn is_counterflow(&self, value: &str) -> bool;
}

/// Columns of equal width.
#[derive(Debug, Clone, Copy)]
pub struct Grid {
    pub is_drawn: bool,
}

impl Measure for Grid {
    const IS_GRID: bool = true;

    fn column(&self) -> usize {
        1
    }

    fn width(&self, text: &str, _: Style) -> usize {
        text::width(text)
    }

    fn is_drawn(&self) -> bool {
        self.is_drawn
    }

    fn is_counterflow(&self, value: &str) -> bool {
        self.is_drawn && text::is_right_to_left(value) == Some(true)
    }
}
