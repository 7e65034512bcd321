//! One record while it is read: a tree whose nodes and values may arrive in any order.

use super::store::{Cell, Store};
use super::{Entry, Fields, Level};

/// A node of the record being read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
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
}

impl Draft {
    pub fn new() -> Self {
        let root = Self::node(Level::Entry, NodeId::ROOT, false);
        Self { nodes: vec![root], values: Vec::new(), has_inherited: false }
    }

    fn node(level: Level, parent: NodeId, is_implied: bool) -> DraftNode {
        let (first_child, last_child, next) = (None, None, None);
        DraftNode { level, parent, first_child, last_child, next, is_implied, values: (0, 0) }
    }

    fn at(&self, id: NodeId) -> &DraftNode {
        &self.nodes[id.0 as usize]
    }

    pub fn clear(&mut self) {
        self.nodes.truncate(1);
        self.nodes[0] = Self::node(Level::Entry, NodeId::ROOT, false);
        self.values.clear();
        self.has_inherited = false;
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
            (opens, path[level as usize]) = (level, Some(next));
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
        store.order_and_join(first, fields);
    }
}

impl Store {
    /// Sorts the cells from `first` on, and makes one cell of several for the same field.
    pub(super) fn order_and_join(&mut self, first: usize, fields: &Fields) {
        let order = |cell: &Cell| (cell.level, cell.field);
        let cells = &mut self.cells[first..];
        if cells.is_sorted_by(|a, b| order(a) < order(b)) && cells.iter().all(|cell| cell.length > 0) {
            return;
        }
        cells.sort_by_key(order);
        let cells = self.cells.split_off(first);
        for parts in cells.chunk_by(|a, b| a.field == b.field) {
            let Some(last) = parts.iter().rposition(|part| part.length > 0) else { continue };
            let mut joined = parts[0];
            if last > 0 {
                let start = self.text.len();
                for (index, part) in parts[..=last].iter().enumerate() {
                    self.text.push_str(if index > 0 { fields[part.field].separator } else { "" });
                    self.text.extend_from_within(part.start as usize..(part.start + part.length) as usize);
                }
                (joined.start, joined.length) = (start as u32, (self.text.len() - start) as u32);
            }
            self.cells.push(joined);
        }
    }
}
