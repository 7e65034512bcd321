//! What FieldWorks marks `do-not-publish-in` a publication.

use std::collections::{BTreeMap, BTreeSet};

use crate::diagnostic::option;
use crate::diagnostic::{Code, Error, Warnings, count, list, quote};
use crate::read::xml::Element;

const MARK: &str = "do-not-publish-in";
const DEFAULT: &str = "Main Dictionary";
const EVERYTHING: &str = "all";

pub struct Publication<'a> {
    /// As the user gave it.
    chosen: Option<&'a str>,
    /// In lower case. None if nothing is withheld.
    key: Option<String>,
    named_in_file: BTreeSet<&'a str>,
    /// By the element's name.
    withheld: BTreeMap<&'a str, usize>,
}

impl<'a> Publication<'a> {
    pub fn new(chosen: Option<&'a str>) -> Self {
        let key = Some(key(chosen.unwrap_or(DEFAULT))).filter(|key| key != EVERYTHING);
        Self { chosen, key, named_in_file: BTreeSet::new(), withheld: BTreeMap::new() }
    }

    pub fn withholds(&self, element: &Element<'_>) -> bool {
        self.key.as_ref().is_some_and(|own| marks(element).any(|name| key(name) == *own))
    }

    /// Notes the publications that `element` is marked for, and whether it is the outermost part left out.
    pub fn note(&mut self, element: &'a Element<'a>, is_left_out: bool) {
        self.named_in_file.extend(marks(element));
        if is_left_out {
            *self.withheld.entry(element.name).or_default() += 1;
        }
    }

    pub fn warn(&self, file: &str, warnings: &mut Warnings) {
        let name = quote(self.chosen.unwrap_or(DEFAULT));
        let parts = self.withheld.iter().map(|(&element, &number)| match element {
            "entry" => count(number, "entry", "entries"),
            "illustration" => count(number, "picture", "pictures"),
            other => count(number, other, &format!("{other}s")),
        });
        let message = match list(parts, 12) {
            parts if !parts.is_empty() => format!("left out {parts} withheld from {name}"),
            // A misspelt name would print what must not be printed.
            _ if self.chosen.is_some() && self.key.is_some() && !self.named_in_file.is_empty() => {
                format!("nothing is withheld from {name}")
            }
            _ => return,
        };
        let names = list(self.named_in_file.iter().map(|name| quote(name)), 12);
        let help =
            format!("the file has marks for {names}; {} chooses one, or {EVERYTHING}", option("publication"));
        warnings.push(Code::Withheld, Error::new(message).in_file(file).help(help));
    }
}

fn marks<'a>(element: &'a Element<'a>) -> impl Iterator<Item = &'a str> {
    let traits = element.all("trait").filter(|child| child.attribute("name") == Some(MARK));
    traits.filter_map(|child| child.attribute("value"))
}

fn key(name: &str) -> String {
    crate::dictionary::cleaned(name).to_lowercase()
}
