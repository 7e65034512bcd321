//! What the columns of a table, or the keys of records, hold.

pub mod columns;
pub mod header;
