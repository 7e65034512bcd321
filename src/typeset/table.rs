//! The cells of a row, each set like any paragraph, and then joined side by side.

use super::lines::{Line, LineSetter, Lines, SetRow, Width};
use crate::compose::table::{self, FittedTable};
use crate::compose::{Paragraph, ParagraphKind};

/// Sets paragraphs and rows, with buffers that serve for one row after another.
#[derive(Clone)]
pub struct BlockSetter<S: LineSetter> {
    pub setter: S,
    cells: Vec<Lines<S::Item>>,
}

impl<S: LineSetter> BlockSetter<S> {
    pub fn new(setter: S) -> Self {
        Self { setter, cells: Vec::new() }
    }

    /// `table` is that of the rows among `paragraphs`.
    pub fn set(
        &mut self,
        paragraphs: &[Paragraph<'_>],
        table: Option<&FittedTable>,
        width: Width,
        out: &mut Lines<S::Item>,
    ) {
        let Some(table) = table else {
            return paragraphs.iter().for_each(|paragraph| self.setter.set(paragraph, width, out));
        };
        for block in table::blocks(paragraphs) {
            match block[0].cell {
                Some(cell) => self.set_row(block, table, cell.is_head, out),
                None => self.setter.set(&block[0], width, out),
            }
        }
    }

    fn set_row(
        &mut self,
        row: &[Paragraph<'_>],
        table: &FittedTable,
        is_head: bool,
        out: &mut Lines<S::Item>,
    ) {
        self.cells.resize_with(table.widths.len(), Lines::default);
        self.cells.iter_mut().for_each(|lines| lines.truncate(0));
        for paragraph in row {
            let column =
                paragraph.cell.map_or(0, |cell| usize::from(cell.column)).min(table.widths.len() - 1);
            self.setter.set(
                paragraph,
                Width::Cell(table.widths[column] - table.room.gap),
                &mut self.cells[column],
            );
        }
        let first = Line { origin: row[0].origin, kind: ParagraphKind::Row { is_head }, ..Line::default() };
        self.setter.join_row(&SetRow { table, cells: &self.cells, is_head, first }, out);
    }
}
