//! New entries from the stored ones: extracts, groups and reverse dictionaries.

use foldhash::HashMap;

use super::merge::retain;
use super::store::Cell;
use super::{Builder, Dictionary, FieldId, Grouping, Level, NodeId, Role, Template, loose};
use crate::diagnostic::{Error, Result, Warnings, count, list, quote};
use crate::parallel::Threads;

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

    /// Divides each entry so that all templates of a part have the same value of `field`.
    pub fn split_entries_by(&mut self, field: FieldId) {
        let mut templates = Vec::new();
        for entry in std::mem::take(&mut self.entries) {
            self.store.templates(entry, &mut templates);
            // For each part, its templates and the nodes that the last of them lies in.
            let mut parts: Vec<(Vec<Template>, [usize; 4])> = Vec::new();
            let (mut part_of, mut path) = (HashMap::default(), [0; 4]);
            for (index, template) in templates.iter().enumerate() {
                path[template.opens as usize..].fill(index);
                let part = *part_of.entry(self.value(template, field)).or_insert(parts.len());
                if part == parts.len() {
                    parts.push((Vec::new(), [usize::MAX; 4]));
                }
                let (members, last) = &mut parts[part];
                let opens =
                    Level::ALL.into_iter().find(|&level| path[level as usize] != last[level as usize]);
                members.push(Template { opens: opens.unwrap_or(Level::Target), ..*template });
                *last = path;
            }
            match parts.as_slice() {
                [_] => self.entries.push(entry),
                _ => self.entries.extend(parts.iter().map(|(members, _)| self.store.push_entry(members))),
            }
        }
    }

    /// Makes the values of `field`, divided at `separator`, the headwords, and the reverse.
    pub fn index_by(
        self,
        field: FieldId,
        separator: Option<&str>,
        file: &str,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut builder = self.builder_for_swap(field);
        let (headword, level) = (self.headword, builder.fields[field].level);
        let (mut templates, mut left_out) = (Vec::new(), Vec::new());
        for &entry in &self.entries {
            self.store.templates(entry, &mut templates);
            let mut is_listed = false;
            for template in &templates {
                let cells = template.nodes.iter().flat_map(|&node| self.store.cells_of(node));
                for part in parts(self.value(template, field), separator) {
                    is_listed = true;
                    builder.set(NodeId::ROOT, headword, part);
                    for &cell in cells.clone().filter(|cell| cell.field != field) {
                        let moved = match cell.field == headword {
                            true if field == headword => continue,
                            true => Cell { field, level, ..cell },
                            false => Cell { level: builder.fields[cell.field].level, ..cell },
                        };
                        builder.draft.set(NodeId::ROOT, moved);
                    }
                    builder.end_record(0);
                }
            }
            if !is_listed {
                left_out.push(self.headword_of(entry));
            }
        }
        if !left_out.is_empty() {
            let (entries, name) = (count(left_out.len(), "entry", "entries"), &self.fields[field].name);
            let headwords = list(left_out.into_iter().map(quote), 5);
            warnings
                .push(Error::new(format!("left out {entries} with no {name}: {headwords}")).in_file(file));
        }
        builder.finish(Threads::Automatic)
    }

    fn builder_for_swap(&self, field: FieldId) -> Builder {
        let mut builder = Builder::new(Grouping::ByValue);
        builder.about = self.about.clone();
        builder.store.text = self.store.text.clone();
        builder.use_fields(self.fields.clone());
        if field == self.headword {
            return builder;
        }
        // What described the old headword goes down with it, and no longer describes the entry.
        for (id, old) in self.fields.iter().filter(|&(id, _)| id != self.headword) {
            let new = &mut builder.fields[id];
            let is_about_headword = old.level == Level::Entry || old.role == Some(Role::PRONUNCIATION);
            if is_about_headword || id == field {
                new.level = Level::Target;
            }
            if is_about_headword && id != field {
                new.role = None;
                builder.fields.rename(id, format!("Trans {}", old.name));
            }
        }
        let old = &self.fields[self.headword];
        let is_translation = self.fields.playing(Role::TRANSLATION) == Some(field);
        let is_generic = loose(&old.name) == loose(Role::HEADWORD.name());
        let label = if is_translation && is_generic { Role::TRANSLATION.name() } else { &old.name };
        builder.fields[field].label = Some(label.to_owned());
        builder.fields[field].usage = old.usage;
        builder
    }
}

/// The parts of `value` between those separators that stand outside brackets.
fn parts<'a>(value: &'a str, separator: Option<&str>) -> Vec<&'a str> {
    let mut parts = Vec::new();
    let mut start = 0;
    if let Some(separator) = separator {
        let is_balanced = value.matches(['(', '[']).count() == value.matches([')', ']']).count();
        let mut depth = 0_usize;
        for (at, character) in value.char_indices() {
            if at >= start && depth == 0 && value[at..].starts_with(separator) {
                parts.push(value[start..at].trim());
                start = at + separator.len();
            } else if is_balanced && matches!(character, '(' | '[') {
                depth += 1;
            } else if matches!(character, ')' | ']') {
                depth = depth.saturating_sub(1);
            }
        }
    }
    parts.push(value[start..].trim());
    parts.retain(|part| !part.is_empty());
    parts
}
