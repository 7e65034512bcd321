//! CLDF Dictionaries and Wordlists: a metadata file, which describes the CSV tables beside it.

use foldhash::HashMap;
use serde_json::Value as Json;

use crate::diagnostic::option;
use crate::diagnostic::{Code, Error, Result, Source, Warnings, list, quote};
use crate::dictionary::{Builder, Grouping, Level, Markup, NodeId, Origin, Purpose, Rich, Role};
use crate::encoding::SharedText;
use crate::host::Unread;
use crate::read::archive::{self, LARGEST_UNPACKED};
use crate::read::guess::{self, Column, Profile, SAMPLE};
use crate::read::input::{Input, Match};
use crate::read::named::{Languages, NamedFields};
use crate::read::records::json;
use crate::read::table::csv;
use crate::{encoding, language};

pub fn sniff(input: Input<'_>) -> Match {
    let head = input.head();
    Match::sure_if(
        head.starts_with('{') && head.contains("cldf.clld.org") && head.contains("\"dc:conformsTo\""),
    )
}

/// By a column's property or its name.
const ROLES: [(&str, Role); 5] = [
    ("headword", Role::Headword),
    ("form", Role::Headword),
    ("partOfSpeech", Role::PartOfSpeech),
    ("description", Role::Definition),
    ("Phonetic", Role::Pronunciation),
];

/// By the ids of their entries.
type HeadwordsById = HashMap<String, String>;

#[derive(Default)]
struct CldfTable {
    file: String,
    /// The name of each column, and the CLDF property that it is.
    columns: Vec<(String, String)>,
    purposes: Vec<Purpose>,
    /// What divides the values in the cells of each column, if anything does.
    separators: Vec<Option<String>>,
    /// The columns that hold the ids of entries.
    references: Vec<bool>,
    rows: Vec<CldfRow>,
}

#[derive(Clone)]
struct CldfRow {
    place: usize,
    cells: Vec<String>,
}

impl CldfTable {
    fn position(&self, property: &str) -> Option<usize> {
        self.columns
            .iter()
            .position(|(name, own)| own == property || own.is_empty() && name.eq_ignore_ascii_case(property))
    }

    fn value<'a>(&self, row: &'a CldfRow, property: &str) -> &'a str {
        self.position(property).and_then(|at| row.cells.get(at)).map_or("", |value| value.trim())
    }

    /// Like [`Self::value`], for a column that may have several.
    fn values<'a>(&'a self, row: &'a CldfRow, property: &str) -> Vec<&'a str> {
        let value = self.value(row, property);
        match self.position(property).and_then(|at| self.separators[at].as_deref()) {
            Some(separator) if !separator.is_empty() => value.split(separator).map(str::trim).collect(),
            _ => vec![value],
        }
    }

    /// The rows by each of the ids in their column for `property`.
    fn by(&self, property: &str) -> HashMap<&str, Vec<&CldfRow>> {
        let mut rows: HashMap<_, Vec<_>> = HashMap::default();
        self.rows.iter().for_each(|row| {
            ids(self.value(row, property)).for_each(|id| rows.entry(id).or_default().push(row))
        });
        rows
    }

    fn find_references(&mut self, headwords: &HeadwordsById) {
        let refers = |(at, (_, property)): (usize, &(String, String))| {
            let all =
                self.rows.iter().filter_map(|row| row.cells.get(at)).flat_map(|cell| ids(cell)).take(SAMPLE);
            property.is_empty()
                && Some(at) != self.position("id")
                && 10 * all.clone().filter(|id| headwords.contains_key(*id)).count() > 9 * all.count()
        };
        self.references = self.columns.iter().enumerate().map(refers).collect();
    }

    /// Gives each column of `row` to the field of its role, or else of its name.
    fn write(
        &self,
        row: &CldfRow,
        (node, level): (NodeId, Level),
        headwords: &HeadwordsById,
        fields: &mut NamedFields,
    ) {
        for (at, ((name, property), cell)) in self.columns.iter().zip(&row.cells).enumerate() {
            if let Some(&(_, role)) = ROLES.iter().find(|(own, _)| own == property || own == name) {
                fields.put_standard(node, role, with_links(cell, headwords).value());
                continue;
            }
            let reference = |id: &str| Rich::reference(headwords.get(id).map_or(id, String::as_str), "");
            let values = if self.references[at] {
                ids(cell).map(reference).collect()
            } else {
                vec![with_links(cell, headwords)]
            };
            for value in values {
                let Some(id) = fields.put(node, name, level, value.value()) else { continue };
                // A gloss beside a description is a code for interlinear text.
                let definition =
                    if name == "Gloss" { fields.existing(Role::Definition.name(), level) } else { None };
                let field = &mut fields.builder.fields[id];
                if field.usage.values == 1 {
                    field.purpose = self.purposes[at];
                    field.yields_to = definition;
                    field.label_for_readers();
                }
            }
        }
    }
}

/// Dictionaria writes a link as `[word](id)`.
fn with_links(mut text: &str, headwords: &HeadwordsById) -> Rich {
    let mut rich = Rich::default();
    while let Some((before, after)) = text.split_once("](")
        && let Some((before, word)) = before.rsplit_once('[')
        && let Some((id, after)) = after.split_once(')')
        && !id.contains(' ')
    {
        rich.push(before);
        if headwords.get(id).is_some_and(|headword| headword == word) {
            rich.push_marked(Markup::Reference, word);
        } else {
            rich.push(word);
        }
        text = after;
    }
    rich.push(text);
    rich
}

/// The columns besides the sentence and its translation are mostly for interlinear text.
fn add_example(examples: &CldfTable, row: &CldfRow, sense: NodeId, fields: &mut NamedFields) {
    fields.builder.origin.note_part(row.place);
    let main = ["primaryText", "translatedText"];
    let [sentence, translation] =
        main.map(|property| with_links(examples.value(row, property), &HeadwordsById::default()));
    let item = fields.add_rich_example(sense, sentence.value(), translation.value());
    let main = main.map(|property| examples.position(property));
    for (at, ((name, _), cell)) in examples.columns.iter().zip(&row.cells).enumerate() {
        if !main.contains(&Some(at)) && !cell.is_empty() && examples.purposes[at] != Purpose::Housekeeping {
            let id = fields.field(&format!("Example {name}"), Level::Sense);
            fields.builder.fields[id].purpose = Purpose::Undefined;
            fields.builder.set_in_item(item, id, cell.as_str().into());
        }
    }
}

fn ids(cell: &str) -> impl Iterator<Item = &str> + Clone {
    cell.split([';', ',']).map(str::trim).filter(|id| !id.is_empty())
}

/// `#EntryTable` at the end of an address.
fn term<'a>(description: &'a Json, key: &str) -> &'a str {
    description[key].as_str().and_then(|address| address.rsplit_once('#')).map_or("", |(_, term)| term)
}

pub fn read(input: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let metadata = json::parse(input.source)?;
    let described = |component: &str| {
        metadata["tables"].as_array()?.iter().find(|table| term(table, "dc:conformsTo") == component)
    };
    let is_wordlist = described("EntryTable").is_none();
    let mut fields =
        NamedFields::new(if is_wordlist { Grouping::ByValue } else { Grouping::Separate }, input.options);
    let mut load = |component: &str| match described(component) {
        Some(table) => load(input, table, &metadata, &mut fields.builder.origin, warnings),
        None => Ok(CldfTable::default()),
    };
    if is_wordlist && described("FormTable").is_none() {
        return Err(Error::new(format!(
            "this is a CLDF {}, which has no table of entries or of forms",
            term(&metadata, "dc:conformsTo")
        ))
        .help("name the metadata file of a CLDF Dictionary or Wordlist"));
    }
    let mut words = load(if is_wordlist { "FormTable" } else { "EntryTable" })?;
    let mut meanings = load(if is_wordlist { "ParameterTable" } else { "SenseTable" })?;
    let languages = load("LanguageTable")?;
    let examples = if is_wordlist { CldfTable::default() } else { load("ExampleTable")? };

    fields.builder.about.name = metadata["dc:title"].as_str().map(String::from);
    let language = choose_language(input, &words, &languages, &mut fields.builder, warnings)?;
    let entries = if is_wordlist { [].iter() } else { words.rows.iter() };
    let headwords =
        entries.map(|row| (words.value(row, "id").into(), words.value(row, "headword").into())).collect();
    words.find_references(&headwords);
    meanings.find_references(&headwords);
    let of_words = meanings.by(if is_wordlist { "id" } else { "entryReference" });
    let of_senses = examples.by("Sense_IDs");
    let examples_by_id = examples.by("id");
    for row in words.rows.iter().filter(|row| words.value(row, "languageReference") == language) {
        if is_wordlist {
            for concept in words.values(row, "parameterReference") {
                words.write(row, (NodeId::ROOT, Level::Target), &headwords, &mut fields);
                // The id of a concept may be its name, but a number is not.
                let id = if concept.parse::<u32>().is_ok() { "" } else { concept };
                let name = of_words.get(concept).map_or(id, |rows| meanings.value(rows[0], "name"));
                fields.set_standard(NodeId::ROOT, Role::Translation, name);
                fields.builder.end_record(row.place);
            }
        } else {
            words.write(row, (NodeId::ROOT, Level::Entry), &headwords, &mut fields);
            for &meaning in of_words.get(words.value(row, "id")).into_iter().flatten() {
                let sense = fields.builder.child(NodeId::ROOT, Level::Sense);
                fields.builder.origin.note_part(meaning.place);
                meanings.write(meaning, (sense, Level::Sense), &headwords, &mut fields);
                let named =
                    ids(meanings.value(meaning, "exampleReference")).filter_map(|id| examples_by_id.get(id));
                for &example in named.chain(of_senses.get(meanings.value(meaning, "id"))).flatten() {
                    add_example(&examples, example, sense, &mut fields);
                }
            }
        }
        fields.builder.end_record(row.place);
    }
    let has_entry = |row: &&CldfRow| {
        is_wordlist || ids(meanings.value(row, "entryReference")).any(|id| headwords.contains_key(id))
    };
    let strays =
        meanings.rows.iter().filter(|row| !has_entry(row)).map(|row| quote(meanings.value(row, "id")));
    if let strays = list(strays, 5)
        && !strays.is_empty()
    {
        let warning = Error::new(format!("skipped senses that belong to no entry: {strays}"));
        warnings.push(
            Code::UnreadText,
            warning.in_file(&meanings.file).help("add their entries, or correct the ids that name them"),
        );
    }
    Ok(fields.builder)
}

/// The id of the language to print. A Wordlist may compare hundreds.
fn choose_language(
    input: Input<'_>,
    words: &CldfTable,
    languages: &CldfTable,
    builder: &mut Builder,
    warnings: &mut Warnings,
) -> Result<String> {
    let mut present = Languages::default();
    words.rows.iter().for_each(|row| present.note(words.value(row, "languageReference")));
    let wanted = input.options.source_language.as_deref();
    let is_wanted = |row: &&CldfRow| {
        ["name", "iso639P3code", "glottocode"].iter().any(|property| {
            wanted.is_some_and(|wanted| languages.value(row, property).eq_ignore_ascii_case(wanted))
        })
    };
    let wanted_id = languages.rows.iter().find(is_wanted).map(|row| languages.value(row, "id")).or(wanted);
    let id = present.chosen("source-language", if present.tags().len() > 1 { wanted_id } else { None })?;
    let id = id.or_else(|| present.commonest(|_| true)).unwrap_or_default();
    let row = languages.rows.iter().find(|row| languages.value(row, "id") == id);
    builder.about.locale = row.and_then(|row| language::from_tag(languages.value(row, "iso639P3code")));
    if present.tags().len() > 1 {
        builder.about.name = Some(row.map_or(&*id, |row| languages.value(row, "name")).to_owned());
        if wanted.is_none() {
            let others = list(present.tags().iter().filter(|&other| *other != id), 12);
            let warning = Error::new(format!("printing the words of {id}; the dataset also has {others}"));
            warnings.push(
                Code::OtherLanguages,
                warning
                    .in_file(input.source.name)
                    .help(format!("choose one with {}", option("source-language"))),
            );
        }
    }
    Ok(id)
}

fn load(
    input: Input<'_>,
    description: &Json,
    metadata: &Json,
    origin: &mut Origin,
    warnings: &mut Warnings,
) -> Result<CldfTable> {
    let url = description["url"].as_str().unwrap_or_default();
    let read = |name: &str| input.folder.ok_or(Unread::Missing)?.read(name, LARGEST_UNPACKED);
    let bytes = match (read(url), || read(&format!("{url}.zip"))) {
        (Ok(bytes), _) => bytes,
        (Err(Unread::Missing), zipped) if let Ok(zip) = zipped() => {
            archive::unpack(&zip, url.rsplit('/').next().unwrap_or(url))?.bytes
        }
        (Err(fault), _) => {
            let place = input.source.text.find(&format!("\"{url}\"")).unwrap_or(0);
            let error = input.source.error_at(place, format!("the table {} {fault}", quote(url)));
            return Err(error.help("keep the tables in the folder of the metadata file"));
        }
    };
    let mut text = encoding::decode(&bytes, url, input.options.encoding, warnings)?;
    let dialect =
        |key: &str| [description, metadata].into_iter().find_map(|holder| holder["dialect"][key].as_str());
    if let Some(prefix) = dialect("commentPrefix").filter(|prefix| !prefix.is_empty()) {
        let lines = text.split_inclusive('\n').map(|line| if line.starts_with(prefix) { "\n" } else { line });
        text = String::from_iter(lines).into();
    }
    let delimiter = dialect("delimiter").and_then(|sign| sign.bytes().next()).filter(u8::is_ascii);
    let rows = csv::all_rows(Source { name: url, text: &text }, delimiter.unwrap_or(b','))?;
    let base = origin.add_text(&input.name_beside(url), SharedText::from(text.into_owned()));
    let mut rows =
        Vec::from_iter(rows.into_iter().map(|(offset, cells)| CldfRow { place: base + offset, cells }));
    let header = if rows.is_empty() { Vec::new() } else { rows.remove(0).cells };
    let mut described: HashMap<&str, &Json> = HashMap::default();
    for column in description["tableSchema"]["columns"].as_array().into_iter().flatten() {
        described.extend(
            strings(&column["titles"])
                .into_iter()
                .chain(column["name"].as_str())
                .map(|title| (title, column)),
        );
    }
    let described = Vec::from_iter(
        header.iter().map(|title| described.get(title.as_str()).copied().unwrap_or(&Json::Null)),
    );
    for (at, column) in described.iter().enumerate() {
        let nulls =
            [*column, &description["tableSchema"], description, metadata].map(|holder| &holder["null"]);
        let nulls = nulls.into_iter().find(|nulls| !nulls.is_null()).map(strings).unwrap_or_default();
        for cell in rows
            .iter_mut()
            .filter_map(|row| row.cells.get_mut(at))
            .filter(|cell| nulls.contains(&cell.as_str()))
        {
            cell.clear();
        }
    }
    let properties = described.iter().map(|column| term(column, "propertyUrl").to_owned());
    let columns = Vec::from_iter(header.iter().cloned().zip(properties));
    let sample = Vec::from_iter(rows.iter().step_by(rows.len() / SAMPLE + 1).map(|row| row.cells.clone()));
    let purpose = |(at, (name, property)): (usize, &(String, String))| match property.as_str() {
        "id" | "source" | "segments" | "value" => Purpose::Housekeeping,
        link if link.ends_with("Reference") => Purpose::Housekeeping,
        "" if description["dc:conformsTo"].to_string().contains("FormTable") => Purpose::Undefined,
        _ => {
            let column = Column::of(name, &sample, at);
            guess::judge(&column, Profile::of(&column.values)).0
        }
    };
    Ok(CldfTable {
        file: url.to_owned(),
        purposes: columns.iter().enumerate().map(purpose).collect(),
        separators: described.iter().map(|column| column["separator"].as_str().map(String::from)).collect(),
        references: Vec::new(),
        columns,
        rows,
    })
}

/// A string, a list of strings, or such by language.
fn strings(value: &Json) -> Vec<&str> {
    match value {
        Json::Array(items) => items.iter().flat_map(strings).collect(),
        Json::Object(members) => members.values().flat_map(strings).collect(),
        _ => Vec::from_iter(value.as_str()),
    }
}
