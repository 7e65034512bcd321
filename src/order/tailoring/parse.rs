//! Rule text to resets and relations, each with its place.

use icu_collator::options::{AlternateHandling, MaxVariable, Strength};
use icu_collator::preferences::CollationCaseFirst;

use crate::diagnostic::{Error, Result, Source, Span, quote};
use crate::order::Attributes;

/// Characters in one item. The longest in any language has five.
const LONGEST_ITEM: usize = 30;
const MOST_STEPS: usize = 50_000;

/// How far apart two items are: `<`, `<<` or `<<<`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Difference {
    Letter,
    Accent,
    Case,
}

#[derive(Debug)]
pub enum Anchor {
    Text(String),
    FirstRegular,
    /// The end of the items that have no weight down to and including this level.
    Ignorable(Difference),
}

#[derive(Debug)]
pub enum Step {
    Reset(Anchor),
    /// Without a difference, `text` equals the item before.
    Relation {
        difference: Option<Difference>,
        is_before: bool,
        text: String,
        extension: String,
        span: Span,
    },
}

#[derive(Debug, Default)]
pub struct Rules {
    pub attributes: Attributes,
    pub steps: Vec<Step>,
}

pub fn rules(source: Source<'_>) -> Result<Rules> {
    let mut parser = Parser { source, rest: source.text, rules: Rules::default(), before: None };
    while let Some(next) = parser.peek() {
        let start = parser.offset();
        if parser.eat("&") {
            parser.reset(start)?;
        } else if parser.eat("@") {
            parser.rules.attributes.backwards_accents = Some(true);
        } else if let Some((setting, span)) = parser.bracket()? {
            parser.setting(&setting, span)?;
        } else if matches!(next, '<' | ';' | ',' | '=') {
            parser.relation(start)?;
        } else {
            let message = format!("expected &, <, <<, <<< or = before {}", quote(&next.to_string()));
            let help = "rules look like `&n < ng <<< Ng`; put signs in quotes ('-'); a plain list of letters goes in --alphabet";
            return Err(source.error_at(start, message).help(help));
        }
    }
    Ok(parser.rules)
}

struct Parser<'a> {
    source: Source<'a>,
    rest: &'a str,
    rules: Rules,
    /// The `[before n]` that waits for its relation.
    before: Option<Difference>,
}

impl Parser<'_> {
    fn offset(&self) -> usize {
        self.source.offset_of(self.rest)
    }

    fn error_from(&self, start: usize, message: impl Into<String>) -> Error {
        self.source.error(start..self.offset(), message)
    }

    /// The next character after blanks and comments.
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start_matches(is_blank);
        while self.rest.starts_with('#') {
            self.rest =
                self.rest.trim_start_matches(|c| !matches!(c, '\n' | '\r')).trim_start_matches(is_blank);
        }
        self.rest.chars().next()
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    /// The words between `[` and `]`, if that comes next.
    fn bracket(&mut self) -> Result<Option<(String, Span)>> {
        if self.peek() != Some('[') {
            return Ok(None);
        }
        let start = self.offset();
        let unclosed =
            || self.source.error_at(start, "this [ is never closed").help("add ], or write '[' for the sign");
        let (inside, rest) = self.rest[1..].split_once(']').ok_or_else(unclosed)?;
        self.rest = rest;
        Ok(Some((inside.split_whitespace().collect::<Vec<_>>().join(" "), start..self.offset())))
    }

    fn setting(&mut self, setting: &str, span: Span) -> Result<()> {
        let attributes = &mut self.rules.attributes;
        match setting.split_once(' ').unwrap_or_default() {
            ("strength", "1") => attributes.strength = Some(Strength::Primary),
            ("strength", "2") => attributes.strength = Some(Strength::Secondary),
            ("strength", "3") => attributes.strength = Some(Strength::Tertiary),
            ("strength", "4") => attributes.strength = Some(Strength::Quaternary),
            ("strength", "I") => attributes.strength = Some(Strength::Identical),
            ("alternate", "shifted") => attributes.alternate = Some(AlternateHandling::Shifted),
            ("alternate", "non-ignorable") => attributes.alternate = Some(AlternateHandling::NonIgnorable),
            ("maxVariable", "space") => attributes.max_variable = Some(MaxVariable::Space),
            ("maxVariable", "punct") => attributes.max_variable = Some(MaxVariable::Punctuation),
            ("maxVariable", "symbol") => attributes.max_variable = Some(MaxVariable::Symbol),
            ("maxVariable", "currency") => attributes.max_variable = Some(MaxVariable::Currency),
            ("caseFirst", "upper") => attributes.case_first = Some(CollationCaseFirst::Upper),
            ("caseFirst", "lower") => attributes.case_first = Some(CollationCaseFirst::Lower),
            ("caseFirst", "off") => attributes.case_first = Some(CollationCaseFirst::False),
            ("backwards", "2") => attributes.backwards_accents = Some(true),
            ("caseLevel", value @ ("on" | "off")) => attributes.case_level = Some(value == "on"),
            ("numericOrdering", value @ ("on" | "off")) => attributes.numeric = Some(value == "on"),
            // Text is always normalised, and an optimisation changes no order.
            ("normalization", "on" | "off") => {}
            ("optimize", _) => _ = self.peek().is_some() && self.eat("]"),
            (name, _) => {
                let help = match name {
                    "import" => "copy that language's rules into this file",
                    "reorder" | "suppressContractions" => "remove it; place the letters with < instead",
                    _ => {
                        "the settings are strength, alternate, maxVariable, backwards, caseFirst, caseLevel and numericOrdering"
                    }
                };
                let message = format!("the setting {} is not supported", quote(&format!("[{setting}]")));
                return Err(self.source.error(span, message).help(help));
            }
        }
        Ok(())
    }

    fn reset(&mut self, start: usize) -> Result<()> {
        let mut bracket = self.bracket()?;
        if let Some((level, span)) =
            bracket.as_ref().and_then(|(words, span)| Some((words.strip_prefix("before")?, span)))
        {
            self.before = Some(match level.trim() {
                "1" => Difference::Letter,
                "2" => Difference::Accent,
                "3" => Difference::Case,
                _ => {
                    return Err(self
                        .source
                        .error(span.clone(), "no such level")
                        .help("write [before 1], [before 2] or [before 3]"));
                }
            });
            bracket = self.bracket()?;
        }
        let anchor = match bracket {
            None => Anchor::Text(self.item()?),
            Some((position, span)) => match position.as_str() {
                "first regular" => Anchor::FirstRegular,
                "first tertiary ignorable" | "last tertiary ignorable" => Anchor::Ignorable(Difference::Case),
                "first secondary ignorable" | "last secondary ignorable" => {
                    Anchor::Ignorable(Difference::Accent)
                }
                "last primary ignorable" => Anchor::Ignorable(Difference::Letter),
                _ => {
                    let message =
                        format!("the position {} is not supported", quote(&format!("[{position}]")));
                    return Err(self
                        .source
                        .error(span, message)
                        .help("start from a letter, as in `&z` or `&[before 1]a`"));
                }
            },
        };
        let end = self.offset();
        if !matches!(self.peek(), Some('<' | ';' | ',' | '=')) {
            let error = self.source.error(start..end, "nothing is placed after this reset");
            return Err(error.help("follow it with <, <<, <<< or =, as in `&n < ng`"));
        }
        self.rules.steps.push(Step::Reset(anchor));
        Ok(())
    }

    fn relation(&mut self, start: usize) -> Result<()> {
        let difference = self.operator(start)?;
        if self.rules.steps.is_empty() {
            return Err(self
                .error_from(start, "a relation needs a reset before it")
                .help("begin with the letter to follow, as in `&n < ng`"));
        }
        let mut before = self.before.take();
        if before.is_some() && before != difference {
            let help = "[before 1] goes with <, [before 2] with <<, and [before 3] with <<<";
            return Err(self.error_from(start, "this relation does not match its [before]").help(help));
        }
        let items = if self.eat("*") { self.characters()? } else { vec![self.item()?] };
        let span = start..self.offset();
        if self.peek() == Some('|') {
            let error = self.source.error_at(self.offset(), "a context before | is not supported");
            return Err(error.help("place the whole sequence instead, as in `&aa <<< a'-'`"));
        }
        let extension = if self.eat("/") { self.item()? } else { String::new() };
        if self.rules.steps.len() + items.len() > MOST_STEPS {
            return Err(self
                .source
                .error(span, format!("more than {MOST_STEPS} items"))
                .help("place only the letters that differ from the usual order"));
        }
        for text in items {
            let (is_before, extension, span) = (before.take().is_some(), extension.clone(), span.clone());
            self.rules.steps.push(Step::Relation { difference, is_before, text, extension, span });
        }
        Ok(())
    }

    fn operator(&mut self, start: usize) -> Result<Option<Difference>> {
        if self.eat("<<<<") {
            return Err(self.error_from(start, "<<<< is not supported").help("use <<< or ="));
        }
        let spellings = [
            ("<<<", Difference::Case),
            (",", Difference::Case),
            ("<<", Difference::Accent),
            (";", Difference::Accent),
            ("<", Difference::Letter),
        ];
        let found = spellings.into_iter().find(|(spelling, _)| self.eat(spelling));
        if found.is_none() {
            self.eat("=");
        }
        Ok(found.map(|(_, difference)| difference))
    }

    /// The list after `<*`: each character is an item, and `a-z` is a range.
    fn characters(&mut self) -> Result<Vec<String>> {
        let mut characters: Vec<char> = self.text()?.chars().collect();
        while self.peek() == Some('-') && characters.len() <= MOST_STEPS {
            let start = self.offset();
            self.next();
            let following = self.text()?;
            let mut following = following.chars();
            match (characters.last(), following.next()) {
                (Some(&first), Some(last)) if first <= last => {
                    characters.extend((first..=last).skip(1).take(MOST_STEPS))
                }
                _ => {
                    return Err(self
                        .error_from(start, "this range runs backwards")
                        .help("write the lower character first, as in a-z"));
                }
            }
            characters.extend(following);
        }
        Ok(characters.into_iter().map(String::from).collect())
    }

    fn item(&mut self) -> Result<String> {
        self.peek();
        let start = self.offset();
        let text = self.text()?;
        if text.chars().count() > LONGEST_ITEM {
            let error = self.error_from(start, format!("an item has at most {LONGEST_ITEM} characters"));
            return Err(error.help("put < between the letters"));
        }
        Ok(text)
    }

    fn text(&mut self) -> Result<String> {
        self.peek();
        let start = self.offset();
        let (mut text, mut open_quote) = (String::new(), None);
        while let Some(character) = self.rest.chars().next() {
            let at = self.offset();
            if self.eat("''") {
                text.push('\'');
            } else if self.eat("'") {
                open_quote = open_quote.xor(Some(at));
            } else if character == '\\' && (open_quote.is_none() || self.rest[1..].starts_with(['u', 'U'])) {
                text.push(self.escape()?);
            } else if open_quote.is_none() && (character.is_ascii_punctuation() || is_blank(character)) {
                break;
            } else {
                text.extend(self.next());
            }
        }
        if let Some(at) = open_quote {
            return Err(self
                .source
                .error_at(at, "this quote is never closed")
                .help("write '' for an apostrophe"));
        }
        if text.is_empty() {
            return Err(self
                .source
                .error_at(start, "expected a letter here")
                .help("put signs in quotes, as in '-'"));
        }
        if text.contains(['\0', '\u{FFFD}', '\u{FFFE}', '\u{FFFF}']) {
            return Err(self
                .error_from(start, "U+0000 and U+FFFD to U+FFFF have fixed places")
                .help("remove this rule"));
        }
        Ok(text)
    }

    fn escape(&mut self) -> Result<char> {
        let start = self.offset();
        self.next();
        let code = match self.next() {
            Some('u') => match self.hexadecimal(4) {
                Some(high @ 0xD800..0xDC00) if self.eat("\\u") => {
                    let low = self.hexadecimal(4).filter(|low| (0xDC00..0xE000).contains(low));
                    low.map(|low| 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00))
                }
                code => code,
            },
            Some('U') => self.hexadecimal(8),
            other => other.map(u32::from),
        };
        let help = "write \\u and four hexadecimal digits, or \\U and eight";
        code.and_then(char::from_u32)
            .ok_or_else(|| self.error_from(start, "this escape names no character").help(help))
    }

    fn hexadecimal(&mut self, length: usize) -> Option<u32> {
        let digits =
            self.rest.get(..length).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        self.rest = &self.rest[length..];
        u32::from_str_radix(digits, 16).ok()
    }
}

/// Unicode's `Pattern_White_Space`.
fn is_blank(character: char) -> bool {
    matches!(character, '\t'..='\r' | ' ' | '\u{85}' | '\u{200E}' | '\u{200F}' | '\u{2028}' | '\u{2029}')
}
