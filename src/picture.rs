//! The pictures of a dictionary: found, checked and turned upright before any page is made.

use std::io::Cursor;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::diagnostic::{Code, Error, Warnings, count, list, option, option_with, quote};
use crate::dictionary::{Dictionary, FieldId};
use crate::host::{Folder, Unread};
use crate::parallel::Threads;

const LARGEST_FILE: usize = 32 << 20;
const MOST_PIXELS: usize = 64_000_000;
/// Pixels to the inch: what a picture is printed at if there is room, and the least that looks sharp.
const USUAL_RESOLUTION: f32 = 220.0;
const LOWEST_RESOLUTION: f32 = 140.0;
/// In points. A picture is enlarged until its longer side has this.
const SMALLEST_SIDE: f32 = 100.0;
/// As a share of the page's text.
const TALLEST: f32 = 0.3;
const JPEG_QUALITY: u8 = 92;
const HINT_FOR_KIND: &str = "save them anew as PNG or JPEG";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ImageKind {
    Png,
    Jpeg,
}

impl ImageKind {
    /// As a file's extension, and after `image/`.
    pub fn name(self) -> &'static str {
        if self == Self::Png { "png" } else { "jpeg" }
    }
}

#[derive(Debug, Clone)]
pub struct Picture {
    pub bytes: Arc<Vec<u8>>,
    pub kind: ImageKind,
    /// Across and down.
    pub pixels: (usize, usize),
}

#[derive(Debug, Default)]
pub struct Pictures {
    pub all: Vec<Picture>,
    numbers: HashMap<String, u32>,
}

impl std::ops::Index<u32> for Pictures {
    type Output = Picture;

    fn index(&self, number: u32) -> &Picture {
        &self.all[number as usize]
    }
}

/// What is wrong with a picture, and a hint.
type PictureFault = (String, String);

impl Pictures {
    /// Those that `fields` name. `room` is the width of a column and the height of the page's text.
    pub fn load(
        dictionary: &Dictionary,
        fields: &[FieldId],
        folder: Option<&Folder>,
        room: (f32, f32),
        threads: Threads,
        warnings: &mut Warnings,
    ) -> Self {
        let values = dictionary
            .entries
            .iter()
            .flat_map(|&entry| dictionary.store.rich_values(entry))
            .filter(|(field, _)| fields.contains(field));
        let mut seen = HashSet::default();
        let mut names = Vec::new();
        for (_, item) in values.flat_map(|(_, value)| value.items()) {
            for name in item.text.lines().map(str::trim).filter(|name| !name.is_empty()) {
                if seen.insert(name) {
                    names.push(name);
                }
            }
        }
        let mut pictures = Self::default();
        let mut faults: Vec<(PictureFault, Vec<&str>)> = Vec::new();
        for (name, read) in threads.map(names, |name| (name, find(name, folder).and_then(Picture::checked))) {
            let fault = match read {
                Err(fault) => fault,
                Ok(picture) => {
                    let resolution = picture.pixels.0 as f32 * 72.0 / picture.size(room.0, room.1).0;
                    pictures.numbers.insert(name.to_owned(), pictures.all.len() as u32);
                    pictures.all.push(picture);
                    if resolution >= LOWEST_RESOLUTION {
                        continue;
                    }
                    ("is too coarse to print sharply".into(), "use one of 600 pixels or more across".into())
                }
            };
            match faults.iter_mut().find(|(known, _)| *known == fault) {
                Some((_, names)) => names.push(name),
                None => faults.push((fault, vec![name])),
            }
        }
        for ((fault, hint), names) in faults {
            let fault = if names.len() == 1 { fault } else { fault.replacen("is ", "are ", 1) };
            let subject = count(names.len(), "picture", "pictures");
            let message = format!("{subject} {fault}: {}", list(names.into_iter().map(quote), 5));
            warnings.push(Code::Picture, Error::new(message).help(hint));
        }
        pictures
    }

    pub fn named(&self, name: &str) -> Option<u32> {
        self.numbers.get(name).copied()
    }
}

/// FieldWorks keeps pictures in a folder of their own, and Toolbox files name them by their author's drive.
fn find(name: &str, folder: Option<&Folder>) -> Result<Vec<u8>, PictureFault> {
    let read = |name: &str| folder.map_or(Err(Unread::Missing), |folder| folder.read(name, LARGEST_FILE));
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

impl Picture {
    /// Its width and height in points, in a column and on a page of these sizes.
    pub fn size(&self, column_width: f32, page_height: f32) -> (f32, f32) {
        let (across, down) = (self.pixels.0 as f32, self.pixels.1 as f32);
        let wanted = (72.0 / USUAL_RESOLUTION).max(SMALLEST_SIDE / across.max(down));
        let scale = wanted.min(column_width / across).min(TALLEST * page_height / down);
        (across * scale, down * scale)
    }

    /// Decodes the whole file, so that no writer meets a broken one.
    fn checked(bytes: Vec<u8>) -> Result<Self, PictureFault> {
        let (kind, raster) = match bytes.as_slice() {
            [0x89, b'P', b'N', b'G', ..] => (ImageKind::Png, decode_png(&bytes)),
            [0xFF, 0xD8, ..] => (ImageKind::Jpeg, decode_jpeg(&bytes)),
            _ => return Err(("is neither PNG nor JPEG".into(), HINT_FOR_KIND.into())),
        };
        let raster = raster?;
        let exif = exif::Reader::new().read_from_container(&mut Cursor::new(&bytes)).ok();
        let orientation = exif
            .and_then(|exif| exif.get_field(exif::Tag::Orientation, exif::In::PRIMARY)?.value.get_uint(0));
        let orientation = orientation.filter(|number| (1..=8).contains(number)).unwrap_or(1);
        if orientation == 1 && !raster.is_converted {
            return Ok(Self { bytes: bytes.into(), kind, pixels: raster.pixels });
        }
        let upright = raster.turned(orientation);
        Ok(Self { bytes: upright.encoded(kind).ok_or_else(broken)?.into(), kind, pixels: upright.pixels })
    }
}

/// A picture's pixels, with a byte for each of one to four channels.
struct Raster {
    bytes: Vec<u8>,
    pixels: (usize, usize),
    /// Its file has colours that not every output takes.
    is_converted: bool,
}

fn broken() -> PictureFault {
    ("is broken".into(), HINT_FOR_KIND.into())
}

fn within_limit(pixels: (usize, usize)) -> Result<(usize, usize), PictureFault> {
    match pixels.0.saturating_mul(pixels.1) {
        0 => Err(broken()),
        1..=MOST_PIXELS => Ok(pixels),
        _ => Err((
            format!("is larger than {} million pixels", MOST_PIXELS / 1_000_000),
            "save them smaller".into(),
        )),
    }
}

fn decode_png(file: &[u8]) -> Result<Raster, PictureFault> {
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let header = decoder.read_header_info().map_err(|_| broken())?;
    let (pixels, is_converted) = (
        within_limit((header.width as usize, header.height as usize))?,
        header.bit_depth == png::BitDepth::Sixteen,
    );
    let mut reader = decoder.read_info().map_err(|_| broken())?;
    let mut bytes = vec![0; reader.output_buffer_size().ok_or_else(broken)?];
    reader.next_frame(&mut bytes).map_err(|_| broken())?;
    Ok(Raster { bytes, pixels, is_converted })
}

fn decode_jpeg(file: &[u8]) -> Result<Raster, PictureFault> {
    let options =
        DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX).set_strict_mode(true);
    let mut decoder =
        JpegDecoder::new_with_options(Cursor::new(file), options.jpeg_set_out_colorspace(ColorSpace::RGB));
    decoder.decode_headers().map_err(|_| broken())?;
    let pixels = within_limit(decoder.dimensions().ok_or_else(broken)?)?;
    let is_converted = decoder.input_colorspace().is_some_and(|space| space.num_components() > 3);
    Ok(Raster { bytes: decoder.decode().map_err(|_| broken())?, pixels, is_converted })
}

impl Raster {
    fn channels(&self) -> usize {
        self.bytes.len() / (self.pixels.0 * self.pixels.1)
    }

    /// Upright, by the number that a camera notes.
    fn turned(self, orientation: u32) -> Self {
        let ((across, down), channels) = (self.pixels, self.channels());
        let pixels = if orientation > 4 { (down, across) } else { (across, down) };
        let source = |index: usize| {
            let (x, y) = (index % pixels.0, index / pixels.0);
            let (x, y) = if orientation > 4 { (y, x) } else { (x, y) };
            let x = if matches!(orientation, 2 | 3 | 7 | 8) { across - 1 - x } else { x };
            let y = if matches!(orientation, 3 | 4 | 6 | 7) { down - 1 - y } else { y };
            &self.bytes[(y * across + x) * channels..][..channels]
        };
        Self { bytes: (0..across * down).flat_map(source).copied().collect(), pixels, is_converted: true }
    }

    fn encoded(&self, kind: ImageKind) -> Option<Vec<u8>> {
        use png::ColorType::{Grayscale, GrayscaleAlpha, Rgb, Rgba};
        let (mut file, (across, down)) = (Vec::new(), self.pixels);
        if kind == ImageKind::Jpeg {
            let colors = if self.channels() == 1 {
                jpeg_encoder::ColorType::Luma
            } else {
                jpeg_encoder::ColorType::Rgb
            };
            jpeg_encoder::Encoder::new(&mut file, JPEG_QUALITY)
                .encode(&self.bytes, across as u16, down as u16, colors)
                .ok()?;
        } else {
            let mut encoder = png::Encoder::new(&mut file, across as u32, down as u32);
            encoder.set_color(*[Grayscale, GrayscaleAlpha, Rgb, Rgba].get(self.channels().checked_sub(1)?)?);
            encoder.write_header().ok()?.write_image_data(&self.bytes).ok()?;
        }
        Some(file)
    }
}
