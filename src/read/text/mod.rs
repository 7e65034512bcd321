//! Word lists that are plain text, with a syntax of their own.

pub mod cedict;
pub mod dsl;
pub mod lines;
pub mod po;

/// The lines that are not blank, whichever way they end.
fn filled_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(['\n', '\r']).map(str::trim_end).filter(|line| !line.is_empty())
}
