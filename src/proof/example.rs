//! `example`: an example without a translation, where nearly all have one.

use foldhash::HashSet;

use super::{Hit, Subject, places};
use crate::diagnostic::quote;
use crate::dictionary::{Level, Role};

pub fn check(subject: &Subject<'_>) -> Vec<Hit> {
    let dictionary = subject.records;
    let fields = [Role::Example, Role::ExampleTranslation].map(|role| dictionary.fields.with_role(role));
    let [Some(example), Some(translation)] = fields else { return Vec::new() };
    if fields.into_iter().flatten().any(|field| !dictionary.fields[field].purpose.is_content()) {
        return Vec::new();
    }
    let further = dictionary
        .fields
        .iter()
        .filter(|(_, field)| field.bundle == Some(example) && field.further_language.is_some());
    let translations = Vec::from_iter(further.map(|(id, _)| id).chain([translation]));
    let mut hits = Vec::new();
    let mut total = 0;
    let mut templates = Vec::new();
    for record in subject.record_numbers() {
        dictionary.store.templates(dictionary.entries[record], &mut templates);
        for sense in templates.iter().filter(|template| template.opens <= Level::Sense) {
            let items = translations.iter().flat_map(|&field| dictionary.rich_value(sense, field).items());
            let translated = HashSet::from_iter(items.map(|(position, _)| position));
            for (position, item) in dictionary.rich_value(sense, example).items() {
                total += 1;
                if !translated.contains(&position) {
                    let start = places::around(item.text, 0);
                    let rest = if start.len() < item.text.len() { "..." } else { "" };
                    let message = format!("{} has no translation", quote(&format!("{start}{rest}")));
                    hits.push(Hit::new(record, message).within(item.text, 0));
                }
            }
        }
    }
    if 4 * hits.len() > total { Vec::new() } else { hits }
}
