//! From the first records to the fields.
//!
//! Those records are read twice. The survey notes which keys there are, where, and with what values;
//! the plan made from it then holds for the whole file.

use foldhash::{HashMap, HashSet};

use super::keys::{Keys, MAP_KEY, Slot, field_level, last_key};
use super::shape::Wrapper;
use super::wiktionary;
use crate::diagnostic::Warnings;
use crate::dictionary::{Builder, Field, FieldId, FieldKind, Fields, Grouping, Level, Purpose, Role, loose};
use crate::read::guess::{self, Clue, Column, Guess, Profile};
use crate::read::{ReadOptions, columns};

#[derive(Default)]
pub struct KeySurvey {
    /// The [`loose`] names that stood on two levels of one record, and so mean two things.
    ambiguous: HashSet<String>,
    /// For each record of the sample, the first value of each slot that it fills.
    sample: Vec<Vec<(usize, String)>>,
}

/// A field that is to be.
struct Wanted<'a> {
    name: &'a str,
    standing: Level,
    is_declared: bool,
    may_head: bool,
    slots: Vec<usize>,
}

impl KeySurvey {
    pub fn add(&mut self, mut seen: Vec<(usize, String)>, keys: &Keys, is_sampled: bool) {
        let path = |(slot, _): &(usize, String)| &keys.slots[*slot].path;
        seen.sort_by_key(|value| (path(value), value.0));
        seen.dedup_by_key(|(slot, _)| *slot);
        let twice = seen.windows(2).filter(|pair| path(&pair[0]) == path(&pair[1]));
        // A translation is the same thing on whatever level it stands.
        let names = twice.map(|pair| loose(path(&pair[0])));
        self.ambiguous.extend(names.filter(|name| Role::from_name(name) != Some(Role::Translation)));
        if is_sampled {
            self.sample.push(seen);
        }
    }

    /// The paths of the objects in which no key is common, and few are the names of fields.
    pub fn objects_with_data_keys(&self, found: &Keys, options: &ReadOptions) -> HashSet<String> {
        // For each object, how many records have it, and how many have each of its keys.
        let mut objects: HashMap<&str, (usize, HashMap<&str, usize>)> = HashMap::default();
        for record in &self.sample {
            let paths = record.iter().map(|(slot, _)| found.slots[*slot].path.as_str());
            let members = paths.flat_map(|path| {
                path.match_indices('.').take(4).map(move |(dot, _)| {
                    (&path[..dot], path[dot + 1..].split('.').next().unwrap_or_default())
                })
            });
            let mut members = Vec::from_iter(members);
            members.sort_unstable();
            members.dedup();
            for members in members.chunk_by(|one, next| one.0 == next.0) {
                let (records, keys) = objects.entry(members[0].0).or_default();
                *records += 1;
                members.iter().for_each(|&(_, key)| *keys.entry(key).or_default() += 1);
            }
        }
        let is_field = |key: &&&str| Clue::from_name(key).weight() > 0 || columns::is_word_class(key);
        let has_data_keys = |(path, (records, keys)): &(&str, (usize, HashMap<&str, usize>))| {
            keys.len() > 3
                && 2 * keys.len() > *records
                && keys.values().all(|uses| 2 * uses <= *records)
                && 3 * keys.keys().filter(is_field).count() < keys.len()
                && !options
                    .wanted_names
                    .iter()
                    .any(|name| name.strip_prefix(path).is_some_and(|rest| rest.starts_with('.')))
        };
        objects.into_iter().filter(has_data_keys).map(|(path, _)| path.to_owned()).collect()
    }

    pub fn plan(
        &self,
        found: &Keys,
        wrapper: &Wrapper,
        file: &str,
        options: &ReadOptions,
        warnings: &mut Warnings,
    ) -> (Keys, Builder) {
        let mut wanted = self.wanted(found, wrapper);
        let is_class = |wanted: &Wanted<'_>| columns::is_word_class(last_key(wanted.name));
        let names_meaning = |wanted: &Wanted<'_>| {
            let clue = Clue::from_name(wanted.name);
            !is_class(wanted)
                && (clue.is_language()
                    || matches!(clue.role(), Some(Role::Translation | Role::Definition | Role::PartOfSpeech)))
        };
        // Where each record has every class, those are forms of the word, and not what it means.
        let classes = wanted.iter().filter(|wanted| is_class(wanted));
        let is_filled = |record: &Vec<(usize, String)>, class: &Wanted<'_>| {
            record.iter().any(|(slot, _)| class.slots.contains(slot))
        };
        let has_word_classes = classes.clone().count() > 1
            && !wanted.iter().any(names_meaning)
            && !classes.clone().all(|class| self.sample.iter().all(|record| is_filled(record, class)));
        if has_word_classes {
            let made = |role: Role| Wanted {
                name: role.name(),
                standing: role.level(),
                is_declared: true,
                may_head: false,
                slots: Vec::new(),
            };
            wanted.extend([Role::PartOfSpeech, Role::Definition].map(made));
        }
        let mut columns = self.columns(&wanted, found.is_map);
        if has_word_classes {
            for (column, wanted) in columns.iter_mut().zip(&wanted) {
                column.is_hidden = is_class(wanted);
                if wanted.slots.is_empty() {
                    column.role = column.clue.role();
                }
            }
        }
        if found.is_wiktionary {
            columns.iter_mut().for_each(wiktionary::describe_column);
        }
        let guess = Guess::new(&columns, options);
        guess.tell_of_doubt(file, warnings);

        let is_flat = wrapper.declared.is_empty()
            && !has_word_classes
            && !found.slots.iter().any(|slot| slot.has_nodes);
        let grouping = if is_flat { Grouping::ByValue } else { Grouping::AsGiven };
        let mut builder = Builder::with_places(grouping, options.keeps_places);
        builder.about = wrapper.about.clone();
        builder.decodes_entities = !options.keep_html;
        let mut keys = found.afresh();
        keys.is_flat = is_flat;
        keys.has_word_classes = has_word_classes;
        keys.has_bare_values = found.has_bare_values;
        let mut fields = Vec::new();
        for (at, Wanted { name, standing, is_declared, slots, .. }) in wanted.iter().enumerate() {
            let role = guess.role(at);
            let level = if *is_declared { *standing } else { field_level(role, *standing, is_flat) };
            let siblings = keys.planned.entry(loose(name)).or_default();
            let name = guess.name(at);
            let name = if siblings.is_empty() { name.to_owned() } else { format!("{}.{name}", level.name()) };
            let field = builder.add_field(Field { separator: ", ", ..Field::new(&name, level, role) });
            siblings.push(field);
            fields.push(field);
            if columns[at].is_hidden {
                for Slot { path, standing, .. } in slots.iter().map(|&slot| &found.slots[slot]) {
                    let slot = keys.slot(path, *standing);
                    keys.slots[slot].is_word_class = true;
                }
            }
        }
        guess.describe(&mut builder, &fields);
        guess.record(&mut builder.about.guesses, false);
        for (wanted, &id) in wanted.iter().zip(&fields) {
            label_twin(&mut builder.fields[id], wanted.name);
            // These names are ours, and so are translated.
            if wanted.name == MAP_KEY || has_word_classes && wanted.slots.is_empty() {
                builder.fields[id].has_users_label = false;
            }
        }
        columns::describe_numbered(&mut builder.fields, &fields);
        bundle(found, &wanted, &fields, &mut keys, &mut builder);
        (keys, builder)
    }

    /// Those that may be the headword come first.
    fn wanted<'a>(&self, found: &'a Keys, wrapper: &'a Wrapper) -> Vec<Wanted<'a>> {
        let new = |name, standing, is_declared| Wanted {
            name,
            standing,
            is_declared,
            may_head: standing == Level::Entry,
            slots: Vec::new(),
        };
        let mut wanted: Vec<_> =
            wrapper.declared.iter().map(|(name, level)| new(name.as_str(), *level, true)).collect();
        let mut position: HashMap<String, usize> =
            wanted.iter().enumerate().map(|(at, wanted)| (loose(wanted.name), at)).collect();
        let mut used: Vec<_> =
            found.slots.iter().enumerate().filter(|(_, slot)| slot.field.is_some()).collect();
        used.sort_by_key(|(_, slot)| slot.field);
        for (index, slot) in used {
            let name = loose(&slot.path);
            let at = match position.get(&name) {
                Some(&at) if wanted[at].is_declared => at,
                Some(&at) if !self.ambiguous.contains(&name) => {
                    wanted[at].standing = wanted[at].standing.max(slot.standing);
                    at
                }
                _ => {
                    position.insert(name, wanted.len());
                    wanted.push(new(&slot.path, slot.standing, false));
                    wanted.len() - 1
                }
            };
            wanted[at].may_head |= slot.standing == Level::Entry;
            wanted[at].slots.push(index);
        }
        wanted.sort_by_key(|wanted| !wanted.may_head);
        wanted
    }

    fn columns<'a>(&'a self, wanted: &[Wanted<'a>], is_map: bool) -> Vec<Column<'a>> {
        let column = |wanted: &Wanted<'a>| {
            let clue = Clue::from_name(meaning(wanted.name, wanted.standing));
            Column {
                clue,
                may_head: wanted.may_head,
                is_nested: last_key(wanted.name) != wanted.name,
                is_in_translation: wanted.standing == Level::Target && !wanted.is_declared,
                ..Column::new(wanted.name, vec![""; self.sample.len()])
            }
        };
        let mut columns: Vec<_> = wanted.iter().map(column).collect();
        let slots = wanted
            .iter()
            .enumerate()
            .flat_map(|(at, wanted)| wanted.slots.iter().map(move |&slot| (slot, at)));
        let column_of: HashMap<usize, usize> = slots.collect();
        for (row, record) in self.sample.iter().enumerate() {
            for (at, value) in record.iter().filter_map(|(slot, value)| Some((*column_of.get(slot)?, value)))
            {
                columns[at].values[row] = value.trim();
            }
        }
        // The keys of a map may be mere numbers, or the topics under which its records stand.
        if is_map && let Some(keys) = columns.iter_mut().find(|column| column.name == MAP_KEY) {
            keys.is_map_key = true;
            if Profile::of(&keys.values).is_repetitive() {
                keys.name = "Heading";
                keys.clue = Clue::default();
            } else {
                keys.clue = Clue::from_name("word");
            }
        }
        columns
    }
}

/// A key that stands on two levels has a second field, such as `sense.note`. A reader needs only the key.
fn label_twin(field: &mut Field, key: &str) {
    if field.role.is_none() && field.name != key {
        field.listed_as = field.listed_as.take().or(Some(field.name.clone()));
        field.label = Some(key.replace(['_', '.'], " "));
        if Role::from_name(key) == Some(Role::PartOfSpeech) {
            field.label = Some(String::new());
            field.kind = FieldKind::Head;
        }
    }
}

/// Inside a translation, `word` is the translation; inside a sense, `text` is the definition.
fn meaning(name: &str, level: Level) -> &str {
    match (loose(name).as_str(), level) {
        ("word" | "term" | "text" | "value" | "form" | "forms", Level::Target) => "equivalent",
        ("text" | "value", Level::Sense) => "explanation",
        _ => name,
    }
}

/// Makes a bundle of each list whose objects have several fields, so that an example keeps its translation.
fn bundle(found: &Keys, wanted: &[Wanted<'_>], fields: &[FieldId], keys: &mut Keys, builder: &mut Builder) {
    for list in found.slots.iter().filter(|slot| slot.has_objects) {
        let is_inside = |&(wanted, id): &(&Wanted<'_>, FieldId)| {
            let field = &builder.fields[id];
            let is_main = matches!(
                field.role,
                Some(
                    Role::Headword
                        | Role::Translation
                        | Role::Definition
                        | Role::PartOfSpeech
                        | Role::Pronunciation
                )
            );
            wanted.name.strip_prefix(&list.path).is_some_and(|rest| rest.starts_with('.'))
                && wanted.standing == list.standing
                && field.bundle.is_none()
                && field.purpose != Purpose::Housekeeping
                && !is_main
                && builder.fields.translation_stand_in != Some(id)
        };
        let mut members: Vec<FieldId> =
            wanted.iter().zip(fields.iter().copied()).filter(is_inside).map(|(_, id)| id).collect();
        members
            .sort_by_key(|&id| !matches!(builder.fields[id].role, Some(Role::Example | Role::PictureFile)));
        if let [first, _, ..] = members[..] {
            let level = builder.fields[first].level;
            let slot = keys.slot(&list.path, list.standing);
            keys.slots[slot].bundle = Some(first);
            members
                .into_iter()
                .for_each(|id| (builder.fields[id].bundle, builder.fields[id].level) = (Some(first), level));
        }
    }
}

/// The keys that first appeared after the survey are known by their names alone.
pub fn describe_late_fields(builder: &mut Builder, planned: usize) {
    for id in builder.fields.ids().skip(planned) {
        let clue = Clue::from_name(&builder.fields[id].name);
        let role =
            clue.role().filter(|&role| role != Role::Headword && builder.fields.with_role(role).is_none());
        let field = &mut builder.fields[id];
        field.role = role;
        field.reason = if role.is_some() { "its name" } else { "" };
        field.label_for_readers();
        field.purpose = guess::purpose_by_name(&clue).unwrap_or(Purpose::Content);
    }
}

/// An object with further objects or private keys in it is made for programs: only its text is for the reader.
/// So are those whose main value has been taken out as the pronunciation.
pub fn leave_out_machinery(fields: &mut Fields) {
    fn path(field: &Field) -> Option<(&str, &str)> {
        let name = field.name.strip_prefix(field.level.name()).and_then(|rest| rest.strip_prefix('.'));
        if field.name.contains(' ') { None } else { name.unwrap_or(&field.name).split_once('.') }
    }
    let is_sign = |field: &Field, inner: &str| {
        inner.contains('.') || inner.starts_with('_') || field.role == Some(Role::Pronunciation)
    };
    let signs = fields.iter().filter_map(|(_, field)| path(field).filter(|(_, inner)| is_sign(field, inner)));
    let mut objects: HashSet<String> = signs.map(|(object, _)| object.to_owned()).collect();
    // Objects that stand in one list with plain text are text too.
    for (_, field) in fields.iter().filter(|(_, field)| field.usage.values > 0) {
        objects.remove(&field.name);
    }
    for id in fields.ids() {
        let is_machinery = path(&fields[id]).is_some_and(|(object, inner)| {
            objects.contains(object) && !["text", "word", "term", "form"].contains(&inner)
        });
        let is_unclaimed = fields[id].role.is_none() && fields.translation_stand_in != Some(id);
        if is_machinery && is_unclaimed && fields[id].purpose == Purpose::Content {
            fields[id].purpose = Purpose::Undefined;
            fields[id].reason = "its object is made for programs";
        }
    }
}
