//! Front matter, the gutter and the cover.

use fastrand::Rng;
use lopdf::Document;

use crate::drawn::{page_size, runs};
use crate::pdf::{open, pages};
use crate::support::{Folder, HEADWORDS, picture, set, words};

const INCH: f32 = 72.0;

fn numbered_words(count: usize) -> String {
    words(&Vec::from_iter((0..count).map(|number| format!("w{number:04}"))).join(", "))
}

#[test]
fn each_number_in_the_contents_is_the_true_page() {
    for seed in 0..6 {
        let mut random = Rng::with_seed(seed);
        // The contents take from one page to several, and the gutter widens past 60 pages.
        let count = random.usize(2..45);
        let chapter =
            |number| format!("# Chapter{number}x\n\n{}\n\n", "some words ".repeat(random.usize(1..150)));
        let text = String::from_iter((0..count).map(chapter));
        let project = format!(
            "dictionary = 'a.csv'\nformat = 'paperback'\nset = ['font=serif', 'paper=a6', 'columns=1', 'facing={}']\n\
            [[part]]\nkind = 'title'\n[[part]]\nkind = 'contents'\n\
            [[part]]\nkind = 'text'\nfile = 'a.md'\nnew-pages = {}\n\
            [[part]]\nkind = 'entries'\ntitle = 'Chapter{count}x'\n\
            [[part]]\nkind = 'index'\nfield = 'Translation'\ntitle = 'Chapter{}x'\n",
            ["yes", "no"][seed as usize % 2],
            random.bool(),
            count + 1
        );
        let list = String::from_iter((0..random.usize(1..90)).map(|number| format!("w{number},t{number}\n")));
        let folder = Folder::new().with("a.md", text).with("a.csv", format!("Word,Translation\n{list}"));
        let folder = folder.with("book.toml", project);
        let document = open(&folder.run(&["-q", "--project", "book.toml", "--pdf"]));
        let pages = pages(&document);
        for number in 0..count + 2 {
            let title = format!("Chapter{number}x");
            let listed = pages.iter().find_map(|page| page.split_once(&format!("{title}."))).unwrap().1;
            let listed = listed.trim_start_matches('.').split("Chapter").next().unwrap();
            let page = pages.iter().rposition(|page| page.contains(&title)).unwrap() as u32 + 1;
            let drawn = runs(&document, page);
            let mut head = drawn.iter().filter(|run| (run.baseline - drawn[0].baseline).abs() < 1.0);
            assert!(head.any(|run| run.text.trim() == listed), "{seed}: {title} is not on page {listed}");
        }
    }
}

/// A book of one word to a page, with its cover.
fn thick_book(page_count: usize, settings: &str) -> (Document, Document) {
    let settings = format!(
        "syntax=3 font=serif paper=6x9in margin=0.5in facing=yes gutter=auto links=no page_length=1 {settings}"
    );
    let folder =
        Folder::new().with("my.frm", set(&settings) + "<set sysname=$font_size value=10>" + HEADWORDS);
    let folder = folder.with("a.json", numbered_words(page_count));
    let run = folder.run(&["-f", "my.frm", "a.json", "--name", "Thick", "--pdf", "--cover", "cover.pdf"]);
    (open(&run), Document::load(folder.path("cover.pdf")).unwrap())
}

#[test]
fn the_gutter_and_the_cover_follow_the_page_count() {
    let mut random = Rng::with_seed(1);
    for (service, counts, inner, per_page, extra) in [
        ("kdp", 24..=78, 0.5, 0.002_252, 0.0),
        ("kdp", 300..=300, 0.5, 0.002_252, 0.0),
        ("kdp", 302..=500, 0.625, 0.002_252, 0.0),
        ("kdp paper_stock=cream", 502..=700, 0.75, 0.0025, 0.0),
        ("lulu", 62..=80, 0.625, 1.0 / 444.0, 0.06),
        ("lulu", 152..=400, 1.0, 1.0 / 444.0, 0.06),
    ] {
        let count = random.usize(counts) / 2 * 2;
        let (book, cover) = thick_book(count, &format!("service={service}"));
        assert_eq!(book.get_pages().len(), count);
        let starts = [1, 2].map(|page| runs(&book, page)[0].left / INCH);
        assert!((starts[0] - inner).abs() < 0.01 && (starts[1] - 0.5).abs() < 0.01, "{count}: {starts:?}");
        let (width, height) = page_size(&cover, 1);
        let spine = count as f32 * per_page + extra;
        assert!((width / INCH - 12.25 - spine).abs() < 0.002 && height == 9.25 * INCH, "{count}: {width}");
        assert_eq!(pages(&cover)[0].matches("Thick").count(), if count > 80 { 2 } else { 1 }, "{count}");
    }
    let (_, cover) = thick_book(30, "service=ingram spine=0.5in");
    assert_eq!(page_size(&cover, 1).0, 12.75 * INCH);
}

#[test]
fn faults_of_the_imprint_and_the_cover_are_told() {
    let folder =
        Folder::new().with("a.csv", "Word,Translation\nwren,bird\n").with("logo.png", picture(900, 900));
    let run = |options: &str| {
        let book = ["-f", "paperback", "--set", "font=serif", "a.csv", "-o", "a.pdf"];
        folder.run(&Vec::from_iter(book.into_iter().chain(options.split(' '))))
    };
    run("--about isbn=978-0-306-40615-8").fails(2, &["ISBN", "the last would be 7"]);
    run("--about autor=Me").fails(2, &["did you mean author?"]);
    run("--about logo=gone.png").fails(1, &["gone.png"]);
    run("--cover cover.pdf --set service=ingram").fails(1, &["spine", "IngramSpark"]);
    assert!(!folder.path("a.pdf").exists() && !folder.path("cover.pdf").exists());
    run("--set service=kdp").text_with_warning("24");
    run("--about logo=logo.png --about isbn=978-0-306-40615-7 --about author=Us").text();
    let document = Document::load(folder.path("a.pdf")).unwrap();
    assert!(pages(&document)[0].contains("Us"));
    assert_eq!(document.get_page_images(document.get_pages()[&1]).unwrap().len(), 1);
}
