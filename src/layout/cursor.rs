//! The place in an entry that variables are read at.

use crate::dictionary::{Dictionary, Level, Template};

#[derive(Debug, Default)]
pub struct Cursor {
    entry: Option<usize>,
    templates: Vec<Template>,
    index: usize,
    /// For each level, the template that began the present node; and the same one step earlier.
    nodes: [usize; 4],
    previous_nodes: [usize; 4],
    /// For each template, its nodes' numbers; 0 for a node without siblings. Filled on demand.
    numbers: Vec<[u32; 4]>,
}

impl Cursor {
    /// Goes to a template. Only from the first can the cursor then advance.
    pub fn place(&mut self, dictionary: &Dictionary, entry: usize, template: usize) {
        if self.entry.replace(entry) != Some(entry) {
            dictionary.store.templates(dictionary.entries[entry], &mut self.templates);
            self.numbers.clear();
        }
        self.rewind();
        self.index = template;
    }

    pub fn rewind(&mut self) {
        (self.index, self.nodes) = (0, [0; 4]);
    }

    pub fn entry(&self) -> usize {
        self.entry.unwrap_or_default()
    }

    pub fn index(&self) -> usize {
        self.index
    }

    pub fn template(&self) -> Option<&Template> {
        self.templates.get(self.index)
    }

    /// Identifies the present node of `level`.
    pub fn node(&self, level: Level) -> usize {
        self.nodes[level as usize]
    }

    /// Moves to the next template, if there is one.
    pub fn advance(&mut self) -> bool {
        let Some(next) = self.templates.get(self.index + 1) else { return false };
        self.index += 1;
        self.previous_nodes = self.nodes;
        self.nodes[next.opens as usize..].fill(self.index);
        true
    }

    /// Takes back the last advance.
    pub fn retreat(&mut self) {
        self.index -= 1;
        self.nodes = self.previous_nodes;
    }

    /// The number of the present node of `level`, if it has siblings.
    pub fn number(&mut self, level: Level) -> Option<u32> {
        if self.numbers.is_empty() {
            self.count_nodes();
        }
        Some(self.numbers.get(self.index)?[level as usize]).filter(|&number| number > 0)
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
                if *count.get_or_insert(*number) == 1 {
                    *number = 0;
                }
            }
            counts[template.opens as usize + 1..].fill(None);
        }
    }
}
