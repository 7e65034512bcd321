//! The [`Extras`] of an xlsx sheet. What is wrong with its parts is for calamine to report.

use std::io::{BufReader, Cursor};

use calamine::Dimensions;
use foldhash::HashMap;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::bounds::Budget;
use super::extras::{Extras, attribute};
use crate::diagnostic::Result;
use crate::dictionary::{Markup, Rich};

pub struct XlsxParts<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The shared strings that have emphasis, by their numbers.
    emphasised: HashMap<usize, Rich>,
}

enum XmlEvent<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Close(&'a str),
    Text(&'a str),
}

impl<'a> XlsxParts<'a> {
    pub fn open(mut archive: ZipArchive<Cursor<&'a [u8]>>) -> Self {
        let mut emphasised = HashMap::default();
        let mut runs = Runs::default();
        let mut number = 0;
        walk(&mut archive, "xl/sharedStrings.xml", |step| match step {
            XmlEvent::Close("si") => {
                emphasised.extend(runs.take().map(|rich| (number, rich)));
                number += 1;
            }
            step => runs.follow(&step),
        });
        Self { archive, emphasised }
    }

    fn path_of(&mut self, sheet: &str) -> Option<String> {
        let mut find = |part: &str, key: &str, value: &str, wanted: &str| {
            let mut found = None;
            walk(&mut self.archive, part, |step| {
                if let XmlEvent::Open("sheet" | "Relationship", tag) = step
                    && attribute(tag, key).as_deref() == Some(value)
                {
                    found = attribute(tag, wanted);
                }
            });
            found
        };
        let id = find("xl/workbook.xml", "name", sheet, "id")?;
        let target = find("xl/_rels/workbook.xml.rels", "Id", &id, "Target")?;
        Some(target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from))
    }

    pub fn extras(&mut self, sheet: &str) -> Result<Extras> {
        let mut extras = Extras::default();
        let mut runs = Runs::default();
        let mut budget = Budget::default();
        // Counted from 1.
        let mut row = 0_u32;
        let mut column = 0_u32;
        let mut kind = None;
        let mut value = String::new();
        let mut is_in_value = false;
        let mut has_formula = false;
        let mut spent = Ok(());
        let number = |tag: &BytesStart<'_>, name: &str| attribute(tag, name)?.parse::<u32>().ok();
        let is_hidden =
            |tag: &BytesStart<'_>| matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true"));
        let path = self.path_of(sheet).unwrap_or_default();
        walk(&mut self.archive, &path, |step| match step {
            XmlEvent::Open("col", tag) if is_hidden(tag) => {
                let [first, last] = ["min", "max"].map(|name| number(tag, name).unwrap_or(0));
                extras.hidden_columns.add(first.saturating_sub(1).into(), last.into());
            }
            XmlEvent::Open("row", tag) => {
                row = number(tag, "r").unwrap_or(row.saturating_add(1)).max(1);
                column = 0;
                if is_hidden(tag) {
                    extras.hidden_rows.add((row - 1).into(), row.into());
                }
            }
            XmlEvent::Open("c", tag) => {
                column = attribute(tag, "r").map_or(column.saturating_add(1), |name| column_of(&name));
                kind = attribute(tag, "t");
                has_formula = false;
                value.clear();
            }
            XmlEvent::Open("f", _) => has_formula = true,
            XmlEvent::Open("v", _) | XmlEvent::Close("v") => is_in_value = !is_in_value,
            XmlEvent::Text(text) if is_in_value => value.push_str(text),
            XmlEvent::Close("c") => {
                let place = (row.saturating_sub(1), column.saturating_sub(1));
                if has_formula && value.is_empty() && matches!(kind.as_deref(), None | Some("n")) {
                    extras.unsaved_formulas.push(place.0);
                }
                let shared = || match kind.as_deref() {
                    Some("s") => self.emphasised.get(&value.parse().ok()?).cloned(),
                    _ => None,
                };
                if spent.is_ok()
                    && let Some(rich) = runs.take().or_else(shared)
                {
                    spent = budget.spend(place.1, rich.text());
                    extras.texts.push((Dimensions { start: place, end: place }, rich));
                }
            }
            step => runs.follow(&step),
        });
        extras.unsaved_formulas.dedup();
        spent.map(|()| extras)
    }
}

/// `AB12` is in column 28.
fn column_of(name: &str) -> u32 {
    let letters = name.bytes().take_while(u8::is_ascii_alphabetic).take(4);
    letters.fold(0, |column, letter| column * 26 + u32::from(letter.to_ascii_uppercase() - b'A' + 1))
}

/// A string that is made of runs, each with a type style of its own.
#[derive(Default)]
struct Runs {
    text: Rich,
    markup: Option<Markup>,
    has_emphasis: bool,
    is_in_run: bool,
    /// The text of the run being read, once that has begun.
    run: Option<String>,
}

impl Runs {
    fn follow(&mut self, step: &XmlEvent<'_>) {
        match *step {
            XmlEvent::Open("r", _) => (self.is_in_run, self.markup) = (true, None),
            XmlEvent::Close("r") => self.is_in_run = false,
            XmlEvent::Open("t", _) if self.is_in_run => self.run = Some(String::new()),
            XmlEvent::Open(name @ ("b" | "i" | "vertAlign"), tag) => {
                self.markup = match (name, attribute(tag, "val").as_deref()) {
                    (_, Some("superscript")) => Some(Markup::Raised),
                    (_, Some("subscript")) => Some(Markup::Lowered),
                    ("b", None | Some("1" | "true")) => self.markup.or(Some(Markup::Bold)),
                    ("i", None | Some("1" | "true")) => self.markup.or(Some(Markup::Italic)),
                    _ => self.markup,
                }
            }
            XmlEvent::Text(text) if let Some(run) = &mut self.run => run.push_str(text),
            XmlEvent::Close("t") if let Some(run) = self.run.take() => {
                // Excel writes the first half of a line end so.
                let run = run.replace("_x000D_", "");
                self.has_emphasis |= self.markup.is_some();
                match self.markup {
                    Some(markup) => self.text.push_marked(markup, &run),
                    None => self.text.push(&run),
                }
            }
            _ => {}
        }
    }

    fn take(&mut self) -> Option<Rich> {
        let Self { text, has_emphasis, .. } = std::mem::take(self);
        has_emphasis.then_some(text)
    }
}

fn walk(archive: &mut ZipArchive<Cursor<&[u8]>>, part: &str, mut visit: impl FnMut(XmlEvent<'_>)) {
    let Ok(part) = archive.by_name(part) else { return };
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(part));
    let mut buffer = Vec::new();
    reader.config_mut().expand_empty_elements = true;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) => visit(XmlEvent::Open(tag.local_name().into_inner(), &tag)),
            Ok(Event::End(tag)) => visit(XmlEvent::Close(tag.local_name().into_inner())),
            Ok(Event::Text(text)) => visit(XmlEvent::Text(&text)),
            Ok(Event::GeneralRef(name)) => {
                visit(XmlEvent::Text(&html_escape::decode_html_entities(&format!("&{};", &*name))))
            }
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
    }
}
