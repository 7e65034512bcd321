//! A filter bound to a dictionary's fields, and how it compares values.

use std::borrow::Cow;
use std::cmp::Ordering;

use icu_casemap::CaseMapper;
use icu_collator::options::Strength;
use icu_locale_core::LanguageIdentifier;

use super::filter::{Filter, FilterCondition, Operand, number};
use crate::diagnostic::{Code, Result, Warnings, quote};
use crate::dictionary::{Dictionary, FieldId, Fields, Role, Template};
use crate::order::{Comparer, Order};

pub struct BoundFilter<'a> {
    condition: &'a FilterCondition,
    /// `None` for a standard field that the dictionary lacks.
    fields: Vec<Option<FieldId>>,
    in_order: Comparer,
    /// Tells `e-mail` from `email`, which the order alone does not.
    literally: Comparer,
    language: &'a LanguageIdentifier,
}

impl<'a> BoundFilter<'a> {
    pub fn new(
        filter: &'a Filter,
        known: &Fields,
        order: &'a Order,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut fields = Vec::new();
        for (index, (name, span)) in filter.fields.iter().enumerate() {
            let field = known.resolve(name);
            let fault = |message: String| filter.error(span.clone(), message);
            if field.is_none() && Role::from_name(name).is_none() {
                let help = format!("{} Text to compare with goes in quotes: 'verb'", known.hint(name));
                return Err(fault(format!("the dictionary has no field {}", quote(name))).help(help));
            }
            if field.is_none() && filter.fields[..index].iter().all(|(earlier, _)| earlier != name) {
                warnings.push(
                    Code::UnknownField,
                    fault(format!("the dictionary has no {}; it counts as empty", quote(name))),
                );
            }
            fields.push(field);
        }
        let in_order = order.coarser(Strength::Secondary)?;
        let literally = order.literal(Strength::Secondary)?;
        Ok(Self { condition: &filter.condition, fields, in_order, literally, language: &order.locale.id })
    }

    pub fn holds(&self, dictionary: &Dictionary, template: &Template) -> bool {
        self.evaluate(self.condition, dictionary, template)
    }

    fn evaluate(&self, condition: &FilterCondition, dictionary: &Dictionary, template: &Template) -> bool {
        let holds = |part| self.evaluate(part, dictionary, template);
        let text = |operand| match operand {
            &Operand::Field(index) => {
                self.fields[index].map_or("", |field| dictionary.value(template, field))
            }
            Operand::Text(text) => text.as_str(),
        };
        match condition {
            FilterCondition::All(parts) => parts.iter().all(holds),
            FilterCondition::Any(parts) => parts.iter().any(holds),
            FilterCondition::Not(part) => !holds(part),
            FilterCondition::Like(value, pattern) => {
                is_like(&self.caseless(text(value)), &self.caseless(text(pattern)))
            }
            FilterCondition::Compare(left, outcomes, right) => match self.compare(text(left), text(right)) {
                Some(outcome) => outcomes.contains(&outcome),
                // Values that cannot be compared satisfy only `<>`.
                None => *outcomes == [Ordering::Less, Ordering::Greater],
            },
        }
    }

    /// An empty value is 0 beside a number; beside text it is different, but neither less nor greater.
    fn compare<'t>(&self, left: &'t str, right: &'t str) -> Option<Ordering> {
        let as_number = |text: &str| if text.is_empty() { Some(0.0) } else { number(text) };
        if let (Some(one), Some(other)) = (as_number(left), as_number(right)) {
            // A float cannot tell very large numbers apart, so their digits decide.
            let digits = |text: &'t str| (one >= 1e15).then(|| text.trim_start_matches(['+', '0']));
            return Some(one.partial_cmp(&other)?.then_with(|| digits(left).cmp(&digits(right))));
        }
        if left.is_empty() || right.is_empty() {
            return None;
        }
        // The capital of ß is SS, but collation counts the difference as one of accent.
        let folded = |text: &'t str| {
            if text.contains('ß') { text.replace('ß', "ss").into() } else { Cow::Borrowed(text) }
        };
        let compare = |comparer: &Comparer| comparer.compare(&folded(left), &folded(right));
        Some(compare(&self.in_order).then_with(|| compare(&self.literally)))
    }

    fn caseless(&self, text: &str) -> Vec<char> {
        let lower = CaseMapper::new().lowercase_to_string(text, self.language);
        lower.chars().map(|letter| if letter == 'ς' { 'σ' } else { letter }).collect()
    }
}

/// Whether `pattern` matches all of `text`: `*` is any run, `?` any one character.
fn is_like(text: &[char], pattern: &[char]) -> bool {
    let matches = |part: &[char], text: &[char]| {
        part.iter().zip(text).all(|(wanted, found)| wanted == found || *wanted == '?')
    };
    let mut parts = pattern.split(|&sign| sign == '*');
    let first = parts.next().unwrap_or_default();
    let Some(last) = parts.next_back() else { return first.len() == text.len() && matches(first, text) };
    let Some(mut middle) = text.len().checked_sub(last.len()).and_then(|end| text.get(first.len()..end))
    else {
        return false;
    };
    if !matches(first, text) || !matches(last, &text[text.len() - last.len()..]) {
        return false;
    }
    for part in parts.filter(|part| !part.is_empty()) {
        let Some(at) = middle.windows(part.len()).position(|window| matches(part, window)) else {
            return false;
        };
        middle = &middle[at + part.len()..];
    }
    true
}
