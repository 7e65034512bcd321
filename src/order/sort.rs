//! Sorting entries: by short prefixes first, and with the whole collator only where those tie.

use super::Order;
use super::prefix::{Prefix, Prefixes};
use crate::dictionary::{Dictionary, Entry, FieldId, Role};
use crate::parallel::{self, Threads};

/// Entries that repay a thread, or the table of single characters' keys.
const WORTHWHILE: usize = 4000;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    prefix: Prefix,
    index: u32,
}

/// Finds what each entry is filed under.
#[derive(Clone, Copy)]
pub struct Filing<'a> {
    dictionary: &'a Dictionary,
    sort_key: Option<FieldId>,
    homograph: Option<FieldId>,
}

impl<'a> Filing<'a> {
    pub fn new(dictionary: &'a Dictionary) -> Self {
        let [sort_key, homograph] =
            [Role::SORT_KEY, Role::HOMOGRAPH].map(|role| dictionary.fields.playing(role));
        Self { dictionary, sort_key, homograph }
    }

    /// The Sort Key where it is filled, else the headword.
    pub fn word(&self, entry: Entry) -> &'a str {
        let sort_key = self.sort_key.map(|field| self.dictionary.first_value(entry, field));
        sort_key.filter(|key| !key.is_empty()).unwrap_or_else(|| self.dictionary.headword_of(entry))
    }

    fn homograph(&self, entry: Entry) -> u64 {
        let value = self.homograph.map_or("", |field| self.dictionary.first_value(entry, field));
        let mut numbers = value.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok());
        numbers.next().unwrap_or(0)
    }
}

/// The dictionary's entries in `order`.
pub fn sorted(dictionary: &Dictionary, order: &Order, threads: Threads) -> Vec<Entry> {
    let (entries, filing) = (&dictionary.entries, Filing::new(dictionary));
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
    parallel::map(partition(&mut items, parts), |items| {
        items.sort_unstable_by_key(|item| u128::from(item.prefix[0]) << 64 | u128::from(item.prefix[1]));
        let mut ties = Ties::default();
        for run in items.chunk_by_mut(|one, other| one.prefix == other.prefix).filter(|run| run.len() > 1) {
            ties.sort(run, filing, order);
        }
    });
    items.iter().map(|item| entries[item.index as usize]).collect()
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

/// Room for the whole keys of one run of equal prefixes.
#[derive(Default)]
struct Ties {
    keys: Vec<u8>,
    members: Vec<(std::ops::Range<usize>, u32)>,
}

impl Ties {
    fn sort(&mut self, run: &mut [Item], filing: Filing<'_>, order: &Order) {
        let entry = |index: u32| filing.dictionary.entries[index as usize];
        let first = filing.word(entry(run[0].index));
        let is_one_word = run.iter().all(|item| filing.word(entry(item.index)) == first);
        self.keys.clear();
        self.members.clear();
        for item in run.iter() {
            let start = self.keys.len();
            if !is_one_word {
                order.append_key(filing.word(entry(item.index)), &mut self.keys);
            }
            self.members.push((start..self.keys.len(), item.index));
        }
        let last_resort = |index: u32| {
            let spelling = order.breaks_ties_by_spelling.then(|| filing.dictionary.headword_of(entry(index)));
            (spelling, filing.homograph(entry(index)), index)
        };
        self.members.sort_unstable_by(|(key, index), (other_key, other)| {
            let by_key = self.keys[key.clone()].cmp(&self.keys[other_key.clone()]);
            by_key.then_with(|| last_resort(*index).cmp(&last_resort(*other)))
        });
        run.iter_mut().zip(&self.members).for_each(|(item, (_, index))| item.index = *index);
    }
}
