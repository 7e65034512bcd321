//! Loads the pictures of the entries, the logo, and the cover's picture.

use std::path::Path;

use super::book::PreparedBook;
use super::output::Target;
use super::plan::Plan;
use crate::diagnostic::{Code, Error, Result};
use crate::dictionary::Dictionary;
use crate::format::{BLEED, ImprintKey, Layout, Node, ValueSource, Variable};
use crate::host::{Folder, Host};
use crate::picture::{
    COVER_COLOR, COVER_LOGO, COVER_PICTURE, LARGEST_PICTURE, Picture, Pictures, Placing, Treatment, WHITE,
};
use crate::typeset::Sheet;

pub fn treatment(layout: &Layout, placing: Placing) -> Result<Treatment> {
    let sheet = Sheet::new(&layout.settings, false, 0).map_err(|error| error.in_file(&layout.name))?;
    let width =
        if placing == Placing::InEntry { sheet.columns(&layout.settings).0 } else { sheet.text_width() };
    Ok(Treatment {
        placing,
        service: layout.settings.service,
        ground: WHITE,
        room: (width, sheet.text_height()),
    })
}

/// `given` is the folder that the user named.
pub fn of_entries(
    dictionary: &Dictionary,
    layout: &Layout,
    given: Option<&Folder>,
    host: &Host,
) -> Result<Pictures> {
    let mut fields = Vec::new();
    layout.sections.walk(|node| {
        if let Node::Variable(Variable { value: ValueSource::Field(Some(field)), fit, .. }) = node
            && fit.is_picture
        {
            fields.push(*field);
        }
    });
    let mut pictures = Pictures::default();
    if !fields.is_empty() {
        let folder = given.or(dictionary.about.folder.as_ref());
        pictures.load(dictionary, &fields, folder, treatment(layout, Placing::InEntry)?, host.threads());
    }
    Ok(pictures)
}

/// A picture that the user named is needed, so a fault in it is an error.
fn needed(what: &str, path: &Path, treatment: Treatment, host: &Host) -> Result<Picture> {
    let fault = |fault: &str, hint: &str| {
        Error::new(format!("the {what} {fault}"))
            .in_file(path.display().to_string())
            .help(hint)
            .coded(Code::Picture)
    };
    host.depend_on(path);
    if host.kind(path).is_none() {
        return Err(fault("is missing", "check its name and its folder"));
    }
    Picture::new(host.read(path, LARGEST_PICTURE)?.into_vec(), treatment)
        .map_err(|(reason, hint)| fault(&reason, &hint.replace("them", "it")))
}

impl PreparedBook {
    pub(super) fn add_logo_and_cover(&mut self, plan: &Plan, target: &Target, host: &Host) -> Result<()> {
        let settings = self.main_layout().settings.clone();
        let logo = plan.imprint.get(ImprintKey::Logo);
        let ground = settings.cover.color.unwrap_or(COVER_COLOR);
        if !logo.is_empty() {
            let treatment = treatment(self.main_layout(), Placing::Logo)?;
            let picture = needed("logo", logo.as_ref(), treatment, host)?;
            for entries in &mut self.entries {
                entries.pictures.add(logo, logo, Ok(picture.clone()), treatment);
            }
            if target.cover.is_some() {
                let treatment = Treatment { ground, ..treatment };
                // Its faults have been noted already.
                self.entries[self.main]
                    .pictures
                    .keep(COVER_LOGO, needed("logo", logo.as_ref(), treatment, host)?);
            }
        }
        if let (Some(path), Some(_)) = (&settings.cover.picture, &target.cover) {
            let (width, height) = settings.paper_points();
            let placing = Placing::Filling(width + BLEED, height + 2.0 * BLEED);
            let treatment =
                Treatment { placing, service: settings.service, ground, room: (f32::MAX, height) };
            let picture = needed("cover's picture", path, treatment, host)?;
            self.entries[self.main].pictures.add(
                COVER_PICTURE,
                &path.display().to_string(),
                Ok(picture),
                treatment,
            );
        }
        Ok(())
    }
}
