//! What `--about` says of a book. Formats read it as `$subtitle`, `$author` and so on.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use crate::diagnostic::{quote, suggest};
use crate::dictionary::cleaned;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ImprintKey {
    Subtitle,
    Author,
    Publisher,
    Edition,
    Year,
    Isbn,
    Copyright,
    Logo,
    Blurb,
}

pub const IMPRINT_KEYS: [(&str, ImprintKey); 9] = [
    ("$subtitle", ImprintKey::Subtitle),
    ("$author", ImprintKey::Author),
    ("$publisher", ImprintKey::Publisher),
    ("$edition", ImprintKey::Edition),
    ("$year", ImprintKey::Year),
    ("$isbn", ImprintKey::Isbn),
    ("$copyright", ImprintKey::Copyright),
    ("$logo", ImprintKey::Logo),
    ("$blurb", ImprintKey::Blurb),
];

/// One `--about KEY=VALUE`.
#[derive(Debug, Clone)]
pub struct ImprintItem {
    key: ImprintKey,
    text: String,
    /// In place of the text, for the logo.
    pub path: Option<PathBuf>,
}

impl ImprintItem {
    fn value(&self) -> String {
        match &self.path {
            Some(path) => path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"),
            None => self.text.clone(),
        }
    }
}

impl FromStr for ImprintItem {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, value) = text.split_once('=').ok_or("write KEY=VALUE, as in author=Name")?;
        let names = IMPRINT_KEYS.map(|(name, _)| &name[1..]);
        let found = names.iter().position(|known| known.eq_ignore_ascii_case(name.trim()));
        let key = IMPRINT_KEYS
            [found.ok_or_else(|| format!("unknown key {}; {}", quote(name), suggest(name, names)))?]
        .1;
        let mut value = value.trim();
        if key == ImprintKey::Isbn && !value.is_empty() {
            value = value.trim_start_matches("ISBN").trim_start_matches([':', ' ']);
            check_isbn(value)?;
        }
        let path = (key == ImprintKey::Logo && !value.is_empty()).then(|| value.replace('\\', "/").into());
        Ok(Self { key, text: value.to_owned(), path })
    }
}

impl fmt::Display for ImprintItem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}={}", &IMPRINT_KEYS[self.key as usize].0[1..], self.value())
    }
}

fn check_isbn(isbn: &str) -> Result<(), String> {
    let signs: Vec<char> = isbn.chars().filter(|sign| !" -‐‑–".contains(*sign)).collect();
    let Some((last, first)) = signs.split_last() else { return Err("this ISBN has no digits".into()) };
    let digits: Vec<u32> = first.iter().map_while(|sign| sign.to_digit(10)).collect();
    let weighted =
        |weight: fn(u32) -> u32| (0..).zip(&digits).map(|(place, digit)| weight(place) * digit).sum::<u32>();
    let check = match digits.as_slice() {
        _ if digits.len() < first.len() => return Err("an ISBN has only digits and hyphens".into()),
        [9, 7, 8 | 9, ..] if digits.len() == 12 => (10 - weighted(|place| 1 + 2 * (place % 2)) % 10) % 10,
        _ if digits.len() == 12 => return Err("an ISBN of 13 digits begins with 978 or 979".into()),
        _ if digits.len() == 9 => weighted(|place| place + 1) % 11,
        _ => return Err(format!("an ISBN has 13 digits, or 10 if it is old, and this has {}", signs.len())),
    };
    let wanted = char::from_digit(check, 10).unwrap_or('X');
    if last.eq_ignore_ascii_case(&wanted) {
        Ok(())
    } else {
        Err(format!("a digit of this ISBN is mistyped: after the others, the last would be {wanted}"))
    }
}

#[derive(Debug, Clone, Default)]
pub struct Imprint([String; IMPRINT_KEYS.len()]);

impl Imprint {
    pub fn new(items: &[ImprintItem]) -> Self {
        let mut imprint = Self::default();
        for item in items {
            imprint.0[item.key as usize] =
                if item.path.is_some() { item.value() } else { cleaned(&item.text) };
        }
        imprint
    }

    /// Empty if it was not given.
    pub fn get(&self, key: ImprintKey) -> &str {
        &self.0[key as usize]
    }
}
