//! Text to bytes, with the line ends and in the encoding that were asked for.

use std::collections::BTreeSet;
use std::io::Write;

use crate::diagnostic::{Code, Error, Result, Warnings, list, option};
use crate::encoding::Encoding;
use crate::text;

/// Small pages are written together, to save calls to the system.
const WRITE_SIZE: usize = 32 << 10;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Newline {
    #[default]
    Lf,
    Crlf,
}

pub struct Encoder<'a> {
    newline: Newline,
    /// UTF-8 if none.
    pub encoding: Option<Encoding>,
    /// Whether what the encoding lacks is written as HTML's `&#331;`.
    pub writes_references: bool,
    out: &'a mut dyn Write,
    bytes: Vec<u8>,
    missing: BTreeSet<char>,
}

impl<'a> Encoder<'a> {
    pub fn new(newline: Newline, encoding: Option<Encoding>, out: &'a mut dyn Write) -> Self {
        Self { newline, encoding, writes_references: false, out, bytes: Vec::new(), missing: BTreeSet::new() }
    }

    pub fn push(&mut self, lines: &str) -> Result<()> {
        match self.newline {
            Newline::Lf => self.push_as_is(lines),
            Newline::Crlf => self.push_as_is(&lines.replace('\n', "\r\n")),
        }
    }

    pub fn push_as_is(&mut self, text: &str) -> Result<()> {
        match self.encoding.filter(|&encoding| encoding != Encoding::UTF_8) {
            None => self.bytes.extend_from_slice(text.as_bytes()),
            Some(encoding) => text.chars().for_each(|character| self.encode(character, encoding)),
        }
        if self.bytes.len() >= WRITE_SIZE {
            self.out.write_all(&self.bytes).map_err(Error::output)?;
            self.bytes.clear();
        }
        Ok(())
    }

    fn encode(&mut self, character: char, encoding: Encoding) {
        if encoding.encode(character, &mut self.bytes) {
            return;
        }
        if self.writes_references {
            self.bytes.extend(format!("&#{};", u32::from(character)).bytes());
        } else if !text::plain_digit(character).is_some_and(|digit| encoding.encode(digit, &mut self.bytes)) {
            self.missing.insert(character);
            encoding.encode('?', &mut self.bytes);
        }
    }

    /// In place of any text.
    pub fn push_file(&mut self, bytes: &[u8]) -> Result<()> {
        self.out.write_all(bytes).map_err(Error::output)
    }

    pub fn finish(self, warnings: &mut Warnings) -> Result<()> {
        self.out.write_all(&self.bytes).and_then(|()| self.out.flush()).map_err(Error::output)?;
        if let Some(encoding) = self.encoding
            && !self.missing.is_empty()
        {
            let missing = list(self.missing.into_iter().map(String::from), 30);
            let warning = Error::new(format!(
                "{} lacks these characters, which print as ?: {missing}",
                encoding.name()
            ));
            warnings.push(
                Code::MissingCharacters,
                warning.help(format!("choose another {}, or print a PDF", option("output-encoding"))),
            );
        }
        Ok(())
    }
}
