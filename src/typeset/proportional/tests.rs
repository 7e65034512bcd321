//! Properties of typeset pages, for random dictionaries.

use fastrand::Rng;
use serde_json::json;

use super::{Piece, Typesetter};
use crate::build::{self, PreparedBook};
use crate::compose::{Detail, Interpreter, PageKind, ParagraphKind};
use crate::font::Catalogue;
use crate::host::Host;
use crate::parallel::Threads;
use crate::typeset::{self, Lines, Sheet};
use crate::write::OutputFormat;

#[rustfmt::skip]
const WORDS: [&str; 16] = [
    "a", "of", "word", "office", "well-known", "(internationalization)", "representative,", "ɛ\u{303}\u{301}ŋ", "אבג", "دو",
    "averylongwordthatfitsonnolineatallinanycolumnofthisbook", "中文字。", "1.", "–", "one\ntwo", "extraordinary",
];

fn prepare(random: &mut Rng) -> PreparedBook {
    let phrase = |random: &mut Rng| {
        Vec::from_iter((0..random.usize(1..14)).map(|_| WORDS[random.usize(..WORDS.len())])).join(" ")
    };
    let entry = |(index, random): (usize, &mut Rng)| json!({"Headword": format!("{}{index}", random.char('a'..='f')), "pos": "n.", "Translation": [phrase(random), phrase(random)], "Example": phrase(random)});
    let entries = Vec::from_iter((0..random.usize(1..25)).map(|index| entry((index, random))));
    let host =
        Host::in_memory().with_file("a.json", json!({"target_locale": "en", "entries": entries}).to_string());
    let (width, height) = (random.usize(90..200), random.usize(60..120));
    let settings = format!(
        "font=serif paper={width}x{height} columns={} keep_lines={}",
        random.usize(1..4),
        random.usize(..3)
    );
    let settings = json!(Vec::from_iter(settings.split(' ')));
    let format = ["book", "book", "glossary"][random.usize(..3)];
    let project = format!("dictionary = 'a.json'\nformat = '{format}'\nset = {settings}");
    build::prepare(&project, &host, OutputFormat::Text).unwrap()
}

/// The text that a line's glyphs stand for, and their left and right edge.
fn drawn(lines: &Lines<Piece>, index: usize) -> (String, f32, f32) {
    let (mut clusters, mut size, mut position, mut edges) = (Vec::new(), 0.0, 0.0, (0.0_f32, 0.0_f32));
    for piece in lines.parts_of(index) {
        match *piece {
            Piece::GlyphStyle(setting) => size = setting.size,
            Piece::Cell { .. } | Piece::Area { .. } => {}
            Piece::Gap(width) | Piece::Rule(width) | Piece::Picture { width, .. } => position += width,
            Piece::Glyph(glyph) => {
                edges = (edges.0.min(position), edges.1.max(position + glyph.advance * size));
                position += glyph.advance * size;
                clusters.push((glyph.start, &lines.text_of(index)[glyph.text()]));
            }
        }
    }
    clusters.sort_unstable();
    clusters.dedup();
    (clusters.into_iter().map(|(_, text)| text).collect(), edges.0, edges.1)
}

fn ink(text: &str) -> String {
    text.replace([' ', '\n', '\u{AD}'], "")
}

#[test]
fn pages_hold_all_text_inside_their_columns_under_true_guide_words() {
    let mut catalogue = Catalogue::new(&[], &Host::in_memory()).unwrap();
    for seed in 0..40 {
        let prepared = prepare(&mut Rng::with_seed(seed));
        let book = prepared.book("", Default::default());
        let (dictionary, layout) = (book.main.dictionary, book.main.layout);
        catalogue.choose(&layout.settings.fonts, &layout.styles, None).unwrap();
        let typesetter =
            Typesetter::new(&book.main, Sheet::new(&layout.settings, false, 0).unwrap(), &catalogue);
        let (mut printed, mut composed) = (String::new(), String::new());
        let mut check = |page: &typeset::Page<'_, Piece>| {
            for column in page.columns.iter().filter(|_| page.kind == PageKind::Entries) {
                assert!(page.body.height(column.clone()) <= page.height, "seed {seed}");
                for (text, left, right) in column.clone().map(|index| drawn(page.body, index)) {
                    assert!(left > -0.01 && right < typesetter.columns().0 + 0.05, "seed {seed}: {text}");
                    printed += &ink(&text);
                }
                let last =
                    column.clone().rfind(|&index| page.body[index].kind != ParagraphKind::Space).unwrap();
                let is_lone = page.body[last].begins_paragraph
                    && column.end < page.body.len()
                    && !page.body[column.end].begins_paragraph
                    && page.body[column.end].kind == ParagraphKind::Text;
                assert!(page.body[last].kind != ParagraphKind::GroupHeading && !is_lone, "seed {seed}");
            }
            if page.kind == PageKind::Entries {
                let lines = page
                    .columns
                    .iter()
                    .flat_map(Clone::clone)
                    .filter(|&index| page.body[index].kind == ParagraphKind::Text);
                let headwords: Vec<&str> = lines
                    .map(|index| {
                        dictionary.headword_of(dictionary.entries[page.body[index].origin.entry as usize])
                    })
                    .collect();
                let head = ink(&drawn(page.head, 0).0).replace('–', "");
                assert!(
                    head.ends_with(&[headwords[0], headwords[headwords.len() - 1]].concat()),
                    "seed {seed}: {head}"
                );
            }
            Ok(())
        };
        typeset::book::paginate(
            &book,
            &|_| typesetter.clone(),
            &Default::default(),
            Threads::Exactly(1 + seed as usize % 2),
            &mut check,
        )
        .unwrap();
        Interpreter::new(&book.main, Detail::Full).entries(0..dictionary.entries.len(), |own| {
            composed.extend(own.iter().map(|paragraph| ink(&paragraph.text)))
        });
        assert_eq!(printed, composed, "seed {seed}");
    }
}
