//! Which of the first rows of a table is its header.

use super::content::{Profile, ValueKind};
use super::name::{Clue, is_main};
use super::relation;
use super::vocabulary::Topic;
use crate::dictionary::{cleaned, loose};
use crate::read::ReadOptions;
use crate::text::first_script;

/// How many rows with text are searched for the header.
const SEARCHED: usize = 30;
/// How many of a row's cells are looked at.
const WIDEST: usize = 100;

#[derive(Debug, Clone, Copy)]
pub struct Header {
    pub row: usize,
    /// No name in it is known; it only differs from the rows below.
    pub is_guessed: bool,
}

/// How surely the names in `row` make it a header; from 2 on they do.
pub fn weight<'a>(row: impl IntoIterator<Item = &'a String>, options: &ReadOptions) -> usize {
    let is_wanted = |cell: &str| {
        options.wanted_names.iter().any(|name| loose(name) == loose(cell) && name.parse::<usize>().is_err())
    };
    let mut seen: Vec<Topic> = Vec::new();
    let mut weigh = |cell: &String| {
        let clue = Clue::from_name(&cleaned(cell));
        // `gender,Geschlecht` is a word with its translation.
        let is_again = clue
            .topic
            .is_some_and(|topic| matches!(topic, Topic::Role(_)) && !is_main(topic) && seen.contains(&topic));
        seen.extend(clue.topic);
        if is_again && clue.is_weak { 0 } else { clue.weight() }
    };
    let filled = row.into_iter().filter(|cell| !cell.trim().is_empty() && cell.len() <= 100).take(WIDEST);
    filled.map(|cell| if is_wanted(cell) { 2 } else { weigh(cell) }).sum()
}

/// The header is the first row, or the first after titles, which have fewer cells than it.
pub fn find(head: &[Vec<String>], has_header: Option<bool>, options: &ReadOptions) -> Option<Header> {
    if has_header == Some(false) {
        return None;
    }
    let filled = |row: &Vec<String>| row.iter().filter(|cell| !cell.trim().is_empty()).count();
    let is_label = |row: &Vec<String>| {
        row.iter().find(|cell| !cell.trim().is_empty()).is_some_and(|cell| cell.trim().ends_with(':'))
    };
    // `Author: | me` and `Glossary | | May 2020` are titles too.
    let weight_above = |row: &Vec<String>| {
        let runs = row.split(|cell| cell.trim().is_empty()).filter(|run| !run.is_empty());
        if is_label(row) || runs.count() == filled(row) { 1 } else { filled(row) }
    };
    let is_title = |at: usize| {
        is_label(&head[at]) || filled(&head[at]) == 1 && head.iter().filter(|row| filled(row) > 1).count() > 1
    };
    let candidates = (0..head.len().min(SEARCHED))
        .filter(|&at| head[..at].iter().all(|above| weight_above(above) < filled(&head[at])));
    // Below rows of several cells, one known name is too little: `word,Wort,n` may be an entry.
    let needed = |at: usize| if head[..at].iter().all(|above| filled(above) == 1) { 2 } else { 4 };
    let names = |at: usize| {
        let names = head[at].iter().enumerate().filter(|&(column, _)| !is_repeated(&head[at..], column));
        weight(names.map(|(_, name)| name), options) as isize
    };
    let is_named = |&at: &usize| {
        names(at) >= needed(at) && (names(at) > 3 || names(at) + unlikeness(&head[at..]).min(0) >= needed(at))
    };
    let named = candidates.clone().filter(is_named).min_by_key(|&at| is_title(at));
    let first = candidates.clone().find(|&at| !is_title(at));
    let is_forced = has_header == Some(true);
    let unlike = || first.filter(|&at| is_forced || names(at) + unlikeness(&head[at..]) >= needed(at));
    let named = named.filter(|&at| !is_title(at) || unlike().is_none());
    Some(Header { row: named.or_else(unlike)?, is_guessed: named.is_none() && !is_forced })
}

/// How much the first of `rows` differs from the others; below 0 if it is plainly one of them.
fn unlikeness(rows: &[Vec<String>]) -> isize {
    let Some((first, below)) = rows.split_first().filter(|(_, below)| below.len() >= 3) else { return 0 };
    let in_column = |(at, cell): (usize, &String)| {
        let cell = cell.trim();
        // The header may stand again further down.
        let others = below.iter().filter(|row| *row != first).filter_map(|row| row.get(at));
        let values = Vec::from_iter(others.map(|value| value.trim()).filter(|value| !value.is_empty()));

        let profile = Profile::of(&values);
        let nearly_all = |holds: &dyn Fn(&str) -> bool| {
            values.iter().filter(|value| !holds(value)).count() <= values.len() / 20
        };
        match profile.kind {
            _ if cell.is_empty() || values.len() < 3 => 0,
            _ if cell.chars().count() > 60 || relation::is_sentence(cell) => -1,
            ValueKind::Text if profile.is_repetitive() && values.contains(&cell) => -2,
            ValueKind::Text
                if first_script(cell).is_some()
                    && nearly_all(&|own| first_script(own) != first_script(cell)) =>
            {
                2
            }
            ValueKind::Text => {
                let is_capital = cell.starts_with(char::is_uppercase)
                    && nearly_all(&|own| own.starts_with(char::is_lowercase));
                let is_short =
                    !cell.contains(' ') && profile.length > 40 && nearly_all(&|own| own.contains(' '));
                isize::from(is_capital || is_short)
            }
            kind if kind.fits(cell) && (kind != ValueKind::Ids || cell.contains(char::is_numeric)) => -2,
            kind if nearly_all(&|value| kind.fits(value)) && kind != ValueKind::WordClasses => 2,
            _ => 1,
        }
    };
    first.iter().enumerate().take(WIDEST).map(in_column).sum()
}

/// Whether most rows repeat the first one's cell, as in `dog,Hund,EN,DE`. That is no column's name.
fn is_repeated(rows: &[Vec<String>], column: usize) -> bool {
    let Some((first, below)) = rows.split_first() else { return false };
    let cells = below.iter().filter_map(|row| row.get(column));
    let copies = cells.filter(|cell| cell.trim() == first[column].trim()).count();
    2 * copies > below.len() && (copies > 1 || first.len() > 2)
}
