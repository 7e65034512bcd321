//! The page's controls, and the keys that they stand for.

use serde::{Deserialize, Serialize};

use super::document::Key;

/// Its name in JSON is that of its element in `web/index.html`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Control {
    Format,
    Title,
    Author,
    Paper,
    TypeSize,
    Font,
    Order,
    ReaderLanguage,
    GroupBy,
    Index,
    Sheet,
    Header,
    Encoding,
}

/// Each with its key, and its label on the page.
pub const CONTROLS: [(Control, Key<'static>, &str); 13] = [
    (Control::Format, Key::Plain("format"), "What to make"),
    (Control::Title, Key::Plain("name"), "Title"),
    (Control::Author, Key::Row("about", "author"), "Author"),
    (Control::Paper, Key::Row("set", "paper"), "Paper"),
    (Control::TypeSize, Key::Row("set", "font_size"), "Type size"),
    (Control::Font, Key::Row("set", "font"), "Font"),
    (Control::Order, Key::Plain("locale"), "Alphabetical order"),
    (Control::ReaderLanguage, Key::Plain("reader-language"), "Reader’s language"),
    (Control::GroupBy, Key::Plain("group-by"), "Group by"),
    (Control::Index, Key::Plain("append-index"), "Index"),
    (Control::Sheet, Key::Plain("sheet"), "Sheet"),
    (Control::Header, Key::Plain("header"), "First row"),
    (Control::Encoding, Key::Plain("encoding"), "Encoding"),
];

impl Control {
    pub fn key(self) -> Key<'static> {
        CONTROLS[self as usize].1
    }

    /// Whether the dictionary may have other columns after a change of it.
    pub fn changes_columns(self) -> bool {
        matches!(self, Self::Sheet | Self::Header | Self::Encoding)
    }
}

/// One option of a control.
#[derive(Serialize)]
pub struct Choice {
    pub value: String,
    pub label: String,
}

impl Choice {
    pub fn new(value: &str, label: &str) -> Self {
        Self { value: value.into(), label: label.into() }
    }
}
