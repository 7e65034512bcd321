//! Which column or key is the headword, the meaning, or not for the reader.

use crate::support::{Folder, Run, assert_in_order};

const ENTRIES: &str = "<set sysname=$line_length value=0><entryprt><repeat name=Headword>
<if name='Headword Article'>(<var name='Headword Article'>) </if><var name=Headword><if name=Pronunciation> [<var name=Pronunciation>]</if><if name='Part of Speech'> {<var name='Part of Speech'>}</if>=<var name=Translation>
</repeat></entryprt>";

/// In `contents`, a slash between blanks ends a line.
fn run(name: &str, contents: &str, options: &[&str]) -> Run {
    let folder = Folder::new().with("my.frm", ENTRIES).with(name, contents.replace(" / ", "\n") + "\n");
    folder.run(&[&["-f", "my.frm", "--no-sort", name], options].concat())
}

fn book(name: &str, contents: &str) -> String {
    Folder::new().with(name, contents.replace(" / ", "\n")).book(&[name])
}

#[test]
fn content_tells_the_headword_and_its_meaning() {
    for (table, first) in [
        (
            "Term,In short,Explanation / keel,the spine of a boat, / mast,a pole for sails,of wood / oar,a pole to row with,",
            "keel=the spine of a boat",
        ),
        ("Word,Aside,Plainly / keel,,a spine / mast,old,a pole / oar,,a blade", "keel=a spine"),
        (
            "Word,Sort,Plainly / keel,noun,a spine / row,verb,to use oars / taut,adj.,tight",
            "keel {noun}=a spine",
        ),
        ("Ref,Aboard,Meaning / B-17,keel,a spine / B-02,mast,a pole / B-40,oar,a blade", "keel=a spine"),
        ("Week,Aboard,Meaning / 1,keel,a spine / 1,mast,a pole / 2,oar,a blade", "keel=a spine"),
        (
            "Shelf,Aboard,Meaning / hull,keel,a spine / hull,bow,a front / rig,mast,a pole / rig,boom,a spar",
            "keel=a spine",
        ),
        ("Opposite,Quality,Meaning / ,taut,tight / dry,awash,wet / ,adrift,loose", "taut=tight"),
        ("Artikel;Nomen;Meaning / der;Kiel;keel / der;Mast;mast / das;Ruder;oar", "(der) Kiel=keel"),
        ("船,ふね,ship / 海,うみ,sea / 港,みなと,port", "船 [ふね]=ship"),
        ("N5,船,ふね,ship / N5,海,うみ,sea / N4,港,みなと,port / N5,帆,ほ,sail", "船 [ふね]=ship"),
        ("Word,Meaning,Article / Kiel,keel,der / und,and, / rudern,to row,", "(der) Kiel=keel"),
        ("Hiragana,English / ふね,ship / うみ,sea / みなと,port", "ふね=ship"),
        (
            "ボート,boat / ボール,ball / ヨット,yacht / ヨガ,yoga / マスト,mast / マップ,map / ロープ,rope / ロック,rock",
            "ボート=boat",
        ),
        ("English,Chinese,Pinyin / ship,船,chuán / sea,海,hǎi", "ship=船"),
        ("English,French,IPA (French) / oar,rame,ʁam / sea,mer,mɛʁ", "oar=rame"),
        (
            "keel,A keel is a spine.,The keel broke. / oar,An oar is a blade.,Take an oar!",
            "keel=A keel is a spine.",
        ),
        ("Word,Meaning,Example,Translation / keel,Kiel,The keel broke.,Der Kiel brach.", "keel=Kiel"),
        ("船,fune,ship / 海,umi,sea / 港,minato,port", "船 [fune]=ship"),
        (
            "轮船,輪船,lúnchuán,ship / 海,海,hǎi,sea / 码头,碼頭,mǎtou,dock / 帆,帆,fān,sail",
            "轮船 [lúnchuán]=ship",
        ),
        ("keel,/kiːl/,Kiel / mast,/mɑːst/,Mast / oar,/ɔː/,Ruder", "keel [/kiːl/]=Kiel"),
        ("Boot,Boote,ship / Segel,Segel,cloth / Hafen,Hafens,port / Anker,Ankers,hook", "Boot=ship"),
        ("keel,The keel broke.,Kiel / mast,A mast fell.,Pfahl / oar,Take an oar!,Ruder", "keel=Kiel"),
        ("run,laufen / run,rennen / run,eilen / run,fließen", "run=laufen"),
        (
            "Kiriwi,English,French / waga,boat,bateau / naya,sail,voile / wola,oar,rame / lamila,float,flotteur / yagila,wind,vent",
            "waga=boat",
        ),
        ("evening,der,Abend / oar,das,Ruder / bay,die,Bucht", "evening=Abend"),
        ("English,Article,French / oar,la,rame / port,le,havre", "oar=rame"),
        ("Dutch,English,sourceId / kiel,keel,web:kiel / riem,oar,web:riem", "kiel=keel"),
        ("Target word,Meaning,Hint / keel,a spine,below / mast,a pole,above", "keel=a spine"),
    ] {
        assert_eq!(run("a.csv", table, &["-q"]).text().lines().next(), Some(first), "{table}");
    }
}

#[test]
fn a_paragraph_that_uses_the_word_is_no_example() {
    let long = |word: &str| format!("A {word} is a part of a boat. ").repeat(9);
    let table = format!("keel,{},Kiel / oar,{},Ruder", long("keel"), long("oar"));
    assert!(run("a.csv", &table, &["-q"]).text().starts_with("keel=A keel is"));
}

#[test]
fn a_header_is_known_in_other_languages_or_by_being_unlike_the_rest() {
    let rows = "keel,Kiel / mast,Pfahl / oar,Ruder";
    for header in
        ["Saesneg,Almaeneg", "Gaeilge,Deutsch", "Palabra,Traducción", "слово,перевод", "単語,意味", "eng,deu"]
    {
        let printed = run("a.csv", &format!("{header} / {rows}"), &["-q"]).list();
        assert_eq!(printed, "keel=Kiel, mast=Pfahl, oar=Ruder", "{header}");
    }
    let unlike = run("a.csv", "Ours,Theirs / keel,киль / mast,мачта / oar,весло", &[]);
    assert!(unlike.messages.contains("guessing that the first row names the columns"), "{}", unlike.messages);
    assert_eq!(unlike.bytes, "keel=киль\nmast=мачта\noar=весло\n".as_bytes());
    let alike = run("a.csv", "1,word,Silbe / 2,keel,Kiel / 3,mast,Pfahl / 4,oar,Ruder", &["-q"]);
    assert!(alike.list().starts_with("word=Silbe, keel"));
    assert_eq!(
        run("a.csv", "word,gloss / keel,Kiel / word,gloss / oar,Ruder", &["-q"]).list(),
        "keel=Kiel, oar=Ruder"
    );
}

#[test]
fn a_name_that_a_format_only_tests_makes_no_header() {
    let format = "<entryprt><var name=Headword><if name=Gender> (<var name=Gender>)</if></entryprt>";
    let folder = Folder::new().with("my.frm", format).with("a.csv", "gender,Genus\ncase,Fall\n");
    assert_eq!(folder.run(&["-q", "-f", "my.frm", "a.csv"]).list(), "case, gender");
}

#[test]
fn only_a_guess_gives_a_note_and_its_map_changes_it() {
    let print = |table: &str, options: &[&str]| {
        Folder::new().with("a.csv", table).run(&[&["-f", "book", "a.csv"], options].concat())
    };
    let table = "Aboard,Ashore\nkeel,spine\nmast,pole\n";
    let guessed = print(table, &["--header", "yes"]);
    guessed.text_with_note("the headword is `Aboard` and its meaning `Ashore`, so `keel` means `spine`");
    assert!(guessed.messages.contains("--map Headword=Aboard --map Translation=Ashore"));
    let turned =
        print(table, &["--header", "yes", "--map", "Headword=Ashore", "--map", "Translation=Aboard"]);
    assert!(turned.text().contains("spine keel"));
    for plain in ["Word,Meaning", "English,Cymraeg", "Woord,Vertaling"] {
        assert!(print(&format!("{plain}\nkeel,cilbren\n"), &[]).text().contains("keel cilbren"));
    }
}

#[test]
fn meanings_that_run_out_draw_a_warning() {
    let row = |number: usize| {
        if number < 400 { format!("w{number},m {number},\n") } else { format!("w{number},,m {number}\n") }
    };
    let table = format!("Word,Meaning,Later\n{}", String::from_iter((0..1000).map(row)));
    let run = Folder::new().with("a.csv", table).run(&["-f", "book", "a.csv"]);
    run.text_with_warning("600 of 1000 records have no meaning, though `Later` is filled");
}

#[test]
fn tables_of_other_shapes_give_their_entries() {
    for (name, table, entries) in [
        (
            "a.csv",
            "ID|Language|Term / 7|en|keel / 7|fr|quille / 9|fr|rame / 9|en|oar / 9|fr|aviron",
            "keel=quille, oar=rame, oar=aviron",
        ),
        (
            "a.csv",
            "English,German,,English,German / keel,Kiel,,oar,Ruder / mast,Pfahl,,,",
            "keel=Kiel, oar=Ruder, mast=Pfahl",
        ),
        ("a.csv", "Kanji,Kana,English / 船,ふね,ship / ,ヨット,yacht", "船 [ふね]=ship, ヨット=yacht"),
        (
            "a.txt",
            "# -*- coding: utf-8 -*- / inch\t\" (Zoll) / oar\tRuder / foot\t12\"",
            "inch=\" (Zoll), oar=Ruder, foot=12\"",
        ),
        (
            "a.csv",
            "\"term,meaning\" / \"keel,a spine, a ridge\" / \"oar,\"\"a blade\"\"\"",
            "keel=a spine, a ridge, oar=a blade",
        ),
        (
            "a.txt",
            "## hull / keel;Kiel / bow;Bug / # gear / oar;Ruder / #;Raute",
            "keel=Kiel, bow=Bug, oar=Ruder, #=Raute",
        ),
        ("a.txt", "-Keel: Kiel / -oar: Ruder", "Keel=Kiel, oar=Ruder"),
        ("a.txt", "-ful: voll / -less: los", "-ful=voll, -less=los"),
        ("a.txt", "##name\tBoats / oar|paddle\ta blade\\nto row with", "oar=a blade, to row with"),
    ] {
        assert_eq!(run(name, table, &["-q"]).list(), entries, "{table}");
    }
}

#[test]
fn records_of_other_shapes_give_their_entries() {
    for (json, entries) in [
        (r#"[{"type": "noun", "kiriwi": "waga", "english": "boat"}]"#, "waga {noun}=boat"),
        (r#"[{"entry": {"id": 4, "form": "waga"}, "translations": [{"forms": ["boat"]}]}]"#, "waga=boat"),
        (
            r#"[{"id": "a", "main": {"lexeme": {"default": "waga"}}, "senses": [{"glosses": {"en": "boat"}}]}]"#,
            "waga=boat",
        ),
        (
            r#"{"row": {"noun": "a line", "verb": ["to use oars", "to quarrel"]}, "oar": {"noun": "a blade"}}"#,
            "row {noun}=a line, row {verb}=to use oars, row {verb}=to quarrel, oar {noun}=a blade",
        ),
        (r#"[{"keel": "Kiel"}, {"oar": "Ruder"}]"#, "keel=Kiel, oar=Ruder"),
        (
            r#"{"hull": {"keel": "Kiel", "bow": "Bug"}, "rig": {"mast": "Pfahl", "boom": "Baum"}}"#,
            "keel=Kiel, bow=Bug, mast=Pfahl, boom=Baum",
        ),
        (
            r#"{"12": {"ours": "keel", "theirs": "Kiel"}, "13": {"ours": "oar", "theirs": "Ruder"}}"#,
            "keel=Kiel, oar=Ruder",
        ),
    ] {
        assert_eq!(run("a.json", json, &["-q"]).list(), entries, "{json}");
    }
}

#[test]
fn a_table_prints_its_content_and_not_its_housekeeping() {
    let printed = book(
        "a.csv",
        "Code,Word,Meaning,French gloss,Origin,Status,Added,Checked by user ID,Listen,More,Author,ownerid / \
         w-101,keel,a spine,quille,Norse,approved,2020-01-05,kim,keel.mp3,https://example.org/k,Lee,7741 / \
         w-102,oar,a blade,rame,Saxon,deprecated,2020-01-06,kim,oar.mp3,https://example.org/o,Lee,7741",
    );
    for content in ["a spine", "quille", "Origin", "Norse", "a blade", "rame", "Saxon", "deprecated"] {
        assert!(printed.contains(content), "no {content} in {printed}");
    }
    for housekeeping in ["w-10", "approved", "2020", "kim", "mp3", "example.org", "Lee", "7741"] {
        assert!(!printed.contains(housekeeping), "{housekeeping} in {printed}");
    }
}

#[test]
fn a_header_gives_its_column_a_language_and_file_names_make_pictures() {
    let table = "Word,Meaning,Note (fr),Shown\nkeel,a spine,rare,keel.png\n";
    let fields = Folder::new().with("a.csv", table).run(&["--list-fields", "a.csv"]).text();
    let row =
        |name: &str| fields.lines().find(|line| line.starts_with(name)).unwrap()[name.len()..].to_owned();
    assert!(row("Note (fr)").contains(" fr") && row("Shown").contains("Picture File"), "{fields}");
}

#[test]
fn records_print_their_content_with_each_object_together() {
    let json = r#"[{"word": "keel", "id": "k-1", "meaning": "a spine", "synonyms": ["spine", "backbone"],
        "examples": [{"text": "First."}, {"text": "Second.", "translation": "Zweites."}],
        "forms": [{"form": "keels", "case": "plural"}, {"form": "keel's", "case": "genitive"}]}]"#;
    let printed = book("a.json", json);
    assert_in_order(&printed, &["keel", "a spine", "First.", "Second.", "Zweites."]);
    assert_in_order(&printed, &["keels", "plural", "keel's", "genitive"]);
    assert!(printed.contains("backbone") && !printed.contains("k-1"), "{printed}");
}
