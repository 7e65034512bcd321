//! The .frm language: text, to a tree with spans, to a layout bound to one dictionary's fields.

mod attributes;
mod automatic;
mod bind;
mod clock;
mod escape;
mod lex;
mod parse;
mod settings;
mod silence;
mod tags;
mod tree;

use std::ops::Index;
use std::path::Path;

use icu_normalizer::ComposingNormalizerBorrowed;

pub use bind::Bound;
pub use escape::{Escape, LONGEST_ESCAPE};
#[cfg(feature = "pdf")]
pub use settings::Font;
pub use settings::{Override, Settings};
pub use tree::{Case, Condition, Edge, Emphasis, Key, Node, Repeat, Section, Shape, Value, Variable};

use crate::diagnostic::{Error, Result, Source, Warnings, count, list, nearest, quote};
use crate::dictionary::{Dictionary, Fields};
use crate::encoding;
use lex::{TagName, Token};
use tree::FieldName;

const LARGEST_FILE: usize = 4 << 20;

macro_rules! built_in {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../formats/", $name, ".frm")))),+] };
}

pub const BUILT_IN: [(&str, &str); 10] =
    built_in!("book", "glossary", "short", "long", "html", "rtf", "format1", "format2", "format3", "format4");

/// The nodes of each section; one that a format lacks is empty.
#[derive(Debug, Clone)]
pub struct Sections<F>([Vec<Node<F>>; Section::COUNT]);

impl<F> Default for Sections<F> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<F> Index<Section> for Sections<F> {
    type Output = [Node<F>];

    fn index(&self, section: Section) -> &[Node<F>] {
        &self.0[section as usize]
    }
}

impl<F> Sections<F> {
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Node<F>)) {
        self.0.iter().for_each(|nodes| Node::walk(nodes, &mut visit));
    }
}

#[derive(Debug, Clone)]
pub struct Format {
    name: String,
    text: String,
    sections: Sections<FieldName>,
    pub settings: Settings,
}

/// A format whose names have been resolved.
#[derive(Debug, Clone)]
pub struct Layout {
    /// What messages call the format.
    pub name: String,
    pub sections: Sections<Bound>,
    pub settings: Settings,
}

impl Format {
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
        let text = ComposingNormalizerBorrowed::new_nfc().normalize(&text).into_owned();
        let (sections, settings) = parse::format(Source { name, text: &text })?;
        Ok(Self { name: name.to_owned(), text, sections, settings })
    }

    pub fn built_in(name: &str) -> Option<Result<Self>> {
        let (name, text) = BUILT_IN.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        Some(Self::parse(&format!("built-in format {name}"), text))
    }

    pub fn is_built_in(path: &Path) -> bool {
        BUILT_IN.iter().any(|(name, _)| path.as_os_str().eq_ignore_ascii_case(name))
    }

    /// A built-in format by its bare name, else a file.
    pub fn load(path: &Path, warnings: &mut Warnings) -> Result<Self> {
        let name = path.display().to_string();
        if let Some(format) = Self::built_in(&name) {
            return format;
        }
        if name != "-" && path.try_exists().is_ok_and(|exists| !exists) {
            let names = BUILT_IN.map(|(name, _)| name);
            let help = match nearest(&path.file_stem().unwrap_or_default().to_string_lossy(), names) {
                Some(near) => format!("did you mean {near}? --list-formats shows the built-in formats"),
                None => format!("give the path of a .frm file, or one of {}", list(names, names.len())),
            };
            return Err(
                Error::new(format!("there is no format file or built-in format {}", quote(&name))).help(help)
            );
        }
        Self::parse(
            &name,
            &encoding::decode(&encoding::read_file(path, LARGEST_FILE)?, &name, None, warnings)?,
        )
    }

    pub fn automatic(dictionary: &Dictionary, has_headings: bool) -> Result<Self> {
        Self::parse("the dictionary's own layout", &automatic::text(dictionary, has_headings))
    }

    pub fn description(&self) -> String {
        let texts = self.sections[Section::Description].iter().filter_map(|node| match node {
            Node::Text(text) => Some(text.trim()),
            _ => None,
        });
        texts.collect::<Vec<_>>().join(" ")
    }

    pub fn field_names(&self) -> Vec<String> {
        let mut names = Vec::new();
        self.sections.walk(|node| {
            if let Node::Repeat(Repeat { key: Key::Field(field), .. }, _) = node {
                names.push(field.name.clone());
            }
            for value in node.values() {
                if let Value::Field(field) = value {
                    names.push(field.name.clone());
                }
            }
        });
        names
    }

    /// The same format, with `overrides` in place of its own `<set>` tags.
    pub fn with_overrides(self, overrides: &[Override]) -> Result<Self> {
        let mut format = self;
        overrides.iter().for_each(|change| change.apply(&mut format.settings));
        format.settings.check().map_err(|error| error.in_file(&format.name))?;
        Ok(format)
    }

    /// Fails if head and foot fill the page with the lines that they have for any dictionary.
    pub fn check_room(&self) -> Result<()> {
        let lines_of = |section| {
            let nodes: &[Node<FieldName>] = &self.sections[section];
            let mut last_line = nodes.iter().rev().take_while(|node| !matches!(node, Node::LineEnd));
            let is_unfinished =
                last_line.any(|node| matches!(node, Node::Text(text) if !text.trim().is_empty()));
            nodes.iter().filter(|node| matches!(node, Node::LineEnd)).count() + usize::from(is_unfinished)
        };
        let (taken, length) =
            (lines_of(Section::Head) + lines_of(Section::Foot), self.settings.text_page_length());
        if (1..=taken).contains(&length) { Err(no_room(taken, length).in_file(&self.name)) } else { Ok(()) }
    }

    /// The format's text, changed so that it prints as it does with `overrides`.
    pub fn dump(&self, overrides: &[Override]) -> Result<String> {
        let mut text = self.text.clone();
        for change in overrides {
            let is_replaced = |(name, _): &(std::borrow::Cow<'_, str>, _)| {
                settings::Setting::named(name) == Ok(change.setting())
            };
            let old = lex::tokens(Source { name: &self.name, text: &text })?.into_iter().find_map(|token| {
                match token {
                    Token::Tag(tag) if tag.name == TagName::Set => {
                        let name = tag
                            .attributes
                            .iter()
                            .find(|attribute| attribute.name.eq_ignore_ascii_case("sysname"))?;
                        name.value.as_ref().is_some_and(is_replaced).then_some(tag.span)
                    }
                    _ => None,
                }
            });
            match old {
                Some(span) => text.replace_range(span, &change.tag()),
                None => text.insert_str(0, &(change.tag() + "\n")),
            }
        }
        Ok(text)
    }

    pub fn bind(&self, fields: &Fields, warnings: &mut Warnings) -> Result<Layout> {
        let sections =
            bind::sections(&self.sections, Source { name: &self.name, text: &self.text }, fields, warnings)?;
        Ok(Layout { name: self.name.clone(), sections, settings: self.settings.clone() })
    }
}

pub fn no_room(taken: usize, page_length: usize) -> Error {
    let lines = count(taken, "line", "lines");
    Error::new(format!(
        "head and foot leave no room for entries: they take {lines}, and $page_length is {page_length}"
    ))
    .help(format!("raise $page_length above {taken}, shorten them, or limit their fields with $max"))
}

/// `text` as an attribute's value.
fn quoted(text: &str) -> String {
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "._".contains(c)) {
        return text.to_owned();
    }
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c == '>' || c.is_ascii_control() => format!("\\x{:02X}", c as u8),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}
