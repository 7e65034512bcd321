//! Searching short texts sixteen bytes at a time, where a call to memchr costs more than the search.

use wide::u8x16;

/// Sixteen bytes in one SIMD register. A test on them gives a mask, in which each byte that passes is all ones.
#[derive(Clone, Copy)]
pub struct ByteVector(u8x16);

impl ByteVector {
    pub fn below(self, limit: u8) -> u8x16 {
        self.0.simd_lt(u8x16::splat(limit))
    }

    pub fn above(self, limit: u8) -> u8x16 {
        self.0.simd_gt(u8x16::splat(limit))
    }

    pub fn equal(self, byte: u8) -> u8x16 {
        self.0.simd_eq(u8x16::splat(byte))
    }

    pub fn not_printable_ascii(self) -> u8x16 {
        self.below(b' ') | self.above(b'~')
    }
}

/// A bit for each of the first `COUNT` bytes that passes `test`. `COUNT` is 16, 32 or 64.
#[inline(always)]
pub fn passing<const COUNT: usize>(bytes: &[u8], test: impl Fn(ByteVector) -> u8x16) -> u64 {
    let bits = |block: &[u8; COUNT]| {
        let parts = block.as_chunks().0.iter().map(|&part| test(ByteVector(part.into())).to_bitmask());
        parts.rev().fold(0, |bits, part| bits << 16 | u64::from(part))
    };
    match bytes.first_chunk() {
        Some(block) => bits(block),
        None => bits(&padded(bytes)) & ((1 << bytes.len()) - 1),
    }
}

#[cold]
fn padded<const COUNT: usize>(bytes: &[u8]) -> [u8; COUNT] {
    std::array::from_fn(|at| bytes.get(at).copied().unwrap_or_default())
}

/// Whether one of the first `length` bytes passes `test`. The bytes after them are read too, which saves branches.
#[inline(always)]
pub fn any_of_first(length: usize, bytes: &[u8], test: impl Fn(ByteVector) -> u8x16) -> bool {
    match length {
        0..=32 if bytes.len() >= 32 => passing::<32>(bytes, test) & ((1 << length) - 1) != 0,
        _ => any(&bytes[..length], test),
    }
}

/// Whether any byte passes `test`.
#[inline]
pub fn any(bytes: &[u8], test: impl Fn(ByteVector) -> u8x16) -> bool {
    // Reads that overlap serve every length with few branches.
    let length = bytes.len();
    if length > 16 {
        let at = |offset: usize| passing::<16>(&bytes[offset.min(length - 16)..], &test);
        return (0..length)
            .step_by(64)
            .any(|start| at(start) | at(start + 16) | at(start + 32) | at(start + 48) != 0);
    }
    let four = |offset: usize| *bytes[offset.min(length - 4)..].first_chunk().unwrap_or(&[0; 4]);
    let all = match *bytes {
        [] => return false,
        [first, .., last] | [first @ last] if length < 4 => [[first, bytes[length / 2], last, last]; 4],
        _ => [four(0), four(4), four(8), four(12)],
    };
    passing::<16>(all.as_flattened(), test) != 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sixteen_at_a_time_finds_what_one_at_a_time_does() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..20_000 {
            let bytes: Vec<u8> = (0..random.usize(..150)).map(|_| random.u8(..)).collect();
            let (byte, limit, length) = (random.u8(..), random.u8(..9), random.usize(..=bytes.len()));
            assert_eq!(any(&bytes, |some| some.equal(byte)), bytes.contains(&byte));
            let is_low = bytes[..length].iter().any(|&byte| byte < limit);
            assert_eq!(any_of_first(length, &bytes, |some| some.below(limit)), is_low);
            let bits = bytes.iter().take(64).rev().fold(0, |bits, &own| bits << 1 | u64::from(own < byte));
            assert_eq!(passing::<64>(&bytes, |some| some.below(byte)), bits);
        }
    }
}
