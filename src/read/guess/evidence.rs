//! The rules. Each looks at one thing about one column, and says how much that speaks for or against a role.
//!
//! A known name weighs about 100, a column of words 40, and its place in the table 8.

use super::content::{ValueKind, script};
use super::decision::{Claim, Decision, Evidence};
use super::name::{LAST_SURE_RANK, is_main};
use super::relation::{self, ColumnRelation};
use super::vocabulary::Topic;
use super::{MEANING, find_column};
use crate::dictionary::{Role, loose};
use crate::language;

type Rule = fn(&Decision<'_>, usize) -> Option<Evidence>;

/// The rules of a stage see what the stages before it have decided.
#[rustfmt::skip]
pub const STAGES: [&[Rule]; 6] = [
    &[mapped, chosen_language, given_by_format],
    &[
        named_headword, headword_values, headword_fullness, headword_repeats, first_of_words, first_language,
        long_values, spells_out_another, described_by_others, short_codes, before_the_only_meaning, term_under_a_key,
    ],
    &[named_meaning, second_language, translated_examples],
    &[mapped_meaning, meaning_values, meaning_name, meaning_fullness, meaning_place, meaning_script, only_one_left],
    &[named_role, role_by_values],
    &[follows_example],
];
/// What the user or the file's format says outweighs all guesses.
pub const STATED: i32 = 10_000;
const NEVER: i32 = -1000;
const HEADWORD: Claim = Claim::Role(Role::Headword);

fn says(claim: Claim, weight: i32, reason: &'static str) -> Option<Evidence> {
    Some(Evidence { claim, weight, reason })
}

fn says_if(holds: bool, claim: Claim, weight: i32, reason: &'static str) -> Option<Evidence> {
    holds.then_some(Evidence { claim, weight, reason })
}

fn mapped(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let roles = table
        .options
        .mappings
        .iter()
        .zip(0..)
        .filter_map(|(mapping, place)| Some((mapping.role()?, mapping, place)));
    let (role, _, place) =
        roles.filter(|(_, mapping, _)| find_column(table.columns, &mapping.field) == Some(at)).last()?;
    says(Claim::Role(role), 4 * STATED + place, "you chose it")
}

fn chosen_language(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let place = table.languages.binary_search(&at).ok()?;
    let is_chosen = |wanted: &Option<String>| {
        let tags =
            table.languages.iter().flat_map(|&at| &table.columns[at].clue.language).map(ToString::to_string);
        wanted.as_ref().is_some_and(|wanted| {
            let tags = Vec::from_iter(tags);
            language::find(wanted, &tags) == tags.get(place)
        })
    };
    says_if(is_chosen(&table.options.source_language), HEADWORD, 2 * STATED, "you chose its language")
        .or_else(|| {
            says_if(
                is_chosen(&table.options.target_language),
                Claim::Role(Role::Translation),
                2 * STATED,
                "you chose its language",
            )
        })
}

fn given_by_format(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    says(Claim::Role(table.columns[at].role?), STATED, "the file's layout says so")
}

/// A role's own name weighs most, then its usual names, then a name with further words.
fn name_weight(table: &Decision<'_>, at: usize) -> i32 {
    match table.columns[at].clue.rank {
        0 => 300,
        rank => 100 - rank.min(20) as i32 - 2 * (rank / 100) as i32,
    }
}

/// A `gloss` such as `go.PST` beside a column named for a language is a code for interlinear text.
pub fn is_coded_gloss(table: &Decision<'_>, at: usize) -> bool {
    let is_code = |value: &&&str| {
        let is_capitals = value.contains(char::is_uppercase) && !value.contains(char::is_lowercase);
        !value.contains(' ') && (value.trim_end_matches('.').contains(['.', '_']) || is_capitals)
    };
    loose(table.columns[at].name) == "gloss"
        && !table.languages.is_empty()
        && 2 * table.columns[at].values.iter().filter(is_code).count() >= table.profiles[at].filled
}

fn named_headword(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let column = &table.columns[at];
    let is_unnamed =
        |other: usize| table.columns[other].clue.role().is_none() && table.columns[other].may_head;
    let follows_words = table.wordy.iter().any(|&other| other < at && is_unnamed(other));
    let mut later = table.columns[at + 1..].iter();
    match column.clue.role() {
        Some(Role::Headword) => {
            let name = loose(column.name);
            let is_vague = table.profiles[at].is_repetitive()
                || ["source", "entry", "expression", "phrase"].contains(&name.as_str());
            // A `Source` after other words tells where they were found, unless a `Target` goes with it.
            let is_remark = is_vague
                && follows_words
                && column.clue.rank > LAST_SURE_RANK
                && !table
                    .columns
                    .iter()
                    .any(|other| other.clue.role().is_some() && loose(other.name).starts_with("target"));
            says_if(!is_remark, HEADWORD, name_weight(table, at), "its name")
        }
        Some(Role::Translation) if is_coded_gloss(table, at) => None,
        // To a learner, the `Target word` before a meaning is the headword.
        Some(Role::Translation)
            if column.clue.rank > 1
                && !follows_words
                && later.any(|other| other.clue.role() == Some(Role::Definition)) =>
        {
            says(HEADWORD, 35, "it stands before the meaning")
        }
        Some(Role::Translation | Role::Definition) => says(HEADWORD, -150, "it is named as a meaning"),
        _ => says_if(column.is_aside(at), HEADWORD, -20, "it is named as something else"),
    }
}

/// Some column must be the headword, so even the worst has a weight above 0.
fn headword_values(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let weight = match table.profiles[at].kind {
        _ if table.columns[at].is_hidden => -300,
        ValueKind::Text => 40,
        ValueKind::Empty | ValueKind::Links | ValueKind::Pictures | ValueKind::Files => -120,
        // Terms such as `B12` and `H2O` look like ids.
        ValueKind::Ids if table.columns[at].clue.rank <= LAST_SURE_RANK => -40,
        ValueKind::Numbers | ValueKind::Ids | ValueKind::WordClasses => -70,
        _ => -30,
    };
    says(HEADWORD, 1000 + weight, "")
}

fn headword_fullness(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let weight = if 5 * table.profiles[at].filled < table.fullest { -110 } else { -50 };
    says_if(
        table.is_sparse(at) && table.profiles[at].kind == ValueKind::Text,
        HEADWORD,
        weight,
        "it is mostly empty",
    )
}

fn headword_repeats(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let is_unnamed =
        table.columns[at].clue.role() != Some(Role::Headword) && !table.columns[at].clue.is_language();
    says_if(is_unnamed && table.profiles[at].is_repetitive(), HEADWORD, -20, "it repeats a few values")
}

/// The columns of words that their names leave free to be the headword.
fn candidates(table: &Decision<'_>) -> impl Iterator<Item = usize> + Clone {
    let is_free = |at: usize| table.columns[at].clue.role().is_none() || is_coded_gloss(table, at);
    table.wordy.iter().copied().filter(move |&at| table.columns[at].may_head && is_free(at))
}

fn first_of_words(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    says_if(candidates(table).next() == Some(at), HEADWORD, 8, "it is the first column of words")
}

/// Before the columns of two languages, short words that never repeat are in a language whose name is not known.
fn first_language(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let (column, profile) = (&table.columns[at], &table.profiles[at]);
    let first = *table.languages.iter().find(|&&at| table.won[at].is_none() && !table.is_sparse(at))?;
    if at == first {
        let is_leading = table.languages.len() > 1 || candidates(table).all(|other| other >= at);
        return says_if(is_leading, HEADWORD, 30, "it is the first language");
    }
    let is_echo = |&other: &usize| relation::is_echo(&column.values, &table.columns[other].values);
    let is_language = at < first
        && table.languages.len() > 1
        && table.wordy.contains(&at)
        && 10 * profile.distinct >= 8 * profile.filled
        && profile.length < 25
        && column.clue.topic.is_none()
        && !column.name.is_empty()
        && !column.name.contains(['_', '.'])
        && !table.languages.iter().take(4).any(is_echo);
    says_if(is_language, HEADWORD, 30, "it stands like a language before other languages")
}

/// The second candidate, if `at` is the first.
fn rival(table: &Decision<'_>, at: usize) -> Option<usize> {
    let mut candidates = candidates(table);
    if candidates.next() == Some(at) { candidates.next() } else { None }
}

fn long_values(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let (own, other) = (table.profiles[at].length, table.profiles[rival(table, at)?].length);
    says_if(own > 30 && own > 3 * other, HEADWORD, -20, "its values are long")
}

fn spells_out_another(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let (own, other) = (&table.columns[at].values, &table.columns[rival(table, at)?].values);
    let is_reading = relation::between(other, own) == Some(ColumnRelation::Reading)
        && relation::between(own, other).is_none();
    says_if(is_reading, HEADWORD, -20, "it is the reading of the next column")
}

fn described_by_others(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    candidates(table).take(2).find(|&other| other == at)?;
    let words = &table.columns[at].values;
    let others = table
        .columns
        .iter()
        .enumerate()
        .take(20)
        .filter(|&(other, _)| other != at && table.columns.len() > 2);
    let mut others = others.map(|(_, other)| &other.values);
    let is_used =
        others.clone().any(|values| relation::between(words, values) == Some(ColumnRelation::Example));
    let is_transcribed = others.any(|values| relation::transcribes(words, values));
    let weight = 10 * (i32::from(is_used) + i32::from(is_transcribed));
    says_if(weight > 0, HEADWORD, weight, "the examples or the transcription belong to it")
}

fn short_codes(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let is_code = |value: &&str| {
        let is_capitals = value.bytes().all(|byte| byte.is_ascii_uppercase());
        value.is_ascii()
            && (value.len() <= 2 || value.len() == 3 && is_capitals && table.profiles[at].length == 3)
    };
    let are_codes = table.wordy.len() > 2
        && table.columns[at].clue.topic.is_none()
        && table.columns[at].values.iter().all(is_code);
    says_if(are_codes && table.profiles[at].filled > 2, HEADWORD, -20, "its values are short codes")
}

/// With one row for each translation, the headwords repeat. In `Kana,English` the reading is the only spelling.
fn before_the_only_meaning(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let [only] = table.wordy[..] else { return None };
    let (column, meaning) = (&table.columns[at], &table.columns[only]);
    let is_full_text = table.profiles[at].kind == ValueKind::Text && !table.is_sparse(at);
    let is_word = match column.clue.topic {
        _ if at >= only || meaning.clue.role().is_some() => false,
        Some(Topic::Role(Role::Pronunciation)) => {
            is_full_text && relation::between(&meaning.values, &column.values).is_none()
        }
        _ if meaning.clue.is_language() => false,
        _ if table.profiles[at].kind == ValueKind::Numbers => table.columns.len() == 2,
        topic => topic.is_none() && is_full_text,
    };
    let names_meaning = || {
        table.meaning().is_some()
            || table
                .columns
                .iter()
                .any(|other| other.clue.role().is_some_and(|role| is_main(Topic::Role(role))))
    };
    says_if(is_word && !names_meaning(), HEADWORD, 130, "the only other column of words is its meaning")
}

/// The keys of a map may be mere handles for records that have the term itself.
fn term_under_a_key(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let keys = &table.columns.first().filter(|first| first.is_map_key && at > 0)?.values;
    let are_handles = || 2 * keys.iter().filter(|key| ValueKind::Ids.fits(key)).count() > keys.len();
    let is_term = match loose(table.columns[at].name).as_str() {
        "short" => true,
        "name" | "title" | "label" | "display" | "displayname" => {
            are_handles() || relation::are_slugs(keys, &table.columns[at].values)
        }
        _ => false,
    };
    says_if(is_term, HEADWORD, 120, "it is the term that the key stands for")
}

fn named_meaning(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let column = &table.columns[at];
    if column.name == "long" && table.columns[table.with_role(Role::Headword)?].name == "short" {
        return says(Claim::Role(Role::Translation), 80, "it spells out the short form");
    }
    let role = column.clue.role().filter(|role| matches!(role, Role::Translation | Role::Definition))?;
    let has_no_words = matches!(
        table.profiles[at].kind,
        ValueKind::Numbers | ValueKind::Ids | ValueKind::WordClasses | ValueKind::Links
    );
    let is_wrong = column.is_hidden
        || is_coded_gloss(table, at)
        || has_no_words && column.clue.rank > 0 && !table.wordy.is_empty();
    let gaps = if table.is_sparse(at) { 60 } else { 0 };
    says_if(!is_wrong, Claim::Role(role), name_weight(table, at) - gaps, "its name")
}

fn second_language(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    table.languages.binary_search(&at).ok()?;
    let column = &table.columns[at];
    // A lone `it` or `no` may be a word.
    let is_sure = !column.clue.is_weak
        || table.languages.len() > 1
        || table.columns.len() == 2
        || table.wordy.contains(&at);
    let is_other = column.clue.language != table.columns[table.with_role(Role::Headword)?].clue.language;
    let weight = 65
        - 10 * i32::from(table.is_sparse(at))
        - 20 * i32::from(table.relations[at] == Some(ColumnRelation::Echo));
    let is_unnamed = column.clue.role() != Some(Role::Translation);
    says_if(
        is_sure && is_other && is_unnamed && !column.is_hidden,
        Claim::Role(Role::Translation),
        weight,
        "it is the next language",
    )
}

fn has_sentences(table: &Decision<'_>, at: usize) -> bool {
    2 * table.columns[at].values.iter().filter(|value| relation::is_sentence(value)).count()
        > table.profiles[at].filled
}

/// Whether a column named as the translation holds sentences, and follows the examples.
pub fn translates_examples(table: &Decision<'_>, at: usize) -> bool {
    let role = |at: usize| table.columns[at].clue.role();
    at > 0
        && role(at) == Some(Role::Translation)
        && role(at - 1) == Some(Role::Example)
        && has_sentences(table, at)
}

/// `Word,Meaning,Example,Translation`. A format with no place for translated examples may be meant for this very table.
fn translated_examples(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let is_wanted =
        |role: Role| table.options.wanted_names.iter().any(|name| Role::from_name(name) == Some(role));
    let holds = translates_examples(table, at)
        && table.columns[..at]
            .iter()
            .any(|other| matches!(other.clue.role(), Some(Role::Translation | Role::Definition)))
        && (is_wanted(Role::ExampleTranslation) || !is_wanted(Role::Example));
    says_if(holds, Claim::Role(Role::ExampleTranslation), 400, "its sentences follow the examples")
}

fn mapped_meaning(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let mapping = table.options.mappings.iter().rfind(|mapping| loose(&mapping.name) == loose(MEANING))?;
    says_if(
        find_column(table.columns, &mapping.field) == Some(at),
        Claim::Meaning,
        2 * STATED,
        "you chose it",
    )
}

fn meaning_values(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let profile = &table.profiles[at];
    let weight = match (profile.kind, table.relations[at]) {
        _ if table.columns[at].is_hidden => NEVER,
        (ValueKind::Empty | ValueKind::Links | ValueKind::Pictures | ValueKind::Files, _) => NEVER,
        (ValueKind::Text, Some(ColumnRelation::Echo | ColumnRelation::Reading)) => -5,
        (ValueKind::Text, _) if profile.is_repetitive() => -5,
        (ValueKind::Text, Some(ColumnRelation::Form | ColumnRelation::Example)) => 20,
        (ValueKind::Text, None) => 40,
        _ if profile.is_repetitive() || Some(at) < table.with_role(Role::Headword) => NEVER,
        _ => -20,
    };
    says(Claim::Meaning, weight, "it holds other words than the headwords")
}

fn meaning_name(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let column = &table.columns[at];
    match (column.clue.topic?, column.clue.role()) {
        (Topic::Role(Role::Translation | Role::Definition), _) if is_coded_gloss(table, at) => None,
        (Topic::Role(Role::Translation | Role::Definition), _) => {
            says(Claim::Meaning, 10, "a word in its name")
        }
        (topic, Some(_)) if !is_main(topic) => says(Claim::Meaning, NEVER, "it is named as something else"),
        _ => says_if(column.is_aside(at), Claim::Meaning, -45, "it is named as something else"),
    }
}

/// A glossary that is being translated has gaps, but so have notes and synonyms.
fn meaning_fullness(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let weight = match 100 * table.profiles[at].filled / table.fullest.max(1) {
        90.. => return None,
        50.. => -9,
        34.. => -25,
        _ => -45,
    };
    says(Claim::Meaning, weight, "it has gaps")
}

fn meaning_place(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let headword = table.with_role(Role::Headword)?;
    let next = table.wordy.iter().find(|&&other| other > headword).or(table.wordy.first());
    says_if(next == Some(&at), Claim::Meaning, 8, "it is the next column of words")
}

fn meaning_script(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let script_of = |at: usize| table.columns[at].values.iter().find_map(|value| script(value));
    says_if(
        script_of(at) != script_of(table.with_role(Role::Headword)?),
        Claim::Meaning,
        2,
        "it is in another script",
    )
}

/// Anything serves as the meaning if nothing else could, and only a good column serves beside a named one.
fn only_one_left(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    match table.meaning() {
        Some(named) if table.is_sparse(named) && table.columns[named].role.is_none() => {
            says(Claim::Meaning, -30, "another column is named as the meaning")
        }
        Some(_) => says(Claim::Meaning, -3 * STATED, "another column is the meaning"),
        None => {
            let is_alone = table.open().all(|other| other == at || table.profiles[other].filled == 0);
            says_if(is_alone, Claim::Meaning, 60, "it is the only other column")
        }
    }
}

/// Evidence for a role that describes the headword, unless the column describes something else.
fn about_headword(
    table: &Decision<'_>,
    at: usize,
    role: Role,
    weight: i32,
    reason: &'static str,
) -> Option<Evidence> {
    let column = &table.columns[at];
    let describes_meaning =
        table.with_role(Role::Headword).zip(table.meaning()).is_some_and(|(headword, meaning)| {
            relation::describes_meaning(role, column, &table.columns[headword], &table.columns[meaning])
        });
    let is_of_translation = column.is_in_translation
        && matches!(role, Role::Pronunciation | Role::Gender | Role::HeadwordArticle);
    says_if(!column.is_hidden && !describes_meaning && !is_of_translation, Claim::Role(role), weight, reason)
}

fn named_role(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let column = &table.columns[at];
    let are_articles = table.profiles[at].kind == ValueKind::Articles;
    let (role, bonus) = match column.clue.role().filter(|&role| !is_main(Topic::Role(role)))? {
        Role::Gender if are_articles => (Role::HeadwordArticle, 0),
        Role::HeadwordArticle if !are_articles && column.clue.rank > 0 => return None,
        // Kana give a Japanese word its place in the order.
        Role::Pronunciation if column.has_kana() => (Role::Pronunciation, 300),
        role => (role, 0),
    };
    about_headword(table, at, role, name_weight(table, at) + bonus, "its name")
}

fn role_by_values(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let column = &table.columns[at];
    let is_beside_headword =
        table.with_role(Role::Headword).is_some_and(|headword| headword.abs_diff(at) == 1);
    let (role, reason) = match (table.profiles[at].kind, table.relations[at]) {
        (ValueKind::Pictures, _) if !table.profiles[at].is_repetitive() => {
            (Role::PictureFile, "it names picture files")
        }
        _ if column.is_nested
            || column.clue.role().is_some()
            || column.clue.topic == Some(Topic::Housekeeping) =>
        {
            return None;
        }
        (ValueKind::WordClasses, _) => (Role::PartOfSpeech, "it holds word classes"),
        (ValueKind::Articles, _) if !table.is_sparse(at) || is_beside_headword => {
            (Role::HeadwordArticle, "it holds articles")
        }
        (ValueKind::Genders, _) => (Role::Gender, "it holds genders"),
        (_, Some(ColumnRelation::Reading)) => (Role::Pronunciation, "it spells out the headwords"),
        (_, Some(ColumnRelation::Example)) if column.clue.topic.is_none() => {
            (Role::Example, "its sentences use the headwords")
        }
        _ => return None,
    };
    about_headword(table, at, role, 50, reason)
}

/// `Example (en)` after `Example (de)`, or unnamed sentences right after the examples.
fn follows_example(table: &Decision<'_>, at: usize) -> Option<Evidence> {
    let example = table.with_role(Role::Example)?;
    let clue = &table.columns[at].clue;
    let translates = match clue.topic {
        Some(Topic::Role(Role::Example)) => {
            clue.language.is_some() && clue.language != table.columns[example].clue.language
        }
        topic => topic.is_none() && at == example + 1 && has_sentences(table, at),
    };
    about_headword(table, at, Role::ExampleTranslation, 50 * i32::from(translates), "it follows the examples")
}
