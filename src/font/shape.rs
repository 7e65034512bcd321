//! Words to positioned glyphs. Words recur, so each is shaped once and remembered.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use harfrust::{Direction, Feature, FontRef, ShapeOptions, ShapePlan, Tag, UnicodeBuffer};
use icu_properties::props::Script;

use super::accents;
use super::catalogue::{Catalogue, Request};
use super::face::{Face, Glyph};
use super::pairs::Pairs;
use super::scripts::{self, is_european, script_of};
use crate::text;

/// Glyphs that are kept of earlier words.
const REMEMBERED: usize = 150_000;
/// Bytes that are shaped at once; a longer word goes in parts.
pub const LONGEST_WORD: usize = 200;
/// Faces that are tried for a stack of accents.
const MOST_TRIES: usize = 4;

/// Stands for a [`Request`] in one [`Shaper`], so that a word need not look the request up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RequestId(usize);

/// What is remembered for one request.
struct RequestCache {
    request: Request,
    /// None if the usual face may look further than the next character.
    pairs: Option<Pairs>,
    /// Ranges of [`Shaper::remembered`].
    words: HashMap<Box<str>, Range<usize>>,
    blank: Glyph,
}

/// Shapes words through a cache. Each thread has its own shaper.
pub struct Shaper<'a> {
    engine: ShapingEngine<'a>,
    caches: Vec<RequestCache>,
    remembered: Vec<Glyph>,
    /// By face and direction.
    signs: HashMap<(u16, char, bool), Option<Glyph>>,
}

/// Shapes words without a cache.
struct ShapingEngine<'a> {
    catalogue: &'a Catalogue,
    faces: Vec<Option<Arc<Face>>>,
    plans: HashMap<(u16, Request, harfrust::Script), ShapePlan>,
    buffer: UnicodeBuffer,
}

impl Clone for Shaper<'_> {
    fn clone(&self) -> Self {
        Self::new(self.engine.catalogue)
    }
}

impl<'a> Shaper<'a> {
    pub fn new(catalogue: &'a Catalogue) -> Self {
        let engine = ShapingEngine {
            catalogue,
            faces: Vec::new(),
            plans: HashMap::default(),
            buffer: UnicodeBuffer::default(),
        };
        Self { engine, caches: Vec::new(), remembered: Vec::new(), signs: HashMap::default() }
    }

    pub fn request_id(&mut self, request: Request) -> RequestId {
        if let Some(index) = self.caches.iter().position(|cache| cache.request == request) {
            return RequestId(index);
        }
        let blank = self.engine.word(" ", request).first().copied().unwrap_or_default();
        let is_pairwise = self.face(blank.face).is_some_and(|face| face.is_pairwise);
        let pairs = (is_pairwise && !request.is_right_to_left && !request.is_small_caps).then(Pairs::default);
        self.caches.push(RequestCache { request, pairs, words: HashMap::default(), blank });
        RequestId(self.caches.len() - 1)
    }

    pub fn blank(&self, request_id: RequestId) -> Glyph {
        self.caches[request_id.0].blank
    }

    /// The face of a glyph that this shaper gave.
    pub fn face(&self, number: u16) -> Option<&Face> {
        self.engine.faces.get(usize::from(number))?.as_deref()
    }

    pub fn has_several_families(&self) -> bool {
        let mut families = self.engine.faces.iter().flatten().map(|face| &face.family);
        let first = families.next();
        families.any(|family| Some(family) != first)
    }

    /// The glyph for `sign` in the face of `letter`, if that is of another family than `own` and has it.
    pub fn sign_like(
        &mut self,
        sign: &str,
        own: Glyph,
        letter: Glyph,
        is_right_to_left: bool,
    ) -> Option<Glyph> {
        let face = self.engine.faces.get(usize::from(letter.face))?.clone()?;
        if self.face(own.face)?.family == face.family {
            return None;
        }
        let key = (face.number, sign.parse::<char>().ok()?, is_right_to_left);
        *self.signs.entry(key).or_insert_with(|| {
            match self.engine.in_face(sign, &face, Request { is_right_to_left, ..Request::default() })[..] {
                [glyph] if glyph.id != 0 => Some(glyph),
                _ => None,
            }
        })
    }

    /// Adds the glyphs of `word` in the order of its text. The word has at most about [`LONGEST_WORD`] bytes.
    pub fn shape(&mut self, word: &str, request_id: RequestId, out: &mut Vec<Glyph>) {
        if self.remembered.len() > REMEMBERED {
            self.remembered.clear();
            for cache in &mut self.caches {
                cache.words.clear();
            }
        }
        let RequestCache { request, pairs, words, .. } = &mut self.caches[request_id.0];
        if let Some(pairs) = pairs {
            let is_shaped = pairs.join(word, out, |pair| self.engine.word(pair, *request));
            if is_shaped {
                return;
            }
        }
        if let Some(known) = words.get(word) {
            out.extend_from_slice(&self.remembered[known.clone()]);
            return;
        }
        let start = self.remembered.len();
        self.remembered.append(&mut self.engine.word(word, *request));
        words.insert(word.into(), start..self.remembered.len());
        out.extend_from_slice(&self.remembered[start..]);
    }
}

impl ShapingEngine<'_> {
    /// Shapes each run of one script in a single face. If no face has the whole run, each grapheme gets its own.
    fn word(&mut self, word: &str, request: Request) -> Vec<Glyph> {
        let mut glyphs = Vec::with_capacity(word.len());
        for (run, script) in scripts::runs(word) {
            let text = &word[run.clone()];
            let request = self.catalogue.in_script(request, script);
            let mut add = |start: usize, own: Vec<Glyph>| {
                glyphs.extend(own.into_iter().map(|glyph| glyph.shifted(start as u32)))
            };
            if let Some(face) = self.catalogue.faces_for(text, script, request, 1).first() {
                add(run.start, self.stacked(text, face, script, request));
                continue;
            }
            let mut at = run.start;
            for grapheme in text::graphemes(text) {
                let base = &grapheme[..grapheme.ceil_char_boundary(1)];
                let script = script_of(grapheme);
                let face = [grapheme, base, ""]
                    .into_iter()
                    .find_map(|text| self.catalogue.faces_for(text, script, request, 1).pop());
                add(at, face.map(|face| self.stacked(grapheme, &face, script, request)).unwrap_or_default());
                at += grapheme.len();
            }
        }
        glyphs
    }

    /// Shapes `text` in `face`. If accents collide there, a similar face is tried; failing that, they are lifted.
    fn stacked(&mut self, text: &str, face: &Arc<Face>, script: Script, request: Request) -> Vec<Glyph> {
        let mut glyphs = self.in_case(text, face, request);
        if !is_european(script) || !accents::has_loose_accents(text) {
            return glyphs;
        }
        let collides = accents::lift(&mut glyphs, face);
        if !collides {
            return glyphs;
        }
        for other in &self.catalogue.faces_like_the_usual(text, script, request, MOST_TRIES) {
            let mut in_other = self.in_case(text, other, request);
            let collides = accents::lift(&mut in_other, other);
            if !collides {
                return in_other;
            }
        }
        glyphs
    }

    /// Imitates small capitals where the face has none.
    fn in_case(&mut self, text: &str, face: &Arc<Face>, request: Request) -> Vec<Glyph> {
        let imitates = request.is_small_caps && !face.has_small_capitals;
        let reduced = if imitates { self.catalogue.reduced(face) } else { None };
        let Some(reduced) = reduced else { return self.in_face(text, face, request) };
        let mut glyphs = Vec::new();
        let mut start = 0;
        for grapheme in text::graphemes(text) {
            let capital = grapheme.to_uppercase();
            let end = start + grapheme.len() as u32;
            let shaped = self.in_face(&capital, if capital == grapheme { face } else { &reduced }, request);
            glyphs.extend(shaped.into_iter().map(|glyph| Glyph { start, end, ..glyph }));
            start = end;
        }
        glyphs
    }

    fn in_face(&mut self, text: &str, face: &Arc<Face>, request: Request) -> Vec<Glyph> {
        let Ok(font) = FontRef::from_index(face.bytes(), face.index) else { return Vec::new() };
        let number = usize::from(face.number);
        self.faces.resize(self.faces.len().max(number + 1), None);
        self.faces[number].get_or_insert_with(|| face.clone());

        let shaper = face.shaping.0.shaper(&font).instance(Some(&face.shaping.1)).build();
        let direction =
            if request.is_right_to_left { Direction::RightToLeft } else { Direction::LeftToRight };
        let mut buffer = std::mem::take(&mut self.buffer);
        buffer.push_str(text);
        buffer.set_direction(direction);
        buffer.guess_segment_properties();
        let guessed = buffer.script();
        let script = if guessed == harfrust::script::UNKNOWN { harfrust::script::LATIN } else { guessed };
        buffer.set_script(script);
        let features = [(b"liga", !request.is_on_grid), (b"smcp", request.is_small_caps)]
            .map(|(tag, is_on)| Feature::new(Tag::new(tag), is_on.into(), ..));
        let plan = self.plans.entry((face.number, request, script)).or_insert_with(|| {
            let language = request.language.and_then(|language| language.to_string().parse().ok());
            ShapePlan::new(&shaper, direction, Some(script), language.as_ref(), &features)
        });
        let shaped = shaper.shape(buffer, ShapeOptions::new().plan(Some(plan)).features(&features));

        let in_ems = |units: i32| units as f32 / shaper.units_per_em() as f32 * face.scale;
        let placed = shaped.glyph_infos().iter().zip(shaped.glyph_positions());
        let mut glyphs: Vec<Glyph> = placed
            .map(|(glyph, place)| Glyph {
                id: glyph.glyph_id as u16,
                face: face.number,
                advance: in_ems(place.x_advance),
                offset: (in_ems(place.x_offset), in_ems(place.y_offset)),
                start: glyph.cluster,
                end: 0,
            })
            .collect();
        self.buffer = shaped.clear();
        if request.is_right_to_left {
            glyphs.reverse();
        }
        let mut end = text.len() as u32;
        for cluster in glyphs.chunk_by_mut(|one, next| one.start == next.start).rev() {
            for glyph in cluster.iter_mut() {
                glyph.end = end;
            }
            end = cluster[0].start;
        }
        glyphs
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::Font;

    fn catalogue(font: Font) -> Catalogue {
        let mut catalogue = Catalogue::new(&[], &crate::host::Host::in_memory()).unwrap();
        catalogue.choose(&[font], &[], None).unwrap();
        catalogue
    }

    fn assert_pairs_equal_whole_words(catalogue: &Catalogue, words: usize) {
        let mut random = fastrand::Rng::with_seed(9);
        let letters: Vec<char> = "AVTWYJfffiijlorstyäßşıɛʃŋɔəɨʔʰˈ.,-'’(/1".chars().collect();
        let mut shaper = Shaper::new(catalogue);
        for _ in 0..words {
            let word: String =
                (0..random.usize(1..8)).map(|_| letters[random.usize(..letters.len())]).collect();
            let language = crate::language::LanguageTag::parse(["de", "ro", "und"][random.usize(..3)]);
            let request =
                Request { is_bold: random.bool(), is_italic: random.bool(), language, ..Request::default() };
            let request_id = shaper.request_id(request);
            let mut joined = Vec::new();
            shaper.shape(&word, request_id, &mut joined);
            assert_eq!(joined, shaper.engine.word(&word, request), "{word} {request:?}");
        }
        assert!(shaper.caches.iter().all(|cache| cache.pairs.is_some()));
    }

    #[test]
    fn words_joined_from_pairs_equal_those_shaped_whole() {
        for font in [Font::Serif, Font::Sans, Font::Mono] {
            assert_pairs_equal_whole_words(&catalogue(font), 400);
        }
    }

    #[test]
    #[ignore = "needs the fonts installed, as `.ci/run` has them"]
    fn pairs_hold_in_every_listed_family() {
        for family in crate::font::face::PAIRWISE {
            let mut catalogue = Catalogue::new(&[], &crate::host::Host::system()).unwrap();
            catalogue.choose(&[Font::Family(family.into())], &[], None).unwrap();
            println!("{family}");
            assert_pairs_equal_whole_words(&catalogue, 5000);
        }
    }

    #[test]
    fn accents_stand_over_each_other_in_every_built_in_face() {
        let catalogue = catalogue(Font::Serif);
        let mut shaper = Shaper::new(&catalogue);
        for (is_bold, is_italic) in [(false, false), (true, false), (false, true)] {
            for word in ["ɛ\u{303}\u{301}", "ɔ\u{304}\u{300}", "ã\u{301}"] {
                let glyphs = shaper.engine.word(word, Request { is_bold, is_italic, ..Request::default() });
                let face = shaper.face(glyphs[0].face).unwrap();
                let outlines = ttf_parser::Face::parse(face.bytes(), 0).unwrap();
                let heights = |glyph: &Glyph| {
                    let bounds = outlines.glyph_bounding_box(ttf_parser::GlyphId(glyph.id)).unwrap();
                    [bounds.y_min, bounds.y_max].map(|y| f32::from(y) / 2048.0 + glyph.offset.1)
                };
                let [.., lower, upper] = &glyphs[..] else { panic!("{word}") };
                assert!(heights(upper)[0] > heights(lower)[1] - 0.05, "{word}");
            }
        }
    }
}
