//! The built-in formats, and the layout that is made from a dictionary.

use crate::support::{Folder, GARDEN, project};

fn print(format: &str, dictionary: &str, options: &[&str]) -> String {
    Folder::new().pipe(&[&["-f", format, "-"], options].concat(), dictionary).text()
}

#[test]
fn each_prints_any_dictionary_with_a_translation_or_definition() {
    let listed = Folder::new().run(&["--list-formats"]).text();
    assert_eq!(listed.lines().count(), 14);
    for name in listed.lines().map(|line| line.split(' ').next().unwrap()) {
        for column in ["Translation", "Definition"] {
            let printed = print(name, &format!("Headword,{column}\nwren,songbird\n"), &[]);
            assert!(
                printed.contains("wren") && printed.matches("songbird").count() == 1,
                "{name}: {printed}"
            );
        }
    }
}

#[test]
fn book_sets_a_page() {
    let options = ["-f", "book", "--from", "bank", "--to", "bea", "--pages", "1", "--set", "page_length=14"];
    let printed = Folder::new().run(&[&options[..], &[&project("examples/seashore.json")]].concat()).text();
    let expected = "\
bank¹                                                                     beacon
────────────────────────────────────────────────────────────────────────────────
                  B                       bay [beɪ] noun Bucht
                                          beach [biːtʃ] noun Strand ◊ The beach
bank¹ [bæŋk] noun 1. Ufer, Böschung         is empty in winter. ‘Im Winter ist
  ◊ We sat on the river bank. ‘Wir          der Strand leer.’ • verb auf den
  saßen am Flussufer.’ 2. Sandbank          Strand setzen
bank² [bæŋk] noun Bank, Geldinstitut      beacon [ˈbiːkən] noun Leuchtfeuer,
barnacle [ˈbɑːnəkl] noun Seepocke           Bake




                                       1
\x0C";
    assert_eq!(printed, expected);
}

#[test]
fn book_names_a_word_class_that_changes_from_sense_to_sense() {
    let json = r#"{"yak": {"meanings": [{"def": "ox", "pos": "n."}, {"def": "talk", "pos": "v."}]}}"#;
    assert!(print("book", json, &[]).contains("yak 1. n. ox 2. v. talk\n"));
}

#[test]
fn book_keeps_every_example_wherever_it_stands() {
    let in_definitions = r#"[{"word": "run", "meanings": [{"partOfSpeech": "v", "definitions": [{"definition": "a", "example": "A"}, {"definition": "b", "example": "B"}]}]}]"#;
    assert!(print("book", in_definitions, &[]).contains("run v 1. a ◊ A 2. b ◊ B\n"));
    let in_translations = r#"[{"word": "run", "translations": [{"text": "a", "example": "A"}, {"text": "b", "example": "B"}]}]"#;
    assert!(print("book", in_translations, &[]).contains("run a ◊ A, b ◊ B\n"));
}

#[test]
fn a_subentry_keeps_its_own_meanings() {
    let toolbox = "\\lx abu\n\\ge go\n\\se abu ke\n\\ge leave ; quit\n\\se abu mai\n\\de come\n";
    let short = "abu\n    go\n  abu ke\n    leave\n    quit\n  abu mai\n    come\n";
    assert_eq!(print("short", toolbox, &[]), short);
    let rows = [("abu", "go"), ("  abu ke", "leave"), ("", "quit"), ("  abu mai", "come")];
    let rows = rows.map(|(left, right)| format!("{left:30}{right}\n")).concat();
    assert!(print("glossary", toolbox, &[]).contains(&rows));
}

#[test]
fn a_variant_points_to_its_main_entry() {
    let word =
        |text: &str| format!("<lexical-unit><form lang='tkw'><text>{text}</text></form></lexical-unit>");
    let lift = format!(
        "<lift><entry id='1'>{}<sense><gloss lang='en'><text>go</text></gloss></sense></entry>\
         <entry>{}<relation type='_component-lexeme' ref='1'/></entry></lift>",
        word("abu"),
        word("bu")
    );
    for dictionary in [&lift, "\\lx abu\n\\ge go\n\\lx bu\n\\mn abu\n"] {
        for format in ["book", "glossary", "short", "long", "html", "rtf"] {
            let printed = print(format, dictionary, &["-q", "--from", "bu", "--set", "columns=1"]);
            assert!(printed.contains("abu"), "{format}: {printed}");
        }
        assert!(print("book", dictionary, &[]).contains("bu → abu"));
    }
}

#[test]
fn a_glossary_keeps_the_translation_in_its_column() {
    let table = format!("Headword,Translation\na,{}\n{},short\n", "long ".repeat(12), "a".repeat(30));
    let indent = " ".repeat(30);
    let expected = format!(
        "a{}{}\n{indent}long long\n{}\n{indent}short\n",
        &indent[1..],
        ["long"; 10].join(" "),
        "a".repeat(30)
    );
    assert!(print("glossary", &table, &[]).contains(&expected));
}

#[test]
fn markup_formats_keep_data_as_text() {
    let json = r#"{"name": "<script>{\\rtf :h1.", "entries": [{"Headword": "<script>", "Translation": "{\\rtf :h1."}]}"#;
    assert!(!print("html", json, &[]).contains("<script"));
    assert!(!print("format3", json, &[]).contains(":h1."));
    let rtf = print("rtf", json, &[]).replace(r"\\", "").replace(r"\{", "");
    assert_eq!((rtf.matches(r"{\rtf").count(), rtf.matches('{').count()), (1, rtf.matches('}').count()));
}

#[test]
fn the_web_page_links_to_every_letter() {
    let page = print("html", GARDEN, &[]);
    for (letter, number) in ["B", "D", "G", "L", "P", "R", "W"].into_iter().zip(1..) {
        assert!(page.contains(&format!("<a href=\"#group-{number}\">{letter}</a>")));
        assert!(page.contains(&format!("<h2 id=\"group-{number}\" class=\"letter\">{letter}</h2>")));
    }
}

#[test]
fn without_a_format_each_value_prints_once_at_its_level() {
    let table =
        "word,pos,Context,gloss,id\nrun,verb,,laufen,1\nrun,verb,,rennen,\nrun,noun,a long run,Lauf,\n";
    let expected = "run\n  pos: verb\n      gloss: laufen\n      id: 1\n      gloss: rennen\n  pos: noun\n    Context: a long run\n      gloss: Lauf\n\n";
    assert_eq!(Folder::new().pipe(&["-"], table).text(), expected);
}
