//! The value of `--pages`.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::diagnostic::quote;

#[derive(Debug, Clone)]
pub struct PageRanges(Vec<RangeInclusive<usize>>);

impl PageRanges {
    pub fn contains(&self, page: usize) -> bool {
        self.0.iter().any(|range| range.contains(&page))
    }
}

impl fmt::Display for PageRanges {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |range: &RangeInclusive<usize>| match (*range.start(), *range.end()) {
            (first, usize::MAX) => format!("{first}-"),
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first}-{last}"),
        };
        formatter.write_str(&self.0.iter().map(written).collect::<Vec<_>>().join(","))
    }
}

impl FromStr for PageRanges {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.split(',').map(range).collect::<Result<_, _>>().map(Self)
    }
}

fn range(text: &str) -> Result<RangeInclusive<usize>, String> {
    let number =
        |text: &str, open_end| if text.trim().is_empty() { Some(open_end) } else { text.trim().parse().ok() };
    let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
    let has_digits = text.contains(|sign: char| sign.is_ascii_digit());
    match (number(first, 0), number(last, usize::MAX)) {
        (Some(first), Some(last)) if has_digits && first <= last => Ok(first..=last),
        (Some(first), Some(last)) if has_digits => {
            Err(format!("{} runs backwards; write {last}-{first}", quote(text)))
        }
        _ => Err(format!("{} is no page or range; write them like 3-7,12,20-", quote(text))),
    }
}
