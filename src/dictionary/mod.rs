//! The model that every reader fills: fields, and entries that are trees of four levels.
//!
//! All text lies in one buffer. An entry is a run of [`Cell`]s, one for each value, in the order
//! of a walk through its tree. A [`Template`] is one path through that tree.

mod builder;
mod clean;
mod draft;
mod field;
mod html;
mod merge;
mod reshape;
mod role;
mod store;

use icu_locale_core::Locale;

pub use builder::{Builder, Grouping, MOST_FIELDS};
pub use clean::cleaned;
pub use draft::NodeId;
pub use field::{Field, FieldId, Fields, Mapping, loose};
pub use html::to_text as html_to_text;
pub use role::Role;
pub use store::{Entry, Store, Template};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Entry,
    /// One for each word class.
    Hom,
    Sense,
    /// One for each translation.
    Target,
}

impl Level {
    pub const ALL: [Self; 4] = [Self::Entry, Self::Hom, Self::Sense, Self::Target];

    pub fn name(self) -> &'static str {
        ["entry", "hom", "sense", "target"][self as usize]
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|level| level.name().eq_ignore_ascii_case(name))
    }

    pub fn below(self) -> Option<Self> {
        Self::ALL.get(self as usize + 1).copied()
    }

    /// This level and all below it.
    pub fn downwards(self) -> impl Iterator<Item = Self> {
        Self::ALL[self as usize..].iter().copied()
    }
}

/// What a file says about itself.
#[derive(Debug, Clone, Default)]
pub struct About {
    pub name: Option<String>,
    pub locale: Option<Locale>,
    pub target_locale: Option<Locale>,
    pub alphabet: Option<String>,
    pub rules: Option<String>,
}

#[derive(Debug, Clone)]
pub struct Dictionary {
    pub about: About,
    pub fields: Fields,
    pub headword: FieldId,
    pub store: Store,
    /// In file order, until they are sorted.
    pub entries: Vec<Entry>,
}

impl Dictionary {
    pub fn name(&self) -> &str {
        self.about.name.as_deref().unwrap_or_default()
    }

    /// The value of `field` in the entry's first template.
    pub fn first_value(&self, entry: Entry, field: FieldId) -> &str {
        self.store.first_value(entry, field)
    }

    pub fn headword_of(&self, entry: Entry) -> &str {
        self.first_value(entry, self.headword)
    }

    pub fn value(&self, template: &Template, field: FieldId) -> &str {
        self.store.value(template, self.fields[field].level, field)
    }

    /// Whether a node of `level` follows a sibling and has no value of its own to show where it begins.
    pub fn has_bare_node(&self, level: Level) -> bool {
        self.store.cells.iter().any(|cell| cell.opens == Some(level) && cell.level > level && cell.length > 0)
    }

    /// How many values each field has.
    pub fn value_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.fields.list.len()];
        for (field, _) in self.entries.iter().flat_map(|&entry| self.store.values(entry)) {
            counts[field.index()] += 1;
        }
        counts
    }
}
