//! Text that stands where LIFT has no place for it, and that of annotations.

use super::publication::Publication;
use super::targets::COMPONENT;
use crate::dictionary::Rich;
use crate::read::xml::{self, Element, Inline, XmlNode};

/// Each with the name of its element, or `text`. What is withheld is left out.
pub fn stray_texts<'a>(holder: &Element<'a>, publication: &Publication<'_>) -> Vec<(&'a str, Rich)> {
    let mut found = Vec::new();
    // A form without a `text` is read whole.
    let is_form = matches!(holder.name, "form" | "gloss") || holder.attribute("lang").is_some();
    if is_form
        && (holder.nodes().len() == 1 || holder.first("text").is_none())
        && holder.first("form").is_none()
    {
        return found;
    }
    for node in holder.nodes() {
        match node {
            XmlNode::Text(text) if text.contains(char::is_alphanumeric) => {
                found.push(("text", Rich::from(text.trim()).value().single_spaced()))
            }
            XmlNode::Text(_) => {}
            XmlNode::Element(child) if child.nodes().is_empty() || is_form && child.name == "text" => {}
            XmlNode::Element(child) => {
                let inside = if is_read(holder, child) {
                    stray_texts(child, publication)
                } else {
                    vec![(child.name, xml::rich_text(child.nodes(), &|_| Inline::Spaced))]
                };
                if !inside.is_empty() && !publication.withholds(child) {
                    found.extend(inside);
                }
            }
        }
    }
    found
}

/// Whether `child` is read where it stands.
fn is_read(holder: &Element<'_>, child: &Element<'_>) -> bool {
    if holder.name == "relation" {
        let is_comment =
            holder.attribute("type") == Some(COMPONENT) && child.attribute("type") == Some("summary");
        return is_comment || matches!(child.name, "trait" | "form");
    }
    let holder = holder.name;
    match child.name {
        "form" => !matches!(holder, "entry" | "sense" | "subsense" | "form"),
        "trait" => true,
        "lexical-unit" | "citation" => holder == "entry",
        "sense" | "subsense" => matches!(holder, "entry" | "sense" | "subsense"),
        "definition" | "example" => matches!(holder, "sense" | "subsense"),
        "grammatical-info" | "gloss" => !matches!(holder, "entry" | "example" | "form"),
        "translation" => holder == "example",
        "label" => holder == "illustration",
        "note" | "field" | "relation" | "pronunciation" | "variant" | "etymology" | "reversal" | "main"
        | "illustration" => {
            !matches!(holder, "form" | "gloss" | "lexical-unit" | "citation" | "definition" | "translation")
        }
        _ => false,
    }
}
