//! Arranges one line from left to right: its words in visual order, and its gaps.

use std::ops::Range;

use unicode_bidi::{Level, ParagraphBidiInfo};

use super::shape::{LONGEST_WORD, Word};
use super::typesetter::{Typesetter, ems, without_controls};
use crate::layout::{Ornament, Style};
use crate::text;

const LEFT_TO_RIGHT_ISOLATE: char = '\u{2066}';
const RIGHT_TO_LEFT_ISOLATE: char = '\u{2067}';
const END_OF_ISOLATE: char = '\u{2069}';

pub enum Content {
    /// Its text is a range of [`Line::text`].
    Word(Word, Range<usize>),
    Gap(Option<char>),
}

pub struct Piece {
    pub content: Content,
    pub style: Style,
    /// In points.
    pub width: f32,
}

/// Buffers that serve for one line after another.
#[derive(Default)]
pub struct Line {
    pub text: String,
    pub pieces: Vec<Piece>,
    /// The parts of `text` since the last gap, without the isolates around them.
    spans: Vec<(Range<usize>, Style)>,
    phrase_start: usize,
}

impl Line {
    pub fn arrange(&mut self, text: &str, ornaments: &[(usize, Ornament)], typesetter: &Typesetter<'_>) {
        self.text.clear();
        self.pieces.clear();
        self.phrase_start = 0;
        let (mut done, mut style) = (0, Style::default());
        for &(at, ornament) in ornaments {
            self.push_text(&text[done..at], style, typesetter);
            done = at;
            match ornament {
                Ornament::Style(next) => style = next,
                Ornament::Gap(units, sign) => {
                    self.end_phrase(typesetter);
                    self.pieces.push(Piece {
                        content: Content::Gap(sign),
                        style,
                        width: typesetter.points(units),
                    });
                }
            }
        }
        self.push_text(text[done..].trim_end_matches(' '), style, typesetter);
        self.end_phrase(typesetter);
        if typesetter.is_right_to_left {
            self.pieces.reverse();
        }
    }

    fn push_text(&mut self, text: &str, style: Style, typesetter: &Typesetter<'_>) {
        // On the grid, several blanks part the cells of a table, which keep their places in any script.
        for cell in without_controls(text).split_inclusive(if typesetter.is_mono { "  " } else { "\n" }) {
            let isolate =
                if typesetter.is_right_to_left { LEFT_TO_RIGHT_ISOLATE } else { RIGHT_TO_LEFT_ISOLATE };
            self.text.extend(style.is_counterflow.then_some(isolate));
            self.spans.push((self.text.len()..self.text.len() + cell.len(), style));
            self.text.push_str(cell);
            self.text.extend(style.is_counterflow.then_some(END_OF_ISOLATE));
            if typesetter.is_mono && cell.ends_with("  ") && !style.is_counterflow {
                self.end_phrase(typesetter);
            }
        }
    }

    /// Adds the words since the last gap, in the direction of the page.
    fn end_phrase(&mut self, typesetter: &Typesetter<'_>) {
        let (start, first_piece) =
            (std::mem::replace(&mut self.phrase_start, self.text.len()), self.pieces.len());
        let phrase = &self.text[start..];
        if phrase.is_empty() {
            return;
        }
        let runs = if typesetter.is_right_to_left || text::has_right_to_left(phrase) {
            let base = if typesetter.is_right_to_left { Level::rtl() } else { Level::ltr() };
            let (levels, runs) = ParagraphBidiInfo::new(phrase, Some(base)).visual_runs(0..phrase.len());
            runs.into_iter()
                .map(|run| (start + run.start..start + run.end, levels[run.start].is_rtl()))
                .collect()
        } else {
            vec![(start..self.text.len(), false)]
        };
        for (run, is_right_to_left) in runs {
            let first_of_run = self.pieces.len();
            for (span, style) in &self.spans {
                let shared = span.start.max(run.start)..span.end.min(run.end);
                for word in words(&self.text, shared) {
                    let text = &self.text[word.clone()];
                    let glyphs = typesetter.shape(text, *style, is_right_to_left && text != " ");
                    let width = if typesetter.is_mono {
                        typesetter.points(text::width(text))
                    } else {
                        ems(&glyphs) * typesetter.size(*style)
                    };
                    self.pieces.push(Piece { content: Content::Word(glyphs, word), style: *style, width });
                }
            }
            if is_right_to_left {
                self.pieces[first_of_run..].reverse();
            }
        }
        self.spans.clear();
        if typesetter.is_right_to_left {
            self.pieces[first_piece..].reverse();
        }
    }
}

/// The words and the single blanks in this range of `text`.
fn words(text: &str, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut start = range.start;
    let parts =
        text.get(range).unwrap_or_default().as_bytes().chunk_by(|&one, &other| one != b' ' && other != b' ');
    parts.flat_map(move |part| {
        let offset = start;
        start += part.len();
        text::windows(&text[offset..start], LONGEST_WORD)
            .map(move |(at, word)| offset + at..offset + at + word.len())
    })
}
