//! A layout and entries, to styled paragraphs. Nothing here knows of lines, pages or files.

mod builder;
mod cursor;
mod direction;
mod interpret;
mod items;
mod paragraph;
mod pending;
mod preface;
mod printout;
mod references;
#[cfg(test)]
mod tests;
mod values;

pub use direction::{has_right_to_left_headwords, levels};
pub use interpret::{Interpreter, PageFacts};
pub use paragraph::{Detail, Mark, Origin, Paragraph, ParagraphKind, Run, is_blank};
pub use preface::{Block, read as read_preface};
pub use printout::{Book, Folio, Printout, Side};
pub use references::References;
