//! Diagnostics in the page's words, which name its controls and not options.

use std::collections::BTreeSet;
use std::io;

use icu_properties::props::Script;
use icu_properties::{CodePointMapData, PropertyNamesLong};
use serde::Serialize;

use super::controls::CONTROLS;
use super::document::Key;
use super::{PROJECT, files};
use crate::diagnostic::{Code, Diagnostic, Mention, Severity, list};
use crate::project::as_key;

const COLUMNS: &str = "“How it was read”";

/// What a hint says of the command alone, and what the page says in its place.
const REWORDINGS: [(&str, &str); 7] = [
    ("--list-fields", COLUMNS),
    ("the list below lists", "the list below has"),
    ("--list-labels shows them, and ", ""),
    (" --list-formats shows the built-in formats", ""),
    ("check its name; a path starts from the folder of the project file", "add it under “Files”"),
    ("put them beside the dictionary or name their folder with", "add them under"),
    ("install it, give its file with", "use"),
];

#[derive(Serialize)]
pub struct Message {
    severity: Severity,
    code: &'static str,
    text: String,
    hint: Option<String>,
    place: Option<String>,
}

pub fn all(diagnostics: &[Diagnostic]) -> Vec<Message> {
    diagnostics.iter().map(Message::new).collect()
}

impl Message {
    fn new(diagnostic: &Diagnostic) -> Self {
        let mut text = diagnostic.message();
        // The page has its own words for this, since the engine mostly stops without any.
        let is_too_large = text.ends_with(&io::ErrorKind::OutOfMemory.to_string());
        let code = if is_too_large { "too-large" } else { diagnostic.code() };
        let mut hint = diagnostic.hint().map(reworded);
        if code == Code::MissingCharacters.name() {
            text = with_scripts(&text);
            hint = Some("add a font that has them, such as one of the free Noto fonts".into());
        } else if code == Code::GuessedColumns.name() {
            hint = Some(format!("if that is wrong, choose other roles under {COLUMNS}"));
        } else if code == Code::GuessedHeader.name() {
            hint = Some(format!("if that is wrong, change “First row” or the roles under {COLUMNS}"));
        } else if code == Code::UnprintedFields.name() {
            hint = Some(format!("to print one, give it a role under {COLUMNS}"));
        }
        Self { severity: diagnostic.severity(), code, text, hint, place: place(diagnostic) }
    }

    /// The reader of workbooks panics on some damaged ones. Anywhere else, a panic is a bug.
    pub fn of_panic(cause: &str, is_in_workbook: bool) -> Self {
        if is_in_workbook {
            return Self::new(&crate::read::workbook::contradictory().coded(Code::BadDictionary));
        }
        Self::new(
            &Diagnostic::new(format!("dictprint has a fault, and stopped: {cause}"))
                .help("please report this"),
        )
    }
}

fn place(diagnostic: &Diagnostic) -> Option<String> {
    let file = match diagnostic.file()? {
        file if file == PROJECT => "Project text".into(),
        // The user has no such file to look at.
        file if file.starts_with("built-in format") => return None,
        file => file,
    };
    Some(match (diagnostic.sheet(), diagnostic.line()) {
        (Some(sheet), Some(row)) => format!("{file}, sheet {sheet}, row {row}"),
        (None, Some(paragraph)) if files::extension(&file) == "docx" => {
            format!("{file}, paragraph {paragraph}")
        }
        (None, Some(line)) => format!("{file}, line {line}"),
        (_, None) => file,
    })
}

fn reworded(hint: String) -> String {
    let hint = REWORDINGS.iter().fold(hint, |hint, (old, new)| hint.replace(old, new));
    // The command's help is not at hand.
    hint.split("; ").filter(|clause| !clause.contains("dictprint --")).collect::<Vec<_>>().join("; ")
}

/// Says first which scripts the characters in `message` belong to, and drops their numbers.
fn with_scripts(message: &str) -> String {
    let mut scripts = BTreeSet::new();
    let mut words = Vec::new();
    for word in message.split(' ') {
        let number =
            word.strip_prefix("U+").and_then(|hex| u32::from_str_radix(hex.trim_end_matches(','), 16).ok());
        match number.map(|number| CodePointMapData::<Script>::new().get32(number)) {
            Some(Script::Common | Script::Inherited | Script::Unknown) | None => words.push(word),
            Some(Script::Han) => _ = scripts.insert("Chinese (Han)".to_owned()),
            Some(script) => {
                scripts.extend(PropertyNamesLong::new().get(script).map(|name| name.replace('_', " ")))
            }
        }
    }
    if scripts.is_empty() {
        return message.to_owned();
    }
    format!("{} writing needs another font: {}", list(scripts, 5), words.join(" "))
}

/// An option as the control that gives it, or else as a line of the project.
pub fn as_control(mention: Mention<'_>) -> String {
    let (key, value) = match mention.value.and_then(|value| value.split_once('=')) {
        Some((row, value)) => (Key::Row(mention.name, row), Some(value)),
        None => (Key::Plain(mention.name), mention.value),
    };
    if let Some((.., label)) = CONTROLS.iter().find(|(_, own, _)| *own == key) {
        return match (mention.name, value) {
            ("header", Some("yes")) => format!("“{label}: Column names”"),
            ("header", Some("no")) => format!("“{label}: An entry”"),
            (_, Some(value)) if value != "NAME" => format!("“{label}: {value}”"),
            _ => format!("“{label}”"),
        };
    }
    match (mention.name, key, value) {
        ("map", Key::Row(_, role), Some(field)) if field != "FIELD" => {
            let role = if role == "Translation" { "Meaning" } else { role };
            format!("`{field}` the role “{role}” under {COLUMNS}")
        }
        ("map", ..) => format!("a role under {COLUMNS}"),
        ("show", ..) => format!("“Other detail” under {COLUMNS}"),
        ("hide", ..) => format!("“Hidden” under {COLUMNS}"),
        ("font-file", ..) => "“Add a font”".into(),
        ("rules" | "alphabet", ..) => "an alphabet under “Files”".into(),
        ("preface", ..) => "a preface under “Files”".into(),
        ("dictionary", ..) => "a word list under “Files”".into(),
        ("pictures", ..) => "“Files”".into(),
        ("proof", ..) => "the list below".into(),
        (switch @ ("keep-html" | "visible-only" | "abbreviate"), ..) => {
            format!("`{switch} = true` in “Project text”")
        }
        _ => format!("{} in “Project text”", as_key(mention)),
    }
}
