//! What `<set>` and `--set` can change.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::escape::Escape;
use super::lex::unescape;
use crate::diagnostic::{Error, Result, quote, suggest};

pub const WIDEST_LINE: usize = 10_000;
const LONGEST_PAGE: usize = 100_000;
const HIGHEST_PAGE_NUMBER: usize = 1_000_000_000;
const MOST_COLUMNS: usize = 100;
const DEFAULT_PAGE_LENGTH: usize = 72;

/// What is wrong, and the cure.
type Refusal = (String, String);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    LineLength,
    PageLength,
    PageNumber,
    PageEject,
    WrapIndent,
    Columns,
    ColumnGap,
    KeepLines,
    Escape,
    Paper,
    Margin,
    Font,
    FontSize,
}

const NAMES: [(&str, Setting); 13] = [
    ("$line_length", Setting::LineLength),
    ("$page_length", Setting::PageLength),
    ("$page_no", Setting::PageNumber),
    ("$page_eject", Setting::PageEject),
    ("$wrap_indent", Setting::WrapIndent),
    ("$columns", Setting::Columns),
    ("$column_gap", Setting::ColumnGap),
    ("$keep_lines", Setting::KeepLines),
    ("$escape", Setting::Escape),
    ("$paper", Setting::Paper),
    ("$margin", Setting::Margin),
    ("$font", Setting::Font),
    ("$font_size", Setting::FontSize),
];

impl Setting {
    pub fn named(name: &str) -> Result<Self, Refusal> {
        let spelling = format!("${}", name.trim().trim_start_matches('$').replace('-', "_"));
        let found = NAMES.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(&spelling));
        let refusal =
            || (format!("unknown setting {}", quote(name)), suggest(&spelling, NAMES.map(|(name, _)| name)));
        found.map(|(_, setting)| setting).ok_or_else(refusal)
    }

    pub fn name(self) -> &'static str {
        NAMES[self as usize].0
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Font {
    Mono,
    Serif,
    Sans,
    Family(String),
}

#[derive(Debug, Clone)]
pub struct Settings {
    /// 0 for no wrapping.
    pub line_length: usize,
    /// 0 for no pages. Left unset, a PDF's font size decides.
    pub page_length: Option<usize>,
    pub first_page: usize,
    pub page_eject: String,
    pub wrap_indent: usize,
    pub columns: usize,
    pub column_gap: usize,
    /// `usize::MAX` for all.
    pub keep_lines: usize,
    pub escape: Option<Escape>,
    /// Width and height in millimetres.
    pub paper: (f32, f32),
    /// In millimetres.
    pub margin: Option<f32>,
    pub font: Font,
    /// In points.
    pub font_size: Option<f32>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            line_length: 80,
            page_length: None,
            first_page: 1,
            page_eject: String::new(),
            wrap_indent: 0,
            columns: 1,
            column_gap: 3,
            keep_lines: 0,
            escape: None,
            paper: (210.0, 297.0),
            margin: None,
            font: Font::Mono,
            font_size: None,
        }
    }
}

impl Settings {
    pub fn set(&mut self, setting: Setting, value: &str) -> Result<(), Refusal> {
        self.read(setting, value)
            .map_err(|help| (format!("{} cannot be {}", setting.name(), quote(value)), help))
    }

    fn read(&mut self, setting: Setting, value: &str) -> Result<(), String> {
        let word = value.trim().to_ascii_lowercase();
        match setting {
            Setting::LineLength => self.line_length = whole_number(value, 0..=WIDEST_LINE)?,
            Setting::PageLength => self.page_length = Some(whole_number(value, 0..=LONGEST_PAGE)?),
            Setting::PageNumber => self.first_page = whole_number(value, 0..=HIGHEST_PAGE_NUMBER)?,
            Setting::PageEject if value.trim_matches([' ', '\t']).is_empty() => self.page_eject.clear(),
            // DOS showed a form feed as this sign, and OpenTM2's manual prints it so.
            Setting::PageEject => self.page_eject = value.replace('♀', "\x0C"),
            Setting::WrapIndent => self.wrap_indent = whole_number(value, 0..=WIDEST_LINE)?,
            Setting::Columns => self.columns = whole_number(value, 1..=MOST_COLUMNS)?,
            Setting::ColumnGap => self.column_gap = whole_number(value, 0..=WIDEST_LINE)?,
            Setting::KeepLines if word == "all" => self.keep_lines = usize::MAX,
            Setting::KeepLines => {
                self.keep_lines = whole_number(value, 0..=LONGEST_PAGE).map_err(|help| help + ", or all")?
            }
            Setting::Escape if word == "none" => self.escape = None,
            Setting::Escape => {
                self.escape =
                    Some(Escape::named(&word).ok_or("it takes html, rtf, latex, bookmaster or none")?)
            }
            Setting::Paper => {
                self.paper =
                    paper(&word).ok_or("it takes a4, a5, letter, or WxH from 20 to 2000 mm, as in 170x240")?
            }
            Setting::Margin => {
                self.margin =
                    Some(measure(&word, "mm", 0.0..=500.0).ok_or("it takes millimetres, from 0 to 500")?)
            }
            Setting::FontSize => {
                self.font_size =
                    Some(measure(&word, "pt", 2.0..=200.0).ok_or("it takes points, from 2 to 200")?)
            }
            Setting::Font => {
                self.font = match word.as_str() {
                    "" => return Err("it takes mono, serif, sans or the name of a font family".into()),
                    "mono" => Font::Mono,
                    "serif" => Font::Serif,
                    "sans" => Font::Sans,
                    _ => Font::Family(value.trim().to_owned()),
                }
            }
        }
        Ok(())
    }

    /// Lines on a page of text; 0 for no pages.
    pub fn text_page_length(&self) -> usize {
        self.page_length.unwrap_or(DEFAULT_PAGE_LENGTH)
    }

    /// Finds what is wrong only in combination.
    pub fn check(&self) -> Result<()> {
        // A column must hold a character of double width.
        let needed = self.column_gap * (self.columns - 1) + 2 * self.columns;
        if self.columns > 1 && self.line_length < needed {
            let message =
                format!("{} columns do not fit in a $line_length of {}", self.columns, self.line_length);
            return Err(Error::new(message)
                .help(format!("set $line_length to {needed} or more, or lower $columns or $column_gap")));
        }
        Ok(())
    }
}

/// One `--set NAME=VALUE`, known to be valid.
#[derive(Debug, Clone)]
pub struct Override {
    setting: Setting,
    value: String,
}

impl Override {
    pub fn apply(&self, settings: &mut Settings) {
        _ = settings.set(self.setting, &self.value);
    }

    pub fn setting(&self) -> Setting {
        self.setting
    }

    /// The `<set>` that does the same.
    pub fn tag(&self) -> String {
        format!("<set sysname={} value={}>", self.setting.name(), super::quoted(&self.value))
    }
}

impl FromStr for Override {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let joined = |(message, help): Refusal| format!("{message}; {help}");
        let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, as in page_length=66")?;
        let (setting, value) = (Setting::named(name).map_err(joined)?, unescape(value));
        Settings::default().set(setting, &value).map_err(joined)?;
        Ok(Self { setting, value })
    }
}

pub fn whole_number(text: &str, range: RangeInclusive<usize>) -> Result<usize, String> {
    let number = text.trim().parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("it takes a whole number from {} to {}", range.start(), range.end()))
}

fn measure(text: &str, unit: &str, range: RangeInclusive<f32>) -> Option<f32> {
    text.trim_end_matches(unit).trim().replace(',', ".").parse().ok().filter(|number| range.contains(number))
}

fn paper(name: &str) -> Option<(f32, f32)> {
    match name {
        "a4" => Some((210.0, 297.0)),
        "a5" => Some((148.0, 210.0)),
        "letter" => Some((215.9, 279.4)),
        _ => {
            let (width, height) = name.split_once(['x', '×'])?;
            measure(width, "mm", 20.0..=2000.0).zip(measure(height, "mm", 20.0..=2000.0))
        }
    }
}
