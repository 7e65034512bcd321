//! Keeps a value plain text inside a markup language.

use std::fmt::Write;

/// Bytes in the longest escape, LaTeX's `\textasciicircum{}`.
pub const LONGEST_ESCAPE: usize = 18;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Escape {
    Html,
    Rtf,
    Latex,
    BookMaster,
}

impl Escape {
    pub fn named(name: &str) -> Option<Self> {
        let names = [
            ("html", Self::Html),
            ("rtf", Self::Rtf),
            ("latex", Self::Latex),
            ("bookmaster", Self::BookMaster),
        ];
        names.into_iter().find(|(known, _)| *known == name).map(|(_, escape)| escape)
    }

    pub fn push(self, value: &str, out: &mut String) {
        let mut may_begin_line = true;
        for character in value.chars() {
            self.keep_apart(character, out);
            match self.replacement(character, may_begin_line) {
                Some(replacement) => out.push_str(replacement),
                // RTF counts in signed UTF-16 units, each followed by a stand-in for old readers.
                None if self == Self::Rtf && !character.is_ascii() => {
                    for &mut unit in character.encode_utf16(&mut [0; 2]) {
                        _ = write!(out, "\\u{}?", unit as i16);
                    }
                }
                None => out.push(character),
            }
            may_begin_line = character.is_whitespace();
        }
    }

    /// Stops TeX from joining `next` and the end of `out` into a ligature, as it does with `--`.
    pub fn keep_apart(self, next: char, out: &mut String) {
        let joins = |last| {
            matches!((last, next), ('-' | '–', '-') | ('\'', '\'') | (',', ',') | ('`' | '!' | '?', '`'))
        };
        if self == Self::Latex && out.ends_with(joins) {
            out.push_str("{}");
        }
    }

    fn replacement(self, character: char, may_begin_line: bool) -> Option<&'static str> {
        Some(match (self, character) {
            (Self::Html, '&') => "&amp;",
            (Self::Html, '<') => "&lt;",
            (Self::Html, '>') => "&gt;",
            (Self::Html, '"') => "&quot;",
            (Self::Html, '\'') => "&#39;",
            (Self::Html, '\n') => "<br>",
            (Self::Rtf, '\\') => r"\\",
            (Self::Rtf | Self::Latex, '{') => r"\{",
            (Self::Rtf | Self::Latex, '}') => r"\}",
            (Self::Rtf, '\n') => r"\line ",
            (Self::Latex, '\\') => r"\textbackslash{}",
            (Self::Latex, '#') => r"\#",
            (Self::Latex, '$') => r"\$",
            (Self::Latex, '%') => r"\%",
            (Self::Latex, '&') => r"\&",
            (Self::Latex, '_') => r"\_",
            (Self::Latex, '^') => r"\textasciicircum{}",
            (Self::Latex, '~') => r"\textasciitilde{}",
            (Self::Latex, '<') => r"\textless{}",
            (Self::Latex, '>') => r"\textgreater{}",
            (Self::Latex, '|') => r"\textbar{}",
            (Self::Latex, '\n') => r"\newline{}",
            (Self::BookMaster, '&') => "&amp.",
            (Self::BookMaster, ':') => "&colon.",
            // At the start of a line, a period begins a control word.
            (Self::BookMaster, '.') if may_begin_line => "&period.",
            _ => return None,
        })
    }

    /// Whether a line may end between these two parts of a word.
    pub fn may_cut(self, before: &str, after: &str) -> bool {
        let recent = &before[before.floor_char_boundary(before.len().saturating_sub(LONGEST_ESCAPE))..];
        let is_open = |start: char, ends: &[char]| {
            recent.rsplit_once(start).is_some_and(|(_, rest)| !rest.contains(ends))
        };
        match self {
            Self::Html => !is_open('&', &[';']) && !is_open('<', &['>']),
            Self::BookMaster => !is_open('&', &['.']) && !after.starts_with('.'),
            Self::Rtf | Self::Latex => {
                let is_in_command = |(_, rest): (&str, &str)| {
                    rest.chars().all(|c| c.is_ascii_alphanumeric() || "-{".contains(c))
                };
                !recent.rsplit_once('\\').is_some_and(is_in_command)
            }
        }
    }
}
