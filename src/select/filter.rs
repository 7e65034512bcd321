//! OpenTM2's filter language: the text of `--where` to a tree.

use std::cmp::Ordering;

use crate::diagnostic::{Error, Result, Source, Span, option, quote};
use crate::dictionary::cleaned;
use crate::text::composed;

const DEEPEST_NESTING: usize = 100;
const OPTION: &str = "where";
const KEYWORDS: [&str; 6] = ["AND", "OR", "NOT", "LIKE", "BETWEEN", "IN"];

/// Each operator, with the outcomes of a comparison that satisfy it.
const OPERATORS: [(&str, &[Ordering]); 8] = [
    ("<>", &[Ordering::Less, Ordering::Greater]),
    ("!=", &[Ordering::Less, Ordering::Greater]),
    ("<=", &[Ordering::Less, Ordering::Equal]),
    (">=", &[Ordering::Greater, Ordering::Equal]),
    ("==", &[Ordering::Equal]),
    ("=", &[Ordering::Equal]),
    ("<", &[Ordering::Less]),
    (">", &[Ordering::Greater]),
];

#[derive(Debug, Clone)]
pub struct Filter {
    text: String,
    pub(super) condition: FilterCondition,
    /// Every field that is named, for [`Operand::Field`] to point at.
    pub(super) fields: Vec<(String, Span)>,
}

#[derive(Debug, Clone)]
pub enum FilterCondition {
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
    Compare(Operand, &'static [Ordering], Operand),
    Like(Operand, Operand),
}

#[derive(Debug, Clone)]
pub enum Operand {
    Text(String),
    Field(usize),
}

impl Filter {
    pub fn parse(text: &str) -> Result<Self> {
        let name = option(OPTION);
        let mut parser = FilterParser {
            source: Source { name: &name, text },
            rest: text.trim_start(),
            fields: Vec::new(),
        };
        let condition =
            if parser.rest.is_empty() { FilterCondition::All(Vec::new()) } else { parser.chain(0)? };
        if !parser.rest.is_empty() {
            return Err(parser
                .expected("AND, OR or the end")
                .help("a value of several words goes in quotes: 'like this'"));
        }
        Ok(Self { text: text.to_owned(), condition, fields: parser.fields })
    }

    pub fn field_names(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(|(name, _)| name.as_str())
    }

    /// An error that points into the filter's text.
    pub(super) fn error(&self, span: Span, message: String) -> Error {
        Source { name: &option(OPTION), text: &self.text }.error(span, message)
    }
}

struct FilterParser<'a> {
    source: Source<'a>,
    /// Never begins with a blank.
    rest: &'a str,
    fields: Vec<(String, Span)>,
}

impl<'a> FilterParser<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn word(&self) -> &'a str {
        let ends = |c: char| c.is_whitespace() || "()<>=!,'\"‘’“”".contains(c);
        self.rest.split(ends).next().unwrap_or_default()
    }

    /// Takes `keyword`, if it comes next.
    fn keyword(&mut self, keyword: &str) -> Option<&'a str> {
        if self.word().eq_ignore_ascii_case(keyword) { Some(self.take(keyword.len())) } else { None }
    }

    /// Takes `sign`, if it comes next.
    fn sign(&mut self, sign: &str) -> bool {
        let is_next = self.rest.starts_with(sign);
        if is_next {
            self.take(sign.len());
        }
        is_next
    }

    fn expected(&self, what: &str) -> Error {
        let found = self.rest.split_whitespace().next();
        let message = format!("expected {what}, found {}", found.map_or("the end".into(), quote));
        self.source.error(self.source.span_of(found.unwrap_or(self.rest)), message)
    }

    /// Conditions joined by AND, or by OR.
    fn chain(&mut self, depth: usize) -> Result<FilterCondition> {
        let mut parts = vec![self.simple(depth)?];
        let mut first_conjunction = None;
        while let Some(conjunction) = self.keyword("AND").or_else(|| self.keyword("OR")) {
            let first = *first_conjunction.get_or_insert(conjunction);
            if !first.eq_ignore_ascii_case(conjunction) {
                let help = "OpenTM2 and SQL read this differently; write (a OR b) AND c, or a OR (b AND c)";
                return Err(self
                    .source
                    .error(self.source.span_of(conjunction), "AND and OR are mixed without brackets")
                    .help(help));
            }
            parts.push(self.simple(depth)?);
        }
        let is_any = first_conjunction.is_some_and(|conjunction| conjunction.eq_ignore_ascii_case("OR"));
        Ok(if is_any { FilterCondition::Any(parts) } else { FilterCondition::All(parts) })
    }

    fn simple(&mut self, depth: usize) -> Result<FilterCondition> {
        if depth > DEEPEST_NESTING {
            let message = format!("the filter is nested deeper than the limit of {DEEPEST_NESTING} levels");
            return Err(self
                .source
                .error_at(self.source.offset_of(self.rest), message)
                .help("remove some brackets or NOTs"));
        }
        if self.keyword("NOT").is_some() {
            return Ok(FilterCondition::Not(Box::new(self.simple(depth + 1)?)));
        }
        if self.sign("(") {
            let inner = self.chain(depth + 1)?;
            return if self.sign(")") {
                Ok(inner)
            } else {
                Err(self.expected("AND, OR or )").help("close every bracket"))
            };
        }
        let field = self.field()?;
        let is_negated = self.keyword("NOT").is_some();
        let condition = self.comparison(field)?;
        Ok(if is_negated { FilterCondition::Not(Box::new(condition)) } else { condition })
    }

    fn comparison(&mut self, field: Operand) -> Result<FilterCondition> {
        let compare = |outcomes, value| FilterCondition::Compare(field.clone(), outcomes, value);
        if let Some((sign, outcomes)) = OPERATORS.into_iter().find(|(sign, _)| self.rest.starts_with(sign)) {
            self.take(sign.len());
            Ok(compare(outcomes, self.value()?))
        } else if self.keyword("LIKE").is_some() {
            Ok(FilterCondition::Like(field, self.value()?))
        } else if self.keyword("BETWEEN").is_some() {
            let low = compare(&[Ordering::Greater, Ordering::Equal], self.value()?);
            if self.keyword("AND").is_none() {
                return Err(self.expected("AND").help("write BETWEEN 'a' AND 'c'"));
            }
            Ok(FilterCondition::All(vec![low, compare(&[Ordering::Less, Ordering::Equal], self.value()?)]))
        } else if self.keyword("IN").is_some() {
            if !self.sign("(") {
                return Err(self.expected("(").help("write IN ('noun', 'verb')"));
            }
            let mut choices = vec![compare(&[Ordering::Equal], self.value()?)];
            while !self.sign(")") {
                if !self.sign(",") && self.rest.is_empty() {
                    return Err(self.expected(")").help("close the list"));
                }
                choices.push(compare(&[Ordering::Equal], self.value()?));
            }
            Ok(FilterCondition::Any(choices))
        } else {
            let help = "write the blanks in a field's name as _, as in Part_of_Speech = 'verb'";
            Err(self.expected("=, <>, <, >, <=, >=, LIKE, BETWEEN or IN").help(help))
        }
    }

    fn field(&mut self) -> Result<Operand> {
        let start = self.source.offset_of(self.rest);
        let word = self.word();
        let name = match self.quoted(&['"'])? {
            Some(name) => name,
            None if word.is_empty() || is_keyword(word) => {
                return Err(self.expected("a field").help("a condition looks like Part_of_Speech = 'verb'"));
            }
            None => self.take(word.len()).to_owned(),
        };
        let end = self.source.text[..self.source.offset_of(self.rest)].trim_end().len();
        self.fields.push((cleaned(&name), start..end));
        Ok(Operand::Field(self.fields.len() - 1))
    }

    fn value(&mut self) -> Result<Operand> {
        for quotes in [&['\''][..], &['"'], &['‘', '’'], &['“', '”']] {
            if let Some(text) = self.quoted(quotes)? {
                return Ok(Operand::Text(composed(&text).into()));
            }
        }
        match self.word() {
            word if word.is_empty() || is_keyword(word) => {
                Err(self.expected("a value").help("text goes in quotes: 'verb'"))
            }
            word if number(word).is_some() => Ok(Operand::Text(self.take(word.len()).into())),
            _ => self.field(),
        }
    }

    /// The text between `quotes`, if one comes next. A doubled quote is the sign itself.
    fn quoted(&mut self, quotes: &[char]) -> Result<Option<String>> {
        let Some(mut rest) = self.rest.strip_prefix(quotes) else { return Ok(None) };
        let mut text = String::new();
        loop {
            let Some((part, after)) = rest.split_once(quotes) else {
                let error =
                    self.source.error_at(self.source.offset_of(self.rest), "this quote is never closed");
                return Err(error.help("close it; a quote inside a text is doubled: 'it''s'"));
            };
            text.push_str(part);
            let Some(more) = after.strip_prefix(quotes) else {
                self.rest = after.trim_start();
                return Ok(Some(text));
            };
            text.extend(after.chars().next());
            rest = more;
        }
    }
}

fn is_keyword(word: &str) -> bool {
    KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

/// A sign, digits and at most one point.
pub fn number(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_decimal = unsigned.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    if is_decimal { text.parse().ok() } else { None }
}
