//! Reading the mappings in ICU4X's data: the root order's, or a language's.
//!
//! An element is 64 bits: the weight of the letter (32), of the accent (16) and of the case (16).
//! The trie holds 32-bit codes: either a short element, or a tag and an index into a side table.

use std::ops::Range;

use icu_collator::provider::{CollationData, CollationDiacritics};

use super::trie;

/// The weight of "no accent" and of "plain case".
pub const COMMON: u32 = 0x0500;
/// The combining marks that are kept in a table of their own, outside the trie.
pub const DIACRITICS: Range<char> = '\u{300}'..'\u{34F}';

/// A code whose low byte is at least this has a tag in its low four bits. Alone, it means "as in the root".
pub const SPECIAL: u32 = 0xC0;
pub const LONG_PRIMARY: u32 = 1;
const LONG_SECONDARY: u32 = 2;
const SHORT_EXPANSION: u32 = 5;
pub const EXPANSION: u32 = 6;
pub const PREFIX: u32 = 8;
pub const CONTRACTION: u32 = 9;
const DIGIT: u32 = 10;
const OFFSET: u32 = 14;
const UNASSIGNED: u32 = 15;
/// Set on a contraction that may go on with something other than a combining mark.
pub const HAS_STARTER: u32 = 0x800;

/// Decomposed characters that have elements of their own.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sequence {
    pub first: char,
    /// What must stand before them, nearest first.
    pub context: Vec<char>,
    pub rest: Vec<char>,
}

impl Sequence {
    pub fn new(first: char, rest: &[char]) -> Self {
        Self { first, context: Vec::new(), rest: rest.to_vec() }
    }

    pub fn characters(&self) -> Vec<char> {
        [&[self.first], self.rest.as_slice()].concat()
    }
}

pub type CollationMapping = (Sequence, Vec<u64>);

pub fn tag(code: u32) -> Option<u32> {
    (code & 0xFF >= SPECIAL).then_some(code & 0xF)
}

/// The element of a letter with no accent, in plain case.
pub fn plain(letter: u32) -> u64 {
    u64::from(letter) << 32 | u64::from(COMMON << 16 | COMMON)
}

/// The code of `mark`, if `table` has it.
pub fn diacritic_code(table: &CollationDiacritics<'_>, mark: char) -> Option<u32> {
    let weight = table.secondaries.get((mark as usize).checked_sub(DIACRITICS.start as usize)?)?;
    Some(if weight == 0 { 0 } else { u32::from(weight) << 16 | COMMON | SPECIAL | LONG_SECONDARY })
}

/// All that `code` gives `text`: its own mapping first, then those with a context or with more characters.
pub fn mappings(data: &CollationData<'_>, text: Sequence, code: u32) -> Vec<CollationMapping> {
    let Some(kind @ (PREFIX | CONTRACTION)) = tag(code) else {
        let elements = elements(data, text.first, code);
        return vec![(text, elements)];
    };
    let unit = |offset: usize| u32::from(data.contexts.get(index(code) + offset).unwrap_or_default());
    let mut found = mappings(data, text.clone(), unit(0) << 16 | unit(1));
    for (units, code) in trie::entries(&data.contexts, index(code) + 2) {
        let mut longer = text.clone();
        let part = if kind == PREFIX { &mut longer.context } else { &mut longer.rest };
        part.extend(char::decode_utf16(units).flatten());
        found.extend(mappings(data, longer, code));
    }
    found
}

/// Every element that the trie leads to, but those of unassigned characters.
pub fn all_elements(data: &CollationData<'_>) -> Vec<u64> {
    let mut all = Vec::new();
    for range in data.trie.iter_ranges().filter(|range| range.value != SPECIAL) {
        let code = range.value;
        let mut characters = range.range.filter_map(char::from_u32);
        match tag(code) {
            Some(UNASSIGNED) => {}
            Some(OFFSET) => {
                let range = data.ces.get(index(code)).unwrap_or_default();
                all.extend(characters.map(|character| plain(primary_in_range(character, range))));
            }
            _ => {
                // All characters of the range have the same code, so the first stands for them.
                let Some(first) = characters.next() else { continue };
                for (_, elements) in mappings(data, Sequence::new(first, &[]), code) {
                    all.extend(elements);
                }
            }
        }
    }
    all
}

fn index(code: u32) -> usize {
    (code >> 13) as usize
}

fn elements(data: &CollationData<'_>, character: char, code: u32) -> Vec<u64> {
    let listed = index(code)..index(code) + (code >> 8 & 0x1F) as usize;
    let of_code = |code| elements(data, character, code);
    let mut elements = match tag(code) {
        None => {
            vec![u64::from(code & 0xFFFF_0000) << 32 | u64::from((code & 0xFF00) << 16 | (code & 0xFF) << 8)]
        }
        Some(LONG_PRIMARY) => vec![plain(code & !0xFF)],
        Some(LONG_SECONDARY) => vec![u64::from(code & !0xFF)],
        Some(SHORT_EXPANSION) => listed.filter_map(|at| data.ce32s.get(at)).flat_map(of_code).collect(),
        Some(EXPANSION) => listed.filter_map(|at| data.ces.get(at)).collect(),
        Some(DIGIT) => of_code(data.ce32s.get(index(code)).unwrap_or_default()),
        Some(OFFSET) => {
            vec![plain(primary_in_range(character, data.ces.get(index(code)).unwrap_or_default()))]
        }
        Some(_) => vec![plain(unassigned_primary(character))],
    };
    elements.retain(|&element| element != 0);
    elements
}

/// In a range such as Han, weights follow code points: `range` has the first of each, and the step.
fn primary_in_range(character: char, range: u64) -> u32 {
    let base = (range >> 32) as u32;
    let layout = range as u32;
    let first_character = layout >> 8;
    let step = layout & 0x7F;
    let is_compressible = layout & 0x80 != 0;
    let (lowest, choices) = if is_compressible { (4, 251) } else { (2, 254) };
    let third = (u32::from(character) - first_character) * step + (base >> 8 & 0xFF) - 2;
    let second = third / 254 + (base >> 16 & 0xFF) - lowest;
    ((base >> 24) + second / choices) << 24 | (second % choices + lowest) << 16 | (third % 254 + 2) << 8
}

fn unassigned_primary(character: char) -> u32 {
    let number = u32::from(character) + 1;
    0xFE00_0000 | (4 + number / 18 / 254 % 251) << 16 | (2 + number / 18 % 254) << 8 | (2 + number % 18 * 14)
}
