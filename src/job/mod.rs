//! The steps from a dictionary as it was read to one that is ready to print.

mod labels;

use std::env;
use std::path::PathBuf;

use chrono::{DateTime, Local, NaiveDateTime};
use icu_locale_core::LanguageIdentifier;

pub use labels::FieldChoice;

use crate::compose::{self, Block, Book, Printout, References};
use crate::diagnostic::{Error, Result, Source, Warnings, quote};
use crate::dictionary::{Dictionary, FieldId, FieldKind, Index, Purpose, Role};
use crate::folder::Folder;
use crate::format::{Binding, Format, Layout, LeftOut, Node, Override, Section, ValueSource, Variable};
use crate::language::LanguageTag;
use crate::order::groups::{self, Group};
use crate::order::{self, Order, OrderOptions};
use crate::parallel::Threads;
use crate::picture::Pictures;
use crate::select::Selection;
use crate::typeset::Sheet;
use crate::write::OutputFormat;
use labels::field_for;

/// What to do with each dictionary.
#[derive(Debug, Clone, Default)]
pub struct Job {
    /// Without one, each dictionary gets a format made from its fields.
    pub format: Option<Format>,
    pub overrides: Vec<Override>,
    pub output: OutputFormat,
    pub fields: FieldChoice,
    pub order: OrderOptions,
    pub keeps_file_order: bool,
    pub index: Option<String>,
    pub split: Option<String>,
    pub group_by: Option<String>,
    pub selection: Selection,
    /// Its file's name, and its Markdown.
    pub preface: Option<(String, String)>,
    pub appended_indexes: Vec<String>,
    pub pictures: Option<PathBuf>,
    pub threads: Threads,
}

/// What a [`Book`] borrows.
pub struct Prepared {
    /// The dictionary, then its indexes.
    parts: Vec<Sorted>,
    preface: Vec<Block<'static>>,
    references: References,
    pictures: Pictures,
}

struct Sorted {
    dictionary: Dictionary,
    layout: Layout,
    groups: Vec<Group>,
    language: LanguageIdentifier,
    /// The field that it is filed by, if not by the headword.
    index: Option<String>,
    title: Option<String>,
}

impl Job {
    /// The fields that the format and the options name.
    pub fn field_names(&self) -> Vec<String> {
        let in_filters =
            self.selection.filters.iter().flat_map(|filter| filter.field_names().map(String::from));
        let in_format = self.format.iter().flat_map(Format::field_names);
        in_format
            .chain(in_filters)
            .chain(self.index.clone())
            .chain(self.group_by.clone())
            .chain(self.appended_indexes.clone())
            .collect()
    }

    /// Checks everything that can be checked without laying out pages. `file` is for messages.
    pub fn prepare(&self, dictionary: Dictionary, file: &str, warnings: &mut Warnings) -> Result<Prepared> {
        self.try_prepare(dictionary, file, warnings).map_err(|error| error.in_file(file))
    }

    fn try_prepare(&self, dictionary: Dictionary, file: &str, warnings: &mut Warnings) -> Result<Prepared> {
        let (mut dictionary, index) = self.indexed(dictionary, file, warnings)?;
        let group_by = self
            .group_by
            .as_ref()
            .map(|name| field_for("--group-by", name, &dictionary.fields))
            .transpose()?;
        let (layout, left_out) = self.layout(&dictionary, index.is_some(), group_by, warnings)?;
        let order = Order::new(&self.order, &dictionary, warnings)?;
        self.selection.apply(&mut dictionary, &order, self.threads, warnings)?;
        labels::note_left_out(
            &dictionary,
            if index.is_some() && self.is_finder() { Vec::new() } else { left_out },
            file,
            warnings,
        );
        if !self.keeps_file_order {
            order.warn_of_strays(&dictionary, file, warnings);
            order.ignored_prefixes.suggest(&dictionary, file, warnings);
            dictionary.entries = order::sorted(&dictionary, &order, self.threads);
        }
        let indexes =
            self.appended_indexes.iter().map(|name| self.appended_index(&dictionary, name, file, warnings));
        let indexes = indexes.collect::<Result<Vec<_>>>()?;
        let groups = match group_by {
            Some(field) => {
                let groups = groups::by_field(&mut dictionary, field, &order);
                groups::warn_of_ungrouped(&dictionary, field, &groups, file, warnings);
                groups
            }
            None => self.letter_groups(&dictionary, &layout, &order, !self.keeps_file_order),
        };

        let is_drawn = match self.output {
            OutputFormat::Text => false,
            OutputFormat::Pdf => !layout.settings.is_mono(),
            _ => layout.has_paragraphs,
        };
        let pictures =
            if is_drawn { self.pictures(&dictionary, &layout, warnings)? } else { Pictures::default() };
        let references = match is_drawn && index.is_none() && layout.settings.has_links {
            true => References::new(
                &dictionary,
                [&dictionary].into_iter().chain(indexes.iter().map(|index| &index.dictionary)),
            ),
            false => References::default(),
        };
        // Its readers are those of the translations.
        let translation = dictionary.fields.for_role(Role::Translation);
        let language = translation
            .and_then(|field| dictionary.fields[field].language)
            .or(LanguageTag::new(&order.locale.id));
        let preface = self
            .preface
            .iter()
            .flat_map(|(name, text)| {
                compose::read_preface(Source { name, text }, &layout, language, warnings)
            })
            .collect();
        let main = Sorted { dictionary, layout, groups, language: order.locale.id, index, title: None };
        Ok(Prepared { parts: [main].into_iter().chain(indexes).collect(), preface, references, pictures })
    }

    fn layout(
        &self,
        dictionary: &Dictionary,
        is_index: bool,
        group_by: Option<FieldId>,
        warnings: &mut Warnings,
    ) -> Result<(Layout, Vec<LeftOut>)> {
        let binding = Binding { fields: &dictionary.fields, is_index, group_by, obeys_hiding: false };
        match &self.format {
            Some(format) => format.bind(binding, warnings),
            None => Format::automatic(dictionary, group_by.is_some())?
                .with_overrides(&self.overrides)?
                .bind(Binding { fields: &dictionary.fields.unmapped(), ..binding }, warnings),
        }
    }

    /// Bookmarks and a letter index want groups, even if the format shows none.
    fn letter_groups(
        &self,
        dictionary: &Dictionary,
        layout: &Layout,
        order: &Order,
        is_sorted: bool,
    ) -> Vec<Group> {
        let mut is_wanted = !layout.sections[Section::GroupHead].is_empty()
            || is_sorted && matches!(self.output, OutputFormat::Pdf | OutputFormat::Html);
        layout.sections.walk(|node| {
            is_wanted |=
                node.values().any(|value| matches!(value, ValueSource::Group | ValueSource::GroupNumber))
        });
        let groups = if is_wanted { groups::by_letter(dictionary, order, is_sorted) } else { Vec::new() };
        // A book that is in no alphabetical order would have a heading above nearly every entry.
        let letters = foldhash::HashSet::from_iter(groups.iter().map(|group| &group.heading)).len();
        if !is_sorted && layout.has_paragraphs && groups.len() > 2 * letters { Vec::new() } else { groups }
    }

    /// The dictionary with the fields that `--show` and `--hide` give it, and the headwords of `--index` and `--split`.
    pub fn indexed(
        &self,
        mut dictionary: Dictionary,
        file: &str,
        warnings: &mut Warnings,
    ) -> Result<(Dictionary, Option<String>)> {
        if dictionary.entries.is_empty() {
            return Err(Error::new("the dictionary has no entries")
                .help("check that it is the right file, and was exported whole"));
        }
        self.fields.apply(&mut dictionary.fields)?;
        let field =
            self.index.as_ref().map(|name| field_for("--index", name, &dictionary.fields)).transpose()?;
        match field.filter(|&field| field != dictionary.headword) {
            Some(field) => Ok((
                self.index_by(&dictionary, field, file, warnings)?,
                Some(dictionary.fields[field].name.clone()),
            )),
            None => {
                self.split.iter().for_each(|separator| dictionary.split_headwords(separator, self.threads));
                Ok((dictionary, None))
            }
        }
    }

    fn is_finder(&self) -> bool {
        self.format.as_ref().is_some_and(Format::has_finder_list)
    }

    fn index_by(
        &self,
        dictionary: &Dictionary,
        field: FieldId,
        file: &str,
        warnings: &mut Warnings,
    ) -> Result<Dictionary> {
        let is_known_target = dictionary.about.target_locale.is_some()
            && dictionary.fields.for_role(Role::Translation) == Some(field);
        let is_reversal = is_known_target || dictionary.fields.with_role(Role::Translation) == Some(field);
        let is_finder = self.is_finder();
        let has_articles = self.format.as_ref().is_some_and(Format::has_paragraphs);
        let mut indexed = dictionary.index_by(
            Index { field, separator: self.split.as_deref(), is_finder, has_articles, threads: self.threads },
            file,
            warnings,
        )?;
        let own = &dictionary.fields[field];
        let further_language = own.language.filter(|_| own.kind == FieldKind::Meaning && !is_reversal);
        if is_reversal || further_language.is_some() {
            indexed.about.turn_round(further_language);
        }
        if indexed.entries.is_empty() {
            let name = quote(&dictionary.fields[field].name);
            return Err(Error::new(format!("no entry has a {name} to be filed under"))
                .help("--list-fields counts each field's values"));
        }
        Ok(indexed)
    }

    /// The options that name an alphabet are for the headwords, so an index goes by its own language.
    fn appended_index(
        &self,
        source: &Dictionary,
        name: &str,
        file: &str,
        warnings: &mut Warnings,
    ) -> Result<Sorted> {
        let field = field_for("--append-index", name, &source.fields)?;
        if field == source.headword {
            return Err(Error::new(
                "--append-index names the headwords, which the dictionary is filed by already",
            )
            .help("name another field, such as Translation"));
        }
        let (mut dictionary, about) = (self.index_by(source, field, file, warnings)?, &source.fields[field]);
        if let Some(language) =
            about.language.filter(|&own| Some(own) != source.fields[source.headword].language)
        {
            let own = &mut dictionary.about;
            (own.locale, own.alphabet, own.rules, own.writing_system) =
                (language.to_string().parse().ok(), None, None, None);
        }
        let (layout, _) = self.layout(&dictionary, true, None, &mut Warnings::default())?;
        let ignored_prefixes = self.order.ignored_prefixes.commoner_in(&dictionary, source);
        let order = Order::new(
            &OrderOptions {
                word_by_word: self.order.word_by_word,
                ignored_prefixes,
                ..OrderOptions::default()
            },
            &dictionary,
            warnings,
        )?;
        dictionary.entries = order::sorted(&dictionary, &order, self.threads);
        let groups = self.letter_groups(&dictionary, &layout, &order, true);
        let own_title =
            about.label.clone().filter(|label| about.purpose == Purpose::Shown && !label.is_empty());
        let title = own_title.or_else(|| {
            Some(format!("Index: {}", Role::from_name(name).map_or(about.name.as_str(), |role| role.name())))
        });
        Ok(Sorted {
            dictionary,
            layout,
            groups,
            language: order.locale.id,
            index: Some(about.name.clone()),
            title,
        })
    }

    fn pictures(
        &self,
        dictionary: &Dictionary,
        layout: &Layout,
        warnings: &mut Warnings,
    ) -> Result<Pictures> {
        let mut fields = Vec::new();
        layout.sections.walk(|node| match node {
            Node::Variable(Variable { value: ValueSource::Field(field), fit, .. }) if fit.is_picture => {
                fields.extend(field)
            }
            _ => {}
        });
        if fields.is_empty() {
            return Ok(Pictures::default());
        }
        let sheet = Sheet::new(&layout.settings, false, 0).map_err(|error| error.in_file(&layout.name))?;
        let (given, room) = (
            self.pictures.clone().map(Folder::Directory),
            (sheet.columns(&layout.settings).0, sheet.text_height()),
        );
        Ok(Pictures::load(
            dictionary,
            &fields,
            given.as_ref().or(dictionary.about.folder.as_ref()),
            room,
            self.threads,
            warnings,
        ))
    }
}

impl Prepared {
    pub fn book<'a>(&'a self, file_name: &'a str, now: NaiveDateTime) -> Book<'a> {
        let printout = |Sorted { dictionary, layout, groups, language, index, title }: &'a Sorted| Printout {
            layout,
            dictionary,
            groups,
            language,
            is_right_to_left: compose::has_right_to_left_headwords(dictionary),
            index: index.as_deref(),
            title: title.as_deref(),
            references: &self.references,
            pictures: &self.pictures,
            file_name,
            now,
        };
        Book {
            dictionary: printout(&self.parts[0]),
            preface: &self.preface,
            indexes: self.parts[1..].iter().map(printout).collect(),
        }
    }
}

/// Local time, or `SOURCE_DATE_EPOCH` in UTC for a printout that can be made again.
pub fn now() -> Result<NaiveDateTime> {
    let Some(epoch) = env::var_os("SOURCE_DATE_EPOCH").filter(|epoch| !epoch.is_empty()) else {
        return Ok(Local::now().naive_local());
    };
    let epoch = epoch.to_string_lossy();
    let time = epoch.trim().parse().ok().and_then(|seconds| DateTime::from_timestamp(seconds, 0));
    let refusal = || {
        Error::new(format!("SOURCE_DATE_EPOCH cannot be {}", quote(&epoch)))
            .help("set it to the seconds since 1970, or unset it")
    };
    time.map(|time| time.naive_utc()).ok_or_else(refusal)
}
