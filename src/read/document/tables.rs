//! The tables of a document as one: a glossary often has a table for each letter or topic.

use foldhash::HashMap;

use super::terms::TextBlock;
use super::{Rank, is_letter};
use crate::dictionary::{MOST_FIELDS, Markup, Rich, Role, loose};
use crate::read::ReadOptions;
use crate::read::guess::{Clue, header};
use crate::read::table::{self, TableRow};
use crate::read::text::lines;

/// What a row counts for, beside the score of other layouts.
pub const WEIGHT: usize = 5;

#[derive(Default)]
pub struct Joined {
    pub rows: Vec<TableRow>,
    pub has_header: Option<bool>,
    /// Whether every table has a header or none has, if that was guessed.
    pub guessed_headers: Option<bool>,
    /// For each table.
    pub is_taken: Vec<bool>,
}

/// The names of a table's columns; all empty if it has no header.
type Names = Vec<String>;

pub fn join(tables: Vec<Vec<TableRow>>, has_headers: Option<bool>, options: &ReadOptions) -> Joined {
    let names: Vec<Names> = tables.iter().map(|rows| names_of(rows, has_headers, options)).collect();
    let mut sizes: HashMap<&Names, usize> = HashMap::default();
    names.iter().zip(&tables).for_each(|(names, rows)| *sizes.entry(names).or_default() += rows.len());
    let Some(main) = names.iter().rev().filter(|names| names.len() > 1).max_by_key(|names| sizes[names])
    else {
        return Joined { is_taken: vec![false; tables.len()], ..Joined::default() };
    };
    // A table without a header may go on with an earlier one that has it.
    let main = names
        .iter()
        .find(|names| !is_named(main) && is_named(names) && names.len() == main.len())
        .unwrap_or(main);
    let mut header = main.clone();
    let mut columns: HashMap<String, usize> =
        main.iter().enumerate().rev().map(|(at, name)| (loose(name), at)).collect();
    let mut joined = Joined {
        has_header: if is_named(main) { Some(true) } else { has_headers.map(|_| false) },
        ..Joined::default()
    };
    if options.has_header.or(has_headers).is_none() && names.iter().all(|own| is_named(own) == is_named(main))
    {
        joined.guessed_headers = Some(is_named(main));
    }
    for (own, rows) in names.iter().zip(tables) {
        let shared = own.iter().filter(|name| !name.is_empty() && columns.contains_key(&loose(name))).count();
        let is_alike = own.len() == main.len()
            && (own == main
                || !is_named(own)
                || shared < own.len() && (shared > 0 || header::weight(own, options) >= 3));
        // `Verb | German | Past` goes on with `Italian | German`.
        let is_meaning = |name: &String| {
            let clue = Clue::from_name(name);
            main[1..].contains(name)
                && (clue.is_language() || matches!(clue.role(), Some(Role::Translation | Role::Definition)))
        };
        let renames_first = !own.contains(&main[0])
            && own.first().is_some_and(|name| !columns.contains_key(&loose(name)))
            && own.iter().take(10).any(is_meaning);
        let is_taken = is_alike || shared > 1 || renames_first;
        joined.is_taken.push(is_taken);
        if !is_taken {
            continue;
        }
        let place = |(at, name): (usize, &String)| {
            if is_alike || renames_first && at == 0 {
                at
            } else {
                *columns.entry(loose(name)).or_insert_with(|| {
                    header.push(name.clone());
                    header.len() - 1
                })
            }
        };
        let places: Vec<usize> = own.iter().enumerate().map(place).collect();
        for mut row in rows.into_iter().skip(usize::from(is_named(own))) {
            for (at, cell) in &mut row.cells {
                *at = places[*at];
                *cell = without_overall_bold(std::mem::take(cell));
            }
            row.cells.sort_by_key(|(at, _)| *at);
            row.cells.dedup_by_key(|(at, _)| *at);
            if row.cells.len() > 1 || row.cells.iter().any(|(_, cell)| !is_letter(cell.text())) {
                joined.rows.push(row);
            }
        }
    }
    if is_named(main)
        && let Some(first) = joined.rows.first()
    {
        joined.rows.insert(0, TableRow::new(first.place, header.into_iter().map(Rich::from)));
    }
    joined
}

/// The lines of a block as rows, if each is typed as one: `keel | Kiel`, or with two tabs.
pub fn typed_rows(block: &TextBlock) -> Vec<TableRow> {
    let text = block.text.value();
    let row = |line: &str| {
        let divider = if line.contains(" | ") { '|' } else { '\t' };
        let parts = line.split(divider).filter(|part| divider == '|' || !part.is_empty());
        let cells =
            Vec::from_iter(parts.take(MOST_FIELDS).map(|part| text.narrowed(part.trim()).single_spaced()));
        (cells.len() > 2 || divider == '|').then(|| TableRow::new(block.place, cells))
    };
    let rows = text.text.lines().map(lines::without_marker).map(row);
    let is_typed = matches!(block.rank, Rank::Paragraph | Rank::Item(_));
    if is_typed { rows.collect::<Option<_>>().unwrap_or_default() } else { Vec::new() }
}

fn is_named(names: &Names) -> bool {
    names.iter().any(|name| !name.is_empty())
}

fn names_of(rows: &[TableRow], has_headers: Option<bool>, options: &ReadOptions) -> Names {
    let is_header = |first: &&TableRow| {
        let is_bold =
            |row: &TableRow| row.cells.len() > 1 && row.cells.iter().all(|(_, cell)| is_all_bold(cell));
        let is_found =
            || header::find(&table::head(rows), None, options).is_some_and(|header| header.row == 0);
        options
            .has_header
            .or(has_headers)
            .unwrap_or_else(|| is_bold(first) && !rows.iter().all(is_bold) || is_found())
    };
    let mut names = rows.first().filter(is_header).map(TableRow::texts).unwrap_or_default();
    names.resize(table::width(rows), String::new());
    names
}

fn is_all_bold(cell: &Rich) -> bool {
    cell.value()
        .spans()
        .any(|(range, markup)| markup == Markup::Bold && range.len() >= cell.text().trim().len())
}

/// Bold type over a whole cell is the table's look, and no emphasis.
fn without_overall_bold(cell: Rich) -> Rich {
    if is_all_bold(&cell) { cell.text().into() } else { cell }
}
