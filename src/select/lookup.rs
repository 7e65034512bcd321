//! Finding headwords from inflected words, phrases and whole documents.

use foldhash::HashMap;

use super::stem::Stems;
use crate::diagnostic::{Code, Error, Result, Warnings, list, quote};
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
        let (reason, help) = match locale.id.language.is_unknown() {
            true => ("the dictionary names no language".into(), "give the language with --locale"),
            false => (
                format!("there is no stemmer for {}", quote(locale.id.language.as_str())),
                "give each word as its headword is written",
            ),
        };
        warnings.push(
            Code::LookupMiss,
            Error::new(format!("{reason}, so only exact matches are found")).help(help),
        );
    }
    let phrases: Vec<Vec<String>> =
        words.iter().map(|word| tokens(word).map(|token| stems.of(token)).collect()).collect();
    let text = Concordance::new(documents, &stems);
    let mut is_found = vec![false; phrases.len()];
    let mut is_wanted = |headword: &str| {
        let mut headword = tokens(headword).map(|token| stems.of(token)).peekable();
        let may_match = |first: &String| {
            text.places.contains_key(first) || phrases.iter().any(|phrase| phrase.first() == Some(first))
        };
        if !headword.peek().is_some_and(may_match) {
            return false;
        }
        let headword: Vec<String> = headword.collect();
        is_found.iter_mut().zip(&phrases).for_each(|(is_found, phrase)| *is_found |= *phrase == headword);
        phrases.contains(&headword) || text.contains(&headword)
    };
    let kept = dictionary.entries.iter().copied().filter(|&entry| {
        let headword = dictionary.headword_of(entry);
        let bare = Some(order.ignored_prefixes.strip(headword)).filter(|bare| bare.len() < headword.len());
        let forms = [Some(headword), bare].into_iter().flatten();
        let forms = forms.flat_map(|form| [Some(form), without_label(form)]).flatten();
        forms.filter(|form| is_wanted(form)).count() > 0
    });
    let kept: Vec<_> = kept.collect();

    let missed = words.iter().zip(is_found).filter(|(_, is_found)| !is_found);
    let mut misses: Vec<Error> = missed.map(|(word, _)| miss(word, dictionary, &stems)).collect();
    let fatal = misses.pop_if(|_| kept.is_empty());
    misses.into_iter().for_each(|miss| warnings.push(Code::LookupMiss, miss));
    dictionary.entries = kept;
    fatal.map_or(Ok(()), Err)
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
    let (word, _) = headword.split_once(['(', '[', '{']).filter(|_| headword.ends_with([')', ']', '}']))?;
    word.strip_suffix(' ')
}

/// The stems of some texts, and where each occurs.
#[derive(Default)]
struct Concordance {
    /// An empty stem stands where no phrase may run on.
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
        places.enumerate().min_by_key(|(_, places)| places.len()).is_some_and(|(offset, rarest)| {
            let mut starts = rarest.iter().filter_map(|place| place.checked_sub(offset));
            starts.any(|start| self.stems[start..].starts_with(phrase))
        })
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
