//! One value of an option, which is text on the command line and in a project file alike.

use std::convert::Infallible;
use std::ops::Deref;
use std::path::PathBuf;
use std::str::FromStr;

pub trait OptionValue: Clone + 'static {
    /// Whether a project file may give it without quotes, as a number or as `true` or `false`.
    const MAY_BE_BARE: bool = false;
    /// Whether it has the form `NAME=VALUE`, so that a project file may give a table.
    const IS_NAMED: bool = false;

    fn parse(text: &str) -> Result<Self, String>;

    /// What [`Self::parse`] reads back as the same value.
    fn text(&self) -> String;

    /// From a row of a table.
    fn from_pair(name: &str, value: &str) -> Result<Self, String> {
        Self::parse(&format!("{name}={value}"))
    }

    fn pair(&self) -> Option<(String, String)> {
        if !Self::IS_NAMED {
            return None;
        }
        self.text().split_once('=').map(|(name, value)| (name.into(), value.into()))
    }

    fn as_path(&mut self) -> Option<&mut PathBuf> {
        None
    }
}

impl OptionValue for String {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(text.into())
    }

    fn text(&self) -> String {
        self.clone()
    }
}

impl OptionValue for PathBuf {
    /// A project file may come from Windows, so a backslash divides folders on every system.
    fn parse(text: &str) -> Result<Self, String> {
        if text.is_empty() {
            Err("the name of the file is empty".into())
        } else {
            Ok(text.replace('\\', "/").into())
        }
    }

    fn text(&self) -> String {
        self.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
    }

    fn as_path(&mut self) -> Option<&mut PathBuf> {
        Some(self)
    }
}

/// The answer to a question, as opposed to a switch.
impl OptionValue for bool {
    const MAY_BE_BARE: bool = true;

    fn parse(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "yes" | "true" => Ok(true),
            "no" | "false" => Ok(false),
            _ => Err("it takes yes or no".into()),
        }
    }

    fn text(&self) -> String {
        if *self { "yes" } else { "no" }.into()
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NameOrNumber(pub String);

impl Deref for NameOrNumber {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl FromStr for NameOrNumber {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(Self(text.into()))
    }
}

impl OptionValue for NameOrNumber {
    const MAY_BE_BARE: bool = true;

    fn parse(text: &str) -> Result<Self, String> {
        Ok(Self(text.into()))
    }

    fn text(&self) -> String {
        self.0.clone()
    }
}
