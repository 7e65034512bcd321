//! Toolbox and Shoebox files with the markers of MDF.

mod markup;

use foldhash::HashMap;

use self::markup::Marked;
use super::named::NamedFields;
use crate::diagnostic::{Result, Source, Warnings};
use crate::dictionary::{Builder, Grouping, Level, NodeId, Role};

/// Markers about the whole entry or subentry, wherever in it they stand.
const ENTRY_MARKERS: &[&str] = &["dt", "st", "et", "eg", "es", "ec", "bw", "mr", "ph"];
/// What a printout calls MDF's commoner markers.
const LABELS: &str = "an=Antonym,bb=Bibliography,bw=Borrowed from,ce=Cross-reference gloss,cf=Cross-reference,\
    cn=Cross-reference gloss (national),dn=Definition (national),dr=Definition (regional),dt=Date,\
    dv=Definition (vernacular),ee=Encyclopedic information,en=Encyclopedic information (national),\
    eg=Etymology gloss,et=Etymology,gn=Gloss (national),gr=Gloss (regional),gv=Gloss (vernacular),\
    lf=Lexical function,lt=Literally,mn=Main entry,mr=Morphology,nt=Notes,pc=Picture,pl=Plural,\
    pn=Part of Speech (national),re=Reversal,rf=Reference,sc=Scientific name,sd=Semantic domain,\
    sg=Singular,so=Source,st=Status,sy=Synonym,ue=Usage,va=Variant,xn=Example Translation (national)";
const SUBENTRY: &str = "Subentry";

pub fn read(source: Source<'_>, _warnings: &mut Warnings) -> Result<Builder> {
    let all = markup::read(source)?;
    let plan = Plan::new(&all);
    let mut fields = NamedFields::new(Grouping::AsGiven);
    for record in all.chunk_by(|_, next| next.marker != plan.record) {
        Record::new(&mut fields, &plan).read(record);
    }

    let mut builder = fields.builder;
    let ids: Vec<_> = builder.fields.iter().map(|(id, _)| id).collect();
    for id in ids {
        let field = &mut builder.fields[id];
        let marker = plan.roles.iter().find(|&&(_, role)| Some(role) == field.role);
        let mut labels = LABELS.split(',').filter_map(|pair| pair.split_once('='));
        field.label = labels.find(|(marker, _)| *marker == field.name).map(|(_, label)| label.to_owned());
        field.alias = marker.map(|(marker, _)| marker.to_string()).or_else(|| field.label.clone());
        field.role = field.role.or_else(|| Role::from_name(field.label.as_deref()?));
    }
    Ok(builder)
}

/// What the markers of this file mean.
struct Plan<'a> {
    record: &'a str,
    roles: Vec<(&'a str, Role)>,
    /// For the other markers, the lowest level on which each stands.
    levels: HashMap<&'a str, Level>,
}

impl<'a> Plan<'a> {
    fn new(all: &[Marked<'a>]) -> Self {
        let uses = |marker: &str| {
            all.iter().filter(|field| field.marker == marker && !field.value.is_empty()).count()
        };
        // `\id` names the file, unless every record has one.
        let is_file_id = |marker: &str| marker == "id" && uses("id") == 1;
        let first = all.iter().map(|field| field.marker).find(|marker| !is_file_id(marker)).unwrap_or("lx");
        let record = if uses("lx") > 0 && 2 * uses(first) <= uses("lx") + 1 { "lx" } else { first };
        let mut roles = vec![
            (if uses("lx") > 0 { "lx" } else { record }, Role::Headword),
            ("hm", Role::Homograph),
            ("ph", Role::Pronunciation),
        ];
        // English, else the national, the regional or the vernacular language, whichever is in real use.
        for (markers, stem, role) in [
            (["ps", "pn", "pos", "cat"], "ps_", Role::PartOfSpeech),
            (["ge", "gn", "gr", "gl"], "g_", Role::Translation),
            (["de", "dn", "dr", "dv"], "d_", Role::Definition),
            (["xv", "ex", "xv", "xv"], "xv_", Role::Example),
            (["xe", "xn", "xr", "tr"], "x_", Role::ExampleTranslation),
        ] {
            // FieldWorks names the language in the marker: `\g_Eng`.
            let with_language = all.iter().map(|field| field.marker).find(|marker| marker.starts_with(stem));
            let counts: Vec<_> =
                markers.into_iter().chain(with_language).map(|marker| (marker, uses(marker))).collect();
            let most = counts.iter().map(|&(_, count)| count).max().unwrap_or(0);
            roles.extend(
                counts.iter().find(|(_, count)| 10 * count >= most).map(|&(marker, _)| (marker, role)),
            );
        }

        let mut plan = Self { record, roles, levels: HashMap::default() };
        let mut level = Level::Entry;
        for field in all {
            level = match (field.marker, plan.role(field.marker)) {
                (marker, _) if marker == record => Level::Entry,
                ("se", _) | (_, Some(Role::PartOfSpeech)) => Level::Hom,
                ("sn", _) => Level::Sense,
                (_, Some(role)) if role.level() >= Level::Sense => Level::Sense,
                _ => level,
            };
            if !field.value.is_empty() {
                let lowest = plan.levels.entry(field.marker).or_insert(level);
                *lowest = level.max(*lowest);
            }
        }
        plan
    }

    fn role(&self, marker: &str) -> Option<Role> {
        self.roles.iter().find(|(known, _)| *known == marker).map(|&(_, role)| role)
    }
}

/// One record being read. Nodes are made when they get a value, as many markers are left empty.
struct Record<'a> {
    fields: &'a mut NamedFields,
    plan: &'a Plan<'a>,
    hom: Option<NodeId>,
    word_class: &'a str,
    sense: Option<NodeId>,
    has_numbered_sense: bool,
    in_subentry: bool,
    /// Values that came before the sense that they will go to.
    waiting: Vec<&'a Marked<'a>>,
    /// An example whose translation may follow.
    example: Option<&'a str>,
}

impl<'a> Record<'a> {
    fn new(fields: &'a mut NamedFields, plan: &'a Plan<'a>) -> Self {
        Self {
            fields,
            plan,
            hom: None,
            word_class: "",
            sense: None,
            has_numbered_sense: false,
            in_subentry: false,
            waiting: Vec::new(),
            example: None,
        }
    }

    fn read(mut self, record: &'a [Marked<'a>]) {
        let main = record.iter().take_while(|field| field.marker != "se");
        let citation = main.clone().find(|field| field.marker == "lc" && !field.value.is_empty());
        let is_boundary = |field: &Marked<'_>| {
            ["sn", "se"].contains(&field.marker) || self.plan.role(field.marker) == Some(Role::PartOfSpeech)
        };
        let mut parts = record.chunk_by(|_, next| !is_boundary(next)).peekable();
        let mut are_before_first_sense = Vec::with_capacity(record.len());
        while let Some(part) = parts.next() {
            let is_before = parts.peek().is_some_and(|next| next[0].marker == "sn" && next[0].value == "1");
            are_before_first_sense.extend(part.iter().map(|_| is_before && part[0].marker != "sn"));
        }
        for (field, is_before_first_sense) in record.iter().zip(are_before_first_sense) {
            let value = field.value.as_str();
            match (field.marker, self.plan.role(field.marker)) {
                // Glosses that come before the first number belong to that sense.
                ("sn", _) if value == "1" && !self.has_numbered_sense => self.has_numbered_sense = true,
                ("sn", _) => {
                    self.end_sense();
                    self.has_numbered_sense = true;
                }
                // MDF's mark for a gloss that is left out on purpose.
                (_, Some(Role::Translation)) if value == "*" => {}
                _ if value.is_empty() => {}
                (_, Some(Role::Headword)) if citation.is_some() => {
                    self.fields.set(NodeId::ROOT, "Lexical Unit", Level::Entry, value);
                }
                _ if citation.is_some_and(|citation| citation.offset == field.offset) => {
                    self.fields.set_standard(NodeId::ROOT, Role::Headword, value);
                }
                ("se", _) => {
                    self.end_hom();
                    self.in_subentry = true;
                    let hom = self.hom();
                    self.fields.set(hom, SUBENTRY, Level::Hom, value);
                }
                // As a sense, this would shift the file's own numbers.
                (_, Some(Role::Definition)) if is_before_first_sense => {
                    let hom = self.hom();
                    self.fields.set(hom, "Summary", Level::Hom, value);
                }
                (_, Some(role)) => self.standard(role, value),
                (_, None) => self.other(field),
            }
        }
        self.end_hom();
        self.fields.builder.end_record(record[0].offset);
    }

    fn standard(&mut self, role: Role, value: &'a str) {
        match role {
            Role::PartOfSpeech => {
                if value == self.word_class {
                    return self.end_sense();
                }
                if !self.word_class.is_empty() {
                    self.end_sense();
                    self.hom = None;
                }
                let hom = self.hom();
                self.has_numbered_sense &= self.word_class.is_empty();
                self.word_class = value;
                self.fields.set_standard(hom, role, value);
            }
            Role::Translation => {
                let sense = self.sense();
                // MDF joins the words of a gloss with `_`, and divides glosses with ` ; `.
                for gloss in value.split(" ; ") {
                    self.fields.add_translation(sense, &gloss.replace('_', " "));
                }
            }
            Role::Definition => {
                let sense = self.sense();
                self.fields.set_standard(sense, role, value);
            }
            Role::Example => {
                self.end_example("");
                self.example = Some(value);
            }
            Role::ExampleTranslation => self.end_example(value),
            _ => self.set_for_entry(role.name(), value),
        }
    }

    fn other(&mut self, field: &'a Marked<'a>) {
        let is_about_entry = ENTRY_MARKERS.contains(&field.marker);
        match (self.plan.levels.get(field.marker), self.sense) {
            _ if field.marker == "dt" => {
                self.fields.set(NodeId::ROOT, field.marker, Level::Entry, &field.value)
            }
            (level, _) if is_about_entry || level == Some(&Level::Entry) => {
                self.set_for_entry(field.marker, &field.value)
            }
            (Some(Level::Hom), _) => {
                let hom = self.hom();
                self.fields.set(hom, field.marker, Level::Hom, &field.value);
            }
            (_, Some(sense)) => self.fields.set(sense, field.marker, Level::Sense, &field.value),
            (_, None) => self.waiting.push(field),
        }
    }

    fn set_for_entry(&mut self, name: &str, value: &str) {
        match self.hom.filter(|_| self.in_subentry) {
            Some(hom) => self.fields.set(hom, &format!("{SUBENTRY} {name}"), Level::Hom, value),
            None => self.fields.set(NodeId::ROOT, name, Level::Entry, value),
        }
    }

    fn hom(&mut self) -> NodeId {
        *self.hom.get_or_insert_with(|| self.fields.builder.child(NodeId::ROOT, Level::Hom))
    }

    fn sense(&mut self) -> NodeId {
        let hom = self.hom();
        let sense = *self.sense.get_or_insert_with(|| self.fields.builder.child(hom, Level::Sense));
        for field in self.waiting.drain(..) {
            self.fields.set(sense, field.marker, Level::Sense, &field.value);
        }
        sense
    }

    fn end_example(&mut self, translation: &str) {
        let example = self.example.take();
        if example.is_some() || !translation.is_empty() {
            let sense = self.sense();
            self.fields.add_example(sense, example.unwrap_or_default(), translation);
        }
    }

    fn end_sense(&mut self) {
        self.end_example("");
        self.sense = None;
    }

    fn end_hom(&mut self) {
        if !self.waiting.is_empty() {
            self.sense();
        }
        self.end_sense();
        (self.hom, self.word_class, self.has_numbered_sense) = (None, "", false);
    }
}
