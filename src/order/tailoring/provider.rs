//! Makes collators from a language's built-in data or from compiled rules.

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

use super::root::{self, CONTRACTION, HAS_STARTER, PREFIX, ROOT, SPECIAL};
use super::{Tailoring, decomposed, is_starter};
use crate::diagnostic::{Error, Result};
use crate::order::Attributes;

// Bits of `CollationMetadata`.
const TAILORED: u32 = 1 << 3;
const TAILORED_DIACRITICS: u32 = 1 << 4;
const BACKWARDS_ACCENTS: u32 = 1 << 7;

/// The weights of all characters: a language's, with rules in place of its own if there are any.
#[derive(Debug)]
pub struct Table {
    preferences: CollatorPreferences,
    rules: Option<Tailoring>,
}

impl Table {
    pub fn new(locale: &Locale, rules: Option<Tailoring>) -> Self {
        Self { preferences: locale.into(), rules }
    }

    pub fn letters(&self) -> &[String] {
        self.rules.as_ref().map_or(&[], |rules| &rules.letters)
    }

    /// Whether the language has the `-u-co-` type that its tag names. ICU4X would ignore it.
    pub fn has_collation_type(&self) -> bool {
        self.preferences.collation_type.is_some() && self.built_in::<CollationMetadataV1>(true).is_some()
    }

    /// Whether the language's order differs from the root's.
    pub fn is_language_tailored(&self) -> bool {
        self.built_in_or_default::<CollationMetadataV1>()
            .is_some_and(|metadata| metadata.get().bits & TAILORED != 0)
    }

    pub fn collator(&self, attributes: Attributes) -> Result<Collator> {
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
        let provider =
            Provider { rules: self.rules.as_ref(), backwards_accents: attributes.backwards_accents };
        Collator::try_new_unstable(&provider, preferences, options)
            .map_err(|cause| Error::new(format!("cannot set up the order: {cause}")))
    }

    /// Tells whether a character's letter weights are the same whatever letters stand beside it.
    pub fn independence_test(&self) -> impl Fn(char) -> bool + '_ {
        let language =
            self.built_in_or_default::<CollationTailoringV1>().filter(|_| self.is_language_tailored());
        move |character| {
            let data =
                self.rules.as_ref().map(|rules| &rules.data).or(language.as_ref().map(DataPayload::get));
            let parts = decomposed(character.encode_utf8(&mut [0; 4]));
            let stands_alone = |&part: &char| {
                let tailored = data.map(|data| data.trie.get(part)).filter(|&code| code != SPECIAL);
                let code = tailored.unwrap_or_else(|| ROOT.trie.get(part));
                match root::tag(code) {
                    Some(CONTRACTION) => code & HAS_STARTER == 0,
                    tag => tag != Some(PREFIX),
                }
            };
            parts.first().is_some_and(|&first| is_starter(first)) && parts.iter().all(stands_alone)
        }
    }

    fn built_in_or_default<M: DataMarker>(&self) -> Option<DataPayload<M>>
    where
        Baked: DataProvider<M>,
    {
        self.built_in(true).or_else(|| self.built_in(false))
    }

    fn built_in<M: DataMarker>(&self, with_type: bool) -> Option<DataPayload<M>>
    where
        Baked: DataProvider<M>,
    {
        let collation_type = self.preferences.collation_type.filter(|_| with_type);
        let attributes =
            DataMarkerAttributes::try_from_str(collation_type.map_or("", |kind| kind.as_str())).ok()?;
        let locale = CollationTailoringV1::make_locale(self.preferences.locale_preferences);
        let id = DataIdentifierBorrowed::for_marker_attributes_and_locale(attributes, &locale);
        let mut metadata = DataRequestMetadata::default();
        metadata.silent = true;
        Baked.load(DataRequest { id, metadata }).ok().map(|response| response.payload)
    }
}

struct Provider<'a> {
    rules: Option<&'a Tailoring>,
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
        if self.rules.is_some() {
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
        self.rules.map_or_else(|| Baked.load(request), |rules| respond(rules.data.clone()))
    }
}

impl DataProvider<CollationDiacriticsV1> for Provider<'_> {
    fn load(&self, request: DataRequest<'_>) -> Response<CollationDiacriticsV1> {
        match self.rules {
            // An empty table sends the collator to the trie, where rules can move the marks.
            Some(_) => respond(CollationDiacritics { secondaries: zerovec::ZeroVec::new() }),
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

built_in!(Baked => CollationRootV1, CollationJamoV1, CollationSpecialPrimariesV1, CollationReorderingV1);
built_in!(icu_normalizer::provider::Baked => NormalizerNfdDataV1, NormalizerNfdTablesV1);
