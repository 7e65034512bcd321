//! What workbooks hold beyond a plain table.

use std::fs;
use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;

use crate::support::{Folder, Run, project};

const PAIRS: &str =
    "<entryprt><repeat name=Headword><var name=Headword>=<var name=Translation>\n</repeat></entryprt>";

/// The stored workbook of that kind, with one of its parts replaced.
pub fn with_part(kind: &str, part: &str, contents: &str) -> Vec<u8> {
    let stored = fs::File::open(project(&format!("tests/data/inputs/words.{kind}"))).unwrap();
    let mut stored = zip::ZipArchive::new(stored).unwrap();
    let mut changed = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..stored.len() {
        let (mut file, mut text) = (stored.by_index(index).unwrap(), String::new());
        file.read_to_string(&mut text).unwrap();
        let name = String::from_utf8(file.name_raw().to_vec()).unwrap();
        changed.start_file(&name, SimpleFileOptions::default()).unwrap();
        changed.write_all(if name == part { contents } else { &text }.as_bytes()).unwrap();
    }
    changed.finish().unwrap().into_inner()
}

fn print(kind: &str, part: &str, contents: &str, options: &[&str]) -> Run {
    let name = format!("a.{kind}");
    let folder = Folder::new().with("my.frm", PAIRS).with(&name, with_part(kind, part, contents));
    let format = if options.contains(&"-f") { &[][..] } else { &["-f", "my.frm"] };
    folder.run(&[format, options, &["--sheet", "1", &name]].concat())
}

fn ods(rows: &[&[String]]) -> Run {
    let header = [word("word"), word("gloss")];
    let rows = [&header[..]].into_iter().chain(rows.iter().copied());
    let rows: String =
        rows.map(|row| format!("<table:table-row>{}</table:table-row>", row.concat())).collect();
    let table = format!("<table:table table:name='R&amp;D'>{rows}</table:table>");
    ods_content(&format!("<office:document-content>{table}</office:document-content>"))
}

fn ods_content(content: &str) -> Run {
    print("ods", "content.xml", content, &[])
}

fn cell(attributes: &str, text: &str) -> String {
    format!("<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>")
}

fn word(text: &str) -> String {
    cell("office:value-type='string'", text)
}

fn xlsx(rows: &[&str], after: &str) -> Run {
    let rows: String = ["word|gloss"].iter().chain(rows).map(|row| xlsx_row(row)).collect();
    print(
        "xlsx",
        "xl/worksheets/sheet1.xml",
        &format!("<worksheet><sheetData>{rows}</sheetData>{after}</worksheet>"),
        &[],
    )
}

/// Cells are divided by bars, and are text unless they are given as XML.
fn xlsx_row(cells: &str) -> String {
    let cell = |text: &str| match text.starts_with('<') {
        true => text.to_owned(),
        false => format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    format!("<row>{}</row>", cells.split('|').map(cell).collect::<String>())
}

#[test]
fn xlsx_shows_numbers_and_dates_as_a_person_reads_them() {
    let workbook = project("tests/data/inputs/words.xlsx");
    let sheet = |name| Folder::new().with("my.frm", PAIRS).run(&["-f", "my.frm", "--sheet", name, &workbook]);
    assert_eq!(sheet("Numbers").list(), "count=3, day=2024-02-29, half=0.5, sum=0.3, yes=TRUE");
    sheet("Nubers").fails(1, &["Numbers"]);
}

#[test]
fn ods_shows_numbers_as_the_sheet_does() {
    let number = |kind: &str, value: &str, text: &str| {
        cell(&format!("office:value-type='{kind}' office:value='{value}'"), text)
    };
    let comment = "<office:annotation><text:p>check</text:p></office:annotation><text:p>";
    let printed = ods(&[
        &[word("agent"), number("float", "7", "007").replace("<text:p>", comment)],
        &[word("half"), number("percentage", "0.5", "50%")],
        &[word("price"), number("currency", "1.5", "1,50<text:s/>&#8364;")],
        &[word("unshown"), number("float", "2.5", "")],
        &[cell("table:number-columns-repeated='2' office:value-type='float' office:value='1'", "01")],
    ]);
    assert_eq!(printed.list(), "01=01, agent=007, half=50%, price=1,50 €, unshown=2.5");
}

#[test]
fn a_merged_cell_holds_for_each_of_its_rows() {
    let merged = cell("office:value-type='string' table:number-rows-spanned='2'", "run");
    let covered = "<table:covered-table-cell/>".to_owned();
    let printed = ods(&[&[merged, word("laufen")], &[covered, word("rennen")]]);
    assert_eq!(printed.list(), "run=laufen, run=rennen");
    let printed = xlsx(&["run|laufen", "<c/>|rennen"], "<mergeCells><mergeCell ref='A2:A3'/></mergeCells>");
    assert_eq!(printed.list(), "run=laufen, run=rennen");
}

#[test]
fn a_formula_without_its_result_is_named() {
    let rows = ["a|<c><f>1+1</f><v>2</v></c>", "b|<c><f>1+2</f><v/></c>", "c|<c t='str'><f>T(1)</f><v/></c>"];
    assert_eq!(xlsx(&rows, "").text_with_warning("without a result are empty: row 3\n"), "a=2\nb=\nc=\n");
}

#[test]
fn a_broken_or_huge_ods_sheet_is_refused() {
    ods_content("<table:table table:name='Birds'><table:table-row/><table:table-row>")
        .fails(1, &["a.ods", "Birds", "row 2"]);
    ods(&[&[cell("table:number-columns-repeated='2000000000' office:value-type='string'", "")]])
        .fails(1, &["20 million cells"]);
}

#[test]
fn hidden_rows_print_with_a_warning_and_hidden_columns_stay_out_of_the_book() {
    let rows = ["word|draft|gloss", "keel|ask Kim|Kiel", "oar|ask Lee|Ruder"];
    let [header, shown, hidden] = rows.map(xlsx_row);
    let hidden = hidden.replace("<row>", "<row hidden='1'>");
    let xlsx = format!(
        "<worksheet><cols><col min='2' max='2' hidden='1'/></cols><sheetData>{header}{shown}{hidden}</sheetData></worksheet>"
    );
    let [header, shown, hidden] = rows.map(|row| String::from_iter(row.split('|').map(word)));
    let ods = format!(
        "<table:table table:name='a'><table:table-column/><table:table-column table:visibility='collapse'/>\
         <table:table-row>{header}</table:table-row><table:table-row>{shown}</table:table-row>\
         <table:table-row table:visibility='filter'>{hidden}</table:table-row></table:table>"
    );
    for (kind, part, sheet) in [("xlsx", "xl/worksheets/sheet1.xml", xlsx), ("ods", "content.xml", ods)] {
        let all = print(kind, part, &sheet, &["-f", "book"]);
        let book = String::from_utf8_lossy(&all.bytes);
        assert!(book.contains("oar Ruder") && !book.contains("ask"), "{book}");
        assert!(
            all.messages.contains("--visible-only") && all.messages.contains("`draft`"),
            "{}",
            all.messages
        );
        assert_eq!(print(kind, part, &sheet, &["-q", "--visible-only"]).list(), "keel=Kiel");
    }
}

#[test]
fn a_cell_is_its_own_text_with_its_emphasis() {
    let raised = "<c t='inlineStr'><is><r><t>10 m</t></r><r><rPr><vertAlign val='superscript'/></rPr><t>2</t></r></is></c>";
    assert_eq!(
        xlsx(&[&format!("are|{raised}"), "lost|<c t='e'><v>#N/A</v></c>"], "").list(),
        "are=10 m², lost="
    );

    let style =
        "<style:style style:name='T1'><style:text-properties style:text-position='super 58%'/></style:style>";
    let drawn =
        word("Ruder").replace("</text:p>", "</text:p><draw:frame><text:p>Revise</text:p></draw:frame>");
    let lost = cell("office:value-type='string' calcext:value-type='error'", "#N/A");
    let rows = [
        ("word", word("gloss")),
        ("are", word("10 m<text:span text:style-name='T1'>2</text:span>")),
        ("lost", lost),
        ("oar", drawn),
    ];
    let rows =
        rows.map(|(headword, cell)| format!("<table:table-row>{}{cell}</table:table-row>", word(headword)));
    let printed = ods_content(&format!("{style}<table:table table:name='a'>{}</table:table>", rows.concat()));
    assert_eq!(printed.list(), "are=10 m², lost=, oar=Ruder");
}
