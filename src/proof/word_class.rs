//! `word-class`: a rare spelling of a common word class.

use foldhash::HashMap;

use super::{Hit, Subject};
use crate::diagnostic::quote;
use crate::dictionary::{Field, FieldId, Role};
use crate::terms::{class_key, class_names};

/// A spelling is rare if the usual one is twice as common, and this often at most; or if that is ten times as common.
const FEW: usize = 3;
/// Only so many of the commonest spellings can be the usual one.
const MOST_CLASSES: usize = 100;

struct Spelling<'a> {
    text: &'a str,
    key: String,
    /// The built-in class that it names.
    class: Option<&'static str>,
    records: Vec<usize>,
}

pub fn check(subject: &Subject<'_>) -> Vec<Hit> {
    let has_classes = |field: &Field| {
        field.purpose.is_content() && matches!(field.role, Some(Role::PartOfSpeech | Role::TransPartOfSpeech))
    };
    let mut by_field = HashMap::<FieldId, HashMap<&str, Vec<usize>>>::default();
    subject.each_value(has_classes, |value| {
        by_field.entry(value.id).or_default().entry(value.text).or_default().push(value.record)
    });
    let names = class_names(None);
    let mut hits = Vec::new();
    for (_, spellings) in std::collections::BTreeMap::from_iter(by_field) {
        let mut spellings = Vec::from_iter(spellings.into_iter().map(|(text, records)| {
            let key = class_key(text);
            Spelling { text, class: names.get(&key).copied(), key, records }
        }));
        spellings.sort_by_key(|spelling| (std::cmp::Reverse(spelling.records.len()), spelling.text));
        for rare in &spellings {
            let mut common = spellings.iter().take(MOST_CLASSES);
            let Some(usual) = common.find(|usual| is_rare_beside(rare, usual) && is_same_class(rare, usual))
            else {
                continue;
            };
            let others = usual.records.len();
            let message = format!("{}, where {others} others have {}", quote(rare.text), quote(usual.text));
            hits.extend(rare.records.iter().map(|&record| Hit::new(record, &message).within(rare.text, 0)));
        }
    }
    hits
}

fn is_rare_beside(rare: &Spelling<'_>, usual: &Spelling<'_>) -> bool {
    let times = usual.records.len() / rare.records.len();
    times >= 10 || times >= 2 && rare.records.len() <= FEW
}

fn is_same_class(rare: &Spelling<'_>, usual: &Spelling<'_>) -> bool {
    if rare.class.is_some() {
        return rare.class == usual.class;
    }
    // A list of tags may be in any order.
    if rare.key == usual.key {
        return !rare.text.contains([',', ';']);
    }
    // One letter tells short labels apart, as in `vt` and `vi`, or `noun m` and `noun f`.
    let is_spelt_out =
        usual.class == Some(&usual.key) || usual.key.split(' ').all(|word| word.chars().count() > 5);
    let has_words =
        rare.key.split(' ').all(|word| word.chars().count() > 2 && word.chars().all(char::is_alphabetic));
    is_spelt_out
        && has_words
        && rare.key.len() <= 2 * usual.key.len()
        && strsim::osa_distance(&rare.key, &usual.key) == 1
}
