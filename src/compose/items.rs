//! The items of a bundle, and how an `<each field>` sets them side by side.

use crate::dictionary::{Dictionary, FieldId, FieldKind, Markup, Value};

/// One field's part of one item.
#[derive(Debug, Clone, Copy)]
pub struct Item<'a> {
    pub position: u32,
    pub field: FieldId,
    pub value: Value<'a>,
}

/// Adds the items of `value`. In a bundle, a plain value's lines are its items.
pub fn gather<'a>(field: FieldId, value: Value<'a>, is_bundled: bool, items: &mut Vec<Item<'a>>) {
    let item = |(position, value)| Item { position, field, value };
    if is_bundled && !value.has_items() {
        let lines = (0..).zip(value.text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty());
        items.extend(lines.map(|(position, line)| item((position, value.narrowed(line)))));
    } else {
        items.extend(value.items().filter(|(_, value)| !value.text.is_empty()).map(item));
    }
}

/// A part of `$value`.
#[derive(Debug, Clone, Copy)]
pub enum Piece<'a> {
    Sign(&'static str),
    Value(FieldId, Value<'a>, Option<Markup>),
}

impl<'a> Piece<'a> {
    pub fn text(self) -> &'a str {
        match self {
            Self::Sign(text) => text,
            Self::Value(_, value, _) => value.text,
        }
    }
}

/// `$label` and `$value` for each pass over `items`, which are of one field or one bundle, in order.
///
/// Items that follow each other under one label share a pass.
pub fn labelled<'a>(dictionary: &'a Dictionary, items: &[Item<'a>]) -> Vec<(&'a str, Vec<Piece<'a>>)> {
    let mut passes: Vec<(&str, Vec<Piece<'_>>)> = Vec::new();
    let is_list = items
        .iter()
        .all(|item| matches!(dictionary.fields[item.field].kind, FieldKind::Form | FieldKind::Label));
    let mut given_label = None;
    for members in items.chunk_by(|one, next| one.position == next.position) {
        let is_label =
            |item: &&Item<'_>| members.len() > 1 && dictionary.fields[item.field].kind == FieldKind::Label;
        let Some(first) = members.iter().find(|item| !is_label(item)) else { continue };
        // One `\lf` holds for all the forms that follow it.
        given_label = members.iter().find(is_label).map(|item| item.value.text).or(given_label);
        let label = given_label.unwrap_or(dictionary.fields[first.field].label());
        // What stands before the bundle's own field introduces it: `Latin aqua`.
        let leader = members.iter().position(|item| dictionary.fields[item.field].bundle == Some(item.field));
        let mut pieces = passes.pop_if(|(last, _)| *last == label).map_or(Vec::new(), |(_, pieces)| pieces);
        // A form may be spelt alike in a second writing system.
        let is_repeat = |item: &Item<'_>| {
            dictionary.fields[item.field].kind == FieldKind::Comment
                && item.field != first.field
                && item.value.text == first.value.text
        };
        for (place, &Item { field, value, .. }) in
            members.iter().enumerate().filter(|(_, item)| !is_label(item) && !is_repeat(item))
        {
            let (about, is_first) = (&dictionary.fields[field], field == first.field);
            let (signs, markup) = match about.kind {
                FieldKind::Form => (["", ""], Some(Markup::Vernacular)),
                FieldKind::Taxon => (["", ""], Some(Markup::Italic)),
                FieldKind::Gloss if !is_first => (["‘", "’"], None),
                FieldKind::Comment if !is_first => (["(", ")"], None),
                _ => (["", ""], None),
            };
            let signs = if value.text.starts_with(signs[0]) { ["", ""] } else { signs };
            let joint = match (pieces.is_empty(), is_first) {
                (true, _) => "",
                (false, true) if is_list => ", ",
                (false, true) => "; ",
                (false, false) if leader.is_some_and(|leader| place <= leader) => " ",
                (false, false) if matches!(about.kind, FieldKind::Gloss | FieldKind::Comment) => " ",
                (false, false) if dictionary.fields[first.field].kind == FieldKind::Form => " ",
                (false, false) => " – ",
            };
            pieces.extend([
                Piece::Sign(joint),
                Piece::Sign(signs[0]),
                Piece::Value(field, value, markup),
                Piece::Sign(signs[1]),
            ]);
        }
        passes.push((label, pieces));
    }
    passes
}
