//! Properties of `<flow>` and `<each>`, for random formats and entries.

use fastrand::Rng;
use serde_json::json;

use super::{Detail, Interpreter};
use crate::build;
use crate::host::Host;
use crate::write::OutputFormat;

/// Stands for any run of blanks and line ends.
const BLANK: &str = "~";

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

/// One entry, and the number of its translations and examples. Each of those holds a number of its own.
fn entry(random: &mut Rng) -> (String, usize) {
    let mut count = 0;
    let mut value = |random: &mut Rng| {
        count += 1;
        format!("{}«{count}»{}", pick(random, &["", "two words ", "("]), pick(random, &["", ".", ")", "?"]))
    };
    let mut sense = |random: &mut Rng| {
        let examples = Vec::from_iter((0..random.usize(..3)).map(|_| value(random))).join("\n");
        let targets = Vec::from_iter((0..random.usize(1..3)).map(|_| json!({"Translation": value(random)})));
        json!({"Context": pick(random, &["", "x"]), "Example": examples, "targets": targets})
    };
    let mut hom = |random: &mut Rng| json!({"pos": pick(random, &["", "v"]), "senses": Vec::from_iter((0..random.usize(1..4)).map(|_| sense(random)))});
    let homs = Vec::from_iter((0..random.usize(1..3)).map(|_| hom(random)));
    let fields = json!({"entry": ["Headword"], "hom": ["pos"], "sense": ["Context", "Example"], "target": ["Translation"]});
    (json!({"fields": fields, "entries": [{"Headword": "word", "homs": homs}]}).to_string(), count)
}

fn affixes(random: &mut Rng) -> String {
    let before = pick(random, &["", "", " before='('", " before='. '", " before=' – '"]);
    format!("{before}{}", pick(random, &["", "", " after=')'", " after='.'", " after='; '"]))
}

fn filler(random: &mut Rng) -> String {
    let one = |random: &mut Rng| match random.usize(..8) {
        0 => format!("<var name=Context{}>", affixes(random)),
        1 => "<if name=pos>~yes~<else>~</if>".into(),
        2 => "<bold $tie>~<var name=pos>~</bold>".into(),
        3 => "text".into(),
        _ => BLANK.into(),
    };
    (0..random.usize(..4)).map(|_| one(random)).collect()
}

fn each(random: &mut Rng, over: &str, body: &str) -> String {
    let separator =
        pick(random, &["", " separator=','", " separator=' •'", " separator='; '", " separator=' '"]);
    format!(
        "{}<each {over}{separator}{}>{}{body}{}</each>{}",
        filler(random),
        affixes(random),
        filler(random),
        filler(random),
        filler(random)
    )
}

fn flow(random: &mut Rng) -> String {
    let [example, translation] =
        ["Example", "Translation"].map(|name| format!("<var name={name}{}>", affixes(random)));
    let sense = each(random, "level=target", &translation) + &each(random, "name=Example", &example);
    let senses = each(random, "level=sense", &sense);
    let body = if random.bool() { each(random, "level=hom", &senses) } else { senses };
    format!("<set sysname=$syntax value=2><entryprt><flow>{body}</flow></entryprt>")
}

fn paragraphs(format: &str, entry: &str, detail: Detail) -> Vec<String> {
    let host = Host::in_memory().with_file("a.json", entry).with_file("a.frm", format);
    let prepared =
        build::prepare("dictionary = 'a.json'\nformat = 'a.frm'", &host, OutputFormat::Text).unwrap();
    let mut texts = Vec::new();
    let book = prepared.book("", Default::default());
    Interpreter::new(&book.main, detail)
        .entries(0..1, |own| texts.extend(own.iter().map(|paragraph| paragraph.text.clone())));
    texts
}

#[test]
fn a_flow_holds_every_value_once_with_single_blanks_however_it_is_indented() {
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let (entry, count) = entry(random);
        let format = flow(random);
        let printed = paragraphs(&format.replace(BLANK, " "), &entry, Detail::Text);
        let [text] = &printed[..] else { panic!("seed {seed}: {printed:?}") };
        let case = format!("seed {seed}: {format}\n{text:?}");

        assert!((1..=count).all(|number| text.matches(&format!("«{number}»")).count() == 1), "{case}");
        assert!(!text.contains("  ") && !text.contains('\n') && text.trim() == text, "{case}");
        let indented = format
            .split(BLANK)
            .map(String::from)
            .reduce(|before, part| before + pick(random, &[" ", "\n", "\n\t  ", " \n\n"]) + &part);
        assert_eq!(paragraphs(&indented.unwrap(), &entry, Detail::Full), printed, "{case}");
    }
}
