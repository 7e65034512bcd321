//! Reads a project file, and remembers where each key stands so that later errors can point at it.

use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue, ValueDeserializer};

use super::is_in_folder;
use super::options::{Options, RIVALS};
use super::part::{PART_KINDS, PartKind, PartOptions};
use crate::diagnostic::{Error, Result, Source, Span, list, nearest, quote, suggest};
use crate::keys::Keys;

/// The latest that this program reads.
pub const VERSION: i64 = 1;

type Key<'a> = Spanned<DeString<'a>>;

#[derive(Debug, Clone)]
pub struct ProjectFile {
    pub path: PathBuf,
    name: String,
    text: String,
    keys: Vec<(&'static str, Span)>,
    /// Each path as the program opens it.
    paths: Vec<(PathBuf, Span)>,
}

impl ProjectFile {
    pub fn read(path: &Path, text: &str) -> Result<(Self, Options, Vec<PartOptions>)> {
        let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
        let text = &crate::text::unfenced(&text).unwrap_or(text);
        let mut file = Self {
            path: path.to_owned(),
            name: path.display().to_string(),
            text: text.to_owned(),
            keys: Vec::new(),
            paths: Vec::new(),
        };
        let table = DeTable::parse(text).map_err(|cause| file.syntax_error(&cause))?.into_inner();
        // A later version may have keys that this one does not know, so the version is checked first.
        if let Some(version) = table.get("version") {
            file.check_version(version)?;
        }
        let mut options = Options::default();
        let mut parts = Vec::new();
        let mut given = Vec::new();
        for (key, value) in &table {
            match key.get_ref().as_ref() {
                "version" => {}
                "part" => parts = file.read_parts(value)?,
                _ => match file.read_key(&mut options, key, value)? {
                    Some(name) => given.push((name, key.span())),
                    None => return Err(file.unknown_key(key)),
                },
            }
        }
        file.check_rivals(&given)?;
        if let Some((key, span)) = given.iter().find(|(key, _)| ["preface", "append-index"].contains(key))
            && !parts.is_empty()
        {
            let error = file.source().error(span.clone(), format!("`{key}` cannot be used with [[part]]"));
            return Err(
                error.help("the book has exactly the parts that are listed; add a `text` or `index` part")
            );
        }
        Ok((file, options, parts))
    }

    fn source(&self) -> Source<'_> {
        Source { name: &self.name, text: &self.text }
    }

    pub fn span_of(&self, path: &Path) -> Option<Span> {
        self.paths.iter().find(|(own, _)| own == path).map(|(_, span)| span.clone())
    }

    pub fn at_path(&self, path: &Path, error: Error) -> Error {
        match self.span_of(path) {
            Some(span) => error.at(self.source(), span),
            None => error,
        }
    }

    /// Where several parts have the key, the one whose line the message quotes from is meant.
    pub fn at_key(&self, key: &str, error: Error) -> Error {
        let spans: Vec<&Span> =
            self.keys.iter().filter(|(own, _)| *own == key).map(|(_, span)| span).collect();
        let message = error.message();
        let quoted = message.split('`').nth(1).unwrap_or_default();
        let quoting = spans.iter().find(|span| self.text[span.start..span.end].contains(quoted));
        match (spans.as_slice(), quoting) {
            ([span], _) | (_, Some(span)) => error.at(self.source(), span.start..span.end),
            _ => error,
        }
    }

    fn syntax_error(&self, cause: &toml::de::Error) -> Error {
        let span = cause.span().unwrap_or_default();
        let line = self.text.lines().nth(self.source().line_at(span.start) - 1).unwrap_or_default();
        let hint = if line.contains(['“', '”', '‘', '’', '„', '«']) {
            "put text in straight quotes, as in name = \"My Dictionary\""
        } else if line.contains('\u{A0}') {
            "the line has a no-break space, which looks like a blank; type a plain one in its place"
        } else if line.contains('\\') {
            "write / between folders, or put text with a backslash in single quotes"
        } else if cause.message().contains("duplicate") {
            "give each key once; several values go in a list, as in hide = [\"Source\", \"Notes\"]"
        } else {
            "a line of a project is key = \"text\", key = true, [table] or [[part]]"
        };
        self.source().error(span, format!("this is not valid TOML: {}", cause.message())).help(hint)
    }

    fn check_version(&self, version: &Spanned<DeValue<'_>>) -> Result<()> {
        let number = version.get_ref().as_integer().and_then(|number| number.as_str().parse::<i64>().ok());
        let error = |message: String| self.source().error(version.span(), message);
        match number {
            Some(1..=VERSION) => Ok(()),
            Some(later @ 1..) => Err(error(format!(
                "this project is of version {later}, and this dictprint reads version {VERSION}"
            ))
            .help("install a later dictprint")),
            _ => {
                Err(error("`version` takes a whole number".into()).help(format!("write version = {VERSION}")))
            }
        }
    }

    fn check_rivals(&self, given: &[(&str, Span)]) -> Result<()> {
        for [one, other] in RIVALS {
            let mut both = given.iter().filter(|(key, _)| [one, other].contains(key));
            if let Some((_, second)) = both.nth(1) {
                let error =
                    self.source().error(second.clone(), format!("`{one}` cannot be used with `{other}`"));
                return Err(error.help("leave one out"));
            }
        }
        Ok(())
    }

    /// Reads one value into its option, and returns the key if `options` have it.
    fn read_key(
        &mut self,
        options: &mut impl Keys,
        key: &Key<'_>,
        value: &Spanned<DeValue<'_>>,
    ) -> Result<Option<&'static str>> {
        let Some((name, slot)) = options.keys().into_iter().find(|(name, _)| name == key.get_ref()) else {
            return Ok(None);
        };
        slot.read(ValueDeserializer::from(value.clone()))
            .map_err(|cause| self.wrong_value(name, value, &cause))?;
        self.keys.push((name, key.span().start..value.span().end.max(key.span().end)));

        let mut items: Vec<&Spanned<DeValue<'_>>> =
            value.get_ref().as_array().into_iter().flat_map(|list| list.iter()).collect();
        items.extend(value.get_ref().as_table().into_iter().flat_map(|table| table.values()));
        for path in slot.paths() {
            let names_path = |item: &&&Spanned<DeValue<'_>>| {
                item.get_ref()
                    .as_str()
                    .is_some_and(|text| text.trim().replace('\\', "/").ends_with(&*path.to_string_lossy()))
            };
            let span = items.iter().find(names_path).map_or(value.span(), |item| item.span());
            if is_in_folder(name, path) {
                *path = self.path.parent().unwrap_or(Path::new("")).join(&*path);
            }
            self.paths.push((path.clone(), span));
        }
        Ok(Some(name))
    }

    fn wrong_value(&self, key: &str, value: &Spanned<DeValue<'_>>, cause: &toml::de::Error) -> Error {
        let span = cause.span().unwrap_or(value.span());
        if let Some((_, expected)) = cause.message().rsplit_once(", expected ") {
            let error = self.source().error(span, format!("`{key}` has a value of the wrong type"));
            return error.help(format!("it takes {expected}"));
        }
        // After a heading such as `[set]`, TOML takes every key for one of that table.
        let mut rows = value.get_ref().as_table().into_iter().flatten();
        if let Some((row, _)) = rows.find(|(_, value)| value.span() == span)
            && is_project_key(row.get_ref())
        {
            let message = format!("{} is no part of [{key}]", quote(row.get_ref()));
            return self
                .source()
                .error(row.span(), message)
                .help("move it above the first line in square brackets");
        }
        self.source().error(span, format!("`{key}` cannot have this value")).help(cause.message())
    }

    fn unknown_key(&self, key: &Key<'_>) -> Error {
        let mut options = Options::default();
        let known = options.keys().into_iter().map(|(name, _)| name).chain(["version", "part"]);
        let hint = match nearest(key.get_ref().trim_start_matches('-'), known) {
            Some(near) => format!("did you mean {near}?"),
            None => {
                "the keys are the long options that dictprint --help lists, but for those that only inform"
                    .into()
            }
        };
        self.source().error(key.span(), format!("unknown key {}", quote(key.get_ref()))).help(hint)
    }

    fn read_parts(&mut self, value: &Spanned<DeValue<'_>>) -> Result<Vec<PartOptions>> {
        let Some(tables) = value.get_ref().as_array() else { return Err(self.no_part(value.span())) };
        let mut parts: Vec<PartOptions> = Vec::new();
        let has_entries = |parts: &[PartOptions]| parts.iter().any(|part| part.kind == PartKind::Entries);
        for table in tables.iter() {
            let part = self.read_part(table)?;
            if part.kind == PartKind::Index && !has_entries(&parts) {
                let error = self.source().error(table.span(), "this index has no entries before it");
                return Err(error.help("move it after a part with kind = \"entries\""));
            }
            parts.push(part);
        }
        if !has_entries(&parts) {
            let error = self.source().error(value.span(), "no part holds the entries");
            return Err(error.help("add a [[part]] with kind = \"entries\""));
        }
        Ok(parts)
    }

    fn no_part(&self, span: Span) -> Error {
        self.source()
            .error(span, "`part` takes a list of tables")
            .help("begin each part with a line [[part]]")
    }

    fn read_part(&mut self, value: &Spanned<DeValue<'_>>) -> Result<PartOptions> {
        let Some(table) = value.get_ref().as_table() else { return Err(self.no_part(value.span())) };
        let mut part = PartOptions::new(self.part_kind(table, value.span())?);
        let mut given = Vec::new();
        for (key, value) in table.iter().filter(|(key, _)| key.get_ref() != "kind") {
            match self.read_key(&mut part, key, value)? {
                Some(name) => given.push((name, key.span())),
                None => return Err(self.unknown_part_key(&mut part, key)),
            }
            if key.get_ref() == "dictionary" && value.get_ref().as_array().is_some_and(|list| list.len() != 1)
            {
                let error = self.source().error(value.span(), "a part has one dictionary");
                return Err(error.help("give each dictionary a [[part]] of its own"));
            }
        }
        self.check_rivals(&given)?;
        part.given = given.into_iter().map(|(name, _)| name).collect();
        if let Some((key, example)) = part.kind.needed_key()
            && !part.has(key)
        {
            let error = self.source().error(value.span(), format!("this part has no `{key}`"));
            return Err(error.help(format!("add a line such as {key} = \"{example}\"")));
        }
        Ok(part)
    }

    fn part_kind(&self, table: &DeTable<'_>, heading: Span) -> Result<PartKind> {
        let names = PART_KINDS.map(|(name, _)| name);
        let Some(value) = table.get("kind") else {
            let error = self.source().error(heading, "this part has no `kind`");
            return Err(error.help(format!("add one, such as kind = \"text\"; {}", suggest("", names))));
        };
        let name = value.get_ref().as_str().unwrap_or_default();
        match PART_KINDS.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some((_, kind)) => Ok(kind),
            None => Err(self.source().error(value.span(), "unknown kind of part").help(suggest(name, names))),
        }
    }

    fn unknown_part_key(&self, part: &mut PartOptions, key: &Key<'_>) -> Error {
        let message =
            format!("unknown key {} in a part of the kind `{}`", quote(key.get_ref()), part.kind.name());
        let known: Vec<&str> = part.keys().into_iter().map(|(name, _)| name).collect();
        let hint = match nearest(key.get_ref(), known.iter().copied().chain(["kind"])) {
            _ if is_project_key(key.get_ref()) => {
                "it holds for the whole book; move it above the first line in square brackets".into()
            }
            Some(near) => format!("did you mean {near}?"),
            None => format!("such a part takes {}", list(known, 8)),
        };
        self.source().error(key.span(), message).help(hint)
    }
}

fn is_project_key(key: &str) -> bool {
    Options::default().keys().iter().any(|(name, _)| *name == key)
}

/// `name` as a key of TOML, in quotes if it needs them.
pub fn written_key(name: &str) -> String {
    let is_bare =
        !name.is_empty() && name.chars().all(|sign| sign.is_ascii_alphanumeric() || "-_".contains(sign));
    if is_bare { name.to_owned() } else { serde_json::Value::from(name).to_string() }
}
