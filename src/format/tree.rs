//! The tree of a format. `F` is how it refers to a field: by name, or once bound by number.

use std::ops::Index;

use super::clock::Pattern;
use super::imprint::ImprintKey;
use super::section::Section;
use super::settings::ColumnWidth;
use super::style::{StyleId, Styling};
use crate::diagnostic::Span;
use crate::dictionary::Level;

#[derive(Debug, Clone)]
pub struct FieldName {
    pub name: String,
    /// Which of the format's files names it, and where.
    pub file: usize,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum Node<F> {
    /// Never holds a line end.
    Text(String),
    /// In a flow: prints only between two things that do.
    Blank,
    LineEnd,
    /// Ends the line if there is anything on it.
    SoftLineEnd,
    Variable(Variable<F>),
    Eject,
    Fill(char),
    Repeat(Repeat<F>, Vec<Self>),
    If {
        condition: Condition<F>,
        then: Vec<Self>,
        otherwise: Vec<Self>,
    },
    Styled(Styling, Vec<Self>),
    Flow(Option<StyleId>, Vec<Self>),
    Each(Each<F>, Vec<Self>),
    /// Of a table; with whether it is a head row.
    Row(bool, Vec<Self>),
    Cell(CellOptions, Vec<Self>),
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct CellOptions {
    pub width: ColumnWidth,
    /// A broken line at its start shows where to fold the sheet.
    pub is_behind_fold: bool,
}

impl<F> Node<F> {
    /// Literal text, divided at its line ends.
    pub fn lines(text: &str) -> Vec<Self> {
        let mut nodes = Vec::new();
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                nodes.push(Self::LineEnd);
            }
            if !line.is_empty() {
                nodes.push(Self::Text(line.into()));
            }
        }
        nodes
    }

    /// Calls `visit` on every node of `nodes`, at any depth.
    pub fn walk<'a>(nodes: &'a [Self], visit: &mut impl FnMut(&'a Self)) {
        for node in nodes {
            visit(node);
            match node {
                Self::Repeat(_, body)
                | Self::Styled(_, body)
                | Self::Flow(_, body)
                | Self::Each(_, body)
                | Self::Row(_, body)
                | Self::Cell(_, body) => Self::walk(body, visit),
                Self::If { then, otherwise, .. } => {
                    Self::walk(then, visit);
                    Self::walk(otherwise, visit);
                }
                _ => {}
            }
        }
    }

    fn walk_mut(nodes: &mut [Self], visit: &mut impl FnMut(&mut Self)) {
        for node in nodes {
            visit(node);
            match node {
                Self::Repeat(_, body)
                | Self::Styled(_, body)
                | Self::Flow(_, body)
                | Self::Each(_, body)
                | Self::Row(_, body)
                | Self::Cell(_, body) => Self::walk_mut(body, visit),
                Self::If { then, otherwise, .. } => {
                    Self::walk_mut(then, visit);
                    Self::walk_mut(otherwise, visit);
                }
                _ => {}
            }
        }
    }

    /// The values that this node itself reads.
    pub fn values(&self) -> impl Iterator<Item = &ValueSource<F>> {
        let (first, second) = match self {
            Self::Variable(variable) => (Some(&variable.value), None),
            Self::If { condition, .. } => (Some(&condition.value), condition.unlike.as_ref()),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }
}

#[derive(Debug, Clone)]
pub enum ValueSource<F> {
    Field(F),
    DictionaryName,
    FileName,
    Language,
    PageNumber,
    Clock(Pattern),
    /// A node's number among its siblings.
    Number(Level),
    EntryCount,
    Group,
    GroupNumber,
    /// The field that `--index` files by.
    Index,
    /// Of the page: `left` or `right`.
    Side,
    /// The warning, such as "deprecated", that a status field of this level gives.
    Status(Level),
    /// In `<each field>`: the field's label, and its value.
    Label,
    Detail,
    /// The entry's number in its part.
    EntryNumber,
    /// The end of the line, `start` or `end`, that is at the page's outer edge.
    Outer,
    /// The title of the part.
    PartTitle,
    /// The date as the reader's language writes it.
    LocalDate,
    Answers,
    Imprint(ImprintKey),
    /// By its name.
    Term(&'static str),
}

/// Which end of the page a value is read at.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    First,
    Last,
}

#[derive(Debug, Clone)]
pub struct Variable<F> {
    pub value: ValueSource<F>,
    pub edge: Option<Edge>,
    pub fit: Fitting,
    pub affixes: Affixes,
    /// `$same_entry_again`.
    pub rewinds: bool,
}

impl<F> Variable<F> {
    /// Whether its value prints with nothing added or taken away.
    pub fn is_bare(&self) -> bool {
        let Self { edge, fit, affixes, .. } = self;
        edge.is_none() && *fit == Fitting::default() && affixes.before.is_empty() && affixes.after.is_empty()
    }

    /// Whether, in an entry, it depends on the page that its line lands on.
    pub fn needs_page(&self) -> bool {
        !self.fit.is_hidden && (self.edge.is_some() || matches!(self.value, ValueSource::PageNumber))
    }
}

/// `before=` and `after=`.
#[derive(Debug, Clone, Default)]
pub struct Affixes {
    pub before: String,
    pub after: String,
}

/// How a value is fitted into its line.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Fitting {
    pub min: Option<usize>,
    pub max: Option<usize>,
    /// A value that `$max` cuts ends at a word, with `…`.
    pub has_ellipsis: bool,
    pub is_right_aligned: bool,
    pub case: Option<Case>,
    pub hangs: bool,
    /// `$indent`: the columns to the left of the value.
    pub indent: Option<usize>,
    pub is_hidden: bool,
    /// The value names a picture, which takes its place.
    pub is_picture: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Upper,
    Lower,
}

#[derive(Debug, Clone)]
pub struct Repeat<F> {
    pub key: Key<F>,
    /// Only text and line ends.
    pub separator: Vec<Node<F>>,
    /// An empty pass gets no separator, and a value of several lines gets a line break in its place.
    pub is_tidy: bool,
    /// The cursor ends on the repeat's last template, and not on the one after.
    pub stays: bool,
}

#[derive(Debug, Clone)]
pub enum Key<F> {
    Field(F),
    Level(Level),
    /// Once for each group of the printout.
    Groups,
    /// Once for each line of the values inside.
    Lines,
}

#[derive(Debug, Clone)]
pub struct Condition<F> {
    pub value: ValueSource<F>,
    pub edge: Option<Edge>,
    pub unlike: Option<ValueSource<F>>,
    /// The value must begin with one of these.
    pub initials: Option<Vec<char>>,
    pub equals: Option<String>,
    /// `$own`: the field must be of this level.
    pub level: Option<Level>,
    /// `$fit`: the field must be meant for the reader here.
    pub is_fit: bool,
    pub is_negated: bool,
}

#[derive(Debug, Clone)]
pub struct Each<F> {
    pub over: Over<F>,
    /// The level of the node in which the tag stands.
    pub level: Level,
    /// `$own`: the named field must be of that level.
    pub is_own: bool,
    pub separator: String,
    pub affixes: Affixes,
}

#[derive(Debug, Clone)]
pub enum Over<F> {
    Nodes(Level),
    /// The named field; once bound, the rest of its bundle follows.
    Items(Vec<F>),
    /// Binding fills in the fields: each alone, or with the rest of its bundle.
    Fields(FieldSet, Vec<Vec<F>>),
    Chosen(Chosen),
    /// Every entry of the dictionary, in the front or the back.
    Entries,
}

/// Which of the fields that `--fields` chooses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Chosen {
    All,
    First,
    Rest,
}

/// Which of the fields that a format does not name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FieldSet {
    /// All that are fit to print.
    Other,
    /// Those that belong beside the headword, such as another spelling.
    Head,
    /// Those that restate the meaning, such as glosses in further languages.
    Meaning,
    /// Those that `--show` names.
    Shown,
}

/// The nodes of each section; one that a format lacks is empty.
#[derive(Debug, Clone)]
pub struct Sections<F>(pub(super) [Vec<Node<F>>; Section::COUNT]);

impl<F> Default for Sections<F> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<F> Index<Section> for Sections<F> {
    type Output = [Node<F>];

    fn index(&self, section: Section) -> &[Node<F>] {
        &self.0[section as usize]
    }
}

impl<F> Sections<F> {
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Node<F>)) {
        for nodes in &self.0 {
            Node::walk(nodes, &mut visit);
        }
    }

    pub fn walk_mut(&mut self, mut visit: impl FnMut(&mut Node<F>)) {
        self.0.iter_mut().for_each(|nodes| Node::walk_mut(nodes, &mut visit));
    }
}
