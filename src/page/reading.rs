//! All that the page shows beside the book.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::columns::{self, Column};
use super::controls::{CONTROLS, Choice, Control};
use super::document::Document;
use super::draft::Draft;
use super::files::{self, FileUse};
use super::messages::{self, Message};
use super::{Engine, Files, failure};
use crate::build::Build;
use crate::dictionary::{Dictionary, Role};
use crate::format::{Font, Settings};
use crate::read::{archive, workbook};
use crate::{language, terms};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Reading {
    draft: Draft,
    /// Only the controls that apply are here.
    controls: BTreeMap<Control, ControlState>,
    files: Vec<FileState>,
    entries: usize,
    columns: Vec<Column>,
    has_chosen_columns: bool,
    errors: Vec<Message>,
}

#[derive(Default, Serialize)]
struct ControlState {
    /// Empty if the project leaves it open.
    value: String,
    /// What holds if it is left open, where that is known.
    automatic: Option<String>,
    /// Besides those that the page always has.
    choices: Vec<Choice>,
}

#[derive(Serialize)]
struct FileState {
    name: String,
    purpose: FileUse,
}

pub fn read(mut draft: Draft, engine: &Engine) -> Reading {
    let mut dictionary = None;
    let mut settings = None;
    let report = match engine.open(&draft.project) {
        Ok((project, host)) => Build::run(&project, &host, |build, plan| {
            settings = plan.format.as_ref().map(|format| format.settings.clone());
            dictionary = build.dictionaries(plan)?.into_iter().next();
            Ok(())
        }),
        Err(error) => failure(error),
    };
    if let Some(Dictionary { fields, .. }) = &dictionary {
        draft.follow(fields.for_role(Role::Translation).and_then(|id| fields[id].language));
    }

    let parsed = Document::parse(&draft.project);
    let is_editable = parsed.is_some();
    let document = parsed.unwrap_or_default();
    let file = |name: &String| FileState { name: name.clone(), purpose: files::use_of(&document, name) };
    let files = Vec::from_iter(draft.files.iter().map(file));
    let columns = dictionary.as_ref().map(columns::of).unwrap_or_default();

    let mut controls = BTreeMap::new();
    let facts = Facts {
        document: &document,
        dictionary: dictionary.as_ref(),
        settings,
        columns: &columns,
        states: &files,
        files: &engine.files,
    };
    for (control, key, _) in CONTROLS {
        let value = document.get(key).unwrap_or_default();
        let choices = facts.choices(control);
        if is_editable && (!value.is_empty() || facts.applies(control, &choices)) {
            let automatic = if value.is_empty() { facts.automatic(control) } else { None };
            controls.insert(control, ControlState { value, automatic, choices });
        }
    }
    Reading {
        controls,
        entries: dictionary.map_or(0, |dictionary| dictionary.entries.len()),
        has_chosen_columns: columns::are_chosen(&document),
        errors: if report.is_success() { Vec::new() } else { messages::all(&report.diagnostics) },
        draft,
        files,
        columns,
    }
}

/// What the controls depend on.
struct Facts<'a> {
    document: &'a Document,
    dictionary: Option<&'a Dictionary>,
    settings: Option<Settings>,
    columns: &'a [Column],
    states: &'a [FileState],
    files: &'a Files,
}

impl Facts<'_> {
    fn files_for(&self, purpose: FileUse) -> impl Iterator<Item = &[u8]> {
        let states = self.states.iter().filter(move |file| file.purpose == purpose);
        states.filter_map(|file| Some(self.files.get(&file.name)?.as_slice()))
    }

    /// The dictionary's file, if it may be a workbook or a Word document.
    fn office_file(&self) -> Option<&[u8]> {
        self.files_for(FileUse::Dictionary)
            .find(|bytes| archive::is_zip(bytes) || archive::is_compound_file(bytes))
    }

    fn applies(&self, control: Control, choices: &[Choice]) -> bool {
        match control {
            Control::Sheet => !choices.is_empty(),
            Control::Header => self.dictionary.is_some_and(columns::is_table),
            Control::Encoding => self.office_file().is_none(),
            // Such a project has its indexes as parts.
            Control::Index => !self.document.has("part"),
            _ => true,
        }
    }

    fn automatic(&self, control: Control) -> Option<String> {
        let about = &self.dictionary?.about;
        match control {
            Control::Title => about.name.clone(),
            Control::Paper => Some(paper_name(self.settings.as_ref()?.paper)),
            Control::TypeSize => {
                Some(self.settings.as_ref().filter(|own| !own.is_mono())?.type_size().to_string())
            }
            Control::Font => match self.settings.as_ref()?.fonts.first()? {
                Font::Family(name) => Some(name.to_string()),
                _ => None,
            },
            Control::Order => about.locale.as_ref().map(ToString::to_string),
            Control::Sheet => about.guesses.sheet.clone(),
            Control::Header => about.guesses.has_header.map(|has| if has { "yes" } else { "no" }.into()),
            Control::Encoding => about.guesses.encoding.map(|encoding| encoding.name()),
            _ => None,
        }
    }

    fn choices(&self, control: Control) -> Vec<Choice> {
        let plain = |value: &str| Choice::new(value, value);
        let details = self.columns.iter().filter(|column| !column.has_role(Role::Headword));
        match control {
            Control::Order => language::listed().into_iter().map(plain).collect(),
            Control::ReaderLanguage => terms::LANGUAGES.iter().map(|(tag, _)| plain(tag)).collect(),
            Control::Font => self.font_families().iter().map(|family| plain(family)).collect(),
            Control::GroupBy => details.map(|column| Choice::new(column.key.name(), &column.title)).collect(),
            Control::Index => details.map(index_by).collect(),
            Control::Sheet => self.sheets(),
            _ => Vec::new(),
        }
    }

    fn sheets(&self) -> Vec<Choice> {
        let names = self.office_file().map(workbook::sheet_names).unwrap_or_default();
        if names.len() < 2 {
            return Vec::new();
        }
        let sheets = names.iter().map(|name| Choice::new(name, name));
        sheets.chain([Choice::new("all", "All sheets")]).collect()
    }

    fn font_families(&self) -> BTreeSet<String> {
        let mut database = fontdb::Database::new();
        for file in self.states.iter().filter(|file| file.purpose == FileUse::Font) {
            if let Some(bytes) = self.files.get(&file.name) {
                database.load_font_source(fontdb::Source::Binary(bytes.clone()));
            }
        }
        database.faces().filter_map(|face| Some(face.families.first()?.0.clone())).collect()
    }
}

/// An index of the meanings goes by the role, so that it follows when the columns are swapped.
fn index_by(column: &Column) -> Choice {
    let value = if column.has_role(Role::Translation) { Role::Translation.name() } else { column.key.name() };
    Choice::new(value, &column.title)
}

/// The value that asks for paper of this size in millimetres.
fn paper_name((width, height): (f32, f32)) -> String {
    match (width.round() as u32, height.round() as u32) {
        (210, 297) => "a4".into(),
        (152, 229) => "6x9in".into(),
        (width, height) => format!("{width}x{height}"),
    }
}
