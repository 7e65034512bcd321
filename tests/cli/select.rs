//! Extracts.

use crate::support::{Folder, GARDEN, HEADWORDS, print, words};

fn filtered(filter: &str) -> crate::support::Run {
    print(
        "<entryprt><repeat name=Headword separator=' '><var name=Translation></repeat></entryprt>",
        GARDEN,
        &["--where", filter],
    )
}

#[test]
fn a_range_ends_with_the_words_that_begin_so() {
    let list = words("Apfel, Äther, Bär, cena, chata, Dach, hrad");
    assert_eq!(print(HEADWORDS, &list, &["--from", "at", "--to", "C"]).list(), "Äther, Bär, cena, chata");
    assert_eq!(print(HEADWORDS, &list, &["--from", "c", "--to", "c", "--locale", "cs"]).list(), "cena");
    print(HEADWORDS, &list, &["--from", "x"]).fails(1, &["no entry selected"]);
}

#[test]
fn a_filter_is_tested_for_each_template() {
    for (filter, expected) in [
        ("Part_of_Speech = 'VERB' AND Headword LIKE '?l*'", "pflanzen setzen"),
        ("headword between 'bed' and 'd'", "Beet Rabatte Bett"),
        ("Translation IN ('beet' 'Werk', 'x')", "Beet, Werk"),
        ("Headword < 'e' AND NOT (Context <> '' OR Translation >= 'u')", "graben"),
        ("Context LIKE '*river*'", "Bett"),
    ] {
        assert_eq!(filtered(filter).list(), expected, "{filter}");
    }
}

#[test]
fn a_filter_compares_numbers_as_numbers_and_text_by_language() {
    let table = "word,rank,other\ne-mail,007,7\nit's,10,\nöl,,x\nemail,9.5,\n";
    let passing = |filter| print(HEADWORDS, table, &["-q", "--where", filter, "--locale", "sv"]).list();
    assert_eq!(passing("rank > 9"), "email, it's");
    assert_eq!(passing("rank = other OR rank = 0"), "e-mail, öl");
    assert_eq!(passing("word > 'z' OR word = 'it''s' OR word = 'EMAIL'"), "email, it's, öl");
}

#[test]
fn a_bad_filter_is_shown_with_a_caret() {
    filtered("Headword = 'a' OR Headword = 'b' AND Context = ''")
        .fails(1, &["--where:1:34", "mixed without brackets", "^^^"]);
    filtered("Headword = 'a").fails(1, &["--where:1:12", "never closed"]);
    filtered("Part of Speech = 'verb'").fails(1, &["--where:1:6", "Part_of_Speech"]);
    filtered("Translaton = 'a'").fails(1, &["did you mean Translation?", "^^^^^^^^^^"]);
}

#[test]
fn a_search_goes_by_the_letters_of_the_language() {
    let list = words("Straße, résumé, är, arm, chata, hat trick, молоко, 中国人");
    let found = |text, more: &[&str]| print(HEADWORDS, &list, &[&["--search", text], more].concat()).list();
    assert_eq!(found("strasse", &[]), "Straße");
    assert_eq!(found("RESUME", &[]), "résumé");
    assert_eq!(found("ar", &[]), "är, arm");
    assert_eq!(found("ar", &["--locale", "sv"]), "arm");
    assert_eq!(found("hat", &["--locale", "cs"]), "hat trick");
    assert_eq!(found("hat", &["--whole-word"]), "hat trick");
    assert_eq!(found("ЛОК", &[]), "молоко");
    assert_eq!(found("国", &[]), "中国人");
}

#[test]
fn a_lookup_finds_stems_and_phrases() {
    let list = words("run, runway, sea lion, lion, bank (river)");
    let found = |word| print(HEADWORDS, &list, &["--locale", "en", "--lookup", word]);
    assert_eq!(found("Running").list(), "run");
    assert_eq!(found("sea-lions").list(), "sea lion");
    assert_eq!(found("banks").list(), "bank (river)");
    found("runwey").fails(1, &["no headword matches `runwey`", "nearest: `runway`"]);
}

#[test]
fn without_a_stemmer_a_lookup_is_exact_and_says_so() {
    let run = print(HEADWORDS, &words("run, runs"), &["--locale", "sw", "--lookup", "RUNS"]);
    assert_eq!(run.text_with_warning("no stemmer for `sw`"), "runs\n");
}

#[test]
fn a_document_gets_its_glossary() {
    let found = |text: &str| {
        let folder = Folder::new()
            .with("my.frm", HEADWORDS)
            .with("a.json", words("run, sea, sea lion, seal"))
            .with("text", text);
        folder.run(&["-f", "my.frm", "--locale", "en", "--lookup-file", "text", "a.json"]).list()
    };
    assert_eq!(found("On that day we saw two sea\nlions running up the beach."), "run, sea, sea lion");
    assert_eq!(found("sea\nlion\nseals\n"), "sea, seal");
}

#[test]
fn all_selections_must_hold() {
    let options = ["--from", "c", "--search", "graben", "--where", "Part_of_Speech = 'verb'"];
    assert_eq!(print(HEADWORDS, GARDEN, &options).list(), "dig");
    print(HEADWORDS, GARDEN, &["--from", "r", "--search", "roses"])
        .fails(1, &["the other options leave 2 entries"]);
}
