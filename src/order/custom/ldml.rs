//! The default collation of an LDML file, as CLDR, FieldWorks, WeSay and Paratext write them.

use super::lined::{LineAlignedText, escaped, unescaped};
use crate::diagnostic::{Error, Result, Source, quote, suggest};
use crate::language;
use crate::read::xml::{self, Element};

/// Before `<cr>`, rules were elements. With a `c` after its name, each is a list of characters.
const RELATIONS: [(&str, &str); 5] = [("p", "<"), ("s", "<<"), ("t", "<<<"), ("q", "<<<<"), ("i", "=")];
const LEVELS: [&str; 5] = ["primary", "secondary", "tertiary", "quaternary", "identical"];

/// Each text has the file's line numbers.
pub enum Collation {
    Rules(String),
    Alphabet(String),
}

pub struct LdmlFile {
    /// The file's language tag, if the language is a known one.
    pub language: Option<String>,
    pub collation: Option<Collation>,
}

pub fn read(source: Source<'_>) -> Result<LdmlFile> {
    let root = xml::read(source, &["ldml"], &[], drop)?;
    let subtag = |name| root.first("identity")?.first(name)?.attribute("type");
    let tag =
        ["language", "script", "territory"].into_iter().filter_map(subtag).collect::<Vec<_>>().join("-");
    let language = language::from_tag(&tag).filter(language::is_known).map(|locale| locale.to_string());
    let mut file = LdmlFile { language, collation: None };
    if let Some(all) = root.first("collations")
        && let Some(chosen) = default_collation(source, all)?
    {
        file.collation = collation(source, chosen)?;
    }
    Ok(file)
}

fn default_collation<'a, 'b>(source: Source<'_>, all: &'a Element<'b>) -> Result<Option<&'a Element<'b>>> {
    let named = all.first("defaultCollation").map(Element::text);
    let named = named.as_deref().or_else(|| all.first("default")?.attribute("type"));
    let kind = |element: &'a Element<'b>| element.attribute("type").unwrap_or("standard");
    let wanted = named.filter(|name| !name.is_empty()).unwrap_or("standard");
    let fitting = all.all("collation").filter(|element| kind(element).eq_ignore_ascii_case(wanted));
    // A collation with `alt` is only a proposal.
    match fitting.min_by_key(|element| element.attribute("alt").is_some()) {
        None if wanted != "standard" => Err(source
            .error_at(all.offset, format!("the default collation {} is not in this file", quote(wanted)))
            .help(suggest(wanted, all.all("collation").map(kind).chain(["standard"])))),
        found => Ok(found),
    }
}

fn collation(source: Source<'_>, collation: &Element<'_>) -> Result<Option<Collation>> {
    let mut rules = LineAlignedText::default();
    for part in collation.children() {
        match part.name {
            "cr" => rules.push(source, part.offset, &part.raw_text()),
            "base" => {
                for alias in part.all("alias") {
                    rules.push(source, alias.offset, &import(alias));
                }
            }
            "import" | "alias" => rules.push(source, part.offset, &import(part)),
            "settings" => rules.push(source, part.offset, &settings(part)),
            "suppress_contractions" => {
                rules.push(source, part.offset, &format!("[suppressContractions {}]", part.text()));
            }
            "rules" => {
                for rule in part.children() {
                    let unknown = || unknown_rule(source, rule);
                    rules.push(source, rule.offset, &old_rule(rule).ok_or_else(unknown)?);
                }
            }
            _ => {}
        }
    }
    // FieldWorks keeps an alphabet beside the rules that it made from it, and marks them when they are stale.
    let specials = collation.all("special");
    let simple = specials.clone().find_map(|special| special.first("simple"));
    let is_stale = specials.chain(simple).any(|element| element.attribute("needsCompiling") == Some("true"));
    let has_rules = !rules.text.trim().is_empty();
    if let Some(simple) = simple
        && !simple.text().is_empty()
        && (is_stale || !has_rules)
    {
        let mut alphabet = LineAlignedText::default();
        alphabet.push(source, simple.offset, &simple.raw_text());
        return Ok(Some(Collation::Alphabet(alphabet.text)));
    }
    Ok(has_rules.then_some(Collation::Rules(rules.text)))
}

fn unknown_rule(source: Source<'_>, rule: &Element<'_>) -> Error {
    let message = format!("this {} is not a rule", quote(&format!("<{}>", rule.name)));
    source.error_at(rule.offset, message).help("rules are <reset>, <p>, <s>, <t>, <i> and <x>")
}

fn import(element: &Element<'_>) -> String {
    let Some(tag) = element.attribute("source").filter(|tag| !tag.is_empty()) else { return String::new() };
    // LDML spells out the names that a tag has cut to eight letters.
    let keyword = match element.attribute("type") {
        None | Some("" | "standard") => String::new(),
        Some("phonebook") => "-u-co-phonebk".into(),
        Some(kind @ ("traditional" | "dictionary")) => format!("-u-co-{}", &kind[..4]),
        Some(kind) => format!("-u-co-{kind}"),
    };
    format!("[import {tag}{keyword}]")
}

fn level(name: &str) -> Option<&'static str> {
    Some(["1", "2", "3", "4", "I"][LEVELS.iter().position(|&level| level == name)?])
}

fn settings(element: &Element<'_>) -> String {
    let names =
        ["strength", "alternate", "backwards", "caseLevel", "caseFirst", "numeric", "maxVariable", "reorder"];
    let setting = |name| match (name, element.attribute(name)?) {
        ("backwards", value) => (value == "on").then(|| "[backwards 2]".into()),
        ("numeric", value) => Some(format!("[numericOrdering {value}]")),
        (_, value) => Some(format!("[{name} {}]", level(value).unwrap_or(value))),
    };
    names.into_iter().filter_map(setting).collect()
}

fn old_rule(rule: &Element<'_>) -> Option<String> {
    match rule.name {
        "reset" => {
            let before = rule.attribute("before").and_then(level).map(|level| format!("[before {level}]"));
            Some(format!(" &{}{}", before.unwrap_or_default(), old_text(rule)?))
        }
        "import" => Some(import(rule)),
        "x" => {
            let context: String =
                rule.all("context").map(|part| Some(old_text(part)? + "|")).collect::<Option<_>>()?;
            let extension = rule.all("extend").map(|part| Some(format!("/{}", old_text(part)?)));
            let relations = rule.children().filter(|part| !["context", "extend"].contains(&part.name));
            let relations = relations.map(|part| old_relation(part, &context));
            relations.chain(extension).collect()
        }
        _ => old_relation(rule, ""),
    }
}

fn old_relation(rule: &Element<'_>, context: &str) -> Option<String> {
    let (name, star) = rule.name.strip_suffix('c').map_or((rule.name, ""), |name| (name, "*"));
    let (_, operator) = RELATIONS.into_iter().find(|(known, _)| *known == name)?;
    Some(format!(" {operator}{star} {context}{}", old_text(rule)?))
}

/// The characters in a rule, or a position such as `<first_non_ignorable/>`.
fn old_text(rule: &Element<'_>) -> Option<String> {
    match rule.children().next() {
        // XML has no way to write some characters but by their numbers.
        Some(code) if code.name == "cp" => {
            let codes = rule.children().map(|code| Some(format!("\\U{:0>8}", code.attribute("hex")?)));
            if rule.text().is_empty() { codes.collect() } else { None }
        }
        Some(position) => {
            Some(format!("[{}]", position.name.replace("non_ignorable", "regular").replace('_', " ")))
        }
        None => Some(escaped(&unescaped(&rule.raw_text()))),
    }
}
