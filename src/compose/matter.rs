//! The front and back matter that dictprint writes itself: half title, copyright, contents, abbreviations, alphabet.

use std::collections::BTreeMap;

use super::book::{Body, Book, ContentsItem};
use super::interpret::Interpreter;
use super::paragraph::{Cell, Detail, Link, Mark, Paragraph, ParagraphKind, Run, TableLook};
use super::printout::Printout;
use crate::format::ImprintKey;
use crate::text;

pub fn half_title(printout: &Printout<'_>) -> Vec<Paragraph<'static>> {
    vec![printout.paragraph("half-title", printout.name)]
}

pub fn copyright(printout: &Printout<'_>) -> Vec<Paragraph<'static>> {
    let about = |key| printout.imprint.get(key);
    let year = about(ImprintKey::Year);
    let holder = if about(ImprintKey::Copyright).is_empty() {
        about(ImprintKey::Author)
    } else {
        about(ImprintKey::Copyright)
    };
    let is_whole =
        holder.is_empty() || holder.contains('©') || holder.to_lowercase().starts_with("copyright");
    let has_year = year.is_empty() || holder.contains(year);
    let notice = match (is_whole, has_year) {
        (true, _) => holder.to_owned(),
        (false, true) => format!("© {holder}"),
        (false, false) => format!("© {year} {holder}"),
    };
    let isbn = about(ImprintKey::Isbn);
    let isbn = if isbn.is_empty() { String::new() } else { format!("ISBN {isbn}") };
    let name = [printout.name, about(ImprintKey::Subtitle)].join("\n");
    let texts = [name.as_str(), &notice, about(ImprintKey::Edition), about(ImprintKey::Publisher), &isbn];
    let line = |text: &str| {
        // All lines begin at the book's side, and each still runs its own way.
        let mut paragraph = printout.paragraph("copyright", "");
        paragraph.is_right_to_left = printout.is_right_to_left;
        let is_counterflow = text::is_right_to_left(text) == Some(!printout.is_right_to_left);
        paragraph.push(text.trim_end(), Run { is_counterflow, ..paragraph.run });
        paragraph
    };
    texts.into_iter().filter(|text| !text.is_empty()).map(line).collect()
}

/// The parts that have titles or entries, and the highest headings of the texts.
pub fn contents_items(book: &Book<'_>) -> Vec<ContentsItem> {
    let mut items = Vec::new();
    for (part, number) in book.parts.iter().zip(0..) {
        let title = match (part.body, part.printout.title) {
            (Body::Contents(_) | Body::HalfTitle(_) | Body::Copyright(_), _) => continue,
            (Body::Entries, None) => Some(book.main.terms.text("Dictionary")),
            (_, title) => title,
        };
        if let Some(title) = title {
            items.push(ContentsItem {
                link: Link::Heading { part: number, heading: 0 },
                level: 1,
                title: title.to_owned(),
            });
        }
        let Body::Text(paragraphs) = part.body else { continue };
        let level = if title.is_some() { 2 } else { 1 };
        for heading in paragraphs.iter().filter(|paragraph| paragraph.kind == ParagraphKind::Heading(level)) {
            let link = Link::Heading { part: number, heading: heading.origin.entry as u16 };
            items.push(ContentsItem { link, level, title: heading.text.replace('\n', " ") });
        }
    }
    items
}

pub fn contents(printout: &Printout<'_>, items: &[ContentsItem]) -> Vec<Paragraph<'static>> {
    let line = |item: &ContentsItem| {
        let mut paragraph =
            printout.paragraph(&format!("contents-{}", item.level), &format!("{} ", item.title));
        // The book's direction holds, so that the numbers stand in one column.
        paragraph.is_right_to_left = printout.is_right_to_left;
        for (_, mark) in &mut paragraph.marks {
            if let Mark::Run(run) = mark {
                run.link = Some(item.link);
            }
        }
        paragraph.run.link = Some(item.link);
        paragraph.marks.insert(0, (0, Mark::Run(paragraph.run)));
        paragraph.mark(Mark::Fill('.'));
        paragraph.text.push(' ');
        paragraph.mark(Mark::PageOf(item.link));
        paragraph
    };
    items.iter().map(line).collect()
}

/// The short labels that the book prints, and those of the shortened `classes`, each with what it stands for.
pub fn used_abbreviations(book: &Book<'_>, classes: &BTreeMap<String, String>) -> Vec<(String, String)> {
    let mut used = BTreeMap::new();
    for printout in book.printouts() {
        let mut interpreter = Interpreter::new(printout, Detail::Runs);
        interpreter.printed_words = Some(Default::default());
        interpreter.entries(0..printout.dictionary.entries.len(), |_| {});
        let words = interpreter.printed_words.unwrap_or_default();
        for value in words.classes {
            let pieces = if classes.contains_key(&value) {
                vec![value.as_str()]
            } else {
                value.split([';', ',', '/']).map(str::trim).collect()
            };
            used.extend(
                pieces
                    .into_iter()
                    .filter_map(|piece| classes.get_key_value(piece))
                    .map(|(short, full)| (short.clone(), full.clone())),
            );
        }
        for label in words.labels {
            // A label may have a language after it.
            for piece in label.split(" (").map(|piece| piece.trim_end_matches(')')) {
                if let Some((_, wording)) = printout.terms.all().find(|(_, wording)| wording.short() == piece)
                {
                    used.entry(piece.to_owned()).or_insert_with(|| wording.full().to_owned());
                }
            }
        }
    }
    used.into_iter().filter(|(short, full)| short != full).collect()
}

pub fn abbreviations(printout: &Printout<'_>, sorted: &[(String, String)]) -> Vec<Paragraph<'static>> {
    let mut paragraphs = Vec::new();
    for (short, full) in sorted {
        for (column, style, text) in [(0, "abbreviation", short), (1, "table-cell", full)] {
            let cell = Cell { column, ends_row: column == 1, look: TableLook::Plain, ..Cell::default() };
            paragraphs.push(Paragraph {
                cell: Some(cell),
                is_right_to_left: printout.is_right_to_left,
                ..printout.paragraph(style, text)
            });
        }
    }
    paragraphs
}

/// `letters` are capitals, where the script has them.
pub fn alphabet(printout: &Printout<'_>, letters: &[String]) -> Vec<Paragraph<'static>> {
    let mapper = icu_casemap::CaseMapper::new();
    let both_cases = |letter: &String| match mapper.lowercase_to_string(letter, printout.language) {
        small if small == *letter => letter.clone(),
        small => format!("{letter}\u{A0}{small}"),
    };
    vec![
        printout.paragraph("alphabet", &letters.iter().map(both_cases).collect::<Vec<_>>().join("\u{2003} ")),
    ]
}
