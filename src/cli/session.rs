//! One run of the command over its dictionaries.

use std::io::{self, IsTerminal};
use std::path::Path;

use chrono::NaiveDateTime;

use super::destination::{Destination, batch_paths};
use super::options::Options;
use super::report::Reporter;
use super::{Outcome, information};
use crate::compose::Book;
use crate::diagnostic::{Code, Error, ErrorKind, Result, Warnings};
use crate::dictionary::Dictionary;
use crate::format::{Escape, Format};
use crate::job::{self, Job, Prepared};
use crate::read::{self, ReadOptions, display_name};
use crate::write::{Output, OutputFormat, PageChoice, PdfOptions, TextOptions};

pub struct Session<'a> {
    options: &'a Options,
    reporter: &'a Reporter,
    warnings: &'a mut Warnings,
    job: Job,
    reading: ReadOptions,
    now: NaiveDateTime,
}

impl<'a> Session<'a> {
    pub fn new(options: &'a Options, reporter: &'a Reporter, warnings: &'a mut Warnings) -> Result<Self> {
        options.check_usage()?;
        let job = options.job(warnings)?;
        Ok(Self { options, reporter, warnings, reading: options.input.reading(&job), job, now: job::now()? })
    }

    pub fn run(&mut self) -> Result<Outcome> {
        let options = self.options;
        let (asked, destination) = (&options.information, Destination(options.output_file()));
        if asked.check {
            return self.check();
        }
        if let Some(folder) =
            options.output.output_dir.as_ref().filter(|_| !asked.list_fields && !asked.dump_format)
        {
            return self.print_batch(folder);
        }
        self.refuse_overwriting(destination)?;
        let answer = if asked.list_fields {
            let lists = options.dictionaries.iter().map(|path| {
                let mut dictionary = self.read(path)?;
                self.job.fields.apply(&mut dictionary.fields).map(|()| information::fields(&dictionary))
            });
            lists.collect::<Result<Vec<_>>>()?.join("\n")
        } else if asked.dump_format {
            self.format_in_use()?.dump(&self.job.overrides)?
        } else {
            let prepared =
                options.dictionaries.iter().map(|path| self.prepare(path)).collect::<Result<Vec<_>>>()?;
            return self.print(&prepared, destination).map(|()| Outcome::Done);
        };
        self.reporter.stage("");
        self.reporter.warn(self.warnings);
        super::answer(answer.as_bytes(), destination)
    }

    fn refuse_overwriting(&self, destination: Destination<'_>) -> Result<()> {
        destination
            .refuse_if_among(self.options.inputs().chain(self.job.format.iter().flat_map(Format::paths)))
    }

    fn read(&mut self, path: &Path) -> Result<Dictionary> {
        // A person who is typing the input needs no progress.
        let is_typed = path == Path::new("-") && io::stdin().is_terminal();
        self.reporter.stage(&if is_typed {
            String::new()
        } else {
            format!("reading {}", display_name(path))
        });
        read::read_path(path, &self.reading, self.warnings)
    }

    fn prepare(&mut self, path: &Path) -> Result<Prepared> {
        let dictionary = self.read(path)?;
        self.reporter.stage(&format!("sorting {}", display_name(path)));
        let first = self.warnings.len();
        let prepared = self.job.prepare(dictionary, &display_name(path), self.warnings);
        self.tell_apart(path, first);
        prepared
    }

    /// Among several dictionaries, each warning must say which it is about.
    fn tell_apart(&mut self, path: &Path, first_warning: usize) {
        if self.options.dictionaries.len() > 1 {
            self.warnings.attribute_to(&display_name(path), first_warning);
        }
    }

    fn format_in_use(&mut self) -> Result<Format> {
        match (&self.job.format, self.options.dictionaries.as_slice()) {
            (Some(format), _) => Ok(format.clone()),
            (None, [path]) => {
                let (dictionary, file) = (self.read(path)?, display_name(path));
                let (indexed, _) = self
                    .job
                    .indexed(dictionary, &file, self.warnings)
                    .map_err(|error| error.in_file(&file))?;
                Format::automatic(&indexed, self.job.group_by.is_some())
            }
            (None, _) => Err(Error::new("each dictionary has a format of its own")
                .help("give --dump-format one at a time")
                .into_usage()),
        }
    }

    fn check(&mut self) -> Result<Outcome> {
        let options = self.options;
        if let Some(format) = self.job.format.as_ref().filter(|_| options.dictionaries.is_empty()) {
            format.check_room()?;
        }
        let outcome = self.for_each_dictionary(|session, index| {
            let prepared = session.prepare(&options.dictionaries[index])?;
            session.output(None).write(&[prepared.book("", session.now)], &mut io::sink(), session.warnings)
        })?;
        self.reporter.warn(self.warnings);
        if outcome == Outcome::Done {
            self.reporter.reassure("no errors found");
        }
        Ok(outcome)
    }

    fn print_batch(&mut self, folder: &Path) -> Result<Outcome> {
        let options = self.options;
        let no_folder = |cause| {
            Error::output(cause)
                .in_file(folder.display().to_string())
                .help("--output-dir needs a folder that may be written to")
        };
        std::fs::create_dir_all(folder).map_err(no_folder)?;
        let paths = batch_paths(folder, &options.dictionaries, self.extension());
        self.for_each_dictionary(|session, index| {
            let destination = Destination(Some(&paths[index]));
            session.refuse_overwriting(destination)?;
            let prepared = session.prepare(&options.dictionaries[index]).inspect_err(|_| {
                let stale = Error::new("this printout is from an earlier run")
                    .in_file(paths[index].display().to_string());
                if paths[index].is_file() {
                    session.warnings.push(Code::StaleOutput, stale);
                }
            })?;
            let printed = session.print(&[prepared], destination);
            session.tell_apart(&options.dictionaries[index], 0);
            printed
        })
    }

    /// A bad dictionary is reported, and the others still have their turn.
    fn for_each_dictionary(
        &mut self,
        mut work: impl FnMut(&mut Self, usize) -> Result<()>,
    ) -> Result<Outcome> {
        let mut outcome = Outcome::Done;
        for (index, path) in self.options.dictionaries.iter().enumerate() {
            let result = work(self, index);
            self.reporter.warn(self.warnings);
            match result {
                Ok(()) => {}
                Err(error) if error.kind() == ErrorKind::Usage => return Err(error),
                Err(error) => {
                    self.reporter.fail(&error);
                    if self.options.dictionaries.len() > 1 {
                        self.reporter.fail(&Error::new(format!("{} is left out", display_name(path))));
                    }
                    outcome = Outcome::SomeFailed;
                }
            }
        }
        Ok(outcome)
    }

    fn extension(&self) -> &'static str {
        match self.job.format.as_ref().and_then(|format| format.settings.escape) {
            _ if self.job.output != OutputFormat::Text => self.job.output.extension(),
            Some(Escape::Html) => "html",
            Some(Escape::Rtf) => "rtf",
            Some(Escape::Latex) => "tex",
            Some(Escape::BookMaster) | None => "txt",
        }
    }

    fn print(&mut self, prepared: &[Prepared], destination: Destination<'_>) -> Result<()> {
        let file_name = destination.file_name();
        let books: Vec<Book<'_>> =
            prepared.iter().map(|prepared| prepared.book(&file_name, self.now)).collect();
        let count_page = || self.reporter.count_page();
        let output = self.output(Some(&count_page));
        output.check(&books)?;
        self.reporter.warn(self.warnings);
        self.reporter.stage(if destination.is_terminal() { "" } else { "printing" });
        destination.write(|out| output.write(&books, out, self.warnings))
    }

    fn output<'o>(&self, on_page: Option<&'o dyn Fn()>) -> Output<'o>
    where
        'a: 'o,
    {
        let options = &self.options.output;
        Output {
            format: self.job.output,
            pages: PageChoice { ranges: options.pages.as_ref(), on_page, threads: self.job.threads },
            text: TextOptions {
                newline: options.newline.unwrap_or_default(),
                encoding: options.output_encoding,
            },
            pdf: PdfOptions {
                font_files: options.font_files.clone(),
                is_booklet: options.booklet,
                standards: options.pdf_standards.clone(),
            },
        }
    }
}
