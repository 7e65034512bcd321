//! Tokens to sections, each a tree, and settings.

use std::vec::IntoIter;

use super::attributes::Attributes;
use super::lex::{self, TAG_NAMES, Tag, TagName, Token};
use super::settings::{Setting, Settings};
use super::tags::{self, Place};
use super::tree::{FieldName, Key, Node, Section};
use super::{Sections, silence};
use crate::diagnostic::{Error, Result, Source, nearest};

const DEEPEST_NESTING: usize = 100;

type Nodes = Vec<Node<FieldName>>;

pub fn format(source: Source<'_>) -> Result<(Sections<FieldName>, Settings)> {
    let mut tokens = lex::tokens(source)?;
    silence::apply(&mut tokens);
    let mut parser = Parser {
        source,
        tokens: tokens.into_iter(),
        settings: Settings::default(),
        set_at: Vec::new(),
        open: Vec::new(),
    };
    let mut sections = Sections::<FieldName>::default();
    let mut starts = [None; Section::COUNT];
    while let Some(token) = parser.next()? {
        let tag = match token {
            Token::Tag(tag) => tag,
            Token::Text(text) => {
                refuse_misspelt_tag(source, text)?;
                continue;
            }
        };
        let (name, refuse) = (tag.name.as_str(), |message| source.error(tag.span.clone(), message));
        let section = match tag.name {
            _ if tag.is_end => return Err(parser.stray_end(&tag)),
            TagName::Section(section) => section,
            _ => {
                return Err(refuse(format!("<{name}> stands outside any section"))
                    .help("move it between <entryprt> and </entryprt>"));
            }
        };
        if let Some(first) = starts[section as usize].replace(tag.span.start) {
            let help = format!("the first is on line {}; join the two", source.line_at(first));
            return Err(refuse(format!("there is a second <{name}>")).help(help));
        }
        Attributes::check(source, &tag, &[])?;
        sections.0[section as usize] =
            parser.body(&tag, Place { section, is_in_repeat: false, is_in_line_repeat: false })?;
    }
    if starts[Section::Entry as usize].is_none() {
        let error = source.error_at(source.text.len(), "the format has no <entryprt> section");
        return Err(error.help("add <entryprt><var name=Headword></entryprt>"));
    }
    Ok((sections, parser.settings))
}

/// Other text between the sections is a remark.
fn refuse_misspelt_tag(source: Source<'_>, text: &str) -> Result<()> {
    for after in text.split('<').skip(1) {
        let inside = after.trim_start().trim_start_matches('/');
        let (word, rest) = inside.split_at(
            inside.find(|c: char| !c.is_alphanumeric() && !"_-".contains(c)).unwrap_or(inside.len()),
        );
        let is_tag_like = rest.trim_start().starts_with('>')
            || rest.split('>').next().is_some_and(|rest| rest.contains("name="));
        let names = TAG_NAMES.into_iter().map(|(name, _)| name);
        if let Some(near) = nearest(word, names).filter(|_| is_tag_like && word.len() > 2) {
            let span = source.offset_of(after) - 1..source.span_of(word).end;
            let message = format!("unknown tag {}>", &source.text[span.clone()]);
            return Err(source.error(span, message).help(format!("did you mean <{near}>?")));
        }
    }
    Ok(())
}

struct Parser<'a> {
    source: Source<'a>,
    tokens: IntoIter<Token<'a>>,
    settings: Settings,
    set_at: Vec<(Setting, usize)>,
    open: Vec<TagName>,
}

impl<'a> Parser<'a> {
    /// The next token after any comments and settings, which may stand anywhere.
    fn next(&mut self) -> Result<Option<Token<'a>>> {
        loop {
            match self.tokens.next() {
                Some(Token::Tag(Tag { name: TagName::Comment, is_end: false, .. })) => {}
                Some(Token::Tag(tag @ Tag { name: TagName::Set, is_end: false, .. })) => self.set(&tag)?,
                other => return Ok(other),
            }
        }
    }

    fn set(&mut self, tag: &Tag<'_>) -> Result<()> {
        let source = self.source;
        let attributes = Attributes::check(source, tag, &["sysname=", "value="])?;
        let Some(((name, name_span), (value, value_span))) =
            attributes.value("sysname").zip(attributes.value("value"))
        else {
            return Err(attributes
                .error("", "<set> needs sysname= and value=")
                .help("write <set sysname=$page_length value=66>"));
        };
        let setting = Setting::named(name)
            .map_err(|(message, help)| source.error(name_span.clone(), message).help(help))?;
        if let Some(&(_, first)) = self.set_at.iter().find(|(earlier, _)| *earlier == setting) {
            let help = format!(
                "it is set on line {} too, and holds for the whole printout; remove one",
                source.line_at(first)
            );
            return Err(source.error(name_span, format!("{} is set twice", setting.name())).help(help));
        }
        self.set_at.push((setting, tag.span.start));
        self.settings
            .set(setting, value)
            .map_err(|(message, help)| source.error(value_span, message).help(help))
    }

    /// The nodes up to the end tag of `opening`.
    fn body(&mut self, opening: &Tag<'_>, place: Place) -> Result<Nodes> {
        match self.branch(opening, place)? {
            (nodes, None) => Ok(nodes),
            (_, Some(other)) => {
                let error = self.source.error(other.span, "this <else> has no <if> of its own");
                Err(error.help("an <if> takes one <else>, outside any tag that was opened in it"))
            }
        }
    }

    /// Like [`Self::body`], but also ends at an `<else>`, and returns that.
    fn branch(&mut self, opening: &Tag<'_>, place: Place) -> Result<(Nodes, Option<Tag<'a>>)> {
        if self.open.len() > DEEPEST_NESTING {
            let message = format!("tags are nested deeper than the limit of {DEEPEST_NESTING} levels");
            return Err(self.source.error(opening.span.clone(), message).help("close some of them earlier"));
        }
        self.open.push(opening.name);
        let mut nodes = Vec::new();
        let end = loop {
            match self.next()? {
                None => return Err(self.unclosed(opening, None)),
                Some(Token::Text(text)) => nodes.extend(Node::lines(text)),
                Some(Token::Tag(tag)) => match tag.name {
                    name if tag.is_end && name == opening.name => break tag,
                    name if tag.is_end && !self.open.contains(&name) => return Err(self.stray_end(&tag)),
                    _ if tag.is_end => return Err(self.unclosed(opening, Some(&tag))),
                    TagName::Section(_) => return Err(self.unclosed(opening, Some(&tag))),
                    TagName::Else => break tag,
                    _ => nodes.push(self.node(&tag, place)?),
                },
            }
        };
        self.open.pop();
        Attributes::check(self.source, &end, &[])?;
        Ok((nodes, (!end.is_end).then_some(end)))
    }

    fn node(&mut self, tag: &Tag<'_>, place: Place) -> Result<Node<FieldName>> {
        let source = self.source;
        Ok(match tag.name {
            TagName::Repeat => {
                let repeat = tags::repeat(source, tag, place)?;
                let inside = Place {
                    is_in_repeat: true,
                    is_in_line_repeat: matches!(repeat.key, Key::Lines),
                    ..place
                };
                Node::Repeat(repeat, self.body(tag, inside)?)
            }
            TagName::If => {
                let condition = tags::condition(source, tag, place)?;
                let (then, other) = self.branch(tag, place)?;
                let otherwise = if other.is_some() { self.body(tag, place)? } else { Vec::new() };
                Node::If { condition, then, otherwise }
            }
            TagName::Bold | TagName::Italic => {
                Node::Styled(tags::emphasis(source, tag)?, self.body(tag, place)?)
            }
            TagName::Fill => tags::fill(source, tag)?,
            _ => tags::variable(source, tag, place)?,
        })
    }

    fn unclosed(&self, opening: &Tag<'_>, next: Option<&Tag<'_>>) -> Error {
        let name = opening.name.as_str();
        let place = next.map_or("the end of the file".into(), |next| {
            let slash = if next.is_end { "/" } else { "" };
            format!("the <{slash}{}> on line {}", next.name.as_str(), self.source.line_at(next.span.start))
        });
        self.source
            .error(opening.span.clone(), format!("<{name}> is never closed"))
            .help(format!("add </{name}> before {place}"))
    }

    fn stray_end(&self, tag: &Tag<'_>) -> Error {
        let name = tag.name.as_str();
        let help = match tag.name {
            TagName::Set | TagName::Var | TagName::Fill | TagName::Else => {
                format!("<{name}> has no end tag; remove it")
            }
            _ => format!("remove it, or add <{name}> before it"),
        };
        self.source.error(tag.span.clone(), format!("</{name}> closes nothing")).help(help)
    }
}
