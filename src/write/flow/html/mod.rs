//! One web page that needs no other file.

mod css;

use std::fmt::Write;

use base64::Engine;
use foldhash::HashMap;

use super::division::{Division, FlowWriter, RowPlace, Starts, filled_cells};
use super::inline::{self, Inline, TabStop, WordField, escaped};
use super::styles::Styles;
use crate::compose::{Book, Link, PageKind, Paragraph, ParagraphKind, Run};
use crate::diagnostic::Result;
use crate::encoding::Encoding;
use crate::format::{Baseline, ImprintKey, Look, Rules};
use crate::language::LanguageTag;
use crate::write::encoder::Encoder;

struct Html<'a, 'e> {
    encoder: &'a mut Encoder<'e>,
    styles: Styles<'a>,
    language: Option<LanguageTag>,
    is_right_to_left: bool,
    text: String,
    /// What closes the section that is being written.
    end: &'static str,
    has_title: bool,
    /// The tags around each kind of run, in a paragraph of each look.
    runs: HashMap<(Run, Look, bool), [String; 2]>,
}

pub fn print(books: &[Book<'_>], encoder: &mut Encoder<'_>) -> Result<()> {
    let printout = &books[0].main;
    let styles = Styles::new(books);
    let language = LanguageTag::new(printout.language);
    let is_right_to_left = printout.is_right_to_left && printout.layout.has_paragraphs;
    // A browser knows no DOS code page, and tells UTF-16 by its mark alone.
    let charset = encoder.encoding.and_then(Encoding::web_name).unwrap_or("utf-8");
    encoder.encoding = encoder.encoding.filter(|encoding| encoding.web_name().is_some());
    encoder.writes_references = true;
    let author = match escaped(printout.imprint.get(ImprintKey::Author)).as_ref() {
        "" => String::new(),
        name => format!("<meta name=\"author\" content=\"{name}\">\n"),
    };
    let text = format!(
        "{}<!DOCTYPE html>\n<html lang=\"{}\"{}>\n<head>\n<meta charset=\"{}\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{}</title>\n{author}<style>\n{}</style>\n</head>\n<body>\n",
        if charset.starts_with("UTF-16") { "\u{FEFF}" } else { "" },
        language.map(|language| language.to_string()).unwrap_or_default(),
        if is_right_to_left { " dir=\"rtl\"" } else { "" },
        charset.to_lowercase(),
        escaped(printout.name),
        css::sheet(&styles, &super::sheet(&books[0])?),
    );
    let mut html = Html {
        encoder,
        styles,
        language,
        is_right_to_left,
        text,
        end: "",
        has_title: false,
        runs: HashMap::default(),
    };
    super::write(books, &mut html)?;
    html.encoder.push(&format!("{}{}</body>\n</html>\n", html.text, html.end))
}

impl Html<'_, '_> {
    fn write_paragraph(&mut self, division: &Division<'_>, paragraph: &Paragraph<'_>, starts: Starts) {
        let (mut arrangement, mut inlines) = inline::arrange(paragraph, division, None);
        // A web page has no page numbers, so a line of the contents is only its link.
        if inlines.iter().any(|inline| inline.link().is_some())
            && matches!(inlines.last(), Some(Inline::Field(WordField::PageOf(_), _)))
        {
            inlines.truncate(
                inlines.iter().position(|inline| matches!(inline, Inline::Tab(_))).unwrap_or(inlines.len()),
            );
            arrangement.stops.clear();
        }
        if arrangement.is_rule {
            return self.text.push_str("<hr>\n");
        }
        let is_title = division.kind == PageKind::Bare
            && !division.is_lines
            && !paragraph.is_blank()
            && paragraph.cell.is_none()
            && !matches!(paragraph.kind, ParagraphKind::Picture(_))
            && !self.has_title;
        self.has_title |= is_title;
        let tag = division.outline_level(paragraph).map_or(if is_title { "h1" } else { "p" }, |level| {
            ["h2", "h3", "h4"][usize::from(level.min(3) - 1)]
        });
        let named = paragraph.style.map(|style| self.styles.get(style, true));
        let (outer, indent) = named
            .map(|named| (named.style.styling.look, named.style.indent.points(division.sheet.font_size)))
            .unwrap_or_default();
        let is_row = arrangement.stops.iter().any(|stop| stop.leader.is_some());
        let classes = [
            named.map(|named| named.id.as_str()),
            is_row.then_some("dictprint-row"),
            starts.page.then_some("dictprint-page"),
        ];
        let entry = starts.entry.map(|entry| id_of(division, Link::Entry(entry)));
        let group = starts.group.map(|group| format!("group-{}", group + 1));
        let cited =
            [starts.anchor, starts.cited_group].into_iter().flatten().map(|place| id_of(division, place));
        let mut ids = entry.into_iter().chain(group).chain(cited);
        let length =
            |points: f32| format!("min({:.2}rem, var(--widest-cell))", points / division.sheet.font_size);

        self.text.extend(["<", tag]);
        let classes = classes.into_iter().flatten().collect::<Vec<_>>().join(" ");
        let placing = match arrangement.hang {
            _ if arrangement.is_centred => "text-align: center".into(),
            _ if arrangement.is_at_end => "text-align: end".into(),
            Some(hang) => format!(
                "padding-inline-start: {0}; text-indent: calc({1} - {0})",
                length(hang),
                length(indent)
            ),
            None => String::new(),
        };
        let direction = match paragraph.is_right_to_left {
            own if own == self.is_right_to_left && paragraph.cell.is_none() => "",
            true => "rtl",
            false => "ltr",
        };
        for (name, value) in [
            ("id", &*ids.next().unwrap_or_default()),
            ("class", &classes),
            ("style", &placing),
            ("dir", direction),
        ] {
            if !value.is_empty() {
                self.text.extend([" ", name, "=\"", value, "\""]);
            }
        }
        self.text += ">";
        ids.for_each(|id| _ = write!(self.text, "<span id=\"{id}\"></span>"));
        if let ParagraphKind::Picture(number) = paragraph.kind {
            self.picture(division, number, &paragraph.text);
        } else {
            // Where the text since the last tab begins: in the page, and in points.
            let mut cell = (self.text.len(), indent);
            let same_run = |one: &Inline<'_>, next: &Inline<'_>| matches!((one, next), (Inline::Text { run, .. }, Inline::Text { run: other, .. }) if run == other);
            for inlines in inlines.chunk_by(same_run) {
                match inlines[0] {
                    Inline::Text { run, .. } => {
                        self.run(division, inlines, run, outer, paragraph.is_right_to_left)
                    }
                    Inline::LineBreak => {
                        self.text += "<br>";
                        cell = (self.text.len(), arrangement.hang.unwrap_or_default());
                    }
                    Inline::Tab(TabStop { leader: Some(sign), .. }) => {
                        let rule = if sign == ' ' { "" } else { " style=\"border-bottom: 1px dotted\"" };
                        _ = write!(self.text, "<span class=\"dictprint-fill\"{rule}> </span>");
                    }
                    Inline::Tab(TabStop { position, .. }) => {
                        let width = format!("calc({} - {})", length(position), length(cell.1));
                        self.text.insert_str(
                            cell.0,
                            &format!("<span class=\"dictprint-cell\" style=\"min-width: {width}\">"),
                        );
                        self.text += " </span>";
                        cell = (self.text.len(), position);
                    }
                    Inline::Field(WordField::PageOf(place), _) => {
                        _ = write!(self.text, "<a href=\"#{}\">→</a>", id_of(division, place))
                    }
                    Inline::Field(..) => {}
                }
            }
            self.text += if paragraph.text.is_empty() && !division.is_lines { "<br>" } else { "" };
        }
        self.text.extend(["</", tag, ">\n"]);
    }

    fn run(
        &mut self,
        division: &Division<'_>,
        inlines: &[Inline<'_>],
        run: Run,
        outer: Look,
        is_right_to_left: bool,
    ) {
        let key = (Run { link: None, ..run }, outer, is_right_to_left);
        let [start, end] = self.runs.entry(key).or_insert_with(|| {
            let named = run.name.map(|style| self.styles.get(style, false));
            let mut inherited = named.map(|named| named.style.styling.look).unwrap_or_default().within(outer);
            // What HTML has an element for is written as that.
            let mut elements = Vec::new();
            for (name, is_on, was_on) in [
                ("b", run.look.is_bold, &mut inherited.is_bold),
                ("i", run.look.is_italic, &mut inherited.is_italic),
            ] {
                if is_on && !*was_on {
                    elements.push(name);
                    *was_on = true;
                }
            }
            if run.look.baseline != inherited.baseline && run.look.baseline != Baseline::Normal {
                elements.push(if run.look.baseline == Baseline::Raised { "sup" } else { "sub" });
                inherited.baseline = run.look.baseline;
            }
            let attributes = [
                ("class", named.map(|named| named.id.clone())),
                ("lang", run.language.filter(|&own| Some(own) != self.language).map(|own| own.to_string())),
                ("dir", run.is_counterflow.then(|| if is_right_to_left { "ltr" } else { "rtl" }.into())),
                (
                    "style",
                    Some(css::look(run.look, inherited, &self.styles)).filter(|style| !style.is_empty()),
                ),
            ];
            let attributes: String = attributes
                .into_iter()
                .filter_map(|(name, value)| Some(format!(" {name}=\"{}\"", value?)))
                .collect();
            let span = (!attributes.is_empty()).then_some(("span", attributes.as_str()));
            let tags: Vec<_> = span.into_iter().chain(elements.into_iter().map(|name| (name, ""))).collect();
            [
                tags.iter().map(|(name, attributes)| format!("<{name}{attributes}>")).collect(),
                tags.iter().rev().map(|(name, _)| format!("</{name}>")).collect(),
            ]
        });
        if let Some(place) = run.link {
            _ = write!(self.text, "<a href=\"#{}\">", id_of(division, place));
        }
        self.text += start;
        for inline in inlines {
            if let Inline::Text { text, .. } = inline {
                self.text += &escaped(text);
            }
        }
        self.text.extend([end.as_str(), if run.link.is_some() { "</a>" } else { "" }]);
    }

    fn picture(&mut self, division: &Division<'_>, number: u32, description: &str) {
        let (picture, sheet) = (&division.printout.pictures[number], division.sheet);
        let width = picture.size(division.column_width(), sheet.text_height()).0 / sheet.font_size;
        _ = write!(
            self.text,
            "<img alt=\"{}\" style=\"width: {width:.1}rem\" src=\"data:image/{};base64,",
            escaped(description),
            picture.kind.name()
        );
        base64::engine::general_purpose::STANDARD.encode_string(&*picture.bytes, &mut self.text);
        self.text += "\">";
    }
}

impl FlowWriter for Html<'_, '_> {
    fn begin(&mut self, division: &Division<'_>) -> Result<()> {
        let class = match division {
            Division { is_lines: true, .. } => " class=\"dictprint-lines\"",
            Division { is_continuous: true, .. } => " class=\"dictprint-continuous\"",
            _ => "",
        };
        _ = writeln!(self.text, "{}<section{class}>", self.end);
        self.end = "</section>\n";
        if division.holds_entries {
            let groups = division
                .printout
                .groups
                .iter()
                .zip(division.first_group + 1..)
                .filter(|(group, _)| !group.heading.is_empty());
            let links: String = groups
                .map(|(group, number)| {
                    format!("<a href=\"#group-{number}\">{}</a>\n", escaped(&group.heading))
                })
                .collect();
            if !links.is_empty() {
                self.text.extend(["<nav>\n", &links, "</nav>\n"]);
            }
            self.text += "<div class=\"dictprint-entries\"";
            if division.columns != self.styles.layout.settings.columns {
                _ = write!(self.text, " style=\"--columns: {}\"", division.columns);
            }
            self.text += ">\n";
            self.end = "</div>\n</section>\n";
        }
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
        self.write_paragraph(division, paragraph, starts);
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
        let table = place.table;
        if place.is_first {
            let rules = match table.rules {
                Rules::None => "none",
                Rules::Head => "head",
                Rules::Rows => "rows",
                Rules::All => "all",
            };
            let page = if std::mem::take(&mut starts.page) { " dictprint-page" } else { "" };
            let direction = if table.is_right_to_left { "rtl" } else { "ltr" };
            let width: f32 = table.widths.iter().sum();
            let padding = table.padding / division.sheet.font_size;
            _ = writeln!(
                self.text,
                "<table class=\"dictprint-rules-{rules}{page}\" dir=\"{direction}\" style=\"width: {:.0}%; --padding: {padding:.2}rem\">",
                100.0 * width / table.room.width
            );
            self.text.extend(
                table.widths.iter().map(|own| format!("<col style=\"width: {:.1}%\">", 100.0 * own / width)),
            );
        }
        self.text += if place.is_head && place.is_first { "<thead><tr" } else { "<tr" };
        if place.is_shaded {
            self.text += " class=\"dictprint-shaded\"";
        }
        if let Some(height) = place.height {
            _ = write!(self.text, " class=\"dictprint-cards\" style=\"height: {height:.1}pt\"");
        }
        self.text += ">";
        let tag = if place.is_head { "th" } else { "td" };
        for (column, cell) in filled_cells(row, &[Paragraph::default()], table).enumerate() {
            self.text.extend([
                "<",
                tag,
                if table.folds.contains(&column) { " class=\"dictprint-fold\">" } else { ">" },
            ]);
            for paragraph in cell {
                self.write_paragraph(division, paragraph, std::mem::take(&mut starts));
            }
            self.text.extend(["</", tag, ">"]);
        }
        self.text += if place.is_head && place.is_first { "</tr></thead>\n" } else { "</tr>\n" };
        Ok(())
    }

    fn end_table(&mut self) {
        self.text += "</table>\n";
    }
}

/// The id of a place in the page.
fn id_of(division: &Division<'_>, place: Link) -> String {
    match place {
        Link::Entry(entry) => format!("entry-{}", entry + 1),
        _ => division.bookmark(place),
    }
}
