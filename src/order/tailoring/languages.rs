//! Where a language's order comes from: ICU4X's data, or rules of our own where that has none.

use icu_collator::CollatorPreferences;
use icu_collator::preferences::CollationCaseFirst;
use icu_collator::provider::{
    Baked, CollationData, CollationDiacriticsV1, CollationMetadataV1, CollationReorderingV1,
    CollationTailoringV1,
};
use icu_locale_core::Locale;
use icu_locale_core::extensions::unicode::key;
use icu_provider::prelude::*;

use super::reorder::Reordering;
use super::root::{self, JAMO};
use super::stored::{self, CollationMapping, DIACRITICS, SPECIAL, Sequence};
use crate::diagnostic::{Error, Result, quote};
use crate::order::Attributes;

// Bits of `CollationMetadata`.
pub const TAILORED: u32 = 1 << 3;
pub const TAILORED_DIACRITICS: u32 = 1 << 4;
pub const REORDERED: u32 = 1 << 5;
const LITHUANIAN_DOT: u32 = 1 << 6;
pub const BACKWARDS_ACCENTS: u32 = 1 << 7;
const UPPER_FIRST: u32 = 1 << 10;

/// A tag, its collation type and its rules on each line. The first that fits counts.
const RULES: &str = include_str!("languages.tsv");
/// ICU4X misses conjuncts such as क्ष in its data for these, and finds them in the same data rewritten.
const REWRITTEN: [&str; 6] = ["as", "kok", "ml", "mr", "my", "or"];
/// CLDR has an order for these that neither ICU nor ICU4X has taken up.
const DRAFTS: [&str; 10] = ["aa", "bal", "cu", "dz", "ovd", "sa", "sgs", "ssy", "vo", "wae"];

/// The value of `-u-co-`.
pub fn collation_type(locale: &Locale) -> Option<String> {
    locale.extensions.unicode.keywords.get(&key!("co")).map(ToString::to_string)
}

/// The rules for a language that ICU4X lacks.
pub fn rules(locale: &Locale) -> Option<&'static str> {
    let wanted = collation_type(locale).unwrap_or("standard".into());
    RULES.lines().find_map(|line| {
        let [tag, kind, rules] = line.splitn(3, '\t').collect::<Vec<_>>().try_into().ok()?;
        let (language, region) = tag.split_once('-').map_or((tag, None), |(one, other)| (one, Some(other)));
        let region_matches =
            region.is_none_or(|region| locale.id.region.is_some_and(|own| own.as_str() == region));
        (language == locale.id.language.as_str() && region_matches && kind == wanted).then_some(rules)
    })
}

/// Whether ICU4X's data cannot be used as it stands.
pub fn needs_compiling(locale: &Locale) -> bool {
    REWRITTEN.contains(&locale.id.language.as_str()) || rules(locale).is_some()
}

pub fn has_only_a_draft(locale: &Locale) -> bool {
    DRAFTS.contains(&locale.id.language.as_str())
}

/// Refuses a `-u-co-` type that the language lacks. ICU4X would ignore it.
pub fn check_type(locale: &Locale) -> Result<()> {
    let Some(kind) = collation_type(locale) else { return Ok(()) };
    let is_usual = match locale.id.language.as_str() {
        "zh" | "yue" => ["pinyin", "stroke"].contains(&kind.as_str()),
        "sv" => kind == "reformed",
        _ => false,
    };
    let preferences = CollatorPreferences::from(locale);
    let is_stored =
        preferences.collation_type.is_some() && load_exactly::<CollationMetadataV1>(preferences).is_some();
    if kind == "standard" || is_usual || is_stored || rules(locale).is_some() {
        return Ok(());
    }
    let message = format!("there is no {} order for {}", quote(&kind), quote(&locale.id.to_string()));
    Err(Error::new(message)
        .help("some that exist: de-u-co-phonebk, es-u-co-trad, zh-u-co-stroke, zh-u-co-zhuyin"))
}

/// A language's order in ICU4X's data.
#[derive(Debug, Clone, Copy)]
pub struct BuiltInOrder(pub CollatorPreferences);

impl BuiltInOrder {
    fn has(self, bit: u32) -> bool {
        self.load::<CollationMetadataV1>().is_some_and(|metadata| metadata.bits & bit != 0)
    }

    pub fn data(self) -> Option<&'static CollationData<'static>> {
        if self.has(TAILORED) { self.load::<CollationTailoringV1>() } else { None }
    }

    pub fn reordering(self) -> Option<Reordering> {
        if self.has(REORDERED) { self.load::<CollationReorderingV1>().cloned() } else { None }
    }

    pub fn attributes(self) -> Attributes {
        Attributes {
            case_first: self.has(UPPER_FIRST).then_some(CollationCaseFirst::Upper),
            backwards_accents: self.has(BACKWARDS_ACCENTS).then_some(true),
            ..Attributes::default()
        }
    }

    /// The mappings that differ from the root order's.
    pub fn mappings(self) -> Vec<CollationMapping> {
        let Some(data) = self.data() else { return Vec::new() };
        let mut mappings = Vec::new();
        for range in data.trie.iter_ranges().filter(|range| range.value != SPECIAL) {
            for first in range.range.filter_map(char::from_u32).filter(|first| !JAMO.contains(first)) {
                mappings.extend(stored::mappings(data, Sequence::new(first, &[]), range.value));
            }
        }
        if self.has(TAILORED_DIACRITICS)
            && let Some(table) = self.load::<CollationDiacriticsV1>()
        {
            for mark in DIACRITICS {
                if let Some(code) = stored::diacritic_code(table, mark) {
                    mappings.extend(stored::mappings(data, Sequence::new(mark, &[]), code));
                }
            }
        }
        // The dot that Lithuanian keeps on an accented i does not count.
        if self.has(LITHUANIAN_DOT) {
            let accents = ['\u{300}', '\u{301}', '\u{303}'].into_iter().flat_map(root::mappings);
            mappings.extend(root::mappings('\u{307}'));
            mappings.extend(accents.map(|(accent, own)| (Sequence::new('\u{307}', &[accent.first]), own)));
        }
        mappings
    }

    fn load<M: DataMarker>(self) -> Option<&'static Payload<M>>
    where
        Baked: DataProvider<M>,
    {
        let mut usual = self.0;
        usual.collation_type = None;
        load_exactly::<M>(self.0).or_else(|| load_exactly::<M>(usual))
    }
}

type Payload<M> = <<M as DynamicDataMarker>::DataStruct as yoke::Yokeable<'static>>::Output;

fn load_exactly<M: DataMarker>(preferences: CollatorPreferences) -> Option<&'static Payload<M>>
where
    Baked: DataProvider<M>,
{
    let kind = preferences.collation_type.map_or("", |kind| kind.as_str());
    let locale = CollationTailoringV1::make_locale(preferences.locale_preferences);
    let attributes = DataMarkerAttributes::try_from_str(kind).ok()?;
    let id = DataIdentifierBorrowed::for_marker_attributes_and_locale(attributes, &locale);
    let mut metadata = DataRequestMetadata::default();
    metadata.silent = true;
    Baked.load(DataRequest { id, metadata }).ok()?.payload.get_static()
}
