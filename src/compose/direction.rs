//! Which way text runs.

use unicode_bidi::{Level, ParagraphBidiInfo};

use super::paragraph::{Mark, Paragraph};
use crate::dictionary::Dictionary;
use crate::text;

/// Headwords that are looked at to tell the direction of the pages.
const SAMPLE: usize = 200;
const LEFT_TO_RIGHT_ISOLATE: char = '\u{2066}';
const RIGHT_TO_LEFT_ISOLATE: char = '\u{2067}';
const END_OF_ISOLATE: char = '\u{2069}';
const LEFT_TO_RIGHT_MARK: char = '\u{200E}';
const RIGHT_TO_LEFT_MARK: char = '\u{200F}';

pub fn has_right_to_left_headwords(dictionary: &Dictionary) -> bool {
    let sample = dictionary.entries.iter().step_by(dictionary.entries.len() / SAMPLE + 1);
    let votes = sample.filter_map(|&entry| text::is_right_to_left(dictionary.headword_of(entry)));
    votes.map(|is_right_to_left| if is_right_to_left { 1 } else { -1 }).sum::<i32>() > 0
}

/// The embedding level of each byte, which is odd from right to left. Empty if all runs from the left.
pub fn levels(paragraph: &Paragraph<'_>) -> Vec<u8> {
    if !paragraph.is_right_to_left && !text::has_right_to_left(&paragraph.text) {
        return Vec::new();
    }
    let (base, isolate, direction_mark) = if paragraph.is_right_to_left {
        (Level::rtl(), LEFT_TO_RIGHT_ISOLATE, RIGHT_TO_LEFT_MARK)
    } else {
        (Level::ltr(), RIGHT_TO_LEFT_ISOLATE, LEFT_TO_RIGHT_MARK)
    };
    // The text with isolates around what runs against the paragraph, and where each stretch lies in that text.
    let mut isolated = String::new();
    let mut stretches = Vec::new();
    let mut is_open = false;
    for (range, run, mark) in paragraph.stretches() {
        if !range.is_empty() && run.is_counterflow != is_open {
            isolated.push(if is_open { END_OF_ISOLATE } else { isolate });
            is_open = !is_open;
        }
        stretches.push(isolated.len()..isolated.len() + range.len());
        isolated.push_str(&paragraph.text[range].replace('\n', " "));
        // The two sides of a fill or a stop keep their places.
        if matches!(mark, Some(Mark::Fill(_) | Mark::Stop { .. } | Mark::Indent(_) | Mark::Tab(_))) {
            if is_open {
                isolated.push(END_OF_ISOLATE);
                is_open = false;
            }
            isolated.push(direction_mark);
        }
    }
    let all = ParagraphBidiInfo::new(&isolated, Some(base)).levels;
    stretches.into_iter().flat_map(|range| &all[range]).map(Level::number).collect()
}
