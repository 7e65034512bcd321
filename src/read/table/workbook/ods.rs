//! What calamine does not tell of an ods file: its size, and its [`Extras`].

use std::io::{BufReader, Read};

use calamine::Dimensions;
use foldhash::HashMap;
use quick_xml::events::{BytesStart, Event};

use super::extras::{Extras, attribute};
use super::{bounds, damaged};
use crate::diagnostic::{Result, quote};
use crate::dictionary::{Markup, OpenSpan, Rich};

#[derive(Default)]
struct OdsSheet {
    name: String,
    extras: Extras,
    /// Up to the last cell with a value.
    height: u64,
    width: u64,
}

/// The cell being read.
#[derive(Default)]
struct OdsCell {
    text: Rich,
    spans: Vec<Option<OpenSpan>>,
    is_number: bool,
    is_error: bool,
    /// It has emphasis, which calamine drops, or a drawing, whose text it takes for the cell's.
    is_misread: bool,
}

/// One element may stand for many rows or columns.
#[derive(Default, Clone, Copy)]
struct Stretch {
    first: u64,
    count: u64,
}

impl Stretch {
    fn end(self) -> u64 {
        self.first + self.count
    }

    fn next(self, count: u64) -> Self {
        Self { first: self.end(), count }
    }
}

fn area(rows: Stretch, columns: Stretch) -> Dimensions {
    let narrow = |place: u64| u32::try_from(place).unwrap_or(u32::MAX);
    let last = |stretch: Stretch| narrow(stretch.end().saturating_sub(1));
    Dimensions { start: (narrow(rows.first), narrow(columns.first)), end: (last(rows), last(columns)) }
}

fn count(tag: &BytesStart<'_>, name: &str) -> u64 {
    attribute(tag, name).and_then(|count| count.parse::<u32>().ok()).map_or(1, |count| count.max(1).into())
}

#[derive(Default)]
struct OdsSurvey {
    finished: Vec<OdsSheet>,
    finished_cells: u64,
    sheet: OdsSheet,
    rows: Stretch,
    columns: Stretch,
    text_bytes: u64,
    /// How many filled cells are repeats of another.
    copies: u64,
    cell: Option<OdsCell>,
    /// The depth of the comment or drawing that is being passed over.
    aside: Option<usize>,
    depth: usize,
    is_in_paragraph: bool,
    style: String,
    emphasis: HashMap<String, Markup>,
}

impl OdsSurvey {
    fn open(&mut self, tag: &BytesStart<'_>) {
        self.depth += 1;
        let is_hidden = || attribute(tag, "visibility").is_some_and(|visibility| visibility != "visible");
        match tag.local_name().into_inner() {
            "table" => {
                let name = attribute(tag, "name").unwrap_or_default();
                let last = std::mem::replace(&mut self.sheet, OdsSheet { name, ..OdsSheet::default() });
                self.finished_cells += last.height * last.width;
                self.finished.push(last);
                self.rows = Stretch::default();
                self.columns = Stretch::default();
            }
            "table-column" => {
                self.columns = self.columns.next(count(tag, "number-columns-repeated"));
                if is_hidden() {
                    self.sheet.extras.hidden_columns.add(self.columns.first, self.columns.end());
                }
            }
            "table-row" => {
                self.rows = self.rows.next(count(tag, "number-rows-repeated"));
                self.columns = Stretch::default();
                if is_hidden() {
                    self.sheet.extras.hidden_rows.add(self.rows.first, self.rows.end());
                }
            }
            "table-cell" | "covered-table-cell" => self.open_cell(tag),
            "style" => self.style = attribute(tag, "name").unwrap_or_default(),
            "text-properties" => self.emphasis.extend(markup(tag).map(|markup| (self.style.clone(), markup))),
            "s" => {
                self.spend(count(tag, "c"));
                self.show(" ");
            }
            "tab" => self.show(" "),
            "line-break" => self.show("\n"),
            _ => self.open_in_cell(tag),
        }
    }

    fn open_cell(&mut self, tag: &BytesStart<'_>) {
        self.columns = self.columns.next(count(tag, "number-columns-repeated"));
        let Some(kind) = attribute(tag, "value-type") else { return };
        self.copies =
            self.copies.saturating_add(self.rows.count.saturating_mul(self.columns.count).saturating_sub(1));
        let sheet = &mut self.sheet;
        sheet.height = self.rows.end();
        sheet.width = sheet.width.max(self.columns.end());
        let spanned = count(tag, "number-rows-spanned");
        if spanned > 1 {
            sheet.extras.merged.push(area(Stretch { count: spanned, ..self.rows }, self.columns));
        }
        let is_number = matches!(kind.as_str(), "float" | "percentage" | "currency");
        let is_error = tag
            .try_get_attribute("calcext:value-type")
            .ok()
            .flatten()
            .is_some_and(|kind| kind.value == "error");
        self.cell = Some(OdsCell { is_number, is_error, ..OdsCell::default() });
    }

    fn open_in_cell(&mut self, tag: &BytesStart<'_>) {
        let (Some(cell), None) = (&mut self.cell, self.aside) else { return };
        match tag.name().into_inner() {
            "text:p" => {
                cell.text.push(if cell.text.is_blank() { "" } else { "\n" });
                self.is_in_paragraph = true;
            }
            "text:span" => {
                let markup = attribute(tag, "style-name").and_then(|style| self.emphasis.get(&style));
                cell.is_misread |= markup.is_some();
                cell.spans.push(markup.map(|&markup| cell.text.open(markup)));
            }
            name if name.starts_with("text:") => {}
            name => {
                cell.is_misread |= name != "office:annotation";
                self.aside = Some(self.depth);
            }
        }
    }

    fn close(&mut self, name: &str) {
        match (name, &mut self.cell) {
            _ if self.aside.is_some() => self.aside = self.aside.filter(|&depth| depth < self.depth),
            ("p", _) => self.is_in_paragraph = false,
            ("span", Some(cell)) => {
                if let Some(Some(span)) = cell.spans.pop() {
                    cell.text.close(span);
                }
            }
            ("table-cell" | "covered-table-cell", cell) => {
                let is_needed = |cell: &OdsCell| {
                    cell.is_error || cell.is_misread || cell.is_number && !cell.text.is_blank()
                };
                let text = cell
                    .take()
                    .filter(is_needed)
                    .map(|cell| if cell.is_error { Rich::default() } else { cell.text });
                self.sheet.extras.texts.extend(text.map(|text| (area(self.rows, self.columns), text)));
            }
            _ => {}
        }
        self.depth = self.depth.saturating_sub(1);
    }

    fn spend(&mut self, bytes: u64) {
        let copies = self.rows.count.saturating_mul(self.columns.count);
        self.text_bytes = self.text_bytes.saturating_add(copies.saturating_mul(bytes));
    }

    fn show(&mut self, text: &str) {
        if self.is_in_paragraph
            && self.aside.is_none()
            && let Some(cell) = &mut self.cell
        {
            cell.text.push(text);
        }
    }
}

fn markup(properties: &BytesStart<'_>) -> Option<Markup> {
    let begins =
        |name: &str, start: &str| attribute(properties, name).is_some_and(|value| value.starts_with(start));
    let signs = [
        ("text-position", "super", Markup::Raised),
        ("text-position", "33%", Markup::Raised),
        ("text-position", "sub", Markup::Lowered),
        ("text-position", "-", Markup::Lowered),
        ("font-style", "italic", Markup::Italic),
        ("font-weight", "bold", Markup::Bold),
    ];
    signs.into_iter().find(|(name, start, _)| begins(name, start)).map(|(.., markup)| markup)
}

/// Reads `content.xml`, and stops as soon as its sheets are too large to unfold.
pub fn survey(content: impl Read) -> Result<Vec<(String, Extras)>> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let mut survey = OdsSurvey::default();
    let mut buffer = Vec::new();
    let broken = |survey: &OdsSurvey, cause: &dyn std::fmt::Display| {
        damaged(format!("sheet {}, row {}: {cause}", quote(&survey.sheet.name), survey.rows.end().max(1)))
    };
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(|cause| broken(&survey, &cause))? {
            Event::Start(tag) => survey.open(&tag),
            Event::End(tag) => survey.close(tag.local_name().into_inner()),
            Event::Text(text) => {
                survey.spend(text.trim().len() as u64);
                survey.show(&text);
            }
            Event::GeneralRef(name) => {
                survey.spend(1);
                survey.show(&html_escape::decode_html_entities(&format!("&{};", &*name)));
            }
            Event::Eof if survey.depth == 0 => break,
            Event::Eof => return Err(broken(&survey, &"it ends here")),
            _ => {}
        }
        let cells = survey.sheet.height.saturating_mul(survey.sheet.width);
        bounds::check_ods(cells.saturating_add(survey.finished_cells), survey.copies, survey.text_bytes)?;
    }
    survey.finished.push(survey.sheet);
    Ok(survey.finished.into_iter().map(|sheet| (sheet.name, sheet.extras)).collect())
}
