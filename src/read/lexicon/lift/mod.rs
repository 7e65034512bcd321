//! LIFT, the export format of FieldWorks (FLEx) and WeSay.

mod entry;
mod fields;
mod forms;
mod publication;
mod ranges;
mod strays;
mod targets;

use self::entry::LiftReader;
use self::forms::WritingSystems;
use self::publication::Publication;
use self::targets::Targets;
use crate::diagnostic::{Result, Source, Warnings};
use crate::dictionary::Builder;
use crate::host::Folder;
use crate::language;
use crate::read::ReadOptions;
use crate::read::xml::{self, Element};

pub fn read(
    source: Source<'_>,
    folder: Option<&Folder>,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Builder> {
    let root = xml::read_in_parts(source, ("lift", "entry"), &["text", "span"], options.threads)?;
    let mut entries = Vec::new();
    gather_entries(&root, &mut entries);
    let systems = WritingSystems::choose(&entries, options, source.name, warnings)?;
    let publication = Publication::new(options.publication.as_deref());
    let targets = Targets::new(&entries, &systems, &publication);
    let mut reader = LiftReader::new(&systems, &targets, publication, options);
    entries.iter().enumerate().for_each(|(index, entry)| reader.entry(index, entry));
    reader.publication.warn(source.name, warnings);
    super::missing::warn(&reader.fields.named.builder.origin, source, warnings);

    let mut builder = reader.fields.finish(options.target_language.is_some());
    builder.origin.has_checked_references = true;
    if !systems.from.is_empty() {
        builder.about.writing_system = Some(systems.from.clone());
    }
    builder.about.locale = language::parse(&systems.from);
    builder.about.target_locale = language::parse(&systems.to);
    if let Some(language) = &options.abbreviation_language {
        builder.about.word_classes =
            ranges::word_classes(&root, folder, if language.is_empty() { &systems.to } else { language });
    }
    Ok(builder)
}

/// The entries that are not deleted.
fn gather_entries<'a>(parent: &'a Element<'a>, entries: &mut Vec<&'a Element<'a>>) {
    for child in parent.children() {
        match child.name {
            "entry" if child.attribute("dateDeleted").is_some() => {}
            "entry" => entries.push(child),
            _ => gather_entries(child, entries),
        }
    }
}
