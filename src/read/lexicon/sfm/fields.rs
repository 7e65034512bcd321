//! The fields that markers have become: their labels, their order, and whom they are for.

use super::markers::{MdfMarker, language_name, long_name};
use super::plan::{Marker, MarkerPlan};
use super::record::{LEXICAL_UNIT, OF_SUBENTRY};
use crate::dictionary::{Field, FieldId, FieldKind, Fields, Level, Purpose, Role};
use crate::language::LanguageTag;

struct Describer<'a> {
    plan: &'a MarkerPlan<'a>,
    /// That of the glosses.
    main_language: &'a str,
    has_one_target: bool,
}

/// `has_one_target` if the user chose the language of the glosses.
pub fn describe(fields: &mut Fields, plan: &MarkerPlan<'_>, has_one_target: bool) {
    let main = [Role::Translation, Role::Definition].into_iter().find_map(|role| plan.with_role(role));
    let describer =
        Describer { plan, main_language: main.and_then(Marker::language).unwrap_or("e"), has_one_target };
    let markers: Vec<(FieldId, &Marker<'_>)> =
        fields.iter().filter_map(|(id, field)| Some((id, describer.marker_of(field)?))).collect();
    let definitions = markers.iter().rev().filter(|(_, marker)| marker.is("d*"));
    let definitions = foldhash::HashMap::from_iter(definitions.map(|&(id, marker)| (marker.language(), id)));
    for &(id, marker) in &markers {
        let field = &mut fields[id];
        field.language = match marker.language() {
            Some("e") if !has_one_target => LanguageTag::parse("en"),
            system => system.filter(|system| system.len() > 1).and_then(LanguageTag::parse),
        };
        if marker.role == Some(Role::Translation) || marker.is("g*") {
            field.yields_to = definitions.get(&marker.language().or(Some("e"))).copied();
        }
        match marker.role {
            Some(_) => field.alias = Some(marker.name.into()),
            None => describer.describe(field, marker),
        }
        if marker.role.is_none() && (marker.is("ps") || marker.is("pn")) {
            fields[id].yields_to = fields.with_role(Role::PartOfSpeech);
        }
    }
    for id in fields.ids() {
        let field = &mut fields[id];
        if field.name == LEXICAL_UNIT || plan.is_national && field.name == "ps" {
            field.purpose = Purpose::Housekeeping;
        } else if field.name == Role::PictureCaption.name() {
            field.role = Some(Role::PictureCaption);
        }
    }
}

impl<'a> Describer<'a> {
    fn marker_of(&self, field: &Field) -> Option<&'a Marker<'a>> {
        let name = field.name.strip_prefix(OF_SUBENTRY).unwrap_or(&field.name);
        let by_name = || self.plan.find(name).filter(|marker| marker.role.is_none());
        field.role.and_then(|role| self.plan.with_role(role)).or_else(by_name)
    }

    /// For a field that has its marker's name.
    fn describe(&self, field: &mut Field, marker: &Marker<'_>) {
        field.alias = long_name(&field.name).map(String::from);
        field.listed_as = field.alias.clone().or_else(|| Some(field.name.clone()));
        field.role = if self.plan.picture == Some(&field.name) {
            field.alias.get_or_insert_with(|| "Picture".into());
            Some(Role::PictureFile)
        } else if marker.is("r*") {
            (marker.language() == Some(self.main_language) && field.level > Level::Entry)
                .then_some(Role::Reversal)
        } else {
            field.alias.as_deref().and_then(Role::from_name).filter(|&role| role != Role::Headword)
        };
        field.purpose = match marker.known {
            Some(MdfMarker { pattern: "st", .. }) => Purpose::Status,
            Some(known @ MdfMarker { rank: Some(rank), .. }) => {
                let further = self.further_language(known);
                // The main language comes first.
                field.rank = 2 * rank + u16::from(further.is_some());
                field.kind = known.kind;
                if marker.is("lt") && field.level < Level::Sense {
                    field.kind = FieldKind::Head;
                }
                field.label = Some(match further.map(language_name) {
                    Some(language) if known.label.is_empty() => language.into(),
                    Some(language) => format!("{} ({language})", known.label),
                    None => known.label.into(),
                });
                if known.kind != FieldKind::Head {
                    field.further_language = further.map(|language| language_name(language).to_owned());
                }
                let is_further_gloss =
                    further.is_some_and(|own| own != "v") && ["g*", "d*", "x*"].contains(&known.pattern);
                let is_unwanted = self.has_one_target && is_further_gloss || self.is_repeat(marker);
                if is_unwanted { Purpose::Housekeeping } else { Purpose::Content }
            }
            Some(_) => Purpose::Housekeeping,
            None if field.role.is_some() => Purpose::Content,
            None => Purpose::Undefined,
        };
    }

    /// The marker's language, if the reader must be told it.
    fn further_language<'k>(&self, known: MdfMarker<'k>) -> Option<&'k str> {
        known.language.filter(|&own| match known.pattern {
            "lx" | "lc" | "ph" => true,
            pattern => (pattern.ends_with('*') || pattern == "ps") && own != self.main_language,
        })
    }

    /// Whether it is FieldWorks' marker for what prints as the headword or the pronunciation.
    fn is_repeat(&self, marker: &Marker<'_>) -> bool {
        let unit =
            self.plan.markers.iter().find(|own| own.is("lx") && own.role.is_none()).map(|own| own.name);
        marker.language().is_some()
            && [unit, self.plan.citation, self.plan.pronunciation].contains(&Some(marker.name))
    }
}
