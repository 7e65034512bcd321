//! The rules. Each looks at one thing about one column, and says how much that speaks for or against a role.
//!
//! A known name weighs about 100, a column of words 40, and its place in the table 8.

use super::content::ValueKind::*;
use super::decision::Claim::{self, Meaning};
use super::decision::{Candidate, Evidence};
use super::name::{LAST_SURE_RANK, is_main};
use super::relation::ColumnRelation::{Echo, Example, Form, Reading};
use super::vocabulary::Topic;
use super::{Column, MEANING, relation};
use crate::dictionary::{Role, loose};
use crate::language;

type Rule = fn(&Candidate<'_>) -> Option<Evidence>;

/// The rules of a stage see what the stages before it have decided.
#[rustfmt::skip]
pub const STAGES: [&[Rule]; 6] = [
    &[mapped, chosen_language, given_by_format],
    &[named_headword, headword_values, headword_fullness, headword_repeats, first_of_words, first_language,
      explains_the_next, described_by_others, short_codes, before_the_only_meaning, term_under_a_key],
    &[named_meaning, second_language, translated_examples],
    &[mapped_meaning, meaning_values, meaning_name, meaning_fullness, meaning_place, rivals],
    &[named_role, role_by_values],
    &[follows_example],
];
/// What the user or the file's format says outweighs all guesses.
pub const STATED: i32 = 10_000;
const NEVER: i32 = -1000;
const HEADWORD: Claim = Claim::Role(Role::Headword);
const TRANSLATION: Claim = Claim::Role(Role::Translation);

fn says(holds: bool, claim: Claim, weight: i32, reason: &'static str) -> Option<Evidence> {
    holds.then_some(Evidence { claim, weight, reason })
}

fn mapped(it: &Candidate<'_>) -> Option<Evidence> {
    let mappings = &it.table.options.mappings;
    let place =
        mappings.iter().rposition(|mapping| mapping.role().is_some() && it.is_called(&mapping.field))?;
    says(true, Claim::Role(mappings[place].role()?), 4 * STATED + place as i32, "you chose it")
}

fn mapped_meaning(it: &Candidate<'_>) -> Option<Evidence> {
    let mapping = it.table.options.mappings.iter().rfind(|mapping| loose(&mapping.name) == loose(MEANING))?;
    says(it.is_called(&mapping.field), Meaning, 2 * STATED, "you chose it")
}

fn chosen_language(it: &Candidate<'_>) -> Option<Evidence> {
    let place = it.table.languages.binary_search(&it.at).ok()?;
    let options = it.table.options;
    let mut choices =
        [(&options.source_language, HEADWORD), (&options.target_language, TRANSLATION)].into_iter();
    let (_, claim) = choices.find(|(wanted, _)| {
        let Some(wanted) = wanted else { return false };
        let locales = it.table.languages.iter().flat_map(|&at| &it.table.columns[at].clue.language);
        let tags = Vec::from_iter(locales.map(ToString::to_string));
        language::find(wanted, &tags) == tags.get(place)
    })?;
    says(true, claim, 2 * STATED, "you chose its language")
}

fn given_by_format(it: &Candidate<'_>) -> Option<Evidence> {
    says(true, Claim::Role(it.column.role?), STATED, "the file's layout says so")
}

/// A role's own name weighs most, then its usual names, then a name with further words.
fn name_weight(it: &Candidate<'_>) -> i32 {
    let rank = it.clue.rank as i32;
    if rank == 0 { 300 } else { 100 - rank.min(20) - 2 * (rank / 100) }
}

fn named_headword(it: &Candidate<'_>) -> Option<Evidence> {
    let follows_words = it.table.unnamed_words().any(|other| other.at < it.at);
    let is_target =
        |other: &Column<'_>| other.clue.role().is_some() && loose(other.name).starts_with("target");
    let is_vague = ["source", "entry", "expression", "phrase"].contains(&loose(it.column.name).as_str());
    let mut later = it.table.columns[it.at + 1..].iter().map(|other| other.clue.role());
    match it.named_role() {
        // A `Source` after other words tells where they were found, unless a `Target` goes with it.
        Some(Role::Headword) if follows_words && it.clue.rank > LAST_SURE_RANK => {
            let is_remark =
                (is_vague || it.profile.is_repetitive()) && !it.table.columns.iter().any(is_target);
            says(!is_remark, HEADWORD, name_weight(it), "its name")
        }
        Some(Role::Headword) => says(true, HEADWORD, name_weight(it), "its name"),
        // To a learner, the `Target word` before a meaning is the headword.
        Some(Role::Translation) if it.clue.rank > 1 && later.any(|role| role == Some(Role::Definition)) => {
            says(true, HEADWORD, if follows_words { -150 } else { 35 }, "it stands before the meaning")
        }
        Some(Role::Translation | Role::Definition) => says(true, HEADWORD, -150, "it is named as a meaning"),
        _ => says(it.is_aside(), HEADWORD, -20, "it is named as something else"),
    }
}

/// Some column must be the headword, so even the worst has a weight above 0.
fn headword_values(it: &Candidate<'_>) -> Option<Evidence> {
    let weight = match it.profile.kind {
        _ if it.column.is_hidden => -300,
        Text => 40,
        Empty | Links | Pictures | Files => -120,
        // Terms such as `B12` and `H2O` look like ids.
        Ids if it.clue.rank <= LAST_SURE_RANK => -40,
        Numbers | Ids => -70,
        // A short list under `French` may happen to hold only articles, or `oui` and `non`.
        _ if it.clue.is_language() && !it.clue.is_weak => 40,
        WordClasses => -70,
        _ => -30,
    };
    says(true, HEADWORD, 1000 + weight, "")
}

fn headword_fullness(it: &Candidate<'_>) -> Option<Evidence> {
    let weight = if 5 * it.profile.filled < it.table.fullest { -110 } else { -50 };
    says(it.is_sparse() && it.profile.kind == Text, HEADWORD, weight, "it is mostly empty")
}

fn headword_repeats(it: &Candidate<'_>) -> Option<Evidence> {
    let is_unnamed = it.clue.role() != Some(Role::Headword) && !it.clue.is_language();
    says(is_unnamed && it.profile.is_repetitive(), HEADWORD, -20, "it repeats a few values")
}

fn first_of_words(it: &Candidate<'_>) -> Option<Evidence> {
    says(it.table.unnamed_words().next()?.at == it.at, HEADWORD, 8, "it is the first column of words")
}

/// Before the columns of two languages, short words that never repeat are in a language whose name is not known.
fn first_language(it: &Candidate<'_>) -> Option<Evidence> {
    let mut languages = it.table.languages.iter().map(|&at| it.table.candidate(at));
    let has_several = languages.len() > 1;
    let first = languages.clone().find(|other| it.table.won[other.at].is_none() && !other.is_sparse())?.at;
    if it.at == first {
        let is_leading = has_several || it.table.unnamed_words().all(|other| other.at >= it.at);
        return says(is_leading, HEADWORD, 30, "it is the first language");
    }
    let is_plain =
        it.clue.topic.is_none() && !it.column.name.is_empty() && !it.column.name.contains(['_', '.']);
    let has_words =
        it.is_wordy() && 10 * it.profile.distinct >= 8 * it.profile.filled && it.profile.length < 25;
    let is_language = has_several && it.at < first && is_plain && has_words;
    let is_own = is_language && !languages.any(|other| relation::is_echo(it.values, other.values));
    says(is_own, HEADWORD, 30, "it stands like a language before other languages")
}

/// The first column of words may be the definition of the second, or its reading.
fn explains_the_next(it: &Candidate<'_>) -> Option<Evidence> {
    let mut words = it.table.unnamed_words();
    let next = if words.next()?.at == it.at { words.next()? } else { return None };
    let is_long = it.profile.length > 30.max(3 * next.profile.length);
    let is_reading = it.relation_to(&next) == Some(Reading) && next.relation_to(it).is_none();
    says(is_long || is_reading, HEADWORD, -20, "it explains the next column")
}

fn described_by_others(it: &Candidate<'_>) -> Option<Evidence> {
    it.table.unnamed_words().take(2).find(|other| other.at == it.at && it.table.columns.len() > 2)?;
    let mut others = it.table.open().take(20).filter(|other| other.at != it.at);
    let is_used = others.clone().any(|other| other.relation_to(it) == Some(Example));
    let is_transcribed = others.any(|other| relation::transcribes(it.values, other.values));
    let weight = 10 * (i32::from(is_used) + i32::from(is_transcribed));
    says(weight > 0, HEADWORD, weight, "the examples or the transcription belong to it")
}

fn short_codes(it: &Candidate<'_>) -> Option<Evidence> {
    let is_capitals = |value: &str| value.len() == 3 && value.bytes().all(|byte| byte.is_ascii_uppercase());
    let are_codes = it.values.iter().all(|value| value.is_ascii() && value.len() <= 2 || is_capitals(value));
    let has_rivals = it.table.wordy.len() > 2 && it.clue.topic.is_none() && it.profile.filled > 2;
    says(are_codes && has_rivals, HEADWORD, -20, "its values are short codes")
}

/// With one row for each translation, the headwords repeat. In `Kana,English` the reading is the only spelling.
fn before_the_only_meaning(it: &Candidate<'_>) -> Option<Evidence> {
    let [only] = it.table.wordy[..] else { return None };
    let meaning = it.table.candidate(only);
    let is_full_text = it.profile.kind == Text && !it.is_sparse();
    let is_word = match it.clue.topic {
        _ if it.at >= only || it.table.meaning().is_some() => false,
        Some(Topic::Role(Role::Pronunciation)) => is_full_text && it.relation_to(&meaning).is_none(),
        _ if meaning.clue.is_language() => false,
        _ if it.profile.kind == Numbers => it.table.columns.len() == 2,
        topic => topic.is_none() && is_full_text,
    };
    let mut named = it.table.columns.iter().filter_map(|other| other.clue.role().map(Topic::Role));
    says(is_word && !named.any(is_main), HEADWORD, 130, "the only other column of words is its meaning")
}

/// The keys of a map may be mere handles for records that have the term itself.
fn term_under_a_key(it: &Candidate<'_>) -> Option<Evidence> {
    let keys = &it.table.columns.first().filter(|first| first.is_map_key)?.values;
    let are_ids = || 2 * keys.iter().filter(|key| Ids.fits(key)).count() > keys.len();
    let is_term = match loose(it.column.name).as_str() {
        "name" | "title" | "label" | "displayname" => are_ids() || relation::are_slugs(keys, it.values),
        name => name == "short",
    };
    says(is_term, HEADWORD, 120, "it is the term that the key stands for")
}

fn named_meaning(it: &Candidate<'_>) -> Option<Evidence> {
    if it.column.name == "long" && it.table.headword()?.column.name == "short" {
        return says(true, TRANSLATION, 80, "it spells out the short form");
    }
    let role = it.named_role().filter(|role| matches!(role, Role::Translation | Role::Definition))?;
    let has_no_words = matches!(it.profile.kind, Numbers | Ids | WordClasses | Links) && it.clue.rank > 0;
    let is_wrong = it.column.is_hidden || has_no_words && !it.table.wordy.is_empty();
    says(!is_wrong, Claim::Role(role), name_weight(it) - 60 * i32::from(it.is_sparse()), "its name")
}

fn second_language(it: &Candidate<'_>) -> Option<Evidence> {
    it.table.languages.binary_search(&it.at).ok()?;
    // A lone `it` or `no` may be a word.
    let is_sure =
        !it.clue.is_weak || it.table.languages.len() > 1 || it.table.columns.len() == 2 || it.is_wordy();
    let is_other =
        it.clue.language != it.table.headword()?.clue.language && it.clue.role() != Some(Role::Translation);
    let weight =
        65 - 10 * i32::from(it.is_sparse()) - 20 * i32::from(matches!(it.relation, Some(Echo | Reading)));
    says(is_sure && is_other && !it.column.is_hidden, TRANSLATION, weight, "it is the next language")
}

/// `Word,Meaning,Example,Translation`. A format with no place for translated examples may be meant for this very table.
fn translated_examples(it: &Candidate<'_>) -> Option<Evidence> {
    let is_wanted =
        |role| it.table.options.wanted_names.iter().any(|name| Role::from_name(name) == Some(role));
    let mut earlier = it.table.columns[..it.at].iter().map(|other| other.clue.role());
    let holds = it.translates_examples()
        && earlier.any(|role| matches!(role, Some(Role::Translation | Role::Definition)))
        && (is_wanted(Role::ExampleTranslation) || !is_wanted(Role::Example));
    says(holds, Claim::Role(Role::ExampleTranslation), 400, "its sentences follow the examples")
}

fn meaning_values(it: &Candidate<'_>) -> Option<Evidence> {
    let weight = match (it.profile.kind, it.relation) {
        _ if it.column.is_hidden => NEVER,
        (Empty | Links | Pictures | Files, _) => NEVER,
        (Text, relation) if it.profile.is_repetitive() || matches!(relation, Some(Echo | Reading)) => -5,
        (Text, Some(Form | Example)) => 20,
        (Text, _) => 40,
        _ if it.profile.is_repetitive() || it.at < it.table.headword()?.at => NEVER,
        _ => -20,
    };
    says(true, Meaning, weight, "it holds other words than the headwords")
}

fn meaning_name(it: &Candidate<'_>) -> Option<Evidence> {
    match it.clue.topic? {
        Topic::Role(Role::Translation | Role::Definition) => {
            says(!it.is_coded_gloss(), Meaning, 10, "its name")
        }
        topic if !is_main(topic) && it.clue.role().is_some() => says(true, Meaning, NEVER, "it has a role"),
        _ => says(it.is_aside(), Meaning, -45, "it is named as something else"),
    }
}

/// A glossary that is being translated has gaps, but so have notes and synonyms.
fn meaning_fullness(it: &Candidate<'_>) -> Option<Evidence> {
    let percent = 100 * it.profile.filled / it.table.fullest.max(1);
    let (_, weight) = [(34, -45), (50, -25), (90, -9)].into_iter().find(|(below, _)| percent < *below)?;
    says(true, Meaning, weight, "it has gaps")
}

fn meaning_place(it: &Candidate<'_>) -> Option<Evidence> {
    let headword = it.table.headword()?.at;
    let next = it.table.wordy.iter().find(|&&other| other > headword).or(it.table.wordy.first())?;
    says(*next == it.at, Meaning, 8, "it is the next column of words")
}

/// Anything serves as the meaning if nothing else could, and only a good column serves beside a named one with gaps.
fn rivals(it: &Candidate<'_>) -> Option<Evidence> {
    let Some(named) = it.table.meaning() else {
        let is_alone = it.table.open().all(|other| other.at == it.at || other.profile.filled == 0);
        return says(is_alone, Meaning, 60, "it is the only other column");
    };
    let weight = if named.is_sparse() && named.column.role.is_none() { -30 } else { -3 * STATED };
    says(true, Meaning, weight, "another column is named as the meaning")
}

/// Evidence for a role that describes the headword, unless the column describes its translation.
fn describes(it: &Candidate<'_>, role: Role, weight: i32, reason: &'static str) -> Option<Evidence> {
    let is_foreign = match it.table.headword().zip(it.table.meaning()) {
        _ if it.column.is_in_translation => {
            matches!(role, Role::Pronunciation | Role::Gender | Role::HeadwordArticle)
        }
        Some((word, meaning)) => relation::describes_meaning(role, [it.column, word.column, meaning.column]),
        None => false,
    };
    says(!it.column.is_hidden && !is_foreign, Claim::Role(role), weight, reason)
}

fn named_role(it: &Candidate<'_>) -> Option<Evidence> {
    let (role, bonus) = match it.clue.role().filter(|&role| !is_main(Topic::Role(role)))? {
        Role::Gender if it.profile.kind == Articles => (Role::HeadwordArticle, 0),
        Role::HeadwordArticle if it.profile.kind != Articles && it.clue.rank > 0 => return None,
        _ if it.profile.kind == Flags && it.profile.filled > 2 && it.clue.rank > 0 => return None,
        // Kana give a Japanese word its place in the order.
        Role::Pronunciation if it.has_kana() => (Role::Pronunciation, 300),
        role => (role, 0),
    };
    describes(it, role, name_weight(it) + bonus, "its name")
}

fn role_by_values(it: &Candidate<'_>) -> Option<Evidence> {
    let is_beside_headword = it.table.headword()?.at.abs_diff(it.at) == 1;
    let is_named = it.clue.role().is_some() || it.clue.topic == Some(Topic::Housekeeping);
    let (role, reason) = match (it.profile.kind, it.relation) {
        (Pictures, _) if !it.profile.is_repetitive() => (Role::PictureFile, "it names picture files"),
        _ if is_named || it.column.is_nested => return None,
        (WordClasses, _) => (Role::PartOfSpeech, "it holds word classes"),
        (Articles, _) if !it.is_sparse() || is_beside_headword => {
            (Role::HeadwordArticle, "it holds articles")
        }
        (Genders, _) => (Role::Gender, "it holds genders"),
        (_, Some(Reading)) => (Role::Pronunciation, "it spells out the headwords"),
        (_, Some(Example)) if it.clue.topic.is_none() => (Role::Example, "its sentences use the headwords"),
        _ => return None,
    };
    describes(it, role, 50, reason)
}

/// `Example (en)` after `Example (de)`, or unnamed sentences right after the examples.
fn follows_example(it: &Candidate<'_>) -> Option<Evidence> {
    let example = it.table.with_role(Role::Example)?;
    let translates = match it.clue.topic {
        Some(Topic::Role(Role::Example)) => {
            it.clue.language.is_some() && it.clue.language != example.clue.language
        }
        topic => topic.is_none() && it.at == example.at + 1 && it.has_sentences(),
    };
    describes(it, Role::ExampleTranslation, 50 * i32::from(translates), "it follows the examples")
}
