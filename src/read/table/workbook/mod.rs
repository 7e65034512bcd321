//! Workbooks: xlsx, xls and ods.

use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};

use calamine::SheetVisible;

use self::sheets::{VisibleCells, Workbook, Worksheet};
use crate::diagnostic::{Code, Error, Result, Source, Warnings, count, list, quote, suggest};
use crate::diagnostic::{option, option_with};
use crate::dictionary::{Builder, OriginFile, PlaceUnit};
use crate::read::guess::header;
use crate::read::input::{Input, Match};
use crate::read::table::{self, TableContext};
use crate::read::{ReadOptions, archive};

mod bounds;
mod display;
mod extras;
mod join;
mod ods;
mod sheets;
mod xlsx;

thread_local! {
    /// While this is set, a panic becomes an error, and should not be reported as well.
    pub static CATCHES_PANICS: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

pub fn sniff(input: Input<'_>) -> Match {
    let is_xls = archive::is_compound_file(input.bytes) && !matches!(input.extension, "doc" | "ppt");
    // A zip that cannot be listed is most likely a workbook that was cut off.
    let is_zipped = archive::is_zip(input.bytes)
        && archive::names(input.bytes).map_or(!matches!(input.extension, "zip" | "docx"), |names| {
            names
                .iter()
                .any(|name| name.starts_with("xl/") || name == "content.xml" && input.extension != "odt")
        });
    Match::sure_if(is_xls || is_zipped)
}

pub fn read(input: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let Input { bytes, options, source: Source { name: file, .. }, .. } = input;
    // calamine indexes with numbers from the file, and so panics on some damaged ones.
    CATCHES_PANICS.set(true);
    let sheets = panic::catch_unwind(AssertUnwindSafe(|| {
        choose_sheets(&mut Workbook::open(bytes)?, file, options, warnings)
    }));
    CATCHES_PANICS.set(false);
    let sheets = sheets.unwrap_or_else(|_| Err(contradictory()))?;
    if options.visible_only && archive::is_compound_file(bytes) {
        return Err(Error::new(format!(
            "{} cannot tell which rows of an .xls file are hidden",
            option("visible-only")
        ))
        .help("save it as .xlsx"));
    }
    let mut sheets = Vec::from_iter(
        sheets.into_iter().map(|(name, sheet)| (name, visible(sheet, file, options, warnings))),
    );
    let is_joined = sheets.len() > 1;
    let origins = number_through(&mut sheets, file);
    let guessed_sheet =
        if options.sheet.is_none() { sheets.first().map(|(name, _)| name.clone()) } else { None };
    let (VisibleCells { rows, hidden_columns }, has_header) = match sheets.len() {
        0 | 1 => (sheets.pop().unwrap_or_default().1, None),
        _ => {
            let (joined, has_header) = join::join(sheets, file, options, warnings);
            (joined, has_header.then_some(true))
        }
    };
    let context =
        TableContext { hidden_columns: &hidden_columns, has_header, ..TableContext::new(file, options) };
    let mut builder = table::read(rows, context, warnings)?;
    builder.about.guesses.sheet = guessed_sheet;
    origins.into_iter().for_each(|sheet| builder.origin.add(sheet));
    if is_joined {
        // The option would hold for every sheet.
        builder.about.guesses.has_header = None;
    }
    Ok(builder)
}

/// The sheets that a user can see. Any other file has none.
#[cfg(all(feature = "page", target_family = "wasm"))]
pub fn sheet_names(bytes: &[u8]) -> Vec<String> {
    let sheets = Workbook::open(bytes).map(|workbook| workbook.sheets()).unwrap_or_default();
    sheets
        .into_iter()
        .filter(|sheet| sheet.visible == SheetVisible::Visible)
        .map(|sheet| sheet.name)
        .collect()
}

/// Gives the rows of each sheet places after those of the sheet before.
fn number_through(sheets: &mut [(String, VisibleCells)], file: &str) -> Vec<OriginFile> {
    let mut origins = Vec::new();
    let mut base = 0;
    for (name, sheet) in sheets {
        origins.push(OriginFile {
            base,
            name: file.to_owned(),
            unit: PlaceUnit::Row { sheet: name.clone() },
        });
        sheet.rows.iter_mut().for_each(|row| row.place += base);
        base = sheet.rows.last().map_or(base, |row| row.place) + 1;
    }
    origins
}

fn visible(
    Worksheet { mut rows, extras }: Worksheet,
    file: &str,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> VisibleCells {
    let mut warn =
        |code, message: String, help: &str| warnings.push(code, Error::new(message).in_file(file).help(help));
    if !extras.unsaved_formulas.is_empty() {
        let rows = list(extras.unsaved_formulas.iter().map(|row| format!("row {}", row + 1)), 8);
        let message = format!("formulas that were saved without a result are empty: {rows}");
        warn(Code::OddCells, message, "open the workbook in a spreadsheet program, and save it");
    }
    let is_hidden = |row: &table::TableRow| extras.hidden_rows.contains(row.place - 1);
    let hidden = rows.iter().filter(|row| is_hidden(row)).count();
    if options.visible_only {
        rows.retain(|row| !is_hidden(row));
    } else if hidden > 0 {
        let message =
            format!("printing {} hidden in the sheet", count(hidden, "row that is", "rows that are"));
        warn(Code::HiddenCells, message, &format!("{} leaves them out", option("visible-only")));
    }
    let hidden_columns =
        Vec::from_iter((0..table::width(&rows)).filter(|&at| extras.hidden_columns.contains(at)));
    VisibleCells { rows, hidden_columns }
}

/// What a panic in calamine means.
pub fn contradictory() -> Error {
    damaged("its records contradict each other")
}

fn damaged(cause: impl Display) -> Error {
    Error::new(format!("cannot read the workbook: {cause}"))
        .help("it is cut off, damaged, protected by a password or no workbook; save it again as .xlsx or CSV")
}

/// One sheet, unless all are asked for.
fn choose_sheets(
    workbook: &mut Workbook<'_>,
    file: &str,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Vec<(String, Worksheet)>> {
    let sheets = workbook.sheets();
    let shown = sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
    if let Some(wanted) = &options.sheet {
        let named = sheets.iter().find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase());
        let numbered = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        if named.is_none() && wanted.eq_ignore_ascii_case("all") {
            let all = shown.map(|sheet| Ok((sheet.name.clone(), workbook.sheet(&sheet.name)?)));
            return all.filter(|read| !read.as_ref().is_ok_and(|(_, sheet)| sheet.rows.is_empty())).collect();
        }
        let sheet = named.or_else(numbered).ok_or_else(|| {
            let names = sheets.iter().map(|sheet| sheet.name.as_str());
            Error::new(format!("the workbook has no sheet {}", quote(wanted))).help(suggest(wanted, names))
        })?;
        return Ok(vec![(sheet.name.clone(), workbook.sheet(&sheet.name)?)]);
    }

    // The first sheet with a header, else the first with anything: a workbook may begin with a cover.
    let mut chosen = None::<(&str, Worksheet, bool)>;
    let mut filled = Vec::new();
    for sheet in shown {
        let cells = match workbook.sheet(&sheet.name) {
            Ok(cells) if cells.rows.is_empty() => continue,
            Err(error) if chosen.is_none() => return Err(error),
            cells => cells.unwrap_or_default(),
        };
        filled.push(sheet.name.as_str());
        let has_header = header::find(&table::head(&cells.rows), options.has_header, options)
            .is_some_and(|header| !header.is_guessed);
        if chosen.as_ref().is_none_or(|&(_, _, had_header)| has_header && !had_header) {
            chosen = Some((&sheet.name, cells, has_header));
        }
    }
    let Some((name, cells, _)) = chosen else { return Ok(Vec::new()) };
    if filled.len() > 1 {
        let others = list(filled.into_iter().filter(|&other| other != name).map(quote), 8);
        let warning = Error::new(format!("reading the sheet {}, and not {others}", quote(name)));
        warnings.push(
            Code::OtherSheets,
            warning.in_file(file).help(format!(
                "choose one with {}, or give {}",
                option("sheet"),
                option_with("sheet", "all")
            )),
        );
    }
    Ok(vec![(name.to_owned(), cells)])
}
