//! A Word file, with named styles and with fields that stay true when it is edited.

mod package;
mod properties;

use std::fmt::Write;
use std::sync::Arc;

use foldhash::HashMap;

use super::inline::{self, Inline, escaped};
use super::styles::Styles;
use super::{Division, FlowWriter, Starts, has_two_sides, twips};
use crate::compose::{Book, Paragraph, ParagraphKind, Run};
use crate::diagnostic::Result;
use crate::format::{Look, Section};
use crate::language::LanguageTag;
use package::Package;
use properties::NAMESPACES;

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
    runs: HashMap<(Run, Look, bool), String>,
    /// The id of each picture's part, by the address of its bytes.
    pictures: HashMap<usize, String>,
    drawings: usize,
}

pub fn render(books: &[Book<'_>]) -> Result<Vec<u8>> {
    let printout = &books[0].main;
    let has_two_sides = has_two_sides(&books[0]);
    let mut docx = Docx {
        package: Package::new()?,
        styles: Styles::new(books),
        has_two_sides,
        xml: format!("<w:document {NAMESPACES}><w:body>"),
        last_properties: None,
        section: None,
        runs: HashMap::default(),
        pictures: HashMap::default(),
        drawings: 0,
    };
    super::write(books, &mut docx)?;
    let last = docx.section.take().unwrap_or_default();
    docx.package.write_document(&format!("{}{last}</w:body></w:document>", docx.xml))?;

    let (settings, sheet) = (&printout.layout.settings, super::sheet(&books[0])?);
    let switches = [
        (settings.is_facing, "<w:mirrorMargins/>"),
        (settings.hyphenates && printout.layout.has_paragraphs, "<w:autoHyphenation/>"),
        (has_two_sides, "<w:evenAndOddHeaders/>"),
    ];
    let switches: String =
        switches.into_iter().filter(|&(is_on, _)| is_on).map(|(_, element)| element).collect();
    let mode = r#"<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>"#;
    docx.package.add("settings", format!("<w:settings {NAMESPACES}>{switches}{mode}</w:settings>"));
    docx.package.add("styles", properties::styles(&docx.styles, &sheet, LanguageTag::new(printout.language)));
    docx.package.add("fontTable", properties::font_table(&docx.styles));
    docx.package.finish(printout)
}

impl Docx<'_> {
    fn end_section(&mut self, properties: &str) {
        match self.last_properties.take() {
            Some(end) => self.xml.insert_str(end, properties),
            None => _ = write!(self.xml, "<w:p><w:pPr>{properties}</w:pPr></w:p>"),
        }
    }

    fn margins(&mut self, division: &Division<'_>) -> String {
        let (body, mut references) = ((std::mem::take(&mut self.xml), self.last_properties), String::new());
        for (side, margins) in
            ["default", "even"].into_iter().zip(&division.margins).take(1 + usize::from(self.has_two_sides))
        {
            for ((kind, root, section), paragraphs) in
                [("header", "hdr", Section::Head), ("footer", "ftr", Section::Foot)].into_iter().zip(margins)
            {
                paragraphs.iter().for_each(|paragraph| {
                    self.write_paragraph(division, paragraph, Starts::default(), Some(section))
                });
                let empty = if paragraphs.is_empty() {
                    r#"<w:p><w:pPr><w:spacing w:line="20" w:lineRule="exact"/></w:pPr></w:p>"#
                } else {
                    ""
                };
                let id = self.package.add(
                    kind,
                    format!("<w:{root} {NAMESPACES}>{}{empty}</w:{root}>", std::mem::take(&mut self.xml)),
                );
                _ = write!(references, r#"<w:{kind}Reference w:type="{side}" r:id="{id}"/>"#);
            }
        }
        (self.xml, self.last_properties) = body;
        references
    }

    fn write_paragraph(
        &mut self,
        division: &Division<'_>,
        paragraph: &Paragraph<'_>,
        starts: Starts,
        margin: Option<Section>,
    ) {
        let (arrangement, inlines) = inline::arrange(paragraph, division, margin);
        let (named, font_size) =
            (paragraph.style.map(|style| self.styles.get(style, true)), division.sheet.font_size);
        let (outer, indent) = named
            .map(|named| (named.style.styling.look, named.style.indent.points(font_size)))
            .unwrap_or_default();
        let level = division.outline_level(paragraph);
        self.xml += "<w:p><w:pPr>";
        named.into_iter().for_each(|named| self.xml.extend([r#"<w:pStyle w:val=""#, &named.id, r#""/>"#]));
        self.xml += if level.is_some() || matches!(paragraph.kind, ParagraphKind::Picture(_)) {
            "<w:keepNext/>"
        } else {
            ""
        };
        self.xml += if starts.page { "<w:pageBreakBefore/>" } else { "" };
        properties::paragraph(&mut self.xml, &arrangement, indent, paragraph.is_right_to_left, level);
        self.last_properties = Some(self.xml.len());
        self.xml += "</w:pPr>";
        if let Some(entry) = starts.entry.filter(|_| starts.is_target) {
            _ = write!(
                self.xml,
                r#"<w:bookmarkStart w:id="{entry}" w:name="entry{}"/><w:bookmarkEnd w:id="{entry}"/>"#,
                entry + 1
            );
        }
        if let ParagraphKind::Picture(number) = paragraph.kind {
            self.picture(division, number, &paragraph.text);
        } else {
            for linked in inlines.chunk_by(|one, next| one.link() == next.link()) {
                let link = linked[0].link();
                link.into_iter()
                    .for_each(|entry| _ = write!(self.xml, r#"<w:hyperlink w:anchor="entry{}">"#, entry + 1));
                linked.iter().for_each(|&inline| self.inline(inline, outer, font_size));
                self.xml += if link.is_some() { "</w:hyperlink>" } else { "" };
            }
        }
        self.xml += "</w:p>";
    }

    fn inline(&mut self, inline: Inline<'_>, outer: Look, font_size: f32) {
        let mut write = |run: Run, is_right_to_left: bool, content: &[&str]| {
            let key = (Run { link: None, ..run }, outer, is_right_to_left);
            let properties = self
                .runs
                .entry(key)
                .or_insert_with(|| properties::run(run, outer, is_right_to_left, &self.styles, font_size));
            self.xml
                .extend(["<w:r>", properties].into_iter().chain(content.iter().copied()).chain(["</w:r>"]));
        };
        let plain = Run { look: outer, ..Run::default() };
        match inline {
            Inline::Text { text, run, is_right_to_left } => {
                write(run, is_right_to_left, &[r#"<w:t xml:space="preserve">"#, &escaped(text), "</w:t>"])
            }
            Inline::Tab(_) => write(plain, false, &["<w:tab/>"]),
            Inline::LineBreak => write(plain, false, &["<w:br/>"]),
            // It has no stored result: a program that cannot work it out would show that on every page.
            Inline::Field(field, run) => {
                let instruction = self.styles.instruction(field);
                let instruction = format!(
                    r#"<w:instrText xml:space="preserve"> {} </w:instrText>"#,
                    html_escape::encode_text(&instruction)
                );
                let [begin, separate, end] = ["begin", "separate", "end"]
                    .map(|kind| format!(r#"<w:fldChar w:fldCharType="{kind}"/>"#));
                [begin, instruction, separate, end].iter().for_each(|content| write(run, false, &[content]));
            }
        }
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
        let (references, sheet, settings) =
            (self.margins(division), division.sheet, &division.printout.layout.settings);
        let [width, height, margin, gutter, gap] =
            [sheet.width, sheet.height, sheet.margin, sheet.gutter, sheet.columns(settings).1].map(twips);
        // Head and foot begin at the margin, as in the PDF, and push the text aside.
        let edge = if division.is_lines { 0 } else { margin };
        let paper = format!(
            r#"<w:pgSz w:w="{width}" w:h="{height}"{}/><w:pgMar w:top="{margin}" w:right="{margin}" w:bottom="{margin}" w:left="{margin}" w:header="{edge}" w:footer="{edge}" w:gutter="{gutter}"/>"#,
            if width > height { r#" w:orient="landscape""# } else { "" }
        );
        let start =
            division.first_folio.map(|folio| format!(r#" w:start="{}""#, folio.number())).unwrap_or_default();
        let numbers = format!(
            r#"<w:pgNumType w:fmt="{}"{start}/>"#,
            if division.has_roman_numbers { "lowerRoman" } else { "decimal" }
        );
        let kind = match (division.is_continuous, settings.is_facing && !division.is_lines) {
            (true, _) => "continuous",
            (_, true) => "oddPage",
            (_, false) => "nextPage",
        };
        let direction =
            if division.printout.is_right_to_left && !division.is_lines { "<w:bidi/>" } else { "" };
        let columns = format!(r#"<w:cols w:num="{}" w:space="{gap}"/>"#, division.columns);
        self.section = Some(format!(
            r#"<w:sectPr>{references}<w:type w:val="{kind}"/>{paper}{numbers}{columns}{direction}</w:sectPr>"#
        ));
        Ok(())
    }

    fn paragraph(
        &mut self,
        division: &Division<'_>,
        paragraph: &Paragraph<'_>,
        starts: Starts,
    ) -> Result<()> {
        if self.xml.len() > CHUNK {
            self.package.write_document(&self.xml)?;
            self.xml.clear();
        }
        self.write_paragraph(division, paragraph, starts, None);
        Ok(())
    }

    fn table(&mut self, division: &Division<'_>, rows: &[Vec<Paragraph<'_>>], widths: &[f32]) -> Result<()> {
        let rule = |edge| format!(r#"<w:{edge} w:val="single" w:sz="4" w:space="0" w:color="auto"/>"#);
        let grid: String =
            widths.iter().map(|&width| format!(r#"<w:gridCol w:w="{}"/>"#, twips(width))).collect();
        let direction = if rows.iter().flatten().next().is_some_and(|cell| cell.is_right_to_left) {
            "<w:bidiVisual/>"
        } else {
            ""
        };
        let (width, borders) = (twips(widths.iter().sum()), rule("top") + &rule("bottom"));
        _ = write!(
            self.xml,
            r#"<w:tbl><w:tblPr>{direction}<w:tblW w:w="{width}" w:type="dxa"/><w:tblBorders>{borders}</w:tblBorders></w:tblPr><w:tblGrid>{grid}</w:tblGrid>"#
        );
        for (number, row) in rows.iter().enumerate() {
            self.xml += if number == 0 { "<w:tr><w:trPr><w:tblHeader/></w:trPr>" } else { "<w:tr>" };
            for (cell, &width) in row.iter().zip(widths) {
                _ = write!(
                    self.xml,
                    r#"<w:tc><w:tcPr><w:tcW w:w="{}" w:type="dxa"/></w:tcPr>"#,
                    twips(width)
                );
                self.write_paragraph(division, cell, Starts::default(), None);
                self.xml += "</w:tc>";
            }
            self.xml += "</w:tr>";
        }
        self.xml += "</w:tbl>";
        self.paragraph(division, &Paragraph::default(), Starts::default())
    }
}
