//! PDF, read back with lopdf. Only the built-in fonts are needed.

use lopdf::Document;

use crate::support::{Folder, GARDEN, HEADWORDS, Run, picture, print, project, set, words};

fn seashore(options: &[&str]) -> Run {
    Folder::new().run(&[options, &[&project("examples/seashore.json")]].concat())
}

pub fn open(run: &Run) -> Document {
    assert_eq!((run.status, run.messages.as_str()), (0, ""));
    Document::load_mem(&run.bytes).unwrap()
}

/// The text of each page, without blanks: those between runs are only positions.
pub fn pages(document: &Document) -> Vec<String> {
    document.get_pages().keys().map(|&number| squeezed(&document.extract_text(&[number]).unwrap())).collect()
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

/// Where each run of glyphs on the first page begins, in points from the left.
fn run_starts(document: &Document) -> Vec<f32> {
    crate::drawn::runs(document, 1).iter().map(|run| run.left).collect()
}

#[test]
fn mono_has_the_pages_of_the_text() {
    let text = seashore(&["-f", "format4"]).text();
    let expected: Vec<String> = text.split_terminator('\x0C').map(squeezed).collect();
    assert!(expected.len() > 5);
    assert_eq!(pages(&open(&seashore(&["-f", "format4", "--pdf"]))), expected);
    assert_eq!(pages(&open(&seashore(&["-f", "format4", "--pdf", "--pages", "2"]))), expected[2..3]);
}

#[test]
fn a_book_has_its_text_title_language_and_bookmarks() {
    let run = seashore(&["-f", "book", "--pdf", "--set", "paper=a5"]);
    let document = open(&run);
    let (pages, bookmarks) = (pages(&document), document.get_toc().unwrap().toc);
    assert!(pages[0].starts_with("TheSeashore") && pages[1].starts_with("anchor"));
    assert!(pages.concat().contains("jellyfish[ˈdʒelifɪʃ]nounQualle"));
    assert_eq!(
        bookmarks.iter().map(|bookmark| bookmark.title.as_str()).collect::<String>(),
        "ABCDEFGHIJKLMNOPQRSTWY"
    );
    for (letter, word) in [("A", "ashore"), ("L", "lagoon"), ("Y", "yacht")] {
        assert!(
            pages[bookmarks.iter().find(|bookmark| bookmark.title == letter).unwrap().page - 1]
                .contains(word)
        );
    }
    assert_eq!(document.catalog().unwrap().get(b"Lang").unwrap().as_str().unwrap(), b"en");
    let about =
        document.get_dictionary(document.trailer.get(b"Info").unwrap().as_reference().unwrap()).unwrap();
    assert_eq!(about.get(b"Title").unwrap().as_str().unwrap(), b"The Seashore, English to German");
    assert!(run.bytes.len() < 100_000, "the fonts are not subset");
    assert_eq!(run.bytes, seashore(&["-f", "book", "--pdf", "--set", "paper=a5"]).bytes);
}

#[test]
fn the_font_size_gives_the_lines_unless_the_page_length_does() {
    let list: Vec<String> = (100..200).map(|number| number.to_string()).collect();
    let count = |settings: &str| {
        let format = set(&format!("font=serif paper=100x100 margin=0 {settings}")) + HEADWORDS;
        open(&print(&format, &words(&list.join(", ")), &["--pdf"])).get_pages().len()
    };
    assert_eq!(
        [count("font_size=10"), count("font_size=20"), count("font_size=20 page_length=50")],
        [5, 10, 2]
    );
}

#[test]
fn proportional_type_keeps_the_columns_of_the_format() {
    // A column is 10 points wide.
    let format = set("font=serif paper=141.1111x100 margin=0 line_length=40")
        + "<entryprt>  <var name=Headword $min=10><bold>| </bold><italic><var name=Headword $indent=20></italic></entryprt>";
    let starts = run_starts(&open(&print(&format, &words("iii, WWW"), &["--pdf"])));
    assert_eq!(
        starts.iter().map(|start| start.round()).collect::<Vec<_>>(),
        [20.0, 120.0, 200.0, 20.0, 120.0, 200.0]
    );
}

#[test]
fn proportional_lines_break_by_measured_width() {
    let format = set("font=serif paper=60x100 margin=5 line_length=10") + HEADWORDS;
    let lines =
        |word: &str| run_starts(&open(&print(&format, &words(&[word; 6].join(" ")), &["--pdf"]))).len();
    assert_eq!([lines("iiii"), lines("WWWW")], [1, 2]);
}

#[test]
fn right_to_left_text_is_drawn_in_visual_order() {
    let run = print(HEADWORDS, &words("a אב גד b"), &["--pdf"]);
    assert_eq!(pages(&open(&run)), ["aדגבאb"]);
}

#[test]
fn on_a_mirrored_page_a_list_and_a_quotation_keep_their_signs() {
    let format = set("font=sans")
        + "<entryprt><var name=Headword> <repeat level=entry separator=', '><var name=Translation></repeat> ‘<var name=Example>’</entryprt>";
    let run = print(&format, r#"[{"word": "אב", "example": "yes.", "translation": ["a", "b"]}]"#, &["--pdf"]);
    assert_eq!(pages(&open(&run)), ["‘yes.’a,bבא"]);
}

#[test]
fn characters_that_no_font_has_are_listed_once() {
    let run = print(HEADWORDS, &words("a\u{10FFFD}, b\u{10FFFD}"), &["--pdf"]);
    assert_eq!((run.status, run.messages.matches("U+10FFFD").count()), (0, 1));
    assert!(run.messages.contains("--font-file"));
}

#[test]
fn a_font_file_gives_a_family() {
    let folder = Folder::new().with("a.json", GARDEN).with("wide.ttf", dejavu::serif::regular());
    let run = folder.run(&["a.json", "--pdf", "--font-file", "wide.ttf", "--set", "font=DejaVu Serif"]);
    assert!(format!("{:?}", open(&run).objects).contains("+DejaVuSerif/"));
    folder.run(&["a.json", "--pdf", "--font-file", "a.json"]).fails(1, &["a.json", "not a font"]);
    folder.run(&["a.json", "--pdf", "--set", "font=No Such"]).fails(1, &["no font family `No Such`"]);
}

#[test]
fn a_name_or_a_batch_can_ask_for_pdf() {
    let folder = Folder::new().with("a.json", words("a")).with("b.json", words("b"));
    folder.run(&["a.json", "b.json", "-o", "both.PDF"]).text();
    folder.run(&["a.json", "b.json", "--pdf", "--output-dir", "out"]).text();
    assert_eq!(pages(&Document::load(folder.path("both.PDF")).unwrap()), ["a", "b"]);
    assert_eq!(pages(&Document::load(folder.path("out/b.pdf")).unwrap()), ["b"]);
}

#[test]
fn a_booklet_folds_into_the_right_order() {
    let format = set("page_length=1 paper=a5") + HEADWORDS;
    let document = open(&print(&format, &words("1, 2, 3, 4, 5, 6"), &["--pdf", "--booklet"]));
    // Of eight pages, the last two are empty.
    assert_eq!(pages(&document), ["1", "2", "63", "45"]);
    let size = document
        .get_dictionary(document.get_pages()[&1])
        .unwrap()
        .get(b"MediaBox")
        .unwrap()
        .as_array()
        .unwrap();
    assert_eq!(size[2].as_float().unwrap().round(), 839.0);
    let content = document.get_and_decode_page_content(document.get_pages()[&1]).unwrap();
    let shift = content.operations.iter().find(|operation| operation.operator == "cm").unwrap();
    assert_eq!(shift.operands[4].as_float().unwrap().round(), 420.0, "the first page is on the right");
}

#[test]
fn hyphens_are_soft_and_only_in_a_known_language() {
    let format = format!(
        "<include format=book>{}<pagehead></pagehead><dictfront></dictfront>",
        set("font=serif paper=75x200")
    );
    let long = ["incomprehensibility of internationalization"; 5].join(" ");
    let text = |header: &str, row: &str, options: &[&str]| {
        pages(&open(&print(&format, &format!("{header}\n{row}\n"), &[&["--pdf"], options].concat()))).concat()
    };
    let hyphenated = text("German,English", &format!("Wort,{long}"), &[]);
    assert!(hyphenated.contains('\u{AD}') && hyphenated.replace('\u{AD}', "").contains(&squeezed(&long)));
    assert!(!text("German,English", &format!("Wort,{long}"), &["--set", "hyphenate=no"]).contains('\u{AD}'));
    assert!(!text("English,German", &format!("{long},Wort"), &[]).contains('\u{AD}'));
    assert!(!text("word,translation", &format!("Wort,{long}"), &[]).contains('\u{AD}'));
}

fn lexicon(options: &[&str]) -> String {
    let folder = Folder::new()
        .with("a.sfm", "\\lx abu\n\\ge go\n\\cf bele\n\\pc a.png\n\\lx bele\n\\ge canoe\n")
        .with("a.png", picture(600, 400))
        .with("p.md", "# About");
    let document = open(
        &folder.run(&[&["a.sfm", "--pdf", "--preface", "p.md", "--set", "font=serif"], options].concat()),
    );
    format!("{} pages {:?}", document.get_pages().len(), document.objects)
}

#[test]
fn a_book_has_links_labels_and_pictures_and_a_paperback_no_links() {
    let (book, paperback) = (lexicon(&["-f", "book"]), lexicon(&["-f", "paperback"]));
    assert!(
        ["3 pages", "/Link", "/Outlines", "/Image", "/S /r", "/S /D"]
            .iter()
            .all(|wanted| book.contains(wanted))
    );
    assert!(paperback.starts_with("6 pages") && paperback.contains("[0 0 432 648]"), "{}", &paperback[..20]);
    assert!(!paperback.contains("/Link") && !paperback.contains("/Outlines"));
}

#[test]
fn the_standards_add_a_profile_and_tags_and_refuse_boxes() {
    let document = lexicon(&["-f", "book", "--pdf-standard", "a-2b", "--pdf-standard", "ua-1"]);
    assert!(
        ["/OutputIntent", "/StructTreeRoot", "/S /H1", "/S /Figure", "/S /Link"]
            .iter()
            .all(|wanted| document.contains(wanted))
    );
    for standard in ["a-2b", "ua-1"] {
        print(HEADWORDS, &words("a\u{10FFFD}"), &["--pdf", "--pdf-standard", standard])
            .fails(1, &["U+10FFFD", "--font-file"]);
    }
}

#[test]
fn a_font_that_forbids_embedding_is_passed_over() {
    let font = crate::support::renamed_font(2);
    let run = Folder::new().with("a.json", GARDEN).with("a.ttf", font).run(&[
        "a.json",
        "--pdf",
        "--font-file",
        "a.ttf",
        "--set",
        "font=XejaVu Serif",
    ]);
    assert!(run.status == 0 && run.messages.contains("`XejaVu Serif` forbids embedding"), "{}", run.messages);
}

#[test]
fn justified_lines_end_at_the_margin() {
    let format = set("syntax=2 font=serif paper=80x200 margin=10")
        + "<define style=entry align=justify><entryprt><flow style=entry><repeat level=entry>\
           <bold><var name=Translation></bold> AV <italic>To you,</italic> </repeat></flow></entryprt>";
    let many = Vec::from_iter((0..40).map(|number| format!("a{number}")));
    let entry = serde_json::json!([{"word": "a", "translation": many}]).to_string();
    let document = open(&print(&format, &entry, &["--pdf"]));
    let runs = crate::drawn::runs(&document, 1);
    let lines = Vec::from_iter(runs.chunk_by(|one, next| one.baseline == next.baseline));
    assert!(lines.len() > 8);
    for line in &lines[..lines.len() - 1] {
        let right = line[line.len() - 1].right;
        assert!((right - 70.0 * 72.0 / 25.4).abs() < 0.03, "{line:?}");
    }
}

#[test]
fn a_letter_that_first_comes_with_an_accent_is_later_copied_alone() {
    let run = print(&(set("font=serif") + HEADWORDS), &words("x\u{301}a, xb, y(\\)"), &["--pdf"]);
    assert_eq!(pages(&open(&run)), ["x\u{301}axby(\\)"]);
}

#[test]
fn a_link_leads_to_its_entry_if_that_page_is_printed() {
    let folder = Folder::new()
        .with("a.sfm", "\\lx abu\n\\ge go\n\\cf cele\n\\lx bele\n\\ge sit\n\\lx cele\n\\ge canoe\n")
        .with(
            "a.frm",
            "<include format=book><dictfront></dictfront><grouphead><var sysname=$page_eject></grouphead>",
        );
    let targets = |options: &[&str]| {
        let document =
            open(&folder.run(&[&["a.sfm", "-f", "a.frm", "--pdf", "--set", "font=serif"], options].concat()));
        let texts = pages(&document);
        let links = document.page_iter().flat_map(|page| document.get_page_annotations(page).unwrap());
        let target_pages =
            links.map(|link| link.get(b"Dest").unwrap().as_array().unwrap()[0].as_reference().unwrap());
        Vec::from_iter(
            target_pages
                .map(|target| texts[document.page_iter().position(|page| page == target).unwrap()].clone()),
        )
    };
    let [target] = &targets(&[])[..] else { panic!() };
    assert!(target.contains("canoe") && !target.contains("sit"), "{target}");
    assert!(targets(&["--pages", "1-2"]).is_empty());
}

#[test]
fn a_transparent_picture_has_a_mask() {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 300, 300);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header().unwrap().write_image_data(&[10, 20, 30, 40].repeat(90_000)).unwrap();
    let folder = Folder::new().with("a.sfm", "\\lx abu\n\\ge go\n\\pc a.png\n").with("a.png", file);
    let document = open(&folder.run(&["a.sfm", "-f", "book", "--pdf", "--set", "font=serif"]));
    let mut streams = document.objects.values().filter_map(|object| object.as_stream().ok());
    let image = streams.find(|stream| stream.dict.has(b"SMask")).unwrap();
    let mask = document.get_object(image.dict.get(b"SMask").unwrap().as_reference().unwrap()).unwrap();
    assert!(image.decompressed_content().unwrap() == [10, 20, 30].repeat(90_000));
    assert!(mask.as_stream().unwrap().decompressed_content().unwrap() == [40; 90_000]);
}

/// A font whose `A` is one layer, a red `O`. The new tables take the places of two that come first by name.
fn coloured_font() -> Vec<u8> {
    let mut font = crate::support::renamed_font(0);
    let face = ttf_parser::Face::parse(&font, 0).unwrap();
    let [base, layer] = ['A', 'O'].map(|letter| face.glyph_index(letter).unwrap().0);
    let layers = [0, 1, 0, 14, 0, 20, 1, base, 0, 1, layer, 0].map(u16::to_be_bytes).concat();
    let palette = [0, 1, 1, 1, 0, 14, 0, 0x0000, 0xFFFF].map(u16::to_be_bytes).concat();
    for (record, tag, table) in [(12, b"COLR", layers), (28, b"CPAL", palette)] {
        let place = [0, font.len() as u32, table.len() as u32].map(u32::to_be_bytes).concat();
        font[record..record + 16].copy_from_slice(&[tag.as_slice(), &place].concat());
        font.extend(table);
    }
    font
}

#[test]
fn a_coloured_glyph_is_painted_and_stays_text() {
    let folder =
        Folder::new().with("a.json", words("xAx")).with("a.ttf", coloured_font()).with("a.frm", HEADWORDS);
    let run =
        folder.run(&["a.json", "-f", "a.frm", "--pdf", "--font-file", "a.ttf", "--set", "font=XejaVu Serif"]);
    let document = open(&run);
    let content = document.get_and_decode_page_content(document.get_pages()[&1]).unwrap().operations;
    let operands = |operator: &str| {
        let own = content.iter().filter(|operation| operation.operator == operator);
        Vec::from_iter(
            own.flat_map(|operation| &operation.operands).map(|operand| operand.as_float().unwrap()),
        )
    };
    assert_eq!((operands("rg"), operands("Tr")), (vec![1.0, 0.0, 0.0], vec![3.0, 0.0]));
    assert!(operands("c").len() > 50);
    assert_eq!(pages(&document), ["xAx"]);
}

#[test]
fn a_text_has_one_copy_of_a_picture_no_comment_and_short_bookmarks() {
    let text = format!(
        "# {}\n\n![a](a.png){{width=20%}}\n\n<!--\ndraft\n\nstill\n-->\n\n![b](a.png){{width=30%}}\n",
        "long ".repeat(500)
    );
    let folder = Folder::new().with("a.json", words("a")).with("a.png", picture(600, 400)).with("p.md", text);
    let document = open(&folder.run(&[
        "a.json",
        "-f",
        "book",
        "--pdf",
        "--preface",
        "p.md",
        "--set",
        "font=serif",
        "-q",
    ]));
    assert_eq!(format!("{:?}", document.objects).matches("/Image").count(), 1);
    assert!(!pages(&document).concat().contains("still"));
    assert_eq!(document.get_toc().unwrap().toc[0].title.len(), 1999);
}
