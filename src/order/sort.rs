//! Sorting entries: by short prefixes first, and with the whole collator only where those tie.

use std::collections::BTreeSet;
use std::ops::Range;

use super::prefix::{self, Prefix, Prefixes};
use super::{Filing, Order};
use crate::dictionary::{Dictionary, Entry};
use crate::parallel::{self, Threads};

/// The fewest entries for which a thread, or a table of single characters' keys, saves time.
const WORTHWHILE: usize = 4000;
/// Entries that are sorted together, within the cache; few in tests, so that those have several buckets.
const BUCKET: usize = if cfg!(test) { 50 } else { 8000 };
const MOST_BUCKETS: usize = 256;
/// For each bucket, the entries that show where it should begin.
const SAMPLE: usize = 64;

#[derive(Clone, Copy)]
struct PrefixedEntry {
    prefix: Prefix,
    entry: Entry,
}

/// The dictionary's entries in `order`.
pub fn sorted(dictionary: &Dictionary, order: &Order, threads: Threads) -> Vec<Entry> {
    let entries = &dictionary.entries;
    let filing = Filing::new(dictionary, order);
    let prefixes =
        if entries.len() < WORTHWHILE { Prefixes::plain(order) } else { Prefixes::tabulated(order) };
    let bucket_count = entries.len().div_ceil(BUCKET).clamp(1, MOST_BUCKETS);
    let sample = entries.iter().step_by(entries.len() / (SAMPLE * bucket_count) + 1);
    let mut sample = Vec::from_iter(sample.map(|&entry| prefixes.of(filing.word(entry), &mut Vec::new())[0]));
    sample.sort_unstable();
    let limits = Vec::from_iter((1..bucket_count).map(|bucket| sample[sample.len() * bucket / bucket_count]));

    let distribute = |range: Range<usize>| {
        let room = range.len() / bucket_count * 5 / 4;
        let mut buckets = Vec::from_iter((0..bucket_count).map(|_| Vec::with_capacity(room)));
        let mut scratch = Vec::new();
        for index in range {
            dictionary.store.warm(&entries[index..]);
            let entry = entries[index];
            let prefix = prefixes.of(filing.word(entry), &mut scratch);
            buckets[limits.partition_point(|&limit| limit < prefix[0])].push(PrefixedEntry { prefix, entry });
        }
        buckets
    };
    let parts = threads.for_work(entries.len(), WORTHWHILE);
    let mut buckets = vec![Vec::new(); bucket_count];
    for part in threads.map(parallel::ranges(entries.len(), parts), distribute) {
        for (bucket, items) in buckets.iter_mut().zip(part) {
            bucket.push(items);
        }
    }
    let sort = |bucket: Vec<Vec<PrefixedEntry>>| {
        let mut items = bucket.concat();
        items.sort_by_key(|item| u128::from(item.prefix[0]) << 64 | u128::from(item.prefix[1]));
        Ties { filing, order, prefixes: &prefixes, keys: Vec::new(), members: Vec::new() }.settle(&mut items);
        Vec::from_iter(items.iter().map(|item| item.entry))
    };
    threads.map(buckets, sort).concat()
}

/// Orders the entries whose prefixes are equal.
struct Ties<'a> {
    filing: Filing<'a>,
    order: &'a Order,
    prefixes: &'a Prefixes<'a>,
    keys: Vec<u8>,
    members: Vec<TiedEntry<'a>>,
}

struct TiedEntry<'a> {
    entry: Entry,
    /// The entry's position among those it ties with, which are in the order of the file.
    index: usize,
    word: &'a str,
    key: Range<usize>,
}

impl Ties<'_> {
    fn settle(&mut self, items: &mut [PrefixedEntry]) {
        let runs = items.chunk_by_mut(|one, other| one.prefix == other.prefix).filter(|run| run.len() > 1);
        let runs = Vec::from_iter(runs);
        let tied = Vec::from_iter(runs.iter().flat_map(|run| run.iter().map(|item| item.entry)));
        let mut done = 0;
        for run in runs {
            for at in done..done + run.len() {
                self.filing.dictionary.store.warm(&tied[at..]);
            }
            done += run.len();
            self.sort(run);
        }
    }

    fn sort(&mut self, run: &mut [PrefixedEntry]) {
        let Self { filing, order, prefixes, keys, members } = self;
        let member = |(index, &PrefixedEntry { entry, .. })| TiedEntry {
            entry,
            index,
            word: filing.word(entry),
            key: 0..0,
        };
        members.clear();
        members.extend(run.iter().enumerate().map(member));
        keys.clear();
        // Long words mostly differ in their later letters, which are still cheap to find.
        if prefix::is_full(run[0].prefix) {
            sort_by_keys(members, keys, |word, keys| prefixes.append_all_letters(word, keys), |_| ());
        }
        let mut rest = members.as_mut_slice();
        while let Some(first) = rest.first() {
            let alike =
                rest.iter().take_while(|other| keys[other.key.clone()] == keys[first.key.clone()]).count();
            let same_letters;
            (same_letters, rest) = rest.split_at_mut(alike);
            if alike > 1 {
                let is_one_word = same_letters.iter().all(|member| member.word == same_letters[0].word);
                let key = |word: &str, keys: &mut Vec<u8>| {
                    if !is_one_word {
                        order.append_key(word, keys)
                    }
                };
                sort_by_keys(same_letters, keys, key, |member| {
                    let spelling =
                        order.breaks_ties_by_spelling.then(|| filing.dictionary.headword_of(member.entry));
                    (spelling, filing.homograph(member.entry), member.index)
                });
                if filing.has_homographs() {
                    follow_shared_numbering(same_letters, filing);
                }
            }
        }
        for (item, member) in run.iter_mut().zip(members) {
            item.entry = member.entry;
        }
    }
}

/// Toolbox numbers `ka`, `~ka` and `Ka` as one series. Where no number recurs, that series is the order.
fn follow_shared_numbering(members: &mut [TiedEntry<'_>], filing: &Filing<'_>) {
    let bare = |word: &str| word.to_lowercase().replace(|sign: char| sign.is_ascii_punctuation(), "");
    for series in members.chunk_by_mut(|one, other| bare(one.word) == bare(other.word)) {
        let numbers: BTreeSet<u64> = series.iter().map(|member| filing.homograph(member.entry)).collect();
        if numbers.len() == series.len() && !numbers.contains(&0) {
            series.sort_by_key(|member| filing.homograph(member.entry));
        }
    }
}

fn sort_by_keys<T: Ord>(
    members: &mut [TiedEntry<'_>],
    keys: &mut Vec<u8>,
    append_key: impl Fn(&str, &mut Vec<u8>),
    last_resort: impl Fn(&TiedEntry<'_>) -> T,
) {
    for member in members.iter_mut() {
        let start = keys.len();
        append_key(member.word, keys);
        member.key = start..keys.len();
    }
    members.sort_unstable_by(|one, other| {
        keys[one.key.clone()]
            .cmp(&keys[other.key.clone()])
            .then_with(|| last_resort(one).cmp(&last_resort(other)))
    });
}
