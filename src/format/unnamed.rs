//! Gives each `<each field>` its share of the fields that the format does not name.

use super::bind::{Binding, Bound};
use super::tree::{Each, FieldSet, Node, Over, Sections, ValueSource};
use crate::dictionary::{FieldId, FieldKind, Level, Purpose};

/// How a format deals with a field.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    None,
    /// Only in an `<else>`, so mostly not at all.
    Fallback,
    Named,
    /// It is the first of a bundle that an `<each name>` goes through.
    ByItem,
}

struct Distributor<'a> {
    binding: Binding<'a>,
    uses: Vec<Use>,
    /// Each `<each field>` of the format.
    sets: Vec<(FieldSet, Level)>,
    is_listed: Vec<bool>,
    /// For each field, those that are tested before the `<else>` that it stands in.
    rivals: Vec<Vec<FieldId>>,
}

/// A field that does not print, though it is not plainly housekeeping.
#[derive(Debug, Clone)]
pub struct LeftOut {
    pub field: FieldId,
    /// If there are any, it is left out only where one of these is filled.
    pub rivals: Vec<FieldId>,
}

pub fn distribute(sections: &mut Sections<Bound>, binding: Binding<'_>) -> Vec<LeftOut> {
    let count = binding.fields.ids().count();
    let mut distributor = Distributor {
        binding,
        uses: vec![Use::None; count],
        sets: Vec::new(),
        is_listed: vec![false; count],
        rivals: vec![Vec::new(); count],
    };
    binding.group_by.into_iter().for_each(|field| distributor.note(field, Use::Named));
    sections.0.iter().for_each(|nodes| distributor.survey(nodes, Use::Named));
    sections.0.iter_mut().for_each(|nodes| distributor.fill(nodes, None));
    let left_out = binding.fields.iter().filter(|&(id, field)| {
        let is_printed = distributor.is_listed[id.index()] || distributor.uses[id.index()] > Use::Fallback;
        !is_printed
            && (field.purpose.is_content() || field.purpose == Purpose::Undefined)
            && !distributor.is_in_hidden_bundle(id)
    });
    left_out.map(|(field, _)| LeftOut { field, rivals: distributor.rivals[field.index()].clone() }).collect()
}

impl Distributor<'_> {
    fn note(&mut self, field: FieldId, how: Use) {
        self.uses[field.index()] = self.uses[field.index()].max(how);
    }

    fn bundle_of(&self, field: FieldId) -> FieldId {
        let fields = self.binding.fields;
        fields[field].bundle.filter(|&first| fields[first].level == fields[field].level).unwrap_or(field)
    }

    fn is_in_hidden_bundle(&self, field: FieldId) -> bool {
        self.binding.fields[self.bundle_of(field)].purpose == Purpose::Hidden
    }

    fn survey(&mut self, nodes: &[Node<Bound>], how: Use) {
        for node in nodes {
            for value in node.values() {
                if let ValueSource::Field(Some(field)) = value {
                    self.note(*field, how);
                }
            }
            match node {
                Node::Each(Each { over: Over::Items(fields), .. }, _) if let Some(field) = &fields[0] => {
                    self.note(*field, how);
                    self.note(self.bundle_of(*field), if how == Use::Named { Use::ByItem } else { how });
                }
                Node::Each(Each { over: Over::Fields(set, _), level, .. }, _) => {
                    self.sets.push((*set, *level))
                }
                _ => {}
            }
            match node {
                Node::If { condition, then, otherwise } => {
                    if let ValueSource::Field(Some(tested)) = condition.value {
                        let mut add = |value: &ValueSource<Bound>| {
                            if let ValueSource::Field(Some(field)) = value {
                                self.rivals[field.index()].push(tested)
                            }
                        };
                        Node::walk(otherwise, &mut |node| node.values().for_each(&mut add));
                    }
                    self.survey(then, how);
                    self.survey(otherwise, Use::Fallback);
                }
                Node::Repeat(_, body) | Node::Styled(_, body) | Node::Flow(_, body) | Node::Each(_, body) => {
                    self.survey(body, how)
                }
                _ => {}
            }
        }
    }

    /// `bundle` is the one whose item the nodes are in.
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
                Node::Repeat(_, body) | Node::Styled(_, body) | Node::Flow(_, body) => {
                    self.fill(body, bundle)
                }
                _ => {}
            }
        }
        nodes.retain(|node| !matches!(node, Node::Each(Each { over: Over::Fields(_, groups), .. }, _) if groups.is_empty()));
        nodes.dedup_by(|one, other| matches!((one, other), (Node::Blank, Node::Blank)));
    }

    fn groups(&mut self, set: FieldSet, level: Level, bundle: Option<FieldId>) -> Vec<Vec<Bound>> {
        let fields = self.binding.fields;
        let is_wanted = |&id: &FieldId| {
            let (field, first, how) = (&fields[id], self.bundle_of(id), self.uses[id.index()]);
            let own_set = match field.kind {
                FieldKind::Head => FieldSet::Head,
                FieldKind::Meaning | FieldKind::Taxon => FieldSet::Meaning,
                _ => FieldSet::Other,
            };
            let has_own_set = first == id && self.sets.contains(&(own_set, level));
            let may_be_here = field.level == level
                || set == FieldSet::Other && field.level > level && field.usage.has_items_from_above;
            let is_here = match bundle {
                Some(bundle) => first == bundle,
                None => may_be_here && self.uses[first.index()] != Use::ByItem,
            };
            let is_in_set = match set {
                FieldSet::Shown => {
                    how <= Use::Fallback && [id, first].iter().any(|&id| fields[id].purpose == Purpose::Shown)
                }
                _ => how == Use::None && set == if has_own_set { own_set } else { FieldSet::Other },
            };
            is_here && is_in_set && field.purpose.is_content() && !self.is_in_hidden_bundle(id)
        };
        let mut wanted: Vec<FieldId> = fields.ids().filter(is_wanted).collect();
        wanted.iter().for_each(|field| self.is_listed[field.index()] = true);
        let group = |id: FieldId| if bundle.is_some() { id } else { self.bundle_of(id) };
        wanted.sort_by_key(|&id| (fields[group(id)].rank, group(id), fields[id].rank, id));
        wanted
            .chunk_by(|&one, &next| group(one) == group(next))
            .map(|group| group.iter().copied().map(Some).collect())
            .collect()
    }
}
