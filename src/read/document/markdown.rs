//! Markdown. The text of each block is put together as HTML, which it may hold anyway.

use std::borrow::Cow;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::{Document, Rank};
use crate::diagnostic::{Result, Warnings};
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
}

pub fn read(input: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_DEFINITION_LIST
        | Options::ENABLE_HEADING_ATTRIBUTES
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS
        | Options::ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS
        | Options::ENABLE_WIKILINKS;
    let mut reader = MarkdownReader::default();
    reader.document.has_headers = Some(true);
    // The parser knows front matter only on the first line, and tables only with line feeds.
    let text = input.source.text.trim_start_matches(['\r', '\n']);
    let start = input.source.text.len();
    let start = start - text.len();
    let text = if text.contains('\n') { text.into() } else { Cow::from(text.replace('\r', "\n")) };
    let mut cell_end = 0;
    for (event, range) in Parser::new_ext(&text, options).into_offset_iter() {
        if event == Event::End(TagEnd::TableCell) {
            cell_end = range.end;
        }
        match event {
            Event::Start(tag) => reader.open(&tag, start + range.start),
            Event::End(TagEnd::TableRow) => {
                // The parser drops the cells that the header has no column for.
                let surplus = text.get(cell_end..range.end).unwrap_or_default().split('|').map(str::trim);
                reader.cells.extend(surplus.filter(|cell| !cell.is_empty()).map(Rich::from));
                reader.close(TagEnd::TableRow, start + range.start);
            }
            Event::End(tag) => reader.close(tag, start + range.start),
            _ if reader.unseen > 0 => {}
            Event::InlineHtml(tag) if !is_markup(&tag) => reader.push_text(&tag),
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
    reader.document.read(input, warnings)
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
        let html = std::mem::take(&mut self.html);
        let has_words = std::mem::take(&mut self.has_words);
        if let Some((rank, place)) = self.block.filter(|&(rank, _)| has_words || rank < Rank::Paragraph) {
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
            Tag::Link { dest_url, .. } => self.is_in_anchor_link = dest_url.starts_with('#'),
            Tag::Image { .. } | Tag::MetadataBlock(_) => self.unseen += 1,
            _ => {}
        }
    }

    fn close(&mut self, tag: TagEnd, place: usize) {
        match tag {
            TagEnd::List(_) | TagEnd::DefinitionList => self.lists = self.lists.saturating_sub(1),
            TagEnd::Strong => self.html += "</b>",
            TagEnd::Emphasis => self.html += "</i>",
            TagEnd::Link => self.is_in_anchor_link = false,
            TagEnd::Image | TagEnd::MetadataBlock(_) => self.unseen = self.unseen.saturating_sub(1),
            TagEnd::TableCell => self.cells.push(html_to_rich(&std::mem::take(&mut self.html))),
            TagEnd::TableHead | TagEnd::TableRow => {
                self.rows.push(TableRow::new(place, self.cells.drain(..)))
            }
            TagEnd::Table => self.document.add_table(std::mem::take(&mut self.rows)),
            _ => self.end_block(),
        }
    }
}
