//! What `--proof` finds, what it leaves alone, and how it reports.

use crate::support::{Folder, data_files, picture, project, text_of_file};

/// The lines of the report before its counts.
#[track_caller]
fn findings(folder: &Folder, arguments: &[&str]) -> Vec<String> {
    let run = folder.run(&[arguments, &["--proof"]].concat());
    let report = String::from_utf8(run.bytes).unwrap();
    assert_eq!(run.status, if report.is_empty() { 0 } else { 3 }, "{}", run.messages);
    report.lines().take_while(|line| !line.is_empty()).map(String::from).collect()
}

#[track_caller]
fn of(name: &str, text: &str, options: &[&str]) -> Vec<String> {
    findings(&Folder::new().with(name, text), &[&[name], options].concat())
}

#[test]
fn the_report_is_in_the_files_order_and_ends_with_counts() {
    let folder =
        Folder::new().with("a.csv", "Word,Meaning\nbight,a bay\nkeel,\n,a mast\nbight,a bay\nhull,\n");
    let run = folder.run(&["a.csv", "--proof"]);
    let report = "a.csv:3: no-meaning: keel: it has no translation or definition\n\
        a.csv:4: no-headword: this record has data but no headword, and is skipped\n\
        a.csv:5: duplicate: bight: the same word and meaning as in line 2\n\
        a.csv:6: no-meaning: hull: it has no translation or definition\n\n\
        4 findings\n  1 duplicate\n  2 no-meaning\n  1 no-headword\n";
    assert_eq!(
        (run.status, String::from_utf8(run.bytes).unwrap().as_str(), run.messages.as_str()),
        (3, report, "")
    );

    let allowed = ["a.csv", "--allow", "no-meaning", "--allow", "no-headword"];
    let json = findings(&folder, &[&allowed[..], &["--message-format", "json"]].concat());
    let finding: serde_json::Value = serde_json::from_str(&json.join("\n")).unwrap();
    assert_eq!(
        [&finding["code"], &finding["file"], &finding["line"]],
        [&"duplicate".into(), &"a.csv".into(), &serde_json::json!(5)]
    );
    assert!(folder.run(&allowed).text().contains("bight"));
    folder.run(&["a.csv", "--proof", "--allow", "duplicat"]).fails(2, &["duplicate"]);
}

#[test]
fn a_proof_writes_no_book() {
    let folder = Folder::new()
        .with("a.csv", "Word,Meaning\nkeel,\nhull,a body\n")
        .with("a.toml", "dictionary = 'a.csv'\noutput = 'book.txt'\n");
    assert_eq!(findings(&folder, &["--project", "a.toml"]).len(), 1);
    assert_eq!(findings(&folder, &["a.csv", "-o", "book.pdf"]).len(), 1);
    assert!(!folder.path("book.txt").exists() && !folder.path("book.pdf").exists());
    assert_eq!(folder.run(&["a.csv", "--proof", "-o", "report.txt"]).status, 3);
    assert!(folder.read("report.txt").starts_with("a.csv:2: no-meaning"));
    folder.run(&["a.csv", "--proof", "-o", "a.csv"]).fails(1, &["a.csv"]);
}

#[test]
fn headwords_that_only_look_alike_are_duplicates() {
    let rows = "Word,POS,Translation\nma'a,n,eye\nma’a,n,face\nmaa,n,shame\nice cream,n,Eis\nicecream,n,Speiseeis\n\
        set up,v,aufbauen\nsetup,n,Aufbau\nkeel,n,Kiel\nke\u{200B}el,n,Rumpf\nfast,adj,schnell\nfast,adv,schnell\n";
    assert_eq!(
        of("a.csv", rows, &[]),
        [
            "a.csv:3: duplicate: ma’a: differs only in the kind of apostrophe from `ma'a` in line 2",
            "a.csv:6: duplicate: icecream: differs only in blanks from `ice cream` in line 5",
            "a.csv:10: duplicate: ke\u{200B}el: differs only in an invisible character from `keel` in line 9",
        ]
    );
}

#[test]
fn toolbox_senses_references_and_homographs() {
    let records = "\\lx meviko\n\\sn 1\n\\ge shell\n\\sn 2\n\\nt ask\n\\sn 3\n\\ge money\n\n\
        \\lx abilo\n\\ge snake\n\\cf meviku\n\\cf meviko 4; meviko 3\n\\sy abu5\n\\se abilo ne\n\\nt ask\n\n\
        \\lx abu\n\\hm 1\n\\ge bathe\n\n\\lx abu\n\\hm 1\n\\ge hit\n\n\\lx abu\n\\hm 3\n\\ge go down\n\n\
        \\lx ne\n\\hm 1\n\\ge in\n\n\\lx ne\n\\ge I\n\n\\lx avilo\n\\mn abilo\n\n\
        \\lx -ne\n\\hm 2\n\\sn 1\n\\ge my\n\\sn 2\n\\xv Ko ne.\n";
    assert_eq!(
        of("a.sfm", records, &[]),
        [
            "a.sfm:4: no-meaning: meviko: sense 2 is empty",
            "a.sfm:11: dead-reference: abilo: no entry is `meviku`; the nearest is `meviko`",
            "a.sfm:12: dead-reference: abilo: `meviko` has no sense 4",
            "a.sfm:13: dead-reference: abilo: no entry is `abu5`; `abu` has no such homograph",
            "a.sfm:14: no-meaning: abilo: the subentry `abilo ne` has no translation or definition",
            "a.sfm:21: homograph: abu: its number 1 is also that of the entry in line 17",
            "a.sfm:25: homograph: abu: it has the number 3, but no entry has 2",
            "a.sfm:33: homograph: ne: it has no number, though the word is also in line 29",
            "a.sfm:43: no-meaning: -ne: sense 2 has no translation or definition",
        ]
    );
    assert_eq!(
        of("a.sfm", records, &["--lookup", "avilo"]),
        ["a.sfm:37: dead-reference: avilo: `abilo` is not selected"]
    );
    Folder::new()
        .with("a.sfm", records)
        .run(&["a.sfm"])
        .text_with_warning("--proof lists each with its place");
}

#[test]
fn references_in_columns_and_to_withheld_entries() {
    let rows = "Term,Definition,See also\nkeel,a spine,\"Hull, mast\"\nhull,a body,keel\nmasts,,keel\n";
    assert_eq!(
        of("a.csv", rows, &[]),
        ["a.csv:2: dead-reference: keel: no entry is `mast`; the nearest is `masts`"]
    );

    let entry = |word: &str, more: &str| {
        format!(
            "<entry id='{word}_1'><lexical-unit><form lang='qaa'><text>{word}</text></form></lexical-unit>\n{more}\
            <sense><gloss lang='en'><text>a {word}</text></gloss></sense></entry>\n"
        )
    };
    let lift = entry("abu", "<relation type='Compare' ref='tabu_1'/>")
        + &entry("tabu", "<trait name='do-not-publish-in' value='Main Dictionary'/>");
    let found = of("a.lift", &format!("<lift>{lift}</lift>"), &[]);
    assert_eq!(found, ["a.lift:2: dead-reference: abu: `tabu` is withheld from this publication"]);
}

#[test]
fn stray_letters() {
    let rows = "Word,Translation\nb\u{430}nk,Ufer\nкoт,Kater\nþing,Rat\nβ-decay,Zerfall\nÞór,Thor\ncafé,Café\nʔaŋ,Laut\n";
    let mixed = [
        "a.csv:2: stray-letter: b\u{430}nk: the Cyrillic `\u{430}` (U+0430) stands in the Latin word `b\u{430}nk`",
        "a.csv:3: stray-letter: кoт: the Latin `o` (U+006F) stands in the Cyrillic word `кoт`",
    ];
    assert_eq!(of("a.csv", rows, &[]), mixed);
    assert_eq!(
        of("a.csv", rows, &["--locale", "en"])[2..],
        ["a.csv:4: stray-letter: þing: `þ` (U+00FE) is no letter of the language en"]
    );
    let found = of("a.csv", "Word,Translation\nbá,go\nbaq,run\n", &["--alphabet", "a b"]);
    assert_eq!(found, ["a.csv:3: stray-letter: baq: `q` (U+0071) is not in the alphabet"]);
}

#[test]
fn rare_spellings_of_a_word_class() {
    let classes =
        ["noun", "noun", "noun", "N", "n.", "nuon", "vt", "vt", "vt", "vi", "pronoun", "verb", "noun m"];
    let rows = String::from_iter(
        classes.iter().zip(0..).map(|(class, number)| format!("w{number},{class},m{number}\n")),
    );
    assert_eq!(
        of("a.csv", &format!("Word,POS,Translation\n{rows}"), &[]),
        [(5, "N"), (6, "n."), (7, "nuon")].map(|(line, class)| format!(
            "a.csv:{line}: word-class: w{}: `{class}`, where 3 others have `noun`",
            line - 2
        ))
    );
}

#[test]
fn a_short_value_is_found_in_its_own_line() {
    let record = |word: &str, class: &str| format!("\\lx {word}\n\\nt unsure\n\\ps {class}\n\\ge {word}\n");
    let records = record("a", "noun") + &record("b", "noun") + &record("c", "n");
    assert_eq!(of("a.sfm", &records, &[]), ["a.sfm:11: word-class: c: `n`, where 2 others have `noun`"]);
}

#[test]
fn debris() {
    for (meaning, found) in [
        ("NULL", "NULL"),
        ("#N/A", "#N/A"),
        ("a boat TODO", "TODO"),
        ("a boat ???", "???"),
        ("cafÃ©", "Ã©"),
        ("a [[boat]]", "[[boat]]"),
        ("a **big** boat", "**big**"),
        ("a &amp;amp; b", "&amp;"),
    ] {
        let findings = of("a.csv", &format!("Word,Meaning\nauk,a bird\nketch,{meaning}\n"), &[]);
        assert!(
            findings.len() == 1 && findings[0].starts_with(&format!("a.csv:3: debris: ketch: `{found}`")),
            "{findings:?}"
        );
    }
}

#[test]
fn examples_and_pictures() {
    let record = |word: &str, more: &str| format!("\\lx {word}\n\\ge a {word}\n\\xv Ko {word}.\n{more}\n");
    let records = record("a", "\\xe An a.\n\\pc fine.png")
        + &record("b", "\\xe A b.\n\\pc lost.png")
        + &record("c", "\\xe A c.\n\\pc broken.png")
        + &record("d", "\\xe A d.\n\\xv Ko sela.\n\\pc small.png");
    let folder = Folder::new()
        .with("a.sfm", records)
        .with("fine.png", picture(400, 400))
        .with("small.png", picture(40, 40))
        .with("broken.png", "no picture");
    let found = findings(&folder, &["a.sfm"]);
    let starts = [
        "a.sfm:10: picture: b: the picture `lost.png`",
        "a.sfm:15: picture: c: the picture `broken.png`",
        "a.sfm:20: example: d: `Ko sela.` has no translation",
        "a.sfm:21: picture: d: the picture `small.png`",
    ];
    assert!(
        found.len() == 4 && found.iter().zip(starts).all(|(own, start)| own.starts_with(start)),
        "{found:#?}"
    );
    assert!(of("a.sfm", &(record("a", "") + &record("b", "\\xe A b.")), &[]).is_empty());
}

#[test]
fn a_habit_is_given_once() {
    let rows = String::from_iter(
        (0..30).map(|number| format!("w{number},m{number},{}\n", if number < 20 { "TODO" } else { "" })),
    );
    let found = of("a.csv", &format!("Word,Meaning,Note\n{rows}"), &[]);
    assert_eq!(
        found,
        ["a.csv:2: debris: w0: 20 of 30 records are like this one: `TODO` in Note is a note to self"]
    );
    let rows = String::from_iter((0..300).map(|number| format!("word{number}x,m{number},lost{number}x\n")));
    let found = of("a.csv", &format!("Word,Meaning,See also\n{rows}"), &[]);
    assert_eq!(
        found,
        ["a.csv:2: dead-reference: word0x: 300 of 300 records are like this one: no entry is `lost0x`"]
    );
}

#[test]
fn sound_dictionaries_have_no_findings() {
    let rows = "Word,IPA,Meaning\nʻōlelo,ʔoːˈlelo,1) speech 2) language\nmǎ,\"m{\"\"a˨˩˦\",horse\nma'a,maʔa,‘eye’\n\
        كتاب,kitaːb,book\n山,ʂan˥,mountain（山）\nθa,θa,a 5\" nail\nNULL,nʌl,the value NULL\n<br>,,the tag <br> ends a line\n";
    assert_eq!(of("a.csv", rows, &["--keep-html"]), [""; 0]);
    let examples = std::fs::read_dir(project("examples")).unwrap().map(|entry| entry.unwrap().path());
    let examples = examples.filter(|path| {
        path.extension().is_some_and(|own| ["csv", "json", "sfm", "tbx"].iter().any(|known| own == *known))
    });
    for path in examples {
        assert_eq!(findings(&Folder::new(), &[path.to_str().unwrap()]), [""; 0]);
    }
    assert_eq!(findings(&Folder::new(), &["--project", &project("examples/book.toml")]), [""; 0]);
}

#[test]
fn excel_files_give_the_sheet_and_the_row() {
    let workbooks = [data_files("inputs", "xlsx"), data_files("inputs", "xls")].concat();
    assert_eq!(workbooks.len(), 2);
    for path in workbooks {
        let options = ["--alphabet", "a c d e f l n o r", "--message-format", "json"];
        let found = findings(&Folder::new(), &[&[path.to_str().unwrap()], &options[..]].concat());
        let place = |line: &String| {
            let finding: serde_json::Value = serde_json::from_str(line).unwrap();
            format!("{} {}", finding["sheet"].as_str().unwrap(), finding["line"])
        };
        // The rows of `run`.
        assert_eq!(Vec::from_iter(found.iter().map(place)), ["Words 3", "Words 5", "Words 6"]);
    }
}

#[test]
fn the_manual_lists_the_checks_as_the_help_does() {
    let help = Folder::new().run(&["--help"]).text().split_whitespace().collect::<Vec<_>>().join(" ");
    let checks = help.split("--allow").nth(1).unwrap().split("Possible values: - ").nth(1).unwrap();
    let manual = text_of_file("docs/proof.md");
    let rows =
        Vec::from_iter(manual.lines().filter_map(|line| line.strip_prefix("| `")?.strip_suffix(". |")));
    let listed = rows.join(" - ").replace("` | ", ": ");
    assert!(checks.strip_prefix(&listed).is_some_and(|rest| !rest.starts_with(" - ")), "{listed}\n{checks}");
}
