//! XML, read as a stream with one small tree for each record. Nothing outside the file is fetched.

use foldhash::HashMap;
use quick_xml::events::{BytesStart, Event};

use super::DEEPEST_NESTING;
use crate::diagnostic::{Error, Result, Source, quote};

/// How much text the file's own entities may stand for, in all.
const LARGEST_EXPANSION: usize = 16 << 20;
/// How deep entities may refer to each other.
const DEEPEST_ENTITY: usize = 16;

/// Names are without their namespace prefix.
#[derive(Debug, Default)]
pub struct Element {
    pub name: String,
    pub offset: usize,
    attributes: Vec<(String, String)>,
    content: Vec<Content>,
}

#[derive(Debug)]
enum Content {
    Text(String),
    Element(Element),
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> + Clone {
        self.content.iter().filter_map(|content| match content {
            Content::Element(element) => Some(element),
            Content::Text(_) => None,
        })
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> + Clone {
        self.children().filter(move |child| child.name == name)
    }

    /// All text inside, without the line breaks and indents that only lay out the file.
    pub fn text(&self) -> String {
        let mut text = String::new();
        self.push_text(&mut text);
        let lines: Vec<&str> = text.split('\n').collect();
        let mut joined = String::with_capacity(text.len());
        for line in lines.into_iter().filter(|line| !line.trim().is_empty()) {
            if !joined.is_empty() {
                joined.push(if line.starts_with([' ', '\t']) { ' ' } else { '\n' });
            }
            joined.push_str(line.trim());
        }
        joined
    }

    fn push_text(&self, text: &mut String) {
        for content in &self.content {
            match content {
                Content::Text(part) => text.push_str(part),
                // TBX keeps the formatting codes of a source document in these.
                Content::Element(code)
                    if matches!(code.name.as_str(), "bpt" | "ept")
                        || code.name == "ph" && code.text().starts_with('<') => {}
                Content::Element(element) => element.push_text(text),
            }
        }
    }

    fn append_text(&mut self, text: &str) {
        match self.content.last_mut() {
            Some(Content::Text(earlier)) => earlier.push_str(text),
            _ => self.content.push(Content::Text(text.to_owned())),
        }
    }
}

/// Gives `visit` each element named in `records`, and returns the root with all else in it.
pub fn read(
    source: Source<'_>,
    roots: &[&str],
    records: &[&str],
    mut visit: impl FnMut(Element),
) -> Result<Element> {
    let mut reader = quick_xml::Reader::from_str(source.text);
    reader.config_mut().expand_empty_elements = true;
    let mut entities = Entities { declared: HashMap::default(), expanded: 0 };
    let (mut open, mut root) = (Vec::<Element>::new(), None);
    let malformed = |offset: usize, fault: String| {
        source.error_at(offset, fault).help("the XML is damaged or cut off here; mend it or export it again")
    };
    loop {
        let offset = reader.buffer_position() as usize;
        let placed = |fault: Fault| fault.at(source, offset);
        let event = reader
            .read_event()
            .map_err(|cause| malformed(reader.error_position() as usize, cause.to_string()))?;
        let text = match event {
            Event::Start(_) if root.is_some() => {
                return Err(malformed(offset, "a second root element".into()));
            }
            Event::Start(_) if open.len() >= DEEPEST_NESTING => {
                let message = format!("elements are nested deeper than the limit of {DEEPEST_NESTING}");
                return Err(source.error_at(offset, message).help("check for end tags that are missing"));
            }
            Event::Start(tag) => {
                let element = start_element(&tag, offset, &mut entities).map_err(placed)?;
                if open.is_empty() && !roots.contains(&element.name.as_str()) {
                    let message =
                        format!("expected <{}>, found {}", roots.join("> or <"), quote(&element.name));
                    return Err(source.error_at(offset, message).help("check --input-format"));
                }
                open.push(element);
                continue;
            }
            Event::End(_) => {
                match (open.pop(), open.last_mut()) {
                    (Some(element), Some(_)) if records.contains(&element.name.as_str()) => visit(element),
                    (Some(element), Some(parent)) => parent.content.push(Content::Element(element)),
                    (element, _) => root = element,
                }
                continue;
            }
            Event::Text(text) => text.xml10_content().into_owned(),
            Event::CData(text) => text.xml10_content().into_owned(),
            Event::GeneralRef(name) => entities.resolve(&name, 0).map_err(placed)?,
            Event::DocType(declarations) => {
                entities.declare(&declarations);
                continue;
            }
            Event::Eof => {
                let inside = open.last().map_or("before its first element".into(), |element| {
                    format!("inside <{}>", element.name)
                });
                return root.ok_or_else(|| malformed(offset, format!("the file ends {inside}")));
            }
            _ => continue,
        };
        match open.last_mut() {
            Some(element) => element.append_text(&text),
            None if text.trim().is_empty() => {}
            None => return Err(malformed(offset, "text outside the root element".into())),
        }
    }
}

fn start_element(tag: &BytesStart<'_>, offset: usize, entities: &mut Entities) -> Result<Element, Fault> {
    let mut attributes = Vec::new();
    // Looking for repeated attributes would take quadratic time.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|cause| Fault::Malformed(cause.to_string()))?;
        attributes.push((
            attribute.key.local_name().into_inner().to_owned(),
            entities.expand(&attribute.value, 0)?,
        ));
    }
    Ok(Element { name: tag.local_name().into_inner().to_owned(), offset, attributes, content: Vec::new() })
}

enum Fault {
    Malformed(String),
    UnknownEntity(String),
    TooMuchExpansion,
}

impl Fault {
    fn at(self, source: Source<'_>, offset: usize) -> Error {
        let (message, help) = match self {
            Self::Malformed(cause) => (cause, "the XML is damaged here; mend it or export it again"),
            Self::UnknownEntity(name) => (
                format!("the entity {} is not defined in this file", quote(&format!("&{name};"))),
                "external entities are never read; write out the text, or write `&` as `&amp;`",
            ),
            Self::TooMuchExpansion => (
                format!(
                    "entities expand past the limit of {} MB or {DEEPEST_ENTITY} levels",
                    LARGEST_EXPANSION >> 20
                ),
                "write out the text in place of the entities",
            ),
        };
        source.error_at(offset, message).help(help)
    }
}

struct Entities {
    declared: HashMap<String, String>,
    expanded: usize,
}

impl Entities {
    /// Notes each `<!ENTITY name "text">`.
    fn declare(&mut self, doctype: &str) {
        for declaration in doctype.split("<!ENTITY").skip(1) {
            let Some((name, rest)) = declaration.trim_start().split_once(char::is_whitespace) else {
                continue;
            };
            let quoted = |quote: char| Some(rest.trim_start().strip_prefix(quote)?.split_once(quote)?.0);
            if let Some(text) = quoted('"').or_else(|| quoted('\'')) {
                self.declared.entry(name.to_owned()).or_insert_with(|| text.to_owned());
            }
        }
    }

    fn resolve(&mut self, name: &str, depth: usize) -> Result<String, Fault> {
        if let Some(text) = self.declared.get(name).cloned() {
            // Each use has a price, or empty entities could be multiplied for free.
            self.expanded += text.len() + 16;
            if self.expanded > LARGEST_EXPANSION || depth >= DEEPEST_ENTITY {
                return Err(Fault::TooMuchExpansion);
            }
            return self.expand(&text, depth + 1);
        }
        let code = match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok(),
            None => name.strip_prefix('#').and_then(|digits| digits.parse().ok()),
        };
        if let Some(character) = code.and_then(char::from_u32) {
            return Ok(character.into());
        }
        let reference = format!("&{name};");
        let text = html_escape::decode_html_entities(&reference);
        if text == reference { Err(Fault::UnknownEntity(name.to_owned())) } else { Ok(text.into_owned()) }
    }

    fn expand(&mut self, text: &str, depth: usize) -> Result<String, Fault> {
        let mut pieces = text.split('&');
        let mut expanded = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (name, rest) = piece.split_once(';').ok_or_else(|| Fault::UnknownEntity(piece.to_owned()))?;
            expanded += &self.resolve(name, depth)?;
            expanded += rest;
        }
        Ok(expanded)
    }
}
