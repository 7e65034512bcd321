//! Lines of shaped type: collect a paragraph's items, choose its breaks, then build the lines.

mod breaks;
mod cells;
mod collect;
mod line;
mod mono;
mod opportunities;
mod place;
mod signs;
mod stops;
#[cfg(test)]
mod tests;

use super::grid::Grid;
use super::lines::{Line, LineSetter, Lines, SetRow, Width};
use super::sheet::Sheet;
use crate::compose::table::TableRoom;
use crate::compose::{Detail, Link, Paragraph, ParagraphKind, Printout};
use crate::font::{Catalogue, Glyph, Shaper};
use crate::format::{Align, Layout};
use crate::language::LanguageTag;
use crate::picture::{Picture, Pictures};
use breaks::Breaker;
use collect::Items;
pub use place::{PlacedLine, column_left, placed_lines};

/// The height of an ordinary line, in the unit of [`Line::height`].
const LINE: u32 = 256;

/// How the glyphs after it are drawn. Lengths are in points.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct GlyphStyle {
    pub size: f32,
    pub rise: f32,
    /// Narrows or widens a word to its cells on the grid.
    pub stretch: f32,
    pub color: Option<[u8; 3]>,
    pub language: Option<LanguageTag>,
    pub link: Option<Link>,
}

/// What a line is made of, from the left edge of its column on. Lengths are in points.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Piece {
    GlyphStyle(GlyphStyle),
    /// Its text counts from the start of the line's.
    Glyph(Glyph),
    Gap(f32),
    Rule(f32),
    Picture {
        number: u32,
        width: f32,
        height: f32,
    },
    /// What follows is in this cell of so many, in a box that is measured from the line's top left.
    Cell {
        column: u16,
        columns: u16,
        left: f32,
        top: f32,
        height: f32,
    },
    /// It is measured from the line's top left too.
    Area {
        ink: Ink,
        left: f32,
        top: f32,
        width: f32,
        height: f32,
    },
}

/// What an area is filled with, from the lowest layer up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ink {
    Shade,
    Tab,
    Rule,
    /// A broken line, from top to bottom.
    Dashes,
}

#[derive(Clone)]
pub struct Typesetter<'a> {
    layout: &'a Layout,
    pictures: &'a Pictures,
    pub sheet: Sheet,
    /// With it, the lines are those of the text output.
    grid: Option<Grid<'a>>,
    /// Whether a line keeps the blank that it breaks at, as a screen reader needs.
    pub keeps_blanks: bool,
    shaper: Shaper<'a>,
    items: Items,
    breaker: Breaker,
}

impl<'a> Typesetter<'a> {
    pub fn new(printout: &Printout<'a>, sheet: Sheet, catalogue: &'a Catalogue) -> Self {
        let Printout { layout, pictures, .. } = *printout;
        let grid = layout.settings.is_mono().then(|| Grid::on_sheet(layout, &sheet));
        Self {
            layout,
            pictures,
            sheet,
            grid,
            keeps_blanks: false,
            shaper: Shaper::new(catalogue),
            items: Items::default(),
            breaker: Default::default(),
        }
    }

    /// A [`Line::height`] in points.
    pub fn points(&self, height: usize) -> f32 {
        height as f32 * self.sheet.line_height / LINE as f32
    }

    pub fn picture(&self, number: u32) -> &Picture {
        &self.pictures[number]
    }

    pub fn units(&self, points: f32) -> u32 {
        (points / self.sheet.line_height * LINE as f32).round() as u32
    }

    /// The width of a column of entries, and the distance from its edge to the next one's.
    pub fn columns(&self) -> (f32, f32) {
        let (width, gap) = self.sheet.columns(&self.layout.settings);
        (width, self.grid.map_or(width + gap, |grid| grid.pitch() as f32 * self.sheet.column))
    }

    fn width_of(&self, width: Width) -> f32 {
        match width {
            Width::Page => self.sheet.text_width(),
            Width::Column => self.columns().0,
            Width::Cell(points) => points,
        }
    }

    fn set_text(&mut self, paragraph: &Paragraph<'_>, width: f32, out: &mut Lines<Piece>) {
        let has_fixed_lines =
            self.layout.settings.page_length.is_some() || self.layout.settings.leading.is_some();
        let style = paragraph.style.map(|style| self.layout.style(style));
        let align = if paragraph.centring() == Some([' '; 2]) {
            Align::Center
        } else {
            style.map(|style| style.align).unwrap_or_default()
        };
        let [indent, hang] = [style.map(|style| style.indent).unwrap_or_default(), self.layout.hang(style)]
            .map(|length| length.points(self.sheet.font_size));
        self.items.collect(paragraph, &self.sheet, false, &mut self.shaper);
        self.items.match_signs(&paragraph.text, &mut self.shaper);
        let passages = self.items.passages(stops::ParagraphFrame {
            width,
            indent,
            hang,
            column: self.sheet.column,
            character: self.sheet.character(),
        });
        let mut is_first = true;
        for passage in &passages {
            let hyphenates = align == Align::Justify && self.layout.settings.hyphenates;
            let breaks = self.breaker.choose(
                &mut self.items,
                &paragraph.text,
                passage,
                breaks::BreakOptions { width, align, hyphenates },
                &self.shaper,
            );
            for (number, range) in breaks.iter().enumerate() {
                let is_last = number + 1 == breaks.len();
                let frame = line::LineFrame {
                    width,
                    indent: if number == 0 { passage.first_indent } else { passage.indent },
                    align: if is_last && align == Align::Justify { Align::Start } else { align },
                    is_right_to_left: paragraph.is_right_to_left,
                    keeps_blank: self.keeps_blanks,
                };
                let scale =
                    line::build(&mut self.items, range.clone(), &paragraph.text, frame, &self.shaper, out);
                // A set number of lines on the page holds for tall scripts too.
                let scale = if has_fixed_lines { scale.of_size } else { scale.of_size.max(scale.of_face) };
                let mut line =
                    Line::of(paragraph, (scale / self.sheet.font_size * LINE as f32).round() as u32);
                line.height = if line.height == 0 { LINE } else { line.height };
                line.begins_paragraph = std::mem::take(&mut is_first);
                line.stays_with_next |= line.begins_paragraph && (!is_last || passages.len() > 1);
                if !is_last || !std::ptr::eq(passage, &passages[passages.len() - 1]) {
                    line.origin.template = self.items.template_at(range.end);
                }
                out.end_line(line);
            }
        }
    }

    fn set_picture(&self, paragraph: &Paragraph<'_>, number: u32, room: f32, out: &mut Lines<Piece>) {
        let (width, height) = self.pictures[number].size(room, self.sheet.text_height());
        let align = paragraph.style.map(|style| self.layout.style(style).align).unwrap_or_default();
        let share = match (align, paragraph.is_right_to_left) {
            (Align::Center, _) => 0.5,
            (align, is_right_to_left) => f32::from((align == Align::End) != is_right_to_left),
        };
        out.text.push_str(&paragraph.text.replace('\n', " "));
        out.parts.extend([Piece::Gap((room - width) * share), Piece::Picture { number, width, height }]);
        // A text's picture stays with its caption.
        let stays_with_next = self.pictures[number].has_caption;
        out.end_line(Line {
            begins_paragraph: true,
            stays_with_next,
            ..Line::of(paragraph, self.units(height) + 1)
        });
    }
}

impl LineSetter for Typesetter<'_> {
    type Item = Piece;
    const BATCH: usize = 128;

    fn detail(&self) -> Detail {
        if self.grid.is_some() { Detail::Runs } else { Detail::Full }
    }

    fn page_height(&self) -> usize {
        self.sheet.page_length * LINE as usize
    }

    fn line_height(&self) -> usize {
        LINE as usize
    }

    fn table_room(&self, width: Width) -> TableRoom {
        let character = if self.grid.is_some() { self.sheet.column } else { self.sheet.character() };
        TableRoom {
            width: self.width_of(width),
            character,
            gap: self.sheet.font_size,
            point: 1.0,
            is_endless: false,
            is_grid: self.grid.is_some(),
        }
    }

    fn join_row(&self, row: &SetRow<'_, Piece>, out: &mut Lines<Piece>) {
        self.join_cells(row, out);
    }

    fn set(&mut self, paragraph: &Paragraph<'_>, width: Width, out: &mut Lines<Piece>) {
        if let Some(grid) = self.grid {
            let width =
                if let Width::Cell(points) = width { Width::Cell(points / self.sheet.column) } else { width };
            return mono::set(paragraph, grid, width, &self.sheet, &mut self.items, &mut self.shaper, out);
        }
        let [before, after] = match paragraph.style.map(|style| self.layout.style(style)) {
            Some(style) if !matches!(width, Width::Cell(_)) => [style.space_before, style.space_after]
                .map(|space| self.units(space.points(self.sheet.font_size))),
            _ => [0; 2],
        };
        let width = self.width_of(width);
        out.add_space(paragraph, before);
        match paragraph.kind {
            ParagraphKind::Picture(number) => self.set_picture(paragraph, number, width, out),
            _ => self.set_text(paragraph, width, out),
        }
        out.add_space(paragraph, after);
    }
}
