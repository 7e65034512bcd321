//! Spreading work over the cores. Results keep their order, so output never depends on the count.

use std::error::Error;
use std::num::NonZero;
use std::ops::Range;
use std::sync::{LazyLock, mpsc};
use std::thread;

use rayon::prelude::*;

/// More threads than this only wait for memory.
const MOST_THREADS: usize = 8;

/// How many parts to divide a job into.
#[derive(Debug, Clone, Copy, Default)]
pub enum Threads {
    /// One for each core, but none with so little to do that starting it costs more.
    #[default]
    Automatic,
    #[cfg(test)]
    Exactly(usize),
}

impl Threads {
    /// The number of parts for `size` units of work, of which `worthwhile` repay a thread.
    pub fn for_work(self, size: usize, worthwhile: usize) -> usize {
        match self {
            Self::Automatic if size < 2 * worthwhile => 1,
            Self::Automatic => cores().min(size / worthwhile),
            #[cfg(test)]
            Self::Exactly(count) => count,
        }
    }
}

fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get).min(MOST_THREADS)
}

/// Divides `0..length` into `parts` nearly equal ranges.
pub fn ranges(length: usize, parts: usize) -> Vec<Range<usize>> {
    (0..parts).map(|part| length * part / parts..length * (part + 1) / parts).collect()
}

static HAS_POOL: LazyLock<bool> = LazyLock::new(|| {
    let built = rayon::ThreadPoolBuilder::new().num_threads(cores()).build_global();
    // An error without a cause says that there is a pool already.
    built.err().is_none_or(|error| error.source().is_none())
});

/// Runs two jobs at once, or in turn where no thread can be started.
pub fn both(one: impl FnOnce() + Send, other: impl FnOnce() + Send) {
    if *HAS_POOL {
        rayon::join(one, other);
    } else {
        one();
        other();
    }
}

/// Runs `work` on every input at once, or in turn where no thread can be started.
pub fn map<T: Send, R: Send>(inputs: Vec<T>, work: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
    if inputs.len() > 1 && *HAS_POOL {
        inputs.into_par_iter().with_max_len(1).map(work).collect()
    } else {
        inputs.into_iter().map(work).collect()
    }
}

/// Runs work on each input, a little ahead of `consume`, which gets the results in order. Rayon has no such queue.
///
/// `worker` gives each thread its work, which overwrites an earlier result, so that its buffers are used again.
pub fn in_order<T: Sync, R: Default + Send, E, W: FnMut(&T, &mut R)>(
    inputs: &[T],
    workers: usize,
    worker: impl Fn() -> W + Sync,
    mut consume: impl FnMut(&R) -> Result<(), E>,
) -> Result<(), E> {
    thread::scope(|scope| {
        let start = |number: usize| {
            let ((finish, finished), (give_back, given_back)) = (mpsc::sync_channel(4), mpsc::channel());
            let worker = &worker;
            let run = move || {
                let mut work = worker();
                inputs.iter().skip(number).step_by(workers).try_for_each(|input| {
                    let mut result = given_back.try_recv().unwrap_or_default();
                    work(input, &mut result);
                    finish.send(result).ok()
                })
            };
            (workers > 1 && thread::Builder::new().spawn_scoped(scope, run).is_ok())
                .then_some((finished, give_back))
        };
        let channels: Vec<_> = (0..workers).map(start).collect();
        let (mut own, mut work) = (R::default(), None);
        for (input, channel) in inputs.iter().zip(channels.iter().cycle()) {
            if let Some((Ok(result), give_back)) =
                channel.as_ref().map(|(finished, give_back)| (finished.recv(), give_back))
            {
                consume(&result)?;
                _ = give_back.send(result);
            } else {
                work.get_or_insert_with(&worker)(input, &mut own);
                consume(&own)?;
            }
        }
        Ok(())
    })
}
