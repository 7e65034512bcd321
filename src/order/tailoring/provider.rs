//! Makes collators from a language's built-in data or from compiled rules.

use std::borrow::Cow;
use std::cmp::Ordering;

use icu_collator::options::{CaseLevel, CollatorOptions};
use icu_collator::preferences::CollationNumericOrdering;
use icu_collator::provider::{
    Baked, CollationDiacritics, CollationDiacriticsV1, CollationJamoV1, CollationMetadata,
    CollationMetadataV1, CollationReorderingV1, CollationRootV1, CollationSpecialPrimariesV1,
    CollationTailoringV1,
};
use icu_collator::{Collator, CollatorPreferences};
use icu_locale_core::Locale;
use icu_normalizer::provider::{NormalizerNfdDataV1, NormalizerNfdTablesV1};
use icu_provider::prelude::*;

use super::languages::{
    BACKWARDS_ACCENTS, BuiltInOrder, REORDERED, TAILORED, TAILORED_DIACRITICS, needs_compiling,
};
use super::reorder::Reordering;
use super::root::ROOT;
use super::stored::{self, CONTRACTION, HAS_STARTER, PREFIX, SPECIAL};
use super::{Tailoring, decomposed, hangul, is_starter};
use crate::diagnostic::{Error, Result, Source};
use crate::order::Attributes;

/// The weights of all characters: a language's as ICU4X has them, or those of compiled rules.
#[derive(Debug)]
pub struct WeightTable {
    preferences: CollatorPreferences,
    rules: Option<Tailoring>,
    pub reordering: Option<Reordering>,
}

impl WeightTable {
    pub fn of_language(locale: &Locale) -> Result<Self> {
        if needs_compiling(locale) {
            let no_rules = Source { name: "", text: "" };
            return Tailoring::compile(locale, no_rules, Attributes::default()).map(Self::of_rules);
        }
        Ok(Self {
            preferences: locale.into(),
            rules: None,
            reordering: BuiltInOrder(locale.into()).reordering(),
        })
    }

    pub fn of_rules(mut rules: Tailoring) -> Self {
        let reordering = rules.reordering.take();
        Self { preferences: CollatorPreferences::default(), rules: Some(rules), reordering }
    }

    pub fn letters(&self) -> &[String] {
        self.rules.as_ref().map_or(&[], |rules| &rules.letters)
    }

    /// What the rules' settings ask for.
    pub fn attributes(&self) -> Attributes {
        self.rules.as_ref().map(|rules| rules.attributes).unwrap_or_default()
    }

    pub fn comparer(&self, attributes: Attributes) -> Result<Comparer> {
        let mut options = CollatorOptions::default();
        options.strength = attributes.strength;
        options.alternate_handling = attributes.alternate;
        options.max_variable = attributes.max_variable;
        options.case_level =
            attributes.case_level.map(|is_on| if is_on { CaseLevel::On } else { CaseLevel::Off });
        let mut preferences = self.preferences;
        preferences.case_first = attributes.case_first;
        preferences.numeric_ordering = attributes.numeric.map(|is_on| {
            if is_on { CollationNumericOrdering::True } else { CollationNumericOrdering::False }
        });
        let provider = Provider { table: self, backwards_accents: attributes.backwards_accents };
        let collator = Collator::try_new_unstable(&provider, preferences, options)
            .map_err(|cause| Error::new(format!("cannot set up the order: {cause}")))?;
        Ok(Comparer { collator, moves_hangul: self.rules.as_ref().is_some_and(|rules| rules.moves_hangul) })
    }

    /// Tells whether a character's letter weights are the same whatever letters stand beside it.
    pub fn independence_test(&self) -> impl Fn(char) -> bool + '_ {
        let data = self.rules.as_ref().map(|rules| &rules.data).or(BuiltInOrder(self.preferences).data());
        move |character| {
            let parts = decomposed(character.encode_utf8(&mut [0; 4]));
            let stands_alone = |&part: &char| {
                let tailored = data.map(|data| data.trie.get(part)).filter(|&code| code != SPECIAL);
                let code = tailored.unwrap_or_else(|| ROOT.trie.get(part));
                match stored::tag(code) {
                    Some(CONTRACTION) => code & HAS_STARTER == 0,
                    tag => tag != Some(PREFIX),
                }
            };
            parts.first().is_some_and(|&first| is_starter(first)) && parts.iter().all(stands_alone)
        }
    }
}

/// A table with its attributes.
#[derive(Debug)]
pub struct Comparer {
    collator: Collator,
    moves_hangul: bool,
}

impl Comparer {
    pub fn compare(&self, one: &str, other: &str) -> Ordering {
        self.collator.as_borrowed().compare(&self.spelt(one), &self.spelt(other))
    }

    /// Appends bytes that compare as the words do.
    pub fn append_key(&self, word: &str, key: &mut Vec<u8>) {
        let Ok(()) = self.collator.as_borrowed().write_sort_key_to(&self.spelt(word), key);
    }

    fn spelt<'a>(&self, word: &'a str) -> Cow<'a, str> {
        if self.moves_hangul { hangul::replaced(word) } else { word.into() }
    }
}

struct Provider<'a> {
    table: &'a WeightTable,
    /// ICU4X has no option for this; it is a property of the data.
    backwards_accents: Option<bool>,
}

type Response<M> = Result<DataResponse<M>, DataError>;

fn respond<M: DynamicDataMarker>(data: M::DataStruct) -> Response<M> {
    Ok(DataResponse { metadata: DataResponseMetadata::default(), payload: DataPayload::from_owned(data) })
}

impl DataProvider<CollationMetadataV1> for Provider<'_> {
    fn load(&self, request: DataRequest<'_>) -> Response<CollationMetadataV1> {
        let mut bits = DataProvider::<CollationMetadataV1>::load(&Baked, request)?.payload.get().bits;
        if self.table.reordering.is_some() {
            bits |= REORDERED;
        }
        if self.table.rules.is_some() {
            bits |= TAILORED | TAILORED_DIACRITICS;
        }
        if let Some(is_backwards) = self.backwards_accents {
            bits = if is_backwards { bits | BACKWARDS_ACCENTS } else { bits & !BACKWARDS_ACCENTS };
        }
        respond(CollationMetadata { bits })
    }
}

impl DataProvider<CollationTailoringV1> for Provider<'_> {
    fn load(&self, request: DataRequest<'_>) -> Response<CollationTailoringV1> {
        match &self.table.rules {
            Some(rules) => respond(rules.data.clone()),
            None => Baked.load(request),
        }
    }
}

impl DataProvider<CollationDiacriticsV1> for Provider<'_> {
    fn load(&self, request: DataRequest<'_>) -> Response<CollationDiacriticsV1> {
        match self.table.rules {
            // An empty table sends the collator to the trie, where rules can move the marks.
            Some(_) => respond(CollationDiacritics { secondaries: zerovec::ZeroVec::new() }),
            None => Baked.load(request),
        }
    }
}

impl DataProvider<CollationReorderingV1> for Provider<'_> {
    fn load(&self, request: DataRequest<'_>) -> Response<CollationReorderingV1> {
        match &self.table.reordering {
            Some(reordering) => respond(reordering.clone()),
            None => Baked.load(request),
        }
    }
}

macro_rules! built_in {
    ($data:expr => $($marker:ty),+) => {$(
        impl DataProvider<$marker> for Provider<'_> {
            fn load(&self, request: DataRequest<'_>) -> Response<$marker> {
                $data.load(request)
            }
        }
    )+};
}

built_in!(Baked => CollationRootV1, CollationJamoV1, CollationSpecialPrimariesV1);
built_in!(icu_normalizer::provider::Baked => NormalizerNfdDataV1, NormalizerNfdTablesV1);
