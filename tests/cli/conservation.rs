//! No reader loses text. Words that occur once are put in and around the parts of entries, and must all come out.

use fastrand::Rng;

use crate::support::{Folder, project, zipped};
use crate::workbooks::with_part;

const ENTRIES: usize = 25;

struct Maker {
    random: Rng,
    words: Vec<String>,
}

impl Maker {
    fn word(&mut self) -> String {
        let word = format!("zq{}", String::from_iter((0..7).map(|_| self.random.lowercase())));
        self.words.push(word.clone());
        word
    }

    fn choose<'a>(&mut self, choices: &'a str) -> &'a str {
        self.random.choice(Vec::from_iter(choices.split('¦'))).unwrap()
    }

    /// Fills in a pattern. `@` is a new word, `%` is some of the `extras`, which are patterns too.
    fn fill(&mut self, pattern: &str, extras: &str, depth: usize) -> String {
        let mut text = String::new();
        for sign in pattern.chars() {
            match sign {
                '@' => text += &self.word(),
                '%' if depth < 3 => {
                    for _ in 0..self.random.usize(..3 - depth.min(1)) {
                        let extra = self.choose(extras);
                        text += &self.fill(extra, extras, depth + 1);
                    }
                }
                '%' => {}
                _ => text.push(sign),
            }
        }
        text
    }
}

/// `frame` has `ENTRIES` where they go. The list of all fields must have every word.
fn assert_conserved(name: &str, frame: &str, entry: &str, extras: &str, save: impl Fn(&str) -> Folder) {
    for seed in 0..4 {
        let mut maker = Maker { random: Rng::with_seed(seed), words: Vec::new() };
        let entries = String::from_iter((0..ENTRIES).map(|_| maker.fill(entry, extras, 0)));
        let run = save(&frame.replace("ENTRIES", &entries)).run(&["--set", "line_length=0", name]);
        assert_eq!(run.status, 0, "{name}, seed {seed}: {}", run.messages);
        let printed = String::from_utf8(run.bytes).unwrap();
        if let Some(word) = maker.words.iter().find(|word| !printed.contains(*word)) {
            let at = entries.find(word).unwrap();
            let around = &entries[entries.floor_char_boundary(at.saturating_sub(200))..at + word.len()];
            panic!("{name}, seed {seed}: lost the last word of {around}\n{}", run.messages);
        }
    }
}

fn in_text(name: &str, frame: &str, entry: &str, extras: &str) {
    assert_conserved(name, frame, entry, extras, |text| Folder::new().with(name, text));
}

const UNKNOWN_XML: &str = " @ ¦<odd>@ %</odd>¦<other kind='x'>% @</other>";

#[test]
fn tables_and_lists() {
    in_text("a.csv", "Word,Meaning,Odd\nENTRIES", "@,@%\n", ",@¦,\"@, @\"¦,¦ @");
    in_text(
        "a.txt",
        "#separator:tab\n#html:true\nENTRIES",
        "@\t@%\n",
        "\t@¦ <b>@%</b>¦<div>@</div>¦ {{c1::@}}",
    );
    in_text("a.txt", "ENTRIES", "@ - @%\n", "\n  @¦, @¦ (@)¦ - @¦: @");
    in_text("a.po", "ENTRIES", "%msgid \"@\"\nmsgstr \"@\"\n\" @\"\n\n", "#. @\n¦# @\n¦#: @\n¦#, @\n");
    in_text("a.u8", "ENTRIES", "@ @ [shan1] {@} /@/% # @\n", "@/¦CL:@/¦@ (@)/");
    let tags = "\n\t[m1]@[/m]¦ [i]@ %[/i]¦ [ex]@[/ex]¦ [com]@[/com]¦ [odd]@¦ [t]@[/t]¦ [s]@[/s]¦\n\t[p]@[/p] [ref]@[/ref]¦[br]@";
    in_text("a.dsl", "ENTRIES", "@\n\t@%\n", tags);
}

#[test]
fn records() {
    let members = r#","odd":"@"¦,"deep":{"a":"@"%}¦,"list":["@",{"b":"@"%},["@"]]¦,"senses":[{"gloss":"@"%}]¦,"parts":{"@":"@"}"#;
    let entry = "{\"word\":\"@\",\"meaning\":\"@\"%}\n";
    in_text("a.jsonl", "ENTRIES", entry, members);
    let lessons = r#"{"lessons":[{"title":"A","words":[ENTRIES{"word":"last","meaning":"end"}]}]}"#;
    in_text("a.json", lessons, &format!("{entry},"), members);
    in_text("a.yaml", "ENTRIES", &format!("- {entry}"), members);
    let elements =
        format!("{UNKNOWN_XML}¦<sense><translation>@</translation>%</sense>¦<note lang='en'>@</note>");
    in_text(
        "a.xml",
        "<list>ENTRIES</list>",
        "<entry by='@'><word>@</word><meaning kind='@'>@</meaning>%</entry>",
        &elements,
    );
    in_text(
        "a.xdxf",
        "<xdxf>ENTRIES</xdxf>",
        "<ar><k>@</k>%<def><deftext>@ %</deftext>%</def></ar>",
        &elements,
    );
}

#[test]
fn tei() {
    let known = "<sense>%<def>@ %</def></sense>¦<cit type='trans'>%<quote>@ %</quote>%</cit>¦<cit type='example'><quote>@</quote>%</cit>¦\
        <cit><q>@</q><cit type='trans'><q>@</q>%</cit></cit>¦<re><form><orth>@</orth>%</form>%</re>¦<xr>%<ref>@</ref></xr>¦<hi>@</hi>¦\
        <gramGrp><pos>@</pos>%</gramGrp>¦<form type='inflected'><orth>@</orth>%</form>¦<hom>%</hom>¦<pron>@</pron>¦<trans>@ %</trans>";
    let entry = "<entry><form><orth>@</orth>%</form>%<sense>%</sense></entry>";
    in_text("a.tei", "<TEI>ENTRIES</TEI>", entry, &format!("{UNKNOWN_XML}¦{known}"));
}

#[test]
fn lift() {
    let known = "<note>%<form lang='en'><text>@</text>%</form></note>¦<field type='x'><form lang='fr'><text>@</text></form>%</field>¦\
        <example><form lang='qaa'><text>@</text></form>%</example>¦<annotation name='x'>%</annotation>¦\
        <relation type='x'>%</relation>¦<variant><form lang='qaa'><text>@</text></form>%</variant>";
    let entry = "<entry><lexical-unit><form lang='qaa'><text>@</text>%</form>%</lexical-unit>%\
        <sense><gloss lang='en'><text>@ %</text>%</gloss><definition>%</definition>%</sense></entry>";
    in_text("a.lift", "<lift>ENTRIES</lift>", entry, &format!("{UNKNOWN_XML}¦{known}"));
}

#[test]
fn termbases() {
    let known =
        format!("{UNKNOWN_XML}¦<descripGrp><descrip type='odd'>@ %</descrip>%</descripGrp>¦<note>@</note>");
    let entry = "<termEntry>%<langSet lang='en'>%<tig><term>@</term>%</tig></langSet><langSet lang='de'><ntig><termGrp><term>@</term>%</termGrp>%</ntig></langSet></termEntry>";
    in_text("a.tbx", "<martif>ENTRIES</martif>", entry, &known);
    let entry = "<conceptGrp>%<languageGrp><language lang='en'/>%<termGrp><term>@</term>%</termGrp></languageGrp></conceptGrp>";
    in_text("a.xml", "<mtf>ENTRIES</mtf>", entry, &known);
    let entry = "<entry><hdterm>@</hdterm>%<sense>%<target><trans>@</trans>%</target></sense></entry>\n";
    in_text(
        "a.sgm",
        "<dict>ENTRIES</dict>",
        entry,
        "<odd>@</odd>¦<edef>@ <b>@</b></edef>¦<euser id=7>@</euser>",
    );
    let loose = Folder::new().with("a.sgm", "<dict><entry><hdterm>keel</hdterm> a spine </entry></dict>");
    loose.run(&["a.sgm"]).text_with_warning("1 passage that stands in no field");
}

#[test]
fn toolbox() {
    let markers = "\\odd @\n¦\\ge @\n¦\\de @ |fv{@}\n@\n¦\\ps @\n%¦\\sn\n%¦\\se @\n%¦\\xv @\n¦\\xe @\n¦\\cf @\n¦\\ce @\n¦\\nt @\n¦\\ @\n¦\\et @\n";
    in_text("a.db", "ENTRIES\\lx last\n", "\\lx @\n%\\ge @\n%\n", markers);
}

#[test]
fn documents() {
    let inline = " *@*¦ [@](x)¦ `@`¦ <span>@ %</span>¦ <odd>@</odd>";
    in_text(
        "a.md",
        "ENTRIES",
        "## @\n\n@%\n\n",
        &format!("{inline}¦\n\n> @ said.¦\n\n    @\n\n@.¦\n\n---\n\n@."),
    );
    in_text("a.md", "|Word|Meaning|\n|-|-|\nENTRIES", "|@|@%|\n", &format!("{inline}¦|@"));
    let runs = "<r><t> @</t></r>¦<odd>%</odd>¦<hyperlink><r><t> @</t></r>%</hyperlink>¦<sdt><sdtContent>%</sdtContent></sdt>¦<oMath><rad><e>%</e></rad></oMath>";
    let docx = |text: &str| Folder::new().with("a.docx", zipped(&[("word/document.xml", text)]));
    assert_conserved("a.docx", "<document>ENTRIES</document>", "<p><r><t>@: @</t></r>%</p>", runs, docx);
}

#[test]
fn workbooks() {
    let cell = |text: &str| {
        format!("<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>")
    };
    let ods = |sheet: &str| {
        let parts = [
            ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
            ("META-INF/manifest.xml", "<a/>"),
            ("content.xml", sheet),
        ];
        Folder::new().with("a.ods", zipped(&parts))
    };
    let frame = "<office:document-content><table:table table:name='S'>ENTRIES</table:table></office:document-content>";
    let row = format!("<table:table-row>{}{}%</table:table-row>", cell("@"), cell("@"));
    assert_conserved(
        "a.ods",
        frame,
        &row,
        &format!("{}¦{}¦<table:table-cell/>", cell("@"), cell("@ <text:span>@</text:span>")),
        ods,
    );
    let xlsx =
        |sheet: &str| Folder::new().with("a.xlsx", with_part("xlsx", "xl/worksheets/sheet1.xml", sheet));
    let cell = |text: &str| format!("<c t='inlineStr'><is>{text}</is></c>");
    let row = format!("<row>{}{}%</row>", cell("<t>@</t>"), cell("<t>@</t>"));
    let extras =
        format!("{}¦<c t='str'><v>@</v></c>¦<c/>", cell("<r><t>@</t></r><r><rPr><b/></rPr><t>@</t></r>"));
    let header = format!("<row>{}{}</row>", cell("<t>Word</t>"), cell("<t>Meaning</t>"));
    let frame = format!("<worksheet><sheetData>{header}ENTRIES</sheetData></worksheet>");
    assert_conserved("a.xlsx", &frame, &row, &extras, xlsx);
}

#[test]
fn cldf() {
    let term = |term: &str| format!("http://cldf.clld.org/v1.0/terms.rdf#{term}");
    let table = serde_json::json!({"url": "entries.csv", "dc:conformsTo": term("EntryTable")});
    let metadata = serde_json::json!({"dc:conformsTo": term("Dictionary"), "tables": [table]}).to_string();
    let save = |rows: &str| Folder::new().with("a.json", &metadata).with("entries.csv", rows);
    assert_conserved("a.json", "headword,Odd,Other\nENTRIES", "@,@%,%\n", " @¦ [@](LX1)", save);
}

/// A binary file cannot be put together from a pattern, so new letters are written over those of a saved one.
#[test]
fn xls() {
    let saved = std::fs::read(project("tests/data/inputs/words.xls")).unwrap();
    for seed in 0..4 {
        let mut random = Rng::with_seed(seed);
        let mut file = saved.clone();
        let mut words = Vec::new();
        for old in ["noun", "Kaffeehaus", "verb", "foot", "walking", "laufen", "door", "Lauf", "rennen"] {
            let new = String::from_iter(old.chars().map(|_| random.lowercase()));
            let at = saved.windows(old.len()).position(|bytes| bytes == old.as_bytes()).unwrap();
            file[at..at + old.len()].copy_from_slice(new.as_bytes());
            words.push(new);
        }
        let printed = Folder::new().with("a.xls", file).run(&["--set", "line_length=0", "a.xls"]).text();
        assert!(words.iter().all(|word| printed.contains(word)), "{words:?} in {printed}");
    }
}
