//! Drops the blanks and line ends that only lay out a format's tags.

use super::lex::{Tag, TagName, Text, Token};

const BLANKS: [char; 2] = [' ', '\t'];

/// A line of nothing but silent tags and conditions vanishes. Elsewhere a silent tag joins its line to the next.
pub fn apply(tokens: &mut [Token<'_>]) {
    // From the end, so that the line end before a tag is still there when the tag is looked at.
    for index in (0..tokens.len()).rev() {
        let (before, [Token::Tag(tag), Token::Text(Text { printed: after, .. }), ..]) =
            tokens.split_at_mut(index)
        else {
            continue;
        };
        let Some(next_line) = after.trim_start_matches(BLANKS).strip_prefix('\n') else { continue };
        if !may_vanish(tag) {
            continue;
        }
        let is_quiet = |token: &Token<'_>| match token {
            Token::Tag(tag) => may_vanish(tag),
            Token::Text(text) => text.printed.trim_matches(BLANKS).is_empty(),
        };
        let start = before.iter().rposition(|token| !is_quiet(token));
        let is_alone = start.is_none_or(|start| matches!(before[start], Token::Text(text) if text.printed.trim_end_matches(BLANKS).ends_with('\n')));
        if is_alone || is_silent(tag) {
            *after = next_line;
        }
        for token in before[start.unwrap_or(0)..].iter_mut().filter(|_| is_alone) {
            if let Token::Text(text) = token {
                text.printed = text.printed.trim_end_matches(BLANKS);
            }
        }
    }
}

fn is_silent(tag: &Tag<'_>) -> bool {
    use TagName::{Comment, Define, Each, Flow, Include, Repeat, Section, Set};
    matches!(tag.name, Section(_) | Comment | Set | Repeat | Flow | Each | Define | Include) || tag.is_eject()
}

fn may_vanish(tag: &Tag<'_>) -> bool {
    is_silent(tag) || matches!(tag.name, TagName::If | TagName::Else | TagName::ElseIf)
}
