//! A plain list of letters, turned into tailoring rules.

use std::collections::BTreeSet;
use std::fmt::Write;

use icu_casemap::CaseMapper;
use icu_locale_core::LanguageIdentifier;
use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};

use super::APOSTROPHES;
use super::headings::title_case;
use super::tailoring::Tailoring;
use crate::diagnostic::{Result, Source, quote};

const LONGEST_LETTER: usize = 10;

#[derive(Debug)]
pub struct Alphabet {
    /// Every spelling of every letter, decomposed.
    spellings: BTreeSet<String>,
    rules: String,
}

impl Alphabet {
    pub fn parse(source: Source<'_>, language: &LanguageIdentifier) -> Result<Self> {
        // `a, b, c` is a list too; only a comma without a blank joins variants.
        let letters: Vec<Vec<&str>> = (source.text.split_whitespace())
            .map(|letter| letter.split(',').filter(|variant| !variant.is_empty()).collect::<Vec<_>>())
            .filter(|variants| !variants.is_empty())
            .collect();
        if letters.len() < 2 {
            let help = "put blanks between the letters, as in 'a b bw d'; for a file, use \"$(cat FILE)\"";
            return Err(source
                .error(0..source.text.len(), "an alphabet needs at least two letters")
                .help(help));
        }
        let written: BTreeSet<String> = letters.iter().flatten().map(|variant| nfd(variant)).collect();
        // The anchor is among the letters, since anything before them counts as punctuation.
        let mut alphabet = Self { spellings: BTreeSet::new(), rules: "&[before 1]a".into() };
        let mut previous_capitals = Vec::new();
        for variants in &letters {
            for (index, &variant) in variants.iter().enumerate() {
                let refuse = |message: String, help: &str| {
                    Err(source.error(source.span_of(variant), message).help(help))
                };
                if variant.chars().count() > LONGEST_LETTER {
                    return refuse(
                        format!("{} is too long for a letter", quote(variant)),
                        "put blanks between the letters",
                    );
                }
                let own = nfd(variant);
                let cases = cases(variant, language);
                // `a A b B` lists the capitals that would follow anyway.
                let is_case_of_previous = previous_capitals.contains(&own);
                let operator = match index {
                    _ if is_case_of_previous => "<<<",
                    0 => "<",
                    _ => "<<",
                };
                if !alphabet.place(operator, &own, &written) {
                    return refuse(
                        format!("{} is in the alphabet twice", quote(variant)),
                        "remove one of them",
                    );
                }
                for case in cases.iter().filter(|&case| !written.contains(case)) {
                    alphabet.place("<<<", case, &written);
                }
                previous_capitals = cases.into_iter().filter(|case| *case != own).collect();
            }
        }
        Ok(alphabet)
    }

    /// Adds a rule for `spelling` and its look-alikes, unless it has a place already.
    fn place(&mut self, operator: &str, spelling: &str, written: &BTreeSet<String>) -> bool {
        if !self.add_rule(operator, spelling) {
            return false;
        }
        if spelling.contains(APOSTROPHES) {
            let alike = APOSTROPHES.map(|sign| spelling.replace(APOSTROPHES, sign.encode_utf8(&mut [0; 4])));
            for spelling in alike.iter().filter(|&spelling| !written.contains(spelling)) {
                self.add_rule("=", spelling);
            }
        }
        true
    }

    fn add_rule(&mut self, operator: &str, spelling: &str) -> bool {
        let is_new = self.spellings.insert(spelling.to_owned());
        if is_new {
            let composed = ComposingNormalizerBorrowed::new_nfc().normalize(spelling);
            let escaped = |c: char| if c.is_ascii_punctuation() { format!("\\{c}") } else { c.to_string() };
            _ = write!(self.rules, " {operator} {}", composed.chars().map(escaped).collect::<String>());
        }
        is_new
    }

    pub fn compile(&self, name: &str) -> Result<Tailoring> {
        Tailoring::compile(Source { name, text: &self.rules })
    }

    /// The letters of `words` that the alphabet lacks, in lower case. An accent on a known letter is none.
    pub fn strangers<'a>(&self, words: impl Iterator<Item = &'a str>) -> BTreeSet<char> {
        let longest = self.spellings.iter().map(|spelling| spelling.chars().count()).max().unwrap_or(1);
        let mut strangers = BTreeSet::new();
        for word in words {
            let word = nfd(word);
            let mut rest = word.as_str();
            while let Some(first) = rest.chars().next() {
                let ends = rest.char_indices().take(longest).map(|(at, c)| at + c.len_utf8());
                let known = ends.filter(|&end| self.spellings.contains(&rest[..end])).last();
                if known.is_none() && first.is_alphabetic() {
                    strangers.extend(first.to_lowercase().next());
                }
                rest = &rest[known.unwrap_or(first.len_utf8())..];
            }
        }
        strangers
    }
}

fn nfd(text: &str) -> String {
    DecomposingNormalizerBorrowed::new_nfd().normalize(text).into_owned()
}

/// `ng`, `Ng` and `NG`. A capital that is another letter's too (ß and SS, ı and I) is left out.
fn cases(letter: &str, language: &LanguageIdentifier) -> Vec<String> {
    let mapper = CaseMapper::new();
    let lower = mapper.lowercase_to_string(letter, language);
    let capitals = [title_case(letter, language), mapper.uppercase_to_string(letter, language).into_owned()];
    let own = capitals.iter().filter(|capital| mapper.lowercase_to_string(capital, language) == lower);
    [nfd(&lower)].into_iter().chain(own.map(|capital| nfd(capital))).collect()
}
