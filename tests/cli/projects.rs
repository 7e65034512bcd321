//! Project files, their parts, and the messages about them.

use std::fs;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::{Folder, GARDEN, assert_in_order, data_files, picture};

const WORDS: &str = "Word,Meaning,Topic\nwren,Zaunkönig,birds\nbee,Biene,insects\nlark,Lerche,birds\n";

fn folder(project: &str) -> Folder {
    Folder::new().with("words.csv", WORDS).with("book.toml", project)
}

fn names(folder: &Folder, inside: &str) -> Vec<String> {
    let entries = fs::read_dir(folder.path(inside)).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_saved_project_gives_the_bytes_of_its_command_for_every_input() {
    for input in data_files("inputs", "") {
        let name = format!("data/{}", input.file_name().unwrap().to_str().unwrap());
        let folder = Folder::new().with(&name, fs::read(&input).unwrap()).with("sub/.keep", "");
        for (project, options) in
            [("plain.toml", vec![]), ("sub/book.toml", vec!["-f", "book", "--output-format", "docx"])]
        {
            let command = [options.as_slice(), &[&name]].concat();
            let saving = folder.run(&[command.as_slice(), &["--save-project", project]].concat());
            assert_eq!((saving.status, saving.bytes.len()), (0, 0), "{name}: {}", saving.messages);
            let (direct, saved) = (folder.run(&command), folder.run(&["--project", project]));
            assert!(direct.status == 0 && direct.bytes == saved.bytes, "{name}: {}", folder.read(project));
        }
    }
}

#[test]
fn every_kind_of_value_survives_saving() {
    let folder = Folder::new()
        .with("garden.json", GARDEN)
        .with("a b.md", "# One")
        .with("two.md", "Two")
        .with("order.txt", "&z < a");
    #[rustfmt::skip]
    let command = [
        "garden.json", "-f", "book", "--set", "columns=1", "--set", "page_eject=\\x1B\"", "--set", "$Columns=2",
        "--preface", "a b.md", "--preface", "two.md", "--append-index", "Translation", "--rules", "order.txt",
        "--locale", "de_DE.UTF-8", "--strength", "2", "--case-first", "UPPER", "--numeric", "--pages", "1-",
        "--newline", "crlf", "--output-encoding", "cp850", "--show", "Part of Speech=Class", "--hide", "Comments",
        "--where", "Headword LIKE '*'", "--ignore-prefix", "the,a", "--name", "Say \"garden\"", "--input-format", "json",
    ];
    assert_eq!(folder.run(&[&command[..], &["--save-project", "book.toml"]].concat()).status, 0);
    let direct = folder.run(&command);
    assert_eq!(direct.status, 0, "{}", direct.messages);
    assert!(direct.bytes == folder.run(&["--project", "book.toml"]).bytes, "{}", folder.read("book.toml"));
}

#[test]
fn guesses_are_saved_under_comments_and_can_be_corrected() {
    let folder =
        Folder::new().with("words.csv", b"Kiriwi,Deutsch\nbamuri,K\xE4se\ntovi,Br\xF6tchen\n".as_slice());
    folder.run(&["words.csv", "-f", "short", "--save-project", "book.toml"]);
    let text = folder.read("book.toml");
    for key in ["encoding = ", "header = \"yes\"", "Headword = \"Kiriwi\"", "Translation = \"Deutsch\""] {
        let above = text[..text.find(key).expect(&text)].lines().last().unwrap();
        assert!(above.starts_with("# Guessed"), "{text}");
    }
    assert_in_order(&folder.run(&["--project", "book.toml"]).text(), &["bamuri", "Käse"]);
    let turned = text
        .replace("\"Kiriwi\"", "\"1\"")
        .replace("\"Deutsch\"", "\"Kiriwi\"")
        .replace("\"1\"", "\"Deutsch\"");
    assert_in_order(
        &folder.with("book.toml", turned).run(&["--project", "book.toml"]).text(),
        &["Brötchen", "tovi"],
    );
}

#[test]
fn saving_replaces_nothing_and_saves_nothing_that_would_not_build() {
    let folder = folder("# mine").with("sub/.keep", "");
    folder.run(&["words.csv", "--save-project", "book.toml"]).fails(1, &["never replaces"]);
    folder.run(&["words.csv", "-o", "a.txt", "--save-project", "sub/b.toml"]).fails(2, &["outside"]);
    folder.run(&["words.csv", "--hide", "Tpic", "--save-project", "sub/b.toml"]).fails(1, &["Topic"]);
    assert_eq!(
        (folder.read("book.toml"), names(&folder, "sub")),
        ("# mine".into(), vec![".keep".to_owned()])
    );
}

#[test]
fn a_fault_is_shown_at_its_line_and_nothing_is_written() {
    for (lines, line, words) in [
        ("formt = 'book'", 3, "did you mean format?"),
        ("word_by_word = true", 3, "did you mean word-by-word?"),
        ("list-fields = true", 3, "only inform"),
        ("numeric = 'yes'", 3, "true or false"),
        ("name = 5", 3, "text in quotes"),
        ("hide = [\n'Topic',\n3]", 5, "wrong type"),
        ("strength = 9", 3, "1 to 5"),
        ("newline = 'crl'", 3, "did you mean crlf?"),
        ("[set]\ncolumns = 1\npapr = 'a5'", 5, "$paper"),
        ("[set]\ncolumns = 1\nformat = 'book'", 5, "move it above"),
        ("name = “Birds”", 3, "straight quotes"),
        ("name =\u{A0}'Birds'", 3, "no-break space"),
        ("rules = 'C:\\order.txt'", 3, "there is no file"),
        ("preface = ['book.toml',\n'gone.md']", 4, "there is no file `gone.md`"),
        ("format = 'bok'", 3, "did you mean book?"),
        ("hide = 'Tpic'", 3, "did you mean Topic?"),
        ("version = 2\nnovelty = 1", 3, "version 2"),
        ("alphabet = 'a b'\nrules = 'words.csv'", 4, "cannot be used with"),
        ("[[part]]\nkind = 'txt'", 4, "did you mean text?"),
        ("[[part]]\nkind = 'text'", 3, "has no `file`"),
        ("[[part]]\nkind = 'title'", 3, "no part holds the entries"),
        ("[[part]]\nkind = 'index'\nfield = 'Topic'", 3, "no entries before it"),
        ("[[part]]\nkind = 'entries'\nbooklet = true", 5, "whole book"),
        ("[[part]]\nkind = 'entries'\n[[part]]\nkind = 'index'\nfield = 'Tpic'", 7, "did you mean Topic?"),
        ("preface = 'words.csv'\n[[part]]\nkind = 'entries'", 3, "[[part]]"),
    ] {
        let folder =
            folder(&format!("dictionary = 'words.csv'\noutput = ['out/a.txt', 'out/a.html']\n{lines}\n"));
        folder.run(&["--project", "book.toml"]).fails(1, &[&format!("book.toml:{line}:"), "^", words]);
        assert_eq!(names(&folder, ""), ["book.toml", "words.csv"], "{lines}");
    }
}

#[test]
fn a_project_file_writes_only_plain_files_in_its_folder() {
    let elsewhere = Folder::new();
    let absolute = elsewhere.path("a.txt").display().to_string();
    #[cfg_attr(
        windows,
        expect(unused_mut, clippy::useless_vec, reason = "links need special rights on Windows")
    )]
    let mut outputs = vec!["../a.txt", "out/../../a.txt", ".profile", ".git/config", &absolute];
    let folder = Folder::new().with("book/words.csv", WORDS);
    #[cfg(unix)]
    {
        use std::os::unix::fs::symlink;
        symlink(elsewhere.path(""), folder.path("book/door")).unwrap();
        symlink(elsewhere.path("new.txt"), folder.path("book/dangling.txt")).unwrap();
        symlink(".hidden", folder.path("book/masked.txt")).unwrap();
        outputs.extend(["door/a.txt", "door/new/a.txt", "dangling.txt", "masked.txt", "/dev/null"]);
    }
    for (output, key) in outputs.iter().flat_map(|output| [(output, "output"), (output, "output-dir")]) {
        fs::write(folder.path("book/book.toml"), format!("dictionary = 'words.csv'\n{key} = '{output}'"))
            .unwrap();
        folder.run(&["--project", "book/book.toml"]).fails(1, &["book.toml:2:", "its own folder"]);
    }
    assert_eq!((names(&folder, ""), names(&elsewhere, "")), (vec!["book".to_owned()], vec![]));
    // The command line may name any.
    assert_eq!(folder.run(&["--project", "book/book.toml", "-o", &absolute]).text(), "");
    assert!(elsewhere.read("a.txt").contains("wren"));
}

#[test]
fn the_command_line_wins_and_tables_merge() {
    let folder = folder(
        "dictionary = 'words.csv'\nformat = 'book'\nhide = ['Topic']\nalphabet = 'w l b a c d e f g h i j k m n o p q r'\n\
         [set]\ncolumns = 1\npage_eject = '<end>'\nline_length = 30",
    );
    let own = folder.run(&["--project", "book.toml"]).text();
    assert_in_order(&own, &["<end>", "\nwren Zaunkönig\n", "\nbee Biene\n"]);
    let folder = folder.with("order.txt", "&a < l");
    let changed = folder
        .run(&[
            "--project",
            "book.toml",
            "-q",
            "--set",
            "page_eject=<eject>",
            "--hide",
            "Meaning",
            "--rules",
            "order.txt",
        ])
        .text();
    assert_in_order(&changed, &["<eject>", "\nlark", "Topic: birds", "\nbee"]);
    assert!(
        !changed.contains("Lerche")
            && changed.lines().all(|line| line.replace("<eject>", "").chars().count() <= 30)
    );
}

#[test]
fn a_hint_names_a_key_for_a_file_and_an_option_for_a_command() {
    let folder = folder("dictionary = 'words.csv'").with("words.csv", format!("{WORDS},Amsel,birds\n"));
    folder.run(&["--project", "book.toml"]).text_with_warning("`Headword = \"FIELD\"` under [map]");
    folder.run(&["words.csv"]).text_with_warning("--map Headword=FIELD");
    folder.run(&["--project", "book.toml", "--group-by", "x"]).fails(1, &["--group-by names"]);
}

const PARTS: &str = r#"
dictionary = "words.csv"
format = "book"
hide = "Topic"
set.columns = 1
output = ["out/book.txt", "out/book.html", "out/book.rtf"]
part = [
    { kind = "title", title = "Birds and Bees" },
    { kind = "text", file = "text.md", title = "Preface" },
    { kind = "entries" },
    { kind = "index", field = "Translation", title = "German", alphabet = "z l b a c e g h i k n o ö r u" },
    { kind = "text", file = "text.md", title = "Between" },
    { kind = "entries", title = "By topic", format = "glossary", group-by = "Topic", from = "l" },
    { kind = "entries", title = "Fish", dictionary = "fish.csv", hide = [] },
    { kind = "text", file = "text.md", title = "Appendix" },
]
"#;

#[test]
fn a_book_is_its_parts_in_their_order_in_every_output() {
    let folder = folder(PARTS).with("text.md", "Some prose.").with("fish.csv", "Word,Meaning\neel,Aal\n");
    assert_eq!(folder.run(&["--project", "book.toml"]).text(), "");
    let order = [
        "Birds and Bees",
        "Preface",
        "Some prose.",
        "Biene",
        "Lerche",
        "German",
        "wren",
        "lark",
        "Biene",
        "Between",
        "By topic",
        "birds",
        "lark",
        "wren",
        "Fish",
        "Aal",
        "Appendix",
        "Some prose.",
    ];
    for name in ["out/book.txt", "out/book.html", "out/book.rtf"] {
        assert_in_order(&folder.read(name), &order);
    }
    let text = folder.read("out/book.txt");
    let numbers =
        Vec::from_iter(text.split('\x0C').skip(1).filter_map(|page| page.split_whitespace().last()));
    assert_eq!(numbers, ["ii", "1", "2", "3", "4", "5", "6"]);
    // The two formats share the styles that they define alike.
    let page = folder.read("out/book.html");
    assert!(page.contains(".entry-2 {") && !page.contains("headword-2"), "{page}");
    assert_eq!(folder.read("out/book.rtf").matches("\\pgnrestart").count(), 2);
}

#[test]
fn a_warning_is_given_once_for_several_outputs() {
    let folder = folder("dictionary = '-'\noutput = ['a.txt', 'a.html', 'a.docx']\nnewline = 'crlf'");
    folder
        .pipe(&["--project", "book.toml"], &format!("{WORDS},Amsel,birds\n"))
        .text_with_warning("no headword");
    assert!(folder.read("a.txt").contains("wren\r\n") && folder.read("a.html").contains("wren"));
}

#[test]
fn no_file_that_was_read_is_overwritten() {
    let terms = "http://cldf.clld.org/v1.0/terms.rdf#";
    let metadata = serde_json::json!({"@context": "http://www.w3.org/ns/csvw", "dc:conformsTo": format!("{terms}Dictionary"), "tables": [
        {"url": "entries.csv", "dc:conformsTo": format!("{terms}EntryTable"), "tableSchema": {"columns": [
            {"name": "ID", "propertyUrl": format!("{terms}id")}, {"name": "Form", "propertyUrl": format!("{terms}headword")}]}},
        {"url": "senses.csv", "dc:conformsTo": format!("{terms}SenseTable"), "tableSchema": {"columns": [
            {"name": "Text", "propertyUrl": format!("{terms}description")}, {"name": "Of", "propertyUrl": format!("{terms}entryReference")}]}},
    ]});
    let folder = folder("dictionary = 'words.csv'\noutput = ['new.txt', 'book.toml']")
        .with("cldf-metadata.json", metadata.to_string())
        .with("entries.csv", "ID,Form\n1,cat\n")
        .with("senses.csv", "Text,Of\na pet,1\n")
        .with("a.sfm", "\\lx a\n\\ge b\n\\pc p.png\n")
        .with("p.png", picture(700, 700));
    for (arguments, file) in [
        (["cldf-metadata.json", "-o", "entries.csv"].as_slice(), "entries.csv"),
        (&["cldf-metadata.json", "--list-fields", "-o", "senses.csv"], "senses.csv"),
        (&["a.sfm", "--output-format", "html", "-o", "p.png"], "p.png"),
        (&["--project", "book.toml"], "book.toml"),
    ] {
        let before = fs::read(folder.path(file)).unwrap();
        folder.run(arguments).fails(1, &["would overwrite", file]);
        assert_eq!(fs::read(folder.path(file)).unwrap(), before);
    }
    assert!(!folder.path("new.txt").exists());
}

#[test]
fn messages_can_be_lines_of_json() {
    let folder =
        folder("dictionary = 'words.csv'\nformt = 1").with("words.csv", format!("{WORDS},Amsel,birds\n"));
    let messages = |arguments: &[&str]| -> Vec<Value> {
        let run = folder.run(&[&["--message-format", "json"], arguments].concat());
        run.messages.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    };
    let [warning] = &messages(&["words.csv"])[..] else { panic!() };
    assert_eq!(
        [&warning["severity"], &warning["code"], &warning["file"]],
        ["warning", "no-headword", "words.csv"]
    );
    assert!(warning["help"].as_str().unwrap().contains("--map"));
    let [error] = &messages(&["--project", "book.toml"])[..] else { panic!() };
    assert_eq!(
        [&error["severity"], &error["code"], &error["message"]],
        ["error", "bad-project", "unknown key `formt`"]
    );
    assert_eq!(error["line"], 2);
    assert_eq!(messages(&["words.csv", "--nonsense"])[0]["code"], "usage");
    assert_eq!(messages(&["gone.csv"])[0]["code"], "cannot-read");
    assert!(messages(&["words.csv", "-q"]).is_empty());
}

#[test]
fn watching_builds_again_and_outlives_an_error() {
    struct Killed(std::process::Child);
    impl Drop for Killed {
        fn drop(&mut self) {
            _ = self.0.kill();
            _ = self.0.wait();
        }
    }
    let folder = folder("dictionary = 'words.csv'\noutput = 'book.txt'");
    let mut command = folder.command(&["--project", "book.toml", "--watch"]);
    let _watcher = Killed(command.stderr(fs::File::create(folder.path("log")).unwrap()).spawn().unwrap());
    let wait_for = |name: &str, text: &str| {
        // Only a guard against hanging.
        let start = Instant::now();
        while !fs::read_to_string(folder.path(name)).is_ok_and(|whole| whole.contains(text)) {
            assert!(
                start.elapsed() < Duration::from_secs(120),
                "no {text} in {name}: {}",
                folder.read("log")
            );
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    let save = |name: &str, text: &str| {
        fs::write(folder.path("draft"), text).unwrap();
        fs::rename(folder.path("draft"), folder.path(name)).unwrap();
    };
    wait_for("book.txt", "wren");
    save("words.csv", &format!("{WORDS}owl,Eule,birds\n"));
    wait_for("book.txt", "owl");
    save("book.toml", "dictionary = 'words.csv'\noutput = 'book.txt'\npreface = 'later.md'");
    wait_for("log", "there is no file `later.md`");
    assert!(folder.read("book.txt").contains("owl"));
    save("later.md", "At last.");
    wait_for("book.txt", "At last.");
    folder.run(&["words.csv", "--watch"]).fails(2, &["needs an output file"]);
}

#[test]
fn a_label_changes_nothing_else_and_hiding_holds_on_every_level() {
    let text = "\\lx bamuri\n\\ge paddle\n\\de an oar\n\\et *one\n\\se bamuri tovi\n\\ge fruit\n\\et *two\n";
    let folder = Folder::new().with("a.sfm", text);
    let book = folder.book(&[
        "a.sfm",
        "--append-index",
        "Translation",
        "--show",
        "Translation=Finder",
        "--hide",
        "Etymology",
    ]);
    assert_in_order(&book, &["\nbamuri an oar\n", "bamuri tovi fruit\n", "Finder"]);
    assert!(folder.book(&["a.sfm", "--show", "Translation"]).contains("paddle – an oar"));
}

#[test]
fn a_reference_to_an_entry_that_is_not_selected_draws_a_warning() {
    let folder = Folder::new().with("a.sfm", "\\lx bamuri\n\\ge paddle\n\\cf tovi\n\n\\lx tovi\n\\ge peel\n");
    folder.run(&["a.sfm", "-f", "book", "--to", "c"]).text_with_warning("not selected: `tovi`");
    folder.run(&["a.sfm", "-f", "book", "--to", "z"]).text();
}

#[test]
fn the_name_of_the_index_in_a_foot_makes_no_finder_list() {
    let format = "<set sysname=$syntax value=2><entryprt><flow><var name=Headword> <var name=Translation></flow></entryprt>";
    let foot = "<pagefoot><flow>by <var sysname=$index></flow></pagefoot>";
    let words = "\\lx bamuri\n\\de a short oar, for canoes\n\\ge oar (short)\n";
    let folder = Folder::new()
        .with("a.sfm", words)
        .with("plain.frm", format)
        .with("foot.frm", format!("{format}{foot}"));
    let first_line = |name| {
        folder
            .run(&["a.sfm", "-q", "-f", name, "--index", "Definition"])
            .text()
            .lines()
            .next()
            .map(String::from)
    };
    assert_eq!(first_line("foot.frm"), first_line("plain.frm"));
}

#[test]
fn text_between_rules_prints_unless_it_is_front_matter() {
    let folder = folder("")
        .with("p.md", "---\ntitle: Secret\n---\nFirst.\n\n---\nThanks to the elders.\n\n---\n\nLast.\n");
    let book = folder.book(&["words.csv", "--preface", "p.md"]);
    assert_in_order(&book, &["First.", "elders", "Last."]);
    assert!(!book.contains("Secret"));
}

#[test]
fn every_option_that_a_message_mentions_exists_and_none_is_spelt_out() {
    let help = Folder::new().run(&["--help"]).text();
    let mut folders = vec![std::path::PathBuf::from(crate::support::project("src"))];
    let mut mentions = 0;
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
                continue;
            }
            let source = fs::read_to_string(&path).unwrap();
            for call in source.split("option(\"").skip(1).chain(source.split("option_with(\"").skip(1)) {
                let name = call.split('"').next().unwrap();
                assert!(name == "dictionary" || help.contains(&format!("--{name}")), "{name} in {path:?}");
                mentions += 1;
            }
            let is_engine =
                !path.components().any(|step| step.as_os_str() == "cli") && !path.ends_with("tests.rs");
            for line in source.lines().filter(|line| is_engine && !line.trim_start().starts_with("//")) {
                let keys = [
                    "--map",
                    "--locale",
                    "--show",
                    "--hide",
                    "--set",
                    "--header",
                    "--group-by",
                    "--encoding",
                ];
                assert!(!keys.iter().any(|key| line.contains(key)), "{line} in {path:?}");
            }
        }
    }
    assert!(mentions > 50);
}

#[test]
fn a_project_with_a_fence_or_old_line_ends_is_read_like_a_clean_one() {
    let keys = "dictionary = 'words.csv'\nformat = 'book'\n";
    let [clean, fenced, old] = [keys.to_owned(), format!("```toml\n{keys}```\n"), keys.replace('\n', "\r")]
        .map(|keys| folder(&keys).run(&["--project", "book.toml"]).text());
    assert!(clean.contains("wren") && fenced == clean && old == clean);
}

#[test]
fn show_on_the_command_line_undoes_hide_in_the_file() {
    let folder = folder("dictionary = 'words.csv'\nformat = 'book'\nhide = 'Meaning,Topic'");
    let book = folder.run(&["--project", "book.toml", "-q", "--show", "topic"]).text();
    assert!(book.contains("birds") && !book.contains("Lerche"), "{book}");
}

#[test]
fn the_project_of_a_book_gives_a_test_and_cards_without_its_index() {
    let folder =
        folder("dictionary = 'words.csv'\nformat = 'book'\nhide = 'Topic'\nappend-index = 'Meaning'");
    for format in ["test", "cards"] {
        let pages = folder.run(&["--project", "book.toml", "-f", format]).text_with_warning("has no index");
        assert_eq!(pages.matches("Lerche").count(), 1, "{pages}");
    }
}
