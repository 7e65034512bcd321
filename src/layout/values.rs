//! What a variable stands for at one moment of the printout.

use std::borrow::Cow;

use icu_casemap::CaseMapper;

use super::Printout;
use super::cursor::Cursor;
use crate::dictionary::{FieldId, Role};
use crate::format::{Bound, Case, Condition, Edge, Node, Value};

pub struct Values<'a> {
    printout: &'a Printout<'a>,
    pub cursor: Cursor,
    /// Where the page's first and last entry lines were printed from.
    pub edges: [Cursor; 2],
    /// Where a field is read that names no edge; in an entry, at the cursor.
    pub usual_edge: Option<Edge>,
    pub page_number: Option<usize>,
    /// The pass of a `<repeat level=group>`.
    pub group: Option<usize>,
    /// In a `<repeat $lines>`: the lines of each field, and the pass.
    divided: Vec<(FieldId, Vec<&'a str>)>,
    pub line: usize,
}

impl<'a> Values<'a> {
    pub fn new(printout: &'a Printout<'a>) -> Self {
        let (cursor, edges) = Default::default();
        Self {
            printout,
            cursor,
            edges,
            usual_edge: None,
            page_number: None,
            group: None,
            divided: Vec::new(),
            line: 0,
        }
    }

    pub fn field(&self, field: FieldId) -> &'a str {
        self.cursor.template().map_or("", |template| self.printout.dictionary.value(template, field))
    }

    pub fn read(&mut self, value: &Value<Bound>, edge: Option<Edge>) -> Cow<'a, str> {
        let Printout { dictionary, groups, .. } = *self.printout;
        let cursor = match edge.or(self.usual_edge) {
            Some(edge) => &mut self.edges[edge as usize],
            None => &mut self.cursor,
        };
        let group = |cursor: &Cursor| {
            self.group.unwrap_or_else(|| {
                groups.partition_point(|group| group.start <= cursor.entry()).saturating_sub(1)
            })
        };
        match value {
            Value::Field(None) => "".into(),
            Value::Field(Some(field)) => match self.divided.iter().find(|(divided, _)| divided == field) {
                Some((_, lines)) => lines.get(self.line).map_or("", |line| line.trim()).into(),
                None => cursor.template().map_or("", |template| dictionary.value(template, *field)).into(),
            },
            Value::DictionaryName => dictionary.name().into(),
            Value::FileName => self.printout.file_name.into(),
            Value::Language if self.printout.language.language.is_unknown() => "".into(),
            Value::Language => self.printout.language.to_string().into(),
            Value::PageNumber => self.page_number.unwrap_or_default().to_string().into(),
            Value::Clock(pattern) => pattern.show(self.printout.now).into(),
            Value::Number(level) => {
                cursor.number(*level).map_or("".into(), |number| number.to_string().into())
            }
            Value::EntryCount => dictionary.entries.len().to_string().into(),
            Value::Group => groups.get(group(cursor)).map_or("", |group| &group.heading).into(),
            Value::GroupNumber => (group(cursor) + 1).to_string().into(),
        }
    }

    pub fn holds(&mut self, condition: &Condition<Bound>) -> bool {
        let value = self.read(&condition.value, condition.edge);
        !value.is_empty()
            && condition.initials.as_ref().is_none_or(|initials| value.starts_with(initials.as_slice()))
            && condition.unlike.as_ref().is_none_or(|other| self.read(other, condition.edge) != value)
    }

    /// A translation changes case by its own language, where that is known.
    pub fn in_case(&self, text: &str, case: Case, value: &Value<Bound>) -> String {
        let dictionary = self.printout.dictionary;
        let is_translation = matches!(value, Value::Field(Some(field)) if dictionary.fields[*field].role == Some(Role::Translation));
        let target = dictionary.about.target_locale.as_ref().filter(|_| is_translation);
        let language = target.map_or(self.printout.language, |locale| &locale.id);
        match case {
            Case::Upper => CaseMapper::new().uppercase_to_string(text, language).into_owned(),
            Case::Lower => CaseMapper::new().lowercase_to_string(text, language).into_owned(),
        }
    }

    /// From now on, the fields in `body` are read one line at a time. Returns the most lines of any.
    pub fn divide_into_lines(&mut self, body: &[Node<Bound>]) -> usize {
        let mut divided = std::mem::take(&mut self.divided);
        divided.clear();
        Node::walk(body, &mut |node| {
            for value in node.values() {
                if let Value::Field(Some(field)) = *value {
                    divided.push((field, self.field(field).lines().collect()));
                }
            }
        });
        self.divided = divided;
        self.divided.iter().map(|(_, lines)| lines.len()).max().unwrap_or_default()
    }
}
