//! The first bytes of a word's letter key, as a number. Most pairs of words differ within them.

use super::Order;

const LENGTH: usize = 16;
/// Latin letters and signs end here. Other scripts compress their keys, so theirs cannot be joined.
const TABULATED: char = '\u{250}';

pub type Prefix = [u64; 2];

/// Whether the key fills the prefix, and so may be longer.
pub fn is_full(prefix: Prefix) -> bool {
    prefix[1] & 0xFF != 0
}

/// The key of one character, left-aligned.
#[derive(Clone, Copy)]
struct CharacterKey {
    bytes: [u8; 4],
    length: u8,
}

/// Joins the keys of single characters where that gives what the collator would.
pub struct Prefixes<'a> {
    order: &'a Order,
    character_keys: Vec<Option<CharacterKey>>,
}

impl<'a> Prefixes<'a> {
    /// Asks the collator for every word.
    pub fn plain(order: &'a Order) -> Self {
        Self { order, character_keys: Vec::new() }
    }

    pub fn tabulated(order: &'a Order) -> Self {
        let is_independent = order.table.independence_test();
        let character_key = |character: char| {
            let key = order.letter_key(&character.to_string());
            // Compression and numeric order show when the character is doubled.
            let joins = order.letter_key(&String::from_iter([character; 2])) == key.repeat(2);
            let mut bytes = [0; 4];
            bytes.get_mut(..key.len())?.copy_from_slice(&key);
            let is_usable = joins && is_independent(character) && !order.word_separators.contains(&character);
            is_usable.then_some(CharacterKey { bytes, length: key.len() as u8 })
        };
        Self { order, character_keys: ('\0'..TABULATED).map(character_key).collect() }
    }

    pub fn of(&self, word: &str, scratch: &mut Vec<u8>) -> Prefix {
        let mut bytes = [0; LENGTH + 4];
        if !self.join(word, &mut bytes) {
            self.order.write_letter_key(word, scratch);
            scratch.resize(bytes.len(), 0);
            bytes.copy_from_slice(scratch);
        }
        let number = u128::from_be_bytes(bytes.first_chunk().copied().unwrap_or_default());
        [(number >> 64) as u64, number as u64]
    }

    /// Appends the whole letter key.
    pub fn append_all_letters(&self, word: &str, key: &mut Vec<u8>) {
        let start = key.len();
        for character in word.chars() {
            let Some(Some(character_key)) = self.character_keys.get(character as usize) else {
                key.truncate(start);
                return self.order.append_letter_key(word, key);
            };
            key.extend_from_slice(&character_key.bytes);
            key.truncate(key.len() - character_key.bytes.len() + usize::from(character_key.length));
        }
    }

    fn join(&self, word: &str, bytes: &mut [u8; LENGTH + 4]) -> bool {
        let mut filled = 0;
        // One character past the end is looked at, since a mark there changes the letter before it.
        for character in word.chars() {
            let Some(Some(character_key)) = self.character_keys.get(character as usize) else { return false };
            if filled >= LENGTH {
                break;
            }
            bytes[filled..filled + 4].copy_from_slice(&character_key.bytes);
            filled += usize::from(character_key.length);
        }
        true
    }
}
