//! The parts that a project asks for.

use std::path::PathBuf;

use super::options::{EntryOptions, override_keys};
use crate::keys::{KeyedOption, Keys};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PartKind {
    Title,
    Text,
    Entries,
    Index,
    Back,
    HalfTitle,
    Copyright,
    Contents,
    Abbreviations,
    Alphabet,
}

pub const PART_KINDS: [(&str, PartKind); 10] = [
    ("title", PartKind::Title),
    ("text", PartKind::Text),
    ("entries", PartKind::Entries),
    ("index", PartKind::Index),
    ("back", PartKind::Back),
    ("half-title", PartKind::HalfTitle),
    ("copyright", PartKind::Copyright),
    ("contents", PartKind::Contents),
    ("abbreviations", PartKind::Abbreviations),
    ("alphabet", PartKind::Alphabet),
];

impl PartKind {
    pub fn name(self) -> &'static str {
        PART_KINDS.into_iter().find(|&(_, kind)| kind == self).map_or("", |(name, _)| name)
    }

    /// The key that such a part cannot do without, and an example of its value.
    pub fn needed_key(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::Text => Some(("file", "introduction.md")),
            Self::Index => Some(("field", "Translation")),
            _ => None,
        }
    }
}

/// One `[[part]]`. Its kind says which of the fields it may have.
#[derive(Debug, Clone)]
pub struct PartOptions {
    pub kind: PartKind,
    pub title: Option<String>,
    pub file: Option<PathBuf>,
    pub field: Option<String>,
    pub has_new_pages: bool,
    /// Only those in `given` count.
    own: EntryOptions,
    pub(super) given: Vec<&'static str>,
}

impl PartOptions {
    pub fn new(kind: PartKind) -> Self {
        Self {
            kind,
            title: None,
            file: None,
            field: None,
            has_new_pages: false,
            own: EntryOptions::default(),
            given: Vec::new(),
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.given.contains(&key)
    }

    /// `inherited`, but for the keys that this part has itself.
    pub fn options(&self, mut inherited: EntryOptions) -> EntryOptions {
        override_keys(&mut inherited, self.own.clone(), &self.given);
        inherited
    }
}

impl Keys for PartOptions {
    fn keys(&mut self) -> Vec<KeyedOption<'_>> {
        let mut keys: Vec<KeyedOption<'_>> = vec![("title", &mut self.title)];
        match self.kind {
            PartKind::Text => {
                keys.push(("file", &mut self.file));
                keys.push(("new-pages", &mut self.has_new_pages));
            }
            PartKind::Entries => keys.extend(self.own.keys()),
            PartKind::Index => {
                keys.push(("field", &mut self.field));
                keys.extend(self.own.order.keys().into_iter().filter(|(key, _)| *key != "index"));
            }
            _ => {}
        }
        keys
    }
}
