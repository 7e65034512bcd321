//! Orders from files: alphabets, LDML and Toolbox's, named by `--rules` or found beside a dictionary.

use crate::support::{Folder, HEADWORDS, Run, words};

const HEADINGS: &str =
    "<grouphead>[<var sysname=$group>]</grouphead><entryprt><var name=Headword></entryprt>";

const LNG: &str = "\\+LanguageEncoding Kalo\n\\case A a\n\\+srtset \n
\\+srt Other\n\\primary B b\nA a\n\\-srt\n
\\+srt Kalo\n\\desc Vowels first.\n\\primary _\nE É e é\nA a\nB b\nN n\nNG Ng ng\n\\SecFollowing :\n\\ignore - h\n\\-srt\n
\\srtDefault Kalo\n\\-srtset\n\\-LanguageEncoding\n";

/// Prints the words of `expected`, from the reverse order.
fn run(file: impl AsRef<[u8]>, expected: &str, options: &[&str]) -> Run {
    let list: Vec<&str> = expected.rsplit(", ").filter(|word| !word.starts_with('[')).collect();
    let format = if expected.starts_with('[') { HEADINGS } else { HEADWORDS };
    let folder =
        Folder::new().with("my.frm", format).with("order", file).with("a.json", words(&list.join(", ")));
    folder.run(&[&["-f", "my.frm", "--rules", "order", "a.json"], options].concat())
}

#[track_caller]
fn assert_order(file: &str, expected: &str) {
    assert_eq!(run(file, expected, &[]).list(), expected);
}

fn ldml(collations: &str) -> String {
    let identity = "<identity><language type='sv'/></identity>";
    format!(
        "<?xml version='1.0'?>\n<ldml xmlns:sil='sil'>{identity}<collations>\n{collations}\n</collations></ldml>"
    )
}

fn lift(language: &str, list: &str) -> String {
    let entry = |word| {
        let form = format!("<form lang='{language}'><text>{word}</text></form>");
        let gloss = format!("<gloss lang='en'><text>{word}</text></gloss>");
        format!("<entry><lexical-unit>{form}</lexical-unit><sense>{gloss}</sense></entry>")
    };
    format!("<lift version='0.13'>{}</lift>", list.split(", ").map(entry).collect::<String>())
}

#[test]
fn rules_go_on_top_of_the_locale() {
    for (locale, expected) in [
        ("cs", "[H], hrad, [Ch], chata, [N], nula, [Ng], nga"),
        ("se", "[A], azzi, [Á], ábbo, [N], nuo, [Ng], nga"),
        ("ru", "[Я], я, [N], nu, [Ng], nga"),
        ("zh", "[A], 爱, [Z], 中, [N], nu, [Ng], nga"),
    ] {
        assert_eq!(run("&n < ng", expected, &["--locale", locale]).list(), expected);
        assert_order(&format!("[import {locale}] &n < ng"), expected);
    }
    assert_eq!(run("&å < x &[before 1]å < q", "z, q, å, x, ä", &["--locale", "sv"]).list(), "z, q, å, x, ä");
    assert_eq!(run("[reorder Grek]", "я, a, α", &["--locale", "und-u-kr-cyrl"]).list(), "я, a, α");
}

#[test]
fn ranges_and_searches_follow_the_rules() {
    let chosen = |options: &[&str]| run("[import sv] &n < ng", "nu, nga, zon, år, öl", options).list();
    assert_eq!(chosen(&["--to", "n"]), "nu");
    assert_eq!(chosen(&["--from", "ng", "--to", "å"]), "nga, zon, år");
    assert_eq!(chosen(&["--search", "n"]), "nu, zon");
    assert_eq!(chosen(&["--search", "o"]), "zon");
}

#[test]
fn an_alphabet_file_has_a_letter_on_each_line_or_all_on_one() {
    let expected = "[E], ea, éa, eb, [N], na, Nb, [Ng], Nga, [A], a";
    for file in [
        "e é\nn\nng\na\nb\n",
        "\u{FEFF}# Kalo\r\n\r\n E e  É é \r\nN n\r\nNG Ng ng\r\nA a\r\nB b",
        "e/E é/É\nn/N\nng\na\nb",
        "(e E) (e\\u0301 É)\nn\nng\na\nb\n<\n&",
        "e,é n ng a b\n",
    ] {
        assert_order(file, expected);
    }
    assert_order("q\nQ\na", "qa, Qq, a");
    run("a b c d\ne f g", "a", &[]).text_with_warning("forms of one letter");
    run("a\nb\n", "c", &[]).text_with_warning("outside the alphabet: c");
    run("a\nb\na", "a", &[]).fails(1, &["order:3:1", "twice"]);
}

#[test]
fn a_toolbox_file_gives_its_default_order() {
    let expected = "[E], Ea, ea, Éa, éa, [A], a, a:, ab, ahn, a-nn, [B], ba, [N], nb, [Ng], Nge";
    assert_order(LNG, expected);
    assert_order(&format!("\u{FEFF}{}", LNG.replace('\n', "\r\n")), expected);
    for (from, to, place, message) in [
        ("Default Kalo", "Default Kalu", "order:22:", "did you mean Kalo"),
        ("\\desc", "\\cct", "order:11:", "change table"),
        ("N n\n", "N n a\n", "order:16:", "twice"),
        ("h\n\\-srt", "h", "order:10:", "cut off"),
        ("\\+srt ", "\\+mkr ", "order:1:", "no sort order"),
    ] {
        run(LNG.replace(from, to), "a", &[]).fails(1, &[place, message]);
    }
}

#[test]
fn an_ldml_file_gives_its_default_collation() {
    let simple =
        |stale| format!("<special><sil:simple needsCompiling='{stale}'>a\nn\nng\nu</sil:simple></special>");
    for collations in [
        "<collation type='standard'><cr><![CDATA[\n  # a comment\n  &n < ng]]></cr></collation>",
        "<collation alt='proposed'><cr>&amp;u &lt; n</cr></collation><collation><cr>&amp;n &lt; ng</cr></collation>",
        "<defaultCollation>mine</defaultCollation><collation type='standard'/>
         <collation type='mine'><import source='es' type='traditional'/><cr>&amp;n &lt; ng</cr></collation>",
        "<collation><base><alias source=''/></base><rules><reset>n</reset><p>ng</p><tc>ŋŊ</tc></rules></collation>",
        "<collation><rules><reset before='primary'><first_non_ignorable/></reset><pc>an</pc><p>ng</p><p>u</p></rules></collation>",
        &format!("<collation>{}</collation>", simple(false)),
        &format!("<collation><cr>&amp;u &lt; n</cr>{}</collation>", simple(true)),
    ] {
        assert_order(&ldml(collations), "[A], a, [N], nu, [Ng], nga, [U], u");
    }
    assert_order(&ldml("<collation><base><alias source='cs'/></base></collation>"), "hrad, chata");
    assert_order(&ldml("<collation><settings caseFirst='upper' numeric='on'/></collation>"), "A9, a9, A10");
    assert_eq!(run(ldml(""), "z, å", &[]).text_with_warning("no order of its own"), "z\nå\n");
}

#[test]
fn fieldworks_letters_are_not_taken_for_signs() {
    let rules = "&[before 1] [first regular] < B << b < A << a < Ng << ng";
    assert_order(rules, "[B], bb, Ba, ba, -bng, [A], Ab, a a, [Ng], nga, [X], x");
    assert_eq!(run(rules, "-a, b, a, +", &["--locale", "und-u-ka-noignore"]).list(), "-a, b, a, +");
}

#[test]
fn a_fault_in_ldml_is_shown_on_its_line() {
    for (collations, place, message) in [
        ("<collation>\n<cr><![CDATA[\n&a < b\n&c < 'd]]></cr></collation>", "order:6:6", "never closed"),
        ("<collation><rules>\n<reset>a</reset>\n<z>b</z></rules></collation>", "order:5:1", "not a rule"),
        ("<collation>\n<import source='other.ldml'/></collation>", "order:4:", "reads no file"),
        ("<defaultCollation>mine</defaultCollation>", "order:2:", "`mine` is not in this file"),
        ("<collation>", "order:4:", "damaged"),
    ] {
        run(ldml(collations), "a", &[]).fails(1, &[place, message]);
    }
    let outside =
        "<!DOCTYPE ldml [<!ENTITY rules SYSTEM 'a.json'>]><ldml><collations>&rules;</collations></ldml>";
    run(outside, "a", &[]).fails(1, &["external entities are never read"]);
}

#[test]
fn a_lift_file_is_sorted_by_the_writing_system_beside_it() {
    let rules = |text: &str| ldml(&format!("<collation><cr><![CDATA[{text}]]></cr></collation>"));
    let folder = Folder::new()
        .with("my.frm", HEADWORDS)
        .with("kalo/a.lift", lift("qaa-x-kalo", "a, b, c"))
        .with("kalo/WritingSystems/qaa-x-kalo.ldml", rules("&c < a"));
    let print =
        |folder: &Folder, options: &[&str]| folder.run(&[&["-f", "my.frm", "kalo/a.lift"], options].concat());
    let found = print(&folder, &[]);
    assert!(
        found.messages.starts_with("note: ") && found.messages.contains("WritingSystems/qaa-x-kalo.ldml")
    );
    assert_eq!(found.bytes, b"b\nc\na\n");
    for options in
        [&["--locale", "en"][..], &["--alphabet", "a b c"], &["--no-sort"], &["--index", "Translation"]]
    {
        assert_eq!(print(&folder, options).list(), "a, b, c");
    }
    let folder = folder.with("kalo/WritingSystems/en.ldml", rules("&b < a"));
    assert_eq!(print(&folder, &["-q", "--index", "Translation"]).list(), "b, a, c");

    let folder = folder.with("kalo/WritingSystems/qaa-x-kalo.ldml", ldml("<collation type='standard'/>"));
    assert_eq!(print(&folder, &[]).list(), "a, b, c");
    let broken = print(&folder.with("kalo/WritingSystems/qaa-x-kalo.ldml", rules("&c <")), &[]);
    assert!(broken.messages.contains("qaa-x-kalo.ldml:3:") && broken.messages.contains("cannot be used"));
    assert_eq!((broken.status, broken.bytes.as_slice()), (0, &b"a\nb\nc\n"[..]));
}
