//! The input formats. A new one is a reader and a row.

use super::document::{docx, markdown};
use super::input::{Input, Match};
use super::lexicon::{cldf, lift, opentm2, sfm, tbx, tei};
use super::records::{json, xml, yaml};
use super::refusal;
use super::table::{csv, workbook};
use super::text::{cedict, dsl, lines, po};
use crate::diagnostic::{Result, Warnings};
use crate::dictionary::Builder;

#[derive(Debug, Clone, Copy)]
pub struct InputFormat {
    /// For `--input-format`: its name, then others that are accepted.
    pub names: &'static [&'static str],
    extensions: &'static [&'static str],
    pub(super) medium: Medium,
    sniff: fn(Input<'_>) -> Match,
    pub(super) read: fn(Input<'_>, &mut Warnings) -> Result<Builder>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Medium {
    Text,
    /// It has no lines, so a record's place is the number of a row or a paragraph.
    Binary,
}

/// What any other text is taken for.
const CSV: InputFormat = InputFormat {
    names: &["csv", "tsv"],
    extensions: &["csv", "tsv", "tab"],
    medium: Medium::Text,
    sniff: |_| Match::No,
    read: csv::read,
};

/// Of two that fit a file equally well, the first is taken.
pub const FORMATS: &[InputFormat] = &[
    InputFormat {
        names: &["cldf"],
        extensions: &[],
        medium: Medium::Text,
        sniff: cldf::sniff,
        read: cldf::read,
    },
    InputFormat {
        names: &["json", "jsonl"],
        extensions: &["json", "jsonl", "ndjson"],
        medium: Medium::Text,
        sniff: json::sniff,
        read: json::read,
    },
    CSV,
    InputFormat {
        names: &["xlsx", "xls", "ods"],
        extensions: &["xlsx", "ods"],
        medium: Medium::Binary,
        sniff: workbook::sniff,
        read: workbook::read,
    },
    InputFormat {
        names: &["opentm2", "sgm", "dxt"],
        extensions: &["sgm", "dxt"],
        medium: Medium::Text,
        sniff: |input| match input.has_root(&["dict"]) {
            // Home-made lists have this root too.
            Match::Sure if !input.head().to_ascii_lowercase().contains("<hdterm") => Match::Likely,
            fit => fit,
        },
        read: |input, warnings| opentm2::read(input.source, input.options, warnings),
    },
    InputFormat {
        names: &["tbx"],
        extensions: &["tbx"],
        medium: Medium::Text,
        sniff: |input| input.has_root(&["martif", "tbx"]),
        read: |input, warnings| tbx::read(input.source, input.options, warnings),
    },
    InputFormat {
        names: &["multiterm"],
        extensions: &["mtf"],
        medium: Medium::Text,
        sniff: |input| input.has_root(&["mtf"]),
        read: |input, warnings| tbx::read(input.source, input.options, warnings),
    },
    InputFormat {
        names: &["sfm", "mdf"],
        extensions: &["sfm", "mdf"],
        medium: Medium::Text,
        sniff: |input| {
            Match::sure_if(!CSV.extensions.contains(&input.extension) && has_markers(input.head()))
        },
        read: |input, warnings| sfm::read(input.source, input.options, warnings),
    },
    InputFormat {
        names: &["lift"],
        extensions: &["lift"],
        medium: Medium::Text,
        sniff: |input| input.has_root(&["lift"]),
        read: |input, warnings| lift::read(input.source, input.folder, input.options, warnings),
    },
    InputFormat {
        names: &["tei"],
        extensions: &["tei"],
        medium: Medium::Text,
        sniff: |input| if tei::is_fragment(input) { Match::Sure } else { input.has_root(tei::ROOTS) },
        read: tei::read,
    },
    InputFormat {
        names: &["xml", "xdxf"],
        extensions: &["xdxf"],
        medium: Medium::Text,
        sniff: xml::sniff,
        read: xml::read,
    },
    InputFormat {
        names: &["docx"],
        extensions: &["docx"],
        medium: Medium::Binary,
        sniff: docx::sniff,
        read: docx::read,
    },
    InputFormat {
        names: &["po"],
        extensions: &["po", "pot"],
        medium: Medium::Text,
        sniff: po::sniff,
        read: po::read,
    },
    InputFormat {
        names: &["cedict", "edict"],
        extensions: &["u8"],
        medium: Medium::Text,
        sniff: cedict::sniff,
        read: cedict::read,
    },
    InputFormat {
        names: &["dsl"],
        extensions: &["dsl"],
        medium: Medium::Text,
        sniff: dsl::sniff,
        read: dsl::read,
    },
    InputFormat {
        names: &["markdown", "md"],
        extensions: &["md", "markdown", "mdx", "qmd", "rmd"],
        medium: Medium::Text,
        sniff: markdown::sniff,
        read: markdown::read,
    },
    InputFormat {
        names: &["yaml", "yml"],
        extensions: &["yaml", "yml"],
        medium: Medium::Text,
        sniff: yaml::sniff,
        read: yaml::read,
    },
    InputFormat {
        names: &["lines"],
        extensions: &[],
        medium: Medium::Text,
        sniff: lines::sniff,
        read: lines::read,
    },
];

fn has_markers(head: &str) -> bool {
    let marker = head.strip_prefix('\\').and_then(|rest| rest.split_whitespace().next());
    marker.is_some_and(|marker| marker.chars().all(|c| c.is_alphanumeric() || c == '_'))
        || head.contains("\n\\lx ")
}

/// The binary format of a file that has not been decoded.
pub(super) fn by_signature(input: Input<'_>) -> Option<InputFormat> {
    FORMATS
        .iter()
        .find(|format| format.medium != Medium::Text && (format.sniff)(input) == Match::Sure)
        .copied()
}

pub(super) fn by_text(input: Input<'_>) -> Result<InputFormat> {
    let fits: Vec<Match> = FORMATS.iter().map(|format| (format.sniff)(input)).collect();
    let with = |wanted: Match| fits.iter().position(|&fit| fit == wanted).map(|at| FORMATS[at]);
    if let Some(format) = with(Match::Sure) {
        return Ok(format);
    }
    let named = FORMATS.iter().find(|format| format.extensions.contains(&input.extension)).copied();
    refusal::check_text(input)?;
    Ok(named.or_else(|| with(Match::Likely)).unwrap_or(CSV))
}
