//! The builds that stop short of printing, to answer a question of the command's.

use std::io;
use std::path::Path;

use super::entries::Steps;
use super::output;
use super::plan::Plan;
use super::{Build, labels, usage};
use crate::diagnostic::{Code, Error, Result, option_with};
use crate::dictionary::{Dictionary, Guesses};
use crate::format::Format;
use crate::host::{STANDARD_STREAM, display_name};
use crate::project::Project;

impl Build<'_> {
    /// Makes every book, and writes none.
    pub fn check(&mut self, plan: &Plan) -> Result<()> {
        let targets = output::targets(self.project, plan, self.host, &mut self.warnings)?;
        if plan.dictionaries.is_empty() {
            return plan.format.as_ref().ok_or_else(nothing_given)?.check_room();
        }
        let now = self.host.now()?;
        self.for_each_dictionary(plan, |build, index| {
            for target in &targets {
                let prepared = build.prepare_book(plan, target, &plan.dictionaries[index])?;
                let printer = build.printer(target);
                let book = prepared.book("", now);
                if target.cover.is_some() {
                    printer.with_cover(&book, &mut build.warnings)?;
                } else {
                    printer.write(&[book], &mut io::sink(), &mut build.warnings)?;
                }
            }
            Ok(())
        })
    }

    /// Each dictionary of the book, with the fields that the options give it.
    pub fn dictionaries(&mut self, plan: &Plan) -> Result<Vec<Dictionary>> {
        if plan.dictionaries.is_empty() {
            return Err(super::book::no_dictionary());
        }
        let mut found: Vec<(&Path, Dictionary)> = Vec::new();
        for book_dictionary in &plan.dictionaries {
            for entries in plan.entry_parts() {
                let path = entries.dictionary.as_deref().unwrap_or(book_dictionary);
                if found.iter().all(|(earlier, _)| *earlier != path) {
                    let mut dictionary = self.read_for(plan, entries, path)?;
                    labels::choose_fields(&entries.options.layout, &mut dictionary.fields)?;
                    found.push((path, dictionary));
                }
            }
        }
        Ok(found.into_iter().map(|(_, dictionary)| dictionary).collect())
    }

    /// The text of the format in use.
    pub fn format_text(&mut self, plan: &Plan) -> Result<String> {
        let targets = output::targets(self.project, plan, self.host, &mut self.warnings)?;
        let format = match (
            self.book_format(plan, &targets[0])?,
            plan.dictionaries.as_slice(),
            plan.entry_parts().next(),
        ) {
            (Some(format), ..) => format,
            (None, [path], Some(entries)) => {
                let dictionary = self.read_for(plan, entries, path)?;
                let file = display_name(path);
                let mut steps =
                    Steps::new(&file, None, targets[0].format, plan, self.host, &mut self.warnings);
                let (indexed, _) =
                    steps.with_headwords(dictionary, entries).map_err(|error| error.in_file(&file))?;
                Format::automatic(&indexed, entries.options.order.group_by.is_some(), &plan.terms)?
            }
            (None, [], _) => return Err(nothing_given()),
            _ => {
                let error = Error::new("each dictionary has a format of its own");
                return Err(error.help("give --dump-format one at a time").into_usage());
            }
        };
        format.dump(&plan.overrides)
    }

    /// Writes the project to a new file at `path`, once it is known to build from there.
    pub fn save(&mut self, plan: &Plan, path: &Path) -> Result<()> {
        let is_file = path != Path::new(STANDARD_STREAM);
        if is_file && (self.host.kind(path).is_some() || path.is_symlink()) {
            let error = Error::new("this file is there already, and a project never replaces one");
            return Err(error
                .in_file(path.display().to_string())
                .help("choose another name, or delete it")
                .coded(Code::WouldOverwrite));
        }
        if plan.dictionaries.is_empty() {
            return Err(nothing_given());
        }
        self.kept = Some(Vec::new());
        let targets = output::targets(self.project, plan, self.host, &mut self.warnings)?;
        self.refuse_overwriting(&targets)?;
        for dictionary in &plan.dictionaries {
            self.prepare_book(plan, &targets[0], dictionary)?;
        }
        // What is guessed for one dictionary would be wrong for another.
        let guesses = match self.kept.as_deref() {
            Some([(.., only)]) => only.about.guesses.clone(),
            _ => Guesses::default(),
        };
        let text = self.project.saved(path, guesses, self.host)?;
        usage::check(&Project::parse(path, &text)?, self.host).map_err(|error| {
            let hint = format!(
                "save the project in a folder that holds the output, or leave out {}",
                option_with("output", "FILE")
            );
            if error.code() == Code::BadProject.name() {
                Error::new(error.message()).help(hint).into_usage()
            } else {
                error
            }
        })?;
        self.answer(is_file.then_some(path), text.as_bytes())
    }

    /// Writes an answer to a file, or to standard output.
    pub fn answer(&mut self, output: Option<&Path>, text: &[u8]) -> Result<()> {
        self.stage("");
        self.report_warnings();
        self.host.write_all(output, text)
    }
}

fn nothing_given() -> Error {
    let hint = format!("add {}, or a dictionary", option_with("format", "FILE"));
    Error::new("there is neither a format nor a dictionary").help(hint).into_usage()
}
