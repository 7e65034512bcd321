//! A layout and entries, to styled paragraphs. Nothing here knows of lines, pages or files.

mod book;
mod builder;
mod cursor;
mod direction;
mod interpret;
mod items;
mod markdown;
mod paragraph;
mod pending;
mod printout;
mod references;
#[cfg(test)]
mod tests;
mod values;

pub use book::{Body, Book, Numbering, Part};
pub use direction::{has_right_to_left_headwords, levels};
pub use interpret::{Interpreter, PageFacts};
pub use markdown::{Block, read as read_text};
pub use paragraph::{Detail, Mark, Origin, Paragraph, ParagraphKind, Run, is_blank};
pub use printout::{Folio, PageKind, Printout, Side};
pub use references::References;
