//! The zip that a Word file is: its parts, their types, and how they are related.

use std::fmt::Write as _;
use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, System, ZipWriter};

use crate::compose::Printout;
use crate::diagnostic::{Error, Result, option};
use crate::format::ImprintKey;
use crate::picture::Picture;
use crate::write::flow::inline::escaped;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const WORD_TYPE: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml";

enum PackageFile {
    Xml(String),
    Picture(Picture),
}

/// The main document is written first, as it comes. The other parts wait.
pub struct Package {
    zip: ZipWriter<Cursor<Vec<u8>>>,
    /// Each with its kind and its name.
    parts: Vec<(&'static str, String, PackageFile)>,
    /// The table of fonts refers to these, and not the document.
    fonts: Vec<Vec<u8>>,
}

fn failure(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot make the Word file: {cause}")).help(format!(
        "print fewer entries, with {} and {}",
        option("from"),
        option("to")
    ))
}

impl Package {
    pub fn new() -> Result<Self> {
        let mut package =
            Self { zip: ZipWriter::new(Cursor::default()), parts: Vec::new(), fonts: Vec::new() };
        package.start("word/document.xml", DECLARATION.as_bytes()).map(|()| package)
    }

    fn start(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let (method, level) = if name.contains("/media/") {
            (CompressionMethod::Stored, None)
        } else {
            (CompressionMethod::Deflated, Some(2))
        };
        self.zip
            .start_file(
                name,
                SimpleFileOptions::default()
                    .system(System::Unix)
                    .compression_method(method)
                    .compression_level(level),
            )
            .map_err(failure)?;
        self.zip.write_all(bytes).map_err(failure)
    }

    pub fn write_document(&mut self, xml: &str) -> Result<()> {
        self.zip.write_all(xml.as_bytes()).map_err(failure)
    }

    /// `kind` is the part's name in the standard. Returns the id that the document refers to it by.
    pub fn add(&mut self, kind: &'static str, xml: String) -> String {
        let number = if ["header", "footer"].contains(&kind) {
            (self.parts.len() + 1).to_string()
        } else {
            String::new()
        };
        self.parts.push((kind, format!("{kind}{number}.xml"), PackageFile::Xml(xml)));
        format!("rId{}", self.parts.len())
    }

    pub fn add_picture(&mut self, picture: &Picture) -> String {
        let name = format!("media/image{}.{}", self.parts.len() + 1, picture.kind.name());
        self.parts.push(("image", name, PackageFile::Picture(picture.clone())));
        format!("rId{}", self.parts.len())
    }

    pub fn add_font(&mut self, bytes: Vec<u8>) -> String {
        self.fonts.push(bytes);
        format!("rId{}", self.fonts.len())
    }

    fn write_fonts(&mut self) -> Result<()> {
        let mut relations = String::new();
        for (bytes, number) in std::mem::take(&mut self.fonts).into_iter().zip(1..) {
            let name = format!("fonts/font{number}.odttf");
            relations += &relation(number, "officeDocument/2006/relationships/font", &name);
            self.start(&format!("word/{name}"), &bytes)?;
        }
        self.start(
            "word/_rels/fontTable.xml.rels",
            (DECLARATION.to_owned() + &related(&relations)).as_bytes(),
        )
    }

    pub fn finish(mut self, printout: &Printout<'_>) -> Result<Vec<u8>> {
        let mut types = String::new();
        let mut relations = String::new();
        for ((kind, name, content), number) in std::mem::take(&mut self.parts).into_iter().zip(1..) {
            relations += &relation(number, &format!("officeDocument/2006/relationships/{kind}"), &name);
            match content {
                PackageFile::Picture(picture) => self.start(&format!("word/{name}"), &picture.bytes)?,
                PackageFile::Xml(xml) => {
                    _ = write!(
                        types,
                        r#"<Override PartName="/word/{name}" ContentType="{WORD_TYPE}.{kind}+xml"/>"#
                    );
                    self.start(&format!("word/{name}"), (DECLARATION.to_owned() + &xml).as_bytes())?;
                }
            }
        }
        if !self.fonts.is_empty() {
            self.write_fonts()?;
            types.insert_str(0, r#"<Default Extension="odttf" ContentType="application/vnd.openxmlformats-officedocument.obfuscatedFont"/>"#);
        }
        let roots = relation(1, "officeDocument/2006/relationships/officeDocument", "word/document.xml")
            + &relation(2, "package/2006/relationships/metadata/core-properties", "docProps/core.xml");
        let types = format!(
            r#"<Types xmlns="{SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/><Default Extension="png" ContentType="image/png"/><Default Extension="jpeg" ContentType="image/jpeg"/>{types}<Override PartName="/word/document.xml" ContentType="{WORD_TYPE}.document.main+xml"/><Override PartName="/docProps/core.xml" ContentType="application/vnd.openxmlformats-package.core-properties+xml"/></Types>"#
        );
        let last = [
            ("word/_rels/document.xml.rels", related(&relations)),
            ("docProps/core.xml", properties(printout)),
            ("_rels/.rels", related(&roots)),
            ("[Content_Types].xml", types),
        ];
        last.into_iter()
            .try_for_each(|(name, xml)| self.start(name, (DECLARATION.to_owned() + &xml).as_bytes()))?;
        Ok(self.zip.finish().map_err(failure)?.into_inner())
    }
}

fn related(relations: &str) -> String {
    format!(r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{relations}</Relationships>"#)
}

fn relation(number: usize, kind: &str, target: &str) -> String {
    format!(r#"<Relationship Id="rId{number}" Type="{SCHEMAS}/{kind}" Target="{target}"/>"#)
}

fn properties(printout: &Printout<'_>) -> String {
    let title = escaped(printout.name);
    let author = match escaped(printout.imprint.get(ImprintKey::Author)).as_ref() {
        "" => String::new(),
        name => format!("<dc:creator>{name}</dc:creator>"),
    };
    let language = printout.language;
    let date = printout.now.date();
    format!(
        r#"<cp:coreProperties xmlns:cp="{SCHEMAS}/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><dc:title>{title}</dc:title>{author}<dc:language>{language}</dc:language><dcterms:created xsi:type="dcterms:W3CDTF">{date}T00:00:00Z</dcterms:created></cp:coreProperties>"#
    )
}
