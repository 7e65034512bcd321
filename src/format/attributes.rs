//! The attributes of one tag, checked against those that it takes.

use super::lex::{Attribute, Tag};
use super::settings::whole_number;
use crate::diagnostic::{Error, Result, Source, Span, list, nearest, quote};

pub struct TagAttributes<'a> {
    pub source: Source<'a>,
    pub tag: &'a Tag<'a>,
}

impl<'a> TagAttributes<'a> {
    /// `known` are the names that the tag takes; those that need a value end in `=`.
    pub fn check(source: Source<'a>, tag: &'a Tag<'a>, known: &[&'static str]) -> Result<Self> {
        let names = || known.iter().map(|name| name.trim_end_matches('='));
        for (index, attribute) in tag.attributes.iter().enumerate() {
            let name = attribute.name;
            let refuse =
                |message: String, help: String| Err(source.error(source.span_of(name), message).help(help));
            let Some(found) = names().position(|known| known.eq_ignore_ascii_case(name)) else {
                let follows_name =
                    tag.attributes[..index].last().is_some_and(|last| last.name.eq_ignore_ascii_case("name"));
                let help = match nearest(name, names()) {
                    Some(near) if name.len() > 2 => format!("did you mean {near}?"),
                    _ if follows_name && !name.starts_with('$') => {
                        "a field name of several words goes in quotes: name='Part of Speech'".into()
                    }
                    _ if known.is_empty() => "it takes none".into(),
                    _ => format!("it takes {}", list(names(), 20)),
                };
                let slash = if tag.is_end { "/" } else { "" };
                return refuse(
                    format!("<{slash}{}> has no attribute {}", tag.name.as_str(), quote(name)),
                    help,
                );
            };
            if tag.attributes[..index].iter().any(|earlier| earlier.name.eq_ignore_ascii_case(name)) {
                return refuse(format!("{name} is given twice"), "remove one of them".into());
            }
            let needs_value = known[found].ends_with('=');
            if needs_value && attribute.value.is_none() {
                return refuse(format!("{name} needs a value"), format!("write {name}=VALUE"));
            }
            if !needs_value && attribute.value.is_some() {
                return refuse(format!("{name} takes no value"), format!("write {name} alone"));
            }
        }
        Ok(Self { source, tag })
    }

    fn find(&self, name: &str) -> Option<&'a Attribute<'a>> {
        self.tag.attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name))
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    pub fn value(&self, name: &str) -> Option<(&'a str, Span)> {
        self.find(name)?.value.as_ref().map(|(text, span)| (text.as_ref(), span.clone()))
    }

    pub fn text(&self, name: &str) -> String {
        self.value(name).unwrap_or_default().0.to_owned()
    }

    /// The attribute's value as `parse` reads it. An error from `parse` becomes the hint.
    pub fn read<T>(&self, name: &str, parse: impl FnOnce(&str) -> Result<T, String>) -> Result<Option<T>> {
        let Some((text, span)) = self.value(name) else { return Ok(None) };
        match parse(text) {
            Ok(value) => Ok(Some(value)),
            Err(hint) => Err(self.source.error(span, format!("{name} cannot be {}", quote(text))).help(hint)),
        }
    }

    pub fn number(&self, name: &str, range: std::ops::RangeInclusive<usize>) -> Result<Option<usize>> {
        self.read(name, |text| whole_number(text, range))
    }

    /// Which of `names` is given; more than one is an error.
    pub fn one_of(&self, names: &[&'static str]) -> Result<Option<&'static str>> {
        let mut given = names.iter().copied().filter(|name| self.has(name));
        match (given.next(), given.next()) {
            (Some(first), Some(second)) => Err(self
                .error(second, format!("{first} and {second} cannot both be given"))
                .help("remove one of them")),
            (first, _) => Ok(first),
        }
    }

    /// An error that points at the attribute, or at the whole tag if the attribute is not given.
    pub fn error(&self, name: &str, message: impl Into<String>) -> Error {
        let span = self.find(name).map_or(self.tag.span.clone(), |found| self.source.span_of(found.name));
        self.source.error(span, message)
    }
}
