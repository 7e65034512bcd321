//! OpenTM2's exports, .SGM and .DXT. Neither is well-formed markup, so one lenient reader serves both.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::diagnostic::{Code, Error, Result, Source, Warnings, count, quote};
use crate::dictionary::{Builder, Field, FieldId, Grouping, Level, NodeId, Role};
use crate::language;
use crate::read::ReadOptions;

const DAMAGED: &str = "the export is cut off or damaged here; export it again";

pub fn read(source: Source<'_>, options: &ReadOptions, warnings: &mut Warnings) -> Result<Builder> {
    let is_xml = source.text.trim_start().starts_with("<?xml");
    let mut reader = ExportReader {
        source,
        rest: source.text,
        is_xml,
        builder: Builder::with_places(Grouping::AsGiven, options.keeps_places),
        ids: HashMap::default(),
        expects_known_tags: false,
        loose_texts: Vec::new(),
        warnings,
    };
    let first = reader.tag("<dict>")?;
    if first.name != "dict" {
        return Err(reader.unexpected(&first, "<dict>"));
    }
    loop {
        let tag = reader.tag("</dict>")?;
        match (tag.name.as_str(), tag.is_end) {
            ("dict", true) => break,
            ("header", false) => reader.header()?,
            ("maptable", false) => reader.map_table()?,
            ("entry", false) => reader.entry(&tag)?,
            _ => return Err(reader.unexpected(&tag, "<entry> or </dict>")),
        }
    }
    if let Some(first) = reader.loose_texts.first() {
        let passages = count(reader.loose_texts.len(), "passage that stands", "passages that stand");
        let warning =
            source.error(source.span_of(first), format!("skipped {passages} in no field; this is the first"));
        reader.warnings.push(Code::UnreadText, warning.help("put the text between the tags of a field"));
    }
    match reader.rest.trim_matches(|c: char| c.is_whitespace() || c.is_control()) {
        "" => Ok(reader.builder),
        rest => Err(source
            .error(source.span_of(rest), "text after </dict>")
            .help("keep each export in a file of its own")),
    }
}

struct ExportTag<'a> {
    /// In lower case.
    name: String,
    is_end: bool,
    text: &'a str,
}

impl ExportTag<'_> {
    /// What tells the field: the tag's name, and for a user's field its `id`.
    fn key(&self) -> (String, String) {
        if !self.name.ends_with("user") {
            return (self.name.clone(), String::new());
        }
        let lower = self.text.to_ascii_lowercase();
        let after = lower.split_once(" id").or_else(|| lower.split_once("\nid"));
        let id = after.and_then(|(_, after)| {
            after.split(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty())
        });
        (self.name.clone(), id.unwrap_or_default().to_owned())
    }

    fn is_empty_element(&self) -> bool {
        self.text.ends_with("/>")
    }
}

struct ExportReader<'a> {
    source: Source<'a>,
    rest: &'a str,
    is_xml: bool,
    builder: Builder,
    ids: HashMap<(String, String), FieldId>,
    /// From the map table on, until the first tag that it lacks.
    expects_known_tags: bool,
    /// What stands in an entry and in none of its fields.
    loose_texts: Vec<&'a str>,
    warnings: &'a mut Warnings,
}

impl<'a> ExportReader<'a> {
    /// Reads on to the next tag. Text between elements means nothing.
    fn tag(&mut self, expected: &str) -> Result<ExportTag<'a>> {
        loop {
            let start = self.rest.find('<').map(|at| &self.rest[at..]);
            let end = |start: &str| {
                if start.starts_with("<!--") { start.find("-->").map(|at| at + 2) } else { start.find('>') }
            };
            let Some((text, rest)) = start.and_then(|start| Some(start.split_at(end(start)? + 1))) else {
                let message = format!("the file ends before {expected}");
                return Err(self.source.error_at(self.source.text.len(), message).help(DAMAGED));
            };
            self.rest = rest;
            if !text[1..].starts_with(['?', '!']) {
                let name =
                    text[1..].trim_start_matches('/').split(|c: char| !c.is_ascii_alphanumeric()).next();
                return Ok(ExportTag {
                    name: name.unwrap_or_default().to_ascii_lowercase(),
                    is_end: text.starts_with("</"),
                    text,
                });
            }
        }
    }

    fn unexpected(&self, tag: &ExportTag<'_>, expected: &str) -> Error {
        let message = format!("expected {expected}, found {}", quote(tag.text));
        self.source.error(self.source.span_of(tag.text), message).help(DAMAGED)
    }

    /// Reads up to the end tag of `tag`. Nothing is escaped, so any other `<` is part of the value.
    fn value(&mut self, tag: &ExportTag<'_>) -> Result<&'a str> {
        if tag.is_empty_element() {
            return Ok("");
        }
        for (at, _) in self.rest.match_indices('<') {
            let after = |name: &str| {
                let (start, rest) = self.rest[at + 1..].split_at_checked(name.len())?;
                if !start.eq_ignore_ascii_case(name) {
                    return None;
                }
                rest.trim_start_matches([' ', '\r', '\n']).strip_prefix('>')
            };
            if self.rest[at..].starts_with("</")
                && let Some(rest) = after(&format!("/{}", tag.name))
            {
                return Ok(&std::mem::replace(&mut self.rest, rest)[..at]);
            }
            let is_at_line_start = self.rest[..at].trim_end_matches(' ').ends_with('\n');
            let ends_level = is_at_line_start
                && ["/entry", "/hom", "/sense", "/target"].into_iter().any(|name| after(name).is_some());
            if ends_level || after("/entry").is_some_and(|rest| rest.trim_start().starts_with("<entry")) {
                break;
            }
        }
        Err(self
            .source
            .error(self.source.span_of(tag.text), format!("this field has no end tag </{}>", tag.name))
            .help(DAMAGED))
    }

    fn header(&mut self) -> Result<()> {
        loop {
            let tag = self.tag("</header>")?;
            match (tag.name.as_str(), tag.is_end) {
                ("header", true) => return Ok(()),
                ("source", false) => self.builder.about.locale = language::parse(self.value(&tag)?.trim()),
                ("ltarget", false) => {
                    self.builder.about.target_locale = language::parse(self.value(&tag)?.trim())
                }
                ("description" | "descript" | "copyright", false) => drop(self.value(&tag)?),
                ("maptable" | "entry", _) => return Err(self.unexpected(&tag, "</header>")),
                _ => {}
            }
        }
    }

    fn map_table(&mut self) -> Result<()> {
        let mut level = Level::Entry;
        self.expects_known_tags = true;
        loop {
            let tag = self.tag("</maptable>")?;
            match (tag.name.as_str(), Level::from_name(&tag.name), tag.is_end) {
                ("maptable", _, true) => return Ok(()),
                (_, Some(opened), false) => level = opened,
                (_, Some(closed), true) => level = Level::ALL[(closed as usize).saturating_sub(1)],
                _ => {
                    let name = self.value(&tag)?;
                    self.field(&tag, &unwrapped(name), level)?;
                }
            }
        }
    }

    /// The field of `tag`; a new one gets `name`, and `level` unless it is a standard field.
    fn field(&mut self, tag: &ExportTag<'_>, name: &str, level: Level) -> Result<FieldId> {
        let key = tag.key();
        let role = Role::from_opentm2_tag(&tag.name);
        if tag.is_end || ["", "dict", "maptable", "header"].contains(&tag.name.as_str()) {
            return Err(self.unexpected(tag, "a field or a level"));
        }
        Ok(*self.ids.entry(key).or_insert_with_key(|(tag, id)| {
            let level = role.map_or(if tag == "tuser" { Level::Target } else { level }, Role::level);
            let default = role.map_or_else(|| format!("{tag} {id}"), |role| role.name().to_owned());
            let name = if name.trim().is_empty() { &default } else { name };
            // A user's field may well be the Pronunciation or the Example.
            let by_name = || Role::from_name(name).filter(|role| role.is_extra());
            self.builder.add_field(Field::new(name, level, role.or_else(by_name)))
        }))
    }

    fn entry(&mut self, start: &ExportTag<'_>) -> Result<()> {
        let mut open = vec![(Level::Entry, NodeId::ROOT)];
        loop {
            let loose = self.rest.split('<').next().unwrap_or_default().trim();
            if loose.contains(char::is_alphanumeric) {
                self.loose_texts.push(loose);
            }
            let tag = self.tag("</entry>")?;
            match (Level::from_name(&tag.name), tag.is_end) {
                (Some(Level::Entry), true) => break,
                (Some(Level::Entry), false) => return Err(self.unexpected(&tag, "</entry>")),
                (Some(level), is_end) => {
                    open.retain(|&(above, _)| above < level);
                    if let (Some(&(_, parent)), false) = (open.last(), is_end) {
                        let node = self.builder.child(parent, level);
                        if !tag.is_empty_element() {
                            open.push((level, node));
                        }
                    }
                }
                (None, _) => {
                    let (level, node) = open.last().copied().unwrap_or((Level::Entry, NodeId::ROOT));
                    let known = self.ids.len();
                    let field = self.field(&tag, "", level)?;
                    if self.expects_known_tags
                        && self.ids.len() > known
                        && Role::from_opentm2_tag(&tag.name).is_none()
                    {
                        let warning = self.source.error(
                            self.source.span_of(tag.text),
                            "the map table lacks this tag; it becomes a field of its own",
                        );
                        self.expects_known_tags = false;
                        self.warnings.push(
                            Code::UnknownTag,
                            warning.help("correct the tag, or add it to the map table"),
                        );
                    }
                    let mut value = unwrapped(self.value(&tag)?);
                    if self.is_xml {
                        value = html_escape::decode_html_entities(&value).into_owned().into();
                    }
                    if tag.name == "hdterm" {
                        value = value.replace('\n', " ").into();
                    }
                    self.builder.set(node, field, &value);
                }
            }
        }
        self.builder.end_record(self.source.offset_of(start.text));
        Ok(())
    }
}

/// The export breaks a long value before a blank. Any other break is one that the user typed.
fn unwrapped(value: &str) -> Cow<'_, str> {
    if !value.contains(['\r', '\n']) {
        return value.into();
    }
    let value = value.replace("\r\n", "\n").replace('\r', "\n");
    value.replace("\n ", " ").replace(" \n", " ").into()
}
