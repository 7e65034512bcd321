//! New weights, in order among the root's.
//!
//! A later rule may put an item between two earlier ones. So a new weight is at first only a link in a
//! ring that begins at a root weight, and gets its number when all the rules have been read.

use std::collections::BTreeMap;

use super::gaps::WeightRow;
use crate::diagnostic::{Result, Source, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    Root(u32),
    /// An index into the links, and later into their numbers.
    New(usize),
}

#[derive(Default)]
pub struct Scale {
    /// The first link of each ring, by the stronger weights and the root weight that it stands for.
    rings: BTreeMap<(Vec<Weight>, u32), usize>,
    links: Vec<Link>,
}

struct Link {
    previous: usize,
    next: usize,
    /// The rule that made it.
    span: Span,
}

pub fn row(stronger: &[Weight]) -> WeightRow {
    let number = |weight: &Weight| match *weight {
        Weight::Root(number) => Some(number),
        Weight::New(_) => None,
    };
    WeightRow::new(&stronger.iter().map(number).collect::<Vec<_>>())
}

impl Scale {
    /// A new weight directly after `weight`.
    pub fn after(&mut self, stronger: &[Weight], weight: Weight, span: &Span) -> Weight {
        let previous = match weight {
            Weight::Root(number) => self.ring(stronger, number),
            Weight::New(link) => link,
        };
        self.insert(previous, span)
    }

    /// A new weight directly before `weight`.
    pub fn before(&mut self, stronger: &[Weight], weight: Weight, span: &Span) -> Weight {
        let next = match weight {
            Weight::Root(number) => self.ring(stronger, row(stronger).below(number)),
            Weight::New(link) => link,
        };
        self.insert(self.links[next].previous, span)
    }

    /// The first and the last of the new weights that follow a root weight.
    pub fn followers(&self, stronger: &[Weight], number: u32) -> Option<[Weight; 2]> {
        let ring = &self.links[*self.rings.get(&(stronger.to_vec(), number))?];
        Some([ring.next, ring.previous].map(Weight::New))
    }

    fn ring(&mut self, stronger: &[Weight], number: u32) -> usize {
        *self.rings.entry((stronger.to_vec(), number)).or_insert_with(|| {
            let link = self.links.len();
            self.links.push(Link { previous: link, next: link, span: 0..0 });
            link
        })
    }

    fn insert(&mut self, previous: usize, span: &Span) -> Weight {
        let link = self.links.len();
        let next = self.links[previous].next;
        self.links.push(Link { previous, next, span: span.clone() });
        self.links[previous].next = link;
        self.links[next].previous = link;
        Weight::New(link)
    }

    /// The number of each new weight.
    pub fn numbers(&self, source: Source<'_>) -> Result<Vec<u32>> {
        let mut numbers = vec![0; self.links.len()];
        for ((stronger, floor), &ring) in &self.rings {
            let round = std::iter::successors(Some(ring), |&link| Some(self.links[link].next));
            let links: Vec<usize> = round.skip(1).take_while(|&link| link != ring).collect();
            let free = row(stronger).numbers(*floor, links.len()).ok_or_else(|| {
                let latest = links.iter().max().map_or(0..0, |&link| self.links[link].span.clone());
                let message = format!("no room for {} items in a row at this place", links.len());
                let help = "divide them between two anchors, or start from a common letter such as `&z`";
                source.error(latest, message).help(help)
            })?;
            for (link, number) in links.into_iter().zip(free) {
                numbers[link] = number;
            }
        }
        Ok(numbers)
    }
}
