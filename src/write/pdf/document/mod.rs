//! Puts the file together: its pages, its fonts and its catalogue.

mod navigation;

use std::hash::{DefaultHasher, Hasher};

use foldhash::HashMap;
use pdf_writer::types::{Direction, OutputIntentSubtype, PageLayout, TabOrder};
use pdf_writer::{Finish, Name, Rect, Ref, TextStr};

use crate::compose::{Folio, Link};
use crate::diagnostic::Result;
use crate::typeset::Imposition;
use crate::write::PdfStandard;
use crate::write::pdf::content::{PageContent, Placement, Resources};
use crate::write::pdf::drawing::{Bookmark, Bounds, Drawing, PagePoint};
use crate::write::pdf::file::File;
use crate::write::pdf::metadata::{Metadata, srgb_profile};
use crate::write::pdf::ornaments::cutting_marks;
use crate::write::pdf::tags::Tags;

/// What is known only when all pages are drawn.
pub struct Ending {
    pub metadata: Metadata,
    pub bookmarks: Vec<Bookmark>,
    /// Where the links of each book lead.
    pub targets: HashMap<(usize, Link), PagePoint>,
}

pub struct Document<'a> {
    file: File,
    standards: &'a [PdfStandard],
    resources: Resources,
    pages: Vec<FilePage>,
    /// The pages of a booklet or of cards wait here until their number is known.
    imposed: Option<(Imposition, Vec<Drawing>)>,
    /// For each page of the book, its page of the file and its place there.
    placements: HashMap<usize, (usize, Placement)>,
}

struct FilePage {
    size: (f32, f32),
    /// What is left of it when its bleed is cut off.
    trim: Option<Bounds>,
    folio: Option<Folio>,
    /// Its operators have been written under `content_id`.
    content: PageContent,
    content_id: Ref,
}

fn rectangle(Bounds { left, top, width, height }: Bounds, page_height: f32) -> Rect {
    Rect::new(left, page_height - top - height, left + width, page_height - top)
}

impl<'a> Document<'a> {
    pub fn new(standards: &'a [PdfStandard], imposition: Option<Imposition>) -> Self {
        let tags = standards.contains(&PdfStandard::Accessible).then(Tags::default);
        Self {
            file: File::new(),
            standards,
            resources: Resources { fonts: Vec::new(), images: Vec::new(), tags },
            pages: Vec::new(),
            imposed: imposition.map(|imposition| (imposition, Vec::new())),
            placements: HashMap::default(),
        }
    }

    pub fn add(&mut self, drawing: Drawing) -> Result<()> {
        if let Some((_, waiting)) = &mut self.imposed {
            waiting.push(drawing);
            return Ok(());
        }
        let (width, height) = drawing.size;
        let [left, top, right, bottom] = drawing.bleed;
        let placement = Placement { number: self.pages.len(), left, top };
        let page = self.add_page((left + width + right, top + height + bottom), &[(&drawing, placement)])?;
        let trim = (drawing.bleed != [0.0; 4]).then_some(Bounds { left, top, width, height });
        self.pages.push(FilePage { trim, folio: Some(drawing.folio), ..page });
        Ok(())
    }

    fn impose(&mut self, imposition: Imposition, drawings: &[Drawing]) -> Result<()> {
        let marks = cutting_marks(imposition);
        for (side, places) in imposition.sides(drawings.len()).into_iter().enumerate() {
            let mut placed = Vec::new();
            for (place, &number) in places.iter().enumerate() {
                let (left, top) = imposition.corner(place);
                placed.extend(number.map(|number| (&drawings[number], Placement { number, left, top })));
            }
            // Marks on the backs would show how far the printer is out.
            if imposition.is_cut() && side.is_multiple_of(2) {
                placed.push((&marks, Placement { number: usize::MAX, left: 0.0, top: 0.0 }));
            }
            let page = self.add_page(imposition.paper, &placed)?;
            self.pages.push(page);
        }
        Ok(())
    }

    /// Writes the content of the next page.
    fn add_page(&mut self, size: (f32, f32), drawings: &[(&Drawing, Placement)]) -> Result<FilePage> {
        if let Some(tags) = &mut self.resources.tags {
            tags.begin_page();
        }
        let mut content = PageContent::default();
        for &(drawing, placement) in drawings {
            content.draw(drawing, placement, size.1, &mut self.resources, &mut self.file)?;
            self.placements.insert(placement.number, (self.pages.len(), placement));
        }
        let content_id = self.file.add_page_content(&std::mem::take(&mut content.operators).bytes);
        Ok(FilePage { size, trim: None, folio: None, content, content_id })
    }

    pub fn finish(mut self, Ending { metadata, bookmarks, targets }: Ending) -> Result<Vec<u8>> {
        if let Some((imposition, drawings)) = self.imposed.take() {
            self.impose(imposition, &drawings)?;
        }
        let tree_id = self.file.new_id();
        let page_ids = Vec::from_iter((0..self.pages.len()).map(|number| self.file.page_id(number)));
        self.file.pdf.pages(tree_id).count(page_ids.len() as i32).kids(page_ids);
        for number in 0..self.pages.len() {
            let links = self.write_links(number, &targets);
            self.write_page(number, tree_id, links);
        }
        for font in std::mem::take(&mut self.resources.fonts) {
            font.write(&mut self.file)?;
        }
        self.write_catalogue(tree_id, &bookmarks, &metadata);

        let mut hasher = DefaultHasher::new();
        hasher.write(self.file.pdf.as_bytes());
        let id = format!("{:016x}", Hasher::finish(&hasher)).into_bytes();
        self.file.pdf.set_file_id((id.clone(), id));
        Ok(self.file.pdf.finish())
    }

    fn write_page(&mut self, number: usize, tree_id: Ref, links: Vec<Ref>) {
        let FilePage { size: (width, height), trim, ref content, content_id, .. } = self.pages[number];
        let id = self.file.page_id(number);
        let whole = Rect::new(0.0, 0.0, width, height);
        let mut page = self.file.pdf.page(id);
        page.parent(tree_id).media_box(whole).contents(content_id);
        if let Some(trim) = trim {
            page.bleed_box(whole).trim_box(rectangle(trim, height));
        }
        if !links.is_empty() {
            page.annotations(links);
        }
        if self.resources.tags.is_some() {
            page.struct_parents(number as i32).tab_order(TabOrder::StructureOrder);
        }
        let mut resources = page.resources();
        let mut fonts = resources.fonts();
        for &number in &content.fonts {
            fonts.pair(Name(format!("F{number}").as_bytes()), self.resources.fonts[number].id);
        }
        fonts.finish();
        if !content.images.is_empty() {
            let mut images = resources.x_objects();
            for &number in &content.images {
                images.pair(Name(format!("I{number}").as_bytes()), self.resources.images[number].1);
            }
        }
    }

    fn write_catalogue(&mut self, tree_id: Ref, bookmarks: &[Bookmark], metadata: &Metadata) {
        let outline_id = self.file.new_id();
        let bookmark_ids = self.write_bookmarks(bookmarks, outline_id);
        let labels = self.write_labels();
        let file = &mut self.file;
        let tags_id = self.resources.tags.take().map(|tags| tags.write(file));
        let metadata_id = metadata.write(self.standards, file);
        let profile_id =
            self.standards.contains(&PdfStandard::Archival).then(|| file.add_profile(&srgb_profile(), 3));
        if let [first, .., last] | [first @ last] = bookmark_ids[..] {
            file.pdf.outline(outline_id).first(first).last(last).count(bookmark_ids.len() as i32);
        }

        let id = file.new_id();
        let mut catalogue = file.pdf.catalog(id);
        catalogue.pages(tree_id).metadata(metadata_id).lang(TextStr(&metadata.language));
        let direction = if metadata.is_right_to_left { Direction::R2L } else { Direction::L2R };
        catalogue.viewer_preferences().direction(direction).display_doc_title(tags_id.is_some());
        if metadata.has_spreads {
            catalogue.page_layout(PageLayout::TwoPageRight);
        }
        if !bookmark_ids.is_empty() {
            catalogue.outlines(outline_id);
        }
        if !labels.is_empty() {
            let mut tree = catalogue.page_labels();
            let mut numbers = tree.nums();
            for (page, label) in labels {
                numbers.insert(page as i32, label);
            }
        }
        if let Some(tags_id) = tags_id {
            catalogue.pair(Name(b"StructTreeRoot"), tags_id);
            catalogue.mark_info().marked(true);
        }
        if let Some(profile_id) = profile_id {
            let mut intents = catalogue.output_intents();
            let mut intent = intents.push();
            intent.subtype(OutputIntentSubtype::PDFA).output_condition_identifier(TextStr("sRGB"));
            intent.dest_output_profile(profile_id);
        }
    }
}
