//! Where the file is written: beside the typesetting, or in turn with it if the host has one thread.
//!
//! Krilla compresses pages on the rayon pool that it is called in, and would otherwise set up the global one.

use std::cell::RefCell;
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, Scope, ScopedJoinHandle};

use rayon::ThreadPoolBuilder;

use super::document::{PdfMessage, PdfWriter, failure, given_up};
use crate::diagnostic::Result;
use crate::parallel::Threads;

const WAITING_PAGES: usize = 8;

pub enum Worker<'scope> {
    Beside {
        messages: SyncSender<PdfMessage>,
        thread: ScopedJoinHandle<'scope, Result<Vec<u8>>>,
    },
    /// With the first failure, if there was one.
    InTurn(Result<()>),
}

thread_local! {
    /// The writer that works in turn. It may not leave its thread, so it cannot be handed to a job.
    static WRITER: RefCell<Option<PdfWriter>> = const { RefCell::new(None) };
}

impl<'scope> Worker<'scope> {
    pub fn start(
        scope: &'scope Scope<'scope, '_>,
        new_writer: impl Fn() -> Result<PdfWriter> + Send + Copy + 'scope,
        threads: Threads,
    ) -> Self {
        // One thread of the pool writes the pages, and the other compresses them.
        if threads.most() > 1
            && let Ok(pool) = ThreadPoolBuilder::new().num_threads(2).build()
        {
            let (messages, received) = mpsc::sync_channel(WAITING_PAGES);
            let write = move || {
                let mut writer = new_writer()?;
                for message in received {
                    writer.take(message)?;
                }
                writer.finish()
            };
            if let Ok(thread) = thread::Builder::new().spawn_scoped(scope, move || pool.install(write)) {
                return Self::Beside { messages, thread };
            }
        }
        Self::InTurn(new_writer().map(|writer| WRITER.set(Some(writer))))
    }

    /// A failure shows in [`Self::finish`].
    pub fn send(&mut self, message: PdfMessage) {
        match self {
            Self::Beside { messages, .. } => drop(messages.send(message)),
            Self::InTurn(Err(_)) => {}
            Self::InTurn(outcome) => {
                *outcome = on_this_thread(|| {
                    WRITER.with_borrow_mut(|writer| writer.as_mut().ok_or_else(given_up)?.take(message))
                });
            }
        }
    }

    pub fn finish(self) -> Result<Vec<u8>> {
        match self {
            Self::Beside { messages, thread } => {
                drop(messages);
                thread.join().unwrap_or_else(|_| Err(failure("a page could not be drawn")))
            }
            Self::InTurn(outcome) => {
                outcome?;
                on_this_thread(|| WRITER.take().ok_or_else(given_up)?.finish())
            }
        }
    }
}

/// Runs `job`, and all that it spawns, in a pool whose only thread is this one.
fn on_this_thread<R: Send + 'static>(job: impl FnOnce() -> Result<R> + Send + 'static) -> Result<R> {
    if rayon::current_thread_index().is_some() {
        return job();
    }
    let mut only_thread = None;
    let keep = |thread| {
        only_thread = Some(thread);
        Ok(())
    };
    let pool = ThreadPoolBuilder::new().num_threads(1).spawn_handler(keep).build().map_err(failure)?;
    let (result, received) = mpsc::channel();
    pool.spawn(move || drop(result.send(job())));
    // The thread of a pool that has been dropped returns as soon as its jobs are done.
    drop(pool);
    if let Some(thread) = only_thread {
        thread.run();
    }
    received.try_recv().map_err(failure)?
}

/// Fills the compressing thread's cache of small blocks before a page is compressed.
///
/// Where the cache has room, older glibc keeps the offcuts of the compressor's aligned buffer there. They are then
/// handed out for good, the buffer can never be used again, and a long book takes three times the memory.
pub fn prepare_compression() {
    if cfg!(target_env = "gnu") {
        let blocks = [24, 40, 56, 72, 88].map(|size| [(); 7].map(|()| Vec::<u8>::with_capacity(size)));
        rayon::spawn(move || drop(blocks));
    }
}
