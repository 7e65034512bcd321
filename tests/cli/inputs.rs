//! The input formats, as people save them.

use std::fs;

use crate::support::{Folder, Run, data_files, project, utf16};

const ROWS: &str = "<set sysname=$line_length value=0><entryprt><repeat name=Headword>
<var name=Headword>|<var name='Part of Speech'>|<var name=Translation><if name=Definition>|<var name=Definition></if>
</repeat></entryprt>";
const WORDS: &str = "\
café|noun|Kaffeehaus
door|noun|Tür
run|verb|laufen|to move on foot at a speed that is faster than walking, as in R&D < 5
run|verb|rennen|to move on foot at a speed that is faster than walking, as in R&D < 5
run|noun|Lauf
";
const PAIRS: &str =
    "<entryprt><repeat name=Headword><var name=Headword>=<var name=Translation>\n</repeat></entryprt>";

fn run(format: &str, name: &str, contents: impl AsRef<[u8]>, options: &[&str]) -> Run {
    Folder::new()
        .with("my.frm", format)
        .with(name, contents)
        .run(&[&["-f", "my.frm", name], options].concat())
}

fn fixture(name: &str) -> Vec<u8> {
    fs::read(project(&format!("tests/data/inputs/{name}"))).unwrap()
}

#[test]
fn every_format_prints_the_same_with_or_without_its_extension() {
    for path in data_files("inputs", "") {
        for name in [path.file_name().unwrap().to_str().unwrap(), "words"] {
            assert_eq!(
                run(ROWS, name, fs::read(&path).unwrap(), &["-q"]).text(),
                WORDS,
                "{path:?} as {name}"
            );
        }
    }
}

#[test]
fn every_text_format_prints_the_same_however_it_was_saved() {
    for name in ["words.json", "words.jsonl", "words.csv", "words.tsv", "tig.tbx", "words.sfm", "words.lift"]
    {
        let text = String::from_utf8(fixture(name)).unwrap();
        let marked = format!("\u{FEFF}{text}");
        for (variant, bytes) in [
            ("BOM", marked.clone().into_bytes()),
            ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
            ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
            ("UTF-16 without BOM", utf16(&text, u16::to_le_bytes)),
            ("Windows-1252", encoding_rs::WINDOWS_1252.encode(&text).0.into()),
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("decomposed", text.replace('é', "e\u{301}").replace('ü', "u\u{308}").into()),
        ] {
            assert_eq!(run(ROWS, name, bytes, &["-q"]).text(), WORDS, "{name}, {variant}");
        }
    }
}

#[test]
fn a_table_prints_the_same_however_it_was_typed() {
    let table = String::from_utf8(fixture("words.tsv")).unwrap();
    let (header, rows) = table.split_once('\n').unwrap();
    for variant in [
        table.replace('\t', ";"),
        table.replace('\t', " | "),
        format!("sep=;\n{}", table.replace('\t', ";")),
        format!("{}\n{rows}", header.to_uppercase()),
        format!("My first glossary\t\t\t\n\n{table}"),
        table.replace('\n', "\n\t\t\t\n\n"),
    ] {
        assert_eq!(run(ROWS, "words.csv", &variant, &["-q"]).text(), WORDS, "{variant}");
    }
}

#[test]
fn a_cut_off_file_is_an_error_with_its_place() {
    for path in data_files("inputs", "") {
        let (name, bytes) = (path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
        let place = match path.extension().unwrap().to_str().unwrap() {
            // These have no end mark that could be missed.
            "csv" | "tsv" | "sfm" => continue,
            "xlsx" | "xls" | "ods" => name.to_owned(),
            _ => format!("{name}:"),
        };
        run(ROWS, name, &bytes[..bytes.len() / 4 * 2], &[]).fails(1, &[&place, "help: "]);
    }
    run(ROWS, "a.csv", "word,gloss\nrun,\"lau", &[]).fails(1, &["a.csv:2:5", "never closed"]);
    run(ROWS, "a.sfm", "no marker here\n", &[]).fails(1, &["a.sfm:1:1"]);
    run(ROWS, "a.tbx", "<martif>\n<text></body></martif>", &[]).fails(1, &["a.tbx:2:"]);
    run(ROWS, "a.json", "[\n{\"word\": \"a\",}]", &[]).fails(1, &["a.json:2:14"]);
    run(ROWS, "a.csv", "", &[]).fails(1, &["a.csv", "no entries"]);
}

#[test]
fn a_guessed_encoding_is_named_and_can_be_overruled() {
    let table = b"word,gloss\ndoor,T\xFCr\n";
    assert_eq!(run(PAIRS, "a.csv", table, &[]).text_with_warning("windows-1252"), "door=Tür\n");
    assert_eq!(run(PAIRS, "a.csv", table, &["--encoding", "windows-1251"]).text(), "door=Tьr\n");
}

#[test]
fn a_table_without_a_known_header_is_all_data() {
    let table = "moon,Mond,luna\nsun,Sonne,sol\n";
    assert_eq!(run(PAIRS, "a.csv", table, &[]).text_with_warning("--header"), "moon=Mond\nsun=Sonne\n");
    assert_eq!(run(PAIRS, "a.tsv", "Rücken\tback\n", &[]).text_with_warning("--header"), "Rücken=back\n");
    assert_eq!(
        run(PAIRS, "a.csv", table, &["--header", "yes"]).text_with_note("`sun` means `Sonne`"),
        "sun=Sonne\n"
    );
    assert_eq!(
        run(PAIRS, "a.csv", table, &["--header", "no", "--map", "Headword=3", "--map", "Translation=1"])
            .list(),
        "luna=moon, sol=sun"
    );
    run(PAIRS, "a.csv", "word,gloss\na,b\n", &["--map", "Headword=glos"]).fails(1, &["did you mean gloss?"]);
}

#[test]
fn other_producers_files_give_the_right_pair() {
    for (name, contents) in [
        ("a.csv", "Abbreviation,Meaning,Category\ndog,Hund,IT\n"),
        ("a.csv", "No,Vocab,Meaning\n1,dog,Hund\n2,,\n"),
        ("a.csv", "Entry,English,German\n1,dog,Hund\n2,,\n"),
        ("a.csv", "English,German,Expression,Target audience,Source\ndog,Hund,a,b,c\n"),
        ("a.csv", "Entry_ID,English,Term_Info,English,German\n7,dog,a,hound,Hund\n"),
        ("a.csv", "Language:,German,\nAuthor:,me,\nWord,Translation,Notes\ndog,Hund,\n"),
        ("a.csv", "Glossary,,May 2020\nEnglish,German,\ndog,Hund,\n"),
        ("a.txt", "#separator:tab\n#html:true\n#guid column:1\n#deck column:2\nab12\tGerman\tdog\tHund\n"),
        ("a.csv", "dog,Hund,EN,DE\nback,,EN,DE\n"),
        ("a.csv", "English,German,dog,Hund\nEnglish,German,back,\n"),
        (
            "a.csv",
            "Entry_Subject,English_United_States_Def,English_United_States,German_Germany\na,b,dog,Hund\n",
        ),
        ("a.csv", "term;description;en;en_description;de\ndog;a pet;dog;;Hund\n"),
        ("a.txt", "# Glossary in tab-separated format -*- coding: utf-8 -*-\ndog\tHund\n"),
        ("a.txt", "#html:true\n<div>dog</div>[sound:dog.mp3]\tHund&nbsp;\n"),
        ("a.json", r#"[{"rank": 1, "englishWord": "dog", "targetWord": "Hund"}]"#),
        (
            "a.json",
            r#"{"tags": {"n": "noun"}, "words": [{"kana": [{"text": "dog"}], "sense": [{"gloss": [{"text": "Hund"}]}]}]}"#,
        ),
        ("a.db", "\\lx dog\n\\ps_Eng n\n\\g_Eng Hund\n\\g_Por cão\n"),
        ("a.json", r#"{"status": "ok", "data": [["dog", "Hund"]]}"#),
        ("a.json", r#"{"name": "X", "words": {"dog": "Hund", "back": ""}}"#),
        ("a.json", r#"{"1": {"en": "dog", "de": "Hund"}}"#),
        ("a.json", r#"[{"_id": {"$oid": "abc"}, "name": "dog", "text": "Hund"}]"#),
        ("a.db", "\\id my words\n\\w dog\n\\ge *\n\\ge Hund\n"),
        (
            "a.tbx",
            r#"<martif><termEntry><langSet lang="en"><term>dog</term></langSet><langSet lang="de"><term>Hund</term></langSet></termEntry></martif>"#,
        ),
    ] {
        assert_eq!(
            run(PAIRS, name, contents, &["-q"]).list().replace("back=, ", ""),
            "dog=Hund",
            "{contents}"
        );
    }
    assert_eq!(
        run(PAIRS, "a.csv", "word,translation\ndog,Hund\n", &["--map", "Headword=translation"]).list(),
        "Hund=dog"
    );
    run(PAIRS, "a.csv", "English,German\ndog,Hund\n", &["--target-language", "es"])
        .text_with_warning("the file has de there");
}

#[test]
fn what_would_swallow_other_records_is_refused() {
    run(PAIRS, "a.tsv", "word\tsign\ninch\t\"\ndog\tHund\nditto\t\"\n", &[])
        .fails(1, &["a.tsv:2:6", "never closed"]);
    let export = "<dict><entry><hdterm>a</hdterm>\n<target><trans>A\n</target>\n<target><trans>B</trans></target></entry></dict>";
    run(PAIRS, "a.sgm", export, &[]).fails(1, &["a.sgm:2:9", "no end tag"]);
}

#[test]
fn records_without_a_headword_are_counted() {
    let run = run(PAIRS, "a.csv", "word,gloss\na,1\n,2\n,\n,3\n", &[]);
    assert_eq!(run.text_with_warning("skipped 2 records with data but no headword: line 3, line 5"), "a=1\n");
}

#[test]
fn json_values_print_as_written() {
    let format = "<entryprt><var name=n> <var name=ok> <var name=tags> <var name=sounds.ipa></entryprt>";
    let json = r#"{"word": "a", "n": 1.50, "ok": true, "tags": ["x", "y"], "sounds": [{"ipa": "eɪ"}]}"#;
    assert_eq!(run(format, "a.jsonl", json, &[]).text(), "1.50 true x, y eɪ\n");
    let json = r#"[{"word": "a", "translations": [1.10, 2e3, {"Translation": 3.0}, null, "x"]}]"#;
    assert_eq!(run(PAIRS, "a.json", json, &[]).list(), "a=1.10, a=2e3, a=3.0, a=x");
}

#[test]
fn standard_input_is_a_dictionary_too() {
    let folder = Folder::new().with("my.frm", PAIRS);
    assert_eq!(folder.pipe(&["-f", "my.frm", "-"], r#"{"b": ["1", "2"], "a": "3"}"#).list(), "a=3, b=1, b=2");
}

#[test]
fn html_values_print_as_their_text() {
    let table = "word\tgloss\na\t<p><b>one</b> &amp; all<br>two</p>\nb\t<i>if</i> a < b, <name>\n";
    assert_eq!(
        run(PAIRS, "a.tsv", table, &[]).text_with_warning("--keep-html"),
        "a=one & all\ntwo\nb=if a < b, <name>\n"
    );
    assert!(run(PAIRS, "a.tsv", table, &["--keep-html"]).text().starts_with("a=<p><b>one"));
    assert_eq!(
        run(PAIRS, "a.tsv", "word\tgloss\na\t<b>x</b>\nb\ty\nc\tz\n", &[]).list(),
        "a=<b>x</b>, b=y, c=z"
    );
}

#[test]
fn a_termbase_prints_in_either_direction() {
    let printed = run(PAIRS, "a.tbx", fixture("dca.tbx"), &["--source-language", "de"]).list();
    assert_eq!(printed, "Kaffeehaus=café, Lauf=run, laufen=run, rennen=run, Tür=door");
    run(PAIRS, "a.tbx", fixture("dca.tbx"), &["--target-language", "fr"]).fails(1, &["fr", "de"]);
}

#[test]
fn a_termbase_names_its_rejected_terms() {
    let status = "<termNote type=\"administrativeStatus\">deprecatedTerm-admn-sts</termNote>";
    let tbx = format!(
        "<martif><termEntry><langSet lang=\"en\"><tig><term>dog</term></tig></langSet><langSet lang=\"de\">\
         <tig><term>Hund</term></tig><tig><term>Köter</term>{status}</tig></langSet></termEntry></martif>"
    );
    assert_eq!(run(PAIRS, "a.tbx", &tbx, &[]).text_with_warning("used: `Köter`"), "dog=Hund\ndog=Köter\n");
    let filter = "NOT Trans_Administrative_Status LIKE 'deprecated*'";
    assert_eq!(run(PAIRS, "a.tbx", &tbx, &["-q", "--where", filter]).list(), "dog=Hund");
}

#[test]
fn toolbox_keeps_its_citation_forms_numbers_and_subentries() {
    let record = "\\lx abu\n\\lc iabu\n\\hm 2\n\\ps v\n\\de move\n\\sn 1\n\\de go\n\\xv Iabu.\n\\xe Go.\n\\sn 2\n\\de sink\n\\se abu ke\n\\de leave\n";
    let printed =
        Folder::new().with("a.sfm", record).run(&["-f", "book", "--set", "line_length=400", "a.sfm"]).text();
    assert!(printed.contains("iabu² v move 1. go ◊ Iabu. ‘Go.’ 2. sink\n  abu ke leave\n"), "{printed}");
}

#[test]
fn xml_entities_are_never_fetched() {
    let tbx = String::from_utf8(fixture("tig.tbx")).unwrap();
    let tbx = tbx.replace(".dtd\">", ".dtd\" [<!ENTITY x SYSTEM \"secret.txt\">]>").replace("Lauf<", "&x;<");
    let run = Folder::new().with("secret.txt", "hidden").with("a.tbx", tbx).run(&["a.tbx"]);
    run.fails(1, &["a.tbx:"]);
    assert!(!run.messages.contains("hidden"));
}

#[test]
fn an_export_tells_of_a_stray_tag_and_of_a_code_page_without_a_number() {
    let export = |header: &str, tag: &str| {
        let table = "<maptable><entry><hdterm>Headword</hdterm><trans>Translation</trans></entry></maptable>";
        let start = format!("<dict><header>{header}</header>{table}<entry><hdterm>door</hdterm><{tag}>T");
        let bytes = [start.as_bytes(), b"\x81", format!("r</{tag}></entry></dict>").as_bytes()].concat();
        Folder::new().with("a.sgm", bytes).run(&["a.sgm"])
    };
    let stated = "<codepage>ASCII=850</codepage>";
    assert!(export(stated, "trans").text().contains("Tür"));
    export(stated, "tran").text_with_warning("the map table lacks this tag");
    assert!(export("<codepage>ASCII</codepage>", "trans").text_with_warning("as cp850").contains("Tür"));
}

#[test]
fn the_order_of_rows_adds_no_numbers_to_the_list_of_all_fields() {
    let list = |rows: &str| {
        Folder::new().with("a.csv", format!("word,definition,translation\n{rows}")).run(&["a.csv"]).text()
    };
    assert_eq!(list("a,,x\na,one,y\na,,z\n"), list("a,,x\na,,z\na,one,y\n"));
}
