//! Helpers for the readers that meet their fields and languages only as they go.

use foldhash::HashMap;

use crate::diagnostic::option;
use crate::diagnostic::{Code, Error, Result, Warnings, list, quote};
use crate::dictionary::{Builder, BundleItem, Field, FieldId, Grouping, Level, NodeId, Role, Value};
use crate::language;
use crate::read::ReadOptions;

/// Each term of a concept is printed with each of its translations, so their number is squared.
pub const MOST_TERMS: usize = 1000;

/// A builder that makes each field when it first has a value.
pub struct NamedFields {
    pub builder: Builder,
    /// For each level, by name.
    ids: [HashMap<String, FieldId>; 4],
}

impl NamedFields {
    pub fn new(grouping: Grouping, options: &ReadOptions) -> Self {
        let builder = Builder::with_places(grouping, options.keeps_places);
        let mut fields = Self { builder, ids: Default::default() };
        fields.standard(Role::Headword);
        fields
    }

    pub fn standard(&mut self, role: Role) -> FieldId {
        self.field(role.name(), role.level())
    }

    /// A field that has the name and level of a standard one has its role too.
    pub fn field(&mut self, name: &str, level: Level) -> FieldId {
        self.existing(name, level).unwrap_or_else(|| {
            let role = Role::all().find(|role| role.name() == name && role.level() == level);
            let is_example = role == Some(Role::Example) || role == Some(Role::ExampleTranslation);
            let field = Field::new(name, level, role);
            let id =
                self.builder.add_field(if is_example { Field { separator: "\n", ..field } } else { field });
            self.ids[level as usize].insert(name.to_owned(), id);
            id
        })
    }

    pub fn existing(&self, name: &str, level: Level) -> Option<FieldId> {
        self.ids[level as usize].get(name).copied()
    }

    pub fn set(&mut self, node: NodeId, name: &str, level: Level, value: &str) {
        if !value.trim().is_empty() {
            let field = self.field(name, level);
            self.builder.set(node, field, value);
        }
    }

    pub fn set_standard(&mut self, node: NodeId, role: Role, value: &str) {
        self.set(node, role.name(), role.level(), value);
    }

    /// Like [`Self::set`], for text with spans. Gives the field, unless the value is blank.
    pub fn put(&mut self, node: NodeId, name: &str, level: Level, value: Value<'_>) -> Option<FieldId> {
        if value.text.trim().is_empty() {
            return None;
        }
        let field = self.field(name, level);
        self.builder.set_rich(node, field, value);
        Some(field)
    }

    pub fn put_standard(&mut self, node: NodeId, role: Role, value: Value<'_>) {
        self.put(node, role.name(), role.level(), value);
    }

    /// Adds a target with this translation, unless it is blank.
    pub fn add_translation(&mut self, sense: NodeId, translation: &str) -> Option<NodeId> {
        if translation.trim().is_empty() {
            return None;
        }
        let target = self.builder.child(sense, Level::Target);
        self.set_standard(target, Role::Translation, translation);
        Some(target)
    }

    /// Adds an example as one line of its field, and its translation as the same line of the other. More fields may join the item.
    pub fn add_rich_example(
        &mut self,
        sense: NodeId,
        example: Value<'_>,
        translation: Value<'_>,
    ) -> BundleItem {
        let bundle = self.standard(Role::Example);
        let item = self.builder.next_item(sense, bundle);
        for (role, value) in [(Role::Example, example), (Role::ExampleTranslation, translation)] {
            let field = self.standard(role);
            self.builder.set_in_item(item, field, value.single_spaced().value());
        }
        item
    }
}

/// The language tags of a file, with how often each occurs.
#[derive(Default)]
pub struct Languages {
    tags: Vec<String>,
    counts: HashMap<String, usize>,
}

impl Languages {
    pub fn note(&mut self, tag: &str) {
        match self.counts.get_mut(tag) {
            Some(count) => *count += 1,
            None => {
                self.tags.push(tag.to_owned());
                self.counts.insert(tag.to_owned(), 1);
            }
        }
    }

    /// In the order of their first use.
    pub fn tags(&self) -> &[String] {
        &self.tags
    }

    /// The most used of the tags that `is_fit`; of equals, the first.
    pub fn commonest(&self, is_fit: impl Fn(&str) -> bool) -> Option<String> {
        self.tags.iter().rev().filter(|tag| is_fit(tag)).max_by_key(|tag| self.counts.get(*tag)).cloned()
    }

    pub fn warn_of_others(&self, from: &str, to: &str, file: &str, warnings: &mut Warnings) {
        let others = list(self.tags.iter().filter(|&tag| tag != from && tag != to), 12);
        if !others.is_empty() {
            let warning = Error::new(format!("printing {from} to {to}; the file also has {others}"));
            warnings.push(
                Code::OtherLanguages,
                warning.in_file(file).help(format!(
                    "choose with {} and {}",
                    option("source-language"),
                    option("target-language")
                )),
            );
        }
    }

    /// The tag that the option `name` asks for with `wanted`.
    pub fn chosen(&self, name: &str, wanted: Option<&str>) -> Result<Option<String>> {
        let Some(wanted) = wanted else { return Ok(None) };
        language::find(wanted, &self.tags).map(|tag| Some(tag.clone())).ok_or_else(|| {
            Error::new(format!(
                "{} is {}, but the file has nothing in that language",
                option(name),
                quote(wanted)
            ))
            .help(format!("it has {}", list(&self.tags, 20)))
        })
    }
}
