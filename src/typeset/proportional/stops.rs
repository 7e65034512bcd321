//! Turns what aligns text into gaps and indents, and divides a paragraph where its lines must end.

use super::collect::{Break, InlineItem, ItemKind, Items};

/// Lengths are in points.
#[derive(Debug, Clone, Copy)]
pub struct ParagraphFrame {
    pub width: f32,
    pub indent: f32,
    pub hang: f32,
    /// One column of the format's `$line_length`.
    pub column: f32,
    /// The width of an average character.
    pub character: f32,
}

/// The items between two forced line ends.
#[derive(Debug, Clone)]
pub struct Passage {
    pub items: Vec<InlineItem>,
    pub first_indent: f32,
    pub indent: f32,
}

impl Items {
    /// Copies the items into passages. There is at least one.
    pub fn passages(&mut self, frame: ParagraphFrame) -> Vec<Passage> {
        let first_indent = frame.indent.min(frame.half());
        let mut divider = PassageDivider {
            frame,
            finished: Vec::new(),
            items: Vec::with_capacity(self.list.len()),
            first_indent,
            position: first_indent,
            content_end: None,
            indent: None,
        };
        for (index, item) in self.list.iter().enumerate() {
            match item.kind {
                ItemKind::LineEnd => {
                    let indent = divider.settle_indent();
                    divider.end_passage(indent, indent);
                    divider.position = indent;
                }
                ItemKind::Hang => {
                    if divider.position <= frame.deepest_indent() {
                        divider.indent = Some(divider.position);
                    }
                }
                ItemKind::Stop { column, bytes } => {
                    let following =
                        self.list[index..].iter().take_while(|next| next.text.end <= item.text.end + bytes);
                    let target = column as f32 * frame.column - following.map(|next| next.width).sum::<f32>();
                    divider.move_to(target, item, self);
                }
                ItemKind::Indent(column) => {
                    let target = divider.make_room(column, frame.column, frame.deepest_indent());
                    divider.move_to(target, item, self);
                }
                ItemKind::Tab(column) => {
                    let target = divider.make_room(column, frame.character, frame.width - frame.character);
                    divider.move_to(target, item, self);
                }
                ItemKind::Word | ItemKind::Blank | ItemKind::Gap | ItemKind::Fill(_) => divider.add(item),
            }
        }
        divider.end_passage(divider.indent.unwrap_or_default(), 0.0);
        divider.finished
    }
}

impl ParagraphFrame {
    fn half(self) -> f32 {
        self.width / 2.0
    }

    /// An indent leaves at least a quarter of the line for text.
    fn deepest_indent(self) -> f32 {
        self.width * 0.75
    }
}

struct PassageDivider {
    frame: ParagraphFrame,
    finished: Vec<Passage>,
    /// The items of the passage at hand.
    items: Vec<InlineItem>,
    first_indent: f32,
    position: f32,
    /// Where the passage's last word ends.
    content_end: Option<f32>,
    /// The indent of continuation lines; known from the first word on.
    indent: Option<f32>,
}

impl PassageDivider {
    fn add(&mut self, item: &InlineItem) {
        if item.kind != ItemKind::Blank {
            self.settle_indent();
            self.content_end = Some(self.position + item.width);
        }
        self.position += item.width;
        self.items.push(item.clone());
    }

    /// The indent of continuation lines. The first call decides it: the present position, and the hang.
    fn settle_indent(&mut self) -> f32 {
        *self.indent.get_or_insert_with(|| {
            let leading = if self.position <= self.frame.half() { self.position } else { 0.0 };
            (leading + self.frame.hang).min(self.frame.deepest_indent())
        })
    }

    fn end_passage(&mut self, indent: f32, next_first_indent: f32) {
        let items = std::mem::take(&mut self.items);
        self.finished.push(Passage { items, first_indent: self.first_indent, indent });
        self.first_indent = next_first_indent;
        self.content_end = None;
    }

    /// The position of `column`. If the text has passed it already, a new passage begins there.
    fn make_room(&mut self, column: usize, unit: f32, deepest: f32) -> f32 {
        let wanted = column as f32 * unit;
        let target = if wanted <= deepest { wanted } else { self.frame.half() };
        let indent = self.settle_indent();
        if self.content_end.is_some_and(|end| end + unit / 2.0 > target) {
            self.end_passage(indent, target);
        }
        target
    }

    /// Replaces the blanks at the end with a gap up to `target`, or with an indent if no word precedes them.
    fn move_to(&mut self, target: f32, mark: &InlineItem, all: &Items) {
        let blanks = self.items.iter().rev().take_while(|item| item.kind.is_spacing()).count();
        let first_blank = self.items.drain(self.items.len() - blanks..).next();
        let Some(content_end) = self.content_end else {
            self.position = target.clamp(0.0, self.frame.width - self.frame.character);
            self.first_indent = self.position;
            return;
        };
        let least = first_blank.as_ref().map_or(0.0, |blank| all.width_of(blank.glyphs.clone(), blank.style));
        let width = if target < self.frame.width { (target - content_end).max(least) } else { least };
        let after = if width > 0.0 { Break::Free } else { Break::Never };
        let replaced = first_blank.unwrap_or_else(|| mark.clone());
        self.items.push(InlineItem { kind: ItemKind::Gap, width, after, level: mark.level, ..replaced });
        self.position = content_end + width;
    }
}
