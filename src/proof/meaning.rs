//! `no-meaning` and `no-headword`: records that lack one half of an entry.

use foldhash::HashSet;

use super::reference::{holds_references, record_at};
use super::{FEW, Hit, Subject};
use crate::diagnostic::quote;
use crate::dictionary::{Dictionary, FieldKind, FlawKind, Grouping, Level, Markup, Purpose, Role, Template};

/// Bytes in the longest value of a field that holds sentences.
const SHORTEST_PROSE: usize = 30;

/// For each field, whether it says what a word means.
pub fn meaning_fields(dictionary: &Dictionary) -> Vec<bool> {
    let main = [Role::Translation, Role::Definition].map(|role| dictionary.fields.for_role(role));
    let other_languages = dictionary.about.languages.get(1..).unwrap_or_default();
    let fields = dictionary.fields.iter();
    Vec::from_iter(fields.map(|(id, field)| {
        main.contains(&Some(id))
            || other_languages.contains(&id)
            || field.role == Some(Role::TransDefinition)
            || field.kind == FieldKind::Meaning && field.bundle.is_none_or(|bundle| bundle == id)
            || field.name.starts_with("Summary")
    }))
}

pub fn check(subject: &Subject<'_>) -> Vec<Hit> {
    let dictionary = subject.records;
    let mut tells = meaning_fields(dictionary);
    for (id, field) in dictionary.fields.iter() {
        let is_pointer =
            holds_references(field) || matches!(field.role, Some(Role::Synonym | Role::AbbrevFullform));
        // Nested records may give a meaning under any name.
        let is_unknown_prose = dictionary.grouping == Grouping::AsGiven
            && field.role.is_none()
            && field.purpose.is_content()
            && field.usage.longest > SHORTEST_PROSE;
        tells[id.index()] |= is_pointer || is_unknown_prose || field.kind == FieldKind::Taxon;
    }
    // Such a record is reported for its reference.
    let flaws = dictionary.origin.flaws.iter();
    let references = flaws.filter(|flaw| matches!(flaw.kind, FlawKind::Missing(_) | FlawKind::Withheld(_)));
    let pointing = HashSet::from_iter(references.filter_map(|flaw| record_at(dictionary, flaw.place)));
    let senses = SenseCheck { dictionary, tells };

    let mut hits = Vec::new();
    let mut silent = HashSet::default();
    let mut templates = Vec::new();
    for record in subject.record_numbers() {
        dictionary.store.templates(dictionary.entries[record], &mut templates);
        if templates.iter().any(|template| senses.says_something(template, Level::Entry)) {
            senses.check(record, &templates, &mut hits);
        } else if !pointing.contains(&record) {
            silent.insert(record);
        }
    }
    // Some dictionaries only list their subentries.
    let subentries =
        dictionary.fields.with_role(Role::Subentry).map_or(0, |field| dictionary.fields[field].usage.values);
    let bare_subentries = hits.iter().filter(|hit| hit.kind == "subentry").count();
    if bare_subentries > FEW && 4 * bare_subentries > subentries {
        hits.retain(|hit| hit.kind != "subentry");
    }
    for flaw in &dictionary.origin.flaws {
        if let (FlawKind::EmptySense(number), Some(record)) = (&flaw.kind, record_at(dictionary, flaw.place))
            && !silent.contains(&record)
        {
            let hit = Hit::new(record, format!("sense {number} is empty"));
            hits.push(Hit { place: Some(flaw.place), ..hit.of_kind("empty") });
        }
    }
    if silent.is_empty() {
        return hits;
    }
    let example = dictionary.fields.with_role(Role::Example);
    subject.each_word(|records| {
        // A further row may only add an example to the word.
        let is_explained =
            dictionary.grouping != Grouping::Separate && records.iter().any(|own| !silent.contains(own));
        for &record in records.iter().filter(|record| silent.contains(record)) {
            if !is_explained || subject.first_value(record, example).is_empty() {
                hits.push(Hit::new(record, "it has no translation or definition"));
            }
        }
    });
    hits
}

struct SenseCheck<'a> {
    dictionary: &'a Dictionary,
    /// For each field, whether it gives a meaning or points to one.
    tells: Vec<bool>,
}

impl SenseCheck<'_> {
    /// Whether the template's nodes from `level` down give a meaning, or point to an entry.
    fn says_something(&self, template: &Template, level: Level) -> bool {
        let fields = || level.downwards().flat_map(|level| self.dictionary.store.fields_of(template, level));
        let refers = |field| {
            self.dictionary.rich_value(template, field).spans().any(|(_, markup)| markup == Markup::Reference)
        };
        fields().any(|field| self.tells[field.index()]) || fields().any(refers)
    }

    /// Authors make up markers for the glosses of subentries.
    fn has_unknown_field(&self, template: &Template) -> bool {
        let mut fields =
            Level::Hom.downwards().flat_map(|level| self.dictionary.store.fields_of(template, level));
        fields.any(|field| self.dictionary.fields[field].purpose == Purpose::Undefined)
    }

    /// Finds the subentries and the numbered senses that say nothing.
    fn check(&self, record: usize, templates: &[Template], hits: &mut Vec<Hit>) {
        if templates.len() == 1 {
            return;
        }
        let [subentry, number] =
            [Role::Subentry, Role::SenseNumber].map(|role| self.dictionary.fields.with_role(role));
        let text = |template: &Template, field: Option<_>| {
            field.map_or("", |field| self.dictionary.value(template, field))
        };
        for word in templates.chunk_by(|one, next| text(one, subentry) == text(next, subentry)) {
            let name = text(&word[0], subentry);
            if !word.iter().any(|template| self.says_something(template, Level::Hom)) {
                // A root may be there only to hold its subentries.
                if !name.is_empty() && !word.iter().any(|template| self.has_unknown_field(template)) {
                    let message = format!("the subentry {} has no translation or definition", quote(name));
                    hits.push(Hit::new(record, message).within(name, 0).of_kind("subentry"));
                }
                continue;
            }
            let senses = Vec::from_iter(word.chunk_by(|_, next| next.opens > Level::Sense));
            for (index, sense) in senses.iter().enumerate() {
                let own = text(&sense[0], number);
                let next = senses.get(index + 1).map_or("", |next| text(&next[0], number));
                // Sense 2 may only hold 2.1 or 2a.
                let holds_next = next.len() > own.len() && next.starts_with(own);
                if !own.is_empty()
                    && !holds_next
                    && !sense.iter().any(|template| self.says_something(template, Level::Sense))
                {
                    let hit = Hit::new(record, format!("sense {own} has no translation or definition"));
                    hits.push(Hit { text: format!("\\sn {own}"), ..hit.of_kind("sense") });
                }
            }
        }
    }
}

pub fn check_headwords(subject: &Subject<'_>) -> Vec<Hit> {
    let mut hits = Vec::new();
    for flaw in &subject.records.origin.flaws {
        let message = match &flaw.kind {
            FlawKind::NoHeadword => "this record has data but no headword, and is skipped".into(),
            FlawKind::NoTerm(language) => format!("this concept has no term in {language}, and is skipped"),
            _ => continue,
        };
        hits.push(Hit { place: Some(flaw.place), message, ..Hit::default() });
    }
    hits
}
