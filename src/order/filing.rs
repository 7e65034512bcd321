//! The word that an entry is filed under: its Sort Key, its reading, or its headword without an article.

use icu_locale_core::{Locale, locale};
use icu_properties::props::Script;

use super::{APOSTROPHES, Order, script_of};
use crate::diagnostic::{Code, Error, Warnings, option_with};
use crate::dictionary::{Dictionary, Entry, FieldId, Role, loose};
use crate::text::decomposed;

/// Fields that hold a reading even where another field is the pronunciation.
const READING_NAMES: [&str; 8] =
    ["reading", "kana", "hiragana", "furigana", "yomi", "pinyin", "zhuyin", "jyutping"];
/// Entries that show what a field holds.
const SAMPLE: usize = 200;
const ARTICLES: [&str; 16] =
    ["der", "die", "das", "le", "la", "les", "l'", "el", "los", "las", "il", "lo", "gli", "de", "het", "the"];
const FEWEST_ARTICLES: usize = 20;

/// Finds what each entry is filed under.
#[derive(Clone, Copy)]
pub struct Filing<'a> {
    pub dictionary: &'a Dictionary,
    order: &'a Order,
    sort_key: Option<FieldId>,
    homograph: Option<FieldId>,
}

impl<'a> Filing<'a> {
    pub fn new(dictionary: &'a Dictionary, order: &'a Order) -> Self {
        let [sort_key, homograph] =
            [Role::SortKey, Role::Homograph].map(|role| dictionary.fields.for_role(role));
        Self { dictionary, order, sort_key, homograph }
    }

    pub fn word(&self, entry: Entry) -> &'a str {
        if let Some(field) = self.sort_key {
            let sort_key = self.dictionary.first_value(entry, field);
            if !sort_key.is_empty() {
                return sort_key;
            }
        }
        if let Some(readings) = self.order.readings
            && let Some(reading) = readings.of(self.dictionary, entry)
        {
            return reading;
        }
        self.order.ignored_prefixes.strip(self.dictionary.headword_of(entry))
    }

    /// Where `word` would be filed if it were a headword.
    pub fn place_of(&self, word: &'a str) -> &'a str {
        let dictionary = self.dictionary;
        if let Some(readings) = self.order.readings
            && let Some(&entry) =
                dictionary.entries.iter().find(|&&entry| dictionary.headword_of(entry) == word)
            && let Some(reading) = readings.of(dictionary, entry)
        {
            return reading;
        }
        self.order.ignored_prefixes.strip(word)
    }

    pub fn has_homographs(&self) -> bool {
        self.homograph.is_some()
    }

    pub fn homograph(&self, entry: Entry) -> u64 {
        let value = self.homograph.map_or("", |field| self.dictionary.first_value(entry, field));
        let mut numbers = value.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok());
        numbers.next().unwrap_or(0)
    }

    /// The headwords that are filed by their Han characters, though others have a reading.
    pub fn without_reading(&self) -> Vec<&'a str> {
        if self.order.readings.is_none() {
            return Vec::new();
        }
        self.dictionary
            .entries
            .iter()
            .map(|&entry| self.word(entry))
            .filter(|word| count_han(word) > 0)
            .collect()
    }
}

/// Leading words that do not count, such as `der`, `to` and `l'`.
#[derive(Debug, Clone, Default)]
pub struct IgnoredPrefixes(pub Vec<String>);

impl IgnoredPrefixes {
    /// `word` without its longest ignored prefix, unless nothing else is left.
    pub fn strip<'a>(&self, word: &'a str) -> &'a str {
        let rests = self.0.iter().filter_map(|prefix| after(prefix.trim(), word));
        rests.min_by_key(|rest| rest.len()).unwrap_or(word)
    }

    /// The prefixes that begin more words of `index` than of `source`.
    /// German `die` must not be stripped from `die down` in an English index.
    pub fn commoner_in(&self, index: &Dictionary, source: &Dictionary) -> Self {
        let is_commoner = |prefix: &&String| uses(prefix.trim(), index, 1) > uses(prefix.trim(), source, 1);
        Self(self.0.iter().filter(is_commoner).cloned().collect())
    }

    /// Suggests `--ignore-prefix`, if a third of the headwords begin with an article that is not ignored.
    pub fn suggest(&self, dictionary: &Dictionary, file: &str, warnings: &mut Warnings) {
        let step = dictionary.entries.len() / SAMPLE + 1;
        let mut found = Vec::new();
        let mut total = 0;
        for article in ARTICLES {
            let count = uses(article, dictionary, step);
            if count > 0 {
                found.push(article);
            }
            if !self.0.iter().any(|own| own.trim().replace('’', "'").eq_ignore_ascii_case(article)) {
                total += count;
            }
        }
        if total >= (dictionary.entries.len() / step / 3).max(FEWEST_ARTICLES) {
            let note = Error::new("many headwords are filed under their article").in_file(file);
            let hint =
                format!("{} files them under the next word", option_with("ignore-prefix", &found.join(",")));
            warnings.note(Code::LeadingArticles, note.help(hint));
        }
    }
}

/// How many of every `step`th headword begin with `prefix`.
fn uses(prefix: &str, dictionary: &Dictionary, step: usize) -> usize {
    let headwords = dictionary.entries.iter().step_by(step).map(|&entry| dictionary.headword_of(entry));
    headwords.filter_map(|word| after(prefix, word)).count()
}

fn after<'a>(prefix: &str, word: &'a str) -> Option<&'a str> {
    let is_alike = |one: char, other: char| {
        one.to_lowercase().eq(other.to_lowercase()) || [one, other].iter().all(|c| APOSTROPHES.contains(c))
    };
    let mut rest = word;
    for wanted in prefix.chars() {
        rest = rest.strip_prefix(|found| is_alike(wanted, found))?;
    }
    // `l'` and `al-` join the word, and `der` stands apart from it.
    let joins = prefix.ends_with(APOSTROPHES) || !prefix.ends_with(char::is_alphanumeric);
    let is_apart = rest.starts_with(char::is_whitespace);
    ((joins || is_apart) && rest.contains(char::is_alphanumeric)).then(|| rest.trim_start())
}

/// The field that tells how Japanese or Chinese headwords are read.
#[derive(Debug, Clone, Copy)]
pub struct Readings {
    field: FieldId,
    script: Script,
}

impl Readings {
    pub fn find(dictionary: &Dictionary) -> Option<Self> {
        let fields = dictionary.fields.iter().filter(|(_, field)| {
            field.role == Some(Role::Pronunciation) || READING_NAMES.contains(&loose(&field.name).as_str())
        });
        let fields: Vec<FieldId> = fields.map(|(id, _)| id).filter(|&id| id != dictionary.headword).collect();
        let scripts = [Script::Hiragana, Script::Latin, Script::Bopomofo].into_iter();
        let mut candidates =
            scripts.flat_map(|script| fields.iter().map(move |&field| Self { field, script }));
        candidates.find(|readings| readings.fits_headwords(dictionary))
    }

    /// The language whose order knows these readings' tones and long vowels.
    pub fn language(self) -> Locale {
        if self.script == Script::Hiragana { locale!("ja") } else { locale!("zh") }
    }

    /// Chinese has a syllable for each character, which tells pinyin from romanised Japanese.
    fn fits_headwords(self, dictionary: &Dictionary) -> bool {
        let mut filled = 0;
        let mut fitting = 0;
        for &entry in dictionary.entries.iter().step_by(dictionary.entries.len() / SAMPLE + 1) {
            let characters = count_han(dictionary.headword_of(entry));
            if characters > 0 && !dictionary.first_value(entry, self.field).is_empty() {
                let fits = |reading| self.script != Script::Latin || count_syllables(reading) == characters;
                filled += 1;
                if self.of(dictionary, entry).is_some_and(fits) {
                    fitting += 1;
                }
            }
        }
        3 * fitting > 2 * filled
    }

    /// The first of the entry's readings, if it is in the script of the field's other readings.
    fn of(self, dictionary: &Dictionary, entry: Entry) -> Option<&str> {
        let all = dictionary.first_value(entry, self.field);
        let mut readings = all.split([';', '/', '\n', '、', '；', '／']).map(str::trim);
        let first = readings.find(|reading| !reading.is_empty())?;
        // A comma may also be the headword's own, as in a proverb.
        let has_comma = dictionary.headword_of(entry).contains([',', '，']);
        let first = if has_comma { first } else { first.split([',', '，']).next().unwrap_or(first) };
        (first.chars().find(|c| c.is_alphabetic()).map(script_of) == Some(self.script)).then_some(first)
    }
}

fn count_han(text: &str) -> usize {
    text.chars().filter(|&c| c >= '\u{3005}' && script_of(c) == Script::Han).count()
}

fn count_syllables(reading: &str) -> usize {
    let letters: String =
        decomposed(reading).chars().filter(|&c| c.is_ascii() && c != ':' || c == '’').collect();
    letters.to_lowercase().split(|c| !"aeiouv".contains(c)).filter(|vowels| !vowels.is_empty()).count()
}
