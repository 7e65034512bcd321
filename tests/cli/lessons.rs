//! A teacher's sheets: lessons, articles, and the reverse direction.

use crate::support::{Folder, HEADWORDS, Run, assert_in_order, zipped};

const NOUNS: &str =
    "Article,German,English,Plural\nder,See,lake,Seen\ndie,See,sea,\n,absterben,die off,\n,gehen,to go,\n";

#[test]
fn an_index_keeps_articles_and_tells_what_it_leaves_out() {
    let folder = Folder::new().with("a.csv", NOUNS);
    let reverse = |format: &str, more: &[&str]| {
        folder.run(&[&["-f", format, "--index", "English", "a.csv"], more].concat())
    };
    assert_in_order(
        &reverse("glossary", &[]).text_with_note("`Plural` (1)"),
        &["lake", "der See", "sea", "die See"],
    );
    assert_in_order(&reverse("book", &["--set", "columns=1"]).text(), &["lake der See", "sea die See"]);
    assert!(reverse("book", &["--hide", "Article"]).text().contains("lake See"));
    assert!(!reverse("short", &["-q"]).text().contains("der See"));
}

#[test]
fn a_finder_list_has_genders_and_puts_words_without_a_class_first() {
    let rows = "French,English,Part of Speech,Gender\nlivre,book,n,m\nréserver,book,,\n";
    let by = |field: &str| Folder::new().with("a.csv", rows).book(&["--index", field, "a.csv"]);
    assert_in_order(&by("English"), &["book réserver; n m livre"]);
    assert_in_order(&by("Gender"), &["m n livre"]);
    assert_in_order(&by("Part of Speech"), &["n m livre"]);
}

#[test]
fn an_appended_index_ignores_the_prefixes_of_its_own_language() {
    let rows = "German,English\ndie See,sea\ndie Tür,door\nabsterben,die off\ngehen,to go\n";
    let options = ["--append-index", "English", "--ignore-prefix", "die,to", "--set", "columns=1", "a.csv"];
    let printed = Folder::new().with("a.csv", rows).book(&options);
    assert_in_order(&printed, &["Index", "die off absterben", "door die Tür", "to go gehen", "sea die See"]);
}

#[test]
fn many_headwords_with_articles_draw_a_note() {
    let rows = String::from_iter(('a'..='z').map(|letter| format!("das {letter}aus,house\n")));
    let folder = Folder::new().with("a.csv", format!("word,translation\n{rows}")).with("my.frm", HEADWORDS);
    folder.run(&["-f", "my.frm", "a.csv"]).text_with_note("--ignore-prefix das");
    folder.run(&["-f", "my.frm", "--ignore-prefix", "das", "a.csv"]).text();
}

fn by_lesson(lessons: [&str; 3], more: &[&str]) -> Run {
    let rows = ["a", "b", "c"].iter().zip(lessons).map(|(word, lesson)| format!("{word}x,y,{lesson}\n"));
    let folder = Folder::new().with("a.csv", format!("word,translation,Lesson\n{}", String::from_iter(rows)));
    folder.run(&[&["-f", "glossary", "--group-by", "Lesson", "a.csv"], more].concat())
}

#[test]
fn lessons_follow_their_numbers_and_can_be_labelled() {
    assert_in_order(
        &by_lesson(["Unit 10", "Unit 9", "Unit 1"], &[]).text(),
        &["Unit 1\n", "Unit 9", "Unit 10"],
    );
    let labelled = by_lesson(["10", "4?", "2"], &["--show", "Lesson=Leçon"]).text();
    assert_in_order(&labelled, &["Leçon 2", "Leçon 4?", "Leçon 10"]);
    by_lesson(["", "1", ""], &[]).text_with_warning("2 of 3 entries have no `Lesson`");
}

#[test]
fn headings_between_the_rows_draw_a_note() {
    let rows = "word,translation\nWeek 1,\na,b\nc,d\nWeek 2,\ne,f\n";
    Folder::new().with("a.csv", rows).run(&["a.csv"]).text_with_note("`Week 1` are read as headings");
}

#[test]
fn a_list_in_no_order_has_no_letter_headings_and_a_long_name_is_whole() {
    let (rows, name) = (
        "word,translation\nax,1\nbx,2\nay,3\nby,4\naz,5\n",
        "The words of the second class for the autumn term",
    );
    let printed = Folder::new()
        .with("a.csv", rows)
        .run(&["-qf", "glossary", "--no-sort", "--name", name, "a.csv"])
        .text();
    assert!(printed.contains(name) && !printed.contains("\nB\n"), "{printed}");
}

#[test]
fn all_sheets_are_joined_by_the_names_of_their_columns() {
    let sheet = |name: &str, rows: &[&str]| {
        let cell = |text: &str| {
            format!("<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>")
        };
        let row = |row: &&str| {
            format!("<table:table-row>{}</table:table-row>", String::from_iter(row.split('|').map(cell)))
        };
        format!("<table:table table:name='{name}'>{}</table:table>", String::from_iter(rows.iter().map(row)))
    };
    let sheets = [
        sheet("Cover", &["Autumn"]),
        sheet("Week 10", &["word|translation", "door|Tür"]),
        sheet("Week 9", &["Translation|Word", "laufen|run"]),
    ];
    let workbook = zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<a/>"),
        ("content.xml", &format!("<office:document-content>{}</office:document-content>", sheets.concat())),
    ]);
    let folder = Folder::new().with("a.ods", workbook);
    let all = folder.run(&["-f", "glossary", "--sheet", "all", "--group-by", "Sheet", "a.ods"]);
    let printed = all.text_with_warning("the sheet `Cover`, which has no header");
    assert_in_order(&printed, &["Week 9", "\nrun", "laufen", "Week 10", "\ndoor", "Tür"]);
    folder.run(&["--sheet", "2", "--sheet", "3", "a.ods"]).text_with_warning("only the last --sheet");
}
