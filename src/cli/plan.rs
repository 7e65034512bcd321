//! Turns the options into what the library needs, and reads the files that they name.

use std::path::Path;

use super::destination::Destination;
use super::files::read_text;
use super::options::{Options, SelectionOptions};
use crate::diagnostic::{Code, Error, Result, Warnings};
use crate::format::{Escape, Format, Settings};
use crate::job::{FieldChoice, Job};
use crate::order;
use crate::read::display_name;
use crate::select::{Filter, Selection};
use crate::write::{self, OutputFormat};

const LARGEST_DOCUMENT: usize = 256 << 20;
const LARGEST_PREFACE: usize = 4 << 20;

impl Options {
    pub fn output_file(&self) -> Option<&Path> {
        self.output.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    fn extension(&self) -> String {
        self.output_file().and_then(Path::extension).unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// What the options choose, whatever the format holds.
    fn stated_output(&self) -> Option<OutputFormat> {
        let by_name = OutputFormat::of_extension(&self.extension());
        let by_format = self
            .output
            .format
            .as_deref()
            .filter(|path| Format::is_built_in(path))
            .and_then(Path::to_str)
            .and_then(OutputFormat::of_extension);
        let stated = self.output.output_format.or(self.output.pdf.then_some(OutputFormat::Pdf));
        stated
            .or(by_name.filter(|output| output.is_binary()))
            .or(by_format)
            .or(by_name.filter(|_| self.output.format.is_none()))
    }

    /// A format of lines may write markup of its own, so `.html` and `.rtf` choose a writer only for one of paragraphs.
    fn output_for(&self, format: Option<&Format>) -> OutputFormat {
        let by_name = OutputFormat::of_extension(&self.extension())
            .filter(|_| format.is_some_and(Format::has_paragraphs));
        match (
            self.stated_output().or(by_name).unwrap_or_default(),
            format.and_then(|format| format.settings.escape),
        ) {
            (OutputFormat::Html, Some(Escape::Html)) | (OutputFormat::Rtf, Some(Escape::Rtf)) => {
                OutputFormat::Text
            }
            (output, _) => output,
        }
    }

    /// Every file that is read.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let format = self.output.format.iter().filter(|path| !Format::is_built_in(path));
        let named = format
            .chain(&self.order.rules)
            .chain(&self.selection.lookup_files)
            .chain(&self.output.preface)
            .chain(&self.output.font_files);
        self.dictionaries.iter().chain(named).map(AsRef::as_ref)
    }

    /// The combinations that clap cannot tell are wrong.
    pub fn check_usage(&self) -> Result<()> {
        let refuse = |message: &str, help: &str| Err(Error::new(message).help(help).into_usage());
        let output = &self.output;
        if self.inputs().filter(|path| *path == Path::new("-")).count() > 1 {
            return refuse(
                "standard input can be read only once",
                "give - for one input, and files for the others",
            );
        }
        if self.dictionaries.is_empty() && output.format.is_none() {
            return refuse(
                "there is neither a format nor a dictionary",
                "add --format FILE, or a dictionary",
            );
        }
        if output.pdf && output.output_format.is_some_and(|format| format != OutputFormat::Pdf) {
            return refuse("--pdf and --output-format disagree", "leave one out");
        }
        self.order.locale.as_ref().map(order::check_locale).transpose().map(drop).map_err(Error::into_usage)
    }

    /// Refuses the options that `format` cannot follow.
    fn check_output(&self, format: OutputFormat) -> Result<()> {
        let (output, asked) = (&self.output, &self.information);
        let is_shown = !(asked.check || asked.dump_format || asked.list_fields)
            && output.output_dir.is_none()
            && Destination(self.output_file()).is_terminal();
        let name = ["text", "a PDF", "a Word file", "a web page", "an RTF file"][format as usize];
        let (message, help): (String, String) = match format {
            OutputFormat::Pdf if !cfg!(feature = "pdf") => return Err(write::built_without_pdf()),
            _ if format.is_binary() && (output.newline.is_some() || output.output_encoding.is_some()) => (
                format!("--newline and --output-encoding are for text, not for {name}"),
                "leave them out".into(),
            ),
            _ if format.is_binary() && is_shown => (
                format!("{name} cannot be shown on a terminal"),
                format!("add -o FILE.{}, or pipe it to a program", format.extension()),
            ),
            _ if format.is_flow() && output.pages.is_some() => (
                format!("--pages cannot be followed: {name} gets its pages when it is opened"),
                "choose entries with --from and --to, or print a PDF".into(),
            ),
            _ if format != OutputFormat::Pdf && (output.booklet || !output.pdf_standards.is_empty()) => (
                format!("--booklet and --pdf-standard are for a PDF, not for {name}"),
                "add -o FILE.pdf".into(),
            ),
            _ if format == OutputFormat::Docx && !output.font_files.is_empty() => (
                format!("--font-file is for a PDF, not for {name}"),
                "install the font, and name it with --set font=NAME".into(),
            ),
            _ => return Ok(()),
        };
        Err(Error::new(message).help(help).into_usage())
    }

    pub fn job(&self, warnings: &mut Warnings) -> Result<Job> {
        let (options, overrides) = (&self.output, self.output.overrides.clone());
        let usual = self.stated_output().is_some_and(OutputFormat::is_flow).then_some(Path::new("book"));
        let format = options
            .format
            .as_deref()
            .or(usual)
            .map(|path| Format::load(path, warnings)?.with_overrides(&overrides))
            .transpose()?;
        let (output, fields) = (
            self.output_for(format.as_ref()),
            FieldChoice { shown: options.shown.clone(), hidden: options.hidden.clone() },
        );
        self.check_output(output)?;
        self.warn_of_surprises(format.as_ref(), output, &fields, warnings);
        if let Some(folder) = options.pictures.as_ref().filter(|folder| !folder.is_dir()) {
            return Err(Error::new("this is not a folder")
                .in_file(folder.display().to_string())
                .help("--pictures takes the folder that holds the pictures"));
        }
        let preface = options
            .preface
            .as_ref()
            .map(|path| Ok((display_name(path), read_text(path, LARGEST_PREFACE, warnings)?)));
        Ok(Job {
            preface: preface.transpose()?,
            format,
            overrides,
            order: self.order.order(warnings)?,
            keeps_file_order: self.order.no_sort,
            index: self.order.index.clone(),
            split: self.order.split.clone(),
            group_by: self.order.group_by.clone(),
            selection: self.selection.selection(warnings)?,
            output,
            fields,
            appended_indexes: options.appended_indexes.clone(),
            pictures: options.pictures.clone(),
            threads: crate::parallel::Threads::AtMost(2),
        })
    }

    fn warn_of_surprises(
        &self,
        format: Option<&Format>,
        output: OutputFormat,
        fields: &FieldChoice,
        warnings: &mut Warnings,
    ) {
        let is_markup = format.is_some_and(|format| format.settings.escape.is_some());
        let is_users_own = self.output.format.as_deref().is_some_and(|path| !Format::is_built_in(path));
        let is_plain = output == OutputFormat::Text && !is_markup && self.output.output_format.is_none();
        let extension = self.extension();
        let is_misnamed = match extension.as_str() {
            "odt" | "epub" | "doc" => is_plain,
            "html" | "htm" | "rtf" => is_plain && !is_users_own,
            _ => false,
        };
        let cure = match OutputFormat::of_extension(&extension) {
            Some(meant) => format!("add --output-format {}, or use --format book", meant.extension()),
            None => "-o NAME.docx writes a file for Word, which can save it in other kinds".into(),
        };
        let surprises = [
            (self.input.sheets.len() > 1, "only the last --sheet is read", "--sheet all reads every sheet"),
            (is_misnamed, "the output is plain text, whatever its name", cure.as_str()),
            (
                is_markup && output != OutputFormat::Text,
                "the output will show this format's markup as text",
                "for typeset pages, use --format book",
            ),
            (
                !fields.is_empty() && format.is_some_and(|format| !format.obeys_field_choice()),
                "--show and --hide do not act on this format",
                "use book, glossary, or a format that includes one",
            ),
        ];
        surprises
            .into_iter()
            .filter(|&(is_so, ..)| is_so)
            .for_each(|(_, message, help)| warnings.push(Code::IdleOption, Error::new(message).help(help)));
        let paper = format
            .map_or_else(
                || {
                    self.output
                        .overrides
                        .iter()
                        .fold(Settings::default(), |settings, change| change.applied(settings))
                },
                |format| format.settings.clone(),
            )
            .paper;
        if self.output.booklet && paper == Settings::default().paper {
            warnings.note(
                Code::SurprisingOutput,
                Error::new("a booklet of A4 pages has A3 sheets").help("for A4 sheets, add --set paper=a5"),
            );
        }
    }
}

impl SelectionOptions {
    fn selection(&self, warnings: &mut Warnings) -> Result<Selection> {
        Ok(Selection {
            from: self.from.clone(),
            to: self.to.clone(),
            filters: self.filters.iter().map(|text| Filter::parse(text)).collect::<Result<_>>()?,
            searches: self.searches.clone(),
            whole_word: self.whole_word,
            lookups: self.lookups.clone(),
            documents: self
                .lookup_files
                .iter()
                .map(|path| read_text(path, LARGEST_DOCUMENT, warnings))
                .collect::<Result<_>>()?,
        })
    }
}
