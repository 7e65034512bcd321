//! Spreading work over the cores. Results keep their order, so output never depends on the count.

use std::num::NonZero;
use std::ops::Range;
use std::sync::Mutex;
use std::thread;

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
            Self::Automatic => {
                let cores = thread::available_parallelism().map_or(1, NonZero::get);
                cores.min(MOST_THREADS).min(size / worthwhile)
            }
            #[cfg(test)]
            Self::Exactly(count) => count,
        }
    }
}

/// Divides `0..length` into `parts` nearly equal ranges.
pub fn ranges(length: usize, parts: usize) -> Vec<Range<usize>> {
    (0..parts).map(|part| length * part / parts..length * (part + 1) / parts).collect()
}

/// Runs `work` on every input at once. What a thread that cannot start leaves, the others take.
pub fn map<T: Send, R: Send>(inputs: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    let helpers = inputs.len().saturating_sub(1);
    let queue = Mutex::new(inputs.into_iter().enumerate());
    let next = || queue.lock().ok()?.next();
    let drain = || -> Vec<(usize, R)> {
        std::iter::from_fn(next).map(|(index, input)| (index, work(input))).collect()
    };
    let mut results = thread::scope(|scope| {
        let start = |_| thread::Builder::new().spawn_scoped(scope, drain).ok();
        let running: Vec<_> = (0..helpers).filter_map(start).collect();
        let mut results = drain();
        for helper in running {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
