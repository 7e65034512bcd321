//! The patterns of `$date` and `$time`.

use chrono::{Datelike, NaiveDateTime, Timelike};

use crate::diagnostic::quote;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ClockKind {
    Date,
    Time,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Unit {
    Day,
    Month,
    Year,
    Hour,
    Minute,
    Second,
}

#[derive(Debug, Clone)]
enum PatternPart {
    Separator(String),
    Number { unit: Unit, digits: usize },
}

#[derive(Debug, Clone)]
pub struct Pattern {
    parts: Vec<PatternPart>,
    is_twelve_hour: bool,
}

impl ClockKind {
    pub fn example(self) -> &'static str {
        if self == Self::Date { "dd.mm.yyyy" } else { "hh:mm" }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Date => "a date is made of d, dd, m, mm, yy and yyyy, as in format=dd.mm.yyyy",
            Self::Time => "a time is made of h, hh, mm, ss and a final PM, as in format='h:mm PM'",
        }
    }
}

impl Pattern {
    pub fn parse(kind: ClockKind, text: &str) -> Result<Self, String> {
        let lower = text.to_ascii_lowercase();
        let before_pm = if kind == ClockKind::Time { lower.strip_suffix("pm") } else { None };
        let characters: Vec<char> = before_pm.unwrap_or(&lower).chars().collect();
        let mut parts = Vec::new();
        for run in characters.chunk_by(char::eq) {
            let unit = match (kind, run[0], run.len()) {
                (ClockKind::Date, 'd', 1 | 2) => Unit::Day,
                (ClockKind::Date, 'm', 1 | 2) => Unit::Month,
                (ClockKind::Date, 'y', 2 | 4) => Unit::Year,
                (ClockKind::Time, 'h', 1 | 2) => Unit::Hour,
                (ClockKind::Time, 'm', 1 | 2) => Unit::Minute,
                (ClockKind::Time, 's', 1 | 2) => Unit::Second,
                (_, 'a'..='z', _) => {
                    return Err(format!("{} has no meaning in this pattern", quote(&String::from_iter(run))));
                }
                _ => {
                    parts
                        .push(PatternPart::Separator(run.iter().filter(|sign| !sign.is_control()).collect()));
                    continue;
                }
            };
            parts.push(PatternPart::Number { unit, digits: run.len() });
        }
        if parts.iter().all(|part| matches!(part, PatternPart::Separator(_))) {
            return Err("this pattern shows nothing of the date or time".into());
        }
        Ok(Self { parts, is_twelve_hour: before_pm.is_some() })
    }

    pub fn show(&self, now: NaiveDateTime) -> String {
        let (is_afternoon, hour_of_twelve) = now.hour12();
        let show = |part: &PatternPart| match *part {
            PatternPart::Separator(ref text) => text.clone(),
            PatternPart::Number { unit, digits } => {
                let number = match unit {
                    Unit::Day => now.day(),
                    Unit::Month => now.month(),
                    Unit::Year if digits == 2 => now.year_ce().1 % 100,
                    Unit::Year => now.year_ce().1,
                    Unit::Hour if self.is_twelve_hour => hour_of_twelve,
                    Unit::Hour => now.hour(),
                    Unit::Minute => now.minute(),
                    Unit::Second => now.second(),
                };
                format!("{number:0digits$}")
            }
        };
        let mut text: String = self.parts.iter().map(show).collect();
        if self.is_twelve_hour {
            text.push_str(if is_afternoon { "pm" } else { "am" });
        }
        text
    }
}
