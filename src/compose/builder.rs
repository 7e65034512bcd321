//! Writes text and values into the paragraph at hand: escaped, padded, and in runs.

use super::paragraph::{Detail, Link, Mark, Origin, Paragraph, ParagraphKind, Run, is_blank};
use super::printout::Printout;
use crate::dictionary::{FieldId, Markup, Value};
use crate::format::{Baseline, Escape, Fitting, Styling};
use crate::language::LanguageTag;
use crate::text;

/// Bytes of a line within which blanks can align something.
const LONGEST_ALIGNED: usize = 1000;

/// A format that has this style marks further languages by it, and not by a label.
pub const FURTHER_LANGUAGE: &str = "further-language";

pub struct ParagraphBuilder<'a> {
    printout: &'a Printout<'a>,
    pub detail: Detail,
    escape: Option<Escape>,
    /// Whether the text ends in an escaped value.
    ends_in_value: bool,
    /// The first `count` paragraphs are finished. The others are kept for their buffers.
    pool: Vec<Paragraph<'a>>,
    count: usize,
    pub paragraph: Paragraph<'a>,
    /// What the format gives the next text.
    pub run: Run,
    pub is_right_to_left: bool,
    /// How a word of the headwords' language is set in other text.
    form: Styling,
    /// How text in a further language is set.
    further: Styling,
}

impl<'a> ParagraphBuilder<'a> {
    pub fn new(printout: &'a Printout<'a>, detail: Detail) -> Self {
        let mut italic = Styling::default();
        italic.look.is_italic = true;
        let form = printout.layout.style_named("form").map_or(italic, |style| style.styling);
        let escape = printout.layout.settings.escape;
        Self {
            printout,
            detail,
            escape,
            ends_in_value: false,
            pool: Vec::new(),
            count: 0,
            paragraph: Paragraph::default(),
            run: Run::default(),
            is_right_to_left: false,
            form,
            further: printout
                .layout
                .style_named(FURTHER_LANGUAGE)
                .map(|style| style.styling)
                .unwrap_or_default(),
        }
    }

    pub fn restart(&mut self) {
        self.count = 0;
        self.run = Run::default();
        self.paragraph.clear();
    }

    pub fn end_paragraph(&mut self, origin: Origin, kind: ParagraphKind) {
        if self.count == self.pool.len() {
            self.pool.push(Paragraph::default());
        }
        let finished = &mut self.pool[self.count];
        std::mem::swap(&mut self.paragraph, finished);
        finished.origin = origin;
        finished.kind = kind;
        finished.is_right_to_left = self.is_right_to_left;
        if self.printout.layout.settings.tidies_stops {
            finished.drop_doubled_stops();
        }
        self.count += 1;
        self.paragraph.clear();
    }

    pub fn finished(&self) -> &[Paragraph<'a>] {
        &self.pool[..self.count]
    }

    pub fn finished_mut(&mut self) -> &mut [Paragraph<'a>] {
        &mut self.pool[..self.count]
    }

    pub fn write(&mut self, text: &str, run: Run) {
        match self.detail {
            Detail::Text => self.paragraph.text.push_str(text),
            _ => self.paragraph.push(text, run),
        }
    }

    /// For a mark that stands for text, and so needs the present run.
    pub fn mark_in_run(&mut self, mark: Mark<'a>) {
        self.write("", self.run);
        self.paragraph.mark(mark);
    }

    /// The format's own text. Blanks that indent or align it do so in proportional type too.
    pub fn literal(&mut self, mut text: &str, mut run: Run) {
        if let Some(escape) = self.escape
            && self.ends_in_value
        {
            self.ends_in_value = false;
            if let Some(next) = text.chars().next() {
                escape.keep_apart(next, &mut self.paragraph.text);
            }
        }
        if self.detail == Detail::Text {
            return self.paragraph.text.push_str(text);
        }
        let last = self.paragraph.run;
        // A closing quote runs in the direction of the text that it closes.
        if last.is_counterflow
            && let Some(rest) = text.strip_prefix(['’', '”'])
        {
            self.write(&text[..text.len() - rest.len()], last);
            text = rest;
        }
        // Signs have no language, and need no run of their own.
        if !text.contains(char::is_alphabetic) && (Run { language: None, ..last }) == run {
            run = last;
        }
        if self.detail != Detail::Full {
            return self.write(text, run);
        }
        let mut rest = text;
        for bytes in text.as_bytes().chunk_by(|&one, &other| is_blank(one) == is_blank(other)) {
            let part;
            (part, rest) = rest.split_at(bytes.len());
            let aligns = is_blank(bytes[0]) && (part != " " || self.paragraph.is_blank());
            self.write(part, run);
            if aligns {
                self.stop("");
            }
        }
    }

    /// Calls `write`, which must write `text`, and pads the result as `fit` asks.
    pub fn fitted(&mut self, text: &str, fit: &Fitting, write: impl FnOnce(&mut Self)) {
        if let Some(min) = fit.min
            && fit.is_right_aligned
        {
            let first_line = text.lines().next().unwrap_or_default();
            self.pad(first_line, min);
            self.stop(first_line);
        }
        if fit.hangs {
            self.paragraph.mark(Mark::Hang);
        }
        write(self);
        if let Some(min) = fit.min
            && !fit.is_right_aligned
        {
            self.pad(text.lines().next_back().unwrap_or_default(), min);
            self.stop("");
        }
    }

    /// Whether [`Self::value`] would only append a value in the present run.
    pub fn takes_text_as_it_is(&self) -> bool {
        self.detail == Detail::Text && self.escape.is_none() && self.run.look.baseline != Baseline::Raised
    }

    pub fn value(&mut self, value: Value<'_>, mut run: Run) {
        let is_raised =
            self.detail != Detail::Full && run.name.is_some() && run.look.baseline == Baseline::Raised;
        if is_raised && let Some(digits) = text::raised(value.text) {
            return self.write(&digits, run);
        }
        if let Some(escape) = self.escape {
            self.write("", run);
            self.ends_in_value = true;
            return escape.push(value.text, &mut self.paragraph.text);
        }
        if self.detail == Detail::Text {
            return self.paragraph.text.push_str(value.text);
        }
        // Each line of a value has a direction of its own.
        for line in value.text.split_inclusive('\n') {
            run.is_counterflow = text::is_right_to_left(line) == Some(!self.is_right_to_left);
            if run.is_counterflow {
                self.join_signs_before(run);
            }
            self.spans(value.narrowed(line), run);
        }
    }

    fn spans(&mut self, value: Value<'_>, run: Run) {
        if value.is_plain() {
            return self.write(value.text, run);
        }
        // The end and the run of each span that is open, the innermost last.
        let mut open = vec![(value.text.len(), run)];
        let mut done = 0;
        let mut spans = value.spans().peekable();
        while let Some(&(end, outer)) = open.last() {
            let inner = spans.next_if(|(range, _)| range.start < end);
            let until = inner.as_ref().map_or(end, |(range, _)| range.start).max(done);
            if until > done {
                self.write(&value.text[done..until], outer);
            }
            done = until;
            match inner {
                Some((range, markup)) => {
                    open.push((range.end.min(end), self.marked(outer, markup, &value.text[range])))
                }
                None => {
                    open.pop();
                }
            }
        }
    }

    /// What `run` becomes for a value of `field`.
    pub fn for_field(&self, field: FieldId, mut run: Run) -> Run {
        run.language = self.printout.dictionary.fields[field].language;
        if self.printout.layout.labels[field.index()].is_further {
            run.look = self.further.look.within(run.look);
            run.name = self.further.name;
        }
        run
    }

    /// What `run` becomes inside a span with this markup and text.
    pub fn marked(&self, mut run: Run, markup: Markup, text: &str) -> Run {
        let dictionary = self.printout.dictionary;
        let vernacular = dictionary.fields[dictionary.headword].language;
        let as_form = |run: Run, language: Option<LanguageTag>| {
            // The field or an outer span has made the text a form already.
            if run.is_whole {
                return run;
            }
            Run {
                look: self.form.look.within(run.look),
                name: self.form.name.or(run.name),
                language,
                is_whole: true,
                ..run
            }
        };
        match markup {
            Markup::Bold => run.look.is_bold = true,
            Markup::Italic => run.look.is_italic = !run.look.is_italic,
            Markup::Raised => run.look.baseline = Baseline::Raised,
            Markup::Lowered => run.look.baseline = Baseline::Lowered,
            Markup::Vernacular if run.language.is_some() && run.language == vernacular => {}
            Markup::Vernacular => run = as_form(run, vernacular),
            Markup::Foreign(language) if language.is_some() && language == run.language => {}
            Markup::Foreign(language) => {
                run.language = language;
                run.look.is_italic = !run.look.is_italic;
            }
            Markup::Reference => {
                // An index has headwords in another language, so a reference keeps the language of its field.
                run = if self.printout.index.is_some() {
                    Run { is_whole: true, ..run }
                } else {
                    as_form(run, vernacular)
                };
                run.link = if self.detail == Detail::Full {
                    self.printout.references.entry_named(text).map(Link::Entry)
                } else {
                    None
                };
            }
            Markup::WrittenAt(_) | Markup::Item(_) => {}
        }
        run
    }

    /// Takes an opening quote, or a list's comma, into the `run` that follows it against the page's direction.
    fn join_signs_before(&mut self, run: Run) {
        let Paragraph { text, marks, run: last, .. } = &mut self.paragraph;
        match marks.as_slice() {
            [.., (_, Mark::Run(earlier)), (at, Mark::Run(_))]
                if *earlier == run && [", ", "; "].contains(&&text[*at..]) =>
            {
                marks.pop();
            }
            _ => {
                let Some(at) = text.strip_suffix(['‘', '“']).map(str::len) else { return };
                if marks.last().is_some_and(|(offset, _)| *offset > at) {
                    return;
                }
                marks.push((at, Mark::Run(run)));
            }
        }
        *last = run;
    }

    fn pad(&mut self, value: &str, min: usize) {
        self.write("", self.run);
        self.paragraph.text.extend(std::iter::repeat_n(' ', min.saturating_sub(text::width(value))));
    }

    /// Makes `next`, the text that follows, end where it would in columns of equal width.
    fn stop(&mut self, next: &str) {
        let text = &self.paragraph.text;
        let is_on_grid = || !self.paragraph.marks.iter().any(|(_, mark)| matches!(mark, Mark::Indent(_)));
        if self.detail == Detail::Full
            && text.len() <= LONGEST_ALIGNED
            && !text.contains('\n')
            && is_on_grid()
        {
            let mut parts = text.split('\t').map(text::width);
            let mut column = parts.next().unwrap_or_default();
            for width in parts {
                column = (column + 1).next_multiple_of(text::TAB_STOP) + width;
            }
            self.paragraph.mark(Mark::Stop { column: column + text::width(next), bytes: next.len() });
        }
    }
}
