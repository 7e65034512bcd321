//! Word, HTML and RTF, and what all outputs have in common.

use std::io::{Cursor, Read};

use icu_normalizer::ComposingNormalizerBorrowed;
use quick_xml::events::Event;

use crate::support::{Folder, GARDEN, HEADWORDS, Run, picture, print, project, set};

const LEXICON: &str = "\\lx abu\n\\hm 1\n\\ge go\n\\cf bele\n\\pc boat.png\n\\lx bele\n\\ge canoe\n\\xv Bele iote.\n\\xe One canoe.\n";
const PREFACE: &str =
    "# About\n\nSome *leaning* words.\n\n- first\n- second\n\n| Sign | Meaning |\n|---|---|\n| n. | noun |\n";

fn part(docx: &Run, name: &str) -> String {
    assert_eq!((docx.status, docx.messages.as_str()), (0, ""));
    let mut text = String::new();
    zip::ZipArchive::new(Cursor::new(&docx.bytes))
        .unwrap()
        .by_name(name)
        .unwrap()
        .read_to_string(&mut text)
        .unwrap();
    text
}

/// The text of XML, which must be well formed. Some elements part words.
fn text_of_xml(xml: &str) -> String {
    let (mut reader, mut text) = (quick_xml::Reader::from_str(xml), String::new());
    loop {
        let start = reader.buffer_position() as usize;
        match reader.read_event().unwrap() {
            Event::Eof => return html_escape::decode_html_entities(&text).into_owned(),
            Event::Text(_) | Event::GeneralRef(_) => text += &xml[start..reader.buffer_position() as usize],
            _ if ["</w:p>", "<w:tab/>", "<w:br/>"].iter().any(|tag| xml[start..].starts_with(tag)) => {
                text.push(' ')
            }
            _ => {}
        }
    }
}

fn text_of_html(page: &str) -> String {
    let body = page.split_once("<body>").unwrap().1.replace("<br>", " ");
    let without_index: String =
        body.split("<nav>").map(|part| part.rsplit("</nav>").next().unwrap()).collect();
    html_escape::decode_html_entities(
        &without_index
            .split('<')
            .map(|part| part.split_once('>').map_or(part, |(_, text)| text))
            .collect::<String>(),
    )
    .into_owned()
}

/// The text of the body. Its groups must be balanced.
fn text_of_rtf(rtf: &str) -> String {
    const HIDDEN: [&str; 8] = ["fonttbl", "colortbl", "stylesheet", "info", "header", "footer", "*", "pict"];
    let (mut units, mut hidden, mut rest) = (Vec::new(), vec![false], rtf);
    while let Some(sign) = rest.chars().next() {
        rest = &rest[1..];
        let mut add = |unit: u16| units.extend((!hidden.last().unwrap()).then_some(unit));
        match sign {
            '{' => hidden.push(
                *hidden.last().unwrap() || HIDDEN.iter().any(|word| rest.starts_with(&format!("\\{word}"))),
            ),
            '}' => drop(hidden.pop()),
            '\\' => {
                let (word, after) =
                    rest.split_at(rest.find(|sign: char| !sign.is_ascii_alphabetic()).unwrap().max(1));
                let is_symbol = !word.starts_with(char::is_alphabetic);
                let (number, after) = after.split_at(if is_symbol {
                    0
                } else {
                    after.find(|sign: char| !sign.is_ascii_digit() && sign != '-').unwrap()
                });
                rest = if is_symbol {
                    after
                } else {
                    after.strip_prefix(if word == "u" { '?' } else { ' ' }).unwrap_or(after)
                };
                match word {
                    "u" => add(number.parse::<i16>().unwrap() as u16),
                    "par" | "sect" | "tab" | "line" | "cell" => add(32),
                    "\\" | "{" | "}" => add(word.as_bytes()[0].into()),
                    _ => {}
                }
            }
            '\n' => {}
            _ => add(sign as u16),
        }
    }
    assert_eq!(hidden.len(), 1);
    String::from_utf16(&units).unwrap()
}

/// The text of the Word, HTML and RTF outputs.
fn flowing_texts(folder: &Folder, arguments: &[&str]) -> [String; 3] {
    let run = |output| folder.run(&[arguments, &["--output-format", output]].concat());
    [
        text_of_xml(&part(&run("docx"), "word/document.xml")),
        text_of_html(&run("html").text()),
        text_of_rtf(&run("rtf").text()),
    ]
}

/// A raised digit is a plain one where type can raise it.
fn words(text: &str) -> Vec<String> {
    let text = ComposingNormalizerBorrowed::new_nfkc().normalize(text);
    // On the character grid, a table's rules are signs.
    text.replace('─', "").split_whitespace().map(String::from).collect()
}

#[test]
fn all_outputs_hold_the_same_words_in_the_same_order() {
    let seashore = project("examples/seashore.json");
    for base in ["book", "glossary"] {
        let format = format!(
            "<include format={base}>{}<pagehead></pagehead><pagefoot></pagefoot>",
            set("columns=1 font=serif")
        );
        let folder = Folder::new().with("my.frm", format).with("preface.md", PREFACE);
        let arguments =
            ["-q", "-f", "my.frm", "--preface", "preface.md", "--append-index", "Translation", &seashore];
        let expected = words(&folder.run(&arguments).text());
        assert!(expected.len() > 500 && expected.contains(&"leaning".into()));
        flowing_texts(&folder, &arguments).iter().for_each(|text| assert_eq!(words(text), expected));
        #[cfg(feature = "pdf")]
        {
            let pages =
                crate::pdf::pages(&crate::pdf::open(&folder.run(&[&arguments[..], &["--pdf"]].concat())));
            assert_eq!(words(&pages.concat().replace('\u{AD}', "")).concat(), expected.concat());
        }
    }
}

#[test]
fn a_format_of_lines_keeps_its_lines_and_pages() {
    let folder = Folder::new().with("a.json", GARDEN);
    let text = folder.run(&["-f", "format4", "a.json"]).text();
    flowing_texts(&folder, &["-f", "format4", "a.json"])
        .iter()
        .for_each(|own| assert_eq!(words(own), words(&text)));
    let document =
        part(&folder.run(&["-f", "format4", "a.json", "--output-format", "docx"]), "word/document.xml");
    assert_eq!(document.matches("<w:p>").count(), text.matches('\n').count());
    assert_eq!(document.matches("<w:pageBreakBefore/>").count() + 1, text.matches('\x0C').count());
}

#[test]
fn users_text_stays_text() {
    const NASTY: &str = r#"</w:t></style><script>&amp;]]>{\field{\*\fldinst PAGE}}\par"#;
    let odd = format!("{NASTY}\u{1}\u{FFFE}\u{FDD0}\u{1FFFF}");
    let format = format!(
        "<include format=book><set sysname=$font value='{odd}\"'><define style='{odd}\"' font='{odd}' $bold>
         <define part=headword><var name=Headword style='{odd}\"'> <var name=Headword before='{odd}'></define>"
    );
    let json = serde_json::json!({"name": odd, "entries": [{"Headword": odd, "Translation": odd, "Example": odd, odd.clone(): "x"}]});
    let folder = Folder::new()
        .with("my.frm", format)
        .with("a.json", json.to_string())
        .with("preface.md", format!("`{odd}`"));
    let options = "-f my.frm --keep-html --preface preface.md --group-by Translation a.json --show";
    let field = odd.replace('\u{1}', "");
    let arguments: Vec<&str> = options.split(' ').chain([field.as_str()]).collect();
    for text in flowing_texts(&folder, &arguments) {
        assert_eq!(text.matches(NASTY).count(), 9, "{text}");
    }
    let run = |output| folder.run(&[&arguments[..], &["--output-format", output]].concat());
    let (docx, page) = (run("docx"), run("html").text());
    let names: Vec<String> = zip::ZipArchive::new(Cursor::new(&docx.bytes))
        .unwrap()
        .file_names()
        .map(|name| name.unwrap().into())
        .collect();
    let parts: Vec<String> = names.iter().map(|name| part(&docx, name)).collect();
    parts.iter().for_each(|xml| drop(text_of_xml(xml)));
    for text in parts.iter().chain([&page]) {
        assert!(
            !text.contains(['\u{1}', '\u{FFFE}', '\u{FDD0}', '\u{1FFFF}']) && !text.contains("<script"),
            "{text}"
        );
    }
    assert_eq!(page.matches("</style>").count(), 1);
    assert_eq!(run("rtf").text().matches("{\\field{\\*\\fldinst PAGE}").count(), 2);
}

#[test]
fn a_word_file_has_styles_guide_words_headings_links_and_pictures() {
    let folder = Folder::new().with("a.sfm", LEXICON).with("boat.png", picture(600, 400));
    let run = |output| folder.run(&["a.sfm", "--output-format", output]);
    let docx = run("docx");
    let (document, styles) = (part(&docx, "word/document.xml"), part(&docx, "word/styles.xml"));
    for wanted in [
        r#"<w:cols w:num="2""#,
        r#"<w:pStyle w:val="letter"/><w:keepNext/><w:outlineLvl w:val="0"/>"#,
        r#"<w:rStyle w:val="headword"/>"#,
        r#"<w:hyperlink w:anchor="entry2">"#,
        r#"w:name="entry2"/>"#,
        r#"descr="abu""#,
    ] {
        assert!(document.contains(wanted), "{wanted}");
    }
    for used in document.split("Style w:val=").skip(1).map(|rest| rest.split('/').next().unwrap()) {
        assert!(styles.contains(&format!("w:styleId={used}")), "{used}");
    }
    assert_eq!(
        words(&text_of_xml(&part(&docx, "word/header3.xml"))).join(" "),
        r#"STYLEREF "headword" STYLEREF "headword" \l"#
    );
    assert_eq!(words(&text_of_xml(&part(&docx, "word/footer4.xml"))), ["PAGE"]);
    let (page, rtf) = (run("html").text(), run("rtf").text());
    assert!(
        ["<a href=\"#entry-2\">", "<p id=\"entry-2\"", "src=\"data:image/png;base64,"]
            .iter()
            .all(|wanted| page.contains(wanted))
    );
    assert!(
        [r#"HYPERLINK \\l "entry2""#, r"\bkmkstart entry2", r"\pngblip", r#"STYLEREF "headword" \\l"#]
            .iter()
            .all(|wanted| rtf.contains(wanted))
    );
    assert_eq!((docx.bytes, page, rtf), (run("docx").bytes, run("html").text(), run("rtf").text()));
}

#[test]
fn runs_carry_their_language_and_direction() {
    let run =
        |output| print("<include format=book>", "English,Persian\nwater,آب\n", &["--output-format", output]);
    let docx = run("docx");
    assert!(
        part(&docx, "word/document.xml")
            .contains(r#"<w:rtl/><w:lang w:val="fa" w:bidi="fa"/></w:rPr><w:t xml:space="preserve">آب"#)
    );
    assert!(part(&docx, "word/styles.xml").contains("<w:b/><w:bCs/>"));
    assert!(run("html").text().contains(r#"lang="fa" dir="rtl">آب"#));
    assert!(run("rtf").text().contains(r"\rtlch\lang1065"));
}

#[test]
fn a_web_page_names_the_charset_that_it_is_in() {
    let page = |encoding| {
        print(HEADWORDS, "word\nŋü\n", &["--output-format", "html", "--output-encoding", encoding]).bytes
    };
    let has = |bytes: &[u8], wanted: &[u8]| bytes.windows(wanted.len()).any(|window| window == wanted);
    assert!(
        has(&page("windows-1252"), b"charset=\"windows-1252\"") && has(&page("windows-1252"), b"&#331;\xFC")
    );
    assert!(has(&page("cp437"), b"charset=\"utf-8\"") && has(&page("cp437"), "ŋü".as_bytes()));
}

#[test]
fn a_faulty_picture_draws_a_warning_and_the_book_prints() {
    let whole = picture(600, 400);
    let mut huge = Vec::new();
    drop(png::Encoder::new(&mut huge, 20_000, 20_000).write_header());
    for (name, bytes, fault) in [
        ("other.png", whole.clone(), "is missing"),
        ("boat.png", whole[..whole.len() / 2].to_vec(), "is broken"),
        ("boat.png", b"GIF89a".to_vec(), "neither PNG nor JPEG"),
        ("boat.png", huge, "million pixels"),
        ("boat.png", picture(30, 20), "too coarse"),
    ] {
        let page = Folder::new()
            .with("a.sfm", LEXICON)
            .with(name, bytes)
            .run(&["a.sfm", "-f", "html"])
            .text_with_warning(fault);
        assert_eq!((page.contains("canoe"), page.contains("<img")), (true, fault == "too coarse"));
    }
    let folder = Folder::new()
        .with("in/a.sfm", LEXICON.replace("boat", "../boat"))
        .with("boat.png", &whole)
        .with("in/b.sfm", LEXICON);
    assert!(!folder.run(&["in/a.sfm", "-f", "html"]).text_with_warning("outside").contains("<img"));
    assert!(folder.run(&["in/b.sfm", "-f", "html", "--pictures", "."]).text().contains("<img"));
    assert!(!folder.run(&["in/b.sfm", "-f", "html", "--hide", "Picture File"]).text().contains("<img"));
}

#[test]
fn a_photograph_is_turned_as_the_camera_says() {
    let (mut photograph, top_is_white) = (Vec::new(), [[255; 600 * 200], [0; 600 * 200]].concat());
    let mut encoder = jpeg_encoder::Encoder::new(&mut photograph, 90);
    // One tag: the top of the picture belongs on the right.
    encoder
        .add_app_segment(
            1,
            b"Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0".to_vec(),
        )
        .unwrap();
    encoder.encode(&top_is_white, 600, 400, jpeg_encoder::ColorType::Luma).unwrap();
    let docx = Folder::new().with("a.sfm", LEXICON).with("boat.png", photograph).run(&[
        "a.sfm",
        "--output-format",
        "docx",
    ]);
    let mut upright = Vec::new();
    zip::ZipArchive::new(Cursor::new(&docx.bytes))
        .unwrap()
        .by_name("word/media/image5.jpeg")
        .unwrap()
        .read_to_end(&mut upright)
        .unwrap();
    let mut decoder = zune_jpeg::JpegDecoder::new(Cursor::new(upright));
    let pixels = decoder.decode().unwrap();
    assert_eq!((decoder.dimensions(), pixels[0] < 50, pixels[3 * 399] > 200), (Some((400, 600)), true, true));
}

#[test]
fn the_parts_of_a_book_begin_on_right_hand_pages() {
    let format = set("facing=yes page_length=3 page_eject='|'")
        + "<dictfront>title</dictfront><pagefoot><var sysname=$page_no> <var sysname=$side></pagefoot>"
        + HEADWORDS;
    let folder = Folder::new()
        .with("my.frm", format)
        .with("a.csv", "word,translation\na,z\n")
        .with("preface.md", "Hello");
    let arguments = [
        "-f",
        "my.frm",
        "a.csv",
        "--preface",
        "preface.md",
        "--append-index",
        "translation",
        "--set",
        "page_length=8",
    ];
    let pages = folder.run(&arguments).text();
    let pages: Vec<String> = pages.split_terminator('|').map(|page| words(page).join(" ")).collect();
    assert_eq!(
        pages,
        ["title", "", "Hello iii right", "", "a 1 right", "", "Index: Translation z 3 right", ""]
    );
}
