//! Tables that are more than a header and one entry on each row.

use crate::dictionary::{Role, cleaned};
use crate::read::ReadOptions;
use crate::read::columns::is_word_class;
use crate::read::guess::{self, Clue, Column, Profile, ValueKind, header};

/// In characters.
const LONGEST_HEADING: usize = 60;

/// How many columns wide each list is, where several with one header stand side by side.
pub fn period(names: &[String]) -> Option<usize> {
    let first = names.iter().position(|name| !name.is_empty())?;
    let period = 1 + names[first + 1..].iter().position(|name| *name == names[first])?;
    let is_repeated = names.iter().skip(period).zip(names).all(|(name, earlier)| name == earlier);
    let count = |names: &[String]| names.iter().filter(|name| !name.is_empty()).count();
    let each = count(&names[..period]);
    (is_repeated && first < period && each > 1 && count(names) % each == 0).then_some(period)
}

/// A header of two rows, in which a name of the first stands over several of the second.
pub struct DoubleHeader {
    pub names: Vec<String>,
    /// The columns that hold the meaning for one word class each, with that class.
    pub word_classes: Vec<(usize, String)>,
}

impl DoubleHeader {
    /// `rows` begin with the two.
    pub fn find(rows: &[Vec<String>], options: &ReadOptions) -> Option<Self> {
        let [upper, lower, data @ ..] = rows else { return None };
        let cell = |row: &[String], at: usize| row.get(at).map(|cell| cleaned(cell)).unwrap_or_default();
        let width = upper.len().max(lower.len()).min(100);
        // A cell that is merged over both rows stands in each.
        let below = Vec::from_iter(
            (0..width)
                .map(|at| if cell(lower, at) == cell(upper, at) { String::new() } else { cell(lower, at) }),
        );
        let is_spanned = |at: usize| {
            !below[at].is_empty()
                && (cell(upper, at).is_empty() || at > 0 && cell(upper, at) == cell(upper, at - 1))
        };
        // A row of data fills the column that nearly all rows fill.
        let lacks_data = |at: usize| {
            let filled = data.iter().filter(|row| !cell(row, at).is_empty()).count();
            below[at].is_empty() && !cell(upper, at).is_empty() && 10 * filled >= 9 * data.len()
        };
        let named = Vec::from_iter(below.iter().filter(|name| !name.is_empty()));
        let are_known = named.iter().all(|name| is_word_class(name) || Clue::from_name(name).weight() > 0);
        let repeats_names = named.iter().enumerate().any(|(at, name)| named[..at].contains(name))
            || named.iter().all(|name| is_word_class(name));
        // `Singular, Plural, Singular, Plural` under two languages.
        let are_known = are_known || period(&below).is_some();
        let is_header = (0..width).any(is_spanned)
            && named.len() > 1
            && !data.is_empty()
            && upper.iter().filter(|name| !name.trim().is_empty()).count() > 1
            && (lacks_data(0)
                || are_known
                    && (repeats_names || (0..width).any(lacks_data) && header::weight(upper, options) >= 2));
        if !is_header {
            return None;
        }
        let mut header = Self { names: Vec::new(), word_classes: Vec::new() };
        let mut above = String::new();
        for (at, own) in below.iter().enumerate() {
            if own.is_empty() || !cell(upper, at).is_empty() {
                above = cell(upper, at);
            }
            let clue = Clue::from_name(&above);
            let is_meaning = matches!(clue.role(), Some(Role::Translation | Role::Definition))
                || clue.is_language() && at > 0;
            if is_meaning && is_word_class(own) {
                header.word_classes.push((at, own.clone()));
            }
            // Under a title such as `Animals`, a known name is clearer alone.
            let is_title = clue.weight() == 0 && Clue::from_name(own).weight() > 0;
            // The first column under a language has its words, whatever `Singular` adds.
            let is_first = clue.is_language() && !cell(upper, at).is_empty() && !is_word_class(own);
            header.names.push(if is_title {
                own.clone()
            } else if is_first && Clue::from_name(own).weight() == 0 && !header.names.contains(&above) {
                above.clone()
            } else {
                format!("{above} {own}").trim().to_owned()
            });
        }
        Some(header)
    }
}

/// Rows such as `Lesson 2` with nothing beside them, each of which heads the rows below it.
#[derive(Clone)]
pub struct Headings {
    /// What stands before the number, as it is typed in the first heading. Empty for topics such as `Animals`.
    pub stem: String,
    pub first: String,
}

impl Headings {
    pub fn find(rows: &[Vec<String>]) -> Option<Self> {
        let lone = Vec::from_iter(rows.iter().filter_map(|row| lone_cell(row.iter().map(String::as_str))));
        let numbered = Vec::from_iter(lone.iter().filter_map(|text| Some((stem(text)?, *text))));
        // An unknown word must come twice, and stand apart from its number as `vitamin B12` does not.
        let is_heading = |&&(own, text): &&(&str, &str)| {
            names_section(text)
                || text[own.len()..].starts_with(' ')
                    && numbered.iter().filter(|(other, _)| *other == own).count() > 1
        };
        let (stem, first) =
            numbered.iter().find(is_heading).copied().or_else(|| Some(("", first_topic(rows, &lone)?)))?;
        (2 * lone.len() <= rows.len()).then(|| Self { stem: stem.to_owned(), first: first.to_owned() })
    }

    /// The heading that a row with these cells is, if it is one.
    pub fn of<'a>(&self, cells: impl Iterator<Item = &'a str>) -> Option<&'a str> {
        lone_cell(cells).filter(|text| {
            let is_topic = self.stem.is_empty() && is_capital(text);
            is_topic
                || names_section(text)
                || stem(text).is_some_and(|own| own.eq_ignore_ascii_case(&self.stem))
        })
    }
}

/// The `lone` cells are topics if the rows begin with one, and all have a capital that the words lack.
fn first_topic<'a>(rows: &[Vec<String>], lone: &[&'a str]) -> Option<&'a str> {
    let first = lone_cell(rows.first()?.iter().map(String::as_str))?;
    let words =
        rows.iter().filter(|row| row.first().is_some_and(|word| word.starts_with(char::is_lowercase)));
    let are_topics = lone.len() > 1 && lone.iter().all(|text| is_capital(text));
    if are_topics && 5 * words.count() >= 4 * (rows.len() - lone.len()) {
        lone.iter().copied().find(|&text| text == first)
    } else {
        None
    }
}

fn is_capital(text: &str) -> bool {
    text.starts_with(char::is_uppercase) && text.chars().count() <= LONGEST_HEADING
}

/// The text of a row's only filled cell, without the signs that set it off.
fn lone_cell<'a>(cells: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let mut filled = cells.map(str::trim).filter(|cell| !cell.is_empty());
    let only = filled.next()?;
    filled.next().is_none().then(|| only.trim_matches(['#', '=', '-', '*', '[', ']', ':', ' ']))
}

fn stem(text: &str) -> Option<&str> {
    let stem = text.split_once(char::is_numeric)?.0.trim_end_matches([' ', '\u{A0}', '#', '.', '-', '_']);
    (!stem.is_empty() && text.chars().count() <= LONGEST_HEADING).then_some(stem)
}

/// `Lesson 2`, `Unit 3: Food` or `第1課`.
pub fn names_section(text: &str) -> bool {
    stem(text.trim_start_matches(['#', '=', '-', '*', '[', ' ']))
        .is_some_and(|stem| guess::is_listed("sections", &stem.to_lowercase()))
}

/// Whether a column gives each lesson only on its first row.
pub fn is_written_once(column: &Column<'_>) -> bool {
    let Some(first) = column.values.first().filter(|first| !first.is_empty()) else { return false };
    let is_named = guess::words(column.name).iter().any(|word| guess::is_listed("sections", word))
        && column.clue.role().is_none();
    if !is_named && !names_section(first) {
        return false;
    }
    let profile = Profile::of(&column.values);
    profile.distinct == profile.filled
        && 2 * profile.filled <= column.values.len()
        && profile.kind != ValueKind::WordClasses
}
