//! Packed files: gzip, and the zip files of workbooks, Word documents, and the LIFT exports of FieldWorks and The Combine.

use std::io::{Cursor, Read};
use std::sync::Arc;

use flate2::read::MultiGzDecoder;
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

/// A dictzip file is one too.
pub fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x1F\x8B")
}

pub fn gunzip(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut unpacked = Vec::new();
    if let Err(cause) =
        MultiGzDecoder::new(bytes).take(LARGEST_UNPACKED as u64 + 1).read_to_end(&mut unpacked)
    {
        let message =
            format!("cannot unpack the gzip file past byte {} of its contents: {cause}", unpacked.len());
        return Err(Error::new(message).help("it is cut off or damaged; copy or download it again"));
    }
    if unpacked.len() > LARGEST_UNPACKED {
        let message =
            format!("the gzip file unpacks to more than the limit of {} MB", LARGEST_UNPACKED >> 20);
        return Err(Error::new(message).help("unpack it, and name the dictionary in it"));
    }
    Ok(unpacked)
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
