//! In every input format, a finding has the place of its fault.

use crate::support::{Folder, zipped};

const WORDS: [&str; 6] = ["wren", "auk", "tern", "skua", "crane", "heron"];
const FAULT: &str = "(unclosed";

/// `entry` has `WORD` and `MEANING`. The fourth entry gets the fault, and the last repeats the second.
fn entries(entry: &str) -> String {
    let meaning =
        |word: &str| format!("a bird that is called {word} {}", if word == "skua" { FAULT } else { "here" });
    let words = WORDS.into_iter().chain(["auk"]);
    String::from_iter(words.map(|word| entry.replace("WORD", word).replace("MEANING", &meaning(word))))
}

fn places(folder: &Folder, arguments: &[&str], code: &str) -> Vec<String> {
    let run = folder.run(&[arguments, &["--proof"]].concat());
    assert_eq!(run.status, 3, "{arguments:?}: {}", run.messages);
    let report = String::from_utf8(run.bytes).unwrap();
    report.lines().filter_map(|line| Some(line.split_once(&format!(": {code}: "))?.0.to_owned())).collect()
}

fn line_of(text: &str, part: &str) -> usize {
    text.lines().position(|line| line.contains(part)).unwrap() + 1
}

#[test]
fn text_files_give_the_line() {
    #[rustfmt::skip]
    let formats = [
        ("a.csv", "Word,Meaning\nENTRIES", "WORD,MEANING\n"),
        ("b.csv", "sep=;\nWord;Note;Meaning\n\nENTRIES", "WORD;\"two\nlines\";MEANING\n"),
        ("a.tsv", "##name\tBirds\nENTRIES", "WORD\tMEANING\n"),
        ("a.txt", "#separator:tab\n#html:true\nENTRIES", "WORD\t<b>MEANING</b>\n"),
        ("b.txt", "\nENTRIES", "WORD - MEANING\n\n"),
        ("a.json", "[\nENTRIES{\"word\": \"z\", \"meaning\": \"y\"}]", "{\n\"word\": \"WORD\",\n\"meaning\": \"MEANING\"\n},\n"),
        ("b.json", "{\nENTRIES\"z\": \"y\"}", "\"WORD\": \"MEANING\",\n"),
        ("a.jsonl", "ENTRIES", "{\"word\": \"WORD\", \"senses\": [{\"gloss\": \"MEANING\"}]}\n"),
        ("a.yaml", "# Birds\nENTRIES", "- word: WORD\n  meaning: MEANING\n"),
        ("a.xml", "<list>\nENTRIES</list>", "<entry>\n<word>WORD</word>\n<meaning>MEANING</meaning>\n</entry>\n"),
        ("b.xml", "<database>\nENTRIES</database>", "<lxGroup>\n<lx>WORD</lx>\n<de>MEANING</de>\n</lxGroup>\n"),
        ("a.xdxf", "<xdxf>\nENTRIES</xdxf>", "<ar><k>WORD</k>\n<def><deftext>MEANING</deftext></def></ar>\n"),
        ("a.po", "ENTRIES", "msgid \"WORD\"\nmsgstr \"MEANING\"\n\n"),
        ("a.u8", "# CC-CEDICT\nENTRIES", "WORD WORD [shan1] /MEANING/\n"),
        ("a.dsl", "#NAME \"Birds\"\n\nENTRIES", "WORD\n\t[m1][trn]MEANING[/trn][/m]\n"),
        ("a.md", "---\ntitle: Birds\n---\n\nENTRIES", "## WORD\n\nMEANING.\n\n"),
        ("b.md", "# Birds\n\n|Word|Meaning|\n|-|-|\nENTRIES", "|WORD|MEANING|\n"),
        ("c.md", "# Birds\n\nENTRIES", "**WORD**: MEANING\n"),
        ("a.sfm", "\\_sh v3.0 400 MDF\n\nENTRIES", "\\lx WORD\n\\ps n\n\\de first,\nMEANING\n\n"),
        ("a.sgm", "<dict>\nENTRIES</dict>", "<entry><hdterm>WORD</hdterm>\n<sense><target>\n<trans>MEANING</trans></target></sense></entry>\n"),
        ("a.tei", "<TEI>\nENTRIES</TEI>", "<entry>\n<form><orth>WORD</orth></form>\n<sense><def>MEANING</def></sense></entry>\n"),
        ("a.lift", "<lift>\nENTRIES</lift>", "<entry><lexical-unit><form lang='qaa'><text>WORD</text></form></lexical-unit>\n\
            <sense><gloss lang='en'><text>MEANING</text></gloss></sense></entry>\n"),
        ("a.tbx", "<martif>\nENTRIES</martif>", "<termEntry><langSet lang='en'><tig><term>WORD</term></tig></langSet>\n\
            <langSet lang='de'><tig><term>MEANING</term></tig></langSet></termEntry>\n"),
    ];
    for (name, frame, entry) in formats {
        let text = frame.replace("ENTRIES", &entries(entry));
        for ending in ["\n", "\r\n"] {
            let folder = Folder::new().with(name, text.replace('\n', ending));
            assert_eq!(places(&folder, &[name], "brackets"), [format!("{name}:{}", line_of(&text, FAULT))]);

            // A finding about a whole record is at its beginning or its headword.
            let before_last = &text
                [..text.rfind(&entry.replace("WORD", "auk")[..entry.find("MEANING").unwrap() - 2]).unwrap()];
            let first_line = before_last.matches('\n').count() + 1;
            let allowed = [first_line, first_line + line_of(entry, "WORD") - 1]
                .map(|line| vec![format!("{name}:{line}")]);
            let found = places(&folder, &[name], "duplicate");
            assert!(allowed.contains(&found), "{found:?} is none of {allowed:?}");
        }
    }
}

#[test]
fn a_large_file_that_is_read_in_parts_gives_the_same_lines() {
    let rows = (0..120_000).map(|row| {
        format!("word{row},{}\n", if row % 50_000 == 7 { FAULT } else { "a meaning of some length" })
    });
    let folder = Folder::new().with("a.csv", format!("Word,Meaning\n{}", String::from_iter(rows)));
    assert_eq!(places(&folder, &["a.csv"], "brackets"), ["a.csv:9", "a.csv:50009", "a.csv:100009"]);
}

#[test]
fn workbooks_give_the_sheet_and_the_row() {
    let cell = |text: &str| {
        format!("<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>")
    };
    let row = |word: &str, meaning: &str| {
        format!("<table:table-row>{}{}</table:table-row>", cell(word), cell(meaning))
    };
    let sheet = |name: &str, rows: &str| {
        format!("<table:table table:name='{name}'>{}{rows}</table:table>", row("Word", "Meaning"))
    };
    let gap = "<table:table-row table:number-rows-repeated='3'><table:table-cell/></table:table-row>";
    let sheets = sheet("Birds", &entries(&row("WORD", "MEANING")))
        + &sheet(
            "Verbs",
            &format!("{gap}{}{}", row("fly", "go)"), row("tern", "a bird that is called tern here")),
        );
    let content = format!("<office:document-content>{sheets}</office:document-content>");
    let parts = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<a/>"),
        ("content.xml", &content),
    ];
    let folder = Folder::new().with("a.ods", zipped(&parts));
    assert_eq!(places(&folder, &["a.ods", "--sheet", "Verbs"], "brackets"), ["a.ods:Verbs:5"]);
    assert_eq!(places(&folder, &["a.ods", "--sheet", "all"], "brackets"), ["a.ods:Birds:5", "a.ods:Verbs:5"]);
    let report = String::from_utf8(folder.run(&["a.ods", "--sheet", "all", "--proof"]).bytes).unwrap();
    assert!(
        report.contains("a.ods:Verbs:6: duplicate: tern: the same word and meaning as in row 4 of `Birds`"),
        "{report}"
    );
}

#[test]
fn word_files_give_the_paragraph() {
    let text = format!(
        "<document><p><r><t>Birds</t></r></p><p/>{}</document>",
        entries("<p><r><t>WORD: MEANING</t></r></p>")
    );
    let folder = Folder::new().with("a.docx", zipped(&[("word/document.xml", &text)]));
    assert_eq!(places(&folder, &["a.docx"], "brackets"), ["a.docx:6"]);
}

#[test]
fn a_record_in_another_file_names_that_file() {
    let part = format!(
        "<body>\n{}</body>",
        entries("<entry><form><orth>WORD</orth></form>\n<def>MEANING</def></entry>\n")
    );
    let main = "<TEI xmlns:xi='http://www.w3.org/2001/XInclude'><xi:include href='part.xml'/></TEI>";
    let folder = Folder::new().with("a.tei", main).with("part.xml", &part);
    assert_eq!(places(&folder, &["a.tei"], "brackets"), [format!("part.xml:{}", line_of(&part, FAULT))]);

    let term = |term: &str| format!("http://cldf.clld.org/v1.0/terms.rdf#{term}");
    let table = |url: &str, kind: &str| serde_json::json!({"url": url, "dc:conformsTo": term(kind)});
    let tables = [table("entries.csv", "EntryTable"), table("senses.csv", "SenseTable")];
    let metadata = serde_json::json!({"dc:conformsTo": term("Dictionary"), "tables": tables}).to_string();
    let folder = Folder::new()
        .with("a.json", metadata)
        .with("entries.csv", "id,headword\n1,auk\n2,\n3,skua\n")
        .with("senses.csv", format!("id,entryReference,description\n1,3,a bird {FAULT}\n2,1,a bird\n"));
    assert_eq!(places(&folder, &["a.json"], "brackets"), ["senses.csv:2"]);
    assert_eq!(places(&folder, &["a.json"], "no-headword"), ["entries.csv:3"]);
}

#[test]
fn a_record_keeps_its_place_through_merging_selection_and_indexing() {
    let rows = "Word,Translation,Lesson\nwren,(Vogel,1\nauk,Alk),2\nwren,[König,2\ntern,Schwalbe,2\n";
    let folder = Folder::new().with("a.csv", rows);
    let found = |options: &[&str]| places(&folder, &[&["a.csv"], options].concat(), "brackets").join(" ");
    assert_eq!(found(&[]), "a.csv:2 a.csv:3 a.csv:4");
    assert_eq!(found(&["--where", "Lesson = 2"]), "a.csv:3 a.csv:4");
    assert_eq!(found(&["--limit", "1"]), "a.csv:3");
    assert_eq!(found(&["--search", "Vogel"]), "a.csv:2 a.csv:4");
    assert_eq!(found(&["--index", "Translation", "--from", "L"]), "a.csv:2");
    // The numbers that records get along the way are not searched.
    folder.run(&["a.csv", "--proof", "--search", "3"]).fails(1, &["no entry selected"]);
}
