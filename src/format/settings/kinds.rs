//! The kinds of value that settings have.

use std::path::PathBuf;

use super::service::PaperStock;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Font {
    Mono,
    Serif,
    Sans,
    Family(String),
}

/// What the binding takes of the inner margin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gutter {
    Millimetres(f32),
    /// By the number of pages.
    Automatic,
}

/// The distance between lines.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Leading {
    Points(f32),
    Ems(f32),
}

#[derive(Debug, Clone, Default)]
pub struct CoverSettings {
    pub stock: PaperStock,
    /// In points.
    pub spine: Option<f32>,
    pub color: Option<[u8; 3]>,
    pub picture: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum ColumnWidth {
    /// By what the column holds.
    #[default]
    Auto,
    /// Of what the other columns leave.
    Share(f32),
    /// Of the whole table.
    Percent(f32),
    Points(f32),
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rules {
    None,
    /// Above and below the head row.
    Head,
    /// Between the rows.
    #[default]
    Rows,
    /// Around every cell.
    All,
}

/// For the rows that a format makes.
#[derive(Debug, Clone, Default)]
pub struct TableSettings {
    /// They go before those of the cells.
    pub widths: Vec<ColumnWidth>,
    pub rules: Rules,
    /// Whether every second row is grey.
    pub is_shaded: bool,
    /// Above and below a cell's text, in points.
    pub padding: Option<f32>,
    /// Whether the fields that are mostly filled are chosen, besides the headword and the meaning.
    pub takes_filled_fields: bool,
    /// The value of `$answers`.
    pub folds_answers: bool,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct CardSettings {
    /// Across and down a sheet. None if the format makes pages, and not cards.
    pub grid: Option<(usize, usize)>,
    pub flip: Flip,
}

/// The edge on which a printer turns a sheet over.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Flip {
    #[default]
    Long,
    Short,
}
