//! The value of `--pages`.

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

impl FromStr for PageRanges {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let range = |part: &str| {
            let number = |text: &str, open_end| {
                if text.trim().is_empty() { Some(open_end) } else { text.trim().parse().ok() }
            };
            let (first, last) = part.split_once(['-', '–']).unwrap_or((part, part));
            match number(first, 0)
                .zip(number(last, usize::MAX))
                .filter(|_| part.contains(|c: char| c.is_ascii_digit()))
            {
                Some((first, last)) if first <= last => Ok(first..=last),
                Some((first, last)) => Err(format!("{} runs backwards; write {last}-{first}", quote(part))),
                None => Err(format!("{} is no page or range; write them like 3-7,12,20-", quote(part))),
            }
        };
        text.split(',').map(range).collect::<Result<_, _>>().map(Self)
    }
}
