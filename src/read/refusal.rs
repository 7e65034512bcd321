//! Formats that are not read. Each is refused by its name, so that none is taken for a table.

use super::archive;
use super::input::Input;
use crate::diagnostic::option;
use crate::diagnostic::{Error, Result, list, quote};

const PYGLOSSARY: &str = "convert it to CSV with PyGlossary";
const AS_DOCX: &str = "open it in a word processor, and save it as .docx";
const AS_CSV: &str = "export its table of words as CSV";
const AS_TABLE: &str = "copy its words into a spreadsheet, and save that";
const UNPACK: &str = "unpack it, and name the dictionary in it";

enum Sign {
    Begins(&'static [u8]),
    /// The signature of a binary format that stands after a length or a checksum.
    At(usize, &'static [u8]),
    /// A file in a zip, by the end of its name.
    Holds(&'static str),
    /// Counts only where the content fits no format that is read.
    Extensions(&'static [&'static str]),
    Root(&'static str),
    /// A first line such as `words = {`.
    Assigns,
}

use Sign::{Assigns, At, Begins, Extensions, Holds, Root};

/// How a format shows, what it is called, and how to convert it.
const UNREAD: &[(Sign, &str, &str)] = &[
    (
        Begins(b"%PDF-"),
        "a PDF file",
        "print from the file that it was made from, or copy its words into a spreadsheet",
    ),
    (Begins(b"SQLite format 3\0"), "an SQLite database", AS_CSV),
    (At(4, b"Standard Jet DB"), "an Access database", AS_CSV),
    (At(4, b"Standard ACE DB"), "an Access database", AS_CSV),
    (Begins(b"PAR1\x15"), "a Parquet file", AS_CSV),
    (Begins(b"StarDict's "), "a StarDict dictionary", PYGLOSSARY),
    (At(4, b"<\0D\0i\0c\0t\0i\0o\0n\0a\0r\0y\0"), "an MDict dictionary", PYGLOSSARY),
    (Begins(b"\x12\x34\x00"), "a Babylon glossary", PYGLOSSARY),
    (Begins(b"!-1SLOB\x1F"), "an Aard 2 (slob) dictionary", PYGLOSSARY),
    (Begins(b"ZIM\x04"), "a ZIM archive", PYGLOSSARY),
    (At(60, b"BOOKMOBI"), "a Kindle (MOBI) book", AS_TABLE),
    (Begins(b"\xDE\x12\x04\x95"), "a compiled gettext (MO) file", "convert it to PO with msgunfmt"),
    (Begins(b"{\\rtf"), "an RTF document", AS_DOCX),
    (Begins(b"\xD0\xCF\x11\xE0"), "a Word 97 document, or another old Office file", AS_DOCX),
    (Begins(b"\\documentclass"), "a LaTeX document", "convert it to .docx with pandoc"),
    (Begins(b"\x1F\x8B"), "a gzip file inside another", UNPACK),
    (At(257, b"ustar"), "a tar archive", UNPACK),
    (At(4, b"1AY&SY"), "a bzip2 file", UNPACK),
    (Begins(b"\xFD7zXZ"), "an xz file", UNPACK),
    (Begins(b"\x28\xB5\x2F\xFD"), "a Zstandard file", UNPACK),
    (Begins(b"7z\xBC\xAF"), "a 7-Zip archive", UNPACK),
    (Begins(b"Rar!\x1A"), "a RAR archive", UNPACK),
    (At(257, b"ustar\0"), "a tar archive", UNPACK),
    (At(257, b"ustar  \0"), "a tar archive", UNPACK),
    (Begins(b"\x89PNG"), "a PNG picture", AS_TABLE),
    (Begins(b"\xFF\xD8\xFF"), "a JPEG picture", AS_TABLE),
    (Holds("collection.anki2"), "an Anki deck", "export it from Anki as notes in plain text"),
    (Holds("META-INF/container.xml"), "an EPUB book", "convert it to .docx with pandoc"),
    (Holds("content.xml"), "an OpenDocument text", AS_DOCX),
    (Holds("ppt/presentation.xml"), "a PowerPoint presentation", AS_TABLE),
    (Holds(".iwa"), "a Numbers or Pages file", "export it as .xlsx or .docx"),
    (Holds(".fwdata"), "a FieldWorks backup", "export the lexicon from FieldWorks as LIFT"),
    (Holds("term_bank_1.json"), "a Yomitan dictionary", PYGLOSSARY),
    (Holds("PGDictionary.xml"), "a PolyGlot language file", "export it from PolyGlot to Excel"),
    (Root("html"), "an HTML page", "convert it to .docx with pandoc, or copy its table into a spreadsheet"),
    (Root("JMdict"), "a JMdict file", PYGLOSSARY),
    (Root("tmx"), "a TMX translation memory", "export its terms as TBX or CSV"),
    (Root("xliff"), "an XLIFF file", "convert it to PO with xliff2po"),
    (Root("TS"), "a Qt Linguist file", "convert it to PO with lconvert"),
    (Root("languageproject"), "a FieldWorks project", "export the lexicon from FieldWorks as LIFT"),
    (Root("kvtml"), "a KVTML vocabulary file", "export it from Parley as CSV"),
    (Root("LexicalResource"), "an LMF lexicon", AS_CSV),
    (Root("RDF"), "an RDF file", AS_CSV),
    (Root("Workbook"), "an Excel 2003 XML workbook", "save it as .xlsx"),
    (
        Extensions(&["htm", "html"]),
        "an HTML page",
        "convert it to .docx with pandoc, or copy its table into a spreadsheet",
    ),
    (Extensions(&["tex"]), "a LaTeX document", "convert it to .docx with pandoc"),
    (Extensions(&["rst"]), "a reStructuredText document", "convert it to .docx with pandoc"),
    (Extensions(&["adoc", "asciidoc"]), "an AsciiDoc document", "convert it to .docx with pandoc"),
    (Extensions(&["org"]), "an Org document", "convert it to .docx with pandoc"),
    (Extensions(&["toml"]), "a TOML file", "convert it to JSON or YAML"),
    (Extensions(&["sql"]), "an SQL script", "load it into a database, and export the table of words as CSV"),
    (Extensions(&["ttl", "nt"]), "an RDF file", AS_CSV),
    (Extensions(&["js", "ts", "py", "php", "lua"]), "a program's source code", "save its data as JSON"),
    (
        Assigns,
        "a program's source code",
        "keep only the data, from its first bracket to its last, and save that as JSON",
    ),
    (Extensions(&["aff"]), "a Hunspell affix file", "it has no entries; name a word list"),
    (Extensions(&["idx", "index"]), "the index of a StarDict or dictd dictionary", PYGLOSSARY),
    (Extensions(&["dict"]), "the text of a StarDict or dictd dictionary", PYGLOSSARY),
    (Extensions(&["lsd"]), "a compiled Lingvo dictionary", "print its DSL source"),
];

fn refuse(shows: impl Fn(&Sign) -> bool) -> Result<()> {
    UNREAD.iter().find(|(sign, ..)| shows(sign)).map_or(Ok(()), |(_, name, hint)| {
        Err(Error::new(format!("this is {name}, which dictprint does not read")).help(*hint))
    })
}

/// For a file that is in none of the binary formats that are read.
pub fn check_bytes(Input { bytes, .. }: Input<'_>) -> Result<()> {
    let names = archive::names(bytes);
    refuse(|sign| match *sign {
        Begins(signature) => bytes.trim_ascii_start().starts_with(signature),
        At(offset, signature) => bytes.get(offset..).is_some_and(|rest| rest.starts_with(signature)),
        Holds(file) => names.iter().flatten().any(|name| name.ends_with(file)),
        Extensions(_) | Root(_) | Assigns => false,
    })?;
    match names {
        Some(names) => {
            let names = list(names.iter().map(|name| quote(name)), 3);
            Err(Error::new(format!("this is a zip file with no LIFT file in it; it holds {names}"))
                .help(UNPACK))
        }
        None if archive::is_zip(bytes) => Err(archive::cut_off(bytes)),
        None => Ok(()),
    }
}

/// For a text whose content does not tell its format.
pub fn check_text(input: Input<'_>) -> Result<()> {
    let source = input.source;
    let head = input.head();
    let root = input.root_element();
    refuse(|sign| match *sign {
        Extensions(extensions) => extensions.contains(&input.extension),
        Root(name) => root.is_some_and(|root| root.eq_ignore_ascii_case(name)),
        Assigns => head
            .lines()
            .next()
            .and_then(|line| line.split_once('='))
            .is_some_and(|(name, value)| name.is_ascii() && matches!(value.trim(), "{" | "[" | "[{")),
        _ => false,
    })?;
    let start = &head[..head.floor_char_boundary(1024)];
    if start.bytes().filter(|&byte| byte < 7).count() > start.len() / 50 + 1 {
        return Err(Error::new("this is not a dictionary in a known format").help(known_formats()));
    }
    match root {
        None if head.starts_with("<?xml") => Err(source
            .error_at(source.text.len(), "the XML file ends before its first element")
            .help("the file is cut off; export it again")),
        _ => Ok(()),
    }
}

fn known_formats() -> String {
    format!("dictprint --help lists the formats that are read, under {}", option("input-format"))
}

/// Whether XML with this root element is in a format that is refused by name.
pub fn knows_root(root: &str) -> bool {
    UNREAD.iter().any(|(sign, ..)| matches!(sign, Root(name) if name.eq_ignore_ascii_case(root)))
}
