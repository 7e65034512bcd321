//! A format's styles as Word has them: for paragraphs or for characters, each with a name that is safe in a field.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::division::Division;
use super::inline::{WordField, printable};
use crate::compose::{Book, FURTHER_LANGUAGE};
use crate::format::{Edge, Font, Layout, Length, Node, Style, StyleId};

/// Those that a text uses for its paragraphs, and the level of each heading.
const TEXT_STYLES: [(&str, Option<u8>); 16] = [
    ("heading-1", Some(1)),
    ("heading-2", Some(2)),
    ("heading-3", Some(3)),
    ("body", None),
    ("list-item", None),
    ("quotation", None),
    ("table-cell", None),
    ("code", None),
    ("text-picture", None),
    ("text-caption", None),
    ("half-title", None),
    ("copyright", None),
    ("contents-1", None),
    ("contents-2", None),
    ("abbreviation", None),
    ("alphabet", None),
];
/// Word takes no longer ones.
const LONGEST_FONT_NAME: usize = 31;
const LONGEST_STYLE_NAME: usize = 200;

pub struct Named<'a> {
    pub style: &'a Style,
    pub is_for_paragraphs: bool,
    pub name: String,
    /// Of letters, digits and hyphens.
    pub id: String,
    pub outline_level: Option<u8>,
}

/// Word has no lists of fonts: only a name, and what stands in where that font is missing.
#[derive(Clone)]
pub struct WordFont {
    pub name: String,
    /// One that Windows and macOS both have.
    pub fallback: &'static str,
    pub kind: &'static str,
    /// Those to embed: regular, bold, italic and both.
    pub faces: [Option<Arc<dyn AsRef<[u8]> + Send + Sync>>; 4],
}

pub struct Styles<'a> {
    pub layout: &'a Layout,
    pub list: Vec<Named<'a>>,
    /// For each of the format's styles, where it is in `list` for characters, and for paragraphs.
    places: Vec<[usize; 2]>,
    /// By the style whose fonts they replace.
    embedded: HashMap<Option<StyleId>, WordFont>,
}

impl<'a> Styles<'a> {
    /// All books of a file have the same styles.
    pub fn new(books: &[Book<'a>]) -> Self {
        let layout = books[0].main.layout;
        let mut uses = vec![[false; 2]; layout.styles.len()];
        let mut note = |style: Option<StyleId>, is_for_paragraphs: bool| {
            if let Some(style) = style {
                uses[usize::from(style.0)][usize::from(is_for_paragraphs)] = true;
            }
        };
        let mut letters = Vec::new();
        for part in books.iter().flat_map(|book| &book.parts) {
            let own = part.printout.layout;
            let id_of = |name| own.style_named(name).and_then(|style| style.styling.name);
            for name in ["headword", "form", FURTHER_LANGUAGE] {
                note(id_of(name), false);
            }
            for (name, _) in TEXT_STYLES {
                note(id_of(name), true);
            }
            own.sections.walk(|node| match node {
                Node::Styled(styling, _) => note(styling.name, false),
                Node::Flow(style, _) => note(*style, true),
                _ => {}
            });
            letters.push(own.group_heading_style());
        }
        let mut list = Vec::new();
        let mut places = Vec::new();
        let mut taken: [HashSet<String>; 2] = [
            ["normal", "default paragraph font"].map(String::from).into_iter().collect(),
            ["normal".into()].into_iter().collect(),
        ];
        for (style, [for_characters, for_paragraphs]) in layout.styles.iter().zip(uses) {
            let is_used = for_characters || for_paragraphs;
            let is_spaced = !style.is_flush()
                || style.hang.is_some()
                || [style.space_before, style.space_after] != [Length::default(); 2];
            let for_paragraphs = for_paragraphs || !for_characters && is_spaced;
            let level = TEXT_STYLES
                .into_iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(&style.name))
                .and_then(|(_, level)| level);
            // Word knows its own headings and contents by these names.
            let name = match (level, style.name.strip_prefix("contents-")) {
                (Some(level), _) => format!("heading {level}"),
                (_, Some(level @ ("1" | "2"))) => format!("toc {level}"),
                _ => safe_name(&style.name),
            };
            let id: String =
                name.chars().map(|sign| if sign.is_alphanumeric() { sign } else { '-' }).collect();
            let id = if id.starts_with(char::is_alphabetic) { id } else { format!("style-{id}") };
            let first = list.len();
            let is_for_pdf = style.name.starts_with("cover-") || style.name == "thumb-tab";
            if is_for_pdf && !is_used {
                places.push([0; 2]);
                continue;
            }
            for is_for_paragraphs in [false, true]
                .into_iter()
                .filter(|&kind| if kind { for_paragraphs } else { for_characters || !for_paragraphs })
            {
                let is_letter = letters.contains(&style.styling.name);
                let outline_level = if is_for_paragraphs { level.or(is_letter.then_some(1)) } else { None };
                list.push(Named {
                    style,
                    is_for_paragraphs,
                    name: unique(&name, &mut taken[0]),
                    id: unique(&id, &mut taken[1]),
                    outline_level,
                });
            }
            places.push([first, list.len() - 1]);
        }
        Self { layout, list, places, embedded: HashMap::default() }
    }

    /// Where the style is in [`Self::list`].
    pub fn place(&self, style: StyleId, is_for_paragraphs: bool) -> usize {
        self.places[usize::from(style.0)][usize::from(is_for_paragraphs)]
    }

    pub fn get(&self, style: StyleId, is_for_paragraphs: bool) -> &Named<'a> {
        &self.list[self.place(style, is_for_paragraphs)]
    }

    /// In Word's language of fields.
    pub fn instruction(&self, field: WordField, division: &Division<'_>) -> String {
        match field {
            WordField::PageNumber => "PAGE".into(),
            WordField::PageOf(place) => format!("PAGEREF {} \\h", division.bookmark(place)),
            WordField::GuideWord(style, edge) => format!(
                "STYLEREF \"{}\"{}",
                self.get(style, false).name,
                if edge == Edge::Last { " \\l" } else { "" }
            ),
        }
    }

    /// The fonts of `style`, or else of the format. Lines of its own need one of equal widths.
    pub fn fonts(&self, style: Option<StyleId>) -> &'a [Font] {
        match style {
            _ if !self.layout.has_paragraphs => &[Font::Mono],
            Some(style) => &self.layout.style(style).fonts,
            None => &self.layout.settings.fonts,
        }
    }

    pub fn word_font(&self, style: Option<StyleId>) -> WordFont {
        if let Some(font) = self.embedded.get(&style) {
            return font.clone();
        }
        let fonts = self.fonts(style);
        let (fallback, kind) = match fonts.iter().find(|font| !matches!(font, Font::Family(_))) {
            Some(Font::Mono) => ("Courier New", "modern"),
            Some(Font::Sans) => ("Arial", "swiss"),
            _ => ("Times New Roman", "roman"),
        };
        let name = match fonts.first() {
            Some(Font::Family(name)) => font_name(name),
            _ => fallback.into(),
        };
        WordFont { name, fallback, kind, faces: Default::default() }
    }

    /// Puts the font that a PDF would have in the place of each list, if it may be embedded.
    #[cfg(feature = "pdf")]
    pub fn embed_fonts(&mut self, inventory: &mut crate::font::Inventory) {
        for (style, fonts) in Vec::from_iter(self.all_fonts()) {
            if let Some(family) = inventory.editable_family(fonts) {
                let font =
                    WordFont { name: font_name(&family.name), faces: family.faces, ..self.word_font(style) };
                self.embedded.insert(style, font);
            }
        }
    }

    pub fn has_embedded_fonts(&self) -> bool {
        !self.embedded.is_empty()
    }

    /// Every list of fonts, with the style that it is of.
    pub fn all_fonts(&self) -> impl Iterator<Item = (Option<StyleId>, &'a [Font])> {
        let styles = self.layout.styles.iter().filter_map(|style| style.styling.look.font).map(Some);
        [None].into_iter().chain(styles).map(|style| (style, self.fonts(style)))
    }
}

fn font_name(name: &str) -> String {
    safe_name(name).chars().take(LONGEST_FONT_NAME).collect()
}

fn safe_name(name: &str) -> String {
    let is_special = |sign| matches!(sign, '"' | '\\' | '{' | '}' | ',' | ';' | '“' | '”');
    let safe: String =
        printable(name).replace(is_special, "_").trim().chars().take(LONGEST_STYLE_NAME).collect();
    if safe.is_empty() { "style".into() } else { safe }
}

fn unique(name: &str, taken: &mut HashSet<String>) -> String {
    let numbered = (2..).map(|number| format!("{name}-{number}"));
    [name.to_owned()]
        .into_iter()
        .chain(numbered)
        .find(|name| taken.insert(name.to_lowercase()))
        .unwrap_or_default()
}
