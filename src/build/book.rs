//! Gathers the parts of one book: each read, sorted and bound to its format.

use std::path::Path;

use chrono::NaiveDateTime;

use super::Build;
use super::entries::{PreparedEntries, Sorted, Steps};
use super::output::Target;
use super::plan::{EntryPlan, IndexPlan, PartContent, Plan};
use crate::compose::{self, Block, Body, Book, Part, Printout};
use crate::diagnostic::{Error, Result, Source, Warnings, option_with};
use crate::dictionary::{Dictionary, Role};
use crate::format::{Binding, Format, Layout, Section, Settings};
use crate::host::display_name;
use crate::language::LanguageTag;
use crate::read::ReadOptions;

/// What a [`Book`] borrows.
pub struct PreparedBook {
    /// One for each `entries` part. There is at least one.
    entries: Vec<PreparedEntries>,
    /// The entries whose name and language are the book's.
    main: usize,
    /// The book's own layout, if no entries have it.
    layout: Option<Layout>,
    parts: Vec<(Option<String>, PreparedBody)>,
}

enum PreparedBody {
    Section(Section),
    Text(Vec<Block<'static>>),
    /// Which of the book's entries, and which of their lists: the dictionary itself, or an index after it.
    List {
        entries: usize,
        list: usize,
    },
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
        let mut book =
            PreparedBook { entries: all, main: main.unwrap_or(0), layout: None, parts: Vec::new() };
        if let (None, Some(format)) = (main, &book_format) {
            let fields = &book.entries[0].lists[0].dictionary.fields;
            book.layout = Some(format.bind(Binding::plain(fields), &mut Warnings::default())?.0);
        }
        book.share_styles();
        book.parts = book.bodies(plan, &mut self.warnings);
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
    fn main_list(&self) -> &Sorted {
        &self.entries[self.main].lists[0]
    }

    fn main_layout(&self) -> &Layout {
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

    fn bodies(&self, plan: &Plan, warnings: &mut Warnings) -> Vec<(Option<String>, PreparedBody)> {
        let mut bodies = Vec::new();
        let mut entry_parts = 0;
        let mut list = 0;
        for part in &plan.parts {
            let body = match &part.content {
                PartContent::Title => PreparedBody::Section(Section::Front),
                PartContent::Back => PreparedBody::Section(Section::Back),
                PartContent::Text { name, markdown } => {
                    let source = Source { name, text: markdown };
                    PreparedBody::Text(compose::read_text(
                        source,
                        self.main_layout(),
                        self.reader_language(),
                        warnings,
                    ))
                }
                PartContent::Entries(_) => {
                    entry_parts += 1;
                    list = 0;
                    PreparedBody::List { entries: entry_parts - 1, list }
                }
                PartContent::Index(_) => {
                    list += 1;
                    PreparedBody::List { entries: entry_parts - 1, list }
                }
            };
            bodies.push((part.title.clone(), body));
        }
        bodies
    }

    /// The texts of a book are in the language of the translations.
    fn reader_language(&self) -> Option<LanguageTag> {
        let Sorted { dictionary, language, .. } = self.main_list();
        let translation = dictionary.fields.for_role(Role::Translation);
        translation.and_then(|field| dictionary.fields[field].language).or(LanguageTag::new(language))
    }

    pub fn book<'a>(&'a self, file_name: &'a str, now: NaiveDateTime) -> Book<'a> {
        let printout = |entries: &'a PreparedEntries, list: &'a Sorted| Printout {
            layout: &list.layout,
            dictionary: &list.dictionary,
            name: list.dictionary.name(),
            groups: &list.groups,
            language: &list.language,
            is_right_to_left: compose::has_right_to_left_headwords(&list.dictionary),
            index: list.index.as_deref(),
            title: None,
            references: &entries.references,
            pictures: &entries.pictures,
            first_entry: 0,
            first_link: 0,
            file_name,
            now,
        };
        let main =
            Printout { layout: self.main_layout(), ..printout(&self.entries[self.main], self.main_list()) };
        let mut parts = Vec::new();
        let mut first_entry = 0;
        let mut first_link = 0;
        for (title, body) in &self.parts {
            let title = title.as_deref();
            parts.push(match body {
                // The title of a title page is the name that it shows.
                PreparedBody::Section(Section::Front) => Part {
                    printout: Printout { name: title.unwrap_or(main.name), ..main },
                    body: Body::Section(Section::Front),
                },
                PreparedBody::Section(section) => {
                    Part { printout: Printout { title, ..main }, body: Body::Section(*section) }
                }
                PreparedBody::Text(blocks) => {
                    Part { printout: Printout { title, ..main }, body: Body::Text(blocks) }
                }
                &PreparedBody::List { entries, list } => {
                    let entries = &self.entries[entries];
                    if list == 0 {
                        first_link = first_entry;
                    }
                    let list = &entries.lists[list];
                    let title = title.or(list.usual_title.as_deref()).filter(|title| !title.is_empty());
                    let printout = Printout { title, first_entry, first_link, ..printout(entries, list) };
                    first_entry += list.dictionary.entries.len() as u32;
                    Part { printout, body: Body::Entries }
                }
            });
        }
        Book { main, parts }
    }
}

pub fn no_dictionary() -> Error {
    let hint = format!("add {}", option_with("dictionary", "words.csv"));
    Error::new("the project names no dictionary").help(hint).into_usage()
}
