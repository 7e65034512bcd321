//! A flow, or a line of the format, with its values filled in.

use std::ops::Range;

use crate::format::{Bound, CellOptions, Look, StyleId, Variable};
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
/// In a text, `entry` counts the headings so far.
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
    /// In a text, or over a part; with its level.
    Heading(u8),
    /// One of the printout's pictures. The text describes it.
    Picture(u32),
    /// The space that a style leaves around a paragraph. Only typeset lines have this kind.
    Space,
    /// Only a line can be this: one across the cells of a row.
    Row { is_head: bool },
    /// The order to end the page.
    Eject,
}

/// A place in the book.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Link {
    /// In a run, the entry's number in its own dictionary. Elsewhere, its number in the book.
    Entry(u32),
    /// Of the book's main entries.
    Group(u32),
    /// Heading 0 is the beginning of the part.
    Heading { part: u16, heading: u16 },
}

/// Where a paragraph stands in its table.
#[derive(Debug, Clone, Copy, Default)]
pub struct Cell {
    pub column: u16,
    pub is_head: bool,
    /// Set on the last paragraph of the row.
    pub ends_row: bool,
    pub options: CellOptions,
    pub look: TableLook,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum TableLook {
    /// As the format's settings say, and as wide as its room.
    #[default]
    OfFormat,
    Ruled,
    Plain,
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
    pub link: Option<Link>,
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
    /// Stands for the number of the page on which that place is.
    PageOf(Link),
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
    pub cell: Option<Cell>,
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
        self.cell = None;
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

    /// Writes the number of each page that it refers to.
    pub fn fill_in_pages(&mut self, number_of: impl Fn(Link) -> String) {
        let mut added = 0;
        for (at, mark) in &mut self.marks {
            *at += added;
            if let Mark::PageOf(link) = *mark {
                let number = number_of(link);
                self.text.insert_str(*at, &number);
                added += number.len();
            }
        }
    }

    /// Drops a semicolon after the end of a sentence, but not after an abbreviation such as `s.th.`,
    /// and the blank after a Chinese or Japanese sign, which has room of its own.
    pub fn drop_doubled_stops(&mut self) {
        /// A shorter word before a stop is taken for an abbreviation.
        const SHORTEST_WORD: usize = 5;
        const WIDE_SIGNS: [&str; 3] = ["： ", "； ", "， "];
        let bytes = self.text.as_bytes();
        let is_doubled = |at: usize| {
            at > 0 && bytes[at - 1] == b'.' && {
                let word = self.text[..at - 1].rsplit(' ').next().unwrap_or_default();
                word.chars().count() >= SHORTEST_WORD && word.chars().all(char::is_alphabetic)
            }
        };
        let needless = |at: usize| match bytes[at] {
            b';' => is_doubled(at).then_some(at),
            _ => WIDE_SIGNS
                .iter()
                .find(|&sign| self.text[at..].starts_with(sign))
                .map(|sign| at + sign.len() - 1),
        };
        let signs = memchr::memchr2_iter(b';', WIDE_SIGNS[0].as_bytes()[0], bytes);
        let doubled: Vec<usize> = signs.filter_map(needless).collect();
        if doubled.is_empty() {
            return;
        }
        let mut done = 0;
        let mut text = String::new();
        for &at in &doubled {
            text.push_str(&self.text[done..at]);
            done = at + 1;
        }
        self.text = text + &self.text[done..];
        for (at, _) in &mut self.marks {
            *at -= doubled.partition_point(|dropped| dropped < at);
        }
    }

    /// The same in smaller type, at `percent` of its size.
    pub fn scaled(&self, percent: u16) -> Self {
        let mut copy = self.clone();
        copy.marks.insert(0, (0, Mark::Run(Run::default())));
        for (_, mark) in &mut copy.marks {
            if let Mark::Run(run) = mark {
                run.look.size =
                    Some((u32::from(run.look.size.unwrap_or(100)) * u32::from(percent) / 100) as u16);
            }
        }
        copy
    }

    pub fn is_blank(&self) -> bool {
        self.text.bytes().all(is_blank)
            && !self
                .marks
                .iter()
                .any(|(_, mark)| matches!(mark, Mark::Fill(_) | Mark::Deferred(..) | Mark::PageOf(_)))
    }
}

pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}
