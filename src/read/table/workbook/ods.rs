//! What calamine does not tell of an ods file: its size, merged cells, and numbers as they are shown.

use std::io::{BufReader, Read};

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

use super::{bounds, damaged};
use crate::diagnostic::{Result, quote};

#[derive(Default)]
pub struct Sheet {
    pub name: String,
    pub merged: Vec<Dimensions>,
    /// The text of each block of equal numbers, such as `007` or `50%`.
    pub numbers: Vec<(Dimensions, String)>,
    /// Up to the last cell with a value.
    height: u64,
    width: u64,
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

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = tag.attributes().flatten().find(|found| found.key.local_name().into_inner() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

fn count(tag: &BytesStart<'_>, name: &str) -> u64 {
    attribute(tag, name).and_then(|count| count.parse::<u32>().ok()).map_or(1, |count| count.max(1).into())
}

#[derive(Default)]
struct Survey {
    finished: Vec<Sheet>,
    finished_cells: u64,
    sheet: Sheet,
    rows: Stretch,
    columns: Stretch,
    text_bytes: u64,
    is_in_number: bool,
    is_in_comment: bool,
}

impl Survey {
    fn open(&mut self, tag: &BytesStart<'_>) {
        match tag.local_name().into_inner() {
            "table" => {
                let name = attribute(tag, "name").unwrap_or_default();
                let last = std::mem::replace(&mut self.sheet, Sheet { name, ..Sheet::default() });
                self.finished_cells += last.height * last.width;
                self.finished.push(last);
                self.rows = Stretch::default();
            }
            "table-row" => {
                self.rows = self.rows.next(count(tag, "number-rows-repeated"));
                self.columns = Stretch::default();
            }
            "table-cell" | "covered-table-cell" => self.open_cell(tag),
            "annotation" => self.is_in_comment = true,
            "s" => {
                self.spend(count(tag, "c"));
                self.show(" ");
            }
            _ => {}
        }
    }

    fn open_cell(&mut self, tag: &BytesStart<'_>) {
        self.columns = self.columns.next(count(tag, "number-columns-repeated"));
        let Some(kind) = attribute(tag, "value-type") else { return };
        let sheet = &mut self.sheet;
        (sheet.height, sheet.width) = (self.rows.end(), sheet.width.max(self.columns.end()));
        let spanned = count(tag, "number-rows-spanned");
        if spanned > 1 {
            sheet.merged.push(area(Stretch { count: spanned, ..self.rows }, self.columns));
        }
        self.is_in_number = matches!(kind.as_str(), "float" | "percentage" | "currency");
        if self.is_in_number {
            sheet.numbers.push((area(self.rows, self.columns), String::new()));
        }
    }

    fn close(&mut self, name: &str) {
        match name {
            "table-cell" | "covered-table-cell" => self.is_in_number = false,
            "annotation" => self.is_in_comment = false,
            _ => {}
        }
    }

    fn spend(&mut self, bytes: u64) {
        let copies = self.rows.count.saturating_mul(self.columns.count);
        self.text_bytes = self.text_bytes.saturating_add(copies.saturating_mul(bytes));
    }

    fn show(&mut self, text: &str) {
        if self.is_in_number
            && !self.is_in_comment
            && let Some((_, shown)) = self.sheet.numbers.last_mut()
        {
            shown.push_str(text);
        }
    }
}

/// Reads `content.xml`, and stops as soon as its sheets are too large to unfold.
pub fn survey(content: impl Read) -> Result<Vec<Sheet>> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let (mut survey, mut buffer, mut depth) = (Survey::default(), Vec::new(), 0_usize);
    let broken = |survey: &Survey, cause: &dyn std::fmt::Display| {
        damaged(format!("sheet {}, row {}: {cause}", quote(&survey.sheet.name), survey.rows.end().max(1)))
    };
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(|cause| broken(&survey, &cause))? {
            Event::Start(tag) => {
                depth += 1;
                survey.open(&tag);
            }
            Event::End(tag) => {
                depth = depth.saturating_sub(1);
                survey.close(tag.local_name().into_inner());
            }
            Event::Text(text) => {
                survey.spend(text.trim().len() as u64);
                survey.show(&text);
            }
            Event::GeneralRef(name) => {
                survey.spend(1);
                survey.show(&html_escape::decode_html_entities(&format!("&{};", &*name)));
            }
            Event::Eof if depth == 0 => break,
            Event::Eof => return Err(broken(&survey, &"it ends here")),
            _ => {}
        }
        let cells = survey.sheet.height.saturating_mul(survey.sheet.width);
        bounds::check_ods(cells.saturating_add(survey.finished_cells), survey.text_bytes)?;
    }
    survey.finished.push(survey.sheet);
    Ok(survey.finished)
}
