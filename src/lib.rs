//! x
#![allow(dead_code)]
mod diagnostic;
mod dictionary;
mod encoding;
mod language;
mod parallel;
mod read;
mod order;
mod select;
mod text;
mod format;
mod layout;
