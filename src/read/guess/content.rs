//! What the values of a column say: their kind, how many there are, how they repeat, their script.

use foldhash::HashSet;
use icu_properties::CodePointMapData;
use icu_properties::props::Script;

use super::vocabulary::{ARTICLES, FLAGS, GENDERS, STATUSES, WORD_CLASSES};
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

impl ValueKind {
    /// Of two that fit a column, the first is taken.
    const CLOSED: [Self; 12] = [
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
    ];

    pub fn fits(self, value: &str) -> bool {
        let only = |words: &str| is_made_of(words, value);
        let ends_in = |endings: &str| {
            let ending = value.trim_end_matches(']').rsplit_once('.').map(|(_, ending)| ending);
            ending.is_some_and(|ending| is_among(endings, &ending.to_ascii_lowercase()))
        };
        match self {
            Empty => value.is_empty(),
            Dates => is_date(value),
            Numbers => {
                value.contains(|c: char| c.is_ascii_digit())
                    && value.chars().all(|c| c.is_ascii_digit() || ".,-+%#) ".contains(c))
            }
            Links => ["http://", "https://", "www."].iter().any(|start| value.starts_with(start)),
            Pictures => ends_in("png jpg jpeg"),
            Files => {
                ends_in("mp3 wav ogg m4a opus flac mp4 webm gif svg webp pdf html htm md")
                    || value.starts_with("<img ") && value.find('>') == Some(value.len() - 1)
            }
            Genders => only(GENDERS),
            Articles => only(ARTICLES),
            WordClasses => only(WORD_CLASSES),
            Flags => is_among(FLAGS, &value.to_lowercase()),
            Statuses => only(STATUSES),
            Languages => language::from_name(value).or_else(|| language::from_known_tag(value)).is_some(),
            Ids => {
                value.bytes().all(|byte| byte.is_ascii_graphic())
                    && value.contains(|c: char| c.is_ascii_digit() || c == '_')
            }
            Text => true,
        }
    }
}

/// Whether `n.`, `der/die` or `verb (transitive)` has no other words than these.
fn is_made_of(known: &str, value: &str) -> bool {
    let words = value.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    value.len() < 40
        && words.clone().count() > 0
        && words.clone().all(|word| is_among(known, &word.to_lowercase()))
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
    pub content: ValueKind,
    pub filled: usize,
    pub distinct: usize,
    /// In characters, on average.
    pub length: usize,
}

impl Profile {
    pub fn of(values: &[&str]) -> Self {
        let values: Vec<&str> = values.iter().copied().filter(|value| is_filled(value)).collect();
        let filled = values.len();
        let distinct = HashSet::from_iter(&values).len();
        let fits = |content: &ValueKind| {
            // No list has every name of a word class.
            let strays = if *content == WordClasses { filled / 3 } else { filled / 10 };
            let is_plausible = match content {
                Genders => values.iter().any(|value| value.starts_with(['f', 'F', 'm', 'M', 'м', 'ж'])),
                Articles => distinct < filled || filled <= 3,
                Flags | Statuses | Languages => distinct < filled || filled < 3,
                Ids => are_uniform(&values) && 3 * distinct > filled,
                _ => true,
            };
            is_plausible && values.iter().filter(|value| !content.fits(value)).nth(strays).is_none()
        };
        let content =
            if filled == 0 { Empty } else { ValueKind::CLOSED.into_iter().find(fits).unwrap_or(Text) };
        let length = values.iter().map(|value| value.chars().count()).sum::<usize>() / filled.max(1);
        Self { content, filled, distinct, length }
    }

    /// Headwords repeat too, once for each sense, but there are many more of them than of lessons.
    pub fn is_repetitive(&self) -> bool {
        self.filled >= 4 && 2 * self.distinct <= self.filled && self.distinct.pow(2) <= 8 * self.filled
    }
}

/// People type a dash where they have nothing to say.
pub fn is_filled(value: &str) -> bool {
    !matches!(value, "" | "-" | "–" | "—")
}

/// Ids share a beginning or a length, or are names from a program. Words with tone numbers do not.
fn are_uniform(values: &[&str]) -> bool {
    let alike = |same: fn(&str, &str) -> bool| values.iter().all(|value| same(value, values[0]));
    alike(|one, other| one.len() == other.len() && one.len() > 2)
        || values.len() > 2 && alike(|one, other| one.chars().next() == other.chars().next())
        || alike(|one, _| one.len() > 15 || one.contains(['_', '-', ':', '.']))
}

/// The script of the first letter.
pub fn script(value: &str) -> Option<Script> {
    match CodePointMapData::<Script>::new().get(value.chars().find(|c| c.is_alphabetic())?) {
        Script::Hiragana | Script::Katakana => Some(Script::Han),
        Script::Common | Script::Inherited => None,
        script => Some(script),
    }
}
