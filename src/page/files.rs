//! What each of the user's files is for.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::document::{Document, Key};
use crate::host::STANDARD_STREAM;

/// An alphabet or rules that are told by their content are no longer than this, in bytes.
const LONGEST_ALPHABET: usize = 4000;
/// In characters, as in `ngg` or `t͡ʃ`.
const LONGEST_LETTER: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FileUse {
    Dictionary,
    Alphabet,
    Preface,
    Format,
    Font,
    Logo,
    /// It lies beside the others, for whichever of them names it: a picture, an included format.
    Other,
}

const KEYS: [(FileUse, Key<'static>); 6] = [
    (FileUse::Dictionary, Key::Plain("dictionary")),
    (FileUse::Alphabet, Key::Plain("rules")),
    (FileUse::Preface, Key::Plain("preface")),
    (FileUse::Format, Key::Plain("format")),
    (FileUse::Font, Key::Plain("font-file")),
    (FileUse::Logo, Key::Row("about", "logo")),
];

pub fn extension(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn is_project(name: &str) -> bool {
    extension(name) == "toml"
}

pub fn is_path_of(path: &str, name: &str) -> bool {
    path.rsplit(['/', '\\']).next() == Some(name)
}

/// How a project names the file.
pub fn as_path(name: &str) -> String {
    if name == STANDARD_STREAM { format!("./{name}") } else { name.to_owned() }
}

/// Of files that come together, the one with the lowest rank is the dictionary.
pub fn rank_as_dictionary(name: &str) -> u8 {
    match extension(name).as_str() {
        // CLDF's metadata names the tables beside it.
        "json" if name.ends_with("metadata.json") => 0,
        "docx" | "txt" => 2,
        "md" | "markdown" => 3,
        "ldml" => 4,
        _ if is_companion(name) => 4,
        _ => 1,
    }
}

pub fn guess_use(name: &str, bytes: &[u8], dictionary: Option<&str>) -> FileUse {
    match extension(name).as_str() {
        "frm" => FileUse::Format,
        "ttf" | "otf" | "ttc" | "otc" | "woff" | "woff2" => FileUse::Font,
        // A LIFT file finds its own among the writing systems.
        "ldml" if dictionary.is_some_and(|own| extension(own) == "lift") => FileUse::Other,
        "ldml" | "lng" => FileUse::Alphabet,
        "txt" | "" if is_alphabet(name, bytes) => FileUse::Alphabet,
        "md" | "markdown" if dictionary.is_some() => FileUse::Preface,
        "txt" | "docx" if dictionary.is_some() && has_word(name, &["preface", "intro", "foreword"]) => {
            FileUse::Preface
        }
        _ if dictionary.is_some() && is_companion(name) => FileUse::Other,
        _ => FileUse::Dictionary,
    }
}

/// Whether it is of a kind that lies beside a dictionary, and so must not take its place.
fn is_companion(name: &str) -> bool {
    const EXTENSIONS: [&str; 12] =
        ["png", "jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "svg", "wav", "mp3", "lift-ranges"];
    EXTENSIONS.contains(&extension(name).as_str())
        || ["Thumbs.db", "desktop.ini", ".DS_Store"].contains(&name)
}

fn has_word(name: &str, words: &[&str]) -> bool {
    words.iter().any(|word| name.to_lowercase().contains(word))
}

/// Whether the file holds ICU rules, or mostly single letters with no meanings beside them.
fn is_alphabet(name: &str, bytes: &[u8]) -> bool {
    if bytes.len() > LONGEST_ALPHABET {
        return false;
    }
    let text = String::from_utf8_lossy(bytes);
    let has_rules = text.lines().any(|line| line.trim_start_matches(['\u{FEFF}', ' ']).starts_with('&'));
    let items = text.split([' ', ',', '\r', '\n']).filter(|item| !item.is_empty());
    let lengths = Vec::from_iter(items.map(|item| item.chars().count()));
    let are_letters = text.contains(|sign: char| sign.is_lowercase() || !sign.is_ascii())
        && lengths.iter().all(|&length| length <= LONGEST_LETTER)
        && 2 * lengths.iter().filter(|&&length| length == 1).count() > lengths.len();
    has_rules || are_letters || has_word(name, &["alphabet."])
}

pub fn use_of(document: &Document, name: &str) -> FileUse {
    let names_file = |key: Key<'_>| match key {
        Key::Plain(key) => document.list(key).iter().any(|path| is_path_of(path, name)),
        Key::Row(..) => document.get(key).is_some_and(|path| is_path_of(&path, name)),
    };
    KEYS.into_iter().find(|&(_, key)| names_file(key)).map_or(FileUse::Other, |(purpose, _)| purpose)
}

/// Makes the project name the file for `purpose`, and for no other.
pub fn put_to_use(document: &mut Document, name: &str, purpose: FileUse) {
    for (own, key) in KEYS {
        match key {
            _ if own != purpose => stop_using(document, key, name),
            Key::Plain(key) if matches!(own, FileUse::Preface | FileUse::Font) => {
                document.push(key, &as_path(name));
            }
            _ => document.set(key, &as_path(name)),
        }
    }
    if purpose == FileUse::Alphabet {
        document.remove("alphabet");
    }
}

fn stop_using(document: &mut Document, key: Key<'_>, name: &str) {
    match key {
        Key::Plain(key) => document.remove_values(key, |path| is_path_of(path, name)),
        Key::Row(table, row) => document.remove_rows(table, |own, path| own == row && is_path_of(path, name)),
    }
}
