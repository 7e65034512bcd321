//! The font codes inside a value: `|fv{...}`, the older `fv:word`, `|b...|r`, and a project's own `<tags>`.

use crate::dictionary::{Markup, Rich, is_html_tag};

const WORD_CODES: [&str; 12] =
    ["fl:", "sc:", "fv:", "fe:", "fn:", "fr:", "fs:", "fb:", "fi:", "uc:", "ub:", "ui:"];
/// Bytes in the name of a code or a tag.
const LONGEST_NAME: usize = 12;

/// A stretch of text under one code, the innermost.
pub type CodedText = (Option<Markup>, String);

pub fn has_none(value: &str) -> bool {
    memchr::memchr3(b'|', b':', b'<', value.as_bytes()).is_none()
}

/// `keeps_tags` leaves `<tags>` as text.
pub fn runs(value: &str, keeps_tags: bool) -> Vec<CodedText> {
    let mut runs: Vec<CodedText> = Vec::new();
    // For each open brace: whether a code opened it, and what holds inside.
    let mut braces: Vec<(bool, Option<Markup>)> = Vec::new();
    let mut word_code = None;
    let mut bar_code = None;
    let mut end_tag = None::<String>;
    let mut rest = value;
    let has_bar_codes = value.contains("|r");
    // Counted from the end of the value.
    let last_end_tag = match value.rfind("</") {
        Some(at) if !keeps_tags => value.len() - at,
        _ => usize::MAX,
    };
    while let Some(character) = rest.chars().next() {
        let mut after = &rest[character.len_utf8()..];
        let name =
            || &after[..after.bytes().take(LONGEST_NAME).take_while(u8::is_ascii_alphanumeric).count()];
        match character {
            '|' if after.starts_with("{tab}") => {
                if runs.last().is_some_and(|(_, text)| !text.ends_with(' ')) {
                    runs.push((None, " ".into()));
                }
                after = &after["{tab}".len()..];
            }
            '|' if after[name().len()..].starts_with('{') => {
                braces.push((true, markup(name())));
                after = &after[name().len() + 1..];
            }
            '|' if has_bar_codes && after.starts_with(['b', 'i', 'r', 'u']) => {
                bar_code = markup(&after[..1]);
                after = &after[1..];
            }
            '}' if braces.last().is_some_and(|&(is_code, _)| is_code) => _ = braces.pop(),
            '<' if end_tag.as_ref().is_some_and(|end| rest.starts_with(end)) => {
                after = &rest[end_tag.take().map_or(1, |end| end.len())..];
            }
            '<' if end_tag.is_none() && rest.len() > last_end_tag && is_own_tag(name(), after) => {
                end_tag = Some(format!("</{}>", name()));
                after = &after[name().len() + 1..];
            }
            'f' | 'u' | 's'
                if WORD_CODES.iter().any(|code| rest.starts_with(code))
                    && !rest[3..].starts_with(' ')
                    && !runs.last().is_some_and(|(_, text)| text.ends_with(char::is_alphanumeric)) =>
            {
                word_code = Some(markup(&rest[..2]));
                after = &rest[3..];
            }
            _ => {
                if character == '}' {
                    braces.pop();
                }
                let in_braces = braces.last().map(|&(_, markup)| markup);
                match character {
                    '{' => braces.push((false, in_braces.flatten())),
                    ' ' => word_code = None,
                    _ => {}
                }
                let in_tag = end_tag.as_ref().map(|_| Markup::Vernacular);
                let markup = word_code.or(in_braces).flatten().or(in_tag).or(bar_code);
                let character = if character == '_' && word_code.is_some() { ' ' } else { character };
                match runs.last_mut() {
                    Some((last, text)) if *last == markup => text.push(character),
                    _ => runs.push((markup, character.into())),
                }
            }
        }
        rest = after;
    }
    runs
}

/// Whether `after` a `<` stands a tag that HTML lacks, and that is the next to be closed.
fn is_own_tag(name: &str, after: &str) -> bool {
    let next_tag =
        || after[name.len()..].strip_prefix('>')?.split_once('<')?.1.strip_prefix('/')?.strip_prefix(name);
    !name.is_empty()
        && next_tag().is_some_and(|rest| rest.starts_with('>'))
        && !is_html_tag(&name.to_ascii_lowercase())
}

fn markup(code: &str) -> Option<Markup> {
    match code {
        "r" | "fs" => None,
        "b" | "fb" | "ub" => Some(Markup::Bold),
        "fe" | "fn" | "fr" => Some(Markup::Foreign(None)),
        "sup" => Some(Markup::Raised),
        "sub" => Some(Markup::Lowered),
        _ if code.contains('v') => Some(Markup::Vernacular),
        _ => Some(Markup::Italic),
    }
}

pub fn push_run(rich: &mut Rich, (markup, text): &CodedText) {
    match markup {
        Some(markup) => rich.push_marked(*markup, text),
        None => rich.push(text),
    }
}

/// The text alone.
pub fn plain(value: &str) -> String {
    if has_none(value) { value.into() } else { runs(value, true).into_iter().map(|(_, text)| text).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn font_codes_go_and_other_signs_stay() {
        assert_eq!(plain("see |fv{a |fi{b}} {c} fv:two_words a|b x_y"), "see a b {c} two words a|b x_y");
        assert_eq!(plain("|bbold|r text"), "bold text");
    }

    #[test]
    fn the_innermost_code_marks_its_text() {
        let vernacular = Some(Markup::Vernacular);
        let italic = Some(Markup::Italic);
        let found = runs("|fv{a |fi{b}} <part>c</part> <i>d</i> <e>", false);
        let found: Vec<_> = found.iter().map(|(markup, text)| (*markup, text.as_str())).collect();
        assert_eq!(
            found,
            [(vernacular, "a "), (italic, "b"), (None, " "), (vernacular, "c"), (None, " <i>d</i> <e>")]
        );
    }
}
