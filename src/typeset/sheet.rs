//! Where the lines of a page go on the paper. Lengths are in points.

use crate::diagnostic::{Error, Result};
use crate::format::{LEADING, Leading, Service, Settings};

/// The advance of DejaVu Sans Mono, in ems. Courier's is a little less.
const MONO_ADVANCE: f32 = 1233.0 / 2048.0;
/// The least distance between lines at which they stay apart, in ems.
const TIGHTEST_LEADING: f32 = 1.17;
/// The mean width of a character that most text stays under, in ems.
const WIDE_CHARACTER: f32 = 0.56;
/// In ems.
const RULE_THICKNESS: f32 = 0.05;
/// What a thumb tab has for its letter, and leaves free beside the text.
pub const TAB_LETTER: f32 = 20.0;
const TAB_GAP: f32 = 8.0;
/// An office printer cannot reach the very edge.
const UNPRINTED_EDGE: f32 = 10.0;

#[derive(Debug, Clone, Copy)]
pub struct Sheet {
    pub width: f32,
    pub height: f32,
    pub top: f32,
    pub outer: f32,
    pub bottom: f32,
    pub inner: f32,
    /// What the inner margin has besides.
    pub gutter: f32,
    /// How far thumb tabs reach in from the outer edge; 0 without them.
    pub tab_width: f32,
    pub font_size: f32,
    pub line_height: f32,
    /// The width of one of `line_length` columns.
    pub column: f32,
    pub line_length: usize,
    pub page_length: usize,
    pub service: Option<Service>,
}

impl Sheet {
    /// For a book of so many `pages`. Paper is never endless, so a length of 0 becomes what fits.
    pub fn new(settings: &Settings, is_mono: bool, pages: usize) -> Result<Self> {
        let (width, height) = settings.paper_points();
        let [top, mut outer, bottom, inner] = settings.margin_points();
        let gutter = settings.gutter_points(pages);
        let mut tab_width = 0.0;
        if settings.has_thumb_tabs {
            tab_width =
                settings.service.map_or(UNPRINTED_EDGE, |service| service.safe_margin(true)) + TAB_LETTER;
            outer = outer.max(tab_width + TAB_GAP);
        }
        let text_width = width - (inner + outer) - gutter;
        let text_height = height - (top + bottom);
        let size = settings.type_size();
        let leading = settings.leading.map(|leading| match leading {
            Leading::Points(points) => points,
            Leading::Ems(ems) => ems * size,
        });
        if text_width.min(text_height) < (2.0 * size).max(leading.unwrap_or_default()) {
            return Err(Error::new("the margins leave no room for text on this paper")
                .help("lower $margin, $gutter or $font_size, or choose a larger $paper"));
        }
        let line_length = match settings.line_length {
            0 if is_mono => (text_width / (size * MONO_ADVANCE)) as usize,
            _ => settings.measured_line_length(),
        };
        let given_length = if is_mono { Some(settings.text_page_length()) } else { settings.page_length };
        let given_length = given_length.filter(|&length| length > 0);
        let page_length = given_length.unwrap_or((text_height / leading.unwrap_or(size * LEADING)) as usize);
        let mut column = text_width / line_length as f32;
        let mut line_height = text_height / page_length as f32;
        let mut font_size = size.min(line_height / TIGHTEST_LEADING);
        if is_mono {
            let largest = (column / MONO_ADVANCE).min(line_height / TIGHTEST_LEADING);
            font_size = settings.font_size.map_or(largest, |size| size.min(largest));
            column = font_size * MONO_ADVANCE;
            line_height = line_height.min(leading.unwrap_or(font_size * LEADING));
        } else if let Some(leading) = leading.filter(|&leading| leading <= line_height) {
            font_size = size;
            line_height = leading;
        }
        let service = settings.service;
        Ok(Self {
            width,
            height,
            top,
            outer,
            bottom,
            inner,
            gutter,
            tab_width,
            font_size,
            line_height,
            column,
            line_length,
            page_length,
            service,
        })
    }

    pub fn text_width(&self) -> f32 {
        self.width - (self.inner + self.outer) - self.gutter
    }

    pub fn text_height(&self) -> f32 {
        self.height - (self.top + self.bottom)
    }

    /// The room that a character needs in a list or a table.
    pub fn character(&self) -> f32 {
        WIDE_CHARACTER * self.font_size
    }

    pub fn rule_thickness(&self) -> f32 {
        self.thickness_for(self.font_size)
    }

    /// Of a rule beside type of this size.
    pub fn thickness_for(&self, size: f32) -> f32 {
        (RULE_THICKNESS * size).max(if self.service.is_some() { Service::THINNEST_LINE } else { 0.0 })
    }

    /// The width of one of the columns that entries flow down, and the gap between two.
    pub fn columns(&self, settings: &Settings) -> (f32, f32) {
        let gap = settings.column_gap as f32 * self.column;
        ((self.text_width() - gap * (settings.columns - 1) as f32) / settings.columns as f32, gap)
    }
}
