//! ICU's collation attributes, and the `-u-` keywords that set them.

use icu_collator::options::{AlternateHandling, MaxVariable, Strength};
use icu_collator::preferences::CollationCaseFirst;
use icu_locale_core::Locale;

use crate::diagnostic::{Error, Result};

/// What is `None` is left to the language.
#[derive(Debug, Clone, Copy, Default)]
pub struct Attributes {
    /// Primary: `role` = `rôle`. Secondary: `role` < `rôle`. Tertiary: `role` < `Role`.
    pub strength: Option<Strength>,
    /// Shifted: `seal` < `sea lion`.
    pub alternate: Option<AlternateHandling>,
    /// The last kind of sign that is shifted.
    pub max_variable: Option<MaxVariable>,
    /// Upper: `Polish` < `polish`.
    pub case_first: Option<CollationCaseFirst>,
    /// At primary strength, `role` = `rôle` < `Role`.
    pub case_level: Option<bool>,
    /// `A9` < `A10`.
    pub numeric: Option<bool>,
    /// `côte` < `coté`.
    pub backwards_accents: Option<bool>,
}

impl Attributes {
    /// Fills each attribute that is `None` from `other`.
    pub fn or(self, other: Self) -> Self {
        Self {
            strength: self.strength.or(other.strength),
            alternate: self.alternate.or(other.alternate),
            max_variable: self.max_variable.or(other.max_variable),
            case_first: self.case_first.or(other.case_first),
            case_level: self.case_level.or(other.case_level),
            numeric: self.numeric.or(other.numeric),
            backwards_accents: self.backwards_accents.or(other.backwards_accents),
        }
    }

    /// Fills in the dictionary order: letter by letter, with blanks and signs to break ties.
    pub fn or_letter_by_letter(self) -> Self {
        let alternate = self.alternate.unwrap_or(AlternateHandling::Shifted);
        let strength =
            if alternate == AlternateHandling::Shifted { Strength::Quaternary } else { Strength::Tertiary };
        let max_variable = Some(MaxVariable::Symbol);
        self.or(Self {
            strength: Some(strength),
            alternate: Some(alternate),
            max_variable,
            ..Self::default()
        })
    }

    /// ICU4X ignores most keywords, so each is read or refused here.
    pub fn from_keywords(locale: &Locale) -> Result<Self> {
        let mut attributes = Self::default();
        for (key, value) in locale.extensions.unicode.keywords.iter() {
            let value = value.to_string();
            let switch = match value.as_str() {
                "" | "true" => Some(true),
                "false" => Some(false),
                _ => None,
            };
            match (key.as_str(), value.as_str()) {
                ("ks", "level1") => attributes.strength = Some(Strength::Primary),
                ("ks", "level2") => attributes.strength = Some(Strength::Secondary),
                ("ks", "level3") => attributes.strength = Some(Strength::Tertiary),
                ("ks", "level4") => attributes.strength = Some(Strength::Quaternary),
                ("ks", "identic") => attributes.strength = Some(Strength::Identical),
                ("ka", "noignore") => attributes.alternate = Some(AlternateHandling::NonIgnorable),
                ("ka", "shifted") => attributes.alternate = Some(AlternateHandling::Shifted),
                ("kv", "space") => attributes.max_variable = Some(MaxVariable::Space),
                ("kv", "punct") => attributes.max_variable = Some(MaxVariable::Punctuation),
                ("kv", "symbol") => attributes.max_variable = Some(MaxVariable::Symbol),
                ("kv", "currency") => attributes.max_variable = Some(MaxVariable::Currency),
                ("kf", "upper") => attributes.case_first = Some(CollationCaseFirst::Upper),
                ("kf", "lower") => attributes.case_first = Some(CollationCaseFirst::Lower),
                ("kf", "false") => attributes.case_first = Some(CollationCaseFirst::False),
                ("kc", _) if switch.is_some() => attributes.case_level = switch,
                ("kn", _) if switch.is_some() => attributes.numeric = switch,
                ("kb", _) if switch.is_some() => attributes.backwards_accents = switch,
                ("kk", _) if switch == Some(true) => {}
                ("kr", _) => {}
                (key, _) if key.starts_with('k') || key == "vt" => return Err(refusal(key, &value)),
                _ => {}
            }
        }
        Ok(attributes)
    }
}

fn refusal(key: &str, value: &str) -> Error {
    let help = match key {
        "ks" => "ks takes level1, level2, level3, level4 or identic",
        "ka" => "ka takes noignore or shifted",
        "kv" => "kv takes space, punct, symbol or currency",
        "kf" => "kf takes upper, lower or false",
        "kc" | "kn" | "kb" => "it takes true or false",
        "kk" => "text is always normalised; leave it out",
        _ => "the keywords that work are co, ka, kb, kc, kf, kn, kr, ks and kv",
    };
    let keyword = format!("-u-{key}-{value}");
    Error::new(format!("the collation keyword {} is not supported", keyword.trim_end_matches('-'))).help(help)
}
