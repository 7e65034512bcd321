//! One entry on each line: `word - meaning`, `word: meaning`, `word = meaning`.

use crate::diagnostic::{Code, Result, Warnings, count};
use crate::dictionary::{Builder, Rich, Role};
use crate::read::guess::{SAMPLE, header};
use crate::read::input::{Input, Match};
use crate::read::table::{self, TableContext, TableRow};
use crate::text::{filled_lines, first_script};

/// Of two that divide as many lines, the first is meant.
const SEPARATORS: [&str; 15] =
    [" - ", " – ", "—", " -- ", " -> ", "→", "=>", "=", "::", ": ", "：", "\t", "- ", ":", GAP];
/// Blanks divide a line only if nothing else does.
const GAP: &str = " ";
/// In characters. What stands before a later separator is a sentence.
const LONGEST_HEADWORD: usize = 80;

pub fn sniff(input: Input<'_>) -> Match {
    let lines = entry_lines(input.head()).filter(|line| !line.starts_with('#')).take(SAMPLE);
    // In a table, a delimiter comes first, and has no blank after it.
    let is_cell = |word: &str| {
        word.contains(['\t', ';', '|', '"']) || word.split(',').skip(1).any(|rest| !rest.starts_with(' '))
    };
    let separator = commonest_separator(lines.clone());
    let lines = lines.filter(|line| !table::layout::names_section(line));
    let untabbed = lines.clone().filter(|line| !line.trim_start().contains('\t'));
    let divided = untabbed.filter_map(|line| split(line, separator)).filter(|(word, _)| !is_cell(word));
    // An example may follow each entry, on a line of its own.
    let others = lines.filter(|line| {
        !line.starts_with([' ', '\t'])
            && (is_cell(line) || !is_prose(line) || split(line, separator).is_some())
    });
    let divided = divided.count();
    Match::likely_if(
        separator != "\t"
            && 3 * divided > 2 * others.count()
            && 3 * divided > entry_lines(input.head()).take(SAMPLE).count(),
    )
}

fn is_prose(line: &str) -> bool {
    line.split_whitespace().nth(3).is_some()
}

pub fn read(Input { source, options, .. }: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let separator = commonest_separator(entry_lines(source.text).take(SAMPLE));
    let mut pairs = Vec::<(&str, String)>::new();
    let mut undivided = Vec::new();
    let indent = |line: &str| line.len() - line.trim_start().len();
    let mut margin = 0;
    // A whole list may stand on one line, with semicolons between its pairs.
    let is_one_line = entry_lines(source.text).nth(1).is_none()
        && source.text.trim().split_terminator(';').all(|pair| split(pair, separator).is_some());
    let most_parts = if is_one_line { usize::MAX } else { 1 };
    for line in entry_lines(source.text).flat_map(|line| line.splitn(most_parts, ';')) {
        let usual = split(line, separator);
        match (usual.or_else(|| divide(line)).or_else(|| split_tight(line, separator)), pairs.last_mut()) {
            _ if usual.is_none() && table::layout::names_section(line) => {
                pairs.push((line.trim(), String::new()))
            }
            (_, Some((_, meaning))) if usual.is_none() && indent(line) > margin => {
                meaning.extend([" ", line.trim()])
            }
            (Some((word, meaning)), _) => {
                margin = indent(line);
                pairs.push((word, meaning.to_owned()));
            }
            (None, Some((_, meaning))) if is_prose(line) => meaning.extend(["\n", line.trim()]),
            (None, _) if line.contains(char::is_alphanumeric) => undivided.push(line),
            (None, _) => {}
        }
    }
    if let Some(first) = undivided.first() {
        let lines = count(undivided.len(), "line that is", "lines that are");
        let fault = source.error(
            source.span_of(first),
            format!("skipped {lines} not laid out like the entries; this is the first"),
        );
        warnings.push(
            Code::UnreadText,
            fault.help("write each entry as `word - meaning`, and indent a line that continues one"),
        );
    }
    let row = |(word, meaning): (&str, String)| {
        TableRow::new(source.offset_of(word), [word.into(), Rich::from(meaning)])
    };
    let mut rows: Vec<TableRow> = pairs.into_iter().map(row).collect();
    drop_markers(&mut rows);
    let has_header = rows.first().is_some_and(|row| header::weight(&row.texts(), options) >= 4);
    let roles: &[Role] = if has_header { &[] } else { &[Role::Headword, Role::Translation] };
    let context =
        TableContext { has_header: Some(has_header), roles, ..TableContext::new(source.name, options) };
    let mut builder = table::read(rows, context, warnings)?;
    if options.has_header.is_none() {
        builder.about.guesses.has_header = Some(has_header);
    }
    Ok(builder)
}

fn entry_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    filled_lines(text).filter(|line| {
        !line.starts_with("# ") && !line.starts_with("##") && !line.starts_with("//") && *line != "#"
    })
}

fn commonest_separator<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> &'a str {
    if let Some(sign) = own_sign(lines.clone()) {
        return sign;
    }
    // Where two stand in one line, the first one divides it.
    let firsts: Vec<&str> = lines.filter_map(|line| Some(first_separator(line)?.0)).collect();
    let uses = |separator: &&str| firsts.iter().filter(|first| *first == separator).count();
    SEPARATORS.into_iter().rev().max_by_key(uses).unwrap_or_default()
}

/// A sign of the author's own, such as ` ~ `, that stands before any usual separator on nearly every line.
fn own_sign<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> Option<&'a str> {
    let sign_of = |line: &'a str| {
        let line = without_marker(line);
        let blanks = line.match_indices(' ').map(|(at, _)| at);
        let mut words = blanks.clone().zip(blanks.skip(1)).map(|(start, end)| (start, &line[start..=end]));
        let (at, sign) = words.find(|(_, word)| word.len() > 2 && !word.contains(char::is_alphanumeric))?;
        let is_first = first_separator(line).is_none_or(|(usual, (word, _))| usual == GAP || word.len() > at);
        // Bars, semicolons and commas divide the cells of a table.
        (is_first && !sign.contains(['|', ';', ',', '\t', '"'])).then_some(sign)
    };
    let signs = Vec::from_iter(lines.clone().filter_map(sign_of));
    let uses = |sign: &&str| signs.iter().filter(|other| *other == sign).count();
    signs
        .iter()
        .copied()
        .take(10)
        .max_by_key(uses)
        .filter(|sign| uses(sign) > 1 && 5 * uses(sign) >= 4 * lines.count())
}

/// `pared-wall` in a list of `word - meaning`.
fn split_tight<'a>(line: &'a str, separator: &str) -> Option<(&'a str, &'a str)> {
    let sign = separator.trim();
    if sign.is_empty() || line.matches(sign).count() != 1 || is_prose(line) {
        return None;
    }
    split(line, sign).filter(|(_, meaning)| !meaning.is_empty())
}

fn first_separator(line: &str) -> Option<(&'static str, (&str, &str))> {
    let all = SEPARATORS.into_iter().filter_map(|separator| Some((separator, split(line, separator)?)));
    all.min_by_key(|&(separator, (word, _))| (separator == GAP, word.len()))
}

/// A word and its meaning, whatever divides them.
pub fn divide(line: &str) -> Option<(&str, &str)> {
    first_separator(line).map(|(_, halves)| halves)
}

fn split<'a>(line: &'a str, separator: &str) -> Option<(&'a str, &'a str)> {
    if separator == GAP {
        return split_at_gap(without_marker(line));
    }
    // Each line is tried with every separator, and a search for one byte rules most of them out.
    memchr::memchr(separator.trim_start_matches(' ').bytes().next()?, line.as_bytes())?;
    let line = without_marker(line);
    let start = &line[..line.floor_char_boundary(4 * LONGEST_HEADWORD)];
    let is_outside_brackets =
        |&(at, _): &(usize, &str)| line[..at].matches('(').count() <= line[..at].matches(')').count();
    let found = start.match_indices(separator).find(is_outside_brackets).map(|(at, _)| at);
    let at = match found {
        Some(at) => at,
        None if separator == "\t" => return None,
        None => line.strip_suffix(separator.trim_end())?.len(),
    };
    let word = line[..at].trim();
    let meaning = line.get(at + separator.len()..).unwrap_or_default().trim();
    let is_address = separator == ":" && meaning.starts_with(|c: char| c == '/' || c.is_ascii_digit());
    // In `mis- : wrongly` the hyphen is the prefix's.
    let is_prefix = separator == "- " && meaning.starts_with([':', '=', '-', '–', '—']);
    (!word.is_empty() && !is_address && !is_prefix && word.chars().count() <= LONGEST_HEADWORD)
        .then_some((word, meaning))
}

/// After a few words come several blanks, or another script. A sentence is not divided so.
fn split_at_gap(line: &str) -> Option<(&str, &str)> {
    if line.ends_with(['.', '!', '?', '。', '！', '？']) {
        return None;
    }
    let own = first_script(line)?;
    let mut halves = line.match_indices([' ', '\u{3000}']).take(6).map(|(at, _)| line.split_at(at));
    let is_gap = |&(word, rest): &(&str, &str)| {
        let mut next = rest.split_whitespace().take(1).flat_map(|word| word.split_inclusive(|_| true));
        let is_foreign = next.any(|letter| first_script(letter).is_some_and(|other| other != own));
        (rest.starts_with("  ") || is_foreign) && word.chars().count() <= LONGEST_HEADWORD
    };
    halves.find(is_gap).map(|(word, rest)| (word, rest.trim()))
}

/// Hyphens before most words are bullets if a capital follows one; otherwise the words are suffixes.
pub fn drop_markers(rows: &mut [TableRow]) {
    drop_outline_numbers(rows);
    let mut dashed = rows.iter().filter_map(|row| row.cell(0).strip_prefix('-'));
    if 2 * dashed.clone().count() > rows.len() && dashed.any(|word| word.starts_with(char::is_uppercase)) {
        for (_, word) in rows.iter_mut().filter_map(|row| row.cells.first_mut()) {
            *word = word.text().strip_prefix('-').unwrap_or(word.text()).into();
        }
    }
}

/// Without the bullet or the number of a list.
pub fn without_marker(line: &str) -> &str {
    let line = line.trim_start();
    let digits = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = if digits.len() < line.len() {
        digits.strip_prefix(['.', ')'])
    } else {
        line.strip_prefix(['-', '*', '•', '–', '·'])
    };
    let is_marked =
        |rest: &&str| rest.starts_with([' ', '\t']) && !rest.trim_start().starts_with(['-', '=', ':', '–']);
    rest.filter(is_marked).map_or(line, str::trim_start)
}

/// `2.1` before most terms numbers them. Before a few, it is a part of them, as in `2.4 GHz`.
fn drop_outline_numbers(rows: &mut [TableRow]) {
    fn after_number(term: &str) -> Option<&str> {
        if !term.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return None;
        }
        let (number, rest) = term.split_once(char::is_whitespace)?;
        (number.contains('.') && number.chars().all(|c| c.is_ascii_digit() || c == '.'))
            .then(|| rest.trim_start())
    }
    if 2 * rows.iter().filter_map(|row| after_number(row.cell(0))).count() > rows.len() {
        for (_, term) in rows.iter_mut().filter_map(|row| row.cells.first_mut()) {
            *term = after_number(term.text().trim()).unwrap_or(term.text()).into();
        }
    }
}
