//! Reading the root order's collation elements.
//!
//! An element is 64 bits: the weight of the letter (32), of the accent (16) and of the case (16).
//! The trie holds 32-bit codes: either a short element, or a tag and an index into a side table.

use std::collections::BTreeSet;
use std::ops::Range;

use icu_collator::provider::{Baked, CollationData, CollationDiacriticsV1};
use icu_collections::char16trie::Char16TrieCursor;
use icu_provider::{DataProvider, DataRequest};

pub const ROOT: &CollationData<'static> = Baked::SINGLETON_COLLATION_ROOT_V1;

/// The weight of "no accent" and of "plain case".
pub const COMMON: u32 = 0x0500;
/// The combining marks that the root keeps in a table of their own, outside the trie.
pub const DIACRITICS: Range<char> = '\u{300}'..'\u{34F}';

/// A code whose low byte is at least this has a tag in its low four bits. Alone, it means "as in the root".
pub const SPECIAL: u32 = 0xC0;
const LONG_PRIMARY: u32 = 1;
const LONG_SECONDARY: u32 = 2;
const SHORT_EXPANSION: u32 = 5;
pub const EXPANSION: u32 = 6;
pub const PREFIX: u32 = 8;
pub const CONTRACTION: u32 = 9;
const DIGIT: u32 = 10;
const OFFSET: u32 = 14;
/// Set on a contraction that may go on with something other than a combining mark.
pub const HAS_STARTER: u32 = 0x800;

/// A text and its elements.
pub type Mapping = (Vec<char>, Vec<u64>);

pub fn tag(code: u32) -> Option<u32> {
    (code & 0xFF >= SPECIAL).then_some(code & 0xF)
}

/// The mappings that begin with `first`: itself, then its contractions (и with a breve, Thai vowels).
pub fn mappings(first: char) -> Vec<Mapping> {
    let code = code_of(first);
    let mut found = vec![(vec![first], elements(first, code))];
    let suffixes = ROOT.contexts.get_subslice(index(code) + 2..ROOT.contexts.len());
    let suffixes = suffixes.filter(|_| tag(code) == Some(CONTRACTION));
    let mut open: Vec<_> =
        suffixes.map(|trie| (vec![first], Char16TrieCursor::new(trie))).into_iter().collect();
    while let Some((text, cursor)) = open.pop() {
        // The trie cannot list its branches, so every possible one is tried.
        for next in '\u{300}'..'\u{1FFFF}' {
            let mut cursor = cursor.clone();
            cursor.step(next);
            let longer = || [text.as_slice(), &[next]].concat();
            found.extend(cursor.value().map(|code| (longer(), elements(first, code as u32))));
            if !cursor.is_empty() {
                open.push((longer(), cursor));
            }
        }
    }
    found
}

/// Whether primary weights with this first byte leave it out in a run, and so avoid some second bytes.
pub fn is_compressible(lead: u32) -> bool {
    let bits = &Baked::SINGLETON_COLLATION_SPECIAL_PRIMARIES_V1.compressible_bytes;
    bits.get(lead as usize / 16).is_some_and(|word| word >> (lead % 16) & 1 == 1)
}

/// Every weight that the root gives an accent.
pub fn accent_weights() -> BTreeSet<u32> {
    let codes = ROOT.trie.iter_ranges().map(|range| range.value).chain(ROOT.ce32s.iter());
    let in_codes = codes.filter(|&code| tag(code) == Some(LONG_SECONDARY)).map(|code| code >> 16);
    let in_expansions =
        ROOT.ces.iter().filter(|element| element >> 32 == 0).map(|element| element as u32 >> 16);
    in_codes.chain(in_expansions).chain(DIACRITICS.filter_map(diacritic_weight)).collect()
}

fn diacritic_weight(mark: char) -> Option<u32> {
    let position = (mark as usize).checked_sub(DIACRITICS.start as usize)?;
    let table = DataProvider::<CollationDiacriticsV1>::load(&Baked, DataRequest::default()).ok()?;
    table.payload.get().secondaries.get(position).map(u32::from)
}

fn code_of(character: char) -> u32 {
    let diacritic =
        diacritic_weight(character).map(|weight| weight << 16 | COMMON | SPECIAL | LONG_SECONDARY);
    let jamo = || Baked::SINGLETON_COLLATION_JAMO_V1.ce32s.get((character as usize).checked_sub(0x1100)?);
    diacritic.or_else(jamo).unwrap_or_else(|| ROOT.trie.get(character))
}

fn index(code: u32) -> usize {
    (code >> 13) as usize
}

fn elements(character: char, code: u32) -> Vec<u64> {
    let letter = |primary: u32| vec![u64::from(primary) << 32 | u64::from(COMMON << 16 | COMMON)];
    let listed = index(code)..index(code) + (code >> 8 & 0x1F) as usize;
    let context = |offset: usize| u32::from(ROOT.contexts.get(index(code) + offset).unwrap_or_default());
    let mut elements = match tag(code) {
        None => {
            vec![u64::from(code & 0xFFFF_0000) << 32 | u64::from((code & 0xFF00) << 16 | (code & 0xFF) << 8)]
        }
        Some(LONG_PRIMARY) => letter(code & !0xFF),
        Some(LONG_SECONDARY) => vec![u64::from(code & !0xFF)],
        Some(SHORT_EXPANSION) => {
            listed.filter_map(|at| ROOT.ce32s.get(at)).flat_map(|code| elements(character, code)).collect()
        }
        Some(EXPANSION) => listed.filter_map(|at| ROOT.ces.get(at)).collect(),
        Some(PREFIX | CONTRACTION) => elements(character, context(0) << 16 | context(1)),
        Some(DIGIT) => elements(character, ROOT.ce32s.get(index(code)).unwrap_or_default()),
        Some(OFFSET) => letter(primary_in_range(character, ROOT.ces.get(index(code)).unwrap_or_default())),
        Some(_) => letter(unassigned_primary(character)),
    };
    elements.retain(|&element| element != 0);
    elements
}

/// In a range such as Han, weights follow code points: `range` has the first of each, and the step.
fn primary_in_range(character: char, range: u64) -> u32 {
    let (base, layout) = ((range >> 32) as u32, range as u32);
    let (first_character, step, is_compressible) = (layout >> 8, layout & 0x7F, layout & 0x80 != 0);
    let (lowest, choices) = if is_compressible { (4, 251) } else { (2, 254) };
    let third = (u32::from(character) - first_character) * step + (base >> 8 & 0xFF) - 2;
    let second = third / 254 + (base >> 16 & 0xFF) - lowest;
    ((base >> 24) + second / choices) << 24 | (second % choices + lowest) << 16 | (third % 254 + 2) << 8
}

fn unassigned_primary(character: char) -> u32 {
    let number = u32::from(character) + 1;
    0xFE00_0000 | (4 + number / 18 / 254 % 251) << 16 | (2 + number / 18 % 254) << 8 | (2 + number % 18 * 14)
}
