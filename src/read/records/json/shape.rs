//! Finding the entries in a JSON text, and what the text around them says.

use std::borrow::Cow;

use foldhash::HashSet;

use super::groups::{self, Groups};
use super::keys::DeclaredFields;
use super::scan::{JsonMember, JsonScanner};
use crate::diagnostic::{Code, Error, Result, Warnings, list, quote, suggest};
use crate::dictionary::{About, Level, Role, loose};
use crate::language;
use crate::read::columns::is_word_class;
use crate::read::guess::Clue;
use crate::read::parts::Stop;
use crate::read::table::note_metadata;
use crate::text::is_among;

pub const WRAPPER_KEYS: &str = "entries words data items terms records results rows dictionary glossary \
    vocabulary vocab lexicon wordlist list cards";
/// Keys of a wrapper that describe the dictionary.
const METADATA_KEYS: &str = "name title locale language lang sourcelang sourcelanguage sourcelocale \
    targetlocale targetlang targetlanguage fields alphabet rules version description license licence \
    author copyright source url date created updated count total meta metadata info $schema";
/// An object with more members than this is a map from words, whatever its keys are.
pub const LARGEST_WRAPPER: usize = 24;

pub enum Shape<'a> {
    /// Values one after another, from this offset to the end of the text.
    Lines(usize),
    Array(usize),
    Map(Vec<JsonMember<'a>>),
    Groups(Groups<'a>),
    /// Lists, each a row of a table.
    Rows(Vec<&'a str>),
}

pub fn is_listed(keys: &str, key: &str) -> bool {
    is_among(keys, &loose(key))
}

/// What a wrapper object holds besides the entries.
#[derive(Default)]
pub struct Wrapper {
    pub about: About,
    pub declared: DeclaredFields,
    /// Where `meanings` hold `definitions`, there is one meaning for each word class.
    pub are_meanings_homs: bool,
    pub unread: Vec<String>,
    /// How many wrappers lie inside the first.
    depth: usize,
}

impl Wrapper {
    pub fn new(scanner: JsonScanner<'_>) -> Self {
        let text = scanner.source.text;
        let meanings = text[..text.floor_char_boundary(1 << 16)].split_once("\"meanings\":");
        let list = meanings
            .and_then(|(_, rest)| scanner.raw(scanner.past_blanks(scanner.source.offset_of(rest))).ok());
        Self {
            are_meanings_homs: list.is_some_and(|(list, _)| list.contains("\"definitions\":")),
            ..Self::default()
        }
    }

    pub fn note<'a>(&mut self, scanner: JsonScanner<'a>, members: &[JsonMember<'a>]) -> Result<()> {
        for JsonMember { key, value } in members {
            let at_value = |message: String| scanner.fault(value, message);
            match (loose(key).as_str(), value.as_bytes()[0]) {
                ("fields", b'{') => self.declare(scanner, value)?,
                ("meta" | "metadata" | "info", b'{') => {
                    for inner in
                        scanner.members_of(value)?.iter().filter(|inner| inner.value.starts_with('"'))
                    {
                        note_metadata(&inner.key, &scanner.text(inner.value)?, &mut self.about);
                    }
                }
                ("alphabet", b'[') => {
                    let (letters, _) = scanner.items(scanner.source.offset_of(value))?;
                    let letters: Result<Vec<_>> =
                        letters.into_iter().map(|letter| scanner.text(letter)).collect();
                    self.about.alphabet = Some(letters?.join(" "));
                }
                ("alphabet", b'"') => self.about.alphabet = Some(scanner.text(value)?.into_owned()),
                ("rules", b'"') => self.about.rules = Some(scanner.text(value)?.into_owned()),
                ("locale" | "targetlocale", b'"')
                    if value.len() > 2 && language::parse(&scanner.text(value)?).is_none() =>
                {
                    return Err(at_value(format!("{} is not a language", quote(value)))
                        .help("give a BCP 47 tag, such as \"de\" or \"pt-BR\""));
                }
                (name, b'"') if note_metadata(name, &scanner.text(value)?, &mut self.about) => {}
                _ if is_listed(METADATA_KEYS, key) => {}
                _ => self.unread.push(quote(key)),
            }
        }
        Ok(())
    }

    fn declare(&mut self, scanner: JsonScanner<'_>, fields: &str) -> Result<()> {
        for JsonMember { key, value } in scanner.members_of(fields)? {
            let at_value = |message: String| scanner.fault(value, message);
            let level = Level::from_name(&key).ok_or_else(|| {
                at_value(format!("{} is not a level", quote(&key)))
                    .help(suggest(&key, Level::ALL.map(Level::name)))
            })?;
            if !value.starts_with('[') {
                return Err(
                    at_value("expected a list of field names".into()).help("write \"entry\": [\"Headword\"]")
                );
            }
            for name in scanner.items(scanner.source.offset_of(value))?.0 {
                self.declared.push((scanner.text(name)?.into_owned(), level));
            }
        }
        self.declared.sort_by_key(|&(_, level)| level);
        Ok(())
    }

    pub fn warn_of_unread(&self, file: &str, warnings: &mut Warnings) {
        if !self.unread.is_empty() {
            let warning = Error::new(format!("not printing {}, beside the entries", list(&self.unread, 8)));
            warnings.push(
                Code::UnreadText,
                warning.in_file(file).help("move what should print into the list of entries"),
            );
        }
    }
}

/// Whether the member at `offset` surely holds the entries, so that they can be read unseen.
pub fn starts_entries(scanner: JsonScanner<'_>, before: &[JsonMember<'_>], key: &str, offset: usize) -> bool {
    key == "entries"
        && scanner.byte(offset) == Some(b'[')
        && scanner.byte(scanner.past_blanks(offset + 1)) == Some(b'{')
        && before.len() < LARGEST_WRAPPER
        && before.iter().all(|member| is_listed(METADATA_KEYS, &member.key))
}

/// Tells a wrapper from a map from words and from a lone record.
pub fn of_object<'a>(
    scanner: JsonScanner<'a>,
    start: usize,
    mut members: Vec<JsonMember<'a>>,
    wrapper: &mut Wrapper,
) -> Result<Shape<'a>> {
    let is_small = members.len() <= LARGEST_WRAPPER;
    let are_all_fields = is_small && members.iter().all(|member| Role::from_name(&member.key).is_some());
    let has_levels = is_small
        && members.iter().any(|member| {
            is_listed("homs senses meanings definitions translations", &member.key)
                && member.value.starts_with('[')
        });
    let has_headword = members
        .iter()
        .take(LARGEST_WRAPPER)
        .any(|member| Role::from_name(&member.key) == Some(Role::Headword) && member.value.starts_with('"'));
    if has_headword && (has_levels || are_all_fields && members.len() > 1) {
        return Ok(Shape::Lines(start));
    }
    let Some(at) = (if is_small { find_wrapped(scanner, &members)? } else { None }) else {
        // PyGlossary files its own data under keys such as `##name`.
        for member in members.iter().filter(|member| member.key.starts_with("##")) {
            note_metadata(&member.key[2..], &scanner.text(member.value)?, &mut wrapper.about);
        }
        members.retain(|member| !member.key.starts_with("##") || member.key.len() == 2);
        return in_groups(scanner, &members)?.map_or_else(|| ungrouped(scanner, members, 0), Ok);
    };
    let inner = members.remove(at).value;
    wrapper.note(scanner, &members)?;
    let start = scanner.source.offset_of(inner);
    if inner.starts_with('[') {
        return of_array(scanner, start);
    }
    wrapper.depth += 1;
    if wrapper.depth < 4 {
        of_object(scanner, start, scanner.members_of(inner)?, wrapper)
    } else {
        Ok(Shape::Map(scanner.members_of(inner)?))
    }
}

/// The largest of the first members tells whether they are groups, or lists of groups.
fn in_groups<'a>(scanner: JsonScanner<'a>, members: &[JsonMember<'a>]) -> Result<Option<Shape<'a>>> {
    let largest =
        members.iter().take(LARGEST_WRAPPER).map(|member| member.value).max_by_key(|value| value.len());
    let Some(largest) = largest else { return Ok(None) };
    if !groups::is_group(scanner, groups::first_object(scanner, largest)?.unwrap_or(largest), 0)? {
        return Ok(None);
    }
    let mut groups = Groups::default();
    for JsonMember { key, value } in members {
        if groups::holds_records(scanner, value, 0)? {
            // The key of the only list, such as `lessons`, is no title.
            let is_title = value.starts_with('{') || value.len() < largest.len();
            groups.add(scanner, if is_title { key } else { "" }, value)?;
        } else if !is_listed(METADATA_KEYS, key) {
            groups.skip(key);
        }
    }
    Ok(Some(Shape::Groups(groups)))
}

/// A list in which each object has another single key is a map from words.
pub fn of_array(scanner: JsonScanner<'_>, start: usize) -> Result<Shape<'_>> {
    if let Some(first) = groups::first_object(scanner, &scanner.source.text[start..])?
        && groups::is_group(scanner, first, 0)?
    {
        let mut groups = Groups::default();
        groups.add(scanner, "", scanner.raw(start)?.0)?;
        return Ok(Shape::Groups(groups));
    }
    let mut keys = HashSet::default();
    let mut stop = scanner.enter(start);
    for _ in 0..3 {
        let Stop::Before(item) = stop else { break };
        let (item, end) = scanner.raw(item)?;
        match &scanner.members_of(item)?[..] {
            [only] if !keys.contains(&only.key) => keys.insert(only.key.clone()),
            _ => return Ok(Shape::Array(start)),
        };
        stop = scanner.after_item(end, b']')?;
    }
    if keys.len() < 2 || keys.iter().all(|key| Clue::from_name(key).weight() > 1) {
        return Ok(Shape::Array(start));
    }
    let mut members = Vec::new();
    let (items, _) = scanner.items(start)?;
    for item in items {
        if !item.starts_with('{') {
            return Err(scanner.expected(
                scanner.source.offset_of(item),
                "a word with its meaning, as in the items before",
            ));
        }
        members.extend(scanner.members_of(item)?);
    }
    ungrouped(scanner, members, 0)
}

/// Records share their keys. Objects that do not are groups of words, under a topic or a letter.
fn ungrouped<'a>(scanner: JsonScanner<'a>, members: Vec<JsonMember<'a>>, depth: usize) -> Result<Shape<'a>> {
    let items = |member: &JsonMember<'a>| {
        if member.value.starts_with('[') {
            scanner.items(scanner.source.offset_of(member.value)).map(|(items, _)| items)
        } else {
            Ok(vec![member.value])
        }
    };
    let items_in = |groups: &[JsonMember<'a>]| {
        groups.iter().map(items).collect::<Result<Vec<_>>>().map(|items| items.concat())
    };
    let members_in = |items: Vec<&'a str>| {
        items.into_iter().map(|item| scanner.members_of(item)).collect::<Result<Vec<_>>>()
    };
    let are_all = |items: &[&str], bracket: char| {
        !items.is_empty() && items.iter().all(|item| item.starts_with(bracket))
    };
    let first = &members[..members.len().min(LARGEST_WRAPPER)];
    let mut sample = items_in(first)?;
    sample.truncate(100);
    if are_all(&sample, '[')
        && sample.len() > 2 * first.len().min(40)
        && let rows = items_in(&members)?
        && are_all(&rows, '[')
    {
        return Ok(Shape::Rows(rows));
    }
    if !are_all(&sample, '{') || depth > 3 {
        return Ok(Shape::Map(members));
    }
    let keys: Vec<_> = members_in(sample)?.into_iter().flatten().map(|inner| inner.key).collect();
    let is_field = |key: &&Cow<'_, str>| Clue::from_name(key).weight() > 0 || is_word_class(key);
    let are_words = keys.len() > first.len().max(3)
        && 10 * HashSet::from_iter(&keys).len() >= 9 * keys.len()
        && 4 * keys.iter().take(100).filter(is_field).count() < keys.len().min(100);
    match are_words.then(|| items_in(&members)).transpose()?.filter(|items| are_all(items, '{')) {
        Some(items) => ungrouped(scanner, members_in(items)?.into_iter().flatten().collect(), depth + 1),
        None => Ok(Shape::Map(members)),
    }
}

/// The member that holds the entries, if the others only describe them.
fn find_wrapped<'a>(scanner: JsonScanner<'a>, members: &[JsonMember<'a>]) -> Result<Option<usize>> {
    let is_container = |member: &JsonMember<'_>| member.value.starts_with(['[', '{']);
    let others = (0..members.len()).filter(|&at| !is_listed(METADATA_KEYS, &members[at].key));
    let named =
        others.clone().find(|&at| is_listed(WRAPPER_KEYS, &members[at].key) && is_container(&members[at]));
    let containers = others.clone().filter(|&at| is_container(&members[at])).count();
    let Some(at) = named.or_else(|| others.clone().find(|&at| is_container(&members[at]) && containers == 1))
    else {
        return Ok(None);
    };
    let is_alone = others.clone().all(|other| other == at);
    let value = members[at].value;
    let first = scanner.past_blanks(scanner.source.offset_of(value) + 1);
    if value.starts_with('{') {
        let inner = scanner.members_of(value)?;
        let is_field = |member: &&JsonMember<'_>| {
            Role::from_name(&member.key).is_some_and(|role| role != Role::Headword)
        };
        let is_record =
            inner.len() <= LARGEST_WRAPPER && 2 * inner.iter().filter(is_field).count() > inner.len();
        return Ok((named.is_some()
            && (is_alone || containers == 1)
            && (!is_record || members[at].key == "entries"))
            .then_some(at));
    }
    let is_wrapped = match scanner.byte(first) {
        Some(b'{') => {
            let keys = scanner.members_of(scanner.raw(first)?.0)?;
            let clues: Vec<Clue> = keys.iter().take(100).map(|member| Clue::from_name(&member.key)).collect();
            let has_headword = groups::holds_records(scanner, value, 0)?
                || clues
                    .iter()
                    .any(|clue| clue.role() == Some(Role::Headword) || !clue.is_weak && clue.is_language());
            let describes_a_word =
                !has_headword && keys.iter().take(100).any(|member| Role::from_name(&member.key).is_some());
            let holds_records = |other: &usize| {
                members[*other].value.strip_prefix('[').is_some_and(|list| list.trim_start().starts_with('{'))
            };
            let has_no_rival = named.is_some() && others.filter(holds_records).count() == 1;
            named.is_some() && (has_headword || containers == 1)
                || (containers == 1 || has_no_rival) && !describes_a_word
        }
        Some(b'[') => named.is_some() || containers == 1,
        _ => named.is_some() && is_alone,
    };
    Ok(is_wrapped.then_some(at))
}
