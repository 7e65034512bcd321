//! Resolves a format's field names against one dictionary, once, before anything is printed.

use foldhash::HashMap;

use super::Sections;
use super::tree::{Condition, FieldName, Key, Node, Repeat, Value, Variable};
use crate::diagnostic::{Result, Source, Warnings, nearest, quote};
use crate::dictionary::{FieldId, Fields, Role};

/// A field of the dictionary, or one that it lacks and that is therefore empty.
pub type Bound = Option<FieldId>;

/// How much it matters that a field is missing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Printed,
    /// A repeat's key prints nothing.
    Key,
    /// Inside an `<if>` that may be true.
    Guarded,
    Optional,
}

pub fn sections(
    sections: &Sections<FieldName>,
    source: Source<'_>,
    fields: &Fields,
    warnings: &mut Warnings,
) -> Result<Sections<Bound>> {
    let mut binder = Binder { source, fields, warnings, resolved: HashMap::default(), reported: Vec::new() };
    let mut bound = Sections::default();
    for (nodes, bound) in sections.0.iter().zip(&mut bound.0).skip(1) {
        *bound = binder.nodes(nodes, Need::Printed)?;
    }
    Ok(bound)
}

struct Binder<'a> {
    source: Source<'a>,
    fields: &'a Fields,
    warnings: &'a mut Warnings,
    resolved: HashMap<String, Bound>,
    reported: Vec<String>,
}

impl Binder<'_> {
    fn nodes(&mut self, nodes: &[Node<FieldName>], need: Need) -> Result<Vec<Node<Bound>>> {
        nodes.iter().map(|node| self.node(node, need)).collect()
    }

    fn node(&mut self, node: &Node<FieldName>, need: Need) -> Result<Node<Bound>> {
        Ok(match node {
            Node::Text(text) => Node::Text(text.clone()),
            Node::LineEnd => Node::LineEnd,
            Node::Eject => Node::Eject,
            Node::Fill(sign) => Node::Fill(*sign),
            Node::Styled(emphasis, body) => Node::Styled(*emphasis, self.nodes(body, need)?),
            &Node::Variable(Variable { ref value, edge, shape, rewinds }) => {
                Node::Variable(Variable { value: self.value(value, need)?, edge, shape, rewinds })
            }
            &Node::Repeat(Repeat { ref key, ref separator, is_tidy, stays }, ref body) => {
                let key = match key {
                    Key::Field(name) => {
                        Key::Field(self.field(name, if need == Need::Printed { Need::Key } else { need })?)
                    }
                    Key::Level(level) => Key::Level(*level),
                    Key::Groups => Key::Groups,
                    Key::Lines => Key::Lines,
                };
                Node::Repeat(
                    Repeat { key, separator: self.nodes(separator, need)?, is_tidy, stays },
                    self.nodes(body, need)?,
                )
            }
            Node::If { condition, then, otherwise } => {
                let value = self.value(&condition.value, Need::Optional)?;
                let unlike =
                    condition.unlike.as_ref().map(|other| self.value(other, Need::Optional)).transpose()?;
                let is_dead = need == Need::Optional || matches!(value, Value::Field(None));
                let then = self.nodes(then, if is_dead { Need::Optional } else { Need::Guarded })?;
                Node::If {
                    condition: Condition {
                        value,
                        edge: condition.edge,
                        unlike,
                        initials: condition.initials.clone(),
                    },
                    then,
                    otherwise: self.nodes(otherwise, need)?,
                }
            }
        })
    }

    fn value(&mut self, value: &Value<FieldName>, need: Need) -> Result<Value<Bound>> {
        Ok(match value {
            Value::Field(name) => Value::Field(self.field(name, need)?),
            Value::DictionaryName => Value::DictionaryName,
            Value::FileName => Value::FileName,
            Value::Language => Value::Language,
            Value::PageNumber => Value::PageNumber,
            Value::Clock(pattern) => Value::Clock(pattern.clone()),
            Value::Number(level) => Value::Number(*level),
            Value::EntryCount => Value::EntryCount,
            Value::Group => Value::Group,
            Value::GroupNumber => Value::GroupNumber,
        })
    }

    fn field(&mut self, FieldName { name, span }: &FieldName, need: Need) -> Result<Bound> {
        let found = *self.resolved.entry(name.clone()).or_insert_with(|| self.fields.resolve(name));
        if found.is_some() || need == Need::Optional {
            return Ok(found);
        }
        let role = Role::from_name(name);
        let cure = || {
            format!(
                "--map {}=FIELD names the field to use",
                if name.contains(' ') { format!("'{name}'") } else { name.clone() }
            )
        };
        let is_misspelt =
            || nearest(name, self.fields.iter().map(|(_, field)| field.name.as_str())).is_some();
        let (subject, help) = match (role, need) {
            (Some(role), Need::Printed) => (role.name(), cure()),
            (Some(_), _) => return Ok(None),
            (None, Need::Guarded) if is_misspelt() => (name.as_str(), self.fields.hint(name)),
            (None, Need::Guarded) => return Ok(None),
            (None, _) => {
                let error =
                    self.source.error(span.clone(), format!("the dictionary has no field {}", quote(name)));
                return Err(error.help(format!("{} {}", self.fields.hint(name), cure())));
            }
        };
        if !self.reported.iter().any(|earlier| earlier == subject) {
            self.reported.push(subject.to_owned());
            let message = format!("the dictionary has no {}; it prints empty", quote(subject));
            self.warnings.push(self.source.error(span.clone(), message).help(help));
        }
        Ok(None)
    }
}
