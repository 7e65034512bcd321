//! The running text of XML elements.

use super::{Element, XmlNode};
use crate::dictionary::{Markup, Rich};

/// What an element inside a text does to that text.
pub enum Inline {
    Plain,
    Marked(Markup),
    /// Its words stand apart from those around it.
    Spaced,
    Bracketed,
    /// This stands in its place.
    Replaced(Rich),
}

/// The text of `nodes`, without the line breaks and indents that only lay out the file.
pub fn rich_text<'a>(nodes: &[XmlNode<'a>], inline: &impl Fn(&Element<'a>) -> Inline) -> Rich {
    let mut prose = Prose::default();
    prose.push_nodes(nodes, inline);
    prose.rich
}

/// Text in which a line break before an indent is a blank.
#[derive(Default)]
struct Prose {
    rich: Rich,
    /// The white space since the last word, from its last line break on.
    gap: String,
    /// A blank is due before the next word, but not before a sign.
    needs_blank: bool,
}

impl Prose {
    fn push_nodes<'a>(&mut self, nodes: &[XmlNode<'a>], inline: &impl Fn(&Element<'a>) -> Inline) {
        for node in nodes {
            match node {
                XmlNode::Text(text) => self.push(text),
                XmlNode::Element(element) => self.push_element(element, inline),
            }
        }
    }

    fn push_element<'a>(&mut self, element: &Element<'a>, inline: &impl Fn(&Element<'a>) -> Inline) {
        match inline(element) {
            Inline::Plain => self.push_nodes(&element.content, inline),
            Inline::Marked(markup) => {
                self.before_word();
                let span = self.after_gap().open(markup);
                self.push_nodes(&element.content, inline);
                self.rich.close(span);
            }
            Inline::Spaced => {
                self.needs_blank = true;
                self.push_nodes(&element.content, inline);
                self.needs_blank = true;
            }
            Inline::Bracketed => {
                let inside = rich_text(&element.content, inline);
                if !inside.is_blank() {
                    let is_bracketed =
                        inside.text().starts_with(['(', '[']) || self.rich.text().ends_with(['(', '[']);
                    let (open, close) = if is_bracketed { ("", "") } else { ("(", ")") };
                    self.needs_blank = true;
                    self.before_word();
                    self.after_gap().push(open);
                    self.rich.append(inside.value());
                    self.rich.push(close);
                    self.needs_blank = true;
                }
            }
            Inline::Replaced(text) if text.is_blank() => {}
            Inline::Replaced(text) => {
                self.before_word();
                self.after_gap().append(text.value());
            }
        }
    }

    fn before_word(&mut self) {
        if std::mem::take(&mut self.needs_blank)
            && self.gap.is_empty()
            && !self.rich.text().ends_with(['(', '[', '-'])
        {
            self.gap.push(' ');
        }
    }
    fn push(&mut self, text: &str) {
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.gap.replace_range(.., "\n");
            }
            let (indent, rest) = line.split_at(line.len() - line.trim_start().len());
            let (words, end) = rest.split_at(rest.trim_end().len());
            self.gap.push_str(indent);
            if !words.is_empty() {
                self.needs_blank &= words.starts_with(char::is_alphanumeric);
                self.before_word();
                self.after_gap().push(words);
                self.gap.push_str(end);
            }
        }
    }

    fn after_gap(&mut self) -> &mut Rich {
        if self.rich.text().ends_with(|last: char| !last.is_whitespace()) {
            self.rich.push(match self.gap.strip_prefix('\n') {
                Some(indent) if indent.starts_with([' ', '\t']) => " ",
                Some(_) => "\n",
                None => &self.gap,
            });
        }
        self.gap.clear();
        &mut self.rich
    }
}
