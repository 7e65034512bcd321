//! A termbase in several languages at once: one entry for each concept, and one field for each language.

use super::ReadOptions;
use super::named::Languages;
use crate::diagnostic::Result;
use crate::dictionary::{Builder, Field, FieldId, Grouping, Level, Purpose, Role};
use crate::language::{self, LanguageTag};
use crate::terms;

/// What `--target-language` asks for, if not for one language.
#[derive(Debug, Clone)]
pub enum Targets {
    All,
    Listed(Vec<String>),
}

impl Targets {
    pub fn parse(text: &str) -> Option<Self> {
        if text.trim().eq_ignore_ascii_case("all") {
            return Some(Self::All);
        }
        let names = text.split(',').map(str::trim).filter(|name| !name.is_empty());
        text.contains(',').then(|| Self::Listed(names.map(String::from).collect()))
    }

    /// The language that a reader takes for the translations.
    pub fn first(&self) -> Option<&String> {
        match self {
            Self::All => None,
            Self::Listed(names) => names.first(),
        }
    }

    /// `source`, and then the wanted ones of the file's languages.
    fn tags(&self, languages: &Languages, source: &str) -> Result<Vec<String>> {
        let mut wanted = Vec::new();
        match self {
            Self::All => {
                let present = languages.tags();
                wanted
                    .extend(present.iter().filter(|tag| !is_second_spelling(tag, present, source)).cloned());
            }
            Self::Listed(names) => {
                for name in names {
                    wanted.extend(languages.chosen("target-language", Some(name))?);
                }
            }
        }
        let mut tags = vec![source.to_owned()];
        for tag in wanted {
            if !tags.contains(&tag) {
                tags.push(tag);
            }
        }
        Ok(tags)
    }
}

/// Some files say `de` in one concept and `de-DE` in the next, and mean one language.
fn is_second_spelling(tag: &str, present: &[String], source: &str) -> bool {
    let language = tag.split('-').next().unwrap_or(tag);
    let kin: Vec<&String> =
        present.iter().filter(|other| other.split('-').next() == Some(language)).collect();
    let kept = if kin.iter().any(|other| *other == source) { source } else { language };
    kin.len() == 2 && kin.iter().any(|other| *other == language) && tag != kept
}

/// Adds a field for each language, that of the headwords first, and gives each with its tag.
pub fn add_language_fields(
    builder: &mut Builder,
    targets: &Targets,
    languages: &Languages,
    source: &str,
) -> Result<Vec<(String, FieldId)>> {
    let tags = targets.tags(languages, source)?;
    let tag_of = |tag: &str| LanguageTag::new(&language::parse(tag)?.id);
    let english = |tag: &str| tag_of(tag).and_then(terms::english_name);
    let mut fields = Vec::new();
    for tag in &tags {
        let name = match english(tag) {
            Some(name) if tags.iter().filter(|other| english(other) == Some(name)).count() == 1 => {
                name.into()
            }
            Some(name) => format!("{name} ({tag})"),
            None => tag.clone(),
        };
        let field = Field { language: tag_of(tag), ..Field::new(&name, Level::Target, None) };
        fields.push((tag.clone(), builder.add_field(field)));
    }

    // The headword is the concept's first term, so an entry need not print the source language again.
    let own = &mut builder.fields[fields[0].1];
    own.purpose = Purpose::Undefined;
    own.reason = "its first term is the headword";
    let name = own.name.clone();
    if let Some(headword) = builder.fields.with_role(Role::Headword) {
        builder.fields[headword].listed_as = Some(name);
        builder.fields[headword].has_users_label = false;
    }
    if let Some((tag, field)) = fields.get(1) {
        builder.fields.map(Role::Translation.name(), *field);
        builder.about.target_locale = language::parse(tag);
    }
    set_side_by_side(builder, fields.iter().map(|&(_, field)| field).collect());
    Ok(fields)
}

/// For a table that has a column for each language already.
pub fn choose_language_columns(
    builder: &mut Builder,
    columns: &[(String, FieldId)],
    options: &ReadOptions,
) -> Result<()> {
    let (Some(targets), Some(headword)) = (&options.targets, builder.fields.with_role(Role::Headword)) else {
        return Ok(());
    };
    let mut languages = Languages::default();
    for (tag, _) in columns {
        languages.note(tag);
    }
    let others = columns.iter().filter(|&&(_, field)| field != headword);
    let mut chosen = vec![headword];
    match targets {
        Targets::All => chosen.extend(others.clone().map(|&(_, field)| field)),
        Targets::Listed(_) => {
            for tag in targets.tags(&languages, "")? {
                chosen.extend(others.clone().filter(|(own, _)| *own == tag).map(|&(_, field)| field));
            }
        }
    }
    for &(_, field) in others {
        builder.fields[field].purpose =
            if chosen.contains(&field) { Purpose::Content } else { Purpose::Hidden };
    }
    if chosen.len() > 1 {
        set_side_by_side(builder, chosen);
    }
    Ok(())
}

fn set_side_by_side(builder: &mut Builder, fields: Vec<FieldId>) {
    builder.grouping = Grouping::Separate;
    builder.about.languages = fields;
}
