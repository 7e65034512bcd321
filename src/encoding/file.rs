//! A file's bytes in memory.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Deref;
use std::path::Path;
use std::sync::Arc;

use memmap2::MmapMut;
use yoke::Yoke;

use crate::diagnostic::{Error, Result};
use crate::parallel::Threads;

/// Bytes that repay a thread.
const WORTHWHILE: usize = 4 << 20;

#[derive(Debug)]
pub enum Bytes {
    Small(Vec<u8>),
    /// A copy in memory of its own, which can have large pages. They fill much faster.
    Large(MmapMut),
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Small(bytes) => bytes,
            Self::Large(bytes) => bytes,
        }
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

/// Text that keeps the bytes alive in which it lies.
#[derive(Debug, Clone)]
pub struct SharedText(pub(super) Yoke<&'static str, Option<Arc<Bytes>>>);

impl Default for SharedText {
    fn default() -> Self {
        Self(Yoke::new_owned(""))
    }
}

impl Deref for SharedText {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.0.get()
    }
}

/// Reads a whole file, or standard input for `-`, of at most `limit` bytes.
pub fn read_file(path: &Path, limit: usize) -> Result<Bytes> {
    let error = match read_within(path, limit) {
        Ok(Some(bytes)) => return Ok(bytes),
        Ok(None) => Error::new(format!("the file is larger than the limit of {} MB", limit >> 20))
            .help("check that it is the right file, or divide it"),
        Err(cause) => Error::new(format!("cannot read the file: {cause}"))
            .help("check its name, its folder and its permissions"),
    };
    Err(error.in_file(path.display().to_string()))
}

fn read_within(path: &Path, limit: usize) -> io::Result<Option<Bytes>> {
    let (mut bytes, most) = (Vec::new(), limit as u64 + 1);
    if path == Path::new("-") {
        io::stdin().lock().take(most).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size >= most {
            return Ok(None);
        }
        if let parts @ 2.. = Threads::AtMost(2).for_work(size as usize, WORTHWHILE) {
            let bytes = read_in_parts(path, size as usize, parts)?;
            // A file that grew meanwhile is read again to its end.
            if file.metadata()?.len() == size {
                return Ok(Some(Bytes::Large(bytes)));
            }
        }
        bytes.try_reserve_exact(size as usize + 1)?;
        file.take(most).read_to_end(&mut bytes)?;
    }
    Ok((bytes.len() <= limit).then_some(Bytes::Small(bytes)))
}

/// Copying from the system's cache is slow enough to be worth sharing out.
fn read_in_parts(path: &Path, size: usize, parts: usize) -> io::Result<MmapMut> {
    let (mut bytes, share) = (MmapMut::map_anon(size)?, size.div_ceil(parts));
    #[cfg(target_os = "linux")]
    let _only_a_hint = bytes.advise(memmap2::Advice::HugePage);
    let read = |(number, part): (usize, &mut [u8])| {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start((number * share) as u64))?;
        file.read_exact(part)
    };
    Threads::AtMost(2)
        .map(bytes.chunks_mut(share).enumerate().collect(), read)
        .into_iter()
        .collect::<io::Result<()>>()?;
    Ok(bytes)
}
