//! Toolbox and Shoebox files with the markers of MDF.

mod codes;
mod fields;
mod markers;
mod markup;
mod plan;
mod record;
mod references;

use self::markup::MarkedValue;
use self::plan::MarkerPlan;
use self::record::{Lexicon, RecordReader};
use self::references::Headwords;
use crate::diagnostic::{Result, Source, Warnings};
use crate::dictionary::{Builder, Grouping, Role};
use crate::read::ReadOptions;
use crate::read::named::NamedFields;

pub fn read(source: Source<'_>, options: &ReadOptions, warnings: &mut Warnings) -> Result<Builder> {
    let all = markup::read(source)?;
    let plan = MarkerPlan::new(&all, options);
    let records = all.chunk_by(|_, next| next.marker != plan.record);
    let mut lexicon = Lexicon {
        fields: NamedFields::new(Grouping::Separate),
        plan: &plan,
        headwords: headwords(records.clone(), &plan),
        missing: Default::default(),
        keeps_tags: options.keep_html,
    };
    records.for_each(|record| RecordReader::new(&mut lexicon).read(record));
    lexicon.missing.warn(source, warnings);

    let mut builder = lexicon.fields.builder;
    fields::describe(&mut builder.fields, &plan, options.target_language.is_some());
    Ok(builder)
}

fn headwords<'a>(records: impl Iterator<Item = &'a [MarkedValue<'a>]>, plan: &MarkerPlan<'_>) -> Headwords {
    let mut headwords = Headwords::default();
    let main = plan.with_role(Role::Headword).map(|marker| marker.name);
    for part in records.flat_map(|record| record.chunk_by(|_, next| next.marker != "se")) {
        let homograph = part.iter().find(|field| field.marker == "hm").map_or("", |field| &field.value);
        let words =
            part.iter().filter(|field| [main, plan.citation, Some("se")].contains(&Some(field.marker)));
        words.for_each(|word| headwords.add(&word.value, homograph));
    }
    headwords
}
