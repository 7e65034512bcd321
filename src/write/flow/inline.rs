//! A paragraph in the terms that Word and browsers have: runs, tabs, line breaks and fields.

use std::borrow::Cow;

use super::division::Division;
use crate::compose::{self, Link, Mark, PageKind, Paragraph, Run};
use crate::dictionary::Role;
use crate::format::{Align, Bound, Edge, Section, StyleId, ValueSource, Variable};
use crate::text;

#[derive(Debug, Clone, Copy)]
pub enum Inline<'t> {
    Text {
        text: &'t str,
        run: Run,
        is_right_to_left: bool,
    },
    /// To the next of the paragraph's stops.
    Tab(TabStop),
    LineBreak,
    Field(WordField, Run),
}

#[derive(Debug, Clone, Copy)]
pub enum WordField {
    PageNumber,
    PageOf(Link),
    /// The first or last text of this style on the page.
    GuideWord(StyleId, Edge),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TabStop {
    /// In points.
    pub position: f32,
    pub align: Align,
    /// Set if it comes from a `<fill>`.
    pub leader: Option<char>,
}

/// What a paragraph's marks add to its style.
#[derive(Debug, Clone, Default)]
pub struct Arrangement {
    pub is_centred: bool,
    pub is_at_end: bool,
    /// It is only a line across the column.
    pub is_rule: bool,
    /// Where the lines after the first begin, in points.
    pub hang: Option<f32>,
    pub stops: Vec<TabStop>,
}

impl Inline<'_> {
    pub fn link(&self) -> Option<Link> {
        if let Self::Text { run, .. } = self { run.link } else { None }
    }
}

/// `margin` is the head or foot that the paragraph is in.
pub fn arrange<'t>(
    paragraph: &'t Paragraph<'_>,
    division: &Division<'_>,
    margin: Option<Section>,
) -> (Arrangement, Vec<Inline<'t>>) {
    let fills = paragraph.marks.iter().filter(|(_, mark)| matches!(mark, Mark::Fill(_))).count();
    let is_rule = paragraph.text.is_empty()
        && paragraph.marks.iter().any(|(_, mark)| matches!(mark, Mark::Fill('─' | '-' | '_' | '=' | '═')));
    let mut arrangement = Arrangement {
        is_centred: fills == 2 && paragraph.centring() == Some([' '; 2]),
        is_rule: is_rule && fills == 1,
        ..Arrangement::default()
    };
    // In a cell, a fill before the text only aligns it.
    arrangement.is_at_end = paragraph.cell.is_some()
        && fills == 1
        && matches!(paragraph.marks.first(), Some((0, Mark::Fill(' '))));
    let width = if margin.is_some() { division.sheet.text_width() } else { division.column_width() };
    let levels = compose::levels(paragraph);
    let has_links = division.printout.layout.settings.has_links;
    let first_link = division.earlier_entries + division.printout.first_link;
    let mut inlines = Vec::with_capacity(paragraph.marks.len() + 1);
    let mut tie = None;
    let mut fill_count = 0;
    let mut last_indent = None;
    for (range, mut run, mark) in paragraph.stretches() {
        run.link = match run.link {
            Some(Link::Entry(entry)) => has_links.then_some(Link::Entry(first_link + entry)),
            other => other,
        };
        let mut start = range.start;
        while start < range.end {
            let level = levels.get(start).map(|level| level % 2);
            let bytes = paragraph.text.as_bytes();
            let ends_here = |&at: &usize| bytes[at] == b'\n' || levels.get(at).map(|own| own % 2) != level;
            let end = (start..range.end).find(ends_here).unwrap_or(range.end);
            let (text, length) = match &paragraph.text[start..end] {
                text if tie == Some(start) && text.starts_with(' ') => ("\u{A0}", 1),
                text => (text, text.len().max(1)),
            };
            inlines.push(if text.is_empty() {
                Inline::LineBreak
            } else {
                Inline::Text { text, run, is_right_to_left: level == Some(1) }
            });
            start += length;
            // LibreOffice would give a closing sign the paragraph's direction.
            if run.is_counterflow
                && start == range.end
                && text.ends_with(|sign: char| sign.is_ascii_punctuation())
            {
                let is_right_to_left = !paragraph.is_right_to_left;
                let text = if is_right_to_left { "\u{200F}" } else { "\u{200E}" };
                inlines.push(Inline::Text { text, run, is_right_to_left });
            }
        }
        let stop = match mark {
            Some(Mark::Fill(sign))
                if !arrangement.is_centred && !arrangement.is_rule && !arrangement.is_at_end =>
            {
                fill_count += 1;
                let align = if fill_count == fills { Align::End } else { Align::Center };
                TabStop { position: width * fill_count as f32 / fills as f32, align, leader: Some(sign) }
            }
            Some(Mark::Indent(column) | Mark::Tab(column)) => {
                let unit = if matches!(mark, Some(Mark::Tab(_))) {
                    division.sheet.character()
                } else {
                    division.sheet.column
                };
                let position = Some(column as f32 * unit)
                    .filter(|&position| position <= 0.75 * width)
                    .unwrap_or(width / 2.0);
                let (from, since) = last_indent.map_or((0, 0), |(column, at, _)| (column, at));
                let is_passed =
                    from + text::width(&paragraph.text[since..range.end]) >= column && range.end > 0;
                last_indent = Some((column, range.end, position));
                if is_passed {
                    inlines.push(Inline::LineBreak);
                }
                let is_hanging =
                    |(at, mark): &(usize, Mark<'_>)| *at >= range.end && matches!(mark, Mark::Hang);
                if is_passed
                    && arrangement
                        .hang
                        .map_or_else(|| paragraph.marks.iter().any(is_hanging), |hang| hang >= position)
                {
                    continue;
                }
                TabStop { position, align: Align::Start, leader: None }
            }
            other => {
                match other {
                    Some(Mark::PageOf(place)) => inlines.push(Inline::Field(WordField::PageOf(place), run)),
                    Some(Mark::Tie) => tie = Some(range.end),
                    Some(Mark::Hang) => arrangement.hang = last_indent.map(|(.., position)| position),
                    Some(Mark::Deferred(variable)) => inlines.extend(field(variable, run, division, margin)),
                    _ => {}
                }
                continue;
            }
        };
        inlines.push(Inline::Tab(stop));
        if !arrangement.stops.contains(&stop) {
            arrangement.stops.push(stop);
        }
    }
    (arrangement, inlines)
}

fn field<'t>(
    variable: &'t Variable<Bound>,
    run: Run,
    division: &Division<'_>,
    margin: Option<Section>,
) -> Vec<Inline<'t>> {
    let edge = variable.edge.unwrap_or(if margin == Some(Section::Foot) { Edge::Last } else { Edge::First });
    let field = match variable.value {
        ValueSource::PageNumber => Some(WordField::PageNumber),
        _ if division.kind != PageKind::Entries => None,
        // Word would find the first number on the page, which may be another word's.
        ValueSource::Field(Some(field))
            if division.printout.dictionary.fields[field].role == Some(Role::Homograph) =>
        {
            None
        }
        ValueSource::Field(Some(field)) => {
            division.printout.style_of(field).map(|style| WordField::GuideWord(style, edge))
        }
        ValueSource::Group => {
            division.printout.layout.group_heading_style().map(|style| WordField::GuideWord(style, edge))
        }
        _ => None,
    };
    let [before, after] = [&variable.affixes.before, &variable.affixes.after]
        .map(|text| (!text.is_empty()).then_some(Inline::Text { text, run, is_right_to_left: false }));
    field.into_iter().flat_map(|field| [before, Some(Inline::Field(field, run)), after]).flatten().collect()
}

/// `text` without what no document may hold: control characters go, and noncharacters become U+FFFD.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_noncharacter =
        |sign: char| matches!(sign, '\u{FDD0}'..='\u{FDEF}') || u32::from(sign) & 0xFFFE == 0xFFFE;
    let is_plain = text.bytes().all(|byte| matches!(byte, b' '..=b'~' | 0x80..=0xC1 | 0xC3..=0xEE));
    if is_plain || !text.contains(|sign: char| sign.is_control() || is_noncharacter(sign)) {
        return text.into();
    }
    let signs = text
        .chars()
        .map(|sign| if sign.is_control() && sign.is_whitespace() { ' ' } else { sign })
        .filter(|sign| !sign.is_control());
    signs.map(|sign| if is_noncharacter(sign) { char::REPLACEMENT_CHARACTER } else { sign }).collect()
}

/// For the text or a quoted attribute of XML or HTML.
pub fn escaped(text: &str) -> Cow<'_, str> {
    match printable(text) {
        Cow::Borrowed(text) => html_escape::encode_double_quoted_attribute(text),
        Cow::Owned(text) => html_escape::encode_double_quoted_attribute(&text).into_owned().into(),
    }
}
