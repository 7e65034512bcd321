//! The kinds of value that options take, each with its one way from text and back.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

use icu_collator::options::Strength;
use icu_locale_core::Locale;

use crate::diagnostic::{quote, suggest};
use crate::dictionary::{Mapping, cleaned};
use crate::encoding::Encoding;
use crate::format::{ImprintItem, Override};
use crate::keys::OptionValue;
use crate::language;
use crate::proof::{CHECKS, Check};
use crate::read::InputFormat;
use crate::write::{Newline, OutputFormat, PageRanges, PdfStandard};

/// A kind that is one of a few, which help and completions list.
trait Choice: Copy + 'static {
    const ALL: &[Self];

    /// Its name, then others that are accepted.
    fn names(self) -> &'static [&'static str];
}

macro_rules! choice {
    ($kind:ident { $($variant:ident = $name:literal),+ }) => {
        impl Choice for $kind {
            const ALL: &[Self] = &[$(Self::$variant),+];

            fn names(self) -> &'static [&'static str] {
                match self {
                    $(Self::$variant => &[$name]),+
                }
            }
        }
        choice!($kind);
    };
    ($kind:ident) => {
        impl OptionValue for $kind {
            fn parse(text: &str) -> Result<Self, String> {
                chosen(text)
            }

            fn text(&self) -> String {
                Choice::names(*self)[0].into()
            }
        }

        #[cfg(feature = "cli")]
        impl clap::ValueEnum for $kind {
            fn value_variants<'a>() -> &'a [Self] {
                <Self as Choice>::ALL
            }

            fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
                let (name, others) = Choice::names(*self).split_first()?;
                Some(clap::builder::PossibleValue::new(name).aliases(others))
            }
        }
    };
}

impl OptionValue for Check {
    fn parse(text: &str) -> Result<Self, String> {
        let found = CHECKS.iter().find(|check| check.code.name().eq_ignore_ascii_case(text));
        found.copied().ok_or_else(|| unknown(text, CHECKS.iter().map(|check| check.code.name())))
    }

    fn text(&self) -> String {
        self.code.name().into()
    }
}

#[cfg(feature = "cli")]
impl clap::ValueEnum for Check {
    fn value_variants<'a>() -> &'a [Self] {
        CHECKS
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(clap::builder::PossibleValue::new(self.code.name()).help(self.finds))
    }
}

fn unknown<'a>(text: &str, names: impl Iterator<Item = &'a str> + Clone) -> String {
    format!("{} is unknown; {}", quote(text), suggest(text, names))
}

fn chosen<T: Choice>(text: &str) -> Result<T, String> {
    let is_meant = |choice: &T| choice.names().iter().any(|name| name.eq_ignore_ascii_case(text));
    T::ALL
        .iter()
        .copied()
        .find(is_meant)
        .ok_or_else(|| unknown(text, T::ALL.iter().map(|choice| choice.names()[0])))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LetterCase {
    Upper,
    Lower,
}

impl Choice for InputFormat {
    const ALL: &[Self] = crate::read::FORMATS;

    fn names(self) -> &'static [&'static str] {
        self.names
    }
}

choice!(InputFormat);
choice!(LetterCase { Upper = "upper", Lower = "lower" });
choice!(Newline { Lf = "lf", Crlf = "crlf" });
choice!(OutputFormat { Text = "text", Pdf = "pdf", Docx = "docx", Html = "html", Rtf = "rtf" });
choice!(PdfStandard { Archival = "a-2b", Accessible = "ua-1" });

/// Lets clap read a value as a project file does.
macro_rules! parsed_alike {
    ($($kind:ty),+) => {$(
        impl FromStr for $kind {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                Self::parse(text)
            }
        }
    )+};
}
parsed_alike!(LocaleName, StrengthLevel, Words, Separator, ShownFields, NamedText);

#[derive(Debug, Clone)]
pub struct LocaleName(pub Locale);

impl OptionValue for LocaleName {
    fn parse(text: &str) -> Result<Self, String> {
        language::parse(text)
            .map(Self)
            .ok_or("give a language tag such as sv, pt-BR or de-u-co-phonebk".into())
    }

    fn text(&self) -> String {
        self.0.to_string()
    }
}

const STRENGTHS: [Strength; 5] =
    [Strength::Primary, Strength::Secondary, Strength::Tertiary, Strength::Quaternary, Strength::Identical];

/// From 1 to 5.
#[derive(Debug, Clone, Copy)]
pub struct StrengthLevel(usize);

impl StrengthLevel {
    pub fn strength(self) -> Strength {
        STRENGTHS[self.0 - 1]
    }
}

impl OptionValue for StrengthLevel {
    const MAY_BE_BARE: bool = true;

    fn parse(text: &str) -> Result<Self, String> {
        match text.parse() {
            Ok(level @ 1..=5) => Ok(Self(level)),
            _ => Err("it takes a number from 1 to 5".into()),
        }
    }

    fn text(&self) -> String {
        self.0.to_string()
    }
}

/// Text to look for, cleaned as a dictionary's values are.
#[derive(Debug, Clone)]
pub struct Words(pub String);

impl OptionValue for Words {
    fn parse(text: &str) -> Result<Self, String> {
        let words = cleaned(text);
        if words.is_empty() { Err("it is empty".into()) } else { Ok(Self(words)) }
    }

    fn text(&self) -> String {
        self.0.clone()
    }
}

#[derive(Debug, Clone)]
pub struct Separator(pub String);

impl OptionValue for Separator {
    fn parse(text: &str) -> Result<Self, String> {
        if text.is_empty() { Err("it is empty".into()) } else { Ok(Self(text.into())) }
    }

    fn text(&self) -> String {
        self.0.clone()
    }
}

/// `FIELD[=LABEL]`, or several with commas between them. Only the dictionary can tell where one ends.
#[derive(Debug, Clone)]
pub struct ShownFields(pub String);

impl OptionValue for ShownFields {
    const IS_NAMED: bool = true;

    fn parse(text: &str) -> Result<Self, String> {
        Ok(Self(text.into()))
    }

    fn text(&self) -> String {
        self.0.clone()
    }

    fn from_pair(name: &str, label: &str) -> Result<Self, String> {
        match label {
            "true" => Ok(Self(name.into())),
            "false" => Err("to leave a field out, list it under `hide`".into()),
            _ => Ok(Self(format!("{name}={label}"))),
        }
    }

    fn pair(&self) -> Option<(String, String)> {
        let (name, label) = self.0.split_once('=')?;
        let is_single = !self.0.contains(',') && !["true", "false"].contains(&label);
        is_single.then(|| (name.into(), label.into()))
    }
}

impl OptionValue for Encoding {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse()
    }

    fn text(&self) -> String {
        self.name()
    }
}

impl OptionValue for Mapping {
    const IS_NAMED: bool = true;

    fn parse(text: &str) -> Result<Self, String> {
        text.parse().map_err(String::from)
    }

    fn text(&self) -> String {
        format!("{}={}", self.name, self.field)
    }
}

impl OptionValue for Override {
    const IS_NAMED: bool = true;

    fn parse(text: &str) -> Result<Self, String> {
        text.parse()
    }

    fn text(&self) -> String {
        self.to_string()
    }

    fn as_path(&mut self) -> Option<&mut PathBuf> {
        self.path.as_mut()
    }
}

impl OptionValue for ImprintItem {
    const IS_NAMED: bool = true;

    fn parse(text: &str) -> Result<Self, String> {
        text.parse()
    }

    fn text(&self) -> String {
        self.to_string()
    }

    fn as_path(&mut self) -> Option<&mut PathBuf> {
        self.path.as_mut()
    }
}

#[derive(Debug, Clone)]
pub struct NamedText {
    pub name: String,
    pub text: String,
}

impl NamedText {
    pub fn as_pair(&self) -> (&str, &str) {
        (&self.name, &self.text)
    }
}

impl OptionValue for NamedText {
    const IS_NAMED: bool = true;

    fn parse(text: &str) -> Result<Self, String> {
        match text.split_once('=') {
            Some((name, text)) if !name.trim().is_empty() => {
                Ok(Self { name: cleaned(name), text: cleaned(text) })
            }
            _ => Err("write a name, then =, then its text".into()),
        }
    }

    fn text(&self) -> String {
        format!("{}={}", self.name, self.text)
    }
}

macro_rules! numbers {
    ($($kind:ty = $hint:literal),+) => {$(
        impl OptionValue for $kind {
            const MAY_BE_BARE: bool = true;

            fn parse(text: &str) -> Result<Self, String> {
                text.parse().map_err(|_| $hint.into())
            }

            fn text(&self) -> String {
                self.to_string()
            }
        }
    )+};
}
numbers!(u64 = "it takes a whole number", NonZeroUsize = "it takes a whole number from 1 up");

impl OptionValue for PageRanges {
    const MAY_BE_BARE: bool = true;

    fn parse(text: &str) -> Result<Self, String> {
        text.parse()
    }

    fn text(&self) -> String {
        self.to_string()
    }
}
