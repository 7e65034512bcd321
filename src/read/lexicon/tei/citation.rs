//! What TEI's `cit` holds: translations, in one language or several, and examples.

use super::entry::{EntryPosition, TeiReader};
use super::text::{self, EntryPart, is_inline};
use crate::dictionary::{FieldKind, Level, Purpose, Rich, Role};
use crate::language::LanguageTag;
use crate::read::xml::Element;

impl TeiReader<'_> {
    /// The first language that is met is the main one.
    pub(super) fn further_language(&mut self, tag: Option<&str>) -> Option<LanguageTag> {
        let own = LanguageTag::parse(tag?)?;
        (own.language != self.target_language.get_or_insert(own).language).then_some(own)
    }

    /// The language of a definition, if it is neither that of the headwords nor the one that the user chose.
    pub(super) fn unwanted_language(&self, definition: &Element<'_>) -> Option<LanguageTag> {
        if !self.has_one_target {
            return None;
        }
        let own = LanguageTag::parse(definition.attribute("lang")?)?;
        let source = self.fields.builder.about.locale.as_ref().map(|locale| locale.id.language);
        (![source, self.target_language.map(|main| main.language)].contains(&Some(own.language)))
            .then_some(own)
    }

    pub(super) fn further(
        &mut self,
        position: EntryPosition,
        name: &str,
        language: LanguageTag,
        value: &Rich,
    ) {
        if let Some(id) =
            self.fields.put(position.node, &format!("{name} ({language})"), Level::Sense, value.value())
        {
            let field = &mut self.fields.builder.fields[id];
            field.language = Some(language);
            field.label = Some(language.to_string());
            field.kind = FieldKind::Meaning;
            field.purpose = if self.has_one_target { Purpose::Housekeeping } else { Purpose::Content };
        }
    }

    pub(super) fn add_translations(&mut self, citation: &Element<'_>, position: EntryPosition) {
        let mut words = Vec::new();
        let mut details = Vec::new();
        self.divide_citation(citation, citation.attribute("lang"), &mut words, &mut details);
        if words.is_empty() {
            // The words stand in the element itself.
            let (loose, elements): (Vec<_>, Vec<_>) =
                details.into_iter().partition(|detail| matches!(detail, EntryPart::Text(_)));
            let has_plain_words = loose.len() == 1 && !elements.is_empty() && citation.name != "tr";
            let word = match loose.into_iter().next() {
                Some(EntryPart::Text(word)) if has_plain_words => word,
                _ => self.rich(citation),
            };
            details = if has_plain_words { elements } else { Vec::new() };
            words.push((word, citation.attribute("lang")));
        }
        let mut last = None;
        let mut further = None;
        for (word, tag) in words {
            further = self.further_language(tag);
            if let Some(language) = further {
                self.further(position, "Translation", language, &word);
            } else {
                let node = self.fields.builder.child(position.node, Level::Target);
                self.standard(node, Role::Translation, &word);
                last = Some(EntryPosition { node, level: Level::Target, ..position });
            }
        }
        for detail in details {
            match (detail, last, further) {
                (EntryPart::Element(detail), Some(target), _) => self.add_part(detail, target),
                (EntryPart::Text(words), Some(target), _) => {
                    self.other(target, "Note", &words, FieldKind::Comment)
                }
                (detail, None, Some(language)) => {
                    self.further(position, "Translation", language, &self.text_of(detail))
                }
                (_, None, None) => {}
            }
        }
    }

    fn text_of(&self, part: EntryPart<'_, '_>) -> Rich {
        match part {
            EntryPart::Element(element) => self.rich(element),
            EntryPart::Text(words) => words,
        }
    }

    /// Gathers what a citation quotes, each with its language, and all else in it.
    fn divide_citation<'e, 'x>(
        &self,
        holder: &'e Element<'x>,
        language: Option<&'e str>,
        quoted: &mut Vec<(Rich, Option<&'e str>)>,
        details: &mut Vec<EntryPart<'e, 'x>>,
    ) {
        for part in text::parts(holder, &self.headword) {
            match part {
                EntryPart::Element(child) if matches!(child.name, "quote" | "q" | "form" | "orth") => {
                    let language = child.attribute("lang").or(language);
                    if child.first("orth").is_some() {
                        self.divide_citation(child, language, quoted, details);
                    } else {
                        quoted.push((self.rich(child), language));
                    }
                }
                detail => details.push(detail),
            }
        }
    }

    pub(super) fn add_example(&mut self, citation: &Element<'_>, position: EntryPosition) {
        let mut sentences = Vec::new();
        let mut details = Vec::new();
        self.divide_citation(citation, None, &mut sentences, &mut details);
        let mut translations = Vec::new();
        let mut notes = Vec::new();
        let has_quote = !sentences.is_empty();
        for detail in details {
            match detail {
                EntryPart::Element(inner)
                    if matches!(inner.name, "cit" | "trans" | "tr" | "def" | "gloss") =>
                {
                    if inner.children().any(|child| matches!(child.name, "quote" | "q")) {
                        self.divide_citation(inner, None, &mut translations, &mut notes);
                    } else {
                        translations.push((self.rich(inner), None));
                    }
                }
                EntryPart::Element(inner) if !has_quote && is_inline(inner) => {
                    sentences.push((self.rich(inner), None))
                }
                EntryPart::Text(words) if !has_quote => sentences.push((words, None)),
                note => notes.push(note),
            }
        }
        let mut translation = Rich::default();
        for (text, _) in translations {
            translation.push(if translation.is_blank() { "" } else { " / " });
            translation.append(text.value());
        }
        let (last, _) = sentences.pop().unwrap_or_default();
        for (sentence, _) in sentences {
            self.fields.add_rich_example(position.node, sentence.value(), "".into());
        }
        let item = self.fields.add_rich_example(position.node, last.value(), translation.value());
        for note in notes {
            let (id, note) = (self.fields.field("Example Note", Level::Sense), self.text_of(note));
            self.fields.builder.set_in_item(item, id, note.value());
            let field = &mut self.fields.builder.fields[id];
            field.kind = FieldKind::Comment;
            field.label = Some(String::new());
        }
    }
}
