//! The model that every reader fills: fields, and entries that are trees of four levels.
//!
//! An entry is a run of [`Cell`]s, one for each value, in the order
//! of a walk through its tree. A [`Template`] is one path through that tree. Only a value with
//! several items or with spans has rows in a side table.

mod builder;
mod clean;
mod draft;
mod field;
mod html;
mod index;
mod merge;
mod origin;
mod reshape;
mod rich;
mod role;
mod status;
mod store;
mod text;

use icu_locale_core::Locale;

use crate::encoding::Encoding;
use crate::host::Folder;
use crate::language::LanguageTag;

pub use builder::{Builder, BundleItem, Grouping, MOST_FIELDS};
pub use clean::{cleaned, is_filled, is_placeholder};
pub use draft::NodeId;
pub use field::{Field, FieldId, FieldKind, Fields, Mapping, Purpose};
pub use html::{has_tag as is_html_tag, to_rich as html_to_rich};
pub use index::{DETAIL_FIELD, Index};
pub use origin::{FlawKind, Origin, OriginFile, PlaceUnit};
pub use rich::{Markup, OpenSpan, Rich, Value, reference_text};
pub use role::{Role, loose};
pub use status::status_warning;
pub use store::{Entry, Store, Template};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Entry,
    /// One for each word class.
    Hom,
    Sense,
    /// One for each translation.
    Target,
}

impl Level {
    pub const ALL: [Self; 4] = [Self::Entry, Self::Hom, Self::Sense, Self::Target];

    pub fn name(self) -> &'static str {
        ["entry", "hom", "sense", "target"][self as usize]
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|level| level.name().eq_ignore_ascii_case(name))
    }

    pub fn below(self) -> Option<Self> {
        Self::ALL.get(self as usize + 1).copied()
    }

    /// This level and all below it.
    pub fn downwards(self) -> impl Iterator<Item = Self> {
        Self::ALL[self as usize..].iter().copied()
    }
}

/// What a file says about itself.
#[derive(Debug, Clone, Default)]
pub struct About {
    pub name: Option<String>,
    pub locale: Option<Locale>,
    pub target_locale: Option<Locale>,
    pub alphabet: Option<String>,
    pub rules: Option<String>,
    /// The tag of the headwords' writing system as a LIFT file spells it, which names its LDML file.
    pub writing_system: Option<String>,
    /// Where its pictures and other files are.
    pub folder: Option<Folder>,
    pub guesses: Guesses,
    /// The abbreviations that the file itself has.
    pub word_classes: Vec<WordClass>,
    /// If each entry is a concept in several languages: the field of each, that of the headwords first.
    pub languages: Vec<FieldId>,
    /// In an index, the field that changed places with the headword.
    pub swapped: Option<FieldId>,
    /// In a proof, the field that tells from which record a template comes.
    pub record_numbers: Option<FieldId>,
}

/// The headword of a concept that has no term in the source language.
pub const NO_TERM: &str = "—";

#[derive(Debug, Clone)]
pub struct WordClass {
    /// As the entries have it.
    pub value: String,
    pub name: String,
    pub abbreviation: String,
}

/// What a reader guessed, each as the option would state it. With these options given, the file is read the same.
#[derive(Debug, Clone, Default)]
pub struct Guesses {
    pub encoding: Option<Encoding>,
    pub has_header: Option<bool>,
    pub sheet: Option<String>,
    /// The field for `--map Headword=FIELD`.
    pub headword: Option<String>,
    /// The mapping that names the meaning.
    pub meaning: Option<Mapping>,
}

impl About {
    /// Swaps the two languages for a reverse dictionary. Its headwords may be in a `further_language`.
    pub fn turn_round(&mut self, further_language: Option<LanguageTag>) {
        std::mem::swap(&mut self.locale, &mut self.target_locale);
        self.locale = further_language.and_then(|tag| tag.to_string().parse().ok()).or(self.locale.take());
        if self.writing_system.is_some() {
            self.writing_system = self.locale.as_ref().map(Locale::to_string);
        }
        self.alphabet = None;
        self.rules = None;
    }
}

#[derive(Debug, Clone)]
pub struct Dictionary {
    pub about: About,
    pub fields: Fields,
    pub headword: FieldId,
    pub store: Store,
    /// In file order, until they are sorted.
    pub entries: Vec<Entry>,
    pub grouping: Grouping,
    /// Empty unless the places were asked for.
    pub origin: Origin,
}

impl Dictionary {
    pub fn name(&self) -> &str {
        self.about.name.as_deref().unwrap_or_default()
    }

    /// The value of `field` in the entry's first template.
    pub fn first_value(&self, entry: Entry, field: FieldId) -> &str {
        self.store.first_value(entry, field)
    }

    pub fn headword_of(&self, entry: Entry) -> &str {
        self.first_value(entry, self.headword)
    }

    pub fn value(&self, template: &Template, field: FieldId) -> &str {
        self.store.value(template, self.fields[field].level, field)
    }

    /// Like [`Self::value`], with its items and spans.
    pub fn rich_value(&self, template: &Template, field: FieldId) -> Value<'_> {
        self.store.rich_value(template, self.fields[field].level, field)
    }

    /// Gives each field the language and the bundle that its role implies, unless the reader knew better.
    pub fn complete_fields(&mut self) {
        let [source, target] = [&self.about.locale, &self.about.target_locale]
            .map(|locale| LanguageTag::new(&locale.as_ref()?.id));
        let translation = self.fields.for_role(Role::Translation);
        let [example, picture] = [Role::Example, Role::PictureFile].map(|role| self.fields.with_role(role));
        for id in self.fields.ids() {
            let field = &mut self.fields[id];
            let language = match field.role {
                Some(
                    Role::Headword | Role::HeadwordArticle | Role::Subentry | Role::Example | Role::Context,
                ) => source,
                Some(
                    Role::ExampleTranslation | Role::Reversal | Role::TransDefinition | Role::TransContext,
                ) => target,
                _ if translation == Some(id) => target,
                _ if field.kind == FieldKind::Form => source,
                _ => None,
            };
            let bundle = match field.role {
                Some(Role::Example | Role::ExampleTranslation) => example,
                Some(Role::PictureFile | Role::PictureCaption) => picture,
                _ => None,
            };
            field.language = field.language.or(language);
            field.bundle = field.bundle.or(bundle);
        }
        let prose = [Role::Translation, Role::Definition, Role::ExampleTranslation];
        for field in prose.map(|role| self.fields.for_role(role)).into_iter().flatten() {
            if self.fields[field].language.is_none() && self.is_english(field) {
                self.fields[field].language = LanguageTag::parse("en");
            }
        }
    }

    /// Few files name the language of their meanings. English shows in words that hardly any other has.
    fn is_english(&self, field: FieldId) -> bool {
        const SAMPLE: usize = 500;
        const TELLING: [&str; 8] = ["the", "and", "with", "that", "which", "from", "you", "they"];
        let entries = self.entries.iter().step_by(self.entries.len() / SAMPLE + 1);
        let values = entries.flat_map(|&entry| self.store.values(entry).find(|&(own, _)| own == field));
        let words = values.flat_map(|(_, text)| text.split_whitespace());
        let telling = words.clone().filter(|word| TELLING.contains(word)).count();
        telling >= 10 && 50 * telling >= words.count()
    }

    /// Whether a node of `level` follows a sibling and has no value of its own to show where it begins.
    pub fn has_bare_node(&self, level: Level) -> bool {
        let mut cells = self.entries.iter().flat_map(|&entry| self.store.cells_of(entry));
        cells.any(|cell| cell.opens == Some(level) && cell.level > level && cell.length > 0)
    }

    /// Gives `field` a new text wherever `replacement` has one for the old.
    pub fn replace_values(&mut self, field: FieldId, mut replacement: impl FnMut(&str) -> Option<String>) {
        let mut known = foldhash::HashMap::default();
        for index in self.entries.iter().flat_map(|entry| entry.range()) {
            let cell = self.store.cells[index];
            if cell.field != field || cell.length == 0 {
                continue;
            }
            let old = self.store.text_of(&cell);
            let new = match known.get(old) {
                Some(&new) => new,
                None => {
                    let old = old.to_owned();
                    let new = replacement(&old).map(|new| self.store.text.copy(&new));
                    known.insert(old, new);
                    new
                }
            };
            if let Some((start, length)) = new {
                self.store.cells[index] = store::Cell { start, length, ..cell };
            }
        }
    }

    /// How many values each field has.
    pub fn value_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.fields.list.len()];
        for (field, _) in self.entries.iter().flat_map(|&entry| self.store.values(entry)) {
            counts[field.index()] += 1;
        }
        counts
    }
}
