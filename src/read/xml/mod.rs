//! XML, read as a stream with one small tree for each record. Nothing outside the file is fetched.

mod prose;

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;
use quick_xml::events::{BytesStart, Event};

use super::DEEPEST_NESTING;
use crate::diagnostic::option;
use crate::diagnostic::{Error, Result, Source, quote};
use crate::dictionary::{Markup, Rich};
use crate::parallel::{self, Threads};

pub use prose::{Inline, rich_text};

/// Bytes that repay a thread.
const WORTHWHILE: usize = 1 << 20;
/// How much text the file's own entities may stand for, in all.
const LARGEST_EXPANSION: usize = 16 << 20;
/// How deep entities may refer to each other.
const DEEPEST_ENTITY: usize = 16;

/// Names are without their namespace prefix. All that needs no decoding is borrowed from the source.
#[derive(Debug, Default)]
pub struct Element<'a> {
    pub name: &'a str,
    pub offset: usize,
    attributes: Box<[(&'a str, Cow<'a, str>)]>,
    content: Box<[XmlNode<'a>]>,
}

#[derive(Debug)]
pub enum XmlNode<'a> {
    Text(Cow<'a, str>),
    Element(Element<'a>),
}

impl<'a> Element<'a> {
    pub fn nodes(&self) -> &[XmlNode<'a>] {
        &self.content
    }

    pub fn attributes(&self) -> impl Iterator<Item = (&'a str, &str)> + Clone {
        self.attributes.iter().map(|(name, value)| (*name, value.as_ref()))
    }

    /// Whether words stand directly inside it.
    pub fn has_own_words(&self) -> bool {
        self.content
            .iter()
            .any(|node| matches!(node, XmlNode::Text(text) if text.contains(char::is_alphanumeric)))
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| value.as_ref())
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> + Clone {
        self.content.iter().filter_map(|content| match content {
            XmlNode::Element(element) => Some(element),
            XmlNode::Text(_) => None,
        })
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &Self> + Clone {
        self.children().filter(move |child| child.name == name)
    }

    pub fn first(&self, name: &str) -> Option<&Self> {
        self.all(name).next()
    }

    /// All text inside, without the line breaks and indents that only lay out the file.
    pub fn text(&self) -> Cow<'_, str> {
        self.plain_text().map_or_else(|| self.rich(|_| None).text().to_owned().into(), Cow::from)
    }

    /// The text directly inside, with its line breaks and indents.
    pub fn raw_text(&self) -> String {
        let texts = self.content.iter().filter_map(|content| match content {
            XmlNode::Text(text) => Some(text.as_ref()),
            XmlNode::Element(_) => None,
        });
        texts.collect()
    }

    /// Like [`Self::text`], with a span for each element inside to which `markup` gives a meaning.
    pub fn rich(&self, markup: impl Fn(&Self) -> Option<Markup>) -> Rich {
        rich_text(&self.content, &|element| match element.name {
            // TBX keeps the formatting codes of a source document in these.
            "bpt" | "ept" => Inline::Replaced(Rich::default()),
            "ph" if element.text().starts_with('<') => Inline::Replaced(Rich::default()),
            _ => markup(element).map_or(Inline::Plain, Inline::Marked),
        })
    }

    /// Its text with the blanks around it, if it holds no element.
    pub fn untrimmed_text(&self) -> &str {
        if let [XmlNode::Text(text)] = &*self.content { text } else { "" }
    }

    /// Its text, if it is on one line and holds no element.
    pub fn plain_text(&self) -> Option<&str> {
        match &*self.content {
            [] => Some(""),
            [XmlNode::Text(text)] if !text.contains('\n') => Some(text.trim()),
            _ => None,
        }
    }
}

/// Gives `visit` each element named in `records`, and returns the root with all else in it. No `roots` allow any.
pub fn read<'a>(
    source: Source<'a>,
    roots: &[&str],
    records: &[&str],
    visit: impl FnMut(Element<'a>),
) -> Result<Element<'a>> {
    parse(source, None, roots, records, |_| true, visit)
}

/// The whole tree. To keep it small, blank lines and indents count only in the elements named in `prose`.
pub fn read_whole<'a>(source: Source<'a>, root: &str, prose: &[&str]) -> Result<Element<'a>> {
    parse(source, None, &[root], &[], |name| prose.contains(&name), drop)
}

/// Like [`read_whole`], on several cores: a large file is divided before elements named `record`.
pub fn read_in_parts<'a>(
    source: Source<'a>,
    (root, record): (&str, &str),
    prose: &[&str],
    threads: Threads,
) -> Result<Element<'a>> {
    let read = |part| parse(source, part, &[root], &[], |name| prose.contains(&name), drop);
    let in_parts = || {
        let body = source.text.trim_end().strip_suffix(&format!("</{root}>"))?;
        let count = threads.for_work(body.len(), WORTHWHILE);
        let opening = format!("<{record} ");
        let next_record = |share: &Range<usize>| {
            memchr::memmem::find(&body.as_bytes()[share.start..], opening.as_bytes())
                .map(|at| share.start + at)
        };
        let shares = parallel::ranges(body.len(), count);
        let starts = shares[1..].iter().filter_map(next_record);
        let bounds: Vec<usize> = [0].into_iter().chain(starts).chain([body.len()]).collect();
        let parts: Vec<_> = bounds.windows(2).map(|pair| Some(pair[0]..pair[1])).collect();
        if parts.len() < 2 {
            return None;
        }
        let parts = threads.map(parts, read).into_iter().collect::<Result<Vec<_>>>().ok()?;
        parts.into_iter().reduce(|whole, part| Element {
            content: whole.content.into_iter().chain(part.content).collect(),
            ..whole
        })
    };
    // A cut inside an element or a comment fails like any fault, and one pass then finds the truth.
    in_parts().map_or_else(|| read_whole(source, root, prose), Ok)
}

/// A `part` of the text ends directly inside the root, and unless it is the first it begins there.
fn parse<'a>(
    source: Source<'a>,
    part: Option<Range<usize>>,
    roots: &[&str],
    records: &[&str],
    keeps_layout: impl Fn(&str) -> bool,
    mut visit: impl FnMut(Element<'a>),
) -> Result<Element<'a>> {
    let range = part.clone().unwrap_or(0..source.text.len());
    let mut reader = quick_xml::Reader::from_str(&source.text[range.clone()]);
    reader.config_mut().expand_empty_elements = true;
    let mut entities = Entities { declared: HashMap::default(), expanded: 0 };
    // Each open element, with the place in `content` where its own begins.
    let mut open: Vec<(Element<'a>, usize)> = Vec::new();
    if range.start > 0 {
        open.push((Element::default(), 0));
    }
    let mut content = Vec::new();
    let mut root = None;
    let mut attributes = Vec::new();
    let malformed = |offset: usize, fault: String| {
        source.error_at(offset, fault).help("the XML is damaged or cut off here; mend it or export it again")
    };
    loop {
        let offset = range.start + reader.buffer_position() as usize;
        let placed = |fault: XmlFault| fault.at(source, offset);
        let event = reader
            .read_event()
            .map_err(|cause| malformed(range.start + reader.error_position() as usize, cause.to_string()))?;
        let text = match event {
            Event::Start(_) if root.is_some() => {
                return Err(malformed(offset, "a second root element".into()));
            }
            Event::Start(_) if open.len() >= DEEPEST_NESTING => {
                let message = format!("elements are nested deeper than the limit of {DEEPEST_NESTING}");
                return Err(source.error_at(offset, message).help("check for end tags that are missing"));
            }
            Event::Start(tag) => {
                let element = start_element(source, &tag, &mut attributes, &mut entities).map_err(placed)?;
                let element = Element { offset, ..element };
                if open.is_empty() && !roots.is_empty() && !roots.contains(&element.name) {
                    let message =
                        format!("expected <{}>, found {}", roots.join("> or <"), quote(element.name));
                    return Err(source
                        .error_at(offset, message)
                        .help(format!("check {}", option("input-format"))));
                }
                open.push((element, content.len()));
                continue;
            }
            Event::End(_) => {
                let Some((element, first)) = open.pop() else { continue };
                let element = Element { content: content.split_off(first).into(), ..element };
                if open.is_empty() {
                    root = Some(element);
                } else if records.contains(&element.name) {
                    visit(element);
                } else {
                    content.push(XmlNode::Element(element));
                }
                continue;
            }
            Event::Text(text)
                if is_layout(&text)
                    && open.last().is_none_or(|(element, first)| {
                        !keeps_layout(element.name) && !matches!(content[*first..], [.., XmlNode::Text(_)])
                    }) =>
            {
                continue;
            }
            Event::Text(text) => text.xml10_content(),
            Event::CData(text) => text.xml10_content(),
            Event::GeneralRef(name) => entities.resolve(&name, 0).map_err(placed)?.into(),
            Event::DocType(declarations) => {
                entities.declare(&declarations);
                continue;
            }
            Event::Eof if part.is_some() => {
                return match open.pop() {
                    Some((root, _)) if open.is_empty() => Ok(Element { content: content.into(), ..root }),
                    _ => Err(malformed(offset, "not between two records".into())),
                };
            }
            Event::Eof => {
                let inside = open.last().map_or("before its first element".into(), |(element, _)| {
                    format!("inside <{}>", element.name)
                });
                return root.ok_or_else(|| malformed(offset, format!("the file ends {inside}")));
            }
            _ => continue,
        };
        let Some(&(_, first)) = open.last() else {
            if text.trim().is_empty() {
                continue;
            }
            return Err(malformed(offset, "text outside the root element".into()));
        };
        match content[first..].last_mut() {
            Some(XmlNode::Text(earlier)) => earlier.to_mut().push_str(&text),
            _ => content.push(XmlNode::Text(text)),
        }
    }
}

fn is_layout(text: &str) -> bool {
    text.starts_with(['\n', '\r']) && text.trim_ascii_start().is_empty()
}

/// `attributes` is an empty buffer, so that the element's own list is allocated only once.
fn start_element<'a>(
    source: Source<'a>,
    tag: &BytesStart<'_>,
    attributes: &mut Vec<(&'a str, Cow<'a, str>)>,
    entities: &mut Entities,
) -> Result<Element<'a>, XmlFault> {
    // The tag lends its parts only for as long as it lives, though they lie in the source.
    let in_source = |part: &str| source.text.get(source.span_of(part)).unwrap_or_default();
    // Looking for repeated attributes would take quadratic time.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|cause| XmlFault::Malformed(cause.to_string()))?;
        let value = in_source(&attribute.value);
        let value = if value.contains('&') { entities.expand(value, 0)?.into() } else { value.into() };
        attributes.push((in_source(attribute.key.local_name().into_inner()), value));
    }
    let name = in_source(tag.local_name().into_inner());
    Ok(Element { name, attributes: attributes.drain(..).collect(), ..Element::default() })
}

enum XmlFault {
    Malformed(String),
    UnknownEntity(String),
    TooMuchExpansion,
}

impl XmlFault {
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

    fn resolve(&mut self, name: &str, depth: usize) -> Result<String, XmlFault> {
        if let Some(text) = self.declared.get(name).cloned() {
            // Each use has a price, or empty entities could be multiplied for free.
            self.expanded += text.len() + 16;
            if self.expanded > LARGEST_EXPANSION || depth >= DEEPEST_ENTITY {
                return Err(XmlFault::TooMuchExpansion);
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
        if text == reference { Err(XmlFault::UnknownEntity(name.to_owned())) } else { Ok(text.into_owned()) }
    }

    fn expand(&mut self, text: &str, depth: usize) -> Result<String, XmlFault> {
        let mut pieces = text.split('&');
        let mut expanded = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (name, rest) =
                piece.split_once(';').ok_or_else(|| XmlFault::UnknownEntity(piece.to_owned()))?;
            expanded += &self.resolve(name, depth)?;
            expanded += rest;
        }
        Ok(expanded)
    }
}
