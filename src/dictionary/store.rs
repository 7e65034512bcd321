//! How entries lie in memory, and the templates that are read from them.

use std::hash::{Hash, Hasher};
use std::hint::black_box;
use std::ops::Range;

use super::clean::{offsets_after_cleaning, push_cleaned};
use super::rich::{Markup, Span, Value};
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

/// A run of cells.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Entry {
    pub(super) start: u32,
    pub(super) end: u32,
}

/// The cells of one node.
pub(super) type Node = Entry;

impl Entry {
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// One path from an entry to a target.
#[derive(Debug, Clone, Copy)]
pub struct Template {
    pub(super) nodes: [Node; 4],
    /// The highest level at which it differs from the template before.
    pub opens: Level,
}

#[derive(Debug, Clone, Default)]
pub struct Store {
    pub(super) text: String,
    pub(super) cells: Vec<Cell>,
    /// In the order of their values in `text`.
    pub(super) spans: Vec<Span>,
}

impl Store {
    pub(super) fn text_of(&self, cell: &Cell) -> &str {
        &self.text[cell.start as usize..][..cell.length as usize]
    }

    pub(super) fn cells_of(&self, node: Node) -> &[Cell] {
        &self.cells[node.range()]
    }

    pub(super) fn value_of(&self, cell: &Cell) -> Value<'_> {
        let later = &self.spans[self.spans.partition_point(|span| span.owner < cell.start)..];
        let count = later.iter().take_while(|span| span.owner == cell.start && cell.length > 0).count();
        Value { text: self.text_of(cell), spans: &later[..count], offset: 0 }
    }

    pub(super) fn cell(&self, template: &Template, level: Level, field: FieldId) -> Option<&Cell> {
        match self.cells_of(template.nodes[level as usize]) {
            [only] => Some(only).filter(|only| only.field == field),
            cells => cells.get(cells.binary_search_by_key(&field, |cell| cell.field).ok()?),
        }
    }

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

    /// Adds a value in its stored form, and returns where it begins and how long it is.
    pub(super) fn push_value(&mut self, value: Value<'_>, position: Option<u32>) -> (u32, u32) {
        let start = self.text.len();
        push_cleaned(&mut self.text, value.text);
        let stored = &self.text[start..];
        let (owner, length) = (start as u32, stored.len() as u32);
        if length > 0 && (position.is_some() || !value.is_plain()) {
            let moved = offsets_after_cleaning(value, stored);
            let item = position.map(|position| Span {
                owner,
                start: 0,
                end: length,
                markup: Markup::Item(position),
            });
            let spans = value.spans().map(|(range, markup)| Span {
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

    /// Draws these entries into the processor's cache.
    ///
    /// Sorted entries lie all over memory. In these tight loops the waits for them overlap.
    pub fn warm(&self, entries: &[Entry]) {
        // An entry's cells lie close together, and so does its text. Three of them take no branch to find.
        let some =
            |entry: &Entry| [entry.start, entry.start.midpoint(entry.end), entry.end.saturating_sub(1)];
        self.touch(entries.iter().flat_map(some));
    }

    /// Like [`Self::warm`], for the headwords alone.
    pub fn warm_first_values(&self, entries: &[Entry]) {
        self.touch(entries.iter().map(|entry| entry.start));
    }

    fn touch(&self, cells: impl Iterator<Item = u32> + Clone) {
        let cells = cells.filter_map(|index| self.cells.get(index as usize));
        black_box(cells.clone().fold(0, |all, cell| all ^ cell.start));
        let byte = |at: u32| self.text.as_bytes().get(at as usize).copied().unwrap_or_default();
        black_box(cells.fold(0, |all, cell| all ^ byte(cell.start) ^ byte(cell.start + cell.length)));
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
        let mut nodes = [Node::default(); 4];
        for (index, cell) in (entry.start..).zip(self.cells_of(entry)) {
            if let Some(opens) = cell.opens {
                if let Some(previous) = templates.last_mut() {
                    previous.nodes = nodes;
                }
                templates.push(Template { nodes, opens });
                nodes[opens as usize..].fill(Node::default());
            }
            if cell.length > 0 {
                let node = &mut nodes[cell.level as usize];
                *node = Node { start: if node.end == 0 { index } else { node.start }, end: index + 1 };
            }
        }
        if let Some(last) = templates.last_mut() {
            last.nodes = nodes;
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
            let (field, level) = (FieldId::NONE, Level::Target);
            self.cells.push(Cell { start: 0, length: 0, field, level, opens: None });
        }
        self.cells[first..].iter_mut().for_each(|cell| cell.opens = None);
        self.cells[first].opens = Some(opens);
    }

    pub(super) fn entry_from(&self, start: usize) -> Entry {
        Entry { start: start as u32, end: self.cells.len() as u32 }
    }

    /// The cells of an entry's own node.
    pub(super) fn root(&self, entry: Entry) -> Contents<'_> {
        let cells = self.cells_of(entry);
        let own = cells.iter().take_while(|cell| cell.level == Level::Entry).count();
        self.contents(&cells[..own])
    }

    pub(super) fn node(&self, template: &Template, level: Level) -> Contents<'_> {
        self.contents(self.cells_of(template.nodes[level as usize]))
    }

    pub(super) fn contents<'a>(&'a self, cells: &'a [Cell]) -> Contents<'a> {
        Contents { text: self.text.as_bytes(), cells }
    }
}

/// A node that compares and hashes by its values.
#[derive(Clone, Copy)]
pub(super) struct Contents<'a> {
    text: &'a [u8],
    cells: &'a [Cell],
}

impl Contents<'_> {
    fn bytes(&self, cell: &Cell) -> &[u8] {
        &self.text[cell.start as usize..][..cell.length as usize]
    }
}

impl PartialEq for Contents<'_> {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&Cell, &Cell)| {
            a.field == b.field
                && a.length == b.length
                && (a.start == b.start || self.bytes(a) == other.bytes(b))
        };
        self.cells.len() == other.cells.len() && self.cells.iter().zip(other.cells).all(is_same)
    }
}

impl Eq for Contents<'_> {}

impl Hash for Contents<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.cells.iter().for_each(|cell| state.write(self.bytes(cell)));
    }
}
