//! Shortens word classes and genders as the dictionaries of the reader's language do.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::{ENGLISH, OTHER_NAMES, Terms, Wording};
use crate::dictionary::{Dictionary, Field, Role};

const GENDERS: [&str; 4] = ["masculine", "feminine", "neuter", "common"];

pub struct Abbreviations<'a> {
    terms: &'a Terms,
    /// The user's, and then the dictionary's own, by their [`key`]s. They go before the language's.
    given: HashMap<String, Wording>,
    /// The name of each built-in class, by the [`key`] of everything that it is called.
    classes: HashMap<String, &'a str>,
    /// Each abbreviation that has been put into a dictionary, with what it stands for.
    pub made: BTreeMap<String, String>,
}

/// `Verb, intransitive` and `intransitive verb` have one key.
pub fn key(class: &str) -> String {
    let lower = class.to_lowercase();
    let is_gap = |sign: char| sign.is_whitespace() || ".,()_-".contains(sign);
    let mut words: Vec<&str> = lower.split(is_gap).filter(|word| !word.is_empty()).collect();
    words.sort_unstable();
    words.join(" ")
}

/// The name of each built-in class, by the [`key`] of everything that it is called in English and in `terms`.
pub fn class_names(terms: Option<&Terms>) -> HashMap<String, &str> {
    let mut classes = HashMap::default();
    // Where the two languages disagree about a spelling, English holds, as it does in most files.
    for file in [&*ENGLISH].into_iter().chain(terms.map(Terms::file)) {
        for (name, wording) in &file.classes {
            let others = OTHER_NAMES.classes.get(name).into_iter().flatten().map(String::as_str);
            for called in others.chain([wording.short(), wording.full()]) {
                classes.entry(key(called)).or_insert(name.as_str());
            }
        }
    }
    classes
}

impl<'a> Abbreviations<'a> {
    /// `own` are the user's: each a class and its abbreviation.
    pub fn new<'o>(
        terms: &'a Terms,
        own: impl Iterator<Item = (&'o str, &'o str)>,
        dictionary: &Dictionary,
    ) -> Self {
        let classes = class_names(Some(terms));
        let mut given = HashMap::default();
        for class in &dictionary.about.word_classes {
            let wording = Wording::Shortened(class.name.clone(), class.abbreviation.clone());
            given.insert(key(&class.value), wording);
        }
        for (class, short) in own {
            // One for a built-in class holds for all its spellings.
            let known = classes.get(&key(class));
            let spellings =
                classes.iter().filter(|(_, name)| Some(*name) == known).map(|(spelling, _)| spelling.clone());
            for spelling in spellings.chain([key(class)]) {
                given.insert(spelling, Wording::Shortened(class.to_owned(), short.to_owned()));
            }
        }
        Self { terms, given, classes, made: BTreeMap::new() }
    }

    pub fn apply(&mut self, dictionary: &mut Dictionary) {
        for id in dictionary.fields.ids() {
            if holds_classes(&dictionary.fields[id]) {
                let is_gender = holds_genders(&dictionary.fields[id]);
                dictionary.replace_values(id, |value| self.shortened(value, is_gender));
            }
        }
    }

    fn wording(&self, class: &str, is_gender: bool) -> Option<&Wording> {
        let key = key(class);
        let name = match self.classes.get(&key) {
            _ if is_gender && key == "n" => Some("neuter"),
            Some(name) if !is_gender || GENDERS.contains(name) || ["singular", "plural"].contains(name) => {
                Some(*name)
            }
            _ => None,
        };
        self.given.get(&key).or_else(|| self.terms.file().classes.get(name?))
    }

    /// A class that is not known stays whole, and so does a list that has one.
    fn shortened(&mut self, value: &str, is_gender: bool) -> Option<String> {
        let is_divider = [';', ',', '/'];
        let pieces = match self.wording(value, is_gender) {
            Some(_) => vec![value],
            None if value.contains(';') => value.split_inclusive(';').collect(),
            None => value.split_inclusive(is_divider).collect(),
        };
        let mut short = String::new();
        let mut made = Vec::new();
        for piece in pieces {
            let class = piece.trim_end_matches(is_divider).trim();
            // After a class, `n` is a gender.
            let wording = self.wording(
                class,
                is_gender || class == "n" && made.iter().any(|(_, full)| *full == self.noun()),
            )?;
            short += &piece.replacen(class, wording.short(), 1);
            made.push((wording.short().to_owned(), wording.full().to_owned()));
        }
        for (short, full) in made {
            // The user may give two classes one abbreviation.
            let meaning = self.made.entry(short).or_default();
            if !meaning.split("; ").any(|known| known == full) {
                *meaning += if meaning.is_empty() { "" } else { "; " };
                *meaning += &full;
            }
        }
        Some(short)
    }

    fn noun(&self) -> &str {
        self.terms.file().classes.get("noun").map_or("", Wording::full)
    }
}

/// Whether the field's values are word classes or genders.
pub fn holds_classes(field: &Field) -> bool {
    matches!(role_of(field), Some(Role::PartOfSpeech | Role::TransPartOfSpeech)) || holds_genders(field)
}

fn holds_genders(field: &Field) -> bool {
    role_of(field) == Some(Role::Gender) || field.name.ends_with("Grammatical Gender")
}

/// An index moves the headword's fields down, and they lose their roles.
fn role_of(field: &Field) -> Option<Role> {
    field.role.or_else(|| Role::from_name(field.name.strip_prefix("Trans ")?))
}
