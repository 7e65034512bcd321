//! `<row>` and `<cell>`.

use super::{BoundNodes, Interpreter};
use crate::compose::paragraph::{Cell, ParagraphKind};
use crate::format::CellOptions;

impl<'a> Interpreter<'a> {
    pub(super) fn row(&mut self, is_head: bool, body: BoundNodes<'a>) {
        self.writer().end_unfinished_line();
        let first = self.out.builder.finished().len();
        self.column = 0;
        self.run(body);
        let paragraphs = &mut self.out.builder.finished_mut()[first..];
        let count = paragraphs.len();
        for (number, cell) in
            paragraphs.iter_mut().filter_map(|paragraph| paragraph.cell.as_mut()).enumerate()
        {
            cell.is_head = is_head;
            cell.ends_row = number + 1 == count;
        }
    }

    /// A cell has at least one paragraph, even if nothing prints in it.
    pub(super) fn cell(&mut self, options: CellOptions, body: BoundNodes<'a>) {
        let first = self.out.builder.finished().len();
        self.run(body);
        self.writer().end_unfinished_line();
        if self.out.builder.finished().len() == first {
            self.out.end_line(ParagraphKind::Text);
        }
        for paragraph in &mut self.out.builder.finished_mut()[first..] {
            paragraph.cell = Some(Cell { column: self.column, options, ..Cell::default() });
        }
        self.column = self.column.saturating_add(1);
    }
}
