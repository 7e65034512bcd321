//! `<repeat>`, which moves OpenTM2's cursor, and `<each>`, which walks the tree.

use super::{Interpreter, Nodes, OpenKey};
use crate::compose::items;
use crate::compose::joints::Joint;
use crate::dictionary::{FieldId, Level};
use crate::format::{Bound, Each, FieldSet, Key, Over, Repeat};

impl<'a> Interpreter<'a> {
    pub(super) fn repeat(&mut self, repeat: &'a Repeat<Bound>, body: Nodes<'a>) {
        let first_print = self.printed;
        let pass = |this: &mut Self, number: usize| {
            let has_separator = number > 0 && !repeat.separator.is_empty();
            let holds = has_separator && repeat.is_tidy && this.printed > first_print;
            let place = holds.then(|| this.out.hold(Joint::Tidy(&repeat.separator)));
            if has_separator && !repeat.is_tidy {
                // It belongs to the template before, though the cursor has moved on.
                this.release();
                this.out.separate(&repeat.separator, this.out.builder.run);
            }
            this.run(body);
            place.into_iter().for_each(|place| this.out.withdraw(place));
        };
        let key = match repeat.key {
            Key::Field(Some(field)) if self.printout.dictionary.fields[field].level > Level::Entry => {
                Some(OpenKey::ValueSource(field, self.values.field(field)))
            }
            Key::Field(_) => None,
            Key::Level(level) => Some(OpenKey::Node(level, self.values.cursor.node(level))),
            Key::Groups => {
                for number in 0..self.printout.groups.len() {
                    self.values.group = Some(number);
                    pass(self, number);
                }
                return;
            }
            Key::Lines => {
                for number in 0..self.values.divide_into_lines(body) {
                    self.values.line = number;
                    pass(self, number);
                }
                self.values.divide_into_lines(&[]);
                return;
            }
        };
        let enclosing = self.keys.len();
        self.keys.extend(key);
        for number in 0.. {
            self.has_moved = false;
            pass(self, number);
            self.has_moved = self.has_moved || self.values.cursor.advance();
            if !self.has_moved || !self.keys.iter().all(|key| self.is_unchanged(key)) {
                break;
            }
        }
        self.keys.truncate(enclosing);
        if repeat.stays && std::mem::take(&mut self.has_moved) {
            self.values.cursor.retreat();
        }
    }

    fn is_unchanged(&self, key: &OpenKey<'a>) -> bool {
        match *key {
            OpenKey::Node(level, node) => self.values.cursor.node(level) == node,
            OpenKey::ValueSource(field, value) => {
                let present = self.values.field(field);
                std::ptr::eq(present, value) || present == value
            }
        }
    }

    pub(super) fn each(&mut self, each: &'a Each<Bound>, body: Nodes<'a>) {
        let (first_print, outer) = (self.printed, self.values.cursor.at);
        let (keys, has_moved) = (std::mem::take(&mut self.keys), self.has_moved);
        let before =
            (!each.affixes.before.is_empty()).then(|| self.out.hold(Joint::Before(&each.affixes.before)));
        let pass = |this: &mut Self| {
            let is_parted = this.printed > first_print && !each.separator.is_empty();
            let place = is_parted.then(|| this.out.hold(Joint::Separator(&each.separator)));
            this.run(body);
            place.into_iter().for_each(|place| this.out.withdraw(place));
            this.values.cursor.at = outer;
        };
        match &each.over {
            &Over::Nodes(level) => {
                let mut next = Some(self.values.cursor.first_below(each.level, level));
                while let Some(node) = next {
                    self.values.cursor.at = node;
                    pass(self);
                    next = self.values.cursor.next_below(each.level, level, node);
                }
            }
            Over::Items(fields) => self.each_item(fields, pass),
            Over::Fields(set, groups) => {
                let level =
                    Some(each.level).filter(|_| *set == FieldSet::Other && self.values.passes.is_empty());
                groups.iter().for_each(|group| self.each_label(group, level, pass))
            }
        }
        before.into_iter().for_each(|place| self.out.withdraw(place));
        if self.printed > first_print {
            self.out.attach(&each.affixes.after, self.out.builder.run);
        }
        (self.keys, self.has_moved) = (keys, has_moved);
    }

    /// `fields` are the named one and the rest of its bundle.
    fn each_item(&mut self, fields: &[Bound], pass: impl Fn(&mut Self)) {
        let Some(&Some(named)) = fields.first() else { return };
        let first = self.values.gather(fields.iter().flatten().copied());
        let (mut start, last) = (first, self.values.items.len());
        while start < last {
            let items = &self.values.items[start..last];
            let end = start + items.iter().take_while(|item| item.position == items[0].position).count();
            self.values.passes.push((self.values.bundle_of(named), start..end));
            pass(self);
            self.values.passes.pop();
            start = end;
        }
        self.values.items.truncate(first);
    }

    /// `group` is one field, or a bundle. With a `level`, only the items that were written there print.
    fn each_label(&mut self, group: &[Bound], level: Option<Level>, pass: impl Fn(&mut Self)) {
        let is_wanted = |&field: &FieldId| !self.values.field(field).is_empty() && self.values.is_fit(field);
        let fields: Vec<FieldId> = group.iter().flatten().copied().filter(is_wanted).collect();
        if fields.is_empty() {
            return;
        }
        let first = self.values.gather(fields.into_iter());
        let (dictionary, mut items) = (self.printout.dictionary, self.values.items.split_off(first));
        items.retain(|item| {
            let above = item.value.written_at().filter(|&above| self.lists_others[above as usize]);
            level.is_none_or(|level| level == above.unwrap_or(dictionary.fields[item.field].level))
        });
        let passes = items::labelled(dictionary, &items);
        for labelled in passes {
            let outer = std::mem::replace(&mut self.values.labelled, labelled);
            pass(self);
            self.values.labelled = outer;
        }
    }
}
