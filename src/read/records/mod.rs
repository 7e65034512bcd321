//! Records with keys, flat or nested.

pub mod json;
pub mod xml;
mod xml_outline;
pub mod yaml;
