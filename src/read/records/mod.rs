//! Records with keys, flat or nested.

pub mod json;
pub mod xml;
pub mod yaml;
