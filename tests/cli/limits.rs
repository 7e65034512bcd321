//! Past a limit comes a short refusal; below it, large input prints whole.

use crate::support::{Folder, GARDEN, HEADWORDS, Run, print, words, zipped};

#[track_caller]
fn assert_refused(run: Run, words: &str) {
    run.fails(1, &[words]);
    assert!(run.messages.len() < 1000, "{}", run.messages);
}

#[test]
fn nesting_has_a_limit_everywhere() {
    let deep = |open: &str, close: &str| open.repeat(5000) + &close.repeat(5000);
    assert_refused(
        print(&format!("<entryprt>{}</entryprt>", deep("<bold>", "</bold>")), GARDEN, &[]),
        "limit of 100",
    );
    assert_refused(print(HEADWORDS, GARDEN, &["--where", &deep("(", ")")]), "limit of 100");
    assert_refused(
        print(HEADWORDS, &format!(r#"[{{"word": "a", "b": {}}}]"#, deep("[", "]")), &[]),
        "limit of 100",
    );
    assert_refused(
        print(HEADWORDS, &format!("<lift><entry>{}</entry></lift>", deep("<a>", "</a>")), &[]),
        "limit of 100",
    );
}

#[test]
fn sizes_have_limits() {
    assert_refused(
        print("<entryprt><var name=Headword $min=99999999999></entryprt>", GARDEN, &[]),
        "0 to 10000",
    );
    assert_refused(print(&(" ".repeat(5 << 20) + HEADWORDS), GARDEN, &[]), "limit of 4 MB");
    print(HEADWORDS, GARDEN, &["--set", "page_length=100001"]).fails(2, &["0 to 100000"]);
}

#[test]
fn entities_cannot_expand_without_end() {
    let entities: String = (1..12)
        .map(|level| format!("<!ENTITY e{level} \"{}\">", format!("&e{};", level - 1).repeat(10)))
        .collect();
    let lift = format!(
        "<!DOCTYPE lift [<!ENTITY e0 \"{}\">{entities}]><lift><entry>&e11;</entry></lift>",
        "ha".repeat(500)
    );
    assert_refused(print(HEADWORDS, &lift, &[]), "entities");
}

#[test]
fn a_zip_that_unpacks_too_large_is_refused() {
    for part in ["xl/workbook.xml", "word/document.xml", "a.lift"] {
        let mut bytes = zipped(&[(part, "<a/>")]);
        let directory = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
        bytes[directory + 24..][..4].copy_from_slice(&(1_u32 << 30).to_le_bytes());
        assert_refused(Folder::new().with("a", bytes).run(&["a"]), "512 MB");
    }
}

#[test]
fn yaml_cannot_expand_or_nest_without_end() {
    let level = |level: usize| format!("a{level}: &a{level} [{}]\n", format!("*a{},", level - 1).repeat(10));
    let bomb = format!("a0: &a0 [ha]\n{}", String::from_iter((1..12).map(level)));
    let print = |yaml: String| Folder::new().with("a.yaml", yaml).run(&["a.yaml"]);
    assert_refused(print(bomb), "limit of 16 MB");
    assert_refused(print("- ".repeat(5000)), "limit of 100");
}

#[test]
fn long_values_many_translations_and_many_fields_print_whole() {
    let count = |run: Run| run.text().matches('x').count();
    assert_eq!(count(print(HEADWORDS, &words(&"x".repeat(100_000)), &[])), 100_000);
    assert_eq!(count(print(HEADWORDS, &words(&"x ".repeat(100_000)), &[])), 100_000);
    let translations: String = (0..20_000).map(|number| format!("a,x{number}\n")).collect();
    assert_eq!(
        count(Folder::new().pipe(&["-f", "book", "-"], &format!("word,gloss\n{translations}"))),
        20_000
    );
    let names: String = (0..2000).map(|number| format!(",f{number}")).collect();
    assert_eq!(count(Folder::new().pipe(&["-"], &format!("word{names}\na{}\n", ",x".repeat(2000)))), 2000);
}

#[test]
fn a_row_may_have_any_number_of_empty_cells_but_not_of_filled_ones() {
    let table = |last: &str| format!("Word,Meaning\nkeel,Kiel{}{last}\noar,Ruder\n", ",".repeat(50_000));
    assert_eq!(print(HEADWORDS, &table(""), &[]).list(), "keel, oar");
    assert_refused(print(HEADWORDS, &table("x,,"), &[]), "20000");
}

#[test]
fn xml_cannot_repeat_a_title_without_end() {
    let entries = "<card><word>a</word><meaning>b</meaning></card>".repeat(80);
    let xml = format!("<cards><lesson name='{}'>{entries}</lesson></cards>", "x".repeat(1 << 20));
    assert_refused(Folder::new().with("a.xml", xml).run(&["a.xml"]), "limit of 64 MB");
}
