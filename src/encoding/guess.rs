//! Telling the encoding of a file that has no byte order mark.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use oem_cp::code_table::DECODING_TABLE_CP850;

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

pub struct Declared {
    pub encoding: Encoding,
    /// To OpenTM2, a bare `ASCII` is whichever DOS code page the machine has.
    pub is_vague: bool,
}

/// The encoding named by an XML declaration, by OpenTM2's `<codepage>`, or by the header of a gettext or Lingvo file.
pub fn declared(bytes: &[u8]) -> Option<Declared> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEADER_BYTES)]).to_lowercase();
    let head = head.trim_start();
    let in_xml = || {
        let declaration = head.strip_prefix("<?xml")?.split_once("?>")?.0;
        declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
    };
    let code_page =
        || Some(head.strip_prefix("<dict")?.split_once("<codepage>")?.1.split_once('<')?.0.trim());
    let is_vague = code_page() == Some("ascii");
    let in_export = || if is_vague { Some("850") } else { code_page()?.rsplit('=').next() };
    let in_catalogue =
        || head.split_once("msgstr \"\"")?.1.split_once("; charset=")?.1.split(['\\', '"']).next();
    let in_lingvo = || match head.split_once("#source_code_page")?.1.split('"').nth(1)? {
        "latin" => Some("1252"),
        "cyrillic" => Some("1251"),
        "easterneuropean" => Some("1250"),
        _ => None,
    };
    let encoding: Encoding =
        in_xml().or_else(in_export).or_else(in_catalogue).or_else(in_lingvo)?.parse().ok()?;
    // A declaration that reads as ASCII is not in UTF-16, whatever it says: the file was converted.
    (!encoding.name().starts_with("utf-16")).then_some(Declared { encoding, is_vague })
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
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, first + sample.len() == bytes.len());
    let detected = detector.guess(None, Utf8Detection::Deny);
    let (usual, as_usual) = match looks_like_dos(sample) {
        true => {
            (Encoding::Dos(850), oem_cp::decode_string_complete_table(sample, &DECODING_TABLE_CP850).into())
        }
        false => (Encoding::Web(detected), detected.decode_without_bom_handling(sample).0),
    };
    // chardetng does not know Mac Roman, in which Excel for Mac long saved CSV.
    let as_mac = plausibility(&encoding_rs::MACINTOSH.decode_without_bom_handling(sample).0);
    let has_mac_line_ends = sample.contains(&b'\r') && !sample.contains(&b'\n');
    let is_mac = 2 * as_mac >= sample.iter().filter(|byte| !byte.is_ascii()).count() as isize
        && as_mac + isize::from(has_mac_line_ends) > plausibility(&as_usual);
    if is_mac { Encoding::Web(encoding_rs::MACINTOSH) } else { usual }
}

/// How much the characters beyond ASCII look like those of words in the Latin script.
fn plausibility(text: &str) -> isize {
    let characters: Vec<char> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    let score = |&[before, own, after]: &[char; 3]| {
        let is_in_word = before.is_ascii_alphabetic() || after.is_ascii_alphabetic();
        match own {
            _ if own.is_ascii() => 0,
            '’' if before.is_alphabetic() => 2,
            '–' | '—' | '…' | '‘' | '“' | '”' | '„' | '«' | '»' | '¿' | '¡' | '°' | '€' | '£' | '•'
            | '\u{A0}' => {
                if !before.is_ascii() && !after.is_ascii()
                    || before.is_alphabetic() && after.is_alphabetic() && own != '—'
                {
                    -1
                } else {
                    2
                }
            }
            _ if !own.is_alphabetic() || !is_in_word || own > '\u{24F}' => -2,
            _ if own.is_uppercase()
                && (before.is_lowercase() || before.is_alphabetic() && after.is_lowercase()) =>
            {
                -2
            }
            _ if own.is_lowercase() && after.is_uppercase() => -2,
            _ if "éèêàáâãäçíñóöúüßåøæ".contains(own) => 2,
            _ => 1,
        }
    };
    characters.array_windows().map(score).sum()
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

#[cfg(test)]
mod tests {
    use encoding_rs::{GBK, MACINTOSH, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

    use super::*;

    #[test]
    fn mac_roman_is_told_from_other_code_pages() {
        let western = [
            "door,Tür\nnice,schön\n",
            "summer,été\npupil,élève\n",
            "child,niño\nsong,canción\n",
            "bread,pão\n",
        ];
        let others = [
            (WINDOWS_1252, "dog,it’s a pet – “Rex”\n"),
            (WINDOWS_1250, "school,škola\nwoman,žena\nriver,řeka\ntea,čaj\nnight,půlnoc\n"),
            (WINDOWS_1251, "dog,собака\ncat,кошка\n"),
            (SHIFT_JIS, "mountain,山です\nschool,学校へ行きます\n"),
            (GBK, "friend,我们是朋友\nteacher,老师在学校\n"),
        ];
        for (encoding, text) in
            western.into_iter().flat_map(|text| [(MACINTOSH, text), (WINDOWS_1252, text)]).chain(others)
        {
            assert_eq!(code_page(&encoding.encode(text).0), Encoding::Web(encoding), "{text}");
        }
    }
}
