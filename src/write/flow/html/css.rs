//! A format's settings and styles, as a style sheet.

use std::fmt::Write;

use crate::format::{Align, Baseline, Font, Look, Style};
use crate::typeset::Sheet;
use crate::write::flow::inline::printable;
use crate::write::flow::styles::Styles;

/// Signs that could end a string or the sheet, or that an encoding may lack, are given by their numbers.
fn escaped(name: &str) -> String {
    let sign = |sign: char| {
        if sign.is_ascii_alphanumeric() || " -".contains(sign) {
            sign.to_string()
        } else {
            format!("\\{:06x}", u32::from(sign))
        }
    };
    printable(name).chars().map(sign).collect()
}

fn families(fonts: &[Font]) -> String {
    let name = |font: &Font| match font {
        Font::Mono => "monospace".into(),
        Font::Serif => "serif".into(),
        Font::Sans => "sans-serif".into(),
        Font::Family(name) => format!("'{}'", escaped(name)),
    };
    fonts.iter().map(name).collect::<Vec<_>>().join(", ")
}

/// The declarations that turn `inherited` into `look`.
pub fn look(look: Look, inherited: Look, styles: &Styles<'_>) -> String {
    let choose = |is_on, on, off| if is_on { on } else { off };
    let [red, green, blue] = look.color.unwrap_or_default();
    let baseline = match look.baseline {
        Baseline::Normal => "baseline",
        Baseline::Raised => "super; font-size: 70%; line-height: 0",
        Baseline::Lowered => "sub; font-size: 70%; line-height: 0",
    };
    let declarations = [
        (look.font != inherited.font, format!("font-family: {}", families(styles.fonts(look.font)))),
        (
            look.is_bold != inherited.is_bold,
            format!("font-weight: {}", choose(look.is_bold, "bold", "normal")),
        ),
        (
            look.is_italic != inherited.is_italic,
            format!("font-style: {}", choose(look.is_italic, "italic", "normal")),
        ),
        (
            look.is_small_caps != inherited.is_small_caps,
            format!("font-variant-caps: {}", choose(look.is_small_caps, "small-caps", "normal")),
        ),
        (look.baseline != inherited.baseline, format!("vertical-align: {baseline}")),
        (look.size != inherited.size, format!("font-size: {}rem", look.scale())),
        (
            look.color != inherited.color && look.color.is_some(),
            format!("color: #{red:02x}{green:02x}{blue:02x}"),
        ),
    ];
    declarations
        .into_iter()
        .filter(|&(differs, _)| differs)
        .map(|(_, declaration)| declaration + "; ")
        .collect()
}

fn block(style: &Style, styles: &Styles<'_>, font_size: f32) -> String {
    let lengths = [style.space_before, style.space_after, style.indent, styles.layout.hang(Some(style))];
    let [before, after, indent, hang] =
        lengths.map(|length| (length.points(font_size) / font_size * 100.0).round() / 100.0);
    let align = match style.align {
        Align::Start => "start",
        Align::Justify if styles.layout.settings.hyphenates => "justify; hyphens: auto",
        Align::Justify => "justify",
        Align::Center => "center",
        Align::End => "end",
    };
    format!(
        "margin-block: min({before}rem, var(--most-space)) {after}rem; padding-inline-start: {}rem; text-indent: -{hang}rem; text-align: {align}; ",
        indent + hang
    )
}

pub fn sheet(styles: &Styles<'_>, sheet: &Sheet) -> String {
    let settings = &styles.layout.settings;
    let mut css =
        format!("{}body {{ font-family: {}; }}\n", include_str!("page.css"), families(styles.fonts(None)));
    for named in &styles.list {
        let block =
            if named.is_for_paragraphs { block(named.style, styles, sheet.font_size) } else { String::new() };
        let hyphens = if ["headword", "subheadword", "form"].contains(&named.id.as_str()) {
            "hyphens: manual; "
        } else {
            ""
        };
        _ = writeln!(
            css,
            ".{} {{ {block}{}{hyphens}}}",
            escaped(&named.id),
            look(named.style.styling.look, Look::default(), styles)
        );
    }
    let Sheet { width, height, top, outer, bottom, inner, font_size, line_height, .. } = *sheet;
    let columns = settings.columns;
    let (_, gap) = sheet.columns(settings);
    let rule = if settings.has_column_rule { " column-rule: thin solid;" } else { "" };
    _ = writeln!(
        css,
        "@page {{ size: {width:.1}pt {height:.1}pt; margin: {top:.1}pt {outer:.1}pt {bottom:.1}pt {inner:.1}pt; @bottom-center {{ content: counter(page); }} }}"
    );
    _ = writeln!(
        css,
        "@media print {{\n  html {{ font-size: {font_size:.2}pt; }}\n  .dictprint-lines {{ line-height: {:.2}pt; }}",
        line_height * 0.97
    );
    css + &format!(
        "  .dictprint-entries {{ column-count: var(--columns, {columns}); column-gap: {gap:.1}pt;{rule} }}\n}}\n"
    )
}
