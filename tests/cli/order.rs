//! Alphabetical order and letter headings.

use std::fs;

use crate::support::{Folder, HEADWORDS, Run, data_files, print, words};

const HEADINGS: &str =
    "<grouphead>[<var sysname=$group>]</grouphead><entryprt><var name=Headword></entryprt>";

/// Asserts that the words come out as listed, from the reverse order.
#[track_caller]
fn assert_order(list: &str, options: &[&str]) {
    let reversed: Vec<&str> = list.rsplit(", ").collect();
    assert_eq!(print(HEADWORDS, &words(&reversed.join(", ")), options).list(), list);
}

#[track_caller]
fn assert_headings(expected: &str, options: &[&str]) {
    let list: Vec<&str> = expected.rsplit(", ").filter(|word| !word.starts_with('[')).collect();
    assert_eq!(print(HEADINGS, &words(&list.join(", ")), &[options, &["-q"]].concat()).list(), expected);
}

fn with_rules(rules: &str, list: &str) -> Run {
    let folder = Folder::new().with("my.frm", HEADWORDS).with("my.rules", rules).with("a.json", words(list));
    folder.run(&["-f", "my.frm", "--rules", "my.rules", "a.json"])
}

#[test]
fn the_order_equals_icu4c() {
    for path in [data_files("orders/locales", ".txt"), data_files("orders/rules", ".txt")].concat() {
        let rules = path.with_extension("rules");
        let options = match rules.exists() {
            true => ["--rules", rules.to_str().unwrap()],
            false => ["--locale", path.file_stem().unwrap().to_str().unwrap()],
        };
        let expected = fs::read_to_string(&path).unwrap();
        let mut shuffled: Vec<&str> = expected.lines().collect();
        fastrand::Rng::with_seed(1).shuffle(&mut shuffled);
        assert_eq!(print(HEADWORDS, &words(&shuffled.join(", ")), &options).text(), expected, "{path:?}");
    }
}

#[test]
fn the_default_is_letter_by_letter() {
    assert_order("ci, ciblu, -ing, ink, seal, sea lion, sea-urchin", &[]);
    assert_order("-ing, sea lion, seal", &["--locale", "en-u-ka-noignore"]);
    assert_order("in, -ing, sea, sea lion, sea-urchin, seal", &["--word-by-word"]);
}

#[test]
fn the_language_is_the_dictionarys_and_never_the_environments() {
    let swedish = format!(r#"{{"locale": "sv", "entries": {}}}"#, words("ö, z"));
    assert_eq!(print(HEADWORDS, &swedish, &[]).list(), "z, ö");
    assert_eq!(print(HEADWORDS, &swedish, &["--locale", "de_DE.UTF-8"]).list(), "ö, z");
    print(HEADWORDS, &swedish, &["--locale", "cz"]).text_with_warning("`cz` is no known language");
    let folder = Folder::new().with("my.frm", HEADWORDS).with("a.json", words("z, ö"));
    assert_eq!(
        folder.command(&["-f", "my.frm", "a.json"]).env("LC_ALL", "sv_SE.UTF-8").output().unwrap().stdout,
        "ö\nz\n".as_bytes()
    );
}

#[test]
fn every_attribute_works_by_option_and_by_keyword() {
    for (list, options, keywords) in [
        ("Polish, polish", &["--case-first", "upper"][..], "kf-upper"),
        ("A9, A10", &["--numeric"], "kn"),
        ("cote, côte, coté, côté", &["--backwards-accents"], "kb"),
        ("rôle, Role", &["--strength", "1", "--case-level"], "kc-ks-level1"),
    ] {
        assert_order(list, options);
        assert_order(list, &["--locale", &format!("en-u-{keywords}")]);
    }
    assert_order("+z, a", &["--locale", "en-u-kv-punct"]);
    assert_order("coté, côte", &["--locale", "fr-CA-u-kb-false"]);
}

#[test]
fn entries_that_tie_stay_in_file_order() {
    for options in [["--strength", "1"], ["--locale", "en-u-ks-level1"]] {
        assert_eq!(print(HEADWORDS, &words("z, Rôle, role, ROLE"), &options).list(), "Rôle, role, ROLE, z");
    }
    assert_eq!(print(HEADWORDS, &words("z, a"), &["--no-sort"]).list(), "z, a");
}

#[test]
fn a_keyword_that_would_be_ignored_is_refused() {
    for (tag, words) in [
        ("en-u-kr-abcd", "`abcd` is no script"),
        ("en-u-kh", "-u-kh"),
        ("en-u-ks-level9", "level1"),
        ("sv-u-co-phonebk", "no `phonebk` order"),
        ("de-u-co-search", "no `search` order"),
        ("de-u-co-nosuch", "no `nosuch`"),
    ] {
        print(HEADWORDS, "", &["--locale", tag]).fails(2, &[words]);
    }
}

#[test]
fn an_imported_order_for_searching_is_the_usual_one_with_a_warning() {
    assert_eq!(with_rules("[import sv-u-co-search]", "ö, z").text_with_warning("not built in"), "z\nö\n");
}

#[test]
fn an_anchor_follows_the_contexts_before_it() {
    // The second x counts as z, so q stands with xz.
    assert_eq!(with_rules("&z = x|x &xx = q", "xzz, q, xy").list(), "xy, q, xzz");
    with_rules("&一 = \u{FDD0}一", "a").text_with_warning("code points");
}

#[test]
fn an_alphabet_gives_its_own_order() {
    assert_order("no, nda, nga, ngo, ng’a", &["--alphabet", "a d n nd ng ng’ o"]);
    assert_order("Ngo, NGOO, Ng'a, ngʼo", &["--alphabet", "a d n nd ng ng’ o"]);
    assert_order("~a, a-, ba, bz, bwa", &["--alphabet", "a b bw z"]);
    assert_order("ea, éa, eb, aa", &["--alphabet", "e,é a b"]);
    print(HEADWORDS, &words("a"), &["--alphabet", "a b a"]).fails(2, &["`a` is in the alphabet twice"]);
}

#[test]
fn letters_outside_the_alphabet_come_last_in_any_input_order() {
    for list in ["c, b, z, a", "a, z, b, c"] {
        let run = print(HEADWORDS, &words(list), &["--alphabet", "z a"]);
        assert_eq!(run.text_with_warning("outside the alphabet: b, c"), "z\na\nb\nc\n");
    }
}

#[test]
fn native_json_may_carry_its_order() {
    for own in [r#""alphabet": "b a""#, r#""rules": "&b < a""#] {
        assert_eq!(
            print(HEADWORDS, &format!(r#"{{{own}, "entries": {}}}"#, words("a, b")), &[]).list(),
            "b, a"
        );
    }
}

#[test]
fn unsupported_rules_are_refused_at_their_place() {
    for (rules, place, message) in [
        ("&a < b\n[import de-u-co-trad]", "2:1", "no `trad` order"),
        ("[import my.rules]", "1:1", "reads no file"),
        ("[import ../sv]", "1:1", "reads no file"),
        ("[import qaa]", "1:1", "no built-in order"),
        (&"[import sv]\n".repeat(9), "9:1", "more than 8 imports"),
        ("[reorder Latn Latin]", "1:1", "named twice"),
        ("[reorder Zyyy]", "1:1", "no script"),
        ("[suppressContractions [[:Cyrl:]]]", "1:1", "plain list"),
        ("[optimize [a-z]", "1:1", "never closed"),
        ("[nonsense on]", "1:1", "not supported"),
        ("&a < bcd|e", "1:4", "at most two"),
        ("&o < ô <<< o|h", "1:8", "cannot be a context"),
        ("&a <<<<* bcde", "1:4", "no room"),
        ("&[last trailing] < b", "1:2", "not supported"),
        ("&a <* z-a", "1:8", "runs backwards"),
        ("&[before 0]a < b", "1:2", "no such level"),
        ("&[before 2]a < b", "1:14", "does not match"),
        ("&a < \\u12", "1:6", "names no character"),
        ("&a < 'b", "1:6", "never closed"),
        ("a < b < c", "1:1", "expected &"),
        ("< b", "1:1", "needs a reset"),
    ] {
        with_rules(rules, "a").fails(1, &[&format!("my.rules:{place}"), message, "^"]);
    }
}

#[test]
fn sort_keys_and_homograph_numbers_count() {
    let format = "<entryprt><var name=Headword><var name=Homograph></entryprt>";
    let table = "Headword,Homograph,Sort Key\nbank,10,\nSt Ives,,Saint Ives\nbank,2,\nsalt,,\n";
    assert_eq!(print(format, table, &[]).list(), "bank2, bank10, St Ives, salt");
    assert_eq!(print(format, "word,hm\n~ka,2\nka,3\nka,1\n", &[]).list(), "ka1, ~ka2, ka3");
    assert_eq!(print(format, "word,hm\nKa,1\nka,2\nKa,2\nka,1\n", &[]).list(), "ka1, ka2, Ka1, Ka2");
}

#[test]
fn ignored_prefixes_print_and_do_not_count() {
    let german = ["--ignore-prefix", "der, die,das"];
    assert_headings("[A], Die Ampel, [D], derb, die, dienen, [S], der See, die See", &german);
    assert_order("l’eau, de la farine, lait, L'or, de rien", &["--ignore-prefix", "l',de,de la"]);
    let chosen = |options: &[&str]| {
        print(HEADWORDS, &words("der Zug, das Brot, Kuh"), &[&german[..], options, &["-q"]].concat()).list()
    };
    assert_eq!(chosen(&["--from", "die Katze"]), "Kuh, der Zug");
    assert_eq!(chosen(&["--lookup", "Zug"]), "der Zug");
}

#[test]
fn japanese_and_chinese_headwords_are_filed_under_their_readings() {
    let japanese = "Word,Reading,Meaning\n山,やま、さん,hill\nカメラ,,camera\n雨,あめ,rain\n川,かわ,river\n";
    assert_eq!(print(HEADINGS, japanese, &[]).list(), "[あ], 雨, [か], カメラ, 川, [や], 山");
    assert_eq!(print(HEADWORDS, japanese, &["--from", "川"]).list(), "川, 山");
    let unread = print(HEADWORDS, &format!("{japanese}猫,,cat\n"), &[]);
    assert!(unread.text_with_warning("no reading: 猫").ends_with("山\n猫\n"));

    let chinese = "Word,Pinyin,Meaning\n长大,zhǎngdà,grow\n骂,mà,scold\n长城,chángchéng,wall\n妈,mā,mum\n";
    assert_eq!(print(HEADINGS, chinese, &[]).list(), "[C], 长城, [M], 妈, 骂, [Z], 长大");
    assert_eq!(print(HEADWORDS, chinese, &["--locale", "zh-u-co-stroke"]).list(), "长大, 长城, 妈, 骂");
}

#[test]
fn other_pronunciations_do_not_order_headwords() {
    assert_eq!(print(HEADWORDS, "Word,Pronunciation\nknee,ni\nlamb,lam\n", &[]).list(), "knee, lamb");
    assert_eq!(print(HEADWORDS, "Word,Reading\n山,yama\n川,kawa\n", &[]).list(), "山, 川");
}

#[test]
fn an_index_is_the_reverse_dictionary_in_its_own_order() {
    let format = "<entryprt><var name=Headword>=<repeat name=Headword separator=/><var name=Translation></repeat></entryprt>";
    let table = "English,Swedish\nbeer,öl\nale,öl\nput up,sätta upp; hysa (en; två)\n";
    assert_eq!(
        print(format, table, &["--index", "Translation"]).list(),
        "sätta upp; hysa (en; två)=put up, öl=beer/ale"
    );
    assert_eq!(
        print(format, table, &["--index", "Translation", "--split", ";"]).list(),
        "hysa (en; två)=put up, sätta upp=put up, öl=beer/ale"
    );
}

#[test]
fn groups_by_a_field_divide_entries() {
    let table = "word,pos\nrun,verb\nrun,noun\nbed,noun\ndig,verb\nah,\n";
    assert_eq!(
        print(HEADINGS, table, &["--group-by", "pos"]).list(),
        "ah, [noun], bed, run, [verb], dig, run"
    );
    assert_eq!(print(HEADINGS, "word,unit\na,10\nb,9\n", &["--group-by", "unit"]).list(), "[9], b, [10], a");
}

#[test]
fn headings_follow_the_order_in_use() {
    assert_headings("[#], 42, [T], Tal, [U], Überdruck, [Z], -zig, [Ж], жук", &["--locale", "de"]);
    assert_headings("[C], cena, [Č], čas, [H], hrad, [Ch], chata", &["--locale", "cs"]);
    assert_headings("[Z], zon, [Å], år, [Ä], ägg", &["--locale", "sv"]);
    assert_headings("[C], cuna, [Ch], chico, [Ll], llama", &["--locale", "es-u-co-trad"]);
    assert_headings("[G], gun, [Gb], gbogbo, GBU, [H], ha", &["--locale", "yo"]);
    assert_headings("[I], ılık, [İ], ilk", &["--locale", "tr"]);
    assert_headings("[A], 爱, [Z], 中国", &["--locale", "zh"]);
    assert_headings("[あ], いぬ, [か], キツネ, [字], 猫", &["--locale", "ja"]);
    assert_headings("[A], azzi, [Á], ábbo, [Č], čalu, [Ä], ärru", &["--locale", "se"]);
    assert_headings("[A], ala, [E], ena, [H], hamo, [ʻ], ʻae", &["--locale", "haw"]);
    assert_headings("[ཀ], ཀ, དཀར, སྐད, [ཁ], ཁ, མཁས, [ད], ད", &["--locale", "bo"]);
    assert_headings("[N], no, [Ng], nga, [Ng’], ng'a, [X], xa", &["--alphabet", "a n ng ng’ o"]);
}

#[test]
fn an_order_that_is_not_built_in_draws_a_warning() {
    print(HEADWORDS, &words("a"), &["--locale", "dz"]).text_with_warning("`dz` is not built in");
    print(HEADWORDS, &words("a"), &["--locale", "zh-u-co-unihan"]).text_with_warning("code points");
}
