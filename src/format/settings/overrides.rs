//! The values of `--set`.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use super::{Refusal, Setting, Settings};
use crate::format::lex::{quoted, unescape};

/// One `--set NAME=VALUE`, known to be valid.
#[derive(Debug, Clone)]
pub struct Override {
    setting: Setting,
    /// With its escapes, such as `\f`.
    typed: String,
    /// The same value, if it names a file.
    pub path: Option<PathBuf>,
}

impl Override {
    pub fn setting(&self) -> Setting {
        self.setting
    }

    pub fn value(&self) -> String {
        match &self.path {
            Some(path) => path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"),
            None => unescape(&self.typed),
        }
    }

    /// The `<set>` that does the same.
    pub fn tag(&self) -> String {
        format!("<set sysname={} value={}>", self.setting.name(), quoted(&self.value()))
    }
}

impl fmt::Display for Override {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}={}",
            self.setting.name().trim_start_matches('$'),
            if self.path.is_some() { self.value() } else { self.typed.clone() }
        )
    }
}

impl FromStr for Override {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let joined = |(message, help): Refusal| format!("{message}; {help}");
        let (name, typed) = text.split_once('=').ok_or("write NAME=VALUE, as in page_length=66")?;
        let setting = Setting::named(name).map_err(joined)?;
        if setting == Setting::Syntax {
            return Err("$syntax says how a format is written, and belongs in its file".into());
        }
        Settings::default().set(setting, &unescape(typed)).map_err(joined)?;
        let path = (setting == Setting::CoverPicture).then(|| typed.trim().replace('\\', "/").into());
        Ok(Self { setting, typed: typed.to_owned(), path })
    }
}
