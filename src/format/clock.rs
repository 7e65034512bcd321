//! The patterns of `$date` and `$time`.

use chrono::{Datelike, NaiveDateTime, Timelike};

use crate::diagnostic::quote;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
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
enum Part {
    Separator(String),
    Number { unit: Unit, digits: usize },
}

#[derive(Debug, Clone)]
pub struct Pattern {
    parts: Vec<Part>,
    is_twelve_hour: bool,
}

impl Kind {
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
    pub fn parse(kind: Kind, text: &str) -> Result<Self, String> {
        let lower = text.to_ascii_lowercase();
        let without_noon = lower.strip_suffix("pm").filter(|_| kind == Kind::Time);
        let characters: Vec<char> = without_noon.unwrap_or(&lower).chars().collect();
        let mut parts = Vec::new();
        for run in characters.chunk_by(char::eq) {
            let unit = match (kind, run[0], run.len()) {
                (Kind::Date, 'd', 1 | 2) => Unit::Day,
                (Kind::Date, 'm', 1 | 2) => Unit::Month,
                (Kind::Date, 'y', 2 | 4) => Unit::Year,
                (Kind::Time, 'h', 1 | 2) => Unit::Hour,
                (Kind::Time, 'm', 1 | 2) => Unit::Minute,
                (Kind::Time, 's', 1 | 2) => Unit::Second,
                (_, 'a'..='z', _) => {
                    return Err(format!("{} has no meaning in this pattern", quote(&String::from_iter(run))));
                }
                _ => {
                    parts.push(Part::Separator(run.iter().filter(|sign| !sign.is_control()).collect()));
                    continue;
                }
            };
            parts.push(Part::Number { unit, digits: run.len() });
        }
        if parts.iter().all(|part| matches!(part, Part::Separator(_))) {
            return Err("this pattern shows nothing of the date or time".into());
        }
        Ok(Self { parts, is_twelve_hour: without_noon.is_some() })
    }

    pub fn show(&self, now: NaiveDateTime) -> String {
        let (is_afternoon, hour_of_twelve) = now.hour12();
        let show = |part: &Part| match *part {
            Part::Separator(ref text) => text.clone(),
            Part::Number { unit, digits } => {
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
        let noon = self.is_twelve_hour.then(|| if is_afternoon { "pm" } else { "am" }.to_owned());
        self.parts.iter().map(show).chain(noon).collect()
    }
}
