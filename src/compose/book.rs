//! A book: its parts in their order, and how their pages are numbered. Every output walks this one list.

use std::cmp::Ordering;

use super::interpret::Interpreter;
use super::markdown::Block;
use super::paragraph::Detail;
use super::printout::{Folio, PageKind, Printout};
use crate::format::Section;

#[derive(Clone)]
pub struct Book<'a> {
    /// Gives the book its paper, type, name and language.
    pub main: Printout<'a>,
    pub parts: Vec<Part<'a>>,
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
    Text(&'a [Block<'static>]),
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

    /// Those of its dictionaries and indexes.
    pub fn printouts(&self) -> impl Iterator<Item = &Printout<'a>> {
        self.parts.iter().filter(|part| part.page_kind() == PageKind::Entries).map(|part| &part.printout)
    }
}

impl<'a> Part<'a> {
    pub fn page_kind(&self) -> PageKind {
        match self.body {
            Body::Section(_) => PageKind::Bare,
            Body::Text(_) => PageKind::Text,
            Body::Entries => PageKind::Entries,
        }
    }

    /// What it has across the whole page. For entries that is only their title.
    pub fn blocks(&'a self, detail: Detail) -> Vec<Block<'a>> {
        let mut blocks = Vec::from_iter(self.printout.title_paragraph().map(Block::Paragraph));
        match self.body {
            Body::Section(section) => {
                let mut interpreter = Interpreter::new(&self.printout, detail);
                blocks.extend(interpreter.cover(section).iter().cloned().map(Block::Paragraph));
            }
            Body::Text(text) => blocks.extend_from_slice(text),
            Body::Entries => {}
        }
        blocks
    }
}
