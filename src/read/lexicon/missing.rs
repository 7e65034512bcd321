//! The warning about references whose targets the file lacks.

use crate::diagnostic::{Code, Source, Warnings, count};
use crate::dictionary::{FlawKind, Origin};

pub fn warn(origin: &Origin, source: Source<'_>, warnings: &mut Warnings) {
    let missing = origin.flaws.iter().filter(|flaw| matches!(flaw.kind, FlawKind::Missing(_)));
    let Some(first) = missing.clone().map(|flaw| flaw.place).min() else { return };
    let total = missing.count();
    let references = count(total, "reference leads", "references lead");
    let which = if total > 1 { "; this is the first" } else { "" };
    let warning = source
        .error_at(first, format!("{references} to no entry{which}"))
        .help("add the entry or correct the reference; it still prints, unless it is a generated id");
    warnings.push(Code::DeadReference, warning.with_proof_hint(total > 1));
}
