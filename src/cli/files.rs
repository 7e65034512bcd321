//! Reads the text files that options name.

use std::path::Path;

use crate::diagnostic::{Error, Result, Warnings};
use crate::encoding;
use crate::read::display_name;

pub fn read_text(path: &Path, limit: usize, warnings: &mut Warnings) -> Result<String> {
    Ok(nfc(&read_verbatim(path, limit, warnings)?))
}

/// Without composing, which in rules would join a mark to the operator or the item before it.
pub fn read_verbatim(path: &Path, limit: usize, warnings: &mut Warnings) -> Result<String> {
    let (name, bytes) = (display_name(path), encoding::read_file(path, limit)?);
    if bytes.starts_with(b"PK\x03\x04")
        || bytes.starts_with(b"%PDF-")
        || bytes.starts_with(b"\xD0\xCF\x11\xE0")
    {
        return Err(Error::new("this is not a text file").in_file(name).help("save it as plain text"));
    }
    encoding::decode(&bytes, &name, None, warnings).map(String::from)
}

/// `text` composed, as a dictionary's values are.
pub fn nfc(text: &str) -> String {
    icu_normalizer::ComposingNormalizerBorrowed::new_nfc().normalize(text).into_owned()
}
