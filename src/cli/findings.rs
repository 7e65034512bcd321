//! The report of a proof, on standard output.

use std::fmt::Write as _;
use std::io::{IsTerminal, Write as _};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};

use super::arguments::MessageFormat;
use crate::diagnostic::{Diagnostic, Error, Result, count};
use crate::host::Host;
use crate::proof::CHECKS;

pub fn write(
    findings: &[Diagnostic],
    format: MessageFormat,
    output: Option<&Path>,
    host: &Host,
) -> Result<()> {
    let stdout = std::io::stdout();
    match format {
        MessageFormat::Json => {
            let lines = findings.iter().filter_map(|finding| serde_json::to_string(finding).ok());
            host.write_all(output, String::from_iter(lines.map(|line| line + "\n")).as_bytes())
        }
        // A script goes by the status, and a person wants to be told.
        MessageFormat::Text if findings.is_empty() && output.is_none() && stdout.is_terminal() => {
            host.write_all(output, b"No mistakes found.\n")
        }
        MessageFormat::Text if output.is_none() && AutoStream::choice(&stdout) != ColorChoice::Never => {
            let text = report(findings, AnsiColor::Cyan.on_default(), AnsiColor::Yellow.on_default().bold());
            AutoStream::auto(stdout).write_all(text.as_bytes()).map_err(Error::output)
        }
        MessageFormat::Text => {
            host.write_all(output, report(findings, Style::new(), Style::new()).as_bytes())
        }
    }
}

fn report(findings: &[Diagnostic], place: Style, code: Style) -> String {
    let mut text = String::new();
    for finding in findings {
        let (at, name, message) = (finding.place(), finding.code(), finding.message());
        _ = writeln!(text, "{place}{at}:{place:#} {code}{name}:{code:#} {message}");
    }
    if !findings.is_empty() {
        _ = writeln!(text, "\n{}", count(findings.len(), "finding", "findings"));
    }
    let width = findings.len().to_string().len() + 2;
    for name in CHECKS.iter().map(|check| check.code.name()) {
        if let total @ 1.. = findings.iter().filter(|finding| finding.code() == name).count() {
            _ = writeln!(text, "{total:>width$} {code}{name}{code:#}");
        }
    }
    text
}
