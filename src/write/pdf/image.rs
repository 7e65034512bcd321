//! A picture as an image in the file.

use pdf_writer::{Filter, Name, Ref};

use super::file::{File, compressed, failure};
use crate::diagnostic::Result;
use crate::picture::{Picture, Samples};

pub fn write(picture: &Picture, file: &mut File) -> Result<Ref> {
    let Samples { pixels, channels, profile } =
        picture.samples().ok_or_else(|| failure("a picture is broken"))?;
    let colors = if channels < 3 { 1 } else { 3 };
    let profile = profile.filter(|profile| is_usable(profile, colors));
    let image = Image {
        size: picture.pixels,
        colors,
        profile: profile.map(|profile| file.add_profile(&profile, colors)),
        mask: None,
    };
    let Some(pixels) = pixels else { return Ok(image.write(&picture.bytes, Filter::DctDecode, file)) };
    if channels == colors {
        return Ok(image.write(&compressed(&pixels), Filter::FlateDecode, file));
    }
    let opacities = Vec::from_iter(pixels.chunks(channels).map(|pixel| pixel[colors]));
    let opaque = Vec::from_iter(pixels.chunks(channels).flat_map(|pixel| &pixel[..colors]).copied());
    let mask =
        Image { colors: 1, profile: None, ..image }.write(&compressed(&opacities), Filter::FlateDecode, file);
    Ok(Image { mask: Some(mask), ..image }.write(&compressed(&opaque), Filter::FlateDecode, file))
}

/// Whether the header of an ICC profile has a version and a class that PDF/A allows, and suits the image.
fn is_usable(profile: &[u8], colors: usize) -> bool {
    let space: &[u8] = if colors == 1 { b"GRAY" } else { b"RGB " };
    let Some(header) = profile.first_chunk::<128>() else { return false };
    header[8] < 5
        && matches!(&header[12..16], b"mntr" | b"scnr" | b"prtr" | b"spac")
        && &header[16..20] == space
}

#[derive(Clone, Copy)]
struct Image {
    size: (usize, usize),
    colors: usize,
    profile: Option<Ref>,
    mask: Option<Ref>,
}

impl Image {
    fn write(self, bytes: &[u8], filter: Filter, file: &mut File) -> Ref {
        let id = file.new_id();
        let mut image = file.pdf.image_xobject(id, bytes);
        image.filter(filter);
        image.width(self.size.0 as i32).height(self.size.1 as i32).bits_per_component(8);
        match self.profile {
            Some(profile) => image.color_space().icc_based(profile),
            None => {
                _ = image.color_space_name(Name(if self.colors == 1 { b"DeviceGray" } else { b"DeviceRGB" }))
            }
        }
        if let Some(mask) = self.mask {
            image.s_mask(mask);
        }
        id
    }
}
