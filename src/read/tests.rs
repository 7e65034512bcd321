//! Reading in parts gives what reading in one go does.

use fastrand::Rng;
use serde_json::json;

use super::*;
use crate::dictionary::{About, Field, Guesses, Mapping};
use crate::parallel::Threads;

fn contents(name: &str, text: &str, threads: usize) -> Result<String, String> {
    let (options, mut warnings) =
        (ReadOptions { threads: Threads::Exactly(threads), ..ReadOptions::default() }, Warnings::default());
    let dictionary =
        read_bytes(text.into(), name.as_ref(), &options, &mut warnings).map_err(|error| error.to_string())?;
    let (mut all, mut templates) =
        (String::from_iter(warnings.take().iter().map(ToString::to_string)), Vec::new());
    for &entry in &dictionary.entries {
        dictionary.store.templates(entry, &mut templates);
        for template in &templates {
            let values =
                dictionary.fields.iter().map(|(id, field)| (&field.name, dictionary.value(template, id)));
            all += &format!("{:?} {:?}\n", template.opens, Vec::from_iter(values));
        }
    }
    Ok(all)
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for seed in 0..30 {
        let mut random = Rng::with_seed(seed);
        let values = ["", "a", "b", "ü", "x,y", "two\nlines", "\"", "\n{\"word\":", "{\"word\":\"x\"}"];
        let mut value = || values[random.usize(..values.len())];
        let rows: Vec<[&str; 4]> = (0..80).map(|_| [(); 4].map(|()| value())).collect();
        let cell = |value: &&str| {
            if value.contains(['"', ',', '\n']) {
                format!("\"{}\"", value.replace('"', "\"\""))
            } else {
                value.to_string()
            }
        };
        let table: String = rows
            .iter()
            .enumerate()
            .map(|(index, row)| Vec::from_iter(row[..3 + index / 60].iter().map(cell)).join(",") + "\n")
            .collect();
        let flat = |[word, class, gloss, key]: &[&str; 4]| {
            format!(
                "{{\"word\":{},\"pos\":{},\"gloss\":{},{}:\"z\"}}",
                json!(word),
                json!(class),
                json!(gloss),
                json!(key)
            )
        };
        let nested = |[word, class, gloss, _]: &[&str; 4]| {
            format!(
                "{{\"word\":{},\"senses\":[{{\"word\":{},\"gloss\":{}}}]}}",
                json!(word),
                json!(class),
                json!(gloss)
            )
        };
        let entry = |[word, class, gloss, _]: &[&str; 4]| {
            let form =
                |element: &str, text: &str| format!("<{element} lang='en'><text>{text}</text></{element}>");
            let (word, gloss) = (form("form", word), form("gloss", gloss));
            let comment =
                if *class == "a" { "<!-- <entry x --><deeper><entry id='y'/></deeper>" } else { "" };
            format!(
                "<entry id='x'><lexical-unit>{word}</lexical-unit><sense>{gloss}</sense></entry>{comment}"
            )
        };
        // Two blanks in a row are beyond the short cut for plain records.
        let records = Vec::from_iter(rows.iter().map(nested)).join("\n").replace("\n{\"word", "\n{@\"word");
        let [plain, walked] = ["", "  "].map(|blanks| contents("a.jsonl", &records.replace('@', blanks), 1));
        let entries =
            |read: Result<String, String>| read.unwrap().split_once("Entry [").unwrap().1.to_owned();
        assert_eq!(entries(plain), entries(walked));
        for (name, text) in [
            ("a.lift", format!("<lift>{}</lift>\n", String::from_iter(rows.iter().map(entry)))),
            ("a.csv", format!("word,pos,gloss\n{table}")),
            ("a.jsonl", Vec::from_iter(rows.iter().map(flat)).join("\n")),
            (
                "a.json",
                format!(
                    "{{\"entries\":[{}],\"name\":\"x\"}}",
                    Vec::from_iter(rows.iter().map(nested)).join(",")
                ),
            ),
        ] {
            assert!(contents(name, &text, 1).is_ok());
            for text in [&text[..], &text[..text.floor_char_boundary(random.usize(..text.len()))]] {
                assert_eq!(
                    contents(name, text, 2 + seed as usize % 3),
                    contents(name, text, 1),
                    "{name}, seed {seed}"
                );
            }
        }
    }
}

/// All that a printout can show of a dictionary.
fn described(dictionary: &Dictionary) -> String {
    let About { name, locale, target_locale, .. } = &dictionary.about;
    let mut all = format!("{name:?} {locale:?} {target_locale:?}\n");
    all.extend(
        dictionary.fields.iter().map(|(_, field)| format!("{:?}\n", Field { reason: "", ..field.clone() })),
    );
    all.extend(Role::all().map(|role| format!("{:?} ", dictionary.fields.for_role(role))));
    for &entry in &dictionary.entries {
        all += &format!("{:?}\n", Vec::from_iter(dictionary.store.values(entry)));
    }
    all
}

/// Reads a file, and again with its guesses as options. Gives the guesses.
fn assert_guesses_hold(name: &str, bytes: &[u8]) -> Option<Guesses> {
    let first = read_plainly(name, bytes, &ReadOptions::default(), &mut Warnings::default()).ok()?;
    let guesses = first.about.guesses.clone();
    let headword = guesses.headword.clone().map(|field| Mapping { name: "Headword".into(), field });
    let options = ReadOptions {
        has_header: guesses.has_header,
        sheet: guesses.sheet.clone().map(crate::keys::NameOrNumber),
        mappings: headword.into_iter().chain(guesses.meaning.clone()).collect(),
        ..ReadOptions::default()
    };
    let mut warnings = Warnings::default();
    let second = read_plainly(name, bytes, &options, &mut warnings).unwrap();
    assert!(described(&first) == described(&second), "{name}: {guesses:?}");
    for warning in warnings.take() {
        assert!(!["guessed-columns", "guessed-header"].contains(&warning.code()), "{name}: {warning}");
    }
    Some(guesses)
}

fn read_plainly(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Dictionary> {
    read_bytes(bytes.to_vec(), name.as_ref(), options, warnings)
}

#[test]
fn guesses_given_as_options_read_every_input_the_same() {
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/inputs")).unwrap() {
        let path = file.unwrap().path();
        assert!(assert_guesses_hold(path.to_str().unwrap(), &std::fs::read(&path).unwrap()).is_some());
    }
}

#[test]
fn guesses_name_the_header_the_headword_and_the_meaning() {
    for (name, text, expected) in [
        ("a.csv", "keel,Kiel\noar,Ruder", "Some(false) 1 Translation=2"),
        (
            "a.csv",
            "No.,Aboard,Ashore\n1,keel,spine\n2,oar,blade\n3,bow,front",
            "Some(true) Aboard Meaning=Ashore",
        ),
        ("a.csv", "Word,Meaning\nkeel,spine", "Some(true) Word Definition=Meaning"),
        ("a.csv", "English,German\nkeel,Kiel", "Some(true) English Translation=German"),
        ("a.json", r#"[{"ours": "keel", "theirs": ["Kiel", "Grat"]}]"#, "None ours Meaning=theirs"),
        ("a.yaml", "keel: Kiel\noar: Ruder", "None Headword Translation=Translation"),
        ("a.md", "|Ours|Theirs|\n|---|---|\n|keel|Kiel|\n|oar|Ruder|", "None Ours Meaning=Theirs"),
    ] {
        let Guesses { has_header, headword, meaning, .. } =
            assert_guesses_hold(name, text.as_bytes()).unwrap();
        let Mapping { name, field } = meaning.unwrap();
        assert_eq!(format!("{has_header:?} {} {name}={field}", headword.unwrap()), expected);
    }
}

#[test]
fn names_give_roles_and_languages() {
    for (name, role, language) in [
        ("Vertaling", Some(Role::Translation), ""),
        ("Lexeme/Word/Phrase", Some(Role::Headword), ""),
        ("main.lexeme.default", Some(Role::Headword), ""),
        ("español Gloss", Some(Role::Translation), "es"),
        ("German (example)", Some(Role::Example), "de"),
        ("sentenceMeaning", Some(Role::ExampleTranslation), ""),
        ("Meaning 2", Some(Role::Definition), ""),
        ("sourceId", None, ""),
        ("gloss_id", Some(Role::Translation), "id"),
        ("My notes", None, ""),
        ("Term (de-AT)", None, "de-AT"),
        ("Cymraeg", None, "cy"),
        ("Target audience", None, ""),
        ("Related word", None, ""),
    ] {
        let clue = guess::Clue::from_name(name);
        let found = clue.language.as_ref().map(ToString::to_string).unwrap_or_default();
        assert_eq!((clue.role(), found.as_str()), (role, language), "{name}");
    }
}
