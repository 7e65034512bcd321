//! Rectangles: filled areas, and the marks where cards are cut.

use krilla::geom::{Path, PathBuilder, Rect};
use krilla::paint::{Fill, Paint};
use krilla::surface::Surface;

use super::drawing::{Bounds, Drawing};
use crate::compose::Folio;
use crate::typeset::Imposition;
use crate::typeset::proportional::Ink;

pub fn path_of(areas: impl IntoIterator<Item = Bounds>) -> Option<Path> {
    let mut path = PathBuilder::new();
    for area in areas.into_iter().filter_map(rectangle) {
        path.push_rect(area);
    }
    path.finish()
}

pub fn fill(surface: &mut Surface<'_>, path: Option<Path>, paint: Paint) {
    if let Some(path) = path {
        surface.set_fill(Some(Fill { paint, ..Fill::default() }));
        surface.set_stroke(None);
        surface.draw_path(&path);
    }
}

/// A small cross at every corner of a card.
pub fn cutting_marks(imposition: Imposition) -> Drawing {
    const ARM: f32 = 7.0;
    const THICKNESS: f32 = 0.3;
    let mut marks = Drawing::new(imposition.paper, Folio::Arabic(0));
    let (first_left, first_top) = imposition.corner(0);
    for column in 0..=imposition.grid.0 {
        for row in 0..=imposition.grid.1 {
            let left = first_left + column as f32 * imposition.page.0;
            let top = first_top + row as f32 * imposition.page.1;
            marks.areas.push((
                Ink::Rule,
                Bounds { left: left - ARM, top: top - THICKNESS / 2.0, width: 2.0 * ARM, height: THICKNESS },
            ));
            marks.areas.push((
                Ink::Rule,
                Bounds { left: left - THICKNESS / 2.0, top: top - ARM, width: THICKNESS, height: 2.0 * ARM },
            ));
        }
    }
    marks
}

pub fn rectangle(Bounds { left, top, width, height }: Bounds) -> Option<Rect> {
    Rect::from_xywh(left, top, width, height)
}
