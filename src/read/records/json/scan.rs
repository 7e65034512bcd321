//! Steps through the outer array or object of a JSON text. serde_json reads the values in it.

use std::borrow::Cow;
use std::marker::PhantomData;

use serde::de::{DeserializeSeed, IgnoredAny};
use serde_json::value::RawValue;

use crate::diagnostic::{Error, Result, Source};
use crate::encoding::SharedText;
use crate::read::DEEPEST_NESTING;
use crate::read::parts::Stop;

#[derive(Clone, Copy)]
pub struct JsonScanner<'a> {
    pub source: Source<'a>,
    pub shared_text: &'a SharedText,
    pub origin: Option<&'a OriginalFile<'a>>,
}

/// The file that the JSON text was rewritten from, into which messages point.
pub struct OriginalFile<'a> {
    pub source: Source<'a>,
    /// Offsets in the JSON, ascending, each with its own.
    pub places: Vec<(u32, u32)>,
}

impl OriginalFile<'_> {
    pub fn place(&self, offset: usize) -> usize {
        let before = &self.places[..self.places.partition_point(|&(own, _)| own as usize <= offset)];
        before.last().map_or(0, |&(_, place)| place as usize)
    }
}

pub struct JsonMember<'a> {
    pub key: Cow<'a, str>,
    /// The value's text, unparsed but known to be valid.
    pub value: &'a str,
}

impl<'a> JsonScanner<'a> {
    pub fn byte(&self, offset: usize) -> Option<u8> {
        self.source.text.as_bytes().get(offset).copied()
    }

    pub fn past_blanks(&self, offset: usize) -> usize {
        let rest = &self.source.text.as_bytes()[offset..];
        offset + rest.iter().take_while(|byte| byte.is_ascii_whitespace()).count()
    }

    /// Reads the value at `offset`, and tells where the next thing begins.
    pub fn value<S: DeserializeSeed<'a>>(&self, offset: usize, seed: S) -> Result<(S::Value, usize)> {
        let mut deserializer = serde_json::Deserializer::from_str(&self.source.text[offset..]);
        let value = seed.deserialize(&mut deserializer).map_err(|cause| self.placed(offset, &cause))?;
        let length = deserializer.into_iter::<IgnoredAny>().byte_offset();
        Ok((value, self.past_blanks(offset + length)))
    }

    pub fn raw(&self, offset: usize) -> Result<(&'a str, usize)> {
        self.value(offset, PhantomData::<&RawValue>).map(|(raw, next)| (raw.get(), next))
    }

    /// Reads `"key":`, and tells where the value begins.
    pub fn key(&self, offset: usize) -> Result<(Cow<'a, str>, usize)> {
        if self.byte(offset) != Some(b'"') {
            return Err(self.expected(offset, "a key in double quotes"));
        }
        let (key, colon) = self.value(offset, KeySeed)?;
        match self.byte(colon) {
            Some(b':') => Ok((key, self.past_blanks(colon + 1))),
            _ => Err(self.expected(colon, "`:`")),
        }
    }

    /// Steps into the array or object at `offset`.
    pub fn enter(&self, offset: usize) -> Stop {
        let inside = self.past_blanks(offset + 1);
        let closer = self.byte(offset).map(|opener| opener + 2);
        if self.byte(inside) == closer {
            Stop::End(self.past_blanks(inside + 1))
        } else {
            Stop::Before(inside)
        }
    }

    /// Steps over the comma after an item, or over the `closer` after the last.
    pub fn after_item(&self, offset: usize, closer: u8) -> Result<Stop> {
        match self.byte(offset) {
            Some(b',') => Ok(Stop::Before(self.past_blanks(offset + 1))),
            Some(byte) if byte == closer => Ok(Stop::End(self.past_blanks(offset + 1))),
            _ => Err(self.expected(offset, &format!("`,` or `{}`", char::from(closer)))),
        }
    }

    /// The items of the array at `offset`, and where the array ends.
    pub fn items(&self, offset: usize) -> Result<(Vec<&'a str>, usize)> {
        let mut items = Vec::new();
        let mut stop = self.enter(offset);
        loop {
            match stop {
                Stop::End(end) => return Ok((items, end)),
                Stop::Before(start) => {
                    let (item, next) = self.raw(start)?;
                    items.push(item);
                    stop = self.after_item(next, b']')?;
                }
            }
        }
    }

    /// The members of the object at `offset`, and where it ends.
    ///
    /// Stops early, with a last member whose value is all the text from there, where `is_last` says.
    pub fn members(
        &self,
        offset: usize,
        is_last: impl Fn(&[JsonMember<'a>], &str, usize) -> bool,
    ) -> Result<(Vec<JsonMember<'a>>, Option<usize>)> {
        self.more_members(self.enter(offset), is_last)
    }

    pub fn more_members(
        &self,
        mut stop: Stop,
        is_last: impl Fn(&[JsonMember<'a>], &str, usize) -> bool,
    ) -> Result<(Vec<JsonMember<'a>>, Option<usize>)> {
        let mut members = Vec::new();
        loop {
            let (key, start) = match stop {
                Stop::End(end) => return Ok((members, Some(end))),
                Stop::Before(start) => self.key(start)?,
            };
            if is_last(&members, &key, start) {
                members.push(JsonMember { key, value: &self.source.text[start..] });
                return Ok((members, None));
            }
            let (value, next) = self.raw(start)?;
            members.push(JsonMember { key, value });
            stop = self.after_item(next, b'}')?;
        }
    }

    /// The members of `object`, which is a slice of the text; none if it is no object.
    pub fn members_of(&self, object: &str) -> Result<Vec<JsonMember<'a>>> {
        match object.starts_with('{') {
            true => Ok(self.members(self.source.offset_of(object), |_, _, _| false)?.0),
            false => Ok(Vec::new()),
        }
    }

    /// The text of a string, number or boolean as written; `null` is empty.
    pub fn text(&self, raw: &'a str) -> Result<Cow<'a, str>> {
        scalar(raw).map_err(|cause| self.placed(self.source.offset_of(raw), &cause))
    }

    /// Like [`Self::text`], but a list gives its items with commas between them.
    pub fn joined(&self, raw: &'a str) -> Result<String> {
        let items = if raw.starts_with('[') { self.items(self.source.offset_of(raw))?.0 } else { vec![raw] };
        Ok(items.into_iter().map(|item| self.text(item)).collect::<Result<Vec<_>>>()?.join(", "))
    }

    pub fn expected(&self, offset: usize, what: &str) -> Error {
        self.error(offset, format!("expected {what}"))
    }

    /// A fault in `value`, which is a slice of the text.
    pub fn fault(&self, value: &str, message: String) -> Error {
        match self.origin {
            Some(origin) => origin.source.error_at(origin.place(self.source.offset_of(value)), message),
            None => self.source.error(self.source.span_of(value), message),
        }
    }

    pub fn error(&self, offset: usize, message: String) -> Error {
        if let Some(origin) = self.origin {
            return origin.source.error_at(origin.place(offset), message).help("give all entries one shape");
        }
        if offset >= self.source.text.len() {
            self.source
                .error_at(offset, "the JSON ends too early")
                .help("the file is cut off, or a bracket or quote is not closed")
        } else {
            self.source.error_at(offset, message).help("check the commas, quotes and brackets here; JSON has no comments and no comma after the last item")
        }
    }

    /// serde_json counts lines and columns from `start`, where it began.
    pub fn placed(&self, start: usize, cause: &serde_json::Error) -> Error {
        let text = &self.source.text[start..];
        let lines: usize =
            text.split_inclusive('\n').take(cause.line().saturating_sub(1)).map(str::len).sum();
        let offset =
            if cause.is_eof() { usize::MAX } else { start + lines + cause.column().saturating_sub(1) };
        let message = without_place(cause).replace("recursion limit exceeded", &too_deep());
        let error = self.error(offset, message);
        if cause.is_data() {
            error.help("see the page on inputs for the shapes of JSON that are read")
        } else {
            error
        }
    }
}

pub fn too_deep() -> String {
    format!("values are nested deeper than the limit of {DEEPEST_NESTING}")
}

pub fn without_place(cause: &serde_json::Error) -> String {
    let message = cause.to_string();
    message.rsplit_once(" at line ").map_or(message.as_str(), |(message, _)| message).to_owned()
}

pub fn scalar(raw: &str) -> serde_json::Result<Cow<'_, str>> {
    match raw.as_bytes() {
        [b'"', inside @ .., _] if !inside.contains(&b'\\') => Ok(raw[1..raw.len() - 1].into()),
        [b'"', ..] => serde_json::from_str::<String>(raw).map(Cow::Owned),
        b"null" => Ok("".into()),
        _ => Ok(raw.into()),
    }
}

/// Reads a key without copying it, if it has no escapes.
pub struct KeySeed;

impl<'de> DeserializeSeed<'de> for KeySeed {
    type Value = Cow<'de, str>;

    fn deserialize<D: serde::Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<'de> serde::de::Visitor<'de> for KeySeed {
    type Value = Cow<'de, str>;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("a key")
    }

    fn visit_borrowed_str<E>(self, key: &'de str) -> Result<Self::Value, E> {
        Ok(key.into())
    }

    fn visit_str<E>(self, key: &str) -> Result<Self::Value, E> {
        Ok(key.to_owned().into())
    }
}

/// A list or an object as a reader would write it: `Hand: hand, Schuh: shoe`.
pub fn as_text(mut raw: &str) -> serde_json::Result<String> {
    let mut text = String::new();
    while let Some(sign) = raw.chars().next() {
        let mut length = sign.len_utf8();
        match sign {
            '{' | '}' | '[' | ']' | ' ' | '\t' | '\n' | '\r' => {}
            ':' | ',' => text.extend([sign, ' ']),
            _ => {
                let mut values = serde_json::Deserializer::from_str(raw).into_iter::<IgnoredAny>();
                values.next().transpose()?;
                length = values.byte_offset().max(length);
                text += &scalar(&raw[..length])?;
            }
        }
        raw = &raw[length..];
    }
    Ok(text)
}
