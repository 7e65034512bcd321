//! A short cut for the commonest record: an object of strings without escapes, and of lists of such objects.
//!
//! It saves a third of the time for a large file of JSON Lines.

use super::keys::Keys;
use crate::bytes;
use crate::dictionary::{Builder, FieldId, Level, NodeId};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PlainStep<'a> {
    /// A value for the last node of this level.
    Set(Level, FieldId, &'a str),
    /// A node of the second level, below the last one of the first.
    Add(Level, Level),
}

/// Takes in the object at `start`, and tells where it ends. Anything else, and any new key, is left to serde_json.
pub fn read<'a>(
    (text, start): (&'a str, usize),
    keys: &mut Keys,
    builder: &mut Builder,
    steps: &mut Vec<PlainStep<'a>>,
) -> Option<usize> {
    steps.clear();
    if keys.has_word_classes {
        return None;
    }
    let end = PlainScanner { text, keys, steps }.object(start, Level::Entry)?;
    let mut nodes = [NodeId::ROOT; Level::ALL.len()];
    for step in steps {
        match *step {
            PlainStep::Set(level, field, value) => builder.set(nodes[level as usize], field, value),
            PlainStep::Add(above, level) => {
                nodes[level as usize] = builder.child(nodes[above as usize], level)
            }
        }
    }
    Some(end)
}

struct PlainScanner<'a, 's> {
    text: &'a str,
    keys: &'s mut Keys,
    steps: &'s mut Vec<PlainStep<'a>>,
}

impl<'a> PlainScanner<'a, '_> {
    fn object(&mut self, start: usize, level: Level) -> Option<usize> {
        let mut at = self.after(start, b'{')?;
        loop {
            let (slot, end) = self.key(at, level)?;
            let slot = &self.keys.slots[slot];
            let value = self.after(end, b':')?;
            at = match slot.nodes {
                Some(below) if slot.has_nodes => self.list(value, level, below)?,
                Some(_) => return None,
                None => {
                    let (value, end) = self.string(value)?;
                    self.steps.push(PlainStep::Set(level, slot.field?, value));
                    end
                }
            };
            match self.after(at, b',') {
                Some(next) => at = next,
                None => return self.after(at, b'}'),
            }
        }
    }

    fn list(&mut self, start: usize, above: Level, level: Level) -> Option<usize> {
        let mut item = self.after(start, b'[')?;
        loop {
            self.steps.push(PlainStep::Add(above, level));
            let end = self.object(item, level)?;
            match self.after(end, b',') {
                Some(next) => item = next,
                None => return self.after(end, b']'),
            }
        }
    }

    /// The slot of the key at `at`, and where the key ends.
    #[inline(always)]
    fn key(&mut self, at: usize, level: Level) -> Option<(usize, usize)> {
        let start = self.after(at, b'"')?;
        if let Some(found) = self.keys.expected_at(&self.text.as_bytes()[start..], level) {
            return Some((found.0, start + found.1));
        }
        let (key, end) = self.string(at)?;
        Some((self.keys.next(key, level), end))
    }

    /// The offset after `sign`, if it is at `at` or follows one blank there.
    #[inline(always)]
    fn after(&self, at: usize, sign: u8) -> Option<usize> {
        match self.text.as_bytes().get(at..)? {
            [first, ..] if *first == sign => Some(at + 1),
            [b' ', second, ..] if *second == sign => Some(at + 2),
            _ => None,
        }
    }

    #[inline(always)]
    fn string(&self, at: usize) -> Option<(&'a str, usize)> {
        let text = self.text;
        let start = self.after(at, b'"')?;
        let mut block = start;
        while block < text.len() {
            let found = bytes::passing::<32>(&text.as_bytes()[block..], |some| {
                some.equal(b'"') | some.equal(b'\\') | some.below(b' ')
            });
            if found != 0 {
                let end = block + found.trailing_zeros() as usize;
                return (text.as_bytes()[end] == b'"').then(|| (&text[start..end], end + 1));
            }
            block += 32;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::dictionary::Grouping;

    #[test]
    fn what_the_short_cut_takes_serde_json_reads_the_same() {
        let mut random = fastrand::Rng::with_seed(4);
        let mut keys = Keys::default();
        let mut builder = Builder::new(Grouping::AsGiven);
        let mut taken = 0;
        for _ in 0..20_000 {
            let signs =
                ["a", "ü", "a few longer words", "!", "中", " ", ":", ",", "}", "\"", "\\n", "\\\\n", "\t"];
            let mut word = |most| {
                (0..random.usize(..=most)).map(|_| signs[random.usize(..signs.len())]).collect::<String>()
            };
            let record = format!("{{\"1{}\": \"{}\",\"2{}\":\"{}\"}}", word(1), word(3), word(1), word(3));
            let mut found = Vec::new();
            let end =
                PlainScanner { text: &record, keys: &mut keys, steps: &mut found }.object(0, Level::Entry);
            let members =
                serde_json::from_str::<BTreeMap<String, String>>(&record[..end.unwrap_or(record.len())]);
            let expected = members.iter().flatten().map(|(key, value)| {
                let slot = keys.next(key, Level::Entry);
                PlainStep::Set(Level::Entry, keys.field(slot, &mut builder), value)
            });
            let expected = Vec::from_iter(expected);
            assert!(end.is_none() || expected == found, "{record}");
            taken += usize::from(end.is_some());
        }
        assert!(taken > 2000);
    }
}
