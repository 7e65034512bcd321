//! `--sheet all`: the sheets of a workbook as one table, with a column for their names.

use foldhash::{HashMap, HashSet};

use super::sheets::VisibleCells;
use crate::diagnostic::{Code, Error, Warnings, list, quote};
use crate::dictionary::{Rich, loose};
use crate::read::ReadOptions;
use crate::read::guess::header;
use crate::read::table::{self, TableRow};

const COLUMN: &str = "Sheet";

/// Columns go by their names, or else by their places. Tells whether the first row is a header.
pub fn join(
    sheets: Vec<(String, VisibleCells)>,
    file: &str,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> (VisibleCells, bool) {
    let header_of =
        |sheet: &VisibleCells| header::find(&table::head(&sheet.rows), options.has_header, options);
    let headers = Vec::from_iter(sheets.iter().map(|(_, sheet)| header_of(sheet)));
    let has_header = headers.iter().flatten().any(|header| !header.is_guessed);
    let mut joined = VisibleCells::default();
    let mut origins = Vec::new();
    let mut unread = Vec::new();
    let mut columns = Vec::<String>::new();
    let mut known = HashMap::default();
    for ((name, mut sheet), header) in sheets.into_iter().zip(headers) {
        let names = match header {
            _ if !has_header => Vec::new(),
            Some(header) => {
                if header.row > 0 {
                    unread.push(format!("the rows above the header of {}", quote(&name)));
                }
                sheet.rows.drain(..=header.row).next_back().map(|row| row.texts()).unwrap_or_default()
            }
            None => {
                unread.push(format!("the sheet {}, which has no header", quote(&name)));
                continue;
            }
        };
        let mut seen = HashSet::default();
        let place = |at: usize| {
            let own = names.get(at).map_or("", String::as_str);
            let is_named = !own.trim().is_empty() && seen.insert(loose(own));
            *known.entry((loose(own), (!is_named).then_some(at))).or_insert_with(|| {
                columns.push(own.to_owned());
                columns.len() - 1
            })
        };
        let places = Vec::from_iter((0..table::width(&sheet.rows).max(names.len())).map(place));
        joined.hidden_columns.extend(sheet.hidden_columns.iter().filter_map(|&at| places.get(at)));
        for mut row in sheet.rows {
            row.cells.iter_mut().for_each(|(at, _)| *at = places[*at]);
            row.cells.sort_by_key(|&(at, _)| at);
            joined.rows.push(row);
            origins.push(Rich::from(name.as_str()));
        }
    }
    joined.rows.iter_mut().zip(origins).for_each(|(row, name)| row.cells.push((columns.len(), name)));
    if has_header {
        let names = columns.into_iter().map(Rich::from).chain([COLUMN.into()]);
        joined.rows.insert(0, TableRow::new(1, names));
    }
    if !unread.is_empty() {
        let warning = Error::new(format!("skipped {}", list(unread, 8))).in_file(file);
        warnings
            .push(Code::OtherSheets, warning.help("begin each sheet of words with the names of its columns"));
    }
    (joined, has_header)
}
