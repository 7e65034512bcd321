//! Word's XML for tables, rows and cells. The order of the elements is prescribed.

use std::fmt::Write;

use crate::format::Rules;
use crate::write::flow::division::RowPlace;
use crate::write::flow::twips;

fn border(edge: &str, kind: &str, eighths: u8) -> String {
    format!(r#"<w:{edge} w:val="{kind}" w:sz="{eighths}" w:space="0" w:color="auto"/>"#)
}

pub fn begin_table(xml: &mut String, place: RowPlace<'_>) {
    let table = place.table;
    let edges: &[&str] = match table.rules {
        Rules::None | Rules::Head => &[],
        Rules::Rows => &["bottom", "insideH"],
        Rules::All => &["top", "left", "bottom", "right", "insideH", "insideV"],
    };
    let kind = if place.height.is_some() { "dotted" } else { "single" };
    let borders: String = edges.iter().map(|edge| border(edge, kind, 4)).collect();
    let margin = |edge, points| format!(r#"<w:{edge} w:w="{}" w:type="dxa"/>"#, twips(points));
    let beside = table.room.gap / 2.0;
    let margins = [
        margin("top", table.padding),
        margin("left", beside),
        margin("bottom", table.padding),
        margin("right", beside),
    ]
    .concat();
    let direction = if table.is_right_to_left { "<w:bidiVisual/>" } else { "" };
    // Cards must lie alike on both sides of the sheet, whichever way the book runs.
    let centring = if place.height.is_some() { r#"<w:jc w:val="center"/>"# } else { "" };
    let width = twips(table.widths.iter().sum());
    let grid: String =
        table.widths.iter().map(|&width| format!(r#"<w:gridCol w:w="{}"/>"#, twips(width))).collect();
    _ = write!(
        xml,
        r#"<w:tbl><w:tblPr>{direction}<w:tblW w:w="{width}" w:type="dxa"/>{centring}<w:tblBorders>{borders}</w:tblBorders><w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr><w:tblGrid>{grid}</w:tblGrid>"#
    );
}

/// Word cuts off a row that may not be split and is taller than the page, so only a short one `stays_whole`.
pub fn begin_row(xml: &mut String, place: RowPlace<'_>, stays_whole: bool) {
    *xml += "<w:tr><w:trPr>";
    if stays_whole {
        *xml += "<w:cantSplit/>";
    }
    if let Some(height) = place.height {
        _ = write!(xml, r#"<w:trHeight w:val="{}" w:hRule="exact"/>"#, twips(height));
    }
    if place.is_head {
        *xml += "<w:tblHeader/>";
    }
    *xml += "</w:trPr>";
}

pub fn begin_cell(xml: &mut String, place: RowPlace<'_>, column: usize) {
    _ = write!(xml, r#"<w:tc><w:tcPr><w:tcW w:w="{}" w:type="dxa"/>"#, twips(place.table.widths[column]));
    let is_ruled_head = place.is_head && place.table.rules != Rules::None;
    let is_behind_fold = place.table.folds.contains(&column);
    let is_before_fold = place.table.folds.contains(&(column + 1));
    if is_ruled_head || is_behind_fold || is_before_fold {
        *xml += "<w:tcBorders>";
        if is_ruled_head {
            *xml += &border("top", "single", 8);
        }
        if is_behind_fold {
            *xml += &border("left", "dashed", 4);
        }
        if is_ruled_head {
            *xml += &border("bottom", "single", 8);
        }
        if is_before_fold {
            *xml += &border("right", "dashed", 4);
        }
        *xml += "</w:tcBorders>";
    }
    if place.is_shaded {
        *xml += r#"<w:shd w:val="clear" w:color="auto" w:fill="E4E4E4"/>"#;
    }
    if place.height.is_some() {
        *xml += r#"<w:vAlign w:val="center"/>"#;
    }
    *xml += "</w:tcPr>";
}
