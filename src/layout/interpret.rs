//! Runs the sections of a layout, and gives out their paragraphs.

use std::borrow::Cow;

use super::Printout;
use super::measure::{Measure, Style};
use super::paragraph::{Kind, Mark, Origin, Paragraph};
use super::pen::Pen;
use super::values::Values;
use crate::dictionary::{FieldId, Level};
use crate::format::{Bound, Edge, Key, Node, Repeat, Section, Shape, Variable};

pub type Output<'o, 'a> = dyn FnMut(&Paragraph<'a>) + 'o;
type Nodes<'a> = &'a [Node<Bound>];

/// What is known of a page once it is filled.
#[derive(Debug, Clone, Copy)]
pub struct PageFacts {
    pub number: usize,
    pub first: Origin,
    pub last: Origin,
}

/// The key of a running repeat, as it was when the repeat began.
enum OpenKey<'a> {
    Value(FieldId, &'a str),
    Node(Level, usize),
}

pub struct Interpreter<'a, M> {
    printout: &'a Printout<'a>,
    values: Values<'a>,
    pen: Pen<'a, M>,
    section: Section,
    keys: Vec<OpenKey<'a>>,
    /// Whether the last repeat left the cursor on a template that it has not printed.
    has_moved: bool,
    /// Counts what has been printed, to tell an empty pass.
    printed: usize,
    /// A separator that prints only if something follows it.
    held_separator: Option<(Nodes<'a>, Style)>,
    last_value: Cow<'a, str>,
    marks_templates: bool,
    marked_template: usize,
}

impl<'a, M: Measure> Interpreter<'a, M> {
    pub fn new(printout: &'a Printout<'a>, measure: &'a M, line_length: usize) -> Self {
        Self {
            printout,
            values: Values::new(printout),
            pen: Pen::new(measure, printout.layout.settings.escape, line_length),
            section: Section::Entry,
            keys: Vec::new(),
            has_moved: false,
            printed: 0,
            held_separator: None,
            last_value: "".into(),
            marks_templates: printout.guide_words_vary_within_entries(),
            marked_template: 0,
        }
    }

    /// An entry, after its group's heading if it is the first of a group.
    pub fn entry(&mut self, index: usize, out: &mut Output<'_, 'a>) {
        self.values.cursor.place(self.printout.dictionary, index, 0);
        let groups = self.printout.groups;
        if groups
            .binary_search_by_key(&index, |group| group.start)
            .is_ok_and(|found| !groups[found].heading.is_empty())
        {
            self.section(Section::GroupHead, out);
        }
        self.section(Section::Entry, out);
    }

    pub fn margin(&mut self, section: Section, page: PageFacts, out: &mut Output<'_, 'a>) {
        self.turn_to(page);
        self.values.usual_edge = Some(if section == Section::Head { Edge::First } else { Edge::Last });
        self.section(section, out);
    }

    /// `paragraph` with the variables filled in that waited for its page.
    pub fn on_page(&mut self, paragraph: &Paragraph<'a>, page: PageFacts) -> &Paragraph<'a> {
        self.turn_to(page);
        self.pen.clear();
        let (mut done, mut style) = (0, Style::default());
        for &(at, mark) in &paragraph.marks {
            self.pen.write(&paragraph.text[done..at], style);
            done = at;
            match mark {
                Mark::Style(next) => style = next,
                Mark::Deferred(variable, style) => {
                    self.pen.style = style;
                    self.write_variable(variable, &mut |_| {});
                }
                other => self.pen.paragraph.mark(other),
            }
        }
        self.pen.write(&paragraph.text[done..], style);
        (self.pen.paragraph.origin, self.pen.paragraph.kind) = (paragraph.origin, paragraph.kind);
        &self.pen.paragraph
    }

    fn turn_to(&mut self, page: PageFacts) {
        self.values.page_number = Some(page.number);
        self.marks_templates = false;
        for (cursor, origin) in self.values.edges.iter_mut().zip([page.first, page.last]) {
            cursor.place(self.printout.dictionary, origin.entry as usize, origin.template as usize);
        }
    }

    pub fn section(&mut self, section: Section, out: &mut Output<'_, 'a>) {
        self.section = section;
        self.pen.clear();
        (self.pen.style, self.last_value) = Default::default();
        self.marked_template = 0;
        self.run(&self.printout.layout.sections[section], out);
        self.end_unfinished_line(out);
    }

    fn run(&mut self, nodes: Nodes<'a>, out: &mut Output<'_, 'a>) {
        for node in nodes {
            match node {
                Node::Text(text) => {
                    self.begin_printing(out);
                    self.pen.literal(text);
                }
                Node::LineEnd => {
                    self.release_separator(out);
                    self.end_line(
                        if self.section == Section::GroupHead { Kind::Heading } else { Kind::Text },
                        out,
                    );
                }
                Node::Variable(variable) => self.variable(variable, out),
                Node::Eject if self.section.is_margin() => {}
                Node::Eject => {
                    self.end_unfinished_line(out);
                    self.end_line(Kind::Eject, out);
                }
                Node::Fill(sign) => {
                    self.begin_printing(out);
                    self.pen.use_style(self.pen.style);
                    self.pen.paragraph.mark(Mark::Fill(*sign));
                }
                Node::Repeat(repeat, body) => self.repeat(repeat, body, out),
                Node::If { condition, then, otherwise } => {
                    let branch = if self.values.holds(condition) { then } else { otherwise };
                    self.run(branch, out);
                }
                Node::Styled(emphasis, body) => {
                    let outer = self.pen.style;
                    self.pen.style.emphasis = emphasis.within(outer.emphasis);
                    self.run(body, out);
                    self.pen.style = outer;
                    if emphasis.is_tied {
                        self.pen.paragraph.mark(Mark::Tie);
                    }
                }
            }
        }
    }

    fn end_line(&mut self, kind: Kind, out: &mut Output<'_, 'a>) {
        let cursor = &self.values.cursor;
        self.pen.paragraph.origin = Origin { entry: cursor.entry() as u32, template: cursor.index() as u32 };
        self.pen.paragraph.kind = kind;
        out(&self.pen.paragraph);
        self.pen.clear();
        self.marked_template = 0;
    }

    fn end_unfinished_line(&mut self, out: &mut Output<'_, 'a>) {
        if self.pen.paragraph.is_blank() {
            self.pen.clear();
        } else {
            self.run(&[Node::LineEnd], out);
        }
    }

    fn begin_printing(&mut self, out: &mut Output<'_, 'a>) {
        self.release_separator(out);
        if self.marks_templates && self.marked_template != self.values.cursor.index() {
            self.marked_template = self.values.cursor.index();
            self.pen.paragraph.mark(Mark::Template(self.marked_template as u32));
        }
    }

    fn release_separator(&mut self, out: &mut Output<'_, 'a>) {
        self.printed += 1;
        if let Some((separator, style)) = self.held_separator.take() {
            let inner = std::mem::replace(&mut self.pen.style, style);
            if self.last_value.contains('\n') {
                self.pen.value("\n", &Shape::default());
            } else {
                self.separate(separator, out);
            }
            self.pen.style = inner;
        }
    }

    /// A separator belongs to the template before it, though the cursor has moved on.
    fn separate(&mut self, separator: Nodes<'a>, out: &mut Output<'_, 'a>) {
        for node in separator {
            match node {
                Node::Text(text) => self.pen.literal(text),
                _ => self.run(&[Node::LineEnd], out),
            }
        }
    }

    fn variable(&mut self, variable: &'a Variable<Bound>, out: &mut Output<'_, 'a>) {
        if variable.needs_page() && self.values.page_number.is_none() {
            self.begin_printing(out);
            self.pen.paragraph.mark(Mark::Deferred(variable, self.pen.style));
        } else if !variable.shape.is_hidden {
            self.write_variable(variable, out);
        }
        if variable.rewinds {
            self.values.cursor.rewind();
        }
    }

    fn write_variable(
        &mut self,
        Variable { value, edge, shape, .. }: &Variable<Bound>,
        out: &mut Output<'_, 'a>,
    ) {
        let mut text = self.values.read(value, *edge);
        if let Some(case) = shape.case {
            text = self.values.in_case(&text, case, value).into();
        }
        if !text.is_empty() || shape.min.is_some() {
            self.begin_printing(out);
        }
        self.pen.value(&text, shape);
        if !text.is_empty() {
            self.last_value = text;
        }
    }

    fn repeat(&mut self, repeat: &'a Repeat<Bound>, body: Nodes<'a>, out: &mut Output<'_, 'a>) {
        let first_print = self.printed;
        let mut pass = |this: &mut Self, number: usize| {
            let holds = repeat.is_tidy && this.printed > first_print && !repeat.separator.is_empty();
            if holds {
                this.held_separator = Some((&repeat.separator, this.pen.style));
            } else if number > 0 && !repeat.is_tidy {
                this.separate(&repeat.separator, out);
            }
            this.run(body, out);
            this.held_separator.take_if(|_| holds);
        };
        let key = match repeat.key {
            Key::Field(Some(field)) if self.printout.dictionary.fields[field].level > Level::Entry => {
                Some(OpenKey::Value(field, self.values.field(field)))
            }
            Key::Field(_) => None,
            Key::Level(level) => Some(OpenKey::Node(level, self.values.cursor.node(level))),
            Key::Groups => {
                for number in 0..self.printout.groups.len() {
                    self.values.group = Some(number);
                    pass(self, number);
                }
                return;
            }
            Key::Lines => {
                for number in 0..self.values.divide_into_lines(body) {
                    self.values.line = number;
                    pass(self, number);
                }
                self.values.divide_into_lines(&[]);
                return;
            }
        };
        let enclosing = self.keys.len();
        self.keys.extend(key);
        for number in 0.. {
            self.has_moved = false;
            pass(self, number);
            self.has_moved = self.has_moved || self.values.cursor.advance();
            if !self.has_moved || !self.keys.iter().all(|key| self.is_unchanged(key)) {
                break;
            }
        }
        self.keys.truncate(enclosing);
        if repeat.stays && std::mem::take(&mut self.has_moved) {
            self.values.cursor.retreat();
        }
    }

    fn is_unchanged(&self, key: &OpenKey<'a>) -> bool {
        match *key {
            OpenKey::Node(level, node) => self.values.cursor.node(level) == node,
            OpenKey::Value(field, value) => {
                let present = self.values.field(field);
                std::ptr::eq(present, value) || present == value
            }
        }
    }
}
