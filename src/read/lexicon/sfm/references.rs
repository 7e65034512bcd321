//! References as people type them in Toolbox: `abu`, `abu2`, `abu2 1`, `abu_2.B`.

use foldhash::{HashMap, HashSet};

use super::codes;
use crate::dictionary::{Markup, Rich, cleaned, reference_text};

/// Bytes in the longest way of naming a sense, after the headword.
const LONGEST_TAIL: usize = 16;

#[derive(Default)]
pub struct Headwords {
    /// The words that have an entry or a subentry, each with its homograph numbers.
    words: HashMap<String, HashSet<String>>,
    /// The word and the homograph number of each record that has an id.
    by_id: HashMap<String, (String, String)>,
}

impl Headwords {
    pub fn add(&mut self, word: &str, homograph: &str) {
        let numbers = self.words.entry(cleaned(&codes::plain(word))).or_default();
        if !homograph.is_empty() {
            numbers.insert(homograph.to_owned());
        }
    }

    pub fn add_id(&mut self, id: &str, word: &str, homograph: &str) {
        self.by_id.insert(id.to_owned(), (cleaned(&codes::plain(word)), homograph.to_owned()));
    }

    /// Appends a list of references, and returns those that lead nowhere.
    pub fn push_list(&self, rich: &mut Rich, list: &str) -> Vec<String> {
        let list = cleaned(list);
        if self.words.contains_key(&list) {
            rich.push_marked(Markup::Reference, &list);
            return Vec::new();
        }
        let mut missing = Vec::new();
        for piece in list.split_inclusive([',', ';']) {
            let start = piece.trim_start();
            let typed = start.trim_end_matches([',', ';']).trim_end();
            rich.push(&piece[..piece.len() - start.len()]);
            if !typed.is_empty() && !self.push_one(rich, typed) {
                missing.push(typed.to_owned());
            }
            rich.push(&start[typed.len()..]);
        }
        missing
    }

    /// False if there is no such entry.
    pub fn push_one(&self, rich: &mut Rich, typed: &str) -> bool {
        let ends = (1..=typed.len()).rev().take(LONGEST_TAIL).filter(|&end| typed.is_char_boundary(end));
        let found = ends.map(|end| typed.split_at(end)).find_map(|(word, rest)| {
            let (homograph, sense) = split_number(rest);
            let numbers = self.words.get(word)?;
            let is_known = names_sense(sense) && (homograph.is_empty() || numbers.contains(homograph));
            is_known.then_some((word, homograph, sense))
        });
        let found = found.or_else(|| {
            self.by_id.get(typed).map(|(word, homograph)| (word.as_str(), homograph.as_str(), ""))
        });
        match (found, numbered(typed)) {
            (Some((word, homograph, sense)), _) => {
                rich.append(Rich::reference(word, homograph).value());
                rich.push(sense);
            }
            (None, Some((word, homograph, rest))) => rich.push(&(reference_text(word, homograph) + rest)),
            (None, None) => rich.push(typed),
        }
        found.is_some()
    }
}

/// The word, the number and the rest of `abu_2.B`.
pub fn numbered(typed: &str) -> Option<(&str, &str, &str)> {
    let at = typed.rfind('_').filter(|&at| at > 0)?;
    let (homograph, rest) = split_number(&typed[at..]);
    (!homograph.is_empty()).then_some((&typed[..at], homograph, rest))
}

fn split_number(text: &str) -> (&str, &str) {
    let digits = text.strip_prefix('_').unwrap_or(text);
    match digits.bytes().take_while(u8::is_ascii_digit).count() {
        0 => ("", text),
        length => digits.split_at(length),
    }
}

/// Whether this is nothing, or something like ` 2a`, `.B` or `–1`.
fn names_sense(tail: &str) -> bool {
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_digit()) || name.len() == 1 && name != name.to_lowercase()
    };
    let mut names = tail.split([' ', '.', '–', ':']);
    names.next() == Some("") && names.all(is_name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn homograph_numbers_are_raised_and_senses_kept() {
        let mut headwords = Headwords::default();
        for (word, homograph) in [("u-", "1"), ("ne", "1"), ("ne", "2"), ("ma55", ""), ("a, b", "")] {
            headwords.add(word, homograph);
        }
        for (typed, printed, missing) in [
            ("u-_1", "u-¹", 0),
            ("ne_1.B–1 ; ne2 3a", "ne¹.B–1 ; ne² 3a", 0),
            ("ma55, ma5, ne3", "ma55, ma5, ne3", 2),
            ("a, b", "a, b", 0),
            ("ne pwa, lost_2", "ne pwa, lost²", 2),
        ] {
            let mut rich = Rich::default();
            assert_eq!((headwords.push_list(&mut rich, typed).len(), rich.text()), (missing, printed));
        }
    }
}
