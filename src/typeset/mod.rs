//! Paragraphs to lines, lines to columns, and columns to the pages of a book. Text and PDF share all of it.

mod book;
mod columns;
mod grid;
mod lines;
mod paginate;
#[cfg(feature = "pdf")]
pub mod proportional;
mod sheet;
#[cfg(feature = "pdf")]
pub mod survey;
mod table;
#[cfg(test)]
mod tests;

pub use book::paginate;
pub use grid::{Grid, RunStart, copy, rows};
pub use lines::{LineSetter, Lines};
pub use paginate::Page;
pub use sheet::Sheet;
pub use table::column_widths;
