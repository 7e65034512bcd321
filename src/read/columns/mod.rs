//! What tables and records share once their columns have roles: their fields, and what the user is told.

mod fields;
mod messages;

use super::guess::{Clue, ValueKind, words};
use crate::diagnostic::{Code, Error, Warnings, count, option, option_with, quote};
use crate::dictionary::{Builder, FieldId, FieldKind, Fields, Level, Role};

/// Whether a name such as `noun` or `adj.` is a word class. `m` and `s` are as likely a meaning and a sentence.
pub fn is_word_class(name: &str) -> bool {
    let is_clear = name.len() > 2 || name.ends_with('.') || ["n", "v", "vt", "vi"].contains(&name);
    is_clear
        && !name.contains(' ')
        && ValueKind::WordClasses.fits(name)
        && Clue::from_name(name).topic.is_none()
}

/// Makes `Example 2` print like `Example 1`, with the translation that has its number, and `Meaning 2` without its name.
pub fn describe_numbered(fields: &mut Fields, ids: &[FieldId]) {
    let numbered = ids.iter().filter_map(|&id| {
        let field = &fields[id];
        if field.role.is_some() || !field.purpose.is_content() || fields.translation_stand_in == Some(id) {
            return None;
        }
        let number: u8 = words(&field.name).iter().find_map(|word| word.parse().ok())?;
        let clue = Clue::from_name(&field.name);
        let meaning = fields.with_role(Role::Translation).map(|id| Clue::from_name(&fields[id].name));
        let is_second_meaning = clue.topic.is_none()
            && clue.language.is_some()
            && meaning.is_some_and(|first| first.language == clue.language);
        let mut role = if is_second_meaning { Role::Translation } else { clue.role()? };
        let first = &fields[fields.with_role(role)?];
        if clue.language != Clue::from_name(&first.name).language {
            role = if role == Role::Example { Role::ExampleTranslation } else { return None };
        }
        Some((id, role, number))
    });
    let numbered = Vec::from_iter(numbered.take(100));
    for &(id, role, number) in &numbered {
        let example =
            numbered.iter().find(|other| (other.1, other.2) == (Role::Example, number)).map(|other| other.0);
        let level = fields.with_role(Role::Example).map_or(Level::Sense, |first| fields[first].level);
        let field = &mut fields[id];
        match (role, example) {
            (Role::Example, _) => field.kind = FieldKind::Example,
            (Role::ExampleTranslation, Some(_)) => field.kind = FieldKind::Gloss,
            (Role::Translation | Role::Definition, _) => {}
            _ => continue,
        }
        if field.kind != FieldKind::Text {
            field.level = level;
            field.bundle = example;
        }
        field.listed_as = Some(field.name.clone());
        field.label = Some(String::new());
    }
}

/// The sample may have misled, so this looks at all that was read.
pub fn check(builder: &Builder, file: &str, warnings: &mut Warnings) {
    if builder.decoded_entities > 0 {
        let values = count(builder.decoded_entities, "value has", "values have");
        let warning = Error::new(format!(
            "{values} HTML codes such as `&amp;`; printing the signs that they stand for"
        ));
        warnings.push(
            Code::HtmlValues,
            warning.in_file(file).help(format!("{} prints them as they are", option("keep-html"))),
        );
    }
    let fields = &builder.fields;
    let values = |role: Role| fields.for_role(role).map_or(0, |id| fields[id].usage.values);
    let words = values(Role::Headword);
    let meanings = values(Role::Translation) + values(Role::Definition);
    let missing = words.saturating_sub(meanings);
    let others = fields.iter().filter(|&(id, field)| {
        field.role.is_none() && field.purpose.is_content() && fields.translation_stand_in != Some(id)
    });
    if let Some((_, fullest)) = others.min_by_key(|(_, field)| std::cmp::Reverse(field.usage.values))
        && meanings > 0
        && 3 * missing > words
        && fullest.usage.values >= missing
    {
        let name = &fullest.name;
        let warning = Error::new(format!(
            "{missing} of {words} records have no meaning, though {} is filled",
            quote(name)
        ));
        let hint =
            format!("if that is the meaning, give {}", option_with("map", &format!("Translation={name}")));
        warnings.push(Code::NoMeaning, warning.in_file(file).help(hint));
    }
}
