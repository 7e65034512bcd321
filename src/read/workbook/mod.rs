//! Workbooks: xlsx, xls and ods.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::Cursor;
use std::panic::{self, AssertUnwindSafe};

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Sheets};

use super::ReadOptions;
use super::table::{HEAD_ROWS, Table, find_header};
use crate::diagnostic::{Error, Result, Warnings, list, quote, suggest};
use crate::dictionary::Builder;

mod bounds;
mod display;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;
/// The cells with text, by row and column, both counted from 0.
type Cells = BTreeMap<(u32, u32), String>;

thread_local! {
    /// While this is set, a panic becomes an error, and should not be reported as well.
    pub static CATCHES_PANICS: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

pub fn read(bytes: &[u8], file: &str, options: &ReadOptions, warnings: &mut Warnings) -> Result<Builder> {
    bounds::check(bytes)?;
    // calamine indexes with numbers from the file, and so panics on some damaged ones.
    CATCHES_PANICS.set(true);
    let cells = panic::catch_unwind(AssertUnwindSafe(|| read_cells(bytes, file, options, warnings)));
    CATCHES_PANICS.set(false);
    let cells = cells.unwrap_or_else(|_| Err(damaged("its records contradict each other")))?;

    let (mut table, not_data) = Table::start(&head(&cells), file, options, warnings);
    let cells: Vec<_> = cells.into_iter().collect();
    let rows = cells.chunk_by(|a, b| a.0.0 == b.0.0);
    for row in rows.skip(not_data) {
        row.iter().for_each(|((_, column), text)| table.cell(*column as usize, text));
        table.end_row(row[0].0.0 as usize + 1);
    }
    Ok(table.finish())
}

fn damaged(cause: impl Display) -> Error {
    Error::new(format!("cannot read the workbook: {cause}"))
        .help("it is cut off, damaged, protected by a password or no workbook; save it again as .xlsx or CSV")
}

fn read_cells(bytes: &[u8], file: &str, options: &ReadOptions, warnings: &mut Warnings) -> Result<Cells> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
        .map_err(|_| damaged("it has no readable list of sheets"))?;
    let sheets: Vec<_> = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .cloned()
        .collect();
    if let Some(wanted) = &options.sheet {
        let named = sheets.iter().find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase());
        let numbered = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let sheet = named.or_else(numbered).ok_or_else(|| {
            let names = sheets.iter().map(|sheet| sheet.name.as_str());
            Error::new(format!("the workbook has no sheet {}", quote(wanted))).help(suggest(wanted, names))
        })?;
        return read_sheet(&mut workbook, &sheet.name);
    }

    // The first sheet with a header, else the first with anything: a workbook may begin with a cover.
    let (mut chosen, mut filled) = (None::<(&str, Cells, bool)>, Vec::new());
    for sheet in sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible) {
        let cells = match read_sheet(&mut workbook, &sheet.name) {
            Ok(cells) if cells.is_empty() => continue,
            Err(error) if chosen.is_none() => return Err(error),
            cells => cells.unwrap_or_default(),
        };
        filled.push(sheet.name.as_str());
        let has_header = find_header(&head(&cells), options).is_some();
        if chosen.as_ref().is_none_or(|&(_, _, had_header)| has_header && !had_header) {
            chosen = Some((&sheet.name, cells, has_header));
        }
    }
    let Some((name, cells, _)) = chosen else { return Ok(Cells::new()) };
    if filled.len() > 1 {
        let others = list(filled.into_iter().filter(|&other| other != name).map(quote), 8);
        let warning = Error::new(format!("reading the sheet {}, and not {others}", quote(name)));
        warnings.push(warning.in_file(file).help("choose one with --sheet"));
    }
    Ok(cells)
}

/// The first rows with text.
fn head(cells: &Cells) -> Vec<Vec<String>> {
    let (mut rows, mut last_row) = (Vec::<Vec<String>>::new(), None);
    for (&(row, column), text) in cells {
        if last_row.replace(row) != Some(row) {
            if rows.len() == HEAD_ROWS {
                break;
            }
            rows.push(Vec::new());
        }
        if let Some(texts) = rows.last_mut() {
            texts.resize(column as usize, String::new());
            texts.push(text.clone());
        }
    }
    rows
}

fn read_sheet(workbook: &mut Workbook<'_>, name: &str) -> Result<Cells> {
    let in_sheet =
        |row: u32, cause: &dyn Display| damaged(format!("sheet {}, row {}: {cause}", quote(name), row + 1));
    let mut cells = Cells::new();
    let mut budget = bounds::Budget::default();
    let mut keep = |place: (u32, u32), text: String| -> Result<()> {
        if !text.trim().is_empty() {
            budget.spend(place.1, &text)?;
            cells.insert(place, text);
        }
        Ok(())
    };
    let merged = if let Sheets::Xlsx(xlsx) = workbook {
        // Cell by cell, since one stray cell far out would make the whole range huge.
        let mut reader = xlsx.worksheet_cells_reader(name).map_err(|cause| in_sheet(0, &cause))?;
        let mut row = 0;
        while let Some((cell, style)) =
            reader.next_cell_with_style_id().map_err(|cause| in_sheet(row, &cause))?
        {
            let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
            let value = Data::from(cell.get_value().clone());
            row = cell.get_position().0;
            keep(
                cell.get_position(),
                display::text(&value, format.map(|format| format.format_code.as_str())),
            )?;
        }
        drop(reader);
        xlsx.merge_cells_by_sheet_name(name).unwrap_or_default()
    } else {
        let range = workbook.worksheet_range(name).map_err(|cause| in_sheet(0, &cause))?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            keep((top + row as u32, left + column as u32), display::text(value, None))?;
        }
        match workbook {
            Sheets::Xls(xls) => xls.merge_cells_by_sheet_name(name).unwrap_or_default(),
            _ => Vec::new(),
        }
    };
    fill_down(&mut cells, &merged, &mut budget)?;
    Ok(cells)
}

/// A cell merged over several rows, such as a headword beside its senses, holds for each of them.
fn fill_down(cells: &mut Cells, merged: &[Dimensions], budget: &mut bounds::Budget) -> Result<()> {
    for &Dimensions { start, end } in merged.iter().filter(|area| area.end.0 > area.start.0) {
        let Some(text) = cells.get(&start).cloned() else { continue };
        let mut rows: Vec<u32> =
            cells.range((start.0 + 1, 0)..=(end.0, u32::MAX)).map(|(place, _)| place.0).collect();
        rows.dedup();
        for row in rows {
            budget.spend(start.1, &text)?;
            cells.entry((row, start.1)).or_insert_with(|| text.clone());
        }
    }
    Ok(())
}
