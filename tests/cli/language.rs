//! OpenTM2's part of the .frm language, where the cases do not reach.

use crate::support::{Folder, GARDEN, HEADWORDS, print, set, words};

fn entry(body: &str) -> String {
    format!("<entryprt>{body}</entryprt>")
}

#[test]
fn a_format_reads_the_same_however_it_was_saved() {
    let format = "<ENTRYPRT>\ngrün <VAR\n NAME = ’part_of-SPEECH’ >\n</entryprt>\n";
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for bytes in [
        format.as_bytes().to_vec(),
        format!("\u{FEFF}{}\x1A", format.replace('\n', "\r\n")).into(),
        format.replace('\n', "\r").replace('ü', "u\u{308}").into(),
        utf16(&format!("\u{FEFF}{format}")),
        encoding_rs::WINDOWS_1252.encode(format).0.into(),
    ] {
        let folder = Folder::new().with("my.frm", bytes).with("a.csv", "word,pos\nbed,noun\n");
        assert_eq!(folder.run(&["-q", "-f", "my.frm", "a.csv"]).text(), "grün noun\n");
    }
}

#[test]
fn comments_nest_and_hide_tags() {
    let format = entry("a<comment> <comment></comment> <repeat> </comment>  \nb <variable> a < b");
    assert_eq!(print(&format, &words("x"), &[]).text(), "ab <variable> a < b\n");
}

#[test]
fn escapes_work_only_in_double_quotes() {
    let with = |value| print(&(set(&format!("page_eject={value}")) + HEADWORDS), &words("x"), &[]).text();
    assert_eq!(with(r#""\e\x41\r\n\t\\\"\f""#), "x\n\x1BA\r\n\t\\\"\x0C");
    assert_eq!(with(r"'\f'"), "x\n\\f");
    assert_eq!(with("'♀'"), "x\n\x0C");
    assert_eq!(print(HEADWORDS, &words("x"), &["--set", "page_eject=  "]).text(), "x\n");
}

#[test]
fn widths_are_display_columns() {
    let format = entry("[<var name=Headword $min=5 $max=5>][<var name=Headword $max=3 $min=3 $right>]");
    let printed = print(&format, &words("ɔ̃ŋɔ̃ŋɔ̃ŋ, 中文字"), &["--no-sort"]).text();
    assert_eq!(printed, "[ɔ̃ŋɔ̃ŋɔ̃][ɔ̃ŋɔ̃]\n[中文 ][ 中]\n");
}

#[test]
fn data_cannot_drive_a_printer_but_the_format_can() {
    let format = set("line_length=12") + &entry("\x1B\t<var name=Headword> z");
    assert_eq!(print(&format, &words("a\tb\x0C\x1Bc"), &[]).text(), "\x1B\ta b\nc z\n");
}

#[test]
fn continuation_lines_repeat_an_indent_of_up_to_half_the_line() {
    let with = |indent: usize| {
        let format = set("line_length=10") + &entry(&format!("{}<var name=Headword>", " ".repeat(indent)));
        print(&format, &words("ab cd ef\ngh"), &[]).text()
    };
    assert_eq!(with(5), "     ab cd\n     ef\n     gh\n");
    assert_eq!(with(6), "      ab\ncd ef\ngh\n");
}

#[test]
fn scripts_without_blanks_break_by_their_own_rules() {
    let wrapped = |text| print(&(set("line_length=10") + HEADWORDS), &words(text), &[]).list();
    assert_eq!(wrapped("x 中文字典。很好"), "x 中文字, 典。很好");
    assert_eq!(wrapped("ภาษาไทยโรงเรียน"), "ภาษาไทย, โรงเรียน");
    assert_eq!(wrapped("pasted\u{A0}web\u{A0}text"), "pasted\u{A0}, web\u{A0}text");
    assert_eq!(wrapped("ab well-being"), "ab, well-being");
}

#[test]
fn dates_and_times_take_any_pattern() {
    let format = entry(
        "<var sysname=$date format='d/m/yy yyyy年mm'> <var sysname=$time format='h.mm.ss PM' $min=12 $right>",
    );
    let folder = Folder::new().with("my.frm", format).with("a.json", words("x"));
    let output =
        folder.command(&["-f", "my.frm", "a.json"]).env("SOURCE_DATE_EPOCH", "97445").output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), "2/1/70 1970年01   3.04.05 am\n");
}

#[test]
fn an_entry_knows_the_page_that_each_line_begins_on() {
    let line = "<var name=Headword> <var sysname=$page_no> <var name=Headword $first_on_page>\n";
    let format = set("page_length=3 page_no=9") + &entry(&line.repeat(2));
    assert_eq!(
        print(&format, &words("a, b, c, d"), &[]).list(),
        "a 9 a, a 9 a, b 9 a, b 10 b, c 10 b, c 10 b, d 11 d, d 11 d"
    );
}

#[test]
fn the_file_name_has_no_folder() {
    let folder =
        Folder::new().with("my.frm", entry("[<var sysname=$filename>]")).with("in/a.json", words("x"));
    assert_eq!(folder.run(&["-f", "my.frm", "in/a.json"]).text(), "[]\n");
    folder.run(&["-f", "my.frm", "in/a.json", "-o", "in/out.txt"]).text();
    assert_eq!(folder.read("in/out.txt"), "[out.txt]\n");
}

#[test]
fn guide_words_follow_the_cursor_through_a_wrapped_line() {
    let head = "<pagehead><var name=Translation>-<var name=Translation $last_on_page></pagehead>";
    let format = set("page_length=3 line_length=7")
        + head
        + &entry("<repeat name=Headword><var name=Translation> </repeat>");
    let dictionary = r#"{"x": ["aa", "bb", "cc", "dd", "ee", "ff", "gg"]}"#;
    assert_eq!(print(&format, dictionary, &[]).list(), "bb-dd, aa bb, cc dd, ff-gg, ee ff, gg ");
}

#[test]
fn a_head_that_wraps_takes_its_lines_from_the_page() {
    let format = set("page_length=4 line_length=5")
        + "<pagehead><var name=Headword $last_on_page>!</pagehead>"
        + HEADWORDS;
    assert_eq!(print(&format, &words("a, b, ccccc, d"), &[]).list(), "b!, a, b, , d!, ccccc, d");
}

#[test]
fn a_late_head_that_fills_the_page_is_found_before_any_output() {
    let format = set("page_length=3 line_length=5") + "<pagehead><var name=Headword></pagehead>" + HEADWORDS;
    let many: Vec<String> = (0..9000).map(|number| number.to_string()).collect();
    print(&format, &words(&(many.join(", ") + ", zz zz zz zz zz zz")), &[])
        .fails(1, &["leave no room", "my.frm"]);
}

#[test]
fn a_missing_standard_field_warns_once() {
    let format = entry("<var name=Headword>[<var name=Synonym><var name=synonym>]");
    assert_eq!(print(&format, &words("a, b"), &[]).text_with_warning("no `Synonym`"), "a[]\nb[]\n");
}

#[test]
fn a_front_breaks_at_the_page_length_and_is_not_counted() {
    let format = set("page_length=2 page_eject=|")
        + "<dictfront>1\n2\n3</dictfront><dictback>p<var sysname=$page_no></dictback>"
        + HEADWORDS;
    assert_eq!(print(&format, GARDEN, &["--to", "dig"]).text(), "1\n2\n|3\n|bed\ndig\n|p2\n|");
}

#[test]
fn a_misspelt_tag_prints_as_text_with_a_warning() {
    let printed =
        print("<entryprt><vra name=Headword></entryprt>", GARDEN, &[]).text_with_warning("did you mean var?");
    assert!(printed.contains("<vra name=Headword>"));
    print("<entryprt><a name=top><meta name=x></entryprt>", GARDEN, &[]).text();
}
