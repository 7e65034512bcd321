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
use krilla::geom::{Point, Rect, Size, Transform};
use krilla::image::Image;
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use krilla::page::{NumberingStyle, PageLabel, PageSettings};
use krilla::paint::{Fill, FillRule, Paint, Stroke};
use krilla::surface::{Location, Surface};
use krilla::tagging::{Artifact, ContentTag, Node, SpanTag, Tag, TagGroup};
use krilla::text::{Font, GlyphId};
use krilla::{Document, SerializeSettings};

use super::drawing::{Bookmark, Bounds, DrawStep, Drawing, GlyphRun, PagePoint};
use super::shapes::{cutting_marks, fill, path_of, rectangle};
use super::tags::{self, Tagged};
use crate::compose::Folio;
use crate::diagnostic::{Error, Result, list, option};
use crate::font::{Face, Glyph};
use crate::picture::{ImageKind, Picture};
use crate::project::BookOptions;
use crate::typeset::Imposition;
use crate::typeset::proportional::Ink;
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
        imposition: Option<Imposition>,
    },
}

pub struct PdfWriter {
    document: Document,
    content: PdfContent,
    /// The pages of a booklet or of cards, which wait until their number is known.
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
    tagged: Vec<Tagged>,
    /// For each imposed page, its side of a sheet and its top left corner there.
    imposed: HashMap<usize, (usize, (f32, f32))>,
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
    pub fn new(options: &BookOptions, is_imposed: bool) -> Result<Self> {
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
            held: is_imposed.then(Vec::new),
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
                let [left, top, ..] = drawing.bleed;
                self.content.sheet(
                    &mut self.document,
                    page_settings(&drawing),
                    &[(self.pages, (left, top), &drawing)],
                )?;
                self.pages += 1;
            }
            (PdfMessage::End { metadata, bookmarks, imposition }, held) => {
                if let (Some(held), Some(imposition)) = (held, imposition) {
                    self.content.impose(&mut self.document, held, imposition)?;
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
                    self.document.set_tag_tree(tags::tree(std::mem::take(&mut self.content.tagged)));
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

fn page_settings(drawing: &Drawing) -> Option<PageSettings> {
    let (width, height) = drawing.size;
    let [left, top, right, bottom] = drawing.bleed;
    let settings = PageSettings::from_wh(left + width + right, top + height + bottom)?
        .with_page_label(page_label(drawing.folio));
    if drawing.bleed == [0.0; 4] {
        return Some(settings);
    }
    Some(settings.with_trim_box(Rect::from_xywh(left, top, width, height)).with_bleed_box(Rect::from_xywh(
        0.0,
        0.0,
        left + width + right,
        top + height + bottom,
    )))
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
    fn impose(&mut self, document: &mut Document, pages: &[Drawing], imposition: Imposition) -> Result<()> {
        let sides = imposition.sides(pages.len());
        for (side, places) in sides.iter().enumerate() {
            for (place, page) in places.iter().enumerate() {
                if let Some(page) = *page {
                    self.imposed.insert(page, (side, imposition.corner(place)));
                }
            }
        }
        let marks = cutting_marks(imposition);
        for (side, places) in sides.iter().enumerate() {
            let mut placed: Vec<_> =
                places.iter().flatten().map(|&page| (page, self.imposed[&page].1, &pages[page])).collect();
            // Marks on the backs would show how far the printer is out.
            if imposition.is_cut() && side.is_multiple_of(2) {
                placed.push((usize::MAX, (0.0, 0.0), &marks));
            }
            self.sheet(document, PageSettings::from_wh(imposition.paper.0, imposition.paper.1), &placed)?;
        }
        Ok(())
    }

    fn destination(&self, place: PagePoint) -> XyzDestination {
        let (page, (left, top)) = self.imposed.get(&place.page).copied().unwrap_or((place.page, (0.0, 0.0)));
        XyzDestination::new(page, Point::from_xy(left + place.left, top + place.top))
    }

    fn outline(&self, bookmarks: &[Bookmark]) -> Vec<OutlineNode> {
        let mut nodes = Vec::new();
        let mut rest = bookmarks;
        while let Some((first, later)) = rest.split_first() {
            let (children, after) =
                later.split_at(later.iter().take_while(|bookmark| bookmark.level > first.level).count());
            rest = after;
            let mut node = OutlineNode::new(first.title.clone(), self.destination(first.place));
            self.outline(children).into_iter().for_each(|child| node.push_child(child));
            nodes.push(node);
        }
        nodes
    }

    /// One page of the file. Each of `pages` has its number and its top left corner.
    fn sheet(
        &mut self,
        document: &mut Document,
        settings: Option<PageSettings>,
        pages: &[(usize, (f32, f32), &Drawing)],
    ) -> Result<()> {
        let mut sheet =
            document.start_page_with(settings.ok_or_else(|| Error::new("the paper has no size"))?);
        let mut surface = sheet.surface();
        let mut links = Vec::new();
        for &(number, (left, top), drawing) in pages {
            surface.push_transform(&Transform::from_translate(left, top));
            self.draw_areas(&mut surface, &drawing.areas);
            for (step, span) in &drawing.steps {
                let is_visible =
                    matches!(step, DrawStep::Glyphs(_) | DrawStep::Fill(..) | DrawStep::Picture(..));
                let content = (self.is_tagged && is_visible).then(|| {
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
                    (Some((bounds, place)), DrawStep::Glyphs(run)) => {
                        let bounds = Bounds { left: bounds.left + left, top: bounds.top + top, ..bounds };
                        links.push(((bounds, place), drawing.text_of(run), tagged))
                    }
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

    /// All areas of one ink make one path.
    fn draw_areas(&self, surface: &mut Surface<'_>, areas: &[(Ink, Bounds)]) {
        const DASH: f32 = 3.0;
        if areas.is_empty() {
            return;
        }
        if self.is_tagged {
            surface.start_tagged(ContentTag::Artifact(Artifact::with_kind(Default::default())));
        }
        for (ink, lightness) in [(Ink::Shade, 228), (Ink::Tab, 205), (Ink::Rule, 0), (Ink::Dashes, 0)] {
            let own = areas.iter().filter(|(own, _)| *own == ink).map(|&(_, bounds)| bounds);
            let dashes = |line: Bounds| {
                (0..(line.height / DASH / 2.0) as u32).map(move |number| Bounds {
                    top: line.top + 2.0 * DASH * number as f32,
                    height: DASH,
                    ..line
                })
            };
            let path = if ink == Ink::Dashes { path_of(own.flat_map(dashes)) } else { path_of(own) };
            fill(surface, path, luma::Color::new(lightness).into());
        }
        if self.is_tagged {
            surface.end_tagged();
        }
    }

    fn draw(&mut self, surface: &mut Surface<'_>, step: &DrawStep, drawing: &Drawing) -> Result<()> {
        let paint = |color: Option<[u8; 3]>| -> Paint {
            color.map_or(luma::Color::black().into(), |[red, green, blue]| {
                rgb::Color::new(red, green, blue).into()
            })
        };
        match *step {
            DrawStep::Clip(bounds) => {
                let path = path_of([bounds]).ok_or_else(|| failure("a picture has no room"))?;
                surface.push_clip_path(&path, &FillRule::NonZero);
            }
            DrawStep::Turn { left } => {
                surface.push_transform(&Transform::from_row(0.0, 1.0, -1.0, 0.0, left, 0.0))
            }
            DrawStep::Restore => surface.pop(),
            DrawStep::Fill(bounds, color) => {
                fill(surface, path_of([bounds]), paint(color));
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
