//! The examples in the README and the manual work as they are written.

use std::fs;
use std::process::Command;

use crate::support::{Folder, project};

/// The fenced blocks of all pages, in order: their kind and their text.
fn blocks() -> Vec<(String, String)> {
    let manual = fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = manual.filter(|path| path.extension().unwrap() == "md").chain([project("README.md").into()]);
    let text: String = pages.map(|path| fs::read_to_string(path).unwrap()).collect();
    let fenced = text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    fenced.map(|(kind, text)| (kind.to_owned(), text.to_owned())).collect()
}

#[test]
#[cfg_attr(windows, ignore = "the examples are for a Unix shell")]
fn every_example_prints() {
    let folder = Folder::new().with("mine.frm", "<entryprt>x</entryprt>");
    fs::create_dir(folder.path("examples")).unwrap();
    for example in
        fs::read_dir(project("examples")).unwrap().map(Result::unwrap).filter(|own| own.path().is_file())
    {
        fs::copy(example.path(), folder.path("examples").join(example.file_name())).unwrap();
    }
    let (mut last_pages, mut tried) = (None, 0);
    for (kind, text) in blocks() {
        match (kind.as_str(), last_pages.take()) {
            ("frm", _) => {
                last_pages = Some(folder.pipe(&["-f", "-", "examples/seashore.json"], &text).text())
            }
            ("text", Some(pages)) => assert!(pages.contains(&text), "{text}"),
            ("toml", _) => {
                fs::write(folder.path("example.toml"), &text).unwrap();
                let run = folder.run(&["--project", "example.toml"]);
                assert!(run.status == 0 && !run.messages.contains("warning"), "{text}{}", run.messages);
            }
            ("json", _) => assert!(folder.pipe(&["-"], &text).text().contains("Translation: ")),
            ("sh", _) if !text.contains("cargo ") => {
                let commands = text.replace("/dev/usb/lp0", "/dev/null");
                let script = format!(
                    "dictprint() {{ \"$0\" \"$@\" || echo failed >&2; }}\nlp() {{ cat; }}\n{commands}"
                );
                let mut shell = Command::new("sh");
                let output = shell
                    .args(["-c", &script, env!("CARGO_BIN_EXE_dictprint")])
                    .current_dir(folder.path(""))
                    .output()
                    .unwrap();
                let messages = String::from_utf8_lossy(&output.stderr);
                assert!(
                    !["failed", "warning", "not found"].iter().any(|word| messages.contains(word)),
                    "{text}{messages}"
                );
            }
            _ => continue,
        }
        tried += 1;
    }
    assert!(tried > 15);
}
