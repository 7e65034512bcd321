//! Turns drawings into the file.

use std::num::NonZero;
use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use krilla::annotation::{Annotation, LinkAnnotation, Target};
use krilla::color::{luma, rgb};
use krilla::configure::{Accessibility, Archival, ConfigurationBuilder};
use krilla::destination::XyzDestination;
use krilla::error::KrillaError;
use krilla::geom::{PathBuilder, Point, Rect, Size, Transform};
use krilla::image::Image;
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use krilla::page::{NumberingStyle, PageLabel, PageSettings};
use krilla::paint::{Fill, Paint, Stroke};
use krilla::surface::{Location, Surface};
use krilla::tagging::{Artifact, ContentTag, Node, SpanTag, Tag, TagGroup, TagTree};
use krilla::text::{Font, GlyphId};
use krilla::{Document, SerializeSettings};

use super::booklet;
use super::drawing::{Bookmark, Bounds, DrawStep, Drawing, GlyphRun, StructureElement, StructureRole};
use crate::compose::Folio;
use crate::diagnostic::{Error, Result, list, option};
use crate::font::{Face, Glyph};
use crate::picture::{ImageKind, Picture};
use crate::project::BookOptions;
use crate::typeset::survey::PagePoint;
use crate::write::PdfStandard;

// In ems.
const IMITATED_BOLD: f32 = 0.03;
const IMITATED_SLANT: f32 = 0.2;

pub enum PdfMessage {
    /// Comes before the first page that has it.
    Face(Arc<Face>),
    Page(Drawing),
    End {
        metadata: Box<Metadata>,
        bookmarks: Vec<Bookmark>,
        is_right_to_left: bool,
    },
}

pub struct PdfWriter {
    document: Document,
    content: PdfContent,
    /// The pages of a booklet, which wait until their number is known.
    held: Option<Vec<Drawing>>,
    pages: usize,
    is_complete: bool,
}

/// What the pages share.
#[derive(Default)]
struct PdfContent {
    is_tagged: bool,
    fonts: HashMap<u16, (Font, Arc<Face>)>,
    images: HashMap<usize, Image>,
    /// The content of the structure's elements, each with its page and its order there.
    tagged: Vec<((usize, u32), StructureElement, Node)>,
    /// In a booklet: for each page, its side of a sheet and its distance from the left edge.
    imposed: HashMap<usize, (usize, f32)>,
}

pub fn failure(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot make the PDF: {cause}")).help("if a font is damaged, try another")
}

fn explained(error: KrillaError) -> Error {
    let KrillaError::Validation(faults) = error else { return failure(error) };
    let name = |(fault, _): &(_, _)| format!("{fault:?}").split('(').next().unwrap_or_default().to_owned();
    let names: std::collections::BTreeSet<String> = faults.iter().map(name).collect();
    Error::new(format!("the PDF cannot meet its standard: {}", list(names, 5)))
        .help(format!("try another font, or leave out {}", option("pdf-standard")))
}

impl PdfWriter {
    pub fn new(options: &BookOptions) -> Result<Self> {
        let mut configuration = ConfigurationBuilder::new();
        for standard in &options.pdf_standards {
            configuration = match standard {
                PdfStandard::Archival => configuration.with_archival_validator(Archival::A2_B),
                PdfStandard::Accessible => configuration.with_accessibility_validator(Accessibility::UA1),
            };
        }
        let is_tagged = super::is_tagged(options);
        let settings = SerializeSettings {
            enable_tagging: is_tagged,
            configuration: configuration.finish().map_err(|cause| failure(format!("{cause:?}")))?,
            pretty: false,
            // A print shop wants black as black, and not as a colour of some profile.
            no_device_cs: false,
            ..SerializeSettings::default()
        };
        Ok(Self {
            document: Document::new_with(settings),
            content: PdfContent { is_tagged, ..PdfContent::default() },
            held: options.booklet.then(Vec::new),
            pages: 0,
            is_complete: false,
        })
    }

    pub fn take(&mut self, message: PdfMessage) -> Result<()> {
        match (message, &mut self.held) {
            (PdfMessage::Face(face), _) => {
                let axes: Vec<_> =
                    face.axes.iter().map(|(tag, value)| (krilla::text::Tag::new(tag), *value)).collect();
                let font = Font::new_variable(face.data.clone().into(), face.index, &axes)
                    .ok_or_else(|| failure("a font cannot be read"))?;
                self.content.fonts.insert(face.number, (font, face));
            }
            (PdfMessage::Page(drawing), Some(held)) => held.push(drawing),
            (PdfMessage::Page(drawing), None) => {
                let label = Some(page_label(drawing.folio));
                self.content.sheet(
                    &mut self.document,
                    drawing.size,
                    label,
                    &[(self.pages, 0.0, &drawing)],
                )?;
                self.pages += 1;
            }
            (PdfMessage::End { metadata, bookmarks, is_right_to_left }, held) => {
                if let Some(held) = held {
                    self.content.booklet(&mut self.document, held, is_right_to_left)?;
                }
                self.document.set_metadata(*metadata);
                if !bookmarks.is_empty() {
                    let mut outline = Outline::new();
                    for node in self.content.outline(&bookmarks) {
                        outline.push_child(node);
                    }
                    self.document.set_outline(outline);
                }
                if self.content.is_tagged {
                    self.document.set_tag_tree(self.content.structure());
                }
                self.is_complete = true;
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Vec<u8>> {
        if self.is_complete { self.document.finish().map_err(explained) } else { Err(given_up()) }
    }
}

pub fn given_up() -> Error {
    failure("it was given up")
}

fn page_label(folio: Folio) -> PageLabel {
    let style =
        if matches!(folio, Folio::Roman(_)) { NumberingStyle::LowerRoman } else { NumberingStyle::Arabic };
    match NonZero::new(folio.number() as u32) {
        None => PageLabel::new(None, Some("0".into()), None),
        number => PageLabel::new(Some(style), None, number),
    }
}

impl PdfContent {
    fn booklet(&mut self, document: &mut Document, pages: &[Drawing], is_right_to_left: bool) -> Result<()> {
        let (width, height) = pages.first().map(|page| page.size).unwrap_or_default();
        for (side, numbers) in booklet::sides(pages.len(), is_right_to_left).enumerate() {
            let halves = numbers
                .into_iter()
                .zip([0.0, width])
                .filter_map(|(number, left)| Some((number, left, pages.get(number)?)));
            let halves: Vec<_> = halves.collect();
            self.imposed.extend(halves.iter().map(|&(number, left, _)| (number, (side, left))));
            self.sheet(document, (2.0 * width, height), None, &halves)?;
        }
        Ok(())
    }

    fn destination(&self, place: PagePoint) -> XyzDestination {
        let (page, left) = self.imposed.get(&place.page).copied().unwrap_or((place.page, 0.0));
        XyzDestination::new(page, Point::from_xy(left + place.left, place.top))
    }

    fn outline(&self, bookmarks: &[Bookmark]) -> Vec<OutlineNode> {
        let (mut nodes, mut rest) = (Vec::new(), bookmarks);
        while let Some((first, later)) = rest.split_first() {
            let (children, mut node);
            (children, rest) =
                later.split_at(later.iter().take_while(|bookmark| bookmark.level > first.level).count());
            node = OutlineNode::new(first.title.clone(), self.destination(first.place));
            self.outline(children).into_iter().for_each(|child| node.push_child(child));
            nodes.push(node);
        }
        nodes
    }

    fn structure(&mut self) -> TagTree {
        self.tagged.sort_by_key(|&(order, ..)| order);
        let (mut tree, mut contents, mut last_level) = (TagTree::new(), self.tagged.drain(..).peekable(), 0);
        while let Some((_, StructureElement { number, role }, first)) = contents.next() {
            let others = std::iter::from_fn(|| contents.next_if(|(_, element, _)| element.number == number));
            let children = [first].into_iter().chain(others.map(|(.., node)| node)).collect();
            tree.push(match role {
                StructureRole::Paragraph => TagGroup::with_children(Tag::P, children),
                StructureRole::Figure(description) => {
                    TagGroup::with_children(Tag::Figure(Some(description.to_string())), children)
                }
                StructureRole::Heading(level, title) => {
                    // No level may be skipped.
                    last_level = level.min(last_level + 1);
                    TagGroup::with_children(
                        Tag::Hn(
                            NonZero::new(last_level.into()).unwrap_or(NonZero::<u16>::MIN),
                            Some(title.to_string()),
                        ),
                        children,
                    )
                }
            });
        }
        tree
    }

    /// One page of the file. Each of `pages` has its number and its distance from the left edge.
    fn sheet(
        &mut self,
        document: &mut Document,
        size: (f32, f32),
        label: Option<PageLabel>,
        pages: &[(usize, f32, &Drawing)],
    ) -> Result<()> {
        let settings =
            PageSettings::from_wh(size.0, size.1).ok_or_else(|| Error::new("the paper has no size"))?;
        let mut sheet =
            document.start_page_with(label.into_iter().fold(settings, PageSettings::with_page_label));
        let (mut surface, mut links) = (sheet.surface(), Vec::new());
        for &(number, left, drawing) in pages {
            surface.push_transform(&Transform::from_translate(left, 0.0));
            for (step, span) in &drawing.steps {
                let content = self.is_tagged.then(|| {
                    let language = span.language.map(|language| language.to_string());
                    surface.start_tagged(match (&span.element, step) {
                        (None, _) => ContentTag::Artifact(Artifact::with_kind(Default::default())),
                        (_, DrawStep::Glyphs(_)) => {
                            ContentTag::Span(SpanTag::empty().with_lang(language.as_deref()))
                        }
                        _ => ContentTag::Other,
                    })
                });
                self.draw(&mut surface, step, drawing)?;
                if content.is_some() {
                    surface.end_tagged();
                }
                let tagged = span
                    .element
                    .clone()
                    .zip(content)
                    .map(|(element, content)| ((number, span.order), element, Node::from(content)));
                match (span.link, step) {
                    (Some(link), DrawStep::Glyphs(run)) => links.push((link, drawing.text_of(run), tagged)),
                    _ => self.tagged.extend(tagged),
                }
            }
            surface.pop();
        }
        surface.finish();
        super::worker::prepare_compression();
        for ((bounds, place), text, tagged) in links {
            let Some(area) = rectangle(bounds) else { continue };
            let link = Annotation::new_link(
                LinkAnnotation::new(area, Target::Destination(self.destination(place).into())),
                Some(text),
            );
            match tagged {
                Some((order, element, content)) => {
                    let children = vec![content, sheet.add_tagged_annotation(link).into()];
                    self.tagged.push((order, element, TagGroup::with_children(Tag::Link, children).into()));
                }
                None => sheet.add_annotation(link),
            }
        }
        Ok(())
    }

    fn draw(&mut self, surface: &mut Surface<'_>, step: &DrawStep, drawing: &Drawing) -> Result<()> {
        let paint = |color: Option<[u8; 3]>| -> Paint {
            color.map_or(luma::Color::black().into(), |[red, green, blue]| {
                rgb::Color::new(red, green, blue).into()
            })
        };
        match *step {
            DrawStep::Rule(bounds, color) => {
                let mut path = PathBuilder::new();
                if let Some(rule) = rectangle(bounds) {
                    path.push_rect(rule);
                }
                surface.set_fill(Some(Fill { paint: paint(color), ..Fill::default() }));
                surface.set_stroke(None);
                if let Some(rule) = path.finish() {
                    surface.draw_path(&rule);
                }
            }
            DrawStep::Picture(ref picture, Bounds { left, top, width, height }) => {
                let image = self.image(picture)?;
                surface.push_transform(&Transform::from_translate(left, top));
                if let Some(size) = Size::from_wh(width, height) {
                    surface.draw_image(image, size);
                }
                surface.pop();
            }
            DrawStep::Glyphs(GlyphRun { ref glyphs, face, glyph_style, left, baseline }) => {
                let (font, face) = self.fonts.get(&face).ok_or_else(|| failure("a font cannot be read"))?;
                let size = glyph_style.size * face.scale;
                surface.set_fill(Some(Fill { paint: paint(glyph_style.color), ..Fill::default() }));
                surface.set_stroke(face.is_emboldened.then(|| Stroke {
                    width: IMITATED_BOLD * size,
                    paint: paint(glyph_style.color),
                    ..Stroke::default()
                }));
                let scaled: Vec<_> = drawing.glyphs[glyphs.clone()]
                    .iter()
                    .map(|glyph| Drawn(glyph, face.scale.recip()))
                    .collect();
                // A thousandth of a point is exact enough, and takes fewer bytes.
                let [left, baseline] = [left, baseline].map(|length| (length * 1000.0).round() / 1000.0);
                let is_distorted = face.is_slanted || glyph_style.stretch != 1.0;
                if is_distorted {
                    surface.push_transform(&Transform::from_row(
                        glyph_style.stretch,
                        0.0,
                        -IMITATED_SLANT * f32::from(face.is_slanted),
                        1.0,
                        left,
                        baseline,
                    ));
                }
                let start =
                    if is_distorted { Point::from_xy(0.0, 0.0) } else { Point::from_xy(left, baseline) };
                surface.draw_glyphs(start, &scaled, font.clone(), &drawing.text, size, false);
                if is_distorted {
                    surface.pop();
                }
            }
        }
        Ok(())
    }

    fn image(&mut self, picture: &Picture) -> Result<Image> {
        let key = Arc::as_ptr(&picture.bytes) as usize;
        if let Some(known) = self.images.get(&key) {
            return Ok(known.clone());
        }
        let read = if picture.kind == ImageKind::Png { Image::from_png } else { Image::from_jpeg };
        Ok(self
            .images
            .entry(key)
            .or_insert(read(picture.bytes.clone().into(), false).map_err(failure)?)
            .clone())
    }
}

impl Drawing {
    fn text_of(&self, run: &GlyphRun) -> String {
        let ranges = self.glyphs[run.glyphs.clone()].iter().map(|glyph| glyph.text());
        self.text
            [ranges.reduce(|all, one| all.start.min(one.start)..all.end.max(one.end)).unwrap_or_default()]
        .to_owned()
    }
}

fn rectangle(Bounds { left, top, width, height }: Bounds) -> Option<Rect> {
    Rect::from_xywh(left, top, width, height)
}

/// A glyph, and the factor from ems of its run to ems of the size that it is drawn in.
struct Drawn<'a>(&'a Glyph, f32);

impl krilla::text::Glyph for Drawn<'_> {
    fn glyph_id(&self) -> GlyphId {
        GlyphId::new(self.0.id.into())
    }

    fn text_range(&self) -> Range<usize> {
        self.0.text()
    }

    fn x_advance(&self, size: f32) -> f32 {
        self.0.advance * self.1 * size
    }

    fn x_offset(&self, size: f32) -> f32 {
        self.0.offset.0 * self.1 * size
    }

    fn y_offset(&self, size: f32) -> f32 {
        self.0.offset.1 * self.1 * size
    }

    fn y_advance(&self, _: f32) -> f32 {
        0.0
    }

    fn location(&self) -> Option<Location> {
        None
    }
}
