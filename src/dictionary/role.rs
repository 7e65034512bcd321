//! Roles: what a field means, whatever a file calls it.

use super::Level;

struct Description {
    role: Role,
    name: &'static str,
    level: Level,
    opentm2_tag: Option<&'static str>,
    /// In [`loose`] form, the surest first.
    usual_names: &'static [&'static str],
}

macro_rules! roles {
    ($($role:ident $name:literal $level:ident $tag:expr, $usual:expr;)+) => {
        /// One of OpenTM2's standard fields, or one of those that printed dictionaries need besides.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Role { $($role),+ }

        const ROLES: &[Description] = &[$(Description {
            role: Role::$role, name: $name, level: Level::$level, opentm2_tag: $tag, usual_names: &$usual,
        }),+];
    };
}

roles! {
    Headword "Headword" Entry Some("hdterm"), ["sourceterm", "lemma", "word", "term", "lexeme", "entry",
        "sourceword", "sourcetext", "source", "vocab", "vocabulary", "expression", "phrase", "front",
        "stichwort", "wort", "begriff", "kana.text"];
    Translation "Translation" Target Some("trans"), ["translations", "targetterm", "nlterm", "target",
        "targetword", "targettext", "gloss", "glosses", "equivalent", "back", "übersetzung", "traduction",
        "traducción", "sense.gloss.text"];
    Definition "Definition" Sense Some("edef"), ["definitions", "def", "meaning", "meanings",
        "description", "explanation", "bedeutung", "définition", "definición"];
    PartOfSpeech "Part of Speech" Hom Some("epos"), ["pos", "speechpart", "wordclass",
        "grammaticalcategory", "lexicalcategory", "wortart"];
    Pronunciation "Pronunciation" Entry None, ["ipa", "phonetic", "phonetics", "pron", "sounds.ipa",
        "pronunciations", "aussprache"];
    Homograph "Homograph" Entry None, ["homonym", "homographnumber", "homonymnumber", "hm"];
    Example "Example" Sense None, ["examples", "examplesentence", "examples.text", "example.text",
        "beispiel"];
    ExampleTranslation "Example Translation" Sense None, ["examples.translation", "examples.english",
        "example.translation"];
    SortKey "Sort Key" Entry None, ["sortas", "sortby"];
    HeadwordArticle "Headword Article" Entry None, [];
    Gender "Gender" Hom None, [];
    Subentry "Subentry" Hom None, [];
    SenseNumber "Sense Number" Sense None, [];
    Reversal "Reversal" Sense None, [];
    PictureFile "Picture File" Sense None, [];
    PictureCaption "Picture Caption" Sense None, [];
    Synonym "Synonym" Sense Some("esyn"), ["synonyms"];
    Context "Context" Sense Some("econtext"), [];
    Comments "Comments" Sense Some("comment"), ["notes", "note", "remarks", "remark"];
    NoteOnUsage "Note on Usage" Sense Some("eusage"), ["usage", "usagenote"];
    AbbrevFullform "Abbrev./Fullform" Sense Some("eabbr"), ["abbreviation"];
    OtherRelatedTerms "Other Related Terms" Sense Some("erel"), ["relatedterms", "seealso"];
    CompanySubjectCode "Company/Subject Code" Target Some("tsubjcode"), ["subjectcode"];
    SourceOfHeadword "Source of Headword" Sense Some("esrc"), [];
    ReliabilityCode "Reliability Code" Entry Some("erlcode"), [];
    Author "Author" Entry Some("eauthor"), [];
    CreationDate "Creation Date" Entry Some("ecrdate"), [];
    StatusCode "Status Code" Entry Some("estatcode"), [];
    Morphology "Morphology" Hom Some("emorph"), [];
    Hyphenation "Hyphenation" Hom Some("ehyph"), [];
    AuthorOfUpdate "Author of Update" Sense Some("eauthupdate"), [];
    LastUpdate "Last Update" Sense Some("elupdate"), [];
    SourceOfDefinition "Source of Definition" Sense Some("esdef"), [];
    SourceOfContext "Source of Context" Sense Some("escontext"), [];
    Idiom "Idiom" Sense Some("eidiom"), [];
    Style "Style" Sense Some("estyle"), [];
    Language "Language" Target Some("tlanguage"), [];
    SourceOfTranslation "Source of Translation" Target Some("tsrc"), ["transsourceoftranslation"];
    TransAbbrevFullform "Trans Abbrev./Fullform" Target Some("tabbr"), [];
    TransReliabilityCode "Trans Reliability Code" Target Some("trlcode"), [];
    TransAuthor "Trans Author" Target Some("tauthor"), [];
    TransAuthorOfUpdate "Trans Author of Update" Target Some("tauthupdate"), [];
    TransCreationDate "Trans Creation Date" Target Some("tcrdate"), [];
    TransLastUpdate "Trans Last Update" Target Some("tlupdate"), [];
    TransStatusCode "Trans Status Code" Target Some("tstatcode"), [];
    TransPartOfSpeech "Trans Part of Speech" Target Some("tpos"), [];
    TransMorphology "Trans Morphology" Target Some("tmorph"), [];
    TransHyphenation "Trans Hyphenation" Target Some("thyph"), [];
    TransDefinition "Trans Definition" Target Some("tdef"), [];
    TransSourceOfDefinition "Trans Source of Definition" Target Some("tsdef"), [];
    TransSynonym "Trans Synonym" Target Some("tsyn"), [];
    TransOtherRelatedTerms "Trans Other Related Terms" Target Some("trel"), [];
    TransContext "Trans Context" Target Some("tcontext"), [];
    TransSourceOfContext "Trans Source of Context" Target Some("tscontext"), [];
    TransComments "Trans Comments" Target Some("tcomment"), [];
    TransNoteOnUsage "Trans Note on Usage" Target Some("tusage"), [];
    TransIdiom "Trans Idiom" Target Some("tidiom"), [];
    TransStyle "Trans Style" Target Some("tstyle"), [];
}

impl Role {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        ROLES.iter().map(|description| description.role)
    }

    fn description(self) -> &'static Description {
        &ROLES[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.description().name
    }

    pub fn level(self) -> Level {
        self.description().level
    }

    /// Whether OpenTM2 has no standard field for it.
    pub fn is_extra(self) -> bool {
        self.description().opentm2_tag.is_none()
    }

    /// Whether it serves those who keep the dictionary, and not its readers.
    pub fn is_housekeeping(self) -> bool {
        use Role::*;
        #[rustfmt::skip]
        let roles = [
            SortKey, Reversal, ReliabilityCode, Author, CreationDate, StatusCode, AuthorOfUpdate, LastUpdate,
            Language, TransReliabilityCode, TransAuthor, TransAuthorOfUpdate, TransCreationDate,
            TransLastUpdate, TransStatusCode,
        ];
        roles.contains(&self)
    }

    pub fn from_opentm2_tag(tag: &str) -> Option<Self> {
        Self::all()
            .find(|role| role.description().opentm2_tag.is_some_and(|own| own.eq_ignore_ascii_case(tag)))
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ranked(name).map(|(role, _)| role)
    }

    /// The role that `name` suggests, and how surely: 0 is the role's own name.
    pub fn ranked(name: &str) -> Option<(Self, usize)> {
        let name = loose(name);
        ROLES.iter().find_map(|Description { role, name: own, opentm2_tag, usual_names, .. }| {
            if own.bytes().filter(|&byte| byte != b' ').map(|byte| byte.to_ascii_lowercase()).eq(name.bytes())
            {
                return Some((*role, 0));
            }
            let rank = usual_names.iter().chain(opentm2_tag).position(|other| *other == name)?;
            Some((*role, rank + 1))
        })
    }
}

/// A name without what does not count in matching it: case, blanks, `_` and `-`.
pub fn loose(name: &str) -> String {
    let counts = |c: &char| !c.is_whitespace() && !matches!(c, '_' | '-');
    name.chars().filter(counts).flat_map(char::to_lowercase).collect()
}
