//! A format whose names have been resolved against one dictionary's fields.

use super::bind::Bound;
use super::section::Section;
use super::settings::Settings;
use super::style::{Align, Length, Style, StyleId, Styling};
use super::tree::{Node, Sections};
use crate::dictionary::FieldId;
use crate::terms::FieldLabel;

#[derive(Debug, Clone)]
pub struct Layout {
    /// What messages call the format.
    pub name: String,
    pub sections: Sections<Bound>,
    /// In a book of several formats, those of all of them.
    pub styles: Vec<Style>,
    /// The styles that this format defines.
    pub(super) own_styles: Vec<StyleId>,
    pub settings: Settings,
    /// Whether it is made of paragraphs, which Word or a browser can set. If not, it is made of lines.
    pub has_paragraphs: bool,
    /// For each field of the dictionary.
    pub labels: Vec<FieldLabel>,
    /// What `<each field=chosen>` goes through.
    pub chosen: Vec<ChosenColumn>,
}

#[derive(Debug, Clone)]
pub struct ChosenColumn {
    /// Of a sense, the first of these that is filled prints.
    pub fields: Vec<FieldId>,
    pub heading: String,
}

impl Layout {
    pub fn style(&self, id: StyleId) -> &Style {
        &self.styles[usize::from(id.0)]
    }

    pub fn style_named(&self, name: &str) -> Option<&Style> {
        self.own_styles.iter().map(|&id| self.style(id)).find(|style| style.name.eq_ignore_ascii_case(name))
    }

    pub fn has_rows(&self, section: Section) -> bool {
        let mut found = false;
        Node::walk(&self.sections[section], &mut |node| found |= matches!(node, Node::Row(..)));
        found
    }

    pub fn group_heading_style(&self) -> Option<StyleId> {
        let mut found = None;
        Node::walk(&self.sections[Section::GroupHead], &mut |node| {
            if let Node::Flow(style, _) = node {
                found = found.or(*style);
            }
        });
        found
    }

    /// How much further than the first line a paragraph's others are indented.
    pub fn hang(&self, style: Option<&Style>) -> Length {
        let is_flush = style.is_none_or(|style| matches!(style.align, Align::Start | Align::Justify));
        let usual = Length::of_columns(if is_flush { self.settings.wrap_indent } else { 0 });
        style.and_then(|style| style.hang).unwrap_or(usual)
    }

    /// Numbers its styles as they stand in `shared`, to which it adds those that are not there.
    /// A style without a hang of its own gets `wrap_indent` there.
    pub fn move_styles_into(&mut self, shared: &mut Vec<Style>, wrap_indent: usize) {
        let mut new_ids = Vec::new();
        for style in &self.styles {
            let hang = if self.settings.wrap_indent == wrap_indent {
                style.hang
            } else {
                Some(self.hang(Some(style)))
            };
            let numbered = |number: usize| {
                let mut copy = Style { hang, ..style.clone() };
                renumber(&mut copy.styling, |_| StyleId(number as u16));
                copy
            };
            let known = (0..shared.len())
                .find(|&number| shared[number].name == style.name && shared[number] == numbered(number));
            new_ids.push(StyleId(known.unwrap_or(shared.len()) as u16));
            if known.is_none() {
                shared.push(numbered(shared.len()));
            }
        }
        let new_id = |old: StyleId| new_ids[usize::from(old.0)];
        self.sections.walk_mut(|node| match node {
            Node::Styled(styling, _) => renumber(styling, new_id),
            Node::Flow(style, _) => *style = style.map(new_id),
            _ => {}
        });
        self.own_styles = new_ids;
    }
}

fn renumber(styling: &mut Styling, new_id: impl Fn(StyleId) -> StyleId) {
    styling.name = styling.name.map(&new_id);
    styling.look.font = styling.look.font.map(&new_id);
}
