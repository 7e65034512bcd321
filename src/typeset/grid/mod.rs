//! Lines in columns of equal width, all of one height.

mod cells;
mod row;
mod wrap;

use super::lines::{Line, LineSetter, Lines, SetRow, Width};
use super::paginate::Page;
use super::sheet::Sheet;
use crate::bytes;
use crate::compose::table::TableRoom;
use crate::compose::{Detail, Paragraph, Printout, Run};
use crate::format::{LONGEST_ESCAPE, Layout, Node, Section, ValueSource, Variable};
use crate::text::{self, TAB_STOP};
use row::{GridRow, RowFrame};

/// What a length in a table counts as in text.
const POINTS_PER_CHARACTER: f32 = 6.0;

/// A run, and its offset from the start of its line.
pub type RunStart = (usize, Run);

#[derive(Clone, Copy)]
pub struct Grid<'a> {
    layout: &'a Layout,
    detail: Detail,
    /// 0 is no limit.
    pub line_length: usize,
    pub page_length: usize,
}

impl<'a> Grid<'a> {
    pub fn new(layout: &'a Layout, detail: Detail) -> Self {
        Self {
            layout,
            detail,
            line_length: layout.settings.line_length,
            page_length: layout.settings.text_page_length(),
        }
    }

    /// For lines that are drawn on paper.
    pub fn on_sheet(layout: &'a Layout, sheet: &Sheet) -> Self {
        Self { layout, detail: Detail::Runs, line_length: sheet.line_length, page_length: sheet.page_length }
    }

    /// The width of one of the columns that entries flow down.
    fn column_width(&self) -> usize {
        let settings = &self.layout.settings;
        self.line_length.saturating_sub(settings.column_gap * (settings.columns - 1)) / settings.columns
    }

    /// None for no limit.
    fn width_of(&self, width: Width) -> Option<usize> {
        match width {
            Width::Cell(characters) => Some(((characters + 0.01) as usize).max(2)),
            _ if self.line_length == 0 => None,
            Width::Column if self.layout.settings.columns > 1 => Some(self.column_width()),
            _ => Some(self.line_length),
        }
    }

    /// The distance from one column's left edge to the next one's.
    pub fn pitch(&self) -> usize {
        self.column_width() + self.layout.settings.column_gap
    }

    /// Breaks a paragraph into lines of at most `width`. No text is lost.
    pub fn wrap(
        &self,
        paragraph: &Paragraph<'_>,
        width: Option<usize>,
        keeps_tabs: bool,
        out: &mut Lines<RunStart>,
    ) {
        let style = paragraph.style.map(|style| self.layout.style(style));
        let frame = RowFrame { width, keeps_tabs, align: style.map(|style| style.align).unwrap_or_default() };
        let indents = wrap::ParagraphIndents {
            first: style.map_or(0, |style| style.indent.columns()),
            hang: self.layout.hang(style).columns(),
        };
        wrap::by_words(paragraph, GridRow::new(frame, out), indents, self.layout.settings.escape);
    }

    /// False if head and foot leave room on every page, whatever values they show.
    pub fn margins_may_fill_page(&self, printout: &Printout<'_>) -> bool {
        if !printout.layout.sections[Section::ListHead].is_empty() {
            return true;
        }
        let growth = if self.layout.settings.escape.is_some() { LONGEST_ESCAPE } else { 1 };
        let headings = printout.groups.iter().map(|group| group.heading.as_str());
        let names = [printout.name, printout.file_name, printout.title.unwrap_or_default()]
            .into_iter()
            .chain(headings);
        let (longest_name, names_have_breaks) =
            names.fold((64, false), |(most, has), name| (name.len().max(most), has || name.contains('\n')));
        let mut lines = 2;
        let mut columns = 0;
        for section in [Section::Head, Section::Foot] {
            Node::walk(&printout.layout.sections[section], &mut |node| match node {
                Node::LineEnd | Node::SoftLineEnd => lines += 1,
                Node::Flow(style, _) => {
                    let spaces = style
                        .map(|style| self.layout.style(style))
                        .map(|style| style.space_before.lines() + style.space_after.lines());
                    lines += 2 + spaces.unwrap_or_default();
                }
                Node::Blank => columns += 1,
                Node::Text(text) => columns += text.len() + text.matches('\t').count() * TAB_STOP,
                Node::Variable(Variable { value, fit, affixes, .. }) => {
                    let (longest, has_breaks) = match value {
                        ValueSource::Field(Some(field)) => {
                            let usage = printout.dictionary.fields[*field].usage;
                            (usage.longest, usage.has_line_breaks)
                        }
                        ValueSource::Imprint(key) => (printout.imprint.get(*key).len(), true),
                        _ => (longest_name, names_have_breaks),
                    };
                    lines += if has_breaks { longest } else { usize::from(fit.indent.is_some()) };
                    columns += (fit.max.unwrap_or(longest) * growth).max(fit.min.unwrap_or_default());
                    columns += affixes.before.len() + affixes.after.len();
                }
                _ => {}
            });
        }
        // An indent leaves a quarter of a line, and two lines in a row hold more than one can.
        let wrapped = (8 * columns).checked_div(self.line_length).unwrap_or_default();
        self.page_length > 0
            && lines + wrapped + printout.title.map_or(0, |title| 4 + title.len() / 4) >= self.page_length
    }
}

impl LineSetter for Grid<'_> {
    type Item = RunStart;
    const BATCH: usize = 2048;

    fn detail(&self) -> Detail {
        self.detail
    }

    fn page_height(&self) -> usize {
        self.page_length
    }

    fn line_height(&self) -> usize {
        1
    }

    fn table_room(&self, width: Width) -> TableRoom {
        const GAP: f32 = 2.0;
        let characters = self.width_of(width);
        // The last column has no gap after it.
        let width = characters.map_or(f32::from(u16::MAX), |characters| characters as f32 + GAP);
        TableRoom {
            width,
            character: 1.0,
            gap: GAP,
            point: 1.0 / POINTS_PER_CHARACTER,
            is_endless: characters.is_none(),
            is_grid: true,
        }
    }

    fn join_row(&self, row: &SetRow<'_, RunStart>, out: &mut Lines<RunStart>) {
        cells::join(row, self.detail != Detail::Text, out);
    }

    fn set(&mut self, paragraph: &Paragraph<'_>, width: Width, out: &mut Lines<RunStart>) {
        let is_cell = matches!(width, Width::Cell(_));
        let is_in_columns = is_cell || width == Width::Column && self.layout.settings.columns > 1;
        let width = self.width_of(width);
        let style = paragraph.style.map(|style| self.layout.style(style));
        let [before, after] = match style {
            Some(style) if !is_cell => [style.space_before.lines(), style.space_after.lines()],
            _ => [0; 2],
        };
        (0..before).for_each(|_| out.add_space(paragraph, 1));
        // No character has more columns than bytes, except the tab.
        let text = &paragraph.text;
        let surely_fits = width.is_none_or(|width| text.len() <= width)
            && paragraph.marks.is_empty()
            && style.is_none_or(|style| style.is_flush());
        if surely_fits && !bytes::any(text.as_bytes(), |some| some.below(b' ')) {
            out.text.push_str(text);
            out.end_line(Line { begins_paragraph: true, ..Line::of(paragraph, 1) });
        } else {
            // A tab is right only in a line that begins at the printer's left edge.
            self.wrap(paragraph, width, !is_in_columns && self.detail == Detail::Text, out);
        }
        (0..after).for_each(|_| out.add_space(paragraph, 1));
    }
}

/// Adds a line to `paragraph`, with its runs.
pub fn copy(lines: &Lines<RunStart>, index: usize, paragraph: &mut Paragraph<'_>) {
    let text = lines.text_of(index);
    let mut done = 0;
    let mut run = Run::default();
    for &(at, next) in lines.parts_of(index).iter().chain([&(text.len(), run)]) {
        if at > done {
            paragraph.push(&text[done..at], run);
        }
        done = at;
        run = next;
    }
}

/// Gives `take` each line across the page between head and foot, with the columns side by side.
pub fn rows<E>(
    page: &Page<'_, RunStart>,
    pitch: usize,
    mut take: impl FnMut(&Paragraph<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let mut line = Paragraph::default();
    (0..page.height).try_for_each(|row| {
        line.clear();
        let mut last: Option<(usize, &str)> = None;
        for (left, column) in (0_usize..).step_by(pitch.max(1)).zip(page.columns) {
            let Some(index) = column.clone().nth(row).filter(|&index| !page.body.text_of(index).is_empty())
            else {
                continue;
            };
            let used = last.map_or(0, |(left, cell)| left + text::width(cell));
            line.push("", Run::default());
            line.text.extend(std::iter::repeat_n(' ', left.saturating_sub(used)));
            copy(page.body, index, &mut line);
            last = Some((left, page.body.text_of(index)));
        }
        take(&line)
    })
}
