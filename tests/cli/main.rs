//! The command, run as a user runs it.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

#[cfg(feature = "pdf")]
mod book;
mod built_in;
mod cases;
mod conservation;
#[cfg(feature = "pdf")]
mod docs;
#[cfg(feature = "pdf")]
mod drawn;
mod entries;
mod extensions;
mod guessing;
mod information;
mod inputs;
mod language;
mod lessons;
mod limits;
mod lists;
mod order;
mod order_files;
mod output;
mod outputs;
mod paragraphs;
#[cfg(feature = "pdf")]
mod pdf;
mod projects;
mod proof;
mod proof_places;
mod readings;
mod select;
mod support;
#[cfg(feature = "pdf")]
mod tables;
mod termbases;
mod terms;
#[cfg(windows)]
mod windows;
#[cfg(feature = "pdf")]
mod word_fonts;
mod workbooks;
