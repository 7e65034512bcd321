//! Gives every item of the rules its collation elements.

use std::collections::{BTreeMap, BTreeSet};

use icu_collator::options::MaxVariable;

use super::gaps::FIRST_BARE;
use super::parse::{Anchor, Difference, NamedPosition, RuleRelation, RuleStep};
use super::root::{self, CASE_BITS, GROUPS, JAMO};
use super::scale::{Scale, Weight, row};
use super::stored::{self, COMMON, CollationMapping, DIACRITICS, Sequence};
use super::{combining_class, decomposed, hangul, is_starter};
use crate::diagnostic::{Result, Source, Span};

const MOST_ELEMENTS: usize = 31;
/// The collator remembers no more characters than this.
const LONGEST_CONTEXT: usize = 2;
const MIXED_CASE: u32 = 0x4000;
const UPPER_CASE: u32 = 0x8000;
const LEVELS: [Difference; 3] = [Difference::Letter, Difference::Accent, Difference::Case];
/// What a new weight has at the weaker levels.
const PLAIN: [Weight; 4] = [Weight::Root(0), Weight::Root(COMMON), Weight::Root(COMMON), Weight::Root(0)];

#[derive(Debug, Clone, Copy)]
struct CollationElement {
    weights: [Weight; 4],
    case: u32,
}

impl CollationElement {
    fn from_bits(bits: u64) -> Self {
        Self { weights: root::weights_of(bits).map(Weight::Root), case: bits as u32 & CASE_BITS }
    }

    fn to_bits(self, numbers: &[u32]) -> u64 {
        let [letter, accent, case, kana] = self.weights.map(|weight| match weight {
            Weight::Root(number) => number,
            Weight::New(index) => numbers[index],
        });
        u64::from(letter) << 32 | u64::from(accent << 16 | case | self.case | kana << 6)
    }

    /// The strongest level at which it has a weight.
    fn level(&self) -> Option<Difference> {
        LEVELS.into_iter().find(|&level| self.weights[level as usize] != Weight::Root(0))
    }

    fn with(mut self, level: usize, weight: Weight) -> Self {
        self.weights[level] = weight;
        self.weights[level + 1..].copy_from_slice(&PLAIN[level + 1..]);
        self
    }
}

fn from_root(bits: &[u64]) -> Vec<CollationElement> {
    bits.iter().copied().map(CollationElement::from_bits).collect()
}

pub struct Weighed {
    /// Every mapping that the tailoring must hold, ordered by text.
    pub mappings: Vec<CollationMapping>,
    /// The items that were placed as letters of their own.
    pub letters: Vec<Vec<char>>,
}

#[derive(Default)]
struct Weigher {
    /// If a character begins any of these sequences, the root's mappings of that character no longer count.
    items: BTreeMap<Sequence, Vec<CollationElement>>,
    scale: Scale,
    letters: Vec<Vec<char>>,
}

/// `last_ignored` is the last kind of sign that only breaks ties.
pub fn weigh(steps: &[RuleStep], last_ignored: MaxVariable, source: Source<'_>) -> Result<Weighed> {
    let mut weigher = Weigher::default();
    let mut position = Vec::new();
    for step in steps {
        match step {
            RuleStep::Reset(Anchor::Text(text)) => position = weigher.elements(&decomposed(text)),
            &RuleStep::Reset(Anchor::Position(named)) => {
                position = vec![weigher.position(named, last_ignored)]
            }
            RuleStep::Relation(relation) => weigher.relate(relation, &mut position, source)?,
            RuleStep::Suppress(characters) => {
                for &first in characters {
                    weigher.suppress(first);
                }
            }
            RuleStep::Import(mappings, span) => weigher.import(mappings, span),
        }
    }
    weigher.complete();
    weigher.check_contexts(steps, source)?;
    let numbers = weigher.scale.numbers(source)?;
    let bits = |elements: Vec<CollationElement>| {
        elements.into_iter().map(|element| element.to_bits(&numbers)).collect()
    };
    let mappings = weigher.items.into_iter().map(|(text, elements)| (text, bits(elements))).collect();
    Ok(Weighed { mappings, letters: weigher.letters })
}

impl Weigher {
    fn relate(
        &mut self,
        relation: &RuleRelation,
        position: &mut Vec<CollationElement>,
        source: Source<'_>,
    ) -> Result<()> {
        let RuleRelation { difference, is_before, span, .. } = relation;
        let refuse = |message: &str, help: &str| Err(source.error(span.clone(), message).help(help));
        let [mut context, characters] = [&relation.context, &relation.text].map(|text| decomposed(text));
        if context.len() > LONGEST_CONTEXT {
            return refuse("a context has at most two characters", "place the whole sequence instead");
        }
        if let Some(level) = *difference {
            let has_moved = self.step(position, level, *is_before, span);
            if !has_moved {
                return refuse(
                    "nothing can be placed there: the anchor has no weight at this level",
                    "start from a letter, as in `&z`",
                );
            }
        }
        let mut elements = with_case_of(&characters, position.clone());
        elements.extend(self.elements(&decomposed(&relation.extension)));
        if elements.len() > MOST_ELEMENTS {
            return refuse("this item stands for too many letters", "use a shorter anchor or extension");
        }
        let Some((&first, rest)) = characters.split_first() else { return Ok(()) };
        context.reverse();
        self.adopt(first);
        self.items.insert(Sequence { first, context, rest: rest.to_vec() }, elements);
        if *difference == Some(Difference::Letter) {
            self.letters.push(characters);
        }
        Ok(())
    }

    /// Takes over the root's mappings of `first`, unless the rules have some already.
    fn adopt(&mut self, first: char) {
        if !self.items.contains_key(&Sequence::new(first, &[])) {
            self.items.extend(root::mappings(first).into_iter().map(|(text, bits)| (text, from_root(&bits))));
        }
    }

    fn suppress(&mut self, first: char) {
        self.adopt(first);
        let family =
            self.items.range(Sequence::new(first, &[])..).take_while(|(text, _)| text.first == first);
        for text in family.skip(1).map(|(text, _)| text.clone()).collect::<Vec<_>>() {
            self.items.remove(&text);
        }
    }

    /// Takes over a language's mappings. Each weight that the root lacks becomes a new one, in its order.
    fn import(&mut self, mappings: &[CollationMapping], span: &Span) {
        let all = mappings.iter().flat_map(|(_, bits)| bits);
        let mut placed = BTreeMap::<Vec<u32>, Weight>::new();
        let mut renamed = BTreeMap::new();
        // Descending, since each goes directly after the root weight below it.
        for numbers in all.map(|&bits| root::weights_of(bits)).collect::<BTreeSet<_>>().into_iter().rev() {
            let mut weights = numbers.map(Weight::Root);
            for level in 0..weights.len() {
                let stronger = &weights[..level];
                let row = row(stronger);
                if !row.has(numbers[level]) {
                    let new = || self.scale.after(stronger, Weight::Root(row.below(numbers[level])), span);
                    weights[level] = *placed.entry(numbers[..=level].to_vec()).or_insert_with(new);
                }
            }
            renamed.insert(numbers, weights);
        }
        for (text, bits) in mappings {
            let own = |&bits: &u64| CollationElement {
                weights: renamed[&root::weights_of(bits)],
                ..CollationElement::from_bits(bits)
            };
            let elements: Vec<CollationElement> = bits.iter().map(own).collect();
            if matches!(&*elements, [CollationElement { weights: [Weight::New(_), weaker @ ..], .. }] if *weaker == PLAIN[1..])
            {
                self.letters.push(text.characters());
            }
            // A language repeats the root's mapping of a letter that begins one of its digraphs.
            let is_as_in_root = || root::mappings(text.first).contains(&(text.clone(), bits.clone()));
            if !(self.items.contains_key(text) && is_as_in_root()) {
                self.items.insert(text.clone(), elements);
            }
        }
    }

    /// The element that `[last regular]` and its kin stand for, with the rules so far.
    fn position(&self, position: NamedPosition, last_ignored: MaxVariable) -> CollationElement {
        let letters = row(&[]);
        let first_regular = GROUPS[last_ignored as usize + 1].start;
        let first_han = GROUPS[root::group_of('一')].start;
        let accent = |weight: u32| u64::from(weight << 16 | COMMON);
        let accents = row(&PLAIN[..1]);
        let (bits, level, is_last) = match position {
            NamedPosition::Ignorable => return CollationElement::from_bits(0),
            NamedPosition::FirstCase => (0, 2, false),
            NamedPosition::LastCase => (FIRST_BARE[2].into(), 2, true),
            NamedPosition::FirstAccent => (0, 1, false),
            NamedPosition::LastAccent => (accent(accents.below(u32::MAX)), 1, true),
            NamedPosition::FirstVariable => (stored::plain(GROUPS[0].start), 0, false),
            NamedPosition::LastVariable => (stored::plain(letters.below(first_regular)), 0, true),
            NamedPosition::FirstRegular => (stored::plain(first_regular), 0, false),
            NamedPosition::LastRegular => (stored::plain(first_han), 0, true),
            NamedPosition::FirstImplicit => {
                return CollationElement::from_bits(stored::plain(root::letter_weight('一')));
            }
        };
        let mut element = CollationElement::from_bits(bits);
        let followers = |element: &CollationElement, level: usize| match element.weights[level] {
            Weight::Root(number) => self.scale.followers(&element.weights[..level], number),
            Weight::New(_) => None,
        };
        if !is_last {
            let in_root =
                || Weight::Root(row(&element.weights[..level]).above(root::weights_of(bits)[level]));
            let first = followers(&element, level).map_or_else(in_root, |[first, _]| first);
            // The root has no item with only a case weight.
            let is_missing = level == 2 && matches!(first, Weight::Root(_));
            return element.with(level, if is_missing { Weight::Root(FIRST_BARE[2]) } else { first });
        }
        for level in level..PLAIN.len() {
            if let Some([_, last]) = followers(&element, level) {
                element = element.with(level, last);
            }
        }
        element
    }

    /// The elements of `characters` with the rules so far.
    fn elements(&self, characters: &[char]) -> Vec<CollationElement> {
        by_longest_match(characters, |text| {
            let is_tailored = self.items.contains_key(&Sequence::new(text.first, &[]));
            if is_tailored { self.items.get(text).cloned() } else { in_root(text) }
        })
    }

    /// Moves `position` to a new weight directly after or before it, if there can be one.
    fn step(
        &mut self,
        position: &mut Vec<CollationElement>,
        level: Difference,
        is_before: bool,
        span: &Span,
    ) -> bool {
        // Elements at the end that have no weight at this level or a stronger one are dropped.
        while position.last().is_some_and(|last| last.level().is_none_or(|own| own > level)) {
            position.pop();
        }
        if position.is_empty() && matches!(level, Difference::Accent | Difference::Case) && !is_before {
            position.push(CollationElement::from_bits(0));
        }
        let Some(last) = position.last_mut() else { return false };
        let level = level as usize;
        let stronger = &last.weights[..level];
        let weight = last.weights[level];
        let new = if is_before {
            self.scale.before(stronger, weight, span)
        } else {
            self.scale.after(stronger, weight, span)
        };
        *last = last.with(level, new);
        true
    }

    /// The collator forgets a mark that has joined a letter, and so would find the context `o` in ô.
    fn check_contexts(&self, steps: &[RuleStep], source: Source<'_>) -> Result<()> {
        let is_joined = |text: &&Sequence| text.rest.first().is_some_and(|&mark| !is_starter(mark));
        let joined: BTreeSet<char> = self.items.keys().filter(is_joined).map(|text| text.first).collect();
        for step in steps {
            if let RuleStep::Relation(RuleRelation { context, span, .. }) = step
                && decomposed(context).iter().any(|letter| joined.contains(letter))
            {
                let error =
                    source.error(span.clone(), "a letter that is placed with an accent cannot be a context");
                return Err(error.help("place the whole sequence instead, as in `&oo <<< oː`"));
            }
        }
        Ok(())
    }

    /// Adds the unchanged mappings that the collator expects to find beside the new ones.
    fn complete(&mut self) {
        let longer = self.items.keys().filter(|text| text.context.is_empty() && text.rest.len() > 1);
        for characters in longer.map(Sequence::characters).collect::<Vec<_>>() {
            // The collator steps from the first letter's marks on to the next letter only if the text so far has a mapping.
            if let Some(length @ 2..) = (1..characters.len()).find(|&at| is_starter(characters[at])) {
                let elements = self.elements(&characters[..length]);
                self.items.entry(Sequence::new(characters[0], &characters[1..length])).or_insert(elements);
            }
            for &inner in &characters[1..characters.len() - 1] {
                self.adopt(inner);
            }
        }
        // The collator gets an empty table of diacritics, so the trie must hold them.
        for mark in DIACRITICS {
            self.adopt(mark);
        }
        if self.items.keys().any(hangul::is_in) {
            for jamo in JAMO {
                self.adopt(jamo);
            }
        }
    }
}

fn in_root(text: &Sequence) -> Option<Vec<CollationElement>> {
    root::mappings(text.first).iter().find(|(known, _)| known == text).map(|(_, bits)| from_root(bits))
}

/// Divides `characters` into texts as the collator does, and joins what `find` gives each.
fn by_longest_match(
    characters: &[char],
    find: impl Fn(&Sequence) -> Option<Vec<CollationElement>>,
) -> Vec<CollationElement> {
    let mut elements = Vec::new();
    let mut left = characters.to_vec();
    while let Some((&first, rest)) = left.split_first() {
        let before = &characters[..characters.len() - left.len()];
        let contexts =
            (0..=before.len().min(LONGEST_CONTEXT)).rev().map(|length| before.iter().rev().take(length));
        let mut texts = contexts.flat_map(|context| {
            let text = move |length| Sequence {
                context: context.clone().copied().collect(),
                ..Sequence::new(first, &rest[..length])
            };
            (0..=rest.len()).rev().map(text)
        });
        let Some((mut own, mut text)) = texts.find_map(|text| Some((find(&text)?, text))) else { break };
        left.drain(..=text.rest.len());
        // A mark may join the text across marks of a lower class: â in a + dot below + circumflex.
        let mut at = 0;
        while let Some(&mark) = left.get(at).filter(|&&mark| !is_starter(mark)) {
            let is_blocked = at > 0 && combining_class(left[at - 1]) >= combining_class(mark);
            let longer = Sequence { rest: [text.rest.as_slice(), &[mark]].concat(), ..text.clone() };
            if !is_blocked && let Some(found) = find(&longer) {
                own = found;
                text = longer;
                left.remove(at);
            } else {
                at += 1;
            }
        }
        elements.extend(own);
    }
    elements
}

/// An item's case, which `--case-first` goes by, is that of its own letters and not its anchor's.
fn with_case_of(characters: &[char], mut elements: Vec<CollationElement>) -> Vec<CollationElement> {
    let is_letter = |element: &CollationElement| element.level() == Some(Difference::Letter);
    let own = by_longest_match(characters, in_root);
    let mut cases = own.into_iter().filter(is_letter).map(|letter| letter.case);
    let last_letter = elements.iter().rposition(is_letter);
    for (index, element) in elements.iter_mut().enumerate() {
        element.case = match element.level() {
            Some(Difference::Letter) => {
                let case = cases.next().unwrap_or(0);
                if Some(index) == last_letter && cases.any(|later| later != case) { MIXED_CASE } else { case }
            }
            Some(Difference::Case) => UPPER_CASE,
            _ => 0,
        };
    }
    elements
}
