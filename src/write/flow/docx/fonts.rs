//! The table of fonts, and the fonts that are embedded (ECMA-376, 17.8).

use std::collections::BTreeMap;
use std::fmt::Write;

use super::package::Package;
use super::properties::NAMESPACES;
use crate::write::flow::inline::escaped;
use crate::write::flow::styles::Styles;

/// Any key will do, and a fixed one lets a printout be made again.
const KEY: u128 = 0x64696374_7072_696E_7420_666F6E747321;

/// Embeds the fonts of `styles` that may be, and returns the table.
pub fn table(styles: &Styles<'_>, package: &mut Package) -> String {
    let fonts = BTreeMap::from_iter(
        styles.all_fonts().map(|(style, _)| styles.word_font(style)).map(|font| (font.name.clone(), font)),
    );
    let key = format!("{KEY:032X}");
    let key = [&key[..8], &key[8..12], &key[12..16], &key[16..20], &key[20..]].join("-");
    let mut xml = format!("<w:fonts {NAMESPACES}>");
    for (name, font) in fonts {
        _ = write!(xml, r#"<w:font w:name="{}">"#, escaped(&name));
        if name != font.fallback {
            _ = write!(xml, r#"<w:altName w:val="{}"/>"#, font.fallback);
        }
        _ = write!(xml, r#"<w:family w:val="{}"/>"#, font.kind);
        for (style, face) in ["Regular", "Bold", "Italic", "BoldItalic"].into_iter().zip(font.faces) {
            if let Some(face) = face {
                let id = package.add_font(obfuscated((*face).as_ref()));
                _ = write!(xml, r#"<w:embed{style} r:id="{id}" w:fontKey="{{{key}}}"/>"#);
            }
        }
        xml += "</w:font>";
    }
    xml + "</w:fonts>"
}

/// The first 32 bytes are masked with the key, read from its end.
fn obfuscated(font: &[u8]) -> Vec<u8> {
    let mut bytes = font.to_vec();
    for (byte, mask) in bytes.iter_mut().zip(KEY.to_le_bytes().repeat(2)) {
        *byte ^= mask;
    }
    bytes
}
