//! New entries from the stored ones: extracts, groups and divided headwords.

use foldhash::HashMap;

use super::merge::retain;
use super::{Dictionary, FieldId, Grouping, Level, NO_TERM, Store, Template, Value};
use crate::parallel::Threads;

#[rustfmt::skip]
pub(super) const BRACKETS: [(char, char); 13] = [
    ('(', ')'), ('[', ']'), ('{', '}'), ('<', '>'), ('‹', '›'), ('«', '»'), ('⟨', '⟩'),
    ('（', '）'), ('［', '］'), ('〈', '〉'), ('《', '》'), ('【', '】'), ('〔', '〕'),
];

impl Dictionary {
    /// Keeps the templates that pass `keep`, and the entries that still have one.
    pub fn retain_templates(&mut self, mut keep: impl FnMut(&Self, &Template) -> bool) {
        let mut templates = Vec::new();
        for entry in std::mem::take(&mut self.entries) {
            self.store.templates(entry, &mut templates);
            let before = templates.len();
            retain(&mut templates, |template| keep(self, template));
            match templates.len() {
                0 => {}
                kept if kept == before => self.entries.push(entry),
                _ => self.entries.push(self.store.push_entry(&templates)),
            }
        }
    }

    /// Moves the concepts that have no term in the source language to the end.
    pub fn put_termless_last(&mut self) {
        if !self.about.languages.is_empty() {
            let mut entries = std::mem::take(&mut self.entries);
            entries.sort_by_key(|&entry| self.headword_of(entry) == NO_TERM);
            self.entries = entries;
        }
    }

    /// Divides each entry so that all templates of a part have the same item of `field`, and no other.
    pub fn split_entries_by(&mut self, field: FieldId) {
        let mut templates = Vec::new();
        let level = self.fields[field].level;
        for entry in std::mem::take(&mut self.entries) {
            self.store.templates(entry, &mut templates);
            // For each part, its templates and the nodes that the last of them lies in.
            let mut parts: Vec<(Vec<Template>, [usize; 4])> = Vec::new();
            let mut part_of = HashMap::default();
            let mut path = [0; 4];
            for (index, template) in templates.iter().enumerate() {
                path[template.opens as usize..].fill(index);
                let value = self.rich_value(template, field);
                let items: Vec<String> = value.items().map(|(_, item)| item.text.to_owned()).collect();
                let mut choices = vec![(value.text.to_owned(), *template)];
                if items.len() > 1 {
                    let mut with = |item: String| {
                        (self.store.with_value(*template, level, field, item.as_str().into()), item)
                    };
                    choices =
                        items.into_iter().map(&mut with).map(|(template, item)| (item, template)).collect();
                }
                for (item, template) in choices {
                    let part = *part_of.entry(item).or_insert(parts.len());
                    if part == parts.len() {
                        parts.push((Vec::new(), [usize::MAX; 4]));
                    }
                    let (members, last) = &mut parts[part];
                    let opens =
                        Level::ALL.into_iter().find(|&level| path[level as usize] != last[level as usize]);
                    members.extend(opens.map(|opens| Template { opens, ..template }));
                    *last = path;
                }
            }
            match parts.as_slice() {
                [_] => self.entries.push(entry),
                _ => self.entries.extend(parts.iter().map(|(members, _)| self.store.push_entry(members))),
            }
        }
    }

    /// Makes an entry for each part of a headword, with all that the whole one had.
    pub fn split_headwords(&mut self, separator: &str, threads: Threads) {
        let mut templates = Vec::new();
        for entry in std::mem::take(&mut self.entries) {
            let headword = self.headword_of(entry).to_owned();
            self.store.templates(entry, &mut templates);
            for part in parts(&headword, separator) {
                if part == headword {
                    self.entries.push(entry);
                } else {
                    templates[0] =
                        self.store.with_value(templates[0], Level::Entry, self.headword, part.into());
                    self.entries.push(self.store.push_entry(&templates));
                }
            }
        }
        if self.grouping != Grouping::Separate {
            self.merge_entries(threads);
        }
    }
}

impl Store {
    /// `template` with another value for one of its filled fields.
    fn with_value(
        &mut self,
        mut template: Template,
        level: Level,
        field: FieldId,
        value: Value<'_>,
    ) -> Template {
        let first = self.cells.len();
        let (start, length) = self.push_value(value, None);
        self.cells.extend_from_within(template.nodes[level as usize].range());
        for cell in self.cells[first..].iter_mut().filter(|cell| cell.field == field) {
            cell.start = start;
            cell.length = length;
        }
        template.nodes[level as usize] = self.entry_from(first);
        template
    }
}

/// The parts of `value` between those separators that stand outside brackets.
pub(super) fn parts<'a>(value: &'a str, separator: &str) -> Vec<&'a str> {
    if !value.contains(separator) {
        return if value.trim().is_empty() { Vec::new() } else { vec![value.trim()] };
    }
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    let is_balanced =
        |(open, close): &(char, char)| value.matches(*open).count() == value.matches(*close).count();
    // A bracket without its partner, as in `1) to go`, is plain text.
    let brackets = Vec::from_iter(BRACKETS.into_iter().filter(is_balanced));
    for (at, character) in value.char_indices() {
        if at >= start && depth == 0 && value[at..].starts_with(separator) {
            parts.push(value[start..at].trim());
            start = at + separator.len();
        } else if brackets.iter().any(|&(open, _)| open == character) {
            depth += 1;
        } else if brackets.iter().any(|&(_, close)| close == character) {
            depth = depth.saturating_sub(1);
        }
    }
    parts.push(value[start..].trim());
    parts.retain(|part| !part.is_empty());
    parts
}
