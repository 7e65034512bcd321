//! Finding headwords from inflected words, phrases and whole documents.

use foldhash::HashMap;

use super::stem::Stems;
use crate::diagnostic::{Code, Error, Result, Warnings, list, option, quote};
use crate::dictionary::Dictionary;
use crate::order::Order;
use crate::text::word_boundaries;

/// A text with more words than this on an average line is prose, whose phrases run across lines.
const LONGEST_LIST_LINE: usize = 4;
const NEAR_MISSES: usize = 3;
const LONGEST_NEAR_MISS: usize = 200;

pub fn apply(
    dictionary: &mut Dictionary,
    words: &[String],
    documents: &[String],
    order: &Order,
    warnings: &mut Warnings,
) -> Result<()> {
    let locale = &order.locale;
    let stems = Stems::new(&locale.id);
    if !stems.has_stemmer() {
        let (reason, help) = if locale.id.language.is_unknown() {
            (
                "the dictionary names no language".into(),
                format!("give the language with {}", option("locale")),
            )
        } else {
            (
                format!("there is no stemmer for {}", quote(locale.id.language.as_str())),
                "give each word as its headword is written".into(),
            )
        };
        warnings.push(
            Code::LookupMiss,
            Error::new(format!("{reason}, so only exact matches are found")).help(help),
        );
    }
    let phrases: Vec<Vec<String>> =
        words.iter().map(|word| tokens(word).map(|token| stems.of(token)).collect()).collect();
    let concordance = Concordance::new(documents, &stems);
    let mut is_found = vec![false; phrases.len()];
    let mut kept = Vec::new();
    for &entry in &dictionary.entries {
        let mut is_wanted = false;
        for form in forms(dictionary.headword_of(entry), order) {
            let mut form_stems = tokens(form).map(|token| stems.of(token)).peekable();
            // Most headwords fail on their first word, which saves stemming the rest.
            let Some(first) = form_stems.peek() else { continue };
            if !concordance.places.contains_key(first)
                && !phrases.iter().any(|phrase| phrase.first() == Some(first))
            {
                continue;
            }
            let form_stems: Vec<String> = form_stems.collect();
            for (phrase, is_found) in phrases.iter().zip(&mut is_found) {
                if *phrase == form_stems {
                    *is_found = true;
                    is_wanted = true;
                }
            }
            is_wanted = is_wanted || concordance.contains(&form_stems);
        }
        if is_wanted {
            kept.push(entry);
        }
    }

    let missed = words.iter().zip(is_found).filter(|(_, is_found)| !is_found);
    let mut misses: Vec<Error> = missed.map(|(word, _)| miss(word, dictionary, &stems)).collect();
    // If nothing was found at all, the last miss is the error.
    let error = if kept.is_empty() { misses.pop() } else { None };
    for miss in misses {
        warnings.push(Code::LookupMiss, miss);
    }
    dictionary.entries = kept;
    error.map_or(Ok(()), Err)
}

/// The forms that a headword is found by: with and without its ignored prefix, and with and without its label.
fn forms<'a>(headword: &'a str, order: &Order) -> impl Iterator<Item = &'a str> + use<'a> {
    let stripped = order.ignored_prefixes.strip(headword);
    let without_prefix = (stripped.len() < headword.len()).then_some(stripped);
    [Some(headword), without_label(headword), without_prefix, without_prefix.and_then(without_label)]
        .into_iter()
        .flatten()
}

/// Words and signs. A hyphen between words is like a blank.
fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let edges = word_boundaries(text);
    let is_inner_hyphen = |start: usize, end: usize| {
        matches!(&text[start..end], "-" | "‐" | "‑")
            && text[..start].ends_with(char::is_alphanumeric)
            && text[end..].starts_with(char::is_alphanumeric)
    };
    let spans = (1..edges.len()).map(move |index| (edges[index - 1], edges[index]));
    spans
        .filter(move |&(start, end)| !is_inner_hyphen(start, end))
        .map(|(start, end)| text[start..end].trim())
        .filter(|token| !token.is_empty())
}

/// `bank` of `bank (river)`.
fn without_label(headword: &str) -> Option<&str> {
    if !headword.ends_with([')', ']', '}']) {
        return None;
    }
    let (word, _) = headword.split_once(['(', '[', '{'])?;
    word.strip_suffix(' ')
}

/// The stems of some texts, and where each occurs.
#[derive(Default)]
struct Concordance {
    /// An empty stem marks a boundary that no phrase may cross.
    stems: Vec<String>,
    places: HashMap<String, Vec<usize>>,
}

impl Concordance {
    fn new(documents: &[String], stems: &Stems<'_>) -> Self {
        let mut text = Self::default();
        for document in documents {
            let lines = || document.lines().flat_map(|line| line.split('\r'));
            let filled_lines = lines().filter(|line| !line.trim().is_empty()).count();
            let ends_sentence =
                |line: &str| line.trim().contains(' ') && line.trim_end().ends_with(['.', '!', '?']);
            let is_prose = document.split_whitespace().count() > LONGEST_LIST_LINE * filled_lines
                || 4 * lines().filter(|line| ends_sentence(line)).count() >= filled_lines;
            for line in lines() {
                for stem in tokens(line).map(|token| stems.of(token)) {
                    text.places.entry(stem.clone()).or_default().push(text.stems.len());
                    text.stems.push(stem);
                }
                if !is_prose || line.trim().is_empty() {
                    text.stems.push(String::new());
                }
            }
            text.stems.push(String::new());
        }
        text
    }

    fn contains(&self, phrase: &[String]) -> bool {
        let places = phrase.iter().map(|stem| self.places.get(stem).map_or(&[][..], Vec::as_slice));
        let Some((offset, rarest)) = places.enumerate().min_by_key(|(_, places)| places.len()) else {
            return false;
        };
        let mut starts = rarest.iter().filter_map(|place| place.checked_sub(offset));
        starts.any(|start| self.stems[start..].starts_with(phrase))
    }
}

fn miss(word: &str, dictionary: &Dictionary, stems: &Stems<'_>) -> Error {
    let beginning = |text: &str| stems.plain(&text[..text.floor_char_boundary(LONGEST_NEAR_MISS)]);
    let wanted = beginning(word);
    let mut nearest: Vec<(usize, &str)> = Vec::new();
    for headword in dictionary.entries.iter().map(|&entry| dictionary.headword_of(entry)) {
        let to_beat = nearest.get(NEAR_MISSES - 1).map_or(usize::MAX, |&(distance, _)| distance);
        if headword.chars().count().abs_diff(wanted.chars().count()) <= to_beat {
            nearest.push((strsim::osa_distance(&wanted, &beginning(headword)), headword));
            nearest.sort_unstable();
            nearest.dedup();
            nearest.truncate(NEAR_MISSES);
        }
    }
    let best = nearest.first().map_or(0, |&(distance, _)| distance);
    let close = nearest
        .into_iter()
        .filter(|&(distance, _)| distance <= best + 1)
        .map(|(_, headword)| quote(headword));
    Error::new(format!("no headword matches {}", quote(word)))
        .help(format!("nearest: {}", list(close, NEAR_MISSES)))
}
