//! Roles: what a field means, whatever a file calls it.

use super::Level::{self, Entry, Hom, Sense, Target};
use super::field::loose;

/// One of OpenTM2's standard fields, or one of the five that printed dictionaries need besides.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Role(usize);

/// Name, level, OpenTM2's tag, and the usual other names in [`loose`] form, the surest first.
#[rustfmt::skip]
const ROLES: &[(&str, Level, &str, &str)] = &[
    ("Headword", Entry, "hdterm",
     "sourceterm lemma word term lexeme entry sourceword sourcetext source vocab vocabulary expression phrase front stichwort wort begriff kana.text"),
    ("Translation", Target, "trans",
     "translations targetterm nlterm target targetword targettext gloss glosses equivalent back übersetzung traduction traducción sense.gloss.text"),
    ("Definition", Sense, "edef", "definitions def meaning meanings description explanation bedeutung définition definición"),
    ("Part of Speech", Hom, "epos", "pos speechpart wordclass grammaticalcategory lexicalcategory wortart"),
    ("Pronunciation", Entry, "", "ipa phonetic phonetics pron sounds.ipa pronunciations aussprache"),
    ("Homograph", Entry, "", "homonym homographnumber homonymnumber hm"),
    ("Example", Sense, "", "examples examplesentence examples.text example.text beispiel"),
    ("Example Translation", Sense, "", "examples.translation examples.english example.translation"),
    ("Sort Key", Entry, "", "sortas sortby"),
    ("Synonym", Sense, "esyn", "synonyms"),
    ("Context", Sense, "econtext", ""),
    ("Comments", Sense, "comment", "notes note remarks remark"),
    ("Note on Usage", Sense, "eusage", "usage usagenote"),
    ("Abbrev./Fullform", Sense, "eabbr", "abbreviation"),
    ("Other Related Terms", Sense, "erel", "relatedterms seealso"),
    ("Company/Subject Code", Target, "tsubjcode", "subjectcode"),
    ("Source of Headword", Sense, "esrc", ""),
    ("Reliability Code", Entry, "erlcode", ""),
    ("Author", Entry, "eauthor", ""),
    ("Creation Date", Entry, "ecrdate", ""),
    ("Status Code", Entry, "estatcode", ""),
    ("Morphology", Hom, "emorph", ""),
    ("Hyphenation", Hom, "ehyph", ""),
    ("Author of Update", Sense, "eauthupdate", ""),
    ("Last Update", Sense, "elupdate", ""),
    ("Source of Definition", Sense, "esdef", ""),
    ("Source of Context", Sense, "escontext", ""),
    ("Idiom", Sense, "eidiom", ""),
    ("Style", Sense, "estyle", ""),
    ("Language", Target, "tlanguage", ""),
    ("Source of Translation", Target, "tsrc", "transsourceoftranslation"),
    ("Trans Abbrev./Fullform", Target, "tabbr", ""),
    ("Trans Reliability Code", Target, "trlcode", ""),
    ("Trans Author", Target, "tauthor", ""),
    ("Trans Author of Update", Target, "tauthupdate", ""),
    ("Trans Creation Date", Target, "tcrdate", ""),
    ("Trans Last Update", Target, "tlupdate", ""),
    ("Trans Status Code", Target, "tstatcode", ""),
    ("Trans Part of Speech", Target, "tpos", ""),
    ("Trans Morphology", Target, "tmorph", ""),
    ("Trans Hyphenation", Target, "thyph", ""),
    ("Trans Definition", Target, "tdef", ""),
    ("Trans Source of Definition", Target, "tsdef", ""),
    ("Trans Synonym", Target, "tsyn", ""),
    ("Trans Other Related Terms", Target, "trel", ""),
    ("Trans Context", Target, "tcontext", ""),
    ("Trans Source of Context", Target, "tscontext", ""),
    ("Trans Comments", Target, "tcomment", ""),
    ("Trans Note on Usage", Target, "tusage", ""),
    ("Trans Idiom", Target, "tidiom", ""),
    ("Trans Style", Target, "tstyle", ""),
];

impl Role {
    pub const HEADWORD: Self = Self(0);
    pub const TRANSLATION: Self = Self(1);
    pub const DEFINITION: Self = Self(2);
    pub const PART_OF_SPEECH: Self = Self(3);
    pub const PRONUNCIATION: Self = Self(4);
    pub const HOMOGRAPH: Self = Self(5);
    pub const EXAMPLE: Self = Self(6);
    pub const EXAMPLE_TRANSLATION: Self = Self(7);
    pub const SORT_KEY: Self = Self(8);

    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..ROLES.len()).map(Self)
    }

    pub fn name(self) -> &'static str {
        ROLES[self.0].0
    }

    pub fn level(self) -> Level {
        ROLES[self.0].1
    }

    /// Whether OpenTM2 has no standard field for it.
    pub fn is_extra(self) -> bool {
        ROLES[self.0].2.is_empty()
    }

    pub fn from_opentm2_tag(tag: &str) -> Option<Self> {
        let is_tag = |known: &str| !known.is_empty() && known.eq_ignore_ascii_case(tag);
        Self::all().find(|role| is_tag(ROLES[role.0].2))
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ranked(name).map(|(role, _)| role)
    }

    /// The role that `name` suggests, and how surely: 0 is the role's own name.
    pub fn ranked(name: &str) -> Option<(Self, usize)> {
        let name = loose(name);
        Self::all().filter(|_| !name.is_empty()).find_map(|role| {
            let (own, _, tag, usual) = ROLES[role.0];
            if own.bytes().filter(|&byte| byte != b' ').map(|byte| byte.to_ascii_lowercase()).eq(name.bytes())
            {
                return Some((role, 0));
            }
            let rank = usual.split(' ').chain([tag]).position(|other| other == name)?;
            Some((role, rank + 1))
        })
    }
}
