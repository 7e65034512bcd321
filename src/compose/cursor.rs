//! The place in an entry that variables are read at.

use crate::dictionary::{Dictionary, Level, Template};

#[derive(Debug, Default)]
pub struct Cursor {
    entry: Option<usize>,
    templates: Vec<Template>,
    pub at: CursorPosition,
    /// For each template, its nodes' numbers; 0 for a node without siblings. Filled on demand.
    numbers: Vec<[u32; 4]>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct CursorPosition {
    index: usize,
    /// The cursor cannot advance to this template.
    end: usize,
    /// For each level, the template that began the present node.
    nodes: [usize; 4],
    /// `nodes` before the last advance.
    previous_nodes: [usize; 4],
}

impl Cursor {
    /// Goes to a template of an entry. The cursor may then advance only if that is the entry's first template.
    pub fn place(&mut self, dictionary: &Dictionary, entry: usize, template: usize) {
        if self.entry != Some(entry) {
            self.entry = Some(entry);
            dictionary.store.templates(dictionary.entries[entry], &mut self.templates);
            self.numbers.clear();
        }
        self.at = CursorPosition { index: template, end: self.templates.len(), ..CursorPosition::default() };
    }

    pub fn rewind(&mut self) {
        self.at.index = 0;
        self.at.nodes = [0; 4];
    }

    pub fn entry(&self) -> usize {
        self.entry.unwrap_or_default()
    }

    pub fn index(&self) -> usize {
        self.at.index
    }

    /// All those of the entry.
    pub fn templates(&self) -> &[Template] {
        &self.templates
    }

    pub fn template(&self) -> Option<&Template> {
        self.templates.get(self.at.index)
    }

    /// Identifies the present node of `level`.
    pub fn node(&self, level: Level) -> usize {
        self.at.nodes[level as usize]
    }

    /// Moves to the next template, if there is one.
    pub fn advance(&mut self) -> bool {
        let Some(next) = self.templates[..self.at.end].get(self.at.index + 1) else { return false };
        self.at.index += 1;
        self.at.previous_nodes = self.at.nodes;
        self.at.nodes[next.opens as usize..].fill(self.at.index);
        true
    }

    /// Takes back the last advance.
    pub fn retreat(&mut self) {
        self.at.index -= 1;
        self.at.nodes = self.at.previous_nodes;
    }

    /// The first node of `level` below the present one of `above`.
    pub fn first_below(&self, above: Level, level: Level) -> CursorPosition {
        let mut nodes = self.at.nodes;
        let start = nodes[above as usize];
        nodes[above as usize..].fill(start);
        self.node_at(start, level, nodes)
    }

    /// The node of `level` after `node`, below the same one of `above`.
    pub fn next_below(&self, above: Level, level: Level, node: CursorPosition) -> Option<CursorPosition> {
        let next = self.templates.get(node.end).filter(|next| next.opens > above)?;
        let mut nodes = node.nodes;
        nodes[next.opens as usize..].fill(node.end);
        Some(self.node_at(node.end, level, nodes))
    }

    fn node_at(&self, index: usize, level: Level, nodes: [usize; 4]) -> CursorPosition {
        let others = self.templates[index + 1..].iter().take_while(|template| template.opens > level).count();
        CursorPosition { index, end: index + 1 + others, nodes, previous_nodes: nodes }
    }

    /// The number of the present node of `level`, if it has siblings.
    #[inline]
    pub fn number(&mut self, level: Level) -> Option<u32> {
        if self.numbers.is_empty() {
            self.count_nodes();
        }
        let number = self.numbers.get(self.at.index)?[level as usize];
        (number > 0).then_some(number)
    }

    fn count_nodes(&mut self) {
        let mut numbers = [0; 4];
        for template in &self.templates {
            numbers[template.opens as usize] += 1;
            numbers[template.opens as usize + 1..].fill(1);
            self.numbers.push(numbers);
        }
        // Backwards, the first number seen under a parent is its count of children.
        let mut counts = [None; 4];
        for (template, numbers) in self.templates.iter().zip(&mut self.numbers).rev() {
            for (number, count) in numbers.iter_mut().zip(&mut counts) {
                let siblings = *count.get_or_insert(*number);
                if siblings == 1 {
                    *number = 0;
                }
            }
            counts[template.opens as usize + 1..].fill(None);
        }
    }
}
