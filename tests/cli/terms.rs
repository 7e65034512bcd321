//! The reader's language, and abbreviations.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::support::{Folder, data_files};

fn latin_words(text: &str) -> BTreeSet<String> {
    let words = text.split(|sign: char| !sign.is_ascii_alphabetic());
    let is_roman_number = |word: &str| word.chars().all(|letter| "ivx".contains(letter));
    words.filter(|word| word.len() > 2 && !is_roman_number(word)).map(str::to_lowercase).collect()
}

#[test]
fn a_russian_book_has_no_english_word_of_ours() {
    let parts = ["title", "contents", "abbreviations", "alphabet", "entries"];
    let parts = String::from_iter(parts.map(|kind| format!("[[part]]\nkind = '{kind}'\n")));
    let folder = Folder::new().with("book.toml", parts);
    let mut found = Vec::new();
    for path in [data_files("inputs", ""), data_files("entries", "")].concat() {
        if path.extension().unwrap() == "txt" && path.parent().unwrap().ends_with("entries") {
            continue;
        }
        let path = path.to_str().unwrap();
        // The user's own words are the values, and the names that stand in the file.
        let table = folder.run(&["-q", "--list-fields", path]).text();
        let names = table
            .lines()
            .skip_while(|row| !row.starts_with("Field "))
            .skip(1)
            .filter_map(|row| row.split_once("  "))
            .map(|(name, _)| name);
        let variables = String::from_iter(names.map(|name| format!("<var name=\"{name}\"> ")));
        let format = format!("<entryprt><repeat level=entry>{variables}\n</repeat></entryprt>");
        let mut own =
            latin_words(&folder.pipe(&["-q", "-f", "-", "--set", "line_length=0", path], &format).text());
        own.extend(latin_words(&crate::support::text_of_file(path)));
        for format in ["book", "glossary", "long", "table", "test"] {
            let options = ["-q", "--project", "book.toml", "--name", "Словарь", "--reader-language", "ru"];
            let layout = ["-f", format, "--set", "columns=1", "--set", "line_length=1000", path];
            let printed = latin_words(&folder.run(&[&options[..], &layout].concat()).text());
            found.extend(printed.difference(&own).map(|word| format!("{word} in {format} of {path}")));
        }
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn labels_signs_and_the_date_follow_the_reader() {
    let folder =
        Folder::new().with("a.sfm", "\\lx abu\n\\ps noun\n\\ge eau\n\\xv Abu.\n\\xe De l’eau.\n\\sy bu\n");
    let french = folder.book(&["a.sfm", "--reader-language", "fr"]).replace(['\u{A0}', '\u{202F}'], "_");
    assert!(
        french.contains("«_De l’eau._»") && french.contains("_: bu") && french.contains("23 novembre 1994")
    );
    assert!(folder.book(&["a.sfm", "--label", "Synonym=Sama"]).contains("Sama: bu"));
    assert!(folder.book(&["a.sfm", "--reader-language", "es", "--abbreviate"]).contains("abu s. eau"));
    folder.run(&["a.sfm", "--label", "Synonim=Sama"]).fails(2, &["`Synonim`", "did you mean Synonym?"]);
    assert!(folder.run(&["--list-labels", "--reader-language", "de"]).text().contains("Inhalt"));
}

#[test]
fn the_abbreviations_listed_are_exactly_those_used() {
    const CLASSES: [(&str, &str); 6] = [
        ("noun", "n."),
        ("Noun", "n."),
        ("adjective", "adj."),
        ("adv", "adv."),
        ("ideo", "id."),
        ("odd", ""),
    ];
    for seed in 0..12 {
        let mut random = Rng::with_seed(seed);
        let limit = random.usize(1..6);
        let mut file = String::new();
        let mut used = BTreeSet::new();
        for number in 0..6 {
            let (class, short) = CLASSES[random.usize(..CLASSES.len())];
            let has_synonym = random.usize(..4) == 0;
            file += &format!(
                "\\lx w{number}\n\\ps {class}\n\\ge x\n{}",
                if has_synonym { "\\sy w0\n" } else { "" }
            );
            if number < limit {
                used.extend([short, if has_synonym { "Syn" } else { "" }]);
            }
        }
        used.remove("");
        let project = format!(
            "dictionary = 'a.sfm'\nlimit = {limit}\nabbreviate = true\nabbreviation = 'ideo=id.'\n\
            [[part]]\nkind = 'abbreviations'\n[[part]]\nkind = 'entries'\n"
        );
        let book =
            Folder::new().with("a.sfm", file).with("book.toml", project).book(&["--project", "book.toml"]);
        let (list, entries) = book.split_once("w0").unwrap();
        let rows = list.lines().filter(|line| line.trim().contains("  "));
        let listed = BTreeSet::from_iter(rows.filter_map(|row| row.split_whitespace().next()));
        assert_eq!(listed, used, "{book}");
        assert!(listed.iter().all(|short| entries.contains(short)), "{book}");
    }
}
