//! The tree of paragraphs, headings, figures and tables that a screen reader is given.

use pdf_writer::types::{StructRole, TableHeaderScope};
use pdf_writer::writers::{StructElement, StructTreeRoot};
use pdf_writer::{Finish, Ref, TextStr};

use super::drawing::{Meaning, StructureElement, StructureRole};
use super::file::File;
use super::operators::Operators;

const HEADINGS: [StructRole; 6] =
    [StructRole::H1, StructRole::H2, StructRole::H3, StructRole::H4, StructRole::H5, StructRole::H6];

#[derive(Default)]
pub struct Tags {
    /// For each page of the file, its marked content in the order of drawing.
    pages: Vec<Vec<Mark>>,
    links: usize,
}

struct Mark {
    /// The page of the book, and the place on it.
    order: (usize, u32),
    element: StructureElement,
    /// The link that covers it, with that link's key in the tree of parents.
    link: Option<(Ref, usize)>,
}

/// An element of the tree, or a piece of marked content by its page and number.
enum Node {
    Group { role: StructRole, text: Option<String>, children: Vec<Node> },
    Mark(usize, usize),
    Link(usize, Ref, usize),
}

fn group(role: StructRole, children: Vec<Node>) -> Node {
    Node::Group { role, text: None, children }
}

impl Tags {
    pub fn begin_page(&mut self) {
        self.pages.push(Vec::new());
    }

    /// Marks what is drawn up to the next `EMC`, and returns its number on the page unless it is an ornament.
    pub fn begin_mark(&mut self, meaning: &Meaning, book_page: usize, out: &mut Operators) -> Option<usize> {
        let Some(element) = meaning.element.clone() else {
            out.add(&[], "/Artifact BMC");
            return None;
        };
        let marks = self.pages.last_mut()?;
        let number = marks.len();
        let language = meaning.language.map(|language| format!("/Lang({language})")).unwrap_or_default();
        out.add(&[], &format!("/Span<</MCID {number}{language}>>BDC"));
        marks.push(Mark { order: (book_page, meaning.order), element, link: None });
        Some(number)
    }

    /// Returns the key by which the link finds its element. The pages have the keys before it.
    pub fn add_link(&mut self, page: usize, mark: usize, link: Ref) -> usize {
        let key = self.pages.len() + self.links;
        self.links += 1;
        self.pages[page][mark].link = Some((link, key));
        key
    }

    /// Returns the root of the tree.
    pub fn write(self, file: &mut File) -> Ref {
        let root = file.new_id();
        let mut parents = Parents {
            of_marks: self.pages.iter().map(|marks| vec![root; marks.len()]).collect(),
            of_links: Vec::new(),
        };
        let document = file.new_id();
        write_group(document, root, &group(StructRole::Document, self.blocks()), &mut parents, file);

        let mut keyed = parents.of_links;
        for (page, elements) in parents.of_marks.into_iter().enumerate() {
            let id = file.new_id();
            file.pdf.indirect(id).array().items(elements);
            keyed.push((page, id));
        }
        keyed.sort_unstable();
        let mut tree = file.pdf.indirect(root).start::<StructTreeRoot>();
        tree.child(document).parent_tree_next_key(keyed.len() as i32);
        let mut parent_tree = tree.parent_tree();
        let mut numbers = parent_tree.nums();
        for (key, id) in keyed {
            numbers.insert(key as i32, id);
        }
        root
    }

    /// The paragraphs, headings, figures and tables, in the order of reading.
    fn blocks(&self) -> Vec<Node> {
        let mut marks = Vec::new();
        for (page, own) in self.pages.iter().enumerate() {
            marks.extend(own.iter().enumerate().map(|(number, mark)| (page, number, mark)));
        }
        marks.sort_by_key(|(.., mark)| mark.order);

        let mut blocks = Vec::new();
        let mut rows = Vec::new();
        let mut last_level = 0;
        for own in marks.chunk_by(|(.., one), (.., next)| one.element.number == next.element.number) {
            let role = &own[0].2.element.role;
            if !matches!(role, StructureRole::Row { is_head: false }) && !rows.is_empty() {
                blocks.push(group(StructRole::Table, std::mem::take(&mut rows)));
            }
            let children = own.iter().map(|&(page, number, mark)| match mark.link {
                Some((link, key)) => {
                    group(StructRole::Link, vec![Node::Mark(page, number), Node::Link(page, link, key)])
                }
                None => Node::Mark(page, number),
            });
            let (role, text) = match role {
                StructureRole::Row { is_head } => {
                    rows.push(row(own.iter().map(|(.., mark)| mark.element.cell).zip(children), *is_head));
                    continue;
                }
                StructureRole::Figure(description) => (StructRole::Figure, Some(description.to_string())),
                StructureRole::Heading(level, title) => {
                    // No level may be skipped.
                    last_level = usize::from(*level).min(last_level + 1).clamp(1, HEADINGS.len());
                    (HEADINGS[last_level - 1], Some(title.to_string()))
                }
                StructureRole::Paragraph => (StructRole::P, None),
            };
            blocks.push(Node::Group { role, text, children: children.collect() });
        }
        if !rows.is_empty() {
            blocks.push(group(StructRole::Table, rows));
        }
        blocks
    }
}

/// Each node has its column, and the number of columns. An empty cell needs its tag too.
fn row(nodes: impl Iterator<Item = ((u16, u16), Node)>, is_head: bool) -> Node {
    let mut cells: Vec<Vec<Node>> = Vec::new();
    for ((column, columns), node) in nodes {
        cells.resize_with(usize::from(columns.max(column + 1)).max(cells.len()), Vec::new);
        cells[usize::from(column)].push(node);
    }
    let role = if is_head { StructRole::TH } else { StructRole::TD };
    group(StructRole::TR, cells.into_iter().map(|nodes| group(role, nodes)).collect())
}

/// The element that each piece of content is in.
struct Parents {
    of_marks: Vec<Vec<Ref>>,
    of_links: Vec<(usize, Ref)>,
}

fn write_group(id: Ref, parent: Ref, node: &Node, parents: &mut Parents, file: &mut File) {
    let Node::Group { role, text, children } = node else { return };
    // The id of each child that is an element, and otherwise that of its page.
    let mut ids = Vec::new();
    for child in children {
        ids.push(match *child {
            Node::Group { .. } => {
                let own = file.new_id();
                write_group(own, id, child, parents, file);
                own
            }
            Node::Mark(page, number) => {
                parents.of_marks[page][number] = id;
                file.page_id(page)
            }
            Node::Link(page, _, key) => {
                parents.of_links.push((key, id));
                file.page_id(page)
            }
        });
    }

    let mut element = file.pdf.indirect(id).start::<StructElement>();
    element.kind(*role).parent(parent);
    match (role, text) {
        (StructRole::Figure, Some(text)) => _ = element.alt(TextStr(text)),
        (_, Some(text)) => _ = element.title(TextStr(text)),
        (StructRole::TH, _) => _ = element.attributes().push().table().scope(TableHeaderScope::Column),
        _ => {}
    }
    let usual_page = matches!(children.first(), Some(Node::Mark(..))).then(|| ids[0]);
    if let Some(page) = usual_page {
        element.page(page);
    }
    let mut list = element.children();
    for (child, id) in children.iter().zip(ids) {
        match *child {
            Node::Group { .. } => _ = list.struct_element(id),
            Node::Mark(_, number) if usual_page == Some(id) => _ = list.marked_content_id(number as i32),
            Node::Mark(_, number) => _ = list.marked_content_ref().page(id).marked_content_id(number as i32),
            Node::Link(_, link, _) => _ = list.object_ref().page(id).object(link),
        }
    }
    list.finish();
}
