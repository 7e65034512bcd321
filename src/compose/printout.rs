//! Entries with all that their layout needs, and the numbers of their pages.

use std::fmt;
use std::ops::Range;

use chrono::NaiveDateTime;
use icu_locale_core::LanguageIdentifier;

use super::paragraph::{Paragraph, Run};
use super::references::References;
use crate::dictionary::{Dictionary, FieldId, Level};
use crate::format::{Bound, Imprint, Layout, Node, Section, StyleId, ValueSource, Variable};
use crate::order::groups::Group;
use crate::picture::Pictures;
use crate::terms::Terms;
use crate::text;

/// Entries in one order, with all that their layout needs.
#[derive(Clone, Copy)]
pub struct Printout<'a> {
    pub layout: &'a Layout,
    /// Sorted, and not empty.
    pub dictionary: &'a Dictionary,
    /// The value of `$dictname`.
    pub name: &'a str,
    pub groups: &'a [Group],
    pub language: &'a LanguageIdentifier,
    pub is_right_to_left: bool,
    /// The field that an index files by.
    pub index: Option<&'a str>,
    /// Stands above the part.
    pub title: Option<&'a str>,
    pub references: &'a References,
    pub pictures: &'a Pictures,
    /// The number of its first entry among all of the book's.
    pub first_entry: u32,
    /// The same for the entries that its references lead to: its own, or for an index those of its dictionary.
    pub first_link: u32,
    pub terms: &'a Terms,
    pub imprint: &'a Imprint,
    pub file_name: &'a str,
    pub now: NaiveDateTime,
}

impl<'a> Printout<'a> {
    /// The indices of the entries, `size` at a time.
    pub fn batches(&self, size: usize) -> Vec<Range<usize>> {
        let count = self.dictionary.entries.len();
        (0..count).step_by(size.max(1)).map(|start| start..count.min(start + size)).collect()
    }

    /// Whether a reference leads to this entry.
    pub fn is_target(&self, entry: u32) -> bool {
        self.first_link == self.first_entry && self.references.lead_to(entry)
    }

    /// The number of the group that an entry is in.
    pub fn group_of(&self, entry: u32) -> Option<usize> {
        self.groups.partition_point(|group| group.start <= entry as usize).checked_sub(1)
    }

    /// In the book's outline, groups stand below the part's title.
    pub fn group_level(&self) -> u8 {
        if self.title.is_some() { 2 } else { 1 }
    }

    /// Text of the book's own, such as a title, in the style of this name.
    pub fn paragraph(&self, style: &str, text: &str) -> Paragraph<'static> {
        let styling = self.layout.style_named(style).map(|style| style.styling).unwrap_or_default();
        let is_right_to_left = text::is_right_to_left(text).unwrap_or(self.is_right_to_left);
        let mut paragraph = Paragraph { style: styling.name, is_right_to_left, ..Paragraph::default() };
        paragraph.push(text, Run { look: styling.look, language: self.terms.language, ..Run::default() });
        paragraph
    }

    /// Whether its entries are rows of a table.
    pub fn has_rows(&self) -> bool {
        self.layout.has_rows(Section::Entry) || self.layout.has_rows(Section::TableHead)
    }

    /// Whether every paragraph has the page's direction, whatever its headword.
    pub fn has_fixed_direction(&self) -> bool {
        self.layout.settings.is_right_to_left.is_some() || self.terms.is_right_to_left() || self.has_rows()
    }

    pub fn variables(&self, sections: &[Section]) -> Vec<&'a Variable<Bound>> {
        let mut variables = Vec::new();
        for &section in sections {
            Node::walk(&self.layout.sections[section], &mut |node| {
                if let Node::Variable(variable) = node {
                    variables.push(variable);
                }
            });
        }
        variables
    }

    /// Whether pages of this kind have the head, or the foot.
    pub fn has_margin(&self, margin: Section, kind: PageKind) -> bool {
        match kind {
            PageKind::Bare => false,
            // A text has no guide words.
            PageKind::Text => self
                .variables(&[margin])
                .iter()
                .any(|variable| matches!(variable.value, ValueSource::PageNumber)),
            PageKind::Entries => true,
        }
    }

    /// The style that `field` has in an entry.
    pub fn style_of(&self, field: FieldId) -> Option<StyleId> {
        let mut found = None;
        Node::walk(&self.layout.sections[Section::Entry], &mut |node| {
            if let Node::Styled(styling, body) = node
                && body.iter().any(|node| matches!(node, Node::Variable(Variable { value: ValueSource::Field(Some(own)), .. }) if *own == field))
            {
                found = found.or(styling.name);
            }
        });
        if found.is_none() && field == self.dictionary.headword {
            return self.layout.style_named("headword")?.styling.name;
        }
        found
    }

    /// Whether it matters to head or foot which template a wrapped line ends in.
    pub fn guide_words_vary_within_entries(&self) -> bool {
        let varies = |value: &ValueSource<Bound>| match value {
            ValueSource::Field(Some(field)) => self.dictionary.fields[*field].level > Level::Entry,
            other => matches!(other, ValueSource::Number(_)),
        };
        let mut found = self.variables(&[Section::Entry]).iter().any(|variable| variable.edge.is_some());
        for section in [Section::Head, Section::Foot] {
            Node::walk(&self.layout.sections[section], &mut |node| found |= node.values().any(varies));
        }
        found
    }
}

/// What a page has around its text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PageKind {
    /// No head or foot: the front, the back, or an empty page before a part.
    Bare,
    /// Only the margin that holds the page number.
    Text,
    /// Head, foot and columns.
    Entries,
}

/// A page's number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Folio {
    /// Before the entries.
    Roman(usize),
    Arabic(usize),
}

impl Folio {
    pub fn number(self) -> usize {
        let (Self::Roman(number) | Self::Arabic(number)) = self;
        number
    }

    pub fn next(self) -> Self {
        match self {
            Self::Roman(number) => Self::Roman(number + 1),
            Self::Arabic(number) => Self::Arabic(number + 1),
        }
    }

    /// An odd page is on the right, unless the book opens the other way.
    pub fn side(self, is_right_to_left: bool) -> Side {
        if (self.number() % 2 == 1) != is_right_to_left { Side::Right } else { Side::Left }
    }
}

impl fmt::Display for Folio {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[rustfmt::skip]
        const NUMERALS: [(usize, &str); 13] = [
            (1000, "m"), (900, "cm"), (500, "d"), (400, "cd"), (100, "c"), (90, "xc"), (50, "l"), (40, "xl"),
            (10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i"),
        ];
        let Self::Roman(mut rest) = *self else { return self.number().fmt(formatter) };
        NUMERALS.iter().try_for_each(|(worth, numeral)| {
            let times = rest / worth;
            rest %= worth;
            formatter.write_str(&numeral.repeat(times))
        })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}
