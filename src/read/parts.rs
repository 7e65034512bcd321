//! Reading a large text in several parts at once.
//!
//! Where a record begins can only be guessed: a line end may lie inside a quoted value. So a part
//! counts only if the part before it ends exactly where it began, and is read again otherwise.

use std::ops::Range;

use crate::diagnostic::Result;
use crate::parallel::{self, Threads};

/// Bytes that repay a thread.
const WORTHWHILE: usize = 1 << 20;

pub trait PartReader: Clone + Send {
    /// Reads the records that begin in `range`, and tells where the reading stopped.
    fn read(&mut self, range: Range<usize>) -> Result<Stop>;

    /// Takes over the records of `later`, which began as a copy of this reader.
    fn append(&mut self, later: Self);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// The next record begins here.
    Before(usize),
    /// There are no more records; what follows them begins here.
    End(usize),
}

/// Reads all records in `range`, and returns where they end.
///
/// `guess_start` gives a likely beginning of a record at or after an offset.
pub fn read<R: PartReader>(
    reader: R,
    range: Range<usize>,
    threads: Threads,
    guess_start: impl Fn(usize) -> Option<usize>,
) -> Result<(R, usize)> {
    let count = threads.for_work(range.len(), WORTHWHILE);
    let guesses = (1..count).filter_map(|part| guess_start(range.start + range.len() * part / count));
    let mut starts: Vec<usize> = [range.start].into_iter().chain(guesses).chain([usize::MAX]).collect();
    starts.dedup();
    let jobs = starts.windows(2).map(|pair| (reader.clone(), pair[0]..pair[1])).collect();
    let parts = parallel::map(jobs, |(mut reader, range): (R, Range<usize>)| {
        let stop = reader.read(range.clone());
        (reader, range, stop)
    });

    let (mut whole, mut position) = (None::<R>, range.start);
    for (part, range, stop) in parts {
        let stop = match &mut whole {
            Some(whole) if range.start != position => whole.read(position..range.end)?,
            Some(whole) => stop.inspect(|_| whole.append(part))?,
            None => stop.inspect(|_| whole = Some(part))?,
        };
        match stop {
            Stop::Before(next) => position = next,
            Stop::End(end) => return Ok((whole.unwrap_or(reader), end)),
        }
    }
    Ok((whole.unwrap_or(reader), position))
}
