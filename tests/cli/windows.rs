//! What is different on Windows.

use std::fs::{self, OpenOptions};
use std::os::windows::fs::OpenOptionsExt;

use crate::support::Folder;

const WORDS: &str = "word,translation\nwren,Zaunkönig\n";

fn names(folder: &Folder) -> Vec<String> {
    let files = fs::read_dir(folder.path("")).unwrap();
    let mut names = Vec::from_iter(files.map(|file| file.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn names_may_have_accents_chinese_and_wildcards() {
    let folder = Folder::new().with("Vögel 鸟.csv", WORDS).with("é.csv", WORDS).with("other.txt", "a - b");
    folder.run(&["*.csv", "--output-dir", "Bücher 书"]).text();
    for name in ["Vögel 鸟.txt", "é.txt"] {
        assert!(folder.read(&format!("Bücher 书\\{name}")).contains("Zaunkönig"));
    }
    assert!(!folder.path("Bücher 书\\other.txt").exists());
}

#[test]
fn paths_may_have_drive_letters_and_backslashes() {
    let folder = Folder::new().with("book/data/words.csv", WORDS);
    let [words, output] =
        ["book\\data\\words.csv", "a.txt"].map(|name| folder.path(name).display().to_string());
    assert_eq!(&words[1..3], ":\\");
    folder.run(&[&words, "-o", &output]).text();
    assert!(folder.read("a.txt").contains("Zaunkönig"));
    folder.run(&[&words, "-o", "BOOK/DATA/WORDS.CSV"]).fails(1, &["would overwrite"]);

    for (number, dictionary) in ["data\\words.csv", &words].into_iter().enumerate() {
        let project = format!("dictionary = '{dictionary}'\r\noutput = 'out\\{number}.txt'\r\n");
        fs::write(folder.path("book/book.toml"), project).unwrap();
        folder.run(&["--project", "book\\book.toml"]).text();
        assert_eq!(folder.read(&format!("book/out/{number}.txt")), folder.read("a.txt"));
    }
    for output in ["CON", "LPT1", "C:a.txt", "\\a.txt", "..\\a.txt", "data\\words.csv:stream"] {
        fs::write(
            folder.path("book/book.toml"),
            format!("dictionary = 'data\\words.csv'\noutput = '{output}'"),
        )
        .unwrap();
        folder.run(&["--project", "book\\book.toml"]).fails(1, &["its own folder"]);
    }
}

#[cfg(feature = "pdf")]
#[test]
fn a_font_that_the_user_has_installed_is_found() {
    use crate::support::renamed_font;
    let font = renamed_font(0);
    let folder = Folder::new().with("a.csv", WORDS);
    let arguments = ["a.csv", "-o", "a.pdf", "--set", "font=XejaVu Serif"];
    folder.run(&arguments).fails(1, &["no font family"]);
    let home = Folder::new().with("AppData/Local/Microsoft/Windows/Fonts/a.ttf", font);
    assert!(folder.command(&arguments).env("USERPROFILE", home.path("")).output().unwrap().status.success());
}

#[test]
fn hints_are_quoted_for_cmd() {
    let folder = Folder::new().with(
        "a.csv",
        "word,translation,Unit Name\nwren,Zaunkönig,Unit 1\nauk,Alk,\ntern,Seeschwalbe,Unit 2\nowl,Eule,\n",
    );
    let messages = folder.run(&["a.csv"]).messages;
    assert!(messages.contains("--group-by \"Unit Name\""), "{messages}");
}

#[test]
fn an_output_that_is_open_elsewhere_stays_as_it_was() {
    // Word lets others only read. Many viewers let them write too, but not replace the file.
    const READ: u32 = 1;
    const WRITE: u32 = 2;
    for sharing in [READ, READ | WRITE] {
        let folder = Folder::new().with("a.csv", WORDS).with("a.docx", "old");
        let held = OpenOptions::new().read(true).share_mode(sharing).open(folder.path("a.docx")).unwrap();
        folder.run(&["a.csv", "-o", "a.docx"]).fails(1, &["a.docx", "close it"]);
        drop(held);
        assert_eq!(
            (folder.read("a.docx").as_str(), names(&folder)),
            ("old", vec!["a.csv".into(), "a.docx".into()])
        );
    }
}
