//! The tags in a line of Lingvo's source text.

use crate::dictionary::{Markup, Rich};
use crate::read::guess::ValueKind;

const TAGS: [&str; 21] = [
    "br", "trs", "m", "b", "i", "u", "c", "p", "t", "s", "*", "'", "ex", "com", "trn", "!trs", "ref", "url",
    "sup", "sub", "lang",
];

/// One line, divided by its tags.
#[derive(Default)]
pub struct TaggedLine {
    pub text: Rich,
    pub transcription: Rich,
    pub word_class: Rich,
    pub example: Rich,
    /// Whether `text` has words that are neither labels nor links.
    pub is_prose: bool,
    pub references: Vec<String>,
    /// The text of the labels among `text`.
    pub labels: String,
    /// The names of sound and picture files.
    pub media: String,
    /// Lingvo's tags need not nest.
    open: Vec<&'static str>,
}

impl TaggedLine {
    pub fn of(line: &str, headword: &str) -> Option<Self> {
        let mut parts = Self::default();
        let mut rest = line;
        let mut run = String::new();
        while let Some(at) =
            rest.bytes().position(|byte| matches!(byte, b'\\' | b'~' | b'<' | b'>' | b'[' | 0x7F))
        {
            let character = char::from(rest.as_bytes()[at]);
            run.push_str(&rest[..at]);
            rest = &rest[at + 1..];
            match character {
                '\\' => {
                    let (escaped, after) = rest.split_at(rest.ceil_char_boundary(1));
                    run.push_str(escaped);
                    rest = after;
                }
                '~' if !headword.is_empty() => run.push_str(headword),
                '<' | '>' if rest.starts_with(character) => rest = &rest[1..],
                '[' if let Some(end) = doubled_bracket_end(rest) => {
                    run.extend(["[", &rest[1..end], "]"]);
                    rest = &rest[end + 2..];
                }
                '[' => {
                    let end = rest.find([']', '['])?;
                    let (name, is_end) =
                        rest[..end].strip_prefix('/').map_or((&rest[..end], false), |name| (name, true));
                    let name = name.split(' ').next()?.trim_end_matches(|c: char| c.is_ascii_digit());
                    let known = TAGS.into_iter().find(|tag| *tag == name || name == "video" && *tag == "s");
                    match known {
                        Some(tag) if rest[end..].starts_with(']') => {
                            parts.push(&run);
                            run.clear();
                            parts.open.retain(|open| *open != tag);
                            match tag {
                                "br" => run.push('\n'),
                                _ if !is_end => parts.open.push(tag),
                                _ => {}
                            }
                            rest = &rest[end + 1..];
                        }
                        _ => run.push('['),
                    }
                }
                '\x7F' => {}
                _ => run.push(character),
            }
        }
        if run.is_empty() {
            parts.push(rest);
        } else {
            parts.push(&(run + rest));
        }
        Some(parts)
    }

    fn push(&mut self, run: &str) {
        if run.is_empty() {
            return;
        }
        let is_in = |tag: &str| self.open.contains(&tag);
        let markups = [
            ("sup", Markup::Raised),
            ("sub", Markup::Lowered),
            ("b", Markup::Bold),
            ("i", Markup::Italic),
            ("p", Markup::Italic),
        ];
        let markup = markups.into_iter().find(|(tag, _)| is_in(tag)).map(|(_, markup)| markup);
        let (part, markup) = match () {
            () if is_in("s") => return self.media.extend([run, " "]),
            // After a translation or in an example, a transcription is not the headword's.
            () if is_in("t") && !self.is_prose && !is_in("ex") => (&mut self.transcription, None),
            () if is_in("ex") => (&mut self.example, markup),
            () if is_in("p") && !self.is_prose && ValueKind::WordClasses.fits(run) => {
                (&mut self.word_class, None)
            }
            () => {
                if is_in("ref") {
                    self.references.push(run.to_owned());
                } else if is_in("p") {
                    self.labels.extend([run, " "]);
                }
                self.is_prose |= !is_in("p") && !is_in("ref") && run.contains(char::is_alphabetic);
                (&mut self.text, markup)
            }
        };
        match markup {
            Some(markup) => part.push_marked(markup, run),
            None => part.push(run),
        }
        if is_in("'") {
            part.push("\u{301}");
        }
    }
}

/// Doubled brackets print as single ones. `rest` follows the first `[`; returns where `]]` stands in it.
fn doubled_bracket_end(rest: &str) -> Option<usize> {
    let end = rest.strip_prefix('[')?.find(['[', ']'])? + 1;
    rest[end..].starts_with("]]").then_some(end)
}
