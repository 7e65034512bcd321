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
        let mut entries = HashMap::default();
        for source in sources.filter(|source| source.store.has_spans()) {
            for (_, value) in source.entries.iter().flat_map(|&entry| source.store.rich_values(entry)) {
                let references = value.spans().filter(|(_, markup)| *markup == Markup::Reference);
                entries.extend(references.map(|(range, _)| (value.text[range].to_owned(), None)));
            }
        }
        let [homograph, subentry] =
            [Role::Homograph, Role::Subentry].map(|role| dictionary.fields.with_role(role));
        let numbered = (0..).zip(dictionary.entries.iter().copied());
        // A headword with its number comes first, then one without, and last a subentry.
        let exact = numbered.clone().map(|(index, entry)| {
            let number = homograph.map_or("", |field| dictionary.first_value(entry, field));
            (index, reference_text(dictionary.headword_of(entry), number))
        });
        let bare = numbered.clone().map(|(index, entry)| (index, dictionary.headword_of(entry).to_owned()));
        let inner = numbered.flat_map(|(index, entry)| {
            let subentries = dictionary.store.values(entry).filter(|&(field, _)| Some(field) == subentry);
            subentries.map(move |(_, text)| (index, text.to_owned()))
        });
        let count = if entries.is_empty() { 0 } else { usize::MAX };
        for (index, name) in exact.chain(bare).chain(inner).take(count) {
            if let Some(found) = entries.get_mut(&name) {
                found.get_or_insert(index);
            }
        }
        let mut targets: Vec<u32> = entries.values().flatten().copied().collect();
        targets.sort_unstable();
        Self { entries, targets }
    }

    pub fn entry_named(&self, text: &str) -> Option<u32> {
        *self.entries.get(text)?
    }

    pub fn lead_to(&self, entry: u32) -> bool {
        self.targets.binary_search(&entry).is_ok()
    }

    #[cfg(feature = "pdf")]
    pub fn is_empty(&self) -> bool {
        self.targets.is_empty()
    }
}
