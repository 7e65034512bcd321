//! RTF: the Word file's styles, sections and fields, in plain ASCII.

mod languages;
mod table;

use std::fmt::Write;

use foldhash::HashMap;

use super::division::{Division, FlowWriter, RowPlace, Starts, filled_cells};
use super::inline::{self, Arrangement, Inline, printable};
use super::styles::{Styles, WordFont};
use super::{has_two_sides, twips};
use crate::compose::{Book, Paragraph, ParagraphKind, Run};
use crate::diagnostic::Result;
use crate::format::{Align, Baseline, Escape, ImprintKey, Look, Section, StyleId};
use crate::language::LanguageTag;
use crate::picture;
use crate::typeset::Sheet;
use crate::write::encoder::Encoder;
use languages::language_number;
use table::row_definition;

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
    rtf.text = rtf.prologue(&Division::new(&books[0], rtf.sheet, &[]));
    super::write(books, &mut rtf)?;
    rtf.encoder.push(&(rtf.text + "\\par}\n"))
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    Escape::Rtf.push(&printable(text), &mut escaped);
    escaped
}

impl Rtf<'_, '_> {
    fn prologue(&self, division: &Division<'_>) -> String {
        let printout = division.printout;
        let language = LanguageTag::new(printout.language);
        let mut text = format!(
            "{{\\rtf1\\ansi\\ansicpg1252\\uc1\\deff0\\deflang{}\n{{\\fonttbl",
            language_number(language)
        );
        for (number, (style, _)) in self.styles.all_fonts().enumerate() {
            let WordFont { name, fallback, kind, .. } = self.styles.word_font(style);
            let other = if name == fallback { String::new() } else { format!("{{\\*\\falt {fallback}}}") };
            _ = write!(text, "{{\\f{number}\\f{kind} {}{other};}}", escaped(&name));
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
        let sheet = self.sheet;
        let settings = &self.styles.layout.settings;
        let [left, right, gutter] = division.side_margins();
        let [width, height, top, bottom] = [sheet.width, sheet.height, sheet.top, sheet.bottom].map(twips);
        // LibreOffice ignores the gutter of RTF.
        let [left, right] = [left + gutter, right].map(twips);
        let switches = [
            (settings.is_facing, "\\margmirror"),
            (self.has_two_sides, "\\facingp"),
            (settings.hyphenates, "\\hyphauto1"),
            (width > height, "\\landscape"),
        ];
        let switches: String =
            switches.into_iter().filter(|&(is_on, _)| is_on).map(|(_, word)| word).collect();
        let paper =
            format!("\\paperw{width}\\paperh{height}\\margl{left}\\margr{right}\\margt{top}\\margb{bottom}");
        let author = match escaped(printout.imprint.get(ImprintKey::Author)).as_str() {
            "" => String::new(),
            name => format!("{{\\author {name}}}"),
        };
        format!(
            "{text}}}\n{{\\info{{\\title {}}}{author}}}\n{paper}\\widowctrl{switches}\n",
            escaped(printout.name)
        )
    }

    /// Each word with its twin for complex scripts. What `is_additive` leaves unsaid comes from the paragraph.
    fn look(&self, look: Look, is_additive: bool) -> String {
        let font = self.styles.all_fonts().position(|(style, _)| style == look.font).unwrap_or_default();
        let size = ((self.sheet.font_size * look.scale() * 2.0 + 0.01) as u32).max(2);
        let color =
            self.colors.iter().position(|&color| Some(color) == look.color).map_or(0, |index| index + 1);
        let words = [
            (!is_additive || font > 0, format!("\\af{font}\\dbch\\af{font}\\loch\\f{font}")),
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
        if let Some(level) = division.outline_level(paragraph) {
            _ = write!(self.text, "\\keepn\\outlinelevel{}", level - 1);
        }
        let indent = paragraph
            .style
            .map_or(0.0, |style| self.styles.layout.style(style).indent.points(self.sheet.font_size));
        self.arrangement(&arrangement, indent);
        let mut align =
            paragraph.style.map(|style| self.styles.layout.style(style).align).unwrap_or_default();
        // LibreOffice stretches a justified line that ends in a line break.
        let has_break = inlines.iter().any(|inline| matches!(inline, Inline::LineBreak));
        if align == Align::Justify && has_break && !arrangement.is_centred && !arrangement.is_at_end {
            align = Align::Start;
            self.text += "\\ql";
        }
        // RTF's left and right stay what they are in a right-to-left paragraph.
        if paragraph.is_right_to_left && !arrangement.is_centred {
            match align {
                _ if arrangement.is_at_end => self.text += "\\ql",
                Align::Start => self.text += "\\qr",
                Align::End => self.text += "\\ql",
                Align::Center | Align::Justify => {}
            }
        }
        // `\plain` has also reset the font and the size of Arabic, Indic and East Asian text, which each have their own.
        _ = write!(
            self.text,
            "\\rtlch\\af0\\afs{0}\\ltrch\\dbch\\af0\\loch\\f0\\fs{0} ",
            (self.sheet.font_size * 2.0 + 0.01) as u32
        );
        self.is_open = true;
        for place in starts.places() {
            _ = write!(self.text, "{{\\*\\bkmkstart {0}}}{{\\*\\bkmkend {0}}}", division.bookmark(place));
        }
        if let ParagraphKind::Picture(number) = paragraph.kind {
            return self.picture(division, number);
        }
        for linked in inlines.chunk_by(|one, next| one.link() == next.link()) {
            let link = linked[0].link();
            if let Some(place) = link {
                _ = write!(
                    self.text,
                    "{{\\field{{\\*\\fldinst HYPERLINK \\\\l \"{}\"}}{{\\fldrslt ",
                    division.bookmark(place)
                );
            }
            for &inline in linked {
                self.inline(division, inline);
            }
            if link.is_some() {
                self.text += "}}";
            }
        }
    }

    /// For where a table needs a paragraph beside it.
    fn tiny_paragraph(&mut self, begins_page: bool) {
        self.text.extend([
            if self.is_open { "\\par\n" } else { "" },
            "\\pard\\plain\\sl-20\\slmult0\\fs2",
            if begins_page { "\\pagebb " } else { " " },
        ]);
        self.is_open = true;
    }

    fn arrangement(&mut self, arrangement: &Arrangement, indent: f32) {
        self.text += if arrangement.is_rule { "\\brdrt\\brdrs\\brdrw10\\brsp20" } else { "" };
        self.text += if arrangement.is_centred { "\\qc\\li0\\lin0\\fi0" } else { "" };
        self.text += if arrangement.is_at_end { "\\qr" } else { "" };
        if let Some(hang) = arrangement.hang {
            _ = write!(self.text, "\\li{0}\\lin{0}\\fi{1}", twips(hang), twips(indent - hang));
        }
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
            let language = if run.language.is_some() {
                format!("\\lang{0}\\alang{0}\\langfe{0}", language_number(run.language))
            } else {
                String::new()
            };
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

    fn inline(&mut self, division: &Division<'_>, inline: Inline<'_>) {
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
                    escaped(&self.styles.instruction(field, division))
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
        let kind = match (division.is_continuous, division.begins_on_odd_page()) {
            (true, _) => "none",
            (_, true) => "odd",
            (_, false) => "page",
        };
        let end = if std::mem::replace(&mut self.has_section, true) { "\\sect" } else { "" };
        let sheet = division.sheet;
        let gap = twips(sheet.columns(settings).1);
        let is_cards = settings.cards.grid.is_some();
        let [header, footer] =
            if division.is_lines || is_cards { [0; 2] } else { [sheet.top, sheet.bottom].map(twips) };
        _ = write!(
            self.text,
            "{end}\n\\sectd\\sbk{kind}\\cols{}\\colsx{gap}\\headery{header}\\footery{footer}",
            division.columns
        );
        self.text += if division.has_roman_numbers { "\\pgnlcrm" } else { "\\pgndec" };
        if let Some(folio) = division.first_folio {
            _ = write!(self.text, "\\pgnrestart\\pgnstarts{}", folio.number());
        }
        if is_cards {
            _ = write!(
                self.text,
                "\\margtsxn{}\\margbsxn0\\marglsxn{1}\\margrsxn{1}",
                twips(sheet.top),
                twips(sheet.inner)
            );
        }
        if settings.has_column_rule && division.columns > 1 {
            self.text += "\\linebetcol";
        }
        if division.is_copyright {
            self.text += "\\vertalb";
        }
        self.text +=
            if division.printout.is_right_to_left && !division.is_lines { "\\rtlsect\n" } else { "\n" };
        let sides: &[&str] = match (division.is_lines, self.has_two_sides) {
            (true, _) => &[],
            (_, true) => &["r", "l"],
            _ => &[""],
        };
        for (side, margins) in sides.iter().zip(&division.margins) {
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

    fn row(
        &mut self,
        division: &Division<'_>,
        row: &[Paragraph<'_>],
        place: RowPlace<'_>,
        mut starts: Starts,
    ) -> Result<()> {
        self.encoder.push(&self.text)?;
        self.text.clear();
        if place.is_first && (starts.page || place.height.is_some()) {
            self.tiny_paragraph(std::mem::take(&mut starts.page));
        }
        if self.is_open {
            self.text += "\\par\n";
        }
        self.text += &row_definition(place, division.is_short(row, place.table));
        for cell in filled_cells(row, &[Paragraph::default()], place.table) {
            self.is_open = false;
            for paragraph in cell {
                self.write_paragraph(division, paragraph, std::mem::take(&mut starts), None, true);
            }
            self.text += "\\cell\n";
        }
        self.text += "\\row\n";
        self.is_open = false;
        Ok(())
    }

    fn end_table(&mut self) {
        self.tiny_paragraph(false);
    }
}
