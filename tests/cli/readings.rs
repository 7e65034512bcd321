//! The cases in `tests/data/readings`: small files of the kinds that are easily misread, each with the right result.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;

use serde::Deserialize;

use crate::support::{Folder, assert_in_order, data_files, project, zipped};

const BOOK: [&str; 8] =
    ["-f", "book", "--set", "columns=1", "--set", "line_length=0", "--set", "page_length=0"];
const MEANINGS: &str = "<set sysname=$line_length value=0><entryprt>\n@@<var name=Headword>@=<repeat level=entry>\
    <if name=Translation><var name=Translation></if> <if name=Definition><var name=Definition></if> </repeat>\n</entryprt>";

#[derive(Deserialize)]
struct Cases {
    case: Vec<Case>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    name: String,
    about: String,
    args: Vec<String>,
    files: BTreeMap<String, String>,
    /// All of them, in order.
    headwords: Option<Vec<String>>,
    /// The fewest and the most entries.
    count: Option<(usize, usize)>,
    /// What the meanings of some headwords hold.
    means: BTreeMap<String, Vec<String>>,
    /// What the book has, in this order.
    book: Vec<String>,
    book_lacks: Vec<String>,
    /// What the messages hold.
    says: Vec<String>,
}

fn single_spaced(bytes: &[u8]) -> String {
    Vec::from_iter(String::from_utf8_lossy(bytes).split_whitespace()).join(" ")
}

fn check(case: &Case) {
    println!("{}: {}", case.name, case.about);
    let folder = case.files.iter().fold(Folder::new(), |folder, (name, text)| folder.with(name, text));
    let arguments = Vec::from_iter(case.args.iter().map(String::as_str));
    let run = folder.run(&[&BOOK[..], &arguments].concat());
    assert_eq!(run.status, 0, "{}", run.messages);
    let book = single_spaced(&run.bytes);
    assert_in_order(&book, &Vec::from_iter(case.book.iter().map(String::as_str)));
    assert!(case.book_lacks.iter().all(|text| !book.replace("1994-11-23", "").contains(text)), "{book}");
    assert!(case.says.iter().all(|text| run.messages.contains(text)), "{}", run.messages);

    let listed = folder.with("my.frm", MEANINGS).run(&[&["-f", "my.frm"][..], &arguments].concat());
    let listed = single_spaced(&listed.bytes);
    let entries = Vec::from_iter(listed.split("@@").filter_map(|entry| entry.split_once("@=")));
    if let Some(headwords) = &case.headwords {
        assert_eq!(Vec::from_iter(entries.iter().map(|(word, _)| *word)), *headwords);
    }
    assert!(case.count.is_none_or(|(fewest, most)| (fewest..=most).contains(&entries.len())), "{listed}");
    for (word, texts) in &case.means {
        let holds =
            |text: &String| entries.iter().any(|(own, meaning)| own == word && meaning.contains(text));
        assert!(texts.iter().all(holds), "{listed}");
    }
}

#[test]
fn each_kind_of_file_is_read_rightly() {
    for path in data_files("readings", ".toml") {
        toml::from_str::<Cases>(&fs::read_to_string(path).unwrap()).unwrap().case.iter().for_each(check);
    }
}

#[test]
fn a_column_is_judged_on_rows_from_the_whole_file() {
    let origin = |row: usize| match row {
        5 => "https://example.org/x",
        ..320 => "",
        _ => "from Latin",
    };
    let word = |row: usize| String::from_iter(row.to_string().bytes().map(|digit| char::from(digit + 49)));
    let table = String::from_iter((0..1000).map(|row| format!("{},x {row},{}\n", word(row), origin(row))));
    let records = (0..9000).map(
        |row| serde_json::json!({"word": word(row), "meaning": "x ".repeat(900), "origin": origin(row)}),
    );
    let records = String::from_iter(records.take(700).map(|record| format!("{record}\n")));
    for (name, text) in [("a.csv", format!("Word,Meaning,Origin\n{table}")), ("a.jsonl", records)] {
        assert!(Folder::new().with(name, text).book(&[name]).contains("from Latin"), "{name}");
    }
}

#[test]
fn any_input_may_be_in_gzip() {
    for path in data_files("inputs", "") {
        let (name, bytes) = (path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(&bytes).unwrap();
        let (packed_name, packed) = (format!("{name}.dz"), packer.finish().unwrap());
        let folder = Folder::new()
            .with(name, bytes)
            .with(&packed_name, &packed)
            .with("cut.gz", &packed[..packed.len() - 9]);
        assert_eq!(folder.book(&[&packed_name]), folder.book(&[name]));
        folder.run(&["cut.gz"]).fails(1, &["cut.gz", "cut off"]);
    }
}

#[test]
fn lingvo_names_its_code_page() {
    let source = "#NAME \"x\"\n#INDEX_LANGUAGE \"English\"\n#SOURCE_CODE_PAGE \"Cyrillic\"\n\noar\n\tя\n";
    let folder = Folder::new().with("a.dsl", encoding_rs::WINDOWS_1251.encode(source).0);
    assert!(folder.run(&["a.dsl"]).text().contains('я'));
}

#[test]
fn word_gives_signs_and_equations_and_tells_what_it_leaves_out() {
    let run = |text: &str| format!("<r><t>{text}</t></r>");
    let paragraphs = [
        format!(
            "{}<AlternateContent><Choice><sym2/></Choice><Fallback>{}</Fallback></AlternateContent>",
            run("ebb: high "),
            run("→ low")
        ),
        format!(
            "{}<sdt><sdtPr><showingPlcHdr/></sdtPr><sdtContent>{}</sdtContent></sdt>",
            run("keel: Kiel"),
            run("Click")
        ),
        format!(
            "{}<r><rPr><strike/></rPr><t>Mast</t></r><r><rPr><vanish/></rPr><t>ask</t></r>",
            run("oar: Ruder")
        ),
        format!(
            "{}<oMath><f><num>{}<sSup><e>{}</e><sup>{}</sup></sSup></num><den>{}</den></f></oMath>",
            run("work: "),
            run("1+"),
            run("v"),
            run("2"),
            run("2")
        ),
    ];
    let body = String::from_iter(paragraphs.map(|runs| format!("<p>{runs}</p>")));
    let folder = Folder::new()
        .with("a.docx", zipped(&[("word/document.xml", &format!("<document>{body}</document>"))]));
    let book =
        folder.run(&[&BOOK[..], &["a.docx"]].concat()).text_with_warning("hidden text, struck-out text");
    assert_in_order(&book, &["ebb high → low\n", "keel Kiel\n", "oar Ruder\n", "work (1+v²)/2\n"]);
}

#[test]
fn what_would_grow_out_of_proportion_meets_a_limit() {
    let terms = "<tig><term>a</term></tig>".repeat(1001);
    let glosses = String::from_iter(
        (0..1001).map(|number| format!("<gloss lang='qaa-x-{number}'><text>a</text></gloss>")),
    );
    let cells = "<table:table-row table:number-rows-repeated='1000000'>\
        <table:table-cell office:value-type='string' table:number-columns-repeated='19'><text:p>a</text:p></table:table-cell></table:table-row>";
    for (name, contents, limit) in [
        (
            "a.tbx",
            format!("<martif><termEntry><langSet lang='en'>{terms}</langSet></termEntry></martif>").into(),
            "1000 terms",
        ),
        (
            "a.lift",
            format!("<lift><entry><sense>{glosses}</sense></entry></lift>").into(),
            "1000 writing systems",
        ),
        (
            "a.ods",
            zipped(&[("content.xml", &format!("<table:table>{cells}</table:table>"))]),
            "repeated cells",
        ),
    ] {
        Folder::new().with(name, contents).run(&[name]).fails(1, &[limit, "help: "]);
    }
}

#[test]
fn messages_say_nothing_untrue() {
    let folder = Folder::new()
        .with("a.csv", "Word\ncat\n")
        .with("b.csv", "E_ID|L_CODE|T_TERM\n1|en|cat\n1|de|Katze\n2|en|dog\n2|de|Hund\n");
    folder.run(&["--index", "Translation", "a.csv"]).fails(1, &["the fields are `Word`"]);
    assert!(!folder.run(&["b.csv"]).messages.contains("``"));
    let listed = folder.run(&["--list-fields", &project("tests/data/inputs/words.csv")]);
    assert!(String::from_utf8(listed.bytes).unwrap().contains("its name"));
}
