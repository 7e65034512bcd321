//! Which fields are the columns of a table, the questions and answers of a test, or the sides of a card.

use super::labels::{field_for, items};
use crate::diagnostic::Result;
use crate::dictionary::{Dictionary, FieldId, Purpose, Role, cleaned};
use crate::format::ChosenColumn;
use crate::terms::{FieldLabel, Terms};

/// `named` are the values of `--fields`. Without any, the headword and the meaning are chosen.
pub fn choose(
    dictionary: &Dictionary,
    named: &[String],
    labels: &[FieldLabel],
    terms: &Terms,
    group_by: Option<FieldId>,
    takes_filled_fields: bool,
) -> Result<Vec<ChosenColumn>> {
    let fields = &dictionary.fields;
    let column =
        |field: FieldId| ChosenColumn { fields: vec![field], heading: labels[field.index()].full.clone() };
    let mut columns = Vec::new();
    for item in named.iter().flat_map(|list| items(list, fields)) {
        columns.push(match item.split_once('=') {
            Some((name, heading)) if fields.resolve(item).is_none() => ChosenColumn {
                heading: cleaned(heading),
                ..column(field_for("fields", name.trim(), fields)?)
            },
            _ => column(field_for("fields", item.trim(), fields)?),
        });
    }
    if !columns.is_empty() {
        return Ok(columns);
    }

    if let Some(swapped) = dictionary.about.swapped {
        // The field keeps its name, though its values are now the headwords.
        let own = &fields[swapped];
        let language = fields[dictionary.headword].language;
        let heading = if own.has_users_label { &own.name } else { terms.heading(&own.name, language) };
        return Ok(vec![
            ChosenColumn { heading: heading.into(), ..column(dictionary.headword) },
            column(swapped),
        ]);
    }

    let counts = filled_entries(dictionary);
    let is_wanted = |field: FieldId| match fields[field].purpose {
        Purpose::Shown => true,
        Purpose::Content => takes_filled_fields && 2 * counts[field.index()] > dictionary.entries.len(),
        _ => false,
    };
    let languages = &dictionary.about.languages;
    if languages.is_empty() {
        columns.push(column(dictionary.headword));
    }
    let shown = languages.iter().filter(|&&field| fields[field].purpose != Purpose::Hidden);
    columns.extend(shown.map(|&field| column(field)));
    let content = |role| {
        fields
            .for_role(role)
            .filter(|&field| fields[field].purpose != Purpose::Hidden && field != dictionary.headword)
    };
    let (translation, definition) = (content(Role::Translation), content(Role::Definition));
    if let Some(first) = translation.or(definition)
        && languages.is_empty()
    {
        // A definition stands in for a missing translation, unless it has a column of its own.
        let stand_in = definition
            .filter(|&own| own != first && (!is_wanted(own) || fields[first].yields_to == Some(own)));
        columns.push(ChosenColumn { fields: [first].into_iter().chain(stand_in).collect(), ..column(first) });
    }
    // These print with the headword, or cannot print in a cell.
    let roles = [
        Role::Headword,
        Role::HeadwordArticle,
        Role::Homograph,
        Role::Subentry,
        Role::SenseNumber,
        Role::PictureFile,
    ];
    for (id, field) in fields.iter() {
        let has_place = columns.iter().any(|column| column.fields.contains(&id))
            || field.role.is_some_and(|role| roles.contains(&role));
        if is_wanted(id) && !has_place && Some(id) != group_by {
            columns.push(column(id));
        }
    }
    Ok(columns)
}

/// For each field, the entries in which it has a value.
fn filled_entries(dictionary: &Dictionary) -> Vec<usize> {
    let mut counts = vec![0; dictionary.fields.ids().count()];
    let mut last_entry = vec![usize::MAX; counts.len()];
    for (number, &entry) in dictionary.entries.iter().enumerate() {
        for (field, _) in dictionary.store.values(entry) {
            if last_entry[field.index()] != number {
                last_entry[field.index()] = number;
                counts[field.index()] += 1;
            }
        }
    }
    counts
}
