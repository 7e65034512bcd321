//! Reads the text files that options name.

use std::path::Path;

use crate::diagnostic::{Error, Result, Warnings};
use crate::encoding;
use crate::read::{archive, display_name};
use crate::text::composed;

pub fn read_text(path: &Path, limit: usize, warnings: &mut Warnings) -> Result<String> {
    Ok(composed(&read_verbatim(path, limit, warnings)?).into())
}

/// Without composing, which in rules would join a mark to the operator or the item before it.
pub fn read_verbatim(path: &Path, limit: usize, warnings: &mut Warnings) -> Result<String> {
    let (name, bytes) = (display_name(path), encoding::read_file(path, limit)?);
    if archive::is_zip(&bytes) || archive::is_compound_file(&bytes) || bytes.starts_with(b"%PDF-") {
        return Err(Error::new("this is not a text file").in_file(name).help("save it as plain text"));
    }
    encoding::decode(&bytes, &name, None, warnings).map(String::from)
}
