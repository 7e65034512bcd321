//! ICU tailoring rules, compiled into the data that ICU4X's collator reads.
//!
//! ICU4X has no rule builder, so this module is one:
//!
//! 1. [`parse`] turns rule text into resets and relations.
//! 2. [`root`] reads the weights that the root order gives each anchor.
//! 3. [`weights`] puts the new items into the gaps beside those weights, and [`gaps`] numbers them.
//! 4. [`data`] and [`trie`] write the result in ICU4X's formats.
//! 5. [`provider`] hands it to an ordinary `Collator`.
//!
//! ICU4X may change those formats in any minor version. No other module touches them.

mod data;
mod gaps;
mod parse;
mod provider;
mod root;
mod trie;
mod weights;

use icu_collator::provider::CollationData;
use icu_normalizer::DecomposingNormalizerBorrowed;
use icu_normalizer::properties::CanonicalCombiningClassMapBorrowed;

pub use provider::Table;

use super::Attributes;
use crate::diagnostic::{Result, Source};
use parse::{Difference, Step};

/// A compiled set of rules.
#[derive(Debug, Clone)]
pub struct Tailoring {
    data: CollationData<'static>,
    /// What its `[settings]` ask for.
    pub attributes: Attributes,
    /// The items that it places with `<`.
    pub letters: Vec<String>,
}

impl Tailoring {
    pub fn compile(source: Source<'_>) -> Result<Self> {
        let rules = parse::rules(source)?;
        let data =
            data::write(weights::weigh(&rules.steps, source)?).map_err(|error| error.in_file(source.name))?;
        let letters = rules.steps.into_iter().filter_map(|step| match step {
            Step::Relation { difference: Some(Difference::Letter), text, .. } => Some(text),
            _ => None,
        });
        Ok(Self { data, attributes: rules.attributes, letters: letters.collect() })
    }
}

fn decomposed(text: &str) -> Vec<char> {
    DecomposingNormalizerBorrowed::new_nfd().normalize_iter(text.chars()).collect()
}

/// Whether `character` is not a combining mark that normalisation may move.
fn is_starter(character: char) -> bool {
    CanonicalCombiningClassMapBorrowed::new().get_u8(character) == 0
}
