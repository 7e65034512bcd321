//! The text of a sheet's cells, whichever kind of workbook holds it.

use std::fmt::Display;
use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, Reader, Sheet, SheetType, Sheets};

use super::bounds::{self, Budget};
use super::{Cells, damaged, display, ods};
use crate::diagnostic::{Result, quote};

pub struct Workbook<'a> {
    reader: Sheets<Cursor<&'a [u8]>>,
    ods_sheets: Vec<ods::Sheet>,
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut archive = bounds::checked_archive(bytes)?;
        let content = archive.as_mut().and_then(|archive| archive.by_name("content.xml").ok());
        let ods_sheets = content.map(ods::survey).transpose()?.unwrap_or_default();
        let reader = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
            .map_err(|_| damaged("it has no readable list of sheets"))?;
        Ok(Self { reader, ods_sheets })
    }

    pub fn sheets(&self) -> Vec<Sheet> {
        let sheets = self.reader.sheets_metadata().iter();
        sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet).cloned().collect()
    }

    pub fn cells(&mut self, name: &str) -> Result<Cells> {
        let in_sheet = |row: u32, cause: &dyn Display| {
            damaged(format!("sheet {}, row {}: {cause}", quote(name), row + 1))
        };
        let mut grid = Grid::default();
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
                grid.set(cell.get_position(), display::text(&Data::from(cell.get_value().clone()), format))?;
            }
        } else {
            let range = self.reader.worksheet_range(name).map_err(|cause| in_sheet(0, &cause))?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                grid.set((top + row as u32, left + column as u32), display::text(value, None))?;
            }
        }

        let ods_sheet = self.ods_sheets.iter().rfind(|sheet| sheet.name == name);
        let numbers = ods_sheet.iter().flat_map(|sheet| &sheet.numbers);
        for (area, text) in numbers.filter(|(_, text)| !text.trim().is_empty()) {
            grid.fill(area, text)?;
        }
        let merged = match &mut self.reader {
            Sheets::Xlsx(xlsx) => xlsx.merge_cells_by_sheet_name(name).ok(),
            Sheets::Xls(xls) => xls.merge_cells_by_sheet_name(name).ok(),
            _ => ods_sheet.map(|sheet| sheet.merged.clone()),
        };
        merged.iter().flatten().try_for_each(|area| grid.fill_down(area))?;
        Ok(grid.cells)
    }

    /// The rows of formulas that nothing has computed, as in an xlsx file that a script wrote.
    pub fn formulas_without_result(&mut self, name: &str) -> Vec<u32> {
        let Sheets::Xlsx(xlsx) = &mut self.reader else { return Vec::new() };
        let Ok(mut reader) = xlsx.worksheet_cells_reader(name) else { return Vec::new() };
        let cells = std::iter::from_fn(|| reader.next_cell_with_formula_metadata().ok()?);
        let unsaved = cells.filter(|cell| cell.formula.is_some() && cell.value == DataRef::Empty);
        let mut rows: Vec<u32> = unsaved.map(|cell| cell.pos.0).collect();
        rows.dedup();
        rows
    }
}

#[derive(Default)]
struct Grid {
    cells: Cells,
    budget: Budget,
}

impl Grid {
    fn set(&mut self, place: (u32, u32), text: String) -> Result<()> {
        if !text.trim().is_empty() {
            self.budget.spend(place.1, &text)?;
            self.cells.insert(place, text);
        }
        Ok(())
    }

    fn fill(&mut self, &Dimensions { start, end }: &Dimensions, text: &str) -> Result<()> {
        let mut places = (start.0..=end.0).flat_map(|row| (start.1..=end.1).map(move |column| (row, column)));
        places.try_for_each(|place| self.set(place, text.to_owned()))
    }

    /// A cell merged over several rows, such as a headword beside its senses, holds for each of them.
    fn fill_down(&mut self, &Dimensions { start, end }: &Dimensions) -> Result<()> {
        let Some(text) = self.cells.get(&start).filter(|_| end.0 > start.0).cloned() else { return Ok(()) };
        let below = self.cells.range((start.0 + 1, 0)..=(end.0, u32::MAX));
        let mut rows: Vec<u32> = below.map(|(place, _)| place.0).collect();
        rows.dedup();
        for row in rows {
            self.budget.spend(start.1, &text)?;
            self.cells.entry((row, start.1)).or_insert_with(|| text.clone());
        }
        Ok(())
    }
}
