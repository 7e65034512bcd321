//! A layout and entries, to paragraphs, to lines, to pages. Text and PDF share all of it.

mod columns;
mod cursor;
mod interpret;
mod lines;
mod measure;
mod paginate;
mod paragraph;
mod pen;
mod row;
#[cfg(test)]
mod tests;
mod values;
mod wrap;

use std::ops::Range;

use chrono::NaiveDateTime;
use icu_locale_core::LanguageIdentifier;

pub use lines::Lines;
pub use measure::{Grid, Measure};
pub use paginate::{Page, PageSink};
#[cfg(feature = "pdf")]
pub use {lines::Ornament, measure::Style};

use crate::diagnostic::Result;
use crate::dictionary::{Dictionary, Level};
use crate::format::{Bound, LONGEST_ESCAPE, Layout, Node, Section, Settings, Value, Variable};
use crate::order::groups::Group;
use crate::parallel::{self, Threads};
use interpret::Interpreter;
use paginate::Paginator;
use wrap::{TAB_STOP, Wrapper};

/// Entries that one thread lays out at a time.
const BATCH: usize = 2048;
/// Entries that are fetched from memory together.
const WARMED: usize = 128;

/// Everything that goes on the pages.
#[derive(Clone, Copy)]
pub struct Printout<'a> {
    pub layout: &'a Layout,
    /// Sorted, and not empty.
    pub dictionary: &'a Dictionary,
    pub groups: &'a [Group],
    pub language: &'a LanguageIdentifier,
    pub file_name: &'a str,
    pub now: NaiveDateTime,
}

/// The size of a page in columns and lines; 0 is no limit.
pub struct Geometry<'a, M> {
    pub measure: &'a M,
    pub line_length: usize,
    pub page_length: usize,
}

impl<'a, M: Measure> Geometry<'a, M> {
    /// The width of one of the columns that entries flow down, in the measure's units.
    pub fn column_width(&self, settings: &Settings) -> usize {
        let gaps = settings.column_gap * (settings.columns - 1);
        self.line_length.saturating_sub(gaps) * self.measure.column() / settings.columns
    }

    fn wrapper(&self, settings: &Settings, section: Section) -> Wrapper<'a, M> {
        let is_in_columns = section == Section::Entry && settings.columns > 1;
        let width = if is_in_columns {
            self.column_width(settings)
        } else {
            self.line_length * self.measure.column()
        };
        Wrapper {
            measure: self.measure,
            width: (self.line_length > 0).then_some(width),
            extra_indent: settings.wrap_indent * self.measure.column(),
            keeps_tabs: !is_in_columns && !self.measure.is_drawn(),
            escape: settings.escape,
        }
    }
}

type Consumer<'c> = dyn FnMut(&Lines) -> Result<()> + 'c;

impl<'a> Printout<'a> {
    /// Gives `sink` every page in turn.
    #[cfg(any(feature = "pdf", test))]
    pub fn paginate<M: Measure>(&self, geometry: &Geometry<'_, M>, sink: &mut PageSink<'_>) -> Result<()> {
        self.paginate_with(geometry, sink, |consume| {
            let mut lines = Lines::default();
            // Few at a time, so that the words are still in the cache when they are drawn.
            self.batches(WARMED).try_for_each(|entries| {
                self.lay_out(geometry, entries, &mut lines);
                consume(&lines)
            })
        })
    }

    /// The same pages, with the entries laid out on several threads.
    pub fn paginate_in_parallel<M: Measure + Sync>(
        &self,
        geometry: &Geometry<'_, M>,
        threads: Threads,
        sink: &mut PageSink<'_>,
    ) -> Result<()> {
        let count = self.dictionary.entries.len();
        let workers = threads.for_work(count, BATCH);
        let batches: Vec<_> = self.batches(BATCH.min(count.div_ceil(2 * workers))).collect();
        self.paginate_with(geometry, sink, |consume| {
            parallel::in_order(
                &batches,
                workers,
                |entries, lines| self.lay_out(geometry, entries.clone(), lines),
                consume,
            )
        })
    }

    fn batches(&self, size: usize) -> impl Iterator<Item = Range<usize>> {
        let count = self.dictionary.entries.len();
        (0..count).step_by(size.max(1)).map(move |start| start..count.min(start + size))
    }

    fn lay_out<M: Measure>(&self, geometry: &Geometry<'_, M>, entries: Range<usize>, lines: &mut Lines) {
        let wrapper = geometry.wrapper(&self.layout.settings, Section::Entry);
        let mut interpreter = Interpreter::new(self, geometry.measure, geometry.line_length);
        lines.truncate(0);
        for start in entries.clone().step_by(WARMED) {
            let some = start..entries.end.min(start + WARMED);
            self.dictionary.store.warm(&self.dictionary.entries[some.clone()]);
            some.for_each(|entry| interpreter.entry(entry, &mut |paragraph| wrapper.wrap(paragraph, lines)));
        }
    }

    fn paginate_with<M: Measure>(
        &self,
        geometry: &Geometry<'_, M>,
        sink: &mut PageSink<'_>,
        all_lines: impl FnOnce(&mut Consumer<'_>) -> Result<()>,
    ) -> Result<()> {
        let first_page = self.layout.settings.first_page;
        self.cover(geometry, Section::Front, first_page, sink)?;
        let mut paginator = Paginator::new(self, geometry, Section::Entry, first_page, sink);
        if self.variables(&[Section::GroupHead, Section::Entry]).iter().any(|variable| variable.needs_page())
        {
            let mut interpreter = Interpreter::new(self, geometry.measure, geometry.line_length);
            let mut paragraphs = Vec::new();
            for entry in 0..self.dictionary.entries.len() {
                interpreter.entry(entry, &mut |paragraph| paragraphs.push(paragraph.clone()));
                paragraphs.drain(..).try_for_each(|paragraph| paginator.push_paragraph(paragraph))?;
            }
        } else {
            all_lines(&mut |lines| paginator.push_lines(lines))?;
        }
        let next_page = paginator.finish()?;
        self.cover(geometry, Section::Back, next_page, sink)
    }

    fn cover<M: Measure>(
        &self,
        geometry: &Geometry<'_, M>,
        section: Section,
        number: usize,
        sink: &mut PageSink<'_>,
    ) -> Result<()> {
        let mut paragraphs = Vec::new();
        Interpreter::new(self, geometry.measure, geometry.line_length)
            .section(section, &mut |paragraph| paragraphs.push(paragraph.clone()));
        let mut paginator = Paginator::new(self, geometry, section, number, sink);
        paragraphs.into_iter().try_for_each(|paragraph| paginator.push_paragraph(paragraph))?;
        paginator.finish().map(drop)
    }

    fn variables(&self, sections: &[Section]) -> Vec<&'a Variable<Bound>> {
        let mut variables = Vec::new();
        for &section in sections {
            Node::walk(&self.layout.sections[section], &mut |node| {
                if let Node::Variable(variable) = node {
                    variables.push(variable);
                }
            });
        }
        variables
    }

    /// Whether it matters to head or foot which template a wrapped line ends in.
    fn guide_words_vary_within_entries(&self) -> bool {
        let varies = |value: &Value<Bound>| match value {
            Value::Field(Some(field)) => self.dictionary.fields[*field].level > Level::Entry,
            other => matches!(other, Value::Number(_)),
        };
        let mut found = self.variables(&[Section::Entry]).iter().any(|variable| variable.edge.is_some());
        for section in [Section::Head, Section::Foot] {
            Node::walk(&self.layout.sections[section], &mut |node| found |= node.values().any(varies));
        }
        found
    }

    /// False if head and foot leave room on every page, whatever values they show.
    pub fn margins_may_fill_page<M>(&self, geometry: &Geometry<'_, M>) -> bool {
        let growth = if self.layout.settings.escape.is_some() { LONGEST_ESCAPE } else { 1 };
        let names = [self.dictionary.name(), self.file_name]
            .into_iter()
            .chain(self.groups.iter().map(|group| group.heading.as_str()));
        let (longest_name, names_have_breaks) =
            names.fold((64, false), |(most, has), name| (name.len().max(most), has || name.contains('\n')));
        let (mut lines, mut columns) = (2, 0);
        for section in [Section::Head, Section::Foot] {
            Node::walk(&self.layout.sections[section], &mut |node| match node {
                Node::LineEnd => lines += 1,
                Node::Text(text) => columns += text.len() + text.matches('\t').count() * TAB_STOP,
                Node::Variable(Variable { value, shape, .. }) => {
                    let (longest, has_breaks) = match value {
                        Value::Field(Some(field)) => {
                            let usage = self.dictionary.fields[*field].usage;
                            (usage.longest, usage.has_line_breaks)
                        }
                        _ => (longest_name, names_have_breaks),
                    };
                    lines += if has_breaks { longest } else { usize::from(shape.indent.is_some()) };
                    columns += (shape.max.unwrap_or(longest) * growth).max(shape.min.unwrap_or_default());
                }
                _ => {}
            });
        }
        // An indent leaves a quarter of a line, and two lines in a row hold more than one can.
        let wrapped = (8 * columns).checked_div(geometry.line_length).unwrap_or_default();
        geometry.page_length > 0 && lines + wrapped >= geometry.page_length
    }
}
