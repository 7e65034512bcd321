//! A Markdown text, to paragraphs in the styles that every format has.

use std::ops::Range;

use pulldown_cmark::{Alignment, Event, Options, Parser, Tag, TagEnd};

use super::paragraph::{Cell, Mark, Origin, Paragraph, ParagraphKind, Run, TableLook};
use crate::dictionary::cleaned;
use crate::format::{Baseline, Layout, Styling};
use crate::language::LanguageTag;
use crate::text;

/// Columns by which a list inside a list is indented.
const LIST_STEP: usize = 3;
const DEEPEST_LIST: usize = 5;

#[derive(Clone, Copy)]
pub struct TextOptions<'a> {
    pub layout: &'a Layout,
    pub language: Option<LanguageTag>,
    /// Under a title of the part's own, every heading is one level lower.
    pub has_title: bool,
    /// Whether each first-level heading begins a page.
    pub has_new_pages: bool,
}

/// A picture as a text names it.
pub struct TextPicture<'a> {
    pub address: &'a str,
    /// From `{width=60%}`: a share of the text's width, or else points.
    pub width: Option<&'a str>,
}

/// Gives the number of a picture, if it can be drawn.
pub type PictureLoader<'a> = dyn FnMut(TextPicture<'_>) -> Option<u32> + 'a;

struct MarkdownText<'a> {
    options: TextOptions<'a>,
    paragraphs: Vec<Paragraph<'static>>,
    paragraph: Paragraph<'static>,
    /// For each open tag, the run inside it and the style of a paragraph there.
    open: Vec<(Run, &'static str)>,
    /// For each open list, the number of its next item.
    lists: Vec<Option<u64>>,
    /// The address of the open link or picture.
    address: String,
    headings: u32,
    /// In a table: the next cell, and how each column is aligned.
    cell: Option<Cell>,
    alignments: Vec<Alignment>,
}

pub fn read(
    text: &str,
    options: TextOptions<'_>,
    load_picture: &mut PictureLoader<'_>,
) -> Vec<Paragraph<'static>> {
    let mut reader = MarkdownText {
        options,
        paragraphs: Vec::new(),
        paragraph: Paragraph::default(),
        open: Vec::new(),
        lists: Vec::new(),
        address: String::new(),
        headings: 0,
        cell: None,
        alignments: Vec::new(),
    };
    let text = &text[front_matter_length(text)..];
    // The braces after a picture, which are no text.
    let mut attributes = 0..0;
    let mut is_in_comment = false;
    let last_comment_end = text.rfind("-->");
    for (event, span) in
        Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES).into_offset_iter()
    {
        match event {
            Event::Start(tag) => reader.start(&tag),
            Event::End(TagEnd::Image) => {
                attributes = braces_at(text, span.end);
                let inside = text[attributes.clone()].trim_matches(['{', '}']);
                let width = inside.split_whitespace().find_map(|pair| pair.strip_prefix("width="));
                let width = width.map(|width| width.trim_matches('"'));
                let picture = if reader.cell.is_none() {
                    load_picture(TextPicture { address: &reader.address, width })
                } else {
                    None
                };
                reader.end_picture(picture);
            }
            Event::End(tag) => reader.end(tag),
            Event::Code(code) => reader.write(&code, reader.styling("code")),
            // A comment of several lines comes line by line.
            Event::Html(html)
                if is_in_comment
                    || html.trim_start().starts_with("<!--") && last_comment_end > Some(span.start) =>
            {
                let after = html.split_once("-->").map(|(_, after)| after.trim());
                is_in_comment = after.is_none();
                reader.write(after.unwrap_or_default(), Styling::default());
            }
            Event::InlineHtml(html) | Event::Html(html) => reader.html(&html),
            Event::Text(words) => {
                let skipped = attributes.end.saturating_sub(span.start);
                reader.write(words.get(skipped..).unwrap_or_default(), Styling::default())
            }
            Event::FootnoteReference(label) => reader.note_mark(&label),
            Event::SoftBreak => reader.write(" ", Styling::default()),
            Event::HardBreak => reader.write("\n", Styling::default()),
            Event::Rule => {
                reader.end_paragraph(ParagraphKind::Text);
                reader.paragraph.mark(Mark::Fill('─'));
                reader.end_paragraph(ParagraphKind::Text);
            }
            _ => {}
        }
    }
    reader.paragraphs
}

/// Attributes such as `{width=60%}`, if they begin at `start`.
fn braces_at(text: &str, start: usize) -> Range<usize> {
    const LONGEST: usize = 200;
    let line = text[start..text.floor_char_boundary(start + LONGEST)].lines().next().unwrap_or_default();
    match line.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
        Some((inside, _)) if inside.contains('=') => start..start + inside.len() + 2,
        _ => start..start,
    }
}

/// The bytes of YAML between two rules at the very start, which other programs keep their settings in.
fn front_matter_length(text: &str) -> usize {
    let mut lines = text.split_inclusive('\n');
    let Some(opening) = lines.next().filter(|line| line.trim_end() == "---") else { return 0 };
    let has_key =
        lines.clone().next().and_then(|line| line.split_once(':')).is_some_and(|(key, _)| !key.contains(' '));
    let mut length = opening.len();
    for line in lines {
        length += line.len();
        if has_key && ["---", "..."].contains(&line.trim_end()) {
            return length;
        }
    }
    0
}

impl MarkdownText<'_> {
    fn present(&self) -> (Run, &'static str) {
        self.open
            .last()
            .copied()
            .unwrap_or((Run { language: self.options.language, ..Run::default() }, "body"))
    }

    fn styling(&self, name: &str) -> Styling {
        self.options.layout.style_named(name).map(|style| style.styling).unwrap_or_default()
    }

    fn write(&mut self, text: &str, inner: Styling) {
        let (mut run, style) = self.present();
        run.look = inner.look.within(run.look).within(self.styling(style).look);
        // What is left of a line after a picture begins a paragraph.
        let text = if self.paragraph.text.is_empty() && style != "code" {
            text.trim_start_matches(' ')
        } else {
            text
        };
        let printable =
            text.replace('\t', "    ").replace(|sign: char| sign.is_control() && sign != '\n', "");
        self.paragraph.push(&printable, run);
    }

    /// A note prints where it is typed, after the same raised label as its reference.
    fn note_mark(&mut self, label: &str) {
        let mut raised = Styling::default();
        raised.look.baseline = Baseline::Raised;
        match text::raised(label) {
            Some(digits) => self.write(&digits, Styling::default()),
            None => self.write(&format!("[{label}]"), raised),
        }
    }

    /// Markdown has no signs of its own for these. Other tags print as they are typed.
    fn html(&mut self, html: &str) {
        let (mut run, style) = self.present();
        match html.trim().to_ascii_lowercase().as_str() {
            "<br>" | "<br/>" | "<br />" => self.write("\n", Styling::default()),
            tag @ ("<sup>" | "<sub>" | "</sup>" | "</sub>") => {
                run.look.baseline = [("<sup>", Baseline::Raised), ("<sub>", Baseline::Lowered)]
                    .into_iter()
                    .find(|(own, _)| *own == tag)
                    .map_or(Baseline::Normal, |(_, baseline)| baseline);
                self.open.pop();
                self.open.push((run, style));
            }
            tag if tag.starts_with("<!--") && tag.ends_with("-->") => {}
            _ => self.write(html, Styling::default()),
        }
    }

    fn heading_level(&self, level: pulldown_cmark::HeadingLevel) -> u8 {
        (level as u8 + u8::from(self.options.has_title)).min(3)
    }

    fn start(&mut self, tag: &Tag<'_>) {
        let (mut run, mut style) = self.present();
        let is_block = matches!(
            tag,
            Tag::List(_) | Tag::CodeBlock(_) | Tag::BlockQuote(_) | Tag::Table(_) | Tag::Heading { .. }
        );
        if is_block || matches!(tag, Tag::Image { .. }) && self.cell.is_none() {
            self.end_paragraph(ParagraphKind::Text);
        }
        match tag {
            Tag::Emphasis => run.look.is_italic ^= true,
            Tag::Strong => run.look.is_bold = true,
            Tag::Heading { level, .. } => {
                if *level as u8 == 1 && self.options.has_new_pages && !self.paragraphs.is_empty() {
                    self.paragraphs.push(Paragraph { kind: ParagraphKind::Eject, ..Paragraph::default() });
                }
                style = ["heading-1", "heading-2", "heading-3"][usize::from(self.heading_level(*level)) - 1];
                self.headings += 1;
            }
            Tag::BlockQuote(_) => style = "quotation",
            Tag::CodeBlock(_) => {
                style = "code";
                run.language = None;
            }
            Tag::Link { dest_url, .. } => self.address = cleaned(dest_url),
            Tag::Image { dest_url, .. } => {
                self.address = cleaned(dest_url);
                if self.cell.is_none() {
                    style = "text-caption";
                }
            }
            Tag::List(first) => self.lists.push(*first),
            Tag::Item => style = "list-item",
            Tag::Table(alignments) => self.alignments.clone_from(alignments),
            Tag::TableHead | Tag::TableRow => {
                style = "table-cell";
                run.look.is_bold = *tag == Tag::TableHead;
                self.cell =
                    Some(Cell { is_head: *tag == Tag::TableHead, look: TableLook::Ruled, ..Cell::default() });
            }
            Tag::TableCell if matches!(self.alignment(), Alignment::Center | Alignment::Right) => {
                self.paragraph.mark(Mark::Fill(' '))
            }
            _ => {}
        }
        self.open.push((run, style));
        match tag {
            Tag::Item => self.list_sign(),
            Tag::FootnoteDefinition(label) => {
                self.note_mark(label);
                self.write(" ", Styling::default());
            }
            _ => {}
        }
    }

    fn alignment(&self) -> Alignment {
        let column = self.cell.map_or(0, |cell| usize::from(cell.column));
        self.alignments.get(column).copied().unwrap_or(Alignment::None)
    }

    /// The description becomes the caption. It prints even without the picture.
    fn end_picture(&mut self, picture: Option<u32>) {
        if let Some(number) = picture {
            let text =
                if self.paragraph.is_blank() { self.address.clone() } else { self.paragraph.text.clone() };
            let style = self.styling("text-picture").name;
            self.paragraphs.push(Paragraph {
                text,
                kind: ParagraphKind::Picture(number),
                style,
                ..Paragraph::default()
            });
        }
        if self.cell.is_none() {
            self.end_paragraph(ParagraphKind::Text);
        }
        self.open.pop();
    }

    fn list_sign(&mut self) {
        let indent = self.options.layout.style_named("list-item").map_or(0, |style| style.indent.columns());
        let column = indent + LIST_STEP * (self.lists.len() - 1).min(DEEPEST_LIST);
        let sign = match self.lists.last_mut() {
            Some(Some(number)) => format!("{}.", std::mem::replace(number, *number + 1)),
            _ => "•".into(),
        };
        if self.lists.len() > 1 {
            self.paragraph.mark(Mark::Tab(column));
        }
        self.write(&sign, Styling::default());
        self.paragraph.mark(Mark::Tab(column + LIST_STEP.max(text::width(&sign) + 1)));
        self.paragraph.mark(Mark::Hang);
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Heading(level) => self.end_paragraph(ParagraphKind::Heading(self.heading_level(level))),
            TagEnd::Paragraph | TagEnd::Item | TagEnd::CodeBlock | TagEnd::HtmlBlock => {
                self.end_paragraph(ParagraphKind::Text)
            }
            TagEnd::List(_) => drop(self.lists.pop()),
            // On paper, a link is of use only with its address.
            TagEnd::Link if self.address.contains("://") && !self.paragraph.text.ends_with(&self.address) => {
                self.write(&format!(" ({})", self.address), Styling::default());
            }
            TagEnd::TableCell => {
                if self.alignment() == Alignment::Center {
                    self.paragraph.mark(Mark::Fill(' '));
                }
                let paragraph = self.take(ParagraphKind::Text);
                if let Some(cell) = &mut self.cell {
                    cell.ends_row = usize::from(cell.column) + 1 >= self.alignments.len();
                    self.paragraphs.push(Paragraph { cell: Some(*cell), ..paragraph });
                    cell.column = cell.column.saturating_add(1);
                }
            }
            TagEnd::Table => {
                self.cell = None;
                self.paragraphs.push(Paragraph::default());
            }
            _ => {}
        }
        self.open.pop();
    }

    fn end_paragraph(&mut self, kind: ParagraphKind) {
        let paragraph = self.take(kind);
        if !paragraph.is_blank() {
            self.paragraphs.push(paragraph);
        }
    }

    fn take(&mut self, kind: ParagraphKind) -> Paragraph<'static> {
        let mut paragraph = std::mem::take(&mut self.paragraph);
        let length = paragraph.text.trim_end_matches('\n').len();
        paragraph.text.truncate(length);
        paragraph.marks.retain(|(at, _)| *at <= length);
        let is_right_to_left = text::is_right_to_left(&paragraph.text) == Some(true);
        Paragraph {
            origin: Origin { entry: self.headings, template: 0 },
            kind,
            style: self.styling(self.present().1).name,
            is_right_to_left,
            ..paragraph
        }
    }
}
