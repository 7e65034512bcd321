//! Books to bytes: text and PDF as typeset pages; Word, HTML and RTF as paragraphs.

mod encoder;
mod flow;
mod page_ranges;
#[cfg(feature = "pdf")]
mod pdf;
mod text;

use std::io::Write;
use std::path::PathBuf;

pub use encoder::{Newline, TextOptions};
pub use page_ranges::PageRanges;

use crate::compose::{Book, Folio};
use crate::diagnostic::{Error, Result, Warnings, quote};
use crate::parallel::Threads;
use crate::typeset::{self, LineSetter, Page};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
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
        ["txt", "pdf", "docx", "html", "rtf"][self as usize]
    }

    /// What a file's extension asks for. Text is what is left.
    pub fn of_extension(extension: &str) -> Option<Self> {
        let extension = extension.to_ascii_lowercase();
        let all = [Self::Pdf, Self::Docx, Self::Html, Self::Rtf];
        all.into_iter()
            .find(|output| output.extension() == extension)
            .or((extension == "htm").then_some(Self::Html))
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Self::Pdf | Self::Docx)
    }

    /// Whether the program that opens it breaks its lines and pages.
    pub fn is_flow(self) -> bool {
        matches!(self, Self::Docx | Self::Html | Self::Rtf)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum PdfStandard {
    /// For archives
    #[value(name = "a-2b")]
    Archival,
    /// Tagged, for screen readers
    #[value(name = "ua-1")]
    Accessible,
}

#[derive(Debug, Clone, Default)]
#[cfg_attr(not(feature = "pdf"), expect(dead_code))]
pub struct PdfOptions {
    pub font_files: Vec<PathBuf>,
    pub is_booklet: bool,
    pub standards: Vec<PdfStandard>,
}

#[derive(Default)]
pub struct Output<'a> {
    pub format: OutputFormat,
    pub pages: PageChoice<'a>,
    pub text: TextOptions,
    #[cfg_attr(not(feature = "pdf"), expect(dead_code))]
    pub pdf: PdfOptions,
}

impl Output<'_> {
    /// Finds the faults that would show only after some bytes were written. A binary file is made whole first.
    pub fn check(&self, books: &[Book<'_>]) -> Result<()> {
        match self.format {
            OutputFormat::Text => text::check(books, self.pages),
            OutputFormat::Html | OutputFormat::Rtf => flow::check(books),
            OutputFormat::Pdf | OutputFormat::Docx => Ok(()),
        }
    }

    pub fn write(&self, books: &[Book<'_>], out: &mut dyn Write, warnings: &mut Warnings) -> Result<()> {
        let mut encoder = encoder::Encoder::new(self.text, out);
        match self.format {
            OutputFormat::Text => text::print(books, self.pages, &mut encoder),
            #[cfg(feature = "pdf")]
            OutputFormat::Pdf => encoder.push_file(&pdf::render(books, self.pages, &self.pdf, warnings)?),
            #[cfg(not(feature = "pdf"))]
            OutputFormat::Pdf => Err(built_without_pdf()),
            OutputFormat::Docx => encoder.push_file(&flow::docx::render(books)?),
            OutputFormat::Html => flow::html::print(books, &mut encoder),
            OutputFormat::Rtf => flow::rtf::print(books, &mut encoder),
        }?;
        encoder.finish(warnings)
    }
}

/// Which pages of a book are written, and who hears of each.
#[derive(Clone, Copy, Default)]
pub struct PageChoice<'a> {
    pub ranges: Option<&'a PageRanges>,
    pub on_page: Option<&'a dyn Fn()>,
    pub threads: Threads,
}

impl PageChoice<'_> {
    fn takes(self, folio: Folio) -> bool {
        self.ranges.is_none_or(|ranges| matches!(folio, Folio::Arabic(number) if ranges.contains(number)))
    }

    /// Makes the book's pages, and passes the chosen ones on to `write`. It is an error if there are none.
    fn run<S: LineSetter>(
        self,
        book: &Book<'_>,
        setter: &S,
        mut write: impl FnMut(&Page<'_, S::Item>) -> Result<()>,
    ) -> Result<()> {
        let (mut numbers, mut has_written) = (None, false);
        typeset::paginate(book, setter, self.threads, &mut |page| {
            self.on_page.filter(|_| page.is_finished).inspect(|notify| notify());
            if let Folio::Arabic(number) = page.folio {
                numbers = Some((numbers.map_or(number, |(first, _)| first), number));
            }
            has_written |= self.takes(page.folio);
            if self.takes(page.folio) { write(page) } else { Ok(()) }
        })?;
        match numbers {
            _ if has_written => Ok(()),
            Some((first, last)) => Err(Error::new(format!(
                "--pages names no page of {}",
                quote(book.dictionary.dictionary.name())
            ))
            .help(format!("its pages are {first} to {last}"))),
            None => Err(nothing_printed()),
        }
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
