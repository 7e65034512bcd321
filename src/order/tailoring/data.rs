//! Mappings to ICU4X's `CollationData`.

use std::collections::{BTreeMap, BTreeSet};

use icu_collator::provider::CollationData;
use zerovec::ZeroVec;

use super::stored::{
    self, CONTRACTION, CollationMapping, EXPANSION, HAS_STARTER, LONG_PRIMARY, PREFIX, SPECIAL,
};
use super::{is_starter, trie};
use crate::diagnostic::{Error, Result};

/// Set on a contraction that may end in a combining mark.
const HAS_TRAILING_MARK: u32 = 0x400;
/// A code has 19 bits for an index and 5 for a length.
const LARGEST_INDEX: usize = (1 << 19) - 1;
const LONGEST_EXPANSION: usize = 31;

/// Texts in UTF-16 and their codes.
type Branches = Vec<(Vec<u16>, u32)>;

/// `mappings` are ordered by text, and the first character of each is mapped on its own too.
pub fn write(mappings: Vec<CollationMapping>) -> Result<CollationData<'static>> {
    let inner = mappings.iter().flat_map(|(text, _)| text.rest.iter().rev().skip(1));
    let inner_letters: BTreeSet<char> = inner.copied().filter(|&character| is_starter(character)).collect();
    let mut tables = SideTables::default();
    let mut codes = BTreeMap::new();
    for family in mappings.chunk_by(|(one, _), (other, _)| one.first == other.first) {
        let first = family[0].0.first;
        let mut usual = 0;
        let mut by_context = Branches::new();
        for members in family.chunk_by(|(one, _), (other, _)| one.context == other.context) {
            let mut suffixes: Branches =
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
    let SideTables { elements, contexts } = tables;
    check_size("the items with several letters or a context", contexts.len(), LARGEST_INDEX)?;
    check_size("the weights of the items", elements.len(), LARGEST_INDEX)?;
    let longest = mappings.iter().map(|(_, own)| own.len()).max().unwrap_or_default();
    check_size("the weights of one item", longest, LONGEST_EXPANSION)?;
    let trie = trie::of_characters(&codes, SPECIAL).map_err(|limit| {
        too_large(&format!("the characters that begin items need more than the limit of {limit} table cells"))
    })?;
    Ok(CollationData {
        trie,
        ces: ZeroVec::alloc_from_slice(&elements),
        ce32s: ZeroVec::new(),
        contexts: ZeroVec::alloc_from_slice(&contexts),
    })
}

fn check_size(what: &str, needed: usize, limit: usize) -> Result<()> {
    if needed > limit {
        return Err(too_large(&format!("{what} need {needed} table cells, and the limit is {limit}")));
    }
    Ok(())
}

fn too_large(reason: &str) -> Error {
    Error::new(format!("the rules are too large: {reason}"))
        .help("place only the letters that differ from the usual order")
}

fn utf16(characters: &[char]) -> Vec<u16> {
    String::from_iter(characters).encode_utf16().collect()
}

/// What codes point into.
#[derive(Default)]
struct SideTables {
    elements: Vec<u64>,
    contexts: Vec<u16>,
}

impl SideTables {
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

    /// A code that makes the collator take the longest of `branches` that matches, or else `otherwise`.
    fn choice(&mut self, kind: u32, otherwise: u32, mut branches: Branches) -> u32 {
        if branches.is_empty() {
            return otherwise;
        }
        branches.sort();
        let start = self.contexts.len() as u32;
        self.contexts.extend([(otherwise >> 16) as u16, otherwise as u16]);
        self.contexts.extend(trie::of_texts(&branches));
        start << 13 | SPECIAL | kind
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_table_is_accepted_and_one_more_cell_names_the_limit() {
        assert!(check_size("the items", LARGEST_INDEX, LARGEST_INDEX).is_ok());
        let message = check_size("the items", LARGEST_INDEX + 1, LARGEST_INDEX).unwrap_err().message();
        assert!(message.ends_with("need 524288 table cells, and the limit is 524287"), "{message}");
    }
}
