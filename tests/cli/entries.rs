//! The book says all that a dictionary has for its reader, and nothing else.

use std::fs;
use std::io::{Cursor, Read};

use crate::support::{Folder, assert_in_order, data_files, picture, project};

fn entries(name: &str) -> String {
    project(&format!("tests/data/entries/{name}"))
}

fn book(name: &str, dictionary: &str, options: &[&str]) -> String {
    Folder::new().with(name, dictionary).book(&[options, &[name]].concat())
}

/// Markers and their values, with `|` for a line end.
fn toolbox(markers: &str, options: &[&str]) -> String {
    book("a.db", &format!("\\{}\n", markers.replace('|', "\n\\")), options)
}

fn form(element: &str, language: &str, text: &str) -> String {
    format!("<{element}><form lang='{language}'><text>{text}</text></form></{element}>")
}

fn lift_entry(attributes: &str, word: &str, inside: &str) -> String {
    format!("<entry {attributes}>{}{inside}</entry>", form("lexical-unit", "qaa", word))
}

fn sense(gloss: &str, inside: &str) -> String {
    format!("<sense><gloss lang='en'><text>{gloss}</text></gloss>{inside}</sense>")
}

#[test]
fn every_content_field_of_every_reader_reaches_the_book() {
    let files = ["entries", "inputs", "lists"].into_iter().flat_map(|folder| data_files(folder, ""));
    for path in files.filter(|path| !path.starts_with(entries("")) || path.extension().unwrap() != "txt") {
        let (folder, path) = (Folder::new(), path.to_str().unwrap());
        let (book, table) = (folder.book(&[path]), folder.run(&["-q", "--list-fields", path]).text());
        let rows = table.lines().filter(|row| row.contains("  content"));
        let names: Vec<&str> = rows.map(|row| row.split("  ").next().unwrap()).collect();
        assert!(names.len() > 1, "{path}");
        // These give way to a better field, or print in another form.
        let is_lexicon = path.ends_with(".sfm") || path.ends_with(".lift");
        let is_replaced = |name: &str| name == "pn" || name == "pdl" || is_lexicon && name == "Translation";
        let variables = names.iter().filter(|name| !is_replaced(name));
        let variables: Vec<String> = variables.map(|name| format!("<var name=\"{name}\">")).collect();
        let format = format!("<entryprt><repeat level=entry>{}\n</repeat></entryprt>", variables.join(" "));
        for word in folder.pipe(&["-q", "-f", "-", path], &format).text().split(|c: char| !c.is_alphabetic())
        {
            assert!(book.contains(word), "{path}: no {word} in {book}");
        }
    }
}

/// In these files, all housekeeping says `PRIVATE`.
#[test]
fn a_whole_entry_prints_in_its_order() {
    for name in ["whole.sfm", "whole.lift", "whole.tbx"] {
        let printed = Folder::new().book(&["--set", "page_eject= ", &entries(name)]);
        let (_, body) = printed.split_once("─\n").unwrap();
        assert_eq!(body, fs::read_to_string(entries(&format!("{name}.txt"))).unwrap(), "{name}");
        assert!(!printed.contains("PRIVATE"));
    }
}

#[test]
fn withheld_text_reaches_no_output() {
    let folder = Folder::new().with("SECRET.png", picture(600, 400));
    let folder = folder.with("a.lift", fs::read(entries("withheld.lift")).unwrap());
    let words = |options: &[&str]| {
        let run = folder.run(&[options, &["a.lift"]].concat());
        assert_eq!(run.status, 0, "{}", run.messages);
        let mut text = String::from_utf8_lossy(&run.bytes).into_owned();
        if let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(&run.bytes)) {
            archive.by_name("word/document.xml").unwrap().read_to_string(&mut text).unwrap();
        } else if let Ok(pdf) = lopdf::Document::load_mem(&run.bytes) {
            let pages: Vec<u32> = pdf.get_pages().into_keys().collect();
            text = pdf.extract_text(&pages).unwrap() + &format!("{:?}", pdf.get_toc().unwrap().toc);
        }
        text
    };
    let listed = folder.run(&["--list-formats"]).text();
    let formats = listed.lines().map(|line| vec!["-f", line.split(' ').next().unwrap()]);
    let mut ways: Vec<Vec<&str>> = formats.collect();
    ways.extend([vec![], vec!["--index", "Translation"], vec!["--output-format", "docx"]]);
    let whole = ["-f", "book", "--append-index", "Translation", "--group-by", "Semantic domain ddp4"];
    ways.push(whole.to_vec());
    ways.extend(cfg!(feature = "pdf").then(|| [&whole[..], &["--pdf", "--set", "font=serif"]].concat()));
    for options in ways {
        assert!(!words(&options).contains("SECRET"), "{options:?}");
        assert!(words(&[&options[..], &["--publication", "all"]].concat()).contains("SECRET"), "{options:?}");
    }
    let warning = "left out 2 entries, 1 example, 1 picture, 1 sense withheld from `Main Dictionary`";
    folder.run(&["-f", "short", "a.lift"]).text_with_warning(warning);
    let birds = words(&["-f", "short", "--publication", "bird book"]);
    assert!(birds.contains("zSECRET") && !birds.contains("bamuri"));
}

#[test]
fn both_of_mdfs_hierarchies_keep_their_numbers() {
    let senses_first = "lx kolo|sn 1|ps n|ge hand|se kolo wai|ps n|ge wrist|sn 2|ps v|ge hold";
    assert!(toolbox(senses_first, &[]).contains("kolo n 1. hand • v 2. hold\n  kolo wai n wrist\n"));
    assert!(
        toolbox("lx kolo|ps n|sn 1a|ge hand|sn 2.1|ge branch", &[]).contains("kolo n 1a. hand 2.1. branch")
    );
}

#[test]
fn two_records_are_two_entries() {
    assert!(toolbox("lx sela|ge new|lx sela|ge moon", &[]).contains("sela new\nsela moon\n"));
    let lift = [lift_entry("", "sela", &sense("new", "")), lift_entry("", "sela", &sense("moon", ""))];
    assert!(
        book("a.lift", &format!("<lift>{}</lift>", lift.concat()), &[]).contains("sela new\nsela moon\n")
    );
}

#[test]
fn fieldworks_markers_are_read_as_mdfs() {
    let record = "lx bam|lx_Kal bam|lc_Kal ubama|ph_Kal uˈbama|sn 1|ps_Eng Verb|g_Eng row";
    assert!(toolbox(record, &[]).contains("ubama [uˈbama] Verb row\n"));
}

#[test]
fn a_missing_target_prints_no_id_and_draws_one_warning() {
    let relation = |id: &str| format!("<relation type='Compare' ref='{id}'/>");
    let relations = ["gone_3f6d2c8b", "7c1e55aa", "s2"].map(relation).concat();
    let lift = [lift_entry("", "abu", &sense("go", &relations)), lift_entry("id='s2' order='2'", "sela", "")];
    let run = Folder::new().pipe(&["-f", "book", "-"], &format!("<lift>{}</lift>", lift.concat()));
    assert!(run.text_with_warning("2 references lead to no entry").contains("abu go. Compare: sela²  "));
}

#[test]
fn further_languages_are_marked_unless_one_is_chosen() {
    let translations =
        [("en", "one"), ("pt", "um"), ("en", "two")].map(|(tag, text)| form("translation", tag, text));
    let inside = format!(
        "<gloss lang='pt'><text>ir</text></gloss><example><form lang='qaa'><text>Abu.</text></form>{}</example>",
        translations.concat()
    );
    let variant = "<variant><form lang='qaa'><text>bu</text></form><form lang='qaa-x-old'><text>bu</text></form></variant>";
    let lift = format!("<lift>{}</lift>", lift_entry("", "abu", &(sense("go", &inside) + variant)));
    assert!(book("a.lift", &lift, &[]).contains("abu go (ir) ◊ Abu. ‘one’ (pt: um; en: two). Variant: bu\n"));
    assert!(
        book("a.lift", &lift, &["--target-language", "pt"]).contains("abu ir ◊ Abu. ‘um’. Variant: bu\n")
    );
    Folder::new().pipe(&["-f", "book", "-"], &lift).text_with_note("those in pt follow");
}

#[test]
fn a_finder_list_files_by_reversals_and_leads_to_the_sense() {
    let records = "lx bamuri|hm 2|ps n|sn 1|ge canoe_paddle|re paddle ; oar|xv Ko bamuri.|sn 2|ge blade\
        |se mebamuri|ps v|ge row|lx na|ge TOP|re *";
    let printed = toolbox(records, &["--index", "Translation"]);
    assert_in_order(
        &printed,
        &["blade n bamuri² (2)\n", "oar n bamuri² (1)\n", "paddle n", "row v mebamuri"],
    );
    assert!(!["canoe", "Ko bamuri", "TOP"].iter().any(|word| printed.contains(word)), "{printed}");
}

#[test]
fn items_are_grouped_one_by_one_and_split_words_keep_their_senses() {
    let grouped =
        toolbox("lx hovet|ge heron|sd Birds|sd Food|lx bamuri|ge yam|sd Food", &["--group-by", "sd"]);
    assert_in_order(&grouped, &["Birds\n", "hovet heron\n", "Food\n", "bamuri yam\n", "hovet heron\n"]);
    let split = toolbox("lx bamuri; dolek|sn 1|ge paddle|sn 2|ge shoulder", &["--split", ";"]);
    assert_in_order(&split, &["bamuri 1. paddle 2. shoulder\n", "dolek 1. paddle 2. shoulder\n"]);
}

#[test]
fn show_and_hide_choose_fields_and_a_note_names_the_unknown_ones() {
    let folder =
        Folder::new().with("a.db", "\\lx abu\n\\ge go\n\\pl abui\n\\zz odd\n\\nt ask\n\\cf abu\n\\ce go\n");
    let run = folder.run(&["-f", "book", "a.db"]);
    run.text_with_note("not printed: `zz` (1)");
    let chosen = folder.book(&["--show", "zz=Note,nt=NB", "--show", "pl=Pluriel", "--hide", "cf", "a.db"]);
    assert!(chosen.contains("abu go. Pluriel: abui. Note: odd. NB: ask\n"), "{chosen}");
    folder.run(&["-f", "book", "--hide", "zzz", "a.db"]).fails(1, &["did you mean zz?"]);
}

#[test]
fn a_tables_columns_print_under_their_headers() {
    let table = "ID,Headword,Translation,Etymology,Village,Creation Date\n\
        w-1,bamuri,paddle,from bamudi,,1998-03-03\nw-2,fenua,garden,,Upper Tolo,1998-03-05\n";
    let printed = book("a.csv", table, &[]);
    assert_in_order(&printed, &["paddle", "Etymology: from bamudi", "garden", "Village: Upper Tolo"]);
    assert!(!printed.contains("w-1") && !printed.contains("1998"));
}

#[test]
fn each_example_in_json_keeps_its_translation() {
    let json = r#"[{"word": "abu", "translation": "go", "examples":
        [{"text": "A", "translation": "a"}, {"text": "B"}, {"text": "C", "translation": "c"}]}]"#;
    assert!(book("a.json", json, &[]).contains("abu go ◊ A ‘a’ ◊ B ◊ C ‘c’\n"));
}

#[test]
fn markup_and_control_codes_in_values_keep_their_meaning() {
    let table = "Headword,Definition\n<i>p</i>-value,<b>10<sup>3</sup></b> paces\n<b>,H<sub>2</sub>O\n";
    assert_in_order(&book("a.csv", table, &[]), &["<b> H₂O\n", "p-value 10³ paces\n"]);
    let table = "Headword,Translation\nabu,\"a\u{B}\u{1B}[32mgreen\u{1B}[0m\u{85}paddle\"\n";
    let printed = book("a.csv", table, &[]);
    assert!(printed.split_whitespace().collect::<Vec<_>>().join(" ").contains("abu a green paddle"));
}

#[test]
fn meanings_in_english_are_known_by_their_words() {
    let language = |meaning: &str| {
        let rows: String = (0..20).map(|number| format!("word{number},{meaning} {number}\n")).collect();
        let fields =
            Folder::new().pipe(&["--list-fields", "-"], &format!("Headword,Definition\n{rows}")).text();
        fields.trim_end().trim_end_matches("its name").split_whitespace().next_back().unwrap().to_owned()
    };
    assert_eq!(language("a boat with the sail down"), "en");
    assert_eq!(language("een boot of een schip in zee"), "content");
}

#[test]
fn what_json_holds_for_programs_is_named_and_not_printed() {
    let json = r#"[{"word": "go", "meaning": "move", "grammar": {"past": "went"},
        "kin": [{"word": "gait", "_score": "7 3"}], "macros": [{"call": "strong verb", "args": {"lang": "xx"}}]}]"#;
    let printed =
        Folder::new().pipe(&["-f", "book", "--set", "columns=1", "-"], json).text_with_note("macros.call");
    assert!(printed.contains("go move (grammar past: went; kin word: gait)\n"), "{printed}");
}

#[test]
fn a_lift_reference_finds_its_id_however_the_accents_are_spelt() {
    let base = lift_entry("id='abŭt_1'", "abŭt", &sense("tie", ""));
    let derived = lift_entry("", "kupong", &sense("knot", "<relation type='Compare' ref='abu\u{306}t_1'/>"));
    let folder = Folder::new().with("a.lift", format!("<lift>{base}{derived}</lift>"));
    assert_in_order(&folder.run(&["-f", "book", "a.lift"]).text(), &["knot", "abŭt"]);
}

#[test]
fn a_note_in_a_preface_has_a_raised_number() {
    let folder =
        Folder::new().with("a.csv", "word,gloss\na,b\n").with("a.md", "For all.[^1]\n\n[^1]: With thanks.\n");
    assert_in_order(&folder.book(&["--preface", "a.md", "a.csv"]), &["For all.¹", "¹ With thanks."]);
}

#[test]
fn an_index_never_divides_a_meaning_inside_brackets() {
    for meaning in
        ["peel ‹fruit, tuber›", "peel {fruit; tuber}", "peel（fruit, tuber）", "peel «fruit, tuber»"]
    {
        let folder = Folder::new().with("a.sfm", format!("\\lx tovi\n\\de {meaning}\n"));
        assert_in_order(&folder.book(&["--index", "Translation", "a.sfm"]), &[&format!("{meaning} tovi")]);
    }
}

#[test]
fn national_glosses_bring_the_national_word_class() {
    let national = "\\lx bamuri\n\\ps n\n\\pn nom\n\\gn objet\n\\ps v\n\\gn ramer\n";
    let folder = Folder::new().with("a.sfm", national).with("b.sfm", format!("{national}\\ge row\n"));
    assert_in_order(&folder.book(&["a.sfm"]), &["bamuri nom objet • v ramer\n"]);
    assert_in_order(&folder.book(&["b.sfm"]), &["bamuri n "]);
    assert_in_order(&folder.book(&["--map", "Translation=gn", "b.sfm"]), &["bamuri nom objet"]);
    let folder = folder.with("my.frm", "<entryprt><var name=ps> <var name=pn></entryprt>");
    assert_eq!(folder.run(&["-qf", "my.frm", "a.sfm"]).text(), "n nom\n");
}

#[test]
fn a_status_stands_beside_its_own_term_in_the_glossary() {
    let concept = |english: &str| {
        format!(
            "<termEntry><langSet lang='en'><tig><term>{english}</term></tig></langSet><langSet lang='de'>\
             <tig><term>Kredit</term><termNote type='administrativeStatus'>deprecatedTerm-admn-sts</termNote></tig>\
             </langSet><descrip type='definition'>a {english}</descrip></termEntry>"
        )
    };
    let folder =
        Folder::new().with("a.tbx", format!("<martif>{}{}</martif>", concept("loan"), concept("trust")));
    let glossary = |language: &str| {
        let printed = folder.run(&["-qf", "glossary", "--source-language", language, "a.tbx"]).text();
        Vec::from_iter(printed.split(' ').filter(|word| !word.is_empty())).join(" ")
    };
    assert_in_order(&glossary("de"), &["Kredit (deprecated) loan\n (deprecated) trust\n"]);
    assert_in_order(&glossary("en"), &["loan Kredit (deprecated)\n"]);
}
