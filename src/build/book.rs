//! Gathers the parts of one book: each read, sorted and bound to its format.

use std::path::Path;
use std::sync::Arc;

use chrono::NaiveDateTime;

use super::Build;
use super::entries::{PreparedEntries, Sorted, Steps};
use super::output::Target;
use super::plan::{EntryPlan, IndexPlan, PartContent, Plan, PlannedPart};
use crate::compose::{self, Body, Book, ContentsItem, Paragraph, Part, Printout};
use crate::diagnostic::{Error, Result, Warnings, option_with};
use crate::dictionary::Dictionary;
use crate::format::{Format, Imprint, Layout, Section, Settings};
use crate::host::display_name;
use crate::project::PartKind;
use crate::read::ReadOptions;
use crate::terms::Terms;

/// What a [`Book`] borrows.
pub struct PreparedBook {
    /// One for each `entries` part. There is at least one.
    pub(super) entries: Vec<PreparedEntries>,
    /// The entries whose name and language are the book's. Their pictures include those of the texts.
    pub(super) main: usize,
    /// The book's own layout, if no entries have it.
    layout: Option<Layout>,
    pub(super) parts: Vec<PreparedPart>,
    pub(super) contents: Vec<ContentsItem>,
    terms: Arc<Terms>,
    imprint: Imprint,
}

pub struct PreparedPart {
    pub kind: PartKind,
    pub title: Option<String>,
    /// Of a part that is neither entries nor a section of the format.
    pub paragraphs: Vec<Paragraph<'static>>,
}

impl Build<'_> {
    /// The book's own format for `target`. None stands for the one that is made from a dictionary's fields.
    pub(super) fn book_format(&mut self, plan: &Plan, target: &Target) -> Result<Option<Format>> {
        match &plan.format {
            None if target.is_book => Format::load("book".as_ref(), self.host, &mut self.warnings)?
                .with_overrides(&plan.overrides)
                .map(Some),
            format => Ok(format.clone()),
        }
    }

    pub(super) fn read_for(&mut self, plan: &Plan, entries: &EntryPlan, path: &Path) -> Result<Dictionary> {
        let options = ReadOptions {
            wanted_names: wanted_names(plan),
            abbreviation_language: plan
                .abbreviations
                .is_some()
                .then(|| plan.terms.language.map(|language| language.to_string()).unwrap_or_default()),
            keeps_places: self.keeps_places,
            threads: self.host.threads(),
            ..entries.options.input.clone()
        };
        self.read(path, &options)
    }

    pub(super) fn prepare_book(
        &mut self,
        plan: &Plan,
        target: &Target,
        dictionary: &Path,
    ) -> Result<PreparedBook> {
        let book_format = self.book_format(plan, target)?;
        let mut all = Vec::new();
        for (position, part) in plan.parts.iter().enumerate() {
            let PartContent::Entries(entries) = &part.content else { continue };
            let path = entries.dictionary.as_deref().unwrap_or(dictionary);
            let read = self.read_for(plan, entries, path)?;
            let file = display_name(path);
            self.stage(&format!("sorting {file}"));
            let first_warning = self.warnings.len();
            let format = entries.format.as_ref().or(book_format.as_ref());
            let mut steps = Steps::new(&file, format, target.format, plan, self.host, &mut self.warnings);
            if entries.format.is_some() {
                steps.book_settings = Some(match &book_format {
                    Some(format) => format.settings.clone(),
                    None => Settings::default().with(&plan.overrides),
                });
            }
            let prepared = steps.prepare(read, entries, &indexes_after(plan, position));
            self.tell_apart(plan, dictionary, first_warning);
            all.push(prepared.map_err(|error| error.in_file(&file))?);
        }

        let main = plan.entry_parts().position(|entries| entries.format.is_none());
        let part = |part: &PlannedPart| PreparedPart {
            kind: part.content.kind(),
            title: part.title.clone(),
            paragraphs: Vec::new(),
        };
        let mut book = PreparedBook {
            entries: all,
            main: main.unwrap_or(0),
            layout: None,
            parts: plan.parts.iter().map(part).collect(),
            contents: Vec::new(),
            terms: plan.terms.clone(),
            imprint: plan.imprint.clone(),
        };
        if main.is_none() && book_format.is_some() {
            let warnings = &mut Warnings::default();
            let mut steps = Steps::new("", book_format.as_ref(), target.format, plan, self.host, warnings);
            book.layout = Some(steps.layout(&book.entries[0].lists[0].dictionary, false, None)?.0);
        }
        book.share_styles();
        book.add_logo_and_cover(plan, target, self.host)?;
        book.add_matter(plan, target.format, self.host, &mut self.warnings)?;
        for entries in &mut book.entries {
            entries.pictures.warn(&mut self.warnings);
        }
        Ok(book)
    }
}

/// The fields that the formats and the options name.
fn wanted_names(plan: &Plan) -> Vec<String> {
    let mut names: Vec<String> = plan.format.iter().flat_map(Format::field_names).collect();
    for part in &plan.parts {
        match &part.content {
            PartContent::Entries(entries) => {
                names.extend(entries.format.iter().flat_map(Format::field_names));
                names.extend(
                    entries
                        .selection
                        .filters
                        .iter()
                        .flat_map(|filter| filter.field_names().map(String::from)),
                );
                let columns = entries.options.layout.fields.iter().flat_map(|list| list.split(','));
                names.extend(
                    columns.filter_map(|column| column.split('=').next()).map(|name| name.trim().to_owned()),
                );
                names.extend(entries.options.order.index.clone());
                names.extend(entries.options.order.group_by.clone());
            }
            PartContent::Index(index) => names.push(index.field.clone()),
            _ => {}
        }
    }
    names
}

/// The indexes of the entries at `position` among the parts.
fn indexes_after(plan: &Plan, position: usize) -> Vec<&IndexPlan> {
    let mut indexes = Vec::new();
    for part in &plan.parts[position + 1..] {
        match &part.content {
            PartContent::Entries(_) => break,
            PartContent::Index(index) => indexes.push(&**index),
            _ => {}
        }
    }
    indexes
}

impl PreparedBook {
    pub(super) fn main_list(&self) -> &Sorted {
        &self.entries[self.main].lists[0]
    }

    pub(super) fn main_layout(&self) -> &Layout {
        self.layout.as_ref().unwrap_or(&self.main_list().layout)
    }

    /// A file has one list of styles, however many formats its parts have.
    fn share_styles(&mut self) {
        let mut styles = self.main_layout().styles.clone();
        let wrap_indent = self.main_layout().settings.wrap_indent;
        let lists = self.entries.iter_mut().flat_map(|entries| &mut entries.lists);
        let mut layouts: Vec<&mut Layout> =
            lists.map(|list| &mut list.layout).chain(&mut self.layout).collect();
        for layout in &mut layouts {
            layout.move_styles_into(&mut styles, wrap_indent);
        }
        for layout in layouts {
            layout.styles.clone_from(&styles);
        }
    }

    pub fn book<'a>(&'a self, file_name: &'a str, now: NaiveDateTime) -> Book<'a> {
        let printout = |entries: &'a PreparedEntries, list: &'a Sorted| Printout {
            layout: &list.layout,
            dictionary: &list.dictionary,
            name: list.dictionary.name(),
            groups: &list.groups,
            language: &list.language,
            is_right_to_left: list.layout.settings.is_right_to_left.unwrap_or_else(|| {
                self.terms.is_right_to_left() || compose::has_right_to_left_headwords(&list.dictionary)
            }),
            index: list.index.as_deref(),
            title: None,
            references: &entries.references,
            pictures: &entries.pictures,
            first_entry: 0,
            first_link: 0,
            terms: &self.terms,
            imprint: &self.imprint,
            file_name,
            now,
        };
        let main =
            Printout { layout: self.main_layout(), ..printout(&self.entries[self.main], self.main_list()) };
        let mut lists =
            self.entries.iter().flat_map(|entries| entries.lists.iter().map(move |list| (entries, list)));
        let mut parts = Vec::new();
        let mut first_entry = 0;
        let mut first_link = 0;
        for PreparedPart { kind, title, paragraphs } in &self.parts {
            let title = title.as_deref();
            let titled = |usual: Option<&'a str>| Printout {
                title: title.or(usual).filter(|title| !title.is_empty()),
                ..main
            };
            let term = |name| titled(Some(self.terms.text(name)));
            // The title of a title page is the name that it shows.
            let named = Printout { name: title.unwrap_or(main.name), ..main };
            let (printout, body) = match kind {
                PartKind::Title => (named, Body::Section(Section::Front)),
                PartKind::HalfTitle => (named, Body::HalfTitle(paragraphs)),
                PartKind::Copyright => (named, Body::Copyright(paragraphs)),
                PartKind::Back => (titled(None), Body::Section(Section::Back)),
                PartKind::Text => (titled(None), Body::Text(paragraphs)),
                PartKind::Contents => (term("Contents"), Body::Contents(paragraphs)),
                PartKind::Alphabet => (term("Alphabet"), Body::Text(paragraphs)),
                // An empty list is left out, with its title.
                PartKind::Abbreviations if paragraphs.is_empty() => (main, Body::Text(paragraphs)),
                PartKind::Abbreviations => (term("Abbreviations"), Body::Text(paragraphs)),
                PartKind::Entries | PartKind::Index => {
                    let Some((entries, list)) = lists.next() else { continue };
                    if *kind == PartKind::Entries {
                        first_link = first_entry;
                    }
                    let title = titled(list.usual_title.as_deref()).title;
                    let own = Printout { title, first_entry, first_link, ..printout(entries, list) };
                    first_entry += list.dictionary.entries.len() as u32;
                    (own, Body::Entries)
                }
            };
            parts.push(Part { printout, body });
        }
        Book { main, parts, contents: &self.contents }
    }
}

pub fn no_dictionary() -> Error {
    let hint = format!("add {}", option_with("dictionary", "words.csv"));
    Error::new("the project names no dictionary").help(hint).into_usage()
}
