//! Toolbox and Shoebox files with the markers of MDF.

mod codes;
mod fields;
mod lexicon;
mod markers;
mod markup;
mod plan;
mod record;
mod references;

use self::lexicon::Lexicon;
use self::markup::MarkedValue;
use self::plan::MarkerPlan;
use self::record::RecordReader;
use self::references::Headwords;
use crate::diagnostic::{Code, Error, Result, Source, Warnings, list};
use crate::dictionary::{Builder, Grouping, Role};
use crate::read::ReadOptions;
use crate::read::named::NamedFields;
use crate::read::xml::Element;

pub fn read(source: Source<'_>, options: &ReadOptions, warnings: &mut Warnings) -> Result<Builder> {
    let mut all = markup::read(source)?;
    let adopted = markup::adopt_subentry_markers(&mut all, &options.wanted_names);
    if !adopted.is_empty() {
        let markers = list(adopted.iter().map(|marker| format!("\\{marker}")), 5);
        let note = Error::new(format!("reading {markers} as subentries"));
        warnings.note(
            Code::GuessedLayout,
            note.in_file(source.name).help("if that is wrong, give the marker another name"),
        );
    }
    let plan = MarkerPlan::new(&all, options);
    let records = all.chunk_by(|_, next| next.marker != plan.record);
    let mut lexicon = Lexicon {
        fields: NamedFields::new(Grouping::Separate, options),
        plan: &plan,
        headwords: headwords(records.clone(), &plan),
        keeps_tags: options.keep_html,
    };
    records.for_each(|record| RecordReader::new(&mut lexicon).read(record));
    super::missing::warn(&lexicon.fields.builder.origin, source, warnings);

    let mut builder = lexicon.fields.builder;
    builder.origin.has_checked_references = true;
    fields::describe(&mut builder.fields, &plan, options.target_language.is_some());
    Ok(builder)
}

/// Toolbox's XML export has an element for each marker, and groups such as `<psGroup>` around them.
///
/// `places` gets each offset in `markers` with that of its element.
pub fn from_xml(holder: &Element<'_>, markers: &mut String, places: &mut Vec<(u32, u32)>) {
    for child in holder.children().filter(|child| child.name != "header") {
        if child.has_own_words() || child.children().next().is_none() {
            places.push((markers.len() as u32, child.offset as u32));
            markers.extend(["\\", child.name, " ", &child.text().replace('\n', " "), "\n"]);
        } else {
            from_xml(child, markers, places);
        }
    }
}

fn headwords<'a>(records: impl Iterator<Item = &'a [MarkedValue<'a>]>, plan: &MarkerPlan<'_>) -> Headwords {
    let mut headwords = Headwords::default();
    let main = plan.with_role(Role::Headword).map(|marker| marker.name);
    for part in records.flat_map(|record| record.chunk_by(|_, next| next.marker != "se")) {
        let homograph = part.iter().find(|field| field.marker == "hm").map_or("", |field| &field.value);
        let words =
            part.iter().filter(|field| [main, plan.citation, Some("se")].contains(&Some(field.marker)));
        words.clone().for_each(|word| headwords.add(&word.value, homograph));
        let ids = part.iter().filter(|field| field.marker.ends_with("id") && !field.value.is_empty());
        for id in ids {
            if let Some(word) = words.clone().rfind(|word| !word.value.is_empty()) {
                headwords.add_id(&id.value, &word.value, homograph);
            }
        }
    }
    headwords
}
