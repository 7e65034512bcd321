//! The host: the one way to files, installed fonts, the clock and threads.

#[cfg(not(target_family = "wasm"))]
mod destination;
mod folder;
#[cfg_attr(target_family = "wasm", path = "no_system.rs")]
mod system;
#[cfg(windows)]
pub(crate) mod windows;

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use chrono::{DateTime, NaiveDateTime};

pub(crate) use folder::{Folder, Unread};

use crate::diagnostic::{Code, Diagnostic, Error, Result};
use crate::encoding::Bytes;
use crate::parallel::Threads;

/// In place of a file's name: standard input or output.
pub(crate) const STANDARD_STREAM: &str = "-";

/// What a build may use: files, fonts, the time and threads.
#[derive(Clone)]
pub struct Host {
    has_system: bool,
    /// They hide the system's files of the same names.
    files: BTreeMap<PathBuf, Arc<Vec<u8>>>,
    fonts: Vec<Arc<Vec<u8>>>,
    time: Option<NaiveDateTime>,
    threads: Threads,
    console: Option<Arc<dyn Console>>,
    /// Every file that was asked for, as it was then. Clones share the list.
    asked: Arc<Mutex<BTreeMap<PathBuf, Option<system::Stamp>>>>,
}

/// Someone who follows a build while it runs. A host that has one sends unnamed output to standard output.
pub(crate) trait Console: Send + Sync {
    fn report(&self, diagnostic: &Diagnostic);

    /// What is being done now; empty for nothing.
    fn stage(&self, stage: &str);

    fn count_page(&self);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FileKind {
    File,
    Folder,
    /// A device or a pipe.
    Special,
}

impl Host {
    /// The computer's own files, installed fonts, clock and cores. A build writes the files that its project names.
    #[cfg(not(target_family = "wasm"))]
    pub fn system() -> Self {
        Self { has_system: true, threads: system::threads(), ..Self::in_memory() }
    }

    /// Nothing but the built-in fonts and what is added to it. It reads no file, clock or environment variable,
    /// writes nothing, and has one thread. Until a time is given, the date is 1970-01-01.
    pub fn in_memory() -> Self {
        Self {
            has_system: false,
            files: BTreeMap::new(),
            fonts: Vec::new(),
            time: None,
            threads: Threads::default(),
            console: None,
            asked: Arc::default(),
        }
    }

    /// Adds a file that a project can name.
    pub fn with_file(self, path: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) -> Self {
        self.with_shared_file(path.as_ref(), Arc::new(bytes.into()))
    }

    pub(crate) fn with_shared_file(mut self, path: &Path, bytes: Arc<Vec<u8>>) -> Self {
        self.files.insert(normalized(path), bytes);
        self
    }

    /// Adds a TrueType or OpenType font, as if it were installed.
    pub fn with_font(mut self, bytes: impl Into<Vec<u8>>) -> Self {
        self.fonts.push(Arc::new(bytes.into()));
        self
    }

    /// Sets the date and time that a book shows, in seconds since 1970 began.
    pub fn with_time(mut self, seconds: i64) -> Self {
        self.time = Some(DateTime::from_timestamp(seconds, 0).unwrap_or_default().naive_utc());
        self
    }

    /// Sets how many threads may share the work. With one, none is started.
    pub fn with_threads(mut self, count: usize) -> Self {
        self.threads = Threads::AtMost(count.max(1));
        self
    }

    #[cfg(any(feature = "cli", feature = "page"))]
    pub(crate) fn with_console(mut self, console: Arc<dyn Console>) -> Self {
        self.console = Some(console);
        self
    }

    pub(crate) fn without_system_files(self) -> Self {
        Self { has_system: false, ..self }
    }

    /// The system's host where there is one.
    pub(crate) fn native() -> Self {
        Self { has_system: !cfg!(target_family = "wasm"), threads: system::threads(), ..Self::in_memory() }
    }

    #[cfg(test)]
    pub(crate) fn with_exactly(self, threads: usize) -> Self {
        Self { threads: Threads::Exactly(threads), ..self }
    }

    pub(crate) fn console(&self) -> Option<&dyn Console> {
        self.console.as_deref()
    }

    pub(crate) fn threads(&self) -> Threads {
        self.threads
    }

    pub(crate) fn now(&self) -> Result<NaiveDateTime> {
        match self.time {
            None if self.has_system => system::now(),
            time => Ok(time.unwrap_or_default()),
        }
    }

    /// Adds the fonts that count as installed.
    #[cfg(feature = "pdf")]
    pub(crate) fn load_fonts(&self, database: &mut fontdb::Database) {
        for font in &self.fonts {
            database.load_font_source(fontdb::Source::Binary(font.clone()));
        }
        if self.has_system {
            database.load_system_fonts();
        }
    }

    fn asked(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Option<system::Stamp>>> {
        self.asked.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes that the build depends on `path`, which must then never be overwritten.
    pub(crate) fn depend_on(&self, path: &Path) {
        self.asked()
            .entry(path.to_owned())
            .or_insert_with(|| if self.has_system { system::stamp(path) } else { None });
    }

    /// Whether a file that was asked for has been changed, made or removed since.
    #[cfg(feature = "cli")]
    pub(crate) fn has_changed(&self) -> bool {
        self.asked().iter().any(|(path, stamp)| system::stamp(path) != *stamp)
    }

    /// What is at `path`, if anything.
    pub(crate) fn kind(&self, path: &Path) -> Option<FileKind> {
        let plain = normalized(path);
        if self.files.contains_key(&plain) {
            Some(FileKind::File)
        } else if self.has_system {
            system::kind(path)
        } else {
            self.files.keys().any(|file| file.starts_with(&plain)).then_some(FileKind::Folder)
        }
    }

    /// `path` with its links followed and without `.` and `..`, so that two paths can be compared. It need not exist.
    pub(crate) fn real_path(&self, path: &Path) -> PathBuf {
        normalized(&if self.has_system { system::real_path(path) } else { path.to_owned() })
    }

    /// Reads a whole file, or standard input for `-`, of at most `limit` bytes.
    pub(crate) fn read(&self, path: &Path, limit: usize) -> Result<Bytes> {
        let error = match self.read_within(path, limit) {
            Ok(Some(bytes)) => return Ok(bytes),
            Ok(None) => Error::new(format!("the file is larger than the limit of {} MB", limit >> 20))
                .help("check that it is the right file, or divide it"),
            Err(cause) => Error::new(format!("cannot read the file: {cause}"))
                .help("check its name, its folder and its permissions"),
        };
        Err(error.in_file(path.display().to_string()).coded(Code::CannotRead))
    }

    /// None for a file of more than `limit` bytes.
    fn read_within(&self, path: &Path, limit: usize) -> io::Result<Option<Bytes>> {
        self.depend_on(path);
        match self.files.get(&normalized(path)) {
            Some(bytes) => Ok((bytes.len() <= limit).then(|| Bytes::Shared(bytes.clone()))),
            None if self.has_system => system::read(path, limit, self.threads),
            None => Err(io::Error::new(io::ErrorKind::NotFound, "there is no such file")),
        }
    }

    /// Fails if writing to `output`, or to standard output, would replace a file that was read.
    pub(crate) fn refuse_overwriting(&self, output: Option<&Path>) -> Result<()> {
        let asked = self.asked();
        let mut inputs = asked.keys().map(PathBuf::as_path);
        let found = match output {
            _ if self.has_system => system::same_file(output, inputs),
            Some(output) if self.kind(output).is_some() => {
                inputs.find(|input| normalized(input) == normalized(output))
            }
            _ => None,
        };
        match found {
            Some(input) => Err(Error::new("the printout would overwrite this input")
                .in_file(display_name(input))
                .help("choose another output")
                .coded(Code::WouldOverwrite)),
            None => Ok(()),
        }
    }

    /// Whether a person sees what goes to `output`, or comes from it.
    pub(crate) fn is_terminal(&self, output: Option<&Path>) -> bool {
        self.console.is_some() && system::is_terminal(output)
    }

    pub(crate) fn make_folder(&self, folder: &Path) -> io::Result<()> {
        if self.has_system { system::make_folder(folder) } else { Ok(()) }
    }

    /// Sends what `print` writes to `output`. Returns the bytes too, unless it is the system's and has a console.
    pub(crate) fn write(
        &self,
        output: Option<&Path>,
        print: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<Vec<u8>> {
        self.refuse_overwriting(output)?;
        let mut bytes = Vec::new();
        if self.has_system && self.console.is_some() {
            system::write(output, print)?;
        } else {
            print(&mut bytes)?;
            if self.has_system && output.is_some() {
                system::write(output, |out| out.write_all(&bytes).map_err(Error::output))?;
            }
        }
        Ok(bytes)
    }

    #[cfg(any(feature = "cli", feature = "page"))]
    pub(crate) fn write_all(&self, output: Option<&Path>, bytes: &[u8]) -> Result<()> {
        self.write(output, |out| out.write_all(bytes).and_then(|()| out.flush()).map_err(Error::output))
            .map(drop)
    }
}

impl fmt::Debug for Host {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Host");
        fields
            .field("has_system", &self.has_system)
            .field("files", &self.files.keys())
            .finish_non_exhaustive()
    }
}

/// What messages call the file.
pub(crate) fn display_name(path: &Path) -> String {
    if path == Path::new(STANDARD_STREAM) { "standard input".into() } else { path.display().to_string() }
}

/// `path` without `.`, and without `..` after a name.
fn normalized(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for step in path.components() {
        match step {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            _ => plain.push(step),
        }
    }
    plain
}
