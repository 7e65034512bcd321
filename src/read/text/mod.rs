//! Word lists that are plain text, with a syntax of their own.

pub mod cedict;
pub mod dsl;
mod dsl_tags;
pub mod lines;
pub mod po;
