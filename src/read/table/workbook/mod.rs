//! Workbooks: xlsx, xls and ods.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};

use calamine::SheetVisible;

use self::sheets::Workbook;
use crate::diagnostic::{Error, Result, Source, Warnings, list, quote, suggest};
use crate::dictionary::Builder;
use crate::read::guess::header::find_header;
use crate::read::input::{Fit, Input};
use crate::read::table::{HEAD_ROWS, Table};
use crate::read::{ReadOptions, archive};

mod bounds;
mod display;
mod ods;
mod sheets;

/// The cells with text, by row and column, both counted from 0.
type Cells = BTreeMap<(u32, u32), String>;

thread_local! {
    /// While this is set, a panic becomes an error, and should not be reported as well.
    pub static CATCHES_PANICS: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

pub fn sniff(input: Input<'_>) -> Fit {
    let is_xls = archive::is_compound_file(input.bytes) && !matches!(input.extension, "doc" | "ppt");
    // A zip that cannot be listed is most likely a workbook that was cut off.
    let is_zipped = archive::is_zip(input.bytes)
        && archive::names(input.bytes).map_or(!matches!(input.extension, "zip" | "docx"), |names| {
            names
                .iter()
                .any(|name| name.starts_with("xl/") || name == "content.xml" && input.extension != "odt")
        });
    Fit::sure_if(is_xls || is_zipped)
}

pub fn read(input: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let Input { bytes, options, source: Source { name: file, .. }, .. } = input;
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
    let mut workbook = Workbook::open(bytes)?;
    let Some((name, cells)) = choose_sheet(&mut workbook, file, options, warnings)? else {
        return Ok(Cells::new());
    };
    let unsaved = workbook.formulas_without_result(&name);
    if !unsaved.is_empty() {
        let rows = list(unsaved.iter().map(|row| format!("row {}", row + 1)), 8);
        let warning = Error::new(format!("formulas that were saved without a result are empty: {rows}"));
        warnings.push(warning.in_file(file).help("open the workbook in a spreadsheet program, and save it"));
    }
    Ok(cells)
}

fn choose_sheet(
    workbook: &mut Workbook<'_>,
    file: &str,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Option<(String, Cells)>> {
    let sheets = workbook.sheets();
    if let Some(wanted) = &options.sheet {
        let named = sheets.iter().find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase());
        let numbered = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let sheet = named.or_else(numbered).ok_or_else(|| {
            let names = sheets.iter().map(|sheet| sheet.name.as_str());
            Error::new(format!("the workbook has no sheet {}", quote(wanted))).help(suggest(wanted, names))
        })?;
        return Ok(Some((sheet.name.clone(), workbook.cells(&sheet.name)?)));
    }

    // The first sheet with a header, else the first with anything: a workbook may begin with a cover.
    let (mut chosen, mut filled) = (None::<(&str, Cells, bool)>, Vec::new());
    for sheet in sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible) {
        let cells = match workbook.cells(&sheet.name) {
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
    let Some((name, cells, _)) = chosen else { return Ok(None) };
    if filled.len() > 1 {
        let others = list(filled.into_iter().filter(|&other| other != name).map(quote), 8);
        let warning = Error::new(format!("reading the sheet {}, and not {others}", quote(name)));
        warnings.push(warning.in_file(file).help("choose one with --sheet"));
    }
    Ok(Some((name.to_owned(), cells)))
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
