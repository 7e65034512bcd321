//! Numbers for new weights. The root order leaves the value on each side of every weight unused.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::parse::Difference;
use super::root::{self, COMMON};

/// The root's accents lie between these; below them are the weights that keys use for runs.
const ACCENTS: RangeInclusive<u32> = 0x8600..=0xFF00;
const ABOVE_COMMON_ACCENT: u32 = 0x4600;
const ABOVE_ALL_CASES: u32 = 0x3D00;
/// Bytes 0 and 1 end keys and levels. The top two bits of a case byte are not weight.
const BYTES: RangeInclusive<u32> = 2..=0xFF;
const CASE_BYTES: RangeInclusive<u32> = 2..=0x3F;
/// Third bytes kept for new letters beside a short root weight, on each side.
const THIRD_BYTES: u32 = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gap {
    pub level: Difference,
    pub root_weight: u32,
    pub is_before: bool,
}

pub struct Numbering {
    accents: LazyCell<BTreeSet<u32>>,
}

impl Numbering {
    pub fn new() -> Self {
        Self { accents: LazyCell::new(root::accent_weights) }
    }

    /// `count` ascending weights in `gap`, as near to the root's weight as can be; none if they do not fit.
    pub fn weights(&self, gap: Gap, count: usize) -> Option<Vec<u32>> {
        let free = self.free(gap);
        // The farthest value stays unused: the neighbour's gap may end there.
        let spare = free.len().checked_sub(count).filter(|&spare| spare > 0 || free.len() == 1)?;
        Some(free[if gap.is_before { spare } else { 0 }..][..count].to_vec())
    }

    fn free(&self, Gap { level, root_weight: weight, is_before }: Gap) -> Vec<u32> {
        let under = |high: u32| {
            let bytes = if level == Difference::Case { CASE_BYTES } else { BYTES };
            bytes.map(|low| high | low).collect()
        };
        let beside = |step: u32| if is_before { weight - step } else { weight + step };
        match level {
            Difference::Letter => free_letters(weight, is_before),
            Difference::Accent if weight == 0 => under(*ACCENTS.start()),
            Difference::Case if weight == 0 => under(ABOVE_ALL_CASES),
            Difference::Accent if weight == COMMON && !is_before => under(ABOVE_COMMON_ACCENT),
            Difference::Accent if weight > *ACCENTS.start() => self.free_accents(weight, is_before),
            _ if weight & 0xFF == 0 => under(beside(0x100)),
            _ => vec![beside(1)],
        }
    }

    fn free_accents(&self, weight: u32, is_before: bool) -> Vec<u32> {
        let (low, high) = if is_before {
            (
                *self.accents.range(..weight).next_back().unwrap_or(ACCENTS.start()).max(ACCENTS.start()),
                weight,
            )
        } else {
            (weight, *self.accents.range(weight + 1..).next().unwrap_or(ACCENTS.end()))
        };
        // A one-byte weight must not be the start of a longer one.
        let first = if low & 0xFF == 0 { low + 0x100 } else { low + 1 };
        (first..high).filter(|weight| BYTES.contains(&(weight & 0xFF))).collect()
    }
}

/// The four-byte weights under the unused neighbour of `weight`.
fn free_letters(weight: u32, is_before: bool) -> Vec<u32> {
    let mut bytes = weight.to_be_bytes().map(u32::from);
    let length = 4 - (weight.trailing_zeros() as usize / 8).min(3);
    let has_short_range = root::is_compressible(bytes[0]);
    // The byte's value at the end of its range that we move toward, and at the other end.
    let ends = |position: usize| {
        let (low, high) = if position == 1 && has_short_range { (4, 0xFE) } else { (2, 0xFF) };
        if is_before { (low, high) } else { (high, low) }
    };
    let stepped = (1..length).rev().find(|&position| bytes[position] != ends(position).0).unwrap_or(0);
    bytes[stepped] = if is_before { bytes[stepped].saturating_sub(1) } else { bytes[stepped] + 1 };
    for (position, byte) in bytes.iter_mut().enumerate().skip(stepped + 1) {
        *byte = ends(position).1;
    }
    let [first, second, third, fourth] = bytes;
    let (thirds, fourths) = match (length, is_before) {
        (4, _) => (third..=third, fourth..=fourth),
        (3, _) => (third..=third, BYTES),
        (_, true) => (0x100 - THIRD_BYTES..=0xFF, BYTES),
        (_, false) => (2..=THIRD_BYTES + 1, BYTES),
    };
    thirds
        .flat_map(|third| fourths.clone().map(move |fourth| first << 24 | second << 16 | third << 8 | fourth))
        .collect()
}
