//! Which elements of an unknown kind of XML are the entries, and what the others are to them.

use foldhash::{HashMap, HashSet};

use crate::dictionary::{Role, loose};
use crate::read::guess::Clue;
use crate::read::xml::Element;
use crate::text::is_among;

/// These are entries even where a file has only one.
const ENTRIES: &str = "ar entry";

/// The repeated element with most in it, unless that only groups others, as a lesson or a letter does.
pub fn record_name<'a>(root: &Element<'a>) -> Option<&'a str> {
    let mut holders = vec![root];
    let mut chosen = None;
    loop {
        let mut by_name: HashMap<&str, Vec<&Element<'a>>> = HashMap::default();
        for child in holders.iter().flat_map(|holder| holder.children()) {
            by_name.entry(child.name).or_default().push(child);
        }
        let total: usize = by_name.values().flatten().map(|child| size(child)).sum();
        let weight = |children: &Vec<&Element<'_>>| children.iter().map(|child| size(child)).sum::<usize>();
        let Some(children) =
            by_name.into_values().max_by_key(|children| (weight(children), children[0].offset))
        else {
            return chosen;
        };
        let name = children[0].name;
        let has_parts = children.iter().any(|child| {
            child.children().count() + child.attributes().count() > 1
                || child.has_own_words() && child.attributes().next().is_some()
        });
        if is_among(ENTRIES, name) && has_parts || name == "ar" {
            return Some(name);
        }
        let is_repeated = children.len() > holders.len();
        let names_word = |name: &str| Clue::from_name(name).role() == Some(Role::Headword);
        let is_in_entry = holders.iter().any(|holder| {
            let mut others =
                holder.children().map(|child| child.name).chain(holder.attributes().map(|(name, _)| name));
            others.any(|other| other != name && names_word(other))
                || names_word(holder.name) && holder.attributes().next().is_some()
        });
        let is_part = level_key(name).is_some() || children.iter().all(|child| child.has_own_words());
        if chosen.is_some() && (is_in_entry || is_part || !has_parts || 10 * weight(&children) < 8 * total) {
            return chosen;
        }
        if is_repeated {
            chosen = Some(name);
        }
        holders = children;
    }
}

fn size(element: &Element<'_>) -> usize {
    1 + element.attributes().count() + element.children().map(size).sum::<usize>()
}

/// The key under which JSON has the nodes that an element of this name is.
pub fn level_key(name: &str) -> Option<&'static str> {
    match loose(name).as_str() {
        "hom" | "homonym" | "homs" => Some("homs"),
        "sense" | "senses" | "subsense" | "meaning" | "meanings" | "definition" | "definitions" | "def"
        | "defn" => Some("senses"),
        "translation" | "translations" | "equivalent" => Some("translations"),
        _ => None,
    }
}

/// The plain element, such as `<meaning>`, that some record has once for each sense.
pub fn repeated_meaning<'a>(holder: &Element<'a>, record: &str) -> Option<&'a str> {
    if holder.name != record {
        return holder.children().find_map(|child| repeated_meaning(child, record));
    }
    let is_plain = |child: &&Element<'_>| child.has_own_words() && child.attributes().next().is_none();
    let mut meanings =
        holder.children().filter(is_plain).filter(|child| level_key(child.name) == Some("senses"));
    let first = meanings.next()?.name;
    meanings.any(|later| later.name == first).then_some(first)
}

/// The elements whose language changes from entry to entry, though none stands twice in one place. Each is one field.
pub fn names_of_one_word<'a>(root: &Element<'a>) -> HashSet<&'a str> {
    let mut languages: HashMap<&str, HashSet<&str>> = HashMap::default();
    let mut twins = HashSet::default();
    let mut holders = vec![root];
    while let Some(holder) = holders.pop() {
        let mut names = HashSet::default();
        for child in holder.children() {
            if let Some(language) = child.attribute("lang") {
                languages.entry(child.name).or_default().insert(language);
                if !names.insert(child.name) {
                    twins.insert(child.name);
                }
            }
            holders.push(child);
        }
    }
    languages.retain(|name, languages| languages.len() > 1 && !twins.contains(name));
    languages.into_keys().collect()
}
