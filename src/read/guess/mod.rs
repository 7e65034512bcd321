//! What the columns of a table, or the keys of records, hold. Rules give evidence, and one decision gives the roles.

mod content;
mod decision;
mod evidence;
pub mod header;
mod name;
mod purpose;
mod relation;
mod vocabulary;

use self::decision::{Claim, Decision};
use self::relation::ColumnRelation;
use self::vocabulary::Topic;
use crate::diagnostic::{Code, Error, Warnings, list, option_with, quote};
use crate::dictionary::{Builder, Field, FieldId, Guesses, Mapping, Purpose, Role, loose};
use crate::language::LanguageTag;
use crate::read::ReadOptions;

pub use content::{Profile, ValueKind, is_filled, is_placeholder, script};
pub use name::{Clue, words};
pub use purpose::{judge, purpose_by_name};
pub use vocabulary::is_listed;

/// How many records at the beginning of a file a guess rests on, and how many from the rest of it.
pub const SAMPLE: usize = 300;
/// The mapping `Meaning=FIELD` names the column that stands in for the Translation, and gives it no role.
const MEANING: &str = "Meaning";

#[derive(Default)]
pub struct Column<'a> {
    /// Empty if it has none.
    pub name: &'a str,
    pub clue: Clue,
    /// One for each record of the sample, trimmed.
    pub values: Vec<&'a str>,
    /// What the file's format says that it is.
    pub role: Option<Role>,
    pub is_hidden: bool,
    /// False for a key that stands only below the entry.
    pub may_head: bool,
    /// It holds the keys of a map.
    pub is_map_key: bool,
    /// It is a key of an object that is neither the entry nor a sense, such as a derived word.
    pub is_nested: bool,
    pub is_in_translation: bool,
}

impl<'a> Column<'a> {
    pub fn new(name: &'a str, values: Vec<&'a str>) -> Self {
        Self { name, clue: Clue::from_name(name), values, may_head: true, ..Self::default() }
    }

    /// The column at this place in `rows`.
    pub fn of(name: &'a str, rows: &'a [Vec<String>], at: usize) -> Self {
        Self::new(name, rows.iter().map(|row| row.get(at).map_or("", |cell| cell.trim())).collect())
    }

    fn has_kana(&self) -> bool {
        self.values.iter().any(|value| relation::is_kana(value))
    }

    /// Whether its name says that it is neither headword nor meaning. A list of idioms begins with its headwords.
    fn is_aside(&self, place: usize) -> bool {
        match self.clue.topic {
            Some(Topic::Role(Role::AbbrevFullform | Role::Idiom)) => place > 0,
            topic => topic.is_some_and(|topic| !name::is_main(topic)),
        }
    }
}

pub struct Guess<'a>(Decision<'a>);

impl<'a> Guess<'a> {
    pub fn new(columns: &'a [Column<'a>], options: &'a ReadOptions) -> Self {
        Self(Decision::make(columns, options))
    }

    pub fn role(&self, at: usize) -> Option<Role> {
        let is_taken = [Role::Translation, Role::Definition].map(|role| self.0.with_role(role).is_some());
        match (self.0.won[at]?.claim, is_taken) {
            (Claim::Role(role), _) => Some(role),
            // A guessed meaning with a name of its own only stands in for the Translation.
            (Claim::Meaning, [false, false]) if !self.0.columns[at].name.is_empty() => None,
            (Claim::Meaning, [false, _]) => Some(Role::Translation),
            (Claim::Meaning, [true, is_defined]) => (!is_defined).then_some(Role::Definition),
        }
    }

    /// A format finds a field by its name first, so translated examples must not be called `Translation`.
    pub fn name(&self, at: usize) -> &'a str {
        match self.role(at) {
            Some(role @ Role::ExampleTranslation)
                if !self.is_stated(at) && evidence::translates_examples(&self.0, at) =>
            {
                role.name()
            }
            _ => self.0.columns[at].name,
        }
    }

    fn is_stated(&self, at: usize) -> bool {
        self.0.won[at].is_some_and(|won| won.weight >= evidence::STATED)
    }

    fn purpose(&self, at: usize) -> (Purpose, &'static str) {
        let table = &self.0;
        if let Some(won) = table.won[at] {
            let reason = if won.reason.is_empty() { "no other column is fitter" } else { won.reason };
            return (self.role(at).map_or(Purpose::Content, |role| Field::standard(role).purpose), reason);
        }
        let pair = table.with_role(Role::Headword).zip(table.meaning());
        let joins = |(words, meanings): (usize, usize)| {
            purpose::joins(&table.columns[at], &table.columns[words], &table.columns[meanings])
        };
        let repeats = |other: usize| {
            table.profiles[at].filled > 2
                && relation::is_echo(&table.columns[other].values, &table.columns[at].values)
        };
        let reason = match judge(&table.columns[at], table.profiles[at]) {
            (Purpose::Content, _) if table.relations[at] == Some(ColumnRelation::Echo) => {
                "it repeats the headwords"
            }
            (Purpose::Content, _) if table.meaning().is_some_and(repeats) => "it repeats the meanings",
            (Purpose::Content, _) if table.columns[at].is_map_key => "it only names the records",
            (Purpose::Content, _) if evidence::is_coded_gloss(table, at) => {
                "it holds codes for interlinear text"
            }
            (Purpose::Content, _) if pair.is_some_and(joins) => "it only joins the word and its meaning",
            judged => return judged,
        };
        (Purpose::Undefined, reason)
    }

    /// Tells `builder` all but the roles, with which its `fields` for the columns were made.
    pub fn describe(&self, builder: &mut Builder, fields: &[FieldId]) {
        for (at, (column, &id)) in self.0.columns.iter().zip(fields).enumerate() {
            let field = &mut builder.fields[id];
            (field.purpose, field.reason) = self.purpose(at);
            field.label_for_readers();
            field.language = column.clue.language.as_ref().and_then(|locale| LanguageTag::new(&locale.id));
            let locale = match self.role(at) {
                Some(Role::Headword) => &mut builder.about.locale,
                Some(Role::Translation) => &mut builder.about.target_locale,
                _ => continue,
            };
            *locale = locale.take().or_else(|| column.clue.language.clone());
        }
        // A Japanese word that has no kanji is given by its reading alone.
        let readings = (0..fields.len()).filter(|&at| self.0.relations[at] == Some(ColumnRelation::Reading));
        let (kana, others): (Vec<_>, Vec<_>) = readings.partition(|&at| self.0.columns[at].has_kana());
        if !kana.is_empty() {
            builder.spare_headwords = kana.into_iter().chain(others).map(|at| fields[at]).collect();
        }
        builder.fields.translation_stand_in = self.0.winner(Claim::Meaning).map(|at| fields[at]);
    }

    /// Writes down the headword and the meaning, unless the user or the file's format chose them.
    pub fn record(&self, guesses: &mut Guesses, has_numbers: bool) {
        let name = |at: usize| {
            let names = [Some(self.0.columns[at].name.to_owned()), has_numbers.then(|| (at + 1).to_string())];
            let is_exact = |name: &String| !name.is_empty() && find_column(self.0.columns, name) == Some(at);
            if self.is_stated(at) { None } else { names.into_iter().flatten().find(is_exact) }
        };
        guesses.headword = self.0.with_role(Role::Headword).and_then(name);
        guesses.meaning = self.0.meaning().and_then(|at| {
            let is_named = self.0.winner(Claim::Meaning).is_none()
                || self.0.columns[at].name.is_empty() && !self.has_named_meaning();
            let role = if is_named { self.role(at) } else { None };
            Some(Mapping { name: role.map_or(MEANING, Role::name).to_owned(), field: name(at)? })
        });
    }

    fn has_named_meaning(&self) -> bool {
        self.0.with_role(Role::Translation).or(self.0.with_role(Role::Definition)).is_some()
    }

    fn title(&self, at: usize) -> String {
        match self.0.columns[at].name {
            "" => format!("column {}", at + 1),
            name => quote(name),
        }
    }

    /// The columns that were chosen, and the first entry as it was understood.
    pub fn summary(&self) -> String {
        let Some(headword) = self.0.with_role(Role::Headword) else { return String::new() };
        let values = |at: usize| self.0.columns[at].values.iter().copied();
        let words = self.title(headword);
        let word = quote(values(headword).find(|word| is_filled(word)).unwrap_or_default());
        let Some(at) = self.0.meaning() else {
            return format!("the headword is {words}, as in {word}, and nothing is its meaning");
        };
        match values(headword).zip(values(at)).find(|(word, meaning)| is_filled(word) && is_filled(meaning)) {
            Some((word, meaning)) => format!(
                "the headword is {words} and its meaning {}, so {} means {}",
                self.title(at),
                quote(word),
                quote(meaning)
            ),
            None => format!("the headword is {words}, as in {word}"),
        }
    }

    /// The options that would change the guess.
    pub fn hint(&self) -> String {
        let name = |at: usize| match self.0.columns[at].name {
            "" => (at + 1).to_string(),
            name => name.to_owned(),
        };
        let chosen =
            [(Role::Headword, self.0.with_role(Role::Headword)), (Role::Translation, self.0.meaning())];
        let options = chosen.map(|(role, at)| {
            option_with("map", &format!("{}={}", role.name(), at.map_or("FIELD".into(), name)))
        });
        let others = (0..self.0.columns.len()).filter(|&at| chosen.iter().all(|&(_, own)| own != Some(at)));
        match list(others.map(name), 6).as_str() {
            "" => format!("to choose otherwise, change {}", options.join(" ")),
            others => format!("to choose otherwise, change {}; there is also {others}", options.join(" ")),
        }
    }

    /// Whether a name or the user chose both the headword and the meaning.
    fn is_certain(&self) -> bool {
        let table = &self.0;
        let is_alone = table.profiles.iter().filter(|profile| profile.filled > 0).count() < 2;
        let is_headword_sure = |at: usize| {
            let is_first_language =
                table.columns[at].clue.is_language() && !table.wordy.iter().any(|&other| other < at);
            is_alone
                || self.is_stated(at)
                || is_first_language
                || table.columns[at].clue.role() == Some(Role::Headword)
        };
        // A format that names a column says what it is for, and a mapping may have turned the table round.
        let is_meaning_sure = |at: usize| {
            let column = &table.columns[at];
            let is_wanted = table.options.wanted_names.iter().any(|name| loose(name) == loose(column.name));
            match table.winner(Claim::Meaning) {
                _ if self.is_stated(at) => true,
                Some(_) => is_wanted || column.clue.role() == Some(Role::Headword),
                None => !evidence::translates_examples(table, at),
            }
        };
        table.with_role(Role::Headword).is_none_or(is_headword_sure)
            && table.meaning().is_none_or(is_meaning_sure)
    }

    pub fn is_close_call(&self) -> bool {
        self.0.close_call.is_some()
    }

    /// A guess draws a note, and a close call a warning.
    pub fn tell_of_doubt(&self, file: &str, warnings: &mut Warnings) {
        let message = |more: &str| {
            Error::new(format!("guessing that {}{more}", self.summary())).in_file(file).help(self.hint())
        };
        match self.0.close_call {
            _ if self.is_certain() => {}
            Some((winner, rival)) => {
                let more =
                    format!("; {} would do nearly as well as {}", self.title(rival), self.title(winner));
                warnings.push(Code::GuessedColumns, message(&more));
            }
            None => warnings.note(Code::GuessedColumns, message("")),
        }
    }
}

/// The column with this name or number.
fn find_column(columns: &[Column<'_>], name: &str) -> Option<usize> {
    let key = loose(name);
    let named = columns.iter().position(|column| loose(column.name) == key);
    named.or_else(|| name.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < columns.len()))
}
