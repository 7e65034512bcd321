//! The tags of all files to one tree for each section, with parts written out and styles found.

use foldhash::HashMap;

use super::attributes::TagAttributes;
use super::files::{FormatFile, LARGEST_FORMAT};
use super::lex::{Tag, TagName};
use super::parse::{self, Child, TagElement, check_depth};
use super::section::Section;
use super::settings::Settings;
use super::style::{self, Style, StyleId};
use super::tags::{self, Scope};
use super::tree::{FieldName, Key, Node, Over, Sections};
use crate::diagnostic::{Error, Result, Source, Span, quote, suggest};

const MOST_STYLES: usize = 1000;

type UnboundNodes = Vec<Node<FieldName>>;

/// A section, part or style in a later file replaces its namesake in an earlier one. The user's file comes last.
pub fn format(files: &[FormatFile]) -> Result<(Sections<FieldName>, Settings, Vec<Style>)> {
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
    let mut chosen = [None; Section::COUNT];
    let mut part_names = Vec::new();
    for (file, elements) in parsed.iter().enumerate() {
        for element in elements {
            if let TagName::Section(section) = element.tag.name {
                chosen[section as usize] = Some((section, file, element));
            } else if let Some(name) = element.tag.value("part").map(str::to_lowercase) {
                expander.parts.insert(name.clone(), DefinedPart { file, element, is_used: false });
                part_names.push(name);
            } else {
                expander.define_style(file, &element.tag)?;
            }
        }
    }
    if let (None, Some(own)) = (chosen[Section::Entry as usize], files.last()) {
        let error = own.source().error_at(own.text.len(), "the format has no <entryprt> section");
        return Err(error.help("add <entryprt><var name=Headword></entryprt>"));
    }
    let mut sections = Sections::default();
    for (section, file, element) in chosen.into_iter().flatten() {
        sections.0[section as usize] = expander.nodes(&element.body, Scope::new(section, file))?;
    }
    for name in &part_names {
        expander.check_if_unused(name)?;
    }
    Ok((sections, settings, expander.styles))
}

#[derive(Clone, Copy)]
struct DefinedPart<'a> {
    file: usize,
    element: &'a TagElement<'a>,
    is_used: bool,
}

struct Expander<'a> {
    files: &'a [FormatFile],
    /// By their names in lower case.
    parts: HashMap<String, DefinedPart<'a>>,
    styles: Vec<Style>,
    /// The parts that are being written out.
    in_use: Vec<String>,
    /// The bytes written out so far.
    size: usize,
    depth: usize,
}

impl<'a> Expander<'a> {
    fn source(&self, scope: Scope) -> Source<'a> {
        self.files[scope.file].source()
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

    /// A part that nothing uses must still be right for an entry, a head, a row or the back.
    fn check_if_unused(&mut self, name: &str) -> Result<()> {
        let Some(&DefinedPart { file, element, is_used: false }) = self.parts.get(name) else {
            return Ok(());
        };
        let mut check = |section, is_in_row| {
            self.in_use = vec![name.to_owned()];
            self.depth = 0;
            self.nodes(&element.body, Scope { is_in_field: true, is_in_row, ..Scope::new(section, file) })
                .map(drop)
        };
        let outcome = check(Section::Entry, false);
        if outcome.is_ok()
            || check(Section::Head, false).is_ok()
            || check(Section::Entry, true).is_ok()
            || check(Section::Back, false).is_ok()
        {
            return Ok(());
        }
        outcome
    }

    fn nodes(&mut self, body: &[Child<'_>], scope: Scope) -> Result<UnboundNodes> {
        let mut nodes = Vec::new();
        let mut follows_part = false;
        for child in body {
            match child {
                Child::Text(text) if scope.is_in_row && text.typed.trim().is_empty() => {}
                Child::Text(text) if scope.is_in_row => {
                    let source = self.source(scope);
                    return Err(outside_cell(source, source.span_of(text.typed.trim())));
                }
                Child::Text(text) if scope.is_in_flow => nodes.extend(words(text.typed)),
                // A part may have ended its line already, so the line end after `<use>` is a soft one.
                Child::Text(text) => match text.printed.trim_start_matches([' ', '\t']).strip_prefix('\n') {
                    Some(rest) if follows_part => {
                        nodes.push(Node::SoftLineEnd);
                        nodes.extend(Node::lines(rest));
                    }
                    _ => nodes.extend(Node::lines(text.printed)),
                },
                Child::Element(element) => nodes.append(&mut self.element(element, scope)?),
            }
            follows_part = matches!(child, Child::Element(element) if element.tag.name == TagName::Use);
            self.size += match child {
                Child::Text(text) => text.typed.len(),
                Child::Element(element) => element.tag.span.len(),
            };
        }
        Ok(nodes)
    }

    fn body(&mut self, element: &TagElement<'_>, scope: Scope) -> Result<UnboundNodes> {
        check_depth(self.depth, self.source(scope), &element.tag)?;
        self.depth += 1;
        let nodes = self.nodes(&element.body, scope)?;
        self.depth -= 1;
        Ok(nodes)
    }

    fn element(&mut self, element: &TagElement<'_>, scope: Scope) -> Result<UnboundNodes> {
        let source = self.source(scope);
        let tag = &element.tag;
        let node = match tag.name {
            TagName::Use => return self.part(tag, scope),
            TagName::Else => {
                TagAttributes::check(source, tag, &[])?;
                return self.body(element, scope);
            }
            TagName::Repeat => {
                let repeat = tags::repeat(source, tag, scope)?;
                let is_in_line_repeat = matches!(repeat.key, Key::Lines);
                Node::Repeat(
                    repeat,
                    self.body(element, Scope { is_in_repeat: true, is_in_line_repeat, ..scope })?,
                )
            }
            TagName::Each => {
                let each = tags::each(source, tag, scope)?;
                let inside = match each.over {
                    Over::Nodes(level) => Scope { level, ..scope },
                    Over::Items(_) => scope,
                    Over::Entries => Scope { has_entry: true, ..scope },
                    Over::Fields(..) | Over::Chosen(_) => Scope { is_in_field: true, ..scope },
                };
                Node::Each(each, self.body(element, inside)?)
            }
            TagName::If | TagName::ElseIf => {
                let condition = tags::condition(source, tag, scope)?;
                let then = self.body(element, scope)?;
                self.depth += 1;
                let otherwise = match &element.alternative {
                    Some(alternative) => self.element(alternative, scope)?,
                    None => Vec::new(),
                };
                self.depth -= 1;
                Node::If { condition, then, otherwise }
            }
            TagName::Row => {
                let is_head = tags::row(source, tag, scope)?;
                Node::Row(is_head, self.body(element, Scope { is_in_row: true, is_in_table: true, ..scope })?)
            }
            TagName::Cell => self.cell(element, scope)?,
            _ if scope.is_in_row => return Err(outside_cell(source, tag.span.clone())),
            TagName::Flow if scope.is_in_flow && !scope.is_in_bare_cell => {
                let error =
                    source.error(tag.span.clone(), "a <flow> is one paragraph, and cannot hold another");
                return Err(error.help("move this one after </flow>"));
            }
            TagName::Flow => {
                let style = self
                    .style(&TagAttributes::check(source, tag, &["style="])?)?
                    .and_then(|style| style.styling.name);
                Node::Flow(
                    style,
                    self.body(element, Scope { is_in_flow: true, is_in_bare_cell: false, ..scope })?,
                )
            }
            TagName::Span => {
                let attributes = TagAttributes::check(source, tag, &["style="])?;
                let missing =
                    || attributes.error("", "<span> needs style=").help("write <span style=example>");
                Node::Styled(
                    self.style(&attributes)?.ok_or_else(missing)?.styling,
                    self.body(element, scope)?,
                )
            }
            TagName::Bold | TagName::Italic => {
                Node::Styled(style::emphasis(source, tag)?, self.body(element, scope)?)
            }
            TagName::Fill => tags::fill(source, tag)?,
            _ => {
                let variable = tags::variable(source, tag, scope)?;
                match self.style(&TagAttributes { source, tag })? {
                    Some(style) => Node::Styled(style.styling, vec![variable]),
                    None => variable,
                }
            }
        };
        Ok(vec![node])
    }

    /// A cell is one paragraph, unless it has flows of its own.
    fn cell(&mut self, element: &TagElement<'_>, scope: Scope) -> Result<Node<FieldName>> {
        let attributes =
            TagAttributes::check(self.source(scope), &element.tag, &["style=", "width=", "$fold"])?;
        let options = tags::cell(&attributes, scope)?;
        let style = self.style(&attributes)?.and_then(|style| style.styling.name);
        let body =
            self.body(element, Scope { is_in_row: false, is_in_flow: true, is_in_bare_cell: true, ..scope })?;
        let mut has_flows = false;
        Node::walk(&body, &mut |node| has_flows |= matches!(node, Node::Flow(..)));
        Ok(Node::Cell(options, if has_flows { body } else { vec![Node::Flow(style, body)] }))
    }

    fn style(&self, attributes: &TagAttributes<'_>) -> Result<Option<&Style>> {
        let Some((name, span)) = attributes.value("style") else { return Ok(None) };
        if let Some(index) = self.style_named(name) {
            return Ok(Some(&self.styles[index]));
        }
        let hint = suggest(name, self.styles.iter().rev().map(|style| style.name.as_str()));
        let error = attributes.source.error(span, format!("unknown style {}", quote(name)));
        Err(error.help(format!("{hint} <define style={name} ...> makes a new one")))
    }

    fn part(&mut self, tag: &Tag<'_>, scope: Scope) -> Result<UnboundNodes> {
        let source = self.source(scope);
        let attributes = TagAttributes::check(source, tag, &["part="])?;
        let missing = || attributes.error("", "<use> needs part=").help("write <use part=example>");
        let (name, span) = attributes.value("part").ok_or_else(missing)?;
        let key = name.trim().to_lowercase();
        let refuse = |message| source.error(span.clone(), message);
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
        let DefinedPart { file, element, .. } = *part;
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
        let nodes = self.body(element, Scope { file, ..scope })?;
        self.in_use.pop();
        Ok(nodes)
    }
}

fn outside_cell(source: Source<'_>, span: Span) -> Error {
    source.error(span, "this stands in a <row>, but in no <cell>").help("put it between <cell> and </cell>")
}

/// Text in a flow, where any run of blanks and line ends counts as one blank.
fn words(text: &str) -> UnboundNodes {
    let is_blank = |sign: char| sign.is_ascii_whitespace();
    let words = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let mut nodes = Vec::new();
    if text.starts_with(is_blank) {
        nodes.push(Node::Blank);
    }
    if !words.is_empty() {
        nodes.push(Node::Text(words));
    }
    if text.ends_with(is_blank) {
        nodes.push(Node::Blank);
    }
    nodes
}
