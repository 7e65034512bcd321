//! The library, as another program uses it. This file has one test, so that it can count the threads of its process.

#![allow(clippy::unwrap_used)]

use dictprint::{Dictionary, Format, Host, Project, Severity, build};

fn threads() -> usize {
    std::fs::read_dir("/proc/self/task").map_or(0, Iterator::count)
}

#[test]
fn a_book_is_built_from_memory_with_no_thread() {
    let rows: String = (0..700).map(|number| format!("word{number},meaning of {number}\n")).collect();
    let host = Host::in_memory()
        .with_file("in/words.csv", format!("Word,Meaning\n,lost\n{rows}"))
        .with_time(785_594_096);
    let keys = "dictionary = 'words.csv'\nformat = 'book'\noutput = ['a.pdf', 'a.txt']";
    let project = Project::parse("in/book.toml", keys).unwrap();

    let before = threads();
    let report = build(&project, &host);
    assert_eq!(threads(), before);
    assert!(report.is_success(), "{:?}", report.diagnostics);
    let [pdf, text] = &report.outputs[..] else { unreachable!() };
    assert!(pdf.bytes.starts_with(b"%PDF-") && String::from_utf8_lossy(&text.bytes).contains("1994-11-23"));
    assert_eq!(pdf.path.as_deref(), Some("in/a.pdf".as_ref()));
    let [warning] = &report.diagnostics[..] else { unreachable!() };
    assert_eq!((warning.severity(), warning.code()), (Severity::Warning, "no-headword"));
    assert_eq!(warning.file().map(std::path::PathBuf::from), Some("in/words.csv".into()));
    assert!(!std::path::Path::new("in").exists());

    // More threads give the same bytes.
    assert!(build(&project, &host.with_threads(4)).outputs[0].bytes == pdf.bytes);

    // A file on the disk is not there for this host.
    let report = build(
        &Project::parse("book.toml", "dictionary = 'examples/kitchen.csv'").unwrap(),
        &Host::in_memory(),
    );
    assert_eq!((report.diagnostics[0].code(), report.diagnostics[0].line()), ("cannot-read", Some(1)));

    // `print` tells a header by the format's names, as the command does.
    let dictionary = Dictionary::from_bytes("a.csv", "Zeichen,Sinn\nb,2\na,1\n").unwrap();
    let format = Format::parse("list", "<entryprt><var name=Zeichen>=<var name=Sinn></entryprt>").unwrap();
    let mut pages = Vec::new();
    dictprint::print(dictionary, &format, &mut pages).unwrap();
    assert_eq!(pages, b"a=1\nb=2\n");
}
