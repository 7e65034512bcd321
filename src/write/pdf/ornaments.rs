//! What a page has besides its lines: a rule between the columns, thumb tabs, and the marks where cards are cut.

use super::canvas::Canvas;
use super::drawing::{Bounds, Drawing};
use crate::compose::{Folio, PageKind, Side};
use crate::format::BLEED;
use crate::text;
use crate::typeset::proportional::{Ink, Piece, PlacedLine, Typesetter, column_left};
use crate::typeset::{Imposition, LineSetter, Lines, Page, TAB_LETTER, Width};

/// In points.
const TAB_HEIGHTS: std::ops::RangeInclusive<f32> = 16.0..=44.0;

pub fn draw(canvas: &mut Canvas<'_>, page: &Page<'_, Piece>, tab_setter: &mut Typesetter<'_>) {
    let sheet = canvas.typesetter.sheet;
    if sheet.tab_width > 0.0
        && let Some(service) = sheet.service
    {
        let at_binding = if service.bleeds_at_binding() { BLEED } else { 0.0 };
        let (left, right) = if is_bound_on_left(page) { (at_binding, BLEED) } else { (BLEED, at_binding) };
        canvas.drawing.bleed = [left, BLEED, right, BLEED];
    }
    if page.kind != PageKind::Entries {
        return;
    }
    if page.printout.layout.settings.has_column_rule {
        column_rules(canvas, page);
    }
    if sheet.tab_width > 0.0 {
        thumb_tabs(canvas, page, tab_setter);
    }
}

fn is_bound_on_left(page: &Page<'_, Piece>) -> bool {
    !page.printout.layout.settings.is_facing || page.side == Side::Right
}

fn column_rules(canvas: &mut Canvas<'_>, page: &Page<'_, Piece>) {
    let typesetter = canvas.typesetter;
    let thickness = typesetter.sheet.rule_thickness();
    let top = typesetter.sheet.top + typesetter.points(page.head.height(page.head.all()));
    let height = page.columns.iter().map(|column| page.body.height(column.clone())).max().unwrap_or_default();
    let (width, _) = typesetter.columns();
    for number in 1..page.columns.len() {
        let middle =
            (column_left(page, typesetter, number - 1) + column_left(page, typesetter, number) + width) / 2.0;
        let bounds = Bounds {
            left: middle - thickness / 2.0,
            top,
            width: thickness,
            height: typesetter.points(height),
        };
        canvas.drawing.add_area(Ink::Rule, bounds);
    }
}

/// One for each group on the page. They step down the edge, and begin again at the top if there are too many.
fn thumb_tabs(canvas: &mut Canvas<'_>, page: &Page<'_, Piece>, setter: &mut Typesetter<'_>) {
    let printout = page.printout;
    let sheet = canvas.typesetter.sheet;
    let group_of = |line: usize| printout.group_of(page.body[line].origin.entry);
    let (Some(first), Some(last)) = (page.columns.first(), page.columns.last()) else { return };
    let (Some(first), Some(last)) = (group_of(first.start), group_of(last.end - 1)) else { return };
    let height =
        (sheet.text_height() / printout.groups.len() as f32).clamp(*TAB_HEIGHTS.start(), *TAB_HEIGHTS.end());
    let slots = (((sheet.text_height() + 0.1) / height) as usize).max(1);
    for group in (first..=last).take(slots) {
        let top = sheet.top + (group % slots) as f32 * height;
        let (left, letter_left) = if is_bound_on_left(page) {
            (sheet.width - sheet.tab_width, sheet.width - sheet.tab_width)
        } else {
            (-BLEED, sheet.tab_width - TAB_LETTER)
        };
        canvas
            .drawing
            .add_area(Ink::Tab, Bounds { left, top, width: sheet.tab_width + BLEED, height: height - 1.0 });
        // A long heading, such as `Lesson 12`, is told by its number or its first letters.
        let heading = &printout.groups[group].heading;
        let number = heading.rsplit(' ').next().filter(|word| word.len() <= 3 && word.parse::<u8>().is_ok());
        let mut lines = Lines::default();
        for columns in [3, 2, 1] {
            lines.truncate(0);
            setter.set(
                &printout.paragraph("thumb-tab", number.unwrap_or(text::cut(heading, columns))),
                Width::Cell(TAB_LETTER),
                &mut lines,
            );
            if lines.len() == 1 {
                break;
            }
        }
        let top = top + (height - 1.0 - setter.points(lines.height(0..1))) / 2.0;
        canvas.line(PlacedLine { lines: &lines, index: 0, left: letter_left, top, is_margin: true }, None);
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
