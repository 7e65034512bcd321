//! TEI dictionaries: FreeDict's P5, and TEI Lex-0.

mod citation;
mod entry;
mod text;

use std::sync::Arc;

use foldhash::HashMap;

use self::entry::TeiReader;
use crate::diagnostic::{Code, Error, Result, Source, Warnings, list, quote};
use crate::dictionary::{Builder, FlawKind};
use crate::encoding::{self, Bytes};
use crate::language;
use crate::parallel::Threads;
use crate::read::archive::LARGEST_UNPACKED;
use crate::read::input::Input;
use crate::read::xml::{self, Element};
use crate::text::is_among;

pub const ROOTS: &[&str] = &["TEI", "TEI.2", "teiCorpus"];
const RECORDS: &[&str] = &["entry", "entryFree", "superEntry", "include"];

/// A `div` of entries, which some other file includes.
pub fn is_fragment(input: Input<'_>) -> bool {
    let is_part = input.root_element().is_some_and(|root| is_among("div body text", root));
    is_part && input.head().contains("tei-c.org/ns") && input.head().contains("<orth")
}

pub fn read(input: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let source = input.source;
    let roots = if is_fragment(input) { &[] } else { ROOTS };
    // Examples may stand after the entries that point to them, so a file that has such is read twice.
    let outline = if has_citation_ids(source.text) {
        xml::read(source, roots, RECORDS, drop)?
    } else {
        Element::default()
    };
    let mut examples = HashMap::default();
    gather_examples(&outline, &mut examples);
    let mut reader = TeiReader::new(input.options, &examples);
    reader.fields.builder.origin.add_text(source.name, input.shared_text.clone());

    let mut included = Vec::new();
    let root = read_entries(source, roots, &mut reader, &mut included, input.options.threads)?;
    let mut title = title_of(&root);
    let (mut done, mut unread) = (0, Vec::new());
    while let Some(name) = included.get(done).cloned() {
        let is_new = !included[..done].contains(&name);
        done += 1;
        if !is_new {
            continue;
        }
        match input.folder.map(|folder| folder.read(&name, LARGEST_UNPACKED)) {
            Some(Ok(bytes)) => {
                let bytes = Arc::new(Bytes::Small(bytes));
                let (text, _) = &encoding::decode_shared(bytes, &name, input.options.encoding, warnings)?;
                reader.base = reader.fields.builder.origin.add_text(&input.name_beside(&name), text.clone());
                let part = read_entries(
                    Source { name: &name, text },
                    &[],
                    &mut reader,
                    &mut included,
                    input.options.threads,
                )?;
                title = title.or_else(|| title_of(&part));
            }
            _ => unread.push(quote(&name)),
        }
    }
    if !unread.is_empty() {
        let warning = Error::new(format!("cannot read the files that it includes: {}", list(unread, 5)));
        warnings.push(
            Code::UnreadText,
            warning.in_file(source.name).help("keep them in the folder of the dictionary"),
        );
    }

    let target_language = reader.target_language;
    let mut builder = reader.fields.builder;
    let about = &mut builder.about;
    about.name = title;
    let declared = root
        .first("teiHeader")
        .and_then(|header| find(header, "langUsage"))
        .into_iter()
        .flat_map(Element::children);
    let object = declared
        .filter(|language| language.attribute("role") == Some("objectLanguage"))
        .find_map(|language| language.attribute("ident"));
    about.locale = about.locale.take().or_else(|| language::parse(object?));
    about.target_locale = target_language.and_then(|tag| language::parse(&tag.to_string()));
    Ok(builder)
}

/// Returns what stands around the entries, and adds the names of the files that XInclude asks for to `included`.
fn read_entries<'a>(
    source: Source<'a>,
    roots: &[&str],
    reader: &mut TeiReader<'_>,
    included: &mut Vec<String>,
    threads: Threads,
) -> Result<Element<'a>> {
    // An entry inside another comes first. Without a form of its own, it is a part of that one.
    let mut parts: Vec<Element<'_>> = Vec::new();
    let parse = |emit: &mut dyn FnMut(Element<'a>)| xml::read(source, roots, RECORDS, emit);
    // Parsing on a second thread saves at least a tenth of the time.
    let root = threads.pipe(parse, |entry| {
        let inside = parts.partition_point(|part| part.offset < entry.offset);
        let only_groups = || {
            entry.name == "superEntry"
                && inside == parts.len()
                && entry.children().all(|child| child.name == "form")
        };
        if entry.name == "include" {
            included.extend(entry.attribute("href").map(String::from));
        } else if !has_form(&entry) {
            parts.insert(inside, entry);
            return None;
        } else if !only_groups() {
            reader.add_entry(&entry, &parts.split_off(inside));
        }
        Some(entry)
    })?;
    if RECORDS.contains(&root.name) {
        reader.add_entry(&root, &std::mem::take(&mut parts));
    }
    for part in parts.iter().filter(|part| !part.text().is_empty()) {
        reader.fields.builder.origin.note(reader.base + part.offset, FlawKind::NoHeadword);
    }
    Ok(root)
}

fn has_citation_ids(text: &str) -> bool {
    let mut tags = memchr::memmem::find_iter(text.as_bytes(), b"xml:id=")
        .map(|at| &text[text[..at].rfind('<').unwrap_or(0)..]);
    tags.any(|tag| tag.starts_with("<cit"))
}

fn gather_examples<'a>(holder: &'a Element<'a>, examples: &mut HashMap<&'a str, &'a Element<'a>>) {
    for child in holder.children() {
        match child.attribute("id") {
            Some(id) if child.name == "cit" => _ = examples.insert(id, child),
            _ => gather_examples(child, examples),
        }
    }
}

fn title_of(root: &Element<'_>) -> Option<String> {
    let header = if root.name == "teiHeader" { root } else { root.first("teiHeader")? };
    Some(find(header, "title")?.text().into())
}

fn find<'e, 'a>(holder: &'e Element<'a>, name: &str) -> Option<&'e Element<'a>> {
    holder.children().find_map(|child| if child.name == name { Some(child) } else { find(child, name) })
}

fn has_form(holder: &Element<'_>) -> bool {
    holder.children().any(|child| {
        matches!(child.name, "form" | "orth") && !child.text().is_empty()
            || child.name == "dictScrap" && has_form(child)
    })
}
