//! Lists of records that stand in groups, such as topics or lessons.

use super::scan::{JsonMember, JsonScanner, too_deep};
use super::shape::{LARGEST_WRAPPER, WRAPPER_KEYS, is_listed};
use crate::diagnostic::{Result, quote};
use crate::dictionary::Role;
use crate::read::DEEPEST_NESTING;
use crate::read::guess::Clue;

/// The field that holds the title of each record's group.
pub const HEADING: &str = "Heading";
/// The keys that may give a group its title, the best first.
const TITLES: [&str; 12] = [
    "title", "name", "label", "topic", "theme", "category", "lesson", "unit", "chapter", "letter", "day",
    "id",
];
/// How many lists and objects may lie between a group and its first records.
const DEEPEST: usize = 6;

#[derive(Default)]
pub struct Groups<'a> {
    /// Each list of records, under its title.
    pub lists: Vec<JsonMember<'a>>,
    /// The other keys of the groups.
    pub unread: Vec<String>,
    depth: usize,
}

impl<'a> Groups<'a> {
    /// `value` is a list of records, a group, or a list of groups.
    pub fn add(&mut self, scanner: JsonScanner<'a>, title: &str, value: &'a str) -> Result<()> {
        if self.depth >= DEEPEST_NESTING {
            return Err(scanner.fault(value, too_deep()));
        }
        self.depth += 1;
        self.add_parts(scanner, title, value)?;
        self.depth -= 1;
        Ok(())
    }

    fn add_parts(&mut self, scanner: JsonScanner<'a>, title: &str, value: &'a str) -> Result<()> {
        if let Some(first) = first_object(scanner, value)? {
            if is_group(scanner, first, 0)? {
                let (groups, _) = scanner.items(scanner.source.offset_of(value))?;
                return groups.into_iter().try_for_each(|group| self.add(scanner, title, group));
            }
            self.lists.push(JsonMember { key: title.to_owned().into(), value });
            return Ok(());
        }
        let mut members = scanner.members_of(value)?;
        if !value.starts_with(['{', '[']) || value.starts_with('[') && value.contains('"') {
            self.skip(title);
        }
        let is_title = |member: &JsonMember<'_>, key: &str| {
            member.key.eq_ignore_ascii_case(key) && !member.value.starts_with(['[', '{'])
        };
        let own = TITLES.iter().find_map(|key| members.iter().position(|member| is_title(member, key)));
        let title = match own {
            Some(at) => joined(title, &scanner.text(members.remove(at).value)?),
            None => title.to_owned(),
        };
        for JsonMember { key, value } in members {
            if first_object(scanner, value)?.is_some() && own.is_none() || holds_records(scanner, value, 0)? {
                let inner = if is_listed(WRAPPER_KEYS, &key) { title.clone() } else { joined(&title, &key) };
                self.add(scanner, &inner, value)?;
            } else if key != "id" {
                self.skip(&key);
            }
        }
        Ok(())
    }

    pub fn skip(&mut self, key: &str) {
        let key = quote(key);
        if self.unread.len() < LARGEST_WRAPPER && !self.unread.contains(&key) {
            self.unread.push(key);
        }
    }
}

fn joined(outer: &str, inner: &str) -> String {
    if outer.is_empty() { inner.to_owned() } else { format!("{outer}: {inner}") }
}

/// The first item of a list of objects.
pub fn first_object<'a>(scanner: JsonScanner<'a>, value: &str) -> Result<Option<&'a str>> {
    let start = scanner.past_blanks(scanner.source.offset_of(value) + 1);
    if value.starts_with('[') && scanner.byte(start) == Some(b'{') {
        return Ok(Some(scanner.raw(start)?.0));
    }
    Ok(None)
}

/// A group has no word of its own, and is mostly records.
pub fn is_group(scanner: JsonScanner<'_>, object: &str, depth: usize) -> Result<bool> {
    let mut bytes = 0;
    let mut other_bytes = 0;
    for JsonMember { key, value } in scanner.members_of(object)?.iter().take(LARGEST_WRAPPER) {
        let role = Clue::from_name(key).role();
        if role == Some(Role::Headword) && value.starts_with('"') {
            return Ok(false);
        }
        let is_part = role.is_some_and(|role| role != Role::Headword) || is_listed("homs senses", key);
        if !is_part && holds_records(scanner, value, depth + 1)? {
            bytes += value.len();
        } else {
            other_bytes += value.len();
        }
    }
    Ok(bytes > other_bytes)
}

pub fn holds_records(scanner: JsonScanner<'_>, value: &str, depth: usize) -> Result<bool> {
    match first_object(scanner, value)? {
        _ if depth > DEEPEST => Ok(false),
        Some(first) => Ok(is_record(scanner, first)? || is_group(scanner, first, depth)?),
        None => is_group(scanner, value, depth),
    }
}

/// Two of its keys name a word, a meaning or a language.
fn is_record(scanner: JsonScanner<'_>, object: &str) -> Result<bool> {
    let is_main = |member: &&JsonMember<'_>| {
        let clue = Clue::from_name(&member.key);
        clue.is_language()
            || matches!(clue.role(), Some(Role::Headword | Role::Translation | Role::Definition))
    };
    Ok(scanner.members_of(object)?.iter().take(LARGEST_WRAPPER).filter(is_main).count() > 1)
}
