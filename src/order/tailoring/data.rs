//! Mappings to ICU4X's `CollationData`.

use std::collections::{BTreeMap, BTreeSet};

use icu_collator::provider::CollationData;
use zerovec::ZeroVec;

use super::stored::{self, CONTRACTION, EXPANSION, HAS_STARTER, LONG_PRIMARY, Mapping, PREFIX, SPECIAL};
use super::{is_starter, trie};
use crate::diagnostic::{Error, Result};

/// Set on a contraction that may end in a combining mark.
const HAS_TRAILING_MARK: u32 = 0x400;
/// A code has 19 bits for an index and 5 for a length.
const LARGEST_INDEX: usize = (1 << 19) - 1;
const LONGEST_EXPANSION: usize = 31;

/// Texts in UTF-16 and their codes.
type Ways = Vec<(Vec<u16>, u32)>;

/// `mappings` are ordered by text, and the first character of each is mapped on its own too.
pub fn write(mappings: Vec<Mapping>) -> Result<CollationData<'static>> {
    let inner = mappings.iter().flat_map(|(text, _)| text.rest.iter().rev().skip(1));
    let inner_letters: BTreeSet<char> = inner.copied().filter(|&character| is_starter(character)).collect();
    let (mut tables, mut codes) = (Tables::default(), BTreeMap::new());
    for family in mappings.chunk_by(|(one, _), (other, _)| one.first == other.first) {
        let first = family[0].0.first;
        let (mut usual, mut by_context) = (0, Ways::new());
        for members in family.chunk_by(|(one, _), (other, _)| one.context == other.context) {
            let mut suffixes: Ways =
                members.iter().map(|(text, own)| (utf16(&text.rest), tables.expansion(own))).collect();
            let alone = if members[0].0.rest.is_empty() { suffixes.remove(0).1 } else { usual };
            // Comparison skips a common beginning, unless that may end inside a contraction.
            if suffixes.is_empty() && inner_letters.contains(&first) {
                suffixes.push((vec![0xFFFF, 0xFFFF], alone));
            }
            let code = tables.choice(HAS_STARTER | HAS_TRAILING_MARK | CONTRACTION, alone, suffixes);
            match members[0].0.context.as_slice() {
                [] => usual = code,
                context => by_context.push((utf16(context), code)),
            }
        }
        codes.insert(u32::from(first), tables.choice(PREFIX, usual, by_context));
    }
    let Tables { elements, contexts } = tables;
    let fits = elements.len().max(contexts.len()) <= LARGEST_INDEX
        && mappings.iter().all(|(_, own)| own.len() <= LONGEST_EXPANSION);
    let trie = trie::of_characters(&codes, SPECIAL).filter(|_| fits).ok_or_else(|| {
        Error::new("the rules are too large").help("place only the letters that differ from the usual order")
    })?;
    let (ces, contexts) = (ZeroVec::alloc_from_slice(&elements), ZeroVec::alloc_from_slice(&contexts));
    Ok(CollationData { trie, ces, ce32s: ZeroVec::new(), contexts })
}

fn utf16(characters: &[char]) -> Vec<u16> {
    String::from_iter(characters).encode_utf16().collect()
}

/// What codes point into.
#[derive(Default)]
struct Tables {
    elements: Vec<u64>,
    contexts: Vec<u16>,
}

impl Tables {
    fn expansion(&mut self, own: &[u64]) -> u32 {
        let short_letter = |element: u64| (element >> 32) as u32 & !0xFF;
        match *own {
            [] => 0,
            [only] if only == stored::plain(short_letter(only)) => {
                short_letter(only) | SPECIAL | LONG_PRIMARY
            }
            _ => {
                let start = self.elements.len() as u32;
                self.elements.extend(own);
                start << 13 | (own.len() as u32) << 8 | SPECIAL | EXPANSION
            }
        }
    }

    /// A code that stands for that of the longest of `ways` that matches, or else for `otherwise`.
    fn choice(&mut self, kind: u32, otherwise: u32, mut ways: Ways) -> u32 {
        if ways.is_empty() {
            return otherwise;
        }
        ways.sort();
        let start = self.contexts.len() as u32;
        self.contexts.extend([(otherwise >> 16) as u16, otherwise as u16]);
        self.contexts.extend(trie::of_texts(&ways));
        start << 13 | SPECIAL | kind
    }
}
