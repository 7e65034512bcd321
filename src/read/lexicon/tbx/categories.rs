//! TBX's data categories: the fields that they become, and whom those are for.

use foldhash::HashMap;

use super::{LANGUAGE_SETS, TERM_SETS};
use crate::dictionary::{Field, Markup, Purpose, Rich, Role};
use crate::read::xml::Element;

/// What the names of a target term's fields begin with.
pub const OF_TARGET: &str = "Trans ";

/// Name and label, in the order of printing. Any other category prints after these, under its name.
const LABELS: [(&str, &str); 13] = [
    ("Part of Speech", ""),
    ("Grammatical Gender", ""),
    ("Grammatical Number", ""),
    ("Term Type", "Type"),
    ("Definition", ""),
    ("Context", "Context"),
    ("Subject Field", "Subject"),
    ("Geographical Usage", "Region"),
    ("Register", "Register"),
    ("Note on Usage", "Usage"),
    ("Other Related Terms", "See"),
    ("Comments", "Note"),
    ("Note Value", "Note"),
];

/// A category is housekeeping if its name has one of these words.
const HOUSEKEEPING: [&str; 21] = [
    "id",
    "identifier",
    "date",
    "source",
    "subset",
    "customer",
    "project",
    "owner",
    "originating",
    "responsibility",
    "reliability",
    "location",
    "key",
    "external",
    "xref",
    "graphic",
    "image",
    "figure",
    "audio",
    "video",
    "search",
];

/// How far back a repeated value is looked for.
const RECENT: usize = 50;

/// One value of a concept, a language or a term.
pub struct Category {
    pub name: String,
    pub value: Rich,
    /// Whether its element says that it serves the termbase's keepers.
    pub is_administrative: bool,
}

/// What references lead to: for each id of a concept or a term, its text.
pub type TermsById = HashMap<String, String>;

/// `lacks_target` is told the place and the id of each reference to an id that is not in `terms`.
pub fn categories(
    holder: &Element,
    terms: &TermsById,
    lacks_target: &mut impl FnMut(usize, &str),
) -> Vec<Category> {
    let mut found = Vec::new();
    gather(holder, "", terms, lacks_target, &mut found);
    found
}

fn gather(
    holder: &Element,
    described: &str,
    terms: &TermsById,
    lacks_target: &mut impl FnMut(usize, &str),
    found: &mut Vec<Category>,
) {
    let mut described = described.to_owned();
    if holder.name != "term" && holder.has_own_words() {
        let value = Rich::from(holder.raw_text().trim()).value().single_spaced();
        found.push(Category { name: Role::Comments.name().into(), value, is_administrative: false });
    }
    for child in holder.children() {
        let tag = child.name;
        let is_part = holder.name == "languageGrp" && matches!(tag, "language" | "termGrp");
        if is_part || tag == "term" || LANGUAGE_SETS.contains(&tag) || TERM_SETS.contains(&tag) {
            continue;
        }
        let name = || field_name(child.attribute("type").unwrap_or(tag));
        if tag == "transacGrp" {
            found.extend(transaction(child));
        } else if matches!(tag, "termCompList" | "termCompSec") {
            let parts = child.children().map(|part| part.all("termComp").next().unwrap_or(part).text());
            found.push(Category {
                name: name(),
                value: parts.collect::<Vec<_>>().join("-").into(),
                is_administrative: false,
            });
        } else if tag.ends_with("Grp") || child.first("noteValue").is_some() {
            gather(child, &described, terms, lacks_target, found);
        } else {
            let name = name();
            let mut value = child.rich(markup);
            match child.attribute("target").map(|target| (target, terms.get(target))) {
                Some((_, Some(term))) if value.is_blank() || value.text() == term => {
                    value = Rich::reference(term, "")
                }
                Some((address, None)) if value.is_blank() && (tag == "xref" || is_housekeeping(&name)) => {
                    value = address.into()
                }
                Some((id, None)) if value.is_blank() => lacks_target(child.offset, id),
                None if value.is_blank() => continue,
                _ => {}
            }
            if holder.name == "descripGrp" && described.is_empty() {
                described.clone_from(&name);
            }
            let is_source = name == "Source" && !described.is_empty() && described != name;
            let name = if is_source { format!("Source of {described}") } else { name };
            found.push(Category {
                name,
                value,
                is_administrative: matches!(tag, "admin" | "adminNote" | "xref" | "concept" | "system"),
            });
        }
    }
}

fn markup(element: &Element) -> Option<Markup> {
    match (element.name, element.attribute("type")) {
        ("hi", Some("bold")) => Some(Markup::Bold),
        ("hi", Some("italics")) => Some(Markup::Italic),
        ("hi", Some("superscript")) => Some(Markup::Raised),
        ("hi", Some("subscript")) => Some(Markup::Lowered),
        ("hi", Some("entailedTerm")) => Some(Markup::Reference),
        ("foreign", _) => {
            Some(Markup::Foreign(element.attribute("lang").and_then(crate::language::LanguageTag::parse)))
        }
        _ => None,
    }
}

/// Who made or changed something, and when.
fn transaction(group: &Element) -> Option<Category> {
    let is_kind = |child: &&Element| matches!(child.name, "transac" | "transactionType");
    let kind = group.children().find(is_kind).map_or("transaction".into(), Element::text);
    let details: Vec<_> = group.children().filter(|child| !is_kind(child)).map(Element::text).collect();
    (!details.is_empty()).then(|| Category {
        name: field_name(&kind),
        value: details.join(", ").into(),
        is_administrative: true,
    })
}

/// `subjectField` gives `Subject Field`; some categories are standard fields by another name.
fn field_name(category: &str) -> String {
    let standard = match category {
        "partOfSpeech" => "Part of Speech",
        "note" => "Comments",
        "usageNote" => "Note on Usage",
        "descrip" => "Definition",
        "sortKey" => "Sort Key",
        "crossReference" => "Other Related Terms",
        _ => "",
    };
    if !standard.is_empty() {
        return standard.to_owned();
    }
    let mut name = String::new();
    for (at, character) in category.char_indices() {
        if character.is_uppercase() && category[..at].ends_with(char::is_lowercase) {
            name.push(' ');
        }
        name.push(if at == 0 { character.to_ascii_uppercase() } else { character });
    }
    name
}

fn has_word(name: &str, words: &[&str]) -> bool {
    name.split([' ', '_', '-']).any(|own| words.iter().any(|word| word.eq_ignore_ascii_case(own)))
}

fn is_housekeeping(name: &str) -> bool {
    has_word(name, &HOUSEKEEPING)
}

pub fn is_status(name: &str) -> bool {
    has_word(name, &["status", "authorization", "qualifier"])
}

/// Each of `categories` once: a note may stand both on a term and on its language.
pub fn distinct<'a>(categories: impl Iterator<Item = &'a Category>) -> Vec<&'a Category> {
    let mut distinct: Vec<&Category> = Vec::new();
    for category in categories {
        let is_same = |other: &&Category| other.name == category.name && other.value == category.value;
        if !distinct.iter().rev().take(RECENT).any(is_same) {
            distinct.push(category);
        }
    }
    distinct
}

impl Category {
    /// Gives the field that was made for it its label and its purpose.
    pub fn describe(&self, field: &mut Field) {
        let row = (0..).zip(LABELS).find(|(_, (name, _))| *name == self.name);
        field.listed_as = Some(field.name.clone());
        field.label = Some(row.map_or(self.name.as_str(), |(_, (_, label))| label).to_owned());
        field.rank = row.map_or(u16::MAX, |(rank, _)| rank);
        if is_status(&self.name) {
            field.purpose = Purpose::Status;
        } else if row.is_none() && (self.is_administrative || is_housekeeping(&self.name)) {
            field.purpose = Purpose::Housekeeping;
        }
    }
}
