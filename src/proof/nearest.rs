//! Finds the headwords that are one slip away from many words at once, in one pass over the headwords.

use foldhash::HashMap;

/// In shorter words, one slip leads to too many others.
const SHORTEST: usize = 4;
const LONGEST: usize = 40;
/// Further words only get a headword that differs in case. Nobody reads so many hints.
const MOST_WORDS: usize = 20_000;
/// How many words that lose a letter to one and the same are compared with a headword.
const MOST_ALIKE: usize = 30;

/// For each of `words`, a headword that is the same but for its case, or else the first that is one slip away.
pub fn nearest_words<'a, 'h>(
    words: impl Iterator<Item = &'a str>,
    headwords: impl Iterator<Item = &'h str>,
) -> Vec<Option<&'h str>> {
    let mut numbers = HashMap::<String, usize>::default();
    let mut distinct = Vec::new();
    let mut number_of = |word: &str| {
        *numbers.entry(word.to_lowercase()).or_insert_with_key(|lower| {
            distinct.push(lower.clone());
            distinct.len() - 1
        })
    };
    let wanted = Vec::from_iter(words.map(&mut number_of));
    if wanted.is_empty() {
        return Vec::new();
    }
    // Two words that are one slip apart become equal when each loses a letter, or none.
    let mut by_shortened = HashMap::<String, Vec<usize>>::default();
    let mut shortened = String::new();
    for (number, word) in distinct.iter().enumerate().take(MOST_WORDS) {
        if word.chars().count() >= SHORTEST {
            each_shortened(word, &mut shortened, |short| {
                by_shortened.entry(short.into()).or_default().push(number)
            });
        }
    }
    let mut same = vec![None; distinct.len()];
    let mut near = vec![None; distinct.len()];
    for headword in headwords {
        let lower = headword.to_lowercase();
        if let Some(&number) = numbers.get(&lower) {
            same[number].get_or_insert(headword);
        }
        each_shortened(&lower, &mut shortened, |short| {
            for &number in by_shortened.get(short).into_iter().flatten().take(MOST_ALIKE) {
                if near[number].is_none() && strsim::osa_distance(&distinct[number], &lower) == 1 {
                    near[number] = Some(headword);
                }
            }
        });
    }
    wanted.into_iter().map(|number| same[number].or(near[number])).collect()
}

/// Calls `look` for the word, and for the word without each of its letters.
fn each_shortened(word: &str, buffer: &mut String, mut look: impl FnMut(&str)) {
    if word.chars().nth(LONGEST).is_some() {
        return;
    }
    look(word);
    for (at, letter) in word.char_indices() {
        buffer.clear();
        buffer.push_str(&word[..at]);
        buffer.push_str(&word[at + letter.len_utf8()..]);
        look(buffer);
    }
}
