//! YAML, which is rewritten as JSON and so has all its shapes. Every scalar is text, as it was typed.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use saphyr_parser::{Event, Parser, ScalarStyle};
use serde_json::value::RawValue;

use super::json::{self, OriginalFile};
use crate::diagnostic::{Code, Error, Result, Source, Warnings, count, option};
use crate::dictionary::Builder;
use crate::read::input::{Input, Match};
use crate::read::{DEEPEST_NESTING, WRAPPED_LINE};

/// How much text the aliases may stand for, in all.
const LARGEST_EXPANSION: usize = 16 << 20;

pub fn sniff(input: Input<'_>) -> Match {
    let mut lines =
        input.head().lines().map(str::trim_end).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let first = lines.next().unwrap_or_default();
    let second = lines.next().unwrap_or_default();
    let nests = (first.ends_with(':') || first.starts_with("- "))
        && second.starts_with([' ', '-'])
        && second.contains(':');
    Match::likely_if(
        first == "---"
            || first.starts_with("%YAML")
            || nests && (first.ends_with(':') || second.starts_with(' ')),
    )
}

/// A list or a map that has begun.
struct OpenCollection {
    /// Where its JSON begins.
    start: usize,
    anchor: usize,
    is_map: bool,
    /// Keys count too.
    items: usize,
    /// Where the value of its key `<<` begins, while that is read.
    merging: Option<usize>,
    /// The maps whose members it inherits, as JSON.
    merged: Vec<String>,
}

#[derive(Default)]
struct JsonWriter {
    keeps_markdown: bool,
    /// How many values had Markdown.
    with_markdown: usize,
    json: String,
    open: Vec<OpenCollection>,
    anchors: HashMap<usize, String>,
    expanded: usize,
}

pub fn read(input: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let source = input.source;
    let mut writer = JsonWriter { keeps_markdown: input.options.keep_html, ..JsonWriter::default() };
    let mut places = Vec::new();
    let mut documents = 0;
    // The parser counts characters.
    let mut counted = 0;
    let mut offset = 0;
    for event in Parser::new_from_str(source.text) {
        let (event, span) = event.map_err(|cause| {
            let offset =
                source.text.char_indices().nth(cause.marker().index()).map_or(usize::MAX, |(at, _)| at);
            source
                .error_at(offset, cause.info())
                .help("indent with plain blanks, not with tabs or no-break spaces, and put text that has `: ` or ` #` in quotes")
        })?;
        let ahead = span.start.index().saturating_sub(counted);
        offset += source.text[offset..].chars().take(ahead).map(char::len_utf8).sum::<usize>();
        counted += ahead;
        documents += usize::from(
            writer.open.is_empty() && matches!(event, Event::MappingStart(..) | Event::SequenceStart(..)),
        );
        places.push((writer.json.len() as u32, offset as u32));
        writer.write(event).map_err(|(message, help)| source.error_at(offset, message).help(help))?;
    }
    if writer.with_markdown > 0 {
        let values = count(writer.with_markdown, "value has", "values have");
        let warning = Error::new(format!("{values} Markdown's links or bold type; printing their text"));
        let hint = format!("{} prints them as they are", option("keep-html"));
        warnings.push(Code::HtmlValues, warning.in_file(source.name).help(hint));
    }
    let origin = OriginalFile { source, places };
    let extension = if documents > 1 { "jsonl" } else { "json" };
    let source = Source { text: &writer.json, ..source };
    let shared_text = &Default::default();
    let as_json = Input { source, shared_text, extension, ..input };
    let mut builder = json::read_rewritten(as_json, Some(&origin), warnings)?;
    builder.origin.move_places(|place| origin.place(place));
    Ok(builder)
}

/// People write `|` for a long text, and break its lines in the middle of sentences.
fn unwrapped(text: &str) -> String {
    let mut joined = String::new();
    let mut is_long = false;
    for line in text.lines() {
        let goes_on = is_long && line.starts_with(|c: char| c.is_lowercase() || "(‘“".contains(c));
        joined.extend([if goes_on { " " } else { "\n" }, line.trim_end()]);
        is_long = line.chars().count() > WRAPPED_LINE;
    }
    joined
}

/// The glossary of a web site has Markdown's `[word](address)` and `**word**`. None if `text` has neither.
fn without_markdown(text: &str) -> Option<String> {
    if !text.contains([']', '*']) {
        return None;
    }
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("](")
        && let Some((before, word)) = before.rsplit_once('[')
        && let Some((address, after)) = after.split_once(')')
        && address.contains(['/', '#'])
    {
        plain.extend([before, word]);
        rest = after;
    }
    plain += rest;
    let is_bold = |inside: &str| inside.starts_with(char::is_alphanumeric) && !inside.ends_with(' ');
    let parts = Vec::from_iter(plain.split("**"));
    if parts.len() % 2 == 1
        && parts.iter().skip(1).step_by(2).all(|inside| is_bold(inside))
        && !plain.contains('`')
    {
        plain = parts.concat();
    }
    (plain.len() < text.len()).then_some(plain)
}

type MessageAndHint = (String, &'static str);

impl JsonWriter {
    fn write(&mut self, event: Event<'_>) -> Result<(), MessageAndHint> {
        let is_key = self.open.last().is_some_and(|open| open.is_map && open.items % 2 == 0);
        match event {
            Event::Scalar(text, style, anchor, _) => {
                let is_plain = style == ScalarStyle::Plain;
                let is_null = is_plain && !is_key && matches!(&*text, "" | "~" | "null");
                if self.open.is_empty() {
                    let fault = ("expected a list or a map".into(), "write each entry as `word: meaning`");
                    return if is_null { Ok(()) } else { Err(fault) };
                }
                if is_key
                    && is_plain
                    && text == "<<"
                    && let Some(open) = self.open.last_mut()
                {
                    open.merging = Some(self.json.len());
                    open.items += 1;
                    return Ok(());
                }
                let text = if style == ScalarStyle::Literal { unwrapped(&text).into() } else { text };
                let plain = if self.keeps_markdown { None } else { without_markdown(&text) };
                self.with_markdown += usize::from(plain.is_some());
                let text = plain.map_or(text, Into::into);
                let start = self.begin_value();
                self.json += &if is_null { "null".into() } else { serde_json::Value::from(text).to_string() };
                self.end_value(start..self.json.len(), anchor)
            }
            Event::Alias(anchor) => {
                let value =
                    self.anchors.get(&anchor).filter(|value| !is_key || value.starts_with('"')).cloned();
                let value = value.ok_or((
                    "this alias stands inside its own anchor, or for a key that is no text".into(),
                    "write out its value",
                ))?;
                self.spend(value.len())?;
                let start = self.begin_value();
                self.json += &value;
                self.end_value(start..self.json.len(), 0)
            }
            Event::SequenceStart(..) | Event::MappingStart(..) if is_key => Err((
                "a list or a map stands where a key should be".into(),
                "put text that begins with `[` or `{` in quotes",
            )),
            Event::SequenceStart(..) | Event::MappingStart(..) if self.open.len() >= DEEPEST_NESTING => {
                Err((json::too_deep(), "check the indents and brackets"))
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                let start = self.begin_value();
                let is_map = matches!(event, Event::MappingStart(..));
                self.json.push(if is_map { '{' } else { '[' });
                self.open.push(OpenCollection {
                    start,
                    anchor,
                    is_map,
                    items: 0,
                    merging: None,
                    merged: Vec::new(),
                });
                Ok(())
            }
            Event::SequenceEnd | Event::MappingEnd if let Some(open) = self.open.pop() => {
                self.inherit(&open);
                self.json.push(if open.is_map { '}' } else { ']' });
                self.end_value(open.start..self.json.len(), open.anchor)
            }
            _ => Ok(()),
        }
    }

    fn spend(&mut self, bytes: usize) -> Result<(), MessageAndHint> {
        self.expanded += bytes;
        if self.expanded > LARGEST_EXPANSION {
            Err((
                format!("anchors and aliases expand past the limit of {} MB", LARGEST_EXPANSION >> 20),
                "write out the values in place of the aliases",
            ))
        } else {
            Ok(())
        }
    }

    fn begin_value(&mut self) -> usize {
        match self.open.last() {
            None => self.json.push('\n'),
            Some(open) if open.merging.is_some() => {}
            Some(open) if open.is_map && open.items % 2 == 1 => self.json.push(':'),
            Some(open) if self.json.len() > open.start + 1 => self.json.push(','),
            Some(_) => {}
        }
        self.json.len()
    }

    fn end_value(&mut self, range: Range<usize>, anchor: usize) -> Result<(), MessageAndHint> {
        if anchor != 0 {
            self.spend(range.len())?;
            self.anchors.insert(anchor, self.json[range].to_owned());
        }
        if let Some(open) = self.open.last_mut() {
            open.items += 1;
            open.merged.extend(open.merging.take().map(|start| self.json.split_off(start)));
        }
        Ok(())
    }

    /// Adds the inherited members that the map does not have itself.
    fn inherit(&mut self, open: &OpenCollection) {
        type Members<'a> = std::collections::BTreeMap<String, &'a RawValue>;
        if open.merged.is_empty() {
            return;
        }
        let own = format!("{}}}", &self.json[open.start..]);
        let mut keys: HashSet<String> =
            serde_json::from_str::<Members<'_>>(&own).unwrap_or_default().into_keys().collect();
        let maps = open.merged.iter().flat_map(|json| {
            serde_json::from_str::<Vec<Members<'_>>>(json)
                .unwrap_or_else(|_| Vec::from_iter(serde_json::from_str(json)))
        });
        for (key, value) in maps.flatten() {
            if !keys.insert(key.clone()) {
                continue;
            }
            self.json += if self.json.len() > open.start + 1 { "," } else { "" };
            self.json += &format!("{}:{}", serde_json::Value::from(key), value.get());
        }
    }
}
