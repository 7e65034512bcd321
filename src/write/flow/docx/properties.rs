//! Word's XML for the look of runs, paragraphs and styles. The order of the elements is prescribed.

use std::fmt::Write;

use crate::compose::Run;
use crate::format::{Align, Baseline, Look, Style};
use crate::language::LanguageTag;
use crate::typeset::Sheet;
use crate::write::flow::inline::{Arrangement, escaped};
use crate::write::flow::styles::Styles;
use crate::write::flow::twips;

pub const NAMESPACES: &str = r#"xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships""#;

fn font(name: &str) -> String {
    format!(r#"<w:rFonts w:ascii="{0}" w:hAnsi="{0}" w:eastAsia="{0}" w:cs="{0}"/>"#, escaped(name))
}

fn size(points: f32) -> String {
    format!(r#"<w:sz w:val="{0}"/><w:szCs w:val="{0}"/>"#, ((points * 2.0 + 0.01) as u32).max(2))
}

/// What turns `inherited` into `look`. Where two styles set bold or italic they cancel, so those in `restated` are given again.
fn look(look: Look, inherited: Look, restated: [bool; 3], styles: &Styles<'_>, font_size: f32) -> String {
    let mut xml = String::new();
    if look.font != inherited.font {
        xml += &font(&styles.word_font(look.font).name);
    }
    let toggles = [
        (["b", "bCs"].as_slice(), look.is_bold, inherited.is_bold),
        (&["i", "iCs"], look.is_italic, inherited.is_italic),
        (&["smallCaps"], look.is_small_caps, inherited.is_small_caps),
    ];
    for ((names, is_on, was_on), is_restated) in toggles.into_iter().zip(restated) {
        if is_on != was_on || is_restated {
            for name in names {
                _ = write!(xml, "<w:{name}{}/>", if is_on { "" } else { r#" w:val="0""# });
            }
        }
    }
    if let Some([red, green, blue]) = look.color
        && look.color != inherited.color
    {
        _ = write!(xml, r#"<w:color w:val="{red:02X}{green:02X}{blue:02X}"/>"#);
    }
    if look.size != inherited.size {
        xml += &size(font_size * look.scale());
    }
    if look.baseline != inherited.baseline {
        let name = match look.baseline {
            Baseline::Normal => "baseline",
            Baseline::Raised => "superscript",
            Baseline::Lowered => "subscript",
        };
        _ = write!(xml, r#"<w:vertAlign w:val="{name}"/>"#);
    }
    xml
}

/// Word keeps three languages for a run, and takes the one for its script.
fn language(tag: LanguageTag) -> String {
    let others = match tag.likely_script().as_ref().map(|script| script.as_str()) {
        Some("Hans" | "Hant" | "Jpan" | "Kore") => format!(r#" w:eastAsia="{tag}""#),
        Some("Latn" | "Cyrl" | "Grek") | None => String::new(),
        Some(_) => format!(r#" w:bidi="{tag}""#),
    };
    format!(r#"<w:lang w:val="{tag}"{others}/>"#)
}

/// Word has a second set of properties for some scripts, and uses it only for a run that says so.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ScriptKind {
    Simple,
    Complex,
    RightToLeft,
}

/// Whether `text` has letters of India, Sri Lanka, Thailand, Laos, Tibet, Myanmar or Cambodia.
pub fn is_complex_script(text: &str) -> bool {
    !text.is_ascii()
        && text.contains(|letter| matches!(letter, '\u{900}'..='\u{109F}' | '\u{1780}'..='\u{17FF}'))
}

/// For a run in a paragraph whose style has the look `outer`.
pub fn run(run: Run, outer: Look, script: ScriptKind, styles: &Styles<'_>, font_size: f32) -> String {
    let named = run.name.map(|style| styles.get(style, false));
    let own = named.map(|named| named.style.styling.look).unwrap_or_default();
    let restated = [
        own.is_bold && outer.is_bold,
        own.is_italic && outer.is_italic,
        own.is_small_caps && outer.is_small_caps,
    ];
    let xml = named.map(|named| format!(r#"<w:rStyle w:val="{}"/>"#, named.id)).unwrap_or_default()
        + &look(run.look, own.within(outer), restated, styles, font_size)
        + match script {
            ScriptKind::Simple => "",
            ScriptKind::Complex => "<w:cs/>",
            ScriptKind::RightToLeft => "<w:rtl/>",
        }
        + &run.language.map(language).unwrap_or_default();
    if xml.is_empty() { xml } else { format!("<w:rPr>{xml}</w:rPr>") }
}

fn indents(first: f32, others: f32) -> String {
    let kind = if first > others { "firstLine" } else { "hanging" };
    format!(r#"<w:ind w:left="{}" w:{kind}="{}"/>"#, twips(others), twips((others - first).abs()))
}

/// What follows a paragraph's style and its page break.
pub fn paragraph(
    xml: &mut String,
    arrangement: &Arrangement,
    indent: f32,
    is_right_to_left: bool,
    outline_level: Option<u8>,
) {
    if arrangement.is_rule {
        *xml += r#"<w:pBdr><w:top w:val="single" w:sz="4" w:space="1" w:color="auto"/></w:pBdr>"#;
    }
    if !arrangement.stops.is_empty() {
        *xml += "<w:tabs>";
        for stop in &arrangement.stops {
            let leader = match stop.leader {
                None | Some(' ') => "none",
                Some('-') => "hyphen",
                Some('_' | '─') => "underscore",
                Some(_) => "dot",
            };
            _ = write!(
                xml,
                r#"<w:tab w:val="{}" w:leader="{leader}" w:pos="{}"/>"#,
                alignment(stop.align),
                twips(stop.position)
            );
        }
        *xml += "</w:tabs>";
    }
    *xml += if is_right_to_left { "<w:bidi/>" } else { "" };
    match arrangement.hang {
        _ if arrangement.is_centred => *xml += r#"<w:ind w:left="0" w:hanging="0"/><w:jc w:val="center"/>"#,
        _ if arrangement.is_at_end => *xml += r#"<w:jc w:val="right"/>"#,
        Some(hang) => *xml += &indents(indent, hang),
        None => {}
    }
    if let Some(level) = outline_level {
        _ = write!(xml, r#"<w:outlineLvl w:val="{}"/>"#, level - 1);
    }
}

/// In a right-to-left paragraph, Word's left is its start.
fn alignment(align: Align) -> &'static str {
    match align {
        Align::Start => "left",
        Align::Justify => "both",
        Align::Center => "center",
        Align::End => "right",
    }
}

fn spacing_and_indents(style: Option<&Style>, styles: &Styles<'_>, font_size: f32) -> String {
    let hang = styles.layout.hang(style).points(font_size);
    let Some(style) = style else {
        return indents(0.0, if styles.layout.has_paragraphs { hang } else { 0.0 });
    };
    let [before, after, indent] =
        [style.space_before, style.space_after, style.indent].map(|length| length.points(font_size));
    let spacing = format!(r#"<w:spacing w:before="{}" w:after="{}"/>"#, twips(before), twips(after));
    format!(r#"{spacing}{}<w:jc w:val="{}"/>"#, indents(indent, indent + hang), alignment(style.align))
}

pub fn styles(styles: &Styles<'_>, sheet: &Sheet, usual_language: Option<LanguageTag>) -> String {
    // A page of lines must not overflow, and paragraphs must make room for tall letters and pictures.
    let (line, rule) = if styles.layout.has_paragraphs {
        (twips(sheet.line_height), "atLeast")
    } else {
        ((sheet.line_height * 20.0 - 0.5) as i32, "exact")
    };
    let mut xml = format!(
        r#"<w:styles {NAMESPACES}><w:docDefaults><w:rPrDefault><w:rPr>{}{}{}</w:rPr></w:rPrDefault><w:pPrDefault><w:pPr><w:spacing w:after="0" w:line="{line}" w:lineRule="{rule}"/></w:pPr></w:pPrDefault></w:docDefaults><w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/><w:pPr><w:widowControl/>{}</w:pPr></w:style>"#,
        font(&styles.word_font(None).name),
        size(sheet.font_size),
        usual_language.map(language).unwrap_or_default(),
        spacing_and_indents(None, styles, sheet.font_size),
    );
    for named in &styles.list {
        let kind = if named.is_for_paragraphs { "paragraph" } else { "character" };
        let is_own = !named.name.starts_with("heading ")
            && !named.name.starts_with("toc ")
            && !["title", "subtitle", "header", "footer", "caption"].contains(&named.name.as_str());
        _ = write!(
            xml,
            r#"<w:style w:type="{kind}" w:customStyle="{}" w:styleId="{}"><w:name w:val="{}"/>"#,
            u8::from(is_own),
            named.id,
            escaped(&named.name)
        );
        if named.is_for_paragraphs {
            let (keep, level) = named
                .outline_level
                .map(|level| ("<w:keepNext/>", format!(r#"<w:outlineLvl w:val="{}"/>"#, level - 1)))
                .unwrap_or_default();
            let spacing = spacing_and_indents(Some(named.style), styles, sheet.font_size);
            _ = write!(
                xml,
                r#"<w:basedOn w:val="Normal"/><w:qFormat/><w:pPr>{keep}{spacing}{level}</w:pPr>"#
            );
        } else {
            xml += "<w:qFormat/>";
        }
        _ = write!(
            xml,
            "<w:rPr>{}</w:rPr></w:style>",
            look(named.style.styling.look, Look::default(), [false; 3], styles, sheet.font_size)
        );
    }
    xml + "</w:styles>"
}
