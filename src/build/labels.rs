//! The options `show` and `hide`, and the note on what a format leaves out.

use crate::diagnostic::{Code, Error, Result, Warnings, list, option, option_with, quote};
use crate::dictionary::{Dictionary, Field, FieldId, Fields, Purpose, Role, Template, cleaned, loose};
use crate::format::{Each, Layout, LeftOut, Node, Over};
use crate::language;
use crate::project::LayoutOptions;
use crate::terms::{self, Terms};

pub fn choose_fields(options: &LayoutOptions, fields: &mut Fields) -> Result<()> {
    for list in &options.shown {
        for item in items(&list.0, fields) {
            let (name, label) = match item.split_once('=') {
                Some((name, label)) if fields.resolve(item).is_none() => (name, Some(cleaned(label))),
                _ => (item, None),
            };
            for id in on_every_level("show", name.trim(), fields)? {
                let field = &mut fields[id];
                // A new label does not make a gloss print beside its definition.
                if label.is_none() || !field.purpose.is_content() {
                    field.yields_to = None;
                }
                field.purpose = Purpose::Shown;
                if let Some(label) = &label {
                    field.relabel(label);
                }
            }
        }
    }
    for list in &options.hidden {
        for item in items(list, fields) {
            for id in on_every_level("hide", item.trim(), fields)? {
                fields[id].purpose = Purpose::Hidden;
            }
        }
    }
    Ok(())
}

/// The field of this name, or else of this label, with its twins: the same field in a subentry or on another level.
fn on_every_level(key: &str, name: &str, fields: &Fields) -> Result<Vec<FieldId>> {
    let id = field_for(key, name, fields)?;
    let own = &fields[id];
    let is_twin = |other: &Field| {
        let number = other.name.strip_prefix(&own.name).and_then(|rest| rest.strip_prefix(' '));
        let is_numbered = number.is_some_and(|number| number.parse::<u8>().is_ok());
        other.name.strip_prefix("Subentry ") == Some(&own.name)
            || is_numbered && other.level != own.level && other.label.is_some() && other.label == own.label
    };
    Ok(fields
        .iter()
        .filter(|&(other_id, other)| other_id == id || is_twin(other))
        .map(|(id, _)| id)
        .collect())
}

fn find(name: &str, fields: &Fields) -> Option<FieldId> {
    let is_called = |called: &Option<String>| {
        called.as_ref().is_some_and(|called| !called.is_empty() && loose(called) == loose(name))
    };
    let mut labelled =
        fields.iter().filter(|(_, field)| is_called(&field.listed_as) || is_called(&field.label));
    fields.resolve(name).or_else(|| labelled.next().map(|(id, _)| id)).or_else(|| meanings_in(name, fields))
}

/// The translations, if `name` is that of their language.
pub fn meanings_in(name: &str, fields: &Fields) -> Option<FieldId> {
    let field = fields.for_role(Role::Translation)?;
    (fields[field].language?.language == language::from_name(name)?.id.language).then_some(field)
}

/// A comma in a field's name or in a label does not end an item.
pub fn items<'a>(list: &'a str, fields: &Fields) -> Vec<&'a str> {
    let names_field = |item: &str| find(item.split('=').next().unwrap_or_default().trim(), fields).is_some();
    let mut items = Vec::new();
    let mut start = 0;
    for (comma, _) in list.match_indices(',') {
        let (item, rest) = (&list[start..comma], &list[comma + 1..]);
        let goes_on = if item.contains('=') {
            !names_field(rest.split(',').next().unwrap_or_default()) && !rest.contains('=')
        } else {
            names_field(&list[start..])
        };
        if !goes_on {
            items.push(item);
            start = comma + 1;
        }
    }
    items.push(&list[start..]);
    items.retain(|item| !item.trim().is_empty());
    items
}

/// The field that the option of this `key` names.
pub fn field_for(key: &str, name: &str, fields: &Fields) -> Result<FieldId> {
    find(name, fields).ok_or_else(|| {
        Error::new(format!("{} names the field {}, which the dictionary lacks", option(key), quote(name)))
            .help(fields.hint(name))
            .coded(Code::UnknownField)
    })
}

pub fn note_left_out(dictionary: &Dictionary, fields: Vec<LeftOut>, file: &str, warnings: &mut Warnings) {
    if fields.is_empty() {
        return;
    }
    let totals = dictionary.value_counts();
    let mut counts = Vec::new();
    for LeftOut { field, rivals } in fields {
        let count =
            if rivals.is_empty() { totals[field.index()] } else { displaced(dictionary, field, &rivals) };
        if count > 0 {
            counts.push((dictionary.fields[field].name.as_str(), count));
        }
    }
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    if let Some(&(fullest, _)) = counts.first() {
        let names = counts.iter().map(|(name, count)| format!("{} ({count})", quote(name)));
        let note = Error::new(format!("these fields have values that are not printed: {}", list(names, 40)));
        let hint = format!(
            "to print one, add {}; to leave it out without this note, add {}",
            option_with("show", fullest),
            option_with("hide", fullest)
        );
        warnings.note(Code::UnprintedFields, note.in_file(file).help(hint));
    }
}

/// Tells a user whose labels print in English that they can be in the language of the translations.
pub fn suggest_language(dictionary: &Dictionary, layout: &Layout, terms: &Terms, warnings: &mut Warnings) {
    let translation = dictionary.fields.for_role(Role::Translation);
    let Some(language) = translation.and_then(|field| dictionary.fields[field].language) else { return };
    if terms.language.is_some()
        || !terms.is_plain_english()
        || language.language.as_str() == "en"
        || !terms::has_terms_for(language)
    {
        return;
    }
    let mut labelled = Vec::new();
    layout.sections.walk(|node| {
        if let Node::Each(Each { over: Over::Fields(_, groups), .. }, _) = node {
            labelled.extend(
                groups.iter().flatten().flatten().filter(|field| layout.labels[field.index()].is_ours),
            );
        }
    });
    if labelled.iter().any(|&field: &FieldId| dictionary.fields[field].usage.values > 0) {
        let name = terms.language_name(language).unwrap_or("another language");
        let note = Error::new(format!("the labels are in English, though the translations are in {name}"));
        warnings.note(
            Code::ReaderLanguage,
            note.help(format!("{} changes that", option_with("reader-language", &language.to_string()))),
        );
    }
}

/// How many values of `field` give way to a different value of one of its `rivals`.
fn displaced(dictionary: &Dictionary, field: FieldId, rivals: &[FieldId]) -> usize {
    let is_displaced = |template: &&Template| {
        let own = dictionary.value(template, field);
        let is_new = template.opens <= dictionary.fields[field].level;
        is_new
            && !own.is_empty()
            && rivals.iter().any(|&rival| !["", own].contains(&dictionary.value(template, rival)))
    };
    let mut templates = Vec::new();
    let mut count = 0;
    for &entry in &dictionary.entries {
        dictionary.store.templates(entry, &mut templates);
        count += templates.iter().filter(is_displaced).count();
    }
    count
}
