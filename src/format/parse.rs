//! The tokens of one file to its settings and a tree of its tags. What the tags mean comes later.

use std::vec::IntoIter;

use super::attributes::TagAttributes;
use super::lex::{self, Literal, Syntax, Tag, TagName, Token};
use super::settings::{Setting, Settings};
use super::silence;
use crate::diagnostic::{Error, Result, Source, nearest, quote};

const DEEPEST_NESTING: usize = 100;

/// What stands between a tag and its end tag.
pub enum Child<'a> {
    Text(Literal<'a>),
    Element(TagElement<'a>),
}

/// A tag, with all that stands before its end tag.
pub struct TagElement<'a> {
    pub tag: Tag<'a>,
    pub body: Vec<Child<'a>>,
    /// The `<elseif>` or `<else>` that follows this branch.
    pub alternative: Option<Box<TagElement<'a>>>,
}

/// The sections and definitions of a file. Its `<set>` tags change `settings`.
pub fn file<'a>(source: Source<'a>, syntax: Syntax, settings: &mut Settings) -> Result<Vec<TagElement<'a>>> {
    let mut tokens = lex::tokens(source, syntax)?;
    silence::apply(&mut tokens);
    let mut parser =
        FormatParser { source, tokens: tokens.into_iter(), settings, set_at: Vec::new(), open: Vec::new() };
    let mut elements = Vec::new();
    // Where each section, part and style is defined, to refuse a second definition.
    let mut starts = foldhash::HashMap::default();
    while let Some(token) = parser.next()? {
        let tag = match token {
            Token::Tag(tag) => tag,
            Token::Text(text) => {
                refuse_misspelt_tag(source, syntax, text.typed)?;
                continue;
            }
        };
        let name = tag.name.as_str();
        let refuse = |message| source.error(tag.span.clone(), message);
        let (subject, hint) = match (tag.name, tag.value("part"), tag.value("style")) {
            _ if tag.is_end => return Err(parser.stray_end(&tag)),
            (TagName::Include, ..) => continue,
            (TagName::Section(_), ..) => {
                TagAttributes::check(source, &tag, &[])?;
                (format!("<{name}>"), "join the two")
            }
            (TagName::Define, Some(part), _) => {
                TagAttributes::check(source, &tag, &["part="])?;
                (format!("part {}", quote(part)), "remove one")
            }
            (TagName::Define, None, Some(style)) => (format!("style {}", quote(style)), "remove one"),
            (TagName::Define, ..) => {
                return Err(refuse("<define> needs part= or style=".into())
                    .help("write <define style=headword $bold>"));
            }
            _ => {
                return Err(refuse(format!("<{name}> stands outside any section"))
                    .help("move it between <entryprt> and </entryprt>"));
            }
        };
        if let Some(first) = starts.insert(subject.to_lowercase(), tag.span.start) {
            let help = format!("the first is on line {}; {hint}", source.line_at(first));
            return Err(refuse(format!("there is a second {subject}")).help(help));
        }
        elements.push(parser.element(tag)?);
    }
    Ok(elements)
}

pub fn check_depth(depth: usize, source: Source<'_>, tag: &Tag<'_>) -> Result<()> {
    if depth > DEEPEST_NESTING {
        let message = format!("tags are nested deeper than the limit of {DEEPEST_NESTING} levels");
        return Err(source.error(tag.span.clone(), message).help("close some of them earlier"));
    }
    Ok(())
}

/// Text between the sections is a remark and is ignored, unless it looks like a misspelt tag.
fn refuse_misspelt_tag(source: Source<'_>, syntax: Syntax, text: &str) -> Result<()> {
    for after in text.split('<').skip(1) {
        let inside = after.trim_start().trim_start_matches('/');
        let (word, rest) = inside.split_at(
            inside.find(|c: char| !c.is_alphanumeric() && !"_-".contains(c)).unwrap_or(inside.len()),
        );
        let is_tag_like = rest.trim_start().starts_with('>')
            || rest.split('>').next().is_some_and(|rest| rest.contains("name="));
        let names = syntax.tags().iter().map(|&(name, _)| name);
        if is_tag_like
            && word.len() > 2
            && let Some(near) = nearest(word, names)
        {
            let span = source.offset_of(after) - 1..source.span_of(word).end;
            let message = format!("unknown tag {}>", &source.text[span.clone()]);
            return Err(source.error(span, message).help(format!("did you mean <{near}>?")));
        }
    }
    Ok(())
}

struct FormatParser<'a, 's> {
    source: Source<'a>,
    tokens: IntoIter<Token<'a>>,
    settings: &'s mut Settings,
    /// Each setting so far, with the offset of its tag.
    set_at: Vec<(Setting, usize)>,
    /// The tags that wait for their end tags.
    open: Vec<TagName>,
}

impl<'a> FormatParser<'a, '_> {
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
        let attributes = TagAttributes::check(source, tag, &["sysname=", "value="])?;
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

    fn element(&mut self, tag: Tag<'a>) -> Result<TagElement<'a>> {
        if !has_body(&tag) {
            return Ok(TagElement { tag, body: Vec::new(), alternative: None });
        }
        let opening = Tag { attributes: Vec::new(), span: tag.span.clone(), ..tag };
        self.branch(tag, &opening)
    }

    /// Reads what follows `tag`, which is `opening` or one of its alternatives.
    fn branch(&mut self, tag: Tag<'a>, opening: &Tag<'_>) -> Result<TagElement<'a>> {
        check_depth(self.open.len(), self.source, &tag)?;
        self.open.push(opening.name);
        let mut body = Vec::new();
        let alternative = loop {
            match self.next()? {
                None => return Err(self.unclosed(opening, None)),
                Some(Token::Text(text)) => body.push(Child::Text(text)),
                Some(Token::Tag(next)) => match next.name {
                    name if next.is_end && name == opening.name => {
                        TagAttributes::check(self.source, &next, &[])?;
                        break None;
                    }
                    name if next.is_end && !self.open.contains(&name) => return Err(self.stray_end(&next)),
                    _ if next.is_end => return Err(self.unclosed(opening, Some(&next))),
                    TagName::Section(_) | TagName::Define | TagName::Include => {
                        return Err(self.unclosed(opening, Some(&next)));
                    }
                    TagName::Else | TagName::ElseIf if matches!(tag.name, TagName::If | TagName::ElseIf) => {
                        break Some(Box::new(self.branch(next, opening)?));
                    }
                    name @ (TagName::Else | TagName::ElseIf) => {
                        let error = self
                            .source
                            .error(next.span, format!("this <{}> has no <if> of its own", name.as_str()));
                        return Err(
                            error.help("an <if> takes one <else>, outside any tag that was opened in it")
                        );
                    }
                    _ => body.push(Child::Element(self.element(next)?)),
                },
            }
        };
        self.open.pop();
        Ok(TagElement { tag, body, alternative })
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
            TagName::Define => "only a part has an end tag; remove it".into(),
            _ if !has_body(tag) => {
                format!("<{name}> has no end tag; remove it")
            }
            _ => format!("remove it, or add <{name}> before it"),
        };
        self.source.error(tag.span.clone(), format!("</{name}> closes nothing")).help(help)
    }
}

fn has_body(tag: &Tag<'_>) -> bool {
    use TagName::{Define, Else, ElseIf, Fill, Include, Set, Use, Var};
    match tag.name {
        Define => tag.value("part").is_some(),
        name => !matches!(name, Set | Var | Fill | Else | ElseIf | Use | Include),
    }
}
