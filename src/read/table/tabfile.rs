//! PyGlossary's tabfile: `word|other form`, a tab, and a meaning in which `\n` is a line break.

use std::borrow::Cow;

/// It begins with its name or its languages; without those, it shows in its escapes.
pub fn is_tabfile(text: &str) -> bool {
    let lines = text.trim_start().lines().take(100);
    let has_breaks = |line: &&str| {
        line.contains("\\n") && line.split('\\').skip(1).all(|rest| rest.starts_with(['n', 't', '|']))
    };
    lines.clone().all(|line| line.matches('\t').count() == 1 || line.trim().is_empty())
        && (text.trim_start().starts_with("##")
            || 5 * lines.clone().filter(has_breaks).count() > lines.count())
}

/// The headword, the meaning, and the other forms.
pub fn cells(row: &[Cow<'_, str>]) -> Vec<String> {
    let mut forms = unescaped(row.first().map_or("", |words| words), '|');
    let others = forms.split_off(1).join(", ");
    let meaning = row.iter().skip(1).flat_map(|cell| unescaped(cell, '\t'));
    vec![forms.concat(), Vec::from_iter(meaning).join(" "), others]
}

/// The parts between those dividers that are not escaped; at least one.
fn unescaped(text: &str, divider: char) -> Vec<String> {
    let mut parts = Vec::new();
    let mut part = String::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match characters.next_if(|next| character == '\\' && "nt|\\".contains(*next)) {
            Some('n') => part.push('\n'),
            Some('t') => part.push(' '),
            Some(escaped) => part.push(escaped),
            None if character == divider => parts.push(std::mem::take(&mut part)),
            None => part.push(character),
        }
    }
    parts.push(part);
    parts
}
