//! Plain text, for a terminal, a file or a line printer.

use std::collections::BTreeSet;
use std::io::Write;

use super::{PageChoice, PageRanges};
use crate::diagnostic::{Error, Result, Warnings, list};
use crate::encoding::Encoding;
use crate::layout::{Geometry, Grid, Page, Printout};
use crate::parallel::Threads;
use crate::text;

/// Small pages are written together, to save calls to the system.
const WRITE_SIZE: usize = 32 << 10;
const GRID: Grid = Grid { is_drawn: false };

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Newline {
    #[default]
    Lf,
    Crlf,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct TextOptions {
    pub newline: Newline,
    /// UTF-8 if none.
    pub encoding: Option<Encoding>,
    pub threads: Threads,
}

fn geometry(printout: &Printout<'_>) -> Geometry<'static, Grid> {
    let settings = &printout.layout.settings;
    Geometry { measure: &GRID, line_length: settings.line_length, page_length: settings.text_page_length() }
}

/// Finds, by a dry run if need be, the faults that would show only after some pages were written.
pub fn check(printouts: &[Printout<'_>], ranges: Option<&PageRanges>) -> Result<()> {
    for (index, printout) in printouts.iter().enumerate() {
        let (geometry, choice) = (geometry(printout), PageChoice { ranges, on_page: None });
        // A printout without any page fails too, which for the first is early enough.
        if index > 0 || printout.margins_may_fill_page(&geometry) {
            choice.run(
                printout,
                |sink| printout.paginate_in_parallel(&geometry, Threads::Automatic, sink),
                |_| Ok(()),
            )?;
        }
    }
    Ok(())
}

pub fn print(
    printouts: &[Printout<'_>],
    choice: PageChoice<'_>,
    options: TextOptions,
    out: &mut dyn Write,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut encoder = Encoder { options, bytes: Vec::new(), missing: BTreeSet::new() };
    for printout in printouts {
        let (geometry, settings) = (geometry(printout), &printout.layout.settings);
        let pitch = geometry.column_width(settings) + settings.column_gap;
        let write = |page: &Page<'_>| {
            write_page(page, pitch, &mut encoder);
            encoder.push_as_is(if page.is_finished { &settings.page_eject } else { "" });
            if encoder.bytes.len() >= WRITE_SIZE {
                out.write_all(&encoder.bytes).map_err(Error::output)?;
                encoder.bytes.clear();
            }
            Ok(())
        };
        choice.run(
            printout,
            |sink| printout.paginate_in_parallel(&geometry, options.threads, sink),
            write,
        )?;
    }
    out.write_all(&encoder.bytes).and_then(|()| out.flush()).map_err(Error::output)?;
    if let Some(encoding) = options.encoding.filter(|_| !encoder.missing.is_empty()) {
        let missing = list(encoder.missing.into_iter().map(String::from), 30);
        let warning =
            Error::new(format!("{} lacks these characters, which print as ?: {missing}", encoding.name()));
        warnings.push(warning.help("choose another --output-encoding, or print a PDF"));
    }
    Ok(())
}

/// `pitch` is the distance from one column's left edge to the next one's.
fn write_page(page: &Page<'_>, pitch: usize, encoder: &mut Encoder) {
    encoder.push(page.head.block(0..page.head.len()));
    let rows = page.columns.iter().map(ExactSizeIterator::len).max().unwrap_or_default();
    if let [only] = page.columns {
        encoder.push(page.body.block(only.clone()));
    } else {
        let mut line = String::new();
        for row in 0..rows {
            let mut used = 0;
            for (number, column) in page.columns.iter().enumerate() {
                if let Some(cell) = column
                    .clone()
                    .nth(row)
                    .map(|index| page.body.text_of(index))
                    .filter(|cell| !cell.is_empty())
                {
                    line.extend(std::iter::repeat_n(' ', (number * pitch).saturating_sub(used)));
                    line.push_str(cell);
                    used = number * pitch + text::width(cell);
                }
            }
            line.push('\n');
            encoder.push(&line);
            line.clear();
        }
    }
    (rows..page.height).for_each(|_| encoder.push("\n"));
    encoder.push(page.foot.block(0..page.foot.len()));
}

struct Encoder {
    options: TextOptions,
    bytes: Vec<u8>,
    missing: BTreeSet<char>,
}

impl Encoder {
    fn push(&mut self, lines: &str) {
        match self.options.newline {
            Newline::Lf => self.push_as_is(lines),
            Newline::Crlf => self.push_as_is(&lines.replace('\n', "\r\n")),
        }
    }

    fn push_as_is(&mut self, text: &str) {
        let Some(encoding) = self.options.encoding.filter(|&encoding| encoding != Encoding::UTF_8) else {
            return self.bytes.extend_from_slice(text.as_bytes());
        };
        for character in text.chars() {
            let mut spellings = [character].into_iter().chain(text::plain_digit(character));
            if !spellings.any(|spelling| encoding.encode(spelling, &mut self.bytes)) {
                self.missing.insert(character);
                encoding.encode('?', &mut self.bytes);
            }
        }
    }
}
