//! ICU tailoring rules, compiled into the data that ICU4X's collator reads.
//!
//! ICU4X has no rule builder, so this module is one:
//!
//! 1. [`scan`] and [`parse`] turn rule text into resets and relations.
//! 2. [`stored`] reads the weights of the [`root`] order, and of the [`languages`] that rules build on.
//! 3. [`weights`] puts the new items on a [`scale`] between those weights, and [`gaps`] numbers them.
//! 4. [`data`], [`trie`], [`hangul`] and [`reorder`] write the result in ICU4X's formats.
//! 5. [`provider`] hands it to an ordinary `Collator`.
//!
//! ICU4X may change those formats in any minor version. No other module touches them.

mod data;
mod gaps;
mod hangul;
pub mod languages;
mod parse;
mod provider;
mod reorder;
mod root;
mod scale;
mod scan;
mod stored;
mod trie;
mod weights;

use icu_collator::options::{AlternateHandling, MaxVariable};
use icu_collator::provider::CollationData;
use icu_locale_core::Locale;
use icu_normalizer::properties::CanonicalCombiningClassMapBorrowed;

pub use provider::{Comparer, WeightTable};
pub use reorder::reordering_of;

use super::Attributes;
use crate::diagnostic::{Result, Source};
use crate::text;
use parse::Rules;
use reorder::Reordering;
use weights::Weighed;

/// A compiled set of rules.
#[derive(Debug)]
pub struct Tailoring {
    data: CollationData<'static>,
    reordering: Option<Reordering>,
    moves_hangul: bool,
    /// What the `[settings]` in the rules ask for.
    attributes: Attributes,
    /// The items that the rules place with `<`.
    letters: Vec<String>,
}

impl Tailoring {
    /// The rules of `source` on top of the order of `base`, for use with the `chosen` attributes.
    pub fn compile(base: &Locale, source: Source<'_>, chosen: Attributes) -> Result<Self> {
        let mut rules = Rules::default();
        rules.add_language(base, 0..0)?;
        rules.add(source)?;
        // FieldWorks begins alphabets at `[first regular]`, which must not lie among the ignored signs.
        let used = chosen.or(rules.attributes).or_letter_by_letter();
        let last_ignored = match used.alternate {
            Some(AlternateHandling::Shifted) => used.max_variable,
            _ => chosen.or(rules.attributes).max_variable,
        };
        let last_ignored = last_ignored.unwrap_or(MaxVariable::Punctuation);
        let Weighed { mut mappings, letters } = weights::weigh(&rules.steps, last_ignored, source)?;
        let moves_hangul = mappings.iter().any(|(text, _)| hangul::is_in(text));
        for (text, _) in &mut mappings {
            hangul::replace_in(text);
        }
        mappings.sort_by(|(one, _), (other, _)| one.cmp(other));
        mappings.dedup_by(|(one, _), (other, _)| one == other);
        let composed = |letter: Vec<char>| text::composed(&String::from_iter(letter)).into_owned();
        Ok(Self {
            data: data::write(mappings).map_err(|error| error.in_file(source.name))?,
            reordering: rules.reordering,
            moves_hangul,
            attributes: rules.attributes,
            letters: letters.into_iter().map(composed).collect(),
        })
    }
}

fn decomposed(text: &str) -> Vec<char> {
    text::decomposed(text).chars().collect()
}

fn combining_class(character: char) -> u8 {
    CanonicalCombiningClassMapBorrowed::new().get_u8(character)
}

/// Whether `character` is not a combining mark that normalisation may move.
fn is_starter(character: char) -> bool {
    combining_class(character) == 0
}
