//! Finding a text inside values by its letters, as the language counts them.

use icu_collator::options::Strength;
use icu_segmenter::GraphemeClusterSegmenter;

use crate::diagnostic::Result;
use crate::dictionary::Dictionary;
use crate::order::{Comparer, Order};
use crate::parallel::{self, Threads};
use crate::text::word_boundaries;

/// Characters that may combine into one letter, as `dzs` does in Hungarian.
const LONGEST_LETTER: usize = 4;
/// Has no weight, but keeps the characters on its two sides from combining.
const JOINER: char = '\u{34F}';

pub fn apply(
    dictionary: &mut Dictionary,
    text: &str,
    whole_word: bool,
    order: &Order,
    threads: Threads,
) -> Result<()> {
    let letters = order.literal(Strength::Primary)?;
    let mut search = Search { letters, wanted: Vec::new(), whole_word };
    search.wanted = search.key(&text.split_whitespace().collect::<Vec<_>>().join(" "));
    let entries = &dictionary.entries;
    let found = threads.map(parallel::ranges(entries.len(), threads.for_work(entries.len(), 2000)), |part| {
        let is_hit = |(field, value)| Some(field) != dictionary.about.record_numbers && search.is_in(value);
        let has_text = |entry: &_| dictionary.store.values(*entry).any(is_hit);
        entries[part].iter().copied().filter(has_text).collect::<Vec<_>>()
    });
    dictionary.entries = found.concat();
    Ok(())
}

struct Search {
    letters: Comparer,
    wanted: Vec<u8>,
    whole_word: bool,
}

impl Search {
    fn key(&self, text: &str) -> Vec<u8> {
        let mut key = Vec::with_capacity(text.len());
        self.letters.append_key(text, &mut key);
        key
    }

    fn is_in(&self, value: &str) -> bool {
        // A phrase is found across a line break, a no-break space or a double blank.
        let is_tidy = !value.contains(['\n', '\u{A0}']) && !value.contains("  ");
        let tidied = (!is_tidy).then(|| value.split_whitespace().collect::<Vec<_>>().join(" "));
        let value = tidied.as_deref().unwrap_or(value);
        // Within a run of one script, a key leaves out the first byte of each letter.
        let Some(key_tail) = self.wanted.get(1..) else { return false };
        // A quick test, which most values fail.
        if memchr::memmem::find(&self.key(value), key_tail).is_none() {
            return false;
        }
        let edges = if self.whole_word {
            word_boundaries(value)
        } else {
            GraphemeClusterSegmenter::new().segment_str(value).collect()
        };
        (0..edges.len()).any(|first| self.begins_at(value, edges[first], &edges[first + 1..]))
    }

    fn begins_at(&self, value: &str, start: usize, ends: &[usize]) -> bool {
        let mut misses = 0;
        for &end in ends.iter().take(2 * self.wanted.len() + LONGEST_LETTER) {
            let key = self.key(&value[start..end]);
            if key == self.wanted
                && self.is_between_letters(value, start)
                && self.is_between_letters(value, end)
            {
                return true;
            }
            misses = if self.wanted.starts_with(&key) { 0 } else { misses + 1 };
            if misses == LONGEST_LETTER {
                break;
            }
        }
        false
    }

    /// False inside Czech `ch`.
    fn is_between_letters(&self, value: &str, at: usize) -> bool {
        let reach = 4 * LONGEST_LETTER;
        let before = &value[value.floor_char_boundary(at.saturating_sub(reach))..at];
        let after = &value[at..value.ceil_char_boundary(at + reach)];
        self.key(&format!("{before}{after}")) == self.key(&format!("{before}{JOINER}{after}"))
    }
}
