//! Formats that were made for dictionaries and termbases, and say what each field is.

pub mod cldf;
pub mod lift;
mod missing;
pub mod opentm2;
pub mod sfm;
pub mod tbx;
pub mod tei;
