//! Statuses that warn the reader against a term.

/// What a status may begin with, in letters alone, and the word that then stands beside the term.
const WARNINGS: [(&str, &str); 8] = [
    ("deprecated", "deprecated"),
    ("superseded", "superseded"),
    ("notrecommended", "not recommended"),
    ("obsolete", "obsolete"),
    ("forbidden", "forbidden"),
    ("prohibited", "forbidden"),
    ("donotuse", "forbidden"),
    ("rejected", "rejected"),
];

/// `deprecatedTerm-admn-sts` gives `deprecated`, and `preferred` nothing.
pub fn status_warning(statuses: &str) -> Option<&'static str> {
    statuses.split([';', ',', '\n']).find_map(|status| {
        let letters =
            status.bytes().filter(u8::is_ascii_alphabetic).map(|letter| letter.to_ascii_lowercase());
        let row = WARNINGS.iter().find(|(start, _)| letters.clone().take(start.len()).eq(start.bytes()));
        row.map(|&(_, word)| word)
    })
}
