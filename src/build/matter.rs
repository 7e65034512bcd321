//! Gives the parts that are neither entries nor a section of the format their paragraphs.

use std::collections::BTreeMap;
use std::path::Path;

use foldhash::HashMap;
use icu_collator::Collator;
use icu_collator::options::{AlternateHandling, CollatorOptions};
use icu_locale_core::Locale;

use super::book::PreparedBook;
use super::entries::{Sorted, is_drawn};
use super::pictures::treatment;
use super::plan::{PartContent, Plan};
use crate::compose::{self, TextOptions, TextPicture, matter};
use crate::diagnostic::{Code, Error, Result, Warnings, option};
use crate::dictionary::Role;
use crate::format::length_in_points;
use crate::host::{FileKind, Host};
use crate::language::LanguageTag;
use crate::picture::{LARGEST_PICTURE, Picture, Placing, Treatment};
use crate::project::PartKind;
use crate::write::OutputFormat;

impl PreparedBook {
    pub(super) fn add_matter(
        &mut self,
        plan: &Plan,
        output: OutputFormat,
        host: &Host,
        warnings: &mut Warnings,
    ) -> Result<()> {
        self.add_texts(plan, output, host)?;
        // The contents come last, since they list the others.
        for kind in [
            PartKind::HalfTitle,
            PartKind::Copyright,
            PartKind::Alphabet,
            PartKind::Abbreviations,
            PartKind::Contents,
        ] {
            for position in
                (0..plan.parts.len()).filter(|&position| plan.parts[position].content.kind() == kind)
            {
                let book = self.book("", Default::default());
                let printout = &book.parts[position].printout;
                let mut contents = Vec::new();
                let paragraphs = match kind {
                    PartKind::HalfTitle => matter::half_title(printout),
                    PartKind::Copyright => matter::copyright(printout),
                    PartKind::Alphabet => matter::alphabet(printout, &self.entries[self.main].letters),
                    PartKind::Abbreviations => {
                        let classes: BTreeMap<_, _> =
                            self.entries.iter().flat_map(|entries| entries.abbreviations.clone()).collect();
                        matter::abbreviations(
                            printout,
                            &sorted(matter::used_abbreviations(&book, &classes), plan),
                        )
                    }
                    _ => {
                        contents = matter::contents_items(&book);
                        matter::contents(printout, &contents)
                    }
                };
                if kind == PartKind::Abbreviations && paragraphs.is_empty() {
                    let warning = Error::new("the book uses no abbreviations, so their list is left out");
                    warnings.push(
                        Code::EmptyPart,
                        warning.help(format!("{} shortens the word classes", option("abbreviate"))),
                    );
                }
                self.parts[position].paragraphs = paragraphs;
                self.contents = contents;
            }
        }
        Ok(())
    }

    fn add_texts(&mut self, plan: &Plan, output: OutputFormat, host: &Host) -> Result<()> {
        if !plan.has_part(PartKind::Text) {
            return Ok(());
        }
        let layout = self.main_layout().clone();
        let language = plan.terms.language.or(self.translations_language());
        let usual =
            if is_drawn(output, &layout) { Some(treatment(&layout, Placing::InText(None))?) } else { None };
        let pictures = &mut self.entries[self.main].pictures;
        let mut known: HashMap<String, Option<u32>> = HashMap::default();
        for (part, prepared) in plan.parts.iter().zip(&mut self.parts) {
            let PartContent::Text { path, markdown, has_new_pages } = &part.content else { continue };
            let mut load = |TextPicture { address, width }: TextPicture<'_>| {
                let usual = usual?;
                let share =
                    |width: &str| Some(width.strip_suffix('%')?.parse::<f32>().ok()? / 100.0 * usual.room.0);
                let points = width
                    .and_then(|width| share(width).or(length_in_points(width)))
                    .filter(|points| (1.0..1e5).contains(points));
                let treatment = Treatment { placing: Placing::InText(points), ..usual };
                let file = path
                    .parent()
                    .unwrap_or(Path::new(""))
                    .join(address.replace("%20", " ").replace('\\', "/"));
                // A dictionary's picture of the same name may be another file.
                let key = format!("\0{} {points:?}", file.display());
                *known.entry(key.clone()).or_insert_with(|| {
                    pictures.add(&key, address, read_picture(&file, address, treatment, host), treatment)
                })
            };
            let options = TextOptions {
                layout: &layout,
                language,
                has_title: part.title.as_ref().is_some_and(|title| !title.is_empty()),
                has_new_pages: *has_new_pages,
            };
            prepared.paragraphs = compose::read_text(markdown, options, &mut load);
        }
        Ok(())
    }

    fn translations_language(&self) -> Option<LanguageTag> {
        let Sorted { dictionary, language, .. } = self.main_list();
        let translation = dictionary.fields.for_role(Role::Translation);
        translation.and_then(|field| dictionary.fields[field].language).or(LanguageTag::new(language))
    }
}

fn read_picture(
    file: &Path,
    address: &str,
    treatment: Treatment,
    host: &Host,
) -> Result<Picture, (String, String)> {
    let fault = |fault: &str| {
        (fault.to_owned(), "a text's picture is a file whose path starts from the text's folder".to_owned())
    };
    if address.contains("://") {
        return Err(fault("is on the web, from where nothing is read"));
    }
    host.depend_on(file);
    if host.kind(file) != Some(FileKind::File) {
        return Err(fault("is missing"));
    }
    Picture::new(
        host.read(file, LARGEST_PICTURE).map_err(|_| fault("is too large, or cannot be read"))?.into_vec(),
        treatment,
    )
}

/// In the order of the reader's language, letter by letter.
fn sorted(mut abbreviations: Vec<(String, String)>, plan: &Plan) -> Vec<(String, String)> {
    let locale: Locale =
        plan.terms.language.and_then(|language| language.to_string().parse().ok()).unwrap_or(Locale::UNKNOWN);
    let mut options = CollatorOptions::default();
    options.alternate_handling = Some(AlternateHandling::Shifted);
    if let Ok(collator) = Collator::try_new(locale.into(), options) {
        abbreviations.sort_by(|(one, _), (other, _)| collator.compare(one, other));
    }
    abbreviations
}
