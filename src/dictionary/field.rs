//! A dictionary's fields, and how a name in a format or an option finds one.

use std::ops::{Index, IndexMut};
use std::str::FromStr;

use foldhash::{HashSet, HashSetExt};

use super::{Level, Role};
use crate::diagnostic::{list, nearest, quote};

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
    /// What a printout calls it, where `--index` has made the name misleading.
    pub label: Option<String>,
    /// Another way to ask for it: a column's number, a Toolbox marker.
    pub alias: Option<String>,
    pub level: Level,
    pub role: Option<Role>,
    /// Goes between the values when a node has several.
    pub separator: &'static str,
    pub usage: Usage,
}

/// What the values of a field are like, counted while they are read.
#[derive(Debug, Clone, Copy, Default)]
pub struct Usage {
    pub values: usize,
    /// Values with a `<`, which may be HTML.
    pub bracketed: usize,
    pub longest: usize,
    pub has_line_breaks: bool,
}

impl Field {
    pub fn new(name: &str, level: Level, role: Option<Role>) -> Self {
        let name = super::clean::cleaned(name).replace('\n', " ");
        Self { name, label: None, alias: None, level, role, separator: "; ", usage: Usage::default() }
    }

    /// The standard field of this role.
    pub fn standard(role: Role) -> Self {
        Self::new(role.name(), role.level(), Some(role))
    }
}

impl Usage {
    pub(super) fn add(&mut self, other: Self) {
        self.values += other.values;
        self.bracketed += other.bracketed;
        self.longest = self.longest.max(other.longest);
        self.has_line_breaks |= other.has_line_breaks;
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

    pub fn with_role(&self, role: Role) -> Option<FieldId> {
        self.iter().find(|(_, field)| field.role == Some(role)).map(|(id, _)| id)
    }

    /// Finds a field by a `--map` entry, by its own name, by its role or by its alias.
    pub fn resolve(&self, name: &str) -> Option<FieldId> {
        let key = loose(name);
        let role = || Role::from_name(name);
        let mapped = self.mapped.iter().rfind(|(name, _)| *name == key).map(|&(_, id)| id);
        mapped.or_else(|| self.named(name)).or_else(|| self.playing(role()?)).or_else(|| self.aliased(name))
    }

    /// The field that prints for `role`.
    pub fn playing(&self, role: Role) -> Option<FieldId> {
        let mapped = self.mapped.iter().rfind(|(name, _)| *name == loose(role.name()));
        let stand_in = self.translation_stand_in.filter(|_| role == Role::TRANSLATION);
        mapped.map(|&(_, id)| id).or_else(|| self.with_role(role)).or(stand_in)
    }

    fn named(&self, name: &str) -> Option<FieldId> {
        let key = loose(name);
        let mut alike = self.iter().filter(|(id, _)| self.loose_names[id.index()] == key);
        let exact = alike.clone().find(|(_, field)| field.name == name);
        exact.or_else(|| alike.next()).map(|(id, _)| id)
    }

    fn aliased(&self, name: &str) -> Option<FieldId> {
        let name = name.trim_start_matches('\\');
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
            Role::all().filter(|&role| self.playing(role).is_some()).map(|role| -> &str { role.name() });
        let near = nearest(unknown, names.clone().chain(roles));
        match near.or_else(|| nearest(unknown, Role::all().map(Role::name))) {
            Some(near) => format!("did you mean {near}?"),
            None => format!("the fields are {}.", list(names.map(quote), 12)),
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

/// A name without what does not count in matching it: case, blanks, `_` and `-`.
pub fn loose(name: &str) -> String {
    let counts = |c: &char| !c.is_whitespace() && !matches!(c, '_' | '-');
    name.chars().filter(counts).flat_map(char::to_lowercase).collect()
}
