//! What MDF's markers mean.

use self::BundlePart::{Alone, Follows, Leads, Opens};
use crate::dictionary::FieldKind::{self, Comment, Form, Gloss, Head, Label, Meaning, Taxon, Text};

/// A marker's place in a bundle, which is named by the marker that leads it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BundlePart {
    Alone,
    /// Stands before the one that leads.
    Opens(&'static str),
    Leads,
    Follows(&'static str),
}

/// Marker, label, kind and part, in MDF's order of printing. `*` stands for the letter of a language.
const CONTENT: &[(&str, &str, FieldKind, BundlePart)] = &[
    ("lx", "", Head, Alone),
    ("lc", "", Head, Alone),
    ("hm", "", Text, Alone),
    ("ph", "", Head, Alone),
    ("ps", "", Text, Alone),
    ("pn", "national", Text, Alone),
    ("g*", "", Meaning, Alone),
    ("d*", "", Meaning, Alone),
    ("lt", "Lit", Meaning, Alone),
    ("sc", "", Taxon, Alone),
    ("xv", "", Form, Leads),
    ("x*", "", Gloss, Follows("xv")),
    ("rf", "Ref", Text, Opens("xv")),
    ("u*", "Usage", Text, Alone),
    ("e*", "", Text, Alone),
    ("o*", "Restrict", Text, Alone),
    ("lf", "", Label, Opens("lv")),
    ("lv", "See", Form, Leads),
    ("l*", "", Gloss, Follows("lv")),
    ("sy", "Syn", Form, Alone),
    ("an", "Ant", Form, Alone),
    ("mr", "Morph", Text, Alone),
    ("cf", "See", Form, Leads),
    ("c*", "", Gloss, Follows("cf")),
    ("mn", "See main entry", Form, Alone),
    ("va", "Variant", Form, Leads),
    ("v*", "", Comment, Follows("va")),
    ("vt", "", Comment, Follows("va")),
    ("bw", "From", Text, Alone),
    ("et", "Etym", Text, Leads),
    ("eg", "", Gloss, Follows("et")),
    ("pd", "Prdm", Text, Alone),
    ("pdl", "", Label, Opens("pdv")),
    ("pdv", "Prdm", Form, Leads),
    ("pd*", "", Gloss, Follows("pdv")),
    ("sg", "Sg", Form, Alone),
    ("pl", "Pl", Form, Alone),
    ("rd", "Redup", Form, Alone),
    ("1s", "1s", Form, Alone),
    ("2s", "2s", Form, Alone),
    ("3s", "3s", Form, Alone),
    ("4s", "3sn", Form, Alone),
    ("1d", "1d", Form, Alone),
    ("2d", "2d", Form, Alone),
    ("3d", "3d", Form, Alone),
    ("4d", "3dn", Form, Alone),
    ("1p", "1p", Form, Alone),
    ("1i", "1pi", Form, Alone),
    ("1e", "1px", Form, Alone),
    ("2p", "2p", Form, Alone),
    ("3p", "3p", Form, Alone),
    ("4p", "3pn", Form, Alone),
    ("tb", "", Text, Alone),
    ("bb", "Read", Text, Alone),
    ("np", "Phon", Text, Alone),
    ("ng", "Gram", Text, Alone),
    ("nd", "Disc", Text, Alone),
    ("na", "Anth", Text, Alone),
    ("ns", "Socio", Text, Alone),
];

/// Those that MDF leaves off, private notes, and what programs add.
const HOUSEKEEPING: &[&str] =
    &["dt", "ec", "es", "is", "r*", "sd", "so", "st", "th", "w*", "nt", "nq", "id", "guid", "sf", "a", "u"];

/// Other names that find a marker's field, and that a list of all fields gives it.
const LONG_NAMES: &str = "an=Antonym,bb=Bibliography,bw=Borrowed from,ce=Cross-reference gloss,cf=Cross-reference,\
    cn=Cross-reference gloss (national),dn=Definition (national),dr=Definition (regional),dt=Date,\
    dv=Definition (vernacular),ee=Encyclopedic information,en=Encyclopedic information (national),\
    eg=Etymology gloss,et=Etymology,gn=Gloss (national),gr=Gloss (regional),gv=Gloss (vernacular),\
    lf=Lexical function,lt=Literally,mn=Main entry,mr=Morphology,nt=Notes,pc=Picture,pl=Plural,\
    pn=Part of Speech (national),re=Reversal,rf=Reference,sc=Scientific name,sd=Semantic domain,\
    sg=Singular,so=Source,st=Status,sy=Synonym,ue=Usage,va=Variant,xn=Example Translation (national)";

/// A marker that MDF defines.
#[derive(Debug, Clone, Copy)]
pub struct MdfMarker<'a> {
    /// As the tables above have it.
    pub pattern: &'static str,
    /// `e`, `n`, `r`, `v`, or the writing system that FieldWorks adds, as in `\g_Eng`.
    pub language: Option<&'a str>,
    /// None for housekeeping.
    pub rank: Option<u16>,
    pub label: &'static str,
    pub kind: FieldKind,
    pub part: BundlePart,
}

impl<'a> MdfMarker<'a> {
    pub fn find(marker: &'a str) -> Option<Self> {
        let (stem, system) =
            marker.split_once('_').map_or((marker, None), |(stem, system)| (stem, Some(system)));
        let family = |stem: &str, language| Self::listed(&format!("{stem}*"), Some(language));
        let lettered = || {
            let (stem, letter) = stem.split_at_checked(stem.len().checked_sub(1)?)?;
            if "enrv".contains(letter) { family(stem, system.unwrap_or(letter)) } else { None }
        };
        system
            .and_then(|system| family(stem, system))
            .or_else(|| Self::listed(stem, system))
            .or_else(lettered)
    }

    fn listed(pattern: &str, language: Option<&'a str>) -> Option<Self> {
        let content = (0..).zip(CONTENT).find(|(_, row)| row.0 == pattern);
        let content = content.map(|(rank, &(pattern, label, kind, part))| Self {
            pattern,
            language,
            rank: Some(rank),
            label,
            kind,
            part,
        });
        content.or_else(|| {
            let pattern = HOUSEKEEPING.iter().find(|own| **own == pattern)?;
            Some(Self { pattern, language, rank: None, label: "", kind: Text, part: Alone })
        })
    }

    /// The marker that leads its bundle.
    pub fn bundle(&self) -> Option<&'static str> {
        match self.part {
            Alone => None,
            Leads => Some(self.pattern),
            Opens(leader) | Follows(leader) => Some(leader),
        }
    }
}

pub fn long_name(marker: &str) -> Option<&'static str> {
    LONG_NAMES.split(',').find_map(|pair| pair.strip_prefix(marker)?.strip_prefix('='))
}

pub fn language_name(language: &str) -> &str {
    match language {
        "e" => "English",
        "n" => "national",
        "r" => "regional",
        "v" => "vernacular",
        system => system,
    }
}
