//! Fonts: which face a word gets, and its glyphs in that face.

mod accents;
mod catalogue;
mod editable;
mod face;
mod inventory;
mod pairs;
mod scripts;
mod shape;

pub use catalogue::{Catalogue, Request};
pub use face::{Face, Glyph};
pub use inventory::Inventory;
pub use scripts::{han_edition, han_language};
pub use shape::{LONGEST_WORD, RequestId, Shaper};
