//! Writers for the two tries that ICU4X can only read. They always take the widest encoding.

use std::collections::BTreeMap;

use icu_collections::codepointtrie::{CodePointTrie, CodePointTrieHeader, TrieType};
use zerovec::ZeroVec;

use super::root::SPECIAL as AS_IN_ROOT;

// The first unit of each kind of node in a `UCharsTrie`. A 32-bit number follows the last four.
const BRANCH: u16 = 0;
const SINGLE_UNIT: u16 = 0x30;
const FINAL_VALUE: u16 = 0xFFFF;
const VALUE_AND_NODE: u16 = 0x7FC0;
const JUMP_IF_LESS: u16 = 0xFFFF;
const JUMP_IF_EQUAL: u16 = 0x7FFF;
/// A branch with more ways than this is searched by halves.
const LONGEST_LIST: usize = 5;

/// A `UCharsTrie` from sorted, distinct texts to their codes.
pub fn of_suffixes(entries: &[(Vec<u16>, u32)]) -> Vec<u16> {
    node(entries, 0)
}

fn with_number(lead: u16, number: u32) -> Vec<u16> {
    vec![lead, (number >> 16) as u16, number as u16]
}

/// The node for `entries`, which share their first `depth` units.
fn node(entries: &[(Vec<u16>, u32)], depth: usize) -> Vec<u16> {
    let (value, longer) = match entries {
        [(text, code)] if text.len() == depth => return with_number(FINAL_VALUE, *code),
        [(text, code), longer @ ..] if text.len() == depth => (Some(*code), longer),
        _ => (None, entries),
    };
    let groups = longer.chunk_by(|(one, _), (other, _)| one[depth] == other[depth]);
    let ways: Vec<(u16, Vec<u16>)> =
        groups.map(|group| (group[0].0[depth], node(group, depth + 1))).collect();
    let kind = if ways.len() == 1 { SINGLE_UNIT } else { BRANCH };
    let mut units = value.map_or(vec![kind], |code| with_number(VALUE_AND_NODE | kind, code));
    if kind == BRANCH {
        units.push((ways.len() - 1) as u16);
    }
    units.extend(branch(&ways));
    units
}

fn branch(ways: &[(u16, Vec<u16>)]) -> Vec<u16> {
    let (unit, jump, next, jumped_to) = match ways {
        [] => return Vec::new(),
        [(unit, node)] => return [&[*unit], node.as_slice()].concat(),
        [(unit, node), others @ ..] if ways.len() <= LONGEST_LIST => {
            (*unit, JUMP_IF_EQUAL, branch(others), node.clone())
        }
        _ => {
            let (lower, upper) = ways.split_at(ways.len() / 2);
            (upper[0].0, JUMP_IF_LESS, branch(upper), branch(lower))
        }
    };
    [vec![unit], with_number(jump, next.len() as u32), next, jumped_to].concat()
}

/// A fast `CodePointTrie`, unless `codes` need more than its 16-bit offsets reach.
///
/// Up to U+FFFF one index leads to blocks of 64 values. Above, three indexes lead to blocks of 16.
pub fn of_characters(codes: &BTreeMap<u32, u32>) -> Option<CodePointTrie<'static, u32>> {
    const BASIC_BLOCKS: u32 = 0x10000 / 64;
    const EMPTY_BLOCK: u16 = 128;
    let is_used = |start: u32, length: u32| codes.range(start..start + length).next().is_some();
    let code_of = |character: u32| codes.get(&character).copied().unwrap_or(AS_IN_ROOT);

    // ASCII must come first, whole.
    let mut values: Vec<u32> = (0..128).map(code_of).chain([AS_IN_ROOT; 64]).collect();
    let mut block = |start: u32, length: u32| {
        if !is_used(start, length) {
            return EMPTY_BLOCK;
        }
        values.extend((start..start + length).map(code_of));
        (values.len() - length as usize) as u16
    };
    let mut index: Vec<u16> =
        [0, 64].into_iter().chain((2..BASIC_BLOCKS).map(|number| block(number * 64, 64))).collect();
    let first_level = index.len();
    index.extend([0; 64]);
    let empty_third_level = index.len() as u16;
    index.extend([EMPTY_BLOCK; 32]);
    for (number, start) in (0x10000..0x110000).step_by(1 << 14).enumerate() {
        let mut second_level = Vec::new();
        for start in (start..).step_by(512).take(32) {
            if is_used(start, 512) {
                second_level.push(index.len() as u16);
                index.extend((0..32).map(|number| block(start + number * 16, 16)));
            } else {
                second_level.push(empty_third_level);
            }
        }
        index[first_level + number] = index.len() as u16;
        index.extend(second_level);
    }
    // The values for code points above the last, and for errors.
    values.extend([AS_IN_ROOT; 2]);
    if values.len() > 0xFFFF || index.len() > 0x7FFF {
        return None;
    }
    let header = CodePointTrieHeader {
        high_start: 0x110000,
        shifted12_high_start: 0x110,
        index3_null_offset: empty_third_level,
        data_null_offset: EMPTY_BLOCK.into(),
        null_value: AS_IN_ROOT,
        trie_type: TrieType::Fast,
    };
    CodePointTrie::try_new(header, ZeroVec::alloc_from_slice(&index), ZeroVec::alloc_from_slice(&values)).ok()
}
