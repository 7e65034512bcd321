//! Giving roles to columns: first what the user and the names say, then what the contents show.

use icu_locale_core::Locale;

use super::Column;
use super::content::{Profile, ValueKind};
use super::name::{LAST_SURE_RANK, is_main};
use super::relation::{self, ColumnRelation};
use super::vocabulary::Topic;
use crate::dictionary::{Role, loose};
use crate::language;
use crate::read::ReadOptions;

/// How well a column would do as the headword or the meaning.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fitness {
    Good,
    /// Its name or its repeats suggest something else.
    Doubtful,
    /// Mostly empty, or no words.
    Poor,
    Unfit,
}

pub struct Choice<'a> {
    columns: &'a [Column<'a>],
    pub profiles: Vec<Profile>,
    /// To the headword, once that is chosen.
    pub relations: Vec<Option<ColumnRelation>>,
    pub roles: Vec<Option<Role>>,
    /// Stands in for the Translation, where no name gave one.
    pub guessed_meaning: Option<usize>,
    pub is_headword_guessed: bool,
    pub has_sentences_for_meaning: bool,
    /// Its name is that of another role than the one it has.
    pub misnamed: Option<usize>,
    /// How many values the fullest column of text has.
    fullest: usize,
}

impl<'a> Choice<'a> {
    pub fn make(columns: &'a [Column<'a>], options: &ReadOptions) -> Self {
        let profiles: Vec<_> = columns.iter().map(|column| Profile::of(&column.values)).collect();
        let texts =
            profiles.iter().filter(|profile| profile.content == ValueKind::Text && !profile.is_repetitive());
        let mut choice = Self {
            columns,
            fullest: texts.map(|profile| profile.filled).max().unwrap_or(0),
            profiles,
            relations: vec![None; columns.len()],
            roles: vec![None; columns.len()],
            guessed_meaning: None,
            is_headword_guessed: false,
            has_sentences_for_meaning: false,
            misnamed: None,
        };
        choice.follow_options(options);
        choice.find_translated_examples(options);
        choice.follow_names(true);
        if choice.with_role(Role::Headword).is_none() {
            choice.choose_headword();
        }
        if let Some(headword) = choice.with_role(Role::Headword) {
            let relation = |column: &Column<'_>| relation::between(&columns[headword].values, &column.values);
            choice.relations = columns.iter().map(relation).collect();
            choice.choose_meaning(headword, options);
        }
        choice.follow_names(false);
        choice.follow_contents();
        choice
    }

    pub fn with_role(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&given| given == Some(role))
    }

    /// The column that best tells what a headword means.
    pub fn meaning(&self) -> Option<usize> {
        let named = [Role::Translation, Role::Definition].into_iter().filter_map(|role| self.with_role(role));
        self.guessed_meaning.or_else(|| named.min_by_key(|&at| self.is_sparse(at)))
    }

    fn give(&mut self, at: usize, role: Role) {
        let is_allowed = role != Role::Headword || self.columns[at].may_head;
        if is_allowed && self.is_free(at) && self.with_role(role).is_none() {
            self.roles[at] = Some(role);
        }
    }

    fn is_free(&self, at: usize) -> bool {
        self.roles[at].is_none() && self.guessed_meaning != Some(at)
    }

    fn free(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.columns.len()).filter(|&at| self.is_free(at) && !self.columns[at].is_hidden)
    }

    fn is_sparse(&self, at: usize) -> bool {
        2 * self.profiles[at].filled < self.fullest
    }

    fn fitness(&self, at: usize) -> Fitness {
        let Column { clue, .. } = &self.columns[at];
        let profile = &self.profiles[at];
        let is_aside = match clue.topic {
            // What describes a headword elsewhere is the headword of its own list.
            Some(Topic::Role(Role::AbbrevFullform | Role::Idiom)) => at > 0,
            Some(topic) => !is_main(topic),
            None => false,
        };
        match (profile.content, self.relations[at]) {
            (ValueKind::Empty | ValueKind::Links | ValueKind::Pictures | ValueKind::Files, _) => {
                Fitness::Unfit
            }
            (ValueKind::Text, _) if self.is_sparse(at) => Fitness::Poor,
            (ValueKind::Text, Some(ColumnRelation::Echo)) => Fitness::Poor,
            (ValueKind::Text, None) if !is_aside && !profile.is_repetitive() => Fitness::Good,
            (ValueKind::Text, _) => Fitness::Doubtful,
            _ => Fitness::Poor,
        }
    }

    /// The columns that are named for a language, and hold words if they hold anything.
    fn languages(&self) -> Vec<usize> {
        let holds_words =
            |at: usize| !matches!(self.profiles[at].content, ValueKind::Numbers | ValueKind::Links);
        let named = (0..self.columns.len()).filter(|&at| self.columns[at].clue.is_language());
        named.filter(|&at| holds_words(at) || !self.columns[at].clue.is_weak).collect()
    }

    fn follow_options(&mut self, options: &ReadOptions) {
        let columns = self.columns;
        for mapping in options.mappings.iter().rev() {
            if let (Some(role), Some(at)) = (mapping.role(), super::find_column(columns, &mapping.field)) {
                self.give(at, role);
            }
        }
        let languages = self.languages();
        let tags: Vec<String> =
            languages.iter().flat_map(|&at| &columns[at].clue.language).map(Locale::to_string).collect();
        for (wanted, role) in
            [(&options.source_language, Role::Headword), (&options.target_language, Role::Translation)]
        {
            let tag = wanted.as_ref().and_then(|wanted| language::find(wanted, &tags));
            if let Some(at) = tags.iter().position(|other| Some(other) == tag) {
                self.give(languages[at], role);
            }
        }
        for (at, column) in columns.iter().enumerate() {
            column.role.into_iter().for_each(|role| self.give(at, role));
        }
    }

    /// In `Word,Meaning,Example,Translation`, the sentences of the last column translate the examples.
    fn find_translated_examples(&mut self, options: &ReadOptions) {
        let columns = self.columns;
        let is_wanted =
            |role: Role| options.wanted_names.iter().any(|name| Role::from_name(name) == Some(role));
        let means = |at: usize| matches!(columns[at].clue.role(), Some(Role::Translation | Role::Definition));
        let translates = |&at: &usize| {
            let sentences = columns[at].values.iter().filter(|value| relation::is_sentence(value));
            columns[at].clue.role() == Some(Role::Translation)
                && columns[at - 1].clue.role() == Some(Role::Example)
                && 2 * sentences.count() > self.profiles[at].filled
        };
        // A format that has no place for them may have been written for this very table.
        let found = (1..columns.len()).find(translates);
        // With no other meaning they have to serve as that, and the user is told.
        self.has_sentences_for_meaning = found.is_some_and(|at| !(0..at).any(means));
        if let Some(at) = found.filter(|_| !self.has_sentences_for_meaning)
            && (is_wanted(Role::ExampleTranslation) || !is_wanted(Role::Example))
        {
            self.misnamed = Some(at).filter(|&at| self.is_free(at));
            self.give(at, Role::ExampleTranslation);
        }
    }

    /// Gives the roles of the headword and its meaning, or else all the others.
    fn follow_names(&mut self, are_main: bool) {
        let columns = self.columns;
        let mut named: Vec<_> = self.free().filter_map(|at| Some((at, columns[at].clue.role()?))).collect();
        named.retain(|&(_, role)| is_main(Topic::Role(role)) == are_main);
        named.sort_by_key(|&(at, role)| {
            let is_second = if role == Role::Pronunciation {
                !columns[at].has_kana()
            } else {
                are_main && self.is_sparse(at)
            };
            (is_second, columns[at].clue.rank)
        });
        let has_target = named.iter().any(|&(at, _)| loose(columns[at].name).starts_with("target"));
        let rival =
            self.free().find(|&at| columns[at].clue.role().is_none() && self.fitness(at) == Fitness::Good);
        for (at, role) in named {
            let rank = columns[at].clue.rank;
            let profile = &self.profiles[at];
            let has_no_words = matches!(
                profile.content,
                ValueKind::Numbers | ValueKind::Ids | ValueKind::WordClasses | ValueKind::Links
            );
            let is_contradicted = match role {
                _ if rank == 0 || !are_main => false,
                // A `Source` column after others tells where the word was found.
                Role::Headword if rank > LAST_SURE_RANK && !has_target && self.follows_words(at) => true,
                Role::Headword => rival.is_some() && (has_no_words || 5 * profile.filled < self.fullest),
                _ => rival.is_some() && has_no_words && self.with_role(Role::Headword).is_some(),
            };
            match (role, profile.content) {
                _ if is_contradicted => {}
                (Role::Gender, ValueKind::Articles) => self.give_to_headword(at, Role::HeadwordArticle),
                (Role::HeadwordArticle, content) if content != ValueKind::Articles && rank > 0 => {}
                (Role::Example, _) if self.is_translated_example(at) => {
                    self.give(at, Role::ExampleTranslation)
                }
                _ => self.give_to_headword(at, role),
            }
        }
    }

    /// Gives a role that describes the headword, unless the column describes its translation.
    fn give_to_headword(&mut self, at: usize, role: Role) {
        let pair = self.with_role(Role::Headword).zip(self.meaning());
        let describes = |(headword, meaning): (usize, usize)| {
            relation::describes_meaning(
                role,
                &self.columns[at],
                &self.columns[headword],
                &self.columns[meaning],
            )
        };
        if !pair.is_some_and(describes) {
            self.give(at, role);
        }
    }

    fn follows_words(&self, at: usize) -> bool {
        let is_word = |&other: &usize| {
            self.columns[other].clue.role().is_none()
                && self.columns[other].may_head
                && self.fitness(other) == Fitness::Good
        };
        let is_vague = self.profiles[at].is_repetitive()
            || matches!(loose(self.columns[at].name).as_str(), "source" | "entry" | "expression" | "phrase");
        is_vague && self.free().take_while(|&other| other < at).any(|other| is_word(&other))
    }

    /// `Example (en)` after `Example (de)`.
    fn is_translated_example(&self, at: usize) -> bool {
        let language = |at: usize| &self.columns[at].clue.language;
        self.with_role(Role::Example)
            .is_some_and(|first| language(at).is_some() && language(at) != language(first))
    }

    fn choose_headword(&mut self) {
        let languages = self.languages();
        // Before the columns of two languages, a column of unique words is in one whose name we do not know.
        let is_passed_over = |at: usize| {
            let Profile { filled, distinct, length, .. } = self.profiles[at];
            let is_language = filled >= 5
                && 10 * distinct >= 8 * filled
                && length < 25
                && self.columns[at].clue.topic.is_none()
                && !self.columns[at].name.is_empty()
                && !self.columns[at].name.contains(['_', '.'])
                && languages.iter().take(4).all(|&other| {
                    relation::between(&self.columns[at].values, &self.columns[other].values)
                        != Some(ColumnRelation::Echo)
                });
            languages.len() > 1 && !languages.contains(&at) && !is_language
        };
        let fitness = |at: usize| match self.fitness(at) {
            Fitness::Doubtful if languages.contains(&at) => Fitness::Good,
            fitness => fitness,
        };
        let mut candidates: Vec<usize> = self.free().filter(|&at| self.columns[at].may_head).collect();
        candidates.sort_by_key(|&at| (fitness(at) > Fitness::Doubtful, is_passed_over(at), fitness(at)));
        // To a learner, the `Target word` before a meaning is the headword.
        let target = self.with_role(Role::Translation).filter(|&at| {
            self.with_role(Role::Definition).is_some_and(|meaning| at < meaning)
                && self.columns[at].clue.rank > 1
                && self.columns[at].may_head
                && candidates.iter().all(|&other| at < other || self.fitness(other) > Fitness::Good)
        });
        let passes_over_words =
            |at: usize| candidates.iter().any(|&other| other < at && self.fitness(other) == Fitness::Good);
        // In `Kana,English` the reading is the only spelling that is given.
        let mut good = candidates.iter().filter(|&&at| self.fitness(at) == Fitness::Good);
        let only = good.next().filter(|_| good.next().is_none() && self.meaning().is_none());
        let reading = only.and_then(|&only| {
            let is_reading = |&at: &usize| {
                self.columns[at].clue.role() == Some(Role::Pronunciation)
                    && at < only
                    && self.fitness(at) == Fitness::Doubtful
                    && relation::between(&self.columns[only].values, &self.columns[at].values).is_none()
            };
            candidates.iter().copied().find(is_reading)
        });
        let best = match candidates[..] {
            _ if let Some(at) = target.or(reading) => Some(at),
            [best, next, ..] if !languages.contains(&best) && self.is_better_headword(next, best) => {
                Some(next)
            }
            [best, ..] => Some(best),
            [] => self.columns.iter().position(|column| column.may_head),
        };
        if let Some(at) = best {
            let is_alone = self.profiles.iter().filter(|profile| profile.filled > 0).count() < 2;
            self.is_headword_guessed = (!languages.contains(&at) || passes_over_words(at)) && !is_alone;
            self.roles[at] = Some(Role::Headword);
        }
    }

    /// Whether `next` is the word that `best`, the first of the fittest columns, explains or spells out.
    fn is_better_headword(&self, next: usize, best: usize) -> bool {
        let own = &self.profiles[next];
        let other = &self.profiles[best];
        let own_values = &self.columns[next].values;
        let other_values = &self.columns[best].values;
        let is_spelt_out = || {
            relation::between(own_values, other_values) == Some(ColumnRelation::Reading)
                && relation::between(other_values, own_values).is_none()
        };
        match self.fitness(next) {
            Fitness::Good => other.length > 30 && other.length > 3 * own.length || is_spelt_out(),
            // With one row for each translation, the headwords repeat. Nothing else could be their meaning.
            Fitness::Doubtful => {
                next < best && self.columns[next].clue.topic.is_none() && self.meaning().is_none()
            }
            _ => {
                self.columns.len() == 2
                    && next < best
                    && own.content == ValueKind::Numbers
                    && self.meaning().is_none()
            }
        }
    }

    fn choose_meaning(&mut self, headword: usize, options: &ReadOptions) {
        let columns = self.columns;
        let mut languages = self.languages();
        let needs_no_company = languages.len() > 1 || columns.len() == 2;
        languages.retain(|&at| {
            let clue = &columns[at].clue;
            (!clue.is_weak || needs_no_company || self.fitness(at) == Fitness::Good)
                && !columns[at].is_hidden
                && clue.language != columns[headword].clue.language
        });
        languages.sort_by_key(|&at| (self.relations[at] == Some(ColumnRelation::Echo), self.is_sparse(at)));
        languages.into_iter().for_each(|at| self.give(at, Role::Translation));

        let named = self.meaning();
        if named.is_some_and(|at| !self.is_sparse(at) || columns[at].role.is_some()) {
            return;
        }
        if let Some(at) = super::mapped_meaning(columns, options).filter(|&at| self.is_free(at)) {
            self.guessed_meaning = Some(at);
            return;
        }
        let is_alone = self.free().filter(|&at| self.profiles[at].filled > 0).count() == 1;
        let may_mean = |&at: &usize| {
            // Beside borrowed words, their originals look like a transliteration.
            let is_spoken_for = self.relations[at] == Some(ColumnRelation::Reading)
                && !(is_alone && named.is_none())
                || columns[at].clue.role().is_some_and(|role| !is_main(Topic::Role(role)));
            let is_rare = !self.profiles[at].is_repetitive();
            !is_spoken_for
                && match self.fitness(at) {
                    Fitness::Good => true,
                    _ if named.is_some() => false,
                    Fitness::Doubtful => is_alone || is_rare && columns[at].clue.topic.is_none(),
                    // A glossary that is being translated.
                    Fitness::Poor
                        if self.profiles[at].content == ValueKind::Text
                            && columns[at].clue.topic.is_none()
                            && 3 * self.profiles[at].filled > self.fullest
                            && self.relations[at].is_none() =>
                    {
                        is_rare
                    }
                    Fitness::Poor => {
                        is_alone && is_rare && (at > headword || self.profiles[at].content == ValueKind::Text)
                    }
                    Fitness::Unfit => false,
                }
        };
        let names_meaning = |at: usize| {
            matches!(columns[at].clue.topic, Some(Topic::Role(Role::Translation | Role::Definition)))
        };
        let order = |&at: &usize| (self.fitness(at), !names_meaning(at), at < headword);
        self.guessed_meaning = self.free().filter(may_mean).min_by_key(order);
    }

    fn follow_contents(&mut self) {
        for at in Vec::from_iter(self.free()) {
            let Column { clue, values, .. } = &self.columns[at];
            let follows_example = at > 0 && self.roles[at - 1] == Some(Role::Example) && clue.topic.is_none();
            let is_beside_headword =
                self.with_role(Role::Headword).is_some_and(|headword| headword.abs_diff(at) == 1);
            let sentences = || values.iter().filter(|value| relation::is_sentence(value)).count();
            let role = match (self.profiles[at].content, self.relations[at]) {
                (ValueKind::Pictures, _) => Role::PictureFile,
                _ if clue.role().is_some() || clue.topic == Some(Topic::Housekeeping) => continue,
                (ValueKind::WordClasses, _) => Role::PartOfSpeech,
                (ValueKind::Articles, _) if !self.is_sparse(at) || is_beside_headword => {
                    Role::HeadwordArticle
                }
                (ValueKind::Genders, _) => Role::Gender,
                (_, Some(ColumnRelation::Reading)) => Role::Pronunciation,
                (_, Some(ColumnRelation::Example)) if clue.topic.is_none() => Role::Example,
                _ if follows_example && 2 * sentences() > self.profiles[at].filled => {
                    Role::ExampleTranslation
                }
                _ => continue,
            };
            self.give_to_headword(at, role);
        }
    }
}
