//! The objects of a PDF file, as they are written.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::{Filter, Pdf, Ref, Settings};

use crate::diagnostic::Error;

pub struct File {
    pub pdf: Pdf,
    next_id: Ref,
    /// A link may name a page that is not written yet.
    page_ids: Vec<Ref>,
    page_encoder: ZlibEncoder<Vec<u8>>,
}

/// Zlib's usual level would make a book a tenth smaller, and take a tenth longer.
const PAGE_COMPRESSION: Compression = Compression::new(2);

impl File {
    pub fn new() -> Self {
        Self {
            pdf: Pdf::with_settings(Settings { pretty: false }),
            next_id: Ref::new(1),
            page_ids: Vec::new(),
            page_encoder: ZlibEncoder::new(Vec::new(), PAGE_COMPRESSION),
        }
    }

    pub fn new_id(&mut self) -> Ref {
        self.next_id.bump()
    }

    /// Pages are counted from 0.
    pub fn page_id(&mut self, page: usize) -> Ref {
        while self.page_ids.len() <= page {
            self.page_ids.push(self.next_id.bump());
        }
        self.page_ids[page]
    }

    pub fn add_page_content(&mut self, content: &[u8]) -> Ref {
        // Writing to memory cannot fail.
        _ = self.page_encoder.write_all(content);
        let compressed = self.page_encoder.reset(Vec::new()).unwrap_or_default();
        let id = self.new_id();
        self.pdf.stream(id, &compressed).filter(Filter::FlateDecode);
        id
    }

    /// An ICC profile for colours of so many channels.
    pub fn add_profile(&mut self, profile: &[u8], channels: usize) -> Ref {
        let id = self.new_id();
        self.pdf.icc_profile(id, &compressed(profile)).n(channels as i32).filter(Filter::FlateDecode);
        id
    }
}

pub fn compressed(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    _ = encoder.write_all(bytes);
    encoder.finish().unwrap_or_default()
}

pub fn failure(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot make the PDF: {cause}")).help("if a font is damaged, try another")
}
