//! The room between the root's weights, and numbers for new weights in it.

use super::root::{self, USED};
use super::stored::COMMON;

/// Lies below the accent and case weights of every letter.
const LOWEST: u32 = 0x0100;
/// Keys use the accent weights from [`COMMON`] to this for runs of plain letters.
const LAST_RUN_WEIGHT: u32 = 0x4500;
/// At each level, the weights of elements that have no stronger one begin here, above all others.
pub const FIRST_BARE: [u32; 4] = [0, 0x8100, 0x3D00, 0];
const ENDS: [u32; 4] = [0xFF00_0000, 0x1_0000, 0x4000, 4];
/// Unassigned characters have letter weights with this first byte, so far apart.
const UNASSIGNED_LEAD: u32 = 0xFE;
const UNASSIGNED_STEP: u32 = 14;

/// The weights at one level that go with given stronger ones.
pub struct WeightRow {
    level: usize,
    /// Whether all the stronger weights are zero.
    is_bare: bool,
    used: &'static [root::Weights],
}

impl WeightRow {
    /// A stronger weight that is new has no number yet.
    pub fn new(stronger: &[Option<u32>]) -> Self {
        let level = stronger.len();
        let numbers: Vec<u32> = stronger.iter().map_while(|&number| number).collect();
        let used = if numbers.len() == level { USED.as_slice() } else { &[] };
        let used = &used[used.partition_point(|weights| weights[..level] < *numbers)..];
        let used = &used[..used.partition_point(|weights| weights[..level] == *numbers)];
        Self { level, is_bare: stronger.iter().all(|&number| number == Some(0)), used }
    }

    /// The weight that every row has, though the root may not use the row at all.
    fn usual(&self) -> u32 {
        if self.is_bare || self.level == 3 { 0 } else { COMMON }
    }

    fn is_unassigned(&self, weight: u32) -> bool {
        self.level == 0 && weight >> 24 == UNASSIGNED_LEAD && weight & 0xFF != 0
    }

    pub fn has(&self, weight: u32) -> bool {
        let is_used = self.used.binary_search_by_key(&weight, |weights| weights[self.level]).is_ok();
        is_used || weight == self.usual() || self.is_unassigned(weight)
    }

    /// The root's nearest weight below `weight`.
    pub fn below(&self, weight: u32) -> u32 {
        if self.is_unassigned(weight) {
            return weight - UNASSIGNED_STEP;
        }
        let lower = &self.used[..self.used.partition_point(|weights| weights[self.level] < weight)];
        let usual = Some(self.usual()).filter(|&usual| usual < weight);
        lower.last().map(|weights| weights[self.level]).max(usual).unwrap_or(LOWEST)
    }

    /// The root's nearest weight above `weight`, or the end of the row.
    pub fn above(&self, weight: u32) -> u32 {
        if self.is_unassigned(weight) {
            return weight + UNASSIGNED_STEP;
        }
        let higher = &self.used[self.used.partition_point(|weights| weights[self.level] <= weight)..];
        let end = Some(FIRST_BARE[self.level]).filter(|&end| end > 0 && !self.is_bare);
        let usual = Some(self.usual()).filter(|&usual| usual > weight);
        let candidates = [higher.first().map(|weights| weights[self.level]), end, usual];
        candidates.into_iter().flatten().min().unwrap_or(ENDS[self.level])
    }

    /// `count` ascending weights between `floor` and the next one, as short as can be; none if they do not fit.
    pub fn numbers(&self, floor: u32, count: usize) -> Option<Vec<u32>> {
        let ceiling = self.above(floor);
        let floor = match self.level {
            // The fourth level has only two bits.
            3 if count >= 4 => return None,
            3 => return Some((floor + 1..ceiling).take(count).collect()),
            1 if floor == COMMON => LAST_RUN_WEIGHT,
            level if self.is_bare => floor.max(FIRST_BARE[level].saturating_sub(0x100)),
            _ => floor,
        };
        // No weight may be the start of another, so a short one takes up all the longer ones under it.
        let under = |weight: u32| (1u64 << (weight.trailing_zeros() / 8 * 8)) - 1;
        let first = u64::from(floor) + under(floor) + 1;
        let steps: &[u64] = if self.level == 0 { &[1 << 16, 1 << 8, 1] } else { &[1] };
        steps.iter().find_map(|&step| {
            let all = (first.div_ceil(step)..u64::from(ceiling) / step).map(|number| (number * step) as u32);
            let free: Vec<u32> = all.filter(|&weight| self.is_valid(weight, step)).take(count).collect();
            (free.len() == count).then_some(free)
        })
    }

    /// Bytes 0 and 1 end keys and levels, and the top two bits of a case byte are not weight.
    fn is_valid(&self, weight: u32, step: u64) -> bool {
        let [lead, second, third, last] = weight.to_be_bytes();
        match self.level {
            0 => {
                let seconds = if root::is_compressible(lead.into()) { 4..=0xFE } else { 2..=0xFF };
                seconds.contains(&second) && (third > 1 || step > 1 << 8) && (last > 1 || step > 1)
            }
            1 => last > 1,
            _ => (2..=0x3F).contains(&last),
        }
    }
}
