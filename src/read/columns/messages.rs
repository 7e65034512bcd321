//! What the user is told of a guess.

use crate::diagnostic::{Code, Error, Warnings, list, option_with, quote};
use crate::dictionary::{Role, is_filled, loose};
use crate::read::guess::{Candidate, Claim, Guess};

impl Guess<'_> {
    fn title(&self, at: usize) -> String {
        match self.columns[at].name {
            "" => format!("column {}", at + 1),
            name => quote(name),
        }
    }

    /// The columns that were chosen, and the first entry as it was understood.
    pub fn summary(&self) -> String {
        let Some(headword) = self.headword() else { return String::new() };
        let words = self.title(headword.at);
        let word = quote(headword.values.iter().find(|word| is_filled(word)).unwrap_or(&""));
        let Some(meaning) = self.meaning() else {
            return format!("the headword is {words}, as in {word}, and nothing is its meaning");
        };
        let meanings = self.title(meaning.at);
        let mut pairs = headword.values.iter().zip(meaning.values);
        match pairs.find(|(word, meaning)| is_filled(word) && is_filled(meaning)) {
            Some((word, meaning)) => format!(
                "the headword is {words} and its meaning {meanings}, so {} means {}",
                quote(word),
                quote(meaning)
            ),
            None => format!("the headword is {words}, as in {word}"),
        }
    }

    /// The options that would change the guess.
    pub fn hint(&self) -> String {
        let name = |at: usize| match self.columns[at].name {
            "" => (at + 1).to_string(),
            name => name.to_owned(),
        };
        let chosen = [(Role::Headword, self.headword()), (Role::Translation, self.meaning())];
        let chosen = chosen.map(|(role, column)| (role.name(), column.map(|column| column.at)));
        let options = chosen
            .map(|(role, at)| option_with("map", &format!("{role}={}", at.map_or("FIELD".into(), name))));
        let others = (0..self.columns.len()).filter(|&at| chosen.iter().all(|&(_, own)| own != Some(at)));
        match list(others.map(name), 6).as_str() {
            "" => format!("to choose otherwise, change {}", options.join(" ")),
            others => format!("to choose otherwise, change {}; there is also {others}", options.join(" ")),
        }
    }

    /// Whether a name or the user chose both the headword and the meaning.
    fn is_certain(&self) -> bool {
        let is_alone = self.all().filter(|column| column.profile.filled > 0).count() < 2;
        let is_headword_sure = |column: Candidate<'_>| {
            let is_first_language =
                column.clue.is_language() && !self.wordy.iter().any(|&other| other < column.at);
            is_alone || column.is_stated() || is_first_language || column.clue.role() == Some(Role::Headword)
        };
        // A format that names a column says what it is for, and a mapping may have turned the table round.
        let is_meaning_sure = |column: Candidate<'_>| {
            let is_wanted =
                self.options.wanted_names.iter().any(|name| loose(name) == loose(column.column.name));
            match self.winner(Claim::Meaning) {
                _ if column.is_stated() => true,
                Some(_) => is_wanted || column.clue.role() == Some(Role::Headword),
                None => !column.translates_examples(),
            }
        };
        self.headword().is_none_or(is_headword_sure) && self.meaning().is_none_or(is_meaning_sure)
    }

    /// A guess draws a note, and a close call a warning.
    pub fn tell_of_doubt(&self, file: &str, warnings: &mut Warnings) {
        let message = |more: &str| {
            Error::new(format!("guessing that {}{more}", self.summary())).in_file(file).help(self.hint())
        };
        match self.close_call {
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
