//! What the values of a column say: their kind, how many there are and how they repeat.

use foldhash::HashSet;

use super::vocabulary::is_listed;
use crate::dictionary::is_filled;
use crate::language;
use crate::text::is_among;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ValueKind {
    Empty,
    Dates,
    Numbers,
    Links,
    Pictures,
    Files,
    Genders,
    Articles,
    WordClasses,
    Flags,
    Statuses,
    Languages,
    Ids,
    Text,
}

use ValueKind::*;

/// Of two kinds that fit a column, the first is taken.
const CLOSED_KINDS: [ValueKind; 12] =
    [Dates, Numbers, Links, Pictures, Files, Genders, Articles, WordClasses, Flags, Statuses, Languages, Ids];

impl ValueKind {
    pub fn fits(self, value: &str) -> bool {
        let ends_in = |endings: &str| {
            let ending = value.trim_end_matches(']').rsplit_once('.').map(|(_, ending)| ending);
            ending.is_some_and(|ending| is_among(endings, &ending.to_ascii_lowercase()))
        };
        let has_digit = || value.contains(|c: char| c.is_ascii_digit());
        match self {
            Empty => value.is_empty(),
            Dates => is_date(value),
            Numbers => has_digit() && value.chars().all(|c| c.is_ascii_digit() || ".,-+%#) ".contains(c)),
            Links => ["http://", "https://", "www."].iter().any(|start| value.starts_with(start)),
            Pictures => ends_in("png jpg jpeg"),
            Files => {
                ends_in("mp3 wav ogg m4a opus flac mp4 webm gif svg webp pdf html htm md")
                    || value.starts_with("<img ") && value.find('>') == Some(value.len() - 1)
            }
            Genders => is_made_of("genders", value),
            Articles => is_made_of("articles", value),
            WordClasses => is_made_of("word classes", value) || qualifies_word_class(value),
            Flags => is_listed("flags", &value.to_lowercase()),
            Statuses => is_made_of("statuses", value),
            Languages => language::from_name(value).or_else(|| language::from_known_tag(value)).is_some(),
            Ids => value.bytes().all(|byte| byte.is_ascii_graphic()) && (has_digit() || value.contains('_')),
            Text => true,
        }
    }
}

/// Whether `n.`, `der/die` or `verb (transitive)` has only words of this list.
fn is_made_of(list: &str, value: &str) -> bool {
    value.len() < 40 && words_of(value).next().is_some() && words_of(value).all(|word| is_listed(list, &word))
}

/// `strong verb` or `Noun, loanword`.
fn qualifies_word_class(value: &str) -> bool {
    let words = Vec::from_iter(words_of(value).take(9));
    let classes = words.iter().filter(|word| word.len() > 3 && is_listed("word classes", word));
    words.len() > 1 && 2 * classes.count() >= words.len()
}

fn words_of(value: &str) -> impl Iterator<Item = String> {
    value.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}

/// `2024-02-29`, `29.2.2024` or `2/29/24`, with or without a time.
fn is_date(value: &str) -> bool {
    let day = value.split(['T', ' ']).next().unwrap_or_default();
    let lengths = day.split(['-', '/', '.']).map(|part| part.parse::<u16>().map_or(0, |_| part.len()));
    match Vec::from_iter(lengths.take(4))[..] {
        [4, 1 | 2, 1 | 2] | [1 | 2, 1 | 2, 4] => true,
        [1 | 2, 1 | 2, 2] => day.contains('/'),
        _ => false,
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Profile {
    pub kind: ValueKind,
    pub filled: usize,
    pub distinct: usize,
    /// In characters, on average.
    pub length: usize,
}

impl Profile {
    pub fn of(values: &[&str]) -> Self {
        let rows = values.len();
        let values: Vec<&str> = values.iter().copied().filter(|value| is_filled(value)).collect();
        let filled = values.len();
        let distinct = HashSet::from_iter(&values).len();
        let fits = |kind: &ValueKind| {
            // No list has every name of a word class.
            let strays = if *kind == WordClasses { filled / 3 } else { filled / 10 };
            let is_plausible = || match kind {
                Genders => values.iter().any(|value| value.starts_with(['f', 'F', 'm', 'M', 'м', 'ж'])),
                // A lone `v` on some rows is a tick.
                WordClasses => distinct > 1 || values[0].len() > 1 || filled == rows || filled < 3,
                // `de` on every row is German.
                Articles if distinct == 1 && filled > 2 => !Languages.fits(values[0]),
                Articles => distinct < filled || filled <= 3,
                Flags | Statuses | Languages => distinct < filled || filled < 3,
                Ids => are_generated(&values) && 3 * distinct > filled,
                _ => true,
            };
            values.iter().filter(|value| !kind.fits(value)).nth(strays).is_none() && is_plausible()
        };
        let kind = if filled == 0 { Empty } else { CLOSED_KINDS.into_iter().find(fits).unwrap_or(Text) };
        let length = values.iter().map(|value| value.chars().count()).sum::<usize>() / filled.max(1);
        Self { kind, filled, distinct, length }
    }

    /// Headwords repeat too, once for each sense, but there are many more of them than of lessons.
    pub fn is_repetitive(&self) -> bool {
        self.filled >= 3 && 2 * self.distinct <= self.filled && self.distinct.pow(2) <= 8 * self.filled
    }
}

/// Ids count on from one stem, have one length, or are names from a program. Formulas and words with tone numbers do not.
fn are_generated(values: &[&str]) -> bool {
    let stem = |value: &str| value.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
    let all = |holds: &dyn Fn(&str) -> bool| values.iter().all(|value| holds(value));
    all(&|value| stem(value) == stem(values[0]))
        || all(&|value| value.len() == values[0].len() && value.len() > 5)
        || all(&|value| value.len() > 15 || value.contains(['_', '-', ':', '.']))
}
