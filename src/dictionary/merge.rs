//! Joining what belongs together: entries of one headword, and equal nodes of flat rows.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::HashMap;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry as Slot;

use super::{Dictionary, Entry, Grouping, Level, Store, Template};
use crate::parallel::{self, Threads};

/// Up to this many templates, comparing every pair is quicker than hashing.
const FEW_TEMPLATES: usize = 24;
/// Entries that repay a thread.
const WORTHWHILE: usize = 10_000;
/// Entries that are searched for repeats at a time; few in tests, so that those have several buckets.
const BUCKET: usize = if cfg!(test) { 4 } else { 20_000 };

impl Dictionary {
    pub(super) fn merge_entries(&mut self, threads: Threads) {
        let parts = threads.for_work(self.entries.len(), WORTHWHILE);
        let mut repeats = self.repeated_entries(parts);
        repeats.sort_unstable();
        let (mut templates, mut more) = (Vec::new(), Vec::new());
        for group in repeats.chunk_by(|a, b| a.0 == b.0) {
            let first = group[0].0 as usize;
            self.store.templates(self.entries[first], &mut templates);
            for &(_, repeat) in group {
                self.store.templates(std::mem::take(&mut self.entries[repeat as usize]), &mut more);
                more[0].opens = Level::Hom;
                templates.append(&mut more);
            }
            drop_bare(&mut templates);
            self.entries[first] = self.store.push_entry(&templates);
        }
        if !repeats.is_empty() {
            self.entries.retain(|&entry| entry != Entry::default());
        }
        if self.grouping == Grouping::ByValue {
            for index in self.ungrouped_entries(parts) {
                self.store.templates(self.entries[index], &mut templates);
                drop_bare(&mut templates);
                self.store.group_by_value(&mut templates);
                self.entries[index] = self.store.push_entry(&templates);
            }
        }
    }

    fn ungrouped_entries(&self, parts: usize) -> Vec<usize> {
        let search = |range: Range<usize>| {
            let mut templates = Vec::new();
            let is_ungrouped = |&index: &usize| {
                let entry = self.entries[index];
                self.store.cells_of(entry)[1..].iter().any(|cell| cell.opens.is_some()) && {
                    self.store.templates(entry, &mut templates);
                    !self.store.is_grouped(&templates)
                }
            };
            range.filter(is_ungrouped).collect::<Vec<_>>()
        };
        parallel::map(parallel::ranges(self.entries.len(), parts), search).concat()
    }

    /// For each entry whose own values an earlier one has too: the index of that one, and its own.
    fn repeated_entries(&self, parts: usize) -> Vec<(u32, u32)> {
        let hasher = foldhash::quality::RandomState::default();
        let root = |index: u32| self.store.root(self.entries[index as usize]);
        // Equal entries have equal hashes, so each bucket can be searched alone, within the cache.
        let bucket_count = self.entries.len() / BUCKET + 1;
        let distribute = |range: Range<usize>| {
            let room = range.len() / bucket_count * 9 / 8;
            let mut buckets: Vec<Vec<(u32, u32)>> =
                (0..bucket_count).map(|_| Vec::with_capacity(room)).collect();
            for index in range.start as u32..range.end as u32 {
                let hash = hasher.hash_one(root(index));
                buckets[(((hash >> 32) * bucket_count as u64) >> 32) as usize].push((index, hash as u32));
            }
            buckets
        };
        let distributed = parallel::map(parallel::ranges(self.entries.len(), parts), distribute);
        let search = |buckets: Range<usize>| {
            let spread = |hash: u32| hasher.hash_one(hash);
            let (mut firsts, mut repeats) = (HashTable::<(u32, u32)>::new(), Vec::new());
            for bucket in buckets {
                firsts.clear();
                for &(index, hash) in distributed.iter().flat_map(|buckets| &buckets[bucket]) {
                    let is_same =
                        |&(other, other_hash): &(u32, u32)| other_hash == hash && root(other) == root(index);
                    match firsts.entry(spread(hash), is_same, |&(_, hash)| spread(hash)) {
                        Slot::Occupied(first) => repeats.push((first.get().0, index)),
                        Slot::Vacant(slot) => drop(slot.insert((index, hash))),
                    }
                }
            }
            repeats
        };
        parallel::map(parallel::ranges(bucket_count, parts), search).concat()
    }
}

impl Template {
    fn is_bare(&self) -> bool {
        self.nodes[1..].iter().all(|node| node.range().is_empty())
    }
}

/// A record with nothing but its headword adds no empty template to one that has more.
fn drop_bare(templates: &mut Vec<Template>) {
    match templates.iter().all(Template::is_bare) {
        true => templates.truncate(1),
        false => retain(templates, |template| !template.is_bare()),
    }
}

/// Keeps some templates. A node that a dropped one opened is opened by the next that stays.
pub(super) fn retain(templates: &mut Vec<Template>, mut keep: impl FnMut(&Template) -> bool) {
    let mut opens = Level::Target;
    templates.retain_mut(|template| {
        opens = opens.min(template.opens);
        let is_kept = keep(template);
        if is_kept {
            template.opens = std::mem::replace(&mut opens, Level::Target);
        }
        is_kept
    });
}

impl Store {
    /// True only if no node equals an earlier sibling and no template is bare.
    fn is_grouped(&self, templates: &[Template]) -> bool {
        let is_new = |(index, template): (usize, &Template)| {
            let (level, node) = (template.opens, self.node(template, template.opens));
            for earlier in templates[..index].iter().rev().filter(|earlier| earlier.opens <= level) {
                if self.node(earlier, level) == node {
                    return false;
                }
                if earlier.opens < level {
                    break;
                }
            }
            !template.is_bare()
        };
        templates.len() <= FEW_TEMPLATES && templates.iter().enumerate().all(is_new)
    }

    /// Moves each template to the first node with the same values, and drops exact repeats.
    fn group_by_value(&self, templates: &mut Vec<Template>) {
        let mut ids = HashMap::default();
        let mut paths: Vec<([usize; 4], Template)> = Vec::with_capacity(templates.len());
        let mut path = [0; 4];
        for (index, template) in templates.iter().enumerate() {
            let opens = if index == 0 { Level::Hom } else { template.opens.max(Level::Hom) };
            for level in opens.downwards() {
                let (parent, fresh) = (path[level as usize - 1], ids.len() + 1);
                path[level as usize] = *ids.entry((parent, self.node(template, level))).or_insert(fresh);
            }
            paths.push((path, *template));
        }
        paths.sort_by_key(|&(path, _)| path);
        templates.clear();
        let mut previous = [usize::MAX; 4];
        for (path, template) in paths {
            let differs = |&level: &Level| path[level as usize] != previous[level as usize];
            templates
                .extend(Level::ALL.into_iter().find(differs).map(|opens| Template { opens, ..template }));
            previous = path;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dictionary::{Builder, Field, NodeId, Role};

    #[test]
    fn rows_group_as_a_plain_tree_of_their_values_would() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..500 {
            let mut builder = Builder::new(Grouping::ByValue);
            let roles = [Role::Headword, Role::PartOfSpeech, Role::Definition, Role::Translation];
            let fields = roles.map(|role| builder.add_field(Field::standard(role)));
            let length = random.usize(2..40);
            let mut row = || [2, 3, 3, 2].map(|choices| ["a", "b", ""][random.usize(..choices)]);
            let rows: Vec<_> = (0..length).map(|_| row()).collect();
            for row in &rows {
                fields.iter().zip(row).for_each(|(&field, value)| builder.set(NodeId::ROOT, field, value));
                builder.end_record(0);
            }
            let dictionary = builder.finish(Threads::Exactly(1 + length % 3)).unwrap();

            let mut expected = rows.clone();
            let first_with = |start: &[&str]| rows.iter().position(|row| row.starts_with(start));
            expected.sort_by_key(|row| [1, 2, 3, 4].map(|depth| first_with(&row[..depth])));
            expected.dedup();
            let (mut found, mut templates) = (Vec::<[&str; 4]>::new(), Vec::new());
            for &entry in &dictionary.entries {
                dictionary.store.templates(entry, &mut templates);
                for template in &templates {
                    let row = fields.map(|field| dictionary.value(template, field));
                    let shared = found
                        .last()
                        .map_or(0, |last| last.iter().zip(row).take_while(|(a, b)| **a == *b).count());
                    assert_eq!(template.opens as usize, shared, "{rows:?}");
                    found.push(row);
                }
            }
            assert_eq!(found, expected);
        }
    }
}
