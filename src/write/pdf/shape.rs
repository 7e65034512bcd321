//! Words to positioned glyphs. Words recur, so each is shaped once and remembered.

use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;
use icu_locale_core::LanguageIdentifier;
use icu_properties::CodePointMapData;
use icu_properties::props::Script;
use krilla::text::Tag;
use parley::fontique::{Blob, FontInfoOverride};
use parley::{
    BaseDirection, FontContext, FontFamily, FontFeatures, FontStyle, FontWeight, Layout, LayoutContext, Run,
    StyleProperty,
};

use super::fonts::{Cut, FaceId, Fonts};
use super::pairs::Pairs;
use crate::diagnostic::Result;
use crate::format::Font;
use crate::text;

/// Words kept in each of the two generations of the cache.
const REMEMBERED: usize = 30_000;
/// Bytes that are shaped at once; a longer word goes in parts.
pub const LONGEST_WORD: usize = 200;

/// The size that words are shaped at.
const EM: f32 = 1000.0;

/// Lengths are in ems.
#[derive(Debug, Clone, PartialEq)]
pub struct Glyph {
    pub id: u32,
    pub advance: f32,
    pub offset: (f32, f32),
    /// The bytes of the word that it stands for, with the other glyphs of its cluster.
    pub text: Range<u16>,
    /// An index into [`Shaper::instances`].
    pub instance: u16,
}

/// Glyphs from left to right.
pub type Word = Rc<[Glyph]>;

/// A face in one cut, ready to be embedded.
pub struct Instance {
    key: (u64, Cut, bool),
    pub font: krilla::text::Font,
    /// The face has no such cut, so it is imitated.
    pub is_emboldened: bool,
    pub is_slanted: bool,
}

type Cache = [HashMap<Box<str>, Word>; 8];

pub struct Shaper {
    fonts: Fonts,
    font_context: FontContext,
    layout_context: LayoutContext<()>,
    layout: Layout<()>,
    /// Each face is a family of its own to parley, so that the choice among them stays ours.
    family_names: HashMap<FaceId, String>,
    language: Option<parley::Language>,
    has_ligatures: bool,
    /// None for a font that is not built in, since it may look further than the next character.
    pairs: Option<Pairs>,
    pub instances: Vec<Instance>,
    /// Every second word is a blank.
    blanks: [Option<Word>; 8],
    recent: Cache,
    older: Cache,
}

impl Shaper {
    pub fn new(fonts: Fonts) -> Self {
        let (font_context, layout_context, layout, family_names, language, instances, blanks, recent, older) =
            Default::default();
        Self {
            fonts,
            font_context,
            layout_context,
            layout,
            family_names,
            language,
            has_ligatures: true,
            pairs: None,
            instances,
            blanks,
            recent,
            older,
        }
    }

    pub fn choose(&mut self, font: &Font, language: &LanguageIdentifier) -> Result<()> {
        (self.blanks, self.recent, self.older) = Default::default();
        self.language = language.to_string().parse().ok();
        self.has_ligatures = *font != Font::Mono;
        self.pairs = (!matches!(font, Font::Family(_))).then(Pairs::default);
        self.fonts.choose(font, language)
    }

    /// `word` has at most about [`LONGEST_WORD`] bytes, and no control character.
    pub fn shape(&mut self, word: &str, cut: Cut, is_right_to_left: bool) -> Word {
        let kind =
            usize::from(cut.is_bold) | usize::from(cut.is_italic) << 1 | usize::from(is_right_to_left) << 2;
        if word == " " && self.blanks[kind].is_none() {
            self.blanks[kind] = Some(self.shape_anew(word, cut, is_right_to_left));
        }
        if let Some(mut pairs) = self.pairs.take_if(|_| !is_right_to_left && word != " ") {
            let joined = pairs.join(word, cut, |pair| self.shape_anew(pair, cut, false));
            self.pairs = Some(pairs);
            if let Some(joined) = joined {
                return joined;
            }
        }
        if let Some(known) =
            if word == " " { self.blanks[kind].as_ref() } else { self.recent[kind].get(word) }
        {
            return known.clone();
        }
        let (text, glyphs) = self.older[kind]
            .remove_entry(word)
            .unwrap_or_else(|| (word.into(), self.shape_anew(word, cut, is_right_to_left)));
        if self.recent.iter().map(HashMap::len).sum::<usize>() >= REMEMBERED {
            self.older = std::mem::take(&mut self.recent);
        }
        self.recent[kind].insert(text, glyphs.clone());
        glyphs
    }

    fn shape_anew(&mut self, word: &str, cut: Cut, is_right_to_left: bool) -> Word {
        if word.is_empty() {
            return Rc::new([]);
        }
        let faces = self.faces(word, cut);
        faces.iter().for_each(|(_, face)| self.register(*face));
        let mut builder = self.layout_context.ranged_builder(&mut self.font_context, word, 1.0, false);
        builder.set_base_direction(if is_right_to_left { BaseDirection::Rtl } else { BaseDirection::Ltr });
        builder.push_default(StyleProperty::FontSize(EM));
        builder.push_default(StyleProperty::Locale(self.language));
        builder.push_default(StyleProperty::FontWeight(if cut.is_bold {
            FontWeight::BOLD
        } else {
            FontWeight::NORMAL
        }));
        builder.push_default(StyleProperty::FontStyle(if cut.is_italic {
            FontStyle::Italic
        } else {
            FontStyle::Normal
        }));
        if !self.has_ligatures {
            builder.push_default(StyleProperty::FontFeatures(FontFeatures::Source("\"liga\" 0".into())));
        }
        for (range, face) in faces {
            builder.push(
                StyleProperty::FontFamily(FontFamily::named(
                    self.family_names.get(&face).map_or("", String::as_str),
                )),
                range,
            );
        }
        builder.build_into(&mut self.layout, word);
        self.layout.break_all_lines(None);
        let mut glyphs = Vec::new();
        for run in self.layout.lines().flat_map(|line| line.runs()) {
            let is_alphabet = [Script::Latin, Script::Greek, Script::Cyrillic]
                .contains(&script_of(&word[run.text_range()]));
            if let Some(instance) = instance_of(&run, cut, is_alphabet, &mut self.instances) {
                push_glyphs(&run, instance, &mut glyphs);
            }
        }
        glyphs.into()
    }

    /// One face for each run of one script if there is any, else one for each grapheme.
    fn faces(&mut self, word: &str, cut: Cut) -> Vec<(Range<usize>, FaceId)> {
        let mut faces = Vec::new();
        for (start, run, script) in script_runs(word) {
            if let Some(face) = self.fonts.face_for(run, script, cut) {
                faces.push((start..start + run.len(), face));
                continue;
            }
            let mut at = start;
            for grapheme in text::graphemes(run) {
                let base = &grapheme[..grapheme.ceil_char_boundary(1)];
                let face = [grapheme, base]
                    .into_iter()
                    .find_map(|text| self.fonts.face_for(text, script_of(grapheme), cut));
                faces.push((at..at + grapheme.len(), face.unwrap_or_else(|| self.fonts.primary(cut))));
                at += grapheme.len();
            }
        }
        faces
    }

    fn register(&mut self, face: FaceId) {
        if self.family_names.contains_key(&face) {
            return;
        }
        let name = format!("face {}", self.family_names.len());
        if let Some(data) = self.fonts.data(face) {
            let own_name = FontInfoOverride { family_name: Some(&name), ..FontInfoOverride::default() };
            self.font_context.collection.register_fonts(Blob::new(data), Some(own_name));
        }
        self.family_names.insert(face, name);
    }
}

fn instance_of(run: &Run<'_, ()>, cut: Cut, may_slant: bool, instances: &mut Vec<Instance>) -> Option<u16> {
    let (face, synthesis) = (run.font(), run.synthesis());
    let is_slanted = may_slant && synthesis.skew().is_some();
    let key = (face.data.id(), cut, is_slanted);
    if let Some(known) = instances.iter().position(|instance| instance.key == key) {
        return Some(known as u16);
    }
    let axes =
        synthesis.variation_settings().iter().map(|(axis, value)| (Tag::new(&axis.to_be_bytes()), *value));
    let (data, _) = face.data.clone().into_raw_parts();
    let font = krilla::text::Font::new_variable(data.into(), face.index, &axes.collect::<Vec<_>>())?;
    instances.push(Instance { key, font, is_emboldened: synthesis.embolden(), is_slanted });
    Some(instances.len() as u16 - 1)
}

fn push_glyphs(run: &Run<'_, ()>, instance: u16, glyphs: &mut Vec<Glyph>) {
    // The glyphs of a ligature stand for the text of all its clusters.
    let mut groups: Vec<(Range<usize>, Vec<parley::Glyph>)> = Vec::new();
    for cluster in run.clusters() {
        match groups.last_mut() {
            Some((text, own)) if cluster.is_ligature_continuation() => {
                text.end = cluster.text_range().end;
                own.extend(cluster.glyphs());
            }
            _ => groups.push((cluster.text_range(), cluster.glyphs().collect())),
        }
    }
    if run.is_rtl() {
        groups.reverse();
    }
    for (text, own) in groups {
        let text = text.start as u16..text.end as u16;
        let in_ems = |glyph: parley::Glyph| Glyph {
            id: glyph.id,
            advance: glyph.advance / EM,
            offset: (glyph.x / EM, -glyph.y / EM),
            text: text.clone(),
            instance,
        };
        glyphs.extend(own.into_iter().map(in_ems));
    }
}

fn own_script(character: char) -> Option<Script> {
    Some(CodePointMapData::<Script>::new().get(character))
        .filter(|script| ![Script::Common, Script::Inherited].contains(script))
}

fn script_of(text: &str) -> Script {
    // Chinese punctuation is common to several scripts, but belongs in their fonts.
    let is_wide_sign =
        || text.contains(|sign| matches!(sign, '\u{3000}'..='\u{303F}' | '\u{FF01}'..='\u{FF60}'));
    text.chars()
        .find_map(own_script)
        .unwrap_or_else(|| if is_wide_sign() { Script::Han } else { Script::Common })
}

/// Parts in one script each, with their offsets. Signs go with the letters before them; ASCII ones stand apart.
fn script_runs(word: &str) -> Vec<(usize, &str, Script)> {
    let mut starts: Vec<(usize, Option<Script>)> = Vec::new();
    for (at, character) in word.char_indices() {
        let script = if character.is_ascii() { Some(Script::Latin) } else { own_script(character) };
        match starts.last_mut() {
            Some((_, present)) if script.is_none() || present.is_none() || *present == script => {
                *present = present.or(script)
            }
            _ => starts.push((at, script)),
        }
    }
    let ends = starts.iter().skip(1).map(|&(at, _)| at).chain([word.len()]);
    let runs = starts.iter().zip(ends).map(|(&(start, script), end)| (start, &word[start..end], script));
    runs.map(|(start, run, script)| (start, run, script.unwrap_or_else(|| script_of(run)))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_joined_from_pairs_equal_those_shaped_whole() {
        let mut random = fastrand::Rng::with_seed(9);
        let mut shaper = Shaper::new(Fonts::new(&[]).unwrap());
        let letters: Vec<char> = "AVTWYfffilorstyäßşı.,-'(1".chars().collect();
        for (font, language) in [(Font::Serif, "de"), (Font::Sans, "ro"), (Font::Mono, "und")] {
            shaper.choose(&font, &language.parse().unwrap()).unwrap();
            for _ in 0..400 {
                let word: String =
                    (0..random.usize(1..8)).map(|_| letters[random.usize(..letters.len())]).collect();
                let cut = Cut { is_bold: random.bool(), is_italic: font == Font::Serif && random.bool() };
                assert_eq!(shaper.shape(&word, cut, false), shaper.shape_anew(&word, cut, false), "{word}");
            }
        }
    }
}
