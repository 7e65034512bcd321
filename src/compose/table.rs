//! Tables. A row is a run of paragraphs that each know their cell, so every other step treats them as paragraphs.

use super::interpret::Interpreter;
use super::paragraph::{Detail, Paragraph, TableLook};
use super::printout::Printout;
use crate::diagnostic::{Error, Result, option, option_with};
use crate::format::{ColumnWidth, Rules, Settings};
use crate::text;

/// In characters: the least that a column can print in, and the longest word that it tries to keep whole.
const NARROWEST: usize = 2;
const LONGEST_WHOLE_WORD: usize = 32;

/// A paragraph outside any table, or one row.
pub fn blocks<'p, 'a>(paragraphs: &'p [Paragraph<'a>]) -> impl Iterator<Item = &'p [Paragraph<'a>]> {
    paragraphs.chunk_by(|one, _| one.cell.is_some_and(|cell| !cell.ends_row))
}

/// A paragraph outside any table, or all the rows of one table.
pub fn tables<'p, 'a>(paragraphs: &'p [Paragraph<'a>]) -> impl Iterator<Item = &'p [Paragraph<'a>]> {
    paragraphs.chunk_by(|one, next| match (one.cell, next.cell) {
        (Some(one), Some(next)) => one.is_head || !next.is_head,
        _ => false,
    })
}

/// The paragraphs of each cell of a row.
pub fn cells<'p, 'a>(row: &'p [Paragraph<'a>]) -> impl Iterator<Item = &'p [Paragraph<'a>]> {
    row.chunk_by(|one, next| one.cell.map(|cell| cell.column) == next.cell.map(|cell| cell.column))
}

/// What the cells of one column hold. Lengths are in characters.
#[derive(Debug, Clone, Copy, Default)]
struct ColumnContents {
    wanted: ColumnWidth,
    longest_word: usize,
    /// As [`width_in_type`] has it.
    widest_word: usize,
    longest_line: usize,
    total: usize,
    is_behind_fold: bool,
}

/// A table that has been measured.
#[derive(Debug, Clone, Default)]
pub struct Table {
    columns: Vec<ColumnContents>,
    rows: usize,
    look: TableLook,
    pub is_right_to_left: bool,
}

/// What a device has for a table, in its own unit.
#[derive(Debug, Clone, Copy)]
pub struct TableRoom {
    pub width: f32,
    /// The width of a fairly wide character.
    pub character: f32,
    /// Between the texts of two cells.
    pub gap: f32,
    pub point: f32,
    /// Its lines may be of any length, so every column is as wide as its text.
    pub is_endless: bool,
    /// Its characters are all of one width, and its tables begin at the left.
    pub is_grid: bool,
}

/// A table that has been fitted to its room.
#[derive(Debug, Clone)]
pub struct FittedTable {
    /// Each with its share of the gaps.
    pub widths: Vec<f32>,
    /// The columns that begin with a line to fold along.
    pub folds: Vec<usize>,
    pub room: TableRoom,
    pub rules: Rules,
    pub is_shaded: bool,
    /// Above and below a cell's text, in points.
    pub padding: f32,
    pub is_right_to_left: bool,
}

impl Table {
    pub fn of(paragraphs: &[Paragraph<'_>]) -> Self {
        let mut table = Self::default();
        table.add(paragraphs);
        table
    }

    /// The one table that all entries make, if their format has rows.
    pub fn of_entries(printout: &Printout<'_>) -> Option<Self> {
        if !printout.has_rows() {
            return None;
        }
        let mut table = Self::default();
        Interpreter::new(printout, Detail::Text)
            .entries(0..printout.dictionary.entries.len(), |own| table.add(own));
        Some(table)
            .filter(|table| !table.columns.is_empty())
            .map(|table| Self { is_right_to_left: printout.is_right_to_left, ..table })
    }

    fn add(&mut self, paragraphs: &[Paragraph<'_>]) {
        for paragraph in paragraphs {
            let Some(cell) = paragraph.cell else { continue };
            if self.columns.is_empty() {
                self.look = cell.look;
                self.is_right_to_left = paragraph.is_right_to_left;
            }
            let number = usize::from(cell.column);
            if self.columns.len() <= number {
                self.columns.resize(number + 1, ColumnContents::default());
            }
            let column = &mut self.columns[number];
            if cell.options.width != ColumnWidth::Auto {
                column.wanted = cell.options.width;
            }
            column.is_behind_fold |= cell.options.is_behind_fold;
            for line in paragraph.text.lines() {
                let width = text::width(line);
                column.longest_line = column.longest_line.max(width);
                column.total += width;
                for word in line.split(' ') {
                    let (length, width) = (text::width(word), width_in_type(word));
                    let is_larger = length > column.longest_word || width > column.widest_word;
                    if is_larger && text::inner_breaks(word).is_empty() {
                        column.longest_word = column.longest_word.max(length);
                        column.widest_word = column.widest_word.max(width);
                    }
                }
            }
            self.rows += usize::from(cell.ends_row);
        }
    }

    pub fn fitted(&self, room: TableRoom, settings: &Settings) -> Result<FittedTable> {
        let own = &settings.table;
        let (rules, is_shaded, padding) = match self.look {
            TableLook::OfFormat => (own.rules, own.is_shaded, own.padding),
            TableLook::Ruled => (Rules::Rows, false, None),
            TableLook::Plain => (Rules::None, false, Some(0.5)),
        };
        let given = if self.look == TableLook::OfFormat { own.widths.as_slice() } else { &[] };
        Ok(FittedTable {
            widths: self.widths(room, given)?,
            folds: (0..self.columns.len()).filter(|&number| self.columns[number].is_behind_fold).collect(),
            room,
            rules,
            is_shaded,
            padding: padding.unwrap_or(0.2 * settings.type_size()),
            is_right_to_left: self.is_right_to_left && !room.is_grid,
        })
    }

    fn widths(&self, room: TableRoom, given: &[ColumnWidth]) -> Result<Vec<f32>> {
        let width_for = |characters: usize| characters.max(NARROWEST) as f32 * room.character + room.gap;
        let wanted = |number: usize| match given.get(number).copied().unwrap_or(self.columns[number].wanted) {
            ColumnWidth::Share(_) | ColumnWidth::Percent(_) if room.is_endless => ColumnWidth::Auto,
            wanted => wanted,
        };
        let mut widths = Vec::new();
        let mut automatic = Vec::new();
        let mut shared = Vec::new();
        for (number, column) in self.columns.iter().enumerate() {
            widths.push(match wanted(number) {
                ColumnWidth::Points(points) => points * room.point,
                ColumnWidth::Percent(percent) => room.width * percent / 100.0,
                ColumnWidth::Share(share) => {
                    shared.push((number, share));
                    width_for(0)
                }
                ColumnWidth::Auto => {
                    automatic.push((number, column));
                    width_for(0)
                }
            });
        }
        if widths.iter().sum::<f32>() > room.width + 0.01
            || widths.iter().any(|&width| width < width_for(0) - 0.01)
        {
            return Err(self.too_wide(!given.is_empty()));
        }

        // First every word should stay whole, then most cells should take one line, and then all of them.
        let goals: [&dyn Fn(&ColumnContents) -> usize; 3] = [
            &|column| {
                if room.is_grid { column.longest_word } else { column.widest_word }.min(LONGEST_WHOLE_WORD)
            },
            &|column| column.longest_line.min(2 * column.total / self.rows.max(1)),
            &|column| column.longest_line,
        ];
        // Columns with shares keep as much of the room as their number gives them.
        let kept = shared.len() as f32 * (room.width / widths.len() as f32 - width_for(0)).max(0.0);
        for goal in goals {
            let spare = (room.width - kept - widths.iter().sum::<f32>()).max(0.0);
            let lacks = automatic
                .iter()
                .map(|&(number, column)| (number, (width_for(goal(column)) - widths[number]).max(0.0)));
            let lacks: Vec<(usize, f32)> = lacks.collect();
            let total: f32 = lacks.iter().map(|(_, lack)| lack).sum();
            grow(&mut widths, &lacks, spare.min(total));
        }
        let spare = room.width - widths.iter().sum::<f32>();
        if !shared.is_empty() {
            let pool = spare + shared.len() as f32 * width_for(0);
            shared.iter().for_each(|&(number, _)| widths[number] = 0.0);
            grow(&mut widths, &shared, pool);
            if shared.iter().any(|&(number, _)| widths[number] < width_for(0) - 0.01) {
                return Err(self.too_wide(true));
            }
        } else if self.look == TableLook::OfFormat && !room.is_endless {
            let weights: Vec<(usize, f32)> =
                automatic.iter().map(|&(number, _)| (number, widths[number])).collect();
            grow(&mut widths, &weights, spare);
        }
        Ok(widths)
    }

    fn too_wide(&self, has_given_widths: bool) -> Error {
        let landscape = option_with("set", "paper=a4-landscape");
        let hint = match self.look {
            TableLook::OfFormat if has_given_widths => {
                "change $widths, so that each column has room for a few letters".into()
            }
            TableLook::OfFormat => format!(
                "choose fewer with {}, or give {landscape} (for text, a larger $line_length)",
                option("fields")
            ),
            _ => format!("divide the table in its text, or give {landscape}"),
        };
        Error::new(format!("the {} columns of a table do not fit on the page", self.columns.len())).help(hint)
    }
}

/// In fairly wide characters, with room for bold type, capitals and the wide letters of Arabic and Indic scripts.
fn width_in_type(word: &str) -> usize {
    let extra_halves = |letter: char| match letter {
        'M' | 'W' | 'Ж' | 'Ш' | 'Щ' | 'Ю' => 2,
        'm' | 'w' | 'ж' | 'ш' | 'щ' | 'ю' | '\u{600}'..='\u{109F}' => 1,
        _ => usize::from(letter.is_uppercase()),
    };
    text::width(word) + 1 + word.chars().map(extra_halves).sum::<usize>() / 2
}

/// Shares out `amount` among the columns, by their weights.
fn grow(widths: &mut [f32], weights: &[(usize, f32)], amount: f32) {
    let total: f32 = weights.iter().map(|(_, weight)| weight).sum();
    if total > 0.0 {
        for &(number, weight) in weights {
            widths[number] += amount * weight / total;
        }
    }
}

impl FittedTable {
    /// The left edge of a column, from that of the room.
    pub fn left_of(&self, column: usize) -> f32 {
        let before: f32 = self.widths[..column].iter().sum();
        if self.is_right_to_left { self.room.width - before - self.widths[column] } else { before }
    }
}
