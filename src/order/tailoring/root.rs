//! The root order: its mappings, the weights that it uses, and where each script begins.

use std::sync::LazyLock;

use icu_collator::provider::{Baked, CollationData, CollationDiacriticsV1};
use icu_provider::{DataProvider, DataRequest};

use super::stored::{self, CollationMapping, DIACRITICS, Sequence};

pub const ROOT: &CollationData<'static> = Baked::SINGLETON_COLLATION_ROOT_V1;

pub const JAMO: std::ops::RangeInclusive<char> = '\u{1100}'..='\u{11FF}';
/// This character, followed by a letter or sign, has the weight at which that script or kind of sign begins.
const START_OF: char = '\u{FDD1}';
/// The root leaves two first bytes unused before each of these letters' scripts, for reordering.
const AFTER_SPARE_BYTES: [char; 2] = ['a', 'α'];

/// The bits that mark an element as a capital. They are not part of its weight.
pub const CASE_BITS: u32 = 0xC000;

/// An element's weights for letter, accent, case and kind of kana.
pub type Weights = [u32; 4];

pub fn weights_of(element: u64) -> Weights {
    let lower = element as u32;
    [(element >> 32) as u32, lower >> 16, lower & 0x3F3F, lower >> 6 & 3]
}

/// The letter weights of a script, or of a kind of sign, up to the next group's start.
#[derive(Debug, Clone, Copy)]
pub struct ScriptGroup {
    pub start: u32,
    /// One of the group's characters; a spare group has none.
    pub sample: Option<char>,
}

/// All groups, in ascending order.
pub static GROUPS: LazyLock<Vec<ScriptGroup>> = LazyLock::new(|| {
    let marked = mappings(START_OF).into_iter().filter_map(|(text, elements)| {
        Some(ScriptGroup { start: weights_of(*elements.first()?)[0], sample: Some(*text.rest.first()?) })
    });
    // ICU4X drops the mark for Hangul, which has a first byte to itself.
    let hangul = ScriptGroup { start: letter_weight('ᄀ') & 0xFF00_0000 | 0x04_0200, sample: Some('가') };
    let mut groups: Vec<ScriptGroup> = marked.chain([hangul]).collect();
    groups.sort_by_key(|group| group.start);
    groups.dedup_by_key(|group| group.start);
    for letter in AFTER_SPARE_BYTES {
        let at = groups.partition_point(|group| group.start <= letter_weight(letter)) - 1;
        groups.insert(
            at,
            ScriptGroup { start: ((groups[at].start >> 24) - 2) << 24 | 0x02_0200, sample: None },
        );
    }
    groups
});

/// The weights that the root uses, in ascending order, without those of unassigned characters.
pub static USED: LazyLock<Vec<Weights>> = LazyLock::new(|| {
    let mut elements = stored::all_elements(ROOT);
    elements.extend(DIACRITICS.chain(JAMO).flat_map(mappings).flat_map(|(_, own)| own));
    elements.extend(GROUPS.iter().map(|group| stored::plain(group.start)).chain([0]));
    elements.sort_by_key(|element| element & !u64::from(CASE_BITS));
    let mut used: Vec<Weights> = elements.into_iter().map(weights_of).collect();
    used.dedup();
    used
});

/// The mappings that begin with `first`: itself, then others such as и with a breve.
pub fn mappings(first: char) -> Vec<CollationMapping> {
    let diacritics = DataProvider::<CollationDiacriticsV1>::load(&Baked, DataRequest::default()).ok();
    let diacritic = diacritics.and_then(|table| stored::diacritic_code(table.payload.get(), first));
    let jamo = || Baked::SINGLETON_COLLATION_JAMO_V1.ce32s.get((first as usize).checked_sub(0x1100)?);
    let code = diacritic.or_else(jamo).unwrap_or_else(|| ROOT.trie.get(first));
    stored::mappings(ROOT, Sequence::new(first, &[]), code)
}

pub fn letter_weight(letter: char) -> u32 {
    let element = mappings(letter).first().and_then(|(_, own)| own.first().copied());
    weights_of(element.unwrap_or_default())[0]
}

/// The place in [`GROUPS`] of the group that `character` is in.
pub fn group_of(character: char) -> usize {
    let weight = letter_weight(character);
    GROUPS.partition_point(|group| group.start <= weight).saturating_sub(1)
}

/// Whether primary weights with this first byte leave it out in a run, and so avoid some second bytes.
pub fn is_compressible(lead: u32) -> bool {
    let bits = &Baked::SINGLETON_COLLATION_SPECIAL_PRIMARIES_V1.compressible_bytes;
    bits.get(lead as usize / 16).is_some_and(|word| word >> (lead % 16) & 1 == 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::order::tailoring::gaps::{FIRST_BARE, WeightRow};

    /// Fails if a new version of ICU4X's data lays out its weights differently.
    #[test]
    fn the_root_leaves_the_room_that_rules_rely_on() {
        for groups in GROUPS.windows(2).filter(|groups| groups[0].sample.is_none()) {
            assert_eq!(WeightRow::new(&[]).above(groups[0].start), groups[1].start);
        }
        for weights in USED.iter().skip(1) {
            assert_eq!(weights[0] == 0, weights[1] > FIRST_BARE[1], "{weights:X?}");
            assert!(weights[2] < FIRST_BARE[2], "{weights:X?}");
        }
        let letters =
            USED.iter().map(|weights| weights[0]).filter(|letter| (3..0xFA).contains(&(letter >> 24)));
        let row = WeightRow::new(&[]);
        let full: Vec<u32> = letters.filter(|&letter| row.numbers(letter, 1).is_none()).collect();
        assert!(full.is_empty(), "{full:X?}");
    }
}
