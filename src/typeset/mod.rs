//! Paragraphs to lines, lines to columns, and columns to the pages of a book. Text and PDF share all of it.

#[cfg(feature = "pdf")]
mod assumptions;
mod book;
pub mod cards;
mod columns;
mod grid;
mod imposition;
mod lines;
mod paginate;
#[cfg(feature = "pdf")]
pub mod proportional;
mod sheet;
pub mod survey;
mod table;
#[cfg(test)]
mod tests;

#[cfg(feature = "pdf")]
pub use assumptions::Assumptions;
pub use cards::CardFit;
pub use grid::{Grid, RunStart, copy, rows};
pub use imposition::Imposition;
#[cfg(feature = "pdf")]
pub use lines::Width;
pub use lines::{LineSetter, Lines};
pub use paginate::Page;
pub use sheet::Sheet;
#[cfg(feature = "pdf")]
pub use sheet::TAB_LETTER;
