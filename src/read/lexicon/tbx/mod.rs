//! TBX termbases: 2008 (`martif`), TBX-Min and version 3, with data categories as attributes or as tags.
//! MultiTerm's export has the same structure under other names.

mod categories;

use self::categories::{Category, OF_TARGET, TermsById, categories, distinct, is_status};
use super::missing;
use crate::diagnostic::option;
use crate::diagnostic::{Code, Error, Result, Source, Warnings, count, list, quote};
use crate::dictionary::{Builder, FieldId, FlawKind, Grouping, Level, NodeId, Role, status_warning};
use crate::language;
use crate::read::named::{Languages, MOST_TERMS, NamedFields};
use crate::read::xml::{self, Element};
use crate::read::{ReadOptions, concepts};

const ROOTS: &[&str] = &["martif", "tbx", "TBX", "mtf"];
const CONCEPTS: &[&str] = &["termEntry", "conceptEntry", "entry", "conceptGrp"];
const LANGUAGE_SETS: &[&str] = &["langSet", "langSec", "langGroup", "languageGrp"];
const TERM_SETS: &[&str] = &["tig", "ntig", "termSec", "termGroup"];

pub fn read(source: Source<'_>, options: &ReadOptions, warnings: &mut Warnings) -> Result<Builder> {
    let mut languages = Languages::default();
    let mut has_references = false;
    let mut overfull = None;
    let root = xml::read(source, ROOTS, CONCEPTS, |concept| {
        for set in among(&concept, LANGUAGE_SETS) {
            languages.note(&language_of(set));
            if terms_in(set).nth(MOST_TERMS).is_some() {
                overfull.get_or_insert(concept.offset);
            }
        }
        has_references = has_references || has_reference(&concept);
    })?;
    if let Some(offset) = overfull {
        let message = format!("this concept has more than the limit of {MOST_TERMS} terms in one language");
        return Err(source.error_at(offset, message).help("give each concept an entry of its own"));
    }
    let to = languages.chosen("target-language", options.target_language.as_deref())?;
    let from = languages.chosen("source-language", options.source_language.as_deref())?;
    // TBX-Min names both languages in its header.
    let pair = root.first("header").and_then(|header| header.first("languages"));
    let [source_tag, target_tag] =
        ["source", "target"].map(|side| pair.and_then(|pair| pair.attribute(side)));
    let [declared_from, declared_to] =
        [source_tag.or(root.attribute("lang")), target_tag].map(|tag| language::find(tag?, languages.tags()));
    let from = from.or_else(|| {
        declared_from.into_iter().chain(languages.tags()).find(|&tag| Some(tag) != to.as_ref()).cloned()
    });
    let to = to.or_else(|| declared_to.filter(|&tag| Some(tag) != from.as_ref()).cloned());
    let to = to.or_else(|| languages.commonest(|tag| Some(tag) != from.as_deref()));

    let from = from.as_deref();
    let to = to.as_deref();
    let terms = if has_references { terms_by_id(source, from, to)? } else { TermsById::default() };
    let fields = NamedFields::new(Grouping::ByValue, options);
    let mut reader = TbxReader { fields, from, to, terms, rejected: Vec::new() };
    let mut side_by_side = Vec::new();
    if let (Some(targets), Some(from)) = (&options.targets, from) {
        side_by_side = concepts::add_language_fields(&mut reader.fields.builder, targets, &languages, from)?;
    }
    let mut without_source = Vec::new();
    xml::read(source, ROOTS, CONCEPTS, |concept| {
        if !side_by_side.is_empty() {
            reader.whole_concept(&concept, &side_by_side);
        } else if !reader.concept(&concept) {
            without_source.push(concept.offset);
        }
    })?;
    let TbxReader { fields, rejected, .. } = reader;
    let mut builder = fields.builder;
    builder.about.name = title(&root);
    builder.about.locale = from.and_then(language::parse);
    builder.about.target_locale = builder.about.target_locale.take().or(to.and_then(language::parse));

    missing::warn(&builder.origin, source, warnings);
    let language = from.unwrap_or("any language");
    for &place in &without_source {
        builder.origin.note(place, FlawKind::NoTerm(language.to_owned()));
    }
    if let Some(&first) = without_source.first() {
        let concepts = count(without_source.len(), "concept", "concepts");
        let message = format!("skipped {concepts} with no term in {language}; this is the first");
        warnings.push(
            Code::NoHeadword,
            source
                .error_at(first, message)
                .help(format!("{} chooses the language of the headwords", option("source-language")))
                .with_proof_hint(without_source.len() > 1),
        );
    }
    if !rejected.is_empty() {
        let warning = Error::new(format!("some terms are marked as not to be used: {}", list(rejected, 5)));
        let help = format!(
            "book and glossary say so beside them; {} on the status field leaves them out",
            option("where")
        );
        warnings.push(Code::DoubtfulEntries, warning.in_file(source.name).help(help));
    }
    if let (Some(from), Some(to), None, None) = (from, to, &options.target_language, &options.targets) {
        languages.warn_of_others(from, to, source.name, warnings);
    }
    Ok(builder)
}

fn among<'a>(parent: &'a Element<'a>, names: &'a [&str]) -> impl Iterator<Item = &'a Element<'a>> + Clone {
    parent.children().filter(|child| names.contains(&child.name))
}

/// Some producers leave out the element around a lone term.
fn terms_in<'a>(set: &'a Element<'a>) -> impl Iterator<Item = &'a Element<'a>> {
    among(set, TERM_SETS).chain(among(set, &["termGrp", "term"]))
}

fn language_of(set: &Element) -> String {
    let named = || {
        let own = set.first("language")?;
        let tag = own.attribute("lang").filter(|tag| !tag.is_empty());
        let name = own.attribute("type");
        tag.map(String::from)
            .or_else(|| Some(language::from_name(name?)?.to_string()))
            .or(name.map(String::from))
    };
    set.attribute("lang").map(String::from).or_else(named).unwrap_or("und".into()).to_ascii_lowercase()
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

struct TbxReader<'a> {
    fields: NamedFields,
    from: Option<&'a str>,
    to: Option<&'a str>,
    terms: TermsById,
    /// The terms whose status warns against them.
    rejected: Vec<String>,
}

impl TbxReader<'_> {
    /// Makes an entry of each source term. False if there is none.
    fn concept(&mut self, concept: &Element) -> bool {
        let of_concept = self.categories(concept);
        let mut targets = Vec::new();
        for set in sets_in(concept, self.to, self.from) {
            let shared = self.categories(set);
            let mut terms: Vec<_> = terms_in(set).map(|term| self.term(term)).collect();
            terms.retain(|(text, data)| !text.is_empty() || !data.is_empty());
            if terms.is_empty() && !shared.is_empty() {
                terms.push((String::new(), Vec::new()));
            }
            targets.push((shared, terms));
        }
        let mut has_source = false;
        for set in sets_in(concept, self.from, self.to) {
            let of_set = self.categories(set);
            for term in terms_in(set) {
                let (headword, of_term) = self.term(term);
                if headword.is_empty() {
                    continue;
                }
                has_source = true;
                self.fields.set_standard(NodeId::ROOT, Role::Headword, &headword);
                let sense = self.fields.builder.child(NodeId::ROOT, Level::Sense);
                self.set_on_sense(sense, of_concept.iter().chain(&of_set).chain(&of_term));
                for (shared, terms) in &targets {
                    for (translation, data) in terms {
                        let target = self.fields.builder.child(sense, Level::Target);
                        self.fields.set_standard(target, Role::Translation, translation);
                        for category in distinct(shared.iter().chain(data)) {
                            self.set(
                                target,
                                &format!("{OF_TARGET}{}", category.name),
                                Level::Target,
                                category,
                            );
                        }
                    }
                }
                self.fields.builder.end_record(concept.offset);
            }
        }
        has_source
    }

    /// Makes one entry, with a target for each term of each of the `languages`.
    fn whole_concept(&mut self, concept: &Element, languages: &[(String, FieldId)]) {
        let sense = self.fields.builder.child(NodeId::ROOT, Level::Sense);
        let mut of_sense = self.categories(concept);
        let mut has_headword = false;
        for (tag, field) in languages {
            let is_source = Some(tag.as_str()) == self.from;
            for set in sets_in(concept, Some(tag), if is_source { None } else { self.from }) {
                let mut of_set = self.categories(set);
                if is_source {
                    of_sense.append(&mut of_set);
                }
                for term in terms_in(set) {
                    let (text, mut of_term) = self.term(term);
                    if is_source {
                        of_sense.extend(of_term.extract_if(.., |category| !is_status(&category.name)));
                    }
                    if is_source && !has_headword && !text.is_empty() {
                        self.fields.set_standard(NodeId::ROOT, Role::Headword, &text);
                        has_headword = true;
                    }
                    let target = self.fields.builder.child(sense, Level::Target);
                    self.fields.builder.set(target, *field, &text);
                    for category in distinct(of_set.iter().chain(&of_term)) {
                        self.set(target, &format!("{OF_TARGET}{}", category.name), Level::Target, category);
                    }
                }
            }
        }
        self.set_on_sense(sense, of_sense.iter());
        self.fields.builder.end_record(concept.offset);
    }

    fn set_on_sense<'c>(&mut self, sense: NodeId, categories: impl Iterator<Item = &'c Category>) {
        for category in distinct(categories) {
            let role = Role::all().find(|role| role.name() == category.name && role.level() < Level::Sense);
            self.set(sense, &category.name, role.map_or(Level::Sense, Role::level), category);
        }
    }

    fn categories(&mut self, holder: &Element) -> Vec<Category> {
        let origin = &mut self.fields.builder.origin;
        categories(holder, &self.terms, &mut |place, id| origin.note(place, FlawKind::Missing(id.to_owned())))
    }

    fn term(&mut self, set: &Element) -> (String, Vec<Category>) {
        let text = term_of(set);
        let data = self.categories(set);
        if data.iter().any(|own| is_status(&own.name) && status_warning(own.value.text()).is_some()) {
            self.rejected.push(quote(&text));
        }
        (text, data)
    }

    fn set(&mut self, node: NodeId, name: &str, level: Level, category: &Category) {
        let field = self.fields.existing(name, level).unwrap_or_else(|| {
            let field = self.fields.field(name, level);
            category.describe(&mut self.fields.builder.fields[field]);
            field
        });
        self.fields.builder.set_rich(node, field, category.value.value());
    }
}

/// The concept's parts in one language.
fn sets_in<'a>(
    concept: &'a Element<'a>,
    language: Option<&str>,
    other_side: Option<&str>,
) -> Vec<&'a Element<'a>> {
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
}

/// A concept goes by its first term in the language of the headwords.
fn terms_by_id(source: Source<'_>, from: Option<&str>, to: Option<&str>) -> Result<TermsById> {
    let mut terms = TermsById::default();
    xml::read(source, ROOTS, CONCEPTS, |concept| {
        let first = sets_in(&concept, from, to).into_iter().flat_map(terms_in).next();
        let all = among(&concept, LANGUAGE_SETS).flat_map(terms_in);
        let holders = all.flat_map(|set| set.all("term").chain([set]).map(move |holder| (holder, set)));
        for (holder, set) in holders.chain(first.map(|first| (&concept, first))) {
            terms.extend(holder.attribute("id").map(|id| (id.to_owned(), term_of(set))));
        }
    })?;
    Ok(terms)
}

/// Whether anything in `element` refers to an id.
fn has_reference(element: &Element) -> bool {
    element.name != "xref" && element.attribute("target").is_some() && element.text().is_empty()
        || element.name == "ref"
        || element.children().any(has_reference)
}
