//! Type styles: those that `<define style>` names, and `<bold>` and `<italic>`.

use super::attributes::TagAttributes;
use super::lex::{Tag, TagName};
use super::settings::{Font, LEADING, USUAL_FONT_SIZE, color, fonts, length_in_points};
use crate::diagnostic::{Result, Source, quote, suggest};

const ATTRIBUTES: [&str; 14] = [
    "style=",
    "$bold",
    "$italic",
    "$raised",
    "$smallcaps",
    "$tie",
    "size=",
    "font=",
    "color=",
    "align=",
    "indent=",
    "hang=",
    "space_before=",
    "space_after=",
];
const ALIGNMENTS: [(&str, Align); 4] =
    [("start", Align::Start), ("justify", Align::Justify), ("center", Align::Center), ("end", Align::End)];
/// The width of a column of text, in ems of proportional type.
pub const COLUMN_EMS: f32 = 0.5;
const LONGEST_POINTS: f32 = 2000.0;

/// An index into a format's styles.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StyleId(pub u16);

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Style {
    pub name: String,
    pub styling: Styling,
    /// The first font that is available is used.
    pub fonts: Vec<Font>,
    pub align: Align,
    pub indent: Length,
    /// The further indent of lines after the first. `None` stands for `$wrap_indent`.
    pub hang: Option<Length>,
    pub space_before: Length,
    pub space_after: Length,
}

/// What a tag adds to the look of the text around it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Styling {
    pub look: Look,
    pub name: Option<StyleId>,
    /// No line breaks at the blank that follows.
    pub is_tied: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Look {
    pub is_bold: bool,
    pub is_italic: bool,
    pub is_small_caps: bool,
    pub baseline: Baseline,
    /// In percent of the font size.
    pub size: Option<u16>,
    pub color: Option<[u8; 3]>,
    /// The style whose fonts replace the format's.
    pub font: Option<StyleId>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Baseline {
    #[default]
    Normal,
    Raised,
    Lowered,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Align {
    #[default]
    Start,
    Justify,
    Center,
    End,
}

/// The sum of a part in ems, which grows with the font size, and a fixed part in points.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Length {
    ems: f32,
    points: f32,
}

impl Length {
    pub fn of_columns(columns: usize) -> Self {
        Self { ems: columns as f32 * COLUMN_EMS, points: 0.0 }
    }

    pub fn points(self, font_size: f32) -> f32 {
        self.ems * font_size + self.points
    }

    pub fn columns(self) -> usize {
        (self.points(USUAL_FONT_SIZE) / USUAL_FONT_SIZE / COLUMN_EMS).round() as usize
    }

    pub fn lines(self) -> usize {
        (self.points(USUAL_FONT_SIZE) / USUAL_FONT_SIZE / LEADING).round() as usize
    }
}

impl Style {
    /// Whether a paragraph's first line begins at the margin.
    pub fn is_flush(&self) -> bool {
        matches!(self.align, Align::Start | Align::Justify) && self.indent == Length::default()
    }
}

impl Look {
    pub fn within(self, outer: Self) -> Self {
        Self {
            is_bold: self.is_bold || outer.is_bold,
            is_italic: self.is_italic || outer.is_italic,
            is_small_caps: self.is_small_caps || outer.is_small_caps,
            baseline: if self.baseline == Baseline::Normal { outer.baseline } else { self.baseline },
            size: self.size.or(outer.size),
            color: self.color.or(outer.color),
            font: self.font.or(outer.font),
        }
    }

    /// As a share of the font size.
    pub fn scale(self) -> f32 {
        self.size.map_or(1.0, |percent| f32::from(percent) / 100.0)
    }
}

/// `<bold>` or `<italic>`.
pub fn emphasis(source: Source<'_>, tag: &Tag<'_>) -> Result<Styling> {
    let mut styling = styling(&TagAttributes::check(source, tag, &["size=", "$raised", "$tie"])?)?;
    styling.look.is_bold = tag.name == TagName::Bold;
    styling.look.is_italic = tag.name == TagName::Italic;
    Ok(styling)
}

fn styling(attributes: &TagAttributes<'_>) -> Result<Styling> {
    let look = Look {
        is_bold: attributes.has("$bold"),
        is_italic: attributes.has("$italic"),
        is_small_caps: attributes.has("$smallcaps"),
        baseline: if attributes.has("$raised") { Baseline::Raised } else { Baseline::Normal },
        size: attributes.number("size", 50..=400)?.map(|percent| percent as u16),
        color: attributes.read("color", color)?,
        font: None,
    };
    Ok(Styling { look, name: None, is_tied: attributes.has("$tie") })
}

/// `<define style=...>`.
pub fn definition(source: Source<'_>, tag: &Tag<'_>, id: StyleId) -> Result<Style> {
    let attributes = TagAttributes::check(source, tag, &ATTRIBUTES)?;
    let across = |name| attributes.read(name, |text| length(text, COLUMN_EMS, "columns"));
    let down =
        |name| attributes.read(name, |text| length(text, LEADING, "lines")).map(Option::unwrap_or_default);
    let align = |text: &str| {
        let found = ALIGNMENTS.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
        found.map(|(_, align)| align).ok_or_else(|| suggest(text, ALIGNMENTS.map(|(name, _)| name)))
    };
    let mut style = Style {
        name: plain_name(tag.value("style").unwrap_or_default()),
        styling: Styling { name: Some(id), ..styling(&attributes)? },
        fonts: attributes.read("font", fonts)?.unwrap_or_default(),
        align: attributes.read("align", align)?.unwrap_or_default(),
        indent: across("indent")?.unwrap_or_default(),
        hang: across("hang")?,
        space_before: down("space_before")?,
        space_after: down("space_after")?,
    };
    if style.name.is_empty() {
        return Err(attributes
            .error("style", format!("a style cannot be called {}", quote(&style.name)))
            .help("write style=headword"));
    }
    if !style.fonts.is_empty() {
        style.styling.look.font = Some(id);
    }
    Ok(style)
}

pub fn plain_name(typed: &str) -> String {
    typed.replace(char::is_control, " ").trim().to_owned()
}

/// A bare number counts columns or lines, each of which is `unit_ems` long.
fn length(text: &str, unit_ems: f32, units: &str) -> Result<Length, String> {
    let text = text.trim().to_ascii_lowercase();
    let (number, factor) = text.strip_suffix("em").map_or((text.as_str(), unit_ems), |number| (number, 1.0));
    let length = match number.trim().parse::<f32>() {
        Ok(number) => Some(Length { ems: number * factor, points: 0.0 }),
        Err(_) => length_in_points(&text).map(|points| Length { ems: 0.0, points }),
    };
    let is_in_range = |length: &Length| (0.0..=LONGEST_POINTS).contains(&length.points(USUAL_FONT_SIZE));
    length.filter(is_in_range).ok_or_else(|| {
        format!("it takes a number of {units}, or a length such as 6pt, 4mm or 1em, up to {LONGEST_POINTS}pt")
    })
}
