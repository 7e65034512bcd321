//! Turns the options into what the library needs, and reads the files that they name.

use std::path::Path;

use super::destination::Destination;
use super::files::read_text;
use super::options::{Options, SelectionOptions};
use crate::diagnostic::{Error, Result, Warnings};
use crate::format::Format;
use crate::job::Job;
use crate::order;
use crate::select::{Filter, Selection};

const LARGEST_DOCUMENT: usize = 256 << 20;

impl Options {
    pub fn output_file(&self) -> Option<&Path> {
        self.output.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    pub fn is_pdf(&self) -> bool {
        self.output.pdf
            || self
                .output_file()
                .and_then(Path::extension)
                .is_some_and(|extension| extension.eq_ignore_ascii_case("pdf"))
    }

    /// Every file that is read.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let format = self.output.format.iter().filter(|path| !Format::is_built_in(path));
        let named = format
            .chain(&self.order.rules)
            .chain(&self.selection.lookup_files)
            .chain(&self.output.font_files);
        self.dictionaries.iter().chain(named).map(AsRef::as_ref)
    }

    /// The combinations that clap cannot tell are wrong.
    pub fn check_usage(&self) -> Result<()> {
        let refuse = |message: &str, help: &str| Err(Error::new(message).help(help).into_usage());
        let (output, asked) = (&self.output, &self.information);
        let is_printing = !(asked.check || asked.dump_format || asked.list_fields);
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
        if self.is_pdf() && !cfg!(feature = "pdf") {
            return refuse("this dictprint was built without PDF", "install it with its default features");
        }
        if self.is_pdf() && (output.newline.is_some() || output.output_encoding.is_some()) {
            return refuse("--newline and --output-encoding are for text, not for a PDF", "leave them out");
        }
        if self.is_pdf()
            && is_printing
            && output.output_dir.is_none()
            && Destination(self.output_file()).is_terminal()
        {
            return refuse("a PDF cannot be shown on a terminal", "add -o FILE.pdf, or pipe it to lp");
        }
        self.order.locale.as_ref().map(order::check_locale).transpose().map(drop).map_err(Error::into_usage)
    }

    pub fn job(&self, warnings: &mut Warnings) -> Result<Job> {
        let overrides = self.output.overrides.clone();
        let format =
            self.output.format.as_ref().map(|path| Format::load(path, warnings)?.with_overrides(&overrides));
        let format = format.transpose()?;
        self.warn_of_wrong_kind(format.as_ref(), warnings);
        Ok(Job {
            format,
            overrides,
            order: self.order.order(warnings)?,
            keeps_file_order: self.order.no_sort,
            index: self.order.index.clone(),
            split: self.order.split.clone(),
            group_by: self.order.group_by.clone(),
            selection: self.selection.selection(warnings)?,
            makes_bookmarks: self.is_pdf(),
            ..Job::default()
        })
    }

    /// Only `.pdf` chooses what is written, though other names may seem to.
    fn warn_of_wrong_kind(&self, format: Option<&Format>, warnings: &mut Warnings) {
        let is_markup = format.is_some_and(|format| format.settings.escape.is_some());
        let is_users_own = self.output.format.as_deref().is_some_and(|path| !Format::is_built_in(path));
        let extension =
            self.output_file().and_then(Path::extension).unwrap_or_default().to_string_lossy().to_lowercase();
        let (message, help) = match extension.as_str() {
            _ if self.is_pdf() && is_markup => {
                ("the PDF will show this format's markup as text", "for typeset pages, use --format book")
            }
            _ if self.is_pdf() || is_markup || is_users_own => return,
            "html" | "htm" => {
                ("the output is plain text, whatever its name", "--format html writes a web page")
            }
            "rtf" | "doc" | "docx" | "odt" => (
                "the output is plain text, whatever its name",
                "--format rtf -o NAME.rtf writes a file for Word",
            ),
            _ => return,
        };
        warnings.push(Error::new(message).help(help));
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
