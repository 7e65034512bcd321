//! JSON: the native shape and people's own, read as a stream.

mod groups;
mod keys;
mod map;
mod plain;
mod plan;
mod record;
mod scan;
mod shape;
mod wiktionary;

use std::ops::Range;

use self::keys::{Keys, MAP_KEY};
use self::plan::KeySurvey;
use self::record::Walker;
use self::scan::{JsonMember, JsonScanner};
use self::shape::{Shape, Wrapper};
use crate::diagnostic::{Result, Source, Warnings};
use crate::dictionary::{Builder, Grouping, Rich};
use crate::parallel::Threads;
use crate::read::guess::SAMPLE;
use crate::read::input::{Input, Match};
use crate::read::parts::{self, PartReader, Stop};
use crate::read::table::{self, TableContext, TableRow};
use crate::read::{ReadOptions, columns};

pub use self::scan::{OriginalFile, too_deep};

/// How much of the beginning of the text is surveyed for its keys, and at most how much of the rest.
const SURVEYED_BYTES: usize = 1 << 19;

/// A table may begin with `[sic]` or `{x}`, but not with a bracket and a quote.
pub fn sniff(input: Input<'_>) -> Match {
    let after = |bracket: char| input.head().strip_prefix(bracket).map(str::trim_start);
    if matches!(input.extension, "md" | "dsl" | "yaml" | "yml") {
        return Match::No;
    }
    Match::sure_if(
        after('{').is_some_and(|rest| rest.is_empty() || rest.starts_with(['"', '}']))
            || after('[').is_some_and(|rest| rest.is_empty() || rest.starts_with(['"', '{', '[', ']'])),
    )
}

pub fn read(input: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    read_rewritten(input, None, warnings)
}

/// A small file whose shape is known.
pub fn parse(source: Source<'_>) -> Result<serde_json::Value> {
    serde_json::from_str(source.text).map_err(|cause| {
        JsonScanner { source, shared_text: &Default::default(), origin: None }.placed(0, &cause)
    })
}

pub fn read_rewritten(
    input: Input<'_>,
    origin: Option<&OriginalFile<'_>>,
    warnings: &mut Warnings,
) -> Result<Builder> {
    let Input { source, shared_text, extension, options, .. } = input;
    let scanner = JsonScanner { source, shared_text, origin };
    let start = scanner.past_blanks(0);
    let mut wrapper = Wrapper::new(scanner);
    let mut shape = match scanner.byte(start) {
        None => Shape::Lines(start),
        Some(b'[')
            if matches!(extension, "jsonl" | "ndjson") && scanner.raw(start)?.1 < source.text.len() =>
        {
            Shape::Lines(start)
        }
        Some(b'[') => match shape::of_array(scanner, start)? {
            shape @ Shape::Array(_) => shape,
            shape => expect_end(scanner, scanner.raw(start)?.1).map(|()| shape)?,
        },
        Some(b'{') => match scanner
            .members(start, |before, key, at| shape::starts_entries(scanner, before, key, at))?
        {
            (members, None) => return read_native(scanner, &members, options, warnings),
            (_, Some(end)) if end < source.text.len() => Shape::Lines(start),
            (members, _) if extension == "jsonl" && !members.iter().any(|member| member.key == "entries") => {
                Shape::Lines(start)
            }
            (members, _) => shape::of_object(scanner, start, members, &mut wrapper)?,
        },
        Some(_) => return Err(scanner.expected(start, "`[` or `{`")),
    };
    if let Shape::Groups(groups) = &mut shape {
        wrapper.unread.append(&mut groups.unread);
    }
    wrapper.warn_of_unread(source.name, warnings);
    let (builder, end) = match shape {
        Shape::Groups(groups) => {
            return map::read_groups(scanner, &groups.lists, &wrapper, options, warnings);
        }
        Shape::Map(members) => return map::read(scanner, &members, &wrapper, options, warnings),
        Shape::Rows(rows) => return read_rows(scanner, rows, &wrapper, options, warnings),
        Shape::Lines(start) => {
            return Ok(read_list(scanner, Stop::Before(start), List::Lines, &wrapper, options, warnings)?.0);
        }
        Shape::Array(array) => {
            let (builder, end) =
                read_list(scanner, scanner.enter(array), List::Array, &wrapper, options, warnings)?;
            (builder, if array == start { end } else { source.text.len() })
        }
    };
    expect_end(scanner, end).map(|()| builder)
}

fn expect_end(scanner: JsonScanner<'_>, end: usize) -> Result<()> {
    if end < scanner.source.text.len() { Err(scanner.expected(end, "the end of the file")) } else { Ok(()) }
}

/// Reads an object whose last known member is `entries`, without first stepping over them.
fn read_native<'a>(
    scanner: JsonScanner<'a>,
    members: &[JsonMember<'a>],
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Builder> {
    let (before, entries) = members.split_at(members.len() - 1);
    let first = scanner.enter(scanner.source.offset_of(entries[0].value));
    let mut wrapper = Wrapper::new(scanner);
    wrapper.note(scanner, before)?;
    let (mut builder, end) = read_list(scanner, first, List::Array, &wrapper, options, warnings)?;

    let (after, end) = scanner.more_members(scanner.after_item(end, b'}')?, |_, _, _| false)?;
    expect_end(scanner, end.unwrap_or(usize::MAX))?;
    let declared = wrapper.declared.len();
    wrapper.about = builder.about.clone();
    wrapper.note(scanner, &after)?;
    wrapper.warn_of_unread(scanner.source.name, warnings);
    if wrapper.declared.len() != declared {
        drop(builder);
        return Ok(read_list(scanner, first, List::Array, &wrapper, options, warnings)?.0);
    }
    builder.about = wrapper.about;
    Ok(builder)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    Array,
    Lines,
}

impl List {
    fn after_item(self, scanner: JsonScanner<'_>, offset: usize) -> Result<Stop> {
        match self {
            Self::Array => scanner.after_item(offset, b']'),
            Self::Lines if offset < scanner.source.text.len() => Ok(Stop::Before(offset)),
            Self::Lines => Ok(Stop::End(offset)),
        }
    }
}

#[derive(Clone)]
struct ListReader<'a> {
    scanner: JsonScanner<'a>,
    list: List,
    walker: Walker,
    planned: usize,
    steps: Vec<plain::PlainStep<'a>>,
}

impl ListReader<'_> {
    fn read_record(&mut self, start: usize) -> Result<Stop> {
        let Walker { keys, builder, .. } = &mut self.walker;
        let next = match plain::read((self.scanner.source.text, start), keys, builder, &mut self.steps) {
            Some(end) => self.scanner.past_blanks(end),
            None => self.scanner.value(start, self.walker.record(MAP_KEY))?.1,
        };
        self.walker.end_record(start);
        self.list.after_item(self.scanner, next)
    }
}

impl PartReader for ListReader<'_> {
    fn reserve(&mut self, bytes: usize) {
        self.walker.builder.reserve(bytes / 2);
    }

    fn read(&mut self, range: Range<usize>) -> Result<Stop> {
        let mut stop = Stop::Before(range.start);
        while let Stop::Before(start) = stop
            && start < range.end
        {
            stop = self.read_record(start)?;
        }
        Ok(stop)
    }

    fn append(&mut self, later: Self, threads: Threads) {
        self.walker.builder.append(later.walker.builder, self.planned, threads);
        self.walker.keys.adopt(&later.walker.keys, &self.walker.builder);
    }
}

/// Reads the records from `first` on, and tells where what follows them begins.
fn read_list(
    scanner: JsonScanner<'_>,
    first: Stop,
    list: List,
    wrapper: &Wrapper,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<(Builder, usize)> {
    let text = scanner.source.text;
    let start = match first {
        Stop::Before(start) if list == List::Array || start < text.len() => start,
        Stop::Before(end) | Stop::End(end) => {
            return Ok((plan(scanner, wrapper, options, warnings, &[], |_, ()| Ok(()))?.builder, end));
        }
    };
    if scanner.byte(start) == Some(b'[') {
        let mut rows = Vec::new();
        let mut stop = first;
        while let Stop::Before(start) = stop {
            let (row, end) = scanner.raw(start)?;
            rows.push(row);
            stop = list.after_item(scanner, end)?;
        }
        return Ok((read_rows(scanner, rows, wrapper, options, warnings)?, stop.offset()));
    }
    let mut surveyed = Vec::new();
    let mut stop = first;
    while let Stop::Before(next) = stop
        && next - start < SURVEYED_BYTES
    {
        surveyed.push(next);
        stop = list.after_item(scanner, scanner.raw(next)?.1)?;
    }

    // A record most likely begins as the first one does, with the same blanks around its brace.
    let opening = match (list, scanner.key(scanner.past_blanks(start + 1))) {
        (List::Array, Ok((_, value))) => &text[start..value],
        _ => "\n{",
    };
    let guess = |offset: usize| {
        let found = memchr::memmem::find(&text.as_bytes()[offset..], opening.as_bytes())?;
        Some(scanner.past_blanks(offset + found))
    };
    // That is safe to go by, unless objects inside the records begin so too.
    if let Stop::Before(rest) = stop
        && text[start..rest].matches(opening).count() <= surveyed.len()
    {
        let mut bytes = 0;
        let mut next = rest;
        while bytes < SURVEYED_BYTES
            && let Some(record) = guess((next + (text.len() - rest) / SAMPLE).min(text.len()))
            && let Ok((raw, end)) = scanner.raw(record)
            && let Ok(Stop::Before(_)) = list.after_item(scanner, end)
        {
            surveyed.push(record);
            bytes += raw.len();
            next = record + 1;
        }
    }
    let walker = plan(scanner, wrapper, options, warnings, &surveyed, |walker, start| {
        scanner.value(start, walker.record(MAP_KEY)).map(drop)
    })?;
    let planned = walker.builder.fields.iter().count();
    let (reader, end) = parts::read(
        ListReader { scanner, list, walker, planned, steps: Vec::new() },
        start..text.len(),
        options.threads,
        guess,
    )?;
    Ok((finish(scanner, reader.walker, planned, warnings), end))
}

/// Surveys `records`, each of which `read_one` reads, and plans from them.
fn plan<T: Copy>(
    scanner: JsonScanner<'_>,
    wrapper: &Wrapper,
    options: &ReadOptions,
    warnings: &mut Warnings,
    records: &[T],
    read_one: impl Fn(&mut Walker, T) -> Result<()>,
) -> Result<Walker> {
    let survey_with = |keys: Keys| -> Result<(KeySurvey, Walker)> {
        let mut walker = Walker::new(keys, Builder::new(Grouping::AsGiven));
        let mut survey = KeySurvey::default();
        for (index, &record) in records.iter().enumerate() {
            walker.seen = Some(Vec::new());
            read_one(&mut walker, record)?;
            walker.end_record(0);
            let is_sampled = index < SAMPLE || index % (records.len() / SAMPLE + 1) == 0;
            survey.add(walker.seen.take().unwrap_or_default(), &walker.keys, is_sampled);
        }
        Ok((survey, walker))
    };
    let (mut survey, mut walker) =
        survey_with(Keys::for_file(scanner.source.text, wrapper.are_meanings_homs))?;
    walker.keys.with_data_keys = survey.objects_with_data_keys(&walker.keys, options);
    if !walker.keys.with_data_keys.is_empty() {
        (survey, walker) = survey_with(walker.keys.afresh())?;
    }
    let (keys, mut builder) = survey.plan(&walker.keys, wrapper, scanner.source.name, options, warnings);
    builder.point_into(scanner.shared_text);
    Ok(Walker::new(keys, builder))
}

fn finish(scanner: JsonScanner<'_>, walker: Walker, planned: usize, warnings: &mut Warnings) -> Builder {
    let mut builder = walker.builder;
    plan::describe_late_fields(&mut builder, planned);
    plan::leave_out_machinery(&mut builder.fields);
    if walker.keys.is_wiktionary {
        wiktionary::describe(&mut builder.fields);
    }
    columns::check(&builder, scanner.source.name, warnings);
    builder
}

/// Reads a list of lists as a table.
fn read_rows(
    scanner: JsonScanner<'_>,
    rows: Vec<&str>,
    wrapper: &Wrapper,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Builder> {
    let row = |row: &str| {
        let start = scanner.source.offset_of(row);
        if !row.starts_with('[') {
            return Err(scanner.expected(start, "a list, as in the rows before"));
        }
        let cells = scanner.items(start)?.0.into_iter().map(|cell| Ok(Rich::from(scanner.joined(cell)?)));
        Ok(TableRow::new(start, cells.collect::<Result<Vec<_>>>()?))
    };
    let rows = rows.into_iter().map(row).collect::<Result<_>>()?;
    let mut builder = table::read(rows, TableContext::new(scanner.source.name, options), warnings)?;
    let found = std::mem::replace(&mut builder.about, wrapper.about.clone());
    builder.about.guesses = found.guesses;
    builder.about.locale = builder.about.locale.take().or(found.locale);
    builder.about.target_locale = builder.about.target_locale.take().or(found.target_locale);
    Ok(builder)
}
