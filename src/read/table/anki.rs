//! The `#key:value` lines with which Anki begins a text export.

use crate::dictionary::{Rich, html_to_rich};

pub struct Preamble<'a> {
    pub rest: &'a str,
    pub delimiter: Option<u8>,
    pub is_html: bool,
    /// The `#columns:` line, not yet divided.
    names: &'a str,
    /// The columns that are not fields of a card, by number.
    special: Vec<(usize, &'a str)>,
}

impl<'a> Preamble<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        let mut preamble =
            Self { rest: text, delimiter: None, is_html: false, names: "", special: Vec::new() };
        for line in text.split_inclusive('\n') {
            let Some((key, value)) =
                line.strip_prefix('#').and_then(|line| line.trim_end_matches(['\r', '\n']).split_once(':'))
            else {
                break;
            };
            match (key, key.strip_suffix(" column")) {
                ("separator", _) => preamble.delimiter = delimiter(value),
                ("columns", _) => preamble.names = value,
                ("html", _) => preamble.is_html = value.trim() == "true",
                ("tags" | "deck" | "notetype", _) => {}
                (_, Some(name)) => preamble.special.extend(value.parse().map(|number| (number, name))),
                _ => break,
            }
            preamble.rest = &preamble.rest[line.len()..];
        }
        (preamble.rest.len() < text.len()).then_some(preamble)
    }

    /// The names of `width` columns.
    pub fn header(&self, width: usize, delimiter: u8) -> Vec<String> {
        let mut given = self.names.split(char::from(delimiter));
        let mut sides = ["Front", "Back"].into_iter();
        let name = |number: usize| {
            let special = self.special.iter().find(|(own, _)| *own == number).map(|&(_, name)| name);
            given
                .next()
                .filter(|name| !name.is_empty())
                .or(special)
                .or_else(|| sides.next())
                .unwrap_or_default()
        };
        (1..=width).map(name).map(String::from).collect()
    }
}

/// What one side of a card shows, without its `[sound:...]` buttons.
pub fn text_of(html: &str) -> Rich {
    let mut parts = html.split("[sound:");
    let first = parts.next().unwrap_or_default().to_owned();
    let html = parts.fold(first, |text, part| text + part.split_once(']').map_or(part, |(_, after)| after));
    html_to_rich(&without_cloze_marks(&html))
}

/// `{{c1::heron::a bird}}` hides `heron` on a card, and shows a hint in its place.
pub fn without_cloze_marks(text: &str) -> String {
    let mut text = text.to_owned();
    let mut end = text.len();
    // From the back, since one may hold another.
    while let Some(start) = text[..end].rfind("{{c") {
        let inside = text[start + 3..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ',');
        let Some((hidden, after)) = inside.strip_prefix("::").and_then(|inside| inside.split_once("}}"))
        else {
            break;
        };
        let shown = hidden.split("::").next().unwrap_or_default().to_owned();
        text.replace_range(start..text.len() - after.len(), &shown);
        end = start;
    }
    text
}

fn delimiter(name: &str) -> Option<u8> {
    let named = [
        ("tab", b'\t'),
        ("comma", b','),
        ("semicolon", b';'),
        ("pipe", b'|'),
        ("colon", b':'),
        ("space", b' '),
    ];
    let is_meant =
        |&(known, sign): &(&str, u8)| known.eq_ignore_ascii_case(name) || name.as_bytes() == [sign];
    named.into_iter().find(is_meant).map(|(_, sign)| sign)
}
