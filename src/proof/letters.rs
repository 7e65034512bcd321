//! `stray-letter`: letters that the alphabet lacks, and look-alikes from another script.

use foldhash::HashMap;
use icu_locale::exemplar_chars::ExemplarCharacters;
use icu_properties::CodePointMapData;
use icu_properties::props::Script;

use super::subject::is_read;
use super::{Hit, Subject};
use crate::bytes;
use crate::dictionary::{Field, Role};
use crate::order::Filing;
use crate::text::decomposed;

const SCRIPTS: [(Script, &str); 3] =
    [(Script::Latin, "Latin"), (Script::Cyrillic, "Cyrillic"), (Script::Greek, "Greek")];
/// Each group has letters that look the same. The Latin `I` is missing, since Caucasian languages use it.
const LOOK_ALIKES: &str =
    "aа cс eе iі jј oоο pр sѕ xх yу ëё ïї AАΑ BВΒ CС EЕΕ HНΗ JЈ KКΚ MМΜ NΝ OОΟ PРΡ SЅ TТΤ XХΧ YУΥ ZΖ";
/// A letter in more headwords than this belongs to the dictionary's spelling, whatever the language's list says.
const RARE: usize = 3;

pub fn check(subject: &Subject<'_>) -> Vec<Hit> {
    let mut hits = look_alikes(subject);
    let mixed = foldhash::HashSet::from_iter(hits.iter().map(|hit| hit.record));
    let strays =
        if subject.order.alphabet.is_some() { outside_alphabet(subject) } else { outside_language(subject) };
    hits.extend(strays.into_iter().filter(|hit| !mixed.contains(&hit.record)));
    hits
}

fn named(letter: char) -> String {
    format!("`{letter}` (U+{:04X})", u32::from(letter))
}

fn script_of(letter: char) -> Script {
    CodePointMapData::<Script>::new().get(letter)
}

fn outside_alphabet(subject: &Subject<'_>) -> Vec<Hit> {
    let filing = Filing::new(subject.records, subject.order);
    let mut hits = Vec::new();
    for (record, letter) in subject.order.stray_letters(&filing) {
        hits.push(Hit::new(record, format!("{} is not in the alphabet", named(letter))).of_kind(letter));
    }
    hits
}

/// Goes by CLDR's letters of the language, with those that it has for loans.
fn outside_language(subject: &Subject<'_>) -> Vec<Hit> {
    let locale = (&subject.order.locale).into();
    let (Ok(main), Ok(loans)) =
        (ExemplarCharacters::try_new_main(&locale), ExemplarCharacters::try_new_auxiliary(&locale))
    else {
        return Vec::new();
    };
    let script = main.code_points().iter_chars().find(|letter| letter.is_alphabetic()).map(script_of);
    // The lists of larger scripts have only the commoner signs.
    if !SCRIPTS.iter().any(|&(own, _)| Some(own) == script) {
        return Vec::new();
    }
    let is_listed = |letter: char| main.contains(letter) || loans.contains(letter);
    // Accents mark tone and stress, and the letters of phonetics have their own blocks.
    let is_stray = |letter: char| {
        !is_listed(letter)
            && letter.is_alphabetic()
            && Some(script_of(letter)) == script
            && !matches!(letter, 'ª' | 'º' | 'ŋ' | '\u{250}'..='\u{2FF}' | '\u{1D00}'..='\u{1DBF}' | '\u{2070}'..='\u{218F}' | 'ꞌ')
            && !decomposed(&letter.to_string()).starts_with(is_listed)
    };
    let mut users = HashMap::<char, Vec<usize>>::default();
    for record in subject.record_numbers() {
        let word = subject.headword(record);
        // A foreign name keeps its own letters. German gives every noun a capital.
        let is_name =
            word.starts_with(char::is_uppercase) && subject.order.locale.id.language.as_str() != "de";
        if !word.is_ascii() && !is_name {
            for letter in
                word.chars().flat_map(char::to_lowercase).filter(|&own| !own.is_ascii() && is_stray(own))
            {
                users.entry(letter).or_default().push(record);
            }
        }
    }
    let mut hits = Vec::new();
    for (letter, mut records) in std::collections::BTreeMap::from_iter(users) {
        records.dedup();
        if records.len() <= RARE {
            let message =
                format!("{} is no letter of the language {}", named(letter), subject.order.locale.id);
            hits.extend(records.into_iter().map(|record| Hit::new(record, &message).of_kind(letter)));
        }
    }
    hits
}

fn look_alikes(subject: &Subject<'_>) -> Vec<Hit> {
    let is_spelt = |field: &Field| is_read(field) && field.role != Some(Role::Pronunciation);
    let mut hits = Vec::new();
    subject.each_value(is_spelt, |value| {
        // Greek and Cyrillic letters begin with these bytes.
        if !bytes::any(value.text.as_bytes(), |some| some.above(0xCD) & some.below(0xD4)) {
            return;
        }
        for word in value.text.split(|sign: char| !sign.is_alphabetic()) {
            if let Some((letter, own, other)) = look_alike_in(word) {
                let message = format!("the {own} {} stands in the {other} word `{word}`", named(letter));
                hits.push(Hit::new(value.record, message).within(word, 0).of_kind(letter));
            }
        }
    });
    hits
}

/// The first letter that only looks like those around it, with the names of its script and of theirs.
fn look_alike_in(word: &str) -> Option<(char, &'static str, &'static str)> {
    let first = script_of(word.chars().next()?);
    if word.chars().all(|letter| script_of(letter) == first) {
        return None;
    }
    let letters_in = |script: Script| word.chars().filter(move |&letter| script_of(letter) == script);
    let passes_for = |letter: char, script: Script| {
        let group = LOOK_ALIKES.split(' ').find(|group| group.contains(letter));
        group.is_some_and(|group| group.chars().any(|twin| script_of(twin) == script))
    };
    let mut scripts = SCRIPTS;
    scripts.sort_by_key(|&(script, _)| std::cmp::Reverse(letters_in(script).count()));
    let [main, second, _] = scripts;
    [(main, second), (second, main)].into_iter().find_map(|((script, name), (stray, stray_name))| {
        let is_disguised = letters_in(stray).all(|letter| passes_for(letter, script));
        let has_own = letters_in(script).next().is_some();
        let letter = letters_in(stray).next()?;
        (is_disguised && has_own).then_some((letter, stray_name, name))
    })
}
