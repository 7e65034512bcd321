//! Rule text to resets and relations, each with its place.

use icu_collator::options::{AlternateHandling, MaxVariable, Strength};
use icu_collator::preferences::CollationCaseFirst;
use icu_locale_core::Locale;

use super::languages::{self, BuiltInOrder};
use super::reorder::{Reordering, reordering};
use super::scan::{MOST_ITEMS, RuleScanner};
use super::stored::CollationMapping;
use crate::diagnostic::{Result, Source, Span, quote};
use crate::language;
use crate::order::Attributes;

const MOST_IMPORTS: usize = 8;
const OPERATORS: [char; 4] = ['<', ';', ',', '='];

/// How far apart two items are: `<`, `<<`, `<<<` or `<<<<`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Difference {
    Letter,
    Accent,
    Case,
    Kana,
}

#[derive(Debug)]
pub enum Anchor {
    Text(String),
    Position(NamedPosition),
}

/// The ends of the runs of items: those with no weight, those with only a case or an accent, signs, letters.
#[derive(Debug, Clone, Copy)]
pub enum NamedPosition {
    Ignorable,
    FirstCase,
    LastCase,
    FirstAccent,
    LastAccent,
    FirstVariable,
    LastVariable,
    FirstRegular,
    LastRegular,
    FirstImplicit,
}

#[derive(Debug)]
pub enum RuleStep {
    Reset(Anchor),
    Relation(RuleRelation),
    /// These characters no longer join the ones beside them.
    Suppress(Vec<char>),
    Import(Vec<CollationMapping>, Span),
}

/// `< context | text / extension`.
#[derive(Debug)]
pub struct RuleRelation {
    /// `None` for `=`: the text sorts like the item before.
    pub difference: Option<Difference>,
    pub is_before: bool,
    pub context: String,
    pub text: String,
    pub extension: String,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Rules {
    pub attributes: Attributes,
    pub reordering: Option<Reordering>,
    pub steps: Vec<RuleStep>,
    imports: usize,
    suppressed: usize,
}

impl Rules {
    pub fn add(&mut self, source: Source<'_>) -> Result<()> {
        RuleParser { scanner: RuleScanner { source, rest: source.text }, rules: self, before: None }.all()
    }

    /// Adds a language's order. `span` is the place to blame for it.
    pub fn add_language(&mut self, locale: &Locale, span: Span) -> Result<()> {
        let Some(text) = languages::rules(locale) else {
            let stored = BuiltInOrder(locale.into());
            self.attributes = stored.attributes().or(self.attributes);
            self.reordering = stored.reordering().or(self.reordering.take());
            self.steps.push(RuleStep::Import(stored.mappings(), span));
            return Ok(());
        };
        let first = self.steps.len();
        self.add(Source { name: &locale.to_string(), text })?;
        for step in &mut self.steps[first..] {
            if let RuleStep::Relation(RuleRelation { span: own, .. }) | RuleStep::Import(_, own) = step {
                own.clone_from(&span);
            }
        }
        Ok(())
    }
}

struct RuleParser<'a> {
    scanner: RuleScanner<'a>,
    rules: &'a mut Rules,
    /// The `[before n]` that waits for its relation.
    before: Option<Difference>,
}

impl<'a> RuleParser<'a> {
    fn all(mut self) -> Result<()> {
        let mut is_in_chain = false;
        while let Some(next) = self.scanner.peek() {
            let start = self.scanner.offset();
            if self.scanner.eat("&") {
                self.reset(start)?;
                is_in_chain = true;
            } else if self.scanner.eat("@") {
                self.rules.attributes.backwards_accents = Some(true);
            } else if let Some((setting, span)) = self.scanner.bracket()? {
                self.setting(setting, span)?;
            } else if OPERATORS.contains(&next) && is_in_chain {
                self.relation(start)?;
            } else if OPERATORS.contains(&next) {
                let help = "begin with the letter to follow, as in `&n < ng`";
                return self.refuse(start..start + 1, "a relation needs a reset before it", help);
            } else {
                let message = format!("expected &, <, <<, <<< or = before {}", quote(&next.to_string()));
                let help = "rules look like `&n < ng <<< Ng`; put signs in quotes ('-')";
                return self.refuse(start..start, message, help);
            }
        }
        Ok(())
    }

    fn refuse<T>(&self, span: Span, message: impl Into<String>, help: &str) -> Result<T> {
        Err(self.scanner.source.error(span, message).help(help))
    }

    fn setting(&mut self, setting: &'a str, span: Span) -> Result<()> {
        let attributes = &mut self.rules.attributes;
        let (name, value) =
            setting.split_at(setting.find(|c: char| !c.is_alphabetic()).unwrap_or(setting.len()));
        match (name, value.trim()) {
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
            ("normalization", "on" | "off") | ("optimize", _) | ("hiraganaQ", "off") => {}
            ("reorder", codes) => {
                let placed = |error| self.scanner.source.place(span, error);
                self.rules.reordering = Some(reordering(codes.split_whitespace()).map_err(placed)?);
            }
            ("suppressContractions", set) => self.suppress(set, span)?,
            ("import", tag) => self.import(tag, span)?,
            _ => {
                let message = format!("the setting {} is not supported", quote(&format!("[{setting}]")));
                let help = "the settings are import, reorder, suppressContractions, strength, alternate, \
                    maxVariable, backwards, caseFirst, caseLevel and numericOrdering";
                return self.refuse(span, message, help);
            }
        }
        Ok(())
    }

    fn suppress(&mut self, set: &'a str, span: Span) -> Result<()> {
        let help = "list the characters in brackets, as in [suppressContractions [Ии เ-ไ]]";
        let list = set.strip_prefix('[').and_then(|set| set.strip_suffix(']'));
        let mut scanner = RuleScanner { source: self.scanner.source, rest: list.unwrap_or(set) };
        while let Some(next) = scanner.peek() {
            if list.is_none()
                || next.is_ascii_punctuation() && next != '\\'
                || scanner.rest.starts_with("\\p")
            {
                return self.refuse(span, "this is not a plain list of characters", help);
            }
            let characters = scanner.characters()?;
            self.rules.suppressed += characters.len();
            if self.rules.suppressed > MOST_ITEMS {
                return self.refuse(span, format!("more than {MOST_ITEMS} characters"), help);
            }
            self.rules.steps.push(RuleStep::Suppress(characters));
        }
        Ok(())
    }

    /// Only built-in orders can be named, so an import reads no file and cannot lead back here.
    fn import(&mut self, tag: &str, span: Span) -> Result<()> {
        self.rules.imports += 1;
        if self.rules.imports > MOST_IMPORTS {
            return self.refuse(span, format!("more than {MOST_IMPORTS} imports"), "remove some");
        }
        let is_built_in = |locale: &Locale| {
            !tag.contains(['.', '@']) && language::is_known(locale) && !languages::has_only_a_draft(locale)
        };
        let Some(locale) = language::from_tag(tag.trim_end_matches("-u-co-search")).filter(is_built_in)
        else {
            let help = "[import] takes a language tag such as sv or de-u-co-phonebk, and reads no file";
            return self.refuse(span, format!("there is no built-in order for {}", quote(tag)), help);
        };
        languages::check_type(&locale).map_err(|error| self.scanner.source.place(span.clone(), error))?;
        self.rules.add_language(&locale, span)
    }

    fn reset(&mut self, start: usize) -> Result<()> {
        let mut bracket = self.scanner.bracket()?;
        if let Some((words, span)) = bracket.clone()
            && let Some(level) = words.strip_prefix("before")
        {
            self.before = Some(match level.trim() {
                "1" => Difference::Letter,
                "2" => Difference::Accent,
                "3" => Difference::Case,
                _ => return self.refuse(span, "no such level", "write [before 1], [before 2] or [before 3]"),
            });
            bracket = self.scanner.bracket()?;
        }
        let anchor = match bracket {
            None => Anchor::Text(self.scanner.item()?),
            Some((words, span)) => Anchor::Position(self.position(words, span)?),
        };
        let end = self.scanner.offset();
        if !self.scanner.peek().is_some_and(|next| OPERATORS.contains(&next)) {
            let help = "follow it with <, <<, <<< or =, as in `&n < ng`";
            return self.refuse(start..end, "nothing is placed after this reset", help);
        }
        self.rules.steps.push(RuleStep::Reset(anchor));
        Ok(())
    }

    fn position(&self, words: &str, span: Span) -> Result<NamedPosition> {
        Ok(match words.split_whitespace().collect::<Vec<_>>()[..] {
            ["first" | "last", "tertiary", "ignorable"] => NamedPosition::Ignorable,
            ["first", "secondary", "ignorable"] => NamedPosition::FirstCase,
            ["last", "secondary", "ignorable"] => NamedPosition::LastCase,
            ["first", "primary", "ignorable"] => NamedPosition::FirstAccent,
            ["last", "primary", "ignorable"] => NamedPosition::LastAccent,
            ["first", "variable"] => NamedPosition::FirstVariable,
            ["last", "variable"] | ["variable", "top"] => NamedPosition::LastVariable,
            ["first", "regular"] => NamedPosition::FirstRegular,
            ["last", "regular"] | ["top"] => NamedPosition::LastRegular,
            ["first", "implicit"] => NamedPosition::FirstImplicit,
            _ => {
                let message = format!("the position {} is not supported", quote(&format!("[{words}]")));
                return self.refuse(span, message, "start from a letter, as in `&z` or `&[before 1]a`");
            }
        })
    }

    fn relation(&mut self, start: usize) -> Result<()> {
        let difference = self.operator();
        let mut before = self.before.take();
        let scanner = &mut self.scanner;
        if before.is_some() && before != difference {
            let help = "[before 1] goes with <, [before 2] with <<, and [before 3] with <<<";
            return Err(scanner.error_from(start, "this relation does not match its [before]").help(help));
        }
        let mut items = if scanner.eat("*") {
            scanner.characters()?.into_iter().map(String::from).collect()
        } else {
            vec![scanner.item()?]
        };
        let span = start..scanner.offset();
        let mut context = String::new();
        // What stood before a `|` turns out to be the context.
        if let Some(text) = scanner.item_after("|")? {
            context = items.concat();
            items = vec![text];
        }
        let extension = scanner.item_after("/")?.unwrap_or_default();
        if self.rules.steps.len() + items.len() > MOST_ITEMS {
            let help = "place only the letters that differ from the usual order";
            return self.refuse(span, format!("more than {MOST_ITEMS} items"), help);
        }
        for text in items {
            // A `[before n]` holds for the first item only.
            let is_before = before.take().is_some();
            let relation = RuleRelation {
                difference,
                is_before,
                context: context.clone(),
                text,
                extension: extension.clone(),
                span: span.clone(),
            };
            self.rules.steps.push(RuleStep::Relation(relation));
        }
        Ok(())
    }

    fn operator(&mut self) -> Option<Difference> {
        let spellings = [
            ("<<<<", Some(Difference::Kana)),
            ("<<<", Some(Difference::Case)),
            (",", Some(Difference::Case)),
            ("<<", Some(Difference::Accent)),
            (";", Some(Difference::Accent)),
            ("<", Some(Difference::Letter)),
            ("=", None),
        ];
        for (spelling, difference) in spellings {
            if self.scanner.eat(spelling) {
                return difference;
            }
        }
        None
    }
}
