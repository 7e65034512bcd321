//! Several dictionaries, each on its own: a bad one is reported, and the others still have their turn.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::output::{self, Target};
use super::plan::Plan;
use super::{Build, usage};
use crate::diagnostic::{Code, Error, ErrorKind, Result};
use crate::format::Escape;
use crate::host::{FileKind, STANDARD_STREAM, display_name};
use crate::write::OutputFormat;

impl Build<'_> {
    pub(super) fn print_batch(&mut self, plan: &Plan, target: &Target, folder: &Path) -> Result<()> {
        output::make_folder(folder, self.host)?;
        let paths = file_names(folder, &plan.dictionaries, extension(plan, target));
        self.for_each_dictionary(plan, |build, index| {
            let (dictionary, path) = (&plan.dictionaries[index..=index], &paths[index]);
            if build.project.is_from_file("output-dir") {
                usage::check_output(build.project, path, build.host)?;
            }
            let printed =
                build.print_books(plan, &[Target { path: Some(path.clone()), ..target.clone() }], dictionary);
            build.tell_apart(plan, &dictionary[0], 0);
            let is_stale = printed.as_ref().is_err_and(|error| error.code() != Code::WouldOverwrite.name());
            if is_stale && build.host.kind(path) == Some(FileKind::File) {
                let stale =
                    Error::new("this printout is from an earlier run").in_file(path.display().to_string());
                build.warnings.push(Code::StaleOutput, stale);
            }
            printed
        })
    }

    pub(super) fn for_each_dictionary(
        &mut self,
        plan: &Plan,
        mut work: impl FnMut(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        for (index, path) in plan.dictionaries.iter().enumerate() {
            let outcome = work(self, index);
            self.report_warnings();
            let Err(error) = outcome else { continue };
            if error.kind() == ErrorKind::Usage {
                return Err(error);
            }
            self.fail(error);
            if plan.dictionaries.len() > 1 {
                self.fail(Error::new(format!("{} is left out", display_name(path))).coded(Code::LeftOut));
            }
        }
        Ok(())
    }

    /// Among several dictionaries, each warning must say which it is about.
    pub(super) fn tell_apart(&mut self, plan: &Plan, dictionary: &Path, first_warning: usize) {
        if plan.dictionaries.len() > 1 {
            self.warnings.attribute_to(&display_name(dictionary), first_warning);
        }
    }
}

fn extension(plan: &Plan, target: &Target) -> &'static str {
    match plan.format.as_ref().and_then(|format| format.settings.escape) {
        _ if target.format != OutputFormat::Text => target.format.extension(),
        Some(Escape::Html) => "html",
        Some(Escape::Rtf) => "rtf",
        Some(Escape::Latex) => "tex",
        Some(Escape::BookMaster) | None => "txt",
    }
}

/// A file in `folder` for each dictionary, by its stem. A stem that is taken gets `-2`, `-3` and so on.
fn file_names(folder: &Path, dictionaries: &[PathBuf], extension: &str) -> Vec<PathBuf> {
    let stem = |path: &PathBuf| match path.file_stem() {
        Some(stem) if stem != STANDARD_STREAM => stem.to_string_lossy().into_owned(),
        _ => "dictionary".into(),
    };
    // Some file systems ignore case.
    let stems: HashSet<String> = dictionaries.iter().map(|path| stem(path).to_lowercase()).collect();
    let mut taken = HashSet::default();
    let mut paths = Vec::new();
    for stem in dictionaries.iter().map(stem) {
        let mut name = stem.clone();
        let mut number = 1;
        while taken.contains(&name.to_lowercase()) || number > 1 && stems.contains(&name.to_lowercase()) {
            number += 1;
            name = format!("{stem}-{number}");
        }
        taken.insert(name.to_lowercase());
        paths.push(folder.join(format!("{name}.{extension}")));
    }
    paths
}
