//! A line of the format with its values filled in, before it is wrapped.

use super::measure::Style;
use crate::format::{Bound, Variable};

/// The entry that a line belongs to, and the template that the cursor was on at its end.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Origin {
    pub entry: u32,
    pub template: u32,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Text,
    /// From `<grouphead>`.
    Heading,
    /// Not a line, but the order to end the page.
    Eject,
}

#[derive(Debug, Clone, Copy)]
pub enum Mark<'a> {
    Style(Style),
    /// What follows was printed from this template.
    Template(u32),
    Hang,
    /// A blank here is part of the word around it.
    Tie,
    Fill(char),
    /// In proportional type, the blanks before this stretch so that what follows begins here.
    Stop(usize),
    /// What follows begins here, on a new line if need be.
    Indent(usize),
    /// Waits for the page to be known.
    Deferred(&'a Variable<Bound>, Style),
}

impl Mark<'_> {
    pub fn ends_word(self) -> bool {
        matches!(self, Self::Fill(_) | Self::Stop(_) | Self::Indent(_))
    }
}

#[derive(Debug, Clone, Default)]
pub struct Paragraph<'a> {
    /// A line end in it comes from a value.
    pub text: String,
    /// With their offsets in `text`, ascending.
    pub marks: Vec<(usize, Mark<'a>)>,
    pub origin: Origin,
    pub kind: Kind,
}

impl<'a> Paragraph<'a> {
    pub fn mark(&mut self, mark: Mark<'a>) {
        self.marks.push((self.text.len(), mark));
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.marks.clear();
    }

    /// The signs of the fills, if there is just one at each end. All its lines are then centred.
    pub fn centring(&self) -> Option<[char; 2]> {
        let mut fills = self.marks.iter().filter_map(|&(at, mark)| match mark {
            Mark::Fill(sign) => Some((at, sign)),
            _ => None,
        });
        let ((start, left), (end, right)) = (fills.next()?, fills.next()?);
        (start == 0 && end == self.text.len() && fills.next().is_none()).then_some([left, right])
    }

    pub fn is_blank(&self) -> bool {
        self.text.bytes().all(is_blank)
            && !self.marks.iter().any(|(_, mark)| matches!(mark, Mark::Fill(_) | Mark::Deferred(..)))
    }
}

pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}
