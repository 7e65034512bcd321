//! The words of rule text: items with their quotes and escapes, lists, and settings in brackets.

use crate::diagnostic::{Error, Result, Source, Span};

/// Characters in one item. A letter has five at most, but real rules have slips that ICU accepts.
const LONGEST_ITEM: usize = 100;
/// The largest order, Chinese by strokes, has 93,000.
pub const MOST_ITEMS: usize = 120_000;

pub struct RuleScanner<'a> {
    pub source: Source<'a>,
    /// What is left of the source, or of a part of it.
    pub rest: &'a str,
}

impl<'a> RuleScanner<'a> {
    pub fn offset(&self) -> usize {
        self.source.offset_of(self.rest)
    }

    pub fn error_from(&self, start: usize, message: impl Into<String>) -> Error {
        self.source.error(start..self.offset(), message)
    }

    /// The next character after blanks and comments.
    pub fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start_matches(is_blank);
        while self.rest.starts_with('#') {
            self.rest =
                self.rest.trim_start_matches(|c| !matches!(c, '\n' | '\r')).trim_start_matches(is_blank);
        }
        self.rest.chars().next()
    }

    /// Takes `token`, if it comes next.
    pub fn eat(&mut self, token: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(token) else { return false };
        self.rest = rest;
        true
    }

    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    /// What stands between `[` and its `]`, if that comes next.
    pub fn bracket(&mut self) -> Result<Option<(&'a str, Span)>> {
        if self.peek() != Some('[') {
            return Ok(None);
        }
        let start = self.offset();
        let mut depth = 0;
        while let Some(character) = self.next() {
            match character {
                '\\' => _ = self.next(),
                '[' => depth += 1,
                ']' if depth > 1 => depth -= 1,
                ']' => {
                    let span = start..self.offset();
                    return Ok(Some((self.source.text[start + 1..span.end - 1].trim(), span)));
                }
                _ => {}
            }
        }
        Err(self.source.error_at(start, "this [ is never closed").help("add ], or write '[' for the sign"))
    }

    /// A list of characters, in which `a-z` is a range.
    pub fn characters(&mut self) -> Result<Vec<char>> {
        let mut characters: Vec<char> = self.text()?.chars().collect();
        while self.peek() == Some('-') && characters.len() <= MOST_ITEMS {
            let start = self.offset();
            self.next();
            let following = self.text()?;
            let mut following = following.chars();
            match (characters.last(), following.next()) {
                (Some(&first), Some(last)) if first <= last => {
                    characters.extend((first..=last).skip(1).take(MOST_ITEMS))
                }
                _ => {
                    return Err(self
                        .error_from(start, "this range runs backwards")
                        .help("write the lower character first, as in a-z"));
                }
            }
            characters.extend(following);
        }
        Ok(characters)
    }

    /// The item after `sign`, if that sign comes next.
    pub fn item_after(&mut self, sign: &str) -> Result<Option<String>> {
        self.peek();
        if self.eat(sign) { self.item().map(Some) } else { Ok(None) }
    }

    pub fn item(&mut self) -> Result<String> {
        self.peek();
        let start = self.offset();
        let text = self.text()?;
        if text.chars().count() > LONGEST_ITEM {
            let error = self.error_from(start, format!("an item has at most {LONGEST_ITEM} characters"));
            return Err(error.help("put < between the letters"));
        }
        Ok(text)
    }

    fn text(&mut self) -> Result<String> {
        self.peek();
        let start = self.offset();
        let mut text = String::new();
        let mut open_quote = None;
        while let Some(character) = self.rest.chars().next() {
            let at = self.offset();
            if self.eat("''") {
                text.push('\'');
            } else if self.eat("'") {
                open_quote = if open_quote.is_some() { None } else { Some(at) };
            } else if character == '\\' && (open_quote.is_none() || self.rest[1..].starts_with(['u', 'U'])) {
                text.push(self.escape()?);
            } else if open_quote.is_none() && (character.is_ascii_punctuation() || is_blank(character)) {
                break;
            } else {
                text.push(character);
                self.next();
            }
        }
        if let Some(at) = open_quote {
            return Err(self
                .source
                .error_at(at, "this quote is never closed")
                .help("write '' for an apostrophe"));
        }
        if text.is_empty() {
            return Err(self
                .source
                .error_at(start, "expected a letter here")
                .help("put signs in quotes, as in '-'"));
        }
        if text.contains(['\0', '\u{FFFD}', '\u{FFFE}', '\u{FFFF}']) {
            return Err(self
                .error_from(start, "U+0000 and U+FFFD to U+FFFF have fixed places")
                .help("remove this rule"));
        }
        Ok(text)
    }

    fn escape(&mut self) -> Result<char> {
        let start = self.offset();
        self.next();
        let code = match self.next() {
            Some('u') => match self.hexadecimal(4) {
                Some(high @ 0xD800..0xDC00) if self.eat("\\u") => {
                    let low = self.hexadecimal(4).filter(|low| (0xDC00..0xE000).contains(low));
                    low.map(|low| 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00))
                }
                code => code,
            },
            Some('U') => self.hexadecimal(8),
            other => other.map(u32::from),
        };
        let help = "write \\u and four hexadecimal digits, or \\U and eight";
        code.and_then(char::from_u32)
            .ok_or_else(|| self.error_from(start, "this escape names no character").help(help))
    }

    fn hexadecimal(&mut self, length: usize) -> Option<u32> {
        let digits =
            self.rest.get(..length).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        self.rest = &self.rest[length..];
        u32::from_str_radix(digits, 16).ok()
    }
}

/// Unicode's `Pattern_White_Space`.
fn is_blank(character: char) -> bool {
    matches!(character, '\t'..='\r' | ' ' | '\u{85}' | '\u{200E}' | '\u{200F}' | '\u{2028}' | '\u{2029}')
}
