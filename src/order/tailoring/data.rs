//! Mappings to ICU4X's `CollationData`.

use std::collections::{BTreeMap, BTreeSet};

use icu_collator::provider::CollationData;
use zerovec::ZeroVec;

use super::root::{CONTRACTION, EXPANSION, HAS_STARTER, Mapping, SPECIAL};
use super::{is_starter, trie};
use crate::diagnostic::{Error, Result};

/// Set on a contraction that may end in a combining mark.
const HAS_TRAILING_MARK: u32 = 0x400;
/// A code has 19 bits for an index and 5 for a length.
const LARGEST_INDEX: usize = (1 << 19) - 1;
const LONGEST_EXPANSION: usize = 31;

/// `mappings` are ordered by text, and the first character of each is mapped on its own too.
pub fn write(mappings: Vec<Mapping>) -> Result<CollationData<'static>> {
    let inner = mappings.iter().flat_map(|(text, _)| text.get(1..text.len() - 1).unwrap_or_default());
    let inner_letters: BTreeSet<char> = inner.copied().filter(|&character| is_starter(character)).collect();
    let (mut elements, mut contexts, mut codes) = (Vec::new(), Vec::new(), BTreeMap::new());
    for family in mappings.chunk_by(|(one, _), (other, _)| one[0] == other[0]) {
        let first = family[0].0[0];
        let suffix = |text: &[char]| String::from_iter(&text[1..]).encode_utf16().collect();
        let mut suffixes: Vec<(Vec<u16>, u32)> =
            family.iter().map(|(text, own)| (suffix(text), expansion(own, &mut elements))).collect();
        let (_, mut code) = suffixes.remove(0);
        // Comparison skips a common beginning, unless that may end inside a contraction.
        if suffixes.is_empty() && inner_letters.contains(&first) {
            suffixes.push((vec![0xFFFF, 0xFFFF], code));
        }
        if !suffixes.is_empty() {
            suffixes.sort();
            let index = contexts.len() as u32;
            contexts.extend([(code >> 16) as u16, code as u16]);
            contexts.extend(trie::of_suffixes(&suffixes));
            code = index << 13 | HAS_STARTER | HAS_TRAILING_MARK | SPECIAL | CONTRACTION;
        }
        codes.insert(u32::from(first), code);
    }
    let fits = elements.len().max(contexts.len()) <= LARGEST_INDEX
        && mappings.iter().all(|(_, own)| own.len() <= LONGEST_EXPANSION);
    let trie = trie::of_characters(&codes).filter(|_| fits).ok_or_else(|| {
        Error::new("the rules are too large").help("place only the letters that differ from the usual order")
    })?;
    let (ces, contexts) = (ZeroVec::alloc_from_slice(&elements), ZeroVec::alloc_from_slice(&contexts));
    Ok(CollationData { trie, ces, ce32s: ZeroVec::new(), contexts })
}

/// Appends `own` to `all`, and returns the code that points at it.
fn expansion(own: &[u64], all: &mut Vec<u64>) -> u32 {
    let code = (all.len() as u32) << 13 | (own.len() as u32) << 8 | SPECIAL | EXPANSION;
    all.extend(own);
    if own.is_empty() { 0 } else { code }
}
