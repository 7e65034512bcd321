//! Where a printout goes. A file is replaced only by a whole one, and never if it is an input.

use std::fs::{self, File, OpenOptions};
use std::io::{self, IsTerminal, Seek, SeekFrom, Write};
use std::path::{self, Component, Path, PathBuf, Prefix};

use atomic_write_file::AtomicWriteFile;
use same_file::Handle;

use crate::diagnostic::{Error, ErrorKind, Result};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;
/// Windows' error for a file that another program has open.
const SHARING_VIOLATION: i32 = 32;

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
            Some(path) => {
                path == Path::new("/dev/tty") || cfg!(windows) && path.as_os_str().eq_ignore_ascii_case("con")
            }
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
        let written = if names_folder(path) {
            Err(Error::output(io::ErrorKind::IsADirectory.into()))
        } else if is_written_in_place(path) {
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
    is_open_stream || is_windows_device(path) || path.metadata().is_ok_and(|about| !about.is_file())
}

/// Windows itself knows its devices: made absolute, `LPT1` is `\\.\LPT1`. A shared printer is `\\server\name`.
fn is_windows_device(path: &Path) -> bool {
    let whole = path::absolute(path).unwrap_or_default();
    let has_no_file = !whole.components().any(|part| matches!(part, Component::Normal(_)));
    matches!(whole.components().next(), Some(Component::Prefix(start)) if has_no_file && matches!(start.kind(), Prefix::DeviceNS(_) | Prefix::UNC(..)))
}

/// `Path` overlooks a last `/` or `/.`.
fn names_folder(path: &Path) -> bool {
    let name = path.to_string_lossy();
    name.strip_suffix('.').unwrap_or(&name).ends_with(path::is_separator) || path.is_dir()
}

fn write_in_place(path: &Path, print: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    // A shared printer takes only a new file.
    let is_shared = matches!(path.components().next(), Some(Component::Prefix(start)) if matches!(start.kind(), Prefix::UNC(..)));
    let mut options = OpenOptions::new();
    options.write(true).append(!is_shared && path.is_file()).create(is_shared).truncate(is_shared);
    print(&mut options.open(path).map_err(Error::output)?)
}

/// Where a symbolic link leads, so that the link stays.
fn followed(path: &Path) -> PathBuf {
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), target).take(MOST_LINKS).last().unwrap_or_default()
}

fn replace(path: &Path, print: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    // Renaming would get round a file's write protection.
    let old = match OpenOptions::new().write(true).open(path) {
        Err(cause) if cfg!(windows) && cause.raw_os_error() == Some(SHARING_VIOLATION) => {
            return Err(Error::output(io::ErrorKind::ResourceBusy.into()));
        }
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(Error::output(cause)),
        opened => opened.ok(),
    };
    // A new file in its place would lack the old one's other names, and needs a folder that may be written to.
    let draft = if old.as_ref().is_some_and(has_other_names) {
        Err(io::ErrorKind::TooManyLinks.into())
    } else {
        AtomicWriteFile::open(path)
    };
    match (draft, old) {
        (Ok(mut draft), old) => {
            drop(old);
            print(&mut draft)?;
            draft.commit().map_err(Error::output)
        }
        (Err(_), Some(old)) => {
            let mut whole = Vec::new();
            print(&mut whole)?;
            overwrite(old, &whole).map_err(Error::output)
        }
        (Err(cause), None) => Err(Error::output(cause)),
    }
}

fn has_other_names(file: &File) -> bool {
    #[cfg(unix)]
    return file.metadata().is_ok_and(|about| std::os::unix::fs::MetadataExt::nlink(&about) > 1);
    #[cfg(windows)]
    return winapi_util::file::information(file).is_ok_and(|about| about.number_of_links() > 1);
}

/// What the file grows by goes first, so that a full disk leaves it as it was.
fn overwrite(mut file: File, bytes: &[u8]) -> io::Result<()> {
    let length = file.seek(SeekFrom::End(0))?;
    let (start, rest) = bytes.split_at(bytes.len().min(length as usize));
    file.write_all(rest).or_else(|cause| file.set_len(length).and(Err(cause)))?;
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(bytes.len() as u64)
}

fn explained(error: Error, name: &str) -> Error {
    let help = match error.kind() {
        ErrorKind::Output(io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded) => {
            "make room, or choose another output"
        }
        ErrorKind::Output(io::ErrorKind::IsADirectory) => "name a file, or use --output-dir",
        ErrorKind::Output(io::ErrorKind::ResourceBusy) => "close it in the program that has it open",
        // Windows' console takes only UTF-8.
        ErrorKind::Output(io::ErrorKind::InvalidData) => "add -o FILE",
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
