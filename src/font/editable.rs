//! The fonts that a Word file may carry along.

use ttf_parser::Permissions;

use super::face::FontData;
use super::inventory::{FaceId, Inventory};
use crate::format::Font;

/// A whole font goes into the file, and those for Chinese are many times the size of a book.
const LARGEST_FACE: usize = 16 << 20;

pub struct EditableFamily {
    pub name: String,
    /// Regular, bold, italic and both.
    pub faces: [Option<FontData>; 4],
}

impl Inventory {
    /// The family that a PDF would take of `fonts`, if Word can embed it.
    pub fn editable_family(&mut self, fonts: &[Font]) -> Option<EditableFamily> {
        for font in fonts {
            let Font::Family(name) = font else { return None };
            let all = self.family(name);
            if all.is_empty() {
                continue;
            }
            let faces =
                [(false, false), (true, false), (false, true), (true, true)].map(|(is_bold, is_italic)| {
                    let id = all.iter().copied().find(|&id| self.is_in_style(id, is_bold, is_italic))?;
                    self.data(id).filter(|data| is_editable((**data).as_ref()))
                });
            let name = self.families(all[0]).find(|own| own.eq_ignore_ascii_case(name))?.to_owned();
            return faces[0].is_some().then_some(EditableFamily { name, faces });
        }
        None
    }

    fn is_in_style(&self, id: FaceId, is_bold: bool, is_italic: bool) -> bool {
        self.about(id).is_some_and(|face| {
            face.weight == if is_bold { fontdb::Weight::BOLD } else { fontdb::Weight::NORMAL }
                && (face.style != fontdb::Style::Normal) == is_italic
                && face.stretch == fontdb::Stretch::Normal
        })
    }
}

/// Word takes single TrueType fonts. One that is licensed only for viewing would make the document read-only.
fn is_editable(data: &[u8]) -> bool {
    let Ok(face) = ttf_parser::Face::parse(data, 0) else { return false };
    data.len() <= LARGEST_FACE
        && ttf_parser::fonts_in_collection(data).is_none()
        && face.tables().glyf.is_some()
        && !face.is_variable()
        && matches!(face.permissions(), Some(Permissions::Installable | Permissions::Editable))
}
