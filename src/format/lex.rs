//! Format text to a flat list of text and tags.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_till, take_while, take_while_m_n, take_while1};
use nom::character::complete::{anychar, char, one_of};
use nom::combinator::{map_opt, opt, peek, recognize, value, verify};
use nom::multi::many0_count;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::section::Section;
use crate::diagnostic::{Result, Source, Span, quote};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TagName {
    Section(Section),
    Comment,
    Set,
    Var,
    Repeat,
    If,
    Else,
    Fill,
    Bold,
    Italic,
    Flow,
    Each,
    ElseIf,
    Define,
    Use,
    Span,
    Include,
    Row,
    Cell,
}

/// The version of the language. The tags that a later syntax adds are plain text in an earlier one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Syntax {
    First,
    Second,
    Third,
}

impl Syntax {
    pub fn tags(self) -> &'static [(&'static str, TagName)] {
        match self {
            Self::First => &TAG_NAMES[..16],
            Self::Second => &TAG_NAMES[..23],
            Self::Third => &TAG_NAMES,
        }
    }
}

const TAG_NAMES: [(&str, TagName); 27] = [
    ("description", TagName::Section(Section::Description)),
    ("dictfront", TagName::Section(Section::Front)),
    ("pagehead", TagName::Section(Section::Head)),
    ("grouphead", TagName::Section(Section::GroupHead)),
    ("entryprt", TagName::Section(Section::Entry)),
    ("pagefoot", TagName::Section(Section::Foot)),
    ("dictback", TagName::Section(Section::Back)),
    ("comment", TagName::Comment),
    ("set", TagName::Set),
    ("var", TagName::Var),
    ("repeat", TagName::Repeat),
    ("if", TagName::If),
    ("else", TagName::Else),
    ("fill", TagName::Fill),
    ("bold", TagName::Bold),
    ("italic", TagName::Italic),
    ("flow", TagName::Flow),
    ("each", TagName::Each),
    ("elseif", TagName::ElseIf),
    ("define", TagName::Define),
    ("use", TagName::Use),
    ("span", TagName::Span),
    ("include", TagName::Include),
    ("listhead", TagName::Section(Section::ListHead)),
    ("tablehead", TagName::Section(Section::TableHead)),
    ("row", TagName::Row),
    ("cell", TagName::Cell),
];

impl TagName {
    pub fn as_str(self) -> &'static str {
        TAG_NAMES.iter().find(|(_, name)| *name == self).map_or("", |(text, _)| text)
    }
}

#[derive(Debug)]
pub enum Token<'a> {
    Text(Literal<'a>),
    Tag(Tag<'a>),
}

/// The text between two tags.
#[derive(Debug, Clone, Copy)]
pub struct Literal<'a> {
    pub typed: &'a str,
    /// Without the blanks and line ends that only lay out the tags. A flow reads `typed` instead.
    pub printed: &'a str,
}

/// A whole comment is one tag.
#[derive(Debug)]
pub struct Tag<'a> {
    pub name: TagName,
    pub is_end: bool,
    pub attributes: Vec<Attribute<'a>>,
    pub span: Span,
}

impl Tag<'_> {
    pub fn value(&self, name: &str) -> Option<&str> {
        let attribute = self.attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name))?;
        attribute.value.as_ref().map(|(text, _)| text.trim())
    }

    pub fn is_eject(&self) -> bool {
        self.name == TagName::Var
            && self.value("sysname").is_some_and(|name| name.eq_ignore_ascii_case("$page_eject"))
    }
}

#[derive(Debug)]
pub struct Attribute<'a> {
    pub name: &'a str,
    pub value: Option<(Cow<'a, str>, Span)>,
}

pub fn tokens(source: Source<'_>, syntax: Syntax) -> Result<Vec<Token<'_>>> {
    let text = |typed| Token::Text(Literal { typed, printed: typed });
    let mut tokens = Vec::new();
    let mut rest = source.text;
    while let Some((start, after_name, (is_end, name))) = next_tag(rest, syntax) {
        if start > 0 {
            tokens.push(text(&rest[..start]));
        }
        let opening = source.span_of(&rest[start..rest.len() - after_name.len()]);
        let attributes;
        (rest, attributes) = match name {
            TagName::Comment if !is_end => (after_comment(source, after_name, opening.clone())?, Vec::new()),
            _ => rest_of_tag(source, after_name, opening.clone())?,
        };
        tokens.push(Token::Tag(Tag {
            name,
            is_end,
            attributes,
            span: opening.start..source.offset_of(rest),
        }));
    }
    if !rest.is_empty() {
        tokens.push(text(rest));
    }
    Ok(tokens)
}

/// Where the next tag begins, the text after its name, whether it is an end tag, and its name.
pub fn next_tag(text: &str, syntax: Syntax) -> Option<(usize, &str, (bool, TagName))> {
    text.match_indices('<')
        .find_map(|(start, _)| opening(&text[start..], syntax).ok().map(|(rest, found)| (start, rest, found)))
}

fn opening(input: &str, syntax: Syntax) -> IResult<&str, (bool, TagName)> {
    let known = |word: &str| {
        syntax.tags().iter().find(|(text, _)| text.eq_ignore_ascii_case(word)).map(|&(_, name)| name)
    };
    let name = map_opt(take_while_m_n(1, 12, |c: char| c.is_ascii_alphabetic()), known);
    let boundary =
        alt((tag(">"), tag("/>"), recognize(verify(anychar, |c| c.is_whitespace())), nom::combinator::eof));
    delimited(char('<'), (opt(char('/')).map(|slash| slash.is_some()), name), peek(boundary)).parse(input)
}

fn after_comment<'a>(source: Source<'a>, mut rest: &'a str, opening: Span) -> Result<&'a str> {
    let mut depth = 1_usize;
    while let Some((_, after, (is_end, name))) = next_tag(rest, Syntax::First) {
        rest = after;
        if let (TagName::Comment, Ok((after, _))) = (name, closing(after)) {
            depth = if is_end { depth - 1 } else { depth + 1 };
            if depth == 0 {
                return Ok(after);
            }
        }
    }
    Err(source
        .error(opening, "<comment> is never closed")
        .help("add </comment>; comments nest, so each needs its own"))
}

fn blanks(input: &str) -> IResult<&str, &str> {
    take_while(char::is_whitespace).parse(input)
}

fn closing(input: &str) -> IResult<&str, &str> {
    preceded(blanks, alt((tag(">"), tag("/>")))).parse(input)
}

fn rest_of_tag<'a>(
    source: Source<'a>,
    mut rest: &'a str,
    opening: Span,
) -> Result<(&'a str, Vec<Attribute<'a>>)> {
    let mut attributes = Vec::new();
    loop {
        if let Ok((after, _)) = closing(rest) {
            return Ok((after, attributes));
        }
        let Ok((after, (name, equals))) = attribute_name(rest) else {
            return Err(match rest.trim_start().chars().next() {
                None | Some('<') => {
                    let message = format!("{} is never closed", quote(&source.text[opening.clone()]));
                    source.error(opening, message).help("add > after its attributes")
                }
                Some(found) => {
                    let message = format!("expected an attribute or >, found {}", quote(&found.to_string()));
                    source
                        .error_at(source.offset_of(rest.trim_start()), message)
                        .help("attributes look like name='Part of Speech'")
                }
            });
        };
        rest = after;
        let mut value = None;
        if equals.is_some() {
            let start = source.offset_of(after);
            let Ok((after_value, text)) = attribute_value(after) else {
                return Err(if after.starts_with(is_quote) {
                    source
                        .error_at(start, "this quote is never closed")
                        .help("end the value with the same quote")
                } else {
                    source
                        .error(source.span_of(name), format!("{} has no value after its =", quote(name)))
                        .help("an empty value is written ''")
                });
            };
            rest = after_value;
            value = Some((text, start..source.offset_of(rest)));
        }
        attributes.push(Attribute { name, value });
    }
}

fn attribute_name(input: &str) -> IResult<&str, (&str, Option<char>)> {
    let name = take_while1(|c: char| c.is_alphanumeric() || matches!(c, '$' | '_' | '-'));
    (preceded(blanks, name), opt(delimited(blanks, char('='), blanks))).parse(input)
}

const SINGLE_QUOTES: &str = "‘’‚'";
const DOUBLE_QUOTES: &str = "“”„\"";

fn is_quote(character: char) -> bool {
    SINGLE_QUOTES.contains(character) || DOUBLE_QUOTES.contains(character)
}

fn attribute_value(input: &str) -> IResult<&str, Cow<'_, str>> {
    // A value that runs past the end of its tag and on to another line or tag has lost its closing quote.
    let stays_in_tag = |text: &str| {
        let reaches_next_tag = text.contains('<') && text.ends_with('=');
        !(text.contains('>') && (text.contains('\n') || reaches_next_tag))
    };
    let between = |open: &'static str, close: &'static str| {
        delimited(one_of(open), verify(take_till(|c| close.contains(c)), stays_in_tag), one_of(close))
            .map(Cow::Borrowed)
    };
    let escaped = recognize(many0_count(alt((is_not("\\\""), recognize((char('\\'), anychar))))));
    let bare = verify(take_while1(|c: char| !c.is_whitespace() && c != '>'), |text: &str| {
        !text.starts_with(is_quote)
    });
    alt((
        delimited(char('"'), verify(escaped, stays_in_tag), char('"')).map(|text| Cow::Owned(unescape(text))),
        between("'", "'"),
        between("‘’‚", SINGLE_QUOTES),
        between("“”„", DOUBLE_QUOTES),
        bare.map(Cow::Borrowed),
    ))
    .parse(input)
}

/// Replaces `\f \e \r \n \t \xHH \\ \"`; any other backslash is itself.
pub fn unescape(mut text: &str) -> String {
    let mut plain = String::new();
    while let Ok((rest, character)) = alt((escape, anychar)).parse(text) {
        plain.push(character);
        text = rest;
    }
    plain
}

fn escape(input: &str) -> IResult<&str, char> {
    let digits = take_while_m_n(2, 2, |c: char| c.is_ascii_hexdigit());
    let code =
        map_opt(preceded(char('x'), digits), |digits| u8::from_str_radix(digits, 16).ok().map(char::from));
    let named = alt((
        value('\x0C', char('f')),
        value('\x1B', char('e')),
        value('\r', char('r')),
        value('\n', char('n')),
        value('\t', char('t')),
    ));
    preceded(char('\\'), alt((named, code, one_of("\\\"")))).parse(input)
}

/// `text` as an attribute's value.
pub fn quoted(text: &str) -> String {
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "._".contains(c)) {
        return text.to_owned();
    }
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c == '>' || c.is_ascii_control() => format!("\\x{:02X}", c as u8),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}
