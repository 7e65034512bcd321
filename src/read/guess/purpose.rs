//! Whom a column without a role is for.

use foldhash::HashSet;

use super::content::Profile;
use super::content::ValueKind::*;
use super::name::{Clue, words};
use super::relation::{self, ColumnRelation};
use super::vocabulary::{Topic, is_listed};
use super::{Candidate, Column};
use crate::dictionary::{Field, Purpose, Role, loose};

/// Like [`judge`], for a column among others.
pub fn purpose(it: &Candidate<'_>) -> (Purpose, &'static str) {
    let meaning = it.table.meaning();
    let repeats = |other: Candidate<'_>| it.profile.filled > 2 && relation::is_echo(other.values, it.values);
    let has_tone_numbers =
        it.table.headword().is_some_and(|words| words.values.iter().all(|word| Ids.fits(word)));
    let reason = match judge(it.column, it.profile) {
        (Purpose::Undefined, _) if it.profile.kind == Ids && has_tone_numbers => {
            return (Purpose::Content, "");
        }
        (purpose, reason) if purpose != Purpose::Content => return (purpose, reason),
        _ if it.relation == Some(ColumnRelation::Echo) => "it repeats the headwords",
        _ if meaning.is_some_and(repeats) => "it repeats the meanings",
        _ if it.table.with_role(Role::Example).is_some_and(repeats) => "it repeats the examples",
        _ if it.column.is_map_key => "it only names the records",
        _ if it.is_coded_gloss() => "it holds codes for interlinear text",
        _ if joins(it) == Some(true) => "it only joins the word and its meaning",
        judged => return judged,
    };
    (Purpose::Undefined, reason)
}

/// With the reason. What only its values speak against is `Undefined`, so that a note names it.
pub fn judge(column: &Column<'_>, profile: Profile) -> (Purpose, &'static str) {
    let Column { name, clue, values, .. } = column;
    let numbers = values.iter().map(|value| value.trim_end_matches('.').parse::<u64>().ok());
    let counts_rows =
        || values.len() > 2 && numbers.clone().is_sorted_by(|one, next| one.is_some() && one < next);
    let are_bits = || values.len() > 2 && values.iter().all(|value| ["", "0", "1"].contains(value));
    let is_computed = |value: &&str| value.split_once('.').is_some_and(|(_, digits)| digits.len() > 8);
    let is_program_name = words(name).len() > 1 && !name.contains([' ', '-', '.', '/', '(']);
    let is_full = profile.filled >= values.len().max(10);
    let reason = match profile.kind {
        _ if column.is_hidden => return (Purpose::Hidden, "it is hidden"),
        _ if let Some(purpose) = purpose_by_name(clue) => return (purpose, "its name"),
        Numbers if loose(name).ends_with("id") => return (Purpose::Housekeeping, "its name"),
        Statuses => "it holds statuses",
        Dates => "it holds dates",
        Links | Files | Pictures => "it holds links or names of files",
        Ids if clue.role().is_none() => "it holds ids",
        Flags => "it says yes or no",
        Numbers if clue.topic.is_none() && counts_rows() => "it numbers the rows",
        Numbers if clue.topic.is_none() && are_bits() => "it says yes or no",
        Numbers if words(name).iter().any(|word| is_listed("counters", word)) => "it is a counter",
        Numbers if values.iter().any(is_computed) => "it holds a program's fractions",
        Numbers | Languages if name.is_empty() => "it holds codes, and has no name",
        // A label of usage stands on some entries only.
        _ if matches!(loose(name).as_str(), "tag" | "tags" | "keywords")
            && 10 * profile.filled >= 9 * values.len().max(3) =>
        {
            "it files every entry"
        }
        _ if is_full && profile.distinct == 1 => "it has one value throughout",
        _ if is_full && is_program_name && clue.topic.is_none() && profile.is_repetitive() => {
            "it is a program's setting"
        }
        _ => return (Purpose::Content, ""),
    };
    let warns = values.iter().any(|value| crate::dictionary::status_warning(value).is_some());
    (if profile.kind == Statuses && warns { Purpose::Status } else { Purpose::Undefined }, reason)
}

/// Whom a field is for, if its name alone tells.
pub fn purpose_by_name(clue: &Clue) -> Option<Purpose> {
    match clue.topic? {
        Topic::Status => Some(Purpose::Status),
        Topic::Housekeeping => Some(Purpose::Housekeeping),
        Topic::Role(role) => Some(Field::standard(role).purpose).filter(|purpose| !purpose.is_content()),
        Topic::Label => None,
    }
}

/// Whether it only puts the word and its meaning into a fixed frame: `'deeg' => 'dough'`.
fn joins(it: &Candidate<'_>) -> Option<bool> {
    let rows = it.values.iter().zip(it.table.headword()?.values).zip(it.table.meaning()?.values);
    let mut frames = HashSet::default();
    for ((value, word), meaning) in rows.filter(|((value, _), _)| !value.is_empty()) {
        let rest = value.contains(meaning).then(|| value.replacen(meaning, "", 1))?;
        frames.insert(rest.contains(word).then(|| rest.replacen(word, "", 1))?);
    }
    Some(it.profile.filled > 2 && frames.len() <= 1 + it.profile.filled / 10)
}
