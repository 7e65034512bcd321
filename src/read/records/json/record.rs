//! Walks one JSON record into the builder, as serde_json streams it.

use std::fmt;

use foldhash::HashSet;
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::keys::{Keys, MAP_KEY, last_key};
use super::scan::{KeySeed, as_text, scalar, too_deep, without_place};
use crate::dictionary::{Builder, BundleItem, Level, NodeId, Role};
use crate::read::DEEPEST_NESTING;

#[derive(Clone)]
pub struct Walker {
    pub keys: Keys,
    pub builder: Builder,
    /// During the survey: the slots that the current record has filled, and with what.
    pub seen: Option<Vec<(usize, String)>>,
    /// The object being read, in a list that is a bundle.
    item: Option<BundleItem>,
    /// The last word class that was a key in this record, and its node.
    word_class: Option<(usize, NodeId)>,
    /// In Wiktionary's data, the glosses of the sense before.
    pub last_glosses: Vec<String>,
    /// Likewise, the pronunciations of the record.
    pub sounds: HashSet<String>,
    /// Likewise, its last sense, and whether that was made for translations that came before any.
    pub last_sense: Option<(NodeId, bool)>,
    /// A buffer for dotted paths.
    path: String,
}

/// Where in a record a value stands.
#[derive(Clone, Copy)]
pub struct RecordPosition {
    pub node: NodeId,
    pub level: Level,
    depth: usize,
}

impl Walker {
    pub fn new(keys: Keys, builder: Builder) -> Self {
        Self {
            keys,
            builder,
            seen: None,
            item: None,
            word_class: None,
            last_glosses: Vec::new(),
            sounds: HashSet::default(),
            last_sense: None,
            path: String::new(),
        }
    }

    pub fn end_record(&mut self, place: usize) {
        self.word_class = None;
        if self.keys.is_wiktionary {
            self.last_glosses.clear();
            self.sounds.clear();
            self.last_sense = None;
        }
        self.builder.end_record(place);
    }

    /// A seed that reads one record. A bare string is a value for `plain_key`.
    pub fn record(&mut self, plain_key: &'static str) -> NodeSeed<'_> {
        NodeSeed {
            walker: self,
            position: RecordPosition { node: NodeId::ROOT, level: Level::Entry, depth: 0 },
            plain_key,
            list: None,
        }
    }

    pub fn set_map_key(&mut self, path: &str, word: &str) {
        self.keys.is_map = true;
        let slot = self.keys.slot(path, Level::Entry);
        self.set(slot, NodeId::ROOT, word);
    }

    pub fn set(&mut self, slot: usize, node: NodeId, text: &str) {
        let field = self.keys.field(slot, &mut self.builder);
        match self.item {
            Some(item) if self.builder.fields[field].bundle.is_some() => {
                self.builder.set_in_item(item, field, text.into())
            }
            _ => self.builder.set(node, field, text),
        }
        if self.keys.has_word_classes && self.keys.slots[slot].is_word_class && !text.trim().is_empty() {
            self.add_sense(slot, text);
        }
        if let Some(seen) = &mut self.seen {
            seen.push((slot, text.to_owned()));
        }
    }

    fn add_sense(&mut self, slot: usize, meaning: &str) {
        let builder = &mut self.builder;
        let [Some(class), Some(definition)] =
            [Role::PartOfSpeech, Role::Definition].map(|role| builder.fields.with_role(role))
        else {
            return;
        };
        let hom = match self.word_class {
            Some((last, hom)) if last == slot => hom,
            _ => {
                let hom = builder.child(NodeId::ROOT, Level::Hom);
                builder.set(hom, class, last_key(&self.keys.slots[slot].path));
                hom
            }
        };
        self.word_class = Some((slot, hom));
        let sense = builder.child(hom, Level::Sense);
        builder.set(sense, definition, meaning);
    }

    /// Takes in a value that holds no nodes: text, a list of values, or an object of dotted fields.
    fn plain(&mut self, slot: usize, position: RecordPosition, raw: &str) -> serde_json::Result<()> {
        if !raw.starts_with(['[', '{']) {
            if self.keys.is_wiktionary && self.keys.slots[slot].path == "sounds.ipa" {
                self.set_sound(slot, position, &scalar(raw)?);
            } else {
                self.set(slot, position.node, &scalar(raw)?);
            }
            return Ok(());
        }
        if self.keys.slots[slot].has_data_keys {
            self.set(slot, position.node, &as_text(raw)?);
            return Ok(());
        }
        if self.keys.is_wiktionary && self.nested_glosses(slot, position, raw) {
            return Ok(());
        }
        if position.depth >= DEEPEST_NESTING {
            return Err(de::Error::custom(too_deep()));
        }
        let position = RecordPosition { depth: position.depth + 1, ..position };
        serde_json::Deserializer::from_str(raw).deserialize_any(ValueVisitor { walker: self, slot, position })
    }

    fn is_translation(&self, slot: usize) -> bool {
        let slot = &self.keys.slots[slot];
        match slot.field {
            Some(field) if self.seen.is_none() => self.builder.fields[field].role == Some(Role::Translation),
            _ => Role::from_name(&slot.path) == Some(Role::Translation),
        }
    }

    fn check_size<E: de::Error>(&self) -> Result<(), E> {
        if self.builder.is_overfull() {
            Err(E::custom(format!("there are more than {} different keys", crate::dictionary::MOST_FIELDS)))
        } else {
            Ok(())
        }
    }
}

fn rethrown<E: de::Error>(cause: serde_json::Error) -> E {
    E::custom(without_place(&cause))
}

/// A record, a list of nodes in it, or one such node.
pub struct NodeSeed<'w> {
    walker: &'w mut Walker,
    position: RecordPosition,
    /// The field for a bare string in this place.
    plain_key: &'static str,
    /// The slot and level of a list; each value in it gets a new node below `position`.
    list: Option<(usize, Level)>,
}

impl NodeSeed<'_> {
    fn open(&mut self) -> RecordPosition {
        let Some((slot, level)) = self.list else { return self.position };
        self.walker.keys.slots[slot].has_nodes = true;
        if self.walker.keys.has_word_classes {
            return RecordPosition { level, ..self.position };
        }
        let node = if self.walker.keys.is_wiktionary && self.position.level == Level::Entry {
            self.walker.node_below_entry(level)
        } else {
            self.walker.builder.child(self.position.node, level)
        };
        RecordPosition { node, level, ..self.position }
    }

    fn text<E>(mut self, text: &str) -> Result<(), E> {
        self.walker.keys.has_bare_values |= self.walker.seen.is_some();
        if !text.trim().is_empty() {
            let position = self.open();
            let slot = self.walker.keys.slot(self.plain_key, position.level);
            self.walker.set(slot, position.node, text);
        }
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for NodeSeed<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        if !self.walker.keys.has_bare_values || self.list.is_none() {
            return deserializer.deserialize_any(self);
        }
        // Slower, but only the raw text tells 1.10 from 1.1.
        let raw = <&RawValue>::deserialize(deserializer)?.get();
        if !raw.starts_with(['[', '{']) {
            return self.text(&scalar(raw).map_err(rethrown)?);
        }
        if self.position.depth >= DEEPEST_NESTING {
            return Err(de::Error::custom(too_deep()));
        }
        let node =
            NodeSeed { position: RecordPosition { depth: self.position.depth + 1, ..self.position }, ..self };
        serde_json::Deserializer::from_str(raw).deserialize_any(node).map_err(rethrown)
    }
}

impl<'de> Visitor<'de> for NodeSeed<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        let position = self.open();
        let walker = self.walker;
        while let Some(key) = map.next_key_seed(KeySeed)? {
            let slot = walker.keys.next(&key, position.level);
            match walker.keys.slots[slot].nodes {
                Some(level) => {
                    let is_translation =
                        level == Level::Target && !key.to_ascii_lowercase().starts_with(['d', 'm', 's']);
                    let plain_key = if is_translation { Role::Translation } else { Role::Definition }.name();
                    map.next_value_seed(NodeSeed { walker, position, plain_key, list: Some((slot, level)) })?;
                }
                None => {
                    walker.plain(slot, position, map.next_value::<&RawValue>()?.get()).map_err(rethrown)?
                }
            }
            walker.check_size()?;
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let Self { walker, position, plain_key, list } = self;
        if list.is_none() {
            return Err(de::Error::custom("expected an object, as in the records before, but found a list"));
        }
        while items.next_element_seed(NodeSeed { walker, position, plain_key, list })?.is_some() {}
        Ok(())
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.text(text)
    }

    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.text(&value.to_string())
    }

    fn visit_i64<E>(self, value: i64) -> Result<(), E> {
        self.text(&value.to_string())
    }

    fn visit_u64<E>(self, value: u64) -> Result<(), E> {
        self.text(&value.to_string())
    }

    fn visit_f64<E>(self, value: f64) -> Result<(), E> {
        self.text(&format!("{value:?}"))
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }
}

/// A list or an object under a key that opens no level.
struct ValueVisitor<'w> {
    walker: &'w mut Walker,
    slot: usize,
    position: RecordPosition,
}

impl<'de> Visitor<'de> for ValueVisitor<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let Self { walker, slot, position } = self;
        let makes_targets = position.level < Level::Target && walker.is_translation(slot);
        let outer_item = walker.item;
        while let Some(item) = items.next_element::<&RawValue>()? {
            let slot = if walker.keys.is_wiktionary { walker.slot_for_item(slot, item.get()) } else { slot };
            let is_target = makes_targets
                && !item.get().starts_with(['[', '{'])
                && !matches!(item.get(), "null" | "\"\"");
            let node =
                if is_target { walker.builder.child(position.node, Level::Target) } else { position.node };
            if item.get().starts_with('{') {
                walker.keys.slots[slot].has_objects = true;
                if let Some(bundle) = walker.keys.slots[slot].bundle {
                    walker.item = Some(walker.builder.next_item(node, bundle));
                }
            }
            walker.plain(slot, RecordPosition { node, ..position }, item.get()).map_err(rethrown)?;
            walker.item = outer_item;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Self { walker, slot, position } = self;
        while let Some(key) = map.next_key_seed(KeySeed)? {
            let mut path = std::mem::take(&mut walker.path);
            path.clear();
            path.extend([&walker.keys.slots[slot].path, ".", &key]);
            let inner = walker.keys.next(&path, position.level);
            walker.path = path;
            walker.plain(inner, position, map.next_value::<&RawValue>()?.get()).map_err(rethrown)?;
            walker.check_size()?;
        }
        Ok(())
    }
}

impl Walker {
    /// Reads what a map gives for `word`: a translation, a list of them, or a record.
    pub fn mapped_value(&mut self, raw: &str) -> serde_json::Result<()> {
        if raw.starts_with('{') {
            return self.record(MAP_KEY).deserialize(&mut serde_json::Deserializer::from_str(raw));
        }
        let slot = self.keys.slot(Role::Translation.name(), Level::Entry);
        self.plain(slot, RecordPosition { node: NodeId::ROOT, level: Level::Entry, depth: 0 }, raw)
    }
}
