//! Spreading work over the cores. Results keep their order, so output never depends on the count.

use std::num::NonZero;
use std::ops::Range;
use std::sync::{Mutex, mpsc};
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

/// Runs `work` on each input, a little ahead of `consume`, which gets the results in order.
///
/// `work` overwrites an earlier result, so that its buffers are used again.
pub fn in_order<T: Sync, R: Default + Send, E>(
    inputs: &[T],
    workers: usize,
    work: impl Fn(&T, &mut R) + Sync,
    mut consume: impl FnMut(&R) -> Result<(), E>,
) -> Result<(), E> {
    thread::scope(|scope| {
        let start = |worker: usize| {
            let ((finish, finished), (give_back, given_back)) = (mpsc::sync_channel(4), mpsc::channel());
            let work = &work;
            let run = move || {
                inputs.iter().skip(worker).step_by(workers).try_for_each(|input| {
                    let mut result = given_back.try_recv().unwrap_or_default();
                    work(input, &mut result);
                    finish.send(result).ok()
                })
            };
            (workers > 1 && thread::Builder::new().spawn_scoped(scope, run).is_ok())
                .then_some((finished, give_back))
        };
        let channels: Vec<_> = (0..workers).map(start).collect();
        let mut own = R::default();
        for (input, channel) in inputs.iter().zip(channels.iter().cycle()) {
            if let Some((Ok(result), give_back)) =
                channel.as_ref().map(|(finished, give_back)| (finished.recv(), give_back))
            {
                consume(&result)?;
                _ = give_back.send(result);
            } else {
                work(input, &mut own);
                consume(&own)?;
            }
        }
        Ok(())
    })
}
