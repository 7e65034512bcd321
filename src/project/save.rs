//! Writes a project as the text of a file, with what was guessed about its dictionary.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::file::{VERSION, written_key};
use super::options::given_keys;
use super::{Project, is_in_folder};
use crate::diagnostic::{Error, Result};
use crate::dictionary::{Guesses, Mapping, Role};
use crate::format::Format;
use crate::host::Host;
use crate::keys::{Keys, NameOrNumber};

/// What stands above a key, or above a row of a table.
struct Comment {
    key: &'static str,
    row: Option<String>,
    text: &'static str,
}

impl Project {
    /// The text of a project file that is to stand at `path`.
    pub(crate) fn saved(&self, path: &Path, guesses: Guesses, host: &Host) -> Result<String> {
        let mut project = self.clone();
        let comments = project.adopt(guesses);
        let folder = host.real_path(path.parent().unwrap_or(Path::new("")));

        let mut text = format!("version = {VERSION}\n");
        let keys = given_keys(&mut project.options);
        let (lines, tables) = written(&mut project.options, &keys, &folder, host)?;
        for (key, value) in lines {
            write_comment(&mut text, &comments, key, None);
            _ = writeln!(text, "{key} = {value}");
        }
        for (key, rows) in tables {
            _ = writeln!(text, "\n[{key}]");
            for (row, value) in rows {
                write_comment(&mut text, &comments, key, Some(&row));
                _ = writeln!(text, "{} = {value}", written_key(&row));
            }
        }
        for part in &mut project.parts {
            _ = writeln!(text, "\n[[part]]\nkind = \"{}\"", part.kind.name());
            let keys = part.given.clone();
            let (lines, tables) = written(part, &keys, &folder, host)?;
            for (key, value) in
                lines.into_iter().chain(tables.into_iter().map(|(key, rows)| (key, rows.into())))
            {
                _ = writeln!(text, "{key} = {value}");
            }
        }
        Ok(text)
    }

    /// Makes options of the guesses that no option overrules.
    fn adopt(&mut self, guesses: Guesses) -> Vec<Comment> {
        let input = &mut self.options.entries.input;
        let mut comments = Vec::new();
        if input.encoding.is_none() && guesses.encoding.is_some() {
            input.encoding = guesses.encoding;
            let text = "Guessed: how the letters are stored. Change it if accents come out wrong.";
            comments.push(Comment { key: "encoding", row: None, text });
        }
        if input.has_header.is_none() && guesses.has_header.is_some() {
            input.has_header = guesses.has_header;
            let text = "Guessed: whether the first row names the columns (\"yes\" or \"no\").";
            comments.push(Comment { key: "header", row: None, text });
        }
        if input.sheet.is_none() && guesses.sheet.is_some() {
            input.sheet = guesses.sheet.map(NameOrNumber);
            let text = "Guessed: the sheet that holds the words; \"all\" reads every one.";
            comments.push(Comment { key: "sheet", row: None, text });
        }
        let headword = guesses.headword.map(|field| Mapping { name: Role::Headword.name().into(), field });
        for (mapping, text) in [
            (headword, "Guessed: the column that holds the words."),
            (guesses.meaning, "Guessed: the column that holds their meanings."),
        ] {
            if let Some(mapping) = mapping
                && input.mappings.iter().all(|own| own.role() != mapping.role())
            {
                comments.push(Comment { key: "map", row: Some(mapping.name.clone()), text });
                input.mappings.push(mapping);
            }
        }
        comments
    }
}

fn write_comment(text: &mut String, comments: &[Comment], key: &str, row: Option<&str>) {
    if let Some(comment) = comments.iter().find(|comment| comment.key == key && comment.row.as_deref() == row)
    {
        _ = writeln!(text, "# {}", comment.text);
    }
}

type Lines = Vec<(&'static str, toml::Value)>;
type Tables = Vec<(&'static str, toml::Table)>;

/// The values of `keys`, with their paths starting from `folder`. TOML wants the tables last.
fn written(options: &mut impl Keys, keys: &[&str], folder: &Path, host: &Host) -> Result<(Lines, Tables)> {
    let mut lines = Vec::new();
    let mut tables = Vec::new();
    for (key, slot) in options.keys().into_iter().filter(|(key, _)| keys.contains(key)) {
        for path in slot.paths().into_iter().filter(|path| is_in_folder(key, path)) {
            *path = relative(path, folder, host);
            if path.to_str().is_none_or(|name| !cfg!(windows) && name.contains('\\')) {
                let error =
                    Error::new("a project file cannot hold this name").in_file(path.display().to_string());
                return Err(error.help("rename the file"));
            }
        }
        match slot.written() {
            toml::Value::Table(rows) => tables.push((key, rows)),
            value => lines.push((key, value)),
        }
    }
    Ok((lines, tables))
}

/// `path` as seen from `folder`. The file's own name stays, even if it is a link's, since it may name the book.
fn relative(path: &Path, folder: &Path, host: &Host) -> PathBuf {
    let whole = match (path.parent(), path.file_name()) {
        (Some(parent), Some(name)) => host.real_path(parent).join(name),
        _ => host.real_path(path),
    };
    let common = whole.components().zip(folder.components()).take_while(|(one, other)| one == other).count();
    // On another drive, or nowhere near.
    if whole.components().take(common).all(|step| !matches!(step, std::path::Component::Normal(_)))
        && path.is_absolute()
    {
        return whole;
    }
    let upwards = folder.components().skip(common).map(|_| std::path::Component::ParentDir);
    let steps: PathBuf = upwards.chain(whole.components().skip(common)).collect();
    if steps.as_os_str().is_empty() || Format::is_built_in(&steps) {
        Path::new(".").join(steps)
    } else {
        steps
    }
}
