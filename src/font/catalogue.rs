//! Chooses the face for a run of text. All threads share it.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;
use fontdb::FaceInfo;
use icu_properties::PropertyNamesLong;
use icu_properties::props::Script;

use super::face::{Face, FaceVariant};
use super::inventory::{FaceId, Inventory};
use super::scripts::{han_edition, is_european};
use crate::diagnostic::{Code, Error, Result, Warnings, nearest, option, quote};
use crate::format::{Font, Style, StyleId};
use crate::host::Host;
use crate::language::LanguageTag;

const ORNAMENTAL: [&str; 8] = ["UI", "Display", "Mono", "Nastaliq", "Kufi", "Rashi", "Looped", "Color"];
const WITH_SERIFS: [&str; 6] = ["Serif", "Naskh", "Charis", "Gentium", "Doulos", "Times"];

/// What a run asks for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Request {
    /// The style whose fonts replace the format's.
    pub fonts: Option<StyleId>,
    pub is_bold: bool,
    pub is_italic: bool,
    pub is_small_caps: bool,
    pub language: Option<LanguageTag>,
    pub is_right_to_left: bool,
    /// Every letter has a cell of its own.
    pub is_on_grid: bool,
}

/// The fonts of one list that are there.
#[derive(Clone)]
struct Families {
    faces: Vec<Vec<FaceId>>,
    first: Font,
    has_serifs: bool,
}

pub struct Catalogue {
    state: Mutex<State>,
    han_language: Option<LanguageTag>,
}

struct State {
    inventory: Inventory,
    lists: HashMap<Option<StyleId>, Families>,
    /// For a script and a request, the faces to try at first, or as a last resort.
    rankings: HashMap<(Script, Request, bool), Arc<[FaceId]>>,
    loaded: Vec<(FaceId, FaceVariant, Arc<Face>)>,
}

impl Catalogue {
    pub fn new(files: &[PathBuf], host: &Host) -> Result<Self> {
        Ok(Self {
            state: Mutex::new(State {
                inventory: Inventory::new(files, host)?,
                lists: HashMap::default(),
                rankings: HashMap::default(),
                loaded: Vec::new(),
            }),
            han_language: None,
        })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Finds the format's `fonts`, and those of its `styles`.
    pub fn choose(
        &mut self,
        fonts: &[Font],
        styles: &[Style],
        han_language: Option<LanguageTag>,
    ) -> Result<()> {
        self.han_language = han_language;
        let mut state = self.state();
        state.rankings.clear();
        let own =
            styles.iter().filter_map(|style| Some((Some(style.styling.look.font?), style.fonts.as_slice())));
        for (key, fonts) in [(None, fonts)].into_iter().chain(own) {
            let families = state.families(fonts)?;
            state.lists.insert(key, families);
        }
        Ok(())
    }

    /// `request` with the language that decides the forms of `script`.
    pub fn in_script(&self, request: Request, script: Script) -> Request {
        let language = match script {
            Script::Hiragana | Script::Katakana => LanguageTag::parse("ja"),
            Script::Hangul => LanguageTag::parse("ko"),
            Script::Han | Script::Bopomofo => {
                request.language.filter(|&own| han_edition(own).is_some()).or(self.han_language)
            }
            _ => request.language,
        };
        Request { language, ..request }
    }

    /// The best faces that have all of `text`, which is in one script.
    pub fn faces_for(&self, text: &str, script: Script, request: Request, most: usize) -> Vec<Arc<Face>> {
        self.state().faces(text, script, request, most, |_, _| true)
    }

    /// Only those that would not stand out beside the format's own.
    pub fn faces_like_the_usual(
        &self,
        text: &str,
        script: Script,
        request: Request,
        most: usize,
    ) -> Vec<Arc<Face>> {
        let mut state = self.state();
        let Some(list) = state.lists.get(&request.fonts).filter(|list| list.first != Font::Mono).cloned()
        else {
            return Vec::new();
        };
        state.faces(text, script, request, most, |inventory, id| {
            let family = inventory.families(id).next().unwrap_or_default();
            let is_in_style =
                inventory.about(id).is_some_and(|face| distance(face, request) < (false, false, 150));
            is_in_style
                && (inventory.given.contains(&id)
                    || has_word(family, &WITH_SERIFS) == list.has_serifs && !has_word(family, &ORNAMENTAL))
        })
    }

    /// `face` at the size of small capitals.
    pub fn reduced(&self, face: &Face) -> Option<Arc<Face>> {
        let mut state = self.state();
        let &(id, usage, _) = state.loaded.get(usize::from(face.number))?;
        state.load(id, FaceVariant { is_reduced: true, ..usage })
    }

    pub fn face(&self, number: u16) -> Option<Arc<Face>> {
        self.state().loaded.get(usize::from(number)).map(|(.., face)| face.clone())
    }

    pub fn warn_of_forbidden_fonts(&self, warnings: &mut Warnings) {
        let mut families = std::mem::take(&mut self.state().inventory.forbidden);
        families.sort();
        for family in families {
            let warning =
                Error::new(format!("the font {} forbids embedding, and is passed over", quote(&family)));
            warnings.push(
                Code::ForbiddenFont,
                warning.help("choose one that may be embedded, such as Charis SIL or Noto"),
            );
        }
    }
}

impl State {
    fn built_in(&self, font: &Font) -> Vec<FaceId> {
        let family = [Font::Sans, Font::Mono].iter().position(|own| own == font).map_or(0, |index| index + 1);
        self.inventory.built_in[4 * family..][..4].to_vec()
    }

    fn families(&mut self, fonts: &[Font]) -> Result<Families> {
        let faces_of = |font: &Font| match font {
            Font::Family(name) => (font.clone(), self.inventory.family(name)),
            _ => (font.clone(), self.built_in(font)),
        };
        let mut found: Vec<_> = fonts.iter().map(faces_of).filter(|(_, faces)| !faces.is_empty()).collect();
        if let (None, Some(Font::Family(name))) = (found.first(), fonts.first())
            && !self.inventory.forbidden.iter().any(|family| family.eq_ignore_ascii_case(name))
        {
            let given = self.inventory.given.first().and_then(|&id| self.inventory.families(id).next());
            let help = nearest(name, self.inventory.all_families()).or(given).map_or(
                format!("install it, give its file with {}, or use mono, serif or sans", option("font-file")),
                |near| format!("did you mean {near}?"),
            );
            return Err(Error::new(format!("there is no font family {}", quote(name)))
                .help(help)
                .coded(Code::BadFont));
        }
        if found.is_empty() {
            found.push((Font::Serif, self.built_in(&Font::Serif)));
        }
        let has_serifs = match &found[0].0 {
            Font::Family(name) => has_word(name, &WITH_SERIFS) || fonts.contains(&Font::Serif),
            font => *font == Font::Serif,
        };
        Ok(Families {
            first: found[0].0.clone(),
            has_serifs,
            faces: found.into_iter().map(|(_, faces)| faces).collect(),
        })
    }

    fn faces(
        &mut self,
        text: &str,
        script: Script,
        request: Request,
        most: usize,
        suits: impl Fn(&Inventory, FaceId) -> bool,
    ) -> Vec<Arc<Face>> {
        let usage = FaceVariant {
            is_bold: request.is_bold,
            is_italic: request.is_italic && is_european(script),
            is_reduced: false,
        };
        let mut faces = Vec::new();
        for is_last_resort in [false, true] {
            let key = (script, request, is_last_resort);
            let ranking = self
                .rankings
                .get(&key)
                .cloned()
                .unwrap_or_else(|| self.rank(script, request, is_last_resort));
            for &id in ranking.iter() {
                if suits(&self.inventory, id)
                    && self.inventory.covers(id, text)
                    && self.inventory.may_embed(id)
                {
                    faces.extend(self.load(id, usage));
                }
                if faces.len() == most {
                    return faces;
                }
            }
        }
        faces
    }

    fn load(&mut self, id: FaceId, usage: FaceVariant) -> Option<Arc<Face>> {
        if let Some((.., face)) = self.loaded.iter().find(|(own, used, _)| (*own, *used) == (id, usage)) {
            return Some(face.clone());
        }
        let face = Arc::new(Face::new(
            self.loaded.len() as u16,
            self.inventory.data(id)?,
            self.inventory.about(id)?,
            usage,
        )?);
        self.loaded.push((id, usage, face.clone()));
        Some(face)
    }

    /// The built-in faces are made for the European alphabets. For other scripts, any made for them is better.
    fn rank(&mut self, script: Script, request: Request, is_last_resort: bool) -> Arc<[FaceId]> {
        let Some(list) = self.lists.get(&request.fonts).cloned() else { return Arc::new([]) };
        let nearest = |faces: &Vec<FaceId>| {
            faces
                .iter()
                .copied()
                .min_by_key(|&id| self.inventory.about(id).map(|face| distance(face, request)))
        };
        let listed: Vec<FaceId> = list.faces.iter().filter_map(nearest).collect();
        let named: Vec<FaceId> =
            listed.iter().copied().filter(|id| !self.inventory.built_in.contains(id)).collect();
        let sans = self.built_in(&Font::Sans);
        let spare = [nearest(&sans), nearest(&sans[..2].to_vec())].into_iter().flatten().collect();
        let given = self.best_first(self.inventory.given.clone(), script, request, &list);
        let ranking: Arc<[FaceId]> = match list.first {
            _ if is_last_resort => {
                let installed = self.inventory.installed();
                [self.best_first(installed, script, request, &list), listed, spare].concat()
            }
            _ if is_european(script) => [listed[..1].to_vec(), given, listed[1..].to_vec(), spare].concat(),
            Font::Family(_) => [listed[..1].to_vec(), given, named].concat(),
            Font::Mono => [given, listed].concat(),
            Font::Serif | Font::Sans => [given, named].concat(),
        }
        .into();
        self.rankings.insert((script, request, is_last_resort), ranking.clone());
        ranking
    }

    fn best_first(
        &self,
        mut faces: Vec<FaceId>,
        script: Script,
        request: Request,
        list: &Families,
    ) -> Vec<FaceId> {
        let inventory = &self.inventory;
        let is_east_asian =
            [Script::Han, Script::Hiragana, Script::Katakana, Script::Hangul, Script::Bopomofo]
                .contains(&script);
        let wanted = match is_east_asian {
            true => request.language.and_then(han_edition).unwrap_or("SC").into(),
            false => PropertyNamesLong::<Script>::new().get(script).unwrap_or_default().replace('_', ""),
        };
        let first_given =
            |name: &str| inventory.given.iter().position(|&id| inventory.families(id).next() == Some(name));
        faces.sort_by_cached_key(|&id| {
            inventory.about(id).map(|face| {
                let family = inventory.families(id).next().unwrap_or_default();
                let is_for_script = match script {
                    _ if is_european(script) => {
                        has_word(family, &["Charis", "Gentium", "Doulos"])
                            || ["Noto Serif", "Noto Sans"].contains(&family)
                    }
                    _ if is_east_asian => {
                        has_word(family, &[&wanted]) || has_word(family, system_fonts(&wanted))
                    }
                    _ => family.replace(' ', "").contains(&wanted),
                };
                let is_given = inventory.given.contains(&id) && !family.contains("CJK");
                let given = if is_given { first_given(family) } else { None };
                let (is_narrow, is_off_slant, weight) = distance(face, request);
                let suits = has_word(family, &WITH_SERIFS) == list.has_serifs;
                let kind = (
                    given,
                    !is_for_script,
                    has_word(family, &ORNAMENTAL),
                    weight > 150,
                    !has_word(family, &["Noto"]),
                    !suits,
                );
                (kind, is_narrow, is_off_slant, weight, face.post_script_name.clone())
            })
        });
        faces
    }
}

/// Words in the names of the fonts that Windows and macOS have for these forms of Han characters.
fn system_fonts(edition: &str) -> &'static [&'static str] {
    match edition {
        "JP" => &["Mincho", "Meiryo", "Yu", "Hiragino"],
        "KR" => &["Malgun", "Batang", "AppleMyungjo"],
        "TC" => &["JhengHei", "PMingLiU"],
        _ => &["YaHei", "SimSun"],
    }
}

fn has_word(name: &str, words: &[&str]) -> bool {
    name.split(' ').any(|word| words.contains(&word))
}

/// How far a face is from the wanted one: in width, in slant and in weight.
fn distance(face: &FaceInfo, request: Request) -> (bool, bool, u16) {
    // Some bold faces state a normal weight.
    let is_misstated = face.weight == fontdb::Weight::NORMAL && face.post_script_name.ends_with("Bold");
    let [wanted, weight] = [request.is_bold, is_misstated].map(|is_bold| if is_bold { 700 } else { 400 });
    let weight: u16 = if is_misstated { weight } else { face.weight.0 };
    (
        face.stretch != fontdb::Stretch::Normal,
        (face.style != fontdb::Style::Normal) != request.is_italic,
        weight.abs_diff(wanted),
    )
}
