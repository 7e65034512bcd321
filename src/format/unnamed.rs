//! Gives each `<each field>` its share of the fields that the format does not name.

use super::bind::{Binding, Bound};
use super::tree::{Each, FieldSet, Node, Over, Sections, ValueSource};
use crate::dictionary::{FieldId, FieldKind, Level, Purpose};

/// How a format deals with a field.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum FieldUse {
    None,
    /// The field is named only in an `<else>`, so most entries do not print it.
    Fallback,
    Named,
    /// The field is the first of a bundle that an `<each name>` goes through.
    ByItem,
}

struct Distributor<'a> {
    binding: Binding<'a>,
    uses: Vec<FieldUse>,
    /// Each `<each field>` of the format.
    sets: Vec<(FieldSet, Level)>,
    /// For each field, whether an `<each field>` prints it.
    is_listed: Vec<bool>,
    /// For each field that stands in an `<else>`, the fields that its `<if>` tests.
    preferred: Vec<Vec<FieldId>>,
}

/// A field that does not print, though it is not plainly housekeeping.
#[derive(Debug, Clone)]
pub struct LeftOut {
    pub field: FieldId,
    /// If not empty, the field is left out only where one of these fields has a value.
    pub rivals: Vec<FieldId>,
}

pub fn distribute(sections: &mut Sections<Bound>, binding: Binding<'_>) -> Vec<LeftOut> {
    let count = binding.fields.ids().count();
    let mut distributor = Distributor {
        binding,
        uses: vec![FieldUse::None; count],
        sets: Vec::new(),
        is_listed: vec![false; count],
        preferred: vec![Vec::new(); count],
    };
    if let Some(field) = binding.group_by {
        distributor.note(field, FieldUse::Named);
    }
    for &field in binding.chosen.iter().flat_map(|column| &column.fields) {
        distributor.note(field, FieldUse::Named);
    }
    for nodes in &sections.0 {
        distributor.survey(nodes, FieldUse::Named);
    }
    for nodes in &mut sections.0 {
        distributor.fill(nodes, None);
    }
    let mut left_out = Vec::new();
    for (id, field) in binding.fields.iter() {
        let is_printed =
            distributor.is_listed[id.index()] || distributor.uses[id.index()] > FieldUse::Fallback;
        let may_be_content = field.purpose.is_content() || field.purpose == Purpose::Undefined;
        if !is_printed && may_be_content && !distributor.is_in_hidden_bundle(id) {
            left_out.push(LeftOut { field: id, rivals: distributor.preferred[id.index()].clone() });
        }
    }
    left_out
}

impl Distributor<'_> {
    fn note(&mut self, field: FieldId, field_use: FieldUse) {
        self.uses[field.index()] = self.uses[field.index()].max(field_use);
    }

    fn bundle_of(&self, field: FieldId) -> FieldId {
        let fields = self.binding.fields;
        fields[field].bundle.filter(|&first| fields[first].level == fields[field].level).unwrap_or(field)
    }

    fn is_in_hidden_bundle(&self, field: FieldId) -> bool {
        self.binding.fields[self.bundle_of(field)].purpose == Purpose::Hidden
    }

    /// Notes how `nodes` use each field.
    fn survey(&mut self, nodes: &[Node<Bound>], field_use: FieldUse) {
        for node in nodes {
            for value in node.values() {
                if let ValueSource::Field(Some(field)) = value {
                    self.note(*field, field_use);
                }
            }
            match node {
                Node::Each(Each { over: Over::Items(fields), .. }, _) if let Some(field) = &fields[0] => {
                    self.note(*field, field_use);
                    self.note(
                        self.bundle_of(*field),
                        if field_use == FieldUse::Named { FieldUse::ByItem } else { field_use },
                    );
                }
                Node::Each(Each { over: Over::Fields(set, _), level, .. }, _) => {
                    self.sets.push((*set, *level))
                }
                _ => {}
            }
            match node {
                Node::If { condition, then, otherwise } => {
                    if let ValueSource::Field(Some(tested)) = condition.value {
                        self.note_preferred(tested, otherwise);
                    }
                    self.survey(then, field_use);
                    self.survey(otherwise, FieldUse::Fallback);
                }
                Node::Repeat(_, body)
                | Node::Styled(_, body)
                | Node::Flow(_, body)
                | Node::Each(_, body)
                | Node::Row(_, body)
                | Node::Cell(_, body) => self.survey(body, field_use),
                _ => {}
            }
        }
    }

    /// Notes that the fields in `otherwise` print only where `tested` fails its test.
    fn note_preferred(&mut self, tested: FieldId, otherwise: &[Node<Bound>]) {
        Node::walk(otherwise, &mut |node| {
            for value in node.values() {
                if let ValueSource::Field(Some(field)) = value {
                    self.preferred[field.index()].push(tested);
                }
            }
        });
    }

    /// Gives each `<each field>` its fields. `bundle` is what the enclosing `<each name>` goes through.
    fn fill(&mut self, nodes: &mut Vec<Node<Bound>>, bundle: Option<FieldId>) {
        for node in nodes.iter_mut() {
            match node {
                Node::If { then, otherwise, .. } => {
                    self.fill(then, bundle);
                    self.fill(otherwise, bundle);
                }
                Node::Each(Each { over: Over::Items(fields), .. }, body) => {
                    self.fill(body, fields[0].map(|field| self.bundle_of(field)))
                }
                Node::Each(Each { over: Over::Fields(set, groups), level, .. }, _) => {
                    *groups = self.groups(*set, *level, bundle)
                }
                Node::Each(_, body) => self.fill(body, None),
                Node::Repeat(_, body)
                | Node::Styled(_, body)
                | Node::Flow(_, body)
                | Node::Row(_, body)
                | Node::Cell(_, body) => self.fill(body, bundle),
                _ => {}
            }
        }
        nodes.retain(|node| match node {
            Node::Each(Each { over: Over::Fields(_, groups), .. }, _) => !groups.is_empty(),
            _ => true,
        });
        nodes.dedup_by(|one, other| matches!((one, other), (Node::Blank, Node::Blank)));
    }

    /// Whether the field belongs in an `<each field>` of this set and level.
    fn belongs(&self, id: FieldId, set: FieldSet, level: Level, bundle: Option<FieldId>) -> bool {
        let fields = self.binding.fields;
        let field = &fields[id];
        let first = self.bundle_of(id);
        let field_use = self.uses[id.index()];

        let suits_level = field.level == level
            || set == FieldSet::Other && field.level > level && field.usage.has_items_from_above;
        let is_here = match bundle {
            Some(bundle) => first == bundle,
            None => suits_level && self.uses[first.index()] != FieldUse::ByItem,
        };
        let is_in_set = if set == FieldSet::Shown {
            let is_shown = field.purpose == Purpose::Shown || fields[first].purpose == Purpose::Shown;
            field_use <= FieldUse::Fallback && is_shown
        } else {
            field_use == FieldUse::None && set == self.set_of(id, level)
        };
        is_here && is_in_set && field.purpose.is_content() && !self.is_in_hidden_bundle(id)
    }

    /// The set that suits the field's kind, if the format prints that set at `level`. Otherwise `other`.
    fn set_of(&self, id: FieldId, level: Level) -> FieldSet {
        let set = match self.binding.fields[id].kind {
            FieldKind::Head => FieldSet::Head,
            FieldKind::Meaning | FieldKind::Taxon => FieldSet::Meaning,
            _ => FieldSet::Other,
        };
        if self.bundle_of(id) == id && self.sets.contains(&(set, level)) { set } else { FieldSet::Other }
    }

    /// The fields of one `<each field>`, in printing order: each alone, or with the rest of its bundle.
    fn groups(&mut self, set: FieldSet, level: Level, bundle: Option<FieldId>) -> Vec<Vec<Bound>> {
        let fields = self.binding.fields;
        let mut wanted: Vec<FieldId> =
            fields.ids().filter(|&id| self.belongs(id, set, level, bundle)).collect();
        for field in &wanted {
            self.is_listed[field.index()] = true;
        }
        let group = |id: FieldId| if bundle.is_some() { id } else { self.bundle_of(id) };
        wanted.sort_by_key(|&id| (fields[group(id)].rank, group(id), fields[id].rank, id));
        wanted
            .chunk_by(|&one, &next| group(one) == group(next))
            .map(|group| group.iter().copied().map(Some).collect())
            .collect()
    }
}
