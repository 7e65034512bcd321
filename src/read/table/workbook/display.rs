//! A cell's value as a person would read it.

use calamine::{Data, ExcelDateTime};

/// `format` is the cell's number format, where the file's reader gives it.
pub fn text(value: &Data, format: Option<&str>) -> String {
    match value {
        Data::Empty | Data::Error(_) => String::new(),
        Data::String(text) => text.clone(),
        Data::Int(integer) => number(*integer as f64, format),
        Data::Float(float) => number(*float, format),
        Data::Bool(truth) => truth.to_string().to_uppercase(),
        Data::DateTime(moment) => date_or_time(moment),
        Data::DateTimeIso(text) => text.trim_end_matches("T00:00:00").replace('T', " "),
        Data::DurationIso(text) => {
            let clock = text.trim_start_matches("PT").trim_end_matches('S').replace(['H', 'M'], ":");
            clock.strip_suffix(":00").unwrap_or(&clock).to_owned()
        }
    }
}

/// Follows the formats `000`, `0.00` and `0%`; any other gives the 15 digits that spreadsheets show.
fn number(value: f64, format: Option<&str>) -> String {
    let format = format.unwrap_or_default();
    let (digits, value, unit) =
        format.strip_suffix('%').map_or((format, value, ""), |digits| (digits, value * 100.0, "%"));
    let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
    let is_zeros = |part: &str| part.len() < 30 && part.bytes().all(|byte| byte == b'0');
    if !whole.is_empty() && is_zeros(whole) && is_zeros(decimals) {
        // A spreadsheet rounds a half away from zero.
        let scale = 10_f64.powi(decimals.len() as i32);
        let rounded = (value * scale).round() / scale;
        let width = digits.len() + usize::from(value < 0.0);
        return format!("{rounded:0width$.places$}{unit}", places = decimals.len());
    }
    format!("{}{unit}", format!("{value:.14e}").parse().unwrap_or(value))
}

fn date_or_time(moment: &ExcelDateTime) -> String {
    let clock = |hours: u64, minutes: u64, seconds: u64| match seconds {
        0 => format!("{hours:02}:{minutes:02}"),
        _ => format!("{hours:02}:{minutes:02}:{seconds:02}"),
    };
    let seconds = (moment.as_f64() * 86_400.0).round() as u64;
    if moment.is_duration() || moment.as_f64() < 1.0 {
        return clock(seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    match seconds % 86_400 {
        0 => format!("{year:04}-{month:02}-{day:02}"),
        time => format!("{year:04}-{month:02}-{day:02} {}", clock(time / 3600, time / 60 % 60, time % 60)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_the_sheet_shows_them() {
        assert_eq!(number(42.0, None), "42");
        assert_eq!(number(0.1 + 0.2, Some("General")), "0.3");
        assert_eq!(number(7.0, Some("000")), "007");
        assert_eq!(number(-6.5, Some("000")), "-007");
        assert_eq!(number(1.5, Some("0.00")), "1.50");
        assert_eq!(number(0.25, Some("0%")), "25%");
    }
}
