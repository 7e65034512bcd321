//! What the columns of a table, or the keys of records, hold. A name is evidence, and so is content.

mod choice;
mod content;
pub mod header;
mod name;
mod relation;
mod vocabulary;

use self::choice::Choice;
use self::content::is_filled;
use self::relation::ColumnRelation;
use self::vocabulary::Topic;
use crate::diagnostic::option_with;
use crate::diagnostic::{Code, Error, Warnings, list, quote};
use crate::dictionary::{Builder, Field, FieldId, Guesses, Mapping, Purpose, Role, loose};
use crate::language::LanguageTag;
use crate::read::ReadOptions;

pub use content::{Profile, ValueKind, script};
pub use name::Clue;

/// How many records a guess rests on.
pub const SAMPLE: usize = 300;

/// `--map Meaning=FIELD` names the column that stands in for the Translation, and gives it no role.
const MEANING: &str = "Meaning";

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
}

impl<'a> Column<'a> {
    pub fn new(name: &'a str, values: Vec<&'a str>) -> Self {
        Self { name, clue: Clue::from_name(name), values, role: None, is_hidden: false, may_head: true }
    }

    fn has_kana(&self) -> bool {
        self.values.iter().any(|value| relation::is_kana(value))
    }

    /// The column at this place in `rows`.
    pub fn of(name: &'a str, rows: &'a [Vec<String>], at: usize) -> Self {
        Self::new(name, rows.iter().map(|row| row.get(at).map_or("", |cell| cell.trim())).collect())
    }
}

pub struct Guess<'a> {
    columns: &'a [Column<'a>],
    choice: Choice<'a>,
    is_certain: bool,
}

impl<'a> Guess<'a> {
    pub fn new(columns: &'a [Column<'a>], options: &ReadOptions) -> Self {
        let mut choice = Choice::make(columns, options);
        // Only a column with a name of its own can be a mere stand-in, and only if no Definition is one.
        if let Some(at) = choice.guessed_meaning {
            let taken = [Role::Translation, Role::Definition].map(|role| choice.with_role(role).is_some());
            choice.roles[at] = match taken {
                [false, false] if !columns[at].name.is_empty() => None,
                [false, _] => Some(Role::Translation),
                [true, false] => Some(Role::Definition),
                [true, true] => None,
            };
        }
        // A format that names a column says what it is for, and `--map` may have turned the table round.
        let is_wanted =
            |at: usize| options.wanted_names.iter().any(|name| loose(name) == loose(columns[at].name));
        let is_certain = !choice.is_headword_guessed
            && (!choice.has_sentences_for_meaning || is_mapped(options, Role::Translation))
            && choice.guessed_meaning.is_none_or(|at| {
                is_wanted(at)
                    || columns[at].clue.role() == Some(Role::Headword)
                    || mapped_meaning(columns, options) == Some(at)
            });
        Self { columns, choice, is_certain }
    }

    /// Writes down the headword and the meaning, unless the user or the file's format chose them.
    pub fn record(&self, guesses: &mut Guesses, options: &ReadOptions, has_numbers: bool) {
        let name = |at: usize| {
            let names = [Some(self.columns[at].name.to_owned()), has_numbers.then(|| (at + 1).to_string())];
            let is_exact = |name: &String| !name.is_empty() && find_column(self.columns, name) == Some(at);
            names.into_iter().flatten().find(is_exact)
        };
        let is_open = |&at: &usize| {
            let is_named = |mapping: &Mapping| find_column(self.columns, &mapping.field) == Some(at);
            self.columns[at].role.is_none() && !options.mappings.iter().any(is_named)
        };
        guesses.headword = self.choice.with_role(Role::Headword).filter(is_open).and_then(name);
        guesses.meaning = self.choice.meaning().filter(is_open).and_then(|at| {
            Some(Mapping { name: self.role(at).map_or(MEANING, Role::name).to_owned(), field: name(at)? })
        });
    }

    pub fn role(&self, at: usize) -> Option<Role> {
        self.choice.roles[at]
    }

    /// A format finds a field by its name first, so a name must not belie the role.
    pub fn name(&self, at: usize) -> &'a str {
        match self.role(at) {
            Some(role) if self.choice.misnamed == Some(at) => role.name(),
            _ => self.columns[at].name,
        }
    }

    fn purpose(&self, at: usize) -> Purpose {
        match (self.role(at), purpose_of(&self.columns[at], self.choice.profiles[at])) {
            (Some(role), _) => Field::standard(role).purpose,
            _ if self.choice.guessed_meaning == Some(at) => Purpose::Content,
            (_, Purpose::Content) if self.choice.relations[at] == Some(ColumnRelation::Echo) => {
                Purpose::Undefined
            }
            (_, purpose) => purpose,
        }
    }

    /// Tells `builder` all but the roles, with which its `fields` for the columns were made.
    pub fn describe(&self, builder: &mut Builder, fields: &[FieldId]) {
        for (at, (column, &id)) in self.columns.iter().zip(fields).enumerate() {
            let field = &mut builder.fields[id];
            field.purpose = self.purpose(at);
            relabel(field);
            field.language = column.clue.language.as_ref().and_then(|locale| LanguageTag::new(&locale.id));
            let locale = match self.role(at) {
                Some(Role::Headword) => &mut builder.about.locale,
                Some(Role::Translation) => &mut builder.about.target_locale,
                _ => continue,
            };
            *locale = locale.take().or_else(|| column.clue.language.clone());
        }
        // A Japanese word that has no kanji is given by its reading alone.
        let mut readings = Vec::from_iter(
            (0..fields.len()).filter(|&at| self.choice.relations[at] == Some(ColumnRelation::Reading)),
        );
        readings.sort_by_key(|&at| !self.columns[at].has_kana());
        if readings.first().is_some_and(|&at| self.columns[at].has_kana()) {
            builder.spare_headwords = readings.into_iter().map(|at| fields[at]).collect();
        }
        builder.fields.translation_stand_in = self.choice.guessed_meaning.map(|at| fields[at]);
    }

    /// The columns that were chosen, and the first entry as it was understood.
    pub fn summary(&self) -> String {
        let name = |at: usize| match self.columns[at].name {
            "" => format!("column {}", at + 1),
            name => quote(name),
        };
        let Some(headword) = self.choice.with_role(Role::Headword) else { return String::new() };
        let is_whole = |&row: &usize| {
            self.choice
                .meaning()
                .into_iter()
                .chain([headword])
                .all(|at| self.columns[at].values.get(row).is_some_and(|value| is_filled(value)))
        };
        let row = (0..self.columns[headword].values.len()).find(is_whole).unwrap_or(0);
        let value = |at: usize| quote(self.columns[at].values.get(row).copied().unwrap_or_default());
        let words = name(headword);
        let word = value(headword);
        match self.choice.meaning() {
            Some(at) => {
                format!("the headword is {words} and its meaning {}, so {word} means {}", name(at), value(at))
            }
            None => format!("the headword is {words}, as in {word}, and nothing is its meaning"),
        }
    }

    /// The `--map` options that would change the guess.
    pub fn hint(&self) -> String {
        let name = |at: usize| match self.columns[at].name {
            "" => (at + 1).to_string(),
            name => name.to_owned(),
        };
        let chosen = [
            (Role::Headword, self.choice.with_role(Role::Headword)),
            (Role::Translation, self.choice.meaning()),
        ];
        let options = chosen.map(|(role, at)| {
            option_with("map", &format!("{}={}", role.name(), at.map_or("FIELD".into(), name)))
        });
        let others = (0..self.columns.len()).filter(|&at| chosen.iter().all(|&(_, own)| own != Some(at)));
        match list(others.map(name), 6).as_str() {
            "" => format!("to choose otherwise, change {}", options.join(" ")),
            others => format!("to choose otherwise, change {}; there is also {others}", options.join(" ")),
        }
    }

    pub fn note_doubt(&self, file: &str, warnings: &mut Warnings) {
        if !self.is_certain {
            warnings.note(
                Code::GuessedColumns,
                Error::new(format!("guessing that {}", self.summary())).in_file(file).help(self.hint()),
            );
        }
    }
}

/// `usage_note` and `contents.text` are for programs; a reader gets `usage note` and `contents`.
pub fn relabel(field: &mut Field) {
    let name = &field.name;
    if name.contains(['_', '.']) && !name.contains(' ') && !name.ends_with('.') {
        field.label = Some(name.trim_end_matches(".text").replace(['_', '.'], " "));
    }
    // A list of all fields keeps their names.
    field.listed_as = field.label.as_ref().map(|_| name.clone());
}

/// Whom a column without a role is for.
pub fn purpose(column: &Column<'_>) -> Purpose {
    purpose_of(column, Profile::of(&column.values))
}

fn purpose_of(Column { name, clue, values, is_hidden, .. }: &Column<'_>, profile: Profile) -> Purpose {
    let counts_rows = || {
        values
            .iter()
            .map(|value| value.trim_end_matches('.').parse::<u64>().ok())
            .is_sorted_by(|one, next| one.is_some() && one < next)
    };
    match profile.content {
        _ if *is_hidden => Purpose::Hidden,
        _ if let Some(purpose) = purpose_by_name(clue) => purpose,
        ValueKind::Dates | ValueKind::Links | ValueKind::Files | ValueKind::Pictures | ValueKind::Ids => {
            Purpose::Housekeeping
        }
        ValueKind::Numbers if clue.topic.is_none() && values.len() > 2 && counts_rows() => {
            Purpose::Housekeeping
        }
        ValueKind::Numbers if loose(name).ends_with("id") => Purpose::Housekeeping,
        ValueKind::Statuses => Purpose::Status,
        ValueKind::Flags => Purpose::Undefined,
        ValueKind::Numbers | ValueKind::Languages if name.is_empty() => Purpose::Undefined,
        _ if profile.distinct == 1 && profile.filled >= values.len().max(10) => Purpose::Undefined,
        _ => Purpose::Content,
    }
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

/// Whether a key such as `noun` spells out a word class.
pub fn is_word_class(name: &str) -> bool {
    name.len() > 2
        && !name.contains(' ')
        && ValueKind::WordClasses.fits(name)
        && Clue::from_name(name).topic.is_none()
}

/// The sample may have misled: this looks at all that was read.
pub fn warn_of_missing_meanings(builder: &Builder, file: &str, warnings: &mut Warnings) {
    let fields = &builder.fields;
    let values = |role: Role| fields.for_role(role).map_or(0, |id| fields[id].usage.values);
    let words = values(Role::Headword);
    let meanings = values(Role::Translation) + values(Role::Definition);
    let others = fields.iter().filter(|&(id, field)| {
        field.role.is_none() && field.purpose.is_content() && fields.translation_stand_in != Some(id)
    });
    if let Some((_, fullest)) = others.min_by_key(|(_, field)| std::cmp::Reverse(field.usage.values))
        && meanings > 0
        && let missing = words.saturating_sub(meanings)
        && 3 * missing > words
        && fullest.usage.values >= missing
    {
        let name = &fullest.name;
        let warning = Error::new(format!(
            "{missing} of {words} records have no meaning, though {} is filled",
            quote(name)
        ));
        warnings.push(
            Code::NoMeaning,
            warning.in_file(file).help(format!(
                "if that is the meaning, give {}",
                option_with("map", &format!("Translation={name}"))
            )),
        );
    }
}

/// The column with this name or number.
fn find_column(columns: &[Column<'_>], name: &str) -> Option<usize> {
    let named = columns.iter().position(|column| loose(column.name) == loose(name));
    named.or_else(|| name.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < columns.len()))
}

fn is_mapped(options: &ReadOptions, role: Role) -> bool {
    options.mappings.iter().any(|mapping| mapping.role() == Some(role))
}

fn mapped_meaning(columns: &[Column<'_>], options: &ReadOptions) -> Option<usize> {
    let mapping = options.mappings.iter().rfind(|mapping| loose(&mapping.name) == loose(MEANING))?;
    find_column(columns, &mapping.field)
}
