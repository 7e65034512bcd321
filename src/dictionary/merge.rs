//! Joining what belongs together: entries of one headword, and equal nodes of flat rows.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::HashMap;
use foldhash::quality::RandomState;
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

/// What a look at some of the entries has shown.
struct HashedEntries {
    /// Indices and hashes. Equal entries have equal hashes, so each bucket can be searched alone, within the cache.
    buckets: Vec<Vec<(u32, u32)>>,
    ungrouped: Vec<usize>,
}

impl Dictionary {
    pub(super) fn merge_entries(&mut self, threads: Threads) {
        let parts = threads.for_work(self.entries.len(), WORTHWHILE);
        let hasher = RandomState::default();
        let bucket_count = self.entries.len() / BUCKET + 1;
        let hashed = threads.map(parallel::ranges(self.entries.len(), parts), |range| {
            self.hash_entries(range, bucket_count, &hasher)
        });
        let mut repeats =
            self.repeated_entries(&hashed, parallel::ranges(bucket_count, parts), &hasher, threads);
        repeats.sort_unstable();
        let mut templates = Vec::new();
        let mut more = Vec::new();
        for index in hashed.into_iter().flat_map(|part| part.ungrouped) {
            self.store.templates(self.entries[index], &mut templates);
            self.replace_entry(index, &mut templates);
        }
        for group in repeats.chunk_by(|a, b| a.0 == b.0) {
            let first = group[0].0 as usize;
            self.store.templates(self.entries[first], &mut templates);
            for &(_, repeat) in group {
                self.store.templates(std::mem::take(&mut self.entries[repeat as usize]), &mut more);
                more[0].opens = Level::Hom;
                templates.append(&mut more);
            }
            self.replace_entry(first, &mut templates);
        }
        if !repeats.is_empty() {
            self.entries.retain(|&entry| entry != Entry::default());
        }
    }

    fn replace_entry(&mut self, index: usize, templates: &mut Vec<Template>) {
        drop_bare(templates);
        if self.grouping == Grouping::ByValue {
            self.store.group_by_value(templates);
        }
        self.entries[index] = self.store.push_entry(templates);
    }

    /// One pass does both jobs, since waiting for the text takes longer than either.
    fn hash_entries(&self, range: Range<usize>, bucket_count: usize, hasher: &RandomState) -> HashedEntries {
        let room = range.len() / bucket_count * 9 / 8;
        let mut buckets = Vec::from_iter((0..bucket_count).map(|_| Vec::with_capacity(room)));
        let mut ungrouped = Vec::new();
        let mut templates = Vec::new();
        for index in range {
            self.store.warm(&self.entries[index..]);
            let entry = self.entries[index];
            let hash = hasher.hash_one(self.store.root(entry));
            buckets[(((hash >> 32) * bucket_count as u64) >> 32) as usize].push((index as u32, hash as u32));
            if self.grouping == Grouping::ByValue && self.store.has_several_templates(entry) {
                self.store.templates(entry, &mut templates);
                if !self.store.is_grouped(&templates) {
                    ungrouped.push(index);
                }
            }
        }
        HashedEntries { buckets, ungrouped }
    }

    /// For each entry whose own values an earlier one has too: the index of that one, and its own.
    fn repeated_entries(
        &self,
        hashed: &[HashedEntries],
        shares: Vec<Range<usize>>,
        hasher: &RandomState,
        threads: Threads,
    ) -> Vec<(u32, u32)> {
        let root = |index: u32| self.store.root(self.entries[index as usize]);
        let search = |buckets: Range<usize>| {
            let spread = |hash: u32| hasher.hash_one(hash);
            let mut firsts = HashTable::<(u32, u32)>::new();
            let mut repeats = Vec::new();
            for bucket in buckets {
                firsts.clear();
                for &(index, hash) in hashed.iter().flat_map(|part| &part.buckets[bucket]) {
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
        threads.map(shares, search).concat()
    }
}

impl Template {
    fn is_bare(&self) -> bool {
        self.nodes[1..].iter().all(|node| node.range().is_empty())
    }
}

/// A record with nothing but its headword adds no empty template to one that has more.
fn drop_bare(templates: &mut Vec<Template>) {
    if templates.iter().all(Template::is_bare) {
        templates.truncate(1)
    } else {
        retain(templates, |template| !template.is_bare())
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
    fn has_several_templates(&self, entry: Entry) -> bool {
        self.cells_of(entry)[1..].iter().any(|cell| cell.opens.is_some())
    }

    /// True only if no node equals an earlier sibling and no template is bare.
    fn is_grouped(&self, templates: &[Template]) -> bool {
        let is_new = |(index, template): (usize, &Template)| {
            let level = template.opens;
            let node = self.node(template, template.opens);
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
                let parent = path[level as usize - 1];
                let fresh = ids.len() + 1;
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
            let values = ["a", ["b", "bb"][length % 2], ""];
            let mut row = || [2, 3, 3, 2].map(|choices| values[random.usize(..choices)]);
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
            let mut found = Vec::<[&str; 4]>::new();
            let mut templates = Vec::new();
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
