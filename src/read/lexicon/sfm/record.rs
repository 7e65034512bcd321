//! One Toolbox record. Nodes are made when they get a value, as many markers are left empty.

use std::ops::RangeInclusive;

use super::lexicon::Lexicon;
use super::markers::BundlePart;
use super::markup::MarkedValue;
use super::plan::{Marker, picture};
use crate::dictionary::{BundleItem, FieldId, FlawKind, Level, Markup, NodeId, Rich, Role};

/// What the names of a subentry's own fields begin with.
pub const OF_SUBENTRY: &str = "Subentry ";
pub const LEXICAL_UNIT: &str = "Lexical Unit";

/// The senses of the headword, or those of a subentry.
#[derive(Default)]
struct Senses<'a> {
    subentry: Option<&'a MarkedValue<'a>>,
    hom: Option<NodeId>,
    /// Of `hom`.
    sense_count: usize,
    word_class: &'a str,
    has_numbered_sense: bool,
    last_number: Option<&'a str>,
}

/// The latest item of a bundle.
struct OpenItem<'a> {
    node: NodeId,
    leader: FieldId,
    item: BundleItem,
    filled: Vec<&'a Marker<'a>>,
}

pub struct RecordReader<'a, 'b> {
    lexicon: &'b mut Lexicon<'a>,
    senses: Senses<'a>,
    /// Those of the headword, while a subentry is read.
    main_senses: Option<Senses<'a>>,
    sense: Option<NodeId>,
    /// The number of the sense that is still to be made.
    number: Option<&'a str>,
    /// Values that came before the sense that they will go to.
    waiting: Vec<&'a MarkedValue<'a>>,
    /// The places of the parts that are about a whole entry or word class, with its level.
    preambles: Vec<(RangeInclusive<usize>, Level)>,
    hom_count: usize,
    items: Vec<OpenItem<'a>>,
}

impl<'a, 'b> RecordReader<'a, 'b> {
    pub fn new(lexicon: &'b mut Lexicon<'a>) -> Self {
        Self {
            lexicon,
            senses: Senses::default(),
            main_senses: None,
            sense: None,
            number: None,
            waiting: Vec::new(),
            preambles: Vec::new(),
            hom_count: 0,
            items: Vec::new(),
        }
    }

    pub fn read(mut self, record: &'a [MarkedValue<'a>]) {
        let plan = self.lexicon.plan;
        let mut main = record.iter().take_while(|field| field.marker != "se");
        let citation = main.find(|field| Some(field.marker) == plan.citation && !field.value.is_empty());
        let is_boundary = |field: &MarkedValue<'_>| {
            ["sn", "se"].contains(&field.marker) || plan.marker(field.marker).role == Some(Role::PartOfSpeech)
        };
        // FieldWorks numbers even a lone sense.
        let is_content = |field: &MarkedValue<'_>| {
            let marker = plan.marker(field.marker);
            let prints = marker.role.is_some() || marker.known.is_some_and(|known| known.rank.is_some());
            !field.value.is_empty() && (prints || field.marker == "se" || plan.picture == Some(field.marker))
        };
        // An entry template leaves senses that nobody has filled in.
        let senses = record.chunk_by(|_, next| next.marker != "sn").filter(|sense| sense[0].marker == "sn");
        let is_filled = |sense: &&[MarkedValue<'_>]| sense[1..].iter().any(is_content);
        let empty_senses =
            Vec::from_iter(senses.clone().filter(|sense| !is_filled(sense)).map(|sense| sense[0].offset));
        self.note_empty_senses(record, &empty_senses);
        let has_several_senses = senses.filter(is_filled).any(|sense| !matches!(&*sense[0].value, "" | "1"));
        let is_defined = |part: &[MarkedValue<'_>]| {
            part.iter().any(|field| {
                !field.value.is_empty() && plan.marker(field.marker).role == Some(Role::Definition)
            })
        };
        let mut parts = record.chunk_by(|_, next| !is_boundary(next)).peekable();
        while let Some(part) = parts.next() {
            let is_before_first_sense = part[0].marker != "sn"
                && parts.peek().is_some_and(|next| next[0].marker == "sn" && next[0].value == "1");
            if parts.peek().is_some() {
                self.note_preamble(part, is_before_first_sense);
            }
            for field in part {
                let marker = plan.marker(field.marker);
                match (field.marker, marker.role) {
                    ("sn", _)
                        if self.sense.is_some() && empty_senses.binary_search(&field.offset).is_ok() => {}
                    ("sn", _) => {
                        self.begin_sense(field.value.trim_end_matches(['.', ')']), has_several_senses)
                    }
                    _ if field.value.is_empty() => self.pass_over(marker),
                    // MDF's mark for a gloss that is left out on purpose.
                    (_, role)
                        if field.value == "*" && (marker.is("g*") || role == Some(Role::Translation)) => {}
                    (_, Some(Role::Headword)) if citation.is_some() => {
                        self.set(NodeId::ROOT, LEXICAL_UNIT, Level::Entry, field)
                    }
                    _ if citation.is_some_and(|citation| citation.offset == field.offset) => {
                        self.stand_in(Role::Headword, "lc", field)
                    }
                    ("se", _) => self.begin_subentry(field),
                    // As a sense, this would shift the file's own numbers.
                    (_, Some(Role::Definition)) if is_before_first_sense => {
                        let hom = self.hom();
                        self.set(hom, "Summary", Level::Hom, field);
                    }
                    // The first sense's own definition would print in its place.
                    (_, Some(Role::Translation))
                        if is_before_first_sense
                            && !is_defined(part)
                            && parts.peek().is_some_and(|sense| is_defined(sense)) =>
                    {
                        let (hom, gloss) = (self.hom(), self.lexicon.value(field));
                        self.lexicon.fields.put(hom, "Summary", Level::Hom, gloss.value());
                        self.standard(Role::Translation, field);
                    }
                    (_, Some(Role::PartOfSpeech)) if plan.is_national => {
                        let national =
                            part.iter().find(|other| other.marker == "pn" && !other.value.is_empty());
                        self.begin_word_class(national.unwrap_or(field));
                        let hom = self.hom();
                        if self.senses.sense_count == 0 {
                            self.set(hom, field.marker, Level::Hom, field);
                        }
                    }
                    (_, Some(role)) => self.standard(role, field),
                    (name, None) if Some(name) == plan.pronunciation => {
                        self.stand_in(Role::Pronunciation, "ph", field)
                    }
                    (_, None) => self.other(field),
                }
            }
        }
        self.end_word();
        self.lexicon.fields.builder.end_record(record[0].offset);
    }

    /// Sense 2 may only hold 2a and 2b, and a first one may follow its own gloss.
    fn note_empty_senses(&mut self, record: &[MarkedValue<'_>], offsets: &[usize]) {
        let mut numbers = record.iter().filter(|field| field.marker == "sn").peekable();
        while let Some(number) = numbers.next() {
            let holds_next = numbers.peek().is_some_and(|next| next.value.starts_with(&*number.value));
            if offsets.binary_search(&number.offset).is_ok()
                && !matches!(&*number.value, "" | "1")
                && !holds_next
            {
                let flaw = FlawKind::EmptySense(number.value.to_string());
                self.lexicon.fields.builder.origin.note(number.offset, flaw);
            }
        }
    }

    /// `part` runs up to the next `\ps`, `\sn` or `\se`.
    fn note_preamble(&mut self, part: &[MarkedValue<'_>], is_before_first_sense: bool) {
        let begins_sense = |field: &MarkedValue<'_>| match self.lexicon.plan.marker(field.marker).role {
            Some(Role::Definition) => !is_before_first_sense,
            role => role.is_some_and(|role| role.level() >= Level::Sense),
        };
        let level = match part[0].marker {
            _ if part.iter().any(|field| !field.value.is_empty() && begins_sense(field)) => return,
            marker if marker == self.lexicon.plan.record => Level::Entry,
            marker if marker == "se" || is_before_first_sense => Level::Hom,
            _ => return,
        };
        self.preambles.push((part[0].offset..=part[part.len() - 1].offset, level));
    }

    fn begin_sense(&mut self, number: &'a str, is_printed: bool) {
        if self.main_senses.as_ref().is_some_and(|main| follows(main.last_number, number))
            && !follows(self.senses.last_number, number)
        {
            // In MDF's alternate hierarchy a subentry stands inside a sense.
            self.end_word();
            self.senses = self.main_senses.take().unwrap_or_default();
        }
        // Glosses that come before the first number belong to that sense.
        if number != "1" || self.senses.has_numbered_sense {
            self.sense = None;
        }
        self.senses.has_numbered_sense = true;
        self.senses.last_number = Some(number);
        self.number = is_printed.then_some(number);
        if self.sense.is_some() {
            self.sense();
        }
    }

    fn begin_subentry(&mut self, field: &'a MarkedValue<'a>) {
        self.end_word();
        let earlier =
            std::mem::replace(&mut self.senses, Senses { subentry: Some(field), ..Senses::default() });
        self.main_senses.get_or_insert(earlier);
        self.hom();
    }

    fn begin_word_class(&mut self, field: &'a MarkedValue<'a>) {
        let earlier = std::mem::replace(&mut self.senses.word_class, &field.value);
        if !earlier.is_empty() {
            self.sense = None;
        }
        if earlier != field.value {
            if !earlier.is_empty() {
                self.senses.hom = None;
                self.senses.has_numbered_sense = false;
            }
            let hom = self.hom();
            self.set(hom, Role::PartOfSpeech.name(), Level::Hom, field);
        }
    }

    fn standard(&mut self, role: Role, field: &'a MarkedValue<'a>) {
        match role {
            Role::PartOfSpeech => self.begin_word_class(field),
            Role::Translation => {
                let sense = self.sense();
                let glosses = self.lexicon.value(field);
                for gloss in glosses.text().split(" ; ").filter(|gloss| !gloss.trim().is_empty()) {
                    let fields = &mut self.lexicon.fields;
                    let target = fields.builder.child(sense, Level::Target);
                    let id = fields.standard(role);
                    fields.builder.set_rich(target, id, glosses.value().narrowed(gloss));
                }
            }
            Role::Definition | Role::Example | Role::ExampleTranslation => {
                let sense = self.sense();
                self.set(sense, role.name(), Level::Sense, field);
            }
            _ => self.set_for_entry(role.name(), field),
        }
    }

    /// A marker to which FieldWorks has added a writing system stays a field by that name too.
    fn stand_in(&mut self, role: Role, usual_marker: &str, field: &'a MarkedValue<'a>) {
        self.set_for_entry(role.name(), field);
        if field.marker != usual_marker {
            self.other(field);
        }
    }

    fn other(&mut self, field: &'a MarkedValue<'a>) {
        let marker = self.lexicon.plan.marker(field.marker);
        match (marker.level, self.sense) {
            _ if field.marker == "dt" => self.set(NodeId::ROOT, field.marker, Level::Entry, field),
            _ if marker.is_about_entry() => self.set_for_entry(field.marker, field),
            (Level::Hom, _) => {
                let hom = self.hom();
                self.set(hom, field.marker, Level::Hom, field);
            }
            (_, Some(sense)) => self.set(sense, field.marker, Level::Sense, field),
            (_, None) => self.waiting.push(field),
        }
    }

    /// What follows an empty `\cf` does not belong to the one before it.
    fn pass_over(&mut self, marker: &Marker<'_>) {
        if marker.part == BundlePart::Leads {
            self.items.retain(|open| !open.filled.iter().any(|filled| filled.name == marker.name));
        }
    }

    fn set_for_entry(&mut self, name: &str, field: &'a MarkedValue<'a>) {
        match self.senses.hom {
            Some(hom) if self.senses.subentry.is_some() => {
                self.set(hom, &format!("{OF_SUBENTRY}{name}"), Level::Hom, field)
            }
            _ => self.set(NodeId::ROOT, name, Level::Entry, field),
        }
    }

    fn set(&mut self, node: NodeId, name: &str, level: Level, field: &'a MarkedValue<'a>) {
        let marker = self.lexicon.plan.marker(field.marker);
        if let Some(leader) = marker.leader {
            return self.set_in_bundle(node, name, level, leader, field);
        }
        let id = self.lexicon.fields.field(name, level);
        if Some(marker.name) == self.lexicon.plan.picture {
            let (file, caption) = picture(&field.value).unwrap_or((&field.value, String::new()));
            let item = self.lexicon.fields.builder.next_item(node, id);
            self.lexicon.fields.builder.set_in_item(item, id, file.into());
            if !caption.is_empty() {
                let caption = self.lexicon.rich(&caption);
                let id = self.lexicon.fields.field(Role::PictureCaption.name(), level);
                self.lexicon.fields.builder.set_in_item(item, id, caption.value());
            }
        } else {
            let value = self.placed_value(field, level);
            self.lexicon.fields.builder.set_rich(node, id, value.value());
        }
    }

    fn set_in_bundle(
        &mut self,
        node: NodeId,
        name: &str,
        level: Level,
        leader: &str,
        field: &'a MarkedValue<'a>,
    ) {
        let marker = self.lexicon.plan.marker(field.marker);
        let is_example = matches!(marker.part, BundlePart::Opens("xv") | BundlePart::Follows("xv"))
            || marker.role == Some(Role::Example);
        let value = if is_example { self.lexicon.value(field) } else { self.placed_value(field, level) };
        let fields = &mut self.lexicon.fields;
        let leader = if is_example {
            [Role::Example, Role::ExampleTranslation].map(|role| fields.standard(role))[0]
        } else {
            fields.field(&format!("{}{leader}", name.strip_suffix(marker.name).unwrap_or_default()), level)
        };
        let id = fields.field(name, level);
        let has_room = |open: &OpenItem<'_>| match marker.part {
            BundlePart::Follows(_) => {
                !is_example || open.filled.iter().all(|filled| filled.name != marker.name)
            }
            _ => open
                .filled
                .iter()
                .all(|filled| matches!(filled.part, BundlePart::Opens(_)) && filled.name != marker.name),
        };
        self.items.retain(|open| open.leader != leader || open.node == node && has_room(open));
        if self.items.iter().all(|open| open.leader != leader) {
            self.items.push(OpenItem {
                node,
                leader,
                item: fields.builder.next_item(node, leader),
                filled: Vec::new(),
            });
        }
        for open in self.items.iter_mut().filter(|open| open.leader == leader) {
            open.filled.push(marker);
            if is_example {
                fields.builder.set_in_item(open.item, id, value.value().single_spaced().value())
            } else {
                fields.builder.set_in_item(open.item, id, value.value())
            }
        }
    }

    /// A marker's field is on one level, though this value may stand above it.
    fn placed_value(&mut self, field: &MarkedValue<'_>, level: Level) -> Rich {
        let value = self.lexicon.value(field);
        let at = self.preambles.partition_point(|(places, _)| *places.end() < field.offset);
        let Some((places, above)) = self.preambles.get(at).cloned() else { return value };
        let is_in_first_node = (above == Level::Hom || self.hom_count == 1)
            && (level == Level::Hom || self.senses.sense_count == 1);
        let is_standard = self.lexicon.plan.marker(field.marker).role.is_some();
        if !places.contains(&field.offset) || above >= level || !is_in_first_node || is_standard {
            return value;
        }
        let mut placed = Rich::default();
        let span = placed.open(Markup::WrittenAt(above));
        placed.append(value.value());
        placed.close(span);
        placed
    }

    fn hom(&mut self) -> NodeId {
        if let Some(hom) = self.senses.hom {
            return hom;
        }
        let hom = self.lexicon.fields.builder.child(NodeId::ROOT, Level::Hom);
        self.senses.hom = Some(hom);
        self.senses.sense_count = 0;
        self.hom_count += 1;
        if let Some(subentry) = self.senses.subentry {
            self.set(hom, Role::Subentry.name(), Level::Hom, subentry);
        }
        hom
    }

    fn sense(&mut self) -> NodeId {
        let hom = self.hom();
        self.senses.sense_count += usize::from(self.sense.is_none());
        let sense = *self.sense.get_or_insert_with(|| self.lexicon.fields.builder.child(hom, Level::Sense));
        self.lexicon.fields.set_standard(sense, Role::SenseNumber, self.number.take().unwrap_or_default());
        for field in std::mem::take(&mut self.waiting) {
            self.set(sense, field.marker, Level::Sense, field);
        }
        sense
    }

    /// Ends the headword's or a subentry's part of the record.
    fn end_word(&mut self) {
        if !self.waiting.is_empty() {
            self.sense();
        }
        self.sense = None;
        self.number = None;
    }
}

/// Whether `next` goes on counting from `last`: `2` after `1`, or `1b` after `1a`.
fn follows(last: Option<&str>, next: &str) -> bool {
    let leading = |number: &str| number.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u32>().ok();
    let goes_on = |last: &str| {
        Some(
            leading(next)?.checked_sub(leading(last)?)? == 1 || leading(next) == leading(last) && next > last,
        )
    };
    last.and_then(goes_on).unwrap_or(false)
}
