//! The letter that a word stands under, by the order in use.

use icu_casemap::TitlecaseMapper;
use icu_casemap::options::TitlecaseOptions;
use icu_locale::exemplar_chars::ExemplarCharacters;
use icu_locale_core::LanguageIdentifier;
use icu_normalizer::DecomposingNormalizerBorrowed;
use icu_properties::props::Script;

use super::{Order, script_of};

const DIGITS_AND_SIGNS: &str = "#";
/// For Han characters in an order that has no index of them.
const HAN: &str = "字";
const KANA_ROWS: &str = "あかさたなはまやらわ";
const TIBETAN_ROWS: &str = "ཀཁགངཅཆཇཉཏཐདནཔཕབམཙཚཛཝཞཟའཡརལཤསཧཨ";
const HANGUL_ROWS: &str = "ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎ";
/// In the Chinese orders, this character followed by a heading sorts where that heading's words begin.
const CHINESE_INDEX: char = '\u{FDD0}';
/// More of a word than this never decides its heading.
const DECIDING_CHARACTERS: usize = 64;

#[derive(Debug, Clone)]
struct LetterHeading {
    key: Vec<u8>,
    text: String,
    /// The script whose words up to the next label stand under this one, whatever they begin with.
    row_of: Option<Script>,
}

pub struct Headings<'a> {
    order: &'a Order,
    /// Ordered by key; no key begins with another.
    labels: Vec<LetterHeading>,
    key: Vec<u8>,
}

impl<'a> Headings<'a> {
    pub fn new(order: &'a Order) -> Self {
        let index = ExemplarCharacters::try_new_index(&(&order.locale.id).into());
        let index = index.iter().flat_map(|set| {
            let several: Vec<String> = set.strings().iter().map(String::from).collect();
            set.code_points().iter_chars().map(String::from).chain(several).collect::<Vec<_>>()
        });
        let mut letters: Vec<String> = index.filter(|letter| first_script(letter) != Script::Han).collect();
        letters.extend(('A'..='Z').chain(KANA_ROWS.chars()).chain(HANGUL_ROWS.chars()).map(String::from));
        // Tibetan files a word under its main consonant, whatever is written before or above that.
        let is_by_main_consonant = order.compare("དཀ", "ཁ").is_lt();
        if is_by_main_consonant {
            letters.extend(TIBETAN_ROWS.chars().map(String::from));
        }
        let has_rows = |script: &Script| match *script {
            Script::Tibetan => is_by_main_consonant,
            script => [Script::Hiragana, Script::Hangul].contains(&script),
        };
        letters.retain(|letter| letter.chars().any(char::is_alphabetic));
        letters.sort_by(|one, other| order.compare(one, other));

        let label = |letter: &String| LetterHeading {
            key: order.letter_key(letter),
            text: title_case(letter, &order.locale.id),
            row_of: Some(first_script(letter)).filter(has_rows),
        };
        let is_heading = |letter: &&String| match first_script(letter) {
            Script::Han => order.alphabet.is_some(),
            Script::Tibetan => !is_by_main_consonant,
            _ => !letter.starts_with(CHINESE_INDEX),
        };
        let mut labels: Vec<LetterHeading> =
            order.table.letters().iter().filter(is_heading).chain(&letters).map(label).collect();
        labels.extend(chinese_labels(order));
        labels.retain(|label| !label.key.is_empty());
        labels.sort_by(|one, other| one.key.cmp(&other.key));
        labels.dedup_by(|later, earlier| later.key.starts_with(&earlier.key));
        Self { order, labels, key: Vec::new() }
    }

    pub fn of(&mut self, word: &str) -> &str {
        let word = word.char_indices().nth(DECIDING_CHARACTERS).map_or(word, |(end, _)| &word[..end]);
        self.order.write_letter_key(word, &mut self.key);
        let after = self.labels.partition_point(|label| label.key <= self.key);
        let before = after.checked_sub(1);
        if let Some(found) = before.filter(|&index| self.key.starts_with(&self.labels[index].key)) {
            return &self.labels[found].text;
        }
        let found = self.first_letter(word).or_else(|| self.first_digraph(word));
        let Some((letter, key)) = found.filter(|(letter, _)| letter.starts_with(char::is_alphabetic)) else {
            return DIGITS_AND_SIGNS;
        };
        let script = first_script(&letter);
        match before.filter(|&index| self.labels[index].row_of == Some(script)) {
            Some(row) => &self.labels[row].text,
            None if script == Script::Han => HAN,
            None => {
                // A letter that the language lacks gets a heading of its own.
                self.labels.insert(
                    after,
                    LetterHeading { key, text: title_case(&letter, &self.order.locale.id), row_of: None },
                );
                &self.labels[after].text
            }
        }
    }

    /// How many words at the start of `sorted` begin with the same letter as the last word given to [`Self::of`].
    pub fn count_alike<'w, T>(&self, sorted: &[T], word: impl Fn(&T) -> &'w str) -> usize {
        let before = &self.labels[..self.labels.partition_point(|label| label.key <= self.key)];
        let letter = before.last().filter(|label| self.key.starts_with(&label.key));
        letter.map_or(0, |letter| {
            sorted.partition_point(|item| self.order.letter_key(word(item)).starts_with(&letter.key))
        })
    }

    /// The character that gives the word's key its start, without its accents if they do not count.
    fn first_letter(&self, word: &str) -> Option<(String, Vec<u8>)> {
        let nfkd = DecomposingNormalizerBorrowed::new_nfkd();
        let mut is_first = true;
        for character in word.chars() {
            let base = nfkd.normalize_iter([character].into_iter()).next();
            for letter in [base, Some(character)].into_iter().flatten() {
                let key = self.order.letter_key(letter.encode_utf8(&mut [0; 4]));
                if key.is_empty() {
                    continue;
                }
                if is_first && script_of(letter) == Script::Han || self.key.starts_with(&key) {
                    return Some((letter.into(), key));
                }
                is_first = false;
            }
        }
        None
    }

    /// The fewest characters that give the word's key its start, as Yoruba gb does.
    fn first_digraph(&self, word: &str) -> Option<(String, Vec<u8>)> {
        let word = &word[word.find(char::is_alphanumeric)?..];
        let starts = word.char_indices().map(|(at, character)| &word[..at + character.len_utf8()]);
        let mut keyed = starts.map(|start| (start.to_owned(), self.order.letter_key(start)));
        keyed.find(|(_, key)| !key.is_empty() && self.key.starts_with(key))
    }
}

/// The headings of the pinyin, zhuyin, stroke and radical orders; an order knows only its own.
fn chinese_labels(order: &Order) -> Vec<LetterHeading> {
    let unknown = order.letter_key(&CHINESE_INDEX.to_string());
    let signs =
        ('A'..='Z').chain('ㄅ'..='ㄩ').chain('\u{2F00}'..='\u{2FD5}').map(|sign| (sign, sign.to_string()));
    let strokes = ('\u{2801}'..='\u{2840}').zip(1..).map(|(sign, count)| (sign, format!("{count}劃")));
    let labels = signs.chain(strokes).map(|(sign, text)| LetterHeading {
        key: order.letter_key(&format!("{CHINESE_INDEX}{sign}")),
        text,
        row_of: Some(Script::Han),
    });
    labels.filter(|label| !label.key.starts_with(&unknown)).collect()
}

fn first_script(letter: &str) -> Script {
    letter.chars().next().map_or(Script::Unknown, script_of)
}

pub fn title_case(letter: &str, language: &LanguageIdentifier) -> String {
    TitlecaseMapper::new()
        .titlecase_segment_to_string(letter, language, TitlecaseOptions::default())
        .into_owned()
}
