//! The one line that is being filled with words, blanks and fills.

use crate::compose::Run;
use crate::format::Align;
use crate::text::{self, TAB_STOP};
use crate::typeset::lines::{Line, Lines};

#[derive(Debug, Clone, Copy)]
pub struct RowFrame {
    /// `None` for no wrapping.
    pub width: Option<usize>,
    pub keeps_tabs: bool,
    pub align: Align,
}

/// What a line begins with: these blanks, then more space.
#[derive(Debug, Clone, Copy, Default)]
pub struct Indent<'a> {
    pub blanks: &'a str,
    pub extra: usize,
    pub width: usize,
}

impl Indent<'_> {
    pub fn of(width: usize) -> Self {
        Self { blanks: "", extra: width, width }
    }
}

/// A state of the line that it can go back to.
#[derive(Debug, Clone, Copy, Default)]
struct Checkpoint {
    text: usize,
    runs: usize,
    fills: usize,
    position: usize,
}

pub struct GridRow<'a> {
    pub frame: RowFrame,
    out: &'a mut Lines<(usize, Run)>,
    start: Checkpoint,
    /// After the last text or fill.
    content_end: Checkpoint,
    fills: Vec<(Checkpoint, char)>,
    /// If the line ends in a fill: the end of what was before it, and the fill's sign.
    before_fill: Option<(Checkpoint, char)>,
    position: usize,
    /// The run of the next text; `None` in a paragraph without runs.
    pub run: Option<Run>,
    /// The indent is not written until something follows, so that an empty line stays empty.
    unwritten: Option<Indent<'a>>,
    has_text: bool,
    /// Blanks have been dropped at the end of the line, so nothing more may go on it.
    is_full: bool,
    is_first: bool,
}

impl<'a> GridRow<'a> {
    pub fn new(frame: RowFrame, out: &'a mut Lines<(usize, Run)>) -> Self {
        let start = Checkpoint { text: out.text.len(), runs: out.parts.len(), ..Checkpoint::default() };
        Self {
            frame,
            out,
            start,
            content_end: start,
            fills: Vec::new(),
            before_fill: None,
            position: 0,
            run: None,
            unwritten: None,
            has_text: false,
            is_full: false,
            is_first: true,
        }
    }

    pub fn width(&self) -> usize {
        self.frame.width.unwrap_or(usize::MAX / 2)
    }

    pub fn position(&self) -> usize {
        if self.is_full { self.width() + 1 } else { self.position }
    }

    pub fn has_text(&self) -> bool {
        self.has_text
    }

    pub fn ends_in_blanks(&self) -> bool {
        self.is_full || self.out.text.len() > self.content_end.text
    }

    pub fn fits(&self, width: usize) -> bool {
        self.position() + width <= self.width()
    }

    /// Whether a space would be left between the text so far and `position`.
    pub fn has_room_before(&self, position: usize) -> bool {
        !self.has_text || self.content_end.position < position
    }

    pub fn text(&mut self, text: &str, width: usize) {
        self.write(text, width);
        self.content_end = self.checkpoint();
        self.before_fill = None;
        self.has_text = true;
    }

    pub fn blank(&mut self, is_tab: bool) {
        let width = if is_tab { TAB_STOP - self.position % TAB_STOP } else { 1 };
        self.before_fill = None;
        if !self.fits(width) {
            self.is_full = true;
        } else if is_tab && (!self.frame.keeps_tabs || !self.fills.is_empty()) {
            // A fill will move what follows it, and a tab there would change its width.
            self.write("", width);
            self.space(width);
        } else {
            self.write(if is_tab { "\t" } else { " " }, width);
        }
    }

    pub fn fill(&mut self, sign: char) {
        self.write("", 0);
        self.fills.push((self.checkpoint(), sign));
        self.before_fill = Some((self.content_end, sign));
        self.content_end = self.checkpoint();
    }

    /// Replaces the blanks at the end, or an unused indent, with the space up to `position`.
    pub fn move_to(&mut self, position: usize) {
        self.go_back(self.content_end);
        self.unwritten = None;
        self.is_full = position > self.width();
        if !self.is_full {
            self.space(position.saturating_sub(self.position));
            self.position = self.position.max(position);
        }
    }

    /// Before a break: removes the blanks at the end. A fill there is removed and returned, to go with the next word.
    pub fn drop_spacing(&mut self) -> Option<char> {
        if let Some((before_fill, sign)) = self.before_fill {
            self.go_back(before_fill);
            return Some(sign);
        }
        self.go_back(self.content_end);
        None
    }

    /// Empties the line, which has no text yet.
    pub fn restart(&mut self, indent: Indent<'a>) {
        self.go_back(self.start);
        self.content_end = self.start;
        self.position = indent.width;
        self.unwritten = Some(indent);
    }

    /// Ends the line. With `next`, another begins.
    pub fn finish(&mut self, line: Line, next: Option<Indent<'a>>) {
        // Without a line length, a fill still keeps its two sides apart.
        let mut spare =
            self.frame.width.map_or(self.fills.len(), |width| width.saturating_sub(self.position));
        if self.fills.is_empty() && self.has_text && matches!(self.frame.align, Align::Center | Align::End) {
            let before = if self.frame.align == Align::End { spare } else { spare / 2 };
            self.insert(self.start, &" ".repeat(before));
        }
        while let Some((checkpoint, sign)) = self.fills.pop() {
            let width = spare.div_ceil(self.fills.len() + 1);
            let sign_width = text::width(sign.encode_utf8(&mut [0; 4])).max(1);
            let fill = " ".repeat(width % sign_width) + &sign.to_string().repeat(width / sign_width);
            self.insert(checkpoint, &fill);
            spare -= width;
        }
        self.out.end_line(Line { begins_paragraph: self.is_first, ..line });
        if let Some(indent) = next {
            self.start =
                Checkpoint { text: self.out.text.len(), runs: self.out.parts.len(), ..Checkpoint::default() };
            self.has_text = false;
            self.is_first = false;
            self.restart(indent);
        }
    }

    fn insert(&mut self, checkpoint: Checkpoint, text: &str) {
        self.out.text.insert_str(checkpoint.text, text);
        for (at, _) in &mut self.out.parts[checkpoint.runs..] {
            *at += text.len();
        }
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            text: self.out.text.len(),
            runs: self.out.parts.len(),
            fills: self.fills.len(),
            position: self.position,
        }
    }

    fn go_back(&mut self, checkpoint: Checkpoint) {
        self.out.text.truncate(checkpoint.text);
        self.out.parts.truncate(checkpoint.runs);
        self.fills.truncate(checkpoint.fills);
        self.position = checkpoint.position;
        self.before_fill = None;
        self.is_full = false;
    }

    fn write(&mut self, text: &str, width: usize) {
        if let Some(indent) = self.unwritten.take() {
            self.out.text.push_str(indent.blanks);
            self.space(indent.extra);
        }
        if let Some(run) = self.run
            && self.out.parts[self.start.runs..].last().is_none_or(|(_, last)| *last != run)
        {
            self.out.parts.push((self.out.text.len() - self.start.text, run));
        }
        self.out.text.push_str(text);
        self.position += width;
    }

    fn space(&mut self, width: usize) {
        self.out.text.extend(std::iter::repeat_n(' ', width));
    }
}
