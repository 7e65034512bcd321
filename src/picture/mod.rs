//! The pictures of a book: found, checked and sized before any page is made.

mod raster;

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

pub use raster::ImageKind;
#[cfg(feature = "pdf")]
pub use raster::Samples;

use crate::diagnostic::{Code, Error, Warnings, count, list, option, option_with, quote};
use crate::dictionary::{Dictionary, FieldId};
use crate::format::Service;
use crate::host::{Folder, Unread};
use crate::parallel::Threads;
use raster::{PictureFault, Raster};

pub const LARGEST_PICTURE: usize = 32 << 20;
/// Pixels to the inch: what a picture is printed at if there is room, and the least that looks sharp.
const USUAL_RESOLUTION: f32 = 220.0;
const LOWEST_RESOLUTION: f32 = 140.0;
/// In points. An entry's picture is enlarged until its longer side has this.
const SMALLEST_SIDE: f32 = 100.0;
const LOGO_HEIGHT: f32 = 54.0;
pub const WHITE: [u8; 3] = [255; 3];
pub const COVER_COLOR: [u8; 3] = [0xF1, 0xEA, 0xDA];
/// No file has these names.
pub const COVER_LOGO: &str = "\0logo";
pub const COVER_PICTURE: &str = "\0picture";

/// Where a picture stands, which decides its size.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Placing {
    InEntry,
    /// With the width in points that the text asks for.
    InText(Option<f32>),
    Logo,
    /// It fills a cover of this width and height, and is cut to it.
    Filling(f32, f32),
}

/// What a book asks of a picture.
#[derive(Debug, Clone, Copy)]
pub struct Treatment {
    pub placing: Placing,
    pub service: Option<Service>,
    /// What shows through it.
    pub ground: [u8; 3],
    /// The width of a column and the height of the page's text.
    pub room: (f32, f32),
}

#[derive(Debug, Clone)]
pub struct Picture {
    pub bytes: Arc<Vec<u8>>,
    pub kind: ImageKind,
    /// Across and down.
    pub pixels: (usize, usize),
    /// Width and height in points, where there is room.
    wanted: (f32, f32),
    /// The most that it may take of the page's height.
    tallest: f32,
    pub has_caption: bool,
}

#[derive(Debug, Default)]
pub struct Pictures {
    all: Vec<Picture>,
    /// One that is printed in several sizes is kept, and embedded, once.
    files: HashSet<Arc<Vec<u8>>>,
    numbers: HashMap<String, u32>,
    faults: Vec<(PictureFault, Vec<String>)>,
}

impl std::ops::Index<u32> for Pictures {
    type Output = Picture;

    fn index(&self, number: u32) -> &Picture {
        &self.all[number as usize]
    }
}

impl Pictures {
    /// Adds those that `fields` name.
    pub fn load(
        &mut self,
        dictionary: &Dictionary,
        fields: &[FieldId],
        folder: Option<&Folder>,
        treatment: Treatment,
        threads: Threads,
    ) {
        let values = dictionary.entries.iter().flat_map(|&entry| dictionary.store.rich_values(entry));
        let mut seen = HashSet::default();
        let mut names = Vec::new();
        for (_, item) in
            values.filter(|(field, _)| fields.contains(field)).flat_map(|(_, value)| value.items())
        {
            for name in item.text.lines().map(str::trim).filter(|name| !name.is_empty()) {
                if seen.insert(name) {
                    names.push(name);
                }
            }
        }
        for (name, read) in threads
            .map(names, |name| (name, find(name, folder).and_then(|bytes| Picture::new(bytes, treatment))))
        {
            self.add(name, name, read, treatment);
        }
    }

    /// Keeps a picture under `key`, or notes what is wrong with the one of this `name`.
    pub fn add(
        &mut self,
        key: &str,
        name: &str,
        read: Result<Picture, PictureFault>,
        treatment: Treatment,
    ) -> Option<u32> {
        let fault = match &read {
            Ok(picture) => picture.coarseness(treatment),
            Err(fault) => Some(fault.clone()),
        };
        if let Some(fault) = fault {
            match self.faults.iter_mut().find(|(known, _)| *known == fault) {
                Some((_, names)) => names.push(name.to_owned()),
                None => self.faults.push((fault, vec![name.to_owned()])),
            }
        }
        Some(self.keep(key, read.ok()?))
    }

    pub fn keep(&mut self, key: &str, mut picture: Picture) -> u32 {
        picture.bytes = self.files.get(&picture.bytes).cloned().unwrap_or(picture.bytes);
        self.files.insert(picture.bytes.clone());
        let number = self.all.len() as u32;
        self.all.push(picture);
        self.numbers.insert(key.to_owned(), number);
        number
    }

    /// The name of each picture that has a fault, with that fault.
    pub fn faults(&self) -> impl Iterator<Item = (&str, &str)> {
        self.faults
            .iter()
            .flat_map(|((fault, _), names)| names.iter().map(|name| (name.as_str(), fault.as_str())))
    }

    pub fn warn(&mut self, warnings: &mut Warnings) {
        for ((fault, hint), names) in self.faults.drain(..) {
            let fault = if names.len() == 1 { fault } else { fault.replacen("is ", "are ", 1) };
            let subject = count(names.len(), "picture", "pictures");
            let message = format!("{subject} {fault}: {}", list(names.iter().map(|name| quote(name)), 5));
            warnings.push(Code::Picture, Error::new(message).help(hint).with_proof_hint(names.len() > 5));
        }
    }

    pub fn named(&self, name: &str) -> Option<u32> {
        self.numbers.get(name).copied()
    }
}

/// FieldWorks keeps pictures in a folder of their own, and Toolbox files name them by their author's drive.
fn find(name: &str, folder: Option<&Folder>) -> Result<Vec<u8>, PictureFault> {
    let read = |name: &str| folder.map_or(Err(Unread::Missing), |folder| folder.read(name, LARGEST_PICTURE));
    let mut found = read(name);
    if found.is_err() && !name.contains("..") && !name.contains("://") {
        let bare = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let places = [name, bare]
            .into_iter()
            .flat_map(|name| ["", "pictures/", "Pictures/"].map(|folder| format!("{folder}{name}")));
        let mut tries = places.map(|place| read(&place));
        found = tries.find(|tried| !matches!(tried, Err(Unread::Missing | Unread::Outside))).unwrap_or(found);
    }
    found.map_err(|fault| {
        let hint = match fault {
            Unread::TooLarge(_) => "save them smaller".into(),
            _ => format!(
                "put them beside the dictionary or name their folder with {}; {} leaves them out",
                option("pictures"),
                option_with("hide", "Picture File")
            ),
        };
        (fault.to_string(), hint)
    })
}

impl Treatment {
    /// The service whose rules the user has asked to keep.
    fn strict_service(&self) -> Option<Service> {
        self.service.filter(|&service| service != Service::Any)
    }
}

impl Picture {
    pub fn new(bytes: Vec<u8>, treatment: Treatment) -> Result<Self, PictureFault> {
        let mut raster = Raster::decode(&bytes)?;
        let (across, down) = (raster.pixels.0 as f32, raster.pixels.1 as f32);
        let natural =
            72.0 / if treatment.service.is_some() { *Service::RESOLUTIONS.start() } else { USUAL_RESOLUTION };
        let may_grow = treatment.strict_service().is_none();
        let (scale, tallest) = match treatment.placing {
            Placing::InEntry if may_grow => (natural.max(SMALLEST_SIDE / across.max(down)), 0.3),
            Placing::InEntry => (natural, 0.3),
            Placing::InText(width) => (width.map_or(natural, |width| width / across), 0.8),
            Placing::Logo => (
                (LOGO_HEIGHT / down).min(3.0 * LOGO_HEIGHT / across).min(if may_grow {
                    f32::MAX
                } else {
                    natural
                }),
                0.2,
            ),
            Placing::Filling(width, height) => ((width / across).max(height / down), f32::INFINITY),
        };
        let wanted = (across * scale, down * scale);
        let has_caption = matches!(treatment.placing, Placing::InText(_));
        let mut picture = Self {
            bytes: bytes.into(),
            kind: raster.kind,
            pixels: raster.pixels,
            wanted,
            tallest,
            has_caption,
        };
        if treatment.service.is_some() {
            raster = raster.flattened(treatment.ground);
        }
        if treatment.service == Some(Service::Lulu) {
            raster =
                raster.reduced((picture.resolution(treatment) / Service::RESOLUTIONS.end()).ceil() as usize);
        }
        if raster.is_converted {
            picture.bytes = raster.encoded().ok_or_else(raster::broken)?.into();
            picture.pixels = raster.pixels;
        }
        Ok(picture)
    }

    /// Its width and height in points, in a column and on a page of these sizes.
    pub fn size(&self, column_width: f32, page_height: f32) -> (f32, f32) {
        let (width, height) = self.wanted;
        let scale = (column_width / width).min(self.tallest * page_height / height).min(1.0);
        (width * scale, height * scale)
    }

    #[cfg(feature = "pdf")]
    pub fn samples(&self) -> Option<Samples> {
        Samples::of(&self.bytes, self.kind)
    }

    fn resolution(&self, treatment: Treatment) -> f32 {
        self.pixels.0 as f32 * 72.0 / self.size(treatment.room.0, treatment.room.1).0
    }

    fn coarseness(&self, treatment: Treatment) -> Option<PictureFault> {
        let resolution = self.resolution(treatment);
        let is_tiny =
            treatment.placing == Placing::InEntry && self.wanted.0.max(self.wanted.1) < SMALLEST_SIDE / 2.0;
        match treatment.strict_service() {
            Some(service) if resolution < Service::RESOLUTIONS.start() - 1.0 || is_tiny => Some((
                format!(
                    "is too coarse for the {} pixels to the inch that {} asks for",
                    Service::RESOLUTIONS.start(),
                    service.name()
                ),
                "use one with more pixels, or print it smaller".into(),
            )),
            None if resolution < LOWEST_RESOLUTION => Some((
                "is too coarse to print sharply".into(),
                "use one with more pixels, or print it smaller".into(),
            )),
            _ => None,
        }
    }
}
