//! The thread on which krilla compresses the pages.

/// Runs `write` with one thread beside it, which takes krilla's jobs in their order.
pub fn beside<R: Send>(write: impl FnOnce() -> R + Send) -> R {
    match rayon::ThreadPoolBuilder::new().num_threads(2).build() {
        Ok(pool) => pool.install(write),
        Err(_) => write(),
    }
}

/// Fills that thread's cache of small blocks before a page is compressed.
///
/// Where the cache has room, older glibc keeps the offcuts of the compressor's aligned buffer there. They are then
/// handed out for good, the buffer can never be used again, and a long book takes three times the memory.
pub fn prepare() {
    if cfg!(target_env = "gnu") {
        let blocks = [24, 40, 56, 72, 88].map(|size| [(); 7].map(|()| Vec::<u8>::with_capacity(size)));
        rayon::spawn(move || drop(blocks));
    }
}
