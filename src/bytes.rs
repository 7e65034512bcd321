//! Searching short texts eight bytes at a time, where a call to memchr costs more than the search.

const ONES: u64 = u64::MAX / 0xFF;
const TOPS: u64 = ONES << 7;

/// Eight bytes. A test on them gives a mask with the top bit of each byte that passes.
#[derive(Clone, Copy)]
pub struct Eight(u64);

impl Eight {
    pub fn at(bytes: &[u8], offset: usize) -> Option<Self> {
        Some(Self(u64::from_le_bytes(*bytes.get(offset..)?.first_chunk()?)))
    }

    /// `limit` is at most 0x80.
    pub fn below(self, limit: u8) -> u64 {
        !((self.0 | TOPS).wrapping_sub(ONES * u64::from(limit)) | self.0) & TOPS
    }

    pub fn equal(self, byte: u8) -> u64 {
        Self(self.0 ^ (ONES * u64::from(byte))).below(1)
    }

    pub fn not_printable_ascii(self) -> u64 {
        self.below(b' ') | self.equal(0x7F) | self.0 & TOPS
    }
}

/// The place of the first byte in a mask.
pub fn first_in(mask: u64) -> usize {
    mask.trailing_zeros() as usize / 8
}

/// Whether any byte passes `test`.
#[inline]
pub fn any(bytes: &[u8], test: impl Fn(Eight) -> u64) -> bool {
    // Reads that overlap serve every length with few branches.
    let four = |part: &[u8; 4]| u64::from(u32::from_le_bytes(*part));
    let mask = if let Some(last) = bytes.len().checked_sub(8) {
        let at = |offset: usize| Eight::at(bytes, offset.min(last)).map_or(0, &test);
        let round = |start: usize| at(start) | at(start + 8) | at(start + 16) | at(start + 24);
        (0..bytes.len()).step_by(32).fold(0, |mask, start| mask | round(start))
    } else if let Some((start, end)) = bytes.first_chunk().zip(bytes.last_chunk()) {
        test(Eight(four(start) | four(end) << 32))
    } else if let Some((&start, &end)) = bytes.first().zip(bytes.last()) {
        test(Eight(four(&[start, bytes[bytes.len() / 2], end, end]) * (1 << 32 | 1)))
    } else {
        0
    };
    mask != 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eight_at_a_time_finds_what_one_at_a_time_does() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..20_000 {
            let bytes: Vec<u8> = (0..random.usize(..80)).map(|_| random.u8(..)).collect();
            let (byte, limit) = (random.u8(..), random.u8(..9));
            assert_eq!(any(&bytes, |eight| eight.equal(byte)), bytes.contains(&byte));
            assert_eq!(any(&bytes, |eight| eight.below(limit)), bytes.iter().any(|&byte| byte < limit));
        }
    }
}
