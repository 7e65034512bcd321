//! Where a printout goes. A file is replaced only by a whole one, and never if it is an input.

use std::fs::{self, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
use same_file::Handle;

use crate::diagnostic::{Error, ErrorKind, Result};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A file or device, or standard output.
#[derive(Debug, Clone, Copy)]
pub struct Destination<'a>(pub Option<&'a Path>);

impl Destination<'_> {
    /// The value of `$filename`.
    pub fn file_name(self) -> String {
        crate::dictionary::cleaned(&self.0.and_then(Path::file_name).unwrap_or_default().to_string_lossy())
    }

    pub fn is_terminal(self) -> bool {
        match self.0 {
            None => io::stdout().is_terminal(),
            Some(path) if path == Path::new("/dev/stdout") => io::stdout().is_terminal(),
            Some(path) => path == Path::new("/dev/tty"),
        }
    }

    pub fn refuse_if_among<'p>(self, mut inputs: impl Iterator<Item = &'p Path>) -> Result<()> {
        let Some(own) = regular_file(self.0, Handle::stdout) else { return Ok(()) };
        match inputs.find(|&path| {
            regular_file(Some(path).filter(|path| *path != Path::new("-")), Handle::stdin).as_ref()
                == Some(&own)
        }) {
            Some(input) => Err(Error::new("the printout would overwrite this input")
                .in_file(crate::read::display_name(input))
                .help("choose another output")),
            None => Ok(()),
        }
    }

    pub fn write(self, print: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let Some(path) = self.0 else {
            return print(&mut io::stdout().lock()).map_err(|error| explained(error, "standard output"));
        };
        let written = if is_written_in_place(path) {
            write_in_place(path, print)
        } else {
            replace(&followed(path), print)
        };
        written.map_err(|error| explained(error, &path.display().to_string()))
    }
}

/// Opening a pipe could wait for ever, so only regular files are compared.
fn regular_file(path: Option<&Path>, standard: fn() -> io::Result<Handle>) -> Option<Handle> {
    match path {
        Some(path) => path.is_file().then(|| Handle::from_path(path).ok())?,
        None => {
            standard().ok().filter(|handle| handle.as_file().metadata().is_ok_and(|about| about.is_file()))
        }
    }
}

fn is_written_in_place(path: &Path) -> bool {
    // These name a stream that is open already, even if it leads to a regular file.
    let is_open_stream =
        ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|start| path.starts_with(start));
    let name = path.to_string_lossy().trim_end_matches(':').to_ascii_uppercase();
    let is_port = |kind| name.strip_prefix(kind).is_some_and(|number| number.parse::<u8>().is_ok());
    let is_windows_device = cfg!(windows)
        && (is_port("LPT")
            || is_port("COM")
            || ["PRN", "NUL"].contains(&name.as_str())
            || name.starts_with(r"\\.\"));
    is_open_stream || is_windows_device || path.metadata().is_ok_and(|about| !about.is_file())
}

fn write_in_place(path: &Path, print: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    print(&mut OpenOptions::new().write(true).append(path.is_file()).open(path).map_err(Error::output)?)
}

/// Where a symbolic link leads, so that the link stays.
fn followed(path: &Path) -> PathBuf {
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), target).take(MOST_LINKS).last().unwrap_or_default()
}

fn replace(path: &Path, print: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    // Renaming would get round a file's write protection.
    match OpenOptions::new().write(true).open(path) {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(Error::output(cause)),
        _ => {}
    }
    let mut draft = AtomicWriteFile::open(path).map_err(Error::output)?;
    print(&mut draft)?;
    draft.commit().map_err(Error::output)
}

fn explained(error: Error, name: &str) -> Error {
    let help = match error.kind() {
        ErrorKind::Output(io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded) => {
            "make room, or choose another output"
        }
        ErrorKind::Output(io::ErrorKind::IsADirectory) => "name a file, or use --output-dir",
        ErrorKind::Output(_) => "check that its folder exists and may be written to",
        _ => return error,
    };
    error.in_file(name).help(help)
}

/// A file in `folder` for each dictionary, by its stem. A stem that is taken gets `-2`, `-3` and so on.
pub fn batch_paths(folder: &Path, dictionaries: &[PathBuf], extension: &str) -> Vec<PathBuf> {
    let stem = |path: &PathBuf| {
        path.file_stem()
            .filter(|stem| *stem != "-")
            .unwrap_or("dictionary".as_ref())
            .to_string_lossy()
            .into_owned()
    };
    // Some file systems ignore case.
    let own: foldhash::HashSet<String> = dictionaries.iter().map(|path| stem(path).to_lowercase()).collect();
    let mut taken = foldhash::HashSet::default();
    let name = |stem: String| {
        let numbered =
            (2..).map(|number| format!("{stem}-{number}")).filter(|name| !own.contains(&name.to_lowercase()));
        let free = [stem.clone()].into_iter().chain(numbered).find(|name| taken.insert(name.to_lowercase()));
        folder.join(format!("{}.{extension}", free.unwrap_or_default()))
    };
    dictionaries.iter().map(stem).map(name).collect()
}
