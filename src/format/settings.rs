//! What `<set>` and `--set` can change.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::escape::Escape;
use super::lex::{quoted, unescape};
use crate::diagnostic::{Error, Result, quote, suggest};

pub const WIDEST_LINE: usize = 10_000;
const LONGEST_PAGE: usize = 100_000;
const HIGHEST_PAGE_NUMBER: usize = 1_000_000_000;
const MOST_COLUMNS: usize = 100;
const USUAL_LINE_LENGTH: usize = 80;
const DEFAULT_PAGE_LENGTH: usize = 72;
/// In points.
pub const USUAL_FONT_SIZE: f32 = 10.0;
/// The distance between lines of type, in ems.
pub const LEADING: f32 = 1.3;
pub const POINTS_PER_MILLIMETRE: f32 = 72.0 / 25.4;
/// As a share of the paper's shorter side.
const USUAL_MARGIN: f32 = 0.095;
const A4: (f32, f32) = (210.0, 297.0);

/// What is wrong, and a hint.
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
    Hyphenate,
    Facing,
    Gutter,
    Links,
    Syntax,
}

const NAMES: [(&str, Setting); 18] = [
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
    ("$hyphenate", Setting::Hyphenate),
    ("$facing", Setting::Facing),
    ("$gutter", Setting::Gutter),
    ("$links", Setting::Links),
    ("$syntax", Setting::Syntax),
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

/// What the binding takes of the inner margin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gutter {
    Millimetres(f32),
    /// By the number of pages.
    Automatic,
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
    /// The first that is there is used.
    pub fonts: Vec<Font>,
    /// In points.
    pub font_size: Option<f32>,
    pub hyphenates: bool,
    pub is_facing: bool,
    pub gutter: Gutter,
    pub has_links: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            line_length: USUAL_LINE_LENGTH,
            page_length: None,
            first_page: 1,
            page_eject: String::new(),
            wrap_indent: 0,
            columns: 1,
            column_gap: 3,
            keep_lines: 0,
            escape: None,
            paper: A4,
            margin: None,
            fonts: vec![Font::Mono],
            font_size: None,
            hyphenates: true,
            is_facing: false,
            gutter: Gutter::Millimetres(0.0),
            has_links: true,
        }
    }
}

impl Settings {
    pub fn set(&mut self, setting: Setting, value: &str) -> Result<(), Refusal> {
        self.read(setting, value)
            .map_err(|help| (format!("{} cannot be {}", setting.name(), quote(value)), help))
    }

    pub fn with(mut self, overrides: &[Override]) -> Self {
        for change in overrides {
            _ = self.set(change.setting, &unescape(&change.typed));
        }
        self
    }

    /// For one part of a book: its own columns and line breaking, on the book's paper and in the book's type.
    pub fn in_book(&self, book: &Self) -> Self {
        let Self { wrap_indent, columns, column_gap, keep_lines, hyphenates, .. } = *self;
        Self { wrap_indent, columns, column_gap, keep_lines, hyphenates, ..book.clone() }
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
                self.paper = paper(&word)
                    .ok_or("it takes a4, a5, letter, or WxH from 20 to 2000 mm, as in 170x240 or 6x9in")?
            }
            Setting::Margin => {
                self.margin =
                    Some(millimetres(&word, 0.0..=500.0).ok_or("it takes millimetres, from 0 to 500")?)
            }
            Setting::FontSize => {
                self.font_size =
                    Some(measure(&word, "pt", 2.0..=200.0).ok_or("it takes points, from 2 to 200")?)
            }
            Setting::Font => self.fonts = fonts(value)?,
            Setting::Hyphenate => self.hyphenates = answer(&word)?,
            Setting::Facing => self.is_facing = answer(&word)?,
            Setting::Links => self.has_links = answer(&word)?,
            Setting::Gutter if word == "auto" => self.gutter = Gutter::Automatic,
            Setting::Gutter => {
                self.gutter = Gutter::Millimetres(
                    millimetres(&word, 0.0..=500.0).ok_or("it takes auto, or millimetres from 0 to 500")?,
                )
            }
            // It is read before the file is parsed.
            Setting::Syntax => drop(whole_number(value, 1..=2)?),
        }
        Ok(())
    }

    /// Lines on a page of text; 0 for no pages.
    pub fn text_page_length(&self) -> usize {
        self.page_length.unwrap_or(DEFAULT_PAGE_LENGTH)
    }

    /// The columns that the width of the paper is divided into.
    pub fn measured_line_length(&self) -> usize {
        if self.line_length == 0 { USUAL_LINE_LENGTH } else { self.line_length }
    }

    pub fn is_mono(&self) -> bool {
        self.fonts.first() == Some(&Font::Mono)
    }

    pub fn type_size(&self) -> f32 {
        self.font_size.unwrap_or(USUAL_FONT_SIZE)
    }

    /// Width and height in points.
    pub fn paper_points(&self) -> (f32, f32) {
        (self.paper.0 * POINTS_PER_MILLIMETRE, self.paper.1 * POINTS_PER_MILLIMETRE)
    }

    pub fn margin_points(&self) -> f32 {
        let (width, height) = self.paper_points();
        self.margin.map_or(width.min(height) * USUAL_MARGIN, |margin| margin * POINTS_PER_MILLIMETRE)
    }

    /// For a book of so many pages. With a margin of half an inch, the automatic one suits KDP and Lulu.
    pub fn gutter_points(&self, pages: usize) -> f32 {
        match (self.gutter, pages) {
            (Gutter::Millimetres(millimetres), _) => millimetres * POINTS_PER_MILLIMETRE,
            (Gutter::Automatic, ..=60) => 0.0,
            (Gutter::Automatic, ..=150) => 9.0,
            (Gutter::Automatic, ..=400) => 36.0,
            (Gutter::Automatic, ..=600) => 45.0,
            (Gutter::Automatic, _) => 54.0,
        }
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
    /// With its escapes, such as `\f`.
    typed: String,
}

impl Override {
    pub fn setting(&self) -> Setting {
        self.setting
    }

    /// The `<set>` that does the same.
    pub fn tag(&self) -> String {
        format!("<set sysname={} value={}>", self.setting.name(), quoted(&unescape(&self.typed)))
    }
}

impl fmt::Display for Override {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}={}", self.setting.name().trim_start_matches('$'), self.typed)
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
        Ok(Self { setting, typed: typed.to_owned() })
    }
}

pub fn whole_number(text: &str, range: RangeInclusive<usize>) -> Result<usize, String> {
    let number = text.trim().parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("it takes a whole number from {} to {}", range.start(), range.end()))
}

fn measure(text: &str, unit: &str, range: RangeInclusive<f32>) -> Option<f32> {
    text.trim_end_matches(unit).trim().replace(',', ".").parse().ok().filter(|number| range.contains(number))
}

fn answer(word: &str) -> Result<bool, String> {
    match word {
        "yes" | "on" | "true" | "1" => Ok(true),
        "no" | "off" | "false" | "0" => Ok(false),
        _ => Err("it takes yes or no".into()),
    }
}

pub fn fonts(list: &str) -> Result<Vec<Font>, String> {
    let font = |name: &str| match name.trim().to_ascii_lowercase().as_str() {
        "" => Err("it takes mono, serif, sans or the name of a font family".into()),
        "mono" => Ok(Font::Mono),
        "serif" => Ok(Font::Serif),
        "sans" => Ok(Font::Sans),
        _ => Ok(Font::Family(name.trim().to_owned())),
    };
    list.split(',').map(font).collect()
}

/// A number with its unit.
pub fn length_in_points(text: &str) -> Option<f32> {
    let units =
        [("pt", 1.0), ("mm", POINTS_PER_MILLIMETRE), ("cm", 10.0 * POINTS_PER_MILLIMETRE), ("in", 72.0)];
    let (unit, points) = units.into_iter().find(|(unit, _)| text.ends_with(unit))?;
    Some(measure(text, unit, 0.0..=f32::MAX)? * points)
}

fn millimetres(text: &str, range: RangeInclusive<f32>) -> Option<f32> {
    let converted =
        || Some(length_in_points(text)? / POINTS_PER_MILLIMETRE).filter(|length| range.contains(length));
    measure(text, "mm", range.clone()).or_else(converted)
}

fn paper(name: &str) -> Option<(f32, f32)> {
    match name {
        "a4" => Some(A4),
        "a5" => Some((148.0, 210.0)),
        "letter" => Some((215.9, 279.4)),
        _ => {
            let (width, height) = name.split_once(['x', '×'])?;
            let unit = height.trim_start_matches(|c: char| !c.is_ascii_alphabetic());
            let width = format!("{}{unit}", width.trim_end().trim_end_matches(unit));
            millimetres(&width, 20.0..=2000.0).zip(millimetres(height, 20.0..=2000.0))
        }
    }
}
