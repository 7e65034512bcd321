//! A row of a table in columns of equal width.

use super::RunStart;
use crate::compose::Run;
use crate::format::Rules;
use crate::text;
use crate::typeset::lines::{Lines, SetRow};

pub fn join(row: &SetRow<'_, RunStart>, has_runs: bool, out: &mut Lines<RunStart>) {
    let table = row.table;
    let has_rule = row.is_head && table.rules != Rules::None;
    let count = row.line_count() + usize::from(has_rule);
    for number in 0..count {
        let start = out.text.len();
        let mut position = 0;
        for (column, cell) in row.cells.iter().enumerate() {
            let rule = if number >= row.line_count() {
                "─".repeat((table.widths[column] - table.room.gap) as usize)
            } else {
                String::new()
            };
            let text = if number < cell.len() { cell.text_of(number) } else { &rule };
            let is_behind_fold = table.folds.contains(&column);
            if text.is_empty() && !is_behind_fold {
                continue;
            }
            if has_runs {
                out.parts.push((out.text.len() - start, Run::default()));
            }
            let left = (table.left_of(column) + 0.01) as usize;
            let blanks = left.saturating_sub(position);
            if is_behind_fold && blanks >= 2 {
                out.text.extend(std::iter::repeat_n(' ', blanks - 2));
                out.text.push_str(if text.is_empty() { "┊" } else { "┊ " });
            } else {
                out.text.extend(std::iter::repeat_n(' ', blanks));
            }
            if number < cell.len() {
                let offset = out.text.len() - start;
                out.parts.extend(cell.parts_of(number).iter().map(|&(at, run)| (at + offset, run)));
            }
            out.text.push_str(text);
            position = left + text::width(text);
        }
        out.end_line(row.line(number, count, 1));
    }
}
