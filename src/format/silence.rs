//! Drops the blanks and line ends that only lay out a format's tags.

use super::lex::{Literal, Tag, TagName, Token};

const BLANKS: [char; 2] = [' ', '\t'];

/// A silent tag is one that prints nothing itself, such as `<set>` or `<repeat>`.
///
/// A line of nothing but silent tags and conditions vanishes. Elsewhere a silent tag joins its line to the next.
pub fn apply(tokens: &mut [Token<'_>]) {
    // From the end, so that the line end before a tag is still there when the tag is looked at.
    for index in (0..tokens.len()).rev() {
        let (before, [Token::Tag(tag), Token::Text(Literal { printed: after, .. }), ..]) =
            tokens.split_at_mut(index)
        else {
            continue;
        };
        let Some(next_line) = after.trim_start_matches(BLANKS).strip_prefix('\n') else { continue };
        if !may_vanish(tag) {
            continue;
        }
        let last_printing = before.iter().rposition(|token| !prints_nothing(token));
        let is_alone_on_line = last_printing.is_none_or(|index| ends_line(&before[index]));
        if is_alone_on_line || is_silent(tag) {
            *after = next_line;
        }
        if is_alone_on_line {
            for token in &mut before[last_printing.unwrap_or(0)..] {
                if let Token::Text(text) = token {
                    text.printed = text.printed.trim_end_matches(BLANKS);
                }
            }
        }
    }
}

fn prints_nothing(token: &Token<'_>) -> bool {
    match token {
        Token::Tag(tag) => may_vanish(tag),
        Token::Text(text) => text.printed.trim_matches(BLANKS).is_empty(),
    }
}

fn ends_line(token: &Token<'_>) -> bool {
    matches!(token, Token::Text(text) if text.printed.trim_end_matches(BLANKS).ends_with('\n'))
}

fn is_silent(tag: &Tag<'_>) -> bool {
    use TagName::{Cell, Comment, Define, Each, Flow, Include, Repeat, Row, Section, Set};
    matches!(tag.name, Section(_) | Comment | Set | Repeat | Flow | Each | Define | Include | Row | Cell)
        || tag.is_eject()
}

fn may_vanish(tag: &Tag<'_>) -> bool {
    is_silent(tag) || matches!(tag.name, TagName::If | TagName::Else | TagName::ElseIf)
}
