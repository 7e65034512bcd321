//! Zip files: workbooks, Word documents, and the LIFT exports of FieldWorks and The Combine.

use std::io::Cursor;
use std::sync::Arc;

use zip::ZipArchive;

use crate::diagnostic::{Error, Result, list, quote};
use crate::host::{Folder, Unread};

/// A small file can claim to hold terabytes.
pub const LARGEST_UNPACKED: usize = 512 << 20;

pub struct Unpacked {
    pub name: String,
    pub bytes: Vec<u8>,
    pub folder: Folder,
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The container of Microsoft's formats before 2007.
pub fn is_compound_file(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

/// The files in a zip, unless it is none or is damaged.
pub fn names(bytes: &[u8]) -> Option<Vec<String>> {
    if !is_zip(bytes) {
        return None;
    }
    let archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let all = archive.file_names().flatten().map(String::from);
    // macOS keeps a second file of each name there.
    Some(all.filter(|name| !name.starts_with("__MACOSX/")).collect())
}

pub fn cut_off(bytes: &[u8]) -> Error {
    Error::new(format!("the zip file ends at byte {} without its table of contents", bytes.len()))
        .help("it is cut off or damaged; copy or export it again")
}

/// The file at `path` in a zip, and the folder in which it lies there.
pub fn unpack(bytes: &[u8], path: &str) -> Result<Unpacked> {
    let archive = ZipArchive::new(Cursor::new(Arc::from(bytes))).map_err(|_| cut_off(bytes))?;
    let (prefix, file) = path.split_at(path.rfind('/').map_or(0, |at| at + 1));
    let folder = Folder::Zip { archive, prefix: prefix.to_owned() };
    let is_outside = path.starts_with('/') || path.split(['/', '\\']).any(|step| step == "..");
    let bytes = if is_outside { Err(Unread::Outside) } else { folder.read(file, LARGEST_UNPACKED) };
    let bytes = bytes.map_err(|fault| {
        Error::new(format!("{} in the zip file {fault}", quote(path))).help("export or save it again")
    })?;
    Ok(Unpacked { name: path.to_owned(), bytes, folder })
}

/// The LIFT file in `bytes`, if they are a zip that has one.
pub fn unpack_lift(bytes: &[u8]) -> Result<Option<Unpacked>> {
    let mut lifts = names(bytes).unwrap_or_default();
    lifts.retain(|name| name.to_lowercase().ends_with(".lift"));
    match lifts.as_slice() {
        [] => Ok(None),
        [lift] => unpack(bytes, lift).map(Some),
        several => {
            let names = list(several.iter().map(|name| quote(name)), 5);
            Err(Error::new(format!("the zip file holds several LIFT files: {names}"))
                .help("unpack it, and name the one to print"))
        }
    }
}
