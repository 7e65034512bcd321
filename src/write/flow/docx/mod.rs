//! A Word file, with named styles and with fields that stay true when it is edited.

mod fonts;
mod package;
mod properties;
mod table;

use std::fmt::Write;
use std::sync::Arc;

use foldhash::HashMap;

use super::division::{CONTENTS_FIELD, Division, FlowWriter, RowPlace, Starts, filled_cells};
use super::inline::{self, Inline, escaped};
use super::styles::Styles;
use super::{has_two_sides, twips};
use crate::compose::{Book, Paragraph, ParagraphKind, Run};
use crate::diagnostic::Result;
use crate::format::{Look, Section};
use crate::language::LanguageTag;
use crate::write::Printer;
use package::Package;
use properties::{NAMESPACES, ScriptKind};

/// Bytes of the document that are compressed at a time.
const CHUNK: usize = 64 << 10;
/// The unit of a drawing's size.
const EMUS_PER_POINT: f32 = 12_700.0;

struct Docx<'a> {
    package: Package,
    styles: Styles<'a>,
    has_two_sides: bool,
    xml: String,
    /// Where the properties of the last paragraph end, if nothing else follows it. A section's own go there.
    last_properties: Option<usize>,
    /// The properties of the section that is being written.
    section: Option<String>,
    runs: HashMap<(Run, Look, ScriptKind), String>,
    /// The id of each picture's part, by the address of its bytes.
    pictures: HashMap<usize, String>,
    drawings: usize,
    bookmarks: usize,
}

pub fn render(books: &[Book<'_>], printer: &Printer<'_>) -> Result<Vec<u8>> {
    let printout = &books[0].main;
    let has_two_sides = has_two_sides(&books[0]);
    let mut docx = Docx {
        package: Package::new()?,
        styles: styles_with_fonts(books, printer)?,
        has_two_sides,
        xml: format!("<w:document {NAMESPACES}><w:body>"),
        last_properties: None,
        section: None,
        runs: HashMap::default(),
        pictures: HashMap::default(),
        drawings: 0,
        bookmarks: 0,
    };
    super::write(books, &mut docx)?;
    let last = docx.section.take().unwrap_or_default();
    docx.package.write_document(&format!("{}{last}</w:body></w:document>", docx.xml))?;

    let settings = &printout.layout.settings;
    let sheet = super::sheet(&books[0])?;
    let switches = [
        (docx.styles.has_embedded_fonts(), "<w:embedTrueTypeFonts/>"),
        (settings.is_facing, "<w:mirrorMargins/>"),
        (settings.hyphenates && printout.layout.has_paragraphs, "<w:autoHyphenation/>"),
        (has_two_sides, "<w:evenAndOddHeaders/>"),
        // Only Word knows its pages, so it must work out the contents when it opens the file.
        (books.iter().any(|book| !book.cited_places().is_empty()), r#"<w:updateFields w:val="true"/>"#),
    ];
    let switches: String =
        switches.into_iter().filter(|&(is_on, _)| is_on).map(|(_, element)| element).collect();
    // Without the first, Word stretches a justified line that ends in a line break.
    let mode = r#"<w:compat><w:doNotExpandShiftReturn/><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>"#;
    docx.package.add("settings", format!("<w:settings {NAMESPACES}>{switches}{mode}</w:settings>"));
    docx.package.add("styles", properties::styles(&docx.styles, &sheet, LanguageTag::new(printout.language)));
    let fonts = fonts::table(&docx.styles, &mut docx.package);
    docx.package.add("fontTable", fonts);
    docx.package.finish(printout)
}

#[cfg(feature = "pdf")]
fn styles_with_fonts<'a>(books: &[Book<'a>], printer: &Printer<'_>) -> Result<Styles<'a>> {
    let mut styles = Styles::new(books);
    if styles.layout.settings.embeds_fonts {
        styles.embed_fonts(&mut crate::font::Inventory::new(&printer.options.font_files, printer.host)?);
    }
    Ok(styles)
}

/// Without PDF, the program knows no fonts.
#[cfg(not(feature = "pdf"))]
fn styles_with_fonts<'a>(books: &[Book<'a>], _: &Printer<'_>) -> Result<Styles<'a>> {
    Ok(Styles::new(books))
}

impl Docx<'_> {
    fn end_section(&mut self, properties: &str) {
        match self.last_properties.take() {
            Some(end) => self.xml.insert_str(end, properties),
            None => _ = write!(self.xml, "<w:p><w:pPr>{properties}</w:pPr></w:p>"),
        }
    }

    /// Writes the heads and feet into parts of their own, and returns the references to them.
    fn margins(&mut self, division: &Division<'_>) -> String {
        let body = std::mem::take(&mut self.xml);
        let last_properties = self.last_properties;
        let mut references = String::new();
        let sides: &[&str] = if self.has_two_sides { &["default", "even"] } else { &["default"] };
        for (side, margins) in sides.iter().zip(&division.margins) {
            for ((kind, root, section), paragraphs) in
                [("header", "hdr", Section::Head), ("footer", "ftr", Section::Foot)].into_iter().zip(margins)
            {
                for paragraph in paragraphs {
                    self.write_paragraph(division, paragraph, Starts::default(), Some(section));
                }
                if paragraphs.is_empty() {
                    self.tiny_paragraph(false);
                }
                let id = self.package.add(
                    kind,
                    format!("<w:{root} {NAMESPACES}>{}</w:{root}>", std::mem::take(&mut self.xml)),
                );
                _ = write!(references, r#"<w:{kind}Reference w:type="{side}" r:id="{id}"/>"#);
            }
        }
        self.xml = body;
        self.last_properties = last_properties;
        references
    }

    /// For where Word demands a paragraph.
    fn tiny_paragraph(&mut self, begins_page: bool) {
        self.xml.extend([
            "<w:p><w:pPr>",
            if begins_page { "<w:pageBreakBefore/>" } else { "" },
            r#"<w:spacing w:line="20" w:lineRule="exact"/>"#,
        ]);
        self.last_properties = Some(self.xml.len());
        self.xml += "</w:pPr></w:p>";
    }

    fn write_paragraph(
        &mut self,
        division: &Division<'_>,
        paragraph: &Paragraph<'_>,
        starts: Starts,
        margin: Option<Section>,
    ) {
        let (arrangement, inlines) = inline::arrange(paragraph, division, margin);
        let named = paragraph.style.map(|style| self.styles.get(style, true));
        let font_size = division.sheet.font_size;
        let outer = named.map(|named| named.style.styling.look).unwrap_or_default();
        let indent = named.map_or(0.0, |named| named.style.indent.points(font_size));
        let level = division.outline_level(paragraph);
        self.xml += "<w:p><w:pPr>";
        if let Some(named) = named {
            self.xml.extend([r#"<w:pStyle w:val=""#, &named.id, r#""/>"#]);
        }
        if level.is_some()
            || matches!(paragraph.kind, ParagraphKind::Picture(_))
            || paragraph.cell.is_some_and(|cell| cell.is_head)
        {
            self.xml += "<w:keepNext/>";
        }
        if starts.page {
            self.xml += "<w:pageBreakBefore/>";
        }
        properties::paragraph(&mut self.xml, &arrangement, indent, paragraph.is_right_to_left, level);
        self.last_properties = Some(self.xml.len());
        self.xml += "</w:pPr>";
        for place in starts.places() {
            self.bookmarks += 1;
            _ = write!(
                self.xml,
                r#"<w:bookmarkStart w:id="{0}" w:name="{1}"/><w:bookmarkEnd w:id="{0}"/>"#,
                self.bookmarks,
                division.bookmark(place)
            );
            if let Some(instruction) = division.contents_entry(place) {
                self.field("", &instruction, &["end"]);
            }
        }
        if starts.begins_contents {
            self.field("", CONTENTS_FIELD, &["separate"]);
        }
        if let ParagraphKind::Picture(number) = paragraph.kind {
            self.picture(division, number, &paragraph.text);
        } else {
            for linked in inlines.chunk_by(|one, next| one.link() == next.link()) {
                let link = linked[0].link();
                if let Some(place) = link {
                    _ = write!(self.xml, r#"<w:hyperlink w:anchor="{}">"#, division.bookmark(place));
                }
                for &inline in linked {
                    self.inline(division, inline, outer);
                }
                if link.is_some() {
                    self.xml += "</w:hyperlink>";
                }
            }
        }
        if starts.ends_contents {
            self.xml += r#"<w:r><w:fldChar w:fldCharType="end"/></w:r>"#;
        }
        self.xml += "</w:p>";
    }

    /// Begins a field, and adds the `marks` that follow its instruction.
    fn field(&mut self, properties: &str, instruction: &str, marks: &[&str]) {
        let mark = |kind: &str| format!(r#"<w:r>{properties}<w:fldChar w:fldCharType="{kind}"/></w:r>"#);
        let instruction = html_escape::encode_text(&inline::printable(instruction)).into_owned();
        _ = write!(
            self.xml,
            r#"{}<w:r>{properties}<w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>"#,
            mark("begin")
        );
        self.xml.extend(marks.iter().map(|kind| mark(kind)));
    }

    fn inline(&mut self, division: &Division<'_>, inline: Inline<'_>, outer: Look) {
        let plain = Run { look: outer, ..Run::default() };
        let (run, is_right_to_left, is_complex) = match inline {
            Inline::Text { text, run, is_right_to_left } => {
                (run, is_right_to_left, properties::is_complex_script(text))
            }
            Inline::Field(_, run) => (run, false, false),
            Inline::Tab(_) | Inline::LineBreak => (plain, false, false),
        };
        let script = match (is_right_to_left, is_complex) {
            (true, _) => ScriptKind::RightToLeft,
            (_, true) => ScriptKind::Complex,
            _ => ScriptKind::Simple,
        };
        let properties = self.runs.entry((Run { link: None, ..run }, outer, script));
        let properties = properties
            .or_insert_with(|| properties::run(run, outer, script, &self.styles, division.sheet.font_size));
        match inline {
            Inline::Text { text, .. } => self.xml.extend([
                "<w:r>",
                properties,
                r#"<w:t xml:space="preserve">"#,
                &escaped(text),
                "</w:t></w:r>",
            ]),
            Inline::Tab(_) => self.xml.extend(["<w:r>", properties, "<w:tab/></w:r>"]),
            Inline::LineBreak => self.xml.extend(["<w:r>", properties, "<w:br/></w:r>"]),
            // It has no stored result: a program that cannot work it out would show that on every page.
            Inline::Field(field, _) => {
                let properties = properties.clone();
                self.field(&properties, &self.styles.instruction(field, division), &["separate", "end"]);
            }
        }
    }

    fn flush(&mut self) -> Result<()> {
        if self.xml.len() > CHUNK {
            self.package.write_document(&self.xml)?;
            self.xml.clear();
        }
        Ok(())
    }

    fn picture(&mut self, division: &Division<'_>, number: u32, description: &str) {
        const DRAWING: &str = "http://schemas.openxmlformats.org/drawingml/2006";
        let picture = &division.printout.pictures[number];
        let id = self
            .pictures
            .entry(Arc::as_ptr(&picture.bytes) as usize)
            .or_insert_with(|| self.package.add_picture(picture));
        let (width, height) = picture.size(division.column_width(), division.sheet.text_height());
        let size =
            format!(r#"cx="{}" cy="{}""#, (width * EMUS_PER_POINT) as u32, (height * EMUS_PER_POINT) as u32);
        self.drawings += 1;
        let names =
            format!(r#"id="{0}" name="Picture {0}" descr="{1}""#, self.drawings, escaped(description));
        _ = write!(
            self.xml,
            r#"<w:r><w:drawing><wp:inline xmlns:wp="{DRAWING}/wordprocessingDrawing"><wp:extent {size}/><wp:docPr {names}/><a:graphic xmlns:a="{DRAWING}/main"><a:graphicData uri="{DRAWING}/picture"><pic:pic xmlns:pic="{DRAWING}/picture"><pic:nvPicPr><pic:cNvPr {names}/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip r:embed="{id}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"#
        );
    }
}

impl FlowWriter for Docx<'_> {
    fn begin(&mut self, division: &Division<'_>) -> Result<()> {
        if let Some(last) = self.section.take() {
            self.end_section(&last);
        }
        let references = self.margins(division);
        let sheet = division.sheet;
        let settings = &division.printout.layout.settings;
        let [left, right, gutter] = division.side_margins().map(twips);
        let [width, height, top, bottom] = [sheet.width, sheet.height, sheet.top, sheet.bottom].map(twips);
        let gap = twips(sheet.columns(settings).1);
        // Head and foot begin at the margin, as in the PDF, and push the text aside.
        let has_margins = !division.is_lines && settings.cards.grid.is_none();
        let (header, footer) = if has_margins { (top, bottom) } else { (0, 0) };
        let paper = format!(
            r#"<w:pgSz w:w="{width}" w:h="{height}"{}/><w:pgMar w:top="{top}" w:right="{right}" w:bottom="{bottom}" w:left="{left}" w:header="{header}" w:footer="{footer}" w:gutter="{gutter}"/>"#,
            if width > height { r#" w:orient="landscape""# } else { "" }
        );
        let start =
            division.first_folio.map(|folio| format!(r#" w:start="{}""#, folio.number())).unwrap_or_default();
        let numbers = format!(
            r#"<w:pgNumType w:fmt="{}"{start}/>"#,
            if division.has_roman_numbers { "lowerRoman" } else { "decimal" }
        );
        let kind = match (division.is_continuous, division.begins_on_odd_page()) {
            (true, _) => "continuous",
            (_, true) => "oddPage",
            (_, false) => "nextPage",
        };
        let rule = if settings.has_column_rule && division.columns > 1 { r#" w:sep="1""# } else { "" };
        let columns = format!(r#"<w:cols w:num="{}"{rule} w:space="{gap}"/>"#, division.columns);
        let switches = [
            (division.is_copyright, r#"<w:vAlign w:val="bottom"/>"#),
            (division.printout.is_right_to_left && !division.is_lines, "<w:bidi/>"),
        ];
        let switches: String =
            switches.into_iter().filter(|&(is_on, _)| is_on).map(|(_, element)| element).collect();
        self.section = Some(format!(
            r#"<w:sectPr>{references}<w:type w:val="{kind}"/>{paper}{numbers}{columns}{switches}</w:sectPr>"#
        ));
        Ok(())
    }

    fn paragraph(
        &mut self,
        division: &Division<'_>,
        paragraph: &Paragraph<'_>,
        starts: Starts,
    ) -> Result<()> {
        self.flush()?;
        self.write_paragraph(division, paragraph, starts, None);
        Ok(())
    }

    fn row(
        &mut self,
        division: &Division<'_>,
        row: &[Paragraph<'_>],
        place: RowPlace<'_>,
        mut starts: Starts,
    ) -> Result<()> {
        self.flush()?;
        if place.is_first {
            if starts.page || place.height.is_some() {
                self.tiny_paragraph(std::mem::take(&mut starts.page));
            }
            table::begin_table(&mut self.xml, place);
        }
        table::begin_row(&mut self.xml, place, division.is_short(row, place.table));
        for (column, cell) in filled_cells(row, &[Paragraph::default()], place.table).enumerate() {
            table::begin_cell(&mut self.xml, place, column);
            for paragraph in cell {
                self.write_paragraph(division, paragraph, std::mem::take(&mut starts), None);
            }
            self.xml += "</w:tc>";
        }
        self.xml += "</w:tr>";
        Ok(())
    }

    fn end_table(&mut self) {
        self.xml += "</w:tbl>";
        self.tiny_paragraph(false);
    }
}
