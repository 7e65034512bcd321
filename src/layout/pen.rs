//! Writes text and values into the paragraph at hand: cut, escaped, padded and marked.

use super::measure::{Measure, Style};
use super::paragraph::{Mark, Paragraph, is_blank};
use super::wrap::TAB_STOP;
use crate::format::{Escape, Shape};
use crate::text;

pub struct Pen<'a, M> {
    measure: &'a M,
    escape: Option<Escape>,
    /// In columns. Past it, nothing can be aligned.
    line_length: usize,
    pub paragraph: Paragraph<'a>,
    pub style: Style,
    marked_style: Style,
}

impl<'a, M: Measure> Pen<'a, M> {
    pub fn new(measure: &'a M, escape: Option<Escape>, line_length: usize) -> Self {
        let (paragraph, style, marked_style) = Default::default();
        Self { measure, escape, line_length, paragraph, style, marked_style }
    }

    pub fn clear(&mut self) {
        self.paragraph.clear();
        self.marked_style = Style::default();
    }

    pub fn write(&mut self, text: &str, style: Style) {
        self.use_style(style);
        self.paragraph.text.push_str(text);
    }

    pub fn use_style(&mut self, style: Style) {
        if self.measure.is_drawn() && style != self.marked_style {
            self.marked_style = style;
            self.paragraph.mark(Mark::Style(style));
        }
    }

    /// The format's own text. Blanks that indent or align it do so in proportional type too.
    pub fn literal(&mut self, mut text: &str) {
        if self.marked_style.is_counterflow
            && let Some(rest) = text.strip_prefix(['’', '”'])
        {
            self.write(&text[..text.len() - rest.len()], self.marked_style);
            text = rest;
        }
        if M::IS_GRID {
            return self.write(text, self.style);
        }
        let mut rest = text;
        for run in text.as_bytes().chunk_by(|&one, &other| is_blank(one) == is_blank(other)) {
            let part;
            (part, rest) = rest.split_at(run.len());
            let aligns = is_blank(run[0]) && (part != " " || self.paragraph.text.bytes().rev().all(is_blank));
            self.write(part, self.style);
            if aligns {
                self.stop(0, 0);
            }
        }
    }

    pub fn value(&mut self, value: &str, shape: &Shape) {
        let value = shape.max.map_or(value, |max| text::cut(value, max));
        if let Some(indent) = shape.indent.filter(|_| !value.is_empty()) {
            self.paragraph.mark(Mark::Indent(indent * self.measure.column()));
        }
        if let Some(min) = shape.min.filter(|_| shape.is_right_aligned) {
            let first_line = value.lines().next().unwrap_or_default();
            self.pad(first_line, min);
            if !M::IS_GRID {
                self.stop(text::width(first_line), self.measure.width(first_line, self.style));
            }
        }
        if shape.hangs {
            self.paragraph.mark(Mark::Hang);
        }
        match self.escape {
            Some(escape) => {
                self.use_style(self.style);
                escape.push(value, &mut self.paragraph.text);
            }
            // Each line of a value has a direction of its own.
            None if self.measure.is_drawn() => value.split_inclusive('\n').for_each(|line| {
                let style = Style { is_counterflow: self.measure.is_counterflow(line), ..self.style };
                if style.is_counterflow {
                    self.join_signs_before(style);
                }
                self.write(line, style);
            }),
            None => self.paragraph.text.push_str(value),
        }
        if let Some(min) = shape.min.filter(|_| !shape.is_right_aligned) {
            self.pad(value.lines().next_back().unwrap_or_default(), min);
            self.stop(0, 0);
        }
    }

    /// Against the page's direction, a quotation and a list each read as one run, signs and all.
    fn join_signs_before(&mut self, style: Style) {
        let Paragraph { text, marks, .. } = &mut self.paragraph;
        match marks.as_slice() {
            [.., (_, Mark::Style(earlier)), (at, Mark::Style(_))]
                if *earlier == style && [", ", "; "].contains(&&text[*at..]) =>
            {
                marks.pop();
            }
            _ => {
                let before_quote = text.strip_suffix(['‘', '“']).map(str::len);
                let Some(at) = before_quote.filter(|&at| marks.last().is_none_or(|(last, _)| *last <= at))
                else {
                    return;
                };
                marks.push((at, Mark::Style(style)));
            }
        }
        self.marked_style = style;
    }

    fn pad(&mut self, value: &str, min: usize) {
        self.use_style(self.style);
        self.paragraph.text.extend(std::iter::repeat_n(' ', min.saturating_sub(text::width(value))));
    }

    /// Makes the next `columns` of text, which measure `width`, end where they would on the grid.
    fn stop(&mut self, columns: usize, width: usize) {
        let text = &self.paragraph.text;
        let is_on_grid = || !self.paragraph.marks.iter().any(|(_, mark)| matches!(mark, Mark::Indent(_)));
        if !M::IS_GRID && text.len() <= 4 * self.line_length && !text.contains('\n') && is_on_grid() {
            let mut parts = text.split('\t').map(text::width);
            let first = parts.next().unwrap_or_default();
            let column = parts.fold(first, |column, part| (column + 1).next_multiple_of(TAB_STOP) + part);
            self.paragraph
                .mark(Mark::Stop(((column + columns) * self.measure.column()).saturating_sub(width)));
        }
    }
}
