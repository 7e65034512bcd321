//! What calamine does not tell of a sheet.

use std::ops::Range;

use calamine::Dimensions;
use quick_xml::events::BytesStart;

use crate::dictionary::Rich;

#[derive(Default)]
pub struct Extras {
    pub hidden_rows: Stretches,
    pub hidden_columns: Stretches,
    pub merged: Vec<Dimensions>,
    /// Blocks of cells as the sheet shows them: with emphasis, or as `007` and `50%`.
    pub texts: Vec<(Dimensions, Rich)>,
    /// The rows of formulas that nothing has computed, as in a file that a script wrote.
    pub unsaved_formulas: Vec<u32>,
}

/// Rows or columns, counted from 0 and added in ascending order.
#[derive(Default)]
pub struct Stretches(Vec<Range<u64>>);

impl Stretches {
    pub fn add(&mut self, first: u64, end: u64) {
        self.0.push(first..end);
    }

    pub fn contains(&self, place: usize) -> bool {
        let place = place as u64;
        self.0
            .get(self.0.partition_point(|stretch| stretch.end <= place))
            .is_some_and(|stretch| stretch.contains(&place))
    }
}

pub fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(Result::ok)
        .find(|found| found.key.local_name().into_inner() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}
