//! Turns drawn pages into the file. It has a thread of its own, and works while the next page is set.

use std::ops::Range;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};

use krilla::geom::{PathBuilder, Point, Rect, Transform};
use krilla::metadata::Metadata;
use krilla::outline::Outline;
use krilla::page::PageSettings;
use krilla::paint::{Fill, Stroke};
use krilla::surface::Surface;
use krilla::text::{Font, KrillaGlyph};
use krilla::{Document, SerializeSettings};

use crate::diagnostic::{Error, Result};

const WAITING_PAGES: usize = 8;

/// What is on one page.
#[derive(Default)]
pub struct Drawing {
    /// What all the glyphs stand for.
    pub text: String,
    pub glyphs: Vec<KrillaGlyph>,
    pub runs: Vec<GlyphRun>,
    pub rules: Vec<Rect>,
}

pub struct GlyphRun {
    pub glyphs: Range<usize>,
    pub font: Font,
    pub size: f32,
    pub placement: Transform,
    /// The width of an outline that imitates bold.
    pub outline: Option<f32>,
}

enum Part {
    Page(Box<PageSettings>, Drawing),
    End(Option<Box<Metadata>>, Option<Outline>),
}

pub struct Binder {
    parts: SyncSender<Part>,
    thread: JoinHandle<Result<Vec<u8>>>,
}

impl Binder {
    pub fn start() -> Result<Self> {
        let (parts, received) = mpsc::sync_channel(WAITING_PAGES);
        Ok(Self { parts, thread: thread::Builder::new().spawn(|| bind(received)).map_err(failure)? })
    }

    /// If the thread has failed, [`Self::finish`] tells.
    pub fn add(&self, size: PageSettings, drawing: Drawing) {
        _ = self.parts.send(Part::Page(Box::new(size), drawing));
    }

    pub fn finish(self, metadata: Option<Metadata>, outline: Option<Outline>) -> Result<Vec<u8>> {
        _ = self.parts.send(Part::End(metadata.map(Box::new), outline));
        self.thread.join().unwrap_or_else(|_| Err(failure("a page could not be drawn")))
    }
}

fn failure(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot make the PDF: {cause}")).help("if a font is damaged, try another")
}

fn bind(parts: Receiver<Part>) -> Result<Vec<u8>> {
    let mut document =
        Document::new_with(SerializeSettings { enable_tagging: false, ..SerializeSettings::default() });
    for part in parts {
        match part {
            Part::Page(size, drawing) => draw(document.start_page_with(*size).surface(), drawing),
            Part::End(metadata, outline) => {
                metadata.into_iter().for_each(|metadata| document.set_metadata(*metadata));
                outline.into_iter().for_each(|outline| document.set_outline(outline));
                return document.finish().map_err(failure);
            }
        }
    }
    Err(failure("it was given up"))
}

fn draw(mut surface: Surface<'_>, drawing: Drawing) {
    surface.set_fill(Some(Fill::default()));
    let mut rules = PathBuilder::new();
    drawing.rules.into_iter().for_each(|rule| rules.push_rect(rule));
    rules.finish().into_iter().for_each(|rules| surface.draw_path(&rules));
    for run in drawing.runs {
        surface.set_stroke(run.outline.map(|width| Stroke { width, ..Stroke::default() }));
        surface.push_transform(&run.placement);
        surface.draw_glyphs(
            Point::from_xy(0.0, 0.0),
            &drawing.glyphs[run.glyphs],
            run.font,
            &drawing.text,
            run.size,
            false,
        );
        surface.pop();
    }
}
