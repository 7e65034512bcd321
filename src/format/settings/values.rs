//! Reads the values of settings. An error says what the setting takes.

use std::ops::RangeInclusive;

use super::{A4, ColumnWidth, Font, Leading, POINTS_PER_MILLIMETRE};
use crate::diagnostic::list;

pub fn whole_number(text: &str, range: RangeInclusive<usize>) -> Result<usize, String> {
    let number = text.trim().parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("it takes a whole number from {} to {}", range.start(), range.end()))
}

pub fn measure(text: &str, unit: &str, range: RangeInclusive<f32>) -> Option<f32> {
    text.trim_end_matches(unit).trim().replace(',', ".").parse().ok().filter(|number| range.contains(number))
}

pub fn answer(word: &str) -> Result<bool, String> {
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

pub fn millimetres(text: &str, range: RangeInclusive<f32>) -> Option<f32> {
    let converted =
        || Some(length_in_points(text)? / POINTS_PER_MILLIMETRE).filter(|length| range.contains(length));
    measure(text, "mm", range.clone()).or_else(converted)
}

/// Width and height in millimetres.
pub fn paper(name: &str) -> Option<(f32, f32)> {
    if let Some(upright) = name.strip_suffix("landscape") {
        let (width, height) = paper(upright.trim_end_matches(['-', ' ']))?;
        return Some((width.max(height), width.min(height)));
    }
    match name {
        "a3" => Some((297.0, 420.0)),
        "a4" => Some(A4),
        "a5" => Some((148.0, 210.0)),
        "a6" => Some((105.0, 148.0)),
        "b5" => Some((176.0, 250.0)),
        "letter" => Some((215.9, 279.4)),
        "legal" => Some((215.9, 355.6)),
        _ => {
            let (width, height) = name.split_once(['x', '×'])?;
            let unit = height.trim_start_matches(|c: char| !c.is_ascii_alphabetic());
            let width = format!("{}{unit}", width.trim_end().trim_end_matches(unit));
            millimetres(&width, 20.0..=2000.0).zip(millimetres(height, 20.0..=2000.0))
        }
    }
}

/// The items of a list with blanks or commas between them. A comma may also stand in a number.
fn items(list: &str) -> Vec<&str> {
    if list.contains(' ') {
        list.split_whitespace().map(|item| item.trim_end_matches(',')).collect()
    } else {
        list.split(',').collect()
    }
}

/// One length for all sides, or four: top, outer, bottom and inner.
pub fn margins(text: &str) -> Option<[f32; 4]> {
    let one = |text| millimetres(text, 0.0..=500.0);
    match one(text) {
        Some(all) => Some([all; 4]),
        None => items(text).into_iter().map(one).collect::<Option<Vec<f32>>>()?.try_into().ok(),
    }
}

pub fn leading(text: &str) -> Option<Leading> {
    if text.ends_with('%') {
        measure(text, "%", 100.0..=400.0).map(|percent| Leading::Ems(percent / 100.0))
    } else {
        measure(text, "pt", 3.0..=400.0).map(Leading::Points)
    }
}

pub fn column_width(text: &str) -> Result<ColumnWidth, String> {
    let text = text.trim().to_ascii_lowercase();
    let length = length_in_points(&text).filter(|points| (1.0..=5000.0).contains(points));
    match (length, measure(&text, "%", 0.01..=1000.0)) {
        _ if text == "auto" => Ok(ColumnWidth::Auto),
        (Some(points), _) => Ok(ColumnWidth::Points(points)),
        (_, Some(percent)) if text.ends_with('%') => Ok(ColumnWidth::Percent(percent)),
        (_, Some(share)) => Ok(ColumnWidth::Share(share)),
        _ => Err("a width is a share such as 2, a length such as 30mm or 25%, or auto".into()),
    }
}

pub fn column_widths(list: &str) -> Result<Vec<ColumnWidth>, String> {
    items(list).into_iter().map(column_width).collect()
}

/// Cards across and down.
pub fn grid(text: &str) -> Option<(usize, usize)> {
    let (across, down) = text.split_once(['x', '×'])?;
    whole_number(across, 1..=12).ok().zip(whole_number(down, 1..=20).ok())
}

pub fn choice<T: Copy>(word: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let found = choices.iter().find(|(name, _)| *name == word).map(|&(_, choice)| choice);
    found.ok_or_else(|| {
        format!("it takes one of {}", list(choices.iter().map(|(name, _)| name), choices.len()))
    })
}

pub fn color(text: &str) -> Result<[u8; 3], String> {
    let digits =
        text.trim().trim_start_matches('#').chars().map(|digit| digit.to_digit(16).map(|digit| digit as u8));
    match digits.collect::<Option<Vec<u8>>>().unwrap_or_default()[..] {
        [red, green, blue] => Ok([red, green, blue].map(|digit| digit * 17)),
        [r, s, g, h, b, c] => Ok([r * 16 + s, g * 16 + h, b * 16 + c]),
        _ => Err("it takes red, green and blue in hex, as in '#234f8a'".into()),
    }
}
