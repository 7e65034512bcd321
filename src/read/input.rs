//! What a reader is given: the file, and the user's options.

use super::ReadOptions;
use crate::diagnostic::Source;
use crate::encoding::SharedText;
use crate::host::Folder;

#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// Its text is empty for a binary format.
    pub source: Source<'a>,
    /// The same text, for a reader whose values are mostly slices of it.
    pub shared_text: &'a SharedText,
    pub bytes: &'a [u8],
    /// In lower case.
    pub extension: &'a str,
    pub folder: Option<&'a Folder>,
    pub options: &'a ReadOptions,
}

impl<'a> Input<'a> {
    /// The beginning of the text, by which its format is told.
    pub fn head(&self) -> &'a str {
        let text = self.source.text.trim_start();
        &text[..text.floor_char_boundary(1 << 15)]
    }

    /// What messages call a file in the dictionary's folder.
    pub fn name_beside(&self, name: &str) -> String {
        std::path::Path::new(self.source.name).with_file_name(name).display().to_string()
    }

    /// The name of the first element, past any declaration, comment and DOCTYPE.
    pub fn root_element(&self) -> Option<&'a str> {
        let mut rest = self.source.text.trim_start().strip_prefix('<')?;
        while rest.starts_with(['?', '!']) {
            let end = if rest.starts_with("!--") { rest.find("-->")? } else { 0 };
            rest = rest[end..].split_once('<')?.1;
        }
        let name = rest.split(|c: char| c.is_whitespace() || matches!(c, '>' | '/')).next()?;
        name.rsplit(':').next()
    }

    pub fn has_root(&self, names: &[&str]) -> Match {
        let root = self.root_element().unwrap_or_default();
        Match::sure_if(names.iter().any(|name| name.eq_ignore_ascii_case(root)))
    }
}

/// How well a file's content fits a format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Match {
    No,
    /// Unless the extension is another format's.
    Likely,
    /// Whatever the extension.
    Sure,
}

impl Match {
    pub fn sure_if(is_sure: bool) -> Self {
        if is_sure { Self::Sure } else { Self::No }
    }

    pub fn likely_if(is_likely: bool) -> Self {
        if is_likely { Self::Likely } else { Self::No }
    }
}
