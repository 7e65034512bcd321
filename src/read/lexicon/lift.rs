//! LIFT, the export format of FieldWorks (FLEx) and WeSay.

use foldhash::HashMap;

use super::named::{Languages, NamedFields};
use crate::diagnostic::{Result, Source, Warnings};
use crate::dictionary::{Builder, Grouping, Level, NodeId, Role};
use crate::language;
use crate::read::ReadOptions;
use crate::read::xml::{self, Element};

pub fn read(source: Source<'_>, options: &ReadOptions, warnings: &mut Warnings) -> Result<Builder> {
    let (mut vernacular, mut analysis) = (Languages::default(), Languages::default());
    each_entry(source, |entry| {
        let words = entry.all("lexical-unit").chain(entry.all("citation"));
        words.flat_map(forms).for_each(|(tag, _)| vernacular.note(tag));
        let meanings =
            senses(entry).into_iter().flat_map(|sense| sense.all("gloss").chain(sense.all("definition")));
        meanings.flat_map(forms).for_each(|(tag, _)| analysis.note(tag));
    })?;
    let from = vernacular.chosen("--source-language", options.source_language.as_deref())?;
    let from = from.or_else(|| vernacular.commonest(|tag| !is_phonetic(tag))).unwrap_or_default();
    let to = analysis.chosen("--target-language", options.target_language.as_deref())?;
    let to = to.or_else(|| analysis.commonest(|tag| tag != from)).or_else(|| analysis.commonest(|_| true));

    if let (Some(to), None) = (&to, &options.target_language) {
        analysis.warn_of_others(&from, to, source.name, warnings);
    }
    let mut reader = Reader {
        fields: NamedFields::new(Grouping::AsGiven),
        from,
        to: to.unwrap_or_default(),
        headwords: HashMap::default(),
    };
    reader.fields.builder.about.writing_system = Some(reader.from.clone()).filter(|tag| !tag.is_empty());
    reader.fields.builder.about.locale = language::parse(&reader.from);
    reader.fields.builder.about.target_locale = language::parse(&reader.to);
    each_entry(source, |entry| {
        let headword = reader.headword(entry);
        let holders = senses(entry).into_iter().chain([entry]);
        for id in holders.flat_map(|holder| [holder.attribute("id"), holder.attribute("guid")]).flatten() {
            reader.headwords.insert(id.to_owned(), headword.clone());
        }
    })?;
    each_entry(source, |entry| reader.entry(entry))?;
    // This is how FieldWorks ties a variant to the entry that has its meaning.
    let fields = &mut reader.fields.builder.fields;
    let relation = fields.iter().find(|(_, field)| field.name == "Component lexeme").map(|(id, _)| id);
    if let Some(relation) = relation {
        fields[relation].alias = Some("Main entry".into());
    }
    Ok(reader.fields.builder)
}

fn each_entry<'a>(source: Source<'a>, mut visit: impl FnMut(&Element)) -> Result<Element<'a>> {
    xml::read(source, &["lift"], &["entry"], |entry| {
        if entry.attribute("dateDeleted").is_none() {
            visit(&entry);
        }
    })
}

fn is_phonetic(tag: &str) -> bool {
    tag.contains("fonipa") || tag.to_ascii_lowercase().ends_with("-ipa")
}

/// The texts of an element in each writing system. A `gloss` is itself one such text.
fn forms<'a>(element: &'a Element) -> Vec<(&'a str, String)> {
    let holders = element.all("form").chain(Some(element).filter(|own| own.attribute("lang").is_some()));
    let texts = holders.map(|form| {
        (form.attribute("lang").unwrap_or_default(), form.first("text").unwrap_or(form).text().into_owned())
    });
    texts.filter(|(tag, text)| !text.is_empty() && !tag.ends_with("x-audio")).collect()
}

/// The senses in their stated order, each followed by its subsenses.
fn senses<'a>(parent: &'a Element<'a>) -> Vec<&'a Element<'a>> {
    let mut own: Vec<&Element> = parent.all("sense").chain(parent.all("subsense")).collect();
    own.sort_by_key(|sense| {
        sense.attribute("order").and_then(|order| order.parse::<i64>().ok()).unwrap_or(i64::MAX)
    });
    own.into_iter().flat_map(|sense| [sense].into_iter().chain(senses(sense))).collect()
}

/// `semantic-domain-ddp4` gives `Semantic domain ddp4`.
fn field_name(kind: &str) -> String {
    let words = kind.replace(['-', '_'], " ");
    let mut letters = words.trim().chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

struct Reader {
    fields: NamedFields,
    from: String,
    to: String,
    /// By the ids of entries and senses, which relations refer to.
    headwords: HashMap<String, String>,
}

impl Reader {
    fn headword(&self, entry: &Element) -> String {
        let mut words: Vec<_> =
            entry.all("citation").chain(entry.all("lexical-unit")).flat_map(forms).collect();
        words.sort_by_key(|(tag, _)| (*tag != self.from, is_phonetic(tag)));
        words.into_iter().next().map(|(_, word)| word).unwrap_or_default()
    }

    fn entry(&mut self, entry: &Element) {
        let (root, headword) = (NodeId::ROOT, self.headword(entry));
        self.fields.set_standard(root, Role::Headword, &headword);
        self.fields.set_standard(
            root,
            Role::Homograph,
            entry.attribute("order").filter(|&order| order != "0").unwrap_or_default(),
        );
        let has_pronunciation = entry.all("pronunciation").any(|element| !forms(element).is_empty());
        for (element, name) in [("lexical-unit", "Lexical Unit"), ("citation", "Citation")] {
            for (tag, word) in entry.all(element).flat_map(forms).filter(|(_, word)| *word != headword) {
                match is_phonetic(tag) && !has_pronunciation && element == "lexical-unit" {
                    true => self.fields.set_standard(root, Role::Pronunciation, &word),
                    false => self.set_in(tag, root, name, Level::Entry, &word),
                }
            }
        }
        self.details(entry, root, Level::Entry, "");

        let (mut hom, mut word_class) = (None, "");
        for sense in senses(entry).into_iter().filter(|sense| sense.children().next().is_some()) {
            let inherited = if sense.name == "subsense" { word_class } else { "" };
            let class =
                sense.all("grammatical-info").find_map(|info| info.attribute("value")).unwrap_or(inherited);
            let parent = hom.filter(|_| class == word_class).unwrap_or_else(|| {
                let hom = self.fields.builder.child(root, Level::Hom);
                self.fields.set_standard(hom, Role::PartOfSpeech, class);
                hom
            });
            (hom, word_class) = (Some(parent), class);
            let node = self.fields.builder.child(parent, Level::Sense);
            self.sense(sense, node);
        }
        self.fields.builder.end_record(entry.offset);
    }

    fn sense(&mut self, sense: &Element, node: NodeId) {
        for (tag, gloss) in sense.all("gloss").flat_map(forms) {
            match tag == self.to {
                true => drop(self.fields.add_translation(node, &gloss)),
                false => self.fields.set(node, &format!("Gloss ({tag})"), Level::Sense, &gloss),
            }
        }
        for (tag, definition) in sense.all("definition").flat_map(forms) {
            let name = if tag == self.to { "Definition".into() } else { format!("Definition ({tag})") };
            self.fields.set(node, &name, Level::Sense, &definition);
        }
        for example in sense.all("example") {
            let mut texts = [forms(example), example.all("translation").flat_map(forms).collect()];
            let [sentence, translation] = [0, 1].map(|side| {
                let main =
                    texts[side].iter().position(|(tag, _)| *tag == [&self.from, &self.to][side].as_str());
                main.map(|at| texts[side].remove(at).1).unwrap_or_default()
            });
            self.fields.add_example(node, &sentence, &translation);
            for (others, name) in texts.iter().zip(["Example", "Example Translation"]) {
                others.iter().for_each(|(tag, text)| {
                    self.fields.set(node, &format!("{name} ({tag})"), Level::Sense, text)
                });
            }
            self.details(example, node, Level::Sense, "Example ");
        }
        for info in sense.all("grammatical-info") {
            self.details(info, node, Level::Sense, "");
        }
        self.details(sense, node, Level::Sense, "");
    }

    /// Reads the notes, custom fields, traits and references that most elements may have.
    fn details(&mut self, holder: &Element, node: NodeId, level: Level, prefix: &str) {
        self.fields.set(
            node,
            &format!("{prefix}source"),
            level,
            holder.attribute("source").unwrap_or_default(),
        );
        for child in holder.children() {
            let kind = child.attribute("type").or(child.attribute("name")).filter(|kind| !kind.is_empty());
            let name = match (child.name, kind) {
                ("note", None) if level == Level::Sense && prefix.is_empty() => "Comments".into(),
                ("note", Some(kind)) => field_name(&format!("{kind} note")),
                ("field" | "trait" | "relation", Some(kind)) => field_name(kind),
                (
                    tag @ ("note" | "pronunciation" | "variant" | "etymology" | "reversal" | "main"
                    | "illustration"),
                    _,
                ) => field_name(tag),
                _ => continue,
            };
            let name = format!("{prefix}{name}");
            let reference =
                child.attribute("ref").map(|id| self.headwords.get(id).map_or(id, String::as_str));
            self.fields.set(node, &name, level, child.attribute("value").or(reference).unwrap_or_default());
            for (tag, text) in forms(child).into_iter().chain(child.all("label").flat_map(forms)) {
                self.set_in(tag, node, &name, level, &text);
            }
            for (tag, gloss) in child.all("gloss").flat_map(forms) {
                self.set_in(tag, node, &format!("{name} gloss"), level, &gloss);
            }
            if child.name != "relation" {
                self.details(child, node, level, &format!("{name} "));
            }
        }
    }

    /// Text in a writing system other than the two chosen gets a field of its own.
    fn set_in(&mut self, tag: &str, node: NodeId, name: &str, level: Level, text: &str) {
        let is_main = tag == self.from || tag == self.to || name == Role::Pronunciation.name();
        self.fields.set(
            node,
            &if is_main { name.to_owned() } else { format!("{name} ({tag})") },
            level,
            text,
        );
    }
}
