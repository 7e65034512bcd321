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
        let found = entries_named(names, dictionary);
        let mut targets: Vec<u32> = found.values().flatten().copied().collect();
        targets.sort_unstable();
        Self { entries: found.into_iter().map(|(name, entry)| (name.to_owned(), entry)).collect(), targets }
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

/// The entry that each of `names` leads to.
pub fn entries_named<'a>(
    names: impl Iterator<Item = &'a str>,
    dictionary: &Dictionary,
) -> HashMap<&'a str, Option<u32>> {
    let mut entries = HashMap::from_iter(names.map(|name| (name, None)));
    if entries.is_empty() {
        return entries;
    }
    let mut offer = |name: &str, index: u32| {
        if let Some(found) = entries.get_mut(name) {
            Option::get_or_insert(found, index);
        }
    };
    // A headword with its number comes first, then one without, and last a subentry.
    let numbered = || (0..).zip(dictionary.entries.iter().copied());
    if let Some(homograph) = dictionary.fields.with_role(Role::Homograph) {
        for (index, entry) in numbered() {
            offer(
                &reference_text(dictionary.headword_of(entry), dictionary.first_value(entry, homograph)),
                index,
            );
        }
    }
    for (index, entry) in numbered() {
        offer(dictionary.headword_of(entry), index);
    }
    if let Some(subentry) = dictionary.fields.with_role(Role::Subentry) {
        for (index, entry) in numbered() {
            for (_, text) in dictionary.store.values(entry).filter(|&(field, _)| field == subentry) {
                offer(text, index);
            }
        }
    }
    entries
}
