//! What the columns of a table, or the keys of records, hold. Rules give evidence, and one decision gives the roles.

mod content;
mod decision;
mod evidence;
pub mod header;
mod name;
mod purpose;
mod relation;
mod vocabulary;

use crate::dictionary::Role;

pub use content::{Profile, ValueKind};
pub use decision::{Candidate, Claim, Guess};
pub use name::{Clue, words};
pub use purpose::{judge, purpose, purpose_by_name};
pub use relation::ColumnRelation;
pub use vocabulary::is_listed;

/// How many records at the beginning of a file a guess rests on, and how many from the rest of it.
pub const SAMPLE: usize = 300;
/// The mapping `Meaning=FIELD` names the column that stands in for the Translation, and gives it no role.
pub const MEANING: &str = "Meaning";

#[derive(Default)]
pub struct Column<'a> {
    /// Empty if it has none.
    pub name: &'a str,
    pub clue: Clue,
    /// One for each record of the sample, trimmed.
    pub values: Vec<&'a str>,
    /// What the file's format says that it is.
    pub role: Option<Role>,
    pub is_hidden: bool,
    /// False for a key that stands only below the entry.
    pub may_head: bool,
    /// It holds the keys of a map.
    pub is_map_key: bool,
    /// It is a key of an object that is neither the entry nor a sense, such as a derived word.
    pub is_nested: bool,
    pub is_in_translation: bool,
}

impl<'a> Column<'a> {
    pub fn new(name: &'a str, values: Vec<&'a str>) -> Self {
        Self { name, clue: Clue::from_name(name), values, may_head: true, ..Self::default() }
    }

    /// The column at this place in `rows`.
    pub fn of(name: &'a str, rows: &'a [Vec<String>], at: usize) -> Self {
        Self::new(name, rows.iter().map(|row| row.get(at).map_or("", |cell| cell.trim())).collect())
    }
}
