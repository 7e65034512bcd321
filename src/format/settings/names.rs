//! The names of the settings.

use super::Refusal;
use crate::diagnostic::{quote, suggest};

macro_rules! settings {
    ($($setting:ident = $name:literal,)+) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Setting {
            $($setting,)+
        }

        const NAMES: &[(&str, Setting)] = &[$(($name, Setting::$setting),)+];
    };
}

settings! {
    LineLength = "$line_length",
    PageLength = "$page_length",
    PageNumber = "$page_no",
    PageEject = "$page_eject",
    WrapIndent = "$wrap_indent",
    Columns = "$columns",
    ColumnGap = "$column_gap",
    KeepLines = "$keep_lines",
    Escape = "$escape",
    Paper = "$paper",
    Margin = "$margin",
    Font = "$font",
    FontSize = "$font_size",
    EmbedFonts = "$embed_fonts",
    Hyphenate = "$hyphenate",
    Facing = "$facing",
    Gutter = "$gutter",
    Links = "$links",
    Syntax = "$syntax",
    Leading = "$leading",
    ColumnRule = "$column_rule",
    ThumbTabs = "$thumb_tabs",
    Direction = "$direction",
    TidyStops = "$tidy_stops",
    Service = "$service",
    PaperStock = "$paper_stock",
    Spine = "$spine",
    CoverColor = "$cover_color",
    CoverPicture = "$cover_picture",
    Widths = "$widths",
    Rules = "$rules",
    Shade = "$shade",
    CellPadding = "$cell_padding",
    Fields = "$fields",
    Answers = "$answers",
    Cards = "$cards",
    Flip = "$flip",
}

impl Setting {
    pub fn named(name: &str) -> Result<Self, Refusal> {
        let spelling = format!("${}", name.trim().trim_start_matches('$').replace('-', "_"));
        let found = NAMES.iter().copied().find(|(known, _)| known.eq_ignore_ascii_case(&spelling));
        let refusal = || {
            (
                format!("unknown setting {}", quote(name)),
                suggest(&spelling, NAMES.iter().map(|&(name, _)| name)),
            )
        };
        found.map(|(_, setting)| setting).ok_or_else(refusal)
    }

    pub fn name(self) -> &'static str {
        NAMES[self as usize].0
    }
}
