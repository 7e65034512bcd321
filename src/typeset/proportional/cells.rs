//! A row of a table in proportional type, with its rules and its shade.

use super::{Ink, LINE, Piece, Typesetter};
use crate::format::Rules;
use crate::typeset::lines::{Lines, SetRow};

impl Typesetter<'_> {
    pub(super) fn join_cells(&self, row: &SetRow<'_, Piece>, out: &mut Lines<Piece>) {
        let table = row.table;
        let count = row.line_count();
        let padding = self.units(table.padding);
        for number in 0..count {
            let heights = row.cells.iter().filter(|cell| number < cell.len()).map(|cell| cell[number].height);
            let text_height = heights.max().unwrap_or(LINE);
            let above = if number == 0 { padding } else { 0 };
            let height = above + text_height + if number + 1 == count { padding } else { 0 };
            let start = out.text.len();
            for (column, cell) in row.cells.iter().enumerate().filter(|(_, cell)| number < cell.len()) {
                out.parts.push(Piece::Cell {
                    column: column as u16,
                    columns: row.cells.len() as u16,
                    left: table.left_of(column) + table.room.gap / 2.0,
                    top: self.points(above as usize),
                    height: self.points(text_height as usize),
                });
                let offset = (out.text.len() - start) as u32;
                out.text.push_str(cell.text_of(number));
                out.text.push(' ');
                out.parts.extend(cell.parts_of(number).iter().map(|&piece| match piece {
                    Piece::Glyph(glyph) => Piece::Glyph(glyph.shifted(offset)),
                    other => other,
                }));
            }
            self.rule_line(row, number, self.points(height as usize), out);
            out.end_line(row.line(number, count, height));
        }
    }

    /// Adds what is drawn around and behind one line of a row.
    fn rule_line(&self, row: &SetRow<'_, Piece>, number: usize, height: f32, out: &mut Lines<Piece>) {
        let table = row.table;
        let width: f32 = table.widths.iter().sum();
        let left = if table.is_right_to_left { table.room.width - width } else { 0.0 };
        let thickness = self.sheet.rule_thickness();
        let mut add =
            |ink, left, top, width, height| out.parts.push(Piece::Area { ink, left, top, width, height });
        if row.is_shaded() || row.is_head && table.is_shaded {
            add(Ink::Shade, left, 0.0, width, height);
        }
        if table.rules > Rules::Head || row.is_head && table.rules == Rules::Head {
            let thickness = if row.is_head { 1.6 * thickness } else { thickness };
            if number == 0 && (row.is_head || table.rules == Rules::All) {
                add(Ink::Rule, left, -thickness / 2.0, width, thickness);
            }
            if number + 1 == row.line_count() {
                add(Ink::Rule, left, height - thickness / 2.0, width, thickness);
            }
        }
        for column in 0..table.widths.len() {
            let start =
                table.left_of(column) + if table.is_right_to_left { table.widths[column] } else { 0.0 };
            if table.folds.contains(&column) {
                add(Ink::Dashes, start - thickness / 2.0, 0.0, thickness, height);
            } else if table.rules == Rules::All {
                add(Ink::Rule, start - thickness / 2.0, 0.0, thickness, height);
            }
        }
        if table.rules == Rules::All {
            let end = if table.is_right_to_left { left } else { width };
            add(Ink::Rule, end - thickness / 2.0, 0.0, thickness, height);
        }
    }
}
