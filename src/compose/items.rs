//! The items of a bundle, and how an `<each field>` sets them side by side.

use super::printout::Printout;
use crate::dictionary::{FieldId, FieldKind, Markup, Value};
use crate::terms::Wording;

/// One field's part of one item.
#[derive(Debug, Clone, Copy)]
pub struct BundleItem<'a> {
    pub position: u32,
    pub field: FieldId,
    pub value: Value<'a>,
}

/// Adds the items of `value`. In a bundle, a plain value's lines are its items.
pub fn gather<'a>(field: FieldId, value: Value<'a>, is_bundled: bool, items: &mut Vec<BundleItem<'a>>) {
    let item = |(position, value)| BundleItem { position, field, value };
    if is_bundled && !value.has_items() {
        let lines = (0..).zip(value.text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty());
        items.extend(lines.map(|(position, line)| item((position, value.narrowed(line)))));
    } else {
        items.extend(value.items().filter(|(_, value)| !value.text.is_empty()).map(item));
    }
}

/// A part of `$value`.
#[derive(Debug, Clone, Copy)]
pub enum ValuePart<'a> {
    Sign(&'a str),
    Value(FieldId, Value<'a>, Option<Markup>),
}

impl<'a> ValuePart<'a> {
    pub fn text(self) -> &'a str {
        match self {
            Self::Sign(text) => text,
            Self::Value(_, value, _) => value.text,
        }
    }
}

/// `$label` and `$value` for one pass of an `<each field>`.
#[derive(Debug, Default)]
pub struct Labelled<'a> {
    pub label: &'a str,
    pub parts: Vec<ValuePart<'a>>,
    /// Whether the label is a term, and not the user's own text.
    pub is_ours: bool,
}

/// The passes over `items`, which are of one field or one bundle, in order.
///
/// Items that follow each other under one label share a pass.
pub fn labelled<'a>(printout: &Printout<'a>, items: &[BundleItem<'a>]) -> Vec<Labelled<'a>> {
    let Printout { dictionary, terms, layout, .. } = *printout;
    let kind_of = |item: &BundleItem<'_>| dictionary.fields[item.field].kind;
    let is_list = items.iter().all(|item| matches!(kind_of(item), FieldKind::Form | FieldKind::Label));
    let mut passes: Vec<Labelled<'a>> = Vec::new();
    let mut given_label = None;
    for members in items.chunk_by(|one, next| one.position == next.position) {
        let is_label = |item: &BundleItem<'_>| members.len() > 1 && kind_of(item) == FieldKind::Label;
        let Some(first) = members.iter().find(|item| !is_label(item)) else { continue };
        // A label, such as Toolbox's `\lf`, holds for all the forms that follow it.
        if let Some(item) = members.iter().find(|item| is_label(item)) {
            let term = terms.find(item.value.text);
            // The author's small letters stay, so that `past` prints like `future`.
            let other = term.map(Wording::short).filter(|short| short.to_lowercase() != item.value.text);
            given_label = Some((other.unwrap_or(item.value.text), term.is_some()));
        }
        let own = &layout.labels[first.field.index()];
        let (label, is_ours) = given_label.unwrap_or((&own.short, own.is_ours));
        // Members before the bundle's own field introduce that field: `Latin aqua`.
        let leader = members.iter().position(|item| dictionary.fields[item.field].bundle == Some(item.field));
        let mut pass = passes.pop_if(|last| last.label == label).unwrap_or(Labelled {
            label,
            parts: Vec::new(),
            is_ours,
        });
        for (index, item) in members.iter().enumerate() {
            let kind = kind_of(item);
            let is_first = item.field == first.field;
            // A form may be spelt alike in a second writing system, and then prints once.
            let is_repeat = kind == FieldKind::Comment && !is_first && item.value.text == first.value.text;
            if is_label(item) || is_repeat {
                continue;
            }
            let separator = if pass.parts.is_empty() {
                ""
            } else if is_first {
                if is_list { ", " } else { "; " }
            } else if leader.is_some_and(|leader| index <= leader)
                || matches!(kind, FieldKind::Gloss | FieldKind::Comment)
                || kind_of(first) == FieldKind::Form
            {
                " "
            } else {
                " – "
            };
            let (open, close) = match kind {
                FieldKind::Example => ("◊ ", ""),
                _ if is_first => ("", ""),
                _ => enclosing_signs(kind, item.value.text),
            };
            let term = if layout.labels[item.field.index()].holds_terms {
                terms.find_changed(item.value.text)
            } else {
                None
            };
            let (sign, blank) = separator.split_at(separator.find(' ').unwrap_or(0));
            pass.parts.extend([
                ValuePart::Sign(terms.sign(sign)),
                ValuePart::Sign(blank),
                ValuePart::Sign(terms.sign(open)),
                ValuePart::Value(
                    item.field,
                    term.map_or(item.value, |term| term.full().into()),
                    markup_of(kind),
                ),
                ValuePart::Sign(terms.sign(close)),
            ]);
        }
        passes.push(pass);
    }
    passes
}

/// The quotes of a gloss or the brackets of a comment, unless `text` has them already.
fn enclosing_signs(kind: FieldKind, text: &str) -> (&'static str, &'static str) {
    match kind {
        FieldKind::Gloss if !text.starts_with('‘') => ("‘", "’"),
        FieldKind::Comment if !text.starts_with('(') => ("(", ")"),
        _ => ("", ""),
    }
}

fn markup_of(kind: FieldKind) -> Option<Markup> {
    match kind {
        FieldKind::Form => Some(Markup::Vernacular),
        FieldKind::Taxon | FieldKind::Example => Some(Markup::Italic),
        _ => None,
    }
}
