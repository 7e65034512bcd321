//! A dictionary filed by another field: in place of itself, or as an index after it.

use super::entries::{Sorted, Steps, group_field};
use super::labels::{field_for, meanings_in};
use super::plan::IndexPlan;
use crate::diagnostic::{Code, Error, Result, option, quote};
use crate::dictionary::{DETAIL_FIELD, Dictionary, FieldId, FieldKind, Index, Purpose, Role};
use crate::format::Format;
use crate::order::{self, Order};
use crate::project::SortOptions;

impl Steps<'_> {
    pub fn index_by(
        &mut self,
        dictionary: &Dictionary,
        field: FieldId,
        options: &SortOptions,
    ) -> Result<Dictionary> {
        let index = Index {
            field,
            separator: options.split.as_ref().map(|separator| separator.0.as_str()),
            is_finder: self.is_finder(),
            has_short_keys: self.format.is_some_and(|format| format.names_field(DETAIL_FIELD)),
            has_articles: self.format.is_some_and(Format::has_paragraphs),
            threads: self.host.threads(),
        };
        let mut indexed = dictionary.index_by(index, self.file, self.warnings)?;
        let own = &dictionary.fields[field];
        let is_known_target = dictionary.about.target_locale.is_some()
            && dictionary.fields.for_role(Role::Translation) == Some(field);
        if is_known_target || dictionary.fields.with_role(Role::Translation) == Some(field) {
            indexed.about.turn_round(None);
        } else if own.kind == FieldKind::Meaning && own.language.is_some() {
            indexed.about.turn_round(own.language);
        }
        if indexed.entries.is_empty() {
            let error = Error::new(format!("no entry has a {} to be filed under", quote(&own.name)));
            return Err(error.help("--list-fields counts each field's values").coded(Code::NoEntries));
        }
        Ok(indexed)
    }

    /// An index of `source`, which is selected and sorted.
    pub fn index_part(&mut self, source: &Dictionary, plan: &IndexPlan) -> Result<Sorted> {
        let field = field_for(plan.key, &plan.field, &source.fields)?;
        if field == source.headword {
            let message =
                format!("{} names the headwords, which the dictionary is filed by already", option(plan.key));
            return Err(Error::new(message).help("name another field, such as Translation"));
        }
        let about = &source.fields[field];
        let mut dictionary = self.index_by(source, field, &plan.options)?;
        if let Some(language) = about.language
            && about.language != source.fields[source.headword].language
        {
            let own = &mut dictionary.about;
            own.locale = language.to_string().parse().ok();
            own.alphabet = None;
            own.rules = None;
            own.writing_system = None;
        }
        // The entries themselves have drawn the format's warnings.
        let warnings = std::mem::take(self.warnings);
        let bound = self.layout(&dictionary, true, group_field(&plan.options, &dictionary)?);
        *self.warnings = warnings;
        let (layout, _) = bound?;

        let mut options = plan.order.clone();
        if !plan.has_own_prefixes {
            options.ignored_prefixes = options.ignored_prefixes.commoner_in(&dictionary, source);
        }
        let order =
            Order::new(&options, &dictionary, self.warnings).map_err(|error| error.coded(Code::BadOrder))?;
        if !plan.options.no_sort {
            dictionary.entries = order::sorted(&dictionary, &order, self.host.threads());
        }
        let groups = self.groups(&mut dictionary, &layout, &order, &plan.options)?;
        let title = match &about.label {
            Some(label) if about.purpose == Purpose::Shown && !label.is_empty() => label.clone(),
            _ => {
                let terms = &self.plan.terms;
                let name = match Role::from_name(&plan.field) {
                    // The user's own header needs no translation.
                    _ if !terms.is_plain_english() && about.has_users_label => about.label(),
                    Some(role) => terms.text(role.name()),
                    None if meanings_in(&plan.field, &source.fields) == Some(field)
                        && let Some(name) = about.language.and_then(|own| terms.language_name(own)) =>
                    {
                        name
                    }
                    None => terms.heading(&about.name, about.language),
                };
                format!("{}{} {name}", terms.text("Index"), terms.sign(":"))
            }
        };
        let index = Some(about.name.clone());
        Ok(Sorted { dictionary, layout, groups, language: order.locale.id, index, usual_title: Some(title) })
    }
}
