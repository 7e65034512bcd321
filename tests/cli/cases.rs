//! Cases as files: a format beside the pages, or the message, that it must give for `garden.json`.

use std::fs;

use crate::support::{GARDEN, data_files, print};

#[test]
fn formats_print_their_pages() {
    for path in data_files("cases", ".frm") {
        let printed = print(&fs::read_to_string(&path).unwrap(), GARDEN, &[]).text();
        assert_eq!(printed, fs::read_to_string(path.with_extension("txt")).unwrap(), "{path:?}");
    }
}

/// Each file is a format, a line of dashes, and the message.
#[test]
fn faulty_formats_give_their_messages() {
    for path in data_files("errors", ".txt") {
        // Wine's heap takes many minutes for the small blocks that fill this format's limit.
        if cfg!(windows) && path.ends_with("parts-double.txt") {
            continue;
        }
        let case = fs::read_to_string(&path).unwrap();
        let (format, message) = case.split_once("-----\n").unwrap();
        let run = print(format, GARDEN, &[]);
        run.fails(1, &[]);
        assert_eq!(run.messages, message, "{path:?}");
    }
}

/// People have dumped these built-in formats of the first release, and edited them.
#[test]
fn dumped_formats_print_what_they_printed() {
    for path in data_files("released", ".frm") {
        let printed = print(&fs::read_to_string(&path).unwrap(), GARDEN, &[]).text();
        assert_eq!(printed, fs::read_to_string(path.with_extension("txt")).unwrap(), "{path:?}");
    }
}
