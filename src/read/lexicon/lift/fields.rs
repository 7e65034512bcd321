//! The fields that LIFT's elements become: their labels, their order, and whom they are for.

use super::forms::{WritingSystems, is_audio, is_phonetic};
use crate::dictionary::FieldKind::{Comment, Form, Gloss, Head, Label, Meaning, Taxon, Text};
use crate::dictionary::Purpose::{Content, Housekeeping, Status, Undefined};
use crate::dictionary::{Builder, FieldId, FieldKind, Grouping, Level, Purpose, Role};
use crate::language::LanguageTag;
use crate::read::ReadOptions;
use crate::read::named::NamedFields;

pub const MAIN_ENTRY: &str = "Main entry";
/// Leads the bundle of a picture, so that hiding it hides the picture. It holds a copy of the caption.
pub const ILLUSTRATION: &str = "Illustration";
pub const PARTS: &str = "Parts";
pub const VARIANT_ENTRY: &str = "Variant entry";
/// Stands in [`CONTENT`] for every relation that has no row of its own.
const ANY_RELATION: &str = "";

/// Name, label and kind, in the order of printing.
const CONTENT: &[(&str, &str, FieldKind)] = &[
    ("Citation", "", Head),
    ("Lexical Unit", "", Head),
    ("Pronunciation Tone", "Tone", Head),
    ("Pronunciation Cv pattern", "Pattern", Head),
    ("Pronunciation Location", "Heard in", Head),
    ("Gloss", "", Meaning),
    ("Definition", "", Meaning),
    ("Summary definition", "", Head),
    ("Literal meaning", "Lit", Meaning),
    ("Scientific name", "", Taxon),
    ("Example", "", Form),
    ("Example Translation", "", Gloss),
    ("Example source", "Ref", Text),
    ("Example Reference note", "Ref", Text),
    (ILLUSTRATION, "", Text),
    ("Picture Caption", "", Text),
    ("Sense type", "Sense", Text),
    ("Usage type", "Usage", Text),
    ("Usage note", "Usage", Text),
    ("Dialect labels", "Dialect", Text),
    ("Dialect", "Dialect", Text),
    ("Domain type", "Domain", Text),
    ("Encyclopedic note", "", Text),
    ("Restrictions note", "Restrict", Text),
    ("Parts type", "", Label),
    (PARTS, "From", Form),
    ("Parts comment", "", Comment),
    (ANY_RELATION, "", Form),
    ("BaseForm", "Base form", Form),
    (MAIN_ENTRY, "See main entry", Form),
    ("Main entry type", "", Comment),
    ("Main entry comment", "", Comment),
    ("Variant entry type", "", Label),
    (VARIANT_ENTRY, "Variant", Form),
    ("Variant", "Variant", Form),
    ("Variant Pronunciation", "", Comment),
    ("Variant Dialect labels", "", Comment),
    ("Variant Dialect", "", Comment),
    ("Variant Paradigm", "", Comment),
    ("Etymology type", "", Label),
    ("Etymology Preccomment", "", Text),
    ("Etymology Languages", "", Text),
    ("Etymology Languagenotes", "", Text),
    ("Etymology source", "", Text),
    ("Etymology", "Etym", Text),
    ("Etymology gloss", "", Gloss),
    ("Etymology Comment", "", Comment),
    ("Etymology Bibliography", "", Comment),
    ("Singular", "Sg", Form),
    ("Plural", "Pl", Form),
    ("Bibliography note", "Read", Text),
    ("Phonology note", "Phon", Text),
    ("Grammar note", "Gram", Text),
    ("Semantics note", "Sem", Text),
    ("Discourse note", "Disc", Text),
    ("Anthropology note", "Anth", Text),
    ("Sociolinguistics note", "Socio", Text),
];

/// How the names of housekeeping fields end, in lower case, whatever element they are part of.
const HOUSEKEEPING: &[&str] = &[
    "anthro code",
    "component lexeme",
    "do not publish in",
    "environment",
    "exclude as headword",
    "exception feature",
    "from part of speech",
    "import residue",
    "morph type",
    "questions note",
    "slot",
    "source note",
    "etymology note",
];

/// The element that a field's values come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SourceElement {
    Relation,
    Other,
}

/// What is known of a field besides its name.
struct LiftField<'a> {
    id: FieldId,
    /// Its name without the writing system.
    base: String,
    /// The writing system, if the name tells it.
    further: Option<&'a str>,
    origin: SourceElement,
    /// The writing system of all its text, unless there are several.
    tag: Option<&'a str>,
}

pub struct LiftFields<'a> {
    pub named: NamedFields,
    systems: &'a WritingSystems,
    /// By the index of each field; None for one that was made as a standard field.
    made: Vec<Option<LiftField<'a>>>,
}

impl<'a> LiftFields<'a> {
    pub fn new(systems: &'a WritingSystems, options: &ReadOptions) -> Self {
        Self { named: NamedFields::new(Grouping::Separate, options), systems, made: Vec::new() }
    }

    /// The field for text in `tag`. If that `is_further`, it is one of its own, such as `Gloss (fr)`.
    pub fn field(
        &mut self,
        base: &str,
        level: Level,
        tag: Option<&'a str>,
        is_further: bool,
        origin: SourceElement,
    ) -> FieldId {
        let further = if is_further { tag } else { None };
        let id = match further {
            Some(tag) => self.named.field(&[base, " (", tag, ")"].concat(), level),
            None => self.named.field(base, level),
        };
        if self.made.len() <= id.index() {
            self.made.resize_with(id.index() + 1, || None);
        }
        let made = self.made[id.index()].get_or_insert_with(|| LiftField {
            id,
            base: base.into(),
            further,
            origin,
            tag,
        });
        made.tag = made.tag.filter(|&own| tag.is_none_or(|tag| tag == own));
        id
    }

    /// `has_one_target` if the user chose the language of the glosses.
    pub fn finish(mut self, has_one_target: bool) -> Builder {
        for made in std::mem::take(&mut self.made).iter().flatten() {
            self.describe(made, has_one_target);
        }
        let [translation, definition] =
            [Role::Translation, Role::Definition].map(|role| self.named.builder.fields.with_role(role));
        if let Some(translation) = translation {
            self.named.builder.fields[translation].yields_to = definition;
        }
        if let Some(file) = self.named.builder.fields.with_role(Role::PictureFile) {
            self.named.builder.fields[file].alias = Some("Picture".into());
        }
        self.named.builder
    }

    fn describe(&mut self, made: &LiftField<'_>, has_one_target: bool) {
        let LiftField { id, ref base, further, origin, tag } = *made;
        let position = |name: &str| CONTENT.iter().position(|row| row.0 == name);
        let row = match position(base) {
            None if origin == SourceElement::Relation => position(ANY_RELATION),
            row => row,
        };
        let yields_to = self.preferred(made, has_one_target);
        let field = &mut self.named.builder.fields[id];
        let (label, kind) = match row.map(|row| CONTENT[row]) {
            Some((ANY_RELATION, _, kind)) if base.contains(char::is_alphanumeric) => (base.as_str(), kind),
            Some((ANY_RELATION, _, kind)) => ("See", kind),
            Some((_, label, kind)) => (label, kind),
            None => (base.as_str(), Text),
        };
        let is_meaning = matches!(base.as_str(), "Gloss" | "Definition" | "Example Translation");
        let is_unwanted = |tag: &str| {
            is_audio(tag)
                || has_one_target && is_meaning && tag != self.systems.from && tag != self.systems.to
        };
        field.purpose = match purpose(base, row.is_some()) {
            _ if further.is_some_and(is_unwanted) => Housekeeping,
            // The citation form and the caption print in their place.
            _ if matches!(base.as_str(), "Lexical Unit" | ILLUSTRATION) && further.is_none() => Housekeeping,
            purpose => purpose,
        };
        field.listed_as = Some(field.name.clone());
        // Unmarked, a second translation would pass for one in the language before it.
        let is_marked = |&tag: &&str| tag != self.systems.to || is_meaning;
        field.label = Some(match further.filter(is_marked).map(short_tag) {
            Some(tag) if label.is_empty() => tag.to_owned(),
            Some(tag) => format!("{label} ({tag})"),
            None => label.to_owned(),
        });
        if !matches!(kind, Head | Form) && further.is_some_and(|tag| !is_phonetic(tag)) {
            field.further_language = further.filter(is_marked).map(|tag| short_tag(tag).to_owned());
        }
        let is_respelling = further.is_some() && field.bundle.is_some() && kind == Form;
        field.kind = match kind {
            _ if is_respelling => Comment,
            Meaning if field.level == Level::Entry => Head,
            kind => kind,
        };
        field.rank = row.map_or(u16::MAX, |row| row as u16);
        field.language = tag.and_then(LanguageTag::parse);
        field.yields_to = yields_to;
    }

    /// The field that says the same better, and so prints in place of this one.
    fn preferred(&self, made: &LiftField<'_>, has_one_target: bool) -> Option<FieldId> {
        let level = self.named.builder.fields[made.id].level;
        let name = match (made.base.as_str(), made.further) {
            ("Gloss", Some(tag)) => format!("Definition ({tag})"),
            ("Lexical Unit", Some(tag)) => format!("Citation ({tag})"),
            // FieldWorks writes an example's reference twice.
            ("Example Reference note", _) => "Example source".into(),
            ("Example" | "Variant" | "Citation", Some(_)) => return None,
            (base, Some(_)) if has_one_target => base.into(),
            _ => return None,
        };
        self.named.existing(&name, level)
    }
}

fn purpose(base: &str, is_listed: bool) -> Purpose {
    let name = base.to_lowercase();
    let is_private = HOUSEKEEPING
        .iter()
        .any(|end| name.strip_suffix(end).is_some_and(|rest| rest.is_empty() || rest.ends_with(' ')));
    match Role::from_name(base) {
        _ if name == "status" => Status,
        _ if is_private || name.starts_with("reversal") || name.starts_with("semantic domain") => {
            Housekeeping
        }
        _ if is_listed => Content,
        _ if name == "type" || name == "source" => Housekeeping,
        // One project's general notes are for the reader, the next one's for the editor.
        None | Some(Role::Comments) => Undefined,
        Some(role) if role.is_housekeeping() => Housekeeping,
        Some(_) => Content,
    }
}

/// What tells `qaa-x-kal-old` from the other writing systems.
fn short_tag(tag: &str) -> &str {
    match tag.rsplit_once('-') {
        _ if is_phonetic(tag) => "IPA",
        Some((_, last)) if tag.contains("-x-") => last,
        _ => tag,
    }
}

/// `semantic-domain-ddp4` gives `Semantic domain ddp4`.
pub fn field_name(prefix: &str, kind: &str, suffix: &str) -> String {
    let is_gap = |character: char| matches!(character, '-' | '_');
    let words = kind.trim_matches(|character: char| is_gap(character) || character.is_whitespace());
    let mut letters = words.chars().map(|character| if is_gap(character) { ' ' } else { character });
    let mut name = String::with_capacity(prefix.len() + kind.len() + suffix.len() + 1);
    name.push_str(prefix);
    name.extend(letters.next().into_iter().flat_map(char::to_uppercase));
    name.extend(letters);
    name + suffix
}
