//! How entries lie in memory, and the templates that are read from them.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use prefetch_index::prefetch_index;

use super::clean::{offsets_after_cleaning, stored_form};
use super::rich::{MarkedRange, Markup, Value};
use super::text::{TextBuffer, TextRange};
use super::{FieldId, Level};

/// One value. Within a template, cells are ordered by level and then by field.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cell {
    pub start: u32,
    pub length: u32,
    pub field: FieldId,
    pub level: Level,
    /// On the first cell of a template: the highest level at which the template has a new node.
    /// The nodes above are shared with the template before, and their cells are not repeated.
    pub opens: Option<Level>,
}

impl Cell {
    pub fn place(&self) -> TextRange {
        (self.start, self.length)
    }
}

/// A run of cells.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Entry {
    pub(super) start: u32,
    pub(super) end: u32,
}

/// The cells of one node.
pub(super) type NodeCells = Entry;

impl Entry {
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// One path from an entry to a target.
#[derive(Debug, Clone, Copy)]
pub struct Template {
    pub(super) nodes: [NodeCells; 4],
    /// The highest level at which it differs from the template before.
    pub opens: Level,
}

#[derive(Debug, Clone, Default)]
pub struct Store {
    pub(super) text: TextBuffer,
    pub(super) cells: Vec<Cell>,
    /// In the order of their values in `text`.
    pub(super) spans: Vec<MarkedRange>,
}

impl Store {
    pub(super) fn text_of(&self, cell: &Cell) -> &str {
        self.text.get(cell.place())
    }

    pub(super) fn cells_of(&self, node: NodeCells) -> &[Cell] {
        &self.cells[node.range()]
    }

    pub(super) fn value_of(&self, cell: &Cell) -> Value<'_> {
        let later = &self.spans[self.spans.partition_point(|span| span.owner < cell.start)..];
        let count = later.iter().take_while(|span| span.owner == cell.start && cell.length > 0).count();
        Value { text: self.text_of(cell), spans: &later[..count], offset: 0 }
    }

    #[inline]
    pub(super) fn cell(&self, template: &Template, level: Level, field: FieldId) -> Option<&Cell> {
        match self.cells_of(template.nodes[level as usize]) {
            few @ ([] | [_] | [_, _]) => few.iter().find(|cell| cell.field == field),
            cells => cells.get(cells.binary_search_by_key(&field, |cell| cell.field).ok()?),
        }
    }

    #[inline]
    pub fn value(&self, template: &Template, level: Level, field: FieldId) -> &str {
        self.cell(template, level, field).map_or("", |cell| self.text_of(cell))
    }

    pub fn rich_value(&self, template: &Template, level: Level, field: FieldId) -> Value<'_> {
        self.cell(template, level, field).map(|cell| self.value_of(cell)).unwrap_or_default()
    }

    /// The filled fields of one of a template's nodes.
    pub fn fields_of(&self, template: &Template, level: Level) -> impl Iterator<Item = FieldId> {
        self.cells_of(template.nodes[level as usize]).iter().map(|cell| cell.field)
    }

    pub fn has_spans(&self) -> bool {
        !self.spans.is_empty()
    }

    /// Adds a value in its stored form. It is copied, since spans are found by its offset.
    pub(super) fn push_value(&mut self, value: Value<'_>, position: Option<u32>) -> TextRange {
        let stored = &stored_form(value.text);
        let (owner, length) = self.text.copy(stored);
        if length > 0 && (position.is_some() || !value.is_plain()) {
            let moved = offsets_after_cleaning(value, stored);
            let item = position.map(|position| MarkedRange {
                owner,
                start: 0,
                end: length,
                markup: Markup::Item(position),
            });
            let spans = value.spans().map(|(range, markup)| MarkedRange {
                owner,
                start: moved(range.start),
                end: moved(range.end),
                markup,
            });
            self.spans.extend(item.into_iter().chain(spans));
        }
        (owner, length)
    }

    pub fn first_value(&self, entry: Entry, field: FieldId) -> &str {
        let cells = self.cells_of(entry).iter().enumerate();
        let mut first_template = cells.take_while(|(index, cell)| *index == 0 || cell.opens.is_none());
        first_template.find(|(_, cell)| cell.field == field).map_or("", |(_, cell)| self.text_of(cell))
    }

    /// Starts drawing into the processor's cache what a loop over `coming` will soon need.
    ///
    /// Sorted entries lie all over memory. The cells are asked for first, since they tell where the text is.
    /// This saves a quarter of the time for a large CSV.
    #[inline]
    pub fn warm(&self, coming: &[Entry]) {
        let Some(&[.., near, _, _, _, _, _, far]) = coming.first_chunk::<12>() else { return };
        // An entry's cells lie close together, and so does its text. Four of them take no branch to find.
        let some = |Entry { start, end }: Entry| {
            let (start, span) = (start as usize, (end - start - 1) as usize);
            [start, start + span / 3, start + span * 2 / 3, start + span]
        };
        some(far).into_iter().for_each(|index| prefetch_index(&self.cells, index));
        some(near).into_iter().for_each(|index| self.text.warm(self.cells[index].place()));
    }

    /// Every value in the entry.
    pub fn values(&self, entry: Entry) -> impl Iterator<Item = (FieldId, &str)> + Clone {
        let filled = self.cells_of(entry).iter().filter(|cell| cell.length > 0);
        filled.map(|cell| (cell.field, self.text_of(cell)))
    }

    /// Like [`Self::values`], with their items and spans.
    pub fn rich_values(&self, entry: Entry) -> impl Iterator<Item = (FieldId, Value<'_>)> {
        let filled = self.cells_of(entry).iter().filter(|cell| cell.length > 0);
        filled.map(|cell| (cell.field, self.value_of(cell)))
    }

    /// Replaces the contents of `templates` with those of `entry`; there is at least one.
    pub fn templates(&self, entry: Entry, templates: &mut Vec<Template>) {
        templates.clear();
        let mut index = entry.start;
        while let Some(opens) = self.cells[..entry.end as usize].get(index as usize).map(|cell| cell.opens) {
            let opens = opens.unwrap_or(Level::Entry);
            let shared = templates.last().map(|last| last.nodes).unwrap_or_default();
            let nodes = std::array::from_fn(|level| {
                if level < opens as usize { shared[level] } else { NodeCells::default() }
            });
            let template = templates.push_mut(Template { nodes, opens });
            let first = index;
            for cell in self.cells_of(NodeCells { start: index, ..entry }) {
                if cell.opens.is_some() && index > first {
                    break;
                }
                let node = &mut template.nodes[cell.level as usize];
                if cell.length > 0 {
                    *node =
                        NodeCells { start: if node.end == 0 { index } else { node.start }, end: index + 1 };
                }
                index += 1;
            }
        }
    }

    /// Stores an entry made of templates that are stored already. Their text is shared.
    pub(super) fn push_entry(&mut self, templates: &[Template]) -> Entry {
        let start = self.cells.len();
        for (index, template) in templates.iter().enumerate() {
            let opens = if index == 0 { Level::Entry } else { template.opens };
            let first = self.cells.len();
            for node in &template.nodes[opens as usize..] {
                self.cells.extend_from_within(node.range());
            }
            self.close_template(first, opens);
        }
        self.entry_from(start)
    }

    /// Makes the cells from `first` on one template.
    pub(super) fn close_template(&mut self, first: usize, opens: Level) {
        if self.cells.len() == first {
            let field = FieldId::NONE;
            let level = Level::Target;
            self.cells.push(Cell { start: 0, length: 0, field, level, opens: None });
        }
        self.cells[first..].iter_mut().for_each(|cell| cell.opens = None);
        self.cells[first].opens = Some(opens);
    }

    pub(super) fn entry_from(&self, start: usize) -> Entry {
        Entry { start: start as u32, end: self.cells.len() as u32 }
    }

    /// The cells of an entry's own node.
    pub(super) fn root(&self, entry: Entry) -> NodeValues<'_> {
        let cells = self.cells_of(entry);
        let own = cells.iter().take_while(|cell| cell.level == Level::Entry).count();
        self.node_values(&cells[..own])
    }

    pub(super) fn node(&self, template: &Template, level: Level) -> NodeValues<'_> {
        self.node_values(self.cells_of(template.nodes[level as usize]))
    }

    pub(super) fn node_values<'a>(&'a self, cells: &'a [Cell]) -> NodeValues<'a> {
        NodeValues { text: &self.text, cells }
    }
}

/// A node that compares and hashes by its values.
#[derive(Clone, Copy)]
pub(super) struct NodeValues<'a> {
    text: &'a TextBuffer,
    cells: &'a [Cell],
}

impl PartialEq for NodeValues<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cells.len() == other.cells.len() && self.shared_cells(other) == self.cells.len()
    }
}

impl NodeValues<'_> {
    /// How many cells at the beginning have the same values.
    #[inline]
    pub fn shared_cells(&self, other: &Self) -> usize {
        let is_same = |(one, other): &(&Cell, &Cell)| {
            (one.field, one.length) == (other.field, other.length)
                && self.text.bytes(one.place()) == self.text.bytes(other.place())
        };
        self.cells.iter().zip(other.cells).take_while(is_same).count()
    }
}

impl Eq for NodeValues<'_> {}

impl Hash for NodeValues<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.cells.iter().for_each(|cell| state.write(self.text.bytes(cell.place())));
    }
}

#[cfg(test)]
mod tests {
    use crate::dictionary::{Builder, Field, Grouping, NodeId, Role};
    use crate::parallel::Threads;

    #[test]
    fn a_walk_that_prefetches_sees_the_values_as_they_were_set() {
        let mut random = fastrand::Rng::with_seed(6);
        let mut builder = Builder::new(Grouping::Separate);
        let fields = [Role::Headword, Role::Translation].map(|role| builder.add_field(Field::standard(role)));
        let rows = Vec::from_iter((0..60).map(|row| [row.to_string(), "ü".repeat(random.usize(..3))]));
        for row in &rows {
            fields.iter().zip(row).for_each(|(&field, value)| builder.set(NodeId::ROOT, field, value));
            builder.end_record(0);
        }
        let dictionary = builder.finish(Threads::default()).unwrap();
        for (index, row) in rows.iter().enumerate() {
            dictionary.store.warm(&dictionary.entries[index..]);
            assert_eq!(fields.map(|field| dictionary.first_value(dictionary.entries[index], field)), *row);
        }
    }
}
