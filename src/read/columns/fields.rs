//! From a guess to the fields of a dictionary.

use crate::dictionary::{Builder, Field, FieldId, Guesses, Mapping, Purpose, Role};
use crate::language::LanguageTag;
use crate::read::guess::{self, Candidate, Claim, ColumnRelation, Guess, MEANING};

impl<'a> Guess<'a> {
    pub fn role(&self, at: usize) -> Option<Role> {
        match (self.won[at]?.claim, self.named_meanings()) {
            (Claim::Role(role), _) => Some(role),
            // A guessed meaning with a name of its own only stands in for the Translation.
            (Claim::Meaning, [false, false]) if !self.columns[at].name.is_empty() => None,
            (Claim::Meaning, [false, _]) => Some(Role::Translation),
            (Claim::Meaning, [true, is_defined]) => (!is_defined).then_some(Role::Definition),
        }
    }

    fn named_meanings(&self) -> [bool; 2] {
        [Role::Translation, Role::Definition].map(|role| self.with_role(role).is_some())
    }

    /// A format finds a field by its name first, so translated examples must not be called `Translation`.
    pub fn name(&self, at: usize) -> &'a str {
        let column = self.candidate(at);
        match self.role(at) {
            Some(role @ Role::ExampleTranslation) if !column.is_stated() && column.translates_examples() => {
                role.name()
            }
            _ => self.columns[at].name,
        }
    }

    /// Tells `builder` all but the roles, with which its `fields` for the columns were made.
    pub fn describe(&self, builder: &mut Builder, fields: &[FieldId]) {
        for (column, &id) in self.all().zip(fields) {
            let role = self.role(column.at);
            let field = &mut builder.fields[id];
            (field.purpose, field.reason) = match self.won[column.at] {
                Some(won) => {
                    let reason = if won.reason.is_empty() { "no other column is fitter" } else { won.reason };
                    (role.map_or(Purpose::Content, |role| Field::standard(role).purpose), reason)
                }
                None => guess::purpose(&column),
            };
            field.label_for_readers();
            field.has_users_label = !column.column.name.is_empty();
            field.language = column.clue.language.as_ref().and_then(|locale| LanguageTag::new(&locale.id));
            let locale = match role {
                Some(Role::Headword) => &mut builder.about.locale,
                Some(Role::Translation) => &mut builder.about.target_locale,
                _ => continue,
            };
            *locale = locale.take().or_else(|| column.clue.language.clone());
        }
        // A Japanese word that has no kanji is given by its reading alone.
        let readings = self.all().filter(|column| column.relation == Some(ColumnRelation::Reading));
        let (kana, others): (Vec<_>, Vec<_>) = readings.partition(Candidate::has_kana);
        if !kana.is_empty() {
            builder.spare_headwords =
                kana.into_iter().chain(others).map(|column| fields[column.at]).collect();
        }
        builder.fields.translation_stand_in = self.winner(Claim::Meaning).map(|column| fields[column.at]);
    }

    /// Writes down the headword and the meaning, unless the user or the file's format chose them.
    pub fn record(&self, guesses: &mut Guesses, has_numbers: bool) {
        let name = |column: Candidate<'_>| {
            let names =
                [Some(column.column.name.to_owned()), has_numbers.then(|| (column.at + 1).to_string())];
            let is_exact = |name: &String| !name.is_empty() && column.is_called(name);
            if column.is_stated() { None } else { names.into_iter().flatten().find(is_exact) }
        };
        guesses.headword = self.headword().and_then(name);
        guesses.meaning = self.meaning().and_then(|meaning| {
            let is_only_meaning = meaning.column.name.is_empty() && self.named_meanings() == [false; 2];
            let role = if self.winner(Claim::Meaning).is_none() || is_only_meaning {
                self.role(meaning.at)
            } else {
                None
            };
            Some(Mapping { name: role.map_or(MEANING, Role::name).to_owned(), field: name(meaning)? })
        });
    }
}
