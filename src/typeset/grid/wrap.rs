//! Breaks a paragraph into lines. No text is lost, and no line is too long.

use std::ops::Range;

use super::row::{GridRow, Indent};
use crate::compose::{Mark, Origin, Paragraph, is_blank};
use crate::format::Escape;
use crate::text;
use crate::typeset::lines::Line;

/// In columns.
#[derive(Debug, Clone, Copy)]
pub struct ParagraphIndents {
    pub first: usize,
    /// How much further than the first line the others are indented.
    pub hang: usize,
}

pub fn by_words<'a>(
    paragraph: &'a Paragraph<'a>,
    mut row: GridRow<'a>,
    indents: ParagraphIndents,
    escape: Option<Escape>,
) {
    let first = indents.first.min(row.width() / 2);
    let hang = indents.hang;
    let centring = paragraph.centring();
    row.restart(Indent::of(first));
    let mut wrapper =
        Wrapper { paragraph, row, hang, escape, next_mark: 0, template: 0, indent: None, centring };
    if first > 0 {
        wrapper.indent = Some(Indent::of((first + hang).min(wrapper.deepest_indent())));
    }
    wrapper.run();
}

fn ends_word(mark: Mark<'_>) -> bool {
    matches!(mark, Mark::Fill(_) | Mark::Indent(_) | Mark::Tab(_))
}

struct Wrapper<'a> {
    paragraph: &'a Paragraph<'a>,
    row: GridRow<'a>,
    hang: usize,
    escape: Option<Escape>,
    next_mark: usize,
    /// The template of the last text that was placed.
    template: u32,
    /// The indent of the continuation lines; known from the first word on.
    indent: Option<Indent<'a>>,
    centring: Option<[char; 2]>,
}

impl<'a> Wrapper<'a> {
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
                if offset == at && matches!(mark, Mark::Tie) {
                    is_end = false;
                }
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
            if is_word_next { self.marks()[..here].iter().rev().take_while(waits).count() } else { 0 };
        for _ in waiting..here {
            self.pass_mark();
        }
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
            Mark::Hang | Mark::Tie | Mark::Stop { .. } | Mark::Deferred(..) | Mark::PageOf(_) => {}
        }
    }

    /// An indent leaves at least a quarter of the line for text.
    fn deepest_indent(&self) -> usize {
        self.row.width() - self.row.width().div_ceil(4)
    }

    /// The indent of the continuation lines. The first call decides it: the paragraph's leading blanks, and the hang.
    fn settle_indent(&mut self) -> Indent<'a> {
        if let Some(indent) = self.indent {
            return indent;
        }
        let Paragraph { text, marks, .. } = self.paragraph;
        let first_fill = marks.iter().find(|(_, mark)| ends_word(*mark)).map_or(usize::MAX, |&(at, _)| at);
        let leading = &text[..text.bytes().take_while(|&byte| is_blank(byte)).take(first_fill).count()];
        let position = self.row.position();
        // Leading blanks that take more than half the line are not repeated.
        let (blanks, blanks_width) =
            if position <= self.row.width() / 2 { (leading, position) } else { ("", 0) };
        let extra = self.hang.min(self.deepest_indent().saturating_sub(blanks_width));
        let width = blanks_width + extra;
        let indent =
            if self.row.frame.keeps_tabs { Indent { blanks, extra, width } } else { Indent::of(width) };
        self.indent = Some(indent);
        indent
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
        // RTF ignores line ends, so the blank between the words must stay.
        if is_between_words && self.escape == Some(Escape::Rtf) {
            self.row.blank(false);
        }
        if let Some(sign) = carried {
            self.row.fill(sign);
        }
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
                let part_width = text::width(part).min(width);
                self.row.text(part, part_width);
                from = at;
                width -= part_width;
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
            let mut ends = Vec::new();
            let mut used = 0;
            for grapheme in text::graphemes(&text[start..word.end]) {
                let from = ends.last().copied().unwrap_or(start);
                used += self.width(from..from + grapheme.len());
                if !self.row.fits(used) && ends.is_empty() {
                    // Not even one grapheme fits beside the indent.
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
