//! The .frm language: files, to a tree with spans, to a layout bound to one dictionary's fields.

mod attributes;
mod automatic;
mod bind;
mod clock;
mod escape;
mod expand;
mod files;
mod imprint;
mod layout;
mod lex;
mod parse;
mod section;
mod settings;
mod silence;
mod style;
mod tags;
mod tree;
mod unnamed;

use std::path::Path;

pub use bind::{Binding, Bound};
pub use escape::{Escape, LONGEST_ESCAPE};
pub use files::BUILT_IN;
pub use imprint::{Imprint, ImprintItem, ImprintKey};
pub use layout::{ChosenColumn, Layout};
pub use section::Section;
pub use settings::{
    BLEED, ColumnWidth, Flip, Font, LEADING, Leading, Override, Rules, Service, Settings, length_in_points,
};
pub use style::{Align, Baseline, Length, Look, Style, StyleId, Styling};
pub use tree::{
    Affixes, Case, CellOptions, Chosen, Condition, Each, Edge, FieldSet, Fitting, Key, Node, Over, Repeat,
    Sections, ValueSource, Variable,
};
pub use unnamed::LeftOut;

use crate::diagnostic::{Error, Result, Warnings, count};
use crate::dictionary::Dictionary;
use crate::host::Host;
use crate::terms::Terms;
use files::{BOOK_OUTPUTS, FormatFile};
use lex::{Syntax, TagName, Token};
use settings::Setting;
use tree::FieldName;

#[derive(Debug, Clone)]
pub struct Format {
    own: FormatFile,
    /// Its own is the last.
    files: Vec<FormatFile>,
    sections: Sections<FieldName>,
    styles: Vec<Style>,
    pub settings: Settings,
}

impl Format {
    /// A file that it includes is looked for beside `name`.
    pub fn parse(name: &str, text: &str, host: &Host, warnings: &mut Warnings) -> Result<Self> {
        Self::new(FormatFile::new(name, text, Some(name.as_ref()))?, host, warnings)
    }

    /// A built-in format by its bare name, else a file.
    pub fn load(path: &Path, host: &Host, warnings: &mut Warnings) -> Result<Self> {
        Self::new(FormatFile::load(path, Path::new(""), host, warnings)?, host, warnings)
    }

    pub fn automatic(dictionary: &Dictionary, has_headings: bool, terms: &Terms) -> Result<Self> {
        let text = automatic::text(dictionary, has_headings, terms);
        Self::parse("the dictionary's own layout", &text, &Host::in_memory(), &mut Warnings::default())
    }

    fn new(own: FormatFile, host: &Host, warnings: &mut Warnings) -> Result<Self> {
        let mut files = vec![FormatFile::base()];
        own.clone().gather(&mut Vec::new(), &mut files, host, warnings)?;
        let (sections, settings, styles) = expand::format(&files)?;
        for file in files.iter().filter(|file| file.path.is_some()) {
            file.warn_of_misspelt_tags(warnings);
            file.warn_of_unasked_tags(settings.escape == Some(Escape::Html), warnings);
        }
        Ok(Self { own, files, sections, styles, settings })
    }

    pub fn is_built_in(path: &Path) -> bool {
        BUILT_IN
            .map(|(name, _)| name)
            .iter()
            .chain(&BOOK_OUTPUTS)
            .any(|name| path.as_os_str().eq_ignore_ascii_case(name))
    }

    pub fn has_paragraphs(&self) -> bool {
        self.own.syntax >= Syntax::Second && self.settings.escape.is_none()
    }

    /// Whether it makes cards, or a test with its key at the back.
    pub fn is_exercise(&self) -> bool {
        let mut has_key = false;
        Node::walk(&self.sections[Section::Back], &mut |node| {
            has_key |= matches!(node, Node::Each(Each { over: Over::Entries, .. }, _));
        });
        has_key || self.settings.cards.grid.is_some()
    }

    /// Whether `--show` and `--hide` act on it.
    pub fn obeys_field_choice(&self) -> bool {
        self.own.syntax >= Syntax::Second
    }

    /// Whether it prints the entries of a reverse dictionary in a way of its own.
    pub fn has_finder_list(&self) -> bool {
        let mut found = false;
        Node::walk(&self.sections[Section::Entry], &mut |node| {
            found |= matches!(node, Node::If { .. })
                && node.values().any(|value| matches!(value, ValueSource::Index));
        });
        found
    }

    pub fn has_style(&self, name: &str) -> bool {
        self.styles.iter().any(|style| style.name.eq_ignore_ascii_case(name))
    }

    /// Whether it prints the fields that `--fields` chooses.
    pub fn takes_chosen_fields(&self) -> bool {
        let mut found = false;
        self.sections.walk(|node| found |= matches!(node, Node::Each(Each { over: Over::Chosen(_), .. }, _)));
        found
    }

    pub fn names_field(&self, name: &str) -> bool {
        let mut found = false;
        self.sections.walk(|node| {
            found |=
                node.values().any(|value| matches!(value, ValueSource::Field(field) if field.name == name));
        });
        found
    }

    pub fn description(&self) -> String {
        let texts = self.sections[Section::Description].iter().filter_map(|node| match node {
            Node::Text(text) => Some(text.trim()),
            _ => None,
        });
        texts.collect::<Vec<_>>().join(" ")
    }

    /// The fields that the user's own files print or repeat by. One that is tested may well be absent.
    pub fn field_names(&self) -> Vec<String> {
        let mut names = Vec::new();
        let mut tested = Vec::new();
        self.sections.walk(|node| match node {
            Node::If { condition, .. } if let ValueSource::Field(field) = &condition.value => {
                tested.push(&field.name)
            }
            Node::Repeat(Repeat { key: Key::Field(field), .. }, _)
            | Node::Variable(Variable { value: ValueSource::Field(field), .. }) => names.push(field),
            Node::Each(Each { over: Over::Items(fields), .. }, _) => names.extend(fields),
            _ => {}
        });
        names
            .into_iter()
            .filter(|field| self.files[field.file].path.is_some() && !tested.contains(&&field.name))
            .map(|field| field.name.clone())
            .collect()
    }

    /// The same format, with `overrides` in place of its own `<set>` tags.
    pub fn with_overrides(self, overrides: &[Override]) -> Result<Self> {
        let mut format = Self { settings: self.settings.with(overrides), ..self };
        format.settings.reconcile().map_err(|error| error.in_file(&format.own.name))?;
        Ok(format)
    }

    /// Fails if head and foot fill the page with the lines that they have for any dictionary.
    pub fn check_room(&self) -> Result<()> {
        let lines_of = |section| {
            let nodes: &[Node<FieldName>] = &self.sections[section];
            let mut last_line = nodes.iter().rev().take_while(|node| !matches!(node, Node::LineEnd));
            let is_unfinished =
                last_line.any(|node| matches!(node, Node::Text(text) if !text.trim().is_empty()));
            nodes.iter().filter(|node| matches!(node, Node::LineEnd | Node::Flow(..))).count()
                + usize::from(is_unfinished)
        };
        let taken = lines_of(Section::Head) + lines_of(Section::Foot);
        let length = self.settings.text_page_length();
        if (1..=taken).contains(&length) {
            Err(no_room(taken, length).in_file(&self.own.name))
        } else {
            Ok(())
        }
    }

    /// The format's text, changed so that it prints as it does with `overrides`.
    pub fn dump(&self, overrides: &[Override]) -> Result<String> {
        let mut file = self.own.clone();
        for change in overrides {
            let old = lex::tokens(file.source(), file.syntax)?.into_iter().find_map(|token| match token {
                Token::Tag(tag)
                    if tag.name == TagName::Set
                        && Setting::named(tag.value("sysname")?) == Ok(change.setting()) =>
                {
                    Some(tag.span)
                }
                _ => None,
            });
            match old {
                Some(span) => file.text.replace_range(span, &change.tag()),
                // An `<include>` must stay the first tag.
                None if file.syntax >= Syntax::Second => {
                    file.text = format!("{}\n{}\n", file.text.trim_end(), change.tag())
                }
                None => file.text.insert_str(0, &(change.tag() + "\n")),
            }
        }
        Ok(file.text)
    }

    /// Also returns the fields that a built-in format leaves out, though they may be meant for the reader.
    pub fn bind(&self, binding: Binding<'_>, warnings: &mut Warnings) -> Result<(Layout, Vec<LeftOut>)> {
        let binding = Binding { obeys_hiding: self.obeys_field_choice(), ..binding };
        let mut sections = bind::sections(&self.sections, &self.files, binding, warnings)?;
        let mut left_out = unnamed::distribute(&mut sections, binding);
        if !self.files[1..].iter().any(|file| file.path.is_none() && file.syntax >= Syntax::Second) {
            left_out.clear();
        }
        let layout = Layout {
            name: self.own.name.clone(),
            sections,
            styles: self.styles.clone(),
            own_styles: (0..self.styles.len() as u16).map(StyleId).collect(),
            settings: self.settings.clone(),
            has_paragraphs: self.has_paragraphs(),
            labels: binding.labels.to_vec(),
            chosen: binding.chosen.to_vec(),
        };
        Ok((layout, left_out))
    }
}

pub fn no_room(taken: usize, page_length: usize) -> Error {
    let lines = count(taken, "line", "lines");
    Error::new(format!(
        "head and foot leave no room for entries: they take {lines}, and $page_length is {page_length}"
    ))
    .help(format!("raise $page_length above {taken}, shorten them, or limit their fields with $max"))
}
