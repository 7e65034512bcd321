//! ICU's two tries, which ICU4X can only search. The writers always take the widest encoding.

use std::collections::BTreeMap;

use icu_collections::codepointtrie::{CodePointTrie, CodePointTrieHeader, TrieType};
use zerovec::{ZeroSlice, ZeroVec};

// The first unit of each kind of node in a `UCharsTrie`. A 32-bit number follows the last four.
const BRANCH: u16 = 0;
const SINGLE_UNIT: u16 = 0x30;
const FINAL_VALUE: u16 = 0xFFFF;
const VALUE_AND_NODE: u16 = 0x7FC0;
const JUMP_IF_LESS: u16 = 0xFFFF;
const JUMP_IF_EQUAL: u16 = 0x7FFF;
const IS_FINAL: u16 = 0x8000;
/// A node with more branches than this is searched by halves.
const LONGEST_LIST: usize = 5;

/// All that the `UCharsTrie` at `start` holds.
pub fn entries(units: &ZeroSlice<u16>, start: usize) -> Vec<(Vec<u16>, u32)> {
    let mut found = Vec::new();
    TrieReader { units, at: start }.node(Vec::new(), &mut found);
    found
}

#[derive(Clone, Copy)]
struct TrieReader<'a> {
    units: &'a ZeroSlice<u16>,
    at: usize,
}

impl TrieReader<'_> {
    fn unit(&mut self) -> u16 {
        self.at += 1;
        self.units.get(self.at - 1).unwrap_or(FINAL_VALUE)
    }

    /// A number is its `lead` up to `short`, and takes one more unit below `long`, else two.
    fn number(&mut self, lead: u16, short: u16, long: u16) -> u32 {
        if lead < short {
            return lead.into();
        }
        let high = if lead < long { lead - short } else { self.unit() };
        u32::from(high) << 16 | u32::from(self.unit())
    }

    fn value(&mut self, lead: u16) -> u32 {
        self.number(lead & !IS_FINAL, 0x4000, JUMP_IF_EQUAL)
    }

    fn ahead(self, distance: u32) -> Self {
        Self { at: self.at + distance as usize, ..self }
    }

    fn node(mut self, mut text: Vec<u16>, found: &mut Vec<(Vec<u16>, u32)>) {
        let lead = self.unit();
        if lead >= IS_FINAL {
            return found.push((text, self.value(lead)));
        }
        if let Some(value) = (lead >> 6).checked_sub(1) {
            found.push((text.clone(), self.number(value, 0x100, (VALUE_AND_NODE >> 6) - 1)));
        }
        match lead & 0x3F {
            BRANCH => {
                let branches = usize::from(self.unit()) + 1;
                self.branch(branches, &text, found);
            }
            kind if kind < SINGLE_UNIT => self.branch(usize::from(kind) + 1, &text, found),
            kind => {
                text.extend((SINGLE_UNIT..=kind).map(|_| self.unit()));
                self.node(text, found);
            }
        }
    }

    fn branch(mut self, branches: usize, text: &[u16], found: &mut Vec<(Vec<u16>, u32)>) {
        let longer = [text, &[self.unit()]].concat();
        if branches == 1 {
            return self.node(longer, found);
        }
        let lead = self.unit();
        if branches > LONGEST_LIST {
            let distance = self.number(lead, 0xFC00, JUMP_IF_LESS);
            self.ahead(distance).branch(branches / 2, text, found);
            return self.branch(branches - branches / 2, text, found);
        }
        // The value is the text's code if the text ends here, and otherwise the distance to its node.
        let value = self.value(lead);
        if lead >= IS_FINAL {
            found.push((longer, value));
        } else {
            self.ahead(value).node(longer, found);
        }
        self.branch(branches - 1, text, found);
    }
}

/// A `UCharsTrie` from sorted, distinct texts to their codes.
pub fn of_texts(entries: &[(Vec<u16>, u32)]) -> Vec<u16> {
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
    let branches: Vec<(u16, Vec<u16>)> =
        groups.map(|group| (group[0].0[depth], node(group, depth + 1))).collect();
    let kind = if branches.len() == 1 { SINGLE_UNIT } else { BRANCH };
    let mut units = value.map_or(vec![kind], |code| with_number(VALUE_AND_NODE | kind, code));
    if kind == BRANCH {
        units.push((branches.len() - 1) as u16);
    }
    units.extend(branch(&branches));
    units
}

fn branch(branches: &[(u16, Vec<u16>)]) -> Vec<u16> {
    let (unit, jump, next, jumped_to) = match branches {
        [] => return Vec::new(),
        [(unit, node)] => return [&[*unit], node.as_slice()].concat(),
        [(unit, node), others @ ..] if branches.len() <= LONGEST_LIST => {
            (*unit, JUMP_IF_EQUAL, branch(others), node.clone())
        }
        _ => {
            let (lower, upper) = branches.split_at(branches.len() / 2);
            (upper[0].0, JUMP_IF_LESS, branch(upper), branch(lower))
        }
    };
    [vec![unit], with_number(jump, next.len() as u32), next, jumped_to].concat()
}

/// A fast `CodePointTrie`. If `codes` need more cells than its offsets reach, the error is the limit they passed.
///
/// Up to U+FFFF one index leads to blocks of 64 values. Above, three indexes lead to blocks of 16.
pub fn of_characters(
    codes: &BTreeMap<u32, u32>,
    otherwise: u32,
) -> Result<CodePointTrie<'static, u32>, usize> {
    const MOST_BASIC_VALUES: usize = 1 << 16;
    const MOST_VALUES: usize = (1 << 18) - 1;
    const LONGEST_INDEX: usize = 0x7FFF;
    const BASIC_BLOCKS: u32 = 0x10000 / 64;
    const EMPTY_BLOCK: u16 = 128;
    /// The top two bits of each eight 18-bit offsets stand before them.
    const HAS_WIDE_OFFSETS: u16 = 0x8000;
    let is_used = |start: u32, length: u32| codes.range(start..start + length).next().is_some();
    let code_of = |character: u32| codes.get(&character).copied().unwrap_or(otherwise);

    // ASCII must come first, whole.
    let mut values: Vec<u32> = (0..128).map(code_of).chain([otherwise; 64]).collect();
    let mut block = |start: u32, length: u32| {
        if !is_used(start, length) {
            return EMPTY_BLOCK.into();
        }
        values.extend((start..start + length).map(code_of));
        values.len() - length as usize
    };
    let basic = [0, 64].into_iter().chain((2..BASIC_BLOCKS).map(|number| block(number * 64, 64)));
    let mut index: Vec<u16> =
        basic.map(u16::try_from).collect::<Result<_, _>>().map_err(|_| MOST_BASIC_VALUES)?;
    let first_level = index.len();
    index.extend([0; 64]);
    let empty_third_level = index.len() as u16;
    index.extend([EMPTY_BLOCK; 32]);
    for (number, start) in (0x10000..0x110000).step_by(1 << 14).enumerate() {
        let mut second_level = Vec::new();
        for start in (start..).step_by(512).take(32) {
            if is_used(start, 512) {
                second_level.push(index.len() as u16 | HAS_WIDE_OFFSETS);
                let offsets: Vec<usize> = (0..32).map(|number| block(start + number * 16, 16)).collect();
                for eight in offsets.chunks(8) {
                    index.push(eight.iter().fold(0, |high, offset| high << 2 | (offset >> 16) as u16));
                    index.extend(eight.iter().map(|&offset| offset as u16));
                }
            } else {
                second_level.push(empty_third_level);
            }
        }
        index[first_level + number] = index.len() as u16;
        index.extend(second_level);
    }
    // The values for code points above the last, and for errors.
    values.extend([otherwise; 2]);
    if values.len() > MOST_VALUES {
        return Err(MOST_VALUES);
    }
    if index.len() > LONGEST_INDEX {
        return Err(LONGEST_INDEX);
    }
    let header = CodePointTrieHeader {
        high_start: 0x110000,
        shifted12_high_start: 0x110,
        index3_null_offset: empty_third_level,
        data_null_offset: EMPTY_BLOCK.into(),
        null_value: otherwise,
        trie_type: TrieType::Fast,
    };
    CodePointTrie::try_new(header, ZeroVec::alloc_from_slice(&index), ZeroVec::alloc_from_slice(&values))
        .map_err(|_| MOST_VALUES)
}
