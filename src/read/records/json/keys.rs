//! What the keys of JSON records mean: which field each fills, and on which level that lies.
//!
//! The first records are read twice. The survey only notes which keys there are, and where; the
//! plan made from it then holds for the whole file.

use foldhash::{HashMap, HashSet};

use crate::dictionary::{About, Builder, Field, FieldId, Grouping, Level, Role, loose};
use crate::read::ReadOptions;
use crate::read::guess::columns::assign_roles;

/// A key, or a dotted path of keys, as it stands on one level.
#[derive(Debug, Clone)]
pub struct Slot {
    pub path: String,
    pub standing: Level,
    /// The level of the nodes, if a list under this key holds nodes.
    pub nodes: Option<Level>,
    /// Whether it has been seen with such a list.
    pub has_nodes: bool,
    pub field: Option<FieldId>,
    /// The key that came next last time, which saves most lookups.
    pub follower: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Keys {
    pub slots: Vec<Slot>,
    by_path: [HashMap<String, usize>; 4],
    /// By [`loose`] name: the fields that were planned.
    planned: HashMap<String, Vec<FieldId>>,
    /// For flat records, where any key without a role is on the target level.
    is_flat: bool,
    are_meanings_homs: bool,
    /// Whether the survey met text or a number where a node might stand.
    pub has_bare_values: bool,
}

/// The fields of the native `"fields"` object.
pub type Declared = Vec<(String, Level)>;

impl Keys {
    pub fn new(are_meanings_homs: bool) -> Self {
        Self { are_meanings_homs, ..Self::default() }
    }

    pub fn slot(&mut self, path: &str, standing: Level) -> usize {
        if let Some(&slot) = self.by_path[standing as usize].get(path) {
            return slot;
        }
        let natural = match loose(path).as_str() {
            "homs" | "homonyms" | "homographs" => Some(Level::Hom),
            "meanings" if self.are_meanings_homs => Some(Level::Hom),
            "senses" | "meanings" | "definitions" | "defs" => Some(Level::Sense),
            "targets" | "translations" | "templates" | "equivalents" => Some(Level::Target),
            _ => None,
        };
        let nodes = natural.and_then(|level| Some(level.max(standing.below()?)));
        self.slots.push(Slot {
            path: path.to_owned(),
            standing,
            nodes,
            has_nodes: false,
            field: None,
            follower: 0,
        });
        self.by_path[standing as usize].insert(path.to_owned(), self.slots.len() - 1);
        self.slots.len() - 1
    }

    pub fn field(&mut self, slot: usize, builder: &mut Builder) -> FieldId {
        let Slot { path, standing, field, .. } = &mut self.slots[slot];
        *field.get_or_insert_with(|| {
            let planned = self.planned.get(&loose(path)).map(Vec::as_slice).unwrap_or_default();
            let on_level = planned.iter().find(|&&id| builder.fields[id].level == *standing);
            on_level.or(planned.first()).copied().unwrap_or_else(|| {
                let role = Role::from_name(path).filter(|&role| role != Role::Headword);
                let level = field_level(role, *standing, self.is_flat);
                // The role is given at the end, so that it does not depend on who read this part.
                builder.add_field(Field { separator: ", ", ..Field::new(path, level, None) })
            })
        })
    }

    /// Takes over the fields that another reader of the same file has added to `builder`.
    pub fn adopt(&mut self, other: &Self, builder: &Builder) {
        for theirs in other.slots.iter().filter(|slot| slot.field.is_some()) {
            let slot = self.slot(&theirs.path, theirs.standing);
            if self.slots[slot].field.is_none() && !self.planned.contains_key(&loose(&theirs.path)) {
                let level = field_level(
                    Role::from_name(&theirs.path).filter(|&role| role != Role::Headword),
                    theirs.standing,
                    self.is_flat,
                );
                let same = builder
                    .fields
                    .iter()
                    .find(|(_, field)| field.name == theirs.path && field.level == level);
                self.slots[slot].field = same.map(|(id, _)| id);
            }
        }
    }
}

fn field_level(role: Option<Role>, standing: Level, is_flat: bool) -> Level {
    match role {
        Some(Role::Translation) => Level::Target,
        _ if is_flat && standing == Level::Entry => role.map_or(Level::Target, Role::level),
        _ => standing,
    }
}

/// What the survey found.
pub struct Survey {
    pub keys: Keys,
    /// The [`loose`] names that stood on two levels of one record, and so mean two things.
    pub ambiguous: HashSet<String>,
}

/// The path under which the key of a map from words is filed.
pub const MAP_KEY: &str = "Headword";

pub fn plan(
    survey: &Survey,
    declared: &Declared,
    mut about: About,
    options: &ReadOptions,
) -> (Keys, Builder) {
    let is_flat = declared.is_empty() && !survey.keys.slots.iter().any(|slot| slot.has_nodes);
    let mut wanted: Vec<(&str, Level)> =
        declared.iter().map(|(name, level)| (name.as_str(), *level)).collect();
    let mut position: HashMap<String, usize> =
        wanted.iter().enumerate().map(|(at, (name, _))| (loose(name), at)).collect();
    let mut used: Vec<&Slot> = survey.keys.slots.iter().filter(|slot| slot.field.is_some()).collect();
    used.sort_by_key(|slot| slot.field);
    let mut may_head = vec![false; wanted.len()];
    for slot in used {
        let name = loose(&slot.path);
        let at = match position.get(&name) {
            Some(&at) if at < declared.len() => at,
            Some(&at) if !survey.ambiguous.contains(&name) => {
                wanted[at].1 = wanted[at].1.max(slot.standing);
                at
            }
            _ => {
                position.insert(name, wanted.len());
                wanted.push((&slot.path, slot.standing));
                may_head.push(false);
                wanted.len() - 1
            }
        };
        may_head[at] |= slot.standing == Level::Entry;
    }
    let mut wanted: Vec<_> = wanted
        .into_iter()
        .zip(may_head)
        .enumerate()
        .map(|(at, ((name, level), may_head))| {
            (name, level, may_head || level == Level::Entry, at < declared.len())
        })
        .collect();
    wanted.sort_by_key(|&(_, _, may_head, _)| !may_head);

    let names: Vec<&str> = wanted.iter().map(|&(name, level, ..)| meaning(name, level)).collect();
    let candidates = wanted.iter().filter(|(_, _, may_head, _)| *may_head).count();
    let roles = assign_roles(&names, candidates, options, &mut about);

    let mut builder = Builder::new(if is_flat { Grouping::ByValue } else { Grouping::AsGiven });
    builder.about = about;
    let mut keys = Keys {
        is_flat,
        has_bare_values: survey.keys.has_bare_values,
        ..Keys::new(survey.keys.are_meanings_homs)
    };
    for ((name, standing, _, is_declared), role) in wanted.into_iter().zip(roles) {
        let level = if is_declared { standing } else { field_level(role, standing, is_flat) };
        let siblings = keys.planned.entry(loose(name)).or_default();
        let name = if siblings.is_empty() { name.to_owned() } else { format!("{}.{name}", level.name()) };
        siblings.push(builder.add_field(Field { separator: ", ", ..Field::new(&name, level, role) }));
    }
    (keys, builder)
}

/// Inside a translation, `word` is the translation; inside a sense, `text` is the definition.
fn meaning(name: &str, level: Level) -> &str {
    match (loose(name).as_str(), level) {
        ("word" | "term" | "text" | "value", Level::Target) => "equivalent",
        ("text" | "value", Level::Sense) => "explanation",
        _ => name,
    }
}

/// Gives roles to the keys that first appeared after the survey.
pub fn give_late_roles(builder: &mut Builder, planned: usize) {
    let late: Vec<_> = builder
        .fields
        .iter()
        .skip(planned)
        .filter_map(|(id, field)| Some((id, Role::from_name(&field.name)?)))
        .collect();
    for (id, role) in late {
        if builder.fields.with_role(role).is_none() && role != Role::Headword {
            builder.fields[id].role = Some(role);
        }
    }
}
