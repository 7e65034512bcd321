//! The answers that are not pages: lists, completions and the manual page.

use clap::CommandFactory;

use super::arguments::Arguments;
use crate::diagnostic::{Error, Result, Warnings, count};
use crate::dictionary::{Dictionary, Role};
use crate::format::{BUILT_IN, Format};
use crate::host::Host;
use crate::terms::Terms;
use crate::text;

pub fn formats() -> Result<String> {
    let row = |(name, _): (&str, _)| {
        Ok([
            name.into(),
            Format::load(name.as_ref(), &Host::in_memory(), &mut Warnings::default())?.description(),
        ])
    };
    let outputs = [["html", "The book as one web page"], ["rtf", "The book as an RTF file"]]
        .map(|row| Ok(row.map(String::from)));
    Ok(table(&BUILT_IN.into_iter().map(row).chain(outputs).collect::<Result<Vec<_>>>()?))
}

pub fn fields(dictionary: &Dictionary) -> String {
    let languages = [&dictionary.about.locale, &dictionary.about.target_locale]
        .map(|locale| locale.as_ref().map(ToString::to_string));
    let languages = match languages {
        [Some(source), Some(target)] => format!(", {source} to {target}"),
        [Some(source), None] => format!(", in {source}"),
        [None, Some(target)] => format!(", into {target}"),
        [None, None] => String::new(),
    };
    let played: Vec<_> =
        Role::all().filter_map(|role| Some((dictionary.fields.for_role(role)?, role))).collect();
    let counts = dictionary.value_counts();
    let mut fields: Vec<_> = dictionary.fields.iter().collect();
    fields.sort_by_key(|(_, field)| field.level);
    let rows = fields.into_iter().map(|(id, field)| {
        let roles: Vec<&str> =
            played.iter().filter(|(player, _)| *player == id).map(|(_, role)| role.name()).collect();
        let purpose = if field.purpose.is_content() { "content" } else { "housekeeping" };
        let reason = match field.reason {
            "" if field.role.is_some() => "the file's format says so",
            "" if !roles.is_empty() => "it stands in for that role",
            reason => reason,
        };
        let language = field.language.map(|language| language.to_string()).unwrap_or_default();
        [
            field.name.clone(),
            field.level.name().into(),
            roles.join(", "),
            counts[id.index()].to_string(),
            purpose.into(),
            language,
            reason.into(),
        ]
    });
    let rows: Vec<_> = [["Field", "Level", "Role", "Values", "Kind", "Language", "Reason"].map(String::from)]
        .into_iter()
        .chain(rows)
        .collect();
    format!(
        "{}: {}{languages}\n\n{}",
        dictionary.name(),
        count(dictionary.entries.len(), "entry", "entries"),
        table(&rows)
    )
}

pub fn labels(terms: &Terms) -> String {
    let mut rows = vec![["Term", "Text", "In an entry"].map(String::from)];
    for (name, wording) in terms.all() {
        let short = if wording.short() == wording.full() { "" } else { wording.short() };
        rows.push([name, wording.full(), short].map(String::from));
    }
    rows[1..].sort_by_key(|row| row[0].to_lowercase());
    table(&rows)
}

fn table<const COLUMNS: usize>(rows: &[[String; COLUMNS]]) -> String {
    const WIDEST_CELL: usize = 60;
    let widest = |column: usize| {
        rows.iter().map(|row| text::width(&row[column])).max().unwrap_or_default().min(WIDEST_CELL)
    };
    let widths: [usize; COLUMNS] = std::array::from_fn(widest);
    let line = |row: &[String; COLUMNS]| {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell}{}  ", " ".repeat(width.saturating_sub(text::width(cell)))));
        format!("{}\n", cells.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}

pub fn completions(shell: clap_complete::Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "dictprint", &mut script);
    script
}

pub fn manual_page() -> Result<Vec<u8>> {
    let mut page = Vec::new();
    clap_mangen::Man::new(Arguments::command()).render(&mut page).map_err(Error::output)?;
    Ok(page)
}
