//! Which fields are the columns of a table, the questions and answers of a test, or the sides of a card.

use super::labels::{field_for, items};
use crate::diagnostic::Result;
use crate::dictionary::{Dictionary, FieldId, Purpose, Role, cleaned, loose};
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
    // Where the file has no names of its own for two languages, theirs say more than `Headword` and `Translation`.
    let pair = [Some(dictionary.headword), dictionary.about.swapped.or(fields.with_role(Role::Translation))];
    let language_of = |field: Option<FieldId>| {
        let own = &fields[field?];
        if own.has_users_label { None } else { terms.language_name(own.language?) }
    };
    let pair_names = language_of(pair[0]).zip(language_of(pair[1])).filter(|(one, other)| one != other);
    let column = |field: FieldId| {
        let heading = match dictionary.about.swapped {
            _ if let Some((name, _)) = pair_names.filter(|_| pair[0] == Some(field)) => name,
            _ if let Some((_, name)) = pair_names.filter(|_| pair[1] == Some(field)) => name,
            Some(swapped) if field == swapped && !fields[dictionary.headword].has_users_label => {
                terms.text(Role::Headword.name())
            }
            // The indexed field keeps its name, though its values are now the headwords.
            Some(swapped) if field == dictionary.headword && fields[swapped].has_users_label => {
                &fields[swapped].name
            }
            Some(swapped) if field == dictionary.headword => {
                terms.heading(&fields[swapped].name, fields[field].language)
            }
            _ => &labels[field.index()].full,
        };
        ChosenColumn { fields: vec![field], heading: heading.to_owned() }
    };
    // In an index too, a column's own name means its own values.
    let find = |name: &str| -> Result<FieldId> {
        let field = field_for("fields", name.trim(), fields)?;
        let is_own_name = fields[field].has_users_label && loose(name) == loose(&fields[field].name);
        Ok(match dictionary.about.swapped {
            Some(swapped) if is_own_name && field == swapped => dictionary.headword,
            Some(swapped) if is_own_name && field == dictionary.headword => swapped,
            _ => field,
        })
    };
    let mut columns = Vec::new();
    for item in named.iter().flat_map(|list| items(list, fields)) {
        columns.push(match item.split_once('=') {
            Some((name, heading)) if fields.resolve(item).is_none() => {
                ChosenColumn { heading: cleaned(heading), ..column(find(name)?) }
            }
            _ => column(find(item)?),
        });
    }
    if !columns.is_empty() {
        return Ok(columns);
    }

    if let Some(swapped) = dictionary.about.swapped {
        return Ok(vec![column(dictionary.headword), column(swapped)]);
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
