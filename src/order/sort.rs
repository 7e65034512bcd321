//! Sorting entries: by short prefixes first, and with the whole collator only where those tie.

use std::collections::BTreeSet;
use std::ops::Range;

use super::prefix::{self, Prefix, Prefixes};
use super::{Filing, Order};
use crate::dictionary::{Dictionary, Entry};
use crate::parallel::{self, Threads};

/// Entries that repay a thread, or the table of single characters' keys.
const WORTHWHILE: usize = 4000;
/// Runs of ties whose words are fetched from memory together.
const WARMED_RUNS: usize = 32;

#[derive(Clone, Copy, Default)]
struct Item {
    prefix: Prefix,
    index: u32,
}

/// The dictionary's entries in `order`.
pub fn sorted(dictionary: &Dictionary, order: &Order, threads: Threads) -> Vec<Entry> {
    let (entries, filing) = (&dictionary.entries, Filing::new(dictionary, order));
    let prefixes =
        if entries.len() < WORTHWHILE { Prefixes::plain(order) } else { Prefixes::tabulated(order) };
    let parts = threads.for_work(entries.len(), WORTHWHILE);
    let share = entries.len().div_ceil(parts).max(1);

    let mut items = vec![Item::default(); entries.len()];
    parallel::map(items.chunks_mut(share).enumerate().collect(), |(part, items)| {
        let mut scratch = Vec::new();
        for (item, index) in items.iter_mut().zip(part * share..) {
            *item =
                Item { prefix: prefixes.of(filing.word(entries[index]), &mut scratch), index: index as u32 };
        }
    });
    let sort_part = |items: &mut [Item]| {
        items.sort_unstable_by_key(|item| u128::from(item.prefix[0]) << 64 | u128::from(item.prefix[1]));
        let mut sorted: Vec<Entry> = items.iter().map(|item| entries[item.index as usize]).collect();
        let mut ties = Ties { filing, order, prefixes: &prefixes, keys: Vec::new(), members: Vec::new() };
        let mut end = 0;
        let runs = items.chunk_by(|one, other| one.prefix == other.prefix).map(|run| {
            end += run.len();
            end - run.len()..end
        });
        let (runs, mut tied): (Vec<_>, _) = (runs.filter(|run| run.len() > 1).collect(), Vec::new());
        for runs in runs.chunks(WARMED_RUNS) {
            tied.clear();
            runs.iter().for_each(|run| tied.extend(&sorted[run.clone()]));
            dictionary.store.warm_first_values(&tied);
            runs.iter().for_each(|run| ties.sort(&items[run.clone()], &mut sorted[run.clone()]));
        }
        sorted
    };
    let sorted = parallel::map(partition(&mut items, parts), sort_part);
    drop(items);
    sorted.concat()
}

/// Divides `items` into `parts` runs that follow each other in order, keeping equal prefixes together.
fn partition(items: &mut [Item], parts: usize) -> Vec<&mut [Item]> {
    if parts < 2 || items.is_empty() {
        return vec![items];
    }
    let mut sample: Vec<Prefix> =
        items.iter().step_by(items.len() / 1000 + 1).map(|item| item.prefix).collect();
    sample.sort_unstable();
    let pivot = sample[sample.len() * (parts / 2) / parts];
    let mut below = 0;
    for index in 0..items.len() {
        let is_below = items[index].prefix < pivot;
        items.swap(below, index);
        below += usize::from(is_below);
    }
    let (lower, upper) = items.split_at_mut(below);
    partition(lower, parts / 2).into_iter().chain(partition(upper, parts - parts / 2)).collect()
}

/// Orders the entries of one run of equal prefixes.
struct Ties<'a> {
    filing: Filing<'a>,
    order: &'a Order,
    prefixes: &'a Prefixes<'a>,
    keys: Vec<u8>,
    members: Vec<Member<'a>>,
}

struct Member<'a> {
    entry: Entry,
    index: u32,
    word: &'a str,
    key: Range<usize>,
}

impl Ties<'_> {
    fn sort(&mut self, run: &[Item], entries: &mut [Entry]) {
        let Self { filing, order, prefixes, keys, members } = self;
        let member = |(item, &entry): (&Item, &Entry)| Member {
            entry,
            index: item.index,
            word: filing.word(entry),
            key: 0..0,
        };
        members.clear();
        members.extend(run.iter().zip(entries.iter()).map(member));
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
        entries.iter_mut().zip(members).for_each(|(entry, member)| *entry = member.entry);
    }
}

/// Toolbox numbers `ka`, `~ka` and `Ka` as one series. Where no number recurs, that series is the order.
fn follow_shared_numbering(members: &mut [Member<'_>], filing: &Filing<'_>) {
    let bare = |word: &str| word.to_lowercase().replace(|sign: char| sign.is_ascii_punctuation(), "");
    for series in members.chunk_by_mut(|one, other| bare(one.word) == bare(other.word)) {
        let numbers: BTreeSet<u64> = series.iter().map(|member| filing.homograph(member.entry)).collect();
        if numbers.len() == series.len() && !numbers.contains(&0) {
            series.sort_by_key(|member| filing.homograph(member.entry));
        }
    }
}

fn sort_by_keys<T: Ord>(
    members: &mut [Member<'_>],
    keys: &mut Vec<u8>,
    append_key: impl Fn(&str, &mut Vec<u8>),
    last_resort: impl Fn(&Member<'_>) -> T,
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
