//! Properties that hold for random formats and dictionaries.

use fastrand::Rng;
use serde_json::{Value, json};

use super::book::paginate;
use super::lines::{LineSetter, Lines, Width};
use super::{Grid, Page, RunStart};
use crate::build::{self, PreparedBook};
use crate::compose::{Detail, Paragraph};
use crate::diagnostic::{Result, Warnings};
use crate::format::BUILT_IN;
use crate::host::Host;
use crate::parallel::Threads;
use crate::text;
use crate::write::{OutputFormat, Printer};

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn phrase(random: &mut Rng) -> String {
    let parts = [
        "a",
        "word",
        "überlangeswortohneende",
        "ŋɔ̃",
        "中文字",
        "。",
        "ภาษาไทย",
        "👨‍👩‍👧",
        "אב",
        " ",
        " ",
        "  ",
        "\n",
        "\t",
        "\x0C",
    ];
    (0..random.usize(..8)).map(|_| pick(random, &parts)).collect()
}

/// Entries with distinct headwords. Every translation holds a number of its own.
fn entries(random: &mut Rng) -> (Vec<Value>, usize) {
    let mut count = 0;
    let mut target = |random: &mut Rng| {
        count += 1;
        json!({"Translation": format!("{}«{count}»", phrase(random))})
    };
    let mut entry = |index: usize, random: &mut Rng| {
        let mut sense = |random: &mut Rng| json!({"Context": pick(random, &["", "x", "y"]), "targets": Vec::from_iter((0..random.usize(1..4)).map(|_| target(random)))});
        let mut hom = |random: &mut Rng| json!({"pos": pick(random, &["n", "v"]), "senses": Vec::from_iter((0..random.usize(1..3)).map(|_| sense(random)))});
        json!({"Headword": format!("{}{index}", phrase(random)), "homs": Vec::from_iter((0..random.usize(1..3)).map(|_| hom(random)))})
    };
    let entries = (0..random.usize(1..12)).map(|index| entry(index, random)).collect();
    (entries, count)
}

/// Nested repeats around one use of the translation. Its fills are blank, so that they add no text.
fn body(random: &mut Rng, depth: usize) -> String {
    let parts = [
        " ",
        "   ",
        "\t",
        "-\n",
        "\n\n",
        "text",
        "<fill>",
        "<var name=Context $min=7 $right>",
        "<var name=Headword $hang>",
        "<var name=pos $indent=5>",
        "<if name=Context>c</if>",
        "<bold $tie>1.</bold> ",
        "<var sysname=$page_eject>",
    ];
    let reach = parts.len() - random.usize(..2) * random.usize(..2);
    let [before, after] =
        [(); 2].map(|()| (0..random.usize(..4)).map(|_| pick(random, &parts[..reach])).collect::<String>());
    let key = if depth == 0 {
        "name=Headword"
    } else {
        pick(random, &["name=pos", "name=Context", "level=hom", "level=sense", "level=target"])
    };
    let inner =
        if depth < 3 && random.bool() { body(random, depth + 1) } else { "<var name=Translation>".into() };
    format!("{before}<repeat {key}>{}{inner}</repeat>{after}", pick(random, &parts[..reach]))
}

fn prepare(format: &str, settings: &str, entries: &[Value]) -> Result<PreparedBook> {
    let host = Host::in_memory().with_file("a.frm", format).with_file("a.json", json!(entries).to_string());
    let settings = json!(Vec::from_iter(settings.split_whitespace()));
    build::prepare(
        &format!("dictionary = 'a.json'\nformat = 'a.frm'\nset = {settings}"),
        &host,
        OutputFormat::Text,
    )
}

fn printed(prepared: &PreparedBook, threads: usize) -> Result<String> {
    let host = &Host::in_memory().with_exactly(threads);
    let printer = Printer { format: OutputFormat::Text, options: &Default::default(), host };
    let bytes = printer.bytes(&[prepared.book("", Default::default())], &mut Warnings::default())?;
    Ok(String::from_utf8(bytes).unwrap())
}

fn each_page(prepared: &PreparedBook, sink: &mut dyn FnMut(&Page<'_, RunStart>) -> Result<()>) {
    let book = prepared.book("", Default::default());
    paginate(
        &book,
        &|printout| Grid::new(printout.layout, Detail::Text),
        &Default::default(),
        Threads::default(),
        sink,
    )
    .unwrap();
}

/// The entries' text in reading order, without blanks.
fn ink(prepared: &PreparedBook) -> String {
    let mut ink = String::new();
    let mut read = |page: &Page<'_, RunStart>| {
        ink.extend(page.columns.iter().flat_map(|column| page.body.block(column.clone()).split_whitespace()));
        Ok(())
    };
    each_page(prepared, &mut read);
    ink
}

fn width_with_tabs(line: &str) -> usize {
    line.split('\t').map(text::width).reduce(|before, part| (before + 1).next_multiple_of(8) + part).unwrap()
}

#[test]
fn pages_hold_every_template_once_within_their_size() {
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let (mut entries, count) = entries(random);
        let margin = ["", "<var name=Headword $max=2 $last_on_page><fill>|\n"];
        let (head, foot, group) =
            (pick(random, &margin), pick(random, &margin), pick(random, &["", "\n<var sysname=$group>\n"]));
        let format = format!(
            "<pagehead>{head}</pagehead><grouphead>{group}</grouphead><entryprt>{}</entryprt><pagefoot>{foot}</pagefoot>",
            body(random, 0)
        );
        let (columns, page_length) = (random.usize(1..4), random.usize(18..30));
        let (line_length, keep) = (random.usize(5 * columns..50), pick(random, &["0", "2", "all"]));
        let settings = format!(
            "columns={columns} line_length={line_length} page_length={page_length} keep_lines={keep} wrap_indent={} page_eject=\\f",
            random.usize(..4)
        );
        let prepared = prepare(&format, &settings, &entries).unwrap();
        let pages = printed(&prepared, 1).unwrap();
        let case = format!("seed {seed}: {settings} {format:?}\n{pages}");

        assert!(pages.lines().all(|line| width_with_tabs(line) <= line_length), "{case}");
        assert!(pages.split('\x0C').all(|page| page.lines().count() <= page_length), "{case}");
        let ink_of_pages = ink(&prepared);
        assert_eq!(
            ink_of_pages,
            ink(&prepare(&format, "line_length=0 page_length=0", &entries).unwrap()),
            "{case}"
        );
        assert!(
            (1..=count).all(|number| ink_of_pages.matches(&format!("«{number}»")).count() == 1),
            "{case}"
        );
        random.shuffle(&mut entries);
        assert_eq!(
            printed(&prepare(&format, &settings, &entries).unwrap(), random.usize(1..5)).unwrap(),
            pages,
            "{case}"
        );
    }
}

#[test]
fn a_kept_entry_is_split_only_from_the_top_of_a_column() {
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let (entries, _) = entries(random);
        let format = "<entryprt><repeat name=Headword><var name=Translation>\n</repeat>\n\n</entryprt>";
        let settings = format!(
            "keep_lines=all line_length=40 columns={} page_length={}",
            random.usize(1..4),
            random.usize(2..25)
        );
        let prepared = prepare(format, &settings, &entries).unwrap();
        let mut columns: Vec<Vec<u32>> = Vec::new();
        let mut note = |page: &Page<'_, RunStart>| {
            for column in page.columns {
                assert!(!page.body.is_blank(column.start), "seed {seed}");
                columns.push(
                    column
                        .clone()
                        .filter(|&line| !page.body.is_blank(line))
                        .map(|line| page.body[line].origin.entry)
                        .collect(),
                );
            }
            Ok(())
        };
        each_page(&prepared, &mut note);
        assert!(
            columns
                .windows(2)
                .all(|pair| pair[0].last() != pair[1].first() || pair[0].first() == pair[0].last()),
            "seed {seed}"
        );
    }
}

#[test]
fn any_format_text_prints_or_is_refused() {
    let random = &mut Rng::with_seed(7);
    let (entries, _) = entries(random);
    let mut outcomes = [0, 0];
    for _ in 0..800 {
        let mut pieces: Vec<&str> =
            BUILT_IN[random.usize(..BUILT_IN.len())].1.split_inclusive(['<', '>', ' ', '=', '\n']).collect();
        for _ in 0..random.usize(1..3) {
            let (at, other) = (random.usize(..pieces.len()), pieces[random.usize(..pieces.len())]);
            pieces[at] = pick(
                random,
                &[other, other, "", "0>", "1>", "'", "中", "$same_entry_again ", "$first_on_page "],
            );
        }
        let outcome = prepare(&pieces.concat(), "", &entries[..1]).and_then(|prepared| printed(&prepared, 1));
        assert!(outcome.as_ref().err().is_none_or(|error| error.to_string().contains("help: ")));
        outcomes[usize::from(outcome.is_ok())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn the_short_cuts_for_width_and_wrapping_equal_the_plain_ways() {
    let random = &mut Rng::with_seed(8);
    let prepared = prepare("<entryprt></entryprt>", "wrap_indent=1", &entries(random).0).unwrap();
    let mut grid = Grid::new(prepared.book("", Default::default()).main.layout, Detail::Text);
    for _ in 0..5000 {
        let paragraph = Paragraph { text: phrase(random), ..Paragraph::default() };
        grid.line_length = random.usize(2..40);
        let (mut quick, mut plain) = (Lines::default(), Lines::default());
        grid.set(&paragraph, Width::Page, &mut quick);
        grid.wrap(&paragraph, Some(grid.line_length), true, &mut plain);
        assert_eq!(quick, plain);
        // The joiner has no width, but makes any text take the way of graphemes.
        assert_eq!(text::width(&paragraph.text), text::width(&format!("a\u{200D}{}", paragraph.text)) - 1);
    }
}
