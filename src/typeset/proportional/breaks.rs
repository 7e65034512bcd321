//! Chooses the breaks that give a paragraph its most even lines. It knows nothing of drawing.

use std::ops::Range;

use super::collect::{Break, ItemKind, Items};
use super::opportunities::BreakLimits;
use super::stops::Passage;
use crate::font::Shaper;
use crate::format::Align;

/// The shares of its width by which a blank may shrink, and grow unnoticed.
pub const SHRINK: f32 = 1.0 / 3.0;
const STRETCH: f32 = 0.5;
/// Rounding must not push the last word off a line.
const TOLERANCE: f32 = 0.01;

// The costs, beside 100 for a line whose blanks have used up their stretch.
const HYPHEN: f32 = 135.0;
/// The share of `HYPHEN` that is added for each letter by which a part is short.
const SHORT_PART: f32 = 0.15;
const LOOSE: f32 = 250.0;
const FORCED: f32 = 200_000.0;
const OVERFULL: f32 = 1e7;

/// How the lines of a paragraph are set.
#[derive(Debug, Clone, Copy)]
pub struct BreakOptions {
    /// In points.
    pub width: f32,
    pub align: Align,
    pub hyphenates: bool,
}

/// The distance from the start of the passage, in points.
#[derive(Debug, Clone, Copy, Default)]
struct Distance {
    width: f32,
    /// The part of `width` that is blanks, and so can stretch or shrink.
    blanks: f32,
}

/// A place where a line may end.
#[derive(Debug, Clone, Copy, Default)]
struct BreakCandidate {
    /// The item after the break.
    item: usize,
    /// Where the line ends, with its hyphen.
    end: Distance,
    /// Where the next line begins.
    next: Distance,
    penalty: f32,
    is_in_word: bool,
    /// The cost of the best lines up to here.
    total: f64,
    /// The candidate at which the last of those lines begins.
    previous: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Breaker {
    candidates: Vec<BreakCandidate>,
    lines: Vec<Range<usize>>,
}

impl Breaker {
    /// Makes the passage the list of `items`, and returns the range of each line.
    pub fn choose(
        &mut self,
        items: &mut Items,
        text: &str,
        passage: &Passage,
        options: BreakOptions,
        shaper: &Shaper<'_>,
    ) -> &[Range<usize>] {
        let BreakOptions { width, align, hyphenates } = options;
        let first_room = width - passage.first_indent;
        let room = width - passage.indent;
        items.list.clear();
        self.lines.clear();
        if passage.items.iter().map(|item| item.width).sum::<f32>() <= first_room + TOLERANCE {
            items.list.extend_from_slice(&passage.items);
            self.lines.push(0..items.list.len());
            return &self.lines;
        }
        items.add_divided(
            &passage.items,
            text,
            BreakLimits { earliest: 0.8 * first_room, widest: room.min(first_room), hyphenates },
        );
        self.find_candidates(items, shaper);
        let mut earliest = 0;
        for index in 1..self.candidates.len() {
            while earliest + 1 < index && self.narrowest(earliest, index) > room.max(first_room) + TOLERANCE {
                earliest += 1;
            }
            self.find_best_start(earliest..index, first_room, room, align);
        }
        let mut index = self.candidates.len() - 1;
        while index > 0 {
            let end = &self.candidates[index];
            self.lines.push(self.candidates[end.previous].item..end.item);
            index = end.previous;
        }
        self.lines.reverse();
        &self.lines
    }

    /// The width of a line between two candidates, with its blanks shrunk.
    fn narrowest(&self, start: usize, end: usize) -> f32 {
        let (start, end) = (self.candidates[start].next, self.candidates[end].end);
        end.width - start.width - (end.blanks - start.blanks) * SHRINK
    }

    /// Finds the cheapest of `starts` for the line that ends at the candidate after them.
    fn find_best_start(&mut self, starts: Range<usize>, first_room: f32, usual_room: f32, align: Align) {
        let index = starts.end;
        let end = self.candidates[index];
        let is_last = index + 1 == self.candidates.len();
        let mut best_total = f64::INFINITY;
        let mut best_start = index - 1;
        for previous in starts {
            let start = &self.candidates[previous];
            let room = if previous == 0 { first_room } else { usual_room };
            let spare = room - (end.end.width - start.next.width);
            let blanks = end.end.blanks - start.next.blanks;
            let badness = match badness(spare, blanks, room, align, is_last) {
                Some(badness) => badness,
                // The shortest possible line is always allowed, so that every paragraph can be set.
                None if previous + 1 == index => OVERFULL,
                None => continue,
            };
            // A later start only makes the line looser.
            if previous > 0 && spare > 0.0 && f64::from(badness).powi(2) > best_total {
                break;
            }
            let penalty = end.penalty + if end.is_in_word && start.is_in_word { HYPHEN } else { 0.0 };
            let total = start.total + f64::from(1.0 + badness + penalty).powi(2);
            if total <= best_total {
                best_total = total;
                best_start = previous;
            }
        }
        self.candidates[index].total = best_total;
        self.candidates[index].previous = best_start;
    }

    fn find_candidates(&mut self, items: &Items, shaper: &Shaper<'_>) {
        self.candidates.clear();
        self.candidates.push(BreakCandidate::default());
        let mut next = Distance::default();
        // The end of the last item that is not spacing.
        let mut content_end = None;
        for (index, item) in items.list.iter().enumerate() {
            next.width += item.width;
            if item.kind == ItemKind::Blank {
                next.blanks += item.width;
            }
            if !item.kind.is_spacing() {
                content_end = Some(next);
            }
            let following = items.list.get(index + 1).map(|item| item.kind);
            let (penalty, hyphen) = match item.after {
                _ if following.is_none() => (0.0, 0.0),
                _ if content_end.is_none() || following.is_some_and(ItemKind::is_spacing) => continue,
                Break::Never => continue,
                Break::Free => (0.0, 0.0),
                Break::Dash => (HYPHEN / 2.0, 0.0),
                Break::Hyphen(short) => {
                    let ems = items.hyphen_after(item, shaper).map_or(0.0, |glyph| glyph.advance);
                    (
                        HYPHEN * (1.0 + SHORT_PART * f32::from(short)),
                        ems * items.styles[item.style].glyph_style.size,
                    )
                }
                Break::Forced => (FORCED, 0.0),
            };
            let mut end = content_end.unwrap_or_default();
            end.width += hyphen;
            self.candidates.push(BreakCandidate {
                item: index + 1,
                end,
                next,
                penalty,
                is_in_word: penalty > 0.0,
                ..BreakCandidate::default()
            });
        }
    }
}

/// None if the line does not fit.
fn badness(spare: f32, blanks: f32, room: f32, align: Align, is_last: bool) -> Option<f32> {
    let ratio = match align {
        Align::Justify if spare < -TOLERANCE => {
            let ratio = -spare / (blanks * SHRINK);
            if blanks > 0.0 && ratio <= 1.0 { ratio } else { return None }
        }
        _ if spare < -TOLERANCE => return None,
        Align::Start | Align::Justify | Align::End if is_last => 0.0,
        // A line with few blanks is left ragged rather than torn apart, so its cost grows only with what is spare.
        Align::Justify if spare > blanks * STRETCH => {
            let excess = (spare - blanks * STRETCH) / (2.0 * blanks).max(0.04 * room);
            return Some(LOOSE + 100.0 * (1.0 + excess).powi(3));
        }
        Align::Justify => spare.max(0.0) / (blanks * STRETCH).max(TOLERANCE),
        _ => 4.0 * spare / room,
    };
    Some(100.0 * ratio.powi(3))
}
