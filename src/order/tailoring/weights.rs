//! Gives every item of the rules its collation elements.
//!
//! A later rule may put an item between two earlier ones. So a new weight is at first only a place
//! in a list beside a root weight, and gets its number when all the rules have been read.

use std::collections::BTreeMap;

use super::gaps::{Gap, Numbering};
use super::parse::{Anchor, Difference, Step};
use super::root::{self, COMMON, DIACRITICS, Mapping};
use super::{decomposed, is_starter};
use crate::diagnostic::{Result, Source, Span};

const MOST_ELEMENTS: usize = 31;
const CASE_BITS: u32 = 0xC000;
const MIXED_CASE: u32 = 0x4000;
const UPPER_CASE: u32 = 0x8000;
const LEVELS: [Difference; 3] = [Difference::Letter, Difference::Accent, Difference::Case];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    Root(u32),
    /// An index into [`Scale::new_weights`].
    New(usize),
}

#[derive(Debug, Clone, Copy)]
struct Element {
    weights: [Weight; 3],
    case: u32,
}

impl Element {
    fn from_bits(bits: u64) -> Self {
        let (letter, lower) = ((bits >> 32) as u32, bits as u32);
        Self { weights: [letter, lower >> 16, lower & 0x3F3F].map(Weight::Root), case: lower & CASE_BITS }
    }

    fn to_bits(self, numbers: &[u32]) -> u64 {
        let [letter, accent, case] = self.weights.map(|weight| match weight {
            Weight::Root(number) => number,
            Weight::New(index) => numbers[index],
        });
        u64::from(letter) << 32 | u64::from(accent << 16 | case | self.case)
    }

    /// The strongest level at which it has a weight.
    fn level(&self) -> Option<Difference> {
        LEVELS.into_iter().find(|&level| self.weights[level as usize] != Weight::Root(0))
    }
}

/// A gap, and the stronger weights that the items in it share.
type Slot = (Gap, Vec<Weight>);

#[derive(Default)]
struct Scale {
    items: BTreeMap<Vec<char>, Vec<Element>>,
    /// The new weights in each slot, ascending.
    slots: BTreeMap<Slot, Vec<usize>>,
    /// Each new weight's slot, and the rule that made it.
    new_weights: Vec<(Slot, Span)>,
    root_cache: BTreeMap<char, Vec<Mapping>>,
}

/// Every mapping that the tailoring must hold, ordered by text.
pub fn weigh(steps: &[Step], source: Source<'_>) -> Result<Vec<Mapping>> {
    let mut scale = Scale::default();
    let mut position = Vec::new();
    for step in steps {
        match step {
            Step::Reset(anchor) => position = scale.anchor(anchor),
            Step::Relation { difference, is_before, text, extension, span } => {
                let refuse = |message: &str, help: &str| Err(source.error(span.clone(), message).help(help));
                let text = decomposed(text);
                if text.iter().any(|jamo| ('\u{1100}'..='\u{11FF}').contains(jamo)) {
                    return refuse("Hangul cannot be moved", "--locale ko gives the Korean order");
                }
                if difference.is_some_and(|level| !scale.step(&mut position, level, *is_before, span)) {
                    return refuse(
                        "nothing can be placed there: the anchor has no weight at this level",
                        "start from a letter, as in `&z`",
                    );
                }
                let mut elements = scale.with_case_of(&text, position.clone());
                elements.extend(scale.elements(&decomposed(extension), true));
                if elements.len() > MOST_ELEMENTS {
                    return refuse(
                        "this item stands for too many letters",
                        "use a shorter anchor or extension",
                    );
                }
                scale.items.insert(text, elements);
            }
        }
    }
    scale.complete();
    let numbers = scale.numbers(source)?;
    let bits =
        |elements: Vec<Element>| elements.into_iter().map(|element| element.to_bits(&numbers)).collect();
    Ok(scale.items.into_iter().map(|(text, elements)| (text, bits(elements))).collect())
}

impl Scale {
    fn anchor(&mut self, anchor: &Anchor) -> Vec<Element> {
        match anchor {
            Anchor::Text(text) => self.elements(&decomposed(text), true),
            Anchor::FirstRegular => self.elements(&['`'], false),
            Anchor::Ignorable(Difference::Letter) => vec![Element::from_bits(0xFD00_0500)],
            Anchor::Ignorable(Difference::Accent) => vec![Element::from_bits(0x3C00)],
            Anchor::Ignorable(Difference::Case) => Vec::new(),
        }
    }

    fn root_mappings(&mut self, first: char) -> &[Mapping] {
        self.root_cache.entry(first).or_insert_with(|| root::mappings(first))
    }

    /// The elements of `text` by longest match, in the root order or with the rules so far.
    fn elements(&mut self, mut text: &[char], with_rules: bool) -> Vec<Element> {
        let mut elements = Vec::new();
        while let Some(&first) = text.first() {
            let in_root = self.root_mappings(first).iter().filter(|(known, _)| text.starts_with(known));
            let in_root = in_root.max_by_key(|(known, _)| known.len());
            let (shortest, bits) =
                in_root.map_or((1, Vec::new()), |(known, bits)| (known.len(), bits.clone()));
            let mut lengths = (shortest..=text.len()).rev().filter(|_| with_rules);
            let tailored =
                lengths.find_map(|length| Some((length, self.items.get(&text[..length])?.clone())));
            let (length, found) =
                tailored.unwrap_or((shortest, bits.into_iter().map(Element::from_bits).collect()));
            elements.extend(found);
            text = &text[length..];
        }
        elements
    }

    /// Moves `position` to a new weight directly after or before it, if there can be one.
    fn step(&mut self, position: &mut Vec<Element>, level: Difference, is_before: bool, span: &Span) -> bool {
        while position.pop_if(|last| last.level().is_none_or(|own| own > level)).is_some() {}
        if position.is_empty() && level != Difference::Letter && !is_before {
            position.push(Element::from_bits(0));
        }
        let Some(Element { weights, .. }) = position.last_mut() else { return false };
        let (at, new) = (level as usize, self.new_weights.len());
        let slot = match weights[at] {
            Weight::Root(root_weight) => (Gap { level, root_weight, is_before }, weights[..at].to_vec()),
            Weight::New(neighbour) => self.new_weights[neighbour].0.clone(),
        };
        let list = self.slots.entry(slot.clone()).or_default();
        let index = match list.iter().rposition(|&other| Weight::New(other) == weights[at]) {
            Some(neighbour) => neighbour + usize::from(!is_before),
            None if is_before => list.len(),
            None => 0,
        };
        list.insert(index, new);
        self.new_weights.push((slot, span.clone()));
        weights[at] = Weight::New(new);
        weights[at + 1..].fill(Weight::Root(COMMON));
        true
    }

    /// An item's case, which `--case-first` goes by, is that of its own letters and not its anchor's.
    fn with_case_of(&mut self, text: &[char], mut elements: Vec<Element>) -> Vec<Element> {
        let is_letter = |element: &Element| element.level() == Some(Difference::Letter);
        let mut cases = self.elements(text, false).into_iter().filter(is_letter).map(|letter| letter.case);
        let last_letter = elements.iter().rposition(is_letter);
        for (index, element) in elements.iter_mut().enumerate() {
            element.case = match element.level() {
                Some(Difference::Letter) => {
                    let case = cases.next().unwrap_or(0);
                    if Some(index) == last_letter && cases.any(|later| later != case) {
                        MIXED_CASE
                    } else {
                        case
                    }
                }
                Some(Difference::Case) => UPPER_CASE,
                _ => 0,
            };
        }
        elements
    }

    /// Adds the unchanged mappings that the collator expects to find beside the new ones.
    fn complete(&mut self) {
        let texts: Vec<Vec<char>> = self.items.keys().cloned().collect();
        // It steps from a mark on to a letter only if the text so far has a mapping.
        for text in &texts {
            for length in (2..text.len()).filter(|&at| !is_starter(text[at - 1]) && is_starter(text[at])) {
                let elements = self.elements(&text[..length], true);
                self.items.entry(text[..length].to_vec()).or_insert(elements);
            }
        }
        // A tailored character hides all its root mappings, and the diacritics' table is not used.
        let leading = texts.iter().flat_map(|text| &text[..text.len().saturating_sub(1).max(1)]);
        for first in leading.copied().chain(DIACRITICS) {
            for (text, bits) in self.root_mappings(first).to_vec() {
                self.items.entry(text).or_insert_with(|| bits.into_iter().map(Element::from_bits).collect());
            }
        }
    }

    fn numbers(&self, source: Source<'_>) -> Result<Vec<u32>> {
        let numbering = Numbering::new();
        let mut numbers = vec![0; self.new_weights.len()];
        for ((gap, _), list) in &self.slots {
            let weights = numbering.weights(*gap, list.len()).ok_or_else(|| {
                let latest = list.iter().max().map_or(0..0, |&index| self.new_weights[index].1.clone());
                let error =
                    source.error(latest, format!("no room for {} items in a row at this place", list.len()));
                error.help("divide them between two anchors, or start from a common letter such as `&z`")
            })?;
            list.iter().zip(weights).for_each(|(&index, weight)| numbers[index] = weight);
        }
        Ok(numbers)
    }
}
