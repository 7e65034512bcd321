//! In place of `system` in a browser, which has no files, clock or threads to offer.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use chrono::NaiveDateTime;

use super::FileKind;
use crate::diagnostic::{Error, Result};
use crate::encoding::Bytes;
use crate::parallel::Threads;

pub type Stamp = ();

pub fn threads() -> Threads {
    Threads::default()
}

pub fn now() -> Result<NaiveDateTime> {
    Ok(NaiveDateTime::default())
}

pub fn stamp(_: &Path) -> Option<Stamp> {
    None
}

pub fn kind(_: &Path) -> Option<FileKind> {
    None
}

pub fn real_path(path: &Path) -> PathBuf {
    path.to_owned()
}

pub fn make_folder(_: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

pub fn read(_: &Path, _: usize, _: Threads) -> io::Result<Option<Bytes>> {
    Err(io::ErrorKind::Unsupported.into())
}

pub fn is_terminal(_: Option<&Path>) -> bool {
    false
}

pub fn same_file<'a>(_: Option<&Path>, _: impl Iterator<Item = &'a Path>) -> Option<&'a Path> {
    None
}

pub fn write(_: Option<&Path>, _: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    Err(Error::output(io::ErrorKind::Unsupported.into()))
}
