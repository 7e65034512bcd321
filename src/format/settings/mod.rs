//! What `<set>` and `--set` can change.

mod kinds;
mod names;
mod overrides;
mod service;
mod values;

pub use kinds::{
    CardSettings, ColumnWidth, CoverSettings, Flip, Font, Gutter, Leading, Rules, TableSettings,
};
pub use names::Setting;
pub use overrides::Override;
pub use service::{BLEED, PaperStock, Service};
pub use values::{color, column_width, fonts, length_in_points, whole_number};

use super::escape::Escape;
use crate::diagnostic::{Error, Result, quote};
use values::{answer, choice, measure, millimetres, paper};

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
    /// Top, outer, bottom and inner, in millimetres.
    pub margins: Option<[f32; 4]>,
    /// The first that is there is used.
    pub fonts: Vec<Font>,
    /// In points.
    pub font_size: Option<f32>,
    /// In a Word file. A PDF always does.
    pub embeds_fonts: bool,
    pub hyphenates: bool,
    pub is_facing: bool,
    pub gutter: Gutter,
    pub has_links: bool,
    pub leading: Option<Leading>,
    pub has_column_rule: bool,
    pub has_thumb_tabs: bool,
    /// None to go by the headwords and the reader's language.
    pub is_right_to_left: Option<bool>,
    /// Whether stops are added and dropped so that an entry reads well.
    pub tidies_stops: bool,
    pub service: Option<Service>,
    pub cover: CoverSettings,
    pub table: TableSettings,
    pub cards: CardSettings,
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
            margins: None,
            fonts: vec![Font::Mono],
            font_size: None,
            embeds_fonts: true,
            hyphenates: true,
            is_facing: false,
            gutter: Gutter::Millimetres(0.0),
            has_links: true,
            leading: None,
            has_column_rule: false,
            has_thumb_tabs: false,
            is_right_to_left: None,
            tidies_stops: false,
            service: None,
            cover: CoverSettings::default(),
            table: TableSettings::default(),
            cards: CardSettings::default(),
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
            _ = self.set(change.setting(), &change.value());
        }
        self
    }

    /// For one part of a book: its own columns and line breaking, on the book's paper and in the book's type.
    pub fn in_book(&self, book: &Self) -> Self {
        let Self {
            wrap_indent,
            columns,
            column_gap,
            keep_lines,
            hyphenates,
            has_column_rule,
            is_right_to_left,
            tidies_stops,
            ..
        } = *self;
        let table = self.table.clone();
        Self {
            wrap_indent,
            columns,
            column_gap,
            keep_lines,
            hyphenates,
            has_column_rule,
            is_right_to_left,
            tidies_stops,
            table,
            ..book.clone()
        }
    }

    /// The same paper and fonts, in type of the usual size.
    pub fn for_cover(&self) -> Self {
        let fonts = if self.is_mono() { vec![Font::Serif] } else { self.fonts.clone() };
        let Self { paper, hyphenates, service, .. } = *self;
        Self { paper, fonts, hyphenates, service, cover: self.cover.clone(), ..Self::default() }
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
                    .ok_or("it takes a3 to a6, b5, letter, legal, or WxH from 20 to 2000 mm, as in 170x240 or 6x9in; a4-landscape turns one")?
            }
            Setting::Margin => {
                self.margins = Some(values::margins(&word).ok_or("it takes millimetres, from 0 to 500: one length, or four for top, outer, bottom and inner")?)
            }
            Setting::FontSize => {
                self.font_size =
                    Some(measure(&word, "pt", 2.0..=200.0).ok_or("it takes points, from 2 to 200")?)
            }
            Setting::Font => self.fonts = fonts(value)?,
            Setting::EmbedFonts => self.embeds_fonts = answer(&word)?,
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
            Setting::Syntax => drop(whole_number(value, 1..=3)?),
            Setting::Leading => {
                self.leading = Some(values::leading(&word).ok_or("it takes points, or a percentage of the type size, as in 12 or 120%")?)
            }
            Setting::ColumnRule => self.has_column_rule = answer(&word)?,
            Setting::ThumbTabs => self.has_thumb_tabs = answer(&word)?,
            Setting::Direction => {
                self.is_right_to_left = choice(&word, &[("auto", None), ("ltr", Some(false)), ("rtl", Some(true))])?
            }
            Setting::TidyStops => self.tidies_stops = answer(&word)?,
            Setting::Service => {
                let services = [("kdp", Some(Service::Kdp)), ("lulu", Some(Service::Lulu)), ("ingram", Some(Service::Ingram)), ("any", Some(Service::Any)), ("none", None)];
                self.service = choice(&word, &services)?
            }
            Setting::PaperStock => {
                self.cover.stock = choice(&word, &[("white", PaperStock::White), ("cream", PaperStock::Cream)])?
            }
            Setting::Spine => {
                let width = millimetres(&word, 0.0..=150.0).ok_or("it takes a length of up to 150 mm, as in 12mm or 0.45in")?;
                self.cover.spine = Some(width * POINTS_PER_MILLIMETRE)
            }
            Setting::CoverColor => self.cover.color = Some(color(value)?),
            Setting::CoverPicture if word.is_empty() => return Err("it takes the name of a PNG or JPEG file".into()),
            Setting::CoverPicture => self.cover.picture = Some(value.trim().into()),
            Setting::Widths => self.table.widths = values::column_widths(&word)?,
            Setting::Rules => {
                let rules = [("all", Rules::All), ("rows", Rules::Rows), ("head", Rules::Head), ("none", Rules::None)];
                self.table.rules = choice(&word, &rules)?
            }
            Setting::Shade => self.table.is_shaded = answer(&word)?,
            Setting::CellPadding => {
                let points = measure(&word, "pt", 0.0..=200.0).or(length_in_points(&word).filter(|points| *points <= 200.0));
                self.table.padding = Some(points.ok_or("it takes points, from 0 to 200")?)
            }
            Setting::Fields => self.table.takes_filled_fields = choice(&word, &[("meaning", false), ("filled", true)])?,
            Setting::Answers => self.table.folds_answers = choice(&word, &[("page", false), ("fold", true)])?,
            Setting::Cards => {
                self.cards.grid = Some(values::grid(&word).ok_or("it takes the cards across and down a sheet, as in 2x4, up to 12x20")?)
            }
            Setting::Flip => self.cards.flip = choice(&word, &[("long", Flip::Long), ("short", Flip::Short)])?,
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

    /// Top, outer, bottom and inner.
    pub fn margin_points(&self) -> [f32; 4] {
        let (width, height) = self.paper_points();
        match self.margins {
            Some(margins) => margins.map(|margin| margin * POINTS_PER_MILLIMETRE),
            None => [width.min(height) * USUAL_MARGIN; 4],
        }
    }

    /// For a book of so many pages.
    pub fn gutter_points(&self, pages: usize) -> f32 {
        let [.., inner] = self.margin_points();
        match (self.gutter, self.service) {
            (Gutter::Millimetres(millimetres), _) => millimetres * POINTS_PER_MILLIMETRE,
            // It suits every service beside a margin of half an inch.
            (Gutter::Automatic, None) => Service::Any.inner_margin(pages) - Service::Any.inner_margin(0),
            (Gutter::Automatic, Some(Service::Any)) => {
                Service::Any.inner_margin(pages) - inner.min(Service::Any.inner_margin(0))
            }
            (Gutter::Automatic, Some(service)) => (service.inner_margin(pages) - inner).max(0.0),
        }
    }

    /// Deals with what matters only in combination.
    pub fn reconcile(&mut self) -> Result<()> {
        // Lines of any length leave no room beside them.
        if self.line_length == 0 {
            self.columns = 1;
        }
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
