//! Whom a column without a role is for.

use foldhash::HashSet;

use super::Column;
use super::content::{Profile, ValueKind};
use super::name::{Clue, words};
use super::vocabulary::{Topic, is_listed};
use crate::dictionary::{Field, Purpose, loose};

/// With the reason. What only its values speak against is `Undefined`, so that a note names it.
pub fn judge(column: &Column<'_>, profile: Profile) -> (Purpose, &'static str) {
    let Column { name, clue, values, .. } = column;
    let numbers = values.iter().map(|value| value.trim_end_matches('.').parse::<u64>().ok());
    let counts_rows =
        || values.len() > 2 && numbers.clone().is_sorted_by(|one, next| one.is_some() && one < next);
    let reason = match profile.kind {
        _ if column.is_hidden => return (Purpose::Hidden, "it is hidden"),
        _ if let Some(purpose) = purpose_by_name(clue) => return (purpose, "its name"),
        ValueKind::Numbers if loose(name).ends_with("id") => return (Purpose::Housekeeping, "its name"),
        ValueKind::Statuses => "it holds statuses",
        ValueKind::Dates => "it holds dates",
        ValueKind::Links | ValueKind::Files | ValueKind::Pictures => "it holds links or names of files",
        ValueKind::Ids if clue.role().is_none() => "it holds ids",
        ValueKind::Flags => "it says yes or no",
        ValueKind::Numbers if clue.topic.is_none() && counts_rows() => "it numbers the rows",
        ValueKind::Numbers
            if clue.topic.is_none()
                && values.len() > 2
                && values.iter().all(|value| ["", "0", "1"].contains(value)) =>
        {
            "it says yes or no"
        }
        ValueKind::Numbers if words(name).iter().any(|word| is_listed("counters", word)) => "it is a counter",
        ValueKind::Numbers | ValueKind::Languages if name.is_empty() => "it holds codes, and has no name",
        // A label of usage stands on some entries only.
        _ if matches!(loose(name).as_str(), "tag" | "tags")
            && 10 * profile.filled >= 9 * values.len().max(3) =>
        {
            "it files every entry"
        }
        _ if profile.distinct == 1 && profile.filled >= values.len().max(10) => "it has one value throughout",
        _ => return (Purpose::Content, ""),
    };
    let warns = values.iter().any(|value| crate::dictionary::status_warning(value).is_some());
    (if profile.kind == ValueKind::Statuses && warns { Purpose::Status } else { Purpose::Undefined }, reason)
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

/// Whether `column` only puts the word and its meaning into a fixed frame: `'deeg' => 'dough'`.
pub fn joins(column: &Column<'_>, words: &Column<'_>, meanings: &Column<'_>) -> bool {
    let rows = column.values.iter().zip(&words.values).zip(&meanings.values);
    let rows = Vec::from_iter(
        rows.filter(|((value, word), meaning)| [value, word, meaning].iter().all(|text| !text.is_empty())),
    );
    let mut frames = HashSet::default();
    for ((value, word), meaning) in &rows {
        if !value.contains(**word) || !value.contains(**meaning) {
            return false;
        }
        frames.insert(value.replacen(**meaning, "", 1).replacen(**word, "", 1));
    }
    rows.len() > 2 && frames.len() <= 1 + rows.len() / 10
}
