//! The text of a project, changed key by key so that the user's comments and order stay.

use std::fmt;

use toml_edit::{Array, DocumentMut, Item, Table, TableLike, Value};

use crate::dictionary::loose;

/// Where a value stands in a project.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Key<'a> {
    Plain(&'a str),
    /// A table, and a row in it.
    Row(&'a str, &'a str),
}

#[derive(Default)]
pub struct Document(DocumentMut);

impl Document {
    pub fn parse(text: &str) -> Option<Self> {
        text.parse().ok().map(Self)
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    /// The value, or the first of a list.
    pub fn get(&self, key: Key<'_>) -> Option<String> {
        match key {
            Key::Plain(name) => self.list(name).into_iter().next(),
            Key::Row(table, name) => self
                .rows(table)
                .into_iter()
                .find(|(own, _)| loose(own) == loose(name))
                .map(|(_, value)| value),
        }
    }

    /// An empty value removes the key.
    pub fn set(&mut self, key: Key<'_>, value: &str) {
        match key {
            Key::Plain(name) if value.is_empty() => self.remove(name),
            Key::Plain(name) => self.0[name] = toml_edit::value(value),
            Key::Row(table, name) => {
                self.remove_rows(table, |own, _| loose(own) == loose(name));
                if !value.is_empty()
                    && let Some(rows) = self.table(table)
                {
                    rows.insert(name, toml_edit::value(value));
                }
            }
        }
    }

    pub fn remove(&mut self, key: &str) {
        self.0.remove(key);
    }

    /// The values of a key that may have one or several.
    pub fn list(&self, key: &str) -> Vec<String> {
        match self.0.get(key).and_then(Item::as_value) {
            Some(Value::Array(values)) => values.iter().map(text_of).collect(),
            Some(value) => vec![text_of(value)],
            None => Vec::new(),
        }
    }

    pub fn push(&mut self, key: &str, value: &str) {
        let mut values = self.list(key);
        values.push(value.to_owned());
        self.0[key] = toml_edit::value(Array::from_iter(values));
    }

    pub fn remove_values(&mut self, key: &str, is_unwanted: impl Fn(&str) -> bool) {
        let (unwanted, kept): (Vec<_>, Vec<_>) = self.list(key).into_iter().partition(|own| is_unwanted(own));
        if kept.is_empty() {
            self.remove(key);
        } else if !unwanted.is_empty() {
            self.0[key] = toml_edit::value(Array::from_iter(kept));
        }
    }

    /// The rows of a table, which may also be written as a list of `NAME=VALUE`.
    fn rows(&self, table: &str) -> Vec<(String, String)> {
        if let Some(rows) = self.0.get(table).and_then(Item::as_table_like) {
            return rows
                .iter()
                .filter_map(|(name, item)| Some((name.into(), text_of(item.as_value()?))))
                .collect();
        }
        let pairs = self.list(table);
        let pairs = pairs.iter().filter_map(|pair| pair.split_once('='));
        pairs.map(|(name, value)| (name.into(), value.into())).collect()
    }

    pub fn remove_rows(&mut self, table: &str, is_unwanted: impl Fn(&str, &str) -> bool) {
        let (unwanted, kept): (Vec<_>, Vec<_>) =
            self.rows(table).into_iter().partition(|(name, value)| is_unwanted(name, value));
        if kept.is_empty() {
            self.remove(table);
        } else if let Some(rows) = self.table(table) {
            for (name, _) in unwanted {
                rows.remove(&name);
            }
        }
    }

    /// The table of this name, which is made if there is none.
    fn table(&mut self, name: &str) -> Option<&mut dyn TableLike> {
        if !self.0.get(name).is_some_and(Item::is_table_like) {
            let rows = Table::from_iter(self.rows(name));
            self.remove(name);
            self.0.insert(name, Item::Table(rows));
        }
        self.0.get_mut(name)?.as_table_like_mut()
    }
}

impl fmt::Display for Document {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.value().clone(),
        Value::Boolean(answer) => if *answer.value() { "yes" } else { "no" }.into(),
        other => other.clone().decorated("", "").to_string(),
    }
}
