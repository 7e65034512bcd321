//! The formats in which word lists and glossaries are typed or exported.

use std::fs;

use crate::support::{Folder, Run, assert_in_order, data_files, project, utf16, zipped};

const PAIRS: &str =
    "<entryprt><repeat name=Headword><var name=Headword>=<var name=Translation>\n</repeat></entryprt>";
const WORDS: &str = "café=Kaffeehaus\ndoor=Tür\nrun=laufen, rennen\n";

fn run(name: &str, contents: impl AsRef<[u8]>) -> Run {
    Folder::new().with("my.frm", PAIRS).with(name, contents).run(&["-f", "my.frm", name])
}

fn book(name: &str, contents: impl AsRef<[u8]>) -> String {
    Folder::new().with(name, contents).book(&[name])
}

#[test]
fn each_prints_the_same_however_it_was_saved() {
    for path in data_files("lists", "") {
        let (name, text) = (path.file_name().unwrap().to_str().unwrap(), fs::read_to_string(&path).unwrap());
        let marked = format!("\u{FEFF}{text}");
        for (variant, bytes) in [
            ("as it is", text.clone().into_bytes()),
            ("BOM", marked.clone().into_bytes()),
            ("UTF-16", utf16(&marked, u16::to_le_bytes)),
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("CR", text.replace('\n', "\r").into()),
            ("blank lines", format!("\n\n{}\n\n", text.replace("\n\n", "\n\n\n")).into()),
        ] {
            let printed = run(name, bytes);
            assert_eq!(
                (printed.messages.as_str(), String::from_utf8_lossy(&printed.bytes)),
                ("", WORDS.into()),
                "{name}, {variant}"
            );
        }
        assert_eq!(run("words", text).bytes, WORDS.as_bytes(), "{name} without its extension");
    }
}

#[test]
fn a_broken_one_is_an_error_with_its_place() {
    for (name, text, place) in [
        ("a.yaml", "- word: a\n  gloss: \"b\n", "a.yaml:2"),
        ("a.yaml", "é: ü\nb: c: d\n", "a.yaml:2:5"),
        ("a.yaml", "- word: é\n- [a, b]\n", "a.yaml:2"),
        ("a.po", "msgid \"a\"\nmsgstr \"b", "a.po:2:8"),
        ("a.po", "msgid \"a\"\nmsgstr \"b\"\n\nmsgid \"c\"\n", "a.po:4:1"),
        ("a.po", "msgid \"a\"\nmsgid \"c\"\nmsgstr \"b\"\n", "a.po:1:1"),
        ("a.u8", "山 山 [shan1] /hill/\n水 水 [shui3] /wat", "a.u8:2:1"),
        ("a.dsl", "a\n\t[m1]b[/m]\nc\n", "a.dsl:3:1"),
        ("a.dsl", "a\n\t[m1][tr", "a.dsl:2:1"),
        ("a.tei", "<TEI>\n<entry><form></entry>", "a.tei:2"),
        ("a.xml", "<mtf>\n<conceptGrp>", "a.xml:2"),
        ("a.json", "{\"dc:conformsTo\": \"http://cldf.clld.org/#Wordlist\",\n\"tables\": [}", "a.json:2"),
        ("a.md", "# Notes\n\nNothing here is a word list.\n", "no table of words"),
    ] {
        run(name, text).fails(1, &[place, "help: "]);
    }
    run("a.docx", zipped(&[("word/document.xml", "<document>\n<p></body>")]))
        .fails(1, &["a.docx/word/document.xml:2"]);
    run("a.docx", &docx("<p/>")[..60]).fails(1, &["a.docx", "cut off"]);
}

#[test]
fn what_is_not_laid_out_as_an_entry_is_named() {
    let printed = run("a.txt", "Boats\nkeel - Kiel\noar - Ruder\nmast - Pfahl\n");
    assert!(printed.text_with_warning("a.txt:1:1").starts_with("keel=Kiel\n"));
    let tables = "|Word|Meaning|\n|-|-|\n|keel|Kiel|\n|oar|Ruder|\n\n|Who|When|Why|\n|-|-|-|\n|Kim|May|typo|\n\n|Word|Meaning|\n|-|-|\n|bow|Bug|\n";
    assert_eq!(
        run("a.md", tables).text_with_warning("skipped 2 paragraphs or rows"),
        "bow=Bug\nkeel=Kiel\noar=Ruder\n"
    );
}

#[test]
fn documents_of_other_layouts_give_their_entries() {
    for text in [
        "## Hull\n- keel | /kiːl/ | Kiel\n## Gear\n- oar | /ɔː/ | Ruder\n- sail | /seɪl/ | Segel\n",
        "|English|German|\n|-|-|\n|keel|Kiel|\n|oar|Ruder|\n\n|Rig|German|Past|\n|-|-|-|\n|sail|Segel|sailed|\n",
        "## Hull\n<dl>\n<dt>keel<dd>Kiel\n<dt>oar<dd>Ruder\n<dt>sail</dt><dd>Segel</dd>\n</dl>\n",
        "**keel** Kiel\n\n?? **oar** Ruder\n\n**sail** Segel\n",
        "|keel: Kiel|oar: Ruder|\n|-|-|\n|sail: Segel||\n",
    ] {
        let printed = run("a.md", text);
        assert_eq!(String::from_utf8_lossy(&printed.bytes), "keel=Kiel\noar=Ruder\nsail=Segel\n", "{text}");
    }
    let labelled = ["keel", "oar", "sail"].map(|word| format!("**{word}** a part\n\n**Origin:** Norse\n\n"));
    assert!(run("a.md", labelled.concat()).text().starts_with("keel=a part\nOrigin: Norse\noar="));
    let stray = "# Boats\n## keel\nA spine.\n## mast\nA pole.\n# oar\nAn oar rows.\n";
    assert!(run("a.md", stray).text().ends_with("oar=An oar rows.\n"));
}

#[test]
fn a_wide_gap_or_another_script_divides_a_line() {
    for name in ["a.txt", "a.md"] {
        let printed = run(name, "keel 龙骨\n\nset sail v起航\n\noar 桨\n");
        assert_eq!(printed.text(), "keel=龙骨\noar=桨\nset sail=v起航\n");
    }
    assert_eq!(run("a.txt", "keel   Kiel\nset sail  ablegen\n").text(), "keel=Kiel\nset sail=ablegen\n");
    assert!(
        run("a.u8", "山\u{3000}水 山\u{3000}水 [shan1 shui3] /scenery/\n").text().ends_with("水=scenery\n")
    );
}

#[test]
fn headings_above_long_lists_draw_a_note() {
    let list = "- the keel is what they call der Kiel.\n".repeat(20);
    run("a.md", format!("## Hull\n{list}## Gear\n{list}")).text_with_note("guessing that `Hull` is a term");
}

#[test]
fn an_unread_format_is_refused_by_its_name() {
    for (name, contents, format) in [
        ("words", &b"%PDF-1.7\nkeel - Kiel\n"[..], "PDF"),
        ("a.db", b"SQLite format 3\0", "SQLite"),
        ("a.txt", b"{\\rtf1 keel,Kiel}", "RTF"),
        ("a.txt", b"words = {\n  'keel': 'Kiel',\n}", "source code"),
        ("a.xml", b"<tmx><tu/></tmx>", "TMX"),
        ("a.toml", b"keel = 'Kiel'\n", "TOML"),
        ("a.apkg", &zipped(&[("collection.anki2", "")]), "Anki"),
    ] {
        run(name, contents).fails(1, &[format, "help: "]);
    }
}

fn docx(body: &str) -> Vec<u8> {
    let styles = "<styles><style styleId='berschrift2'><name val='heading 2'/></style>\
        <style styleId='Fett'><rPr><b/></rPr></style></styles>";
    zipped(&[
        ("word/document.xml", &format!("<document><body>{body}</body></document>")),
        ("word/styles.xml", styles),
    ])
}

#[test]
fn word_gives_tables_paragraphs_and_headings() {
    let text = |text: &str| format!("<r><t>{text}</t></r>");
    let pairs = [("café", "Kaffeehaus"), ("door", "Tür"), ("run", "laufen, rennen")];
    let all = |entry: &dyn Fn(&str, &str) -> String| {
        String::from_iter(pairs.map(|(word, meaning)| entry(word, meaning)))
    };
    let row = |word: &str, meaning: &str| {
        format!("<tr><tc><p>{}</p></tc><tc><p>{}</p></tc></tr>", text(word), text(meaning))
    };
    let bold = |word: &str| {
        format!(
            "<r><rPr><rStyle val='Fett'/></rPr><t>{}</t></r><r><rPr><b/></rPr><t>{}</t></r>",
            &word[..1],
            &word[1..]
        )
    };
    for body in [
        format!("<p>{}</p><tbl>{}{}</tbl>", text("Three words"), row("Term", "Meaning"), all(&row)),
        all(&|word, meaning| {
            format!(
                "<p>{}{}<del>{}</del><ins>{}</ins></p>",
                bold(word),
                text(" "),
                text("old"),
                text(meaning)
            )
        }),
        all(&|word, meaning| format!("<p>{}<r><tab/></r>{}</p>", text(word), text(meaning))),
        all(&|word, meaning| {
            format!("<p><pPr><pStyle val='berschrift2'/></pPr>{}</p><p>{}</p>", text(word), text(meaning))
        }),
    ] {
        assert_eq!(run("a.docx", docx(&body)).text(), WORDS, "{body}");
        let annotated = body.replacen("</r>", "<footnoteReference id='1'/></r>", 1);
        assert_eq!(run("a.docx", docx(&annotated)).text_with_warning("not read: footnotes"), WORDS);
    }
}

#[test]
fn lift_prints_from_its_zip() {
    let lift = fs::read_to_string(project("tests/data/inputs/words.lift")).unwrap();
    assert_eq!(
        run("a.zip", zipped(&[("Words/a.lift", &lift), ("Words/a.lift-ranges", "")])).text(),
        run("a.lift", &lift).text()
    );
    run("a.zip", zipped(&[("../a.lift", &lift)])).fails(1, &["outside"]);
}

#[test]
fn a_table_that_markdown_does_not_know_is_still_a_table() {
    for table in [
        "[Back](index.md)\nWord|Meaning\n---|---\nkeel|Kiel\nmast|Mast\n",
        "| Word | Meaning |\n|---|---|---|\n| keel | Kiel |\n| mast | Mast |\n",
        "<table>\n<tr><th>Word</th><th>Meaning</th></tr>\n<tr>\n<td>keel</td>\n<td>Kiel</td></tr>\n<tr><td>mast</td><td>Mast</td></tr></table>",
    ] {
        assert_eq!(run("a.md", format!("# Ships\n\n{table}")).list(), "keel=Kiel, mast=Mast", "{table}");
    }
}

#[test]
fn words_before_the_first_meaning_are_never_lost_in_silence() {
    assert_eq!(
        run("a.md", "A\n- aft\n\nK\n- keel: Kiel\n- knot: Knoten\n").list(),
        "aft=, keel=Kiel, knot=Knoten"
    );
    run("a.md", "- aft\n\n## Ships\n- keel: Kiel\n- knot: Knoten\n").text_with_warning("from `aft`");
    let contents = "- Ships\n- keel\n\n## Ships\n- keel: Kiel\n- knot: Knoten\n";
    assert_eq!(run("a.md", contents).list(), "keel=Kiel, knot=Knoten");
}

#[test]
fn a_list_on_one_line_is_divided_at_its_semicolons() {
    assert_eq!(run("a.txt", "keel: Kiel; mast: Mast\n").list(), "keel=Kiel, mast=Mast");
    assert_eq!(run("a.txt", "keel: Kiel; Boden\n").list(), "keel=Kiel; Boden");
}

#[test]
fn cells_beyond_a_markdown_header_and_words_after_a_comment_are_kept() {
    let table = "| Word | Meaning |\n|---|---|\n| keel | Kiel | of a ship |\n| mast |\n| aft | achtern |\n";
    let book =
        Folder::new().with("a.md", table).run(&["-q", "-f", "book", "--set", "columns=1", "a.md"]).text();
    assert!(book.contains("keel Kiel (of a ship)") && book.contains("aft achtern\n"), "{book}");
    assert_eq!(run("a.dsl", "{{ one }} {{ two }} \nkeel\n\tKiel\n").list(), "keel=Kiel");
}

#[test]
fn comments_with_empty_cells_are_no_entries() {
    assert_eq!(run("a.csv", "word,meaning\n# Ships,\nkeel,Kiel\n").list(), "keel=Kiel");
}

#[test]
fn translated_examples_that_stand_in_for_a_meaning_are_noted() {
    let table = "word,example,translation\nKiel,Der Kiel ist aus Holz.,The keel is made of wood.\n";
    run("a.csv", table).text_with_note("guessing");
}

#[test]
fn yaml_has_aliases_and_keeps_scalars_as_typed() {
    let yaml = "- &first {word: no, translation: 1.10}\n- <<: *first\n  word: nein\n- {word: &w on, translation: *w}\n";
    assert_eq!(run("a.yml", yaml).list(), "nein=1.10, no=1.10, on=on");
    run("a.yml", "- word: é\n  gloss: b\n\n- gloss: c\n").text_with_warning("no headword: line 4");
}

#[test]
fn all_content_of_a_typed_list_reaches_the_book() {
    let po = "#. a spine\n#: hull.c:9\nmsgctxt \"ships\"\nmsgid \"keel\"\nmsgid_plural \"keels\"\nmsgstr[0] \"Kiel\"\nmsgstr[1] \"Kiele\"\n";
    let cedict = "輪船 轮船 [lun2 chuan2] {leon4 syun4} /steamer/ship/CL:艘/\nA型 A型 [A xing2] /type A/\n";
    let dsl = "keel\nkele\n\t[t]kiːl[/t] [p]n[/p]\n\t1) Kiel [i]\\[naut.\\][/i]\n\t[ex]an even ~ — ruhig[/ex]\n\t2) Rumpf\n\t@ keel over\n\tkentern\n";
    let markdown = "| Word | Meaning | Formula |\n|-|-|-|\n| water | it *flows* | H<sub>2</sub>O, <name> |\n";
    for (name, text, contents) in [
        ("a.po", po, &["keel", "keels", "Kiel", "a spine", "ships", "Kiele"][..]),
        ("a.u8", cedict, &["轮船", "lún chuán", "輪船", "leon4 syun4", "steamer, ship", "艘", "A xíng"]),
        (
            "a.dsl",
            dsl,
            &[
                "keel",
                "kele",
                "kiːl",
                " n ",
                "Kiel [naut.]",
                "an even keel",
                "ruhig",
                "2. Rumpf",
                "keel over",
                "kentern",
            ],
        ),
        ("a.md", markdown, &["water", "it flows", "H₂O, <name>"]),
        ("a.yml", "- {word: keel, meaning: a spine, origin: Norse}\n", &["keel", "a spine", "Norse"]),
    ] {
        let printed = book(name, text);
        assert!(
            contents.iter().all(|content| printed.contains(content)) && !printed.contains("hull.c"),
            "{printed}"
        );
    }
}

#[test]
fn all_content_of_a_termbase_or_a_tei_entry_reaches_the_book() {
    let tei = "<TEI><entry><form><orth>keel</orth><orth>kele</orth><pron>kiːl</pron><form type='inflected'><orth>keels</orth></form></form>\
        <etym>from <mentioned>kjölr</mentioned></etym><note type='editor'>ask Kim</note>\
        <hom><gramGrp><pos>noun</pos><gen>neuter</gen></gramGrp><sense><usg>nautical</usg><def>a spine</def>\
        <cit type='trans' xml:lang='de'><quote>Kiel</quote><gramGrp><gen>masc.</gen></gramGrp></cit><cit type='trans' xml:lang='fr'><quote>quille</quote></cit>\
        <cit type='example'><quote>An even keel.</quote><cit type='trans'><quote>Ruhig.</quote></cit></cit>\
        <xr type='syn'><ref>backbone</ref></xr><note>rare inland</note></sense></hom>\
        <re><form><orth>keel over</orth></form><sense><def>to capsize</def></sense></re></entry></TEI>";
    let printed = book("a.tei", tei);
    for content in [
        "kele",
        "kiːl",
        "keels",
        "from kjölr",
        "neuter",
        "nautical",
        "masc.",
        "quille",
        "backbone",
        "rare inland",
    ] {
        assert!(printed.contains(content), "no {content} in {printed}");
    }
    assert_in_order(
        &printed,
        &["keel", "noun", "Kiel", "a spine", "An even keel.", "Ruhig.", "keel over", "to capsize"],
    );
    assert!(!printed.contains("Kim"));

    let multiterm = "<mtf><conceptGrp><concept>4711</concept><system type='entryClass'>Default</system>\
        <descripGrp><descrip type='Subject'>Ships</descrip></descripGrp><languageGrp><language lang='EN'/><termGrp><term>keel</term></termGrp></languageGrp>\
        <languageGrp><language lang='DE'/><termGrp><term>Kiel</term><descripGrp><descrip type='Status'>forbidden</descrip></descripGrp></termGrp></languageGrp></conceptGrp></mtf>";
    let printed = book("a.xml", multiterm);
    assert_in_order(&printed, &["keel", "Kiel", "forbidden"]);
    assert!(
        printed.contains("Ships") && !printed.contains("4711") && !printed.contains("Default"),
        "{printed}"
    );
}

/// Each table is its file, its component, and the property of each of its columns `a`, `b`, `c` and `d`.
fn cldf(tables: &[(&str, &str, &[&str])]) -> Folder {
    let term = |term: &str| format!("http://cldf.clld.org/v1.0/terms.rdf#{term}");
    let table = |&(url, component, properties): &(&str, &str, &[&str])| {
        let column = |(name, property): (char, &&str)| serde_json::json!({"name": name, "propertyUrl": term(property)});
        let columns = Vec::from_iter(('a'..).zip(properties).map(column));
        serde_json::json!({"url": url, "dc:conformsTo": term(component), "tableSchema": {"columns": columns}})
    };
    let metadata = serde_json::json!({"dc:conformsTo": term("Generic"), "tables": Vec::from_iter(tables.iter().map(table))});
    Folder::new().with("cldf/about.json", metadata.to_string())
}

#[test]
fn cldf_joins_its_tables_by_their_properties() {
    let dictionary = cldf(&[
        ("entries.csv", "EntryTable", &["id", "headword", "partOfSpeech"]),
        ("senses.csv", "SenseTable", &["id", "entryReference", "description", "exampleReference"]),
        ("examples.csv", "ExampleTable", &["id", "primaryText", "translatedText"]),
    ]);
    let dictionary = dictionary
        .with("cldf/entries.csv", "a,b,c,Origin\nLX1,waga,noun,Motu\n")
        .with("cldf/senses.csv", "a,b,c,d\nSN1,LX1,boat,\nSN2,LX1,vessel,EX1\n")
        .with("cldf/examples.csv", "a,b,c\nEX1,Waga ema.,A vessel came.\n");
    let printed = dictionary.book(&["cldf/about.json"]);
    assert_in_order(&printed, &["waga", "noun", "boat", "vessel", "Waga ema.", "A vessel came."]);
    assert!(printed.contains("Motu") && !printed.contains("LX1") && !printed.contains("SN1"), "{printed}");
    let mistyped = dictionary.with("cldf/senses.csv", "a,b,c\nSN1,LX1,boat\nSN2,XL1,vessel\n");
    mistyped.run(&["cldf/about.json"]).text_with_warning("belong to no entry: `SN2`");

    let wordlist = cldf(&[
        ("forms.csv", "FormTable", &["languageReference", "form", "parameterReference"]),
        ("ideas.csv", "ParameterTable", &["id", "name"]),
    ]);
    let wordlist = wordlist
        .with("cldf/forms.csv", "a,b,c\nkij,waga,7\nmeu,vanagi,7\n")
        .with("cldf/ideas.csv", "a,b\n7,boat\n")
        .with("my.frm", PAIRS);
    assert_eq!(
        wordlist.run(&["-f", "my.frm", "cldf/about.json"]).text_with_warning("also has meu"),
        "waga=boat\n"
    );
    assert_eq!(
        wordlist.run(&["-f", "my.frm", "--source-language", "meu", "cldf/about.json"]).text(),
        "vanagi=boat\n"
    );
}

#[test]
fn cldf_reads_no_table_outside_its_folder() {
    for url in ["../secret.csv", "/secret.csv", "file:secret.csv", "..\\secret.csv"] {
        let folder = cldf(&[(url, "EntryTable", &["headword"])]).with("secret.csv", "a\nhidden\n");
        folder.run(&["cldf/about.json"]).fails(1, &["outside", "about.json:1"]);
    }
}

#[test]
fn slashes_between_cantonese_readings_are_no_meanings() {
    let book = Folder::new().with("a.u8", "行 行 [xing2] {hang4 / haang4} /to walk/\n").book(&["a.u8"]);
    assert!(book.contains("hang4 / haang4") && !book.contains('}'), "{book}");
}
