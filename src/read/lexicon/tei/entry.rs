//! One TEI entry. An element that has no rule here keeps its text, as a note.

use foldhash::HashMap;

use super::find;
use super::text::{self, EntryPart, is_inline, is_sense_number, kind};
use crate::dictionary::{FieldKind, Grouping, Level, NodeId, Purpose, Rich, Role};
use crate::language::{self, LanguageTag};
use crate::read::ReadOptions;
use crate::read::named::NamedFields;
use crate::read::xml::{Element, XmlNode};

pub struct TeiReader<'a> {
    pub fields: NamedFields,
    /// That of the main translations.
    pub target_language: Option<LanguageTag>,
    /// The user chose that language, and wants no other.
    pub has_one_target: bool,
    /// The examples outside the entries, by their ids.
    examples: &'a HashMap<&'a str, &'a Element<'a>>,
    /// Empty until the entry's first spelling.
    pub headword: String,
    /// The next spelling is that of a subentry.
    needs_subentry: bool,
    /// The place at which the file being read begins.
    pub base: usize,
    has_homograph: bool,
    /// Numbered senses lie inside each other. They print in a row, so only their own numbers show the order.
    has_outline: bool,
}

/// Where the parts of an entry go.
#[derive(Clone, Copy)]
pub struct EntryPosition {
    pub hom: NodeId,
    /// The deepest node, and its level.
    pub node: NodeId,
    pub level: Level,
    pub is_in_subentry: bool,
}

impl<'a> TeiReader<'a> {
    pub fn new(options: &ReadOptions, examples: &'a HashMap<&'a str, &'a Element<'a>>) -> Self {
        let target_language = options.target_language.as_deref().and_then(LanguageTag::parse);
        Self {
            fields: NamedFields::new(Grouping::Separate, options),
            target_language,
            has_one_target: target_language.is_some(),
            examples,
            headword: String::new(),
            needs_subentry: false,
            base: 0,
            has_homograph: false,
            has_outline: false,
        }
    }

    /// `inner` are the entries inside it that have no form of their own.
    pub fn add_entry(&mut self, entry: &Element<'_>, inner: &[Element<'_>]) {
        self.headword.clear();
        let root = NodeId::ROOT;
        let about = &mut self.fields.builder.about;
        if about.locale.is_none() {
            let holders = [Some(entry), find(entry, "orth"), entry.first("form")];
            about.locale =
                holders.into_iter().find_map(|holder| holder?.attribute("lang")).and_then(language::parse);
        }
        let number = entry.attribute("n").filter(|number| number.len() == 1);
        self.has_homograph = number.is_some();
        self.has_outline = has_outline(entry, false);
        self.fields.set_standard(root, Role::Homograph, number.unwrap_or_default());
        self.add_children(
            entry,
            EntryPosition { hom: root, node: root, level: Level::Entry, is_in_subentry: false },
        );
        inner.iter().for_each(|part| self.add_hom(part));
        self.fields.builder.end_record(self.base + entry.offset);
    }

    pub(super) fn rich(&self, element: &Element<'_>) -> Rich {
        text::rich(element, &self.headword)
    }

    fn add_hom(&mut self, element: &Element<'_>) {
        let hom = self.fields.builder.child(NodeId::ROOT, Level::Hom);
        let is_in_subentry = element.name == "re";
        self.needs_subentry = is_in_subentry;
        self.add_children(element, EntryPosition { hom, node: hom, level: Level::Hom, is_in_subentry });
        self.needs_subentry = false;
    }

    fn add_children(&mut self, holder: &Element<'_>, position: EntryPosition) {
        // Meanings that stand in no sense share one.
        let mut loose_sense = None;
        let mut in_sense = |reader: &mut Self| match position.level {
            Level::Sense | Level::Target => position,
            _ => {
                let node = *loose_sense
                    .get_or_insert_with(|| reader.fields.builder.child(position.node, Level::Sense));
                EntryPosition { node, level: Level::Sense, ..position }
            }
        };
        for part in text::parts(holder, &self.headword) {
            match part {
                EntryPart::Text(words) => {
                    let sense = in_sense(self);
                    self.standard(sense.node, Role::Definition, &words);
                }
                EntryPart::Element(child) => match child.name {
                    "hom" | "re" => self.add_hom(child),
                    "sense" => self.add_sense(child, position),
                    "dictScrap" => self.add_children(child, position),
                    "def" | "cit" | "trans" | "tr" | "eg" | "gloss" => {
                        let sense = in_sense(self);
                        self.add_part(child, sense);
                    }
                    _ => self.add_part(child, position),
                },
            }
        }
    }

    /// A sense inside another follows it.
    fn add_sense(&mut self, sense: &Element<'_>, outer: EntryPosition) {
        // An entry's template leaves these.
        if is_empty(sense) {
            return;
        }
        let has_class = sense.first("gramGrp").is_some_and(|group| group.children().any(is_word_class));
        let hom = if has_class && outer.level == Level::Entry {
            self.fields.builder.child(NodeId::ROOT, Level::Hom)
        } else {
            outer.hom
        };
        let has_only = |name: &str| {
            !sense.has_own_words()
                && sense
                    .children()
                    .all(|child| [name, "lb", "pb"].contains(&child.name) || is_sense_number(child))
        };
        if has_only("sense") {
            return self.add_children(sense, EntryPosition { hom, ..outer });
        }
        // FreeDict wraps the definition of a sense in a sense of its own.
        let is_wrapper = outer.level == Level::Sense
            && sense.attribute("n").is_none()
            && sense.children().all(|child| child.name == "def");
        let node = if is_wrapper { outer.node } else { self.fields.builder.child(hom, Level::Sense) };
        if self.has_outline
            && let Some(number) = sense.attribute("n")
        {
            self.fields.set_standard(node, Role::SenseNumber, number.trim_matches(['.', '(', ')', ' ']));
        }
        if sense
            .children()
            .all(|child| is_inline(child) && !is_sense_number(child) && self.example_of(child).is_none())
        {
            return self.standard(node, Role::Definition, &self.rich(sense));
        }
        self.add_children(sense, EntryPosition { hom, node, level: Level::Sense, ..outer });
    }

    fn example_of(&self, pointer: &Element<'_>) -> Option<&'a Element<'a>> {
        self.examples.get(pointer.attribute("target")?.rsplit('#').next()?).copied()
    }

    pub(super) fn add_part(&mut self, part: &Element<'_>, position: EntryPosition) {
        let is_in_target = position.level == Level::Target;
        let has_headword = !self.headword.is_empty() && !self.needs_subentry;
        let is_translation = |element: &Element<'_>| {
            matches!(kind(element), "trans" | "translation" | "translationEquivalent")
        };
        let has_parts = part.children().any(|child| !is_inline(child));
        match (part.name, kind(part)) {
            ("trans", _) if let Some(language) = self.further_language(part.attribute("lang")) => {
                self.further(position, "Translation", language, &self.rich(part))
            }
            ("form", "inflected" | "infl" | "paradigm") if has_headword => {
                self.other(position, "Forms", &text::form_line(part, &self.headword), FieldKind::Form)
            }
            ("form", "variant")
                if has_headword && part.first("pron").is_some() && part.first("orth").is_some() =>
            {
                self.other(position, "Variant", &text::form_line(part, &self.headword), FieldKind::Form)
            }
            ("form" | "gramGrp" | "trans", _) if has_parts => {
                for inner in text::parts(part, &self.headword) {
                    match inner {
                        EntryPart::Element(child) => self.add_part(child, position),
                        EntryPart::Text(words) if part.name == "form" && find(part, "orth").is_none() => {
                            self.add_spelling(&words, position)
                        }
                        EntryPart::Text(words) => self.other(position, "Note", &words, FieldKind::Comment),
                    }
                }
            }
            ("orth" | "form", _) => self.add_spelling(&self.rich(part), position),
            ("cit" | "tr" | "trans", _)
                if !is_in_target
                    && (part.name != "cit"
                        || is_translation(part)
                        || part.first("quote").is_some_and(is_translation)) =>
            {
                self.add_translations(part, position)
            }
            ("cit" | "eg", _) => self.add_example(part, position),
            ("ref" | "ptr", _) if let Some(example) = self.example_of(part) => {
                self.add_example(example, position)
            }
            ("xr", _) => self.add_references(part, position),
            _ => self.add_value(part, position),
        }
    }

    fn add_spelling(&mut self, spelling: &Rich, position: EntryPosition) {
        if self.needs_subentry {
            self.needs_subentry = spelling.is_blank();
            self.standard(position.hom, Role::Subentry, spelling);
        } else if self.headword.is_empty() {
            self.headword.push_str(spelling.text().trim());
            self.standard(position.node, Role::Headword, spelling);
        } else {
            self.other(position, "Variant", spelling, FieldKind::Form);
        }
    }

    /// An element whose whole text is one value.
    fn add_value(&mut self, part: &Element<'_>, position: EntryPosition) {
        let is_in_target = position.level == Level::Target;
        let mut value = self.rich(part);
        if value.is_blank() && (is_word_class(part) || matches!(part.name, "gen" | "gram")) {
            value = part.attribute("norm").or(part.attribute("value")).unwrap_or_default().into();
        }
        let role = match (part.name, kind(part)) {
            ("pron", _) if position.is_in_subentry && !is_in_target => {
                self.fields.put(position.hom, "Subentry Pronunciation", Level::Hom, value.value());
                return;
            }
            ("pron", _) if !is_in_target => Role::Pronunciation,
            _ if is_word_class(part) && is_in_target => Role::TransPartOfSpeech,
            _ if is_word_class(part) => Role::PartOfSpeech,
            ("gen", _) | ("gram", "gender" | "gen") if !is_in_target => Role::Gender,
            ("def" | "gloss", _) if is_in_target => Role::TransDefinition,
            ("def" | "gloss", _) if let Some(language) = self.unwanted_language(part) => {
                return self.further(position, "Definition", language, &value);
            }
            ("def" | "gloss", _) => Role::Definition,
            ("lbl" | "num", "homNum" | "homonymNumber" | "hom") if !self.has_homograph => Role::Homograph,
            ("hyph" | "syll", _) => Role::Hyphenation,
            ("note", "editor" | "editorial" | "internal" | "private") | ("idno" | "media" | "ptr", _) => {
                return self.housekeeping(position, "Editor's Note", &value);
            }
            // The number of a sense, and the punctuation of a printed original.
            ("num" | "lbl", "homNum") => return,
            _ if is_sense_number(part)
                || part.name == "num" && value.text().len() < 3 && position.level == Level::Sense =>
            {
                return;
            }
            ("pc" | "metamark", _) if !value.text().contains(char::is_alphabetic) => return,
            (name, _) => {
                let (label, kind) = match name {
                    "etym" => ("Etymology", FieldKind::Text),
                    "usg" | "lbl" => ("Usage", FieldKind::Text),
                    "bibl" => ("Source", FieldKind::Text),
                    "gram" | "gen" | "number" | "case" | "per" | "tns" | "mood" | "iType" | "subc"
                    | "colloc" | "gramGrp" => ("Grammar", FieldKind::Text),
                    _ => ("Note", FieldKind::Comment),
                };
                return self.other(position, label, &value, kind);
            }
        };
        self.has_homograph |= role == Role::Homograph;
        self.standard(position.node, role, &value);
    }

    fn add_references(&mut self, part: &Element<'_>, position: EntryPosition) {
        let name = match kind(part) {
            "syn" | "synonymy" | "synonym" => Role::Synonym.name(),
            "ant" | "antonymy" | "antonym" => "Antonym",
            "plural-form" => "Plural",
            _ => "See",
        };
        if !part.text().contains(char::is_alphanumeric) {
            // An empty pointer has only an id, which may be the word.
            let targets = part.children().filter_map(|pointer| pointer.attribute("target"));
            for word in
                targets.map(|id| id.trim_start_matches('#')).filter(|id| id.chars().all(char::is_alphabetic))
            {
                self.other(position, name, &word.into(), FieldKind::Form);
            }
            return;
        }
        if part.first("ref").is_none() {
            return self.other(position, name, &self.rich(part), FieldKind::Form);
        }
        let mut remark = Rich::default();
        let words = part.raw_text();
        for child in part.children() {
            match child.name {
                "ref" => {
                    self.other(position, name, &Rich::reference(self.rich(child).text(), ""), FieldKind::Form)
                }
                "lbl" => self.housekeeping(position, "Reference Label", &self.rich(child)),
                _ => {
                    remark.append(self.rich(child).value());
                    remark.push(" ");
                }
            }
        }
        // `see also` says no more than the label does.
        let words = words.split_whitespace().filter(|word| word.contains(char::is_alphanumeric));
        let text = Rich::from(Vec::from_iter(words.clone()).join(" "));
        if words.count() <= 2 {
            self.housekeeping(position, "Reference Label", &text)
        } else {
            remark.append(text.value())
        }
        if remark.text().contains(char::is_alphanumeric) {
            self.other(position, "Note", &remark, FieldKind::Comment);
        }
    }

    pub(super) fn standard(&mut self, node: NodeId, role: Role, value: &Rich) {
        self.fields.put_standard(node, role, value.value());
    }

    fn housekeeping(&mut self, position: EntryPosition, name: &str, value: &Rich) {
        if let Some(id) = self.fields.put(position.node, name, position.level, value.value()) {
            self.fields.builder.fields[id].purpose = Purpose::Housekeeping;
        }
    }

    /// A field for each level that it stands on, so that it prints where it was written.
    pub(super) fn other(&mut self, position: EntryPosition, label: &str, value: &Rich, kind: FieldKind) {
        let name = match position.level {
            Level::Sense => label.to_owned(),
            Level::Target => format!("Trans {label}"),
            Level::Hom => format!("Hom {label}"),
            Level::Entry if matches!(label, "Variant" | "Forms" | "Etymology") => label.to_owned(),
            Level::Entry => format!("Entry {label}"),
        };
        if let Some(id) = self.fields.put(position.node, &name, position.level, value.value()) {
            let field = &mut self.fields.builder.fields[id];
            field.kind = kind;
            field.label.get_or_insert_with(|| {
                if matches!(label, "Grammar" | "Note") { String::new() } else { label.to_owned() }
            });
        }
    }
}

fn is_empty(element: &Element<'_>) -> bool {
    let points = ["target", "norm", "value"]
        .iter()
        .any(|key| element.attribute(key).is_some_and(|value| !value.is_empty()));
    !points
        && element.nodes().iter().all(|node| match node {
            XmlNode::Text(text) => text.trim().is_empty(),
            XmlNode::Element(child) => child.name != "oRef" && is_empty(child),
        })
}

fn has_outline(holder: &Element<'_>, is_inside: bool) -> bool {
    holder.all("sense").any(|sense| {
        let is_numbered = sense.attribute("n").is_some();
        is_numbered && is_inside || has_outline(sense, is_numbered || is_inside)
    })
}

fn is_word_class(element: &Element<'_>) -> bool {
    element.name == "pos" || element.name == "gram" && kind(element) == "pos"
}
