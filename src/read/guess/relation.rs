//! What a column is to the headwords beside it: their reading, another form of them, or an example.

use foldhash::{HashMap, HashSet};
use icu_properties::props::Script;

use super::Column;
use crate::dictionary::{Role, is_filled};
use crate::text::{decomposed, first_script, is_among};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ColumnRelation {
    /// The same words again.
    Echo,
    Reading,
    /// A plural, a stem, another spelling.
    Form,
    Example,
}

/// The rows in which both columns are filled.
fn pairs<'a>(one: &[&'a str], other: &[&'a str]) -> Vec<(&'a str, &'a str)> {
    let pairs = one.iter().copied().zip(other.iter().copied());
    pairs.filter(|(one, other)| is_filled(one) && is_filled(other)).collect()
}

fn holds_for(percent: usize, pairs: &[(&str, &str)], holds: &dyn Fn(&str, &str) -> bool) -> bool {
    let strays = pairs.len() * (100 - percent) / 100;
    !pairs.is_empty() && pairs.iter().filter(|(one, other)| !holds(one, other)).nth(strays).is_none()
}

/// Whether `values` are in IPA, and begin as `words` do more often than chance would have it.
pub fn transcribes(words: &[&str], values: &[&str]) -> bool {
    let pairs = pairs(words, values);
    holds_for(60, &pairs, &|_, value| is_phonetic(value))
        && holds_for(50, &pairs, &|word, value| initial(word) == initial(value))
}

/// Whether `keys` are `values` as a program spells them: `cold-pipe` for `Cold pipe`.
pub fn are_slugs(keys: &[&str], values: &[&str]) -> bool {
    let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    keys != values && holds_for(70, &pairs(keys, values), &|key, value| letters(key) == letters(value))
}

pub fn is_echo(one: &[&str], other: &[&str]) -> bool {
    holds_for(90, &pairs(one, other), &|one, other| bare(one).eq(bare(other)))
}

/// Without case, blanks, tags, and the readings that Anki adds: `船[ふね]`.
fn bare(text: &str) -> impl Iterator<Item = char> {
    let parts = text.split(['[', '<']).map(|part| match part.split_once([']', '>']) {
        Some((inside, after)) if is_kana(inside) || inside.len() < 3 => after,
        _ => part,
    });
    parts.flat_map(str::chars).filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase)
}

fn initial(text: &str) -> Option<char> {
    text.chars().flat_map(char::to_lowercase).find(|c| c.is_alphabetic() && !"ˈˌ".contains(*c))
}

pub fn between(headwords: &[&str], values: &[&str]) -> Option<ColumnRelation> {
    let pairs = pairs(headwords, values);
    let share = |percent: usize, holds: &dyn Fn(&str, &str) -> bool| holds_for(percent, &pairs, holds);
    let is_han = share(70, &|word, _| first_script(word) == Some(Script::Han));
    let is_transliterated = || {
        share(90, &|word, value| first_script(word) != first_script(value) && value.len() <= 3 * word.len())
            && initials_agree(&pairs)
    };
    if is_echo(headwords, values) {
        Some(ColumnRelation::Echo)
    } else if is_han && (share(80, &|_, value| is_kana(value)) || share(85, &is_romanised))
        || share(60, &|_, value| is_phonetic(value)) && !share(30, &|word, _| is_phonetic(word))
        || is_transliterated()
    {
        Some(ColumnRelation::Reading)
    } else if share(50, &is_example) {
        Some(ColumnRelation::Example)
    } else if pairs.len() > 3 && share(60, &is_form) {
        Some(ColumnRelation::Form)
    } else {
        None
    }
}

/// In `evening,der,Abend` and `ship,船,chuán`, the language, the script or the capitals show whose a column is.
pub fn describes_meaning(role: Role, [column, headword, meaning]: [&Column<'_>; 3]) -> bool {
    let language = |column: &Column<'_>| column.clue.language.as_ref().map(|locale| locale.id.language);
    let is_english = |column: &Column<'_>| language(column).is_some_and(|language| language.as_str() == "en");
    let is_named = language(column).is_some() && language(column) == language(meaning);
    let is_read =
        |words: &Column<'_>| between(&words.values, &column.values) == Some(ColumnRelation::Reading);
    let agreeing = |words: &Column<'_>| {
        let agrees = |(article, word): &(&&str, &&str)| {
            is_filled(article)
                && first_script(article) == first_script(word)
                && (!is_english(words) || is_among("the a an", article))
                && !(is_among("der die das", article) && word.starts_with(char::is_lowercase))
        };
        column.values.iter().zip(&words.values).filter(agrees).count()
    };
    match role {
        Role::Pronunciation => is_named || is_read(meaning) && !is_read(headword),
        Role::Gender => is_named || is_english(headword) && language(meaning).is_some(),
        Role::HeadwordArticle => is_named || agreeing(meaning) > 2 * agreeing(headword),
        _ => false,
    }
}

/// `tie.knot` or `1SG`.
pub fn is_code(value: &str) -> bool {
    let is_capitals = value.contains(char::is_uppercase) && !value.contains(char::is_lowercase);
    !value.contains(' ') && (is_capitals || value.trim_end_matches('.').contains(['.', '_']))
}

pub fn is_kana(value: &str) -> bool {
    let mut letters = value.chars().filter(|c| c.is_alphabetic());
    first_script(value).is_some()
        && letters.all(|c| matches!(c, '\u{3041}'..='\u{30FF}' | '\u{3105}'..='\u{312F}'))
}

/// Pinyin and romanised Japanese: open syllables, or ones that end in `n`, `ng`, `r` or a tone's number.
fn is_romanised(word: &str, value: &str) -> bool {
    let letters = String::from_iter(value.chars().take(200));
    let letters = decomposed(&letters).replace(|c| ('\u{300}'..'\u{370}').contains(&c), "").to_lowercase();
    let is_vowel = |c: char| "aeiouv".contains(c);
    let is_syllables = |part: &str| {
        let mut clusters = part.split(is_vowel);
        let is_onset = |cluster: &str| {
            let codas = ["", "n", "ng", "r", "t", "s", "k", "p", "m"];
            let mut onsets = codas.iter().filter_map(|coda| cluster.strip_prefix(coda));
            onsets.any(|onset| {
                onset.len() < 2 || onset.len() == 2 && (onset.ends_with(['h', 'y']) || onset == "ts")
            })
        };
        matches!(clusters.next_back(), Some("" | "n" | "ng" | "r")) && clusters.all(is_onset)
    };
    let mut parts = letters.split(|c: char| !c.is_alphabetic());
    let is_toned = value.ends_with(|c: char| c.is_ascii_digit()) && letters.len() <= 3 * word.len();
    // `N5` and `HSK1` are levels.
    first_script(value) == Some(Script::Latin)
        && value.contains(char::is_lowercase)
        && (is_toned || parts.all(is_syllables))
}

fn is_phonetic(value: &str) -> bool {
    let is_between = |open, close| value.len() > 2 && value.starts_with(open) && value.ends_with(close);
    let is_marked = is_between('/', '/') || is_between('[', ']') && !value.ends_with("']");
    is_marked || value.contains(['ˈ', 'ˌ', 'ː', 'ɪ', 'ʊ', 'ʃ', 'ʒ', 'ɑ', 'ʌ', 'ɹ', 'ɾ', 'ʁ'])
}

/// In a transliteration, each first letter of a headword is nearly always spelt the same way.
/// Phrases that begin with the same word prove nothing.
fn initials_agree(pairs: &[(&str, &str)]) -> bool {
    let mut spellings = HashMap::default();
    let mut repeated = 0;
    let mut agreeing = 0;
    for (word, value) in pairs {
        let start = value.split(' ').next().unwrap_or_default();
        if let Some(earlier) = spellings.insert(initial(word), start).filter(|&earlier| earlier != start) {
            repeated += 1;
            agreeing += usize::from(initial(earlier) == initial(start));
        }
    }
    repeated >= 4
        && 3 * agreeing > 2 * repeated
        && HashSet::from_iter(spellings.into_values().map(initial)).len() > 3
}

pub fn is_sentence(value: &str) -> bool {
    let end = value.trim_end_matches(['"', '”', '»', '」']);
    end.ends_with(['。', '！', '？']) || end.ends_with(['.', '!', '?', '؟', '।']) && value.contains(' ')
}

/// A sentence that uses the word, with whatever ending. A whole paragraph explains it.
fn is_example(word: &str, value: &str) -> bool {
    let word = word.rsplit(' ').next().unwrap_or_default().to_lowercase();
    let stem: String = word.chars().take((word.chars().count() * 2).div_ceil(3)).collect();
    let value = value.lines().next().unwrap_or_default().trim_end();
    is_sentence(value) && value.chars().count() < 200 && value.to_lowercase().contains(&stem)
}

fn is_form(word: &str, value: &str) -> bool {
    let start = |text: &str| {
        let last = text.rsplit(' ').next().unwrap_or_default();
        Vec::from_iter(last.chars().flat_map(char::to_lowercase).take(2))
    };
    let is_han = first_script(word) == Some(Script::Han) && first_script(value) == first_script(word);
    is_han && word.len() == value.len() || start(word) == start(value) && value.len() < 2 * word.len() + 4
}
