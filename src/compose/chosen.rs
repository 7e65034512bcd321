//! The values of the fields that `--fields` chooses: all that an entry has of one field, in one cell.

use super::items::{Labelled, ValuePart};
use super::printout::Printout;
use crate::dictionary::{self, FieldId, Level, Markup, NO_TERM, Purpose, Role, Template};
use crate::format::ChosenColumn;

/// `templates` are those of one entry, or none for a head row.
pub fn labelled<'a>(
    printout: &'a Printout<'a>,
    column: &'a ChosenColumn,
    templates: &[Template],
) -> Labelled<'a> {
    let dictionary = printout.dictionary;
    let fields = &dictionary.fields;
    let with_role = |role| fields.with_role(role).filter(|&field| fields[field].purpose.is_content());
    let (article, subentry) = (with_role(Role::HeadwordArticle), with_role(Role::Subentry));
    let mut parts = Vec::new();
    let mut printed: Vec<(&str, &str)> = Vec::new();
    for template in templates {
        let text_of = |field: Option<FieldId>| field.map_or("", |field| dictionary.value(template, field));
        let is_fit = |&&field: &&FieldId| {
            let better = fields[field].yields_to.filter(|better| column.fields.contains(better));
            !text_of(Some(field)).is_empty() && text_of(better).is_empty()
        };
        let Some(&field) = column.fields.iter().find(is_fit) else { continue };
        let value = dictionary.rich_value(template, field);
        let languages = &dictionary.about.languages;
        if value.text == NO_TERM && !languages.is_empty() {
            continue;
        }
        let level = fields[field].level;
        // What belongs to a subentry would otherwise pass for the headword's.
        let owner = if level > Level::Entry && Some(field) != subentry { text_of(subentry) } else { "" };
        if printed.iter().rev().take(REMEMBERED).any(|&earlier| earlier == (owner, value.text)) {
            continue;
        }
        let last_owner = printed.last().map(|&(owner, _)| owner);
        if last_owner.is_some() {
            parts.extend([ValuePart::Sign(printout.terms.sign(";")), ValuePart::Sign(" ")]);
        }
        if let Some(subentry) = subentry
            && !owner.is_empty()
            && last_owner != Some(owner)
        {
            parts
                .extend([ValuePart::Value(subentry, owner.into(), Some(Markup::Bold)), ValuePart::Sign(" ")]);
        }
        if let Some(article) = article
            && field == dictionary.headword
            && let text @ [_, ..] = text_of(Some(article)).as_bytes()
        {
            let is_elided = text.ends_with(b"'") || text.ends_with("’".as_bytes());
            parts.push(ValuePart::Value(article, text_of(Some(article)).into(), None));
            parts.push(ValuePart::Sign(if is_elided { "" } else { " " }));
        }
        parts.push(ValuePart::Value(field, value, None));
        if field == dictionary.headword
            || languages.contains(&field)
            || Some(field) == fields.for_role(Role::Translation) && level == Level::Target
        {
            let mut statuses = dictionary
                .store
                .fields_of(template, level)
                .filter(|&own| fields[own].purpose == Purpose::Status);
            if let Some(warning) = statuses.find_map(|own| dictionary::status_warning(text_of(Some(own)))) {
                parts.extend([" (", printout.terms.text(warning), ")"].map(ValuePart::Sign));
            }
        }
        printed.push((owner, value.text));
    }
    Labelled { label: &column.heading, parts, is_ours: false }
}

/// How many earlier values a new one is compared with, so that a huge entry takes no quadratic time.
const REMEMBERED: usize = 200;
