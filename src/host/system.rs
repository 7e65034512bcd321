//! The operating system's files, clock and cores.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, thread};

use chrono::{DateTime, Local, NaiveDateTime};
use memmap2::MmapMut;

use super::destination::{followed, is_windows_device};
pub use super::destination::{is_terminal, same_file, write};
use super::{FileKind, STANDARD_STREAM};
use crate::diagnostic::{Error, Result, quote};
use crate::encoding::Bytes;
use crate::parallel::Threads;

/// More threads than this only wait for memory.
const MOST_THREADS: usize = 8;
/// Bytes that repay a thread.
const WORTHWHILE: usize = 4 << 20;

/// Tells one state of a file from another.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    /// An editor that saves by renaming makes a new file, perhaps within one tick of the file system's clock.
    created: Option<SystemTime>,
}

pub fn threads() -> Threads {
    Threads::AtMost(thread::available_parallelism().map_or(1, NonZero::get).min(MOST_THREADS))
}

/// Local time, or `SOURCE_DATE_EPOCH` in UTC for a printout that can be made again.
pub fn now() -> Result<NaiveDateTime> {
    let epoch = env::var_os("SOURCE_DATE_EPOCH").unwrap_or_default();
    if epoch.is_empty() {
        return Ok(Local::now().naive_local());
    }
    let epoch = epoch.to_string_lossy();
    match epoch.trim().parse().ok().and_then(|seconds| DateTime::from_timestamp(seconds, 0)) {
        Some(time) => Ok(time.naive_utc()),
        None => Err(Error::new(format!("SOURCE_DATE_EPOCH cannot be {}", quote(&epoch)))
            .help("set it to the seconds since 1970, or unset it")),
    }
}

/// None unless `path` is a regular file.
pub fn stamp(path: &Path) -> Option<Stamp> {
    let about = path.metadata().ok().filter(fs::Metadata::is_file)?;
    Some(Stamp { length: about.len(), modified: about.modified().ok(), created: about.created().ok() })
}

pub fn kind(path: &Path) -> Option<FileKind> {
    if is_windows_device(path) {
        return Some(FileKind::Special);
    }
    match path.metadata() {
        Ok(about) if about.is_file() => Some(FileKind::File),
        Ok(about) if about.is_dir() => Some(FileKind::Folder),
        Ok(_) => Some(FileKind::Special),
        // Reading it will tell what is wrong.
        Err(cause) if cause.kind() == io::ErrorKind::PermissionDenied => Some(FileKind::File),
        Err(_) => None,
    }
}

pub fn real_path(path: &Path) -> PathBuf {
    let mut real = env::current_dir().unwrap_or_default();
    for step in path.components() {
        // A link may lead to a file that is not there yet.
        let next = followed(&real.join(step));
        real = match (next.canonicalize(), next.parent().map(Path::canonicalize), next.file_name()) {
            (Ok(whole), ..) => whole,
            (_, Some(Ok(parent)), Some(name)) => parent.join(name),
            _ => next,
        };
    }
    real.canonicalize().unwrap_or(real)
}

pub fn make_folder(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
}

/// None for a file of more than `limit` bytes.
pub fn read(path: &Path, limit: usize, threads: Threads) -> io::Result<Option<Bytes>> {
    let mut bytes = Vec::new();
    let too_many = limit as u64 + 1;
    if path == Path::new(STANDARD_STREAM) {
        io::stdin().lock().take(too_many).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size >= too_many {
            return Ok(None);
        }
        if threads.for_work(size as usize, WORTHWHILE) > 1 {
            let bytes = read_in_parts(path, size as usize, threads)?;
            // A file that grew meanwhile is read again to its end.
            if file.metadata()?.len() == size {
                return Ok(Some(Bytes::Large(bytes)));
            }
        }
        bytes.try_reserve_exact(size as usize + 1)?;
        file.take(too_many).read_to_end(&mut bytes)?;
    }
    Ok((bytes.len() <= limit).then_some(Bytes::Small(bytes)))
}

/// Copying from the system's cache is slow. Sharing it out, into huge pages, saves a tenth of the time for a large file.
fn read_in_parts(path: &Path, size: usize, threads: Threads) -> io::Result<MmapMut> {
    let mut bytes = MmapMut::map_anon(size)?;
    #[cfg(target_os = "linux")]
    let _only_a_hint = bytes.advise(memmap2::Advice::HugePage);
    // Fresh memory may be slow to come. With small parts, one thread does not wait long for the other.
    let read = |(number, part): (usize, &mut [u8])| {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start((number * WORTHWHILE) as u64))?;
        file.read_exact(part)
    };
    threads
        .map(bytes.chunks_mut(WORTHWHILE).enumerate().collect(), read)
        .into_iter()
        .collect::<io::Result<()>>()?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_file_is_read_in_parts_as_it_is_in_one_go() {
        let mut bytes = vec![0; 3 * WORTHWHILE + 7];
        fastrand::Rng::with_seed(5).fill(&mut bytes);
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, &bytes).unwrap();
        for threads in 1..=3 {
            let read = super::read(file.path(), bytes.len(), Threads::AtMost(threads)).unwrap().unwrap();
            assert_eq!(matches!(read, Bytes::Large(_)), threads > 1);
            assert!(*read == bytes);
        }
    }
}
