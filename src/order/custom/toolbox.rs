//! The sort order in a Toolbox language file.

use super::alphabet::LetterList;
use crate::diagnostic::{Result, Source, option, quote, suggest};
use crate::text::filled_lines;

/// A marker without its backslash, and all the text up to the next.
#[derive(Clone, Copy)]
struct MarkedValue<'a> {
    marker: &'a str,
    value: &'a str,
}

/// The order that `\srtDefault` names, else the first.
pub fn read(source: Source<'_>) -> Result<LetterList<'_>> {
    let fields = fields(source.text);
    let starts = (0..fields.len()).filter(|&at| fields[at].marker == "+srt");
    let wanted = value(&fields, "srtDefault").filter(|name| !name.is_empty());
    let Some(start) = starts.clone().find(|&at| wanted.is_none_or(|name| name == fields[at].value)) else {
        return Err(match wanted {
            Some(name) if starts.clone().count() > 0 => source
                .error(source.span_of(name), format!("the file has no sort order {}", quote(name)))
                .help(suggest(name, starts.map(|at| fields[at].value))),
            _ => source
                .error_at(0, "this Toolbox file has no sort order")
                .help("give the .lng file of the headwords' language, from the project's settings"),
        });
    };
    let refuse = |field: MarkedValue<'_>, message: &str, help: &str| {
        Err(source.error(source.span_of(field.marker), message).help(help))
    };
    let Some(length) = fields[start..].iter().position(|field| field.marker == "-srt") else {
        return refuse(fields[start], "this sort order has no \\-srt", "the file is cut off; copy it again");
    };
    let order = &fields[start..start + length];
    let is_program =
        |field: &&MarkedValue<'_>| ["cct", "sortingDLL"].contains(&field.marker) && !field.value.is_empty();
    if let Some(&field) = order.iter().find(is_program) {
        let help = "give the order as an alphabet or as ICU rules, or fill in a Sort Key field";
        return refuse(field, "this sort order needs a change table or a program", help);
    }
    let items = |marker| value(order, marker).unwrap_or_default().split_whitespace();
    let lines = filled_lines(value(order, "primary").unwrap_or_default());
    let letters: Vec<Vec<&str>> = lines.map(|line| line.split_whitespace().collect()).collect();
    if letters.is_empty() {
        return refuse(
            fields[start],
            "this sort order lists no letters",
            &format!("list them in Toolbox, or use {}", option("alphabet")),
        );
    }
    let accents = items("SecPreceding").chain(items("SecFollowing")).collect();
    Ok(LetterList { letters, accents, ignored: items("ignore").collect() })
}

fn value<'a>(fields: &[MarkedValue<'a>], wanted: &str) -> Option<&'a str> {
    fields.iter().find(|field| field.marker == wanted).map(|field| field.value)
}

fn fields(text: &str) -> Vec<MarkedValue<'_>> {
    // A backslash alone is a sign in a list.
    let is_marker = |&at: &usize| {
        text[..at].chars().next_back().is_none_or(|before| matches!(before, '\n' | '\r'))
            && text[at + 1..].trim_start_matches(['+', '-']).starts_with(char::is_alphabetic)
    };
    let starts = text.match_indices('\\').map(|(at, _)| at).filter(is_marker);
    let edges: Vec<usize> = starts.chain([text.len()]).collect();
    let fields = edges.windows(2).map(|edges| &text[edges[0] + 1..edges[1]]);
    let parts = fields.map(|field| field.split_once(char::is_whitespace).unwrap_or((field, "")));
    parts.map(|(marker, value)| MarkedValue { marker, value: value.trim() }).collect()
}
