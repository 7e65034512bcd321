//! Limits on what a workbook may unpack to. A small file can claim to hold terabytes.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::damaged;
use crate::diagnostic::{Error, Result};
use crate::dictionary::MOST_FIELDS;
use crate::read::archive;

const LARGEST_UNPACKED: u64 = archive::LARGEST_UNPACKED as u64;
/// An ods sheet is read into one rectangle, from its first cell with a value to its last.
const MOST_ODS_CELLS: u64 = 20_000_000;

/// One element may stand for any number of equal cells, each of which then takes memory.
const MOST_ODS_COPIES: u64 = 2_000_000;

fn too_large(what: String) -> Error {
    Error::new(format!("the workbook unpacks to more than the limit of {what}")).help("save the sheet as CSV")
}

fn too_many_bytes() -> Error {
    too_large(format!("{} MB", LARGEST_UNPACKED >> 20))
}

/// Checks the sizes and checksums of a zipped workbook. An xls file is not packed.
pub fn checked_archive(bytes: &[u8]) -> Result<Option<ZipArchive<Cursor<&[u8]>>>> {
    if !bytes.starts_with(b"PK") {
        return Ok(None);
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes))
        .map_err(|_| damaged(format!("it ends at byte {} without its table of contents", bytes.len())))?;
    let mut total = 0_u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).into_owned();
        let size = part.size();
        total = total.saturating_add(size);
        if total > LARGEST_UNPACKED {
            return Err(too_many_bytes());
        }
        let unpacked = io::copy(&mut part.take(size + 1), &mut io::sink());
        if unpacked.map_err(|cause| damaged(format!("{name}: {cause}")))? != size {
            return Err(damaged(format!("{name} is not as long as it says")));
        }
    }
    Ok(Some(archive))
}

pub fn check_ods(cells: u64, copies: u64, text_bytes: u64) -> Result<()> {
    if cells > MOST_ODS_CELLS {
        return Err(too_large(format!("{} million cells", MOST_ODS_CELLS / 1_000_000)));
    }
    if copies > MOST_ODS_COPIES {
        return Err(too_large(format!("{} million repeated cells", MOST_ODS_COPIES / 1_000_000)));
    }
    if text_bytes > LARGEST_UNPACKED { Err(too_many_bytes()) } else { Ok(()) }
}

/// Counts the text of the cells, of which many may repeat one shared string.
#[derive(Default)]
pub struct Budget(u64);

impl Budget {
    pub fn spend(&mut self, column: u32, text: &str) -> Result<()> {
        self.0 += text.len() as u64 + 16;
        if column as usize >= MOST_FIELDS {
            return Err(too_large(format!("{MOST_FIELDS} columns")));
        }
        if self.0 > LARGEST_UNPACKED { Err(too_many_bytes()) } else { Ok(()) }
    }
}
