//! Files, devices, batches and printers.

use std::fs;

use crate::support::{Folder, GARDEN, HEADWORDS, assert_in_order, print, set, words};

fn folder() -> Folder {
    Folder::new()
        .with("my.frm", HEADWORDS)
        .with("a.json", words("a"))
        .with("b.json", words("b"))
        .with("bad.json", "[{")
}

#[test]
fn several_dictionaries_are_printouts_of_their_own() {
    let folder =
        folder().with("numbered.frm", "<entryprt><var sysname=$dictname><var sysname=$page_no></entryprt>");
    assert_eq!(folder.run(&["-f", "numbered.frm", "b.json", "a.json"]).list(), "b1, a1");
    folder.run(&["a.json", "bad.json"]).fails(1, &["bad.json:1"]);
}

#[test]
fn a_batch_goes_on_after_a_bad_dictionary_and_keeps_equal_stems_apart() {
    let folder = folder().with("other/a.json", words("c")).with("a-2.json", words("d"));
    folder
        .run(&["-f", "my.frm", "--output-dir", "out", "a.json", "bad.json", "other/a.json", "a-2.json"])
        .fails(1, &["bad.json:1"]);
    assert_eq!(
        ["a", "a-2", "a-3"].map(|stem| folder.read(&format!("out/{stem}.txt"))),
        ["a\n", "d\n", "c\n"]
    );
    assert_eq!(fs::read_dir(folder.path("out")).unwrap().count(), 3);
    folder.run(&["-f", "html", "-q", "--output-dir", "out", "b.json"]).text();
    assert!(folder.read("out/b.html").starts_with("<!DOCTYPE html>"));
}

#[test]
fn a_file_is_replaced_only_by_a_whole_printout() {
    let folder = folder().with("out/pages", "old");
    folder.run(&["bad.json", "-o", "out/pages"]).fails(1, &[]);
    folder.run(&["a.json", "-o", "out/pages", "--pages", "9"]).fails(1, &["its pages are 1 to 1"]);
    assert_eq!(
        (folder.read("out/pages").as_str(), fs::read_dir(folder.path("out")).unwrap().count()),
        ("old", 1)
    );
    folder.run(&["-f", "my.frm", "a.json", "-o", "out/pages"]).text();
    assert_eq!(folder.read("out/pages"), "a\n");
    folder.run(&["a.json", "-o", "nowhere/pages"]).fails(1, &["nowhere/pages", "folder"]);
}

#[test]
fn a_name_that_promises_markup_draws_a_warning() {
    folder().run(&["a.json", "-o", "a.odt"]).text_with_warning(".docx");
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = folder().with("list.txt", "word\nx\n");
    for output in [["-o", "./list.txt"], ["-o", "my.frm"], ["--output-dir", "."]] {
        folder
            .run(&[&["-f", "my.frm", "list.txt"][..], &output].concat())
            .fails(1, &["would overwrite this input"]);
    }
    assert_eq!([folder.read("list.txt"), folder.read("my.frm")], ["word\nx\n", HEADWORDS]);
}

#[test]
fn chosen_pages_are_as_in_the_whole_printout() {
    let format = set("page_length=3 page_no=5")
        + "<dictfront>title</dictfront><pagefoot><var sysname=$page_no></pagefoot>"
        + HEADWORDS;
    assert_eq!(
        print(&format, GARDEN, &["--pages", "5,7-"]).list(),
        "bed, dig, 5, plant, rake, 7, water, , 8"
    );
    print(&format, GARDEN, &["--pages", "7-3"]).fails(2, &["runs backwards"]);
}

#[test]
fn a_line_printer_gets_its_line_ends_and_code_page() {
    let run = print(
        HEADWORDS,
        &words("Tür, ŋ, ŋŋ"),
        &["--newline", "crlf", "--output-encoding", "cp437", "--set", r"page_eject=\f"],
    );
    assert_eq!(run.bytes, b"?\r\n??\r\nT\x81r\r\n\x0C");
    assert_eq!((run.status, run.messages.matches("print as ?: ŋ").count()), (0, 1));
    assert_eq!(print(HEADWORDS, &words("ŋ"), &["--output-encoding", "utf-16le"]).bytes, b"\x4B\x01\n\0");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let many: Vec<String> = (0..50_000).map(|number| number.to_string()).collect();
    let folder = folder().with("many.json", words(&many.join(", ")));
    let mut child = folder.command(&["many.json"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "only Linux has /dev/full")]
fn a_full_disk_is_an_error() {
    folder().run(&["a.json", "-o", "/dev/full"]).fails(1, &["/dev/full", "make room"]);
}

// Windows has no such pipes and modes, and its links need special rights.
#[cfg(unix)]
#[test]
fn pipes_links_and_permissions_stay_as_they_are() {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
    let folder = folder().with("real", "old");
    assert!(std::process::Command::new("mkfifo").arg(folder.path("fifo")).status().unwrap().success());
    let mut child = folder.command(&["-f", "my.frm", "a.json", "-o", "fifo"]).spawn().unwrap();
    assert_eq!(folder.read("fifo"), "a\n");
    assert!(child.wait().unwrap().success() && folder.path("fifo").metadata().unwrap().file_type().is_fifo());

    symlink("real", folder.path("link")).unwrap();
    fs::set_permissions(folder.path("real"), fs::Permissions::from_mode(0o640)).unwrap();
    folder.run(&["-f", "my.frm", "a.json", "-o", "link"]).text();
    assert!(folder.path("link").is_symlink() && folder.read("real") == "a\n");
    assert_eq!(folder.path("real").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    folder.run(&["real", "-q", "-o", "link"]).fails(1, &["would overwrite"]);
}

#[test]
fn a_name_for_a_folder_makes_no_file() {
    let folder = folder();
    for name in ["new/", "new/.", "."] {
        folder.run(&["a.json", "-o", name]).fails(1, &["--output-dir"]);
    }
    assert!(!folder.path("new").exists());
}

#[test]
fn a_file_with_two_names_keeps_both() {
    for old in ["", "an old printout that is longer"] {
        let folder = folder().with("first", old);
        fs::hard_link(folder.path("first"), folder.path("second")).unwrap();
        folder.run(&["a.json", "-o", "first", "--pages", "9"]).fails(1, &[]);
        assert_eq!(folder.read("second"), old);
        folder.run(&["-f", "my.frm", "a.json", "-o", "first"]).text();
        assert_eq!([folder.read("first"), folder.read("second")], ["a\n"; 2]);
    }
}

// On Windows a folder's read-only mark does not keep files out.
#[cfg(unix)]
#[test]
fn a_file_in_a_read_only_folder_is_written() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    use std::process::Command;
    let folder = folder().with("locked/pages", "old");
    // Another user may be unable to reach the program where it is.
    assert!(
        Command::new("cp")
            .arg(env!("CARGO_BIN_EXE_dictprint"))
            .arg(folder.path("dictprint"))
            .status()
            .unwrap()
            .success()
    );
    let set_mode =
        |name, mode| fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode)).unwrap();
    [("", 0o755), ("locked/pages", 0o666), ("locked", 0o555)]
        .into_iter()
        .for_each(|(name, mode)| set_mode(name, mode));
    let mut command = Command::new(folder.path("dictprint"));
    command.args(["-f", "my.frm", "a.json", "-o", "locked/pages"]).current_dir(folder.path(""));
    // No folder is read-only to root.
    if folder.path("").metadata().unwrap().uid() == 0 {
        command.uid(65534);
    }
    let status = command.output().unwrap().status;
    set_mode("locked", 0o755);
    assert_eq!((status.code(), folder.read("locked/pages").as_str()), (Some(0), "a\n"));
}

#[test]
fn tex_makes_no_ligatures_of_a_value() {
    let format = set("escape=latex") + "<entryprt>-<var name=Headword>--</entryprt>";
    assert_eq!(
        print(&format, &words("-a--b''c``d!`e,,f-"), &[]).text(),
        "-{}-a-{}-b'{}'c`{}`d!{}`e,{},f-{}--\n"
    );
}

#[test]
fn the_output_is_chosen_by_option_then_name_then_format() {
    let folder =
        folder().with("flows.frm", "<include format=glossary>").with("a.csv", "word,translation\na,b\n");
    let own_markup = set("escape=html") + "<entryprt><b><var name=Headword></b></entryprt>";
    let folder = folder.with("markup.frm", own_markup);
    for (arguments, start) in [
        ("-o out.docx", "PK"),
        ("-f my.frm -o out.DOCX", "PK"),
        ("-o out.htm", "<!DOCTYPE"),
        ("-f flows.frm -o out.rtf", "{\\rtf"),
        ("-f html -o out.txt", "<!DOCTYPE"),
        ("-f my.frm --output-format rtf -o out.html", "{\\rtf"),
        ("-f my.frm -o out.html", "a\n"),
        ("-f markup.frm --output-format html -o out", "<b>a</b>"),
        ("-f my.frm --output-format text -o out.docx", "a\n"),
    ] {
        let arguments: Vec<&str> = ["a.csv"].into_iter().chain(arguments.split(' ')).collect();
        folder.run(&arguments).text();
        assert!(
            fs::read(folder.path(arguments.last().unwrap())).unwrap().starts_with(start.as_bytes()),
            "{arguments:?}"
        );
    }
    for wrong in [
        "--pages 1 -o a.docx",
        "--newline crlf -o a.docx",
        "--booklet",
        "--pdf-standard ua-1 -o a.html",
        "--pdf --output-format rtf",
    ] {
        folder.run(&["a.csv"].into_iter().chain(wrong.split(' ')).collect::<Vec<_>>()).fails(2, &["help: "]);
    }
}

#[test]
fn the_warnings_of_a_batch_name_their_dictionaries_and_a_stale_printout() {
    let folder = Folder::new()
        .with("my.frm", "<entryprt><var name=Headword> <var name=Synonym></entryprt>")
        .with("a.csv", "word,synonym\nŋa,b\n")
        .with("b.csv", "word,gloss\nc,d\n")
        .with("c.csv", "")
        .with("out/c.txt", "old");
    let run = folder.run(&[
        "-f",
        "my.frm",
        "--output-encoding",
        "cp850",
        "--output-dir",
        "out",
        "a.csv",
        "b.csv",
        "c.csv",
    ]);
    assert_in_order(
        &run.messages,
        &["ŋ\n --> a.csv", "for b.csv: the dictionary has no", "earlier run", "c.txt"],
    );
}
