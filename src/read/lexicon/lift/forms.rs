//! Text in several writing systems, and which of them are the main ones.

use std::borrow::Cow;

use crate::diagnostic::option;
use crate::diagnostic::{Code, Error, Result, Warnings, list};
use crate::dictionary::{Markup, Rich, Value};
use crate::language::LanguageTag;
use crate::read::ReadOptions;
use crate::read::named::Languages;
use crate::read::xml::Element;

/// Each has fields of its own, which a book looks for in every sense.
const MOST_SYSTEMS: usize = 1000;
/// What stands before and after a form of each morph type.
const MORPH_MARKS: [(&str, &str, &str); 10] = [
    ("prefix", "", "-"),
    ("suffix", "-", ""),
    ("infix", "-", "-"),
    ("proclitic", "", "="),
    ("enclitic", "=", ""),
    ("simulfix", "=", "="),
    ("suprafix", "~", "~"),
    ("prefixing interfix", "", "-"),
    ("suffixing interfix", "-", ""),
    ("infixing interfix", "-", "-"),
];

/// A text in one writing system.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    pub tag: &'a str,
    holder: &'a Element<'a>,
}

impl<'a> Form<'a> {
    pub fn text(self) -> Cow<'a, str> {
        self.holder.text()
    }

    /// Gives `take` the text with its spans. Most have none, and are not copied.
    pub fn with_value<T>(self, vernacular: &str, take: impl FnOnce(Value<'_>) -> T) -> T {
        match self.holder.plain_text() {
            Some(text) => take(text.into()),
            None => take(self.rich(vernacular).value()),
        }
    }

    pub fn rich(self, vernacular: &str) -> Rich {
        self.holder.rich(|span| {
            let class = span.attribute("class").unwrap_or_default().to_ascii_lowercase();
            match span.attribute("lang").filter(|&tag| tag != self.tag) {
                Some(tag) if tag == vernacular => Some(Markup::Vernacular),
                _ if class.contains("strong") || class.contains("bold") => Some(Markup::Bold),
                _ if class.contains("emphasi") || class.contains("italic") => Some(Markup::Italic),
                _ if class.contains("superscript") => Some(Markup::Raised),
                _ if class.contains("subscript") => Some(Markup::Lowered),
                tag => tag.map(|tag| Markup::Foreign(LanguageTag::parse(tag))),
            }
        })
    }
}

/// The filled forms of an element. A `gloss` is itself one.
pub fn forms<'a>(element: &'a Element<'a>) -> impl Iterator<Item = Form<'a>> {
    let holders = element.all("form").chain(Some(element).filter(|own| own.attribute("lang").is_some()));
    let all = holders.map(|form| Form {
        tag: form.attribute("lang").unwrap_or_default(),
        holder: form.first("text").unwrap_or(form),
    });
    all.filter(|form| !form.text().is_empty())
}

/// The forms of all children with this name.
pub fn forms_of<'a>(parent: &'a Element<'a>, name: &'a str) -> impl Iterator<Item = Form<'a>> {
    parent.all(name).flat_map(forms)
}

pub fn trait_value<'a>(holder: &'a Element<'a>, name: &str) -> Option<&'a str> {
    holder.all("trait").find(|child| child.attribute("name") == Some(name))?.attribute("value")
}

/// The senses or subsenses right below `parent`, in their stated order.
pub fn senses<'a>(parent: &'a Element<'a>) -> Vec<&'a Element<'a>> {
    let mut own: Vec<&Element> = parent.all("sense").chain(parent.all("subsense")).collect();
    own.retain(|sense| sense.children().next().is_some());
    own.sort_by_key(|sense| {
        sense.attribute("order").and_then(|order| order.parse::<i64>().ok()).unwrap_or(i64::MAX)
    });
    own
}

pub fn is_phonetic(tag: &str) -> bool {
    tag.contains("fonipa") || tag.rsplit_once('-').is_some_and(|(_, last)| last.eq_ignore_ascii_case("ipa"))
}

/// Whether its forms are the names of sound files.
pub fn is_audio(tag: &str) -> bool {
    tag.len() > "audio".len() && tag.split('-').any(|part| part.eq_ignore_ascii_case("audio"))
}

pub struct WritingSystems {
    /// That of the headwords.
    pub from: String,
    /// That of the glosses.
    pub to: String,
}

impl WritingSystems {
    pub fn choose(
        entries: &[&Element<'_>],
        options: &ReadOptions,
        file: &str,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut vernacular = Languages::default();
        let mut analysis = Languages::default();
        for entry in entries {
            note_tags(entry, ["lexical-unit", "citation"], &mut vernacular);
            note_sense_tags(entry, &mut analysis);
        }
        if vernacular.tags().len().max(analysis.tags().len()) > MOST_SYSTEMS {
            let error =
                Error::new(format!("the file has more than the limit of {MOST_SYSTEMS} writing systems"));
            return Err(error.help("export only the languages that are to print"));
        }
        let from = vernacular.chosen("source-language", options.source_language.as_deref())?;
        let from = from.or_else(|| vernacular.commonest(|tag| !is_phonetic(tag))).unwrap_or_default();
        let to = analysis.chosen("target-language", options.target_language.as_deref())?;
        let to =
            to.or_else(|| analysis.commonest(|tag| tag != from)).or_else(|| analysis.commonest(|_| true));
        if let (Some(to), None) = (&to, &options.target_language) {
            let others = list(analysis.tags().iter().filter(|&tag| *tag != from && tag != to), 12);
            if !others.is_empty() {
                let note = Error::new(format!("the main glosses are in {to}; those in {others} follow them"));
                warnings.note(
                    Code::OtherLanguages,
                    note.in_file(file)
                        .help(format!("{} chooses one language alone", option("target-language"))),
                );
            }
        }
        Ok(Self { from, to: to.unwrap_or_default() })
    }

    /// The citation form, else the lexical unit.
    pub fn head_form<'a>(&self, entry: &'a Element<'a>) -> Option<Form<'a>> {
        let words = forms_of(entry, "citation").chain(forms_of(entry, "lexical-unit"));
        words
            .filter(|form| !is_audio(form.tag))
            .min_by_key(|form| (form.tag != self.from, is_phonetic(form.tag)))
    }

    /// FieldWorks writes the mark of an affix or a clitic on the lexical unit only.
    pub fn headword<'a>(&self, entry: &'a Element<'a>) -> Cow<'a, str> {
        let word = self.head_form(entry).map(Form::text).unwrap_or_default();
        let morph_type = trait_value(entry, "morph-type");
        let is_cited = || forms_of(entry, "citation").any(|form| form.text() == word);
        match MORPH_MARKS.iter().find(|(name, ..)| Some(*name) == morph_type) {
            Some(&(_, before, after)) if is_cited() => {
                let is_mark = |character: char| "-‐‑=~".contains(character);
                let before = if word.starts_with(is_mark) { "" } else { before };
                let after = if word.ends_with(is_mark) { "" } else { after };
                format!("{before}{word}{after}").into()
            }
            _ => word,
        }
    }
}

pub fn homograph<'a>(entry: &'a Element<'a>) -> &'a str {
    entry.attribute("order").filter(|&order| order != "0").unwrap_or_default()
}

fn note_tags(holder: &Element<'_>, names: [&str; 2], languages: &mut Languages) {
    let all = names.into_iter().flat_map(|name| forms_of(holder, name));
    all.filter(|form| !is_audio(form.tag)).for_each(|form| languages.note(form.tag));
}

fn note_sense_tags(parent: &Element<'_>, languages: &mut Languages) {
    for sense in senses(parent) {
        note_tags(sense, ["gloss", "definition"], languages);
        note_sense_tags(sense, languages);
    }
}
