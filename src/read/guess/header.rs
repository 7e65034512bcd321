//! What the first rows of a table tell: which is the header, and what each column holds.

use super::columns::{Clue, assign_roles};
use crate::dictionary::{About, Role, cleaned, loose};
use crate::language;
use crate::read::ReadOptions;

/// How surely `row` is a header; from 2 on it is one.
pub fn header_weight(row: &[String], options: &ReadOptions) -> usize {
    let is_wanted = |cell: &str| {
        options.wanted_names.iter().any(|name| loose(name) == loose(cell) && name.parse::<usize>().is_err())
    };
    let filled = row.iter().filter(|cell| !cell.trim().is_empty() && cell.len() <= 100).take(100);
    filled.map(|cell| if is_wanted(cell) { 2 } else { Clue::from_name(&cleaned(cell)).weight() }).sum()
}

/// The header is the first row, or the first after titles, which have fewer cells than it.
pub fn find_header(head: &[Vec<String>], options: &ReadOptions) -> Option<usize> {
    if options.has_header == Some(false) {
        return None;
    }
    let filled = |row: &Vec<String>| row.iter().filter(|cell| !cell.trim().is_empty()).count();
    let is_label = |row: &Vec<String>| {
        row.iter()
            .map(|cell| cell.trim())
            .find(|cell| !cell.is_empty())
            .is_some_and(|cell| cell.ends_with(':'))
    };
    // `Author: | me` and `Glossary | | May 2020` are titles too.
    let weight_above = |row: &Vec<String>| {
        let runs = row.split(|cell| cell.trim().is_empty()).filter(|run| !run.is_empty());
        if is_label(row) || runs.count() == filled(row) { 1 } else { filled(row) }
    };
    let mut candidates =
        (0..head.len()).filter(|&at| head[..at].iter().all(|above| weight_above(above) < filled(&head[at])));
    let is_title = |at: usize| {
        is_label(&head[at]) || filled(&head[at]) == 1 && head.iter().filter(|row| filled(row) > 1).count() > 1
    };
    // Below rows of several cells, one known name is too little: `word,Wort,n` may be an entry.
    let needed = |at: usize| if head[..at].iter().all(|above| filled(above) == 1) { 2 } else { 4 };
    let weight = |at: usize| {
        let names = head[at].iter().enumerate().filter(|&(column, _)| !is_repeated(&head[at..], column));
        header_weight(&names.map(|(_, name)| name.clone()).collect::<Vec<_>>(), options)
    };
    let known = candidates.clone().filter(|&at| weight(at) >= needed(at));
    let best = known.min_by_key(|&at| is_title(at));
    let forced = || candidates.find(|&at| !is_title(at)).filter(|_| options.has_header == Some(true));
    best.or_else(forced)
}

pub fn roles_by_name(
    names: &[String],
    rows: &[Vec<String>],
    options: &ReadOptions,
    about: &mut About,
) -> Vec<Option<Role>> {
    let mut names: Vec<&str> = names.iter().map(String::as_str).collect();
    hide_row_numbers(&mut names, rows, options);
    let guess = assign_roles(&names, names.len(), options, &mut About::default());
    let target_language =
        options.target_language.clone().or_else(|| language_after_echo(&names, &guess, rows));
    assign_roles(&names, names.len(), &ReadOptions { target_language, ..options.clone() }, about)
}

/// With no header, the first column of words is the Headword and the next the Translation.
pub fn roles_by_place(width: usize, rows: &[Vec<String>], options: &ReadOptions) -> Vec<Option<Role>> {
    // A table may be indented by empty columns, or name its languages in every row.
    let has_words = |column: usize| {
        let is_language =
            || is_repeated(rows, column) && language::from_name(cell_of(&rows[0], column)).is_some();
        rows.iter().any(|row| !cell_of(row, column).is_empty()) && !is_language()
    };
    let mut names: Vec<&str> = (0..width).map(|column| if has_words(column) { "?" } else { "" }).collect();
    hide_row_numbers(&mut names, rows, options);
    let mut roles = assign_roles(&names, width, options, &mut About::default());
    if !roles.contains(&Some(Role::Translation)) && !roles.contains(&Some(Role::Definition)) {
        let headword = roles.iter().position(|&role| role == Some(Role::Headword)).unwrap_or(0);
        if let Some(next) =
            (headword..width).chain(0..headword).find(|&at| roles[at].is_none() && has_words(at))
        {
            roles[next] = Some(Role::Translation);
        }
    }
    roles
}

/// Whatever its name, a first column that counts 1, 2, 3 numbers the rows.
fn hide_row_numbers(names: &mut [&str], rows: &[Vec<String>], options: &ReadOptions) {
    let mut first_cells = rows.iter().map(|row| cell_of(row, 0).trim_end_matches('.'));
    let is_mapped = |name: &str| options.mappings.iter().any(|mapping| loose(&mapping.field) == loose(name));
    if names.len() > 2
        && !is_mapped(names[0])
        && (Role::from_name(names[0]).is_none() || loose(names[0]) == "entry")
        && ["1", "2"].iter().all(|number| first_cells.next() == Some(number))
    {
        names[0] = "#";
    }
}

fn cell_of(row: &[String], column: usize) -> &str {
    row.get(column).map_or("", |cell| cell.trim())
}

/// Whether most rows repeat the first one's cell, as in `dog,Hund,EN,DE`. That is no column's name.
fn is_repeated(rows: &[Vec<String>], column: usize) -> bool {
    let Some((first, below)) = rows.split_first() else { return false };
    let copies = below.iter().filter(|row| cell_of(row, column) == cell_of(first, column)).count();
    2 * copies > below.len() && (copies > 1 || first.len() > 2)
}

/// The language after that of a column which only repeats the headword, as in `term,en,de`.
fn language_after_echo(names: &[&str], roles: &[Option<Role>], rows: &[Vec<String>]) -> Option<String> {
    let column = |role: Role| roles.iter().position(|&given| given == Some(role));
    let (headword, translation) = (column(Role::Headword)?, column(Role::Translation)?);
    let is_language = |name: &str| {
        Some(Clue::from_name(name)).is_some_and(|clue| clue.is_language() && clue.role().is_none())
    };
    let is_echo = rows.iter().all(|row| ["", cell_of(row, headword)].contains(&cell_of(row, translation)));
    let next = names[translation + 1..].iter().find(|name| is_language(name));
    next.filter(|_| is_echo && is_language(names[translation]) && !is_language(names[headword]))
        .map(|&name| name.to_owned())
}
