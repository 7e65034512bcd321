//! Proofreading: each check looks at the records of a dictionary, and gives what the editor should mend.

mod brackets;
mod debris;
mod duplicate;
mod example;
mod homograph;
mod letters;
mod meaning;
mod nearest;
mod picture;
mod places;
mod reference;
mod subject;
mod word_class;

use foldhash::HashMap;

pub use self::subject::Subject;
use crate::diagnostic::{Code, Diagnostic};
use crate::parallel::Threads;

/// So few findings are each listed, however small the file is.
const FEW: usize = 8;

#[derive(Debug, Clone, Copy)]
pub struct Check {
    pub code: Code,
    /// For `--help` and the manual.
    pub finds: &'static str,
    run: fn(&Subject<'_>) -> Vec<Hit>,
}

/// A new check is a file and a row.
#[rustfmt::skip]
pub const CHECKS: &[Check] = &[
    Check { code: Code::Duplicate, run: duplicate::check,
        finds: "The same word and meaning twice, or two words that differ only in blanks, apostrophes or invisible characters" },
    Check { code: Code::NoMeaning, run: meaning::check,
        finds: "An entry or a sense that says nothing, and points to no other" },
    Check { code: Code::NoHeadword, run: meaning::check_headwords,
        finds: "A record that is skipped for lack of a headword" },
    Check { code: Code::DeadReference, run: reference::check,
        finds: "A reference to an entry, a homograph or a sense that is missing, withheld or not selected" },
    Check { code: Code::Homograph, run: homograph::check,
        finds: "Homograph numbers that are missing, are repeated or have gaps" },
    Check { code: Code::StrayLetter, run: letters::check,
        finds: "A letter from outside the alphabet, or a look-alike from another script" },
    Check { code: Code::WordClass, run: word_class::check,
        finds: "A rare spelling of a common word class" },
    Check { code: Code::Brackets, run: brackets::check,
        finds: "A bracket or a quotation mark without its partner" },
    Check { code: Code::Debris, run: debris::check,
        finds: "Markup, a placeholder, a note to self, or text that was decoded wrongly" },
    Check { code: Code::Example, run: example::check,
        finds: "An example without a translation, where nearly all have one" },
    Check { code: Code::Picture, run: picture::check,
        finds: "A picture that is missing, broken or too coarse" },
];

/// A fault, before its line is known.
#[derive(Debug, Default)]
struct Hit {
    /// None for a record that was skipped.
    record: Option<usize>,
    /// Set where the reader knows it better than the record's own.
    place: Option<usize>,
    message: String,
    /// A record whose line ends the message.
    other: Option<usize>,
    /// The text at fault, by which its line is found within the record.
    text: String,
    /// Hits of one check and one kind may be a habit of the file.
    kind: String,
    /// How many records have the same habit, and no hit of their own.
    further_records: usize,
}

impl Hit {
    fn new(record: usize, message: impl Into<String>) -> Self {
        Self { record: Some(record), message: message.into(), ..Self::default() }
    }

    /// The fault lies at `offset` in `value`.
    fn within(self, value: &str, offset: usize) -> Self {
        Self { text: places::around(value, offset).to_owned(), ..self }
    }

    fn of_kind(self, kind: impl Into<String>) -> Self {
        Self { kind: kind.into(), ..self }
    }
}

/// The findings of `checks`, in the file's order.
pub fn findings(subject: &Subject<'_>, checks: Vec<Check>, threads: Threads) -> Vec<Diagnostic> {
    let hits = threads.map(checks, |check| {
        let mut hits = (check.run)(subject);
        hits.retain(|hit| hit.record.is_none_or(|record| subject.is_selected[record]));
        hits.sort_by_key(|hit| hit.record);
        // A gloss may repeat the definition.
        hits.dedup_by(|one, other| {
            !one.text.is_empty()
                && (one.record, one.place, &one.text, &one.kind)
                    == (other.record, other.place, &other.text, &other.kind)
        });
        (check.code, without_habits(hits, subject.selected_count()))
    });
    places::placed(subject.records, hits)
}

fn is_habit(count: usize, total: usize) -> bool {
    count > FEW && 2 * count > total
}

/// Of a kind of hit that most records have, only the first stays, with their count.
fn without_habits(hits: Vec<Hit>, record_count: usize) -> Vec<Hit> {
    let mut tallies = HashMap::<String, (usize, Option<usize>)>::default();
    for hit in &hits {
        let (count, last_record) = tallies.entry(hit.kind.clone()).or_default();
        *count += usize::from(hit.record.is_none() || hit.record != *last_record) + hit.further_records;
        *last_record = hit.record;
    }
    let mut kept = Vec::new();
    for mut hit in hits {
        let Some(&(count, _)) = tallies.get(&hit.kind) else { continue };
        let total = if hit.record.is_some() { record_count } else { record_count + count };
        if is_habit(count, total) {
            tallies.remove(&hit.kind);
            hit.message = format!("{count} of {total} records are like this one: {}", hit.message);
        }
        kept.push(hit);
    }
    kept
}
