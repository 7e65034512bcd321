//! Tables, tests and flash cards.

use std::io::{Cursor, Read};

use fastrand::Rng;

use crate::drawn::{page_size, runs};
use crate::pdf::{open, pages};
use crate::support::{Folder, Run, assert_in_order};

const LIST: &str = "Word,Translation,Lesson\nchat,cat,Two\nchien,dog,One\nmer,sea,One\nlire,read,Two\n";
/// Each column is written with letters of its own, which the heads and page numbers lack.
const ALPHABETS: [&str; 3] = ["abcmw", "dgkly", "opquz"];

fn print(list: &str, options: &str) -> Run {
    let options: Vec<&str> = options.split(' ').chain(["-q", "--set", "font=serif", "a.csv"]).collect();
    Folder::new().with("a.csv", list).run(&options)
}

fn word_body(run: &Run) -> String {
    let mut body = String::new();
    let mut archive = zip::ZipArchive::new(Cursor::new(&run.bytes)).unwrap();
    archive.by_name("word/document.xml").unwrap().read_to_string(&mut body).unwrap();
    body
}

/// With some words that are wider than any cell, and some cells that are taller than a page.
fn random_rows(random: &mut Rng) -> Vec<[String; 3]> {
    let mut rows = Vec::new();
    for _ in 0..random.usize(5..30) {
        rows.push(ALPHABETS.map(|letters| {
            let count = if random.usize(..30) == 0 { 150 } else { random.usize(1..6) };
            let word = |_| {
                let length = if random.usize(..40) == 0 { 70 } else { random.usize(3..9) };
                String::from_iter((0..length).map(|_| char::from(random.choice(letters.bytes()).unwrap())))
            };
            Vec::from_iter((0..count).map(word)).join(" ")
        }));
    }
    rows
}

fn only(letters: &str, text: &str) -> String {
    text.chars().filter(|&letter| letters.contains(letter)).collect()
}

#[test]
fn no_text_is_lost_or_leaves_its_cell_and_every_page_has_the_head_row() {
    for seed in 0..8 {
        let rows = random_rows(&mut Rng::with_seed(seed));
        let list = format!("X,Y,Z\n{}", String::from_iter(rows.iter().map(|row| row.join(",") + "\n")));
        let options = "-f table --header yes --map Headword=X --name T --no-sort --fields X,Y,Z";
        let document = open(&print(&list, &format!("{options} --pdf --set paper=a6")));
        let text = print(&list, &format!("{options} --set page_length=20")).text();
        let mut drawn = String::new();
        for page in document.get_pages().into_keys() {
            let runs = runs(&document, page);
            let heads = ["X", "Y", "Z"].map(|head| runs.iter().find(|run| run.text == head).unwrap().left);
            let edges = [heads[0], heads[1], heads[2], page_size(&document, page).0 - heads[0] + 5.0];
            for run in &runs {
                if let Some(column) =
                    ALPHABETS.iter().position(|letters| !only(letters, &run.text).is_empty())
                {
                    assert!(
                        run.left >= edges[column] - 0.1 && run.right < edges[column + 1],
                        "{seed}: {run:?}"
                    );
                }
                drawn += &run.text;
            }
        }
        for page in text.split_terminator('\x0C') {
            let head = page.lines().find(|line| line.starts_with('X')).unwrap();
            let edges = [0, head.find('Y').unwrap(), head.find('Z').unwrap(), 80];
            for (at, letter) in page.lines().flat_map(|line| line.chars().enumerate()) {
                let column = ALPHABETS.iter().position(|letters| letters.contains(letter));
                assert!(
                    column.is_none_or(|column| (edges[column]..edges[column + 1]).contains(&at)),
                    "{page}"
                );
            }
        }
        for letters in ALPHABETS {
            assert_eq!(only(letters, &drawn), only(letters, &list), "{seed}");
            assert_eq!(only(letters, &text), only(letters, &list), "{seed}");
        }
    }
}

#[test]
fn a_table_is_one_in_every_output() {
    let options = "-f table --group-by Lesson --fields Word=French,Translation";
    let text = print(LIST, options).text().split_whitespace().collect::<Vec<_>>().join(" ");
    assert_in_order(&text, &["One French Translation", "chien dog mer sea Two French", "chat cat lire read"]);
    let body = word_body(&print(LIST, &format!("{options} --output-format docx")));
    assert_eq!(["<w:tbl>", "<w:tblHeader", "<w:tc>"].map(|tag| body.matches(tag).count()), [2, 2, 12]);
    let html = print(LIST, &format!("{options} --output-format html")).text();
    assert_eq!(["</table>", "</th>", "</td>"].map(|tag| html.matches(tag).count()), [2, 4, 8]);
    assert_eq!(print(LIST, &format!("{options} --output-format rtf")).text().matches("\\row").count(), 6);
}

#[test]
fn a_turned_list_keeps_each_name_above_its_own_words() {
    for fields in ["", " --fields English,French"] {
        let text = print("French,English\nchat,cat\n", &format!("-f table --index English{fields}")).text();
        assert_in_order(&text, &["English", "French", "cat", "chat"]);
    }
}

#[test]
fn one_line_changes_a_width_or_the_rules() {
    let with = |line: &str| {
        let folder =
            Folder::new().with("a.csv", LIST).with("my.frm", format!("<include format=table>{line}"));
        folder.run(&["-q", "-f", "my.frm", "a.csv"]).text()
    };
    let column = |text: String| text.lines().find_map(|line| line.find("cat ")).unwrap();
    assert_eq!(column(with("<set sysname=$widths value='50% auto auto'>")), 41);
    assert!(with("").contains('─') && !with("<set sysname=$rules value=none>").contains('─'));
}

#[test]
fn wrong_columns_are_refused() {
    print(LIST, "-f table --fields Word,Lessen").fails(1, &["`Lessen`", "did you mean Lesson?"]);
    let names = Vec::from_iter((0..60).map(|number| format!("c{number}"))).join(",");
    let options = format!("-f table --header yes --fields {names}");
    for output in ["text", "pdf", "docx"] {
        let run = print(&format!("{names}\n{names}x\n"), &format!("{options} --output-format {output}"));
        run.fails(1, &["60 columns", "--fields"]);
    }
}

fn numbered(count: usize) -> String {
    format!("Word,Translation\n{}", String::from_iter((10..10 + count).map(|n| format!("f{n},b{n}\n"))))
}

#[test]
fn a_test_and_its_key_have_the_same_numbers_and_a_seed_keeps_its_order() {
    let text = print(&numbered(30), "-f test --shuffle 7 --limit 5").text();
    let (questions, answers) = text.split_once('\x0C').unwrap();
    let asked = Vec::from_iter(questions.split_whitespace().filter_map(|word| word.strip_prefix('f')));
    assert_eq!(asked, ["35", "11", "14", "17", "30"]);
    for (number, word) in (1..).zip(asked) {
        assert!(
            questions.contains(&format!("{number}.  f{word}")) && !questions.contains(&format!("b{word}"))
        );
        assert!(answers.contains(&format!("{number}. f{word} – b{word}")));
    }
    let folded = pages(&open(&print(&numbered(2), "-f test --set answers=fold --pdf")));
    assert!(folded.len() == 1 && folded[0].contains("1.f10b102.f11b11"), "{folded:?}");
}

#[test]
fn every_back_lies_behind_its_front() {
    for seed in 0..12 {
        let mut random = Rng::with_seed(seed);
        let (across, down, count) = (random.usize(1..5), random.usize(1..5), random.usize(1..40));
        let flip = ["long", "short"][seed as usize % 2];
        let paper = ["a4", "a4", "letter-landscape"][seed as usize % 3];
        let options = format!("-f cards --set cards={across}x{down} --set flip={flip} --set paper={paper}");
        let document = open(&print(&numbered(count), &format!("{options} --pdf")));
        let sheets = count.div_ceil(across * down);
        assert_eq!(document.get_pages().len(), 2 * sheets);
        let (width, height) = page_size(&document, 1);
        // Turning a sheet on an upright edge mirrors it from left to right.
        let mirrors_across = (flip == "long") == (height > width);
        let mut pairs = 0;
        for page in (1..).step_by(2).take(sheets) {
            let backs = runs(&document, page + 1);
            for front in runs(&document, page) {
                let back = backs.iter().find(|back| back.text[1..] == front.text[1..]).unwrap();
                let (mut middle, mut baseline) = ((back.left + back.right) / 2.0, back.baseline);
                if mirrors_across {
                    middle = width - middle;
                } else {
                    baseline = height - baseline;
                }
                assert!(
                    (middle - (front.left + front.right) / 2.0).abs() < 2.0,
                    "{options}: {front:?} {back:?}"
                );
                assert!((baseline - front.baseline).abs() < 30.0, "{options}: {front:?} {back:?}");
                pairs += 1;
            }
        }
        assert_eq!(pairs, count);
    }
    let body = word_body(&print(&numbered(3), "-f cards --set cards=2x2 --output-format docx"));
    assert_in_order(&body, &["f10", "f11", "f12", "b11", "b10", "</w:tr>", "</w:tc>", "b12"]);
}

#[test]
fn a_cards_type_shrinks_until_its_text_cannot_fit() {
    let card = |words: usize| {
        print(&format!("Word,Translation\nwren,{}\n", "bird ".repeat(words)), "-f cards --pdf")
    };
    assert_eq!(pages(&open(&card(120)))[1], "bird".repeat(120));
    card(3000).fails(1, &["`wren`", "card"]);
}
