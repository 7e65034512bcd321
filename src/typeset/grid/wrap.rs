//! Breaks a paragraph into lines. No text is lost, and no line is too long.

use std::ops::Range;

use super::row::{Indent, Row};
use crate::compose::{Mark, Origin, Paragraph, is_blank};
use crate::format::Escape;
use crate::text;
use crate::typeset::lines::Line;

/// `indents` are that of the first line, and how much more the others get.
pub fn by_words<'a>(
    paragraph: &'a Paragraph<'a>,
    mut row: Row<'a>,
    (first, hang): (usize, usize),
    escape: Option<Escape>,
) {
    let (first, centring) = (first.min(row.width() / 2), paragraph.centring());
    row.restart(Indent::of(first));
    let mut breaker =
        Breaker { paragraph, row, hang, escape, next_mark: 0, template: 0, indent: None, centring };
    breaker.indent = (first > 0).then(|| Indent::of((first + hang).min(breaker.deepest_indent())));
    breaker.run();
}

fn ends_word(mark: Mark<'_>) -> bool {
    matches!(mark, Mark::Fill(_) | Mark::Indent(_) | Mark::Tab(_))
}

struct Breaker<'a> {
    paragraph: &'a Paragraph<'a>,
    row: Row<'a>,
    hang: usize,
    escape: Option<Escape>,
    next_mark: usize,
    /// Of the last text that was placed.
    template: u32,
    /// Of the continuation lines; known from the first word on.
    indent: Option<Indent<'a>>,
    centring: Option<[char; 2]>,
}

impl<'a> Breaker<'a> {
    fn run(mut self) {
        let bytes = self.paragraph.text.as_bytes();
        let mut at = 0;
        loop {
            self.pass_marks_before_word(at);
            match bytes.get(at) {
                None => break,
                Some(b'\n') => {
                    self.end_line();
                    at += 1;
                }
                Some(&byte) if is_blank(byte) => {
                    self.row.blank(byte == b'\t');
                    at += 1;
                }
                Some(_) => {
                    let end = self.word_end(at);
                    self.word(at..end);
                    at = end;
                }
            }
        }
        self.row.finish(Line::of(self.paragraph, 1), None);
    }

    fn marks(&self) -> &'a [(usize, Mark<'a>)] {
        &self.paragraph.marks[self.next_mark..]
    }

    fn word_end(&self, start: usize) -> usize {
        // Marks are looked at as the text goes by: searching either to its end would take quadratic time.
        let mut marks = self.marks().iter().peekable();
        let rest = self.paragraph.text.bytes().enumerate().skip(start + 1);
        for (at, byte) in rest {
            let mut is_end = is_blank(byte) || byte == b'\n';
            while let Some(&(offset, mark)) = marks.next_if(|(offset, _)| *offset <= at) {
                if offset == at && ends_word(mark) {
                    return at;
                }
                is_end &= !(offset == at && matches!(mark, Mark::Tie));
            }
            if is_end {
                return at;
            }
        }
        self.paragraph.text.len()
    }

    /// A change of template directly before a word waits until it is known which line the word is on.
    fn pass_marks_before_word(&mut self, at: usize) {
        let here = self.marks().iter().take_while(|(offset, _)| *offset <= at).count();
        let waits = |(_, mark): &&(usize, Mark<'_>)| matches!(mark, Mark::Template(_) | Mark::Run(_));
        let is_word_next =
            self.paragraph.text.as_bytes().get(at).is_some_and(|&byte| !is_blank(byte) && byte != b'\n');
        let waiting =
            self.marks()[..here].iter().rev().take_while(|mark| is_word_next && waits(mark)).count();
        (waiting..here).for_each(|_| self.pass_mark());
    }

    fn pass_mark(&mut self) {
        let (_, mark) = self.marks()[0];
        self.next_mark += 1;
        match mark {
            Mark::Run(run) => self.row.run = Some(run),
            Mark::Template(template) => self.template = template,
            Mark::Hang if self.row.position() <= self.deepest_indent() => {
                self.indent = Some(Indent::of(self.row.position()));
            }
            Mark::Fill(sign) => {
                self.settle_indent();
                self.row.fill(sign);
            }
            Mark::Indent(position) | Mark::Tab(position) => {
                let deepest =
                    if matches!(mark, Mark::Tab(_)) { self.row.width() - 1 } else { self.deepest_indent() };
                let position = if position <= deepest { position } else { self.row.width() / 2 };
                self.settle_indent();
                if !self.row.has_room_before(position) {
                    self.break_line();
                }
                self.row.move_to(position);
            }
            Mark::Hang | Mark::Tie | Mark::Stop { .. } | Mark::Deferred(..) => {}
        }
    }

    /// An indent leaves at least a quarter of the line for text.
    fn deepest_indent(&self) -> usize {
        self.row.width() - self.row.width().div_ceil(4)
    }

    fn settle_indent(&mut self) -> Indent<'a> {
        let (position, deepest) = (self.row.position(), self.deepest_indent());
        let is_repeated = position <= self.row.width() / 2;
        let (text, extra) = (&self.paragraph.text, self.hang);
        let marks = &self.paragraph.marks;
        *self.indent.get_or_insert_with(|| {
            let before_fill =
                marks.iter().find(|(_, mark)| ends_word(*mark)).map_or(usize::MAX, |&(at, _)| at);
            let leading = &text[..text.bytes().take_while(|&byte| is_blank(byte)).take(before_fill).count()];
            let (blanks, own) = if is_repeated { (leading, position) } else { ("", 0) };
            let extra = extra.min(deepest.saturating_sub(own));
            match self.row.frame.keeps_tabs {
                true => Indent { blanks, extra, width: own + extra },
                false => Indent::of(own + extra),
            }
        })
    }

    fn end_line(&mut self) {
        let line = Line {
            origin: Origin { template: self.template, ..self.paragraph.origin },
            ..Line::of(self.paragraph, 1)
        };
        let Some([left, right]) = self.centring else {
            let indent = self.settle_indent();
            return self.row.finish(line, Some(indent));
        };
        self.row.fill(right);
        self.row.finish(line, Some(Indent::default()));
        self.row.fill(left);
    }

    fn break_line(&mut self) {
        let is_between_words = self.row.ends_in_blanks();
        let carried = self.row.drop_spacing();
        self.end_line();
        // To RTF a line end is nothing, so the blank must stay.
        if is_between_words && self.escape == Some(Escape::Rtf) {
            self.row.blank(false);
        }
        carried.into_iter().for_each(|sign| self.row.fill(sign));
    }

    fn width(&self, range: Range<usize>) -> usize {
        text::width(&self.paragraph.text[range])
    }

    fn word(&mut self, word: Range<usize>) {
        self.settle_indent();
        if self.place_if_it_fits(word.clone()) {
            return;
        }
        let mut start = word.start;
        let inner = text::inner_breaks(&self.paragraph.text[word.clone()]);
        for end in inner.into_iter().map(|at| word.start + at).chain([word.end]) {
            if !self.place_if_it_fits(start..end) {
                let indent = self.settle_indent();
                if self.row.has_text() {
                    self.break_line();
                } else if self.row.position() > indent.width {
                    self.row.restart(indent);
                }
                if !self.place_if_it_fits(start..end) {
                    self.cut(start..end);
                }
            }
            start = end;
        }
    }

    fn place_if_it_fits(&mut self, range: Range<usize>) -> bool {
        let width = self.width(range.clone());
        let fits = self.row.fits(width);
        if fits {
            self.place(range, width);
        }
        fits
    }

    fn place(&mut self, range: Range<usize>, mut width: usize) {
        let mut from = range.start;
        while let Some(&(at, _)) = self.marks().first().filter(|(at, _)| *at < range.end) {
            if at > from {
                let part = &self.paragraph.text[from..at];
                let own = text::width(part).min(width);
                self.row.text(part, own);
                (from, width) = (at, width - own);
            }
            self.pass_mark();
        }
        self.row.text(&self.paragraph.text[from..range.end], width);
    }

    /// Spreads a word that is longer than a line over several.
    fn cut(&mut self, word: Range<usize>) {
        let text = &self.paragraph.text;
        let mut start = word.start;
        loop {
            let (mut ends, mut used) = (Vec::new(), 0);
            for grapheme in text::graphemes(&text[start..word.end]) {
                let from = ends.last().copied().unwrap_or(start);
                used += self.width(from..from + grapheme.len());
                if !self.row.fits(used) && ends.is_empty() {
                    // Not even one fits beside the indent.
                    self.row.restart(Indent::default());
                } else if !self.row.fits(used) {
                    break;
                }
                ends.push(from + grapheme.len());
            }
            let may_cut =
                |end: usize| self.escape.is_none_or(|escape| escape.may_cut(&text[start..end], &text[end..]));
            // Text pasted from the web may have only no-break spaces. They are still the best place to cut.
            let between_words = ends.iter().rfind(|&&end| end == word.end || text[..end].ends_with('\u{A0}'));
            let safe = between_words.or_else(|| ends.iter().rfind(|&&end| may_cut(end)));
            let end = safe.or(ends.last()).copied().unwrap_or(word.end);
            self.place(start..end, self.width(start..end));
            if end == word.end {
                return;
            }
            self.break_line();
            start = end;
        }
    }
}
