//! Books to bytes: text and PDF as typeset pages; Word, HTML and RTF as paragraphs.

mod encoder;
mod flow;
mod page_ranges;
#[cfg(feature = "pdf")]
mod pdf;
mod text;

use std::io::Write;

pub use encoder::Newline;
pub use page_ranges::PageRanges;

use crate::compose::{Book, Folio, Printout};
use crate::diagnostic::{Error, Result, Warnings, option, quote};
use crate::host::{Console, Host};
use crate::parallel::Threads;
use crate::project::BookOptions;
use crate::typeset::survey::{self, PageNumbers, Survey};
use crate::typeset::{LineSetter, Page};
use encoder::Encoder;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum OutputFormat {
    #[default]
    Text,
    Pdf,
    Docx,
    Html,
    Rtf,
}

impl OutputFormat {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Text => "txt",
            Self::Pdf => "pdf",
            Self::Docx => "docx",
            Self::Html => "html",
            Self::Rtf => "rtf",
        }
    }

    /// What a message calls it.
    pub fn description(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Pdf => "a PDF",
            Self::Docx => "a Word file",
            Self::Html => "a web page",
            Self::Rtf => "an RTF file",
        }
    }

    /// What a file's extension asks for. Text is what is left.
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "pdf" => Some(Self::Pdf),
            "docx" => Some(Self::Docx),
            "html" | "htm" => Some(Self::Html),
            "rtf" => Some(Self::Rtf),
            _ => None,
        }
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Self::Pdf | Self::Docx)
    }

    /// Whether the program that opens it breaks its lines and pages.
    pub fn is_flow(self) -> bool {
        matches!(self, Self::Docx | Self::Html | Self::Rtf)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PdfStandard {
    Archival,
    /// Tagged, for screen readers.
    Accessible,
}

/// Writes books in one kind of output.
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub format: OutputFormat,
    pub options: &'a BookOptions,
    pub host: &'a Host,
}

impl Printer<'_> {
    /// Finds the faults that would show only after some bytes were written. A binary file is made whole first.
    pub fn check(&self, books: &[Book<'_>]) -> Result<()> {
        match self.format {
            OutputFormat::Text => text::check(books, self.pages()),
            OutputFormat::Html | OutputFormat::Rtf => flow::check(books),
            OutputFormat::Pdf | OutputFormat::Docx => Ok(()),
        }
    }

    pub fn bytes(&self, books: &[Book<'_>], warnings: &mut Warnings) -> Result<Vec<u8>> {
        match self.format {
            #[cfg(feature = "pdf")]
            OutputFormat::Pdf => Ok(pdf::render(books, self, warnings)?.bytes),
            #[cfg(not(feature = "pdf"))]
            OutputFormat::Pdf => Err(built_without_pdf()),
            OutputFormat::Docx => flow::docx::render(books, self),
            OutputFormat::Text | OutputFormat::Html | OutputFormat::Rtf => {
                let mut bytes = Vec::new();
                self.write(books, &mut bytes, warnings)?;
                Ok(bytes)
            }
        }
    }

    /// The PDF of a book, and that of its cover.
    pub fn with_cover(&self, book: &Book<'_>, warnings: &mut Warnings) -> Result<[Vec<u8>; 2]> {
        #[cfg(feature = "pdf")]
        {
            let interior = pdf::render(std::slice::from_ref(book), self, warnings)?;
            let cover = pdf::render_cover(book, interior.pages, self, warnings)?;
            Ok([interior.bytes, cover])
        }
        #[cfg(not(feature = "pdf"))]
        {
            _ = (book, warnings);
            Err(built_without_pdf())
        }
    }

    pub fn write(&self, books: &[Book<'_>], out: &mut dyn Write, warnings: &mut Warnings) -> Result<()> {
        let mut encoder =
            Encoder::new(self.options.newline.unwrap_or_default(), self.options.output_encoding, out);
        match self.format {
            OutputFormat::Text => text::print(books, self.pages(), &mut encoder),
            OutputFormat::Html => flow::html::print(books, &mut encoder),
            OutputFormat::Rtf => flow::rtf::print(books, &mut encoder),
            OutputFormat::Pdf | OutputFormat::Docx => encoder.push_file(&self.bytes(books, warnings)?),
        }?;
        encoder.finish(warnings)
    }

    fn pages(&self) -> PageChoice<'_> {
        PageChoice {
            ranges: self.options.pages.as_ref(),
            console: self.host.console(),
            threads: self.host.threads(),
        }
    }
}

/// Which pages of a book are written, and who hears of each.
#[derive(Clone, Copy, Default)]
struct PageChoice<'a> {
    ranges: Option<&'a PageRanges>,
    console: Option<&'a dyn Console>,
    threads: Threads,
}

impl PageChoice<'_> {
    fn takes(self, folio: Folio) -> bool {
        self.ranges.is_none_or(|ranges| matches!(folio, Folio::Arabic(number) if ranges.contains(number)))
    }

    /// Makes the book's pages, and passes the chosen ones on to `write`. It is an error if there are none.
    fn run<'b, S: LineSetter>(
        self,
        book: &'b Book<'b>,
        setter_for: &dyn Fn(&Printout<'b>) -> S,
        write: impl FnMut(&Page<'_, S::Item>) -> Result<()>,
    ) -> Result<()> {
        let numbers = survey::page_numbers(book, setter_for, self.threads)?;
        self.check(book, &self.run_with(book, setter_for, &numbers, write)?)
    }

    fn run_with<'b, S: LineSetter>(
        self,
        book: &'b Book<'b>,
        setter_for: &dyn Fn(&Printout<'b>) -> S,
        known: &PageNumbers,
        mut write: impl FnMut(&Page<'_, S::Item>) -> Result<()>,
    ) -> Result<Survey> {
        survey::take(book, setter_for, known, self.threads, &mut |page| {
            if let Some(console) = self.console
                && page.is_finished
            {
                console.count_page();
            }
            if self.takes(page.folio) { write(page) } else { Ok(()) }
        })
    }

    fn check(self, book: &Book<'_>, survey: &Survey) -> Result<()> {
        if survey.folios.iter().any(|&folio| self.takes(folio)) {
            return Ok(());
        }
        let mut numbered = survey.folios.iter().filter(|folio| matches!(folio, Folio::Arabic(_)));
        let first = numbered.next().ok_or_else(nothing_printed)?;
        let last = numbered.next_back().unwrap_or(first);
        let message = format!("{} names no page of {}", option("pages"), quote(book.main.name));
        Err(Error::new(message).help(format!("its pages are {first} to {last}")))
    }
}

pub fn built_without_pdf() -> Error {
    Error::new("this dictprint was built without PDF")
        .help("install it with its default features")
        .into_usage()
}

fn nothing_printed() -> Error {
    Error::new("the format prints nothing for these entries")
        .help("check its <entryprt> section and the fields in its <if> tags")
}
