//! Prints dictionaries and glossaries as pages, in the right alphabetical order.
//!
//! The `dictprint` command has every option, and PDF and Word. This library prints text.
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

#![cfg_attr(test, allow(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

mod api;
mod bytes;
mod cli;
mod compose;
mod diagnostic;
mod dictionary;
mod encoding;
mod folder;
#[cfg(feature = "pdf")]
mod font;
mod format;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod job;
mod language;
mod order;
mod parallel;
mod picture;
mod read;
mod select;
mod text;
mod typeset;
mod write;

pub use api::{Dictionary, Format, print};
pub use cli::run;
pub use diagnostic::{Diagnostic, Error, Severity};
