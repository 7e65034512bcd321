//! Text made from a file, with each part on the line that it came from, so that errors name that line.

use crate::diagnostic::Source;

#[derive(Debug, Default)]
pub struct LineAlignedText {
    pub text: String,
    /// How far the file has been followed.
    offset: usize,
    /// The file's line ends up to there, and those of the text.
    lines_read: usize,
    lines_written: usize,
}

impl LineAlignedText {
    /// Appends `part`, which stands for what is at `offset`.
    pub fn push(&mut self, source: Source<'_>, offset: usize, part: &str) {
        if let Some(text) = source.text.get(self.offset..offset) {
            self.lines_read += Source { text, ..source }.line_at(text.len()) - 1;
            self.offset = offset;
        }
        let missing = self.lines_read.saturating_sub(self.lines_written);
        self.text.extend(std::iter::repeat_n('\n', missing).chain(part.chars()));
        self.lines_written += missing + part.matches('\n').count();
    }
}

/// `text` as an item of rules, whatever signs it has.
pub fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        _ if character.is_ascii_punctuation() => format!("\\{character}"),
        _ if character.is_whitespace() || matches!(character, '\u{200E}' | '\u{200F}') => {
            format!("\\u{:04X}", u32::from(character))
        }
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}

/// `text` with each `\u0301` as its character.
pub fn unescaped(text: &str) -> String {
    let mut parts = text.split("\\u");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.get(..4).and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?)) {
            Some(character) => {
                plain.push(character);
                plain.push_str(&part[4..]);
            }
            None => plain.extend(["\\u", part]),
        }
    }
    plain
}
