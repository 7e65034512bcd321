//! The ways to a page of the file: links, bookmarks, and the numbers that a viewer shows.

use foldhash::HashMap;
use pdf_writer::types::{AnnotationFlags, AnnotationType, NumberingStyle};
use pdf_writer::writers::{Destination, PageLabel};
use pdf_writer::{Name, Ref, TextStr};

use super::{Document, rectangle};
use crate::compose::{Folio, Link};
use crate::write::pdf::content::Placement;
use crate::write::pdf::drawing::{Bookmark, PagePoint};

/// A place in the file, with y running up.
#[derive(Clone, Copy)]
struct Target {
    page: Ref,
    x: f32,
    y: f32,
}

impl Target {
    fn write(self, destination: Destination<'_>) {
        destination.page(self.page).xyz(self.x, self.y, None);
    }
}

impl Document<'_> {
    fn target(&mut self, point: PagePoint) -> Option<Target> {
        let &(page, Placement { left, top, .. }) = self.placements.get(&point.page)?;
        let y = self.pages[page].size.1 - top - point.top;
        Some(Target { page: self.file.page_id(page), x: left + point.left, y })
    }

    /// A link whose target is on no page of the file is left out.
    pub(super) fn write_links(
        &mut self,
        page: usize,
        targets: &HashMap<(usize, Link), PagePoint>,
    ) -> Vec<Ref> {
        let mut ids = Vec::new();
        for area in std::mem::take(&mut self.pages[page].content.links) {
            let Some(target) = targets.get(&(area.book, area.link)).and_then(|&point| self.target(point))
            else {
                continue;
            };
            let id = self.file.new_id();
            let mut link = self.file.pdf.annotation(id);
            link.subtype(AnnotationType::Link).rect(rectangle(area.bounds, self.pages[page].size.1));
            link.border(0.0, 0.0, 0.0, None).flags(AnnotationFlags::PRINT).contents(TextStr(&area.text));
            target.write(link.insert(Name(b"Dest")).start());
            if let (Some(tags), Some(mark)) = (&mut self.resources.tags, area.mark) {
                link.struct_parent(tags.add_link(page, mark, id) as i32);
            }
            ids.push(id);
        }
        ids
    }

    /// Writes the bookmarks of the highest level, each closed over those below it, and returns their ids.
    pub(super) fn write_bookmarks(&mut self, mut bookmarks: &[Bookmark], parent: Ref) -> Vec<Ref> {
        let mut branches = Vec::new();
        while let Some((first, later)) = bookmarks.split_first() {
            let (children, after) =
                later.split_at(later.iter().take_while(|next| next.level > first.level).count());
            branches.push((first, children));
            bookmarks = after;
        }
        let ids = Vec::from_iter(branches.iter().map(|_| self.file.new_id()));
        for (number, (bookmark, children)) in branches.into_iter().enumerate() {
            let child_ids = self.write_bookmarks(children, ids[number]);
            let target = self.target(bookmark.place);
            let mut item = self.file.pdf.outline_item(ids[number]);
            item.title(TextStr(&bookmark.title)).parent(parent);
            if number > 0 {
                item.prev(ids[number - 1]);
            }
            if let Some(&next) = ids.get(number + 1) {
                item.next(next);
            }
            if let [first, .., last] | [first @ last] = child_ids[..] {
                item.first(first).last(last).count(-(child_ids.len() as i32));
            }
            if let Some(target) = target {
                target.write(item.dest());
            }
        }
        ids
    }

    /// The numbers that a viewer shows: a label for each page whose folio does not follow from the last.
    pub(super) fn write_labels(&mut self) -> Vec<(usize, Ref)> {
        let mut labels = Vec::new();
        let mut expected = None;
        for (number, folio) in self.pages.iter().filter_map(|page| page.folio).enumerate() {
            if expected != Some(folio) {
                let id = self.file.new_id();
                let mut label = self.file.pdf.indirect(id).start::<PageLabel>();
                match folio {
                    Folio::Arabic(0) | Folio::Roman(0) => label.prefix(TextStr("0")),
                    Folio::Arabic(first) => label.style(NumberingStyle::Arabic).offset(first as i32),
                    Folio::Roman(first) => label.style(NumberingStyle::LowerRoman).offset(first as i32),
                };
                labels.push((number, id));
            }
            expected = (folio.number() > 0).then(|| folio.next());
        }
        labels
    }
}
