//! A flow, or a line of the format, with its values filled in.

use std::ops::Range;

use crate::format::{Bound, Look, StyleId, Variable};
use crate::language::LanguageTag;

/// How much a paragraph says besides its text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// No runs. A style that raises digits spells them as raised ones.
    Text,
    /// The same text, in runs.
    Runs,
    /// Also the paragraph's direction, links, pictures, and what blanks align.
    Full,
}

/// The entry that a paragraph belongs to, and the template that the cursor was on at its end.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Origin {
    pub entry: u32,
    pub template: u32,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum ParagraphKind {
    #[default]
    Text,
    /// From `<grouphead>`.
    GroupHeading,
    /// In a preface, or over an index; with its level.
    Heading(u8),
    /// One of the printout's pictures. The text describes it.
    Picture(u32),
    /// The space that a style leaves around a paragraph. Only typeset lines have this kind.
    Space,
    /// The order to end the page.
    Eject,
}

/// What a stretch of text has in common.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Run {
    /// Includes the look of the enclosing styles and of the paragraph.
    pub look: Look,
    /// The innermost named style.
    pub name: Option<StyleId>,
    pub language: Option<LanguageTag>,
    /// The text runs against the paragraph's direction.
    pub is_counterflow: bool,
    /// The text is a headword or a form of one, and is never hyphenated.
    pub is_whole: bool,
    /// The entry of the book's dictionary that the text refers to.
    pub link: Option<u32>,
}

#[derive(Debug, Clone, Copy)]
pub enum Mark<'a> {
    Run(Run),
    /// What follows was printed from this template.
    Template(u32),
    Hang,
    /// A blank here is part of the word around it.
    Tie,
    Fill(char),
    /// In proportional type, the blanks before this stretch so that the next `bytes` end at `column`.
    #[cfg_attr(not(feature = "pdf"), expect(dead_code))]
    Stop {
        column: usize,
        bytes: usize,
    },
    /// What follows begins at this column, on a new line if need be.
    Indent(usize),
    /// Like `Indent`, for a list or a table: the column is known to fit, and counts average characters.
    Tab(usize),
    /// A variable that is filled in once the page is known.
    Deferred(&'a Variable<Bound>),
}

#[derive(Debug, Clone, Default)]
pub struct Paragraph<'a> {
    /// A line end in it comes from a value.
    pub text: String,
    /// With their offsets in `text`, ascending.
    pub marks: Vec<(usize, Mark<'a>)>,
    pub origin: Origin,
    pub kind: ParagraphKind,
    pub style: Option<StyleId>,
    pub is_right_to_left: bool,
    /// The run that the text ends in.
    pub run: Run,
}

impl<'a> Paragraph<'a> {
    pub fn mark(&mut self, mark: Mark<'a>) {
        self.marks.push((self.text.len(), mark));
    }

    pub fn push(&mut self, text: &str, run: Run) {
        if run != self.run {
            self.run = run;
            self.mark(Mark::Run(run));
        }
        self.text.push_str(text);
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.style = None;
        // Every run begins with a mark.
        if !self.marks.is_empty() {
            self.marks.clear();
            self.run = Run::default();
        }
    }

    /// Each stretch of text between marks, with its run and the mark that ends it.
    pub fn stretches(&self) -> impl Iterator<Item = (Range<usize>, Run, Option<Mark<'a>>)> {
        let ends = self.marks.iter().map(|&(at, mark)| (at, Some(mark))).chain([(self.text.len(), None)]);
        let mut start = 0;
        let mut run = Run::default();
        ends.map(move |(end, mark)| {
            let stretch = (start..end, run, mark);
            start = end;
            if let Some(Mark::Run(next)) = mark {
                run = next;
            }
            stretch
        })
    }

    /// The signs of the fills, if there is just one at each end. All its lines are then centred.
    pub fn centring(&self) -> Option<[char; 2]> {
        let mut fills = self.marks.iter().filter_map(|&(at, mark)| match mark {
            Mark::Fill(sign) => Some((at, sign)),
            _ => None,
        });
        let (start, left) = fills.next()?;
        let (end, right) = fills.next()?;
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
