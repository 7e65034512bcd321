//! The dictionary's fields as the columns of a table, and the roles that a user can give them.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::controls::Choice;
use super::document::{Document, Key};
use crate::dictionary::{Dictionary, Field, FieldId, Purpose, Role, loose};

const ROWS: usize = 5;
/// A JSON file can have thousands of fields.
const MOST_COLUMNS: usize = 200;
/// In characters.
const LONGEST_CELL: usize = 120;
/// The choices that are no roles.
const SHOWN: &str = "shown";
const HIDDEN: &str = "hidden";
const TURNED_BACK: &str = "turned-back";
const OTHER: &str = "Other detail";
/// The reason that the readers give for a mapping.
const CHOSEN: &str = "you chose it";

/// The roles that every column is offered, in a teacher's words.
const ROLES: [(Role, &str); 14] = [
    (Role::Headword, "Headword"),
    (Role::Translation, "Meaning"),
    (Role::Definition, "Definition"),
    (Role::PartOfSpeech, "Word class"),
    (Role::Gender, "Gender"),
    (Role::HeadwordArticle, "Article"),
    (Role::Pronunciation, "Pronunciation"),
    (Role::Example, "Example"),
    (Role::ExampleTranslation, "Example’s translation"),
    (Role::Synonym, "Synonym"),
    (Role::Comments, "Note"),
    (Role::PictureFile, "Picture"),
    (Role::PictureCaption, "Picture’s caption"),
    (Role::SortKey, "Sort key"),
];

#[derive(Serialize)]
pub struct Column {
    pub title: String,
    pub key: ColumnKey,
    role: String,
    choices: Vec<Choice>,
    reason: &'static str,
    cells: Vec<String>,
}

/// The page hands this back to say which column it means.
#[derive(Serialize, Deserialize)]
pub struct ColumnKey {
    /// What a project may call it, the best name first.
    names: Vec<String>,
    /// For the meaning, the names of the headword. It takes the meaning's place if the two are swapped.
    headword: Vec<String>,
}

impl ColumnKey {
    pub fn name(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }
}

impl Column {
    pub fn has_role(&self, role: Role) -> bool {
        self.role == role.name()
    }
}

/// Only the columns of a table have numbers.
pub fn is_table(dictionary: &Dictionary) -> bool {
    dictionary.fields.iter().any(|(_, field)| field.alias.as_deref() == Some("1"))
}

pub fn of(dictionary: &Dictionary) -> Vec<Column> {
    let mut rows = Vec::new();
    let mut templates = Vec::new();
    for &entry in dictionary.entries.iter().take(ROWS) {
        dictionary.store.templates(entry, &mut templates);
        // A lexicon's first entry may have many senses, and five entries tell more.
        templates.truncate(if is_table(dictionary) { ROWS } else { 1 });
        rows.append(&mut templates);
    }
    rows.truncate(ROWS);

    let counts = dictionary.value_counts();
    let mut ids = Vec::from_iter(dictionary.fields.ids().filter(|id| counts[id.index()] > 0));
    if !is_table(dictionary) {
        let meaning = dictionary.fields.for_role(Role::Translation);
        ids.sort_by_key(|&id| {
            let is_left_out = !dictionary.fields[id].purpose.is_content();
            (id != dictionary.headword, Some(id) != meaning, is_left_out, Reverse(counts[id.index()]))
        });
    }
    ids.truncate(MOST_COLUMNS);
    let cells =
        |id| rows.iter().map(|row| dictionary.value(row, id).chars().take(LONGEST_CELL).collect()).collect();
    ids.into_iter().map(|id| column(dictionary, id, cells(id))).collect()
}

fn column(dictionary: &Dictionary, id: FieldId, cells: Vec<String>) -> Column {
    let field = &dictionary.fields[id];
    let has_role = |role: &Role| dictionary.fields.for_role(*role) == Some(id);
    // A definition also stands in for a missing translation.
    let role = field.role.filter(has_role).or_else(|| Role::all().find(has_role));
    let role = if id == dictionary.headword { Some(Role::Headword) } else { role };
    let is_hidden = match role {
        Some(Role::Headword) => false,
        Some(role) if role.is_housekeeping() => field.purpose == Purpose::Hidden,
        _ => !field.purpose.is_content(),
    };

    let is_turned = dictionary.about.swapped.is_some();
    let (mut choices, own) = match role {
        Some(role @ Role::Headword) if is_turned => (vec![choice(role)], role.name()),
        // Its fields have other names than the file's, and only those can be given roles.
        _ if is_turned => (vec![Choice::new(SHOWN, role.map_or(OTHER, label))], SHOWN),
        _ => (role_choices(field, role), role.map_or(SHOWN, Role::name)),
    };
    if dictionary.about.swapped == Some(id) {
        choices.insert(0, Choice::new(TURNED_BACK, label(Role::Headword)));
    }
    if role != Some(Role::Headword) {
        choices.push(Choice::new(HIDDEN, "Hidden"));
    }

    let title = match &field.alias {
        Some(number) if is_table(dictionary) && !field.has_users_label && number.parse::<usize>().is_ok() => {
            format!("Column {number}")
        }
        _ => field.name.clone(),
    };
    // A format with a fixed headword is turned round by the headword's mapping alone.
    let headword = &dictionary.fields[dictionary.headword];
    let may_swap = role == Some(Role::Translation) && !headword.reason.is_empty();
    let key =
        ColumnKey { names: names(field), headword: if may_swap { names(headword) } else { Vec::new() } };
    let is_moved = is_turned && (id == dictionary.headword || dictionary.about.swapped == Some(id));
    let reason = if is_moved { CHOSEN } else { reason(field, role) };
    Column { title, key, role: if is_hidden { HIDDEN } else { own }.into(), choices, reason, cells }
}

fn label(role: Role) -> &'static str {
    ROLES.iter().find(|(own, _)| *own == role).map_or(role.name(), |(_, label)| label)
}

fn choice(role: Role) -> Choice {
    Choice::new(role.name(), label(role))
}

fn role_choices(field: &Field, own: Option<Role>) -> Vec<Choice> {
    let mut roles = Vec::from_iter(ROLES.map(|(role, _)| role));
    if let Some(own) = own
        && !roles.contains(&own)
    {
        roles.push(own);
    }
    let mut choices = Vec::from_iter(roles.into_iter().map(choice));
    // No key takes away a role that was guessed.
    if own.is_none() || field.reason == CHOSEN && own != Some(Role::Headword) {
        choices.push(Choice::new(SHOWN, OTHER));
    }
    choices
}

/// A name that the reader made up, or that is a role's, may mean another column once the roles have changed.
fn names(field: &Field) -> Vec<String> {
    let is_role = Role::ranked(&field.name).is_some_and(|(_, rank)| rank == 0);
    let is_lasting = !is_role && !field.name.ends_with(|sign: char| sign.is_ascii_digit());
    let mut names = vec![field.name.clone()];
    if let Some(alias) = &field.alias {
        names.insert(usize::from(is_lasting), alias.clone());
    }
    names
}

fn reason(field: &Field, role: Option<Role>) -> &'static str {
    match field.purpose {
        Purpose::Hidden | Purpose::Shown => CHOSEN,
        _ if role.is_some() && role != field.role && field.reason.is_empty() => "it stands in for that role",
        _ if !field.reason.is_empty() => field.reason,
        Purpose::Undefined => "nothing says what it is",
        Purpose::Housekeeping | Purpose::Status => "it is not meant for readers",
        Purpose::Content if role.is_some() => "the file says so",
        Purpose::Content => "it has no special role",
    }
}

pub fn choose_role(document: &mut Document, column: &ColumnKey, role: &str) {
    if role == TURNED_BACK {
        return reset(document);
    }
    give_role(document, &column.names, role);
    if role == Role::Headword.name() {
        give_role(document, &column.headword, Role::Translation.name());
    }
}

fn give_role(document: &mut Document, names: &[String], role: &str) {
    let Some(name) = names.first() else { return };
    let is_column = |own: &str| names.iter().any(|name| loose(name) == loose(own));
    document.remove_values("show", is_column);
    document.remove_values("hide", is_column);
    // The headword's mapping may name this column as it was before the dictionary was turned round.
    let is_role = ![SHOWN, HIDDEN].contains(&role);
    document.remove_rows("map", |own, field| is_column(field) && (is_role || own != Role::Headword.name()));
    match role {
        SHOWN => document.push("show", name),
        HIDDEN => document.push("hide", name),
        role => document.set(Key::Row("map", role), name),
    }
    if role == Role::Headword.name() {
        document.remove_values("append-index", |own| own != Role::Translation.name() && is_column(own));
    }
}

const KEYS: [&str; 3] = ["map", "show", "hide"];

pub fn are_chosen(document: &Document) -> bool {
    KEYS.iter().any(|key| document.has(key))
}

pub fn reset(document: &mut Document) {
    for key in KEYS {
        document.remove(key);
    }
}
