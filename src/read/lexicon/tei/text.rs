//! The running text in and between the elements of a TEI entry.

use crate::dictionary::{Markup, Rich};
use crate::language::LanguageTag;
use crate::read::xml::{self, Element, Inline, XmlNode};
use crate::text::is_among;

/// Amid words, these are a part of the text.
const INLINE: &str = "hi emph foreign mentioned ref lb pb oRef oVar term title choice num seg w c g m name persName \
    placeName abbr date soCalled supplied unclear add corr reg pc";
/// These have words of their own, even where the file leaves no blank around them.
const SPACED: &str = "def usg gloss quote cit orth pron pos gen number case lang lbl form gram gramGrp sense p item tr etym xr";

/// What an element holds, in order.
pub enum EntryPart<'e, 'a> {
    Element(&'e Element<'a>),
    /// Words that stand beside the elements.
    Text(Rich),
}

pub fn kind<'e>(element: &'e Element<'_>) -> &'e str {
    element.attribute("type").unwrap_or_default()
}

pub fn is_inline(element: &Element<'_>) -> bool {
    is_among(INLINE, element.name)
}

pub fn parts<'e, 'a>(holder: &'e Element<'a>, headword: &str) -> Vec<EntryPart<'e, 'a>> {
    if !holder.has_own_words() {
        return holder.children().map(EntryPart::Element).collect();
    }
    let is_text = |node: &XmlNode<'_>| match node {
        // Amid the words of a meaning, a gloss or a source is a part of the sentence.
        XmlNode::Element(element) if matches!(element.name, "gloss" | "bibl") => {
            matches!(holder.name, "sense" | "entryFree")
        }
        XmlNode::Element(element) => is_inline(element) && !is_sense_number(element),
        XmlNode::Text(_) => true,
    };
    let mut parts = Vec::new();
    for nodes in holder.nodes().chunk_by(|one, next| is_text(one) && is_text(next)) {
        match nodes {
            [node @ XmlNode::Element(element)] if !is_text(node) => parts.push(EntryPart::Element(element)),
            _ => {
                let text = xml::rich_text(nodes, &|element| inline(element, headword));
                let words = text
                    .text()
                    .trim_start_matches([',', ';', ':', '.', ' '])
                    .trim_end_matches([',', ';', ':', ' ']);
                if words.contains(char::is_alphanumeric) {
                    parts.push(EntryPart::Text(text.value().narrowed(words).single_spaced()));
                }
            }
        }
    }
    parts
}

/// `<num>2.</num>`, which the book counts for itself.
pub fn is_sense_number(element: &Element<'_>) -> bool {
    element.name == "num"
        && element.text().len() <= 5
        && (kind(element).contains("sense") || element.text().ends_with(['.', ')']))
}

pub fn rich(element: &Element<'_>, headword: &str) -> Rich {
    match element.plain_text() {
        Some(text) => text.into(),
        None if element.name == "choice" => chosen(element, headword),
        None => xml::rich_text(element.nodes(), &|inner| inline(inner, headword)),
    }
}

/// Of a misprint and its correction, or an abbreviation and its expansion, the reader gets the second.
fn chosen(choice: &Element<'_>, headword: &str) -> Rich {
    let better = choice.children().find(|child| matches!(child.name, "corr" | "reg" | "expan"));
    better.or(choice.children().next()).map_or_else(|| choice.text().into(), |chosen| rich(chosen, headword))
}

fn inline(element: &Element<'_>, headword: &str) -> Inline {
    let look = element
        .attribute("rend")
        .or(element.attribute("rendition"))
        .unwrap_or_default()
        .trim_start_matches('#');
    Inline::Marked(match element.name {
        "hi" if look.starts_with("sup") => Markup::Raised,
        "hi" if look.starts_with("sub") => Markup::Lowered,
        "hi" if look.starts_with('b') => Markup::Bold,
        "hi" | "emph" | "term" | "title" => Markup::Italic,
        "oRef" | "oVar" if element.nodes().is_empty() => return Inline::Replaced(headword.into()),
        "mentioned" | "oRef" => Markup::Vernacular,
        "foreign" => Markup::Foreign(element.attribute("lang").and_then(LanguageTag::parse)),
        "choice" => return Inline::Replaced(chosen(element, headword)),
        "bibl" | "note" => return Inline::Bracketed,
        "lb" if element.attribute("break") != Some("no") => return Inline::Spaced,
        name if is_among(SPACED, name) => return Inline::Spaced,
        _ => return Inline::Plain,
    })
}

/// A further form with what describes it, on one line: `pl. bemyr [ˈbemyr]`.
pub fn form_line(form: &Element<'_>, headword: &str) -> Rich {
    let mut line = Rich::default();
    let mut has_spelling = false;
    for part in parts(form, headword) {
        let (name, text) = match part {
            EntryPart::Element(inner) if inner.name == "form" => ("orth", form_line(inner, headword)),
            EntryPart::Element(inner) => (inner.name, rich(inner, headword)),
            EntryPart::Text(text) => ("", text),
        };
        if text.is_blank() {
            continue;
        }
        if !line.is_blank() {
            line.push(if name == "orth" && has_spelling { ", " } else { " " });
        }
        has_spelling |= name == "orth";
        let is_bare_sound = name == "pron" && !text.text().starts_with(['[', '/']);
        line.push(if is_bare_sound { "[" } else { "" });
        line.append(text.value());
        line.push(if is_bare_sound { "]" } else { "" });
    }
    line
}
