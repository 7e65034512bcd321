//! Chooses the breaks that give a paragraph its most even lines. It knows nothing of drawing.

use std::ops::Range;

use super::collect::{Break, Content, Items};
use super::opportunities::Limits;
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
/// As a share of that, for each letter that a part is short.
const SHORT_PART: f32 = 0.15;
const LOOSE: f32 = 250.0;
const FORCED: f32 = 200_000.0;
const OVERFULL: f32 = 1e7;

/// A place where a line may end. Positions count from the start of the passage.
#[derive(Debug, Clone, Copy, Default)]
struct Candidate {
    /// The item after it.
    item: usize,
    /// Where the line ends, with its hyphen, and the width of all blanks before that.
    end: (f32, f32),
    /// The same for where the next line begins.
    next: (f32, f32),
    penalty: f32,
    is_in_word: bool,
    /// Of the best lines up to here, and the candidate at which the last of them begins.
    total: f64,
    previous: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Breaker {
    candidates: Vec<Candidate>,
    lines: Vec<Range<usize>>,
}

impl Breaker {
    /// Makes the passage the list of `items`, and returns the range of each line.
    pub fn choose(
        &mut self,
        items: &mut Items,
        text: &str,
        passage: &Passage,
        (width, align, hyphenates): (f32, Align, bool),
        shaper: &Shaper<'_>,
    ) -> &[Range<usize>] {
        let (first_room, room) = (width - passage.first_indent, width - passage.indent);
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
            Limits { earliest: 0.8 * first_room, widest: room.min(first_room), hyphenates },
        );
        self.find_candidates(items, shaper);
        let last = self.candidates.len() - 1;
        for index in 1..=last {
            let (end, mut best) = (self.candidates[index], (f64::INFINITY, index - 1));
            for (previous, start) in self.candidates[..index].iter().enumerate().rev() {
                let room = if previous == 0 { first_room } else { room };
                let (spare, blanks) = (room - (end.end.0 - start.next.0), end.end.1 - start.next.1);
                let Some(badness) = badness(spare, blanks, room, align, index == last)
                    .or((previous + 1 == index).then_some(OVERFULL))
                else {
                    // The first line may be longer than the others.
                    if spare + blanks * SHRINK + (first_room - room).max(0.0) < 0.0 {
                        break;
                    } else {
                        continue;
                    }
                };
                let penalty = end.penalty + if end.is_in_word && start.is_in_word { HYPHEN } else { 0.0 };
                let total = start.total + f64::from(1.0 + badness + penalty).powi(2);
                if total < best.0 {
                    best = (total, previous);
                }
            }
            (self.candidates[index].total, self.candidates[index].previous) = best;
        }
        let ends = std::iter::successors(Some(last), |&index| Some(self.candidates[index].previous))
            .take_while(|&index| index > 0);
        self.lines.extend(
            ends.map(|index| {
                self.candidates[self.candidates[index].previous].item..self.candidates[index].item
            }),
        );
        self.lines.reverse();
        &self.lines
    }

    fn find_candidates(&mut self, items: &Items, shaper: &Shaper<'_>) {
        self.candidates.clear();
        self.candidates.push(Candidate::default());
        let (mut next, mut solid) = ((0.0, 0.0), None);
        for (index, item) in items.list.iter().enumerate() {
            let is_spacing = |content| matches!(content, Content::Blank | Content::Gap);
            next =
                (next.0 + item.width, next.1 + if item.content == Content::Blank { item.width } else { 0.0 });
            solid = if is_spacing(item.content) { solid } else { Some(next) };
            let following = items.list.get(index + 1).map(|item| item.content);
            let (penalty, hyphen) = match item.after {
                _ if following.is_none() => (0.0, 0.0),
                _ if solid.is_none() || following.is_some_and(is_spacing) => continue,
                Break::Never => continue,
                Break::Free => (0.0, 0.0),
                Break::Dash => (HYPHEN / 2.0, 0.0),
                Break::Hyphen(short) => {
                    let ems = items.hyphen_after(item, shaper).map_or(0.0, |glyph| glyph.advance);
                    (
                        HYPHEN * (1.0 + SHORT_PART * f32::from(short)),
                        ems * items.styles[item.style].setting.size,
                    )
                }
                Break::Forced => (FORCED, 0.0),
            };
            let (end, blanks) = solid.unwrap_or_default();
            self.candidates.push(Candidate {
                item: index + 1,
                end: (end + hyphen, blanks),
                next,
                penalty,
                is_in_word: penalty > 0.0,
                ..Candidate::default()
            });
        }
    }
}

/// None if the line does not fit.
fn badness(spare: f32, blanks: f32, room: f32, align: Align, is_last: bool) -> Option<f32> {
    let ratio = match align {
        Align::Justify if spare < -TOLERANCE => {
            Some(-spare / (blanks * SHRINK)).filter(|&ratio| blanks > 0.0 && ratio <= 1.0)?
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
