//! The reverse dictionary: the values of another field become the headwords.

use super::reshape::BRACKETS;
use super::reshape::parts;
use super::store::Cell;
use super::{
    Builder, Dictionary, Field, FieldId, Fields, Grouping, Level, NodeId, Origin, Purpose, Rich, Role,
    Template, Value, loose,
};
use crate::diagnostic::{Code, Error, Result, Warnings, count, list, quote};
use crate::parallel::Threads;

/// A reversal form that keeps its sense out of the index.
const NOT_LISTED: &str = "*";
/// As MDF divides the forms in one `\re`.
const BETWEEN_REVERSALS: &str = " ; ";
/// What a finder list prints for a hit: the word, its sense's number, and the entry that holds a subentry.
const FINDER_FIELDS: [&str; 3] = ["Indexed Word", "Indexed Sense", "Indexed Entry"];
/// What is left of a definition after its short key.
pub const DETAIL_FIELD: &str = "Indexed Detail";
/// Words in the longest phrase that counts as one of several equivalents in a definition.
const LONGEST_EQUIVALENT: usize = 3;

#[derive(Debug, Clone, Copy)]
pub struct Index<'a> {
    pub field: FieldId,
    /// Divides a value into several headwords.
    pub separator: Option<&'a str>,
    /// Whether the format prints a finder list, and so needs the [`FINDER_FIELDS`].
    pub is_finder: bool,
    /// Whether the format prints the [`DETAIL_FIELD`], so that a definition can be filed under a short key.
    pub has_short_keys: bool,
    /// Whether a headword takes its article along.
    pub has_articles: bool,
    pub threads: Threads,
}

impl Dictionary {
    /// A dictionary in which the indexed field and the headword have changed places.
    pub fn index_by(&self, index: Index<'_>, file: &str, warnings: &mut Warnings) -> Result<Self> {
        let field = index.field;
        let headword = self.headword;
        let mut builder = self.builder_for_swap(field);
        let finder_field = |name| Field {
            purpose: Purpose::Housekeeping,
            language: self.fields[headword].language,
            ..Field::new(name, Level::Target, None)
        };
        let finder = index.is_finder.then(|| FINDER_FIELDS.map(|name| builder.add_field(finder_field(name))));
        let detail =
            (index.is_finder && index.has_short_keys && self.has_long_definitions(field)).then(|| {
                builder.add_field(Field {
                    level: Level::Hom,
                    language: self.fields[field].language,
                    ..finder_field(DETAIL_FIELD)
                })
            });
        let mut shortened = 0;
        let is_translation = self.fields.for_role(Role::Translation) == Some(field);
        if index.is_finder && is_translation {
            builder.swap_statuses(&self.fields);
        }
        // A gloss that `--map` chose is in another language than the reversal forms.
        let is_reversal =
            is_translation && matches!(self.fields[field].role, Some(Role::Translation | Role::Definition));
        let [reversal, subentry, number, homograph] =
            [Role::Reversal, Role::Subentry, Role::SenseNumber, Role::Homograph]
                .map(|role| self.fields.with_role(role).filter(|&own| own != field));
        let reversal = if is_reversal { reversal } else { None };
        let article = self.fields.with_role(Role::HeadwordArticle);
        let article = article
            .filter(|&own| index.has_articles && own != field && self.fields[own].purpose.is_content());
        let mut templates = Vec::new();
        let mut left_out = Vec::new();
        for (position, &entry) in self.entries.iter().enumerate() {
            self.store.templates(entry, &mut templates);
            let mut is_listed = false;
            for (template, place) in templates.iter().zip(sense_places(&templates)) {
                let text = |field: Option<FieldId>| field.map_or("", |field| self.value(template, field));
                let is_filled = |&field: &FieldId| !self.value(template, field).is_empty();
                let word = subentry.filter(is_filled).unwrap_or(headword);
                let source = reversal.filter(is_filled).unwrap_or(field);
                let own_article = if word == headword { text(article) } else { "" };
                for key in self.keys(template, Index { field: source, ..index }) {
                    is_listed = true;
                    if key == NOT_LISTED && source != field {
                        continue;
                    }
                    match detail {
                        Some(detail) if source == field => {
                            let (short, rest) = short_key(&key);
                            shortened += usize::from(short != key);
                            builder.set(NodeId::ROOT, headword, short);
                            builder.set(NodeId::ROOT, detail, &rest);
                        }
                        _ => builder.set(NodeId::ROOT, headword, &key),
                    }
                    for &cell in template.nodes.iter().flat_map(|&node| self.store.cells_of(node)) {
                        if cell.field == word && !own_article.is_empty() {
                            let whole = with_article(own_article, self.rich_value(template, word));
                            builder.set_rich(NodeId::ROOT, field, whole.value());
                        } else if cell.field == word
                            || ![Some(field), Some(headword), number, article].contains(&Some(cell.field))
                        {
                            let field = if cell.field == word { field } else { cell.field };
                            builder.draft.set(
                                NodeId::ROOT,
                                Cell { field, level: builder.fields[field].level, ..cell },
                            );
                        }
                    }
                    if let Some([hit, sense, holder]) = finder {
                        let main = Rich::reference(self.headword_of(entry), text(homograph));
                        let main = with_article(own_article, main.value());
                        builder.set_rich(
                            NodeId::ROOT,
                            if word == headword { hit } else { holder },
                            main.value(),
                        );
                        builder.set(NodeId::ROOT, hit, if word == headword { "" } else { text(subentry) });
                        if self.fields[source].level >= Level::Sense {
                            match (text(number), place) {
                                ("", Some(place)) => builder.set(NodeId::ROOT, sense, &place.to_string()),
                                (own, _) => builder.set(NodeId::ROOT, sense, own),
                            }
                        }
                    }
                    builder.end_record(self.origin.records.get(position).copied().unwrap_or_default());
                }
            }
            if !is_listed {
                left_out.push(self.headword_of(entry));
            }
        }
        if !left_out.is_empty() {
            let entries = count(left_out.len(), "entry", "entries");
            let name = &self.fields[field].name;
            let headwords = list(left_out.into_iter().map(quote), 5);
            warnings.push(
                Code::NotIndexed,
                Error::new(format!("left out {entries} with no {name} from the index: {headwords}"))
                    .in_file(file),
            );
        }
        if shortened > 0 {
            let definitions = count(shortened, "definition", "definitions");
            let note = Error::new(format!(
                "the index has only definitions to go by, and files {definitions} under a short key"
            ));
            warnings.note(
                Code::FinderKeys,
                note.in_file(file).help("glosses, or reversal forms (\\re in Toolbox), would serve better"),
            );
        }
        let mut indexed = builder.finish(index.threads)?;
        if index.is_finder {
            indexed.put_bare_homs_first();
        }
        Ok(indexed)
    }

    /// A spreadsheet's column of meanings may be called definitions and yet hold plain equivalents.
    fn has_long_definitions(&self, field: FieldId) -> bool {
        let values =
            self.entries.iter().flat_map(|&entry| self.store.values(entry)).filter(|&(own, _)| own == field);
        let words: usize = values.clone().map(|(_, text)| text.split(' ').count()).sum();
        self.fields[field].role == Some(Role::Definition)
            && (self.grouping == Grouping::Separate || words > (LONGEST_EQUIVALENT + 1) * values.count())
    }

    /// Moves the hits without a word class to the front. Further back, they would seem to share the class before them.
    fn put_bare_homs_first(&mut self) {
        let mut templates = Vec::new();
        for entry in &mut self.entries {
            self.store.templates(*entry, &mut templates);
            let has_class = |template: &Template| self.store.fields_of(template, Level::Hom).next().is_some();
            if !templates.is_sorted_by_key(has_class) {
                templates[0].opens = Level::Hom;
                templates.sort_by_key(has_class);
                *entry = self.store.push_entry(&templates);
            }
        }
    }

    /// The headwords that a template is filed under.
    fn keys(&self, template: &Template, Index { field, separator, is_finder, .. }: Index<'_>) -> Vec<String> {
        let is_prose = is_finder
            && self.grouping == Grouping::Separate
            && self.fields[field].role == Some(Role::Definition);
        let is_reversal = self.fields[field].role == Some(Role::Reversal);
        let divided = |item: &str| match separator {
            Some(separator) => parts(item, separator).into_iter().map(String::from).collect(),
            None if is_prose => keywords(item),
            None => vec![item.to_owned()],
        };
        let items = self.rich_value(template, field).items().map(|(_, item)| item.text);
        let forms =
            items.flat_map(|item| if is_reversal { parts(item, BETWEEN_REVERSALS) } else { vec![item] });
        forms.flat_map(divided).collect()
    }

    fn builder_for_swap(&self, field: FieldId) -> Builder {
        let mut builder = Builder::new(Grouping::ByValue);
        builder.about = self.about.clone();
        builder.about.swapped = Some(field);
        builder.origin = Origin { records: Vec::new(), further_places: Vec::new(), ..self.origin.clone() };
        builder.store.text = self.store.text.clone();
        builder.store.spans = self.store.spans.clone();
        builder.use_fields(self.fields.clone());
        // What described the old headword goes down with it, and no longer describes the entry.
        for (id, old) in self.fields.iter().filter(|&(id, _)| id != self.headword) {
            let new = &mut builder.fields[id];
            let is_about_headword = old.level == Level::Entry || old.role == Some(Role::Pronunciation);
            if is_about_headword || id == field {
                new.level = Level::Target;
            }
            if is_about_headword && id != field {
                let name = format!("Trans {}", old.name);
                new.role = None;
                if new.label.is_none() {
                    new.label = Some(old.name.clone());
                    new.listed_as = new.listed_as.take().or(Some(name.clone()));
                }
                builder.fields.rename(id, name);
            }
        }
        let old = &self.fields[self.headword];
        let is_translation = self.fields.for_role(Role::Translation) == Some(field);
        let is_generic = loose(&old.name) == loose(Role::Headword.name());
        let label = match &old.listed_as {
            Some(language) if !self.about.languages.is_empty() => language,
            _ if is_translation && is_generic => Role::Translation.name(),
            _ => &old.name,
        };
        builder.fields[self.headword].language = self.fields[field].language;
        let new = &mut builder.fields[field];
        new.label = Some(label.to_owned());
        new.listed_as = None;
        new.purpose = Purpose::Content;
        new.usage = old.usage;
        new.language = old.language;
        new.bundle = None;
        new.yields_to = None;
        builder
    }
}

impl Builder {
    /// Keeps each status beside its own term, when headword and translation have changed places.
    fn swap_statuses(&mut self, before: &Fields) {
        for (id, field) in before.iter().filter(|(_, field)| field.purpose == Purpose::Status) {
            self.fields[id].level = if field.level == Level::Target { Level::Entry } else { Level::Target };
        }
    }
}

fn with_article(article: &str, word: Value<'_>) -> Rich {
    let mut whole = Rich::from(article);
    whole.push(if article.is_empty() || article.ends_with(['\'', '’']) { "" } else { " " });
    whole.append(word);
    whole
}

/// For each template, its sense's number among its siblings, if it has any.
fn sense_places(templates: &[Template]) -> Vec<Option<usize>> {
    let mut places = Vec::with_capacity(templates.len());
    for hom in templates.chunk_by(|_, next| next.opens > Level::Hom) {
        let senses = hom.chunk_by(|_, next| next.opens > Level::Sense);
        let has_siblings = senses.clone().nth(1).is_some();
        places.extend(
            senses
                .zip(1..)
                .flat_map(|(sense, place)| sense.iter().map(move |_| has_siblings.then_some(place))),
        );
    }
    places
}

/// `a coarse mat, woven in leaves` gives `coarse mat` and `woven in leaves`.
fn short_key(definition: &str) -> (&str, String) {
    const ENDS: [&str; 7] = [", ", "，", " –", " —", " - ", ": ", "; "];
    const KIND_OF: &str = "k.o. ";
    let opens = |sign: char| BRACKETS.iter().any(|&(opening, _)| opening == sign);
    // A bracket inside a word, as in `friend(s)`, belongs to the key.
    let brackets = definition.match_indices(opens).map(|(at, _)| at);
    let bracket = brackets.filter(|&at| definition[..at].ends_with(' ')).min();
    let ends = ENDS.iter().filter_map(|sign| definition.find(sign)).chain(bracket);
    let (key, rest) = definition.split_at(ends.filter(|&at| at > 0).min().unwrap_or(definition.len()));
    let closes = |sign: char| BRACKETS.iter().any(|&(_, closing)| closing == sign);
    if key.starts_with(opens) || key.matches(opens).count() != key.matches(closes).count() {
        return (definition, String::new());
    }
    let mut key = key.trim_end();
    let mut rest = rest.trim_start_matches([',', '，', ':', ';', ' ']).to_owned();
    for word in ["a ", "an ", "the ", "to ", KIND_OF] {
        if let Some((start, after)) = key.split_at_checked(word.len())
            && start.eq_ignore_ascii_case(word)
            && after.starts_with(char::is_alphanumeric)
        {
            key = after;
            if word == KIND_OF {
                rest = format!("(k.o.) {rest}");
            }
        }
    }
    (key, rest)
}

/// What a reader would look a definition up by: `(of wind) blow, gust: said at sea` gives `blow (of wind)` and `gust`.
fn keywords(definition: &str) -> Vec<String> {
    let head = parts(definition, ": ").first().copied().unwrap_or(definition);
    let ends_sentence = |&(at, _): &(usize, &str)| head[at + 2..].starts_with(char::is_uppercase);
    let head = &head[..head.match_indices(". ").find(ends_sentence).map_or(head.len(), |(at, _)| at)];
    let turned = |phrase: &str| match phrase.strip_prefix('(').and_then(|rest| rest.split_once(") ")) {
        Some((aside, words)) => format!("{words} ({aside})"),
        None => phrase.to_owned(),
    };
    let equivalents = |phrase| {
        let listed: Vec<String> = parts(phrase, ", ").into_iter().map(turned).collect();
        let is_short = |one: &String| {
            one.split(' ').take_while(|word| !word.starts_with('(')).count() <= LONGEST_EQUIVALENT
        };
        if listed.iter().all(is_short) { listed } else { vec![turned(phrase)] }
    };
    parts(head, ";").into_iter().flat_map(equivalents).collect()
}
