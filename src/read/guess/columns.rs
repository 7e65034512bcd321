//! What the names of columns or keys say: roles, languages, and where the headword is.

use icu_locale_core::Locale;

use crate::dictionary::{About, Builder, Role, loose};
use crate::language;
use crate::read::ReadOptions;

#[derive(Debug, Clone, Default)]
pub struct Clue {
    role: Option<(Role, usize)>,
    language: Option<Locale>,
    /// The name may as well be an entry: a language's code such as `it` or `no`, or a card's `back`.
    is_weak: bool,
}

impl Clue {
    /// Reads `Translation`, `German`, `de-AT`, `Term (en)` or `English definition`.
    pub fn from_name(name: &str) -> Self {
        let name = name.trim();
        if name.len() > 100 || is_numbering(name) {
            return Self::default();
        }
        let language = |text: &str| language::from_name(text).or_else(|| language::from_known_tag(text));
        if let role @ Some(_) = Role::ranked(name) {
            return Self { role, language: None, is_weak: matches!(loose(name).as_str(), "front" | "back") };
        }
        if let language @ Some(_) = language(name) {
            return Self { role: None, language, is_weak: name.len() <= 3 };
        }
        let name = name.trim_end_matches([')', ']']);
        let signs = [' ', '_', '(', '[', '.', ':'];
        let halves =
            [name.split_once(signs), name.rsplit_once(signs).map(|(role, language)| (language, role))];
        let clue = |(tongue, role): (&str, &str)| {
            let (role, rank) = Role::ranked(role.trim_matches(signs))?;
            // `Term (en)` and `Term (de)` are both just columns of a language.
            let is_term = role == Role::Headword && rank > 0 && !loose(name).starts_with("source");
            let role = (!is_term).then_some((role, rank + 100));
            Some(Self { role, language: Some(language(tongue)?), is_weak: tongue.len() <= 3 })
        };
        halves.into_iter().flatten().find_map(clue).unwrap_or_default()
    }

    pub fn role(&self) -> Option<Role> {
        self.role.map(|(role, _)| role)
    }

    pub fn is_language(&self) -> bool {
        self.language.is_some()
    }

    /// 2 for a name that marks a header by itself, 1 for one that needs another beside it.
    pub fn weight(&self) -> usize {
        match (self.role.is_some() || self.is_language(), self.is_weak) {
            (false, _) => 0,
            (true, true) => 1,
            (true, false) => 2,
        }
    }
}

/// Whether a column of this name numbers the rows.
pub fn is_numbering(name: &str) -> bool {
    let lower = name.to_lowercase();
    matches!(
        lower.trim_end_matches('.'),
        "#" | "id" | "nr" | "№" | "num" | "index" | "rank" | "uuid" | "guid"
    ) || lower == "no."
        || lower.starts_with("_id")
        || lower.ends_with("_id")
        || lower.ends_with(" id")
}

/// Gives each role to at most one of `names`, and notes the languages that they reveal.
///
/// Only the first `headword_candidates` of them may be the headword; some one of those will be.
pub fn assign_roles(
    names: &[&str],
    headword_candidates: usize,
    options: &ReadOptions,
    about: &mut About,
) -> Vec<Option<Role>> {
    let clues: Vec<Clue> = names.iter().map(|name| Clue::from_name(name)).collect();
    let mut roles = Roles { given: vec![None; names.len()], headword_candidates };

    for mapping in options.mappings.iter().rev() {
        let named = names.iter().position(|name| loose(name) == loose(&mapping.field));
        let numbered = || mapping.field.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < names.len());
        if let (Some(role), Some(column)) = (mapping.role(), named.or_else(numbered)) {
            roles.give(column, role);
        }
    }
    let is_term = |column: usize| {
        clues[column].role().is_none_or(|role| role == Role::Headword || role == Role::Translation)
    };
    let languages: Vec<usize> =
        (0..names.len()).filter(|&at| clues[at].is_language() && is_term(at)).collect();
    let tags: Vec<String> =
        languages.iter().flat_map(|&at| &clues[at].language).map(Locale::to_string).collect();
    for (wanted, role) in
        [(&options.source_language, Role::Headword), (&options.target_language, Role::Translation)]
    {
        let tag = wanted.as_ref().and_then(|wanted| language::find(wanted, &tags));
        if let Some(at) = tags.iter().position(|other| Some(other) == tag) {
            roles.give(languages[at], role);
        }
    }

    let first = names.iter().position(|name| !is_numbering(name) && !name.is_empty());
    let has_target = (0..names.len())
        .any(|at| loose(names[at]).starts_with("target") && clues[at].role() == Some(Role::Translation));
    let has_word = clues.iter().any(|clue| clue.role() == Some(Role::Headword)) || languages.len() > 1;
    let mut by_rank: Vec<_> = (0..names.len()).filter_map(|at| Some((clues[at].role?, at))).collect();
    by_rank.sort_by_key(|&((_, rank), column)| (rank, column));
    for ((role, _), column) in by_rank {
        match loose(names[column]).as_str() {
            // A `Source` column among others tells where the word was found.
            "source" if !has_target && first != Some(column) => {}
            "entry" | "expression" | "phrase" if languages.get(1).is_some_and(|&second| second < column) => {}
            // What describes a headword elsewhere is the headword of its own list.
            "abbreviation" | "idiom" if first == Some(column) && !has_word => {}
            _ => roles.give(column, role),
        }
    }

    let named = (0..names.len()).filter(|&at| !is_numbering(names[at]) && !names[at].is_empty());
    let several_languages = languages.iter().copied().filter(|_| languages.len() > 1);
    for column in several_languages.chain(named).chain(0..names.len()) {
        roles.give(column, Role::Headword);
    }
    if headword_candidates > 0 && !roles.given.contains(&Some(Role::Headword)) {
        roles.given[0] = Some(Role::Headword);
    }
    let source = roles
        .given
        .iter()
        .position(|&given| given == Some(Role::Headword))
        .and_then(|at| clues[at].language.as_ref());
    let is_target = |&&at: &&usize| {
        (!clues[at].is_weak || languages.len() > 1 || names.len() == 2)
            && clues[at].language.as_ref() != source
    };
    languages.iter().filter(is_target).for_each(|&column| roles.give(column, Role::Translation));

    for (role, locale) in [(Role::Headword, &mut about.locale), (Role::Translation, &mut about.target_locale)]
    {
        let column = roles.given.iter().position(|&given| given == Some(role));
        *locale = locale.take().or_else(|| clues[column?].language.clone());
    }
    roles.given
}

struct Roles {
    given: Vec<Option<Role>>,
    headword_candidates: usize,
}

impl Roles {
    fn give(&mut self, column: usize, role: Role) {
        let is_allowed = role != Role::Headword || column < self.headword_candidates;
        if is_allowed && self.given[column].is_none() && !self.given.contains(&Some(role)) {
            self.given[column] = Some(role);
        }
    }
}

/// Chooses the column that prints for a missing Translation: the next after the headword or,
/// if that has another meaning, the first that is mostly filled.
pub fn choose_stand_in(builder: &mut Builder) {
    let fields = &builder.fields;
    let Some(headword) = fields.with_role(Role::Headword) else { return };
    let (before, after): (Vec<_>, Vec<_>) = fields.iter().partition(|&(id, _)| id < headword);
    let stand_in = after.into_iter().chain(before).find(|(id, field)| {
        let is_likely =
            id.index() == headword.index() + 1 || 2 * field.usage.values > fields[headword].usage.values;
        field.role.is_none() && !is_numbering(&field.name) && field.usage.values > 0 && is_likely
    });
    builder.fields.translation_stand_in = stand_in.map(|(id, _)| id);
}
