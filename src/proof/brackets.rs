//! `brackets`: a bracket or a quotation mark without its partner.

use foldhash::HashMap;

use super::subject::{RecordValue, has_any, is_read};
use super::{Hit, Subject, places};
use crate::diagnostic::quote;
use crate::dictionary::{FieldKind, Role};

/// The signs that open, and those that close them. `<` and `>` are arrows as often as not.
const PAIRS: [(&str, &str); 8] = [
    ("(（", ")）"),
    ("[［", "]］"),
    ("{", "}"),
    ("「", "」"),
    ("『", "』"),
    ("【", "】"),
    ("《", "》"),
    ("⟨", "⟩"),
];
/// Languages differ in which of a set opens, so these only have to be even in number.
const QUOTES: [&str; 2] = ["\"“”„", "«»"];

pub fn check(subject: &Subject<'_>) -> Vec<Hit> {
    // Many languages write a glottal stop so.
    let has_quote_as_letter = subject.record_numbers().any(|record| subject.headword(record).contains('‘'));
    let mut hits = Vec::new();
    let mut whole_fields = HashMap::default();
    subject.each_value(is_read, |value| {
        if !has_any(value.text, *b"()[]{}\"\xC2\xE2\xE3\xEF") {
            return;
        }
        let is_prose = value.field.kind != FieldKind::Form && value.id != subject.records.headword;
        let rules = Rules {
            is_phonetic: value.field.role == Some(Role::Pronunciation),
            has_single_quotes: is_prose && !has_quote_as_letter,
        };
        let Some((at, sign)) = rules.unpaired(value.text) else { return };
        // A reader may have divided the text inside a bracket, at a semicolon.
        let is_whole_paired = || rules.unpaired(&whole_field(subject, value)).is_none();
        if !*whole_fields.entry((value.record, value.id)).or_insert_with(is_whole_paired) {
            let message = format!("`{sign}` has no partner in {}", quote(places::around(value.text, at)));
            hits.push(Hit::new(value.record, message).within(value.text, at).of_kind(sign));
        }
    });
    hits
}

fn whole_field(subject: &Subject<'_>, value: RecordValue<'_>) -> String {
    let parts = subject.values_of(value.record).filter(|&(field, _)| field == value.id);
    Vec::from_iter(parts.map(|(_, text)| text)).join("; ")
}

#[derive(Clone, Copy)]
struct Rules {
    /// X-SAMPA writes sounds with `{`, `}` and `"`.
    is_phonetic: bool,
    has_single_quotes: bool,
}

impl Rules {
    /// The offset of a sign that lacks its partner, and that sign.
    fn unpaired(self, text: &str) -> Option<(usize, char)> {
        // The entry is about the sign.
        if !text.contains(char::is_alphanumeric) {
            return None;
        }
        let mut open = Vec::new();
        let mut quotes = [None; QUOTES.len()];
        let mut inches = 0;
        let mut single = None;
        for (at, sign) in
            text.char_indices().filter(|&(_, sign)| sign != ' ' && !sign.is_ascii_alphanumeric())
        {
            let (before, after) = (&text[..at], &text[at + sign.len_utf8()..]);
            let is_phonetic = self.is_phonetic || open.last().is_some_and(|&(_, opening, _)| opening == '[');
            if is_phonetic && "{}\"".contains(sign) || is_mentioned(before, after) {
                continue;
            }
            if let Some(pair) = PAIRS.iter().position(|(opening, _)| opening.contains(sign)) {
                if !is_smiley(before, after) {
                    open.push((at, sign, pair));
                }
            } else if let Some(pair) = PAIRS.iter().position(|(_, closing)| closing.contains(sign)) {
                match open.last() {
                    Some(&(start, _, own)) if own == pair || is_interval(&text[start..at]) => _ = open.pop(),
                    _ if pair == 0 && ends_with_number(before) || is_smiley(before, after) => {}
                    Some(&(start, opening, _)) => return Some((start, opening)),
                    None => return Some((at, sign)),
                }
            } else if let Some(set) = QUOTES.iter().position(|set| set.contains(sign)) {
                if before.ends_with(|own: char| own.is_ascii_digit()) && quotes[set].is_none() {
                    inches += 1;
                } else if !is_in_hebrew_word(before, after) {
                    quotes[set] = quotes[set].xor(Some((at, sign)));
                }
            } else if sign == '‘' && self.has_single_quotes && begins_quotation(before, after) {
                single = single.or(Some((at, sign)));
            } else if matches!(sign, '’' | '\'' | '‘' | 'ʼ') {
                single = None;
            }
        }
        let quote = quotes.into_iter().flatten().next();
        open.first().map(|&(at, sign, _)| (at, sign)).or(if inches == 0 { quote } else { None }).or(single)
    }
}

/// As in `the sign "(" opens`.
fn is_mentioned(before: &str, after: &str) -> bool {
    [('"', '"'), ('`', '`'), ('\'', '\''), ('“', '”'), ('‘', '’'), ('(', ')')]
        .into_iter()
        .any(|(left, right)| before.ends_with(left) && after.starts_with(right))
}

fn is_smiley(before: &str, after: &str) -> bool {
    let eyes = before.strip_suffix('-').unwrap_or(before).strip_suffix([':', ';']);
    eyes.is_some_and(|rest| !rest.ends_with(char::is_alphanumeric))
        && !after.starts_with(char::is_alphanumeric)
}

/// `[0, 1` before a `)`.
fn is_interval(opened: &str) -> bool {
    opened.len() < 16
        && opened.contains(',')
        && opened.contains(|sign: char| sign.is_ascii_digit() || sign == '∞')
}

/// The `1`, `b` or `iv` of a list.
fn ends_with_number(before: &str) -> bool {
    let before = before.strip_suffix('.').unwrap_or(before);
    let word = before.rsplit(|sign: char| !sign.is_alphanumeric()).next().unwrap_or_default();
    match word.chars().count() {
        1 => true,
        2 if word.starts_with(char::is_numeric) => true,
        2..=4 => {
            word.chars().all(|letter| "ivx".contains(letter))
                || word.chars().all(|letter| "IVX".contains(letter))
        }
        _ => false,
    }
}

/// Hebrew marks an abbreviation so.
fn is_in_hebrew_word(before: &str, after: &str) -> bool {
    let is_hebrew = |sign: char| ('\u{591}'..='\u{5EA}').contains(&sign);
    before.ends_with(is_hebrew) && after.starts_with(is_hebrew)
}

/// In German, `‘` closes what `‚` has opened.
fn begins_quotation(before: &str, after: &str) -> bool {
    (before.is_empty() || before.ends_with([' ', '\n', '('])) && after.starts_with(char::is_alphabetic)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_sign_that_wants_a_partner_is_found() {
        let unpaired =
            |text| Rules { is_phonetic: false, has_single_quotes: true }.unpaired(text).map(|found| found.1);
        for text in [
            "a (b [c] d) e",
            "1) go; 2) walk; b) run; iv) fly",
            "(1) go 2) walk",
            "„so“ und »so«",
            "‚so‘",
            "a 3.5\" disk",
            "צה\"ל",
            "fine :-)",
            "the range [0, 1)",
            "the sign \"(\"",
            ")",
            "‘it’s’",
            "(全角）",
            "a < b",
            "ma’a",
            "pl. [l\"El{]",
        ] {
            assert_eq!(unpaired(text), None, "{text}");
        }
        for (text, sign) in [
            ("a (b c", '('),
            ("some text) more", ')'),
            ("a (b] c", '('),
            ("he said “go", '“'),
            ("say \"no", '"'),
            ("« oui", '«'),
            ("means ‘stick", '‘'),
            ("「言葉", '「'),
            ("((a) b", '('),
        ] {
            assert_eq!(unpaired(text), Some(sign), "{text}");
        }
    }
}
