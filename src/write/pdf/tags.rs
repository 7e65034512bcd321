//! The tree of paragraphs, headings, figures and tables that a screen reader is given.

use std::num::NonZero;

use krilla::tagging::{Node, TableHeaderScope, Tag, TagGroup, TagTree};

use super::drawing::{StructureElement, StructureRole};

/// Some content, with its page and its order there.
pub type Tagged = ((usize, u32), StructureElement, Node);

pub fn tree(mut tagged: Vec<Tagged>) -> TagTree {
    tagged.sort_by_key(|&(order, ..)| order);
    let mut tree = TagTree::new();
    let mut contents = tagged.into_iter().peekable();
    let mut last_level = 0;
    let mut rows: Vec<Node> = Vec::new();
    while let Some((_, element, first)) = contents.next() {
        let mut children = vec![(element.cell, first)];
        while let Some((_, own, node)) = contents.next_if(|(_, own, _)| own.number == element.number) {
            children.push((own.cell, node));
        }
        if !matches!(element.role, StructureRole::Row { is_head: false }) && !rows.is_empty() {
            tree.push(TagGroup::with_children(Tag::Table, std::mem::take(&mut rows)));
        }
        if let StructureRole::Row { is_head } = element.role {
            rows.push(row(children, is_head).into());
            continue;
        }
        let children = children.into_iter().map(|(_, node)| node).collect();
        tree.push(match element.role {
            StructureRole::Figure(description) => {
                TagGroup::with_children(Tag::Figure(Some(description.to_string())), children)
            }
            StructureRole::Heading(level, title) => {
                // No level may be skipped.
                last_level = level.min(last_level + 1);
                let level = NonZero::new(last_level.into()).unwrap_or(NonZero::<u16>::MIN);
                TagGroup::with_children(Tag::Hn(level, Some(title.to_string())), children)
            }
            _ => TagGroup::with_children(Tag::P, children),
        });
    }
    if !rows.is_empty() {
        tree.push(TagGroup::with_children(Tag::Table, rows));
    }
    tree
}

/// Each node has its column, and the number of columns. An empty cell needs its tag too.
fn row(nodes: Vec<((u16, u16), Node)>, is_head: bool) -> TagGroup {
    let mut cells: Vec<Vec<Node>> = Vec::new();
    for ((column, columns), node) in nodes {
        cells.resize_with(usize::from(columns.max(column + 1)).max(cells.len()), Vec::new);
        cells[usize::from(column)].push(node);
    }
    let cell = |nodes| {
        if is_head {
            TagGroup::with_children(Tag::TH(TableHeaderScope::Column), nodes).into()
        } else {
            TagGroup::with_children(Tag::TD, nodes).into()
        }
    };
    TagGroup::with_children(Tag::TR, cells.into_iter().map(cell).collect())
}
