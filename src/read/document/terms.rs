//! Terms with their meanings among the headings, paragraphs and list items of a document.

use foldhash::HashSet;

use super::{Rank, is_letter};
use crate::diagnostic::{Error, quote};
use crate::dictionary::{Markup, Rich, Value, loose};
use crate::read::table::{TableRow, layout};
use crate::read::text::lines;
use crate::read::{WRAPPED_LINE, guess};

/// In characters. More is a sentence.
const LONGEST_TERM: usize = 80;
/// A hyphen is one only where it stands apart.
const SEPARATORS: [char; 8] = [':', '：', '–', '—', '=', '→', ' ', '\t'];

pub struct TextBlock {
    pub rank: Rank,
    pub text: Rich,
    pub place: usize,
}

/// How a term is set off from its meaning.
#[derive(Clone, Copy, PartialEq)]
enum TermStyle {
    Bold,
    /// By a colon or a dash, unless it is bold.
    Separator,
    /// By a line of its own.
    Alone,
}

pub struct FoundTerms<'a> {
    pub rows: Vec<TableRow>,
    /// What stands among them and is no part of one.
    pub unread: Vec<&'a TextBlock>,
    /// How many there are, times how surely their layout marks a term.
    pub score: usize,
}

impl FoundTerms<'_> {
    /// What has a dozen lines below it may be a topic, with entries in a layout that is not known.
    pub fn doubt(&self) -> Option<Error> {
        let lines: usize = self.rows.iter().map(|row| row.cell(1).lines().count()).sum();
        if lines <= 12 * self.rows.len() {
            return None;
        }
        let first = self.rows.iter().find(|row| row.cells.len() > 1)?;
        let term = quote(first.cell(0));
        let meaning = quote(first.cell(1).lines().next()?);
        let note =
            Error::new(format!("guessing that {term} is a term, and the lines from {meaning} its meaning"));
        Some(note.help("if those lines are entries, write each as `term: meaning`, or put them in a table"))
    }
}

impl TextBlock {
    /// One paragraph may hold an entry on each of its lines.
    pub fn divided(rank: Rank, text: &Rich, place: usize) -> Vec<Self> {
        let lines = lines_of(text.value());
        // Below a bold term, a long line was wrapped, and a colon in the next one begins nothing.
        let is_bold = lines.first().is_some_and(|&first| split(first, TermStyle::Bold).is_some());
        let style = |at: usize| match at.checked_sub(1) {
            Some(above) if is_bold && lines[above].text.chars().count() > WRAPPED_LINE => TermStyle::Bold,
            _ => TermStyle::Separator,
        };
        let begins = Vec::from_iter((0..lines.len()).map(|at| split(lines[at], style(at)).is_some()));
        let starts = begins.iter().filter(|&&begins| begins).count();
        let is_list = starts > 1 && 2 * starts >= lines.len() && rank == Rank::Paragraph;
        let mut blocks: Vec<Self> = Vec::new();
        for (line, begins) in lines.into_iter().zip(begins) {
            match blocks.last_mut() {
                Some(last) if !(is_list && begins) => append(&mut last.text, "\n", line),
                _ => blocks.push(Self { rank, text: owned(line), place }),
            }
        }
        blocks
    }

    pub fn has_term(&self) -> bool {
        split(self.text.value(), TermStyle::Separator).is_some_and(|(_, meaning)| !meaning.text.is_empty())
    }
}

pub fn find(blocks: &[TextBlock]) -> Option<FoundTerms<'_>> {
    let heading_styles = [(TermStyle::Alone, 7), (TermStyle::Separator, 3)];
    let headings =
        (1..=6).flat_map(|level| heading_styles.map(|(style, weight)| (Rank::Heading(level), style, weight)));
    let others = [Rank::Paragraph].into_iter().chain((0..4).map(Rank::Item));
    let styles = [(TermStyle::Bold, 5), (TermStyle::Separator, 4), (TermStyle::Alone, 2)];
    let layouts = headings.chain(others.flat_map(|rank| styles.map(|(style, weight)| (rank, style, weight))));
    let ranks = HashSet::from_iter(blocks.iter().map(|block| block.rank));
    let all = layouts
        .filter(|(rank, ..)| ranks.contains(rank))
        .map(|(rank, style, weight)| gather(blocks, rank, style, weight));
    // A title with one paragraph is no glossary.
    all.filter(|terms| terms.score > 0 && terms.rows.len() > 1).max_by_key(|terms| terms.score)
}

fn gather(blocks: &[TextBlock], rank: Rank, style: TermStyle, weight: usize) -> FoundTerms<'_> {
    let mut entries = Vec::<(usize, &str, Rich)>::new();
    let mut unread = Vec::new();
    let mut is_open = false;
    let mut is_in_list = false;
    let mut explained = HashSet::default();
    let labels = labels(blocks, rank, style);
    let mut contents = Vec::new();
    for (at, block) in blocks.iter().enumerate() {
        let text = block.text.value();
        let is_stray = block.rank < rank && matches!(rank, Rank::Heading(_)) && !entries.is_empty();
        // Under a heading of their own, more terms may follow as a list.
        let is_listed = rank == Rank::Paragraph && block.rank == Rank::Item(0) && (is_in_list || !is_open);
        let is_listed = is_listed && style == TermStyle::Bold && !entries.is_empty() && block.has_term();
        is_in_list = is_listed || is_in_list && block.rank > Rank::Item(0);
        let own =
            (block.rank == rank || is_listed || is_stray && heads_its_definition(&blocks[at..])).then(|| {
                match (rank, split(text, style)) {
                    (Rank::Heading(_), _) if style == TermStyle::Alone => Some((
                        lines::without_marker(text.text).trim_end_matches([':', '：']),
                        Value::default(),
                    )),
                    // In a list, each item is an entry, even if its author forgot the bold type.
                    (Rank::Item(_), None) => split(text, TermStyle::Separator)
                        .or_else(|| split(text, TermStyle::Alone))
                        .filter(|(_, meaning)| !explained.is_empty() || meaning.text.is_empty()),
                    (_, halves) => halves,
                }
            });
        let is_label = |(term, _): &(&str, Value<'_>)| labels.contains(term) && !entries.is_empty();
        let is_undecided = explained.is_empty() && style != TermStyle::Alone && matches!(rank, Rank::Item(_));
        match (own.flatten().filter(|own| !is_label(own)), entries.last_mut()) {
            (Some((term, meaning)), _) => {
                is_open = true;
                entries.push((block.place, term, meaning.single_spaced()));
                if !meaning.text.is_empty() && style != TermStyle::Alone {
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
                let may_be_entry = block.rank >= rank.max(Rank::Paragraph)
                    || block.has_term() && block.rank == Rank::Paragraph;
                if last.is_some() && may_be_entry {
                    unread.push(block);
                }
            }
        }
    }
    // What a list of contents names comes again. Anything else in it is lost.
    let titles = blocks.iter().filter(|block| block.rank < Rank::Paragraph).map(|block| block.text.text());
    let named = HashSet::from_iter(titles.chain(entries.iter().map(|&(_, term, _)| term)));
    let lost =
        HashSet::from_iter(contents.iter().filter(|(_, term)| !named.contains(term)).map(|(place, _)| place));
    unread.splice(..0, blocks.iter().filter(|block| block.rank == rank && lost.contains(&block.place)));
    entries.retain(|(_, term, meaning)| !meaning.is_blank() || !guess::is_listed("titles", &loose(term)));
    let headings = entries.iter().filter(|(_, term, _)| is_letter(term)).count();
    // One such letter may be a term, as `C` is.
    entries.retain(|(_, term, meaning)| {
        !is_letter(term) || explained.contains(term) || headings == 1 && !meaning.is_blank()
    });
    // `Lesson 2` above lines that each have a meaning heads them.
    let is_lesson = |term: &str, meaning: &Rich| {
        layout::names_section(term) && meaning.text().lines().all(|line| lines::divide(line).is_some())
    };
    let with_meanings =
        entries.iter().filter(|(_, term, meaning)| !meaning.is_blank() && !is_lesson(term, meaning));
    let distinct = HashSet::from_iter(with_meanings.map(|&(_, term, _)| term)).len();
    let row = |(place, term, meaning): (usize, &str, Rich)| TableRow::new(place, [term.into(), meaning]);
    FoundTerms { rows: entries.into_iter().map(row).collect(), unread, score: weight * distinct }
}

/// What is set off like a term in entry after entry, such as `Example:`.
fn labels(blocks: &[TextBlock], rank: Rank, style: TermStyle) -> HashSet<&str> {
    let own = blocks.iter().filter(|block| block.rank == rank);
    let mut terms = Vec::from_iter(own.filter_map(|block| Some(split(block.text.value(), style)?.0)));
    // A word's senses follow each other.
    terms.dedup();
    terms.sort_unstable();
    let uses = terms.chunk_by(|one, next| one == next);
    uses.filter(|uses| uses.len() > 2 && 10 * uses.len() > terms.len()).map(|uses| uses[0]).collect()
}

/// A heading of too high a level is a term all the same if one paragraph follows it, and uses it.
fn heads_its_definition(blocks: &[TextBlock]) -> bool {
    let [heading, text, rest @ ..] = blocks else { return false };
    text.rank == Rank::Paragraph
        && rest.first().is_none_or(|next| next.rank <= heading.rank)
        && text.text.text().split(' ').take(4).any(|word| word.eq_ignore_ascii_case(heading.text.text()))
}

fn split(text: Value<'_>, style: TermStyle) -> Option<(&str, Value<'_>)> {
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
        match lines::divide(first_line) {
            Some((whole_term, _)) if goes_on => Some(text.text.split_at(whole_term.len())),
            _ => Some((&term[range.start..], rest)),
        }
    };
    let (term, rest) = match style {
        TermStyle::Bold => bold()?,
        TermStyle::Separator => bold().or_else(|| {
            let (term, meaning) =
                lines::divide(first_line).filter(|(term, _)| term.split(' ').count() <= 8)?;
            if meaning.is_empty() {
                // The meaning may begin on the next line.
                let rest = &text.text[first_line.len()..];
                return (!rest.is_empty()).then_some((term, rest));
            }
            let start = meaning.as_ptr().addr() - text.text.as_ptr().addr();
            Some((term, &text.text[start..]))
        })?,
        TermStyle::Alone
            if first_line.ends_with(['.', '!', '?', '。']) || first_line.split(' ').count() > 5 =>
        {
            return None;
        }
        TermStyle::Alone => text.text.split_at(first_line.len()),
    };
    let term = term.trim_end_matches(SEPARATORS);
    let term =
        term.strip_suffix(" -").or(term.strip_suffix("--")).unwrap_or(term).trim_end_matches(SEPARATORS);
    let rest = after_separators(rest, style);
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

/// A hyphen that touches the meaning, and not the term too, is the meaning's own: `-ness`, `-4 degrees`.
fn after_separators(rest: &str, style: TermStyle) -> &str {
    let is_separator = |c: char| SEPARATORS.contains(&c) || c.is_whitespace();
    let mut rest = if style == TermStyle::Bold { rest.strip_prefix('-').unwrap_or(rest) } else { rest };
    loop {
        rest = rest.trim_start_matches(is_separator);
        match rest.strip_prefix('-') {
            Some(after) if after.starts_with('-') => rest = after.trim_start_matches('-'),
            Some(after) if after.is_empty() || after.starts_with(is_separator) => rest = after,
            Some(after) if after.starts_with("> ") => rest = &after[1..],
            _ => return rest,
        }
    }
}
