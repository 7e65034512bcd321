//! Spreading work over the cores. Results keep their order, so output never depends on the count.
//!
//! Threads are started for a job and end with it, so no pool of the calling program is touched.

use std::ops::Range;
use std::sync::{Mutex, PoisonError, mpsc};
use std::thread;

/// How many threads a job may use, the calling one included. With one, none is started.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Threads {
    /// None gets so little to do that starting it costs more.
    AtMost(usize),
    #[cfg(test)]
    Exactly(usize),
}

impl Default for Threads {
    fn default() -> Self {
        Self::AtMost(1)
    }
}

impl Threads {
    pub fn most(self) -> usize {
        match self {
            Self::AtMost(count) => count,
            #[cfg(test)]
            Self::Exactly(count) => count,
        }
    }

    /// The number of parts for `size` units of work, of which `worthwhile` repay a thread.
    pub fn for_work(self, size: usize, worthwhile: usize) -> usize {
        match self {
            Self::AtMost(most) => most.min(size / worthwhile).max(1),
            #[cfg(test)]
            Self::Exactly(count) => count,
        }
    }

    /// Runs two jobs, at once if there is a thread for the second.
    pub fn both(self, one: impl FnOnce() + Send, other: impl FnOnce() + Send) {
        let jobs: Vec<Box<dyn FnOnce() + Send>> = vec![Box::new(one), Box::new(other)];
        self.map(jobs, |job| job());
    }

    /// Gives `consume` each item that `produce` emits, in order. With a second thread, the two work at once.
    ///
    /// `consume` gives back what it does not keep, since memory is freed fastest by the thread that took it.
    pub fn pipe<T: Send, R: Send>(
        self,
        produce: impl Fn(&mut dyn FnMut(T)) -> R + Sync,
        mut consume: impl FnMut(T) -> Option<T>,
    ) -> R {
        const BATCH: usize = 256;
        if self.most() == 1 {
            return produce(&mut |item| drop(consume(item)));
        }
        let (sender, batches) = mpsc::sync_channel(4);
        let (give_back, given_back) = mpsc::channel::<Vec<T>>();
        let produce = &produce;
        let run = move || {
            let mut batch = Vec::new();
            let mut used = Vec::new();
            let result = produce(&mut |item| {
                batch.push(item);
                // One at a time, so that the next item can have its memory.
                used.pop();
                if batch.len() == BATCH {
                    _ = sender.send(std::mem::replace(&mut batch, Vec::with_capacity(BATCH)));
                    used.extend(given_back.try_iter().flatten());
                }
            });
            _ = sender.send(batch);
            result
        };
        thread::scope(|scope| match thread::Builder::new().spawn_scoped(scope, run) {
            Ok(producer) => {
                for batch in batches {
                    _ = give_back.send(batch.into_iter().filter_map(&mut consume).collect());
                }
                producer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }
            Err(_) => produce(&mut |item| drop(consume(item))),
        })
    }

    /// Runs `work` on every input. Each thread takes the next input when it is free.
    pub fn map<T: Send, R: Send>(self, inputs: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
        let helpers = self.most().min(inputs.len()).saturating_sub(1);
        if helpers == 0 {
            return inputs.into_iter().map(work).collect();
        }
        let mut results: Vec<Option<R>> = inputs.iter().map(|_| None).collect();
        let waiting = Mutex::new(inputs.into_iter().zip(&mut results));
        let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
        let run = || {
            while let Some((input, result)) = next() {
                *result = Some(work(input));
            }
        };
        thread::scope(|scope| {
            for _ in 0..helpers {
                // If the system refuses a thread, the others do its share.
                _ = thread::Builder::new().spawn_scoped(scope, run);
            }
            run();
        });
        results.into_iter().flatten().collect()
    }
}

/// Divides `0..length` into `parts` nearly equal ranges.
pub fn ranges(length: usize, parts: usize) -> Vec<Range<usize>> {
    (0..parts).map(|part| length * part / parts..length * (part + 1) / parts).collect()
}

/// Runs work on each input, a little ahead of `consume`, which gets the results in order.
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
            let (finish, finished) = mpsc::sync_channel(4);
            let (give_back, given_back) = mpsc::channel();
            let worker = &worker;
            let run = move || {
                let mut work = worker();
                inputs.iter().skip(number).step_by(workers).try_for_each(|input| {
                    let mut result = given_back.try_recv().unwrap_or_default();
                    work(input, &mut result);
                    finish.send(result).ok()
                })
            };
            if workers == 1 {
                return None;
            }
            thread::Builder::new().spawn_scoped(scope, run).ok()?;
            Some((finished, give_back))
        };
        let channels: Vec<_> = (0..workers).map(start).collect();
        let mut own_result = R::default();
        let mut own_work = None;
        for (input, channel) in inputs.iter().zip(channels.iter().cycle()) {
            if let Some((finished, give_back)) = channel
                && let Ok(result) = finished.recv()
            {
                consume(&result)?;
                _ = give_back.send(result);
            } else {
                own_work.get_or_insert_with(&worker)(input, &mut own_result);
                consume(&own_result)?;
            }
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pipe_passes_on_every_item_in_order() {
        for (threads, count) in [(1, 600), (2, 0), (2, 256), (2, 5000)] {
            let mut items = Vec::new();
            let produce = |emit: &mut dyn FnMut(usize)| {
                (0..count).for_each(emit);
                count
            };
            let consume = |item| {
                items.push(item);
                Some(item)
            };
            assert_eq!(Threads::Exactly(threads).pipe(produce, consume), count);
            assert_eq!(items, Vec::from_iter(0..count));
        }
    }
}
