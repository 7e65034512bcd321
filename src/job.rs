//! The steps from a dictionary as it was read to one that is ready to print.

use std::env;

use chrono::{DateTime, Local, NaiveDateTime};
use icu_locale_core::LanguageIdentifier;

use crate::diagnostic::{Error, Result, Warnings, quote};
use crate::dictionary::{Dictionary, FieldId, Index, Role};
use crate::format::{Format, Layout, Override, Section, Value};
use crate::layout::Printout;
use crate::order::groups::{self, Group};
use crate::order::{self, Order, OrderOptions};
use crate::parallel::Threads;
use crate::select::Selection;

/// What to do with each dictionary.
#[derive(Debug, Clone, Default)]
pub struct Job {
    /// Without one, each dictionary gets a format made from its fields.
    pub format: Option<Format>,
    pub overrides: Vec<Override>,
    pub order: OrderOptions,
    pub keeps_file_order: bool,
    pub index: Option<String>,
    pub split: Option<String>,
    pub group_by: Option<String>,
    pub selection: Selection,
    /// Groups are wanted even if the format shows none.
    pub makes_bookmarks: bool,
    pub threads: Threads,
}

pub struct Prepared {
    dictionary: Dictionary,
    layout: Layout,
    groups: Vec<Group>,
    language: LanguageIdentifier,
}

impl Job {
    /// The fields that the format and the options name.
    pub fn field_names(&self) -> Vec<String> {
        let in_filters =
            self.selection.filters.iter().flat_map(|filter| filter.field_names().map(String::from));
        let in_format = self.format.iter().flat_map(Format::field_names);
        in_format.chain(in_filters).chain(self.index.clone()).chain(self.group_by.clone()).collect()
    }

    /// Checks everything that can be checked without laying out pages. `file` is for messages.
    pub fn prepare(&self, dictionary: Dictionary, file: &str, warnings: &mut Warnings) -> Result<Prepared> {
        self.try_prepare(dictionary, file, warnings).map_err(|error| error.in_file(file))
    }

    fn try_prepare(&self, dictionary: Dictionary, file: &str, warnings: &mut Warnings) -> Result<Prepared> {
        let mut dictionary = self.indexed(dictionary, file, warnings)?;
        let layout = match &self.format {
            Some(format) => format.bind(&dictionary.fields, warnings)?,
            None => Format::automatic(&dictionary, self.group_by.is_some())?
                .with_overrides(&self.overrides)?
                .bind(&dictionary.fields.unmapped(), warnings)?,
        };
        let group_by =
            self.group_by.as_ref().map(|name| field_for("--group-by", name, &dictionary)).transpose()?;
        let order = Order::new(&self.order, &dictionary, warnings)?;
        self.selection.apply(&mut dictionary, &order, warnings)?;
        if !self.keeps_file_order {
            order.warn_of_strays(&dictionary, file, warnings);
            dictionary.entries = order::sorted(&dictionary, &order, self.threads);
        }
        let groups = match group_by {
            Some(field) => groups::by_field(&mut dictionary, field, &order),
            None if shows_groups(&layout) || self.makes_bookmarks && !self.keeps_file_order => {
                groups::by_letter(&dictionary, &order)
            }
            None => Vec::new(),
        };
        Ok(Prepared { dictionary, layout, groups, language: order.locale.id })
    }

    /// The dictionary with the headwords that `--index` and `--split` give it.
    pub fn indexed(
        &self,
        mut dictionary: Dictionary,
        file: &str,
        warnings: &mut Warnings,
    ) -> Result<Dictionary> {
        if dictionary.entries.is_empty() {
            return Err(Error::new("the dictionary has no entries")
                .help("check that it is the right file, and was exported whole"));
        }
        let field = self.index.as_ref().map(|name| field_for("--index", name, &dictionary)).transpose()?;
        let Some(field) = field.filter(|&field| field != dictionary.headword) else {
            self.split.iter().for_each(|separator| dictionary.split_headwords(separator));
            return Ok(dictionary);
        };
        let is_known_target = dictionary.about.target_locale.is_some()
            && dictionary.fields.playing(Role::Translation) == Some(field);
        let is_reversal = is_known_target || dictionary.fields.with_role(Role::Translation) == Some(field);
        let name = dictionary.fields[field].name.clone();
        let mut indexed = dictionary.index_by(
            Index { field, separator: self.split.as_deref(), is_finder: false },
            file,
            warnings,
        )?;
        if is_reversal {
            let about = &mut indexed.about;
            std::mem::swap(&mut about.locale, &mut about.target_locale);
            (about.alphabet, about.rules, about.writing_system) = (None, None, None);
        }
        if indexed.entries.is_empty() {
            return Err(Error::new(format!("no entry has a {} to be filed under", quote(&name)))
                .help("--list-fields counts each field's values"));
        }
        Ok(indexed)
    }
}

impl Prepared {
    pub fn printout<'a>(&'a self, file_name: &'a str, now: NaiveDateTime) -> Printout<'a> {
        Printout {
            layout: &self.layout,
            dictionary: &self.dictionary,
            groups: &self.groups,
            language: &self.language,
            file_name,
            now,
        }
    }
}

fn field_for(option: &str, name: &str, dictionary: &Dictionary) -> Result<FieldId> {
    let lacking = || {
        Error::new(format!("{option} names the field {}, which the dictionary lacks", quote(name)))
            .help(dictionary.fields.hint(name))
    };
    dictionary.fields.resolve(name).ok_or_else(lacking)
}

fn shows_groups(layout: &Layout) -> bool {
    let mut is_shown = !layout.sections[Section::GroupHead].is_empty();
    layout.sections.walk(|node| {
        is_shown |= node.values().any(|value| matches!(value, Value::Group | Value::GroupNumber))
    });
    is_shown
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
