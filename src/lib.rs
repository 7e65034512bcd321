//! Prints dictionaries and glossaries as text, PDF or Word, in the right alphabetical order.
//!
//! A [`Project`] says what to print, in the keys of a project file. A [`Host`] gives the files, the fonts and the
//! time. [`build`] makes the outputs, just as the `dictprint` command does.
//!
//! ```
//! use dictprint::{Host, Project, build};
//!
//! let host = Host::in_memory().with_file("birds.csv", "word,translation\nwren,Zaunkönig\nlark,Lerche\n");
//! let project = Project::parse("book.toml", "dictionary = 'birds.csv'\noutput = 'birds.docx'")?;
//! let report = build(&project, &host);
//! assert!(report.is_success());
//! assert!(report.outputs[0].bytes.starts_with(b"PK"));
//! # Ok::<(), dictprint::Error>(())
//! ```
//!
//! For plain text with no options, [`print`](print()) is shorter:
//!
//! ```
//! use dictprint::{Dictionary, Format};
//!
//! let dictionary = Dictionary::from_bytes("birds.csv", "word,translation\nwren,Zaunkönig\nlark,Lerche\n")?;
//! let format = Format::parse("list", "<entryprt><var name=Headword>: <var name=Translation></entryprt>")?;
//! let mut pages = Vec::new();
//! dictprint::print(dictionary, &format, &mut pages)?;
//! assert_eq!(pages, "lark: Lerche\nwren: Zaunkönig\n".as_bytes());
//! # Ok::<(), dictprint::Error>(())
//! ```
//!
//! The features `pdf` and `cli` (the command, with its own dependencies) are on by default.

#![cfg_attr(test, allow(clippy::unwrap_used, clippy::expect_used, clippy::panic))]
// Without the command or PDF, what only they use is still compiled.
#![cfg_attr(not(all(feature = "cli", feature = "pdf")), allow(dead_code))]

mod api;
mod build;
mod bytes;
#[cfg(feature = "cli")]
mod cli;
mod compose;
mod diagnostic;
mod dictionary;
mod encoding;
#[cfg(feature = "pdf")]
mod font;
mod format;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod host;
mod keys;
mod language;
mod order;
#[cfg(all(feature = "page", target_family = "wasm"))]
mod page;
mod parallel;
mod picture;
mod project;
mod proof;
mod read;
mod select;
mod terms;
mod text;
mod typeset;
mod write;

pub use api::{Dictionary, Format, print};
pub use build::{Output, Report, build};
#[cfg(feature = "cli")]
pub use cli::run;
pub use diagnostic::{Diagnostic, Error, Severity};
pub use host::Host;
pub use project::Project;
