//! One LIFT entry, with its senses and all that hangs on them.

use super::fields::{ILLUSTRATION, LiftFields, MAIN_ENTRY, PARTS, SourceElement, VARIANT_ENTRY, field_name};
use super::forms::{Form, WritingSystems, forms, forms_of, homograph, is_audio, is_phonetic, trait_value};
use super::publication::Publication;
use super::strays::stray_texts;
use super::targets::{COMPONENT, RelationTarget, Targets, is_variant, numbered_senses};
use crate::dictionary::{BundleItem, FieldId, FlawKind, Level, NodeId, Rich, Role, Value, cleaned};
use crate::read::ReadOptions;
use crate::read::xml::Element;

/// Where values go.
#[derive(Clone, Copy)]
struct ValuePlace {
    node: NodeId,
    level: Level,
    item: Option<BundleItem>,
    /// What is withheld gives no values. Its fields are still made, as a format may name them.
    is_withheld: bool,
}

pub struct LiftReader<'a> {
    pub fields: LiftFields<'a>,
    pub publication: Publication<'a>,
    systems: &'a WritingSystems,
    targets: &'a Targets<'a>,
}

impl<'a> LiftReader<'a> {
    pub fn new(
        systems: &'a WritingSystems,
        targets: &'a Targets<'a>,
        publication: Publication<'a>,
        options: &ReadOptions,
    ) -> Self {
        Self { fields: LiftFields::new(systems, options), publication, systems, targets }
    }

    /// `index` is the entry's place in the file.
    pub fn entry(&mut self, index: usize, entry: &'a Element<'a>) {
        let is_withheld = self.targets.is_withheld(index);
        self.publication.note(entry, is_withheld);
        let root = ValuePlace { node: NodeId::ROOT, level: Level::Entry, item: None, is_withheld };
        self.set_standard(root, Role::Headword, self.targets.headword(index));
        self.set_standard(root, Role::Homograph, homograph(entry));
        self.other_spellings(entry, root);
        self.details(entry, root, "");
        self.components(entry, root);
        for (name, text) in stray_texts(entry, &self.publication) {
            self.set_text(root, &field_name("Other ", name, ""), SourceElement::Other, text.value());
        }
        for (variant, relation) in self.targets.variants_of(index) {
            self.add_typed(root, VARIANT_ENTRY, &variant, relation);
        }

        let mut hom: Option<(NodeId, &str)> = None;
        for sense in numbered_senses(entry, &self.publication) {
            self.publication.note(sense.element, sense.is_outermost_withheld && !is_withheld);
            let mut place =
                ValuePlace { level: Level::Sense, is_withheld: is_withheld || sense.is_withheld, ..root };
            let mut parent = hom.filter(|&(_, class)| class == sense.word_class).map(|(node, _)| node);
            if parent.is_none() {
                let node = *parent.insert(self.child(place, Level::Hom).node);
                self.set_standard(ValuePlace { node, ..place }, Role::PartOfSpeech, sense.word_class);
                hom = if place.is_withheld { hom } else { Some((node, sense.word_class)) };
            }
            place = self.child(ValuePlace { node: parent.unwrap_or(place.node), ..place }, Level::Sense);
            self.set_standard(place, Role::SenseNumber, &sense.number);
            self.sense(sense.element, place);
        }
        self.fields.named.builder.end_record(entry.offset);
    }

    fn other_spellings(&mut self, entry: &'a Element<'a>, root: ValuePlace) {
        let headword = self.systems.head_form(entry).map(Form::text).unwrap_or_default();
        let has_pronunciation = forms_of(entry, "pronunciation").any(|form| !is_audio(form.tag));
        for (element, name) in [("lexical-unit", "Lexical Unit"), ("citation", "Citation")] {
            for form in forms_of(entry, element).filter(|form| form.text() != headword) {
                let is_sound = is_phonetic(form.tag) && !has_pronunciation && element == "lexical-unit";
                self.set_form(root, if is_sound { Role::Pronunciation.name() } else { name }, form);
            }
        }
    }

    /// Points a variant at its main entries, and names the parts of a compound.
    fn components(&mut self, entry: &'a Element<'a>, root: ValuePlace) {
        let mut relations: Vec<_> =
            entry.all("relation").filter(|own| own.attribute("type") == Some(COMPONENT)).collect();
        if !relations.is_empty() {
            self.fields.field(MAIN_ENTRY, Level::Entry, None, false, SourceElement::Other);
        }
        relations.retain(|relation| !self.publication.withholds(relation));
        let published = |relation: &&'a Element<'a>| match self.targets.of(relation)? {
            RelationTarget::Found(word) | RelationTarget::Unlisted(word) => Some((word, *relation)),
            RelationTarget::Missing | RelationTarget::Withheld(_) => None,
        };
        let (mains, parts): (Vec<_>, Vec<_>) =
            relations.iter().filter_map(published).partition(|(_, relation)| is_variant(entry, relation));
        for (main, relation) in mains {
            self.add_typed(root, MAIN_ENTRY, &main, relation);
        }
        for parts in parts.chunk_by(|one, next| type_of(one.1) == type_of(next.1)) {
            let mut sum = Rich::default();
            for (part, _) in parts {
                sum.push(if sum.is_blank() { "" } else { " + " });
                sum.append(part.value());
            }
            self.add_typed(root, PARTS, &sum, parts[0].1);
        }
    }

    /// Adds `words` to the bundle `name`, with the type of their relation and the comment on it.
    fn add_typed(&mut self, place: ValuePlace, name: &str, words: &Rich, relation: &'a Element<'a>) {
        let place = self.next_item(place, name, SourceElement::Other);
        self.set_text(place, name, SourceElement::Other, words.value());
        let label = match (type_of(relation), name) {
            ("", PARTS) => "From",
            ("", VARIANT_ENTRY) => "Variant",
            (own, _) => own,
        };
        self.set_text(place, &format!("{name} type"), SourceElement::Other, label.into());
        if name != VARIANT_ENTRY {
            let summaries = relation.all("field").filter(|field| field.attribute("type") == Some("summary"));
            summaries.flat_map(forms).for_each(|form| self.set_form(place, &format!("{name} comment"), form));
        }
    }

    fn sense(&mut self, sense: &'a Element<'a>, place: ValuePlace) {
        let to = self.systems.to.as_str();
        for form in forms_of(sense, "gloss") {
            if form.tag == to {
                let target = self.child(place, Level::Target);
                let field = self.fields.named.standard(Role::Translation);
                form.with_value(&self.systems.from, |value| self.put(target, field, value));
            } else {
                self.set_in_own(place, "Gloss", form, true);
            }
        }
        for form in forms_of(sense, "definition") {
            self.set_in_own(place, Role::Definition.name(), form, form.tag != to);
        }
        // One that has only a reference comes last, so that it leaves no gap among the others.
        let has_text =
            |example: &&Element<'_>| forms(example).chain(forms_of(example, "translation")).next().is_some();
        let examples = sense.all("example");
        for example in examples.clone().filter(has_text).chain(examples.filter(|own| !has_text(own))) {
            self.example(example, place);
        }
        for info in sense.all("grammatical-info") {
            self.details(info, place, "");
        }
        self.details(sense, place, "");
    }

    fn example(&mut self, example: &'a Element<'a>, sense: ValuePlace) {
        let WritingSystems { from, to } = self.systems;
        let mut place = self.within(example, sense);
        let mut sides: [Vec<Form<'a>>; 2] =
            [forms(example).collect(), forms_of(example, "translation").collect()];
        let [sentence, translation] = [(0, from), (1, to)].map(|(side, tag)| {
            let main = sides[side].iter().position(|form| form.tag == tag);
            main.map(|at| sides[side].remove(at).rich(from)).unwrap_or_default()
        });
        let named = &mut self.fields.named;
        if place.is_withheld {
            named.standard(Role::Example);
            named.standard(Role::ExampleTranslation);
        } else {
            place.item = Some(named.add_rich_example(place.node, sentence.value(), translation.value()));
        }
        for (others, role) in sides.iter().zip([Role::Example, Role::ExampleTranslation]) {
            for form in others {
                let field =
                    self.fields.field(role.name(), Level::Sense, Some(form.tag), true, SourceElement::Other);
                self.put(place, field, form.rich(from).value().single_spaced().value());
            }
        }
        self.details(example, place, "Example ");
    }

    /// Reads the notes, custom fields, traits and references that most elements may have.
    fn details(&mut self, holder: &'a Element<'a>, place: ValuePlace, prefix: &str) {
        if let Some(source) = holder.attribute("source") {
            self.set_text(place, &format!("{prefix}source"), SourceElement::Other, source.into());
        }
        for child in holder.children() {
            let kind = || {
                ["type", "name", "tag"]
                    .iter()
                    .find_map(|key| child.attribute(key))
                    .filter(|kind| !kind.is_empty())
            };
            let name = match child.name {
                "note" => match kind() {
                    Some(kind) => field_name(prefix, kind, " note"),
                    None if place.level == Level::Sense && prefix.is_empty() => Role::Comments.name().into(),
                    None => field_name(prefix, "note", ""),
                },
                "field" | "trait" | "relation" => match kind() {
                    Some(kind) => field_name(prefix, kind, ""),
                    None => continue,
                },
                "pronunciation" | "variant" | "etymology" | "reversal" | "main" | "illustration" => {
                    field_name(prefix, child.name, "")
                }
                _ => continue,
            };
            self.detail(child, place, name);
        }
    }

    fn detail(&mut self, element: &'a Element<'a>, place: ValuePlace, mut name: String) {
        let origin = if element.name == "relation" { SourceElement::Relation } else { SourceElement::Other };
        let mut place = self.within(element, place);
        match element.name {
            _ if place.item.is_some() => {}
            "variant" | "etymology" => place = self.next_item(place, &name, origin),
            "illustration" if name == ILLUSTRATION => {
                place = self.next_item(place, &name, origin);
                self.set_standard(place, Role::PictureFile, element.attribute("href").unwrap_or_default());
                let main = [&self.systems.from, &self.systems.to];
                for form in forms_of(element, "label").filter(|form| main.iter().any(|&tag| tag == form.tag))
                {
                    self.set_form(place, Role::PictureCaption.name(), form);
                }
            }
            _ => {}
        }
        if element.name == "etymology" {
            let label = if element.attribute("type") == Some("borrowed") { "From" } else { "Etym" };
            self.set_text(place, &format!("{name} type"), origin, label.into());
        }
        match element.attribute("value") {
            Some(value) => self.set_text(place, &name, origin, value.into()),
            None => self.reference(element, place, &name, origin),
        }
        if element.children().next().is_none()
            && element.attribute("source").is_none()
            && element.attribute("lang").is_none()
        {
            return;
        }
        for form in forms(element).chain(forms_of(element, "label")) {
            self.set_form(place, &name, form);
        }
        for form in forms_of(element, "gloss") {
            self.set_form(place, &format!("{name} gloss"), form);
        }
        if origin != SourceElement::Relation {
            name.push(' ');
            self.details(element, place, &name);
        }
    }

    fn reference(&mut self, element: &Element<'_>, place: ValuePlace, name: &str, origin: SourceElement) {
        let Some(target) = self.targets.of(element) else { return };
        let field = self.fields.field(name, place.level, None, false, origin);
        let flaw = match &target {
            RelationTarget::Found(_) => None,
            RelationTarget::Withheld(word) => Some(FlawKind::Withheld(word.clone())),
            _ => element.attribute("ref").map(|id| FlawKind::Missing(cleaned(id))),
        };
        if let Some(flaw) = flaw
            && !place.is_withheld
        {
            self.fields.named.builder.origin.note(element.offset, flaw);
        }
        if let RelationTarget::Found(word) | RelationTarget::Unlisted(word) = target {
            self.put(place, field, word.value());
        }
    }

    /// The place for the values of `element`, which may itself be withheld.
    fn within(&mut self, element: &'a Element<'a>, place: ValuePlace) -> ValuePlace {
        let is_left_out = !place.is_withheld && self.publication.withholds(element);
        self.publication.note(element, is_left_out);
        ValuePlace { is_withheld: place.is_withheld || is_left_out, ..place }
    }

    fn child(&mut self, parent: ValuePlace, level: Level) -> ValuePlace {
        if parent.is_withheld {
            parent
        } else {
            ValuePlace { node: self.fields.named.builder.child(parent.node, level), ..parent }
        }
    }

    fn next_item(&mut self, place: ValuePlace, bundle: &str, origin: SourceElement) -> ValuePlace {
        let bundle = self.fields.field(bundle, place.level, None, false, origin);
        ValuePlace {
            item: (!place.is_withheld).then(|| self.fields.named.builder.next_item(place.node, bundle)),
            ..place
        }
    }

    /// Text in a writing system other than the two chosen gets a field of its own.
    fn set_form(&mut self, place: ValuePlace, name: &str, form: Form<'a>) {
        let WritingSystems { from, to } = self.systems;
        let is_main = form.tag == to
            || form.tag == from && name != Role::Reversal.name()
            || name == Role::Pronunciation.name() && !is_audio(form.tag);
        self.set_in_own(place, name, form, !is_main);
    }

    fn set_in_own(&mut self, place: ValuePlace, name: &str, form: Form<'a>, is_further: bool) {
        let field = self.fields.field(name, place.level, Some(form.tag), is_further, SourceElement::Other);
        form.with_value(&self.systems.from, |value| self.put(place, field, value));
    }

    fn set_text(&mut self, place: ValuePlace, name: &str, origin: SourceElement, value: Value<'_>) {
        if !value.text.trim().is_empty() {
            let field = self.fields.field(name, place.level, None, false, origin);
            self.put(place, field, value);
        }
    }

    fn set_standard(&mut self, place: ValuePlace, role: Role, text: &str) {
        if !text.trim().is_empty() {
            let field = self.fields.named.standard(role);
            self.put(place, field, text.into());
        }
    }

    fn put(&mut self, place: ValuePlace, field: FieldId, value: Value<'_>) {
        let builder = &mut self.fields.named.builder;
        match place.item {
            _ if place.is_withheld => {}
            Some(item) => builder.set_in_item(item, field, value),
            None if value.is_plain() => builder.set(place.node, field, value.text),
            None => builder.set_rich(place.node, field, value),
        }
    }
}

/// `Dialectal Variant` or `Compound`; empty if the relation does not say.
fn type_of<'a>(relation: &'a Element<'a>) -> &'a str {
    let name = ["variant-type", "complex-form-type"].iter().find_map(|name| trait_value(relation, name));
    name.filter(|name| !name.starts_with("Unspecified")).unwrap_or_default()
}
