//! The format language's flows, loops over the tree, parts, styles and includes.

use crate::support::{Folder, GARDEN, print, project, set};

const RUN: &str = r#"[{"Headword": "run", "Pronunciation": "/rʌn/", "homs": [
    {"pos": "v", "senses": [{"Translation": ["laufen", "rennen"], "Example": "Run!"}, {"Translation": "fließen."}]},
    {"pos": "n", "Translation": "Lauf"}]}]"#;

fn entry(body: &str) -> String {
    print(&format!("{}<entryprt>{body}</entryprt>", set("syntax=2")), RUN, &[]).text()
}

#[test]
fn the_example_of_an_include_works() {
    let format = "<include format=book>
<set sysname=$paper value=a5>
<define style=headword $bold size=110 color='#234f8a'>
<define part=pronunciation><var name=Pronunciation before='/' after='/'></define>";
    let folder = Folder::new().with("my.frm", format);
    let run = |output| {
        folder.run(&["-f", "my.frm", &project("examples/seashore.json"), "--output-format", output]).text()
    };
    assert!(run("text").contains("bay /beɪ/ noun Bucht"));
    assert!(run("html").contains("font-size: 1.1rem; color: #234f8a;"));
}

#[test]
fn each_walks_the_nodes_below_and_restores_the_cursor() {
    let body = "<flow> <each level=hom separator=' •'> <var name=pos> <each level=sense>
        <var sysname=$sense_no after='.'> <each level=target separator=','> <var name=Translation> </each>
        </each> </each> <var name=Translation before='(' after=')'> </flow>";
    assert_eq!(entry(body), "v 1. laufen, rennen 2. fließen. • n Lauf (laufen)\n");
}

#[test]
fn a_repeat_inside_each_stays_in_its_node() {
    let body = "<flow><each level=hom separator='|'><repeat level=entry separator='+'><var name=Translation></repeat></each></flow>";
    assert_eq!(entry(body), "laufen+rennen+fließen.|Lauf\n");
}

#[test]
fn affixes_print_with_their_value_and_are_not_doubled() {
    assert_eq!(
        entry("<flow><each level=target> <var name=Translation after='.'></each></flow>"),
        "laufen. rennen. fließen. Lauf.\n"
    );
    assert_eq!(
        entry("<var name=Pronunciation before='[' after=']'> <var name=Example after='.'>"),
        "/rʌn/ Run!\n"
    );
    assert_eq!(
        entry(
            "<flow> <each level=sense before='<' separator=';' after='>'> <var name=Example> </each> x </flow>"
        ),
        "<Run!> x\n"
    );
}

#[test]
fn an_empty_flow_prints_nothing() {
    assert_eq!(entry("a<flow> <if name=Context>x</if> </flow>b<flow> c </flow>"), "ab\nc\n");
}

#[test]
fn conditions_chain_negate_and_compare() {
    let body = "<flow><each level=hom> <if name=pos equals=n>noun<elseif name=Example $not>bare<else>verb</if></each></flow>";
    assert_eq!(entry(body), "verb noun\n");
}

#[test]
fn the_items_of_a_bundle_stay_paired() {
    let format = set("syntax=2")
        + "<entryprt><each name=Example><flow>[<var name=Example>|<var name='Example Translation'>]</flow></each></entryprt>";
    assert_eq!(
        print(&format, "\\lx a\n\\ge b\n\\xv one\n\\xv two\n\\xe zwei\n", &[]).list(),
        "[one|], [two|zwei]"
    );
}

#[test]
fn other_fields_are_those_that_the_format_does_not_name() {
    let format = set("syntax=2")
        + "<entryprt><flow><var name=Headword><each level=target> <var name=Translation>
           <each field=other> <var sysname=$label after=':'> <var sysname=$value> </each></each></flow></entryprt>";
    let json = r#"{"fields": {"entry": ["Headword"], "target": ["Translation", "Plural", "Author"]},
        "entries": [{"Headword": "a", "Translation": "b", "Plural": "bs", "Author": "me"}]}"#;
    assert_eq!(print(&format, json, &[]).text(), "a b Plural: bs\n");
    assert_eq!(
        print(&format, json, &["--show", "Author=by, or for", "--hide", "Plural"]).text(),
        "a b by, or for: me\n"
    );
    assert_eq!(print(&format, json, &["--show", "Plural=pl.,Author"]).text(), "a b pl.: bs Author: me\n");
    print(&format, json, &["--hide", "Plurl"]).fails(1, &["--hide", "did you mean Plural?"]);
}

#[test]
fn the_grid_follows_indents_alignment_and_space() {
    let format = set("syntax=2 line_length=12")
        + "<define style=a align=center space_after=1><define style=b indent=2 hang=3><define style=c align=end>
           <entryprt><flow style=a>ab</flow><flow style=b>one two three four</flow><flow style=c>z</flow></entryprt>";
    assert_eq!(
        print(&format, RUN, &[]).text(),
        "     ab\n\n  one two\n     three\n     four\n           z\n"
    );
}

#[test]
fn an_included_file_is_found_beside_its_includer_and_is_never_overwritten() {
    let folder = Folder::new()
        .with("a.json", RUN)
        .with("sub/mine.frm", "<include format=base.frm><define part=word>mine</define>")
        .with(
            "sub/base.frm",
            set("syntax=2") + "<define part=word>base</define><entryprt><use part=word></entryprt>",
        );
    assert_eq!(folder.run(&["-f", "sub/mine.frm", "a.json"]).text(), "mine\n");
    folder.run(&["-f", "sub/mine.frm", "a.json", "-o", "sub/base.frm"]).fails(1, &["would overwrite"]);
}

#[test]
fn without_asking_the_new_tags_are_text() {
    let printed = print("<entryprt><flow><var name=Headword></flow></entryprt>", GARDEN, &["--to", "bed"]);
    assert_eq!(printed.text_with_warning("$syntax"), "<flow>bed</flow>\n");
}
