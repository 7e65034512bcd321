//! The text of a Toolbox file: markers with their values, and the font codes inside values.

use crate::diagnostic::{Result, Source};

pub struct Marked<'a> {
    pub marker: &'a str,
    /// On one line, and without font codes.
    pub value: String,
    pub offset: usize,
}

pub fn read(source: Source<'_>) -> Result<Vec<Marked<'_>>> {
    let mut fields: Vec<Marked<'_>> = Vec::new();
    for line in source.text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()) {
        let offset = source.offset_of(line);
        match (line.strip_prefix('\\'), fields.last_mut()) {
            (Some(rest), _) => {
                let (marker, value) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
                if marker.is_empty() {
                    let error = source.error(offset..offset + 1, "a backslash without a marker");
                    return Err(
                        error.help("the file is cut off here, or the marker needs its name, as in \\ge")
                    );
                }
                fields.push(Marked { marker, value: value.trim().to_owned(), offset });
            }
            (None, Some(field)) => field.value.extend([" ", line]),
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
    fields.iter_mut().for_each(|field| field.value = without_font_codes(field.value.trim()));
    Ok(fields)
}

/// Removes `|fv{...}`, the older `fv:word`, and `|b...|r`.
fn without_font_codes(value: &str) -> String {
    const WORD_CODES: [&str; 10] = ["fv:", "fe:", "fn:", "fr:", "fs:", "fb:", "fi:", "uc:", "ub:", "ui:"];
    let mut text = String::with_capacity(value.len());
    // For each open brace, whether a code opened it.
    let mut braces = Vec::new();
    let (mut rest, mut in_word_code) = (value, false);
    let has_bar_codes = value.contains("|r");
    while let Some(character) = rest.chars().next() {
        let mut after = &rest[character.len_utf8()..];
        let name = after.bytes().take(12).take_while(u8::is_ascii_alphanumeric).count();
        match character {
            '|' if after[name..].starts_with('{') => {
                braces.push(true);
                after = &after[name + 1..];
            }
            '|' if has_bar_codes && after.starts_with(['b', 'i', 'r', 'u']) => after = &after[1..],
            '}' if braces.pop() == Some(true) => {}
            'f' | 'u'
                if !text.ends_with(char::is_alphanumeric)
                    && WORD_CODES.iter().any(|code| rest.starts_with(code))
                    && !rest[3..].starts_with(' ') =>
            {
                (after, in_word_code) = (&rest[3..], true);
            }
            '_' if in_word_code => text.push(' '),
            _ => {
                braces.extend((character == '{').then_some(false));
                in_word_code &= character != ' ';
                text.push(character);
            }
        }
        rest = after;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn font_codes_go_and_other_signs_stay() {
        assert_eq!(
            without_font_codes("see |fv{a |fi{b}} {c} fv:two_words a|b x_y"),
            "see a b {c} two words a|b x_y"
        );
        assert_eq!(without_font_codes("|bbold|r text"), "bold text");
    }
}
