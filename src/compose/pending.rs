//! What prints only if something follows it: blanks in a flow, separators, `before=`, and a flow itself.

use super::builder::ParagraphBuilder;
use super::paragraph::{Origin, ParagraphKind, Run};
use crate::format::{Affixes, Bound, Node, StyleId};

const OPENING_QUOTES: [char; 7] = ['‘', '“', '"', '\'', '«', '„', '「'];
const CLOSING_QUOTES: [char; 7] = ['’', '”', '"', '\'', '»', '“', '」'];

/// French has it inside quotation marks.
const NARROW_BLANK: char = '\u{202F}';

/// Output that is dropped unless something prints after it.
#[derive(Clone, Copy)]
pub enum Pending<'a> {
    Flow(Option<StyleId>),
    Before(&'a str),
    Separator(&'a str),
    /// The separator of a `<repeat $tidy>`.
    Tidy(&'a [Node<Bound>]),
}

struct Held<'a> {
    pending: Pending<'a>,
    run: Run,
    /// The blank that was waiting before it.
    blank: Option<Run>,
}

/// Writes into a paragraph, but holds each [`Pending`] back until something prints after it.
pub struct LazyWriter<'a> {
    pub builder: ParagraphBuilder<'a>,
    held: Vec<Held<'a>>,
    /// The run of a blank that waits for the next word.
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

impl<'a> LazyWriter<'a> {
    pub fn new(builder: ParagraphBuilder<'a>) -> Self {
        Self {
            builder,
            held: Vec::new(),
            blank: None,
            is_flow: false,
            origin: Origin::default(),
            kind: ParagraphKind::default(),
            last_value_has_lines: false,
            ended: 0,
        }
    }

    /// Returns the depth to give to [`Self::withdraw`].
    pub fn hold(&mut self, pending: Pending<'a>) -> usize {
        self.held.push(Held { pending, run: self.builder.run, blank: self.blank.take() });
        self.held.len()
    }

    /// Drops what was held at `depth`, if nothing has printed since.
    pub fn withdraw(&mut self, depth: usize) {
        if self.held.len() == depth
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

    /// Writes all that is held, since something follows. A blank still waits.
    #[inline]
    pub fn release(&mut self) {
        if !self.held.is_empty() {
            self.write_held();
        }
    }

    fn write_held(&mut self) {
        let mut held = std::mem::take(&mut self.held);
        let last_blank = self.blank.take();
        // No blank follows the start of a flow or a `before=`.
        let mut is_tight = false;
        for Held { pending, run, blank } in held.drain(..) {
            if !is_tight {
                self.blank = self.blank.or(blank);
            }
            is_tight = matches!(pending, Pending::Flow(_) | Pending::Before(_));
            match pending {
                Pending::Flow(style) => {
                    self.end_unfinished_line();
                    self.builder.paragraph.style = style;
                    self.is_flow = true;
                }
                Pending::Before(text) => self.affix(text, run),
                Pending::Separator(text) => self.attach(text, run),
                Pending::Tidy(_) if self.last_value_has_lines => self.builder.value("\n".into(), run),
                Pending::Tidy(nodes) => self.separate(nodes, run),
            }
        }
        if !is_tight {
            self.blank = self.blank.or(last_blank);
        }
        // The emptied vector is kept for its capacity.
        self.held = held;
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
        if let Some(sign @ (b'.' | b',' | b';' | b':')) = text.bytes().next()
            && !text.starts_with("..")
        {
            self.drop_blank();
            let written = &self.builder.paragraph.text;
            let is_written_already = match sign {
                b'.' => written
                    .trim_end_matches(CLOSING_QUOTES)
                    .trim_end_matches(NARROW_BLANK)
                    .ends_with(['.', '!', '?', '…', '。', '؟', '।']),
                _ => written.ends_with(char::from(sign)),
            };
            if is_written_already || self.is_flow && self.builder.paragraph.is_blank() {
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
            if index > 0 && self.blank.is_none() {
                self.blank = Some(run);
            }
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
        if self.is_flow {
            self.is_flow = false;
            self.end_unfinished_line();
        }
        self.drop_blank();
    }
}

/// The affixes for `value`, less the brackets or quotes that it has already.
pub fn affixes_for<'a>(value: &str, Affixes { before, after }: &'a Affixes) -> (&'a str, &'a str) {
    let Some((open, close)) = before
        .trim_end_matches(NARROW_BLANK)
        .chars()
        .next_back()
        .zip(after.trim_start_matches(NARROW_BLANK).chars().next())
    else {
        return (before, after);
    };
    let is_enclosed = match (open, close) {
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
    if is_enclosed {
        (
            before.rsplit_once(open).map_or(before, |(rest, _)| rest),
            after.split_once(close).map_or(after, |(_, rest)| rest),
        )
    } else {
        (before, after)
    }
}
