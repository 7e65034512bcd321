//! Records that stand under keys: their words, or the titles of their groups.

use super::groups::HEADING;
use super::keys::MAP_KEY;
use super::record::Walker;
use super::scan::{JsonMember, JsonScanner, without_place};
use super::shape::Wrapper;
use super::{SURVEYED_BYTES, finish, plan};
use crate::diagnostic::{Result, Warnings};
use crate::dictionary::{Builder, Level, NodeId, Purpose, Role, loose};
use crate::read::ReadOptions;
use crate::read::guess::{Clue, SAMPLE};

/// Reads a map from words to translations, to records or to lists of either.
pub fn read<'a>(
    scanner: JsonScanner<'a>,
    members: &[JsonMember<'a>],
    wrapper: &Wrapper,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Builder> {
    let records = records_of(scanner, members)?;
    // A record may repeat its word, or have one of its own and be filed under a number or a topic.
    let is_numbered = members.iter().all(|member| member.key.parse::<u64>().is_ok());
    let own_word = |record: &'a str| -> Result<Option<JsonMember<'a>>> {
        let names_word = |member: &JsonMember<'_>| {
            member.value.starts_with('"')
                && loose(&member.key) != "source"
                && (Role::from_name(&member.key) == Some(Role::Headword)
                    || is_numbered && Clue::from_name(&member.key).is_language())
        };
        Ok(scanner.members_of(record)?.into_iter().find(names_word))
    };
    let own_key =
        records.first().map(|&(_, record)| own_word(record)).transpose()?.flatten().map(|member| member.key);
    let read_one = |walker: &mut Walker, (word, record): (&str, &'a str)| -> Result<()> {
        let Some(own_key) = &own_key else {
            walker.set_map_key(MAP_KEY, word);
            return read_value(scanner, walker, record);
        };
        match scanner.members_of(record)?.iter().find(|member| member.key == *own_key) {
            None => walker.set_map_key(own_key, word),
            Some(own) if scanner.text(own.value)?.to_lowercase() != word.to_lowercase() => {
                walker.set_map_key("Key", word)
            }
            Some(_) => {}
        }
        read_value(scanner, walker, record)
    };
    read_records(scanner, &records, wrapper, options, warnings, read_one)
}

/// Reads lists of records, each under the title of its group.
pub fn read_groups<'a>(
    scanner: JsonScanner<'a>,
    lists: &[JsonMember<'a>],
    wrapper: &Wrapper,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Builder> {
    let records = records_of(scanner, lists)?;
    let mut builder =
        read_records(scanner, &records, wrapper, options, warnings, |walker, (title, record)| {
            read_value(scanner, walker, record)?;
            let slot = walker.keys.slot(HEADING, Level::Entry);
            walker.set(slot, NodeId::ROOT, title);
            Ok(())
        })?;
    if let Some(id) = builder.fields.resolve(HEADING) {
        builder.fields[id].purpose = Purpose::Housekeeping;
        builder.fields[id].reason = "it holds the titles of the groups";
    }
    Ok(builder)
}

/// Each record, with the key that it stands under.
fn records_of<'a: 'k, 'k>(
    scanner: JsonScanner<'a>,
    members: &'k [JsonMember<'a>],
) -> Result<Vec<(&'k str, &'a str)>> {
    let mut records: Vec<(&str, &str)> = Vec::new();
    for JsonMember { key, value } in members {
        let start = scanner.source.offset_of(value);
        match value.starts_with('[') && scanner.byte(scanner.past_blanks(start + 1)) == Some(b'{') {
            true => records.extend(scanner.items(start)?.0.into_iter().map(|item| (key.as_ref(), item))),
            false => records.push((key, value)),
        }
    }
    Ok(records)
}

fn read_records<'a, 'k>(
    scanner: JsonScanner<'a>,
    records: &[(&'k str, &'a str)],
    wrapper: &Wrapper,
    options: &ReadOptions,
    warnings: &mut Warnings,
    read_one: impl Fn(&mut Walker, (&'k str, &'a str)) -> Result<()> + Copy,
) -> Result<Builder> {
    let mut surveyed = Vec::new();
    let mut bytes = 0;
    for (index, &record) in records.iter().enumerate() {
        let is_spread = index % (records.len() / SAMPLE + 1) == 0;
        if bytes < SURVEYED_BYTES || is_spread && bytes < 2 * SURVEYED_BYTES {
            bytes += record.0.len() + record.1.len();
            surveyed.push(record);
        }
    }
    let mut walker = plan(scanner, wrapper, options, warnings, &surveyed, read_one)?;
    let planned = walker.builder.fields.iter().count();
    for &record in records {
        read_one(&mut walker, record)?;
        walker.end_record(scanner.source.offset_of(record.1));
    }
    Ok(finish(scanner, walker, planned, warnings))
}

fn read_value(scanner: JsonScanner<'_>, walker: &mut Walker, value: &str) -> Result<()> {
    walker
        .mapped_value(value)
        .map_err(|cause| scanner.error(scanner.source.offset_of(value), without_place(&cause)))
}
