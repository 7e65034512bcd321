//! What the name of a column or a key says.

use icu_locale_core::Locale;

use super::vocabulary::{self, Topic, is_listed};
use crate::dictionary::{Role, loose};
use crate::language;
use crate::text::is_among;

/// The rank of `lexeme`. The names after it, such as `entry` and `phrase`, may mean something else.
pub const LAST_SURE_RANK: usize = 5;
/// Added to the rank of a name with further words, so that `Gloss` goes before `Gloss (fr)`.
const QUALIFIED: usize = 100;
const LONGEST_CODE: usize = 3;
const LONG_CODES: &str = "eng deu ger fra fre spa ita por rus jpn zho kor ara nld pol tur swe ukr ces heb";

#[derive(Debug, Clone, Default)]
pub struct Clue {
    pub topic: Option<Topic>,
    /// Of two columns with one topic, the lower is meant. 0 is a role's own name.
    pub rank: usize,
    /// Only one of its words is known, as in `Short definition`.
    pub is_hint: bool,
    pub language: Option<Locale>,
    /// The name may as well be an entry: a language's code such as `it` or `no`, or a card's `back`.
    pub is_weak: bool,
}

impl Clue {
    /// Reads `Translation`, `Vertaling`, `German`, `de-AT`, `Term (en)` or `glosses.en`.
    pub fn from_name(name: &str) -> Self {
        let name = name.trim().trim_end_matches(':');
        if name.len() > 100 {
            return Self::default();
        }
        let words = words(name);
        Self::of_whole(name)
            .or_else(|| Self::with_language(&words))
            .or_else(|| {
                let language = if has_housekeeping(&words) { return None } else { Some(language_of(name)?) };
                Some(Self { language, is_weak: name.len() <= LONGEST_CODE, ..Self::default() })
            })
            .or_else(|| Self::of_words(&words))
            .unwrap_or_default()
    }

    fn of_whole(name: &str) -> Option<Self> {
        let key = loose(name);
        if let Some((role, rank)) = Role::ranked(name) {
            let is_weak = matches!(key.as_str(), "front" | "back" | "gender");
            return Some(Self { topic: Some(Topic::Role(role)), rank, is_weak, ..Self::default() });
        }
        let topic = vocabulary::topic(&key).or_else(|| vocabulary::topic(key.trim_end_matches('.')))?;
        let is_short = name.len() <= 5 && !name.starts_with(char::is_uppercase);
        let is_weak = !is_main(topic) || is_short || is_among("question answer", &key);
        Some(Self { topic: Some(topic), rank: LAST_SURE_RANK, is_weak, ..Self::default() })
    }

    /// A language before or after a known name.
    fn with_language(words: &[String]) -> Option<Self> {
        let halves = (1..words.len().min(8)).map(|at| words.split_at(at));
        halves.flat_map(|(first, last)| [(first, last), (last, first)]).find_map(|(tag, rest)| {
            let only_fillers = rest.iter().all(|word| is_filler(word)).then(Self::default);
            let mut clue = only_fillers.or_else(|| Self::of_words(rest)).filter(|clue| !clue.is_hint)?;
            let tag = tag.join("_");
            // `gloss_id` is in Indonesian, but `source_id` is a key.
            let is_key = tag == "id" && matches!(clue.role(), None | Some(Role::Headword));
            if is_key || is_among("my is as be no or so am", &tag) {
                return None;
            }
            clue.language = Some(language_of(&tag)?);
            clue.is_weak = tag.len() <= LONGEST_CODE;
            // `Term (en)` and `Term (de)` are both just columns of a language.
            if clue.role() == Some(Role::Headword) && clue.rank > QUALIFIED && words[0] != "source" {
                clue.topic = None;
            }
            Some(clue)
        })
    }

    fn of_words(words: &[String]) -> Option<Self> {
        let words: Vec<String> = words.iter().filter(|word| !is_filler(word)).cloned().collect();
        if let Some(whole) = Self::of_whole(&words.concat()) {
            return Some(Self { rank: whole.rank + QUALIFIED, ..whole });
        }
        let topics: Vec<_> = words.iter().map(|word| Self::of_whole(word)?.topic).collect();
        let names = |role: Role| topics.contains(&Some(Topic::Role(role)));
        // In `Meaning of the word`, the first word says what the column is.
        let last = match (*topics.first()?, *topics.last()?) {
            (first @ Some(Topic::Role(Role::Definition)), None | Some(Topic::Role(Role::Headword))) => first,
            (_, last) => last,
        };
        let (topic, is_hint) = if has_housekeeping(&words) {
            (Topic::Housekeeping, false)
        } else if names(Role::Example) || names(Role::Context) && names(Role::Translation) {
            let is_translated = names(Role::Translation) || names(Role::Definition);
            let role = if is_translated { Role::ExampleTranslation } else { Role::Example };
            let is_other = |topic: &Topic| {
                !is_main(*topic) && !matches!(topic, Topic::Role(Role::Example | Role::Context))
            };
            (Topic::Role(role), !is_translated && topics.iter().flatten().any(is_other))
        } else {
            (last?, matches!(last?, Topic::Role(_)) && topics.iter().any(|&topic| topic != last))
        };
        Some(Self { topic: Some(topic), rank: 2 * QUALIFIED, is_hint, language: None, is_weak: true })
    }

    /// The role that the name plainly gives.
    pub fn role(&self) -> Option<Role> {
        match self.topic {
            Some(Topic::Role(role)) if !self.is_hint => Some(role),
            _ => None,
        }
    }

    /// Whether it names the words of a language, and not their definitions or examples.
    pub fn is_language(&self) -> bool {
        let holds_words = matches!(self.topic, None | Some(Topic::Role(Role::Headword | Role::Translation)));
        self.language.is_some() && holds_words
    }

    /// 2 for a name that marks a header by itself, 1 for one that needs another beside it.
    pub fn weight(&self) -> usize {
        let is_known = self.topic.is_some() || self.language.is_some();
        if is_known { 2 - usize::from(self.is_weak) } else { 0 }
    }
}

/// Whether it is the headword or its meaning.
pub fn is_main(topic: Topic) -> bool {
    matches!(topic, Topic::Role(Role::Headword | Role::Translation | Role::Definition))
}

fn language_of(text: &str) -> Option<Locale> {
    // Most words of three letters are the code of some language.
    let common = || is_among(LONG_CODES, &text.to_ascii_lowercase()).then(|| language::from_tag(text))?;
    language::from_name(text).or_else(|| language::from_known_tag(text)).or_else(common)
}

fn is_filler(word: &str) -> bool {
    is_listed("fillers", word) || word.bytes().all(|byte| byte.is_ascii_digit())
}

fn has_housekeeping(words: &[String]) -> bool {
    words.iter().any(|word| is_listed("housekeeping words", word))
}

/// The words of `English Gloss`, `gloss_en` or `englishGloss2`, in lower case.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (before, character) in " ".chars().chain(name.chars()).zip(name.chars()) {
        let begins = before.is_lowercase() && (character.is_uppercase() || character.is_ascii_digit());
        if begins && !spaced.ends_with("mp") {
            spaced.push(' ');
        }
        spaced.extend(character.to_lowercase());
    }
    let parts = spaced.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation() || "（）・".contains(c));
    parts.filter(|word| !word.is_empty()).map(String::from).collect()
}
