//! Gives each hit the line, the row or the paragraph where the user can mend it.

use foldhash::HashMap;

use super::Hit;
use crate::diagnostic::{Code, Diagnostic};
use crate::dictionary::{Dictionary, Origin, OriginFile, PlaceUnit};
use crate::text::{self, composed};

/// Bytes on each side of a fault that are searched for, and quoted.
const CONTEXT: usize = 20;
/// Bytes of a record that are searched.
const LONGEST_RECORD: usize = 1 << 16;
/// Further findings in one record get its first line.
const MOST_SEARCHES: usize = 100;
/// Columns of a headword that a finding repeats.
const WIDEST_WORD: usize = 40;

/// The whole words around `offset`, within its line.
pub fn around(value: &str, offset: usize) -> &str {
    let mut before = &value[value.floor_char_boundary(offset.saturating_sub(CONTEXT))..offset];
    let mut after = &value[offset..value.ceil_char_boundary(offset + CONTEXT)];
    if before.len() < offset {
        before = before.split_once(' ').map_or(before, |(_, rest)| rest);
    }
    if offset + after.len() < value.len() {
        after = after.rfind(' ').filter(|&at| at > 0).map_or(after, |at| &after[..at]);
    }
    let before = before.rsplit('\n').next().unwrap_or_default();
    let after = after.split('\n').next().unwrap_or_default();
    &value[offset - before.len()..offset + after.len()]
}

pub fn placed(records: &Dictionary, hits: Vec<(Code, Vec<Hit>)>) -> Vec<Diagnostic> {
    if hits.iter().all(|(_, hits)| hits.is_empty()) {
        return Vec::new();
    }
    let mut finder = PlaceFinder::new(records);
    let mut findings = Vec::new();
    let mut searches = HashMap::<usize, usize>::default();
    for (code, mut hit) in
        hits.into_iter().flat_map(|(code, hits)| hits.into_iter().map(move |hit| (code, hit)))
    {
        if let Some(record) = hit.record {
            let count = searches.entry(record).or_default();
            *count += 1;
            if *count > MOST_SEARCHES {
                hit.place.get_or_insert(finder.records[record]);
            }
        }
        let place = finder.place_of(&hit);
        let Some((file, number)) = finder.number(place) else { continue };
        let mut message = hit.message;
        if let Some(record) = hit.record {
            let word = records.headword_of(records.entries[record]);
            let shown = text::cut(word, WIDEST_WORD);
            message = format!("{shown}{}: {message}", if shown == word { "" } else { "..." });
        }
        if let Some((other_file, other)) = hit.other.and_then(|other| finder.number(finder.records[other])) {
            message = format!("{message} {}", other_file.describe(other, other_file.base != file.base));
        }
        let sheet = match &file.unit {
            PlaceUnit::Row { sheet } => Some(sheet.as_str()),
            _ => None,
        };
        findings.push((place, Diagnostic::finding(code, &message, &file.name, sheet, number)));
    }
    findings.sort_by_key(|&(place, _)| place);
    findings.into_iter().map(|(_, finding)| finding).collect()
}

/// A short text, such as the word class `n`, counts only as a whole word.
fn has_text(line: &str, wanted: &str) -> bool {
    let is_letter = |sign: char| sign.is_ascii_alphabetic();
    line.match_indices(wanted).any(|(at, _)| {
        wanted.len() > CONTEXT / 2
            || !line[..at].ends_with(is_letter) && !line[at + wanted.len()..].starts_with(is_letter)
    })
}

struct PlaceFinder<'a> {
    origin: &'a Origin,
    records: Vec<usize>,
    /// Where any record or part of one begins, ascending.
    starts: Vec<usize>,
    /// By the base of each file: the offsets of its line ends.
    line_ends: HashMap<usize, Vec<usize>>,
}

impl<'a> PlaceFinder<'a> {
    fn new(dictionary: &'a Dictionary) -> Self {
        let origin = &dictionary.origin;
        let mut starts = origin.records.clone();
        starts.extend(origin.further_places.iter().map(|&(_, place)| place));
        starts.sort_unstable();
        let mut finder =
            Self { origin, records: origin.records.clone(), starts, line_ends: HashMap::default() };
        // The lines of one paragraph, or the terms of one concept, have one place. Their headwords tell them apart.
        let mut is_lost = false;
        for record in 1..origin.records.len() {
            if origin.records[record] != origin.records[record - 1] {
                is_lost = false;
            } else if !is_lost {
                let word = dictionary.headword_of(dictionary.entries[record]);
                let found = finder.find(word, finder.records[record - 1], 1);
                is_lost = found.is_none();
                finder.records[record] = found.unwrap_or(origin.records[record]);
            }
        }
        finder
    }

    fn place_of(&self, hit: &Hit) -> usize {
        let (None, Some(record)) = (hit.place, hit.record) else { return hit.place.unwrap_or_default() };
        let own = self.records[record];
        let further = &self.origin.further_places;
        let further = further[further.partition_point(|&(other, _)| other < record)..].iter();
        let parts = [own].into_iter().chain(further.take_while(|part| part.0 == record).map(|part| part.1));
        // The file may have markup or a line break inside the text, so single words are tried too.
        let mut words = Vec::from_iter(hit.text.split(' ').filter(|word| word.len() > 2));
        words.sort_by_key(|word| std::cmp::Reverse(word.len()));
        let mut texts = [hit.text.as_str()].into_iter().chain(words);
        texts
            .find_map(|text| parts.clone().find_map(|start| self.find(text, start, 0)))
            .or_else(|| self.find(&hit.text, self.origin.records[record], 0))
            .unwrap_or(own)
    }

    /// The place of the first line that has `wanted`, between `start` and the next record, after `skipped` lines.
    fn find(&self, wanted: &str, start: usize, skipped: usize) -> Option<usize> {
        let OriginFile { base, unit: PlaceUnit::Byte(text), .. } = self.origin.file_at(start)? else {
            return None;
        };
        let next = self.starts.get(self.starts.partition_point(|&other| other <= start));
        let end = next.copied().unwrap_or(usize::MAX).min(start + LONGEST_RECORD);
        let record = text.get(start - base..text.floor_char_boundary(end - base))?;
        let mut line_start = 0;
        for (number, line_end) in text::line_ends(record).chain([record.len()]).enumerate() {
            if number >= skipped
                && !wanted.is_empty()
                && has_text(&composed(&record[line_start..line_end]), wanted)
            {
                return Some(start + line_start);
            }
            line_start = line_end + 1;
        }
        None
    }

    /// The file of `place`, and the number of its line, row or paragraph.
    fn number(&mut self, place: usize) -> Option<(&'a OriginFile, usize)> {
        let file = self.origin.file_at(place)?;
        let own = place - file.base;
        let PlaceUnit::Byte(text) = &file.unit else { return Some((file, own)) };
        let ends = self.line_ends.entry(file.base).or_insert_with(|| text::line_ends(text).collect());
        Some((file, ends.partition_point(|&end| end < own) + 1))
    }
}
