//! `<repeat>`, which moves OpenTM2's cursor, and `<each>`, which walks the tree.

use super::{BoundNodes, Interpreter, OpenKey};
use crate::compose::pending::Pending;
use crate::compose::{chosen, items};
use crate::dictionary::{FieldId, Level};
use crate::format::{Bound, Chosen, Each, FieldSet, Key, Over, Repeat, Section};

impl<'a> Interpreter<'a> {
    pub(super) fn repeat(&mut self, repeat: &'a Repeat<Bound>, body: BoundNodes<'a>) {
        let printed_before = self.printed;
        let pass = |this: &mut Self, number: usize| {
            let has_separator = number > 0 && !repeat.separator.is_empty();
            let mut held = None;
            if has_separator && repeat.is_tidy && this.printed > printed_before {
                held = Some(this.out.hold(Pending::Tidy(&repeat.separator)));
            }
            if has_separator && !repeat.is_tidy {
                // The separator belongs to the previous template, though the cursor has moved on.
                this.release();
                this.out.separate(&repeat.separator, this.out.builder.run);
            }
            this.run(body);
            if let Some(depth) = held {
                this.out.withdraw(depth);
            }
        };
        let key = match repeat.key {
            Key::Field(Some(field)) if self.printout.dictionary.fields[field].level > Level::Entry => {
                Some(OpenKey::Field(field, self.values.field(field)))
            }
            Key::Field(_) => None,
            Key::Level(level) => Some(OpenKey::Node(level, self.values.cursor.node(level))),
            Key::Groups => {
                for number in 0..self.printout.groups.len() {
                    self.values.group = Some(number);
                    pass(self, number);
                }
                self.values.group = None;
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
        if let Some(key) = key {
            self.keys.push(key);
        }
        for number in 0.. {
            self.has_moved = false;
            pass(self, number);
            // An inner repeat may have moved the cursor already.
            if !self.has_moved {
                self.has_moved = self.values.cursor.advance();
            }
            if !self.has_moved || !self.keys.iter().all(|key| self.is_unchanged(key)) {
                break;
            }
        }
        self.keys.truncate(enclosing);
        if repeat.stays && self.has_moved {
            self.has_moved = false;
            self.values.cursor.retreat();
        }
    }

    fn is_unchanged(&self, key: &OpenKey<'a>) -> bool {
        match *key {
            OpenKey::Node(level, node) => self.values.cursor.node(level) == node,
            OpenKey::Field(field, value) => {
                let present = self.values.field(field);
                std::ptr::eq(present, value) || present == value
            }
        }
    }

    pub(super) fn each(&mut self, each: &'a Each<Bound>, body: BoundNodes<'a>) {
        let printed_before = self.printed;
        let outer = self.values.cursor.at;
        // The repeats around an `<each>` do not limit those inside it.
        let keys = std::mem::take(&mut self.keys);
        let has_moved = self.has_moved;
        let mut held_before = None;
        if !each.affixes.before.is_empty() {
            held_before = Some(self.out.hold(Pending::Before(&each.affixes.before)));
        }
        let pass = |this: &mut Self| {
            let mut held = None;
            if this.printed > printed_before && !each.separator.is_empty() {
                held = Some(this.out.hold(Pending::Separator(&each.separator)));
            }
            this.run(body);
            if let Some(depth) = held {
                this.out.withdraw(depth);
            }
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
            Over::Entries => {
                for index in 0..self.printout.dictionary.entries.len() {
                    self.values.cursor.place(self.printout.dictionary, index, 0);
                    pass(self);
                }
            }
            Over::Chosen(which) => {
                let columns = self.printout.layout.chosen.as_slice();
                let (first, rest) = columns.split_at(columns.len().min(1));
                let columns = match which {
                    Chosen::All => columns,
                    Chosen::First => first,
                    Chosen::Rest => rest,
                };
                for column in columns {
                    let templates =
                        if self.section == Section::TableHead { &[] } else { self.values.cursor.templates() };
                    let labelled = chosen::labelled(self.printout, column, templates);
                    let outer = std::mem::replace(&mut self.values.labelled, labelled);
                    pass(self);
                    self.values.labelled = outer;
                }
            }
            Over::Items(fields) => self.each_item(fields, pass),
            Over::Fields(set, groups) => {
                let goes_by_level = *set == FieldSet::Other && self.values.passes.is_empty();
                let level = goes_by_level.then_some(each.level);
                for group in groups {
                    self.each_label(group, level, pass);
                }
            }
        }
        if let Some(depth) = held_before {
            self.out.withdraw(depth);
        }
        if self.printed > printed_before {
            self.out.attach(&each.affixes.after, self.out.builder.run);
        }
        self.keys = keys;
        self.has_moved = has_moved;
    }

    /// `fields` are the named one and the rest of its bundle.
    fn each_item(&mut self, fields: &[Bound], pass: impl Fn(&mut Self)) {
        let Some(&Some(named)) = fields.first() else { return };
        let first = self.values.gather(fields.iter().flatten().copied());
        let last = self.values.items.len();
        let mut start = first;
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
        // People type a dash where they have nothing to say.
        let is_wanted = |&field: &FieldId| {
            !matches!(self.values.field(field), "" | "-" | "–" | "—") && self.values.is_fit(field)
        };
        let fields: Vec<FieldId> = group.iter().flatten().copied().filter(is_wanted).collect();
        if fields.is_empty() {
            return;
        }
        let first = self.values.gather(fields.into_iter());
        let dictionary = self.printout.dictionary;
        let mut items = self.values.items.split_off(first);
        items.retain(|item| {
            let above = item.value.written_at().filter(|&above| self.lists_others[above as usize]);
            level.is_none_or(|level| level == above.unwrap_or(dictionary.fields[item.field].level))
        });
        let passes = items::labelled(self.printout, &items);
        for labelled in passes {
            let outer = std::mem::replace(&mut self.values.labelled, labelled);
            pass(self);
            self.values.labelled = outer;
        }
    }
}
