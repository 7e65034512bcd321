//! One record while it is read: a tree whose nodes and values may arrive in any order.

use foldhash::HashMap;

use super::rich::{MarkedRange, Markup};
use super::store::{Cell, Store};
use super::{Entry, FieldId, Fields, Level};

/// A node of the record being read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    pub const ROOT: Self = Self(0);
}

#[derive(Debug, Clone, Copy)]
struct DraftNode {
    level: Level,
    parent: NodeId,
    first_child: Option<NodeId>,
    last_child: Option<NodeId>,
    next: Option<NodeId>,
    /// Made only because the input skipped this level.
    is_implied: bool,
    /// Where its values lie once they are sorted.
    values: (u32, u32),
}

#[derive(Debug, Clone)]
pub(super) struct Draft {
    nodes: Vec<DraftNode>,
    pub values: Vec<(NodeId, Cell)>,
    /// Whether a value stands above its field's level, and so holds for all nodes below.
    has_inherited: bool,
    /// For each bundle of each node, how many items it has.
    pub bundles: HashMap<(NodeId, FieldId), u32>,
}

impl Draft {
    pub fn new() -> Self {
        let root = Self::node(Level::Entry, NodeId::ROOT, false);
        Self { nodes: vec![root], values: Vec::new(), has_inherited: false, bundles: HashMap::default() }
    }

    fn node(level: Level, parent: NodeId, is_implied: bool) -> DraftNode {
        DraftNode {
            level,
            parent,
            first_child: None,
            last_child: None,
            next: None,
            is_implied,
            values: (0, 0),
        }
    }

    fn at(&self, id: NodeId) -> &DraftNode {
        &self.nodes[id.0 as usize]
    }

    pub fn clear(&mut self) {
        self.nodes.truncate(1);
        self.nodes[0] = Self::node(Level::Entry, NodeId::ROOT, false);
        self.values.clear();
        self.has_inherited = false;
        self.bundles.clear();
    }

    pub fn is_single_row(&self) -> bool {
        self.nodes.len() == 1
    }

    /// Adds a node of `level`, which is below that of `parent`.
    pub fn child(&mut self, mut parent: NodeId, level: Level) -> NodeId {
        while let Some(skipped) = self.at(parent).level.below().filter(|&below| below < level) {
            let implied = self.at(parent).last_child.filter(|&last| self.at(last).is_implied);
            parent = implied.unwrap_or_else(|| self.append(parent, skipped, true));
        }
        self.append(parent, level, false)
    }

    fn append(&mut self, parent: NodeId, level: Level, is_implied: bool) -> NodeId {
        let id = NodeId(self.nodes.len() as u32);
        self.nodes.push(Self::node(level, parent, is_implied));
        match self.nodes[parent.0 as usize].last_child.replace(id) {
            Some(sibling) => self.nodes[sibling.0 as usize].next = Some(id),
            None => self.nodes[parent.0 as usize].first_child = Some(id),
        }
        id
    }

    #[inline]
    pub fn set(&mut self, mut node: NodeId, cell: Cell) {
        while self.at(node).level > cell.level {
            node = self.at(node).parent;
        }
        self.has_inherited |= self.at(node).level < cell.level;
        self.values.push((node, cell));
    }

    /// Writes the whole tree as one entry.
    pub fn write(&mut self, store: &mut Store, fields: &Fields) -> Entry {
        let order = |&(node, cell): &(NodeId, Cell)| (node, cell.level, cell.field);
        if !self.values.is_sorted_by_key(order) {
            self.values.sort_by_key(order);
        }
        let mut start = 0;
        for values in self.values.chunk_by(|a, b| a.0 == b.0) {
            self.nodes[values[0].0.0 as usize].values = (start, start + values.len() as u32);
            start += values.len() as u32;
        }

        let start = store.cells.len();
        let mut path = [Some(NodeId::ROOT), None, None, None];
        let mut opens = Level::Entry;
        loop {
            let first = store.cells.len();
            for level in opens.downwards() {
                let depth = level as usize;
                if level != opens {
                    path[depth] = path[depth - 1].and_then(|parent| self.at(parent).first_child);
                }
                self.write_node(&path[..=depth], level, store, fields);
            }
            store.close_template(first, opens);
            let sibling = |level: Level| Some((level, self.at(path[level as usize]?).next?));
            let Some((level, next)) = Level::ALL.into_iter().rev().find_map(sibling) else {
                return store.entry_from(start);
            };
            opens = level;
            path[level as usize] = Some(next);
        }
    }

    fn write_node(&self, path: &[Option<NodeId>], level: Level, store: &mut Store, fields: &Fields) {
        let first = store.cells.len();
        let holders = if self.has_inherited { path } else { &path[path.len() - 1..] };
        for &holder in holders.iter().flatten() {
            let (start, end) = self.at(holder).values;
            let values = &self.values[start as usize..end as usize];
            let values = &values[values.partition_point(|(_, cell)| cell.level < level)..];
            let cells = values.iter().map(|&(_, cell)| cell);
            store.cells.extend(cells.take_while(|cell| cell.level == level));
        }
        let mut cells = std::mem::take(&mut store.cells);
        store.order_and_join(&mut cells, first, fields);
        store.cells = cells;
    }
}

impl Store {
    /// Sorts `cells` from `first` on, and makes one cell of several for the same field.
    #[inline]
    pub(super) fn order_and_join(&mut self, cells: &mut Vec<Cell>, first: usize, fields: &Fields) {
        let order = |cell: &Cell| (cell.level, cell.field);
        let own = &mut cells[first..];
        if !own.is_sorted_by_key(order) {
            own.sort_by_key(order);
        }
        let may_need_padding = || own.iter().any(|cell| fields[cell.field].separator == "\n");
        if own.array_windows().any(|[a, b]| a.field == b.field)
            || !self.spans.is_empty() && may_need_padding()
        {
            self.join_each_field(cells, first, fields);
        }
    }

    fn join_each_field(&mut self, cells: &mut Vec<Cell>, first: usize, fields: &Fields) {
        for parts in cells.split_off(first).chunk_by(|a, b| a.field == b.field) {
            let separator = fields[parts[0].field].separator;
            let is_late = |span: &MarkedRange| span.start == 0 && matches!(span.markup, Markup::Item(1..));
            let needs_padding =
                || separator == "\n" && self.value_of(&parts[0]).spans.first().is_some_and(is_late);
            let joined =
                if parts.len() > 1 || needs_padding() { self.join(parts, separator) } else { parts[0] };
            cells.push(joined);
        }
    }

    /// Where items are lines, a missing one leaves an empty line, so that the lines of a bundle stay in step.
    pub(super) fn join(&mut self, parts: &[Cell], separator: &str) -> Cell {
        let owner = self.text.len() as u32;
        let mut text = String::new();
        let mut spans: Vec<MarkedRange> = Vec::new();
        // The position of the last item, and the index of its span.
        let mut last: Option<(u32, usize)> = None;
        for value in parts.iter().map(|part| self.value_of(part)) {
            for (own, item) in value.items() {
                let next = last.map_or(0, |(position, _)| position + 1);
                let continued = last.filter(|&(position, _)| value.has_items() && position == own);
                let position = continued.map_or(own.max(next), |(position, _)| position);
                match (separator, continued) {
                    ("\n", Some(_)) => text.push(' '),
                    ("\n", None) => text.push_str(&"\n".repeat((position - next.saturating_sub(1)) as usize)),
                    _ => text.push_str(if text.is_empty() { "" } else { separator }),
                }
                let start = text.len() as u32;
                text.push_str(item.text);
                let index = continued.map_or(spans.len(), |(_, index)| index);
                if continued.is_none() {
                    spans.push(MarkedRange { owner, start, end: start, markup: Markup::Item(position) });
                }
                spans[index].end = text.len() as u32;
                last = Some((position, index));
                spans.extend(item.spans().map(|(range, markup)| MarkedRange {
                    owner,
                    start: start + range.start as u32,
                    end: start + range.end as u32,
                    markup,
                }));
            }
        }
        self.text.copy(&text);
        self.spans.append(&mut spans);
        Cell { start: owner, length: text.len() as u32, ..parts[0] }
    }
}
