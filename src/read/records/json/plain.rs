//! A short cut for the commonest record: an object of strings without escapes, and of lists of such objects.

use crate::bytes::{self, Eight};

/// Lists in lists that the short cut follows: one for each level below the entry.
const DEEPEST: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Step<'a> {
    Member(&'a str, &'a str),
    /// Begins an object in the list under this key.
    Enter(&'a str),
    Leave,
}

/// Fills `steps` from the object at `start`, and tells where it ends. Anything else is left to serde_json.
pub fn steps<'a>(text: &'a str, start: usize, steps: &mut Vec<Step<'a>>) -> Option<usize> {
    steps.clear();
    object(text, start, steps, 0)
}

fn object<'a>(text: &'a str, start: usize, steps: &mut Vec<Step<'a>>, depth: usize) -> Option<usize> {
    let mut at = after(text, start, b'{')?;
    loop {
        let (key, end) = string(text, at)?;
        at = after(text, end, b':')?;
        if let Some((value, end)) = string(text, at) {
            steps.push(Step::Member(key, value));
            at = end;
        } else {
            let mut item = after(text, at, b'[').filter(|_| depth < DEEPEST)?;
            at = loop {
                steps.push(Step::Enter(key));
                let end = object(text, item, steps, depth + 1)?;
                steps.push(Step::Leave);
                match after(text, end, b',') {
                    Some(next) => item = next,
                    None => break after(text, end, b']')?,
                }
            };
        }
        match after(text, at, b',') {
            Some(next) => at = next,
            None => return after(text, at, b'}'),
        }
    }
}

/// The offset after `sign`, if it is at `at` or follows one blank there.
fn after(text: &str, at: usize, sign: u8) -> Option<usize> {
    match text.as_bytes().get(at..)? {
        [first, ..] if *first == sign => Some(at + 1),
        [b' ', second, ..] if *second == sign => Some(at + 2),
        _ => None,
    }
}

#[inline(always)]
fn string(text: &str, at: usize) -> Option<(&str, usize)> {
    let start = after(text, at, b'"')?;
    let mut block = start;
    loop {
        let eight = Eight::at(text.as_bytes(), block)?;
        let found = eight.equal(b'"') | eight.equal(b'\\') | eight.below(b' ');
        if found != 0 {
            let end = block + bytes::first_in(found);
            return (text.as_bytes()[end] == b'"').then(|| (&text[start..end], end + 1));
        }
        block += 8;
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
            if let Some(end) = steps(&text, 0, &mut found) {
                let expected: std::collections::BTreeMap<&str, &str> =
                    serde_json::from_str(&text[..end]).unwrap();
                let expected = expected.into_iter().map(|(key, value)| Step::Member(key, value));
                assert_eq!(Vec::from_iter(expected), found, "{record}");
                taken += 1;
            }
        }
        assert!(taken > 2000);
    }
}
