//! The two sides of each flash card, in the largest type that fits.

use super::lines::Lines;
use crate::compose::{Detail, Interpreter, Paragraph, ParagraphKind, Printout};
use crate::diagnostic::{Error, Result, option, option_with, quote};
use crate::text;

/// Around a card's text, in points.
pub const CARD_PADDING: f32 = 10.0;
const SMALLEST_TYPE: f32 = 6.0;

/// How some paragraphs fit on a card.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CardFit {
    TooTall,
    /// Only if a word is broken.
    Barely,
    Well,
}

impl CardFit {
    pub fn of<T: Copy>(paragraphs: &[Paragraph<'_>], lines: &Lines<T>, is_too_tall: bool) -> Self {
        let may_break =
            |word: &&str| word.contains(['-', '/', '–', '—']) || !text::inner_breaks(word).is_empty();
        let mut words = paragraphs.iter().flat_map(|paragraph| paragraph.text.split_ascii_whitespace());
        if is_too_tall {
            Self::TooTall
        } else if words.all(|word| may_break(&word) || lines.text.contains(word)) {
            Self::Well
        } else {
            Self::Barely
        }
    }
}

/// Gives `take` the front and then the back of every card. What follows an entry's first page break is its back.
pub fn for_each_side<'a>(
    printout: &'a Printout<'a>,
    mut fit: impl FnMut(&[Paragraph<'a>]) -> CardFit,
    mut take: impl FnMut(Vec<Paragraph<'a>>) -> Result<()>,
) -> Result<()> {
    let dictionary = printout.dictionary;
    let mut interpreter = Interpreter::new(printout, Detail::Full);
    for (index, &entry) in dictionary.entries.iter().enumerate() {
        let mut front = Vec::new();
        interpreter.entries(index..index + 1, |own| front.extend_from_slice(own));
        let mut back = front
            .split_off(front.iter().position(|own| own.kind == ParagraphKind::Eject).unwrap_or(front.len()));
        back.retain(|own| own.kind != ParagraphKind::Eject);
        for side in [front, back] {
            let fitted = shrunk(&side, printout.layout.settings.type_size(), &mut fit).ok_or_else(|| {
                let card = quote(dictionary.headword_of(entry));
                let hint = format!(
                    "shorten it, choose fewer {}, or give larger cards, as {} does",
                    option("fields"),
                    option_with("set", "cards=1x2")
                );
                Error::new(format!("the text of the card {card} does not fit, even in the smallest type"))
                    .help(hint)
            })?;
            take(fitted)?;
        }
    }
    Ok(())
}

fn shrunk<'a>(
    side: &[Paragraph<'a>],
    type_size: f32,
    fit: &mut impl FnMut(&[Paragraph<'a>]) -> CardFit,
) -> Option<Vec<Paragraph<'a>>> {
    let runs = side.iter().flat_map(Paragraph::stretches).filter(|(range, ..)| !range.is_empty());
    let smallest = runs.map(|(_, run, _)| run.look.scale() * type_size).fold(f32::MAX, f32::min);
    let mut with_broken_word = None;
    for percent in [100, 90, 80, 70, 62, 55, 48, 42, 36, 30, 25] {
        if percent < 100 && smallest * f32::from(percent) / 100.0 < SMALLEST_TYPE - 0.2 {
            break;
        }
        let smaller =
            if percent == 100 { side.to_vec() } else { side.iter().map(|own| own.scaled(percent)).collect() };
        match fit(&smaller) {
            CardFit::Well => return Some(smaller),
            CardFit::Barely => with_broken_word = with_broken_word.or(Some(smaller)),
            CardFit::TooTall => {}
        }
    }
    with_broken_word
}
