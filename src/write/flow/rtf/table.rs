//! The control words that begin a table's row.

use std::fmt::Write;

use crate::format::Rules;
use crate::write::flow::division::RowPlace;
use crate::write::flow::twips;

pub fn row_definition(place: RowPlace<'_>, stays_whole: bool) -> String {
    let table = place.table;
    let mut words = format!(
        "\\trowd\\trgaph{}\\trpaddt{1}\\trpaddft3\\trpaddb{1}\\trpaddfb3",
        twips(table.room.gap / 2.0),
        twips(table.padding)
    );
    for (is_on, word) in
        [(table.is_right_to_left, "\\rtlrow"), (place.is_head, "\\trhdr"), (stays_whole, "\\trkeep")]
    {
        if is_on {
            words += word;
        }
    }
    if let Some(height) = place.height {
        _ = write!(words, "\\trqc\\trrh-{}", twips(height));
    }
    let edges = match table.rules {
        Rules::All => "tlbr",
        Rules::Rows | Rules::Head if place.is_head => "tb",
        Rules::Rows => "b",
        Rules::Head | Rules::None => "",
    };
    let mut right = 0.0;
    for (column, width) in table.widths.iter().enumerate() {
        if place.height.is_some() {
            words += "\\clvertalc";
        }
        for edge in edges.chars() {
            _ = write!(
                words,
                "\\clbrdr{edge}\\brdr{}\\brdrw10",
                if place.height.is_some() { "dot" } else { "s" }
            );
        }
        if table.folds.contains(&column) {
            words += "\\clbrdrl\\brdrdash\\brdrw10";
        }
        if place.is_shaded {
            words += "\\clshdng1000";
        }
        right += width;
        _ = write!(words, "\\cellx{}", twips(right));
    }
    words + "\n"
}
