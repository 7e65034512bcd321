//! The project: all that is decided about a book. The command line, a project file and the library fill the same one.

mod file;
mod options;
mod part;
#[cfg(any(feature = "cli", feature = "page"))]
mod save;
mod values;

use std::path::{Path, PathBuf};

pub(crate) use options::{BookOptions, EntryOptions, LayoutOptions, Options, RIVALS};
pub(crate) use options::{SelectionOptions, SortOptions, given_keys};
pub(crate) use part::{PartKind, PartOptions};
pub(crate) use values::{LetterCase, NamedText};

use crate::diagnostic::{Code, Diagnostic, Error, Mention, Result, Warnings};
use crate::dictionary::loose;
use crate::encoding;
use crate::format::Format;
use crate::host::{Host, STANDARD_STREAM};
use crate::keys::Keys;
use file::ProjectFile;

const LARGEST_PROJECT: usize = 1 << 20;
/// The keys that name what is written, and not what is read.
const OUTPUT_KEYS: [&str; 3] = ["output", "output-dir", "cover"];

/// What to print, and how. It is written in TOML, and its keys are the command's long options.
#[derive(Debug, Clone, Default)]
pub struct Project {
    pub(crate) options: Options,
    /// None for the usual book.
    parts: Vec<PartOptions>,
    file: Option<ProjectFile>,
    /// The keys that were given as options.
    options_given: Vec<&'static str>,
    /// Stands in for the format that `options` name.
    pub(crate) parsed_format: Option<Format>,
    /// How messages name an option, for a user who gave it neither as an option nor as a key.
    pub(crate) spelling: Option<fn(Mention<'_>) -> String>,
}

impl Project {
    /// Reads a project file through `host`.
    pub fn open(path: impl AsRef<Path>, host: &Host) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = host.read(path, LARGEST_PROJECT)?;
        let text = encoding::decode(&bytes, &path.display().to_string(), None, &mut Warnings::default());
        Self::parse(path, &text.map_err(|error| error.coded(Code::BadProject))?)
    }

    /// Reads `text` as if it were the file at `path`. The paths in it start from that file's folder.
    pub fn parse(path: impl AsRef<Path>, text: &str) -> Result<Self, Error> {
        let (file, options, parts) = ProjectFile::read(path.as_ref(), text).map_err(|mut error| {
            error.spell_mentions(as_key);
            error.coded(Code::BadProject)
        })?;
        Ok(Self { options, parts, file: Some(file), ..Self::default() })
    }

    /// The command line wins: a value or a list replaces the file's, tables are merged, and `show` undoes `hide`.
    pub(crate) fn with_options(mut self, mut options: Options) -> Self {
        self.options_given = given_keys(&mut options);
        let shown = options.entries.layout.shown.iter().flat_map(|list| list.0.split(','));
        let shown = Vec::from_iter(shown.map(|item| loose(item.split('=').next().unwrap_or_default())));
        for list in &mut self.options.entries.layout.hidden {
            *list = Vec::from_iter(list.split(',').filter(|name| !shown.contains(&loose(name)))).join(",");
        }
        options::override_keys(&mut self.options, options, &self.options_given);
        self
    }

    pub(crate) fn lists_parts(&self) -> bool {
        !self.parts.is_empty()
    }

    /// The parts in their order, whether they are listed or usual.
    pub(crate) fn parts(&self) -> Vec<PartOptions> {
        if self.lists_parts() {
            return self.parts.clone();
        }
        let mut parts = vec![PartOptions::new(PartKind::Title)];
        for file in &self.options.book.prefaces {
            let mut text = PartOptions::new(PartKind::Text);
            text.file = Some(file.clone());
            parts.push(text);
        }
        parts.push(PartOptions::new(PartKind::Entries));
        for field in &self.options.book.appended_indexes {
            let mut index = PartOptions::new(PartKind::Index);
            index.field = Some(field.clone());
            parts.push(index);
        }
        parts.push(PartOptions::new(PartKind::Back));
        parts
    }

    /// Every file and folder that it names to be read.
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        let mut copy = self.clone();
        let keys = copy.options.keys().into_iter().chain(copy.parts.iter_mut().flat_map(Keys::keys));
        let mut inputs = Vec::new();
        for (key, slot) in keys.filter(|(key, _)| !OUTPUT_KEYS.contains(key)) {
            inputs.extend(
                slot.paths().into_iter().filter(|path| !is_built_in(key, path)).map(|path| path.clone()),
            );
        }
        inputs
    }

    pub(crate) fn file_path(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| file.path.as_path())
    }

    /// Whether the value of `key` is the project file's, and not the command line's.
    pub(crate) fn is_from_file(&self, key: &str) -> bool {
        self.file.is_some() && !self.options_given.contains(&key)
    }

    pub(crate) fn has_path_in_file(&self, path: &Path) -> bool {
        self.file.as_ref().is_some_and(|file| file.span_of(path).is_some())
    }

    /// Points `error` at the line of the project file that names `path`, if there is one.
    pub(crate) fn at_path(&self, path: &Path, error: Error) -> Error {
        match &self.file {
            Some(file) => file.at_path(path, error),
            None => error,
        }
    }

    /// Makes a diagnostic name keys where the user wrote a file, and point at the key that it is about.
    pub(crate) fn explain(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        if let Some(file) = &self.file
            && let Some(key) = diagnostic.subject().map(String::from)
            && self.is_from_file(&key)
        {
            diagnostic = file.at_key(&key, diagnostic);
        }
        diagnostic.spell_mentions(|mention| match self.spelling {
            Some(spell) => spell(mention),
            None if self.is_from_file(mention.name) => as_key(mention),
            None => mention.as_option(),
        });
        diagnostic
    }
}

/// As it is written in a project file.
pub(crate) fn as_key(Mention { name, value }: Mention<'_>) -> String {
    let Some(value) = value else { return format!("`{name}`") };
    match value.split_once('=') {
        Some((row, value)) if !["where", "fields"].contains(&name) => {
            format!("`{} = {}` under [{name}]", file::written_key(row), toml::Value::from(value))
        }
        _ => format!("`{name} = {}`", toml::Value::from(value)),
    }
}

/// Whether `path` names no file, though its option takes one.
fn is_built_in(key: &str, path: &Path) -> bool {
    key == "format" && Format::is_built_in(path)
}

/// Whether `path` starts from the project's folder.
fn is_in_folder(key: &str, path: &Path) -> bool {
    !is_built_in(key, path) && path != Path::new(STANDARD_STREAM)
}
