//! A Markdown text, to paragraphs in the styles that every format has.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::paragraph::{Mark, Paragraph, ParagraphKind, Run};
use crate::diagnostic::{Code, Source, Warnings};
use crate::dictionary::cleaned;
use crate::format::{Baseline, Layout, Styling};
use crate::language::LanguageTag;
use crate::text;

/// Columns by which a list inside a list is indented.
const LIST_STEP: usize = 3;
const DEEPEST_LIST: usize = 5;

#[derive(Debug, Clone)]
pub enum Block<'a> {
    Paragraph(Paragraph<'a>),
    /// Rows of cells. The first row is the header.
    Table(Vec<Vec<Paragraph<'a>>>),
}

struct MarkdownText<'a> {
    layout: &'a Layout,
    language: Option<LanguageTag>,
    blocks: Vec<Block<'static>>,
    paragraph: Paragraph<'static>,
    /// For each open tag, the run inside it and the style of a paragraph there.
    open: Vec<(Run, &'static str)>,
    /// For each open list, the number of its next item.
    lists: Vec<Option<u64>>,
    /// The address of the open link.
    address: String,
}

pub fn read(
    source: Source<'_>,
    layout: &Layout,
    language: Option<LanguageTag>,
    warnings: &mut Warnings,
) -> Vec<Block<'static>> {
    let mut reader = MarkdownText {
        layout,
        language,
        blocks: Vec::new(),
        paragraph: Paragraph::default(),
        open: Vec::new(),
        lists: Vec::new(),
        address: String::new(),
    };
    let options = Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES;
    let start = front_matter_length(source.text);
    for (event, span) in Parser::new_ext(&source.text[start..], options).into_offset_iter() {
        match event {
            Event::Start(tag) => {
                if matches!(tag, Tag::Image { .. }) {
                    let warning = source.error(
                        start + span.start..start + span.end,
                        "a preface cannot hold pictures; the description prints instead",
                    );
                    warnings.push(Code::Picture, warning.help("add the picture in the Word file"));
                }
                reader.start(&tag);
            }
            Event::End(tag) => reader.end(tag),
            Event::Code(code) => reader.write(&code, reader.styling("code")),
            Event::InlineHtml(html) | Event::Html(html) => reader.html(&html),
            Event::Text(text) => reader.write(&text, Styling::default()),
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
    reader.blocks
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
        self.open.last().copied().unwrap_or((Run { language: self.language, ..Run::default() }, "body"))
    }

    fn styling(&self, name: &str) -> Styling {
        self.layout.style_named(name).map(|style| style.styling).unwrap_or_default()
    }

    fn write(&mut self, text: &str, inner: Styling) {
        let (mut run, style) = self.present();
        run.look = inner.look.within(run.look).within(self.styling(style).look);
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

    fn start(&mut self, tag: &Tag<'_>) {
        let (mut run, mut style) = self.present();
        if matches!(
            tag,
            Tag::List(_) | Tag::CodeBlock(_) | Tag::BlockQuote(_) | Tag::Table(_) | Tag::Heading { .. }
        ) {
            self.end_paragraph(ParagraphKind::Text);
        }
        match tag {
            Tag::Emphasis => run.look.is_italic ^= true,
            Tag::Strong => run.look.is_bold = true,
            Tag::Heading { level, .. } => {
                style = ["heading-1", "heading-2", "heading-3"][(*level as usize).min(3) - 1]
            }
            Tag::BlockQuote(_) => style = "quotation",
            Tag::CodeBlock(_) => (style, run.language) = ("code", None),
            Tag::Link { dest_url, .. } => self.address = cleaned(dest_url),
            Tag::List(first) => self.lists.push(*first),
            Tag::Item => style = "list-item",
            Tag::Table(_) => self.blocks.push(Block::Table(Vec::new())),
            Tag::TableHead | Tag::TableRow => {
                (style, run.look.is_bold) = ("table-cell", *tag == Tag::TableHead);
                if let Some(Block::Table(rows)) = self.blocks.last_mut() {
                    rows.push(Vec::new());
                }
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

    fn list_sign(&mut self) {
        let indent = self.layout.style_named("list-item").map_or(0, |style| style.indent.columns());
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
            TagEnd::Heading(level) => self.end_paragraph(ParagraphKind::Heading((level as u8).min(3))),
            TagEnd::Paragraph | TagEnd::Item | TagEnd::CodeBlock | TagEnd::HtmlBlock => {
                self.end_paragraph(ParagraphKind::Text)
            }
            TagEnd::List(_) => drop(self.lists.pop()),
            // On paper, a link is of use only with its address.
            TagEnd::Link if self.address.contains("://") && !self.paragraph.text.ends_with(&self.address) => {
                self.write(&format!(" ({})", self.address), Styling::default());
            }
            TagEnd::TableCell => {
                let cell = self.take(ParagraphKind::Text);
                if let Some(Block::Table(rows)) = self.blocks.last_mut()
                    && let Some(row) = rows.last_mut()
                {
                    row.push(cell);
                }
            }
            _ => {}
        }
        self.open.pop();
    }

    fn end_paragraph(&mut self, kind: ParagraphKind) {
        let paragraph = self.take(kind);
        if !paragraph.is_blank() {
            self.blocks.push(Block::Paragraph(paragraph));
        }
    }

    fn take(&mut self, kind: ParagraphKind) -> Paragraph<'static> {
        let mut paragraph = std::mem::take(&mut self.paragraph);
        let length = paragraph.text.trim_end_matches('\n').len();
        paragraph.text.truncate(length);
        paragraph.marks.retain(|(at, _)| *at <= length);
        let is_right_to_left = text::is_right_to_left(&paragraph.text) == Some(true);
        Paragraph { kind, style: self.styling(self.present().1).name, is_right_to_left, ..paragraph }
    }
}
