//! Reading in parts gives what reading in one go does.

use fastrand::Rng;
use serde_json::json;

use super::*;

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
