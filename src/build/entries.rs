//! The steps from a dictionary as it was read to entries that are ready to print.

use std::collections::BTreeMap;

use foldhash::HashSet;
use icu_locale_core::LanguageIdentifier;

use super::labels::{self, field_for};
use super::plan::{EntryPlan, IndexPlan, Plan};
use super::{columns, pictures};
use crate::compose::{FURTHER_LANGUAGE, References};
use crate::diagnostic::{Code, Error, Result, Warnings, count, list, quote};
use crate::dictionary::{Dictionary, FieldId};
use crate::format::{Binding, Format, Layout, LeftOut, Section, Settings, ValueSource};
use crate::host::{Folder, Host};
use crate::order::groups::{self, Group};
use crate::order::{self, Order};
use crate::picture::Pictures;
use crate::project::{NamedText, PartKind, SortOptions};
use crate::terms::{self, Abbreviations};
use crate::write::OutputFormat;

/// One `entries` part, with the indexes of it.
pub struct PreparedEntries {
    /// The dictionary, then its indexes.
    pub lists: Vec<Sorted>,
    pub references: References,
    pub pictures: Pictures,
    /// Each abbreviation of a word class, with what it stands for.
    pub abbreviations: BTreeMap<String, String>,
    /// The letters of the headwords, if the book lists them.
    pub letters: Vec<String>,
}

/// Entries in one order.
pub struct Sorted {
    pub dictionary: Dictionary,
    pub layout: Layout,
    pub groups: Vec<Group>,
    pub language: LanguageIdentifier,
    /// The field that it is filed by, if not by the headword.
    pub index: Option<String>,
    /// For a part that has none of its own.
    pub usual_title: Option<String>,
}

/// What the steps need besides the dictionary and its options.
pub struct Steps<'a> {
    /// What messages call the dictionary.
    pub file: &'a str,
    /// Without one, the dictionary gets a format made from its fields.
    pub format: Option<&'a Format>,
    /// Where the format is not the book's own: the paper and the type that it must take.
    pub book_settings: Option<Settings>,
    pub plan: &'a Plan,
    output: OutputFormat,
    /// The values of `fields`.
    chosen_fields: Vec<String>,
    pub host: &'a Host,
    pub warnings: &'a mut Warnings,
}

impl<'a> Steps<'a> {
    pub fn new(
        file: &'a str,
        format: Option<&'a Format>,
        output: OutputFormat,
        plan: &'a Plan,
        host: &'a Host,
        warnings: &'a mut Warnings,
    ) -> Self {
        Self { file, format, book_settings: None, plan, output, chosen_fields: Vec::new(), host, warnings }
    }

    /// Checks everything that can be checked without laying out pages.
    pub fn prepare(
        &mut self,
        dictionary: Dictionary,
        plan: &EntryPlan,
        indexes: &[&IndexPlan],
    ) -> Result<PreparedEntries> {
        let options = &plan.options.order;
        self.chosen_fields.clone_from(&plan.options.layout.fields);
        let (mut dictionary, index) = self.with_headwords(dictionary, plan)?;
        let group_by = group_field(options, &dictionary)?;
        let (layout, mut left_out) = self.layout(&dictionary, index.is_some(), group_by)?;
        // A table of concepts has the headwords in their language's column.
        left_out.retain(|left| left.field != dictionary.headword);
        let order = Order::new(&plan.order, &dictionary, self.warnings)
            .map_err(|error| error.coded(Code::BadOrder))?;
        self.select(&mut dictionary, plan, &order, index.is_none() && layout.has_paragraphs)?;
        let are_columns_named = !layout.chosen.is_empty() && !self.chosen_fields.is_empty();
        if (index.is_none() || !self.is_finder()) && !are_columns_named {
            labels::note_left_out(&dictionary, left_out, self.file, self.warnings);
        }
        labels::suggest_language(&dictionary, &layout, &self.plan.terms, self.warnings);
        self.chosen_fields.clear();
        if !options.no_sort {
            order.warn_of_strays(&dictionary, self.file, self.warnings);
            order.ignored_prefixes.suggest(&dictionary, self.file, self.warnings);
            dictionary.entries = order::sorted(&dictionary, &order, self.host.threads());
            dictionary.put_termless_last();
        }
        // Grouping may repeat an entry, so the indexes are made first, unless the groups decide which entries stay.
        let mut groups = Vec::new();
        if let Some(limit) = plan.options.selection.limit {
            groups = self.groups(&mut dictionary, &layout, &order, options)?;
            dictionary.entries.truncate(limit.get());
            groups.retain(|group| group.start < limit.get());
        }
        let indexes =
            indexes.iter().map(|index| self.index_part(&dictionary, index)).collect::<Result<Vec<_>>>()?;
        if plan.options.selection.limit.is_none() {
            groups = self.groups(&mut dictionary, &layout, &order, options)?;
        }

        let mut pictures = Pictures::default();
        let mut references = References::default();
        if is_drawn(self.output, &layout) {
            let given = plan.options.layout.pictures.as_deref().map(|root| Folder::at(root, self.host));
            pictures = pictures::of_entries(&dictionary, &layout, given.as_ref(), self.host)?;
            if index.is_none() && layout.settings.has_links {
                let sources = [&dictionary].into_iter().chain(indexes.iter().map(|index| &index.dictionary));
                references = References::new(&dictionary, sources);
            }
        }
        let letters = if self.plan.has_part(PartKind::Alphabet) {
            groups::letters(&dictionary, &order)
        } else {
            Vec::new()
        };
        let own = Sorted { dictionary, layout, groups, language: order.locale.id, index, usual_title: None };
        let mut lists: Vec<Sorted> = [own].into_iter().chain(indexes).collect();
        let abbreviations = self.abbreviate(&mut lists);
        Ok(PreparedEntries { lists, references, pictures, abbreviations, letters })
    }

    /// This comes last, so that filters and headings have the word classes in full.
    fn abbreviate(&self, lists: &mut [Sorted]) -> BTreeMap<String, String> {
        let Some(own) = &self.plan.abbreviations else { return BTreeMap::new() };
        let mut abbreviations =
            Abbreviations::new(&self.plan.terms, own.iter().map(NamedText::as_pair), &lists[0].dictionary);
        for list in lists {
            abbreviations.apply(&mut list.dictionary);
        }
        abbreviations.made
    }

    /// The dictionary with the fields that `show` and `hide` give it, and the headwords of `index` and `split`.
    /// Also returns the field that it is now filed by.
    pub fn with_headwords(
        &mut self,
        mut dictionary: Dictionary,
        plan: &EntryPlan,
    ) -> Result<(Dictionary, Option<String>)> {
        if dictionary.entries.is_empty() {
            let error = Error::new("the dictionary has no entries");
            return Err(error
                .help("check that it is the right file, and was exported whole")
                .coded(Code::NoEntries));
        }
        labels::choose_fields(&plan.options.layout, &mut dictionary.fields)?;
        let options = &plan.options.order;
        if let Some(name) = &options.index {
            let field = field_for("index", name, &dictionary.fields)?;
            if field != dictionary.headword {
                return Ok((
                    self.index_by(&dictionary, field, options)?,
                    Some(dictionary.fields[field].name.clone()),
                ));
            }
        }
        if let Some(separator) = &options.split {
            dictionary.split_headwords(&separator.0, self.host.threads());
        }
        Ok((dictionary, None))
    }

    fn select(
        &mut self,
        dictionary: &mut Dictionary,
        plan: &EntryPlan,
        order: &Order,
        prints_references: bool,
    ) -> Result<()> {
        let is_checked = prints_references && !plan.selection.is_everything();
        let before = if is_checked {
            References::new(dictionary, [&*dictionary].into_iter())
        } else {
            References::default()
        };
        let selected = plan.selection.apply(dictionary, order, self.host.threads(), self.warnings);
        selected.map_err(|error| error.coded(Code::NoEntries))?;
        if !is_checked {
            return Ok(());
        }
        let after = References::new(dictionary, [&*dictionary].into_iter());
        let lost: Vec<&str> =
            after.dead().into_iter().filter(|name| before.entry_named(name).is_some()).collect();
        if !lost.is_empty() {
            let entries = count(lost.len(), "entry that is", "entries that are");
            let message = format!(
                "references lead to {entries} not selected: {}",
                list(lost.into_iter().map(quote), 5)
            );
            let hint =
                "they print all the same; select those entries too, or hide the field that refers to them";
            self.warnings.push(
                Code::DeadReference,
                Error::new(message).in_file(self.file).help(hint).with_proof_hint(true),
            );
        }
        Ok(())
    }

    pub fn layout(
        &mut self,
        dictionary: &Dictionary,
        is_index: bool,
        group_by: Option<FieldId>,
    ) -> Result<(Layout, Vec<LeftOut>)> {
        let terms = &self.plan.terms;
        let labels = terms::labels(
            &dictionary.fields,
            terms,
            self.format.is_some_and(|format| format.has_style(FURTHER_LANGUAGE)),
        );
        let mut chosen = Vec::new();
        if let Some(format) = self.format.filter(|format| format.takes_chosen_fields()) {
            chosen = columns::choose(
                dictionary,
                &self.chosen_fields,
                &labels,
                terms,
                group_by,
                format.settings.table.takes_filled_fields,
            )?;
        }
        let binding = Binding {
            fields: &dictionary.fields,
            is_index,
            group_by,
            obeys_hiding: false,
            terms,
            labels: &labels,
            chosen: &chosen,
        };
        let bound = match self.format {
            Some(format) => format.bind(binding, self.warnings),
            None => Format::automatic(dictionary, group_by.is_some(), terms)?
                .with_overrides(&self.plan.overrides)?
                .bind(Binding { fields: &dictionary.fields.unmapped(), ..binding }, self.warnings),
        };
        let (mut layout, left_out) = bound.map_err(|error| error.coded(Code::UnknownField))?;
        if let Some(book) = &self.book_settings {
            layout.settings = layout.settings.in_book(book);
            layout.settings.reconcile().map_err(|error| error.in_file(&layout.name))?;
        }
        Ok((layout, left_out))
    }

    pub fn groups(
        &mut self,
        dictionary: &mut Dictionary,
        layout: &Layout,
        order: &Order,
        options: &SortOptions,
    ) -> Result<Vec<Group>> {
        let Some(field) = group_field(options, dictionary)? else {
            let Some(seed) = options.shuffle else {
                return Ok(self.letter_groups(dictionary, layout, order, !options.no_sort));
            };
            groups::shuffle(&mut dictionary.entries, &[], seed);
            return Ok(Vec::new());
        };
        let groups = groups::by_field(dictionary, field, order);
        groups::warn_of_ungrouped(dictionary, field, &groups, self.file, self.warnings);
        if let Some(seed) = options.shuffle {
            groups::shuffle(&mut dictionary.entries, &groups, seed);
        }
        Ok(groups)
    }

    fn letter_groups(
        &self,
        dictionary: &Dictionary,
        layout: &Layout,
        order: &Order,
        is_sorted: bool,
    ) -> Vec<Group> {
        // Bookmarks and a letter index want groups, even if the format shows none.
        let mut is_wanted = !layout.sections[Section::GroupHead].is_empty()
            || is_sorted && matches!(self.output, OutputFormat::Pdf | OutputFormat::Html);
        layout.sections.walk(|node| {
            is_wanted |=
                node.values().any(|value| matches!(value, ValueSource::Group | ValueSource::GroupNumber))
        });
        // A list of chosen fields is short, and has headings only for the groups that the user asks for.
        if !is_wanted || !layout.chosen.is_empty() {
            return Vec::new();
        }
        let groups = groups::by_letter(dictionary, order, is_sorted);
        // A book that is in no alphabetical order would have a heading above nearly every entry.
        let letters = HashSet::from_iter(groups.iter().map(|group| &group.heading)).len();
        if !is_sorted && layout.has_paragraphs && groups.len() > 2 * letters { Vec::new() } else { groups }
    }

    pub fn is_finder(&self) -> bool {
        self.format.is_some_and(Format::has_finder_list)
    }
}

/// Whether the output has proportional type, and so pictures and links.
pub fn is_drawn(output: OutputFormat, layout: &Layout) -> bool {
    match output {
        OutputFormat::Text => false,
        OutputFormat::Pdf => !layout.settings.is_mono(),
        _ => layout.has_paragraphs,
    }
}

pub fn group_field(options: &SortOptions, dictionary: &Dictionary) -> Result<Option<FieldId>> {
    options.group_by.as_ref().map(|name| field_for("group-by", name, &dictionary.fields)).transpose()
}
