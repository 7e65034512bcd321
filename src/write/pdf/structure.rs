//! The bookmarks of a PDF, and the paragraphs and headings that a screen reader sees.

use super::drawing::{Bookmark, PagePoint, StructureElement, StructureRole};
use crate::compose::{PageKind, ParagraphKind};
use crate::typeset::Page;
use crate::typeset::proportional::{Piece, PlacedLine};

pub struct Structure {
    is_tagged: bool,
    bookmarks: Vec<Bookmark>,
    last_element: Option<StructureElement>,
    /// The last group that has its bookmark, by its address.
    last_group: usize,
}

impl Structure {
    pub fn new(is_tagged: bool) -> Self {
        Self { is_tagged, bookmarks: Vec::new(), last_element: None, last_group: 0 }
    }

    /// Adds the bookmark and the element that begin with this line, and returns the element that it is in.
    pub fn note(
        &mut self,
        page: &Page<'_, Piece>,
        line: PlacedLine<'_>,
        page_number: usize,
    ) -> Option<StructureElement> {
        if page.printout.layout.settings.has_links || self.is_tagged {
            self.add_bookmark(page, line, PagePoint { page: page_number, left: line.left, top: line.top });
        }
        self.element(line, page.printout.group_level())
    }

    /// The element that a line is in, which may begin with it.
    pub fn element(&mut self, line: PlacedLine<'_>, group_level: u8) -> Option<StructureElement> {
        let about = line.lines[line.index];
        if self.is_tagged && (about.begins_paragraph || self.last_element.is_none()) {
            let role = match about.kind {
                ParagraphKind::Heading(level) => StructureRole::Heading(level, paragraph_text(line).into()),
                ParagraphKind::GroupHeading => {
                    StructureRole::Heading(group_level, paragraph_text(line).into())
                }
                ParagraphKind::Picture(_) => StructureRole::Figure(paragraph_text(line).into()),
                ParagraphKind::Row { is_head } => StructureRole::Row { is_head },
                _ => StructureRole::Paragraph,
            };
            let number = self.last_element.as_ref().map_or(0, |last| last.number + 1);
            self.last_element = Some(StructureElement { number, role, cell: (0, 0) });
        }
        self.last_element.clone()
    }

    fn add_bookmark(&mut self, page: &Page<'_, Piece>, line: PlacedLine<'_>, place: PagePoint) {
        let about = line.lines[line.index];
        if let ParagraphKind::Heading(level) = about.kind {
            if about.begins_paragraph {
                self.bookmarks.push(Bookmark { level, title: paragraph_text(line), place });
            }
        } else if page.kind == PageKind::Entries
            && std::ptr::eq(line.lines, page.body)
            && let Some(number) = page.printout.group_of(about.origin.entry)
        {
            let group = &page.printout.groups[number];
            let address = std::ptr::from_ref(group) as usize;
            if address != self.last_group && !group.heading.is_empty() {
                let title = shortened(&group.heading);
                self.bookmarks.push(Bookmark { level: page.printout.group_level(), title, place });
            }
            self.last_group = address;
        }
    }

    /// A tagged file must have at least one, so it falls back on its `title`.
    pub fn into_bookmarks(mut self, title: String) -> Vec<Bookmark> {
        if self.is_tagged && self.bookmarks.is_empty() {
            self.bookmarks.push(Bookmark {
                level: 1,
                title,
                place: PagePoint { page: 0, left: 0.0, top: 0.0 },
            });
        }
        self.bookmarks
    }
}

/// The text of the paragraph that begins with `line`.
fn paragraph_text(line: PlacedLine<'_>) -> String {
    let PlacedLine { lines, index, .. } = line;
    let goes_on = |&next: &usize| lines[next].kind == lines[index].kind && !lines[next].begins_paragraph;
    let end = index + 1 + (index + 1..lines.len()).take_while(goes_on).count();
    shortened(lines.block(index..end))
}

/// On one line, and within what PDF/A allows a string.
pub fn shortened(text: &str) -> String {
    const LONGEST: usize = 2000;
    text[..text.floor_char_boundary(LONGEST)].replace('\n', " ").trim().to_owned()
}
