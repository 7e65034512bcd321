//! Runs the command in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub const HEADWORDS: &str = "<entryprt><var name=Headword></entryprt>";
pub const GARDEN: &str = include_str!("../data/garden.json");

pub struct Folder(TempDir);

pub struct Run {
    pub status: i32,
    pub bytes: Vec<u8>,
    pub messages: String,
}

pub fn project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// The files in a folder of `tests/data` whose names end so.
pub fn data_files(folder: &str, ending: &str) -> Vec<PathBuf> {
    let all =
        fs::read_dir(project(&format!("tests/data/{folder}"))).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = all.filter(|path| path.to_str().unwrap().ends_with(ending)).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dictprint"));
        // 1994-11-23 12:34:56 UTC
        command.args(arguments).current_dir(self.0.path()).env("SOURCE_DATE_EPOCH", "785594096");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, "")
    }

    /// The book, without line ends inside its entries.
    #[track_caller]
    pub fn book(&self, arguments: &[&str]) -> String {
        let unpaged = ["-q", "-f", "book", "--set", "line_length=0", "--set", "page_length=0"];
        self.run(&[&unpaged, arguments].concat()).text()
    }

    pub fn pipe(&self, arguments: &[&str], input: &str) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        Run {
            status: output.status.code().unwrap(),
            bytes: output.stdout,
            messages: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    /// The pages of a run that had nothing to say.
    #[track_caller]
    pub fn text(&self) -> String {
        assert_eq!((self.status, self.messages.as_str()), (0, ""));
        String::from_utf8(self.bytes.clone()).unwrap()
    }

    /// The pages of a run that gave one warning, with these words in it.
    #[track_caller]
    pub fn text_with_warning(&self, words: &str) -> String {
        assert!(self.status == 0 && self.messages.contains(words), "{}", self.messages);
        assert_eq!(self.messages.matches("warning: ").count(), 1, "{}", self.messages);
        String::from_utf8(self.bytes.clone()).unwrap()
    }

    /// The pages of a run that gave one note, with these words in it, and no warning.
    #[track_caller]
    pub fn text_with_note(&self, words: &str) -> String {
        assert!(self.status == 0 && self.messages.contains(words), "{}", self.messages);
        let counts = ["note: ", "warning: "].map(|kind| self.messages.matches(kind).count());
        assert_eq!(counts, [1, 0], "{}", self.messages);
        String::from_utf8(self.bytes.clone()).unwrap()
    }

    /// The lines, joined with commas.
    #[track_caller]
    pub fn list(&self) -> String {
        self.text().lines().collect::<Vec<_>>().join(", ")
    }

    #[track_caller]
    pub fn fails(&self, status: i32, words: &[&str]) {
        assert_eq!((self.status, self.bytes.len()), (status, 0), "{}", self.messages);
        for word in words {
            assert!(self.messages.contains(word), "no {word:?} in\n{}", self.messages);
        }
    }
}

/// Prints `dictionary`, whose format is told from its text.
pub fn print(format: &str, dictionary: &str, options: &[&str]) -> Run {
    let folder = Folder::new().with("my.frm", format).with("words", dictionary);
    folder.run(&[&["--format", "my.frm", "words"], options].concat())
}

/// A dictionary of the headwords in a list with commas.
pub fn words(list: &str) -> String {
    serde_json::to_string(
        &list.split(", ").map(|word| serde_json::json!({"Headword": word})).collect::<Vec<_>>(),
    )
    .unwrap()
}

/// `page_length=3 columns=2` as `<set>` tags.
pub fn set(settings: &str) -> String {
    settings
        .split(' ')
        .map(|pair| pair.split_once('=').unwrap())
        .map(|(name, value)| format!("<set sysname=${name} value={value}>"))
        .collect()
}

/// A grey PNG.
pub fn picture(width: u32, height: u32) -> Vec<u8> {
    let (mut file, pixels) =
        (Vec::new(), Vec::from_iter((0..width * height).map(|index| (index % 251) as u8)));
    png::Encoder::new(&mut file, width, height).write_header().unwrap().write_image_data(&pixels).unwrap();
    file
}

/// The family `XejaVu Serif`, which nobody has installed, with these bits of OpenType's `fsType`.
#[cfg(feature = "pdf")]
pub fn renamed_font(permissions: u8) -> Vec<u8> {
    let mut font = dejavu::serif::regular().to_vec();
    let entry = font.windows(4).position(|tag| tag == b"OS/2").unwrap();
    let table = u32::from_be_bytes(*font[entry + 8..].first_chunk().unwrap()) as usize;
    font[table + 9] = permissions;
    let name: Vec<u8> = "DejaVu Serif".bytes().flat_map(|byte| [0, byte]).collect();
    while let Some(at) = font.windows(name.len()).position(|window| window == name) {
        font[at + 1] = b'X';
    }
    font
}

pub fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

pub fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[track_caller]
pub fn assert_in_order(text: &str, parts: &[&str]) {
    parts.iter().fold(text, |rest, part| {
        rest.split_once(part).unwrap_or_else(|| panic!("{part:?} is missing or early in {text}")).1
    });
}

/// All that can be read in a file, also inside an archive or in UTF-16.
pub fn text_of_file(path: &str) -> String {
    let mut bytes = fs::read(path).unwrap();
    if let Ok(mut archive) = zip::ZipArchive::new(fs::File::open(path).unwrap()) {
        bytes.clear();
        for index in 0..archive.len() {
            std::io::copy(&mut archive.by_index(index).unwrap(), &mut bytes).unwrap();
        }
    }
    String::from_utf8_lossy(&bytes).replace('\0', "")
}
