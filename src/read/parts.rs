//! Reading a large text in several parts at once.
//!
//! Where a record begins can only be guessed: a line end may lie inside a quoted value. So a part
//! counts only if the part before it ends exactly where it began, and is read again otherwise.

use std::ops::Range;
use std::sync::Mutex;

use crate::diagnostic::Result;
use crate::parallel::Threads;

/// Bytes that repay a thread.
const WORTHWHILE: usize = 1 << 20;
/// Small parts keep all threads busy to the end, even if some are slower.
const PARTS_PER_HELPER: usize = 24;

pub trait PartReader: Clone + Send {
    /// Makes room for the records in this many bytes.
    fn reserve(&mut self, bytes: usize);

    /// Reads the records that begin in `range`, and tells where the reading stopped.
    fn read(&mut self, range: Range<usize>) -> Result<Stop>;

    /// Takes over the records of `later`, which began as a copy of this reader.
    fn append(&mut self, later: Self, threads: Threads);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// The next record begins here.
    Before(usize),
    /// There are no more records; what follows them begins here.
    End(usize),
}

impl Stop {
    pub fn offset(self) -> usize {
        let (Self::Before(offset) | Self::End(offset)) = self;
        offset
    }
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
    let workers = threads.for_work(range.len(), WORTHWHILE);
    let count = 1 + (workers - 1) * PARTS_PER_HELPER;
    let guesses = (1..count).filter_map(|part| guess_start(range.start + range.len() * part / count));
    let mut starts: Vec<usize> = [range.start].into_iter().chain(guesses).chain([usize::MAX]).collect();
    starts.dedup();

    // One thread reads on from the start while the others take parts from the end, until they meet.
    let unread = Mutex::new(starts.windows(2).map(|pair| pair[0]..pair[1]));
    let take = |is_first: bool| {
        unread.lock().ok().and_then(|mut parts| if is_first { parts.next() } else { parts.next_back() })
    };
    let mut front = ReadPart {
        reader: reader.clone(),
        range: range.start..range.start,
        stop: Ok(Stop::Before(range.start)),
    };
    let jobs = (0..workers).map(|_| (None, reader.clone())).skip(1);
    let parts =
        threads.map(
            [(Some(&mut front), reader.clone())].into_iter().chain(jobs).collect(),
            |job| match job {
                (Some(front), _) => {
                    front.reader.reserve(range.len());
                    while let Ok(Stop::Before(position)) = front.stop
                        && let Some(next) = take(true)
                    {
                        front.stop = front.reader.read(position..next.end);
                    }
                    // After an error or the end of the records, nothing more is wanted.
                    while take(true).is_some() {}
                    Vec::new()
                }
                (None, blank) => Vec::from_iter(std::iter::from_fn(|| take(false)).map(|part| {
                    let mut reader = blank.clone();
                    reader.reserve(part.end.min(range.end) - part.start);
                    ReadPart { stop: reader.read(part.clone()), reader, range: part }
                })),
            },
        );

    let mut parts: Vec<ReadPart<R>> = parts.into_iter().flatten().collect();
    parts.sort_by_key(|part| part.range.start);
    let mut whole = front.reader;
    let mut stop = front.stop?;
    for part in parts {
        stop = match stop {
            Stop::Before(position) if position == part.range.start => {
                let stop = part.stop?;
                whole.append(part.reader, threads);
                stop
            }
            Stop::Before(position) => whole.read(position..part.range.end)?,
            Stop::End(_) => break,
        };
    }
    Ok((whole, stop.offset()))
}

struct ReadPart<R> {
    reader: R,
    range: Range<usize>,
    stop: Result<Stop>,
}
