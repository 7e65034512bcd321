//! Terms with their meanings among the headings, paragraphs and list items of a document.

use foldhash::HashSet;

use super::{Rank, is_letter};
use crate::diagnostic::{Error, quote};
use crate::dictionary::{Markup, Rich, Value};
use crate::read::table::Row;
use crate::read::text::lines;

/// In characters. More is a sentence.
const LONGEST_TERM: usize = 80;
const SEPARATORS: [char; 9] = [':', '：', '-', '–', '—', '=', '→', ' ', '\t'];

pub struct Block {
    pub rank: Rank,
    pub text: Rich,
    pub place: usize,
}

/// How a term is set off from its meaning.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Bold,
    /// By a colon or a dash, unless it is bold.
    Separator,
    /// By a line of its own.
    Alone,
}

pub struct Terms<'a> {
    pub rows: Vec<Row>,
    /// What stands among them and is no part of one.
    pub unread: Vec<&'a Block>,
    /// How many there are, times how surely their layout marks a term.
    pub score: usize,
}

impl Terms<'_> {
    /// What has a dozen lines below it may be a topic, with entries in a layout that is not known.
    pub fn doubt(&self) -> Option<Error> {
        let lines: usize = self.rows.iter().map(|row| row.cell(1).lines().count()).sum();
        let first =
            self.rows.iter().find(|row| row.cells.len() > 1).filter(|_| lines > 12 * self.rows.len())?;
        let (term, meaning) = (quote(first.cell(0)), quote(first.cell(1).lines().next()?));
        let note =
            Error::new(format!("guessing that {term} is a term, and the lines from {meaning} its meaning"));
        Some(note.help("if those lines are entries, write each as `term: meaning`, or put them in a table"))
    }
}

impl Block {
    /// One paragraph may hold an entry on each of its lines.
    pub fn divided(rank: Rank, text: &Rich, place: usize) -> Vec<Self> {
        let lines = lines_of(text.value());
        let begins: Vec<bool> = lines.iter().map(|&line| split(line, Style::Separator).is_some()).collect();
        let starts = begins.iter().filter(|&&begins| begins).count();
        let is_list = starts > 1 && 2 * starts >= lines.len() && rank == Rank::Paragraph;
        let mut blocks: Vec<Self> = Vec::new();
        for (line, begins) in lines.into_iter().zip(begins) {
            match blocks.last_mut().filter(|_| !(is_list && begins)) {
                Some(last) => append(&mut last.text, "\n", line),
                None => blocks.push(Self { rank, text: owned(line), place }),
            }
        }
        blocks
    }

    pub fn has_term(&self) -> bool {
        split(self.text.value(), Style::Separator).is_some_and(|(_, meaning)| !meaning.text.is_empty())
    }
}

pub fn find(blocks: &[Block]) -> Option<Terms<'_>> {
    let headings = (1..=6).map(|level| (Rank::Heading(level), Style::Alone, 7));
    let others = [Rank::Paragraph].into_iter().chain((0..4).map(Rank::Item));
    let styles = [(Style::Bold, 5), (Style::Separator, 4), (Style::Alone, 2)];
    let layouts = headings.chain(others.flat_map(|rank| styles.map(|(style, weight)| (rank, style, weight))));
    let ranks = HashSet::from_iter(blocks.iter().map(|block| block.rank));
    let all = layouts
        .filter(|(rank, ..)| ranks.contains(rank))
        .map(|(rank, style, weight)| gather(blocks, rank, style, weight));
    // A title with one paragraph is no glossary.
    all.filter(|terms| terms.score > 0 && terms.rows.len() > 1).max_by_key(|terms| terms.score)
}

fn gather(blocks: &[Block], rank: Rank, style: Style, weight: usize) -> Terms<'_> {
    let (mut entries, mut unread) = (Vec::<(usize, &str, Rich)>::new(), Vec::new());
    let (mut is_open, mut explained) = (false, HashSet::default());
    let (labels, mut contents) = (labels(blocks, rank, style), Vec::new());
    for (at, block) in blocks.iter().enumerate() {
        let text = block.text.value();
        let is_stray = block.rank < rank && matches!(rank, Rank::Heading(_)) && !entries.is_empty();
        let own = (block.rank == rank || is_stray && heads_its_definition(&blocks[at..])).then(|| {
            match (rank, split(text, style)) {
                (Rank::Heading(_), _) => {
                    Some((lines::without_marker(text.text).trim_end_matches([':', '：']), Value::default()))
                }
                // In a list, each item is an entry, even if its author forgot the bold type.
                (Rank::Item(_), None) => split(text, Style::Separator)
                    .or_else(|| split(text, Style::Alone))
                    .filter(|(_, meaning)| !explained.is_empty() || meaning.text.is_empty()),
                (_, halves) => halves,
            }
        });
        let is_label = |(term, _): &(&str, Value<'_>)| labels.contains(term) && !entries.is_empty();
        let is_undecided = explained.is_empty() && style != Style::Alone && matches!(rank, Rank::Item(_));
        match (own.flatten().filter(|own| !is_label(own)), entries.last_mut()) {
            (Some((term, meaning)), _) => {
                is_open = true;
                entries.push((block.place, term, Rich::default()));
                entries.last_mut().into_iter().for_each(|(.., whole)| append_prose(whole, meaning));
                if !meaning.text.is_empty() && style != Style::Alone {
                    explained.insert(term);
                }
            }
            (None, Some((_, term, meaning)))
                if is_open
                    && (block.rank > rank
                        || block.rank == rank && (rank == Rank::Paragraph || own.flatten().is_some())) =>
            {
                append_prose(meaning, text);
            }
            // A list of contents may stand before the entries.
            (None, _) if is_undecided && !is_letter(text.text) => {
                contents.extend(entries.drain(..).map(|(place, term, _)| (place, term)))
            }
            (None, last) => {
                is_open = false;
                unread.extend(last.is_some().then_some(block).filter(|block| {
                    block.rank >= rank.max(Rank::Paragraph)
                        || block.has_term() && block.rank == Rank::Paragraph
                }));
            }
        }
    }
    // What a list of contents names comes again. Anything else in it is lost.
    let titles = blocks.iter().filter(|block| block.rank < Rank::Paragraph).map(|block| block.text.text());
    let named = HashSet::from_iter(titles.chain(entries.iter().map(|&(_, term, _)| term)));
    let lost =
        HashSet::from_iter(contents.iter().filter(|(_, term)| !named.contains(term)).map(|(place, _)| place));
    unread.splice(..0, blocks.iter().filter(|block| block.rank == rank && lost.contains(&block.place)));
    let headings = entries.iter().filter(|(_, term, _)| is_letter(term)).count();
    // One such letter may be a term, as `C` is.
    entries.retain(|(_, term, meaning)| {
        !is_letter(term) || explained.contains(term) || headings == 1 && !meaning.is_blank()
    });
    let distinct = HashSet::from_iter(
        entries.iter().filter(|(.., meaning)| !meaning.is_blank()).map(|&(_, term, _)| term),
    )
    .len();
    let row = |(place, term, meaning): (usize, &str, Rich)| Row::new(place, [term.into(), meaning]);
    Terms { rows: entries.into_iter().map(row).collect(), unread, score: weight * distinct }
}

/// What is set off like a term in entry after entry, such as `Example:`.
fn labels(blocks: &[Block], rank: Rank, style: Style) -> HashSet<&str> {
    let own = blocks.iter().filter(|block| block.rank == rank);
    let mut terms = Vec::from_iter(own.filter_map(|block| Some(split(block.text.value(), style)?.0)));
    // A word's senses follow each other.
    terms.dedup();
    terms.sort_unstable();
    let uses = terms.chunk_by(|one, next| one == next);
    uses.filter(|uses| uses.len() > 2 && 10 * uses.len() > terms.len()).map(|uses| uses[0]).collect()
}

/// A heading of too high a level is a term all the same if one paragraph follows it, and uses it.
fn heads_its_definition(blocks: &[Block]) -> bool {
    let [heading, text, rest @ ..] = blocks else { return false };
    text.rank == Rank::Paragraph
        && rest.first().is_none_or(|next| next.rank <= heading.rank)
        && text.text.text().split(' ').take(4).any(|word| word.eq_ignore_ascii_case(heading.text.text()))
}

fn split(text: Value<'_>, style: Style) -> Option<(&str, Value<'_>)> {
    let text = text.narrowed(lines::without_marker(text.text));
    let first_line = text.text.split('\n').next()?;
    let bold = || {
        let (range, _) = text.spans().find(|(_, markup)| *markup == Markup::Bold)?;
        // A sign may stand before it.
        if text.text[..range.start].contains(char::is_alphanumeric) {
            return None;
        }
        let (term, rest) = text.text.split_at(range.end);
        // In `**colour**, **color**: ...` the term goes on.
        let goes_on = rest.trim_start().starts_with(['/', ','])
            && text.spans().any(|(other, markup)| {
                markup == Markup::Bold && (range.end..range.end + 4).contains(&other.start)
            });
        let divided =
            lines::divide(first_line).filter(|_| goes_on).map(|(term, _)| text.text.split_at(term.len()));
        Some(divided.unwrap_or((&term[range.start..], rest)))
    };
    let (term, rest) = match style {
        Style::Bold => bold()?,
        Style::Separator => bold().or_else(|| {
            let (term, meaning) =
                lines::divide(first_line).filter(|(term, _)| term.split(' ').count() <= 8)?;
            let start = meaning.as_ptr().addr().checked_sub(text.text.as_ptr().addr());
            (!meaning.is_empty() || first_line.len() < text.text.len()).then(|| {
                (
                    term,
                    start
                        .and_then(|start| text.text.get(start..))
                        .filter(|_| !meaning.is_empty())
                        .unwrap_or(&text.text[first_line.len()..]),
                )
            })
        })?,
        Style::Alone if first_line.ends_with(['.', '!', '?', '。']) || first_line.split(' ').count() > 5 => {
            return None;
        }
        Style::Alone => text.text.split_at(first_line.len()),
    };
    let term = term.trim_end_matches(SEPARATORS);
    let rest = rest.trim_start_matches(|c: char| SEPARATORS.contains(&c) || c.is_whitespace());
    let rest = rest.strip_prefix(". ").or(rest.strip_prefix(", ")).unwrap_or(rest);
    (!term.is_empty() && term.chars().count() <= LONGEST_TERM).then(|| (term, text.narrowed(rest)))
}

fn lines_of(text: Value<'_>) -> Vec<Value<'_>> {
    let lines = text.text.split('\n').map(str::trim).filter(|line| !line.is_empty());
    lines.map(|line| text.narrowed(line)).collect()
}

fn owned(value: Value<'_>) -> Rich {
    let mut rich = Rich::default();
    rich.append(value);
    rich
}

fn append(text: &mut Rich, gap: &str, more: Value<'_>) {
    text.push(if text.text().is_empty() || more.text.is_empty() { "" } else { gap });
    text.append(more);
}

/// Adds a paragraph, whose own line ends only lay out the file.
fn append_prose(text: &mut Rich, paragraph: Value<'_>) {
    append(text, "\n", paragraph.single_spaced().value());
}
