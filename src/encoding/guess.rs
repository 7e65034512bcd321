//! Telling the encoding of a file that has no byte order mark.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use super::Encoding;

/// How far into a file a declaration may stand.
const HEADER_BYTES: usize = 4096;
/// How much text, from the first byte that is not ASCII, a guess rests on.
const SAMPLE_BYTES: usize = 1 << 20;

/// UTF-16 shows in the zero bytes of its blanks, signs and Latin letters.
pub fn utf16(bytes: &[u8]) -> Option<Encoding> {
    let units = bytes[..bytes.len().min(HEADER_BYTES)].chunks_exact(2);
    let count = |zero: usize| {
        let is_text = |byte: u8| byte >= b' ' || byte.is_ascii_whitespace();
        units.clone().filter(|unit| unit[zero] == 0 && is_text(unit[1 - zero])).count()
    };
    let (big, little) = (count(0), count(1));
    let encoding = if little > big { encoding_rs::UTF_16LE } else { encoding_rs::UTF_16BE };
    let is_clear = little.max(big) > (units.len() / 16).max(4 * little.min(big));
    is_clear.then_some(Encoding::Web(encoding))
}

/// The encoding named by an XML declaration or by OpenTM2's `<codepage>`.
pub fn declared(bytes: &[u8]) -> Option<Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEADER_BYTES)]).to_lowercase();
    let head = head.trim_start();
    let in_xml = || {
        let declaration = head.strip_prefix("<?xml")?.split_once("?>")?.0;
        declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
    };
    let in_export = || {
        let value = head.strip_prefix("<dict")?.split_once("<codepage>")?.1.split_once('<')?.0;
        // To OpenTM2, ASCII is the DOS code page.
        if value.trim() == "ascii" { Some("850") } else { value.rsplit('=').next() }
    };
    let encoding: Encoding = in_xml().or_else(in_export)?.parse().ok()?;
    // A declaration that reads as ASCII is not in UTF-16, whatever it says: the file was converted.
    (!encoding.name().starts_with("utf-16")).then_some(encoding)
}

/// Whether this is UTF-8 with a few damaged places, which any code page would garble throughout.
pub fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    let is_cut_off = bad == 1 && std::str::from_utf8(bytes).is_err_and(|fault| fault.error_len().is_none());
    good >= if is_cut_off { 1 } else { 4 * bad }
}

pub fn code_page(bytes: &[u8]) -> Encoding {
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(64);
    let sample = &bytes[first..bytes.len().min(first + SAMPLE_BYTES)];
    if looks_like_dos(sample) {
        return Encoding::Dos(850);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, first + sample.len() == bytes.len());
    Encoding::Web(detector.guess(None, Utf8Detection::Deny))
}

/// chardetng knows no Western DOS code page. There, the commonest accented letters stand where
/// Windows has signs or nothing, and rules are drawn with runs of one byte.
fn looks_like_dos(sample: &[u8]) -> bool {
    let (mut dos, mut other) = (0, 0);
    for window in sample.windows(3).filter(|window| !window[1].is_ascii()) {
        let (before, after) = (window[0].is_ascii_alphabetic(), window[2].is_ascii_alphabetic());
        match window[1] {
            0xC4 | 0xCD if window[0] == window[1] || window[1] == window[2] => dos += 1,
            0x81..=0x83 | 0x87..=0x89 | 0x90 | 0xA2 | 0xA4 if before => dos += 1,
            0x84 | 0x94 if before && after => dos += 1,
            // Letters in both families.
            0x8E | 0x99 | 0x9A | 0xA0 | 0xA1 | 0xE1 if before || after => {}
            _ => other += 1,
        }
    }
    dos > other
}
