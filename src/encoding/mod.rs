//! Character encodings: the one step from bytes to text for every input, and back for printers.

mod buffer;
mod decode;
mod guess;

use std::str::FromStr;

use oem_cp::code_table::{DECODING_TABLE_CP_MAP, ENCODING_TABLE_CP_MAP};

pub use buffer::{Bytes, SharedText};
pub use decode::{decode, decode_shared};

use crate::diagnostic::quote;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    /// Unicode, Windows, ISO and East Asian encodings.
    Web(&'static encoding_rs::Encoding),
    Dos(u16),
    /// Read as Windows-1252, as its files often are; written without that code page's extras.
    Latin1,
    Ascii,
}

impl Encoding {
    pub const UTF_8: Self = Self::Web(encoding_rs::UTF_8);

    pub fn name(self) -> String {
        match self {
            Self::Web(encoding) => encoding.name().to_lowercase(),
            Self::Dos(number) => format!("cp{number}"),
            Self::Latin1 => "iso-8859-1".into(),
            Self::Ascii => "ascii".into(),
        }
    }

    /// What a browser knows it as.
    pub fn web_name(self) -> Option<&'static str> {
        match self {
            Self::Web(encoding) => Some(encoding.name()),
            Self::Dos(_) => None,
            Self::Latin1 => Some("iso-8859-1"),
            Self::Ascii => Some("us-ascii"),
        }
    }

    /// The encoding that Windows, DOS or OpenTM2 knows by this number.
    pub fn from_code_page(number: u16) -> Option<Self> {
        let label = match number {
            874 | 1250..=1258 => format!("windows-{number}"),
            915 => "iso-8859-5".into(),
            932 | 943 => "shift_jis".into(),
            936 => "gbk".into(),
            949 => "euc-kr".into(),
            950 => "big5".into(),
            1200 => "utf-16le".into(),
            28591..=28606 => format!("iso-8859-{}", number - 28590),
            65001 => "utf-8".into(),
            _ => return DECODING_TABLE_CP_MAP.contains_key(&number).then_some(Self::Dos(number)),
        };
        label.parse().ok()
    }

    /// Appends `character` in this encoding, or returns false if it has no such character.
    pub fn encode(self, character: char, bytes: &mut Vec<u8>) -> bool {
        let single = match self {
            Self::Web(encoding) => return encode_web(encoding, character, bytes),
            _ if character.is_ascii() => Some(character as u8),
            Self::Ascii => None,
            Self::Latin1 => u8::try_from(character).ok(),
            Self::Dos(number) => {
                ENCODING_TABLE_CP_MAP.get(&number).and_then(|table| table.get(&character)).copied()
            }
        };
        bytes.extend(single);
        single.is_some()
    }
}

fn encode_web(encoding: &'static encoding_rs::Encoding, character: char, out: &mut Vec<u8>) -> bool {
    if encoding == encoding_rs::UTF_16LE || encoding == encoding_rs::UTF_16BE {
        let is_little = encoding == encoding_rs::UTF_16LE;
        for unit in character.encode_utf16(&mut [0; 2]) {
            out.extend(if is_little { unit.to_le_bytes() } else { unit.to_be_bytes() });
        }
    } else if character.is_ascii() {
        out.push(character as u8);
    } else {
        let mut utf8 = [0; 4];
        let (bytes, _, is_missing) = encoding.encode(character.encode_utf8(&mut utf8));
        if is_missing {
            return false;
        }
        out.extend_from_slice(&bytes);
    }
    true
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let label = name.trim().to_ascii_lowercase();
        let compact = label.replace(['-', '_', ' '], "");
        let found = match compact.as_str() {
            "ascii" | "usascii" => Some(Self::Ascii),
            "latin1" | "iso88591" => Some(Self::Latin1),
            "utf16" | "utf16le" => Some(Self::Web(encoding_rs::UTF_16LE)),
            "utf16be" => Some(Self::Web(encoding_rs::UTF_16BE)),
            "macroman" => Some(Self::Web(encoding_rs::MACINTOSH)),
            _ => encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Web),
        };
        let numbered = || {
            let prefixes = ["cp", "ibm", "dos", "oem", "windows", ""];
            let number = prefixes.iter().find_map(|prefix| compact.strip_prefix(prefix))?;
            Self::from_code_page(number.parse().ok()?)
        };
        found.or_else(numbered).ok_or_else(|| {
            let examples = "utf-8, utf-16le, windows-1252, cp437, cp850 or shift_jis";
            format!("unknown encoding {}; try one such as {examples}", quote(name))
        })
    }
}
