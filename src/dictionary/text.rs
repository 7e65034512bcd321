//! The text of all values. What a file spells in its stored form stays where it is; the rest is copied.

use std::borrow::Cow;

use prefetch_index::prefetch_index;

use super::clean::{is_surely_clean, stored_form};
use crate::bytes;
use crate::encoding::SharedText;

/// Offsets are 32 bits wide, and most of them are kept for the copies.
const LARGEST_FILE: usize = 1 << 30;

/// Offsets count through the file, and then on through the copies.
#[derive(Debug, Clone, Default)]
pub struct TextBuffer {
    file: SharedText,
    copies: String,
}

/// Where a value begins, and how long it is.
pub type TextRange = (u32, u32);

impl TextBuffer {
    pub fn beginning_with(file: &SharedText) -> Self {
        let file = if file.len() <= LARGEST_FILE { file.clone() } else { SharedText::default() };
        Self { file, copies: String::new() }
    }

    pub fn len(&self) -> usize {
        self.file.len() + self.copies.len()
    }

    /// Only a hint: where address space is short, the buffer grows as it goes.
    pub fn reserve(&mut self, bytes: usize) {
        let _ = self.copies.try_reserve(bytes);
    }

    #[inline]
    fn locate(&self, start: u32) -> (&str, usize) {
        match (start as usize).checked_sub(self.file.len()) {
            Some(start) => (&self.copies, start),
            None => (&self.file, start as usize),
        }
    }

    #[inline]
    pub fn get(&self, (start, length): TextRange) -> &str {
        let (text, start) = self.locate(start);
        &text[start..start + length as usize]
    }

    /// Like [`Self::get`], without looking at the text, which may be far from the cache.
    #[inline]
    pub fn bytes(&self, (start, length): TextRange) -> &[u8] {
        let (text, start) = self.locate(start);
        &text.as_bytes()[start..start + length as usize]
    }

    #[inline]
    pub fn warm(&self, (start, length): TextRange) {
        let (text, start) = self.locate(start);
        prefetch_index(text, start);
        prefetch_index(text, start + length as usize);
    }

    /// A value with a `<` is always a copy, so that a search for HTML need not go through the file again.
    pub fn has_bracket(&self, place: TextRange) -> bool {
        place.0 as usize >= self.file.len() && bytes::any(self.bytes(place), |some| some.equal(b'<'))
    }

    /// Where `part` begins, if it is a slice of the file.
    fn offset_in_file(&self, part: &str) -> Option<usize> {
        let offset = part.as_ptr().addr().wrapping_sub(self.file.as_ptr().addr());
        (offset < self.file.len()).then_some(offset)
    }

    /// The place of `raw` if it lies in the file, needs no cleaning, and has neither a line break nor a `<`.
    #[inline]
    pub fn find_plain(&self, raw: &str) -> Option<TextRange> {
        let start = self.offset_in_file(raw)?;
        is_surely_clean(raw, &self.file.as_bytes()[start..]).then_some((start as u32, raw.len() as u32))
    }

    /// Keeps the stored form of `raw`.
    pub fn add(&mut self, raw: &str) -> TextRange {
        match stored_form(raw) {
            Cow::Borrowed(value)
                if let Some(start) = self.offset_in_file(value)
                    && !value.contains('<') =>
            {
                (start as u32, value.len() as u32)
            }
            value => self.copy(&value),
        }
    }

    pub fn copy(&mut self, value: &str) -> TextRange {
        let start = self.len();
        self.copies.push_str(value);
        (start as u32, value.len() as u32)
    }

    /// Where the offsets of another text with the same file lie once it is appended.
    pub fn shift(&self) -> impl Fn(u32) -> u32 + use<> {
        let file = self.file.len() as u32;
        let copies = self.copies.len() as u32;
        move |start| if start < file { start } else { start.wrapping_add(copies) }
    }

    pub fn append(&mut self, later: Self) {
        self.copies.push_str(&later.copies);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::encoding::{Bytes, decode_shared};

    #[test]
    fn a_file_is_copied_only_where_it_needs_cleaning_or_has_a_tag() {
        let bytes = Arc::new(Bytes::Small("Tür, дверь ,e\u{301},<b>".into()));
        let (file, _) = decode_shared(bytes, "", None, &mut Default::default()).unwrap();
        let mut text = TextBuffer::beginning_with(&file);
        let places =
            Vec::from_iter(file.split(',').map(|raw| text.find_plain(raw).unwrap_or_else(|| text.add(raw))));
        assert_eq!(Vec::from_iter(places.iter().map(|&place| text.get(place))), ["Tür", "дверь", "é", "<b>"]);
        assert_eq!(text.copies, "é<b>");
        assert!(text.has_bracket(places[3]) && !text.has_bracket(places[2]));
    }
}
