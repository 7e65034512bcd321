//! TBX termbases: 2008 (`martif`) and version 3, with data categories as attributes or as tags.

use super::named::{Languages, NamedFields};
use crate::diagnostic::{Error, Result, Source, Warnings, count, list, quote};
use crate::dictionary::{Builder, Grouping, Level, NodeId, Role};
use crate::language;
use crate::read::ReadOptions;
use crate::read::xml::{self, Element};

const ROOTS: &[&str] = &["martif", "tbx", "TBX"];
const CONCEPTS: &[&str] = &["termEntry", "conceptEntry"];
const LANGUAGE_SETS: &[&str] = &["langSet", "langSec"];
const TERM_SETS: &[&str] = &["tig", "ntig", "termSec"];

pub fn read(source: Source<'_>, options: &ReadOptions, warnings: &mut Warnings) -> Result<Builder> {
    let mut languages = Languages::default();
    let root = xml::read(source, ROOTS, CONCEPTS, |concept| {
        among(&concept, LANGUAGE_SETS).for_each(|set| languages.note(&language_of(set)));
    })?;
    let to = languages.chosen("--target-language", options.target_language.as_deref())?;
    let is_free = |tag: &String| Some(tag) != to.as_ref();
    let declared = root.attribute("lang").and_then(|tag| language::find(tag, languages.tags()));
    let from = languages.chosen("--source-language", options.source_language.as_deref())?;
    let from =
        from.or_else(|| declared.into_iter().chain(languages.tags()).find(|tag| is_free(tag)).cloned());
    let to = to.or_else(|| languages.commonest(|tag| Some(tag) != from.as_deref()));

    let mut fields = NamedFields::new(Grouping::ByValue);
    fields.builder.about.name = title(&root);
    fields.builder.about.locale = from.as_deref().and_then(language::parse);
    fields.builder.about.target_locale = to.as_deref().and_then(language::parse);
    let (mut without_source, mut rejected) = (Vec::new(), Vec::new());
    xml::read(source, ROOTS, CONCEPTS, |concept| {
        let is_printed = |set: &&Element| [&from, &to].contains(&&Some(language_of(set)));
        let terms = among(&concept, LANGUAGE_SETS).filter(is_printed).flat_map(terms_in);
        rejected.extend(terms.filter(|term| is_rejected(term)).map(|term| quote(&term_of(term))));
        if !read_concept(&concept, from.as_deref(), to.as_deref(), &mut fields) {
            without_source.push(concept.offset);
        }
    })?;

    if let Some(&first) = without_source.first() {
        let concepts = count(without_source.len(), "concept", "concepts");
        let message = format!(
            "skipped {concepts} with no term in {}; this is the first",
            from.as_deref().unwrap_or("any language")
        );
        warnings.push(
            source.error_at(first, message).help("--source-language chooses the language of the headwords"),
        );
    }
    if !rejected.is_empty() {
        let warning = Error::new(format!("some terms are marked as not to be used: {}", list(rejected, 5)));
        let help = "print their status, or leave them out with --where; --list-fields names the fields";
        warnings.push(warning.in_file(source.name).help(help));
    }
    if let (Some(from), Some(to), None) = (&from, &to, &options.target_language) {
        languages.warn_of_others(from, to, source.name, warnings);
    }
    Ok(fields.builder)
}

fn among<'a>(parent: &'a Element<'a>, names: &'a [&str]) -> impl Iterator<Item = &'a Element<'a>> + Clone {
    parent.children().filter(|child| names.contains(&child.name))
}

/// Some producers leave out the element around a lone term.
fn terms_in<'a>(set: &'a Element<'a>) -> impl Iterator<Item = &'a Element<'a>> {
    among(set, TERM_SETS).chain(set.all("term"))
}

fn language_of(set: &Element) -> String {
    set.attribute("lang").unwrap_or("und").to_ascii_lowercase()
}

/// Most formats print no status, and so would pass such a term off as good.
fn is_rejected(term: &Element) -> bool {
    let is_bad =
        |status: &str| ["deprecatedTerm", "supersededTerm"].iter().any(|bad| status.starts_with(bad));
    categories(term).iter().any(|(_, value)| is_bad(value))
}

fn title(root: &Element) -> Option<String> {
    let header = among(root, &["martifHeader", "tbxHeader"]).next()?;
    let title = header.all("fileDesc").next()?.all("titleStmt").next()?.all("title").next()?;
    Some(title.text().into())
}

fn term_of(set: &Element) -> String {
    let holder = set.all("termGrp").next().unwrap_or(set);
    holder
        .all("term")
        .next()
        .or(Some(set).filter(|set| set.name == "term"))
        .map(|term| term.text().into())
        .unwrap_or_default()
}

/// Makes an entry of each source term. False if there is none.
fn read_concept(concept: &Element, from: Option<&str>, to: Option<&str>, fields: &mut NamedFields) -> bool {
    let sets = |language: Option<&str>, other_side: Option<&str>| -> Vec<&Element> {
        let all = among(concept, LANGUAGE_SETS).map(|set| (set, language_of(set)));
        let has_exact = all.clone().any(|(_, tag)| Some(tag.as_str()) == language);
        // Some files say `de` in one concept and `de-DE` in the next.
        let is_kin = |tag: &str| {
            language.is_some_and(|own| {
                [(own, tag), (tag, own)].iter().any(|(long, short)| long.split('-').next() == Some(short))
            })
        };
        let is_meant = |tag: &str| {
            if has_exact { Some(tag) == language } else { is_kin(tag) && Some(tag) != other_side }
        };
        all.filter(|(_, tag)| is_meant(tag)).map(|(set, _)| set).collect()
    };
    let (sources, targets) = (sets(from, to), sets(to, from));
    let mut has_source = false;
    for (set, term) in sources.iter().flat_map(|set| terms_in(set).map(move |term| (set, term))) {
        let headword = term_of(term);
        if headword.is_empty() {
            continue;
        }
        has_source = true;
        fields.set_standard(NodeId::ROOT, Role::Headword, &headword);
        let sense = fields.builder.child(NodeId::ROOT, Level::Sense);
        for (name, value) in [concept, set, term].into_iter().flat_map(categories) {
            let role = Role::all().find(|role| role.name() == name && role.level() < Level::Sense);
            fields.set(sense, &name, role.map_or(Level::Sense, Role::level), &value);
        }
        for set in &targets {
            let terms = terms_in(set).map(|term| (term_of(term), categories(term)));
            let mut terms: Vec<_> =
                terms.filter(|(text, data)| !text.is_empty() || !data.is_empty()).collect();
            let shared = categories(set);
            if terms.is_empty() && !shared.is_empty() {
                terms.push(Default::default());
            }
            for (translation, data) in terms {
                let target = fields.builder.child(sense, Level::Target);
                fields.set_standard(target, Role::Translation, &translation);
                for (name, value) in shared.iter().chain(&data) {
                    fields.set(target, &format!("Trans {name}"), Level::Target, value);
                }
            }
        }
        fields.builder.end_record(concept.offset);
    }
    has_source
}

/// The data categories of one concept, language or term, as field names with values.
fn categories(holder: &Element) -> Vec<(String, String)> {
    let mut found = Vec::new();
    gather(holder, "", &mut found);
    found
}

fn gather(holder: &Element, described: &str, found: &mut Vec<(String, String)>) {
    let mut described = described.to_owned();
    for child in holder.children() {
        let tag = child.name;
        if tag == "term" || LANGUAGE_SETS.contains(&tag) || TERM_SETS.contains(&tag) {
            continue;
        }
        if tag == "transacGrp" {
            found.extend(transaction(child));
        } else if matches!(tag, "termCompList" | "termCompSec") {
            let parts = child.children().map(|part| part.all("termComp").next().unwrap_or(part).text());
            found.push((
                field_name(child.attribute("type").unwrap_or(tag)),
                parts.collect::<Vec<_>>().join("-"),
            ));
        } else if tag.ends_with("Grp") {
            gather(child, &described, found);
        } else {
            let name = field_name(child.attribute("type").unwrap_or(tag));
            let text = Some(child.text().into_owned()).filter(|text| !text.is_empty());
            let Some(value) = text.or_else(|| child.attribute("target").map(str::to_owned)) else { continue };
            if holder.name == "descripGrp" && described.is_empty() {
                described.clone_from(&name);
            }
            let is_source = name == "Source" && !described.is_empty() && described != name;
            found.push((if is_source { format!("Source of {described}") } else { name }, value));
        }
    }
}

/// Who made or changed something, and when.
fn transaction(group: &Element) -> Option<(String, String)> {
    let is_kind = |child: &&Element| matches!(child.name, "transac" | "transactionType");
    let kind = group.children().find(is_kind).map_or("transaction".into(), Element::text);
    let details: Vec<_> = group.children().filter(|child| !is_kind(child)).map(Element::text).collect();
    (!details.is_empty()).then(|| (field_name(&kind), details.join(", ")))
}

/// `subjectField` gives `Subject Field`; some categories are standard fields by another name.
fn field_name(category: &str) -> String {
    let standard = match category {
        "partOfSpeech" => "Part of Speech",
        "note" => "Comments",
        "usageNote" => "Note on Usage",
        "descrip" => "Definition",
        "sortKey" => "Sort Key",
        "crossReference" => "Other Related Terms",
        _ => "",
    };
    if !standard.is_empty() {
        return standard.to_owned();
    }
    let mut name = String::new();
    for (at, character) in category.char_indices() {
        if character.is_uppercase() && category[..at].ends_with(char::is_lowercase) {
            name.push(' ');
        }
        name.push(if at == 0 { character.to_ascii_uppercase() } else { character });
    }
    name
}
