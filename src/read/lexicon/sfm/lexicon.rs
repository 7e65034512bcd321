//! A whole Toolbox file, against which each value's codes and references are read.

use super::codes;
use super::markup::MarkedValue;
use super::plan::MarkerPlan;
use super::references::{Headwords, numbered};
use crate::dictionary::{FlawKind, Markup, Rich, Role};
use crate::read::named::NamedFields;

/// Their values name entries. A variant need not have one.
const REFERENCES: [&str; 6] = ["cf", "mn", "sy", "an", "lv", "va"];

/// What holds for the whole file.
pub struct Lexicon<'a> {
    pub fields: NamedFields,
    pub plan: &'a MarkerPlan<'a>,
    pub headwords: Headwords,
    pub keeps_tags: bool,
}

impl Lexicon<'_> {
    pub fn value(&mut self, field: &MarkedValue<'_>) -> Rich {
        let marker = self.plan.marker(field.marker);
        // MDF joins the words of a gloss with `_`.
        if marker.is("g*") || marker.is("r*") || marker.role == Some(Role::Translation) {
            return self.rich(&field.value).value().respelt(|own| Some(if own == '_' { ' ' } else { own }));
        }
        if !REFERENCES.iter().any(|pattern| marker.is(pattern)) {
            return self.rich(&field.value);
        }
        let mut list = Rich::default();
        let missing = self.headwords.push_list(&mut list, self.rich(&field.value).text());
        if !marker.is("va") {
            for word in missing {
                self.fields.builder.origin.note(field.offset, FlawKind::Missing(word));
            }
        }
        list
    }

    pub fn rich(&self, value: &str) -> Rich {
        if codes::has_none(value) {
            return value.into();
        }
        let mut rich = Rich::default();
        for run in codes::runs(value, self.keeps_tags) {
            if run.0 == Some(Markup::Vernacular) && numbered(&run.1).is_some() {
                let span = rich.open(Markup::Vernacular);
                self.headwords.push_one(&mut rich, &run.1);
                rich.close(span);
            } else {
                codes::push_run(&mut rich, &run);
            }
        }
        rich
    }
}
