//! Records with keys, flat or nested.

pub mod json;
