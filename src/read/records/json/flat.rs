//! A short cut for the commonest record: an object of strings without escapes.

/// Fills `members` from the object at `start`, and tells where it ends. Anything else is left to serde_json.
pub fn members<'a>(text: &'a str, start: usize, members: &mut Vec<(&'a str, &'a str)>) -> Option<usize> {
    members.clear();
    let mut at = after(text, start, b'{')?;
    loop {
        let (key, end) = string(text, at)?;
        let (value, end) = string(text, after(text, end, b':')?)?;
        members.push((key, value));
        match after(text, end, b',') {
            Some(next) => at = next,
            None => return after(text, end, b'}'),
        }
    }
}

/// The offset after `sign`, if it is at `at` or follows one blank there.
fn after(text: &str, at: usize, sign: u8) -> Option<usize> {
    let at = at + usize::from(*text.as_bytes().get(at)? == b' ');
    (*text.as_bytes().get(at)? == sign).then_some(at + 1)
}

fn string(text: &str, at: usize) -> Option<(&str, usize)> {
    const ONES: u64 = u64::MAX / 0xFF;
    let start = after(text, at, b'"')?;
    let mut end = start;
    loop {
        // Eight bytes at a time: subtracting sets the top bit of the first that is below `limit`.
        let bytes = u64::from_le_bytes(*text.as_bytes()[end..].first_chunk()?);
        let below =
            |bytes: u64, limit: u8| bytes.wrapping_sub(ONES * u64::from(limit)) & !bytes & (ONES << 7);
        let equal = |sign: u8| below(bytes ^ (ONES * u64::from(sign)), 1);
        let found = equal(b'"') | equal(b'\\') | below(bytes, b' ');
        end += found.trailing_zeros() as usize / 8;
        if found != 0 {
            return (text.as_bytes()[end] == b'"').then(|| (&text[start..end], end + 1));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_the_short_cut_takes_serde_json_reads_the_same() {
        let mut random = fastrand::Rng::with_seed(4);
        let mut taken = 0;
        for _ in 0..20_000 {
            let signs = ["a", "ü", "long words", "!", "#", "中", " ", ":", ",", "}", "\"", "\\n", "\t"];
            let mut word =
                || (0..random.usize(..4)).map(|_| signs[random.usize(..signs.len())]).collect::<String>();
            let record = format!("{{\"1{}\": \"{}\",\"2{}\":\"{}\"}}", word(), word(), word(), word());
            let (text, mut found) = (format!("{record}\n        "), Vec::new());
            if let Some(end) = members(&text, 0, &mut found) {
                let expected: std::collections::BTreeMap<&str, &str> =
                    serde_json::from_str(&text[..end]).unwrap();
                assert_eq!(expected, found.into_iter().collect(), "{record}");
                taken += 1;
            }
        }
        assert!(taken > 2000);
    }
}
