//! Runs the sections of a layout, and gives out their paragraphs.

mod loops;
mod rows;
mod variables;

use std::ops::Range;

use foldhash::HashSet;

use super::builder::ParagraphBuilder;
use super::paragraph::{Detail, Mark, Origin, Paragraph, ParagraphKind};
use super::pending::{LazyWriter, Pending};
use super::printout::{Folio, Printout, Side};
use super::values::Values;
use crate::dictionary::{FieldId, Level};
use crate::format::{Bound, Each, Edge, FieldSet, Node, Over, Section, StyleId, Styling};
use crate::text;

type BoundNodes<'a> = &'a [Node<Bound>];

/// What is known of a page.
#[derive(Debug, Clone, Copy)]
pub struct PageFacts {
    /// If `None`, all that changes from page to page is left as a [`Mark::Deferred`].
    pub folio: Option<Folio>,
    pub side: Side,
    /// The origins of the page's first and last lines, if those lines belong to entries.
    pub ends: Option<[Origin; 2]>,
}

/// The key of a running repeat, as it was when the repeat began.
enum OpenKey<'a> {
    Field(FieldId, &'a str),
    Node(Level, usize),
}

pub struct Interpreter<'a> {
    printout: &'a Printout<'a>,
    values: Values<'a>,
    out: LazyWriter<'a>,
    section: Section,
    is_in_flow: bool,
    keys: Vec<OpenKey<'a>>,
    /// Whether the last repeat left the cursor on a template that it has not printed.
    has_moved: bool,
    /// Counts what has been printed, to tell an empty pass.
    printed: usize,
    has_tidy_repeats: bool,
    /// For each level, whether it has an `<each field=other>`.
    lists_others: [bool; 4],
    /// Whether paragraphs say which template each part came from, which guide words may need.
    marks_templates: bool,
    /// The last paragraph that has a mark for a template, and that template.
    marked_template: (usize, usize),
    headword_style: Option<StyleId>,
    has_fixed_direction: bool,
    has_table_head: bool,
    /// In a row: the number of the next cell.
    column: u16,
    /// The count of [`Self::printed`] just after the last word of the headwords' language in a note.
    printed_at_form: usize,
    /// If set, it gathers what a list of abbreviations must know.
    pub printed_words: Option<PrintedWords>,
}

#[derive(Debug, Default)]
pub struct PrintedWords {
    /// The values of word classes and genders.
    pub classes: HashSet<String>,
    /// The labels that are terms.
    pub labels: HashSet<String>,
}

impl<'a> Interpreter<'a> {
    pub fn new(printout: &'a Printout<'a>, detail: Detail) -> Self {
        let mut has_tidy_repeats = false;
        let mut lists_others = [false; 4];
        printout.layout.sections.walk(|node| match node {
            Node::Repeat(repeat, _) => has_tidy_repeats |= repeat.is_tidy,
            Node::Each(Each { over: Over::Fields(FieldSet::Other, _), level, .. }, _) => {
                lists_others[*level as usize] = true
            }
            _ => {}
        });
        Self {
            printout,
            values: Values::new(printout),
            out: LazyWriter::new(ParagraphBuilder::new(printout, detail)),
            section: Section::Entry,
            is_in_flow: false,
            keys: Vec::new(),
            has_moved: false,
            printed: 0,
            has_tidy_repeats,
            lists_others,
            marks_templates: printout.guide_words_vary_within_entries(),
            marked_template: (0, 0),
            headword_style: printout.style_of(printout.dictionary.headword),
            has_fixed_direction: printout.has_fixed_direction(),
            has_table_head: printout.layout.has_rows(Section::TableHead),
            column: 0,
            printed_at_form: usize::MAX,
            printed_words: None,
        }
    }

    /// Gives `take` the paragraphs of each entry, after its group's heading if it is the first of a group.
    pub fn entries(&mut self, entries: Range<usize>, mut take: impl FnMut(&[Paragraph<'a>])) {
        let Printout { dictionary, groups, .. } = *self.printout;
        let mut groups =
            groups[groups.partition_point(|group| group.start < entries.start)..].iter().peekable();
        for index in entries {
            dictionary.store.warm(&dictionary.entries[index..]);
            self.values.cursor.place(dictionary, index, 0);
            self.restart();
            let mut begins_table = index == 0;
            if groups.next_if(|group| group.start == index).is_some_and(|group| !group.heading.is_empty()) {
                self.section(Section::GroupHead);
                begins_table |= !self.out.builder.finished().is_empty();
            }
            if begins_table && self.has_table_head {
                self.section(Section::TableHead);
            }
            if self.out.builder.detail == Detail::Full && !self.has_fixed_direction {
                let headword = dictionary.headword_of(dictionary.entries[index]);
                self.out.builder.is_right_to_left |= text::is_right_to_left(headword) == Some(true);
            }
            self.section(Section::Entry);
            take(self.out.builder.finished());
        }
    }

    /// The front or the back.
    pub fn cover(&mut self, section: Section) -> &[Paragraph<'a>] {
        self.restart();
        self.section(section);
        self.out.builder.finished()
    }

    pub fn margin(&mut self, section: Section, page: PageFacts) -> &[Paragraph<'a>] {
        self.turn_to(page);
        self.values.usual_edge = Some(if section == Section::Head { Edge::First } else { Edge::Last });
        self.cover(section)
    }

    /// `paragraph` with the variables filled in that waited for its page.
    pub fn on_page(&mut self, paragraph: &Paragraph<'a>, page: PageFacts) -> &Paragraph<'a> {
        self.turn_to(page);
        self.restart();
        for (range, run, mark) in paragraph.stretches() {
            self.out.builder.write(&paragraph.text[range], run);
            match mark {
                Some(Mark::Deferred(variable)) => {
                    self.out.builder.run = run;
                    self.write_variable(variable);
                }
                Some(Mark::Run(_)) | None => {}
                Some(other) => self.out.builder.paragraph.mark(other),
            }
        }
        let builder = &mut self.out.builder;
        builder.paragraph.style = paragraph.style;
        builder.paragraph.cell = paragraph.cell;
        builder.is_right_to_left = paragraph.is_right_to_left;
        builder.end_paragraph(paragraph.origin, paragraph.kind);
        &builder.finished()[0]
    }

    fn turn_to(&mut self, page: PageFacts) {
        self.values.folio = page.folio;
        self.values.side = Some(page.side);
        self.marks_templates = false;
        let Some(ends) = page.ends else { return };
        for (cursor, origin) in self.values.edges.iter_mut().zip(ends) {
            cursor.place(self.printout.dictionary, origin.entry as usize, origin.template as usize);
        }
    }

    fn restart(&mut self) {
        let builder = &mut self.out.builder;
        builder.restart();
        builder.is_right_to_left = self.printout.is_right_to_left && builder.detail == Detail::Full;
        self.values.is_right_to_left = builder.is_right_to_left;
    }

    fn section(&mut self, section: Section) {
        self.section = section;
        self.out.kind =
            if section == Section::GroupHead { ParagraphKind::GroupHeading } else { ParagraphKind::Text };
        self.out.last_value_has_lines = false;
        self.run(&self.printout.layout.sections[section]);
        self.writer().end_unfinished_line();
    }

    /// The writer, told where the cursor is. Use it for any call that may end a paragraph.
    fn writer(&mut self) -> &mut LazyWriter<'a> {
        let cursor = &self.values.cursor;
        self.out.origin = Origin { entry: cursor.entry() as u32, template: cursor.index() as u32 };
        &mut self.out
    }

    fn run(&mut self, nodes: BoundNodes<'a>) {
        for node in nodes {
            match node {
                Node::Blank => self.out.hold_blank(),
                Node::Text(text) => {
                    self.begin_printing();
                    self.out.builder.literal(text, self.out.builder.run);
                }
                Node::LineEnd => {
                    self.release();
                    self.out.end_line(self.out.kind);
                }
                Node::SoftLineEnd => self.writer().end_unfinished_line(),
                Node::Variable(variable) => self.variable(variable),
                // Without cards to turn over, both sides follow each other.
                Node::Eject if self.section.is_margin() || self.prints_cards_as_text() => {}
                Node::Eject => {
                    self.writer().end_unfinished_line();
                    self.out.end_line(ParagraphKind::Eject);
                }
                Node::Fill(sign) => {
                    self.begin_printing();
                    self.out.builder.mark_in_run(Mark::Fill(*sign));
                }
                Node::Row(is_head, body) => self.row(*is_head, body),
                Node::Cell(options, body) => self.cell(*options, body),
                Node::Repeat(repeat, body) => self.repeat(repeat, body),
                Node::Each(each, body) => self.each(each, body),
                Node::If { condition, then, otherwise } => {
                    let branch = if self.values.holds(condition) { then } else { otherwise };
                    self.run(branch);
                }
                Node::Styled(styling, body) => self.styled(*styling, body),
                Node::Flow(style, body) => {
                    let look =
                        style.map(|style| self.printout.layout.style(style).styling.look).unwrap_or_default();
                    let depth = self.out.hold(Pending::Flow(*style));
                    self.is_in_flow = true;
                    self.styled(Styling { look, ..Styling::default() }, body);
                    self.is_in_flow = false;
                    self.out.withdraw(depth);
                    self.writer().end_flow();
                }
            }
        }
    }

    fn prints_cards_as_text(&self) -> bool {
        self.printout.layout.settings.cards.grid.is_some() && self.out.builder.detail == Detail::Text
    }

    fn styled(&mut self, styling: Styling, body: BoundNodes<'a>) {
        let printed = self.printed;
        let run = &mut self.out.builder.run;
        let outer_look = run.look;
        let outer_name = run.name;
        run.look = styling.look.within(outer_look);
        run.name = styling.name.or(outer_name);
        self.run(body);
        self.out.builder.run.look = outer_look;
        self.out.builder.run.name = outer_name;
        if styling.is_tied && (self.printed > printed || !self.is_in_flow) {
            self.out.builder.paragraph.mark(Mark::Tie);
        }
    }

    fn release(&mut self) {
        self.printed += 1;
        self.writer().release();
    }

    fn begin_printing(&mut self) {
        self.release();
        self.out.write_blank();
        self.mark_template();
    }

    fn mark_template(&mut self) {
        if !self.marks_templates {
            return;
        }
        let paragraph = self.out.ended;
        let template = self.values.cursor.index();
        let (marked_paragraph, marked_template) = self.marked_template;
        // A paragraph without a mark counts as printed from the first template.
        let template_so_far = if marked_paragraph == paragraph { marked_template } else { 0 };
        if template != template_so_far {
            self.out.builder.paragraph.mark(Mark::Template(template as u32));
        }
        self.marked_template = (paragraph, template);
    }
}
