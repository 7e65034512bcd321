//! Limits on what a workbook may unpack to. A small file can claim to hold terabytes.

use std::io::{self, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};

use super::damaged;
use crate::diagnostic::{Error, Result};
use crate::dictionary::MOST_FIELDS;

const LARGEST_UNPACKED: u64 = 512 << 20;
/// An ods sheet is read into one rectangle, from its first cell with a value to its last.
const MOST_ODS_CELLS: u64 = 20_000_000;

fn too_large(what: String) -> Error {
    Error::new(format!("the workbook unpacks to more than the limit of {what}")).help("save the sheet as CSV")
}

fn too_many_bytes() -> Error {
    too_large(format!("{} MB", LARGEST_UNPACKED >> 20))
}

/// Checks the sizes and checksums of a zipped workbook. An xls file is not packed.
pub fn check(bytes: &[u8]) -> Result<()> {
    if !bytes.starts_with(b"PK") {
        return Ok(());
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))
        .map_err(|_| damaged(format!("it ends at byte {} without its table of contents", bytes.len())))?;
    let mut total = 0_u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let (name, size) = (String::from_utf8_lossy(part.name_raw()).into_owned(), part.size());
        total = total.saturating_add(size);
        if total > LARGEST_UNPACKED {
            return Err(too_many_bytes());
        }
        let unpacked = io::copy(&mut part.take(size + 1), &mut io::sink());
        if unpacked.map_err(|cause| damaged(format!("{name}: {cause}")))? != size {
            return Err(damaged(format!("{name} is not as long as it says")));
        }
    }
    archive.by_name("content.xml").map_or(Ok(()), check_ods)
}

/// Measures the sheets of an ods file, where one element may stand for many rows or columns.
fn check_ods(content: impl Read) -> Result<()> {
    let attribute = |tag: &BytesStart<'_>, name: &str| {
        let found =
            tag.attributes().flatten().find(|attribute| attribute.key.local_name().into_inner() == name);
        found.map(|attribute| attribute.value.parse::<u32>().map_or(1, u64::from))
    };
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let (mut buffer, mut depth) = (Vec::new(), 0_usize);
    let (mut earlier_sheets, mut rows, mut columns, mut height, mut width) = (0_u64, 0_u64, 0_u64, 0, 0);
    let (mut row_copies, mut cell_copies, mut text_bytes) = (1, 1_u64, 0_u64);
    loop {
        buffer.clear();
        let event =
            reader.read_event_into(&mut buffer).map_err(|cause| damaged(format!("row {rows}: {cause}")))?;
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                depth += usize::from(matches!(event, Event::Start(_)));
                match tag.local_name().into_inner() {
                    "table" => {
                        (earlier_sheets, rows, height, width) = (earlier_sheets + height * width, 0, 0, 0)
                    }
                    "table-row" => {
                        row_copies = attribute(tag, "number-rows-repeated").unwrap_or(1);
                        (rows, columns) = (rows + row_copies, 0);
                    }
                    "table-cell" | "covered-table-cell" => {
                        let copies = attribute(tag, "number-columns-repeated").unwrap_or(1);
                        (columns, cell_copies) = (columns + copies, copies.saturating_mul(row_copies));
                        if attribute(tag, "value-type").is_some() {
                            (height, width) = (rows, width.max(columns));
                        }
                    }
                    "s" => {
                        text_bytes = text_bytes
                            .saturating_add(cell_copies.saturating_mul(attribute(tag, "c").unwrap_or(1)))
                    }
                    _ => {}
                }
            }
            Event::Text(text) if !text.trim().is_empty() => {
                text_bytes = text_bytes.saturating_add(cell_copies.saturating_mul(text.len() as u64));
            }
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof if depth == 0 => return Ok(()),
            Event::Eof => return Err(damaged(format!("its sheet ends in row {rows}"))),
            _ => {}
        }
        if height.saturating_mul(width).saturating_add(earlier_sheets) > MOST_ODS_CELLS {
            return Err(too_large(format!("{} million cells", MOST_ODS_CELLS / 1_000_000)));
        }
        if text_bytes > LARGEST_UNPACKED {
            return Err(too_many_bytes());
        }
    }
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
