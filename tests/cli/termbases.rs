//! Termbases in several languages at once.

use crate::support::{Folder, assert_in_order};

/// In English, German, French and Swedish. One has two German terms, and one no English term.
const CONCEPTS: [[&str; 4]; 4] = [
    ["oil", "Öl", "huile", "olja"],
    ["", "Feierabend", "", "ängel"],
    ["bank", "Ufer|Böschung", "rive", "strand"],
    ["bank", "Bank", "banque", "zon"],
];
const TAGS: [&str; 4] = ["en", "de", "fr", "sv"];

/// `term` spells one term from its concept's number, its language and its text.
fn spelled(around: [&str; 2], term: fn(usize, &str, &str) -> String) -> String {
    let mut text = String::new();
    for (number, concept) in CONCEPTS.iter().enumerate() {
        text += around[0];
        for (tag, terms) in TAGS.iter().zip(concept) {
            text.extend(terms.split_terminator('|').map(|own| term(number, tag, own)));
        }
        text += around[1];
    }
    text
}

fn termbases() -> Folder {
    let tbx = spelled(["<termEntry>", "</termEntry>"], |_, tag, term| {
        format!("<langSet xml:lang='{tag}'><tig><term>{term}</term></tig></langSet>")
    });
    let multiterm = spelled(["<conceptGrp>", "</conceptGrp>"], |_, tag, term| {
        format!("<languageGrp><language lang='{tag}'/><termGrp><term>{term}</term></termGrp></languageGrp>")
    });
    let iate = spelled(["", ""], |number, tag, term| format!("{},{tag},{term}\n", 900 + number));
    let sheet = String::from_iter(CONCEPTS.map(|concept| concept.join(",").replace('|', "; ") + "\n"));
    Folder::new()
        .with("a.tbx", format!("<martif xml:lang='en'><text><body>{tbx}</body></text></martif>"))
        .with("a.xml", format!("<mtf>{multiterm}</mtf>"))
        .with("iate.csv", format!("E_ID,L_CODE,T_TERM\n{iate}"))
        .with("sheet.csv", format!("English,German,French,Swedish\n{sheet}"))
}

const FILES: [&str; 4] = ["a.tbx", "a.xml", "iate.csv", "sheet.csv"];

/// The rows, with `|` for each gap.
fn table(file: &str, options: &[&str]) -> String {
    let text = termbases().run(&[&["-f", "table", file, "--target-language"], options].concat()).text();
    let rows = text.lines().filter(|line| line.contains(char::is_alphabetic)).skip(1);
    let cells = |line: &str| {
        let cells =
            line.split("  ").map(str::trim).enumerate().filter(|(at, cell)| *at == 0 || !cell.is_empty());
        Vec::from_iter(cells.map(|(_, cell)| cell)).join("|") + "\n"
    };
    rows.map(cells).collect()
}

#[test]
fn each_concept_is_a_row_and_each_language_a_column() {
    for file in FILES {
        let expected = "English|German|French|Swedish\nbank|Ufer; Böschung|rive|strand\nbank|Bank|banque|zon\n\
            oil|Öl|huile|olja\n|Feierabend|ängel\n";
        assert_eq!(table(file, &["all"]), expected, "{file}");
        assert!(
            table(file, &["sv,French"]).starts_with("English|Swedish|French\nbank|strand|rive\n"),
            "{file}"
        );
        termbases().run(&[file, "--target-language", "de,fi"]).fails(1, &["`fi`", "sv"]);
    }
    assert!(table("a.tbx", &["all", "--reader-language", "de"]).starts_with("Englisch|Deutsch|"));
}

#[test]
fn each_language_has_an_index_in_its_own_order() {
    for file in FILES {
        let printed = table(file, &["all", "--append-index", "German", "--append-index", "Swedish"]);
        let german = ["Index: German", "German|English\nBank|bank\n", "Feierabend\nÖl|oil\nUfer"];
        assert_in_order(&printed, &german);
        assert!(printed.ends_with("Swedish|English\nolja|oil\nstrand|bank\nzon|bank\nängel\n"), "{printed}");
    }
}

#[test]
fn only_a_termbase_takes_a_list() {
    let folder = Folder::new().with("a.sfm", "\\lx bamuri\n\\ge paddle\n");
    folder.run(&["a.sfm", "--target-language", "en,id"]).fails(1, &["no termbase"]);
    assert!(folder.book(&["a.sfm", "--target-language", "all"]).contains("bamuri paddle"));
}

#[test]
fn related_terms_have_their_standard_name() {
    let tbx = "<martif xml:lang='en'><text><body><termEntry><descrip type='crossReference'>oil</descrip>\
        <langSet xml:lang='en'><tig><term>grease</term></tig></langSet></termEntry></body></text></martif>";
    let fields = Folder::new().with("a.tbx", tbx).run(&["--list-fields", "a.tbx"]).text();
    assert!(fields.lines().any(|row| row.starts_with("Other Related Terms  ")), "{fields}");
}

#[test]
fn two_languages_head_their_columns_and_name_the_index() {
    let entry = "<termEntry><langSet xml:lang='en'><tig><term>oil</term></tig></langSet>\
        <langSet xml:lang='de'><tig><term>Öl</term></tig></langSet></termEntry>";
    let folder = Folder::new().with("a.tbx", format!("<martif xml:lang='en'>{entry}</martif>"));
    let pages = folder.run(&["a.tbx", "-f", "table", "--append-index", "German"]).text();
    assert_in_order(
        &pages,
        &["English", "German", "oil", "Öl", "Index: German", "German", "English", "Öl", "oil"],
    );

    let folder = folder.with("a.sfm", "\\lx abu\n\\gn pergi\n");
    let pages = folder.run(&["a.sfm", "-f", "table", "--index", "Translation"]).text();
    assert_in_order(&pages, &["Translation", "Headword", "pergi", "abu"]);
}
