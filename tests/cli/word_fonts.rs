//! Fonts and scripts in Word and RTF.

use std::io::{Cursor, Read};

use crate::support::{Folder, Run, renamed_font};

const WORDS: &str = "Word,Translation\nwater,\"पानी\nน้ำ\"\nbook,كتاب\nhill,山\n";

fn part(docx: &Run, name: &str) -> Option<Vec<u8>> {
    assert_eq!(docx.status, 0, "{}", docx.messages);
    let mut bytes = Vec::new();
    zip::ZipArchive::new(Cursor::new(&docx.bytes))
        .unwrap()
        .by_name(name)
        .ok()?
        .read_to_end(&mut bytes)
        .unwrap();
    Some(bytes)
}

fn xml(docx: &Run, name: &str) -> String {
    String::from_utf8(part(docx, &format!("word/{name}.xml")).unwrap()).unwrap()
}

fn with_font(permissions: u8, options: &[&str]) -> Run {
    let folder = Folder::new().with("a.csv", WORDS).with("a.ttf", renamed_font(permissions));
    let usual = [
        "a.csv",
        "--output-format",
        "docx",
        "--font-file",
        "a.ttf",
        "--set",
        "font=Absent, XejaVu Serif, sans",
    ];
    folder.run(&[&usual, options].concat())
}

#[test]
fn the_first_font_that_is_there_is_embedded_as_word_does_it() {
    let docx = with_font(0, &[]);
    let table = xml(&docx, "fontTable");
    assert!(table.contains(r#"w:name="XejaVu Serif"><w:altName w:val="Arial"/>"#), "{table}");
    assert!(
        xml(&docx, "styles")
            .contains(r#"w:ascii="XejaVu Serif" w:hAnsi="XejaVu Serif" w:eastAsia="XejaVu Serif""#)
    );
    assert!(xml(&docx, "settings").contains("<w:embedTrueTypeFonts/>"));

    let key = table.split("w:fontKey=\"{").nth(1).unwrap()[..36].replace('-', "");
    let mut font = part(&docx, "word/fonts/font1.odttf").unwrap();
    for (at, byte) in font.iter_mut().take(32).enumerate() {
        *byte ^= u8::from_str_radix(&key[30 - 2 * (at % 16)..][..2], 16).unwrap();
    }
    assert!(font == renamed_font(0));
}

#[test]
fn a_licence_or_a_setting_keeps_a_font_out() {
    // OpenType's bits for restricted, for viewing only, and for editing.
    for (permissions, setting, is_embedded) in
        [(2, "yes", false), (4, "yes", false), (8, "yes", true), (0, "no", false)]
    {
        let docx = with_font(permissions, &["--set", &format!("embed_fonts={setting}")]);
        assert_eq!(part(&docx, "word/fonts/font1.odttf").is_some(), is_embedded, "{permissions}");
        assert_eq!(
            xml(&docx, "fontTable").contains(r#"w:name="Absent"><w:altName w:val="Arial"/>"#),
            !is_embedded
        );
    }
}

#[test]
fn complex_scripts_line_breaks_and_the_gutter_follow_words_rules() {
    let folder = Folder::new().with("a.csv", WORDS);
    let print = |kind: &str, more: &[&str]| {
        folder.run(
            &[&["-q", "a.csv", "-f", "paperback", "--set", "embed_fonts=no", "--output-format", kind], more]
                .concat(),
        )
    };
    let docx = print("docx", &[]);
    assert!(xml(&docx, "settings").contains("<w:doNotExpandShiftReturn/>"));
    let document = xml(&docx, "document");
    for (text, mark) in [("पानी", "<w:cs/>"), ("น้ำ", "<w:cs/>"), ("كتاب", "<w:rtl/>")] {
        let run = document.split("<w:r>").find(|run| run.contains(text)).unwrap();
        assert!(run.contains(mark), "{run}");
    }
    let rtf = print("rtf", &[]).text();
    assert!(rtf.contains("Charis SIL{\\*\\falt Times New Roman};"));
    let paragraph = |word: &str| rtf.split("\\pard").find(|paragraph| paragraph.contains(word)).unwrap();
    assert!(paragraph("water").contains("\\ql") && !paragraph("hill").contains("\\ql"));
    assert!(paragraph("hill").contains("\\afs18\\ltrch\\dbch\\af0"));

    // A gutter of an inch, beside margins of half an inch.
    let bound = ["--set", "direction=rtl", "--set", "margin=0.5in", "--set", "gutter=1in"];
    let document = xml(&print("docx", &bound), "document");
    assert!(
        document.contains(r#"w:right="2160" w:bottom="720" w:left="720""#)
            && document.contains(r#"w:gutter="0""#)
    );
    assert!(print("rtf", &bound).text().contains("\\margl720\\margr2160"));
}
