//! The one step that gives roles: add up the evidence, and let the heaviest claims win.

use std::cmp::Reverse;

use super::Column;
use super::content::{Profile, ValueKind};
use super::evidence::{STAGES, STATED};
use super::name::{Clue, is_main};
use super::relation::{self, ColumnRelation};
use super::vocabulary::Topic;
use crate::dictionary::{Role, loose};
use crate::read::ReadOptions;

/// A winner that leads by less than this may well be the wrong one.
const CLEAR_LEAD: i32 = 5;

/// What a column may be chosen as. A `Meaning` tells what the headword means, though no name says so.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    Role(Role),
    Meaning,
}

/// What one rule says of one column. A negative weight speaks against the claim.
#[derive(Debug, Clone, Copy)]
pub struct Evidence {
    pub claim: Claim,
    pub weight: i32,
    pub reason: &'static str,
}

/// The columns, and what has been decided about them.
pub struct Guess<'a> {
    pub columns: &'a [Column<'a>],
    pub options: &'a ReadOptions,
    profiles: Vec<Profile>,
    relations: Vec<Option<ColumnRelation>>,
    winners: Vec<(Claim, usize)>,
    /// The claim that each column has won, with the sum of the weights and the best reason.
    pub won: Vec<Option<Evidence>>,
    /// For the headword or the meaning: the winner, and a column that nearly won.
    pub close_call: Option<(usize, usize)>,
    /// How many values the fullest column of text has.
    pub fullest: usize,
    /// The first few open columns that are full of words, and so might be the headword or the meaning.
    pub wordy: Vec<usize>,
    /// The columns that are named for a language.
    pub languages: Vec<usize>,
}

/// One column, as a rule sees it.
#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub table: &'a Guess<'a>,
    pub at: usize,
    pub column: &'a Column<'a>,
    pub clue: &'a Clue,
    pub values: &'a [&'a str],
    pub profile: Profile,
    /// To the headword, once that is chosen.
    pub relation: Option<ColumnRelation>,
}

impl<'a> Guess<'a> {
    pub fn new(columns: &'a [Column<'a>], options: &'a ReadOptions) -> Self {
        let profiles = Vec::from_iter(columns.iter().map(|column| Profile::of(&column.values)));
        let texts = profiles.iter().filter(|own| own.kind == ValueKind::Text && !own.is_repetitive());
        let is_language = |&at: &usize| {
            let holds_words = !matches!(profiles[at].kind, ValueKind::Numbers | ValueKind::Links);
            columns[at].clue.is_language() && (holds_words || !columns[at].clue.is_weak)
        };
        let mut guess = Self {
            columns,
            options,
            fullest: texts.map(|profile| profile.filled).max().unwrap_or(0),
            languages: (0..columns.len()).filter(is_language).collect(),
            profiles,
            relations: vec![None; columns.len()],
            won: vec![None; columns.len()],
            close_call: None,
            wordy: Vec::new(),
            winners: Vec::new(),
        };
        for rules in STAGES {
            guess.wordy = guess.open().filter(Candidate::is_wordy).map(|it| it.at).take(8).collect();
            let sums = |it| add_up(rules.iter().filter_map(|rule| rule(&it)).collect(), it);
            guess.assign(guess.open().flat_map(sums).collect());
        }
        guess
    }

    /// Among equals, the earlier column wins.
    fn assign(&mut self, mut claims: Vec<(usize, Evidence)>) {
        claims.sort_by_key(|(_, sum)| Reverse(sum.weight));
        for (rank, &(at, sum)) in claims.iter().enumerate() {
            if self.won[at].is_some() || self.winner(sum.claim).is_some() {
                continue;
            }
            self.won[at] = Some(sum);
            self.winners.push((sum.claim, at));
            if sum.claim == Claim::Role(Role::Headword) {
                self.relations = self.all().map(|it| it.relation_to(&self.candidate(at))).collect();
            }
            if matches!(sum.claim, Claim::Meaning | Claim::Role(Role::Headword))
                && let Some((rival, next)) =
                    claims[rank + 1..].iter().find(|(_, next)| next.claim == sum.claim)
                && sum.weight - next.weight < CLEAR_LEAD
                && self.columns[at].clue.role().is_none()
            {
                self.close_call.get_or_insert((at, *rival));
            }
        }
    }

    pub fn candidate(&self, at: usize) -> Candidate<'_> {
        let column @ Column { clue, values, .. } = &self.columns[at];
        let (profile, relation) = (self.profiles[at], self.relations[at]);
        Candidate { table: self, at, column, clue, values, profile, relation }
    }

    pub fn all(&self) -> impl Iterator<Item = Candidate<'_>> + Clone {
        (0..self.columns.len()).map(|at| self.candidate(at))
    }

    /// The columns that have won nothing yet.
    pub fn open(&self) -> impl Iterator<Item = Candidate<'_>> + Clone {
        self.all().filter(|it| self.won[it.at].is_none())
    }

    /// The columns of words that their names leave free to be the headword.
    pub fn unnamed_words(&self) -> impl Iterator<Item = Candidate<'_>> {
        let words = self.wordy.iter().map(|&at| self.candidate(at));
        words.filter(|it| it.column.may_head && it.named_role().is_none())
    }

    pub fn winner(&self, claim: Claim) -> Option<Candidate<'_>> {
        self.winners.iter().find(|(own, _)| *own == claim).map(|&(_, at)| self.candidate(at))
    }

    pub fn with_role(&self, role: Role) -> Option<Candidate<'_>> {
        self.winner(Claim::Role(role))
    }

    pub fn headword(&self) -> Option<Candidate<'_>> {
        self.with_role(Role::Headword)
    }

    /// The column that best tells what a headword means.
    pub fn meaning(&self) -> Option<Candidate<'_>> {
        let named = [Role::Translation, Role::Definition].into_iter().filter_map(|role| self.with_role(role));
        self.winner(Claim::Meaning).or_else(|| named.min_by_key(Candidate::is_sparse))
    }
}

/// One sum for each claim that the evidence supports, with the reason that weighs most.
fn add_up(mut evidence: Vec<Evidence>, it: Candidate<'_>) -> Vec<(usize, Evidence)> {
    evidence.sort_by_key(|piece| (piece.weight < 0, piece.reason.is_empty(), Reverse(piece.weight)));
    let mut sums: Vec<(usize, Evidence)> = Vec::new();
    for piece in evidence {
        match sums.iter_mut().find(|(_, sum)| sum.claim == piece.claim) {
            Some((_, sum)) => sum.weight += piece.weight,
            None => sums.push((it.at, piece)),
        }
    }
    sums.retain(|(_, sum)| {
        sum.weight > 0 && (it.column.may_head || sum.claim != Claim::Role(Role::Headword))
    });
    sums
}

impl Candidate<'_> {
    /// By its name, or else by its number.
    pub fn is_called(&self, name: &str) -> bool {
        let key = loose(name);
        let named = self.table.columns.iter().position(|column| loose(column.name) == key);
        named.map_or(name.parse() == Ok(self.at + 1), |at| at == self.at)
    }

    /// Whether the user or the file's format gave it its role.
    pub fn is_stated(&self) -> bool {
        self.table.won[self.at].is_some_and(|won| won.weight >= STATED)
    }

    pub fn named_role(&self) -> Option<Role> {
        if self.is_coded_gloss() { None } else { self.clue.role() }
    }

    /// A `gloss` such as `go.PST` beside a column named for a language is a code for interlinear text.
    pub fn is_coded_gloss(&self) -> bool {
        let is_gloss = !self.table.languages.is_empty() && loose(self.column.name) == "gloss";
        is_gloss
            && 2 * self.values.iter().filter(|value| relation::is_code(value)).count() >= self.profile.filled
    }

    /// Whether its name says that it is neither headword nor meaning. A list of idioms begins with its headwords.
    pub fn is_aside(&self) -> bool {
        match self.clue.topic {
            Some(Topic::Role(Role::AbbrevFullform | Role::Idiom)) => self.at > 0,
            topic => topic.is_some_and(|topic| !is_main(topic)),
        }
    }

    pub fn is_sparse(&self) -> bool {
        2 * self.profile.filled < self.table.fullest
    }

    pub fn is_wordy(&self) -> bool {
        let is_plain = !self.column.is_hidden && !self.is_aside() && self.relation.is_none();
        is_plain && self.profile.kind == ValueKind::Text && !self.is_sparse() && !self.profile.is_repetitive()
    }

    pub fn has_kana(&self) -> bool {
        self.values.iter().any(|value| relation::is_kana(value))
    }

    pub fn has_sentences(&self) -> bool {
        2 * self.values.iter().filter(|value| relation::is_sentence(value)).count() > self.profile.filled
    }

    /// Whether it is named as the translation, but holds sentences and follows the examples.
    pub fn translates_examples(&self) -> bool {
        let mut before = self.table.columns[..self.at].iter().rev().take(2).map(|before| before.clue.role());
        let follows = before.any(|role| role == Some(Role::Example));
        self.clue.role() == Some(Role::Translation) && follows && self.has_sentences()
    }

    pub fn relation_to(&self, words: &Self) -> Option<ColumnRelation> {
        relation::between(words.values, self.values)
    }
}
