//! The user's work, and the changes that the page's controls make to it.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::columns::{self, ColumnKey};
use super::controls::Control;
use super::document::{Document, Key};
use super::files::{self, FileUse};
use super::{Files, PROJECT};
use crate::diagnostic::Warnings;
use crate::encoding;
use crate::keys::Keys;
use crate::language::LanguageTag;
use crate::project::{EntryOptions, Project};
use crate::terms;

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Draft {
    /// The text of the project file. The page prints what the command would print of it.
    pub project: String,
    pub files: Vec<String>,
    /// Whether the reader's language is still that of the translations, and not the user's choice.
    follows_translations: bool,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Change {
    Set {
        control: Control,
        value: String,
    },
    /// `role` is one of the column's choices.
    Role {
        column: ColumnKey,
        role: String,
    },
    ResetColumns,
    Text {
        text: String,
    },
    Add {
        names: Vec<String>,
    },
    /// A dictionary that the page made, such as pasted cells.
    Start {
        name: String,
    },
    Use {
        name: String,
        purpose: FileUse,
    },
    Remove {
        name: String,
    },
}

impl Draft {
    pub fn apply(&mut self, change: Change, files: &Files) {
        let language = self.reader_language();
        match change {
            Change::Set { control, value } => self.edit(|document| set(document, control, value.trim())),
            Change::Role { column, role } => {
                self.edit(|document| columns::choose_role(document, &column, &role))
            }
            Change::ResetColumns => self.edit(columns::reset),
            Change::Text { text } => self.project = text,
            Change::Add { names } => return self.add(names, files),
            Change::Start { name } => return self.replace_dictionary(&name),
            Change::Use { name, purpose } => return self.put_to_use(&name, purpose),
            Change::Remove { name } => {
                self.put_to_use(&name, FileUse::Other);
                self.files.retain(|own| *own != name);
            }
        }
        if self.reader_language() != language {
            self.follows_translations = false;
        }
    }

    /// Makes `language` the reader's, unless the user has chosen one.
    pub fn follow(&mut self, language: Option<LanguageTag>) {
        if self.follows_translations {
            let tag = language.filter(|&own| terms::has_terms_for(own)).map(|own| own.to_string());
            self.edit(|document| document.set(Control::ReaderLanguage.key(), &tag.unwrap_or_default()));
        }
    }

    fn reader_language(&self) -> Option<String> {
        Document::parse(&self.project)?.get(Control::ReaderLanguage.key())
    }

    /// A text that is not TOML is left for the user to mend.
    fn edit(&mut self, change: impl FnOnce(&mut Document)) {
        if let Some(mut document) = Document::parse(&self.project) {
            change(&mut document);
            self.project = document.to_string();
        }
    }

    fn list_file(&mut self, name: &str) {
        if !self.files.iter().any(|own| own == name) {
            self.files.push(name.to_owned());
        }
    }

    fn add(&mut self, mut names: Vec<String>, files: &Files) {
        let bytes = |name: &str| files.get(name).map_or(&[][..], |bytes| bytes.as_slice());
        let project = names.iter().position(|name| files::is_project(name)).map(|at| names.remove(at));
        if let Some(name) = &project {
            let text = encoding::decode(bytes(name), name, None, &mut Warnings::default());
            self.project = text.map_or_else(|_| String::from_utf8_lossy(bytes(name)).into(), String::from);
            self.follows_translations = false;
        }

        // A file that the project names already is a newer copy, or one that was missing.
        let inputs = Project::parse(PROJECT, &self.project).map(|own| own.inputs()).unwrap_or_default();
        let is_named = |name: &str| inputs.iter().any(|input| input.file_name() == Some(name.as_ref()));
        let mut brings_dictionary = names.iter().any(|name| self.is_dictionary(name));
        names.sort_by_key(|name| files::rank_as_dictionary(name));
        for name in &names {
            self.list_file(name);
            if project.is_some() || is_named(name) {
                continue;
            }
            match files::guess_use(name, bytes(name), self.dictionary().as_deref()) {
                FileUse::Dictionary if brings_dictionary => {}
                FileUse::Dictionary => {
                    self.replace_dictionary(name);
                    brings_dictionary = true;
                }
                purpose => self.put_to_use(name, purpose),
            }
        }
    }

    fn dictionary(&self) -> Option<String> {
        Document::parse(&self.project)?.get(Key::Plain("dictionary"))
    }

    fn is_dictionary(&self, name: &str) -> bool {
        self.dictionary().is_some_and(|path| files::is_path_of(&path, name))
    }

    fn replace_dictionary(&mut self, name: &str) {
        // A text may have been meant as an alphabet, and then the user needs the old dictionary back.
        if files::extension(name) != "txt"
            && let Some(old) = self.dictionary()
        {
            self.files.retain(|own| !files::is_path_of(&old, own));
        }
        self.list_file(name);
        self.put_to_use(name, FileUse::Dictionary);
    }

    fn put_to_use(&mut self, name: &str, purpose: FileUse) {
        if purpose == FileUse::Dictionary {
            if Project::parse(PROJECT, &self.project).is_err() {
                self.project.clear();
            }
            self.edit(|document| begin_book(document, name));
            self.follows_translations = true;
        }
        self.edit(|document| {
            files::put_to_use(document, name, purpose);
            if !document.has("format") {
                document.set(Control::Format.key(), "book");
            }
        });
    }
}

fn set(document: &mut Document, control: Control, value: &str) {
    document.set(control.key(), value);
    if control.changes_columns() {
        columns::reset(document);
        for key in ["group-by", "append-index", "fields", "index"] {
            document.remove(key);
        }
    }
}

/// Forgets what was said about another dictionary. The look of the book and the further files stay.
fn begin_book(document: &mut Document, dictionary: &str) {
    if document.has("dictionary") {
        for (key, _) in EntryOptions::default().keys() {
            if !["dictionary", "format", "rules"].contains(&key) {
                document.remove(key);
            }
        }
        document.remove("append-index");
    }
    document.set(Key::Plain("dictionary"), &files::as_path(dictionary));
    // A project may write no hidden file, and none that it reads.
    let stem = Path::new(dictionary).file_stem().unwrap_or_default().to_string_lossy();
    let stem = match stem.trim_start_matches('.') {
        "" => "book",
        stem => stem,
    };
    let ending = if files::extension(dictionary) == "pdf" { "-book.pdf" } else { ".pdf" };
    document.remove("output-dir");
    document.set(Key::Plain("output"), &format!("{stem}{ending}"));
}
