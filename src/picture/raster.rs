//! A picture's file as pixels: checked, turned upright, and changed where a printer needs that.

use std::io::Cursor;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

const MOST_PIXELS: usize = 64_000_000;
const JPEG_QUALITY: u8 = 92;
const HINT_FOR_KIND: &str = "save them anew as PNG or JPEG";

/// What is wrong with a picture, and a hint.
pub type PictureFault = (String, String);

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

/// A picture's pixels, with a byte for each of one to four channels.
pub struct Raster {
    bytes: Vec<u8>,
    pub kind: ImageKind,
    pub pixels: (usize, usize),
    /// It differs from its file, or that has colours which not every output takes.
    pub is_converted: bool,
}

pub fn broken() -> PictureFault {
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
    Ok(Raster { bytes, kind: ImageKind::Png, pixels, is_converted })
}

/// It has read the headers.
fn jpeg_decoder(file: &[u8]) -> Result<JpegDecoder<Cursor<&[u8]>>, PictureFault> {
    let options =
        DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX).set_strict_mode(true);
    let mut decoder =
        JpegDecoder::new_with_options(Cursor::new(file), options.jpeg_set_out_colorspace(ColorSpace::RGB));
    decoder.decode_headers().map_err(|_| broken())?;
    Ok(decoder)
}

fn decode_jpeg(file: &[u8]) -> Result<Raster, PictureFault> {
    let mut decoder = jpeg_decoder(file)?;
    let pixels = within_limit(decoder.dimensions().ok_or_else(broken)?)?;
    let is_converted = decoder.input_colorspace().is_some_and(|space| space.num_components() > 3);
    Ok(Raster { bytes: decoder.decode().map_err(|_| broken())?, kind: ImageKind::Jpeg, pixels, is_converted })
}

/// What a PDF needs of a picture's file.
#[cfg(feature = "pdf")]
pub struct Samples {
    /// None for a JPEG, which a PDF takes as it is.
    pub pixels: Option<Vec<u8>>,
    pub channels: usize,
    /// The ICC profile of its colours.
    pub profile: Option<Vec<u8>>,
}

#[cfg(feature = "pdf")]
impl Samples {
    pub fn of(file: &[u8], kind: ImageKind) -> Option<Self> {
        if kind == ImageKind::Jpeg {
            let decoder = jpeg_decoder(file).ok()?;
            let channels = decoder.input_colorspace()?.num_components();
            return Some(Self { pixels: None, channels, profile: decoder.icc_profile() });
        }
        let raster = decode_png(file).ok()?;
        let profile = png::Decoder::new(Cursor::new(file)).read_info().ok()?.info().icc_profile.clone();
        Some(Self {
            channels: raster.channels(),
            pixels: Some(raster.bytes),
            profile: profile.map(Vec::from),
        })
    }
}

impl Raster {
    /// Decodes the whole file, so that no writer meets a broken one.
    pub fn decode(file: &[u8]) -> Result<Self, PictureFault> {
        let raster = match file {
            [0x89, b'P', b'N', b'G', ..] => decode_png(file)?,
            [0xFF, 0xD8, ..] => decode_jpeg(file)?,
            _ => return Err(("is neither PNG nor JPEG".into(), HINT_FOR_KIND.into())),
        };
        let exif = exif::Reader::new().read_from_container(&mut Cursor::new(file)).ok();
        let orientation = exif
            .and_then(|exif| exif.get_field(exif::Tag::Orientation, exif::In::PRIMARY)?.value.get_uint(0));
        Ok(match orientation {
            Some(number @ 2..=8) => raster.turned(number),
            _ => raster,
        })
    }

    /// As it looks on `ground`, with nothing left transparent.
    pub fn flattened(self, ground: [u8; 3]) -> Self {
        let channels = self.channels();
        if !channels.is_multiple_of(2) {
            return self;
        }
        let stays_grey = channels == 2 && ground == [ground[0]; 3];
        let mut bytes = Vec::with_capacity(self.bytes.len());
        for pixel in self.bytes.chunks_exact(channels) {
            let opacity = u32::from(pixel[channels - 1]);
            for (channel, &behind) in ground.iter().enumerate().take(if stays_grey { 1 } else { 3 }) {
                let own = u32::from(pixel[channel.min(channels - 2)]);
                bytes.push(((own * opacity + u32::from(behind) * (255 - opacity) + 127) / 255) as u8);
            }
        }
        Self { bytes, is_converted: true, ..self }
    }

    /// With each square of `factor` pixels a side made one.
    pub fn reduced(self, factor: usize) -> Self {
        let pixels = (self.pixels.0 / factor, self.pixels.1 / factor);
        if factor < 2 || pixels.0.min(pixels.1) == 0 {
            return self;
        }
        let channels = self.channels();
        let mean = |index: usize| {
            let (pixel, channel) = (index / channels, index % channels);
            let (left, top) = (pixel % pixels.0 * factor, pixel / pixels.0 * factor);
            let square =
                (top..top + factor).flat_map(|y| (left..left + factor).map(move |x| y * self.pixels.0 + x));
            (square.map(|at| usize::from(self.bytes[at * channels + channel])).sum::<usize>()
                / (factor * factor)) as u8
        };
        Self {
            bytes: (0..pixels.0 * pixels.1 * channels).map(mean).collect(),
            pixels,
            is_converted: true,
            kind: self.kind,
        }
    }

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
        Self {
            bytes: (0..across * down).flat_map(source).copied().collect(),
            pixels,
            is_converted: true,
            ..self
        }
    }

    pub fn encoded(&self) -> Option<Vec<u8>> {
        use png::ColorType::{Grayscale, GrayscaleAlpha, Rgb, Rgba};
        let (mut file, (across, down)) = (Vec::new(), self.pixels);
        if self.kind == ImageKind::Jpeg {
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
