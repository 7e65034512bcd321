//! XML that repeats one element: home-made lists, Lexonomy, XDXF. It is rewritten as JSON, and so has its rules.

use foldhash::{HashMap, HashSet};

use super::json::{self, OriginalFile};
use super::xml_outline::{level_key, names_of_one_word, record_name, repeated_meaning};
use crate::diagnostic::{Code, Error, Result, Source, Warnings, list, option, quote};
use crate::dictionary::{Builder, Markup, Rich, Role, is_html_tag};
use crate::language;
use crate::read::guess::Clue;
use crate::read::input::{Input, Match};
use crate::read::lexicon::sfm;
use crate::read::refusal;
use crate::read::table::note_metadata;
use crate::read::xml::{self, Element, Inline, XmlNode};
use crate::text::is_among;

/// The whole tree is held in memory.
const MOST_ELEMENTS: usize = 8_000_000;
/// Bytes of names and titles that may be copied to the values which they hold for.
const LARGEST_REPETITION: usize = 64 << 20;
/// Beside the entries, these describe the file.
const HEADERS: &str =
    "meta_info meta metadata header head info description abbreviations author version date license";
/// XDXF's elements, and the keys that they become.
#[rustfmt::skip]
const XDXF: [(&str, &str); 16] = [
    ("k", "Headword"), ("tr", "Pronunciation"), ("gr", "Part of Speech"), ("pos", "Part of Speech"),
    ("def", "sense"), ("deftext", "Definition"), ("dtrn", "Translation"), ("ex", "examples"),
    ("ex_orig", "text"), ("ex_tran", "translation"), ("etm", "Etymology"), ("co", "Comments"),
    ("sr", "See also"), ("categ", "Category"), ("rref", "File"), ("iref", "Link"),
];
const XDXF_INLINE: &str = "c abr abbr kref opt nu mrkd di";

pub fn sniff(input: Input<'_>) -> Match {
    let Some(root) = input.root_element().filter(|root| !refusal::knows_root(root)) else { return Match::No };
    if input.head().starts_with("<?xml") || matches!(input.extension, "xml" | "xdxf") {
        return Match::Sure;
    }
    Match::likely_if(input.source.text.trim_end().ends_with(&format!("</{root}>")) && !is_html_tag(root))
}

pub fn read(input: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let source = input.source;
    let bytes = source.text.as_bytes();
    let mut elements = memchr::memchr_iter(b'<', bytes).filter(|at| bytes.get(at + 1) != Some(&b'/'));
    if let Some(offset) = elements.nth(MOST_ELEMENTS) {
        let message =
            format!("there are more elements than the limit of {} million", MOST_ELEMENTS / 1_000_000);
        return Err(source.error_at(offset, message).help("divide the file, or export it as CSV or JSON"));
    }
    let root = xml::read(source, &[], &[], drop)?;
    if has_toolbox_markers(&root) {
        let mut markers = String::new();
        let mut original = OriginalFile { source, places: Vec::new() };
        sfm::from_xml(&root, &mut markers, &mut original.places);
        let name = &format!("{}, as Toolbox markers", source.name);
        let mut builder = sfm::read(Source { name, text: &markers }, input.options, warnings)?;
        builder.origin.move_places(|place| original.place(place));
        return Ok(builder);
    }
    let Some(record) = record_name(&root) else {
        let message = format!(
            "XML with the root element {} is not a known format, and repeats no element",
            quote(root.name)
        );
        let hint = format!(
            "write one element for each entry; dictprint --help lists the formats that are read, under {}",
            option("input-format")
        );
        return Err(source.error_at(root.offset, message).help(hint));
    };
    let mut writer = JsonFromXml {
        record,
        room: LARGEST_REPETITION + 8 * source.text.len(),
        is_xdxf: root.name == "xdxf",
        meaning: repeated_meaning(&root, record),
        of_any_language: names_of_one_word(&root),
        ..JsonFromXml::default()
    };
    writer.find_records(&root, &mut Vec::new());
    if writer.json.len() > writer.room {
        let message = format!(
            "names and titles that hold for many values repeat past the limit of {} MB",
            LARGEST_REPETITION >> 20
        );
        return Err(
            Error::new(message).help("shorten the longest names of elements, and the titles of groups")
        );
    }

    let original = OriginalFile { source, places: writer.places };
    let as_json = Input {
        source: Source { text: &writer.json, ..source },
        shared_text: &Default::default(),
        extension: "jsonl",
        ..input
    };
    let mut builder = json::read_rewritten(as_json, Some(&original), warnings)?;
    builder.origin.move_places(|place| original.place(place));

    let about = &mut builder.about;
    for (name, value) in root.attributes() {
        match name {
            "lang_from" => about.locale = language::parse(&value.to_lowercase()),
            "lang_to" => about.target_locale = language::parse(&value.to_lowercase()),
            _ => _ = note_metadata(name, value, about),
        }
    }
    let mut unread = Vec::new();
    for element in writer.others {
        let is_header = is_among(HEADERS, element.name);
        for part in element.children().filter(|part| is_header && matches!(part.name, "title" | "name")) {
            note_metadata(part.name, &part.text(), about);
        }
        let key = if element.name == "full_name" { "name" } else { element.name };
        if !is_header && !note_metadata(key, &element.text(), about) && !element.text().is_empty() {
            unread.push(format!("<{}>", element.name));
        }
    }
    unread.extend(writer.with_loose_text.iter().map(|name| format!("the text in <{name}>")));
    unread.dedup();
    if !unread.is_empty() {
        let warning =
            Error::new(format!("not printing {}, beside the entries in <{record}>", list(unread, 8)));
        warnings.push(
            Code::UnreadText,
            warning.in_file(source.name).help("move what should print into an entry"),
        );
    }
    Ok(builder)
}

fn has_toolbox_markers(root: &Element<'_>) -> bool {
    let mut records = root.children().filter(|child| child.name != "header").peekable();
    records.peek().is_some() && records.take(5).all(|record| record.first("lx").is_some())
}

#[derive(Clone, Copy, PartialEq)]
enum Holder {
    Record,
    Sense,
    Other,
}

#[derive(Default)]
struct JsonFromXml<'a> {
    record: &'a str,
    is_xdxf: bool,
    /// The element that is a sense though it holds only text.
    meaning: Option<&'a str>,
    of_any_language: HashSet<&'a str>,
    /// The offset of the record's first child, whose attributes describe the entry.
    head: usize,
    /// One record on each line.
    json: String,
    /// Past this length, no more values are written.
    room: usize,
    places: Vec<(u32, u32)>,
    /// What stands beside the records.
    others: Vec<&'a Element<'a>>,
    with_loose_text: Vec<&'a str>,
}

impl<'a> JsonFromXml<'a> {
    fn holds_records(&self, element: &Element<'_>) -> bool {
        element
            .children()
            .any(|child| child.name.eq_ignore_ascii_case(self.record) || self.holds_records(child))
    }

    /// `groups` are the elements around `holder`'s records that have a title, such as `<lesson name="Food">`.
    fn find_records(&mut self, holder: &'a Element<'a>, groups: &mut Vec<(&'a str, String)>) {
        if holder.has_own_words() {
            self.with_loose_text.push(holder.name);
        }
        for child in holder.children() {
            if child.name.eq_ignore_ascii_case(self.record) {
                self.places.push((self.json.len() as u32, child.offset as u32));
                self.head = child.children().next().map_or(0, |first| first.offset);
                self.json.push('{');
                self.members(child, Holder::Record);
                groups.iter().for_each(|(name, title)| self.member(name, title));
                self.json += "}\n";
            } else if self.holds_records(child) {
                let title = ["name", "title", "label", "n", "number", "id"]
                    .iter()
                    .find_map(|key| child.attribute(key));
                let depth = groups.len();
                groups.extend(title.map(|title| (child.name, title.to_owned())));
                self.find_records(child, groups);
                groups.truncate(depth);
            } else {
                self.others.push(child);
            }
        }
    }

    fn key(&mut self, key: &str) {
        if !self.json.ends_with('{') {
            self.json.push(',');
        }
        self.json += &serde_json::Value::from(key).to_string();
        self.json.push(':');
    }

    fn member(&mut self, key: &str, text: &str) {
        if self.json.len() > self.room {
            return;
        }
        self.key(key);
        self.json += &serde_json::Value::from(text).to_string();
    }

    fn name_of(&self, element: &'a Element<'a>) -> &'a str {
        let known = XDXF.iter().find(|(name, _)| self.is_xdxf && *name == element.name);
        // `<field name="word">` is named by its attribute.
        let is_generic = is_among("field column col cell property value", element.name);
        match (known, element.attribute("name")) {
            (Some((_, key)), _) => key,
            (None, Some(name)) if is_generic => name,
            _ if element.name == "def" => Role::Definition.name(),
            _ => element.name,
        }
    }

    fn is_emphasis(&self, element: &Element<'_>) -> bool {
        is_among("b i u em strong sup sub br span token", element.name)
            || self.is_xdxf && is_among(XDXF_INLINE, element.name)
    }

    /// Writes the attributes, the text and the children of a record or of a part of it.
    fn members(&mut self, element: &'a Element<'a>, holder: Holder) {
        let is_record = holder == Holder::Record;
        let name = self.name_of(element);
        // Amid running text, only what has a known name other than a meaning's is a field.
        let is_label =
            |child: &Element<'a>| self.is_xdxf && self.is_emphasis(child) && !child.text().is_empty();
        let is_prose = element.has_own_words() || element.children().any(is_label);
        let is_field = |child: &Element<'a>| {
            let own = XDXF
                .iter()
                .find(|(name, _)| self.is_xdxf && *name == child.name)
                .map_or(child.name, |(_, key)| key);
            match Clue::from_name(own).role() {
                _ if self.is_emphasis(child) => false,
                _ if self.is_sense(child) => true,
                Some(Role::Translation | Role::Comments) | None => !is_prose || child.name == "rref",
                Some(Role::Definition) if holder == Holder::Sense => !element.has_own_words(),
                Some(_) => true,
            }
        };
        let fields = Vec::from_iter(element.children().filter(|child| is_field(child)));
        let is_text =
            |inner: &Element<'a>| fields.binary_search_by_key(&inner.offset, |field| field.offset).is_err();
        let text = plain_text(element.nodes(), &is_text);
        let mut keys =
            fields.iter().map(|field| self.name_of(field)).chain(element.attributes().map(|(key, _)| key));
        let has_word = keys.any(|key| Clue::from_name(key).role() == Some(Role::Headword));
        let text_key = match level_key(name) {
            Some("translations") => "Translation",
            Some(_) => "Definition",
            None if is_record && self.is_xdxf => "Definition",
            None if is_record && !has_word && matches!(name, "word" | "term") => name,
            None => "text",
        };
        for (key, value) in element.attributes().filter(|(key, value)| {
            *key != "space" && !value.contains("://www.w3.org") && !value.contains("lexonomy.eu")
        }) {
            self.member(key, value);
        }
        if text.text().contains(char::is_alphanumeric) {
            self.member(text_key, text.text());
        }
        let mut uses: HashMap<&str, usize> = HashMap::default();
        fields.iter().for_each(|field| *uses.entry(field.name).or_default() += 1);
        for child in fields {
            if holder != Holder::Sense || !self.is_sense(child) {
                self.child(child, uses[child.name] > 1);
            }
        }
    }

    fn is_sense(&self, element: &'a Element<'a>) -> bool {
        let name = self.name_of(element);
        name == "sense"
            || self.meaning == Some(element.name)
            || level_key(name) == Some("senses")
                && !name.ends_with('s')
                && element.children().any(|part| !self.is_emphasis(part))
    }

    /// Senses may lie inside each other to any depth. One that only groups others is a word class; the others follow it.
    fn sense(&mut self, sense: &'a Element<'a>, may_group: bool) {
        let inner = Vec::from_iter(sense.children().filter(|child| self.is_sense(child)));
        let (groups, leaves): (Vec<_>, Vec<_>) = inner.iter().partition(|inner| self.only_groups(inner));
        let is_group = may_group && self.only_groups(sense);
        self.key(if is_group { "homs" } else { "senses" });
        self.json += "[{";
        self.members(sense, Holder::Sense);
        if is_group {
            leaves.into_iter().for_each(|leaf| self.sense(leaf, false));
        }
        self.json += "}]";
        for later in if is_group { groups } else { inner } {
            self.sense(later, is_group);
        }
    }

    fn only_groups(&self, sense: &'a Element<'a>) -> bool {
        let means = |child| {
            !self.is_sense(child)
                && matches!(
                    Clue::from_name(self.name_of(child)).role(),
                    Some(Role::Translation | Role::Definition)
                )
        };
        sense.children().any(|child| self.is_sense(child))
            && !sense.has_own_words()
            && !sense.children().any(means)
    }

    /// What `is_repeated` is an item of a list, so that its fields stay together.
    fn child(&mut self, child: &'a Element<'a>, is_repeated: bool) {
        let name = self.name_of(child);
        let mut parts = child.children().filter(|part| !self.is_emphasis(part)).peekable();
        // Parts that follow their own label are running text.
        let has_parts = parts.peek().is_some_and(|first| !matches!(first.name, "label" | "lbl"))
            && name != Role::Headword.name()
            && name != Role::PartOfSpeech.name();
        let is_list = has_parts
            && !child.has_own_words()
            && child.attributes().next().is_none()
            && parts.all(|part| {
                let stem = &part.name[..part.name.floor_char_boundary(part.name.len() - 1)];
                !stem.is_empty() && name.starts_with(stem) && part.name != child.name
            });
        let level = level_key(name);
        if is_list && child.children().all(|part| !self.is_emphasis(part)) {
            // `<senses>` only wraps each `<sense>`.
            child.children().for_each(|part| self.child(part, true));
        } else if self.is_sense(child) {
            self.sense(child, true);
        } else if let Some(label) =
            child.children().next().filter(|first| matches!(first.name, "label" | "lbl"))
            && let Some(key) = label.text().strip_suffix(':')
        {
            self.member(key, plain_text(child.nodes(), &|part| part.offset != label.offset).text());
        } else if has_parts && (level.is_some() || !child.has_own_words())
            || self.is_xdxf && child.name == "ex"
        {
            self.key(level.unwrap_or(name));
            let is_item = is_repeated || level.is_some() || name.starts_with("example");
            self.json += if is_item { "[{" } else { "{" };
            self.members(child, Holder::Other);
            self.json += if is_item { "}]" } else { "}" };
        } else {
            let has_language = !self.is_xdxf && !self.of_any_language.contains(child.name);
            let language =
                if has_language { child.attribute("lang").or(child.attribute("language")) } else { None };
            let key = language.map_or(name.to_owned(), |language| format!("{name} ({language})"));
            let text = plain_text(child.nodes(), &|_| true);
            let mut others = child
                .attributes()
                .filter(|&(own, value)| !is_among("lang language space", own) && value != name);
            match others.clone().count() {
                1 if text.is_blank()
                    && let Some((_, value)) = others.next() =>
                {
                    self.member(&key, value)
                }
                _ => {
                    self.member(&key, text.text());
                    for (own, value) in others {
                        let role = Clue::from_name(own).role();
                        let is_grammar =
                            matches!(role, Some(Role::PartOfSpeech | Role::Gender | Role::Pronunciation));
                        if is_grammar && child.offset == self.head {
                            self.member(own, value);
                        } else {
                            self.member(&format!("{name}.{own}"), value);
                        }
                    }
                }
            }
        }
    }
}

/// The text of `nodes`, with that of the elements among them that `is_text`.
fn plain_text<'a>(nodes: &[XmlNode<'a>], is_text: &dyn Fn(&Element<'a>) -> bool) -> Rich {
    xml::rich_text(nodes, &|element| match element.name {
        _ if !is_text(element) => Inline::Replaced(Rich::default()),
        "sup" => Inline::Marked(Markup::Raised),
        "sub" => Inline::Marked(Markup::Lowered),
        name if is_among("b i u em strong span c opt nu", name) => Inline::Plain,
        _ => Inline::Spaced,
    })
}
