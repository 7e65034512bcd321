//! What a book calls each field: a term in the reader's language, or the user's own text.

use super::{Terms, Wording};
use crate::dictionary::{Field, FieldKind, Fields};
use crate::language::LanguageTag;

/// What the names of fields on other levels begin with.
const PREFIXES: [&str; 4] = ["Trans ", "Subentry ", "Entry ", "Hom "];

#[derive(Debug, Clone, Default)]
pub struct FieldLabel {
    /// Before a value in an entry. It may be empty.
    pub short: String,
    /// Above a column, and in a list of all fields.
    pub full: String,
    /// Whether its values name relations or kinds of variant, and so may be terms themselves.
    pub holds_terms: bool,
    /// Whether it is in a further language, which a style marks.
    pub is_further: bool,
    /// Whether `short` has a word of ours.
    pub is_ours: bool,
}

/// For each field. Where a style marks further languages, one is named only if a second could be meant.
pub fn labels(fields: &Fields, terms: &Terms, has_style_for_languages: bool) -> Vec<FieldLabel> {
    let further: Vec<&Field> = fields
        .iter()
        .map(|(_, field)| field)
        .filter(|field| field.further_language.is_some() && field.purpose.is_content())
        .collect();
    let label = |field: &Field| {
        let has_rival = || {
            let is_alike =
                |other: &&&Field| other.kind == field.kind && bare_label(other) == bare_label(field);
            further.iter().filter(is_alike).any(|other| other.further_language != field.further_language)
        };
        let names_language = field.further_language.is_some() && (!has_style_for_languages || has_rival());
        let short = short_label(field, terms, names_language, has_style_for_languages);
        FieldLabel {
            is_ours: !field.has_users_label && terms.find(bare_label(field)).is_some(),
            short,
            full: full_label(field, fields, terms),
            holds_terms: field.kind == FieldKind::Label
                || field.kind == FieldKind::Comment && field.name.ends_with(" type"),
            is_further: has_style_for_languages && field.further_language.is_some(),
        }
    };
    fields.iter().map(|(_, field)| label(field)).collect()
}

/// The label without the name of its language.
fn bare_label(field: &Field) -> &str {
    match &field.further_language {
        Some(language) if !field.has_users_label => without_language(field.label(), language),
        _ => field.label(),
    }
}

fn without_language<'a>(label: &'a str, language: &str) -> &'a str {
    if label == language { "" } else { label.strip_suffix(&format!(" ({language})")).unwrap_or(label) }
}

fn without_prefix(name: &str) -> &str {
    PREFIXES.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name)
}

fn short_label(field: &Field, terms: &Terms, names_language: bool, shortens_language: bool) -> String {
    if field.has_users_label {
        return field.label().to_owned();
    }
    let bare = bare_label(field);
    // A field that prints under its own name keeps that name in English.
    let wording = if field.label.is_some() { terms.find(bare) } else { None };
    let text = match wording.or_else(|| terms.find_changed(without_prefix(bare))) {
        Some(wording) => wording.short().to_owned(),
        None => {
            numbered_column(bare, terms).unwrap_or_else(|| terms.heading(bare, field.language).to_owned())
        }
    };
    let (Some(language), true) = (field.further_language.as_deref(), names_language) else { return text };
    let language = match terms.find(language) {
        Some(wording) if shortens_language => wording.short(),
        Some(wording) => wording.full(),
        None if language == "English" && shortens_language => "en",
        None => language,
    };
    if text.is_empty() { language.to_owned() } else { format!("{text} ({language})") }
}

fn numbered_column(name: &str, terms: &Terms) -> Option<String> {
    let number = name.strip_prefix("Column ").filter(|number| number.parse::<usize>().is_ok())?;
    Some(format!("{} {number}", terms.text("Column")))
}

fn full_label(field: &Field, fields: &Fields, terms: &Terms) -> String {
    let given = field.listed_as.as_ref().or(field.label.as_ref()).filter(|label| !label.is_empty());
    let english = given.unwrap_or(&field.name);
    if field.has_users_label || terms.is_plain_english() {
        return english.clone();
    }
    let (name, language) = match english.strip_suffix(')').and_then(|rest| rest.rsplit_once(" (")) {
        Some((name, language)) => (name, Some(language)),
        None => (english.as_str(), None),
    };
    // A name such as `Etymology source 2` has no term, so the nearest thing that has one stands for it.
    let name = without_prefix(name).trim_end_matches(|sign: char| sign.is_ascii_digit()).trim_end();
    let role = field.role.map(|role| without_prefix(role.name()));
    let leader = field.bundle.map(|leader| fields[leader].label());
    let candidates = [Some(name), Some(bare_label(field)), role, name.split(' ').next(), leader];
    let wording = candidates.into_iter().flatten().find(|name| terms.find(name).is_some());
    let Some(text) = wording.and_then(|name| terms.find_changed(name)).map(Wording::full) else {
        return numbered_column(english, terms)
            .unwrap_or_else(|| terms.heading(english, field.language).to_owned());
    };
    let named = |language: &str| {
        let tag = if language == "English" { "en" } else { language };
        let by_tag = || terms.language_name(LanguageTag::parse(tag)?);
        terms.find(language).map(Wording::full).or_else(by_tag).unwrap_or(language).to_owned()
    };
    match language {
        Some(language) => format!("{text} ({})", named(language)),
        None => text.to_owned(),
    }
}
