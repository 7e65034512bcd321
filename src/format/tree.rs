//! The tree of a format. `F` is how it refers to a field: by name, or once bound by number.

use super::clock::Pattern;
use crate::diagnostic::Span;
use crate::dictionary::Level;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Description,
    Front,
    Head,
    GroupHead,
    Entry,
    Foot,
    Back,
}

impl Section {
    pub const COUNT: usize = 7;

    pub fn is_margin(self) -> bool {
        matches!(self, Self::Head | Self::Foot)
    }

    pub fn is_cover(self) -> bool {
        matches!(self, Self::Front | Self::Back)
    }
}

#[derive(Debug, Clone)]
pub struct FieldName {
    pub name: String,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum Node<F> {
    /// Never holds a line end.
    Text(String),
    LineEnd,
    Variable(Variable<F>),
    Eject,
    Fill(char),
    Repeat(Repeat<F>, Vec<Self>),
    If {
        condition: Condition<F>,
        then: Vec<Self>,
        otherwise: Vec<Self>,
    },
    Styled(Emphasis, Vec<Self>),
}

impl<F> Node<F> {
    /// Literal text, divided at its line ends.
    pub fn lines(text: &str) -> impl Iterator<Item = Self> {
        let parts = text
            .split('\n')
            .flat_map(|line| [Some(Self::LineEnd), (!line.is_empty()).then(|| Self::Text(line.into()))]);
        parts.skip(1).flatten()
    }

    /// Calls `visit` on every node of `nodes`, at any depth.
    pub fn walk<'a>(nodes: &'a [Self], visit: &mut impl FnMut(&'a Self)) {
        for node in nodes {
            visit(node);
            match node {
                Self::Repeat(_, body) | Self::Styled(_, body) => Self::walk(body, visit),
                Self::If { then, otherwise, .. } => {
                    Self::walk(then, visit);
                    Self::walk(otherwise, visit);
                }
                _ => {}
            }
        }
    }

    /// The values that this node itself reads.
    pub fn values(&self) -> impl Iterator<Item = &Value<F>> {
        let (first, second) = match self {
            Self::Variable(variable) => (Some(&variable.value), None),
            Self::If { condition, .. } => (Some(&condition.value), condition.unlike.as_ref()),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }
}

#[derive(Debug, Clone)]
pub enum Value<F> {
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
}

/// Which end of the page a value is read at.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    First,
    Last,
}

#[derive(Debug, Clone)]
pub struct Variable<F> {
    pub value: Value<F>,
    pub edge: Option<Edge>,
    pub shape: Shape,
    /// `$same_entry_again`.
    pub rewinds: bool,
}

impl<F> Variable<F> {
    /// Whether, in an entry, it depends on the page that its line lands on.
    pub fn needs_page(&self) -> bool {
        !self.shape.is_hidden && (self.edge.is_some() || matches!(self.value, Value::PageNumber))
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Shape {
    pub min: Option<usize>,
    pub max: Option<usize>,
    pub is_right_aligned: bool,
    pub case: Option<Case>,
    pub hangs: bool,
    /// `$indent`: the columns to the left of the value.
    pub indent: Option<usize>,
    pub is_hidden: bool,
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
    pub value: Value<F>,
    pub edge: Option<Edge>,
    pub unlike: Option<Value<F>>,
    /// The value must begin with one of these.
    pub initials: Option<Vec<char>>,
}

/// What a `<bold>` or `<italic>` adds to the type style around it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Emphasis {
    pub is_bold: bool,
    pub is_italic: bool,
    pub is_raised: bool,
    /// No line breaks at the blank that follows.
    pub is_tied: bool,
    /// In percent of the font size.
    pub size: Option<u16>,
}

impl Emphasis {
    pub fn within(self, outer: Self) -> Self {
        Self {
            is_bold: self.is_bold || outer.is_bold,
            is_italic: self.is_italic || outer.is_italic,
            is_raised: self.is_raised || outer.is_raised,
            is_tied: false,
            size: self.size.or(outer.size),
        }
    }
}
