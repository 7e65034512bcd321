//! The text of a sheet's cells, whichever kind of workbook holds it.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::Cursor;

use calamine::{Data, Dimensions, Reader, SheetType, Sheets};

use super::bounds::{self, Budget};
use super::extras::Extras;
use super::{damaged, display, ods, xlsx};
use crate::diagnostic::{Result, quote};
use crate::dictionary::Rich;
use crate::read::table::TableRow;

#[derive(Default)]
pub struct Worksheet {
    /// Their places are counted from 1.
    pub rows: Vec<TableRow>,
    pub extras: Extras,
}

/// What is to be read of a sheet.
#[derive(Default)]
pub struct VisibleCells {
    pub rows: Vec<TableRow>,
    pub hidden_columns: Vec<usize>,
}

pub struct Workbook<'a> {
    reader: Sheets<Cursor<&'a [u8]>>,
    ods_sheets: Vec<(String, Extras)>,
    xlsx_parts: Option<xlsx::XlsxParts<'a>>,
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut archive = bounds::checked_archive(bytes)?;
        let content = archive.as_mut().and_then(|archive| archive.by_name("content.xml").ok());
        let ods_sheets = content.map(ods::survey).transpose()?.unwrap_or_default();
        let reader = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
            .map_err(|_| damaged("it has no readable list of sheets"))?;
        let xlsx_parts = match reader {
            Sheets::Xlsx(_) => archive.map(xlsx::XlsxParts::open),
            _ => None,
        };
        Ok(Self { reader, ods_sheets, xlsx_parts })
    }

    pub fn sheets(&self) -> Vec<calamine::Sheet> {
        let sheets = self.reader.sheets_metadata().iter();
        sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet).cloned().collect()
    }

    pub fn sheet(&mut self, name: &str) -> Result<Worksheet> {
        let in_sheet = |row: u32, cause: &dyn Display| {
            damaged(format!("sheet {}, row {}: {cause}", quote(name), row + 1))
        };
        let mut grid = CellMap::default();
        if let Sheets::Xlsx(xlsx) = &mut self.reader {
            // Cell by cell, since one stray cell far out would make the whole range huge.
            let mut reader = xlsx.worksheet_cells_reader(name).map_err(|cause| in_sheet(0, &cause))?;
            let mut row = 0;
            while let Some((cell, style)) =
                reader.next_cell_with_style_id().map_err(|cause| in_sheet(row, &cause))?
            {
                let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
                let format = format.map(|format| format.format_code.as_str());
                row = cell.get_position().0;
                grid.set(
                    cell.get_position(),
                    display::text(&Data::from(cell.get_value().clone()), format).into(),
                )?;
            }
        } else {
            let range = self.reader.worksheet_range(name).map_err(|cause| in_sheet(0, &cause))?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                grid.set((top + row as u32, left + column as u32), display::text(value, None).into())?;
            }
        }

        let ods_sheet = self.ods_sheets.iter_mut().rfind(|(own, _)| own == name);
        let mut extras = match &mut self.xlsx_parts {
            Some(parts) => parts.extras(name)?,
            None => ods_sheet.map(|(_, extras)| std::mem::take(extras)).unwrap_or_default(),
        };
        for (area, text) in std::mem::take(&mut extras.texts) {
            grid.fill(&area, &text)?;
        }
        let merged = match &mut self.reader {
            Sheets::Xlsx(xlsx) => xlsx.merge_cells_by_sheet_name(name).ok(),
            Sheets::Xls(xls) => xls.merge_cells_by_sheet_name(name).ok(),
            _ => None,
        };
        merged.iter().flatten().chain(&extras.merged).try_for_each(|area| grid.fill_down(area))?;

        let mut rows: Vec<TableRow> = Vec::new();
        for ((row, column), text) in grid.cells {
            let place = row as usize + 1;
            let cell = (column as usize, text);
            match rows.last_mut().filter(|last| last.place == place) {
                Some(last) => last.cells.push(cell),
                None => rows.push(TableRow { place, cells: vec![cell] }),
            }
        }
        Ok(Worksheet { rows, extras })
    }
}

#[derive(Default)]
struct CellMap {
    /// Those with text, by row and column, both counted from 0.
    cells: BTreeMap<(u32, u32), Rich>,
    budget: Budget,
}

impl CellMap {
    fn set(&mut self, place: (u32, u32), text: Rich) -> Result<()> {
        if text.is_blank() {
            self.cells.remove(&place);
        } else {
            self.budget.spend(place.1, text.text())?;
            self.cells.insert(place, text);
        }
        Ok(())
    }

    fn fill(&mut self, &Dimensions { start, end }: &Dimensions, text: &Rich) -> Result<()> {
        let mut places = (start.0..=end.0).flat_map(|row| (start.1..=end.1).map(move |column| (row, column)));
        places.try_for_each(|place| self.set(place, text.clone()))
    }

    /// A cell merged over several rows, such as a headword beside its senses, holds for each of them.
    fn fill_down(&mut self, &Dimensions { start, end }: &Dimensions) -> Result<()> {
        let (Some(text), true) = (self.cells.get(&start).cloned(), end.0 > start.0) else { return Ok(()) };
        let below = self.cells.range((start.0 + 1, 0)..=(end.0, u32::MAX));
        let mut rows: Vec<u32> = below.map(|(place, _)| place.0).collect();
        rows.dedup();
        for row in rows {
            self.budget.spend(start.1, text.text())?;
            self.cells.entry((row, start.1)).or_insert_with(|| text.clone());
        }
        Ok(())
    }
}
