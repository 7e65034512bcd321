//! Markdown. The text of each block is put together as HTML, which it may hold anyway.

use std::borrow::Cow;

use foldhash::HashMap;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::{Document, Rank, is_letter};
use crate::diagnostic::{Code, Error, Result, Warnings, count};
use crate::dictionary::{Builder, Rich, html_to_rich, is_html_tag};
use crate::read::input::{Input, Match};
use crate::read::table::TableRow;

pub fn sniff(input: Input<'_>) -> Match {
    let lines = input.head().lines().map(str::trim);
    let is_term =
        |line: &&str| line.trim_start_matches(['-', '*']).starts_with(" **") || line.starts_with("**");
    let is_heading = |line: &&str| line.starts_with("## ") || line.starts_with("### ");
    let marked = lines.clone().filter(|line| is_term(line) || is_heading(line)).count();
    let filled = lines.clone().filter(|line| !line.is_empty()).count();
    Match::likely_if(
        lines.clone().any(is_rule) || marked > 1 && 8 * marked > filled && !input.head().contains('\t'),
    )
}

/// The line below a table's header.
fn is_rule(line: &str) -> bool {
    line.contains("---") && line.contains('|') && line.chars().all(|c| "|-: ".contains(c))
}

#[derive(Default)]
struct MarkdownReader {
    document: Document,
    html: String,
    /// That of the text in `html`, and its place.
    block: Option<(Rank, usize)>,
    lists: u8,
    rows: Vec<TableRow>,
    cells: Vec<Rich>,
    /// How many pictures, and other things without text for the reader, are open.
    unseen: usize,
    is_in_anchor_link: bool,
    /// Whether the block has words besides its links into the page, as a table of contents has not.
    has_words: bool,
    anchor_links: usize,
    /// Blocks that are one link into the page and follow a heading, by their indexes.
    lone_links: Vec<usize>,
    /// How many passages are struck out.
    struck: usize,
}

pub fn read(input: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_DEFINITION_LIST
        | Options::ENABLE_HEADING_ATTRIBUTES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_WIKILINKS;
    let mut reader = MarkdownReader::default();
    reader.document.has_headers = Some(true);
    // The parser knows tables only with line feeds.
    let whole = input.source.text;
    let whole = if whole.contains('\n') { whole.into() } else { Cow::from(whole.replace('\r', "\n")) };
    let whole = if whole.contains(":::") { without_fences(&whole).into() } else { whole };
    let text = after_front_matter(whole.trim_start_matches(['\r', '\n']));
    let start = whole.len() - text.len();
    let footnotes = if text.contains("[^") { footnotes(text, options) } else { HashMap::default() };
    let mut cell_end = 0;
    let mut has_margin = false;
    for (event, range) in Parser::new_ext(text, options).into_offset_iter() {
        let typed = &text[range.clone()];
        if event == Event::End(TagEnd::TableCell) {
            cell_end = range.end;
        }
        match event {
            // A rule directly below a meaning would make that a heading.
            Event::Start(Tag::Heading { .. })
                if typed.trim_end().ends_with("---") && text[range.end..].trim_start().starts_with('#') =>
            {
                reader.begin(Rank::Paragraph, start + range.start)
            }
            // One tilde stands for the headword.
            Event::Start(Tag::Strikethrough) | Event::End(TagEnd::Strikethrough)
                if !typed.starts_with("~~") =>
            {
                reader.html.push('~')
            }
            // An indented paragraph goes on with the one above it.
            Event::Start(Tag::Paragraph)
                if reader.lists == 0 && has_margin && text[..range.start].ends_with("  ") =>
            {
                reader.begin(Rank::Body, start + range.start)
            }
            Event::Start(tag) => {
                has_margin |= tag == Tag::Paragraph && !text[..range.start].ends_with(' ');
                reader.open(&tag, start + range.start);
            }
            Event::End(TagEnd::TableRow) => {
                // The parser drops the cells that the header has no column for.
                let surplus = text.get(cell_end..range.end).unwrap_or_default().split('|').map(str::trim);
                reader.cells.extend(surplus.filter(|cell| !cell.is_empty()).map(Rich::from));
                reader.close(TagEnd::TableRow, start + range.start);
            }
            Event::End(tag) => reader.close(tag, start + range.start),
            _ if reader.unseen > 0 => {}
            Event::FootnoteReference(label) if let Some(note) = footnotes.get(&label.to_lowercase()) => {
                reader.push_text(&format!(" ({})", note.trim()))
            }
            Event::InlineHtml(tag) if !is_markup(&tag) => reader.push_text(&tag),

            Event::Text(words) if text[range.end..].starts_with('`') => {
                reader.push_text(without_role(&words))
            }
            Event::Text(text) | Event::Code(text) => reader.push_text(&text),
            Event::InlineHtml(html) => reader.html += &html,
            Event::Html(html) => {
                reader.has_words = true;
                reader.html += &html.replace("<dt>", "<dt><b>").replace("<dd>", "</b><dd>");
            }
            Event::SoftBreak | Event::HardBreak => reader.html += "<br>",
            _ => {}
        }
    }
    reader.drop_navigation();
    if reader.struck > 0 {
        let warning = Error::new(format!(
            "left out {} struck out",
            count(reader.struck, "passage that is", "passages that are")
        ));
        warnings.push(
            Code::UnreadText,
            warning.in_file(input.source.name).help("remove the `~~` around what should print"),
        );
    }
    reader.document.read(input, warnings)
}

/// The settings of a web page stand between two rules at its very beginning, and begin as `key: value` does.
fn after_front_matter(text: &str) -> &str {
    let mut lines = text.split_inclusive('\n');
    let Some(rule) = lines.next().filter(|line| matches!(line.trim_end(), "---" | "+++")) else {
        return text;
    };
    let mut length = rule.len();
    let mut has_keys = false;
    for line in lines {
        length += line.len();
        let is_key = line.split_once([':', '=']).is_some_and(|(key, _)| !key.trim().contains([' ', '*']));
        match line.trim_end() {
            end if end == rule.trim_end() || end == "..." => return &text[length..],
            _ if has_keys || is_key => has_keys = true,
            comment if comment.is_empty() || comment.starts_with("# ") => {}
            _ => break,
        }
    }
    text
}

/// The text of each footnote, by its label in lower case.
fn footnotes(text: &str, options: Options) -> HashMap<String, String> {
    let mut notes: HashMap<String, String> = HashMap::default();
    let mut open = None;
    for event in Parser::new_ext(text, options) {
        match (event, &open) {
            (Event::Start(Tag::FootnoteDefinition(label)), _) => open = Some(label.to_lowercase()),
            (Event::End(TagEnd::FootnoteDefinition), _) => open = None,
            (Event::Text(words) | Event::Code(words), Some(label)) => {
                *notes.entry(label.clone()).or_default() += &words
            }
            (Event::SoftBreak | Event::End(TagEnd::Paragraph), Some(label)) => {
                notes.entry(label.clone()).or_default().push(' ')
            }
            _ => {}
        }
    }
    notes
}

/// Blanks out the `:::` fences of Sphinx, Quarto and Docusaurus, with the `:width: 50%` options below them.
fn without_fences(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    let mut follows_fence = false;
    for line in text.split_inclusive('\n') {
        let words = line.trim_start();
        follows_fence =
            words.starts_with(":::") || follows_fence && words.starts_with(':') && !words.starts_with(": ");
        let blanked = if follows_fence { line.trim_end().len() } else { 0 };
        kept.extend([&" ".repeat(blanked), &line[blanked..]]);
    }
    kept
}

/// Sphinx writes a role such as `{term}` before a word in backticks.
fn without_role(text: &str) -> &str {
    match text.strip_suffix('}').and_then(|text| text.rsplit_once('{')) {
        Some((before, role)) if role.chars().all(|c| c.is_ascii_lowercase() || ":-".contains(c)) => before,
        _ => text,
    }
}

/// Jekyll's `{% raw %}`, `{:target="_blank"}` and `{: .note}` are markup.
fn without_attributes(html: &str) -> String {
    let mut tags = html.split("{%");
    let first = tags.next().unwrap_or_default().to_owned();
    let html = tags.fold(first, |text, tag| match tag.split_once("%}") {
        Some((_, after)) => text + after,
        None => text + "{%" + tag,
    });
    let mut parts = html.split("{:");
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let is_markup = |inside: &str| {
            inside.trim_start().starts_with(['.', '#']) || inside.contains('=') || inside == "toc"
        };
        match part.split_once('}') {
            Some((inside, after)) if is_markup(inside) => text += after,
            _ => text.extend(["{:", part]),
        }
    }
    text
}

/// `<name>` is a placeholder.
fn is_markup(tag: &str) -> bool {
    let name = tag.trim_start_matches(['<', '/']).split([' ', '/', '>', '\n']).next().unwrap_or_default();
    name.starts_with("!--") || is_html_tag(&name.to_ascii_lowercase())
}

/// A table that the parser took for text. Its first row is the header, and may be empty.
struct EmbeddedTable<'a> {
    rows: Vec<Vec<&'a str>>,
    /// The text before and after it.
    around: [&'a str; 2],
}

fn html_table(html: &str) -> Option<EmbeddedTable<'_>> {
    let start = html.find("<tr")?;
    let end = html.rfind("</tr>")?;
    let rows = html.get(start..end)?.split("</tr>");
    let header = rows.clone().next().is_some_and(|first| !first.contains("<th")).then(Vec::new);
    let cells =
        |row| str::split_inclusive(row, "</td>").flat_map(|cell| cell.split_inclusive("</th>")).collect();
    Some(EmbeddedTable {
        rows: header.into_iter().chain(rows.map(cells)).collect(),
        around: [&html[..start], &html[end..]],
    })
}

/// One with text directly above it, or with more or fewer columns in its rule than in its header.
fn loose_table(html: &str) -> Option<EmbeddedTable<'_>> {
    let lines = Vec::from_iter(html.split("<br>"));
    let header = lines.iter().skip(1).position(|line| is_rule(line))?;
    let before = lines[..header].iter().map(|line| line.len() + "<br>".len()).sum();
    let rows = lines[header..].iter().filter(|line| !is_rule(line));
    let rows = rows.map(|line| line.strip_prefix('|').unwrap_or(line).split('|').collect());
    Some(EmbeddedTable { rows: rows.collect(), around: [&html[..before], ""] })
}

impl MarkdownReader {
    fn push_text(&mut self, text: &str) {
        self.has_words |= !self.is_in_anchor_link && text.contains(char::is_alphanumeric);
        self.html += &html_escape::encode_text(text).replace('\n', "<br>");
    }

    fn begin(&mut self, rank: Rank, place: usize) {
        self.end_block();
        self.block = Some((rank, place));
    }

    fn end_block(&mut self) {
        let html = without_attributes(&std::mem::take(&mut self.html));
        let has_words = std::mem::take(&mut self.has_words);
        let anchor_links = std::mem::take(&mut self.anchor_links);
        let follows_heading = self.document.blocks.last().is_some_and(|last| last.rank < Rank::Paragraph);
        let is_lone_link = !has_words
            && anchor_links == 1
            && follows_heading
            && matches!(self.block, Some((Rank::Paragraph, _)));
        if is_lone_link {
            self.lone_links.push(self.document.blocks.len());
        }
        if let Some((rank, place)) =
            self.block.filter(|&(rank, _)| has_words || is_lone_link || rank < Rank::Paragraph)
        {
            let table = html_table(&html).or_else(|| loose_table(&html));
            let around = table.as_ref().map_or([html.as_str(), ""], |table| table.around);
            self.document.add(rank, &html_to_rich(around[0]), place);
            if let Some(EmbeddedTable { rows, .. }) = table {
                let row = |cells: Vec<&str>| TableRow::new(place, cells.into_iter().map(html_to_rich));
                self.document.add_table(rows.into_iter().map(row).collect());
                self.document.add(Rank::Paragraph, &html_to_rich(around[1]), place);
            }
        }
        self.block = self.block.map(|(_, place)| (Rank::Body, place));
    }

    /// A link that is all that stands below a term is its meaning. Any other only helps to get about the page.
    fn drop_navigation(&mut self) {
        let blocks = &mut self.document.blocks;
        let is_meaning = |at: usize| {
            blocks.get(at + 1).is_none_or(|next| next.rank < Rank::Paragraph)
                && !is_letter(blocks[at - 1].text.text())
        };
        let dropped = Vec::from_iter(
            self.lone_links
                .iter()
                .filter(|&&at| at < blocks.len() && !is_meaning(at))
                .map(|&at| blocks[at].place),
        );
        blocks.retain(|block| block.rank != Rank::Paragraph || dropped.binary_search(&block.place).is_err());
    }

    fn open(&mut self, tag: &Tag<'_>, place: usize) {
        match tag {
            Tag::Heading { level, .. } => self.begin(Rank::Heading(*level as u8), place),
            Tag::Paragraph | Tag::HtmlBlock if self.lists == 0 => self.begin(Rank::Paragraph, place),
            Tag::Item => self.begin(Rank::Item(self.lists.saturating_sub(1)), place),
            Tag::CodeBlock(_) | Tag::DefinitionListDefinition | Tag::Table(_) => {
                self.begin(Rank::Body, place)
            }
            Tag::DefinitionListTitle => {
                self.begin(Rank::Paragraph, place);
                self.html += "<b>";
            }
            Tag::List(_) | Tag::DefinitionList => self.lists = self.lists.saturating_add(1),
            Tag::Strong => self.html += "<b>",
            Tag::Emphasis => self.html += "<i>",
            Tag::Link { dest_url, .. } => {
                self.is_in_anchor_link = dest_url.starts_with('#');
                self.anchor_links += usize::from(self.is_in_anchor_link);
            }
            Tag::Image { .. } | Tag::FootnoteDefinition(_) => self.unseen += 1,
            Tag::Strikethrough => {
                self.unseen += 1;
                self.struck += 1;
            }
            _ => {}
        }
    }

    fn close(&mut self, tag: TagEnd, place: usize) {
        match tag {
            TagEnd::List(_) | TagEnd::DefinitionList => self.lists = self.lists.saturating_sub(1),
            TagEnd::Strong => self.html += "</b>",
            TagEnd::Emphasis => self.html += "</i>",
            TagEnd::Link => self.is_in_anchor_link = false,
            TagEnd::Image | TagEnd::FootnoteDefinition | TagEnd::Strikethrough => {
                self.unseen = self.unseen.saturating_sub(1)
            }
            TagEnd::TableCell => {
                self.cells.push(html_to_rich(&without_attributes(&std::mem::take(&mut self.html))))
            }
            TagEnd::TableHead | TagEnd::TableRow => {
                self.rows.push(TableRow::new(place, self.cells.drain(..)))
            }
            TagEnd::Table => self.document.add_table(std::mem::take(&mut self.rows)),
            _ => self.end_block(),
        }
    }
}
