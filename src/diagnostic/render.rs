//! A diagnostic as text for a person, with its source line and a caret.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::wording::without_controls;
use super::{Diagnostic, Location, Severity};

pub fn render(diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let location = &diagnostic.0.location;
    let file = diagnostic.file().unwrap_or_default();
    let title = Group::with_title(level.primary_title(diagnostic.message()));
    let report = match location {
        Location::Nowhere => title,
        Location::Record { .. } => {
            return format!("{}: {}: {}", diagnostic.place(), diagnostic.code(), diagnostic.message());
        }
        Location::File(_) => title.element(Origin::path(file)),
        Location::Excerpt { line, text, marked, .. } => {
            let excerpt = Snippet::source(text.as_str()).path(file).line_start(*line);
            title.element(excerpt.annotation(AnnotationKind::Primary.span(marked.clone())))
        }
    };
    let help = diagnostic.hint().map(|help| Level::HELP.message(without_controls(&help)));
    let rendered = Renderer::plain().term_width(400).render(&[report.elements(help)]);

    let has_excerpt = diagnostic.line().is_some();
    let lines = rendered.lines().filter(|line| has_excerpt || line.trim() != "|");
    lines.map(|line| corrected(line, location)).collect::<Vec<_>>().join("\n")
}

fn corrected(line: &str, location: &Location) -> String {
    match location {
        // The renderer counts columns in the excerpt, which may begin far into its line.
        Location::Excerpt { column, .. } if line.trim_start().starts_with("--> ") => {
            format!("{}:{column}", line.rsplit_once(':').map_or(line, |(place, _)| place))
        }
        Location::File(_) if line.starts_with("--> ") => format!(" {line}"),
        _ if line.starts_with(" = help") => format!(" {line}"),
        _ => line.to_owned(),
    }
}
