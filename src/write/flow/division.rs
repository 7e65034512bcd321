//! What a writer of Word, HTML or RTF is told about the paragraphs and rows that it spells.

use crate::compose::table::{self, FittedTable, Table, TableRoom};
use crate::compose::{Book, ContentsItem, Folio, Link, PageKind, Paragraph, ParagraphKind, Printout};
use crate::diagnostic::Result;
use crate::text;
use crate::typeset::Sheet;

/// Pages with one kind of head, foot and columns: a section, to Word.
#[derive(Clone)]
pub struct Division<'a> {
    pub printout: &'a Printout<'a>,
    pub(super) main: &'a Printout<'a>,
    pub contents: &'a [ContentsItem],
    pub(super) cited: &'a [Link],
    /// The numbers of its book in the file, and of its part in the book.
    pub book_number: usize,
    pub part: u16,
    pub kind: PageKind,
    pub sheet: Sheet,
    /// It holds the lines of a format that has no paragraphs, each page with its own head and foot.
    pub is_lines: bool,
    pub is_copyright: bool,
    pub columns: usize,
    /// It goes on where the one before ends, and not on a new page.
    pub is_continuous: bool,
    /// Whether it holds the entries themselves, and not their title.
    pub holds_entries: bool,
    pub first_folio: Option<Folio>,
    pub has_roman_numbers: bool,
    /// Head and foot of the odd pages, and of the even ones.
    pub margins: [[Vec<Paragraph<'a>>; 2]; 2],
    /// Those of the books before this one in the file.
    pub earlier_entries: u32,
    /// The number of this part's first group in the whole file.
    pub first_group: usize,
}

impl<'a> Division<'a> {
    pub fn new(book: &'a Book<'a>, sheet: Sheet, cited: &'a [Link]) -> Self {
        Self {
            printout: &book.main,
            main: &book.main,
            contents: book.contents,
            cited,
            book_number: 0,
            part: 0,
            kind: PageKind::Bare,
            sheet,
            is_lines: !book.main.layout.has_paragraphs,
            is_copyright: false,
            columns: 1,
            is_continuous: false,
            holds_entries: false,
            first_folio: None,
            has_roman_numbers: false,
            margins: Default::default(),
            earlier_entries: 0,
            first_group: 0,
        }
    }

    pub fn column_width(&self) -> f32 {
        if self.columns > 1 {
            self.sheet.columns(&self.printout.layout.settings).0
        } else {
            self.sheet.text_width()
        }
    }

    /// 1 for the highest.
    pub fn outline_level(&self, paragraph: &Paragraph<'_>) -> Option<u8> {
        match paragraph.kind {
            ParagraphKind::Heading(level) => Some(level),
            ParagraphKind::GroupHeading if !paragraph.is_blank() => Some(self.printout.group_level()),
            _ => None,
        }
    }

    pub fn fitted(&self, table: &Table) -> Result<FittedTable> {
        let room = TableRoom {
            width: self.column_width(),
            character: self.sheet.character(),
            gap: self.sheet.font_size,
            point: 1.0,
            is_endless: false,
            is_grid: false,
        };
        table.fitted(room, &self.printout.layout.settings)
    }

    /// `place`, if the book prints its page number.
    pub fn if_cited(&self, place: Link) -> Option<Link> {
        let is_own =
            !matches!(place, Link::Group(_)) || std::ptr::eq(self.printout.dictionary, self.main.dictionary);
        (is_own && self.cited.contains(&place)).then_some(place)
    }

    /// The name of a place in the whole file. An entry's number must count from the file's start already.
    pub fn bookmark(&self, place: Link) -> String {
        match place {
            Link::Entry(entry) => format!("entry{}", entry + 1),
            Link::Group(group) => format!("group{}_{}", self.book_number + 1, group + 1),
            Link::Heading { part, heading } => format!("part{}_{}_{heading}", self.book_number + 1, part + 1),
        }
    }

    /// The left margin, the right margin and the gutter on the left, of an odd page.
    ///
    /// A gutter on the right is a part of that margin, since LibreOffice does not mirror one.
    pub fn side_margins(&self) -> [f32; 3] {
        let is_bound_on_right =
            self.main.is_right_to_left && self.main.layout.settings.is_facing && !self.is_lines;
        let Sheet { inner, outer, gutter, .. } = self.sheet;
        if is_bound_on_right { [outer, inner + gutter, 0.0] } else { [inner, outer, gutter] }
    }

    /// Whether a row is surely shorter than the page.
    pub fn is_short(&self, row: &[Paragraph<'_>], table: &FittedTable) -> bool {
        let lines_of = |(cell, width): (&[Paragraph<'_>], &f32)| {
            let across = (((width - table.room.gap) / table.room.character) as usize).max(1);
            cell.iter()
                .flat_map(|paragraph| paragraph.text.lines())
                .map(|line| text::width(line) / across + 1)
                .sum::<usize>()
        };
        table::cells(row).zip(&table.widths).map(lines_of).all(|lines| 2 * lines < self.sheet.page_length)
    }

    pub fn begins_on_odd_page(&self) -> bool {
        self.printout.layout.settings.is_facing && !self.is_lines && !self.is_copyright
    }

    /// The instruction that lists this place when Word updates the contents.
    pub fn contents_entry(&self, place: Link) -> Option<String> {
        let item = self.contents.iter().find(|item| item.link == place)?;
        Some(format!(
            "TC \"{}\" \\l {}",
            item.title.replace(['"', '“', '”'], "'").replace('\\', "\\\\"),
            item.level
        ))
    }
}

/// Word's field for a table of the entries that [`Division::contents_entry`] marks.
pub const CONTENTS_FIELD: &str = r"TOC \f \h \z";

/// What begins with a paragraph or a row.
#[derive(Debug, Clone, Copy, Default)]
pub struct Starts {
    pub page: bool,
    pub entry: Option<u32>,
    /// Whether a reference leads to that entry.
    pub is_target: bool,
    pub group: Option<usize>,
    /// The part, the heading and the group whose page numbers the book prints.
    pub anchor: Option<Link>,
    pub cited_group: Option<Link>,
    pub begins_contents: bool,
    pub ends_contents: bool,
}

impl Starts {
    /// The places that need a bookmark.
    pub fn places(self) -> impl Iterator<Item = Link> {
        let entry = if self.is_target { self.entry.map(Link::Entry) } else { None };
        [entry, self.anchor, self.cited_group].into_iter().flatten()
    }
}

#[derive(Clone, Copy)]
pub struct RowPlace<'a> {
    pub table: &'a FittedTable,
    pub is_first: bool,
    pub is_head: bool,
    pub is_shaded: bool,
    /// In points, for a row of cards, whose text is in the middle.
    pub height: Option<f32>,
}

pub trait FlowWriter {
    fn begin(&mut self, division: &Division<'_>) -> Result<()>;

    fn paragraph(&mut self, division: &Division<'_>, paragraph: &Paragraph<'_>, starts: Starts)
    -> Result<()>;

    fn row(
        &mut self,
        division: &Division<'_>,
        row: &[Paragraph<'_>],
        place: RowPlace<'_>,
        starts: Starts,
    ) -> Result<()>;

    fn end_table(&mut self);
}

/// The paragraphs of each of a table's columns. A row with too few cells gets empty ones.
pub fn filled_cells<'p, 'a>(
    row: &'p [Paragraph<'a>],
    empty: &'p [Paragraph<'a>],
    table: &FittedTable,
) -> impl Iterator<Item = &'p [Paragraph<'a>]> + use<'p, 'a> {
    table::cells(row).chain(std::iter::repeat(empty)).take(table.widths.len())
}
