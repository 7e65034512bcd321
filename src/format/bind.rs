//! Resolves a format's field names against one dictionary, once, and drops what cannot print for it.

use foldhash::HashMap;

use super::files::FormatFile;
use super::layout::ChosenColumn;
use super::tree::{
    Affixes, Condition, Each, FieldName, Key, Node, Over, Repeat, Sections, ValueSource, Variable,
};
use crate::diagnostic::{Code, Result, Warnings, nearest, option_with, quote};
use crate::dictionary::{FieldId, Fields, Level, Purpose, Role};
use crate::terms::{FieldLabel, Terms};

/// A field of the dictionary, or one that it lacks and that is therefore empty.
pub type Bound = Option<FieldId>;

/// What a format is bound to.
#[derive(Clone, Copy)]
pub struct Binding<'a> {
    pub fields: &'a Fields,
    /// Whether `$index` has a value.
    pub is_index: bool,
    /// The field that the headings show.
    pub group_by: Option<FieldId>,
    /// Whether a field that `--hide` names is empty.
    pub obeys_hiding: bool,
    pub terms: &'a Terms,
    /// For each field.
    pub labels: &'a [FieldLabel],
    pub chosen: &'a [ChosenColumn],
}

/// How much it matters that a field is missing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    /// The lack leaves a gap in the printout.
    Printed,
    /// The lack leaves no gap: the field is a repeat's key, or stands in a flow, which closes up.
    Unseen,
    /// Inside an `<if>` that may be true.
    Guarded,
    /// The field is only tested, or stands in a branch that never runs.
    Optional,
}

pub fn sections(
    sections: &Sections<FieldName>,
    files: &[FormatFile],
    binding: Binding<'_>,
    warnings: &mut Warnings,
) -> Result<Sections<Bound>> {
    let mut binder = Binder {
        files,
        binding,
        fields: binding.fields,
        warnings,
        resolved: HashMap::default(),
        reported: Vec::new(),
    };
    let mut bound = Sections::default();
    for (nodes, bound) in sections.0.iter().zip(&mut bound.0).skip(1) {
        *bound = binder.nodes(nodes, Need::Printed)?;
    }
    Ok(bound)
}

struct Binder<'a> {
    files: &'a [FormatFile],
    binding: Binding<'a>,
    fields: &'a Fields,
    warnings: &'a mut Warnings,
    resolved: HashMap<String, Bound>,
    reported: Vec<String>,
}

impl Binder<'_> {
    fn nodes(&mut self, nodes: &[Node<FieldName>], need: Need) -> Result<Vec<Node<Bound>>> {
        let mut bound = Vec::new();
        for node in nodes {
            self.node(node, need, &mut bound)?;
        }
        Ok(bound)
    }

    fn node(&mut self, node: &Node<FieldName>, need: Need, out: &mut Vec<Node<Bound>>) -> Result<()> {
        let unseen = if need == Need::Printed { Need::Unseen } else { need };
        let node = match node {
            Node::Text(text) => Node::Text(text.clone()),
            Node::Blank => Node::Blank,
            Node::LineEnd => Node::LineEnd,
            Node::SoftLineEnd => Node::SoftLineEnd,
            Node::Eject => Node::Eject,
            Node::Fill(sign) => Node::Fill(*sign),
            Node::Styled(styling, body) => {
                let body = self.nodes(body, need)?;
                if body.is_empty() && !styling.is_tied {
                    return Ok(());
                }
                Node::Styled(*styling, body)
            }
            Node::Row(is_head, body) => Node::Row(*is_head, self.nodes(body, need)?),
            Node::Cell(options, body) => Node::Cell(*options, self.nodes(body, need)?),
            Node::Flow(style, body) => Node::Flow(*style, self.nodes(body, unseen)?),
            &Node::Variable(Variable { ref value, edge, fit, ref affixes, rewinds }) => {
                let value = self.value(value, need)?;
                let is_empty = match value {
                    ValueSource::Status(level) => !self.has_status_field(level),
                    _ => matches!(value, ValueSource::Field(None)) && edge.is_none(),
                };
                let prints_nothing = fit.is_hidden || is_empty && fit.min.is_none() && !fit.hangs;
                if prints_nothing && !rewinds {
                    return Ok(());
                }
                Node::Variable(Variable { value, edge, fit, affixes: self.affixes(affixes), rewinds })
            }
            &Node::Repeat(Repeat { ref key, ref separator, is_tidy, stays }, ref body) => {
                let key = match key {
                    Key::Field(name) => Key::Field(self.field(name, unseen)?),
                    Key::Level(level) => Key::Level(*level),
                    Key::Groups => Key::Groups,
                    Key::Lines => Key::Lines,
                };
                Node::Repeat(
                    Repeat { key, separator: self.nodes(separator, need)?, is_tidy, stays },
                    self.nodes(body, need)?,
                )
            }
            Node::Each(Each { over, level, is_own, separator, affixes }, body) => {
                let over = match over {
                    Over::Nodes(level) => Over::Nodes(*level),
                    Over::Items(names) => {
                        let fields = self.fields;
                        let named = self.field(&names[0], if *is_own { Need::Optional } else { unseen })?;
                        let Some(named) = named.filter(|&field| !is_own || fields[field].level == *level)
                        else {
                            return Ok(());
                        };
                        Over::Items(self.with_rest_of_bundle(named))
                    }
                    Over::Chosen(chosen) => Over::Chosen(*chosen),
                    Over::Entries => Over::Entries,
                    Over::Fields(set, _) => Over::Fields(*set, Vec::new()),
                };
                Node::Each(
                    Each {
                        over,
                        level: *level,
                        is_own: *is_own,
                        separator: self.binding.terms.sign(separator).to_owned(),
                        affixes: self.affixes(affixes),
                    },
                    self.nodes(body, need)?,
                )
            }
            Node::If { condition, then, otherwise } => {
                let condition = self.condition(condition)?;
                let fixed_result =
                    self.is_filled(&condition).map(|is_filled| is_filled != condition.is_negated);
                let is_dead = need == Need::Optional || fixed_result == Some(false);
                let then = self.nodes(then, if is_dead { Need::Optional } else { Need::Guarded })?;
                let otherwise =
                    self.nodes(otherwise, if fixed_result == Some(true) { Need::Optional } else { need })?;
                if let Some(holds) = fixed_result {
                    out.extend(if holds { then } else { otherwise });
                    return Ok(());
                }
                Node::If { condition, then, otherwise }
            }
        };
        out.push(node);
        Ok(())
    }

    /// With the quotation marks and the colon of the reader's language.
    fn affixes(&self, Affixes { before, after }: &Affixes) -> Affixes {
        let terms = self.binding.terms;
        Affixes { before: terms.sign(before).to_owned(), after: terms.sign(after).to_owned() }
    }

    fn has_status_field(&self, level: Level) -> bool {
        self.fields.iter().any(|(_, field)| field.purpose == Purpose::Status && field.level == level)
    }

    fn with_rest_of_bundle(&self, named: FieldId) -> Vec<Bound> {
        let mut members = vec![Some(named)];
        let Some(bundle) = self.fields[named].bundle else { return members };
        for (id, field) in self.fields.iter() {
            if id != named && field.bundle == Some(bundle) && field.purpose.is_content() {
                members.push(Some(id));
            }
        }
        members
    }

    fn condition(&mut self, condition: &Condition<FieldName>) -> Result<Condition<Bound>> {
        let &Condition { edge, level, is_fit, is_negated, .. } = condition;
        let value = self.value(&condition.value, Need::Optional)?;
        let unlike = condition.unlike.as_ref().map(|other| self.value(other, Need::Optional)).transpose()?;
        let initials = condition.initials.clone();
        let equals = condition.equals.clone();
        Ok(Condition { value, edge, unlike, initials, equals, level, is_fit, is_negated })
    }

    /// What the test says before `$not`, if that is the same for every entry.
    fn is_filled(&self, condition: &Condition<Bound>) -> Option<bool> {
        let is_bare =
            condition.equals.is_none() && condition.initials.is_none() && condition.unlike.is_none();
        match condition.value {
            ValueSource::Field(None) if condition.equals.as_deref() != Some("") => Some(false),
            ValueSource::Field(Some(field))
                if condition.level.is_some_and(|level| level != self.fields[field].level) =>
            {
                Some(false)
            }
            ValueSource::Index if is_bare => Some(self.binding.is_index),
            _ => None,
        }
    }

    fn value(&mut self, value: &ValueSource<FieldName>, need: Need) -> Result<ValueSource<Bound>> {
        Ok(match value {
            ValueSource::Field(name) => ValueSource::Field(self.field(name, need)?),
            ValueSource::DictionaryName => ValueSource::DictionaryName,
            ValueSource::FileName => ValueSource::FileName,
            ValueSource::Language => ValueSource::Language,
            ValueSource::PageNumber => ValueSource::PageNumber,
            ValueSource::Clock(pattern) => ValueSource::Clock(pattern.clone()),
            ValueSource::Number(level) => ValueSource::Number(*level),
            ValueSource::EntryCount => ValueSource::EntryCount,
            ValueSource::Group => ValueSource::Group,
            ValueSource::GroupNumber => ValueSource::GroupNumber,
            ValueSource::Index => ValueSource::Index,
            ValueSource::Side => ValueSource::Side,
            ValueSource::Status(level) => ValueSource::Status(*level),
            ValueSource::Label => ValueSource::Label,
            ValueSource::Detail => ValueSource::Detail,
            ValueSource::EntryNumber => ValueSource::EntryNumber,
            ValueSource::Outer => ValueSource::Outer,
            ValueSource::PartTitle => ValueSource::PartTitle,
            ValueSource::LocalDate => ValueSource::LocalDate,
            ValueSource::Answers => ValueSource::Answers,
            ValueSource::Imprint(key) => ValueSource::Imprint(*key),
            ValueSource::Term(name) => ValueSource::Term(name),
        })
    }

    fn is_hidden(&self, field: FieldId) -> bool {
        let is_named_by_hide = |field: FieldId| self.fields[field].purpose == Purpose::Hidden;
        self.binding.obeys_hiding
            && (is_named_by_hide(field) || self.fields[field].bundle.is_some_and(is_named_by_hide))
    }

    /// Finds the field. If the dictionary lacks it, `need` decides between silence, a warning and an error.
    fn field(&mut self, FieldName { name, file, span }: &FieldName, need: Need) -> Result<Bound> {
        let found = *self.resolved.entry(name.clone()).or_insert_with(|| self.fields.resolve(name));
        if found.is_some() || need == Need::Optional {
            return Ok(found.filter(|&field| !self.is_hidden(field)));
        }
        let source = self.files[*file].source();
        let is_users_own = self.files[*file].path.is_some();
        let role = Role::from_name(name);
        let map_hint = || format!("{} names the field to use", option_with("map", &format!("{name}=FIELD")));
        let is_misspelt =
            || nearest(name, self.fields.iter().map(|(_, field)| field.name.as_str())).is_some();
        let (subject, help) = match (role, need) {
            (Some(role), Need::Printed) => (role.name(), map_hint()),
            (Some(_), _) => return Ok(None),
            (None, Need::Guarded) if is_users_own && is_misspelt() => (name.as_str(), self.fields.hint(name)),
            (None, Need::Guarded) => return Ok(None),
            (None, _) => {
                let error =
                    source.error(span.clone(), format!("the dictionary has no field {}", quote(name)));
                return Err(error.help(format!("{} {}", self.fields.hint(name), map_hint())));
            }
        };
        if !self.reported.iter().any(|earlier| earlier == subject) {
            self.reported.push(subject.to_owned());
            let message = format!("the dictionary has no {}; it prints empty", quote(subject));
            self.warnings.push(Code::UnknownField, source.error(span.clone(), message).help(help));
        }
        Ok(None)
    }
}
