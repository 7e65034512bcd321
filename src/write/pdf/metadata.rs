//! What the file says about itself: its title and date, the standards that it meets, and its colours.

use chrono::{Datelike, NaiveDateTime, Timelike};
use pdf_writer::{Date, Ref, TextStr};
use xmp_writer::{DateTime, LangId, Timezone, XmpWriter};

use super::file::File;
use crate::write::PdfStandard;

const CREATOR: &str = concat!("dictprint ", env!("CARGO_PKG_VERSION"));

pub struct Metadata {
    pub title: String,
    /// It may be empty.
    pub author: String,
    pub language: String,
    pub date: NaiveDateTime,
    pub is_right_to_left: bool,
    /// Whether a viewer shows two pages side by side.
    pub has_spreads: bool,
}

impl Metadata {
    /// Writes the same facts in both forms that PDF has, and returns the one in XMP.
    pub fn write(&self, standards: &[PdfStandard], file: &mut File) -> Ref {
        let now = self.date;
        let year = now.year().clamp(0, 9999) as u16;
        let [month, day, hour, minute, second] =
            [now.month(), now.day(), now.hour(), now.minute(), now.second()].map(|part| part as u8);
        let [info_id, xmp_id] = [file.new_id(), file.new_id()];

        let date =
            Date::new(year).month(month).day(day).hour(hour).minute(minute).second(second).utc_offset_hour(0);
        let mut info = file.pdf.document_info(info_id);
        info.title(TextStr(&self.title)).creator(TextStr(CREATOR)).creation_date(date).modified_date(date);
        if !self.author.is_empty() {
            info.author(TextStr(&self.author));
        }
        drop(info);

        let date = DateTime::new(year, month, day, hour, minute, second, Timezone::Utc);
        let mut xmp = XmpWriter::new();
        xmp.title([(None, self.title.as_str())]).creator_tool(CREATOR).create_date(date).modify_date(date);
        xmp.language([LangId(&self.language)]).format("application/pdf");
        if !self.author.is_empty() {
            xmp.creator([self.author.as_str()]);
        }
        if standards.contains(&PdfStandard::Archival) {
            xmp.pdfa_part(2).pdfa_conformance("B");
        }
        if standards.contains(&PdfStandard::Accessible) {
            xmp.pdfua_part(1);
            // PDF/A wants each property explained that it does not know itself.
            xmp.extension_schemas().pdfua_id().properties().describe_part();
        }
        file.pdf.metadata(xmp_id, xmp.finish(None).as_bytes());
        xmp_id
    }
}

/// An ICC profile of version 2 for sRGB, which tells an archive what the file's colours mean.
pub fn srgb_profile() -> Vec<u8> {
    const WHITE: [f64; 3] = [0.9642, 1.0, 0.8249];
    let fixed =
        |numbers: [f64; 3]| numbers.map(|number| ((number * 65536.0).round() as i32).to_be_bytes()).concat();
    let color = |numbers| [b"XYZ \0\0\0\0".as_slice(), &fixed(numbers)].concat();
    let mut curve = b"curv\0\0\0\0\0\0\x01\0".to_vec();
    for step in 0..=255 {
        let encoded = f64::from(step) / 255.0;
        let light = if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) };
        curve.extend(((light * 65535.0).round() as u16).to_be_bytes());
    }
    // Each is a multiple of four bytes long.
    let tags = [
        (b"desc", [b"desc\0\0\0\0\0\0\0\x05sRGB\0".as_slice(), &[0; 79]].concat()),
        (b"cprt", b"text\0\0\0\0No rights reserved\0\0".to_vec()),
        (b"wtpt", color(WHITE)),
        (b"rXYZ", color([0.4361, 0.2225, 0.0139])),
        (b"gXYZ", color([0.3851, 0.7169, 0.0971])),
        (b"bXYZ", color([0.1431, 0.0606, 0.7141])),
        (b"rTRC", curve.clone()),
        (b"gTRC", curve.clone()),
        (b"bTRC", curve),
    ];

    let mut profile = vec![0; 128];
    profile[8..24].copy_from_slice(b"\x02\x10\0\0mntrRGB XYZ ");
    profile[24..30].copy_from_slice(&[2000, 1, 1].map(u16::to_be_bytes).concat());
    profile[36..40].copy_from_slice(b"acsp");
    profile[68..80].copy_from_slice(&fixed(WHITE));
    profile.extend((tags.len() as u32).to_be_bytes());
    let mut offset = profile.len() + 12 * tags.len();
    for (name, bytes) in &tags {
        profile.extend([**name, (offset as u32).to_be_bytes(), (bytes.len() as u32).to_be_bytes()].concat());
        offset += bytes.len();
    }
    profile.extend(tags.into_iter().flat_map(|(_, bytes)| bytes));
    profile[..4].copy_from_slice(&(offset as u32).to_be_bytes());
    profile
}
