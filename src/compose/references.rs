//! Finds the entries that references name.

use foldhash::HashMap;

use crate::dictionary::{Dictionary, Markup, Role, reference_text};

#[derive(Debug, Default)]
pub struct References {
    entries: HashMap<String, Option<u32>>,
    /// Ascending.
    targets: Vec<u32>,
}

impl References {
    /// For the references in `sources` to the sorted entries of `dictionary`.
    pub fn new<'a>(dictionary: &Dictionary, sources: impl Iterator<Item = &'a Dictionary>) -> Self {
        let sources = sources.filter(|source| source.store.has_spans());
        let values = sources
            .flat_map(|source| source.entries.iter().flat_map(|&entry| source.store.rich_values(entry)));
        let names = values.flat_map(|(_, value)| {
            let references = value.spans().filter(|(_, markup)| *markup == Markup::Reference);
            references.map(move |(range, _)| &value.text[range])
        });
        Self::to(names, dictionary)
    }

    /// For references that read as `names`.
    pub fn to<'a>(names: impl Iterator<Item = &'a str>, dictionary: &Dictionary) -> Self {
        let mut entries = HashMap::from_iter(names.map(|name| (name.to_owned(), None)));
        if entries.is_empty() {
            return Self::default();
        }
        let homograph = dictionary.fields.with_role(Role::Homograph);
        let subentry = dictionary.fields.with_role(Role::Subentry);
        let mut offer = |name: &str, index: u32| {
            if let Some(found) = entries.get_mut(name) {
                Option::get_or_insert(found, index);
            }
        };
        // A headword with its number comes first, then one without, and last a subentry.
        let numbered = || (0..).zip(dictionary.entries.iter().copied());
        for (index, entry) in numbered() {
            let number = homograph.map_or("", |field| dictionary.first_value(entry, field));
            offer(&reference_text(dictionary.headword_of(entry), number), index);
        }
        for (index, entry) in numbered() {
            offer(dictionary.headword_of(entry), index);
        }
        for (index, entry) in numbered() {
            for (_, text) in dictionary.store.values(entry).filter(|&(field, _)| Some(field) == subentry) {
                offer(text, index);
            }
        }
        let mut targets: Vec<u32> = entries.values().flatten().copied().collect();
        targets.sort_unstable();
        Self { entries, targets }
    }

    pub fn entry_named(&self, text: &str) -> Option<u32> {
        *self.entries.get(text)?
    }

    /// The references that lead to no entry, in the order of their code points.
    pub fn dead(&self) -> Vec<&str> {
        let dead = self.entries.iter().filter(|(_, target)| target.is_none());
        let mut names: Vec<&str> = dead.map(|(name, _)| name.as_str()).collect();
        names.sort_unstable();
        names
    }

    pub fn lead_to(&self, entry: u32) -> bool {
        self.targets.binary_search(&entry).is_ok()
    }

    #[cfg(feature = "pdf")]
    pub fn is_empty(&self) -> bool {
        self.targets.is_empty()
    }
}
