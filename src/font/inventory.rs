//! The faces that there are: built in, given with `--font-file`, or installed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;
use fontdb::{Database, FaceInfo, Source};
use icu_properties::CodePointSetData;
use icu_properties::props::DefaultIgnorableCodePoint;

use super::face::FontData;
use crate::diagnostic::{Code, Error, Result, option};
use crate::host::Host;

const LARGEST_FONT: usize = 256 << 20;
/// Listing a face's characters takes as long as opening it this many times.
const OFTEN: usize = 32;

pub type FaceId = fontdb::ID;

enum Coverage {
    Asked(usize),
    /// Ascending.
    Listed(Vec<u32>),
}

pub struct Inventory {
    host: Host,
    database: Database,
    /// Serif, sans and mono, each regular, bold, italic and both.
    pub built_in: Vec<FaceId>,
    pub given: Vec<FaceId>,
    /// Not looked for until they are needed.
    installed: Option<Vec<FaceId>>,
    coverage: HashMap<FaceId, Coverage>,
    files: HashMap<PathBuf, FontData>,
    /// The families that were wanted, but forbid embedding.
    pub forbidden: Vec<String>,
    may_embed: HashMap<FaceId, bool>,
}

impl Inventory {
    pub fn new(files: &[PathBuf], host: &Host) -> Result<Self> {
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
        let given = files
            .iter()
            .map(|path| load_file(&mut database, path, host))
            .collect::<Result<Vec<_>>>()?
            .concat();
        Ok(Self {
            host: host.clone(),
            database,
            built_in,
            given,
            installed: None,
            coverage: HashMap::default(),
            files: HashMap::default(),
            forbidden: Vec::new(),
            may_embed: HashMap::default(),
        })
    }

    pub fn about(&self, id: FaceId) -> Option<&FaceInfo> {
        self.database.face(id)
    }

    pub fn families(&self, id: FaceId) -> impl Iterator<Item = &str> {
        self.about(id).into_iter().flat_map(|face| &face.families).map(|(name, _)| name.as_str())
    }

    pub fn all_families(&self) -> impl Iterator<Item = &str> {
        self.database.faces().flat_map(|face| self.families(face.id))
    }

    pub fn installed(&mut self) -> Vec<FaceId> {
        let found = self.installed.get_or_insert_with(|| {
            self.host.load_fonts(&mut self.database);
            let all = self.database.faces().map(|face| face.id);
            all.filter(|id| !self.built_in.contains(id) && !self.given.contains(id)).collect()
        });
        found.clone()
    }

    /// The faces of a family that may be embedded.
    pub fn family(&mut self, name: &str) -> Vec<FaceId> {
        let sources: [fn(&mut Self) -> Vec<FaceId>; 3] =
            [|this| this.given.clone(), Self::installed, |this| this.built_in.clone()];
        let found = sources.into_iter().find_map(|source| {
            let mut faces = source(self);
            faces.retain(|&id| {
                self.families(id).any(|family| family.eq_ignore_ascii_case(name)) && self.may_embed(id)
            });
            (!faces.is_empty()).then_some(faces)
        });
        found.unwrap_or_default()
    }

    pub fn may_embed(&mut self, id: FaceId) -> bool {
        if let Some(&known) = self.may_embed.get(&id) {
            return known;
        }
        let is_forbidden = |data: &[u8], index| {
            outline_face(data, index).is_some_and(|face| {
                face.permissions() == Some(ttf_parser::Permissions::Restricted)
                    || face.tables().os2.is_some_and(|table| !table.is_outline_embedding_allowed())
            })
        };
        let may = self.database.with_face_data(id, is_forbidden) == Some(false);
        let family = self.families(id).next().unwrap_or_default().to_owned();
        if !may && !self.forbidden.contains(&family) {
            self.forbidden.push(family);
        }
        *self.may_embed.entry(id).or_insert(may)
    }

    pub fn covers(&mut self, id: FaceId, text: &str) -> bool {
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

    /// The file that holds the face.
    pub fn data(&mut self, id: FaceId) -> Option<FontData> {
        match self.database.face_source(id)?.0 {
            Source::File(path) if !self.files.contains_key(&path) => {
                let data: FontData = Arc::new(self.host.read(&path, LARGEST_FONT).ok()?);
                Some(self.files.entry(path).or_insert(data).clone())
            }
            Source::File(path) => self.files.get(&path).cloned(),
            Source::Binary(data) | Source::SharedFile(_, data) => Some(data),
        }
    }
}

fn load_file(database: &mut Database, path: &Path, host: &Host) -> Result<Vec<FaceId>> {
    let faces = database.load_font_source(Source::Binary(Arc::new(host.read(path, LARGEST_FONT)?)));
    let is_usable = |&id: &FaceId| {
        database.with_face_data(id, |data, index| outline_face(data, index).is_some()) == Some(true)
    };
    if !faces.iter().any(is_usable) {
        let error = Error::new("this is not a font that can be embedded").in_file(path.display().to_string());
        return Err(error
            .help(format!("{} takes a whole .ttf, .otf or .ttc file", option("font-file")))
            .coded(Code::BadFont));
    }
    Ok(faces.to_vec())
}

/// None for a face that has no outlines, such as a bitmap font.
fn outline_face(data: &[u8], index: u32) -> Option<ttf_parser::Face<'_>> {
    let face = ttf_parser::Face::parse(data, index).ok()?;
    let tables = face.tables();
    (tables.glyf.is_some() || tables.cff.is_some() || tables.cff2.is_some()).then_some(face)
}

fn has(face: &ttf_parser::Face<'_>, character: char) -> bool {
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
