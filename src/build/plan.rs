//! A project with its formats, orders, filters and texts read and checked: all but the dictionaries.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use icu_collator::preferences::CollationCaseFirst;

use crate::diagnostic::{Code, Error, Result, Warnings, option, option_with, quote};
use crate::encoding;
use crate::format::{Format, Imprint, Override};
use crate::host::{FileKind, Host, display_name};
use crate::language::LanguageTag;
use crate::order::{Attributes, Custom, IgnoredPrefixes, LARGEST_RULES, OrderOptions};
use crate::project::{
    BookOptions, EntryOptions, LetterCase, NamedText, PartKind, PartOptions, Project, SelectionOptions,
    SortOptions,
};
use crate::read::archive;
use crate::select::{Filter, Selection};
use crate::terms::{self, Terms};
use crate::text::composed;

const LARGEST_DOCUMENT: usize = 256 << 20;
const LARGEST_TEXT: usize = 4 << 20;

pub struct Plan {
    /// Each makes a book of its own.
    pub dictionaries: Vec<PathBuf>,
    /// The book's own. Without one, each output has its usual format.
    pub format: Option<Format>,
    pub overrides: Vec<Override>,
    pub parts: Vec<PlannedPart>,
    pub terms: Arc<Terms>,
    pub imprint: Imprint,
    /// The user's own, if word classes are to be shortened at all.
    pub abbreviations: Option<Vec<NamedText>>,
}

pub struct PlannedPart {
    pub title: Option<String>,
    pub content: PartContent,
}

pub enum PartContent {
    /// One that needs nothing but its kind.
    Plain(PartKind),
    Text {
        path: PathBuf,
        markdown: String,
        has_new_pages: bool,
    },
    Entries(Box<EntryPlan>),
    Index(Box<IndexPlan>),
}

impl PartContent {
    pub fn kind(&self) -> PartKind {
        match self {
            Self::Plain(kind) => *kind,
            Self::Text { .. } => PartKind::Text,
            Self::Entries(_) => PartKind::Entries,
            Self::Index(_) => PartKind::Index,
        }
    }
}

pub struct EntryPlan {
    pub options: EntryOptions,
    /// Set where the part differs from the book.
    pub dictionary: Option<PathBuf>,
    pub format: Option<Format>,
    pub order: OrderOptions,
    pub selection: Selection,
}

pub struct IndexPlan {
    /// The key that named the field, for messages.
    pub key: &'static str,
    pub field: String,
    pub options: SortOptions,
    pub order: OrderOptions,
    /// Whether it says itself which leading words are ignored.
    pub has_own_prefixes: bool,
}

impl Plan {
    pub fn new(project: &Project, host: &Host, warnings: &mut Warnings) -> Result<Self> {
        let options = &project.options;
        let mut planner = Planner { project, host, warnings };
        let format = match (&project.parsed_format, &options.entries.layout.format) {
            (Some(format), _) => Some(format.clone()),
            (None, Some(path)) => Some(planner.format(path)?),
            (None, None) => None,
        };
        let mut parts = Vec::new();
        for part in project.parts() {
            let content = planner.content(&part, &parts)?;
            parts.push(PlannedPart { title: part.title.as_deref().map(crate::dictionary::cleaned), content });
        }
        let mut plan = Self {
            dictionaries: options.entries.dictionaries.clone(),
            format,
            overrides: options.book.overrides.clone(),
            parts,
            terms: terms(&options.book, warnings)?.into(),
            imprint: Imprint::new(&options.book.imprint),
            abbreviations: (options.book.abbreviate || !options.book.abbreviations.is_empty())
                .then(|| options.book.abbreviations.clone()),
        };
        // What the project leaves unsaid, its first entries say.
        let first = plan.entry_parts().next();
        let (dictionary, format) =
            first.map(|first| (first.dictionary.clone(), first.format.clone())).unwrap_or_default();
        if plan.dictionaries.is_empty() {
            plan.dictionaries.extend(dictionary);
        }
        plan.format = plan.format.or(format);
        // A book's project may be printed as a test too. An index would ask the answers again.
        if plan.has_part(PartKind::Index) && plan.format.as_ref().is_some_and(Format::is_exercise) {
            plan.parts.retain(|part| part.content.kind() != PartKind::Index);
            let warning = Error::new("a test or a set of cards has no index, so that is left out");
            let hint = format!("to ask the other way round, use {}", option_with("index", "Translation"));
            warnings.push(Code::IdleOption, warning.help(hint));
        }
        Ok(plan)
    }

    pub fn entry_parts(&self) -> impl Iterator<Item = &EntryPlan> {
        self.parts.iter().filter_map(|part| match &part.content {
            PartContent::Entries(entries) => Some(&**entries),
            _ => None,
        })
    }

    pub fn has_part(&self, kind: PartKind) -> bool {
        self.parts.iter().any(|part| part.content.kind() == kind)
    }

    pub fn has_several_entry_parts(&self) -> bool {
        self.entry_parts().count() > 1
    }
}

fn terms(options: &BookOptions, warnings: &mut Warnings) -> Result<Terms> {
    let language = options.reader_language.as_ref().and_then(|name| LanguageTag::new(&name.0.id));
    if let Some(language) = language
        && !terms::has_terms_for(language)
        && options.labels.is_empty()
    {
        let warning = Error::new(format!(
            "there are no terms in {}, so labels and headings are in English",
            quote(&language.to_string())
        ));
        let hint = format!(
            "--list-labels shows them, and {} gives one in your language",
            option_with("label", "TERM=TEXT")
        );
        warnings.push(Code::ReaderLanguage, warning.help(hint));
    }
    Terms::new(language, options.labels.iter().map(NamedText::as_pair))
}

struct Planner<'a> {
    project: &'a Project,
    host: &'a Host,
    warnings: &'a mut Warnings,
}

impl Planner<'_> {
    fn content(&mut self, part: &PartOptions, earlier: &[PlannedPart]) -> Result<PartContent> {
        Ok(match part.kind {
            PartKind::Text => {
                let path = part.file.clone().unwrap_or_default();
                PartContent::Text {
                    markdown: self.text(&path, LARGEST_TEXT)?,
                    path,
                    has_new_pages: part.has_new_pages,
                }
            }
            PartKind::Entries => PartContent::Entries(Box::new(self.entries(part)?)),
            PartKind::Index => PartContent::Index(Box::new(self.index(part, earlier)?)),
            kind => PartContent::Plain(kind),
        })
    }

    fn format(&mut self, path: &Path) -> Result<Format> {
        Format::load(path, self.host, self.warnings)
            .and_then(|format| format.with_overrides(&self.project.options.book.overrides))
            .map_err(|error| error.coded(Code::BadFormat))
    }

    fn entries(&mut self, part: &PartOptions) -> Result<EntryPlan> {
        let options = part.options(self.project.options.entries.clone());
        if let Some(folder) = &options.layout.pictures
            && self.host.kind(folder) != Some(FileKind::Folder)
        {
            let error = Error::new("this is not a folder").in_file(folder.display().to_string());
            let hint = format!("{} takes the folder that holds the pictures", option("pictures"));
            return Err(error.help(hint).coded(Code::CannotRead));
        }
        let format = match &options.layout.format {
            Some(path) if part.has("format") => Some(self.format(path)?),
            _ => None,
        };
        Ok(EntryPlan {
            dictionary: if part.has("dictionary") { options.dictionaries.first().cloned() } else { None },
            format,
            order: self.order(&options.order)?,
            selection: self.selection(&options.selection)?,
            options,
        })
    }

    /// The options that name an alphabet are for the headwords, so an index goes by its own language.
    fn index(&mut self, part: &PartOptions, earlier: &[PlannedPart]) -> Result<IndexPlan> {
        let mut inherited = EntryOptions::default();
        for earlier in earlier {
            if let PartContent::Entries(entries) = &earlier.content {
                inherited.order.word_by_word = entries.options.order.word_by_word;
                inherited.order.split = entries.options.order.split.clone();
                inherited.order.ignored_prefixes = entries.options.order.ignored_prefixes.clone();
            }
        }
        let options = part.options(inherited).order;
        Ok(IndexPlan {
            key: if self.project.lists_parts() { "field" } else { "append-index" },
            field: part.field.clone().unwrap_or_default(),
            order: self.order(&options)?,
            options,
            has_own_prefixes: part.has("ignore-prefix"),
        })
    }

    fn order(&mut self, options: &SortOptions) -> Result<OrderOptions> {
        let attributes = Attributes {
            strength: options.strength.map(|level| level.strength()),
            case_first: options.case_first.map(|case| match case {
                LetterCase::Upper => CollationCaseFirst::Upper,
                LetterCase::Lower => CollationCaseFirst::Lower,
            }),
            case_level: options.case_level.then_some(true),
            numeric: options.numeric.then_some(true),
            backwards_accents: options.backwards_accents.then_some(true),
            ..Attributes::default()
        };
        let custom = match &options.rules {
            // Composing would join a mark in the rules to the operator or the item before it.
            Some(path) => {
                Some(Custom::File { name: display_name(path), text: self.verbatim(path, LARGEST_RULES)? })
            }
            None => options.alphabet.clone().map(Custom::Alphabet),
        };
        let prefixes = options.ignored_prefixes.iter().flat_map(|list| list.split(','));
        let order = OrderOptions {
            locale: options.locale.clone().map(|name| name.0),
            attributes,
            custom,
            word_by_word: options.word_by_word,
            ignored_prefixes: IgnoredPrefixes(prefixes.map(|prefix| composed(prefix).into()).collect()),
        };
        order.check().map_err(|error| error.coded(Code::BadOrder))?;
        Ok(order)
    }

    fn selection(&mut self, options: &SelectionOptions) -> Result<Selection> {
        let filters = options.filters.iter().map(|text| Filter::parse(text));
        let documents = options.lookup_files.iter().map(|path| self.text(path, LARGEST_DOCUMENT));
        Ok(Selection {
            from: options.from.clone(),
            to: options.to.clone(),
            filters: filters.collect::<Result<_>>().map_err(|error| error.coded(Code::BadFilter))?,
            searches: options.searches.iter().map(|words| words.0.clone()).collect(),
            whole_word: options.whole_word,
            lookups: options.lookups.iter().map(|words| words.0.clone()).collect(),
            documents: documents.collect::<Result<_>>()?,
        })
    }

    fn text(&mut self, path: &Path, limit: usize) -> Result<String> {
        Ok(composed(&self.verbatim(path, limit)?).into())
    }

    fn verbatim(&mut self, path: &Path, limit: usize) -> Result<String> {
        let name = display_name(path);
        let bytes = self.host.read(path, limit)?;
        let text =
            if archive::is_zip(&bytes) || archive::is_compound_file(&bytes) || bytes.starts_with(b"%PDF-") {
                Err(Error::new("this is not a text file").in_file(name).help("save it as plain text"))
            } else {
                encoding::decode(&bytes, &name, None, self.warnings).map(String::from)
            };
        text.map_err(|error| error.coded(Code::CannotRead))
    }
}
