//! What relations lead to: entries and senses, by their ids.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::forms::{WritingSystems, homograph, senses, trait_value};
use super::publication::Publication;
use crate::dictionary::{Markup, Rich};
use crate::read::xml::Element;
use crate::text::composed;

/// The type of the relation from a variant to its main entry, and from a compound to its parts.
pub const COMPONENT: &str = "_component-lexeme";

pub enum RelationTarget {
    Found(Rich),
    /// A word that has no entry.
    Unlisted(Rich),
    Missing,
    /// With its headword.
    Withheld(String),
}

struct Word<'a> {
    entry: &'a Element<'a>,
    headword: Cow<'a, str>,
    is_withheld: bool,
}

/// An entry or one of its senses.
#[derive(Clone, Copy)]
struct IdOwner {
    word: usize,
    is_withheld: bool,
}

#[derive(Default)]
pub struct Targets<'a> {
    words: Vec<Word<'a>>,
    /// By their ids, which hold a word, and so may be spelt composed in one place and decomposed in another.
    places: HashMap<Cow<'a, str>, IdOwner>,
    /// The types of relation that name words and not ids, as in files converted from Toolbox.
    spelled_types: HashSet<&'a str>,
    /// Whether any entry with this headword is published.
    spellings: HashMap<String, bool>,
    /// For each entry, the entries that are its variants, with the relation that says so.
    variants: HashMap<usize, Vec<(usize, &'a Element<'a>)>>,
}

impl<'a> Targets<'a> {
    pub fn new(entries: &[&'a Element<'a>], systems: &WritingSystems, publication: &Publication<'_>) -> Self {
        let mut targets = Self::default();
        targets.places.reserve(3 * entries.len());
        let mut relations = Vec::new();
        for (word, &entry) in entries.iter().enumerate() {
            let is_withheld = publication.withholds(entry);
            targets.words.push(Word { entry, headword: systems.headword(entry), is_withheld });
            targets.add_place(entry, IdOwner { word, is_withheld: false });
            relations.extend(entry.all("relation"));
            for Sense { element, is_withheld, .. } in numbered_senses(entry, publication) {
                targets.add_place(element, IdOwner { word, is_withheld });
                relations.extend(element.all("relation"));
            }
        }
        targets.link_variants(publication);
        targets.find_spelled_types(&relations);
        targets
    }

    fn add_place(&mut self, element: &'a Element<'a>, place: IdOwner) {
        let ids = ["id", "guid"].into_iter().filter_map(|key| element.attribute(key));
        self.places.extend(ids.map(|id| (composed(id), place)));
    }

    fn place(&self, id: &str) -> Option<IdOwner> {
        self.places.get(&*composed(id)).copied()
    }

    /// A mere variant of a withheld word is that word, and is withheld with it.
    fn link_variants(&mut self, publication: &Publication<'_>) {
        for word in 0..self.words.len() {
            let entry = self.words[word].entry;
            let relations = entry.all("relation").filter(|relation| is_variant(entry, relation));
            let mut has_withheld_main = false;
            let mut has_published_main = false;
            for relation in relations.filter(|relation| !publication.withholds(relation)) {
                let Some(main) = relation.attribute("ref").and_then(|id| self.place(id)) else {
                    continue;
                };
                if main.is_withheld || self.words[main.word].is_withheld {
                    has_withheld_main = true;
                } else {
                    has_published_main = true;
                    self.variants.entry(main.word).or_default().push((word, relation));
                }
            }
            self.words[word].is_withheld |=
                has_withheld_main && !has_published_main && senses(entry).is_empty();
        }
    }

    fn find_spelled_types(&mut self, relations: &[&'a Element<'a>]) {
        let references =
            relations.iter().filter_map(|&own| Some((own.attribute("type")?, own.attribute("ref")?)));
        let (known, unknown): (Vec<_>, Vec<_>) = references.partition(|(_, id)| self.place(id).is_some());
        if unknown.iter().all(|(_, id)| id.is_empty()) {
            return;
        }
        for word in &self.words {
            *self.spellings.entry(composed(&word.headword).into()).or_default() |= !word.is_withheld;
        }
        let by_id: HashSet<&str> = known.into_iter().map(|(kind, _)| kind).collect();
        let spelled = unknown
            .into_iter()
            .filter(|(kind, word)| !by_id.contains(kind) && self.spellings.contains_key(&*composed(word)));
        self.spelled_types = spelled.map(|(kind, _)| kind).collect();
    }

    /// `index` is an entry's place in the file.
    pub fn headword(&self, index: usize) -> &str {
        &self.words[index].headword
    }

    pub fn is_withheld(&self, index: usize) -> bool {
        self.words[index].is_withheld
    }

    /// The published variants of an entry, each with the relation that makes it one.
    pub fn variants_of(&self, index: usize) -> impl Iterator<Item = (Rich, &'a Element<'a>)> {
        let variants = self.variants.get(&index).into_iter().flatten();
        let published = variants.filter(|&&(word, _)| !self.words[word].is_withheld);
        published.map(|&(word, relation)| (self.words[word].reference(), relation))
    }

    /// None if `element` refers to nothing.
    pub fn of(&self, element: &Element<'_>) -> Option<RelationTarget> {
        let id = element.attribute("ref").filter(|id| !id.trim().is_empty())?;
        let is_spelled = || element.attribute("type").is_some_and(|kind| self.spelled_types.contains(kind));
        Some(match self.place(id).map(|place| (place, &self.words[place.word])) {
            Some((place, word)) if place.is_withheld || word.is_withheld => {
                RelationTarget::Withheld(word.headword.to_string())
            }
            Some((_, word)) if word.headword.is_empty() => RelationTarget::Missing,
            Some((_, word)) => RelationTarget::Found(word.reference()),
            None if !is_spelled() => RelationTarget::Missing,
            None => match self.spellings.get(&*composed(id)) {
                Some(true) => RelationTarget::Found(Rich::marked(Markup::Reference, id)),
                Some(false) => RelationTarget::Withheld(id.into()),
                None if id.contains(|c: char| c == '_' || c.is_ascii_digit()) => RelationTarget::Missing,
                None => RelationTarget::Unlisted(id.into()),
            },
        })
    }
}

impl Word<'_> {
    fn reference(&self) -> Rich {
        Rich::reference(&self.headword, homograph(self.entry))
    }
}

/// Whether `relation` leads from a variant to its main entry.
pub fn is_variant(entry: &Element<'_>, relation: &Element<'_>) -> bool {
    let has = |name| trait_value(relation, name).is_some();
    relation.attribute("type") == Some(COMPONENT)
        && (has("variant-type")
            || !has("complex-form-type") && !has("is-primary") && senses(entry).is_empty())
}

pub struct Sense<'a> {
    pub element: &'a Element<'a>,
    /// `2` or `2.1`; empty if the entry publishes no other.
    pub number: String,
    pub word_class: &'a str,
    pub is_withheld: bool,
    /// Whether it is withheld though what holds it is not.
    pub is_outermost_withheld: bool,
}

/// Each sense, followed by its subsenses. As in FieldWorks, those that are withheld take no number.
pub fn numbered_senses<'a>(entry: &'a Element<'a>, publication: &Publication<'_>) -> Vec<Sense<'a>> {
    let mut all = Vec::new();
    gather_senses(entry, None, publication, &mut all);
    if all.iter().filter(|sense| !sense.is_withheld).count() < 2 {
        all.iter_mut().for_each(|sense| sense.number.clear());
    }
    all
}

/// `above` is the index in `all` of the sense that `parent` is.
fn gather_senses<'a>(
    parent: &'a Element<'a>,
    above: Option<usize>,
    publication: &Publication<'_>,
    all: &mut Vec<Sense<'a>>,
) {
    let mut place = 0;
    for element in senses(parent) {
        let above = above.map(|index| &all[index]);
        let is_in_withheld = above.is_some_and(|above| above.is_withheld);
        let is_withheld = is_in_withheld || publication.withholds(element);
        place += usize::from(!is_withheld);
        let own_class = element.all("grammatical-info").find_map(|info| info.attribute("value"));
        let sense = Sense {
            element,
            number: above.map_or_else(|| place.to_string(), |above| format!("{}.{place}", above.number)),
            word_class: own_class.or(above.map(|above| above.word_class)).unwrap_or_default(),
            is_withheld,
            is_outermost_withheld: is_withheld && !is_in_withheld,
        };
        all.push(sense);
        gather_senses(element, Some(all.len() - 1), publication, all);
    }
}
