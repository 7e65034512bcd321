//! RTF: the Word file's styles, sections and fields, in plain ASCII.

use std::fmt::Write;

use foldhash::HashMap;

use super::inline::{self, Arrangement, Inline, printable};
use super::styles::{Styles, word_font};
use super::{Division, FlowWriter, Starts, has_two_sides, twips};
use crate::compose::{Book, Paragraph, ParagraphKind, Run};
use crate::diagnostic::Result;
use crate::format::{Align, Baseline, Escape, Look, Section, StyleId};
use crate::language::LanguageTag;
use crate::picture;
use crate::typeset::Sheet;
use crate::write::encoder::Encoder;

/// Windows' numbers for languages.
#[rustfmt::skip]
const LANGUAGES: [(&str, u16); 62] = [
    ("af", 1078), ("am", 1118), ("ar", 1025), ("bg", 1026), ("bn", 1093), ("ca", 1027), ("cs", 1029), ("cy", 1106),
    ("da", 1030), ("de", 1031), ("el", 1032), ("en", 1033), ("es", 3082), ("et", 1061), ("eu", 1069), ("fa", 1065),
    ("fi", 1035), ("fr", 1036), ("ga", 2108), ("gu", 1095), ("he", 1037), ("hi", 1081), ("hr", 1050), ("hu", 1038),
    ("hy", 1067), ("id", 1057), ("is", 1039), ("it", 1040), ("ja", 1041), ("ka", 1079), ("km", 1107), ("kn", 1099),
    ("ko", 1042), ("la", 1142), ("lt", 1063), ("lv", 1062), ("ml", 1100), ("mr", 1102), ("ms", 1086), ("my", 1109),
    ("nb", 1044), ("ne", 1121), ("nl", 1043), ("nn", 2068), ("no", 1044), ("pl", 1045), ("pt", 1046), ("ro", 1048),
    ("ru", 1049), ("sk", 1051), ("sl", 1060), ("sr", 3098), ("sv", 1053), ("sw", 1089), ("ta", 1097), ("te", 1098),
    ("th", 1054), ("tr", 1055), ("uk", 1058), ("ur", 1056), ("vi", 1066), ("zh", 2052),
];
const REGIONS: [(&str, u16); 5] =
    [("en-GB", 2057), ("de-CH", 2055), ("pt-PT", 2070), ("zh-TW", 1028), ("zh-Hant", 1028)];
/// Text in this language is not checked.
const NO_LANGUAGE: u16 = 1024;

struct Rtf<'a, 'e> {
    encoder: &'a mut Encoder<'e>,
    styles: Styles<'a>,
    sheet: Sheet,
    colors: Vec<[u8; 3]>,
    has_two_sides: bool,
    text: String,
    /// Whether the last paragraph still lacks its end, which the end of a section can be.
    is_open: bool,
    has_section: bool,
    runs: HashMap<(Run, bool), String>,
}

pub fn print(books: &[Book<'_>], encoder: &mut Encoder<'_>) -> Result<()> {
    let printout = &books[0].main;
    let mut rtf = Rtf {
        encoder,
        styles: Styles::new(books),
        sheet: super::sheet(&books[0])?,
        colors: printout.layout.styles.iter().filter_map(|style| style.styling.look.color).collect(),
        has_two_sides: has_two_sides(&books[0]),
        text: String::new(),
        is_open: false,
        has_section: false,
        runs: HashMap::default(),
    };
    rtf.text = rtf.prologue(printout.name, LanguageTag::new(printout.language));
    super::write(books, &mut rtf)?;
    rtf.encoder.push(&(rtf.text + "\\par}\n"))
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    Escape::Rtf.push(&printable(text), &mut escaped);
    escaped
}

fn language_number(tag: Option<LanguageTag>) -> u16 {
    let found = tag.and_then(|tag| {
        let (whole, language) = (tag.to_string(), tag.language.as_str());
        REGIONS
            .iter()
            .find(|(known, _)| whole.starts_with(known))
            .or_else(|| LANGUAGES.iter().find(|(known, _)| *known == language))
    });
    found.map_or(NO_LANGUAGE, |&(_, number)| number)
}

impl Rtf<'_, '_> {
    fn prologue(&self, title: &str, language: Option<LanguageTag>) -> String {
        let mut text = format!(
            "{{\\rtf1\\ansi\\ansicpg1252\\uc1\\deff0\\deflang{}\n{{\\fonttbl",
            language_number(language)
        );
        for (number, (name, kind)) in self.styles.all_fonts().map(|(_, fonts)| word_font(fonts)).enumerate() {
            _ = write!(text, "{{\\f{number}\\f{kind} {};}}", escaped(&name));
        }
        text += "}\n{\\colortbl;";
        self.colors
            .iter()
            .for_each(|[red, green, blue]| _ = write!(text, "\\red{red}\\green{green}\\blue{blue};"));
        _ = write!(
            text,
            "}}\n{{\\stylesheet{{\\s0{}{} Normal;}}\n",
            self.paragraph_style(None),
            self.look(Look::default(), false)
        );
        for (named, number) in self.styles.list.iter().zip(1..) {
            let (look, name) = (named.style.styling.look, escaped(&named.name));
            _ = match named.is_for_paragraphs {
                true => writeln!(
                    text,
                    "{{{}{}\\sbasedon0 {name};}}",
                    self.paragraph_style(named.style.styling.name),
                    self.look(look, false)
                ),
                false => writeln!(text, "{{\\*\\cs{number}\\additive{} {name};}}", self.look(look, true)),
            };
        }
        let (sheet, settings) = (self.sheet, &self.styles.layout.settings);
        let [width, height, margin, gutter] =
            [sheet.width, sheet.height, sheet.margin, sheet.gutter].map(twips);
        let switches = [
            (settings.is_facing, "\\margmirror"),
            (self.has_two_sides, "\\facingp"),
            (settings.hyphenates, "\\hyphauto1"),
            (width > height, "\\landscape"),
        ];
        let switches: String =
            switches.into_iter().filter(|&(is_on, _)| is_on).map(|(_, word)| word).collect();
        let paper = format!(
            "\\paperw{width}\\paperh{height}\\margl{margin}\\margr{margin}\\margt{margin}\\margb{margin}\\gutter{gutter}"
        );
        format!("{text}}}\n{{\\info{{\\title {}}}}}\n{paper}\\widowctrl{switches}\n", escaped(title))
    }

    /// Each word with its twin for complex scripts. What `is_additive` leaves unsaid comes from the paragraph.
    fn look(&self, look: Look, is_additive: bool) -> String {
        let font = self.styles.all_fonts().position(|(style, _)| style == look.font).unwrap_or_default();
        let size = ((self.sheet.font_size * look.scale() * 2.0 + 0.01) as u32).max(2);
        let color =
            self.colors.iter().position(|&color| Some(color) == look.color).map_or(0, |index| index + 1);
        let words = [
            (!is_additive || font > 0, format!("\\f{font}\\af{font}")),
            (!is_additive || look.size.is_some(), format!("\\fs{size}\\afs{size}")),
            (look.is_bold, "\\b\\ab".into()),
            (look.is_italic, "\\i\\ai".into()),
            (look.is_small_caps, "\\scaps".into()),
            (look.baseline == Baseline::Raised, "\\super".into()),
            (look.baseline == Baseline::Lowered, "\\sub".into()),
            (color > 0, format!("\\cf{color}")),
        ];
        words.into_iter().filter(|&(is_on, _)| is_on).map(|(_, words)| words).collect()
    }

    /// RTF repeats a style's properties in every paragraph that has it.
    fn paragraph_style(&self, id: Option<StyleId>) -> String {
        let (layout, sheet) = (self.styles.layout, self.sheet);
        if !layout.has_paragraphs {
            return format!("\\sl-{}\\slmult0", (sheet.line_height * 20.0 - 0.5) as i32);
        }
        let named = id.map(|id| self.styles.get(id, true));
        let style = named.map(|named| named.style);
        let lengths =
            style.map(|style| [style.indent, style.space_before, style.space_after]).unwrap_or_default();
        let ([indent, before, after], hang) = (
            lengths.map(|length| twips(length.points(sheet.font_size))),
            twips(layout.hang(style).points(sheet.font_size)),
        );
        let align = match style.map(|style| style.align).unwrap_or_default() {
            Align::Start => "",
            Align::Justify => "\\qj",
            Align::Center => "\\qc",
            Align::End => "\\qr",
        };
        let number = id.map(|id| format!("\\s{}", self.styles.place(id, true) + 1)).unwrap_or_default();
        let level = named
            .and_then(|named| named.outline_level)
            .map(|level| format!("\\keepn\\outlinelevel{}", level - 1))
            .unwrap_or_default();
        format!(
            "{number}{align}\\li{0}\\lin{0}\\fi{1}\\sb{before}\\sa{after}\\sl{2}\\slmult0{level}",
            indent + hang,
            -hang,
            twips(sheet.line_height)
        )
    }

    fn write_paragraph(
        &mut self,
        division: &Division<'_>,
        paragraph: &Paragraph<'_>,
        starts: Starts,
        margin: Option<Section>,
        is_cell: bool,
    ) {
        let (arrangement, inlines) = inline::arrange(paragraph, division, margin);
        let style = self.paragraph_style(paragraph.style);
        let switches = [
            (is_cell, "\\intbl"),
            (paragraph.is_right_to_left, "\\rtlpar"),
            (starts.page, "\\pagebb"),
            (matches!(paragraph.kind, ParagraphKind::Picture(_)), "\\keepn"),
        ];
        self.text.extend([if self.is_open { "\\par\n" } else { "" }, "\\pard\\plain", &style]);
        self.text.extend(switches.into_iter().filter(|&(is_on, _)| is_on).map(|(_, word)| word));
        division
            .outline_level(paragraph)
            .into_iter()
            .for_each(|level| _ = write!(self.text, "\\keepn\\outlinelevel{}", level - 1));
        let indent = paragraph
            .style
            .map_or(0.0, |style| self.styles.layout.style(style).indent.points(self.sheet.font_size));
        self.arrangement(&arrangement, indent);
        _ = write!(self.text, "\\fs{} ", (self.sheet.font_size * 2.0 + 0.01) as u32);
        self.is_open = true;
        if let Some(entry) = starts.entry.filter(|_| starts.is_target) {
            _ = write!(self.text, "{{\\*\\bkmkstart entry{0}}}{{\\*\\bkmkend entry{0}}}", entry + 1);
        }
        if let ParagraphKind::Picture(number) = paragraph.kind {
            return self.picture(division, number);
        }
        for linked in inlines.chunk_by(|one, next| one.link() == next.link()) {
            let link = linked[0].link();
            link.into_iter().for_each(|entry| {
                _ = write!(
                    self.text,
                    "{{\\field{{\\*\\fldinst HYPERLINK \\\\l \"entry{}\"}}{{\\fldrslt ",
                    entry + 1
                )
            });
            linked.iter().for_each(|&inline| self.inline(inline));
            self.text += if link.is_some() { "}}" } else { "" };
        }
    }

    fn arrangement(&mut self, arrangement: &Arrangement, indent: f32) {
        self.text += if arrangement.is_rule { "\\brdrt\\brdrs\\brdrw10\\brsp20" } else { "" };
        self.text += if arrangement.is_centred { "\\qc\\li0\\lin0\\fi0" } else { "" };
        arrangement.hang.into_iter().for_each(|hang| {
            _ = write!(self.text, "\\li{0}\\lin{0}\\fi{1}", twips(hang), twips(indent - hang))
        });
        for stop in &arrangement.stops {
            let align = [(Align::Center, "\\tqc"), (Align::End, "\\tqr")]
                .into_iter()
                .find(|&(align, _)| align == stop.align)
                .unwrap_or_default()
                .1;
            let leader = match stop.leader {
                None | Some(' ') => "",
                Some('-') => "\\tlhyph",
                Some('_' | '─') => "\\tlul",
                Some(_) => "\\tldot",
            };
            _ = write!(self.text, "{align}{leader}\\tx{}", twips(stop.position));
        }
    }

    fn open_run(&mut self, run: Run, is_right_to_left: bool) {
        let key = (Run { link: None, ..run }, is_right_to_left);
        if !self.runs.contains_key(&key) {
            let style = run
                .name
                .map(|style| format!("\\cs{}", self.styles.place(style, false) + 1))
                .unwrap_or_default();
            let language = run
                .language
                .map(|_| format!("\\lang{0}\\alang{0}\\langfe{0}", language_number(run.language)))
                .unwrap_or_default();
            // To Word, what follows the direction that is named last holds for the run.
            let look = self.look(run.look, true) + &language;
            let words = if is_right_to_left { format!("\\ltrch{look}\\rtlch{look}") } else { look };
            self.runs.insert(
                key,
                if style.is_empty() && words.is_empty() { "{".into() } else { format!("{{{style}{words} ") },
            );
        }
        self.text.extend(self.runs.get(&key).map(String::as_str));
    }

    fn inline(&mut self, inline: Inline<'_>) {
        match inline {
            Inline::Text { text, run, is_right_to_left } => {
                self.open_run(run, is_right_to_left);
                Escape::Rtf.push(&printable(text), &mut self.text);
                self.text += "}";
            }
            Inline::Tab(_) => self.text += "\\tab ",
            Inline::LineBreak => self.text += "\\line ",
            Inline::Field(field, run) => {
                self.open_run(run, false);
                _ = write!(
                    self.text,
                    "{{\\field{{\\*\\fldinst {}}}{{\\fldrslt }}}}}}",
                    escaped(&self.styles.instruction(field))
                );
            }
        }
    }

    fn picture(&mut self, division: &Division<'_>, number: u32) {
        let picture = &division.printout.pictures[number];
        let (width, height) = picture.size(division.column_width(), self.sheet.text_height());
        let kind = if picture.kind == picture::ImageKind::Png { "png" } else { "jpeg" };
        _ = write!(
            self.text,
            "{{\\pict\\{kind}blip\\picw{}\\pich{}\\picwgoal{}\\pichgoal{}",
            picture.pixels.0,
            picture.pixels.1,
            twips(width),
            twips(height)
        );
        for line in picture.bytes.chunks(64) {
            self.text.push('\n');
            self.text.extend(
                line.iter()
                    .flat_map(|byte| [byte >> 4, byte & 15])
                    .filter_map(|digit| char::from_digit(digit.into(), 16)),
            );
        }
        self.text += "}";
    }
}

impl FlowWriter for Rtf<'_, '_> {
    fn begin(&mut self, division: &Division<'_>) -> Result<()> {
        let settings = &division.printout.layout.settings;
        let kind = match (division.is_continuous, settings.is_facing && !division.is_lines) {
            (true, _) => "none",
            (_, true) => "odd",
            (_, false) => "page",
        };
        let end = if std::mem::replace(&mut self.has_section, true) { "\\sect" } else { "" };
        let (gap, edge) = (
            twips(self.sheet.columns(settings).1),
            if division.is_lines { 0 } else { twips(self.sheet.margin) },
        );
        _ = write!(
            self.text,
            "{end}\n\\sectd\\sbk{kind}\\cols{}\\colsx{gap}\\headery{edge}\\footery{edge}",
            division.columns
        );
        self.text += if division.has_roman_numbers { "\\pgnlcrm" } else { "\\pgndec" };
        division
            .first_folio
            .into_iter()
            .for_each(|folio| _ = write!(self.text, "\\pgnrestart\\pgnstarts{}", folio.number()));
        self.text +=
            if division.printout.is_right_to_left && !division.is_lines { "\\rtlsect\n" } else { "\n" };
        let sides: &[&str] = if self.has_two_sides { &["r", "l"] } else { &[""] };
        for (side, margins) in sides.iter().zip(&division.margins).filter(|_| !division.is_lines) {
            for ((kind, section), paragraphs) in
                [("header", Section::Head), ("footer", Section::Foot)].into_iter().zip(margins)
            {
                _ = write!(self.text, "{{\\{kind}{side} ");
                self.is_open = false;
                paragraphs.iter().for_each(|paragraph| {
                    self.write_paragraph(division, paragraph, Starts::default(), Some(section), false)
                });
                self.text += if paragraphs.is_empty() { "\\pard\\plain\\fs2\\par}\n" } else { "\\par}\n" };
            }
        }
        self.is_open = false;
        Ok(())
    }

    fn paragraph(
        &mut self,
        division: &Division<'_>,
        paragraph: &Paragraph<'_>,
        starts: Starts,
    ) -> Result<()> {
        self.encoder.push(&self.text)?;
        self.text.clear();
        self.write_paragraph(division, paragraph, starts, None, false);
        Ok(())
    }

    fn table(&mut self, division: &Division<'_>, rows: &[Vec<Paragraph<'_>>], widths: &[f32]) -> Result<()> {
        self.text += if self.is_open { "\\par\n" } else { "" };
        let edges = widths.iter().scan(0.0, |edge, width| {
            *edge += width;
            Some(format!("\\cellx{}", twips(*edge)))
        });
        let edges: String = edges.collect();
        for (number, row) in rows.iter().enumerate() {
            self.text.extend(["\\trowd", if number == 0 { "\\trhdr" } else { "" }, &edges, "\n"]);
            for cell in row {
                self.is_open = false;
                self.write_paragraph(division, cell, Starts::default(), None, true);
                self.text += "\\cell\n";
            }
            self.text += "\\row\n";
        }
        self.is_open = false;
        self.paragraph(division, &Paragraph::default(), Starts::default())
    }
}
