//! A book: its parts in their order, and how their pages are numbered. Every output walks this one list.

use std::cmp::Ordering;

use super::interpret::Interpreter;
use super::paragraph::{Detail, Link, Mark, Paragraph, ParagraphKind};
use super::printout::{Folio, PageKind, Printout};
use crate::format::Section;

#[derive(Clone)]
pub struct Book<'a> {
    /// Gives the book its paper, type, name and language.
    pub main: Printout<'a>,
    pub parts: Vec<Part<'a>>,
    /// What its contents list, if it has that part.
    pub contents: &'a [ContentsItem],
}

#[derive(Debug, Clone)]
pub struct ContentsItem {
    pub link: Link,
    pub level: u8,
    pub title: String,
}

/// Each begins a new page.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub printout: Printout<'a>,
    pub body: Body<'a>,
}

#[derive(Clone, Copy)]
pub enum Body<'a> {
    /// The format's front or back.
    Section(Section),
    Text(&'a [Paragraph<'static>]),
    HalfTitle(&'a [Paragraph<'static>]),
    /// It stands at the foot of the very next page, which after a title is that leaf's back.
    Copyright(&'a [Paragraph<'static>]),
    Contents(&'a [Paragraph<'static>]),
    /// Of a dictionary or of an index.
    Entries,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Numbering {
    /// Before the first entries.
    Roman,
    /// The first entries, where the numbers begin anew.
    From(Folio),
    RunningOn,
}

impl<'a> Book<'a> {
    pub fn numbered_parts(&self) -> impl Iterator<Item = (&Part<'a>, Numbering)> {
        let first_entries =
            self.parts.iter().position(|part| part.page_kind() == PageKind::Entries).unwrap_or(0);
        self.parts.iter().enumerate().map(move |(position, part)| {
            let numbering = match position.cmp(&first_entries) {
                Ordering::Less => Numbering::Roman,
                Ordering::Equal => Numbering::From(Folio::Arabic(self.main.layout.settings.first_page)),
                Ordering::Greater => Numbering::RunningOn,
            };
            (part, numbering)
        })
    }

    /// The places whose page numbers it prints.
    pub fn cited_places(&'a self) -> Vec<Link> {
        let mut places = Vec::new();
        for paragraph in self.parts.iter().flat_map(|part| part.paragraphs(Detail::Text)) {
            for (_, mark) in paragraph.marks {
                if let Mark::PageOf(link) = mark {
                    places.push(link);
                }
            }
        }
        places
    }

    pub fn has_tables(&'a self) -> bool {
        self.printouts().any(Printout::has_rows)
            || self
                .parts
                .iter()
                .flat_map(|part| part.paragraphs(Detail::Text))
                .any(|paragraph| paragraph.cell.is_some())
    }

    /// Those of its dictionaries and indexes.
    pub fn printouts(&self) -> impl Iterator<Item = &Printout<'a>> {
        self.parts.iter().filter(|part| part.page_kind() == PageKind::Entries).map(|part| &part.printout)
    }
}

impl<'a> Part<'a> {
    pub fn page_kind(&self) -> PageKind {
        match self.body {
            Body::Section(_) | Body::HalfTitle(_) | Body::Copyright(_) => PageKind::Bare,
            Body::Text(_) | Body::Contents(_) => PageKind::Text,
            Body::Entries => PageKind::Entries,
        }
    }

    /// What it has across the whole page. For entries, that is what stands above them.
    pub fn paragraphs(&'a self, detail: Detail) -> Vec<Paragraph<'a>> {
        let mut paragraphs = Vec::new();
        if let Some(title) = self.printout.title {
            paragraphs.push(Paragraph {
                kind: ParagraphKind::Heading(1),
                ..self.printout.paragraph("heading-1", title)
            });
        }
        let mut run =
            |section| paragraphs.extend_from_slice(Interpreter::new(&self.printout, detail).cover(section));
        match self.body {
            Body::Section(section) => run(section),
            Body::Entries => run(Section::ListHead),
            Body::Text(own) | Body::HalfTitle(own) | Body::Copyright(own) | Body::Contents(own) => {
                paragraphs.extend_from_slice(own)
            }
        }
        paragraphs
    }
}
