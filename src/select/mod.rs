//! Extracts: ranges, filters, searches and look-ups. All that are given must hold.

mod compare;
mod filter;
mod lookup;
mod search;
mod stem;

use crate::diagnostic::{Error, Result, Warnings, count, option, quote};
use crate::dictionary::Dictionary;
use crate::order::{Filing, Order};
use crate::parallel::Threads;
pub use filter::Filter;

/// Sorts after every letter.
const HIGHEST: char = '\u{FFFF}';

#[derive(Debug, Clone, Default)]
pub struct Selection {
    pub from: Option<String>,
    pub to: Option<String>,
    pub filters: Vec<Filter>,
    pub searches: Vec<String>,
    pub whole_word: bool,
    pub lookups: Vec<String>,
    /// Word lists or running text.
    pub documents: Vec<String>,
}

impl Selection {
    pub fn is_everything(&self) -> bool {
        let has_range = self.from.is_some() || self.to.is_some();
        !has_range
            && self.filters.is_empty()
            && self.searches.is_empty()
            && self.lookups.is_empty()
            && self.documents.is_empty()
    }

    /// Removes what is not selected; it is an error if nothing is left.
    pub fn apply(
        &self,
        dictionary: &mut Dictionary,
        order: &Order,
        threads: Threads,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let mut tally = SelectionTally::new(dictionary);
        if !self.lookups.is_empty() || !self.documents.is_empty() {
            lookup::apply(dictionary, &self.lookups, &self.documents, order, warnings)?;
            tally.end_step(
                dictionary,
                &format!("no headword occurs in the {}", option("lookup-file")),
                &format!("check the file's language, or give it with {}", option("locale")),
            )?;
        }
        if self.from.is_some() || self.to.is_some() {
            self.keep_range(dictionary, order);
            let [from, to] = ["from", "to"].map(option);
            tally.end_step(
                dictionary,
                &format!("none lies between {from} and {to}"),
                &format!("widen the range; {from} is its start and {to} its end"),
            )?;
        }
        for filter in &self.filters {
            let filter = compare::BoundFilter::new(filter, &dictionary.fields, order, warnings)?;
            dictionary.retain_templates(|dictionary, template| filter.holds(dictionary, template));
            tally.end_step(
                dictionary,
                &format!("none passes {}", option("where")),
                "= compares whole values; LIKE '*text*' finds a part",
            )?;
        }
        for text in &self.searches {
            search::apply(dictionary, text, self.whole_word, order, threads)?;
            tally.end_step(dictionary, &format!("none contains {}", quote(text)), "try a shorter text")?;
        }
        Ok(())
    }

    fn keep_range(&self, dictionary: &mut Dictionary, order: &Order) {
        let filing = Filing::new(dictionary, order);
        let from = self.from.as_ref().map(|word| order.letter_key(filing.place_of(word)));
        let to =
            self.to.as_ref().map(|word| order.letter_key(&format!("{}{HIGHEST}", filing.place_of(word))));
        let mut key = Vec::new();
        let mut within = Vec::new();
        for &entry in &dictionary.entries {
            order.write_letter_key(filing.word(entry), &mut key);
            if from.as_ref().is_none_or(|from| key >= *from) && to.as_ref().is_none_or(|to| key < *to) {
                within.push(entry);
            }
        }
        dictionary.entries = within;
    }
}

/// Counts the entries from step to step, to say why none is left.
struct SelectionTally {
    total: usize,
    before_step: usize,
}

impl SelectionTally {
    fn new(dictionary: &Dictionary) -> Self {
        Self { total: dictionary.entries.len(), before_step: dictionary.entries.len() }
    }

    /// Fails with `reason` if the step has left no entry.
    fn end_step(&mut self, dictionary: &Dictionary, reason: &str, hint: &str) -> Result<()> {
        if !dictionary.entries.is_empty() {
            self.before_step = dictionary.entries.len();
            Ok(())
        } else if self.before_step < self.total {
            let left = count(self.before_step, "entry", "entries");
            Err(Error::new(format!("no entry selected: the other options leave {left}, and {reason}"))
                .help("an entry must pass every option; leave one out"))
        } else {
            Err(Error::new(format!("no entry selected: {reason}")).help(hint))
        }
    }
}
