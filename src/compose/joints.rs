//! What prints only if something follows it: blanks in a flow, separators, `before=`, and a flow itself.

use super::builder::Builder;
use super::paragraph::{Origin, ParagraphKind, Run};
use crate::format::{Affixes, Bound, Node, StyleId};

const OPENING_QUOTES: [char; 7] = ['‘', '“', '"', '\'', '«', '„', '「'];
const CLOSING_QUOTES: [char; 7] = ['’', '”', '"', '\'', '»', '“', '」'];

#[derive(Clone, Copy)]
pub enum Joint<'a> {
    Flow(Option<StyleId>),
    Before(&'a str),
    Separator(&'a str),
    /// The separator of a `<repeat $tidy>`.
    Tidy(&'a [Node<Bound>]),
}

struct Held<'a> {
    joint: Joint<'a>,
    run: Run,
    /// The blank that was waiting before it.
    blank: Option<Run>,
}

/// A builder that holds joints back.
pub struct Joiner<'a> {
    pub builder: Builder<'a>,
    held: Vec<Held<'a>>,
    blank: Option<Run>,
    /// Whether the paragraph at hand is a flow that has begun to print.
    is_flow: bool,
    /// For the paragraphs that end from now on.
    pub origin: Origin,
    pub kind: ParagraphKind,
    pub last_value_has_lines: bool,
    /// Counts the paragraphs that have ended.
    pub ended: usize,
}

impl<'a> Joiner<'a> {
    pub fn new(builder: Builder<'a>) -> Self {
        let (held, blank, is_flow, origin, kind, last_value_has_lines, ended) = Default::default();
        Self { builder, held, blank, is_flow, origin, kind, last_value_has_lines, ended }
    }

    /// Returns what [`Self::withdraw`] needs.
    pub fn hold(&mut self, joint: Joint<'a>) -> usize {
        self.held.push(Held { joint, run: self.builder.run, blank: self.blank.take() });
        self.held.len()
    }

    /// Takes the joint back, if nothing has printed since it was held.
    pub fn withdraw(&mut self, place: usize) {
        if self.held.len() == place
            && let Some(held) = self.held.pop()
        {
            self.blank = held.blank.or(self.blank);
        }
    }

    pub fn hold_blank(&mut self) {
        if self.blank.is_none() {
            self.blank = Some(self.builder.run);
        }
    }

    /// Writes the joints, since something follows. A blank still waits.
    #[inline]
    pub fn release(&mut self) {
        if !self.held.is_empty() {
            self.write_held();
        }
    }

    fn write_held(&mut self) {
        let (mut held, last_blank, mut is_tight) = (std::mem::take(&mut self.held), self.blank.take(), false);
        for Held { joint, run, blank } in held.drain(..) {
            self.blank = self.blank.or(blank.filter(|_| !is_tight));
            is_tight = matches!(joint, Joint::Flow(_) | Joint::Before(_));
            match joint {
                Joint::Flow(style) => {
                    self.end_unfinished_line();
                    (self.builder.paragraph.style, self.is_flow) = (style, true);
                }
                Joint::Before(text) => self.affix(text, run),
                Joint::Separator(text) => self.attach(text, run),
                Joint::Tidy(_) if self.last_value_has_lines => self.builder.value("\n".into(), run),
                Joint::Tidy(nodes) => self.separate(nodes, run),
            }
        }
        (self.held, self.blank) = (held, self.blank.or(last_blank.filter(|_| !is_tight)));
    }

    pub fn write_blank(&mut self) {
        if let Some(run) = self.blank.take()
            && !self.builder.paragraph.is_blank()
        {
            self.builder.literal(" ", run);
        }
    }

    pub fn drop_blank(&mut self) {
        self.blank = None;
    }

    /// Writes an affix with no blank before it.
    pub fn attach(&mut self, text: &str, run: Run) {
        if !text.is_empty() {
            self.drop_blank();
            self.affix(text, run);
        }
    }

    /// A stop or a comma at the start of `text` joins what is before it, and is not doubled.
    pub fn affix(&mut self, mut text: &str, run: Run) {
        if let Some(sign @ (b'.' | b',' | b';' | b':')) =
            text.bytes().next().filter(|_| !text.starts_with(".."))
        {
            self.drop_blank();
            let written = &self.builder.paragraph.text;
            let is_there = match sign {
                b'.' => {
                    written.trim_end_matches(CLOSING_QUOTES).ends_with(['.', '!', '?', '…', '。', '؟', '।'])
                }
                _ => written.ends_with(char::from(sign)),
            };
            if is_there || self.is_flow && self.builder.paragraph.is_blank() {
                text = &text[1..];
            }
        }
        self.text(text, run);
    }

    fn text(&mut self, text: &str, run: Run) {
        if !self.is_flow {
            return self.builder.literal(text, run);
        }
        for (index, word) in text.split(' ').enumerate() {
            self.blank = self.blank.or((index > 0).then_some(run));
            if !word.is_empty() {
                self.write_blank();
                self.builder.literal(word, run);
            }
        }
    }

    /// The separator of a `<repeat>`.
    pub fn separate(&mut self, separator: &[Node<Bound>], run: Run) {
        for node in separator {
            self.drop_blank();
            match node {
                Node::Text(text) => self.text(text, run),
                _ if self.is_flow => self.builder.write("\n", run),
                _ => self.end_line(self.kind),
            }
        }
    }

    pub fn end_line(&mut self, kind: ParagraphKind) {
        self.builder.end_paragraph(self.origin, kind);
        self.ended += 1;
        self.drop_blank();
    }

    pub fn end_unfinished_line(&mut self) {
        if self.builder.paragraph.is_blank() {
            self.builder.paragraph.clear();
        } else {
            self.end_line(self.kind);
        }
    }

    pub fn end_flow(&mut self) {
        if std::mem::take(&mut self.is_flow) {
            self.end_unfinished_line();
        }
        self.drop_blank();
    }
}

/// The affixes for `value`, less the brackets or quotes that it has already.
pub fn affixes_for<'a>(value: &str, Affixes { before, after }: &'a Affixes) -> (&'a str, &'a str) {
    let Some((open, close)) = before.chars().next_back().zip(after.chars().next()) else {
        return (before, after);
    };
    let has_them = match (open, close) {
        // Either kind marks a pronunciation.
        ('[', ']') | ('/', '/') => value.starts_with(['[', '/']) && value[1..].contains([']', '/']),
        _ if OPENING_QUOTES.contains(&open) && CLOSING_QUOTES.contains(&close) => {
            value.strip_prefix(OPENING_QUOTES).is_some_and(|rest| rest.ends_with(CLOSING_QUOTES))
        }
        ('(', ')') | ('{', '}') | ('<', '>') | ('⟨', '⟩') | ('（', '）') | ('【', '】') => {
            let inside = value.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
            inside.is_some_and(|inside| inside.find(close).is_none_or(|end| inside[..end].contains(open)))
        }
        _ => false,
    };
    if has_them {
        (&before[..before.len() - open.len_utf8()], &after[close.len_utf8()..])
    } else {
        (before, after)
    }
}
