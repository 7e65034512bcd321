//! Extracts: ranges, filters, searches and look-ups. All that are given must hold.

mod compare;
mod filter;
mod lookup;
mod search;
mod stem;

use crate::diagnostic::{Error, Result, Warnings, quote};
use crate::dictionary::Dictionary;
use crate::order::{Filing, Order};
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
    pub fn apply(&self, dictionary: &mut Dictionary, order: &Order, warnings: &mut Warnings) -> Result<()> {
        if !self.lookups.is_empty() || !self.documents.is_empty() {
            lookup::apply(dictionary, &self.lookups, &self.documents, &order.locale, warnings)?;
            require_entries(
                dictionary,
                "no headword occurs in the --lookup-file",
                "check the file's language, or give it with --locale",
            )?;
        }
        if self.from.is_some() || self.to.is_some() {
            self.keep_range(dictionary, order);
            require_entries(
                dictionary,
                "none lies between --from and --to",
                "check that --from does not come after --to",
            )?;
        }
        for filter in &self.filters {
            let test = compare::Test::new(filter, &dictionary.fields, order, warnings)?;
            dictionary.retain_templates(|dictionary, template| test.holds(dictionary, template));
            require_entries(
                dictionary,
                "none passes --where",
                "= compares whole values; LIKE '*text*' finds a part",
            )?;
        }
        for text in &self.searches {
            search::apply(dictionary, text, self.whole_word, order)?;
            require_entries(dictionary, &format!("none contains {}", quote(text)), "try a shorter text")?;
        }
        Ok(())
    }

    fn keep_range(&self, dictionary: &mut Dictionary, order: &Order) {
        let from = self.from.as_ref().map(|word| order.letter_key(word));
        let to = self.to.as_ref().map(|word| order.letter_key(&format!("{word}{HIGHEST}")));
        let (filing, mut key) = (Filing::new(dictionary), Vec::new());
        let within = dictionary.entries.iter().copied().filter(|&entry| {
            order.write_letter_key(filing.word(entry), &mut key);
            from.as_ref().is_none_or(|from| key >= *from) && to.as_ref().is_none_or(|to| key < *to)
        });
        dictionary.entries = within.collect();
    }
}

fn require_entries(dictionary: &Dictionary, reason: &str, help: &str) -> Result<()> {
    match dictionary.entries.is_empty() {
        true => Err(Error::new(format!("no entry selected: {reason}")).help(help)),
        false => Ok(()),
    }
}
