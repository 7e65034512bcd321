//! A dictionary's fields, and how a name in a format or an option finds one.

use std::ops::{Index, IndexMut};
use std::str::FromStr;

use foldhash::{HashSet, HashSetExt};

use super::{Level, Role, loose};
use crate::bytes;
use crate::diagnostic::{list, nearest, quote};
use crate::language::LanguageTag;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldId(pub(super) u16);

impl FieldId {
    /// Stands in the one cell of a template that has no values of its own.
    pub(super) const NONE: Self = Self(u16::MAX);

    pub fn index(self) -> usize {
        self.0.into()
    }
}

#[derive(Debug, Clone)]
pub struct Field {
    pub name: String,
    /// What a printout calls it, if not by its name. Empty where a reader needs no label.
    pub label: Option<String>,
    /// What a list of all fields calls it, where the label is too short for that.
    pub listed_as: Option<String>,
    /// Whether the label is the user's own text, such as a column's header, and so is never translated.
    pub has_users_label: bool,
    /// Set if it is in another language than the main one: the name of that language, as the label has it.
    pub further_language: Option<String>,
    /// Another way to ask for it: a column's number, a Toolbox marker.
    pub alias: Option<String>,
    pub level: Level,
    pub role: Option<Role>,
    /// Goes between the values when a node has several.
    pub separator: &'static str,
    pub language: Option<LanguageTag>,
    pub purpose: Purpose,
    /// Why it has its role or its purpose, where that was guessed.
    pub reason: &'static str,
    pub kind: FieldKind,
    /// The first field of the bundle that it repeats with; that one names itself.
    pub bundle: Option<FieldId>,
    /// It is not fit to print where this other field is filled: a gloss beside a definition.
    pub yields_to: Option<FieldId>,
    /// Fields that a format does not name print in this order, and then in that of the file.
    pub rank: u16,
    pub usage: Usage,
}

/// Whom a field is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Content,
    /// Plainly not for the reader: ids, dates, authors, links, private notes.
    Housekeeping,
    /// Housekeeping, unless a value says that a term is not to be used.
    Status,
    /// Nothing says what it is. It is left out, and the user is told.
    Undefined,
    /// By `--show`.
    Shown,
    /// By `--hide`.
    Hidden,
}

/// What a field's items are, which decides how they are set beside the others of their bundle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FieldKind {
    Text,
    /// A word of the headwords' language.
    Form,
    /// Belongs beside the headword: another spelling, a tone, what it means literally.
    Head,
    /// Restates the meaning: in a further language, or literally.
    Meaning,
    /// What a form means.
    Gloss,
    Comment,
    /// Takes the place of the bundle's label.
    Label,
    /// A scientific name.
    Taxon,
    /// A further example, in a field of its own.
    Example,
}

impl Purpose {
    pub fn is_content(self) -> bool {
        matches!(self, Self::Content | Self::Shown)
    }
}

/// What the values of a field are like, counted while they are read.
#[derive(Debug, Clone, Copy, Default)]
pub struct Usage {
    pub values: usize,
    /// Values with a `<`, which may be HTML.
    pub bracketed: usize,
    pub longest: usize,
    pub has_line_breaks: bool,
    /// Whether any item has [`super::Markup::WrittenAt`].
    pub has_items_from_above: bool,
}

impl Field {
    pub fn new(name: &str, level: Level, role: Option<Role>) -> Self {
        let name = super::clean::cleaned(name).replace('\n', " ");
        let purpose = match role {
            Some(Role::StatusCode | Role::TransStatusCode) => Purpose::Status,
            Some(role) if role.is_housekeeping() => Purpose::Housekeeping,
            _ => Purpose::Content,
        };
        Self {
            name,
            label: None,
            listed_as: None,
            has_users_label: false,
            further_language: None,
            alias: None,
            level,
            role,
            separator: "; ",
            language: None,
            purpose,
            reason: "",
            kind: FieldKind::Text,
            bundle: None,
            yields_to: None,
            rank: u16::MAX,
            usage: Usage::default(),
        }
    }

    pub fn label(&self) -> &str {
        self.label.as_ref().unwrap_or(&self.name)
    }

    /// With the label that the user wants, in every format.
    pub fn relabel(&mut self, label: &str) {
        self.label = Some(label.to_owned());
        self.listed_as = None;
        self.has_users_label = true;
    }

    /// `usage_note` and `contents.text` are names for programs. A reader gets `usage note` and `contents`.
    pub fn label_for_readers(&mut self) {
        let name = &self.name;
        if name.contains(['_', '.']) && !name.contains(' ') && !name.ends_with('.') {
            self.label = Some(name.trim_end_matches(".text").replace(['_', '.'], " "));
        }
        // A list of all fields keeps their names.
        self.listed_as = self.label.as_ref().map(|_| name.clone());
        self.has_users_label = true;
    }

    /// The standard field of this role.
    pub fn standard(role: Role) -> Self {
        Self::new(role.name(), role.level(), Some(role))
    }
}

impl Usage {
    pub(super) fn count(&mut self, length: u32) {
        self.values += usize::from(length > 0);
        self.longest = self.longest.max(length as usize);
    }

    pub(super) fn note_signs(&mut self, value: &str) {
        if bytes::any(value.as_bytes(), |some| some.equal(b'<') | some.equal(b'\n')) {
            self.bracketed += usize::from(value.contains('<'));
            self.has_line_breaks |= value.contains('\n');
        }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.values += other.values;
        self.bracketed += other.bracketed;
        self.longest = self.longest.max(other.longest);
        self.has_line_breaks |= other.has_line_breaks;
        self.has_items_from_above |= other.has_items_from_above;
    }
}

/// One `--map NAME=FIELD`.
#[derive(Debug, Clone)]
pub struct Mapping {
    pub name: String,
    pub field: String,
}

impl Mapping {
    /// `Headword=x` gives a role; `word=x` only says what a format's `word` is.
    pub fn role(&self) -> Option<Role> {
        Role::ranked(&self.name).filter(|&(_, rank)| rank == 0).map(|(role, _)| role)
    }
}

impl FromStr for Mapping {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('=').map(|(name, field)| (name.trim(), field.trim())) {
            Some((name, field)) if !name.is_empty() && !field.is_empty() => {
                Ok(Self { name: name.into(), field: field.into() })
            }
            _ => Err("write NAME=FIELD, as in Headword=lemma"),
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Fields {
    pub(super) list: Vec<Field>,
    /// The [`loose`] name of each field.
    loose_names: Vec<String>,
    /// The `--map` entries, by [`loose`] name.
    mapped: Vec<(String, FieldId)>,
    /// What prints as the Translation when no field has that role.
    pub translation_stand_in: Option<FieldId>,
}

impl Fields {
    pub(super) fn push(&mut self, field: Field) -> FieldId {
        self.loose_names.push(loose(&field.name));
        self.list.push(field);
        FieldId((self.list.len() - 1) as u16)
    }

    pub fn iter(&self) -> impl Iterator<Item = (FieldId, &Field)> + Clone {
        (0..).map(FieldId).zip(&self.list)
    }

    pub fn ids(&self) -> impl Iterator<Item = FieldId> + use<> {
        (0..self.list.len() as u16).map(FieldId)
    }

    pub fn with_role(&self, role: Role) -> Option<FieldId> {
        self.iter().find(|(_, field)| field.role == Some(role)).map(|(id, _)| id)
    }

    /// Finds a field by a `--map` entry, by its own name, by its role or by its alias.
    pub fn resolve(&self, name: &str) -> Option<FieldId> {
        let key = loose(name);
        let role = || Role::from_name(name);
        let mapped = self.mapped.iter().rfind(|(name, _)| *name == key).map(|&(_, id)| id);
        mapped.or_else(|| self.named(name)).or_else(|| self.for_role(role()?)).or_else(|| self.aliased(name))
    }

    /// The field that prints for `role`.
    pub fn for_role(&self, role: Role) -> Option<FieldId> {
        let mapped = self.mapped.iter().rfind(|(name, _)| *name == loose(role.name()));
        let stand_in = if role == Role::Translation { self.translation_stand_in } else { None };
        mapped.map(|&(_, id)| id).or_else(|| self.with_role(role)).or(stand_in)
    }

    fn named(&self, name: &str) -> Option<FieldId> {
        let key = loose(name);
        let mut alike = self.iter().filter(|(id, _)| self.loose_names[id.index()] == key);
        let exact = alike.clone().find(|(_, field)| field.name == name);
        exact.or_else(|| alike.next()).map(|(id, _)| id)
    }

    fn aliased(&self, name: &str) -> Option<FieldId> {
        let name = name.trim_start_matches('\\').trim_start_matches("Column ");
        self.iter().find(|(_, field)| field.alias.as_deref() == Some(name)).map(|(id, _)| id)
    }

    pub(super) fn rename(&mut self, field: FieldId, name: String) {
        self.loose_names[field.index()] = loose(&name);
        self[field].name = name;
    }

    /// The same fields, each found by its own name alone.
    pub fn unmapped(&self) -> Self {
        Self { mapped: Vec::new(), ..self.clone() }
    }

    pub fn map(&mut self, name: &str, field: FieldId) {
        self.mapped.push((loose(name), field));
    }

    /// Numbers the second and later fields of one name, so that a format can ask for each.
    pub(super) fn make_names_unique(&mut self) {
        let mut taken: HashSet<String> = self.list.iter().map(|field| field.name.clone()).collect();
        let mut seen = HashSet::new();
        let mut numbers = foldhash::HashMap::default();
        for (field, loose_name) in self.list.iter_mut().zip(&mut self.loose_names) {
            if !seen.insert(field.name.clone()) {
                let next = numbers.entry(field.name.clone()).or_insert(2..);
                let mut names = next.map(|number: usize| format!("{} {number}", field.name));
                field.name = names.find(|name| taken.insert(name.clone())).unwrap_or_default();
                *loose_name = loose(&field.name);
            }
        }
    }

    /// What to tell a user who asked for a field that does not exist.
    pub fn hint(&self, unknown: &str) -> String {
        let names = self.list.iter().map(|field| field.name.as_str());
        let roles =
            Role::all().filter(|&role| self.for_role(role).is_some()).map(|role| -> &str { role.name() });
        let near = nearest(unknown, names.clone().chain(roles));
        match near.or_else(|| nearest(unknown, Role::all().map(Role::name))) {
            Some(near) if loose(near) != loose(unknown) => format!("did you mean {near}?"),
            _ => format!("the fields are {}.", list(names.map(quote), 12)),
        }
    }
}

impl Index<FieldId> for Fields {
    type Output = Field;

    fn index(&self, id: FieldId) -> &Field {
        &self.list[id.index()]
    }
}

impl IndexMut<FieldId> for Fields {
    fn index_mut(&mut self, id: FieldId) -> &mut Field {
        &mut self.list[id.index()]
    }
}
