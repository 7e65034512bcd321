//! Writes a printout to a file, a device or standard output. A file is replaced only by a whole one.

use std::fs::{self, File, OpenOptions};
use std::io::{self, IsTerminal, Seek, SeekFrom, Write};
use std::path::{self, Component, Path, PathBuf, Prefix};

#[cfg(unix)]
use atomic_write_file::AtomicWriteFile as Draft;
use same_file::Handle;

use super::STANDARD_STREAM;
#[cfg(windows)]
use super::windows::{self, Draft};
use crate::diagnostic::{Error, ErrorKind, Result, option, option_with};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// `output` is a file or a device, or None for standard output.
pub fn is_terminal(output: Option<&Path>) -> bool {
    match output {
        None => io::stdout().is_terminal(),
        Some(path) if path == Path::new(STANDARD_STREAM) => io::stdin().is_terminal(),
        Some(path) if path == Path::new("/dev/stdout") => io::stdout().is_terminal(),
        Some(path) => {
            path == Path::new("/dev/tty") || cfg!(windows) && path.as_os_str().eq_ignore_ascii_case("con")
        }
    }
}

/// The input that is the same file as `output`, under whatever name.
pub fn same_file<'a>(output: Option<&Path>, mut inputs: impl Iterator<Item = &'a Path>) -> Option<&'a Path> {
    let output = regular_file(output, Handle::stdout)?;
    inputs.find(|&input| {
        let named = if input == Path::new(STANDARD_STREAM) { None } else { Some(input) };
        regular_file(named, Handle::stdin).as_ref() == Some(&output)
    })
}

pub fn write(output: Option<&Path>, print: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let Some(path) = output else {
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

/// Opening a pipe could wait for ever, so only regular files are compared.
fn regular_file(path: Option<&Path>, standard: fn() -> io::Result<Handle>) -> Option<Handle> {
    match path {
        Some(path) if path.is_file() => Handle::from_path(path).ok(),
        Some(_) => None,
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
pub fn is_windows_device(path: &Path) -> bool {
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
    #[cfg(windows)]
    if is_terminal(Some(path)) {
        let mut whole = Vec::new();
        print(&mut whole)?;
        return windows::write_to_console(&whole).map_err(Error::output);
    }
    // A shared printer takes only a new file.
    let is_shared = matches!(path.components().next(), Some(Component::Prefix(start)) if matches!(start.kind(), Prefix::UNC(..)));
    let mut options = OpenOptions::new();
    options.write(true).append(!is_shared && path.is_file()).create(is_shared).truncate(is_shared);
    print(&mut options.open(path).map_err(Error::output)?)
}

/// Where a symbolic link leads, so that the link stays.
pub fn followed(path: &Path) -> PathBuf {
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), target).take(MOST_LINKS).last().unwrap_or_default()
}

fn replace(path: &Path, print: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    // Renaming would get round a file's write protection.
    let old = match OpenOptions::new().write(true).open(path) {
        #[cfg(windows)]
        Err(cause) if windows::is_in_use(&cause) => {
            return Err(Error::output(io::ErrorKind::ResourceBusy.into()));
        }
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(Error::output(cause)),
        opened => opened.ok(),
    };
    // A new file in its place would lack the old one's other names, and needs a folder that may be written to.
    let draft = if old.as_ref().is_some_and(has_other_names) {
        Err(io::ErrorKind::TooManyLinks.into())
    } else {
        Draft::open(path)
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
            "make room, or choose another output".into()
        }
        ErrorKind::Output(io::ErrorKind::IsADirectory) => {
            format!("name a file, or use {}", option("output-dir"))
        }
        ErrorKind::Output(io::ErrorKind::ResourceBusy) => {
            "close it in Word, the PDF viewer or whichever program has it open".into()
        }
        // Windows' console takes only UTF-8.
        ErrorKind::Output(io::ErrorKind::InvalidData) => format!("add {}", option_with("output", "FILE")),
        ErrorKind::Output(_) => "check that its folder exists and may be written to".into(),
        _ => return error,
    };
    error.in_file(name).help(help)
}
