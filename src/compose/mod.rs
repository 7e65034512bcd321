//! A layout and entries, to styled paragraphs. Nothing here knows of lines, pages or files.

mod book;
mod builder;
mod chosen;
mod cursor;
mod direction;
mod interpret;
mod items;
mod markdown;
pub mod matter;
mod paragraph;
mod pending;
mod printout;
mod references;
pub mod table;
#[cfg(test)]
mod tests;
mod values;

pub use book::{Body, Book, ContentsItem, Numbering, Part};
pub use builder::FURTHER_LANGUAGE;
pub use direction::{has_right_to_left_headwords, levels};
pub use interpret::{Interpreter, PageFacts};
pub use markdown::{TextOptions, TextPicture, read as read_text};
pub use paragraph::{Cell, Detail, Link, Mark, Origin, Paragraph, ParagraphKind, Run, is_blank};
pub use printout::{Folio, PageKind, Printout, Side};
pub use references::{References, entries_named};
