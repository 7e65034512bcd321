//! The options that answer questions, and wrong usage.

use crate::support::{Folder, GARDEN, HEADWORDS, print};

#[test]
fn fields_are_listed_with_levels_roles_and_counts() {
    let listed = Folder::new()
        .pipe(
            &["--list-fields", "--name", "Mine", "-"],
            "English,pos,German,id\nrun,v,laufen,1\nrun,v,rennen,\n",
        )
        .text();
    let expected = "\
Mine: 1 entry, en to de

Field    Level   Role            Values  Kind          Language  Reason
English  entry   Headword        1       content       en        it is the first language
pos      hom     Part of Speech  1       content                 its name
German   target  Translation     2       content       de        it is the next language
id       target                  1       housekeeping            its name
";
    assert_eq!(listed, expected);
}

#[test]
fn a_dumped_format_prints_the_same() {
    let odd = r#"[{"word": "a", "it's \"<var>\"": "b", "x y": "c"}]"#;
    for (dictionary, options) in [
        (GARDEN, &["-f", "book", "--set", "columns=3", "--set", "page_no=4"][..]),
        (odd, &["-q", "--set", "page_eject=>"]),
    ] {
        let folder = Folder::new().with("a.json", dictionary);
        let dumped = folder.run(&[options, &["--dump-format", "a.json"]].concat()).text();
        let printed = folder.run(&[options, &["a.json"]].concat()).text();
        assert_eq!(folder.with("my.frm", dumped).run(&["-q", "-f", "my.frm", "a.json"]).text(), printed);
    }
}

#[test]
fn a_check_prints_no_pages() {
    assert_eq!(print(HEADWORDS, GARDEN, &["--check"]).text(), "");
    let folder =
        Folder::new().with("my.frm", "<entryprt><var name=Colour></entryprt>").with("a.json", GARDEN);
    assert_eq!(folder.run(&["--check", "-f", "my.frm"]).text(), "");
    folder.run(&["--check", "-f", "my.frm", "a.json"]).fails(1, &["no field `Colour`"]);
    folder.run(&["--check", "-f", "book", "--set", "page_length=3"]).fails(1, &["leave no room"]);
}

#[test]
fn completions_and_the_manual_know_the_options() {
    assert!(Folder::new().run(&["--completions", "bash"]).text().contains("--word-by-word"));
    assert!(Folder::new().run(&["--man"]).text().contains(r"\-\-word\-by\-word"));
}

#[test]
fn wrong_usage_has_status_two() {
    for arguments in [
        &[][..],
        &["--nonsense", "a"],
        &["--check"],
        &["-", "-"],
        &["--set", "page_lenght=1", "a"],
        &["--strength", "6", "a"],
        &["--whole-word", "a"],
    ] {
        Folder::new().run(arguments).fails(2, &[]);
    }
    Folder::new().run(&["-f", "bok", "a"]).fails(1, &["did you mean book?"]);
    Folder::new().run(&["missing.csv"]).fails(1, &["missing.csv", "cannot read"]);
}

#[test]
fn the_short_help_fits_a_screen_and_names_real_options() {
    let [short, long] = ["-h", "--help"].map(|option| Folder::new().run(&[option]).text());
    assert!(short.lines().count() <= 24 && short.lines().all(|line| line.len() <= 80), "{short}");
    assert_eq!(short.lines().nth(2), Some("Examples:"));
    assert!(
        short.split([' ', '\n']).filter(|word| word.starts_with("--")).all(|option| long.contains(option))
    );
    assert!(long.contains("Selection") && long.contains("--lookup-file"));
}
