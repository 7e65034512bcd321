//! The format that is made from a dictionary's own fields. It shows every value once.

use super::lex::quoted;
use crate::dictionary::{Dictionary, Field, Level, Purpose};
use crate::terms::{self, Terms};

const INDENT: &str = "  ";

pub fn text(dictionary: &Dictionary, has_headings: bool, terms: &Terms) -> String {
    let variable = |field: &Field| format!("<var name={}>", quoted(&field.name));
    let mut lines = vec![
        "<description>All fields of the dictionary, each at its level</description>".to_owned(),
        "<set sysname=$wrap_indent value=2>".into(),
        "<entryprt>".into(),
        format!("<bold>{}</bold>", variable(&dictionary.fields[dictionary.headword])),
    ];
    let labels = terms::labels(&dictionary.fields, terms, false);
    let counts = dictionary.value_counts();
    let mut depth = 0;
    let mut level_above: Option<Level> = None;
    for level in Level::ALL {
        if let Some(above) = level_above {
            lines.push(format!("<repeat level={}>", above.name()));
        }
        level_above = Some(level);
        let fields = dictionary.fields.iter().filter(|&(id, field)| {
            field.level == level
                && id != dictionary.headword
                && counts[id.index()] > 0
                && field.purpose != Purpose::Hidden
        });
        let fields: Vec<_> = fields.collect();
        if fields.is_empty() {
            continue;
        }
        depth += 1;
        if matches!(level, Level::Hom | Level::Sense) && dictionary.has_bare_node(level) {
            let number = format!("sysname=${}_no", level.name());
            lines.push(format!("<if {number}>\n{}(<var {number}>)\n</if>", INDENT.repeat(depth)));
        }
        for (id, field) in fields {
            // An empty comment after `<` keeps a name such as `<var>` from being read as a tag.
            let label = labels[id.index()].full.replace('<', "<<comment></comment>");
            lines.push(format!("<if name={}>", quoted(&field.name)));
            lines.push(format!("{}{label}: {}", INDENT.repeat(depth), variable(field)));
            lines.push("</if>".into());
        }
    }
    lines.extend(["</repeat>", "</repeat>", "</repeat>", "", "</entryprt>", ""].map(String::from));
    if has_headings {
        lines.push("<grouphead>\n<bold>== <var sysname=$group> ==</bold>\n\n</grouphead>\n".into());
    }
    lines.join("\n")
}
