//! What Windows needs done in its own way: replacing a file, and writing to the console.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

/// Another program has the file open, has locked a part of it, or has mapped it into its memory.
const IN_USE: [i32; 3] = [32, 33, 1224];

/// Held while a temporary file exists.
static WRITING: Mutex<()> = Mutex::new(());

fn writing() -> MutexGuard<'static, ()> {
    WRITING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes Ctrl-C wait until no temporary file is left.
#[cfg(feature = "cli")]
pub fn delay_interrupts() {
    // The status that Windows itself gives a program that Ctrl-C has ended.
    const INTERRUPTED: u32 = 0xC000_013A;
    _ = ctrlc::set_handler(|| {
        let _held = writing();
        std::process::exit(INTERRUPTED.cast_signed())
    });
}

pub fn is_in_use(cause: &io::Error) -> bool {
    cause.raw_os_error().is_some_and(|code| IN_USE.contains(&code))
}

/// Windows has no files without names, so a new file stays in memory until it is whole.
pub struct Draft {
    path: PathBuf,
    bytes: Vec<u8>,
}

impl Draft {
    /// Fails if the folder may not be written to.
    pub fn open(path: &Path) -> io::Result<Self> {
        let _held = writing();
        drop(temporary_beside(path)?);
        Ok(Self { path: path.to_owned(), bytes: Vec::new() })
    }

    pub fn commit(self) -> io::Result<()> {
        let _held = writing();
        let mut file = temporary_beside(&self.path)?;
        file.write_all(&self.bytes)?;
        file.as_file().sync_all()?;
        match file.persist(&self.path) {
            Ok(_) => Ok(()),
            // The old file may be written to, so it is a viewer that keeps it from being replaced.
            Err(failure)
                if failure.error.kind() == io::ErrorKind::PermissionDenied || is_in_use(&failure.error) =>
            {
                Err(io::ErrorKind::ResourceBusy.into())
            }
            Err(failure) => Err(failure.error),
        }
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let whole = std::path::absolute(path)?;
    NamedTempFile::new_in(whole.parent().ok_or(io::ErrorKind::IsADirectory)?)
}

/// Opened as a file, the console takes bytes in its own code page. Only the standard streams turn text into Unicode.
pub fn write_to_console(bytes: &[u8]) -> io::Result<()> {
    let is_text = str::from_utf8(bytes).is_ok();
    let mut console: Box<dyn Write> = if is_text && io::stdout().is_terminal() {
        Box::new(io::stdout())
    } else if is_text && io::stderr().is_terminal() {
        Box::new(io::stderr())
    } else {
        Box::new(std::fs::OpenOptions::new().write(true).open("CON")?)
    };
    console.write_all(bytes).and_then(|()| console.flush())
}
