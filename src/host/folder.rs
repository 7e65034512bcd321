//! The files that belong to a dictionary: those in its folder or its zip. No name leads out of it.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use zip::ZipArchive;

use super::{FileKind, Host, STANDARD_STREAM};

#[derive(Debug, Clone)]
pub enum Folder {
    Directory {
        host: Host,
        root: PathBuf,
    },
    /// The files whose names begin with `prefix`, which is empty or ends in `/`.
    Zip {
        archive: ZipArchive<Cursor<Arc<[u8]>>>,
        prefix: String,
    },
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unread {
    #[error("is missing")]
    Missing,
    #[error("is outside the dictionary's folder")]
    Outside,
    #[error("is larger than {} MB", .0 >> 20)]
    TooLarge(usize),
    #[error("cannot be read: {0}")]
    Failed(String),
}

impl Folder {
    /// The folder that holds `file`; standard input has none.
    pub fn beside(file: &Path, host: &Host) -> Option<Self> {
        if file == Path::new(STANDARD_STREAM) {
            return None;
        }
        Some(Self::at(file.parent()?, host))
    }

    pub fn at(root: &Path, host: &Host) -> Self {
        Self::Directory { host: host.clone(), root: root.to_owned() }
    }

    /// The file at `name`, a relative path with `/` or `\`, if it has at most `limit` bytes.
    pub fn read(&self, name: &str, limit: usize) -> Result<Vec<u8>, Unread> {
        let steps: Vec<&str> = name.split(['/', '\\']).filter(|step| !["", "."].contains(step)).collect();
        // A colon makes a drive, a stream or a URL.
        if name.starts_with(['/', '\\']) || name.contains(':') || steps.contains(&"..") {
            return Err(Unread::Outside);
        }
        match self {
            Self::Directory { host, root } => {
                let path = root.join(PathBuf::from_iter(steps));
                host.depend_on(&path);
                let kind = host.kind(&path).ok_or(Unread::Missing)?;
                // A symbolic link may lead anywhere.
                if !host.real_path(&path).starts_with(host.real_path(root)) {
                    return Err(Unread::Outside);
                }
                if kind != FileKind::File {
                    return Err(Unread::Missing);
                }
                let bytes = host.read_within(&path, limit).map_err(failed)?;
                Ok(bytes.ok_or(Unread::TooLarge(limit))?.into_vec())
            }
            Self::Zip { archive, prefix } => {
                let index =
                    archive.index_for_name(&format!("{prefix}{}", steps.join("/"))).ok_or(Unread::Missing)?;
                let mut archive = archive.clone();
                let file = archive.by_index(index).map_err(failed)?;
                let size = file.size();
                read_at_most(file, size, limit)
            }
        }
    }
}

fn failed(cause: impl ToString) -> Unread {
    Unread::Failed(cause.to_string())
}

/// `stated_size` may be a lie.
fn read_at_most(file: impl Read, stated_size: u64, limit: usize) -> Result<Vec<u8>, Unread> {
    let mut bytes = Vec::new();
    if stated_size <= limit as u64 {
        file.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    }
    if stated_size.max(bytes.len() as u64) > limit as u64 { Err(Unread::TooLarge(limit)) } else { Ok(bytes) }
}
