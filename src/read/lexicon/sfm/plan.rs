//! What each marker means in one file.

use foldhash::HashMap;

use super::markers::{BundlePart, MdfMarker};
use super::markup::MarkedValue;
use crate::dictionary::{Level, Role};
use crate::language;
use crate::read::ReadOptions;
use crate::read::guess::{Profile, SAMPLE, ValueKind};

/// Markers about the whole entry or subentry, wherever in it they stand.
const ENTRY_MARKERS: &[&str] = &["dt", "st", "et", "eg", "es", "ec", "bw", "mr", "ph"];
const PICTURE_ENDINGS: &[&str] =
    &["png", "jpg", "jpeg", "gif", "bmp", "tif", "tiff", "pcx", "svg", "webp", "wmf"];

#[derive(Debug, Clone, Copy)]
pub struct Marker<'a> {
    pub name: &'a str,
    pub known: Option<MdfMarker<'a>>,
    /// The standard field that takes its values.
    pub role: Option<Role>,
    /// The lowest level on which it, or another of its bundle, stands.
    pub level: Level,
    /// The marker that leads its bundle in this file.
    pub leader: Option<&'a str>,
    pub part: BundlePart,
    uses: usize,
    pictures: usize,
}

impl Marker<'_> {
    pub fn is(&self, pattern: &str) -> bool {
        self.known.is_some_and(|known| known.pattern == pattern)
    }

    pub fn language(&self) -> Option<&str> {
        self.known?.language
    }

    pub fn is_about_entry(&self) -> bool {
        self.level == Level::Entry
            || ENTRY_MARKERS.contains(&self.known.map_or(self.name, |known| known.pattern))
    }
}

pub struct MarkerPlan<'a> {
    /// Begins a record.
    pub record: &'a str,
    /// The markers of the citation form, the pronunciation and the pictures, if the file has such.
    pub citation: Option<&'a str>,
    pub pronunciation: Option<&'a str>,
    pub picture: Option<&'a str>,
    /// The glosses are in the national language, so `\pn` prints in the place of `\ps`.
    pub is_national: bool,
    /// In the order of their first use.
    pub markers: Vec<Marker<'a>>,
    indexes: HashMap<&'a str, usize>,
}

impl<'a> MarkerPlan<'a> {
    pub fn new(all: &[MarkedValue<'a>], options: &ReadOptions) -> Self {
        let mut plan = Self {
            record: "lx",
            citation: None,
            pronunciation: None,
            picture: None,
            is_national: false,
            markers: Vec::new(),
            indexes: HashMap::default(),
        };
        all.iter().for_each(|field| plan.count(field));
        // `\id` names the file, unless every record has one.
        let first = plan
            .markers
            .iter()
            .find(|marker| marker.name != "id" || marker.uses != 1)
            .map_or("lx", |marker| marker.name);
        let headwords = plan.uses("lx");
        if headwords == 0 || 2 * plan.uses(first) > headwords + 1 {
            plan.record = first;
        }
        plan.give(if headwords > 0 { "lx" } else { plan.record }, Role::Headword);
        plan.choose_roles(all, options.target_language.as_deref());
        plan.find_example_translation(all);
        let mapped = options.mappings.iter().rfind(|mapping| mapping.role() == Some(Role::Translation));
        let own = plan.with_role(Role::Translation).or(plan.with_role(Role::Definition));
        let meaning =
            mapped.map(|mapping| mapping.field.trim_start_matches('\\')).or(own.map(|marker| marker.name));
        plan.is_national = matches!(meaning, Some("gn" | "dn"))
            && plan.find("pn").is_some_and(|marker| marker.role.is_none());
        [plan.citation, plan.pronunciation] = ["lc", "ph"].map(|pattern| plan.first_used(pattern));
        let mostly_pictures =
            plan.markers.iter().filter(|marker| 2 * marker.pictures > marker.uses && marker.known.is_none());
        plan.picture = mostly_pictures.max_by_key(|marker| marker.pictures).map(|marker| marker.name);
        plan.find_levels(all);
        plan.find_bundles(all);
        plan
    }

    /// `name` is one that the file uses.
    pub fn marker(&self, name: &str) -> &Marker<'a> {
        &self.markers[self.indexes[name]]
    }

    pub fn find(&self, name: &str) -> Option<&Marker<'a>> {
        self.indexes.get(name).map(|&index| &self.markers[index])
    }

    pub fn with_role(&self, role: Role) -> Option<&Marker<'a>> {
        self.markers.iter().find(|marker| marker.role == Some(role))
    }

    fn count(&mut self, field: &MarkedValue<'a>) {
        let index = *self.indexes.entry(field.marker).or_insert_with(|| {
            let known = MdfMarker::find(field.marker);
            let part = known.map_or(BundlePart::Alone, |known| known.part);
            let name = field.marker;
            let level = Level::Entry;
            self.markers.push(Marker {
                name,
                known,
                role: None,
                level,
                leader: None,
                part,
                uses: 0,
                pictures: 0,
            });
            self.markers.len() - 1
        });
        let marker = &mut self.markers[index];
        marker.uses += usize::from(!field.value.is_empty());
        marker.pictures += usize::from(marker.known.is_none() && picture(&field.value).is_some());
    }

    fn uses(&self, name: &str) -> usize {
        self.find(name).map_or(0, |marker| marker.uses)
    }

    fn give(&mut self, name: &str, role: Role) {
        if let Some(&index) = self.indexes.get(name) {
            self.markers[index].role.get_or_insert(role);
        }
    }

    /// `pattern` itself, else the first that FieldWorks made of it.
    fn first_used(&self, pattern: &str) -> Option<&'a str> {
        let used = self.markers.iter().filter(|marker| marker.is(pattern) && marker.uses > 0);
        used.min_by_key(|marker| marker.name != pattern).map(|marker| marker.name)
    }

    /// English, else the national, the regional or the vernacular language, whichever is in real use.
    fn choose_roles(&mut self, all: &[MarkedValue<'a>], target_language: Option<&str>) {
        self.give("hm", Role::Homograph);
        self.give("ph", Role::Pronunciation);
        for (usual, stem, role) in [
            (&["de", "dn", "dr", "dv"][..], "d_", Role::Definition),
            (&["ge", "gn", "gr", "gl"], "g_", Role::Translation),
            (&["xv", "ex"], "xv_", Role::Example),
            (&["xe", "xn", "xr", "tr"], "x_", Role::ExampleTranslation),
            (&["ps", "pn", "pos", "cat"], "ps_", Role::PartOfSpeech),
        ] {
            // FieldWorks names the language in the marker: `\g_Eng`.
            let systems: Vec<String> = self
                .markers
                .iter()
                .filter_map(|marker| Some(marker.name.strip_prefix(stem)?.into()))
                .collect();
            let wanted = match target_language {
                Some(wanted) if role != Role::Example => language::find(wanted, &systems),
                _ => None,
            };
            let with_system = wanted.or(systems.first()).map(|system| format!("{stem}{system}"));
            let usual = if wanted.is_some() { &[] } else { usual };
            // Authors put letters of their own for their language: `\gf`, `\gvf`, `\xf`.
            let is_lettered = |marker: &&Marker<'_>| {
                marker.known.is_none()
                    && marker.name.len() <= 3
                    && marker.name.starts_with(&stem[..1])
                    && 10 * marker.uses > self.uses(self.record)
                    && has_words(all, marker.name)
            };
            let may_be_lettered = match role {
                // Beside definitions, a gloss is not needed so much that it should be guessed.
                Role::Translation => {
                    self.with_role(Role::Definition).is_none_or(|own| 2 * own.uses < self.uses(self.record))
                }
                _ => role == Role::ExampleTranslation,
            };
            let mut lettered = None;
            if may_be_lettered && wanted.is_none() {
                lettered = self
                    .markers
                    .iter()
                    .filter(is_lettered)
                    .max_by_key(|marker| marker.uses)
                    .map(|marker| marker.name);
            }
            let names = usual.iter().copied().chain(with_system.as_deref()).chain(lettered);
            let most = names.clone().map(|name| self.uses(name)).max().unwrap_or(0);
            if let Some(name) = names.clone().find(|name| 10 * self.uses(name) >= most) {
                self.give(name, role);
            }
        }
    }

    /// Where no usual marker translates the examples, it is an author's own whose sentences follow them.
    fn find_example_translation(&mut self, all: &[MarkedValue<'a>]) {
        let Some(example) = self.with_role(Role::Example) else { return };
        if self.with_role(Role::ExampleTranslation).is_some_and(|marker| marker.uses > 0) {
            return;
        }
        let after =
            all.windows(2).filter(|pair| pair[0].marker == example.name && pair[1].value.contains(' '));
        let follows =
            |marker: &Marker<'_>| after.clone().filter(|pair| pair[1].marker == marker.name).count();
        let unknown = self.markers.iter().filter(|marker| marker.known.is_none() && marker.role.is_none());
        let mut common = unknown.filter(|marker| 2 * marker.uses > example.uses).take(20);
        if let Some(name) = common.find(|marker| 2 * follows(marker) > marker.uses).map(|marker| marker.name)
        {
            self.give(name, Role::ExampleTranslation);
        }
    }

    fn find_levels(&mut self, all: &[MarkedValue<'a>]) {
        let mut level = Level::Entry;
        for field in all {
            let marker = &mut self.markers[self.indexes[field.marker]];
            level = match (marker.name, marker.role) {
                (name, _) if name == self.record => Level::Entry,
                ("se", _) | (_, Some(Role::PartOfSpeech)) => Level::Hom,
                ("sn", _) => Level::Sense,
                (_, Some(role)) if role.level() >= Level::Sense => Level::Sense,
                _ => level,
            };
            if !field.value.is_empty() {
                marker.level = marker.level.max(level);
            }
        }
    }

    fn find_bundles(&mut self, all: &[MarkedValue<'a>]) {
        let bundle_of = |marker: &Marker<'_>| match marker.role {
            Some(Role::Example | Role::ExampleTranslation) => Some("xv"),
            Some(_) => None,
            None => marker.known?.bundle(),
        };
        // MDF puts an example's reference before it, and many authors after it.
        let is_example = |field: &MarkedValue<'_>| {
            field.marker != "rf" && bundle_of(self.marker(field.marker)) == Some("xv")
        };
        let pairs = |one: usize| {
            all.windows(2).filter(|pair| pair[one].marker == "rf" && is_example(&pair[1 - one])).count()
        };
        let reference_follows = self.uses("rf") > 0 && pairs(1) > pairs(0);
        for bundle in ["xv", "lv", "cf", "va", "et", "pdv"] {
            let leader = match self.with_role(Role::Example) {
                Some(example) if bundle == "xv" => example.name,
                _ => self.first_used(bundle).unwrap_or(bundle),
            };
            let members = self.markers.iter().filter(|marker| bundle_of(marker) == Some(bundle));
            let level = match members.map(|marker| marker.level).max() {
                Some(level) if bundle != "xv" => level,
                _ => Level::Sense,
            };
            for marker in self.markers.iter_mut().filter(|marker| bundle_of(marker) == Some(bundle)) {
                marker.part = match marker.part {
                    _ if marker.name == leader => BundlePart::Leads,
                    BundlePart::Opens(_) if !(marker.is("rf") && reference_follows) => {
                        BundlePart::Opens(bundle)
                    }
                    _ => BundlePart::Follows(bundle),
                };
                marker.leader = Some(leader);
                marker.level = level;
            }
        }
    }
}

/// Whether a marker's values are words, and not a few codes such as `A` and `B`.
fn has_words(all: &[MarkedValue<'_>], marker: &str) -> bool {
    let values = all.iter().filter(|field| field.marker == marker).map(|field| &*field.value);
    let profile = Profile::of(&Vec::from_iter(values.take(SAMPLE)));
    profile.kind == ValueKind::Text && !profile.is_repetitive()
}

/// The file and the caption in `canoe.jpg; A canoe`, or in MDF's `.G.canoe.jpg;1.5";1";JPG`.
pub fn picture(value: &str) -> Option<(&str, String)> {
    let mut parts = value.split(';').map(str::trim);
    let file = parts.next().map(|file| file.strip_prefix(".G.").unwrap_or(file))?;
    let is_ending = |text: &str| PICTURE_ENDINGS.iter().any(|ending| ending.eq_ignore_ascii_case(text));
    let is_size = |part: &str| part.trim_end_matches(['"', 'i', 'n', 'c', 'm']).parse::<f32>().is_ok();
    let caption = parts.filter(|part| !is_ending(part) && !is_size(part));
    is_ending(file.rsplit_once('.')?.1).then(|| (file, caption.collect::<Vec<_>>().join("; ")))
}
