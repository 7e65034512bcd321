//! The one step that gives roles: add up the evidence, and let the heaviest claims win.

use std::cmp::Reverse;

use super::Column;
use super::content::{Profile, ValueKind};
use super::evidence::STAGES;
use super::relation::{self, ColumnRelation};
use crate::dictionary::Role;
use crate::read::ReadOptions;

/// A winner that leads by less than this may well be the wrong one.
const CLEAR_LEAD: i32 = 5;

/// What a column may be chosen as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    Role(Role),
    /// It tells what the headword means, though no name says so.
    Meaning,
}

/// What one rule says of one column. A negative weight speaks against the claim.
#[derive(Debug, Clone, Copy)]
pub struct Evidence {
    pub claim: Claim,
    pub weight: i32,
    pub reason: &'static str,
}

/// The columns, and what has been decided about them so far.
pub struct Decision<'a> {
    pub columns: &'a [Column<'a>],
    pub options: &'a ReadOptions,
    pub profiles: Vec<Profile>,
    /// To the headword, once that is chosen.
    pub relations: Vec<Option<ColumnRelation>>,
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
    winners: Vec<(Claim, usize)>,
}

impl<'a> Decision<'a> {
    pub fn make(columns: &'a [Column<'a>], options: &'a ReadOptions) -> Self {
        let profiles: Vec<_> = columns.iter().map(|column| Profile::of(&column.values)).collect();
        let texts =
            profiles.iter().filter(|profile| profile.kind == ValueKind::Text && !profile.is_repetitive());
        let is_language = |&at: &usize| {
            let holds_words = !matches!(profiles[at].kind, ValueKind::Numbers | ValueKind::Links);
            columns[at].clue.is_language() && (holds_words || !columns[at].clue.is_weak)
        };
        let mut decision = Self {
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
            decision.wordy = decision.open().filter(|&at| decision.is_wordy(at)).take(8).collect();
            let claims = decision.open().flat_map(|at| {
                let sums = add_up(rules.iter().filter_map(|rule| rule(&decision, at)));
                Vec::from_iter(sums.into_iter().map(|sum| (at, sum)))
            });
            decision.assign(claims.collect());
        }
        decision
    }

    /// Among equals, the earlier column wins.
    fn assign(&mut self, mut claims: Vec<(usize, Evidence)>) {
        claims.retain(|(at, sum)| {
            sum.weight > 0 && (self.columns[*at].may_head || sum.claim != Claim::Role(Role::Headword))
        });
        claims.sort_by_key(|(_, sum)| Reverse(sum.weight));
        for (rank, &(at, sum)) in claims.iter().enumerate() {
            if self.won[at].is_some() || self.winner(sum.claim).is_some() {
                continue;
            }
            self.won[at] = Some(sum);
            self.winners.push((sum.claim, at));
            if sum.claim == Claim::Role(Role::Headword) {
                let words = &self.columns[at].values;
                self.relations =
                    self.columns.iter().map(|other| relation::between(words, &other.values)).collect();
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

    pub fn winner(&self, claim: Claim) -> Option<usize> {
        self.winners.iter().find(|(own, _)| *own == claim).map(|&(_, at)| at)
    }

    pub fn with_role(&self, role: Role) -> Option<usize> {
        self.winner(Claim::Role(role))
    }

    /// The column that best tells what a headword means.
    pub fn meaning(&self) -> Option<usize> {
        let named = [Role::Translation, Role::Definition].into_iter().filter_map(|role| self.with_role(role));
        self.winner(Claim::Meaning).or_else(|| named.min_by_key(|&at| self.is_sparse(at)))
    }

    /// The columns that have won nothing yet.
    pub fn open(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.columns.len()).filter(|&at| self.won[at].is_none())
    }

    pub fn is_sparse(&self, at: usize) -> bool {
        2 * self.profiles[at].filled < self.fullest
    }

    fn is_wordy(&self, at: usize) -> bool {
        let (column, profile) = (&self.columns[at], &self.profiles[at]);
        let is_plain = !column.is_hidden && !column.is_aside(at) && self.relations[at].is_none();
        is_plain && profile.kind == ValueKind::Text && !self.is_sparse(at) && !profile.is_repetitive()
    }
}

/// One sum for each claim, with the reason that weighs most.
fn add_up(evidence: impl Iterator<Item = Evidence>) -> Vec<Evidence> {
    let mut evidence = Vec::from_iter(evidence);
    evidence.sort_by_key(|piece| (piece.reason.is_empty(), Reverse(piece.weight)));
    let mut sums: Vec<Evidence> = Vec::new();
    for piece in evidence {
        match sums.iter_mut().find(|sum| sum.claim == piece.claim) {
            Some(sum) => sum.weight += piece.weight,
            None => sums.push(piece),
        }
    }
    sums
}
