//! What a variable stands for at one moment of the printout.

use std::borrow::Cow;
use std::ops::Range;

use icu_casemap::CaseMapper;

use super::cursor::Cursor;
use super::items::{self, BundleItem, Labelled};
use super::printout::{Folio, Printout, Side};
use crate::dictionary::{self, FieldId, FieldKind, Level, Purpose, Role};
use crate::format::{Bound, Case, Condition, Edge, Node, ValueSource};

pub struct Values<'a> {
    printout: &'a Printout<'a>,
    pub cursor: Cursor,
    /// Where the page's first and last entry lines were printed from.
    pub edges: [Cursor; 2],
    /// Where a field is read that names no edge; in an entry, at the cursor.
    pub usual_edge: Option<Edge>,
    pub folio: Option<Folio>,
    pub side: Option<Side>,
    /// Whether the lines of a head begin at the right.
    pub is_right_to_left: bool,
    /// The pass of a `<repeat level=group>`.
    pub group: Option<usize>,
    /// In a `<repeat $lines>`: the lines of each field, and the pass.
    field_lines: Vec<(FieldId, Vec<&'a str>)>,
    pub line: usize,
    /// The items of every running `<each name>`.
    pub items: Vec<BundleItem<'a>>,
    /// For each running `<each name>`: its bundle, and the `items` of its pass.
    pub passes: Vec<(FieldId, Range<usize>)>,
    /// In an `<each field>`: `$label` and `$value`.
    pub labelled: Labelled<'a>,
}

impl<'a> Values<'a> {
    pub fn new(printout: &'a Printout<'a>) -> Self {
        Self {
            printout,
            cursor: Cursor::default(),
            edges: [Cursor::default(), Cursor::default()],
            usual_edge: None,
            folio: None,
            side: None,
            is_right_to_left: false,
            group: None,
            field_lines: Vec::new(),
            line: 0,
            items: Vec::new(),
            passes: Vec::new(),
            labelled: Labelled::default(),
        }
    }

    fn cursor_at(&mut self, edge: Option<Edge>) -> &mut Cursor {
        match edge.or(self.usual_edge) {
            Some(edge) => &mut self.edges[edge as usize],
            None => &mut self.cursor,
        }
    }

    /// The whole value at the cursor.
    pub fn field(&self, field: FieldId) -> &'a str {
        self.cursor.template().map_or("", |template| self.printout.dictionary.value(template, field))
    }

    pub fn bundle_of(&self, field: FieldId) -> FieldId {
        self.printout.dictionary.fields[field].bundle.unwrap_or(field)
    }

    /// The item or the line that the field gives in this pass, if it does not give its whole value.
    #[inline]
    fn part(&self, field: FieldId) -> Option<dictionary::Value<'a>> {
        if let Some((_, lines)) = self.field_lines.iter().find(|(id, _)| *id == field) {
            return Some(lines.get(self.line).map_or("", |line| line.trim()).into());
        }
        let (_, pass) = self.passes.iter().rfind(|(bundle, _)| *bundle == self.bundle_of(field))?;
        let item = self.items[pass.clone()].iter().find(|item| item.field == field);
        Some(item.map(|item| item.value).unwrap_or_default())
    }

    /// A field's value with its spans.
    pub fn rich(&mut self, field: FieldId, edge: Option<Edge>) -> dictionary::Value<'a> {
        let dictionary = self.printout.dictionary;
        let whole =
            |cursor: &Cursor| cursor.template().map(|template| dictionary.rich_value(template, field));
        self.part(field).or_else(|| whole(self.cursor_at(edge))).unwrap_or_default()
    }

    /// Adds the items of `fields` to [`Self::items`], in order, and returns where they begin.
    pub fn gather(&mut self, fields: impl Iterator<Item = FieldId>) -> usize {
        let start = self.items.len();
        for field in fields {
            let is_bundled =
                self.printout.dictionary.fields[field].bundle.is_some() && self.part(field).is_none();
            items::gather(field, self.rich(field, None), is_bundled, &mut self.items);
        }
        self.items[start..].sort_by_key(|item| item.position);
        start
    }

    /// The group of this pass of a `<repeat level=group>`, or else of the entry.
    fn group_index(&mut self, edge: Option<Edge>) -> Option<usize> {
        if self.group.is_some() {
            return self.group;
        }
        let groups = self.printout.groups;
        let cursor = self.cursor_at(edge);
        cursor.template()?;
        Some(groups.partition_point(|group| group.start <= cursor.entry()).saturating_sub(1))
    }

    pub fn read(&mut self, value: &ValueSource<Bound>, edge: Option<Edge>) -> Cow<'a, str> {
        let Printout { dictionary, groups, terms, .. } = *self.printout;
        match value {
            ValueSource::Field(None) => "".into(),
            ValueSource::Field(Some(field)) => match self.part(*field) {
                Some(part) => part.text.into(),
                None => self
                    .cursor_at(edge)
                    .template()
                    .map_or("", |template| dictionary.value(template, *field))
                    .into(),
            },
            ValueSource::DictionaryName => self.printout.name.into(),
            ValueSource::FileName => self.printout.file_name.into(),
            ValueSource::Language if self.printout.language.language.is_unknown() => "".into(),
            ValueSource::Language => self.printout.language.to_string().into(),
            ValueSource::PageNumber => self.folio.unwrap_or(Folio::Arabic(0)).to_string().into(),
            ValueSource::Clock(pattern) => pattern.show(self.printout.now).into(),
            ValueSource::Number(level) => {
                self.cursor_at(edge).number(*level).map_or("".into(), |number| number.to_string().into())
            }
            ValueSource::EntryCount => dictionary.entries.len().to_string().into(),
            ValueSource::Group => self
                .group_index(edge)
                .and_then(|index| groups.get(index))
                .map_or("", |group| &group.heading)
                .into(),
            ValueSource::GroupNumber => {
                self.group_index(edge).map_or("".into(), |index| (index + 1).to_string().into())
            }
            ValueSource::Index => self.printout.index.unwrap_or_default().into(),
            ValueSource::Side if self.side == Some(Side::Left) => "left".into(),
            ValueSource::Side => "right".into(),
            ValueSource::Status(level) => {
                self.status(*level, edge).map_or("", |status| terms.text(status)).into()
            }
            ValueSource::EntryNumber => (self.cursor_at(edge).entry() + 1).to_string().into(),
            ValueSource::Outer if (self.side == Some(Side::Left)) == self.is_right_to_left => "end".into(),
            ValueSource::Outer => "start".into(),
            ValueSource::PartTitle => self.printout.title.unwrap_or_default().into(),
            ValueSource::LocalDate => terms.date(self.printout.now).into(),
            ValueSource::Answers if self.printout.layout.settings.table.folds_answers => "fold".into(),
            ValueSource::Answers => "page".into(),
            ValueSource::Imprint(key) => self.printout.imprint.get(*key).into(),
            ValueSource::Term(name) => terms.text(name).into(),
            ValueSource::Label => self.labelled.label.into(),
            ValueSource::Detail => self.labelled.parts.iter().map(|part| part.text()).collect(),
        }
    }

    fn status(&mut self, level: Level, edge: Option<Edge>) -> Option<&'static str> {
        let dictionary = self.printout.dictionary;
        let template = self.cursor_at(edge).template()?;
        let fields = dictionary
            .store
            .fields_of(template, level)
            .filter(|&field| dictionary.fields[field].purpose == Purpose::Status);
        fields.filter_map(|field| dictionary::status_warning(dictionary.value(template, field))).next()
    }

    pub fn holds(&mut self, condition: &Condition<Bound>) -> bool {
        // Every entry asks whether its senses are numbered, and the number need not be spelt for that.
        if let Condition {
            value: ValueSource::Number(level),
            equals: None,
            initials: None,
            unlike: None,
            ..
        } = condition
        {
            return self.cursor_at(condition.edge).number(*level).is_some() != condition.is_negated;
        }
        let value = self.read(&condition.value, condition.edge);
        let is_met = condition.equals.as_ref().map_or(!value.is_empty(), |wanted| value == *wanted)
            && condition.initials.as_ref().is_none_or(|initials| value.starts_with(initials.as_slice()))
            && condition.unlike.as_ref().is_none_or(|other| self.read(other, condition.edge) != value)
            && match condition.value {
                ValueSource::Field(Some(field)) if condition.is_fit => self.is_fit(field),
                _ => true,
            };
        is_met != condition.is_negated
    }

    /// Whether the field is for the reader, and neither repeats the pronunciation nor yields to a filled field.
    pub fn is_fit(&self, field: FieldId) -> bool {
        let fields = &self.printout.dictionary.fields;
        let better = fields[field].yields_to.filter(|&other| fields[other].purpose.is_content());
        match fields[field].purpose {
            Purpose::Content
                if fields[field].kind == FieldKind::Head && self.repeats_pronunciation(field) =>
            {
                false
            }
            Purpose::Content | Purpose::Shown => better.is_none_or(|other| self.present(other).is_empty()),
            _ => false,
        }
    }

    fn repeats_pronunciation(&self, field: FieldId) -> bool {
        let pronunciation = self.printout.dictionary.fields.with_role(Role::Pronunciation);
        pronunciation.is_some_and(|other| self.field(other) == self.field(field))
    }

    /// The item of this pass, else the whole value.
    pub fn present(&self, field: FieldId) -> &'a str {
        self.part(field).map_or_else(|| self.field(field), |part| part.text)
    }

    /// A translation changes case by its own language, where that is known.
    pub fn in_case(&self, text: &str, case: Case, value: &ValueSource<Bound>) -> String {
        let dictionary = self.printout.dictionary;
        let mut language = self.printout.language;
        if let ValueSource::Field(Some(field)) = value
            && dictionary.fields[*field].role == Some(Role::Translation)
            && let Some(locale) = &dictionary.about.target_locale
        {
            language = &locale.id;
        }
        match case {
            Case::Upper => CaseMapper::new().uppercase_to_string(text, language).into_owned(),
            Case::Lower => CaseMapper::new().lowercase_to_string(text, language).into_owned(),
        }
    }

    /// From now on, the fields in `body` are read one line at a time. Returns the most lines of any.
    pub fn divide_into_lines(&mut self, body: &[Node<Bound>]) -> usize {
        let mut field_lines = std::mem::take(&mut self.field_lines);
        field_lines.clear();
        Node::walk(body, &mut |node| {
            for value in node.values() {
                if let ValueSource::Field(Some(field)) = *value {
                    field_lines.push((field, self.field(field).lines().collect()));
                }
            }
        });
        self.field_lines = field_lines;
        self.field_lines.iter().map(|(_, lines)| lines.len()).max().unwrap_or_default()
    }
}
