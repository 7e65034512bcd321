//! The one way from a project to its outputs, for the command and the library alike.

mod batch;
mod book;
mod columns;
mod entries;
mod index;
mod labels;
mod matter;
mod output;
mod pictures;
mod plan;
mod proof;
#[cfg(any(feature = "cli", feature = "page"))]
mod questions;
mod usage;

use std::io;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

#[cfg(test)]
pub(crate) use book::PreparedBook;

use crate::compose::Book;
use crate::diagnostic::{Diagnostic, Error, ErrorKind, Result, Severity, Warnings};
use crate::dictionary::Dictionary;
use crate::host::{Host, display_name};
use crate::project::Project;
use crate::read::{self, ReadOptions};
use crate::write::Printer;
use output::Target;
use plan::Plan;

/// What a build gave.
#[derive(Debug, Default)]
#[non_exhaustive]
#[must_use]
pub struct Report {
    /// One for each output that was made, in the project's order. A cover comes last.
    pub outputs: Vec<Output>,
    /// Errors, warnings and notes, in the order in which they arose.
    pub diagnostics: Vec<Diagnostic>,
    /// The faults of the dictionaries in the order of their files, if the project asks for a proof in place of outputs.
    pub findings: Vec<Diagnostic>,
}

/// A finished book.
#[derive(Debug)]
#[non_exhaustive]
pub struct Output {
    /// None if the project names no output.
    pub path: Option<PathBuf>,
    /// The text, the PDF, or the file of whatever kind was asked for.
    pub bytes: Vec<u8>,
}

impl Report {
    /// Whether every output was made.
    pub fn is_success(&self) -> bool {
        self.diagnostics.iter().all(|diagnostic| diagnostic.severity() != Severity::Error)
    }
}

/// Reads the project's files through `host`, and makes each of its outputs.
///
/// Everything that can be checked is checked before the first output is written,
/// and no file that the host has read is ever overwritten.
pub fn build(project: &Project, host: &Host) -> Report {
    Build::run(project, host, Build::print)
}

/// One build, under way.
pub(crate) struct Build<'a> {
    project: &'a Project,
    host: &'a Host,
    /// Those that have not been reported yet.
    warnings: Warnings,
    /// Several outputs would each give the same warnings.
    reported: HashSet<Diagnostic>,
    report: Report,
    /// Whether dictionaries are read record by record, for a proof.
    keeps_places: bool,
    /// The dictionaries that have been read, if more than one part or output may want them.
    kept: Option<Vec<(PathBuf, String, Dictionary)>>,
}

impl<'a> Build<'a> {
    /// Checks the project and reads the small files that it names, and then does `work`.
    pub fn run(
        project: &'a Project,
        host: &'a Host,
        work: impl FnOnce(&mut Self, &Plan) -> Result<()>,
    ) -> Report {
        let mut build = Self {
            project,
            host,
            warnings: Warnings::default(),
            reported: HashSet::default(),
            report: Report::default(),
            keeps_places: false,
            kept: None,
        };
        let outcome = usage::check(project, host)
            .and_then(|()| Plan::new(project, host, &mut build.warnings))
            .and_then(|plan| work(&mut build, &plan));
        build.report_warnings();
        if let Err(error) = outcome {
            build.fail(error);
        }
        build.stage("");
        build.report
    }

    fn print(&mut self, plan: &Plan) -> Result<()> {
        if plan.dictionaries.is_empty() {
            return Err(book::no_dictionary());
        }
        if self.project.options.book.proof {
            return self.proofread(plan);
        }
        let targets = output::targets(self.project, plan, self.host, &mut self.warnings)?;
        output::refuse_terminal(self.project, &targets, self.host)?;
        if let Some(folder) = &self.project.options.book.output_dir {
            return self.print_batch(plan, &targets[0], folder);
        }
        self.print_books(plan, &targets, &plan.dictionaries)
    }

    /// Writes every target, each with a book for each of `dictionaries`.
    fn print_books(&mut self, plan: &Plan, targets: &[Target], dictionaries: &[PathBuf]) -> Result<()> {
        self.refuse_overwriting(targets)?;
        let is_shared = targets.len() > 1 || plan.has_several_entry_parts();
        self.kept = is_shared.then(Vec::new);
        let now = self.host.now()?;
        let mut finished = Vec::new();
        let mut covers = Vec::new();
        for target in targets {
            let prepared = dictionaries.iter().map(|dictionary| self.prepare_book(plan, target, dictionary));
            let prepared = prepared.collect::<Result<Vec<_>>>()?;
            let file_name = target.file_name();
            let books: Vec<Book<'_>> = prepared.iter().map(|book| book.book(&file_name, now)).collect();
            let printer = self.printer(target);
            printer.check(&books)?;
            self.report_warnings();
            self.stage(if self.host.is_terminal(target.path.as_deref()) { "" } else { "printing" });
            // A lone text may be long, so it goes out as it is made.
            if targets.len() == 1 && !target.format.is_binary() {
                return self
                    .write(target.path.as_deref(), |out, warnings| printer.write(&books, out, warnings));
            }
            match &target.cover {
                Some(path) => {
                    let [interior, cover] = printer.with_cover(&books[0], &mut self.warnings)?;
                    finished.push((target.path.as_deref(), interior));
                    covers.push((Some(path.as_path()), cover));
                }
                None => finished.push((target.path.as_deref(), printer.bytes(&books, &mut self.warnings)?)),
            }
        }
        // By now the host has also read the tables, pictures and fonts that the dictionaries need.
        self.refuse_overwriting(targets)?;
        for (path, bytes) in finished.into_iter().chain(covers) {
            self.write(path, |out, _| {
                out.write_all(&bytes).and_then(|()| out.flush()).map_err(Error::output)
            })?;
        }
        Ok(())
    }

    fn refuse_overwriting(&self, targets: &[Target]) -> Result<()> {
        let covers = targets.iter().filter_map(|target| target.cover.as_deref()).map(Some);
        targets
            .iter()
            .map(|target| target.path.as_deref())
            .chain(covers)
            .try_for_each(|path| self.host.refuse_overwriting(path))
    }

    fn printer(&self, target: &Target) -> Printer<'a> {
        Printer { format: target.format, options: &self.project.options.book, host: self.host }
    }

    fn write(
        &mut self,
        path: Option<&Path>,
        print: impl FnOnce(&mut dyn io::Write, &mut Warnings) -> Result<()>,
    ) -> Result<()> {
        let key = if path.is_some() && path == self.project.options.book.cover.as_deref() {
            "cover"
        } else {
            "output"
        };
        if let Some(folder) = path.and_then(Path::parent)
            && self.project.is_from_file(key)
        {
            output::make_folder(folder, self.host)?;
        }
        let bytes = self.host.write(path, |out| print(out, &mut self.warnings))?;
        self.report.outputs.push(Output { path: path.map(Path::to_owned), bytes });
        Ok(())
    }

    fn read(&mut self, path: &Path, options: &ReadOptions) -> Result<Dictionary> {
        let reading = format!("{options:?}");
        let mut kept = self.kept.iter().flatten();
        if let Some((.., dictionary)) = kept.find(|(own, how, _)| own == path && *how == reading) {
            return Ok(dictionary.clone());
        }
        // A person who is typing the input needs no progress.
        let is_typed = self.host.is_terminal(Some(path));
        self.stage(&if is_typed { String::new() } else { format!("reading {}", display_name(path)) });
        let dictionary = read::read_path(path, self.host, options, &mut self.warnings)?;
        if let Some(kept) = &mut self.kept {
            kept.push((path.to_owned(), reading, dictionary.clone()));
        }
        Ok(dictionary)
    }

    fn stage(&self, stage: &str) {
        if let Some(console) = self.host.console() {
            console.stage(stage);
        }
    }

    fn report_warnings(&mut self) {
        for warning in self.warnings.take() {
            if !self.is_allowed(warning.code()) && self.reported.insert(warning.clone()) {
                self.tell(warning);
            }
        }
    }

    fn fail(&mut self, error: Error) {
        // A reader that closes the pipe has all that it wants.
        if error.kind() != ErrorKind::Output(io::ErrorKind::BrokenPipe) {
            self.tell(error);
        }
    }

    fn tell(&mut self, diagnostic: Diagnostic) {
        let diagnostic = self.project.explain(diagnostic);
        if let Some(console) = self.host.console() {
            console.report(&diagnostic);
        }
        self.report.diagnostics.push(diagnostic);
    }
}

/// The book of `project`, ready for `format`.
#[cfg(test)]
pub(crate) fn prepare(
    project: &str,
    host: &Host,
    format: crate::write::OutputFormat,
) -> Result<PreparedBook> {
    let project = Project::parse("book.toml", project)?;
    let mut prepared = None;
    let mut report = Build::run(&project, host, |build, plan| {
        prepared = Some(build.prepare_book(
            plan,
            &Target { path: None, format, is_book: false, cover: None },
            &plan.dictionaries[0],
        )?);
        Ok(())
    });
    prepared.ok_or_else(|| report.diagnostics.pop().unwrap())
}
