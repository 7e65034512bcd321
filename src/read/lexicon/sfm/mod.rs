//! Toolbox and Shoebox files with the markers of MDF.

mod codes;
mod markers;
mod markup;
mod plan;
mod record;
mod references;

use self::markers::{language_name, long_name};
use self::markup::Marked;
use self::plan::{Marker, Plan};
use self::record::{LEXICAL_UNIT, Lexicon, OF_SUBENTRY, Record};
use self::references::Headwords;
use super::named::NamedFields;
use crate::diagnostic::{Result, Source, Warnings};
use crate::dictionary::{Builder, Field, FieldId, Fields, Grouping, Level, Purpose, Role};
use crate::language::LanguageTag;
use crate::read::ReadOptions;

pub fn read(source: Source<'_>, options: &ReadOptions, warnings: &mut Warnings) -> Result<Builder> {
    let all = markup::read(source)?;
    let plan = Plan::new(&all, options.target_language.as_deref());
    let records = all.chunk_by(|_, next| next.marker != plan.record);
    let mut lexicon = Lexicon {
        fields: NamedFields::new(Grouping::Separate),
        plan: &plan,
        headwords: headwords(records.clone(), &plan),
        missing: Default::default(),
        keeps_tags: options.keep_html,
    };
    records.for_each(|record| Record::new(&mut lexicon).read(record));
    lexicon.missing.warn(source, warnings);

    let mut builder = lexicon.fields.builder;
    describe_all(&mut builder.fields, &plan, options.target_language.is_some());
    Ok(builder)
}

fn headwords<'a>(records: impl Iterator<Item = &'a [Marked<'a>]>, plan: &Plan<'_>) -> Headwords {
    let (mut headwords, main) =
        (Headwords::default(), plan.with_role(Role::Headword).map(|marker| marker.name));
    for part in records.flat_map(|record| record.chunk_by(|_, next| next.marker != "se")) {
        let homograph = part.iter().find(|field| field.marker == "hm").map_or("", |field| &field.value);
        let words =
            part.iter().filter(|field| [main, plan.citation, Some("se")].contains(&Some(field.marker)));
        words.for_each(|word| headwords.add(&word.value, homograph));
    }
    headwords
}

/// `has_one_target` if the user chose the language of the glosses.
fn describe_all(fields: &mut Fields, plan: &Plan<'_>, has_one_target: bool) {
    let marker_of = |field: &Field| {
        let by_role = field.role.and_then(|role| plan.with_role(role));
        by_role.or_else(|| {
            plan.find(field.name.strip_prefix(OF_SUBENTRY).unwrap_or(&field.name))
                .filter(|own| own.role.is_none())
        })
    };
    let markers: Vec<(FieldId, &Marker<'_>)> =
        fields.iter().filter_map(|(id, field)| Some((id, marker_of(field)?))).collect();
    let main = [Role::Translation, Role::Definition].into_iter().find_map(|role| plan.with_role(role));
    let main_language = main.and_then(Marker::language).unwrap_or("e");
    for &(id, marker) in &markers {
        let field = &mut fields[id];
        match marker.role {
            Some(_) => field.alias = Some(marker.name.into()),
            None => describe(field, marker, plan, main_language, has_one_target),
        }
        // `\ge` is English by its name only.
        field.language = marker.language().filter(|system| system.len() > 1).and_then(LanguageTag::parse);
        let is_preferred = |other: &Marker<'_>| match marker.language() {
            _ if marker.is("pn") || marker.is("ps") => {
                marker.role.is_none() && other.role == Some(Role::PartOfSpeech)
            }
            language if marker.is("g*") || marker.role == Some(Role::Translation) => {
                other.is("d*") && other.language() == language.or(Some("e"))
            }
            _ => false,
        };
        if marker.is("g*") || marker.is("pn") || marker.is("ps") || marker.role.is_some() {
            field.yields_to = markers.iter().find(|(_, other)| is_preferred(other)).map(|&(id, _)| id);
        }
    }
    for id in fields.ids() {
        let field = &mut fields[id];
        match field.name.as_str() {
            LEXICAL_UNIT => field.purpose = Purpose::Housekeeping,
            name if name == Role::PictureCaption.name() => field.role = Some(Role::PictureCaption),
            _ => {}
        }
    }
}

/// For a marker that is not a standard field.
fn describe(
    field: &mut Field,
    marker: &Marker<'_>,
    plan: &Plan<'_>,
    main_language: &str,
    has_one_target: bool,
) {
    field.alias = long_name(&field.name).map(String::from);
    field.listed_as = field.alias.clone().or_else(|| Some(field.name.clone()));
    field.role = match field.alias.as_deref().and_then(Role::from_name) {
        _ if plan.picture == Some(&field.name) => Some(Role::PictureFile),
        _ if marker.is("r*") => Some(Role::Reversal)
            .filter(|_| marker.language() == Some(main_language) && field.level > Level::Entry),
        role => role.filter(|&role| role != Role::Headword),
    };
    let Some(known) = marker.known else {
        field.purpose = if field.role.is_some() { Purpose::Content } else { Purpose::Undefined };
        return;
    };
    let is_spelling = marker.is("lx") || marker.is("lc") || marker.is("ph");
    let is_main_spelling = is_spelling
        && plan.first_used(known.pattern).is_some_and(|first| {
            // FieldWorks repeats the headword in its first writing system.
            let repeat =
                plan.markers.iter().find(|own| own.is("lx") && own.role.is_none()).filter(|_| first == "lx");
            marker.name != known.pattern && marker.name == repeat.map_or(first, |repeat| repeat.name)
        });
    let is_in_analysis_language = known.pattern.ends_with('*') || marker.is("ps");
    let further = known
        .language
        .filter(|&own| if is_in_analysis_language { own != main_language } else { is_spelling });
    let is_unwanted = has_one_target
        && further.is_some_and(|own| own != "v")
        && ["g*", "d*", "x*"].contains(&known.pattern);
    field.purpose = match known.rank {
        _ if marker.is("st") => Purpose::Status,
        Some(_) if !is_unwanted && !is_main_spelling => Purpose::Content,
        _ => Purpose::Housekeeping,
    };
    if let Some(rank) = known.rank {
        // The main language comes first.
        (field.rank, field.kind) = (2 * rank + u16::from(further.is_some()), known.kind);
        field.label = Some(match further.map(language_name) {
            Some(language) if known.label.is_empty() => language.into(),
            Some(language) => format!("{} ({language})", known.label),
            None => known.label.into(),
        });
    }
}
