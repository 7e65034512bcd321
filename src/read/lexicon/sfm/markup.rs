//! The text of a Toolbox file: markers with their values.

use std::borrow::Cow;

use crate::diagnostic::{Result, Source};
use crate::text::filled_lines;

const SUBENTRY_STEMS: [&str; 6] = ["se", "sse", "ssse", "subse", "subent", "subentry"];

pub struct MarkedValue<'a> {
    pub marker: &'a str,
    /// On one line, with its font codes.
    pub value: Cow<'a, str>,
    pub offset: usize,
}

pub fn read(source: Source<'_>) -> Result<Vec<MarkedValue<'_>>> {
    let mut fields: Vec<MarkedValue<'_>> = Vec::new();
    for line in filled_lines(source.text).map(str::trim_start) {
        let offset = source.offset_of(line);
        match (line.strip_prefix('\\'), fields.last_mut()) {
            (Some(rest), _) => {
                let (marker, value) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
                let is_last = || source.text[offset + line.len()..].trim_start().is_empty();
                if marker.is_empty()
                    && !is_last()
                    && let Some(field) = fields.last_mut()
                {
                    // A stray backslash.
                    field.value = format!("{} {}", field.value, value.trim()).trim().to_owned().into();
                    continue;
                }
                if marker.is_empty() {
                    let error = source.error(offset..offset + 1, "a backslash without a marker");
                    return Err(
                        error.help("the file is cut off here, or the marker needs its name, as in \\ge")
                    );
                }
                fields.push(MarkedValue { marker, value: value.trim().into(), offset });
            }
            (None, Some(field)) if field.value.is_empty() => field.value = line.into(),
            (None, Some(field)) => field.value.to_mut().extend([" ", line]),
            (None, None) => {
                let error = source.error(source.span_of(line), "text before the first marker");
                return Err(error.help(
                    "every Toolbox field begins with a marker, such as \\lx; put \\_note before a title",
                ));
            }
        }
    }
    // Toolbox keeps its own settings in markers such as \_sh.
    fields.retain(|field| !field.marker.starts_with('_'));
    Ok(fields)
}

/// Makes `\se` of the markers that an author has made up for subentries, such as `\se2`, unless a format names them.
pub fn adopt_subentry_markers<'a>(all: &mut [MarkedValue<'a>], wanted_names: &[String]) -> Vec<&'a str> {
    let mut adopted = Vec::new();
    for field in all.iter_mut().filter(|field| field.marker.starts_with('s') && field.marker != "se") {
        let stem = field.marker.strip_suffix(|c: char| c.is_ascii_digit()).unwrap_or(field.marker);
        if SUBENTRY_STEMS.contains(&stem) && !wanted_names.iter().any(|name| name == field.marker) {
            if !field.value.is_empty() && !adopted.contains(&field.marker) {
                adopted.push(field.marker);
            }
            field.marker = "se";
        }
    }
    adopted
}
