//! Wiktionary as Kaikki.org exports it: a few keys for the reader among many that the wiki needs.

use super::record::{RecordPosition, Walker};
use crate::dictionary::{FieldKind, Fields, Level, NodeId, Purpose, Role};
use crate::read::guess::{Clue, Column};

/// The key, its label and its kind.
const FOR_READERS: [(&str, &str, FieldKind); 17] = [
    ("tags", "", FieldKind::Head),
    ("raw_tags", "", FieldKind::Head),
    ("qualifier", "", FieldKind::Head),
    ("forms.form", "Forms", FieldKind::Form),
    ("forms.tags", "", FieldKind::Comment),
    ("etymology_text", "Etym", FieldKind::Text),
    ("etymology_texts", "Etym", FieldKind::Text),
    ("synonyms.word", "Syn", FieldKind::Form),
    ("antonyms.word", "Ant", FieldKind::Form),
    ("hypernyms.word", "Broader", FieldKind::Form),
    ("hyponyms.word", "Narrower", FieldKind::Form),
    ("derived.word", "Derived", FieldKind::Form),
    ("related.word", "See", FieldKind::Form),
    ("examples.roman", "", FieldKind::Comment),
    ("examples.ref", "", FieldKind::Comment),
    ("notes", "Note", FieldKind::Text),
    ("note", "Note", FieldKind::Text),
];

impl Walker {
    /// The rows of an inflection table stand among the forms of the headword line, and get fields of their own.
    pub fn slot_for_item(&mut self, slot: usize, item: &str) -> usize {
        let list = &self.keys.slots[slot];
        let is_from_table = || {
            ["\"source\"", "\"table-tags\"", "\"inflection-template\""].iter().any(|sign| item.contains(sign))
        };
        if list.path == "forms" && is_from_table() {
            self.keys.slot("inflections", list.standing)
        } else {
            slot
        }
    }

    /// The translations of a whole entry join one of its senses. In one of their own, only its number would print.
    pub fn node_below_entry(&mut self, level: Level) -> NodeId {
        let is_target = level == Level::Target;
        let (node, is_empty) = match self.last_sense {
            Some((sense, is_empty)) if is_target || is_empty => (sense, is_empty),
            _ => (self.builder.child(NodeId::ROOT, level.min(Level::Sense)), true),
        };
        self.last_sense = Some((node, is_empty && is_target));
        if is_target { self.builder.child(node, level) } else { node }
    }

    /// Each dialect has a pronunciation of its own, even where they agree. That prints once.
    pub fn set_sound(&mut self, slot: usize, position: RecordPosition, text: &str) {
        if self.sounds.insert(text.to_owned()) {
            self.set(slot, position.node, text);
        }
    }

    /// A subsense has the glosses of the senses around it before its own. Those print once. False for any other value.
    pub fn nested_glosses(&mut self, slot: usize, position: RecordPosition, raw: &str) -> bool {
        if self.keys.slots[slot].path != "glosses" || position.level == Level::Target {
            return false;
        }
        let Ok(glosses) = serde_json::from_str::<Vec<String>>(raw) else { return false };
        let outer = glosses.iter().take(glosses.len().saturating_sub(1));
        let printed = outer.zip(&self.last_glosses).take_while(|(own, last)| own == last).count();
        if !glosses.is_empty() {
            let target = self.builder.child(position.node, Level::Target);
            self.set(slot, target, &glosses[printed..].join(" "));
        }
        self.last_glosses = glosses;
        true
    }
}

/// The glosses are the meaning, whatever `translation` and `sense` in a table of translations suggest.
pub fn describe_column(column: &mut Column<'_>) {
    if column.name == "glosses" {
        column.role = Some(Role::Translation);
    } else if column.is_in_translation && column.clue.role() != Some(Role::Language) {
        column.clue = Clue::default();
        column.is_nested = true;
    }
}

pub fn describe(fields: &mut Fields) {
    // A format finds a field by its name first, and the table of translations has a `translation`.
    if let Some(glosses) = fields.with_role(Role::Translation) {
        fields.map(Role::Translation.name(), glosses);
    }
    for id in fields.ids() {
        let field = &mut fields[id];
        let key = field
            .name
            .strip_prefix(field.level.name())
            .and_then(|rest| rest.strip_prefix('.'))
            .unwrap_or(&field.name);
        if let Some(inner) = key.strip_prefix("inflections.") {
            field.alias = Some(format!("forms.{inner}"));
        }
        let known = FOR_READERS.iter().find(|(own, ..)| *own == key && field.level < Level::Target);
        let is_for_wiki = ["categories", "templates", "links", "inflections", "wiki", "offsets"]
            .iter()
            .any(|word| key.contains(word));
        match known {
            _ if field.role.is_some() => {}
            Some(&(_, label, kind)) => {
                field.purpose = Purpose::Content;
                field.kind = kind;
                field.listed_as = Some(field.name.clone());
                field.label = Some(label.to_owned());
            }
            None if is_for_wiki => field.purpose = Purpose::Housekeeping,
            None if field.purpose.is_content() => field.purpose = Purpose::Undefined,
            None => {}
        }
    }
}
