//! Word documents. Tracked changes count as accepted, and comments are left out.

use std::cell::RefCell;
use std::collections::BTreeSet;

use foldhash::HashMap;

use super::{Document, Rank};
use crate::diagnostic::{Code, Error, Result, Source, Warnings, list};
use crate::dictionary::{Builder, MOST_FIELDS, Markup, Rich};
use crate::encoding;
use crate::read::archive::{self, LARGEST_UNPACKED};
use crate::read::input::{Input, Match};
use crate::read::table::{TableRow, layout};
use crate::read::xml::{self, Element};

const BODY: &str = "word/document.xml";
/// The elements that stand for text outside the flow, or for a letter that only its font knows.
const UNREAD: [(&str, &str); 4] = [
    ("footnoteReference", "footnotes"),
    ("endnoteReference", "endnotes"),
    ("txbxContent", "text boxes"),
    ("sym", "signs from symbol fonts"),
];

pub fn sniff(input: Input<'_>) -> Match {
    Match::sure_if(body_name(input.bytes).is_some())
}

/// Word on the web writes `document2.xml`.
fn body_name(bytes: &[u8]) -> Option<String> {
    archive::names(bytes)?
        .into_iter()
        .find(|name| name.starts_with("word/document") && name.ends_with(".xml"))
}

/// What a named style does.
#[derive(Default, Clone, Copy)]
struct WordStyle {
    rank: Option<Rank>,
    markup: Option<Markup>,
    is_contents: bool,
}

#[derive(Default)]
struct DocxReader {
    document: Document,
    styles: HashMap<String, WordStyle>,
    /// How many paragraphs and rows have been read.
    place: usize,
    /// The text that merged cells have repeated.
    repeated: usize,
    /// The kinds of text that were met and do not print.
    left_out: RefCell<BTreeSet<&'static str>>,
}

pub fn read(input: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let body = archive::unpack(input.bytes, body_name(input.bytes).as_deref().unwrap_or(BODY))?;
    let mut reader = DocxReader::default();
    if let Ok(styles) = body.folder.read("styles.xml", LARGEST_UNPACKED) {
        let name = &format!("{}/word/styles.xml", input.source.name);
        let text = &encoding::decode(&styles, name, None, warnings)?;
        xml::read(Source { name, text }, &["styles"], &["style"], |style| reader.note_style(&style))?;
    }
    let name = &format!("{}/{}", input.source.name, body.name);
    let text = &encoding::decode(&body.bytes, name, None, warnings)?;
    let document = xml::read_whole(Source { name, text }, "document", &["t"])?;
    reader.add_blocks(&document);
    let mut unread = Vec::from_iter(
        UNREAD.into_iter().filter(|(element, _)| holds(&document, element)).map(|(_, what)| what),
    );
    unread.extend(reader.left_out.borrow().iter());
    let unread = list(unread, 8);
    if !unread.is_empty() {
        let warning = Error::new(format!("the document has text that is not read: {unread}"));
        warnings.push(
            Code::UnreadText,
            warning.in_file(input.source.name).help("type what should print into its entry"),
        );
    }
    reader.document.read(input, warnings)
}

fn holds(holder: &Element<'_>, name: &str) -> bool {
    holder.children().any(|child| child.name == name || holds(child, name))
}

/// The value of a property, such as `<w:pStyle w:val="Heading1"/>`.
fn property<'a>(holder: Option<&'a Element<'a>>, name: &str) -> Option<&'a str> {
    Some(holder?.first(name)?.attribute("val").unwrap_or("true"))
}

fn number(holder: Option<&Element<'_>>, name: &str) -> Option<u8> {
    property(holder, name)?.parse().ok()
}

fn is_on(holder: Option<&Element<'_>>, name: &str) -> Option<bool> {
    property(holder, name).map(|value| !matches!(value, "0" | "false" | "off"))
}

fn markup(run: Option<&Element<'_>>, inherited: Option<Markup>) -> Option<Markup> {
    let has =
        |name: &str, markup: Markup| is_on(run, name).unwrap_or(inherited == Some(markup)).then_some(markup);
    match property(run, "vertAlign") {
        Some("superscript") => Some(Markup::Raised),
        Some("subscript") => Some(Markup::Lowered),
        _ => has("b", Markup::Bold).or(has("i", Markup::Italic)),
    }
}

fn rank(paragraph: Option<&Element<'_>>) -> Option<Rank> {
    let heading =
        number(paragraph, "outlineLvl").filter(|&level| level < 9).map(|level| Rank::Heading(level + 1));
    let list = paragraph?.first("numPr").filter(|&list| number(Some(list), "numId") != Some(0));
    heading.or_else(|| Some(Rank::Item(number(Some(list?), "ilvl").unwrap_or(0))))
}

impl DocxReader {
    fn note_style(&mut self, style: &Element<'_>) {
        let name = property(Some(style), "name").unwrap_or_default().to_lowercase();
        let base = self.style(property(Some(style), "basedOn"));
        let level = if name == "title" {
            Some(0)
        } else {
            name.strip_prefix("heading ").and_then(|level| level.parse().ok())
        };
        let rank = level.map(Rank::Heading).or(rank(style.first("pPr"))).or(base.rank);
        let own = WordStyle {
            rank,
            markup: markup(style.first("rPr"), base.markup),
            is_contents: name.starts_with("toc "),
        };
        self.styles.insert(style.attribute("styleId").unwrap_or_default().to_owned(), own);
    }

    fn style(&self, id: Option<&str>) -> WordStyle {
        id.and_then(|id| self.styles.get(id)).copied().unwrap_or_default()
    }

    fn add_blocks(&mut self, holder: &Element<'_>) {
        for child in holder.children() {
            match child.name {
                "p" => {
                    self.place += 1;
                    let style = self.style(property(child.first("pPr"), "pStyle"));
                    if !style.is_contents {
                        let rank = match style.rank {
                            Some(Rank::Heading(_)) => style.rank,
                            _ => rank(child.first("pPr")).or(style.rank),
                        };
                        self.document.add(rank.unwrap_or(Rank::Paragraph), &self.text(child), self.place);
                    }
                }
                "tbl" => self.add_table(child),
                "sdt" if is_prompt(child) => {}
                _ => self.add_blocks(child),
            }
        }
    }

    fn add_table(&mut self, table: &Element<'_>) {
        let mut rows: Vec<TableRow> = Vec::new();
        for element in within(table, "tr") {
            self.place += 1;
            let mut row = TableRow { place: self.place, cells: Vec::new() };
            let mut column = usize::from(number(element.first("trPr"), "gridBefore").unwrap_or(0));
            for cell in within(element, "tc").into_iter().take(MOST_FIELDS) {
                let above = rows.last().and_then(|row| {
                    row.cells.get(row.cells.binary_search_by_key(&column, |(at, _)| *at).ok()?)
                });
                let is_merged =
                    property(cell.first("tcPr"), "vMerge").is_some_and(|merge| merge != "restart");
                let text = match above {
                    Some((_, text)) if is_merged && self.repeated < LARGEST_UNPACKED => {
                        self.repeated += text.text().len();
                        text.clone()
                    }
                    _ => self.text(cell),
                };
                if !text.is_blank() && column <= MOST_FIELDS {
                    row.cells.push((column, text));
                }
                column += usize::from(number(cell.first("tcPr"), "gridSpan").unwrap_or(1).max(1));
            }
            // One cell across the whole table is a heading. That of a lesson stays, as a row.
            let is_heading =
                within(element, "tc").len() == 1 && column > 1 && !layout::names_section(row.cell(0));
            if !row.cells.is_empty() && !is_heading {
                rows.push(row);
            }
        }
        self.document.add_table(rows);
    }

    fn text(&self, holder: &Element<'_>) -> Rich {
        let mut runs = Vec::new();
        self.gather(holder, None, &mut runs);
        // Word divides text into runs at will, even inside a word.
        let mut text = Rich::default();
        for same in runs.chunk_by(|one, next| one.0 == next.0) {
            let span = same[0].0.map(|markup| text.open(markup));
            same.iter().for_each(|(_, piece)| text.push(piece));
            if let Some(span) = span {
                text.close(span);
            }
        }
        text
    }

    fn gather<'a>(
        &self,
        element: &'a Element<'a>,
        inherited: Option<Markup>,
        runs: &mut Vec<(Option<Markup>, &'a str)>,
    ) {
        let markup = match element.name {
            "del" | "moveFrom" | "drawing" | "pict" | "Choice" | "pPr" | "rt" => return,
            "sdt" if is_prompt(element) => return,
            "r" if let Some(kind) = unseen(element.first("rPr")) => {
                if element.all("t").any(|text| !text.text().is_empty()) {
                    self.left_out.borrow_mut().insert(kind);
                }
                return;
            }
            // The parts of an equation.
            "sup" => Some(Markup::Raised),
            "sub" => Some(Markup::Lowered),
            "r" if matches!(inherited, Some(Markup::Raised | Markup::Lowered)) => inherited,
            "r" => markup(
                element.first("rPr"),
                self.style(property(element.first("rPr"), "rStyle")).markup.or(inherited),
            ),
            "p" => {
                if !runs.is_empty() {
                    runs.push((None, "\n"));
                }
                self.style(property(element.first("pPr"), "pStyle")).markup
            }
            _ => inherited,
        };
        match element.name {
            "t" => {
                let text = element.untrimmed_text();
                // A blank between two bold words is as good as bold.
                let markup = match runs.last() {
                    Some(&(last, _)) if text.trim().is_empty() => last,
                    _ => markup,
                };
                runs.push((markup, text));
            }
            "f" | "rad" | "d" => self.gather_formula(element, markup, runs),
            "nary" | "m" | "acc" | "bar" | "limLow" | "limUpp" | "eqArr" => {
                self.left_out.borrow_mut().insert("the layout of equations");
                element.children().for_each(|child| self.gather(child, markup, runs));
            }
            "tab" => runs.push((None, "\t")),
            "br" | "cr" => runs.push((None, "\n")),
            "noBreakHyphen" => runs.push((markup, "-")),
            _ => element.children().for_each(|child| self.gather(child, markup, runs)),
        }
    }

    /// A fraction, a root or brackets, on one line: `(a+b)/2`, `√x`.
    fn gather_formula<'a>(
        &self,
        formula: &'a Element<'a>,
        markup: Option<Markup>,
        runs: &mut Vec<(Option<Markup>, &'a str)>,
    ) {
        let sign = |name: &str, usual: &'a str| property(formula.first("dPr"), name).unwrap_or(usual);
        for (index, part) in formula.children().filter(|part| !part.name.ends_with("Pr")).enumerate() {
            let is_compound = part.text().contains(['+', '-', '−', '×', '·', '*', ' ']) || holds(part, "f");
            let (before, open, close) = match (formula.name, part.name) {
                ("d", _) => (
                    if index > 0 { sign("sepChr", "|") } else { "" },
                    sign("begChr", "("),
                    sign("endChr", ")"),
                ),
                (_, "deg") => ("", "", ""),
                (name, own) => {
                    let before = if name == "rad" {
                        "√"
                    } else if own == "den" {
                        "/"
                    } else {
                        ""
                    };
                    if is_compound { (before, "(", ")") } else { (before, "", "") }
                }
            };
            runs.extend([(markup, before), (markup, open)]);
            self.gather(part, if part.name == "deg" { Some(Markup::Raised) } else { markup }, runs);
            runs.push((markup, close));
        }
    }
}

/// What the text of a run with these properties is, if a reader is not meant to read it.
fn unseen(run: Option<&Element<'_>>) -> Option<&'static str> {
    let kinds = [("vanish", "hidden text"), ("strike", "struck-out text"), ("dstrike", "struck-out text")];
    kinds.into_iter().find(|(name, _)| is_on(run, name) == Some(true)).map(|(_, kind)| kind)
}

/// Whether a content control still shows `Click or tap here to enter text`.
fn is_prompt(control: &Element<'_>) -> bool {
    is_on(control.first("sdtPr"), "showingPlcHdr") == Some(true)
}

/// The rows of a table or the cells of a row, which content controls may wrap.
fn within<'a>(holder: &'a Element<'a>, name: &str) -> Vec<&'a Element<'a>> {
    let inside = |child: &'a Element<'a>| if child.name == name { vec![child] } else { within(child, name) };
    holder.children().flat_map(inside).collect()
}
