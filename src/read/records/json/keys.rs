//! What the keys of JSON records mean: which field each fills, and on which level that lies.

use foldhash::{HashMap, HashSet};

use crate::dictionary::{Builder, Field, FieldId, Level, Role, loose};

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
    /// Whether it has been seen with a list of objects that are no nodes.
    pub has_objects: bool,
    /// The first field of the bundle that those objects are the items of.
    pub bundle: Option<FieldId>,
    /// The key is a word class, and its values are what the word means as one.
    pub is_word_class: bool,
    /// The keys of its objects differ from entry to entry, and so are a part of the value.
    pub has_data_keys: bool,
    /// For each level, the key that came next last time, which saves most lookups.
    followers: [usize; 4],
    /// As JSON spells it, after the first quote.
    spelling: String,
}

#[derive(Debug, Clone, Default)]
pub struct Keys {
    pub slots: Vec<Slot>,
    by_path: [HashMap<String, usize>; 4],
    /// The slot of the key read last.
    last: usize,
    /// By [`loose`] name: the fields that were planned.
    pub planned: HashMap<String, Vec<FieldId>>,
    /// For flat records, where any key without a role is on the target level.
    pub is_flat: bool,
    /// Whether the records stand under the keys of a map.
    pub is_map: bool,
    /// Whether the meanings stand under keys such as `noun`.
    pub has_word_classes: bool,
    pub are_meanings_homs: bool,
    pub is_wiktionary: bool,
    /// The paths of the objects whose keys are data.
    pub with_data_keys: HashSet<String>,
    /// Whether the survey met text or a number where a node might stand.
    pub has_bare_values: bool,
}

/// The fields of the native `"fields"` object.
pub type DeclaredFields = Vec<(String, Level)>;

impl Keys {
    /// Keys with no slots yet, for the same file.
    pub fn afresh(&self) -> Self {
        let with_data_keys = self.with_data_keys.clone();
        Self {
            are_meanings_homs: self.are_meanings_homs,
            is_wiktionary: self.is_wiktionary,
            with_data_keys,
            ..Self::default()
        }
    }

    pub fn for_file(text: &str, are_meanings_homs: bool) -> Self {
        let head = &text[..text.floor_char_boundary(1 << 19)];
        let is_wiktionary =
            ["\"lang_code\":", "\"senses\":", "\"glosses\":"].iter().all(|key| head.contains(key));
        Self { are_meanings_homs, is_wiktionary, ..Self::default() }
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
            has_objects: false,
            bundle: None,
            is_word_class: false,
            has_data_keys: self.with_data_keys.contains(path),
            followers: [0; 4],
            spelling: serde_json::Value::from(path).to_string().split_off(1),
        });
        self.by_path[standing as usize].insert(path.to_owned(), self.slots.len() - 1);
        self.slots.len() - 1
    }

    #[inline]
    fn expected(&self, standing: Level) -> Option<(usize, &Slot)> {
        let index = self.slots.get(self.last)?.followers[standing as usize];
        let slot = &self.slots[index];
        (slot.standing == standing).then_some((index, slot))
    }

    /// Like [`Self::slot`], for the key that is read next.
    pub fn next(&mut self, path: &str, standing: Level) -> usize {
        let expected = self.expected(standing).filter(|(_, slot)| slot.path == path).map(|(index, _)| index);
        let slot = expected.unwrap_or_else(|| self.slot(path, standing));
        self.slots[self.last].followers[standing as usize] = slot;
        self.last = slot;
        slot
    }

    /// Like [`Self::next`], if `json` goes on with the expected key and its last quote. Gives their length too.
    #[inline]
    pub fn expected_at(&mut self, json: &[u8], standing: Level) -> Option<(usize, usize)> {
        let (index, Slot { spelling, .. }) = self.expected(standing)?;
        let length = json.starts_with(spelling.as_bytes()).then_some(spelling.len())?;
        self.last = index;
        Some((index, length))
    }

    pub fn field(&mut self, slot: usize, builder: &mut Builder) -> FieldId {
        let Slot { path, standing, field, .. } = &mut self.slots[slot];
        *field.get_or_insert_with(|| {
            let planned = self.planned.get(&loose(path)).map(Vec::as_slice).unwrap_or_default();
            let on_level = planned.iter().find(|&&id| builder.fields[id].level == *standing);
            on_level.or(planned.first()).copied().unwrap_or_else(|| {
                let level = level_of_late(path, *standing, self.is_flat);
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
                let level = level_of_late(&theirs.path, theirs.standing, self.is_flat);
                let same = builder
                    .fields
                    .iter()
                    .find(|(_, field)| field.name == theirs.path && field.level == level);
                self.slots[slot].field = same.map(|(id, _)| id);
            }
        }
    }
}

/// For a key that the survey did not meet.
fn level_of_late(path: &str, standing: Level, is_flat: bool) -> Level {
    field_level(Role::from_name(path).filter(|&role| role != Role::Headword), standing, is_flat)
}

pub fn field_level(role: Option<Role>, standing: Level, is_flat: bool) -> Level {
    match role {
        Some(Role::Translation) => Level::Target,
        _ if is_flat && standing == Level::Entry => role.map_or(Level::Target, Role::level),
        _ => standing,
    }
}

/// The path under which the key of a map from words is filed.
pub const MAP_KEY: &str = "Headword";

/// `adj.` of `meanings.adj.`.
pub fn last_key(path: &str) -> &str {
    path.trim_end_matches('.').rfind('.').map_or(path, |dot| &path[dot + 1..])
}
