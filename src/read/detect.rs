//! Telling a file's format from its content, and from its extension where that leaves doubt.

use super::InputFormat;
use crate::diagnostic::{Error, Result, Source, quote};

const KNOWN: &str = "dictprint reads JSON, CSV, xlsx, xls, ods, OpenTM2 exports, TBX, Toolbox and LIFT";

pub fn binary(bytes: &[u8]) -> Option<InputFormat> {
    let is_workbook = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0");
    is_workbook.then_some(InputFormat::Xlsx)
}

pub fn text(source: Source<'_>, extension: &str) -> Result<InputFormat> {
    let text = source.text.trim_start();
    let head = &text[..text.floor_char_boundary(1024)];
    let controls = head.bytes().filter(|&byte| byte < 7).count();
    if controls > head.len() / 50 + 1 || head.starts_with("%PDF-") || head.starts_with("{\\rtf") {
        return Err(Error::new("this is not a dictionary in a known format").help(KNOWN));
    }
    let by_extension = match extension {
        "json" | "jsonl" | "ndjson" => Some(InputFormat::Json),
        "csv" | "tsv" | "tab" => Some(InputFormat::Csv),
        "sgm" | "dxt" => Some(InputFormat::Opentm2),
        "tbx" => Some(InputFormat::Tbx),
        "sfm" | "mdf" => Some(InputFormat::Sfm),
        "lift" => Some(InputFormat::Lift),
        "xlsx" | "ods" => Some(InputFormat::Xlsx),
        _ => None,
    };
    let root = root_element(text);
    let by_content = match root.map(str::to_ascii_lowercase).as_deref() {
        Some("dict") => Some(InputFormat::Opentm2),
        Some("martif" | "tbx") => Some(InputFormat::Tbx),
        Some("lift") => Some(InputFormat::Lift),
        Some(name) if text.starts_with("<?xml") || extension == "xml" || name == "html" => {
            let message = format!("markup with the root element {} is not a known format", quote(name));
            return Err(source.error(source.span_of(root.unwrap_or(text)), message).help(KNOWN));
        }
        None if text.starts_with("<?xml") => {
            return Err(source
                .error_at(source.text.len(), "the XML file ends before its first element")
                .help("the file is cut off; export it again"));
        }
        _ if looks_like_json(text) => Some(InputFormat::Json),
        _ if by_extension != Some(InputFormat::Csv) && looks_like_toolbox(head) => Some(InputFormat::Sfm),
        _ => None,
    };
    Ok(by_content.or(by_extension).unwrap_or(InputFormat::Csv))
}

/// A table may begin with `[sic]` or `{x}`, but not with a bracket and a quote.
fn looks_like_json(text: &str) -> bool {
    let after = |bracket: char| text.strip_prefix(bracket).map(str::trim_start);
    after('{').is_some_and(|rest| rest.is_empty() || rest.starts_with(['"', '}']))
        || after('[').is_some_and(|rest| rest.is_empty() || rest.starts_with(['"', '{', '[', ']']))
}

fn looks_like_toolbox(head: &str) -> bool {
    let marker = head.strip_prefix('\\').and_then(|rest| rest.split_whitespace().next());
    marker.is_some_and(|marker| marker.chars().all(|c| c.is_alphanumeric() || c == '_'))
        || head.contains("\n\\lx ")
}

/// The name of the first element, past any declaration, comment and DOCTYPE.
fn root_element(text: &str) -> Option<&str> {
    let mut rest = text.strip_prefix('<')?;
    while rest.starts_with(['?', '!']) {
        let end = if rest.starts_with("!--") { rest.find("-->")? } else { 0 };
        rest = rest[end..].split_once('<')?.1;
    }
    let name = rest.split(|c: char| c.is_whitespace() || matches!(c, '>' | '/')).next()?;
    name.rsplit(':').next()
}
