//! TEI dictionaries: FreeDict's P5, and TEI Lex-0.

use crate::diagnostic::{Result, Source};
use crate::dictionary::{Builder, FieldKind, Grouping, Level, Markup, NodeId, Purpose, Rich, Role};
use crate::language::{self, LanguageTag};
use crate::read::ReadOptions;
use crate::read::named::NamedFields;
use crate::read::xml::{self, Element};

pub const ROOTS: &[&str] = &["TEI", "TEI.2", "teiCorpus"];
const ENTRIES: &[&str] = &["entry", "entryFree"];

struct TeiReader {
    fields: NamedFields,
    /// That of the main translations.
    target_language: Option<LanguageTag>,
    has_headword: bool,
}

pub fn read(source: Source<'_>, options: &ReadOptions) -> Result<Builder> {
    let target_language = options.target_language.as_deref().and_then(LanguageTag::parse);
    let mut reader =
        TeiReader { fields: NamedFields::new(Grouping::Separate), target_language, has_headword: false };
    // An entry inside another comes first. Without a form of its own, it is a part of that one.
    let mut parts: Vec<Element<'_>> = Vec::new();
    let root = xml::read(source, ROOTS, ENTRIES, |entry| {
        if has_form(&entry) {
            reader
                .add_entry(&entry, parts.split_off(parts.partition_point(|part| part.offset < entry.offset)))
        } else {
            parts.insert(parts.partition_point(|part| part.offset < entry.offset), entry)
        }
    })?;
    let mut builder = reader.fields.builder;
    builder.skipped.extend(parts.iter().filter(|part| !part.text().is_empty()).map(|part| part.offset));
    let about = &mut builder.about;
    let header = root.first("teiHeader");
    about.name = header.and_then(|header| find(header, "title")).map(|title| title.text().into());
    let declared =
        header.and_then(|header| find(header, "langUsage")).into_iter().flat_map(Element::children);
    let object = declared
        .filter(|language| language.attribute("role") == Some("objectLanguage"))
        .find_map(|language| language.attribute("ident"));
    about.locale = about.locale.take().or_else(|| language::parse(object?));
    about.target_locale = reader.target_language.and_then(|tag| language::parse(&tag.to_string()));
    Ok(builder)
}

fn find<'a>(holder: &'a Element<'a>, name: &str) -> Option<&'a Element<'a>> {
    holder.children().find_map(|child| if child.name == name { Some(child) } else { find(child, name) })
}

fn has_form(holder: &Element<'_>) -> bool {
    holder.children().any(|child| {
        matches!(child.name, "form" | "orth") && !child.text().is_empty()
            || child.name == "dictScrap" && has_form(child)
    })
}

fn kind<'a>(element: &'a Element<'_>) -> &'a str {
    element.attribute("type").unwrap_or_default()
}

fn rich(element: &Element<'_>) -> Rich {
    element.rich(|inner| {
        match (
            inner.name,
            inner
                .attribute("rend")
                .or(inner.attribute("rendition"))
                .unwrap_or_default()
                .trim_start_matches('#'),
        ) {
            ("hi", rend) if rend.starts_with("sup") => Some(Markup::Raised),
            ("hi", rend) if rend.starts_with("sub") => Some(Markup::Lowered),
            ("hi", rend) if rend.starts_with('b') => Some(Markup::Bold),
            ("hi" | "emph" | "term" | "title", _) => Some(Markup::Italic),
            ("mentioned" | "oRef", _) => Some(Markup::Vernacular),
            ("foreign", _) => Some(Markup::Foreign(inner.attribute("lang").and_then(LanguageTag::parse))),
            _ => None,
        }
    })
}

/// Where the parts of an entry go.
#[derive(Clone, Copy)]
struct EntryPosition {
    hom: NodeId,
    /// The deepest node, and its level.
    node: NodeId,
    level: Level,
}

impl TeiReader {
    fn add_entry(&mut self, entry: &Element<'_>, parts: Vec<Element<'_>>) {
        self.has_headword = false;
        let root = NodeId::ROOT;
        let about = &mut self.fields.builder.about;
        let tag = entry
            .attribute("lang")
            .or_else(|| find(entry, "orth")?.attribute("lang"))
            .or_else(|| entry.first("form")?.attribute("lang"));
        about.locale = about.locale.take().or_else(|| language::parse(tag?));
        let number = entry.attribute("n").filter(|number| number.len() == 1).unwrap_or_default();
        self.fields.set_standard(root, Role::Homograph, number);
        let spot = EntryPosition { hom: root, node: root, level: Level::Entry };
        self.add_children(entry, spot);
        parts.iter().for_each(|part| self.add_hom(part));
        self.fields.builder.end_record(entry.offset);
    }

    fn add_hom(&mut self, element: &Element<'_>) {
        let hom = self.fields.builder.child(NodeId::ROOT, Level::Hom);
        let form = element
            .first("form")
            .filter(|_| element.name == "re")
            .and_then(|form| find(form, "orth").or(Some(form)));
        form.into_iter().for_each(|form| self.standard(hom, Role::Subentry, &rich(form)));
        self.add_children(element, EntryPosition { hom, node: hom, level: Level::Hom });
    }

    fn add_children(&mut self, holder: &Element<'_>, spot: EntryPosition) {
        let mut loose_sense = None;
        for child in holder.children() {
            match child.name {
                "hom" | "re" => self.add_hom(child),
                "sense" => self.add_sense(child, spot),
                "form" if holder.name == "re" => {}
                "def" | "cit" | "trans" | "tr" | "eg" | "gloss" if spot.level < Level::Sense => {
                    let node = *loose_sense
                        .get_or_insert_with(|| self.fields.builder.child(spot.node, Level::Sense));
                    self.add_part(child, EntryPosition { node, level: Level::Sense, ..spot });
                }
                _ => self.add_part(child, spot),
            }
        }
    }

    /// A sense inside another follows it.
    fn add_sense(&mut self, sense: &Element<'_>, outer: EntryPosition) {
        let has_class = sense.first("gramGrp").is_some_and(|group| group.children().any(is_word_class));
        let hom = if has_class && outer.level == Level::Entry {
            self.fields.builder.child(NodeId::ROOT, Level::Hom)
        } else {
            outer.hom
        };
        if sense.children().next().is_some() && sense.children().all(|child| child.name == "sense") {
            return self.add_children(sense, EntryPosition { hom, ..outer });
        }
        // FreeDict wraps the definition of a sense in a sense of its own.
        let is_wrapper = outer.level == Level::Sense
            && sense.attribute("n").is_none()
            && sense.children().all(|child| child.name == "def");
        let node = if is_wrapper { outer.node } else { self.fields.builder.child(hom, Level::Sense) };
        if sense
            .children()
            .all(|child| matches!(child.name, "hi" | "emph" | "foreign" | "mentioned" | "ref" | "lb"))
        {
            return self.standard(node, Role::Definition, &rich(sense));
        }
        self.add_children(sense, EntryPosition { hom, node, level: Level::Sense });
    }

    fn add_part(&mut self, part: &Element<'_>, spot: EntryPosition) {
        let is_in_target = spot.level == Level::Target;
        match (part.name, kind(part)) {
            ("form" | "gramGrp" | "dictScrap" | "trans", _) if part.children().next().is_some() => {
                for child in part.children() {
                    match (child.name, kind(part)) {
                        ("orth", "inflected" | "infl" | "paradigm") if self.has_headword => {
                            self.other(spot, "Forms", &rich(child), FieldKind::Form)
                        }
                        (_, "inflected" | "infl" | "paradigm")
                            if self.has_headword && child.name != "form" =>
                        {
                            self.other(spot, "Forms", &rich(child), FieldKind::Form)
                        }
                        _ => self.add_part(child, spot),
                    }
                }
            }
            ("orth" | "form", _) if !self.has_headword => {
                self.has_headword = !part.text().is_empty();
                self.standard(spot.node, Role::Headword, &rich(part));
            }
            ("orth" | "form", _) => self.other(spot, "Variant", &rich(part), FieldKind::Form),
            ("pron", _) if !is_in_target => self.standard(spot.node, Role::Pronunciation, &rich(part)),
            _ if is_word_class(part) => {
                let text = Some(rich(part)).filter(|text| !text.is_blank()).unwrap_or_else(|| {
                    part.attribute("norm").or(part.attribute("value")).unwrap_or_default().into()
                });
                self.standard(
                    spot.node,
                    if is_in_target { Role::TransPartOfSpeech } else { Role::PartOfSpeech },
                    &text,
                );
            }
            ("gen", _) | ("gram", "gender" | "gen") if !is_in_target => {
                self.standard(spot.node, Role::Gender, &rich(part))
            }
            ("def" | "gloss", _) => self.standard(
                spot.node,
                if is_in_target { Role::TransDefinition } else { Role::Definition },
                &rich(part),
            ),
            ("cit", "trans" | "translation" | "translationEquivalent") | ("tr" | "trans", _)
                if !is_in_target =>
            {
                self.add_translations(part, spot)
            }
            ("cit" | "eg", _) => self.add_example(part, spot),
            ("xr", relation) => {
                let name = match relation {
                    "syn" | "synonymy" | "synonym" => Role::Synonym.name(),
                    "ant" | "antonymy" | "antonym" => "Antonym",
                    "plural-form" => "Plural",
                    _ => "See",
                };
                let targets: Vec<_> =
                    part.all("ref").map(|target| Rich::reference(&target.text(), "")).collect();
                let whole = targets.is_empty().then(|| rich(part));
                targets
                    .iter()
                    .chain(&whole)
                    .for_each(|target| self.other(spot, name, target, FieldKind::Form));
            }
            ("note", "editor" | "editorial" | "internal" | "private") | ("idno" | "media" | "ptr", _) => {
                let id = self.fields.put(spot.node, "Editor's Note", spot.level, rich(part).value());
                id.into_iter().for_each(|id| self.fields.builder.fields[id].purpose = Purpose::Housekeeping);
            }
            // The number of a sense, and the punctuation of a printed original.
            ("num" | "pc" | "metamark", _) => {}
            ("etym", _) => self.other(spot, "Etymology", &rich(part), FieldKind::Text),
            ("usg" | "lbl", _) => self.other(spot, "Usage", &rich(part), FieldKind::Text),
            ("bibl", _) => self.other(spot, "Source", &rich(part), FieldKind::Text),
            ("hyph" | "syll", _) => self.standard(spot.node, Role::Hyphenation, &rich(part)),
            (
                "gram" | "gen" | "number" | "case" | "per" | "tns" | "mood" | "iType" | "subc" | "colloc"
                | "gramGrp",
                _,
            ) => self.other(spot, "Grammar", &rich(part), FieldKind::Text),
            _ => self.other(spot, "Note", &rich(part), FieldKind::Comment),
        }
    }

    fn add_translations(&mut self, citation: &Element<'_>, spot: EntryPosition) {
        let is_word = |child: &&Element<'_>| matches!(child.name, "quote" | "q" | "form");
        let mut words: Vec<_> =
            citation.children().filter(is_word).map(|word| word.first("orth").unwrap_or(word)).collect();
        let details =
            citation.children().filter(|child| !is_word(child) && !words.is_empty()).collect::<Vec<_>>();
        words.extend(words.is_empty().then_some(citation));
        let mut last = spot;
        for word in words {
            let tag = word.attribute("lang").or(citation.attribute("lang"));
            let own = tag.and_then(LanguageTag::parse);
            self.target_language = self.target_language.or(own);
            if let Some(own) =
                own.filter(|own| Some(own.language) != self.target_language.map(|main| main.language))
            {
                if let Some(id) = self.fields.put(
                    spot.node,
                    &format!("Translation ({own})"),
                    Level::Sense,
                    rich(word).value(),
                ) {
                    let field = &mut self.fields.builder.fields[id];
                    field.language = Some(own);
                    field.label = Some(own.to_string());
                    field.kind = FieldKind::Meaning;
                }
                continue;
            }
            last = EntryPosition {
                node: self.fields.builder.child(spot.node, Level::Target),
                level: Level::Target,
                ..spot
            };
            self.standard(last.node, Role::Translation, &rich(word));
        }
        details.into_iter().for_each(|detail| self.add_part(detail, last));
    }

    fn add_example(&mut self, citation: &Element<'_>, spot: EntryPosition) {
        let quoted =
            |holder: &Element<'_>| rich(holder.first("quote").or(holder.first("q")).unwrap_or(holder));
        let mut translation = Rich::default();
        for inner in
            citation.children().filter(|child| matches!(child.name, "cit" | "trans" | "tr" | "def" | "gloss"))
        {
            translation.push(if translation.is_blank() { "" } else { " / " });
            translation.append(quoted(inner).value());
        }
        let item = self.fields.add_rich_example(spot.node, quoted(citation).value(), translation.value());
        for detail in citation.children().filter(|child| matches!(child.name, "bibl" | "note" | "usg")) {
            let field = self.fields.field("Example Note", Level::Sense);
            self.fields.builder.set_in_item(item, field, rich(detail).value());
            self.fields.builder.fields[field].kind = FieldKind::Comment;
            self.fields.builder.fields[field].label = Some(String::new());
        }
    }

    fn standard(&mut self, node: NodeId, role: Role, value: &Rich) {
        self.fields.put_standard(node, role, value.value());
    }

    /// A field for each level that it stands on, so that it prints where it was written.
    fn other(&mut self, spot: EntryPosition, label: &str, value: &Rich, kind: FieldKind) {
        let name = match spot.level {
            Level::Sense => label.to_owned(),
            Level::Target => format!("Trans {label}"),
            Level::Hom => format!("Hom {label}"),
            Level::Entry if matches!(label, "Variant" | "Forms" | "Etymology") => label.to_owned(),
            Level::Entry => format!("Entry {label}"),
        };
        if let Some(id) = self.fields.put(spot.node, &name, spot.level, value.value()) {
            let field = &mut self.fields.builder.fields[id];
            field.kind = kind;
            field.label.get_or_insert_with(|| {
                if matches!(label, "Grammar" | "Note") { String::new() } else { label.to_owned() }
            });
        }
    }
}

fn is_word_class(element: &Element<'_>) -> bool {
    element.name == "pos" || element.name == "gram" && kind(element) == "pos"
}
