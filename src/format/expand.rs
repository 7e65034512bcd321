//! The tags of all files to one tree for each section, with parts written out and styles found.

use foldhash::HashMap;

use super::attributes::Attributes;
use super::files::{File, LARGEST_FORMAT};
use super::lex::{Tag, TagName};
use super::parse::{self, Content, Element, check_depth};
use super::section::Section;
use super::settings::Settings;
use super::style::{self, Style, StyleId};
use super::tags::{self, Place};
use super::tree::{FieldName, Key, Node, Over, Sections};
use crate::diagnostic::{Result, Source, quote, suggest};

const MOST_STYLES: usize = 1000;

type Nodes = Vec<Node<FieldName>>;

/// What a later file has replaces the same in an earlier one. The last is the format's own.
pub fn format(files: &[File]) -> Result<(Sections<FieldName>, Settings, Vec<Style>)> {
    let mut settings = Settings::default();
    let parsed = files.iter().map(|file| parse::file(file.source(), file.syntax, &mut settings));
    let parsed = parsed.collect::<Result<Vec<_>>>()?;
    let mut expander = Expander {
        files,
        parts: HashMap::default(),
        styles: Vec::new(),
        in_use: Vec::new(),
        size: 0,
        depth: 0,
    };
    let (mut chosen, mut parts) = ([None; Section::COUNT], Vec::new());
    for (file, element) in
        parsed.iter().enumerate().flat_map(|(file, all)| all.iter().map(move |one| (file, one)))
    {
        match (element.tag.name, element.tag.value("part").map(str::to_lowercase)) {
            (TagName::Section(section), _) => chosen[section as usize] = Some((section, file, element)),
            (_, Some(name)) => {
                expander.parts.insert(name.clone(), Part { file, element, is_used: false });
                parts.push(name);
            }
            (_, None) => expander.define_style(file, &element.tag)?,
        }
    }
    if let (None, Some(own)) = (chosen[Section::Entry as usize], files.last()) {
        let error = own.source().error_at(own.text.len(), "the format has no <entryprt> section");
        return Err(error.help("add <entryprt><var name=Headword></entryprt>"));
    }
    let mut sections = Sections::default();
    for (section, file, element) in chosen.into_iter().flatten() {
        sections.0[section as usize] = expander.nodes(&element.body, Place::new(section, file))?;
    }
    parts.iter().try_for_each(|name| expander.check_if_unused(name))?;
    Ok((sections, settings, expander.styles))
}

#[derive(Clone, Copy)]
struct Part<'a> {
    file: usize,
    element: &'a Element<'a>,
    is_used: bool,
}

struct Expander<'a> {
    files: &'a [File],
    /// By their names in lower case.
    parts: HashMap<String, Part<'a>>,
    styles: Vec<Style>,
    /// The parts that are being written out.
    in_use: Vec<String>,
    /// The bytes written out so far.
    size: usize,
    depth: usize,
}

impl<'a> Expander<'a> {
    fn source(&self, place: Place) -> Source<'a> {
        self.files[place.file].source()
    }

    fn style_named(&self, name: &str) -> Option<usize> {
        let name = style::plain_name(name).to_lowercase();
        self.styles.iter().position(|style| style.name.to_lowercase() == name)
    }

    fn define_style(&mut self, file: usize, tag: &Tag<'_>) -> Result<()> {
        let source = self.files[file].source();
        let index = self.style_named(tag.value("style").unwrap_or_default()).unwrap_or(self.styles.len());
        if index >= MOST_STYLES {
            let error = source
                .error(tag.span.clone(), format!("there are more styles than the limit of {MOST_STYLES}"));
            return Err(error.help("remove those that are not used"));
        }
        self.styles.resize_with(self.styles.len().max(index + 1), Style::default);
        self.styles[index] = style::definition(source, tag, StyleId(index as u16))?;
        Ok(())
    }

    /// A part that nothing uses must still be right for an entry or for a head.
    fn check_if_unused(&mut self, name: &str) -> Result<()> {
        let Some(&Part { file, element, is_used: false }) = self.parts.get(name) else { return Ok(()) };
        let mut check = |section| {
            (self.in_use, self.depth) = (vec![name.to_owned()], 0);
            self.nodes(&element.body, Place { is_in_field: true, ..Place::new(section, file) }).map(drop)
        };
        check(Section::Entry).or_else(|error| check(Section::Head).map_err(|_| error))
    }

    fn nodes(&mut self, body: &[Content<'_>], place: Place) -> Result<Nodes> {
        let (mut nodes, mut follows_part) = (Vec::new(), false);
        for content in body {
            match content {
                Content::Text(text) if place.is_in_flow => nodes.extend(words(text.typed)),
                // A part may end its own lines.
                Content::Text(text) => {
                    match text.printed.trim_start_matches([' ', '\t']).strip_prefix('\n') {
                        Some(rest) if follows_part => {
                            nodes.extend([Node::SoftLineEnd].into_iter().chain(Node::lines(rest)))
                        }
                        _ => nodes.extend(Node::lines(text.printed)),
                    }
                }
                Content::Element(element) => nodes.append(&mut self.element(element, place)?),
            }
            follows_part = matches!(content, Content::Element(element) if element.tag.name == TagName::Use);
            self.size += match content {
                Content::Text(text) => text.typed.len(),
                Content::Element(element) => element.tag.span.len(),
            };
        }
        Ok(nodes)
    }

    fn body(&mut self, element: &Element<'_>, place: Place) -> Result<Nodes> {
        check_depth(self.depth, self.source(place), &element.tag)?;
        self.depth += 1;
        let nodes = self.nodes(&element.body, place)?;
        self.depth -= 1;
        Ok(nodes)
    }

    fn element(&mut self, element: &Element<'_>, place: Place) -> Result<Nodes> {
        let (source, tag) = (self.source(place), &element.tag);
        let node = match tag.name {
            TagName::Use => return self.part(tag, place),
            TagName::Else => {
                return Attributes::check(source, tag, &[]).and_then(|_| self.body(element, place));
            }
            TagName::Repeat => {
                let repeat = tags::repeat(source, tag, place)?;
                let is_in_line_repeat = matches!(repeat.key, Key::Lines);
                Node::Repeat(
                    repeat,
                    self.body(element, Place { is_in_repeat: true, is_in_line_repeat, ..place })?,
                )
            }
            TagName::Each => {
                let each = tags::each(source, tag, place)?;
                let inside = match each.over {
                    Over::Nodes(level) => Place { level, ..place },
                    Over::Items(_) => place,
                    Over::Fields(..) => Place { is_in_field: true, ..place },
                };
                Node::Each(each, self.body(element, inside)?)
            }
            TagName::If | TagName::ElseIf => {
                let (condition, then) = (tags::condition(source, tag, place)?, self.body(element, place)?);
                self.depth += 1;
                let otherwise =
                    element.alternative.as_ref().map(|other| self.element(other, place)).transpose()?;
                self.depth -= 1;
                Node::If { condition, then, otherwise: otherwise.unwrap_or_default() }
            }
            TagName::Flow if place.is_in_flow => {
                let error =
                    source.error(tag.span.clone(), "a <flow> is one paragraph, and cannot hold another");
                return Err(error.help("move this one after </flow>"));
            }
            TagName::Flow => {
                let style = self
                    .style(&Attributes::check(source, tag, &["style="])?)?
                    .and_then(|style| style.styling.name);
                Node::Flow(style, self.body(element, Place { is_in_flow: true, ..place })?)
            }
            TagName::Span => {
                let attributes = Attributes::check(source, tag, &["style="])?;
                let lacking =
                    || attributes.error("", "<span> needs style=").help("write <span style=example>");
                Node::Styled(
                    self.style(&attributes)?.ok_or_else(lacking)?.styling,
                    self.body(element, place)?,
                )
            }
            TagName::Bold | TagName::Italic => {
                Node::Styled(style::emphasis(source, tag)?, self.body(element, place)?)
            }
            TagName::Fill => tags::fill(source, tag)?,
            _ => match (tags::variable(source, tag, place)?, self.style(&Attributes { source, tag })?) {
                (variable, Some(style)) => Node::Styled(style.styling, vec![variable]),
                (variable, None) => variable,
            },
        };
        Ok(vec![node])
    }

    fn style(&self, attributes: &Attributes<'_>) -> Result<Option<&Style>> {
        let Some((name, span)) = attributes.value("style") else { return Ok(None) };
        let unknown = || {
            let help = suggest(name, self.styles.iter().rev().map(|style| style.name.as_str()));
            let error = attributes.source.error(span, format!("unknown style {}", quote(name)));
            error.help(format!("{help} <define style={name} ...> makes a new one"))
        };
        self.style_named(name).map(|index| Some(&self.styles[index])).ok_or_else(unknown)
    }

    fn part(&mut self, tag: &Tag<'_>, place: Place) -> Result<Nodes> {
        let source = self.source(place);
        let attributes = Attributes::check(source, tag, &["part="])?;
        let lacking = || attributes.error("", "<use> needs part=").help("write <use part=example>");
        let (name, span) = attributes.value("part").ok_or_else(lacking)?;
        let (key, refuse) = (name.trim().to_lowercase(), |message| source.error(span.clone(), message));
        let Some(part) = self.parts.get_mut(&key) else {
            let mut names: Vec<&str> = self.parts.keys().map(String::as_str).collect();
            names.sort_unstable();
            let help = if names.is_empty() {
                format!("add <define part={name}>...</define>")
            } else {
                suggest(name, names)
            };
            return Err(refuse(format!("unknown part {}", quote(name))).help(help));
        };
        part.is_used = true;
        let Part { file, element, .. } = *part;
        if self.in_use.contains(&key) {
            return Err(refuse(format!("the part {} uses itself", quote(name)))
                .help("write out what it should print; a part replaces the included one of its name"));
        }
        if self.size > LARGEST_FORMAT {
            let message = format!(
                "with its parts written out, the format is larger than the limit of {} MB",
                LARGEST_FORMAT >> 20
            );
            return Err(refuse(message).help("let fewer parts use other parts several times"));
        }
        self.in_use.push(key);
        let nodes = self.body(element, Place { file, ..place })?;
        self.in_use.pop();
        Ok(nodes)
    }
}

/// Text in a flow.
fn words(text: &str) -> impl Iterator<Item = Node<FieldName>> {
    let is_blank = |sign: char| sign.is_ascii_whitespace();
    let words = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let [before, after] =
        [text.starts_with(is_blank), text.ends_with(is_blank)].map(|has| has.then_some(Node::Blank));
    [before, (!words.is_empty()).then_some(Node::Text(words)), after].into_iter().flatten()
}
