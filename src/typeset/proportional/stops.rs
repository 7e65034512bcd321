//! Turns what aligns text into gaps and indents, and divides a paragraph where its lines must end.

use super::collect::{Break, Content, Item, Items};

/// Lengths are in points.
#[derive(Debug, Clone, Copy)]
pub struct Frame {
    pub width: f32,
    pub indent: f32,
    pub hang: f32,
    /// One column of the format's `$line_length`.
    pub column: f32,
    pub character: f32,
}

/// Items between two line ends that are not a matter of choice.
#[derive(Debug, Clone)]
pub struct Passage {
    pub items: Vec<Item>,
    pub first_indent: f32,
    pub indent: f32,
}

impl Items {
    /// Takes the items out, in passages. There is at least one.
    pub fn passages(&mut self, frame: Frame) -> Vec<Passage> {
        // An indent leaves at least a quarter of the line for text.
        let (half, deepest) = (frame.width / 2.0, frame.width * 0.75);
        let first_indent = frame.indent.min(half);
        let (mut passages, mut passage) =
            (Vec::new(), Passage { items: Vec::with_capacity(self.list.len()), first_indent, indent: 0.0 });
        // `solid` is where the last word ends; `indent` is known from the first word on.
        let (mut position, mut solid, mut indent) = (first_indent, None, None);
        let usual = |position: f32| (if position <= half { position } else { 0.0 } + frame.hang).min(deepest);
        for (index, item) in self.list.iter().enumerate() {
            let mut end_stanza = |passage: &mut Passage, indent: f32, next: f32| {
                let ended =
                    std::mem::replace(passage, Passage { items: Vec::new(), first_indent: next, indent });
                passages.push(Passage { indent, ..ended });
                (next, None)
            };
            let target = match item.content {
                Content::LineEnd => {
                    let indent = *indent.get_or_insert(usual(position));
                    (position, solid) = end_stanza(&mut passage, indent, indent);
                    continue;
                }
                Content::Hang => {
                    indent = Some(position).filter(|&position| position <= deepest).or(indent);
                    continue;
                }
                Content::Stop { column, bytes } => {
                    let following =
                        self.list[index..].iter().take_while(|next| next.text.end <= item.text.end + bytes);
                    column as f32 * frame.column - following.map(|next| next.width).sum::<f32>()
                }
                Content::Indent(column) | Content::Tab(column) => {
                    let (unit, deepest) = if item.content == Content::Tab(column) {
                        (frame.character, frame.width - frame.character)
                    } else {
                        (frame.column, deepest)
                    };
                    let target =
                        Some(column as f32 * unit).filter(|&target| target <= deepest).unwrap_or(half);
                    let indent = *indent.get_or_insert(usual(position));
                    if solid.is_some_and(|solid: f32| solid + unit / 2.0 > target) {
                        (_, solid) = end_stanza(&mut passage, indent, target);
                    }
                    target
                }
                content => {
                    if content != Content::Blank {
                        indent.get_or_insert(usual(position));
                        solid = Some(position + item.width);
                    }
                    position += item.width;
                    passage.items.push(item.clone());
                    continue;
                }
            };
            let blanks = passage
                .items
                .iter()
                .rev()
                .take_while(|item| matches!(item.content, Content::Blank | Content::Gap))
                .count();
            let blank = passage.items.drain(passage.items.len() - blanks..).next();
            let Some(solid) = solid else {
                (position, passage.first_indent) = (
                    target.clamp(0.0, frame.width - frame.character),
                    target.clamp(0.0, frame.width - frame.character),
                );
                continue;
            };
            let least = blank.as_ref().map_or(0.0, |blank| {
                self.glyphs[blank.glyphs.clone()].iter().map(|glyph| glyph.advance).sum::<f32>()
                    * self.styles[blank.style].setting.size
            });
            let width = if target < frame.width { (target - solid).max(least) } else { least };
            let after = if width > 0.0 { Break::Free } else { Break::Never };
            passage.items.push(Item {
                content: Content::Gap,
                width,
                after,
                level: item.level,
                ..blank.unwrap_or_else(|| item.clone())
            });
            position = solid + width;
        }
        passages.push(Passage { indent: indent.unwrap_or_default(), ..passage });
        passages
    }
}
