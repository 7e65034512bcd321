//! Chooses the font for a run of text: built in, given with `--font-file`, or installed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;
use fontdb::{Database, FaceInfo, Source};
use icu_locale_core::LanguageIdentifier;
use icu_properties::props::{DefaultIgnorableCodePoint, Script};
use icu_properties::{CodePointSetData, PropertyNamesLong};
use ttf_parser::Face;

use crate::diagnostic::{Error, Result, nearest, quote};
use crate::encoding::read_file;
use crate::format::Font;

const LARGEST_FONT: usize = 256 << 20;

pub type FontData = Arc<dyn AsRef<[u8]> + Send + Sync>;
pub type FaceId = fontdb::ID;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cut {
    pub is_bold: bool,
    pub is_italic: bool,
}

/// Listing a face's characters takes as long as opening it this many times.
const OFTEN: usize = 32;

enum Coverage {
    Asked(usize),
    /// Ascending.
    Listed(Vec<u32>),
}

pub struct Fonts {
    database: Database,
    /// Serif, sans and mono, each regular, bold, italic and both.
    built_in: Vec<FaceId>,
    given: Vec<FaceId>,
    /// Not looked for until a character needs one.
    installed: Option<Vec<FaceId>>,
    coverage: HashMap<FaceId, Coverage>,
    font: Font,
    /// The faces of the family that the format names.
    family: Vec<FaceId>,
    language: LanguageIdentifier,
    rankings: HashMap<(Script, Cut, bool), Arc<[FaceId]>>,
}

impl Fonts {
    pub fn new(files: &[PathBuf]) -> Result<Self> {
        use dejavu::{sans, sans_mono as mono, serif_condensed as serif};
        let faces = [
            [serif::regular(), serif::bold(), serif::italic(), serif::bold_italic()],
            [sans::regular(), sans::bold(), sans::oblique(), sans::bold_oblique()],
            [mono::regular(), mono::bold(), mono::oblique(), mono::bold_oblique()],
        ];
        let mut database = Database::new();
        let built_in = faces
            .into_iter()
            .flatten()
            .flat_map(|face| database.load_font_source(Source::Binary(Arc::new(face))))
            .collect();
        let given =
            files.iter().map(|path| load_file(&mut database, path)).collect::<Result<Vec<_>>>()?.concat();
        let (installed, coverage, family, rankings) = Default::default();
        Ok(Self {
            database,
            built_in,
            given,
            installed,
            coverage,
            font: Font::Mono,
            family,
            language: LanguageIdentifier::UNKNOWN,
            rankings,
        })
    }

    pub fn choose(&mut self, font: &Font, language: &LanguageIdentifier) -> Result<()> {
        (self.font, self.language) = (font.clone(), language.clone());
        self.rankings.clear();
        self.family.clear();
        let Font::Family(name) = font else { return Ok(()) };
        for faces in [self.given.clone(), self.installed().to_vec(), self.built_in.clone()] {
            self.family = faces
                .into_iter()
                .filter(|&id| self.families(id).any(|family| family.eq_ignore_ascii_case(name)))
                .collect();
            if !self.family.is_empty() {
                return Ok(());
            }
        }
        let near = nearest(name, self.database.faces().flat_map(|face| self.families(face.id)));
        let given = self.given.first().and_then(|&id| self.families(id).next());
        let help = near.or(given).map_or(
            "install it, give its file with --font-file, or use mono, serif or sans".into(),
            |near| format!("did you mean {near}?"),
        );
        Err(Error::new(format!("there is no font family {}", quote(name))).help(help))
    }

    fn families(&self, id: FaceId) -> impl Iterator<Item = &str> {
        self.database.face(id).into_iter().flat_map(|face| &face.families).map(|(name, _)| name.as_str())
    }

    fn installed(&mut self) -> &[FaceId] {
        self.installed.get_or_insert_with(|| {
            self.database.load_system_fonts();
            self.database
                .faces()
                .map(|face| face.id)
                .filter(|id| !self.built_in.contains(id) && !self.given.contains(id))
                .collect()
        })
    }

    /// The face that the format asks for.
    pub fn primary(&self, cut: Cut) -> FaceId {
        let named = self
            .family
            .iter()
            .copied()
            .min_by_key(|&id| self.database.face(id).map(|face| distance(face, cut)));
        named.unwrap_or_else(|| self.built_in(&self.font, cut))
    }

    fn built_in(&self, font: &Font, cut: Cut) -> FaceId {
        let family = match font {
            Font::Serif | Font::Family(_) => 0,
            Font::Sans => 1,
            Font::Mono => 2,
        };
        self.built_in[4 * family + usize::from(cut.is_bold) + 2 * usize::from(cut.is_italic)]
    }

    /// The best face that has all of `text`, which is in one script.
    pub fn face_for(&mut self, text: &str, script: Script, cut: Cut) -> Option<FaceId> {
        [false, true].into_iter().find_map(|is_last_resort| {
            let ranking = self
                .rankings
                .get(&(script, cut, is_last_resort))
                .cloned()
                .unwrap_or_else(|| self.rank(script, cut, is_last_resort));
            ranking.iter().copied().find(|&id| self.covers(id, text))
        })
    }

    /// The built-in faces are made for the European alphabets. For other scripts, any made for them is better.
    fn rank(&mut self, script: Script, cut: Cut, is_last_resort: bool) -> Arc<[FaceId]> {
        let is_european = [Script::Latin, Script::Greek, Script::Cyrillic, Script::Common].contains(&script);
        let (primary, given) = (vec![self.primary(cut)], self.best_first(self.given.clone(), script, cut));
        let upright = Cut { is_italic: false, ..cut };
        let spare = vec![self.built_in(&Font::Sans, cut), self.built_in(&Font::Sans, upright)];
        let ranking: Arc<[FaceId]> = match self.font {
            _ if is_last_resort => {
                let installed = self.installed().to_vec();
                [self.best_first(installed, script, cut), primary, spare].concat()
            }
            _ if is_european => [primary, given, spare].concat(),
            Font::Family(_) => [primary, given].concat(),
            Font::Mono => [given, primary].concat(),
            Font::Serif | Font::Sans => given,
        }
        .into();
        self.rankings.insert((script, cut, is_last_resort), ranking.clone());
        ranking
    }

    fn best_first(&self, mut faces: Vec<FaceId>, script: Script, cut: Cut) -> Vec<FaceId> {
        let script_name = PropertyNamesLong::<Script>::new().get(script).unwrap_or_default().replace('_', "");
        let wanted = self.east_asian_edition(script).map_or(script_name, |edition| format!("CJK{edition}"));
        let first_given =
            |name: &str| self.given.iter().position(|&id| self.families(id).next() == Some(name));
        faces.sort_by_cached_key(|&id| {
            self.database.face(id).map(|face| {
                let family = self.families(id).next().unwrap_or_default();
                let has = |words: &[&str]| family.split(' ').any(|word| words.contains(&word));
                let is_for_script = family.replace(' ', "").contains(&wanted);
                let is_ornamental =
                    has(&["UI", "Display", "Mono", "Nastaliq", "Kufi", "Rashi", "Looped", "Color"]);
                let suits = has(&["Serif", "Naskh"]) == (self.font == Font::Serif);
                let given =
                    first_given(family).filter(|_| self.given.contains(&id) && !family.contains("CJK"));
                (
                    given,
                    !is_for_script,
                    is_ornamental,
                    !has(&["Noto"]),
                    !suits,
                    distance(face, cut),
                    face.post_script_name.clone(),
                )
            })
        });
        faces
    }

    /// Han characters have national forms.
    fn east_asian_edition(&self, script: Script) -> Option<&'static str> {
        let tag = self.language.to_string();
        let is_traditional = ["Hant", "TW", "HK", "yue"].iter().any(|part| tag.contains(part));
        match (script, self.language.language.as_str()) {
            (Script::Hiragana | Script::Katakana, _) | (Script::Han, "ja") => Some("JP"),
            (Script::Hangul, _) | (Script::Han, "ko") => Some("KR"),
            (Script::Han | Script::Bopomofo, _) => Some(if is_traditional { "TC" } else { "SC" }),
            _ => None,
        }
    }

    fn covers(&mut self, id: FaceId, text: &str) -> bool {
        let mut visible = text.chars().filter(|&character| {
            character.is_ascii() || !CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(character)
        });
        let coverage = self.coverage.entry(id).or_insert(Coverage::Asked(0));
        if let Coverage::Asked(OFTEN) = coverage {
            *coverage = Coverage::Listed(self.database.with_face_data(id, characters).unwrap_or_default());
        }
        match coverage {
            Coverage::Listed(characters) => {
                visible.all(|character| characters.binary_search(&character.into()).is_ok())
            }
            Coverage::Asked(times) => {
                *times += 1;
                let has_all = |data: &[u8], index| {
                    outline_face(data, index)
                        .is_some_and(|face| visible.all(|character| has(&face, character)))
                };
                self.database.with_face_data(id, has_all) == Some(true)
            }
        }
    }

    /// The face as a file of its own.
    pub fn data(&self, id: FaceId) -> Option<FontData> {
        let (mut file, index) = match self.database.face_source(id)? {
            (Source::File(path), index) => (std::fs::read(path).ok()?, index),
            (Source::Binary(data) | Source::SharedFile(_, data), index) => ((*data).as_ref().to_vec(), index),
        };
        // A collection's header has the number of its faces, then where each begins.
        if file.starts_with(b"ttcf") {
            let start = file.get(12 + 4 * index as usize..)?.first_chunk::<4>().copied()?;
            file[8..16].copy_from_slice([1_u32.to_be_bytes(), start].as_flattened());
        }
        Some(Arc::new(file))
    }
}

fn load_file(database: &mut Database, path: &Path) -> Result<Vec<FaceId>> {
    let faces = database.load_font_source(Source::Binary(Arc::new(read_file(path, LARGEST_FONT)?)));
    let is_usable = |&id: &FaceId| {
        database.with_face_data(id, |data, index| outline_face(data, index).is_some()) == Some(true)
    };
    if !faces.iter().any(is_usable) {
        let error = Error::new("this is not a font that can be embedded").in_file(path.display().to_string());
        return Err(error.help("--font-file takes a whole .ttf, .otf or .ttc file"));
    }
    Ok(faces.to_vec())
}

/// None for a face that has no outlines, such as a bitmap font.
fn outline_face(data: &[u8], index: u32) -> Option<Face<'_>> {
    let face = Face::parse(data, index).ok()?;
    let tables = face.tables();
    (tables.glyf.is_some() || tables.cff.is_some() || tables.cff2.is_some()).then_some(face)
}

fn has(face: &Face<'_>, character: char) -> bool {
    face.glyph_index(character).is_some_and(|glyph| glyph.0 != 0)
}

fn characters(data: &[u8], index: u32) -> Vec<u32> {
    let mut found = Vec::new();
    let Some(face) = outline_face(data, index) else { return found };
    for map in face.tables().cmap.into_iter().flat_map(|maps| maps.subtables) {
        map.codepoints(|code| found.push(code));
    }
    found.sort_unstable();
    found.dedup();
    found.retain(|&code| char::from_u32(code).is_some_and(|character| has(&face, character)));
    found
}

/// How far a face is from the wanted cut.
fn distance(face: &FaceInfo, cut: Cut) -> (bool, bool, u16) {
    let weight = if cut.is_bold { fontdb::Weight::BOLD } else { fontdb::Weight::NORMAL };
    (
        face.stretch != fontdb::Stretch::Normal,
        (face.style != fontdb::Style::Normal) != cut.is_italic,
        face.weight.0.abs_diff(weight.0),
    )
}
