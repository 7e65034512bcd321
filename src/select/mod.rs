//! Extracts: ranges, filters, searches and look-ups. All that are given must hold.

mod compare;
mod filter;
mod lookup;
mod search;
mod stem;

use crate::diagnostic::{Error, Result, Warnings, count, quote};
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
    /// Removes what is not selected; it is an error if nothing is left.
    pub fn apply(
        &self,
        dictionary: &mut Dictionary,
        order: &Order,
        threads: Threads,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let total = dictionary.entries.len();
        if !self.lookups.is_empty() || !self.documents.is_empty() {
            let before = dictionary.entries.len();
            lookup::apply(dictionary, &self.lookups, &self.documents, order, warnings)?;
            require_entries(
                dictionary,
                (before, total),
                "no headword occurs in the --lookup-file",
                "check the file's language, or give it with --locale",
            )?;
        }
        if self.from.is_some() || self.to.is_some() {
            let before = dictionary.entries.len();
            self.keep_range(dictionary, order);
            require_entries(
                dictionary,
                (before, total),
                "none lies between --from and --to",
                "widen the range; --from is its start and --to its end",
            )?;
        }
        for filter in &self.filters {
            let test = compare::Test::new(filter, &dictionary.fields, order, warnings)?;
            let before = dictionary.entries.len();
            dictionary.retain_templates(|dictionary, template| test.holds(dictionary, template));
            require_entries(
                dictionary,
                (before, total),
                "none passes --where",
                "= compares whole values; LIKE '*text*' finds a part",
            )?;
        }
        for text in &self.searches {
            let before = dictionary.entries.len();
            search::apply(dictionary, text, self.whole_word, order, threads)?;
            require_entries(
                dictionary,
                (before, total),
                &format!("none contains {}", quote(text)),
                "try a shorter text",
            )?;
        }
        Ok(())
    }

    fn keep_range(&self, dictionary: &mut Dictionary, order: &Order) {
        let (filing, mut key) = (Filing::new(dictionary, order), Vec::new());
        let from = self.from.as_ref().map(|word| order.letter_key(filing.place_of(word)));
        let to =
            self.to.as_ref().map(|word| order.letter_key(&format!("{}{HIGHEST}", filing.place_of(word))));
        let within = dictionary.entries.iter().copied().filter(|&entry| {
            order.write_letter_key(filing.word(entry), &mut key);
            from.as_ref().is_none_or(|from| key >= *from) && to.as_ref().is_none_or(|to| key < *to)
        });
        dictionary.entries = within.collect();
    }
}

/// `before` is how many entries this step had to choose from, of `total`.
fn require_entries(
    dictionary: &Dictionary,
    (before, total): (usize, usize),
    reason: &str,
    help: &str,
) -> Result<()> {
    if !dictionary.entries.is_empty() {
        Ok(())
    } else if before < total {
        let left = count(before, "entry", "entries");
        Err(Error::new(format!("no entry selected: the other options leave {left}, and {reason}"))
            .help("an entry must pass every option; leave one out"))
    } else {
        Err(Error::new(format!("no entry selected: {reason}")).help(help))
    }
}
