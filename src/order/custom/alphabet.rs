//! A plain list of letters, turned into tailoring rules.

use std::collections::{BTreeMap, BTreeSet};

use icu_casemap::CaseMapper;
use icu_locale_core::LanguageIdentifier;

use super::lined::{LineAlignedText, escaped, unescaped};
use crate::diagnostic::{Code, Error, Result, Source, Warnings, option_with, quote};
use crate::order::APOSTROPHES;
use crate::order::headings::title_case;
use crate::text::{composed, decomposed, filled_lines};

const LONGEST_LETTER: usize = 10;
/// A line with this many different letters of a to z is unlikely to list the forms of one letter.
const SUSPICIOUS_FORMS: usize = 4;

/// An alphabet as its file lists it. The items are slices of the file's text.
#[derive(Default)]
pub struct LetterList<'a> {
    /// Each letter's forms.
    pub letters: Vec<Vec<&'a str>>,
    /// Signs that count only between words with the same letters.
    pub accents: Vec<&'a str>,
    pub ignored: Vec<&'a str>,
}

#[derive(Debug)]
pub struct Alphabet {
    /// Every spelling of every letter, decomposed.
    spellings: BTreeSet<String>,
    rules: LineAlignedText,
}

impl Alphabet {
    /// Reads `list`, a part of `source` such as `a b bw e,é`.
    pub fn from_list(source: Source<'_>, list: &str, language: &LanguageIdentifier) -> Result<Self> {
        let mut letters: Vec<Vec<&str>> = Vec::new();
        // `$(cat FILE)` brings a byte order mark along.
        for letter in list.trim_start_matches('\u{FEFF}').split_whitespace() {
            // `a, b, c` is a list too; only a comma without a blank joins variants.
            let forms: Vec<&str> = letter.split(',').filter(|form| !form.is_empty()).collect();
            let Some(own) = forms.first().map(|form| nfd(form)) else { continue };
            let is_case_of = |form: &&str| nfd(form) != own && cases(form, language).contains(&own);
            // `a A b B` lists the capitals that would follow anyway.
            match letters.last_mut().filter(|previous| previous.last().is_some_and(is_case_of)) {
                Some(previous) => previous.extend(forms),
                None => letters.push(forms),
            }
        }
        if list.split_whitespace().nth(1).is_none() || letters.is_empty() {
            let help = format!(
                "put blanks between the letters, as in 'a b bw d'; for a file, use {}",
                option_with("rules", "FILE")
            );
            return Err(source
                .error(source.span_of(list), "an alphabet needs at least two letters")
                .help(help));
        }
        Self::new(source, LetterList { letters, ..LetterList::default() }, language)
    }

    /// Reads a letter and its forms from each line: `A a Á á`, `a/A á/Á` or `(a A) (á Á)`.
    pub fn from_lines(
        source: Source<'_>,
        language: &LanguageIdentifier,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let source = Source { text: &unescaped(source.text), ..source };
        let is_comment = |line: &str| line.starts_with('#') && line.contains(char::is_alphanumeric);
        let lines: Vec<&str> =
            filled_lines(source.text).map(str::trim_start).filter(|line| !is_comment(line)).collect();
        if let [list] = lines[..] {
            return Self::from_list(source, list, language);
        }
        if let Some(line) = lines.iter().find(|line| count_initials(line) >= SUSPICIOUS_FORMS) {
            let warning = source.error(source.span_of(line), "all on this line are forms of one letter");
            warnings.push(
                Code::ApproximateOrder,
                warning.help("give each letter a line of its own, or put them all on one line"),
            );
        }
        Self::new(
            source,
            LetterList { letters: lines.into_iter().map(forms).collect(), ..LetterList::default() },
            language,
        )
    }

    pub fn new(source: Source<'_>, listing: LetterList<'_>, language: &LanguageIdentifier) -> Result<Self> {
        let all = listing.letters.iter().flatten().chain(&listing.accents).chain(&listing.ignored);
        let alphabet = Self { spellings: BTreeSet::new(), rules: LineAlignedText::default() };
        let mut writer =
            RuleWriter { source, language, written: all.map(|form| nfd(form)).collect(), alphabet };
        // The anchor is among the letters, and ahead of every script's.
        writer.alphabet.rules.push(source, 0, "[reorder others] &[before 1]a");
        for forms in &listing.letters {
            writer.letter(forms)?;
        }
        for (signs, anchor, operator) in
            [(listing.accents, "primary", "<<"), (listing.ignored, "tertiary", "=")]
        {
            for sign in signs {
                // A sign that is listed composed and decomposed has its place already.
                if !writer.alphabet.spellings.contains(&nfd(sign)) {
                    writer.place(&format!("&[last {anchor} ignorable] {operator}"), &nfd(sign), sign);
                }
            }
        }
        Ok(writer.alphabet)
    }

    pub fn rules(&self) -> &str {
        &self.rules.text
    }

    /// The letters that the alphabet lacks, in lower case, each with its word's position. An accent on a known letter does not count.
    pub fn stray_letters<'a>(&self, words: impl Iterator<Item = &'a str>) -> Vec<(usize, char)> {
        let longest = self.spellings.iter().map(|spelling| spelling.chars().count()).max().unwrap_or(1);
        let mut stray_letters = Vec::new();
        for (position, word) in words.enumerate() {
            let mut own = BTreeSet::new();
            let word = nfd(word);
            let mut rest = word.as_str();
            while let Some(first) = rest.chars().next() {
                let ends = rest.char_indices().take(longest).map(|(at, c)| at + c.len_utf8());
                let known = ends.filter(|&end| self.spellings.contains(&rest[..end])).last();
                if known.is_none() && first.is_alphabetic() {
                    own.extend(first.to_lowercase().next());
                }
                rest = &rest[known.unwrap_or(first.len_utf8())..];
            }
            stray_letters.extend(own.into_iter().map(|letter| (position, letter)));
        }
        stray_letters
    }
}

struct RuleWriter<'a> {
    source: Source<'a>,
    language: &'a LanguageIdentifier,
    /// The spellings that the source lists. They are never placed automatically, as capitals or look-alikes.
    written: BTreeSet<String>,
    alphabet: Alphabet,
}

impl RuleWriter<'_> {
    fn letter(&mut self, forms: &[&str]) -> Result<()> {
        if let Some(form) = forms.iter().find(|form| form.chars().count() > LONGEST_LETTER) {
            return Err(self.refusal(form, "is too long for a letter", "put blanks between the letters"));
        }
        // In `A Á a á`, the two cases of each form belong together.
        let mut families = BTreeMap::new();
        let mut ranked = Vec::new();
        for &form in forms {
            let cases = cases(form, self.language);
            let next_family = families.len();
            let family = *families.entry(cases[0].clone()).or_insert(next_family);
            ranked.push((family, form, cases));
        }
        ranked.sort_by_key(|(family, ..)| *family);
        let mut placed = BTreeSet::new();
        let mut previous = None;
        for (family, form, cases) in ranked {
            let operator = match previous {
                None => "<",
                Some(previous) if previous == family => "<<<",
                Some(_) => "<<",
            };
            previous = Some(family);
            // A letter may repeat its own form, but not that of another letter.
            let is_new_in_letter = placed.insert(nfd(form));
            if is_new_in_letter {
                let is_new_in_alphabet = self.place(operator, &nfd(form), form);
                if !is_new_in_alphabet {
                    return Err(self.refusal(form, "is in the alphabet twice", "remove one of them"));
                }
            }
            for case in cases {
                if !self.written.contains(&case) {
                    self.place("<<<", &case, form);
                }
            }
        }
        Ok(())
    }

    fn refusal(&self, form: &str, fault: &str, help: &str) -> Error {
        self.source.error(self.source.span_of(form), format!("{} {fault}", quote(form))).help(help)
    }

    /// Adds a rule for `spelling` and its look-alikes; false if it has a place already. Errors will point at `form`.
    fn place(&mut self, operator: &str, spelling: &str, form: &str) -> bool {
        let mut add_rule = |operator: &str, spelling: &str| {
            let is_new = self.alphabet.spellings.insert(spelling.to_owned());
            if is_new {
                let item = escaped(&composed(spelling));
                self.alphabet.rules.push(
                    self.source,
                    self.source.offset_of(form),
                    &format!(" {operator} {item}"),
                );
            }
            is_new
        };
        if !add_rule(operator, spelling) {
            return false;
        }
        if spelling.contains(APOSTROPHES) {
            let alike = APOSTROPHES.map(|sign| spelling.replace(APOSTROPHES, sign.encode_utf8(&mut [0; 4])));
            for spelling in alike.iter().filter(|&spelling| !self.written.contains(spelling)) {
                add_rule("=", spelling);
            }
        }
        true
    }
}

fn forms(line: &str) -> Vec<&str> {
    let has_letters = line.contains(char::is_alphanumeric);
    let divides = |sign: char| sign.is_whitespace() || has_letters && matches!(sign, ',' | '/' | '(' | ')');
    line.split(divides).filter(|form| !form.is_empty()).collect()
}

/// How many of a to z begin a form on this line.
fn count_initials(line: &str) -> usize {
    let initials = forms(line).into_iter().filter_map(|form| form.chars().next());
    initials.filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_lowercase()).collect::<BTreeSet<_>>().len()
}

fn nfd(text: &str) -> String {
    decomposed(text).into_owned()
}

/// `ng`, `Ng` and `NG`. A capital that is another letter's too (ß and SS, ı and I) is left out.
fn cases(letter: &str, language: &LanguageIdentifier) -> Vec<String> {
    let mapper = CaseMapper::new();
    let lower = mapper.lowercase_to_string(letter, language);
    let capitals = [title_case(letter, language), mapper.uppercase_to_string(letter, language).into_owned()];
    let own = capitals.iter().filter(|capital| mapper.lowercase_to_string(capital, language) == lower);
    [nfd(&lower)].into_iter().chain(own.map(|capital| nfd(capital))).collect()
}
