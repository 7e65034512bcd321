//! What the web page calls. Structures cross as JSON, and `web/src/types.ts` has their other half.

mod columns;
mod controls;
mod document;
mod draft;
mod files;
mod messages;
mod reading;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::build::{Report, build};
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::host::{Console, Host};
use crate::project::{Options, Project};
use crate::read::workbook;
use crate::write::OutputFormat;
use draft::{Change, Draft};
use messages::Message;

/// What messages call the project.
const PROJECT: &str = "project.toml";
/// About ten pages.
const FIRST_ENTRIES: usize = 300;

/// The user's files by their names.
type Files = BTreeMap<String, Arc<Vec<u8>>>;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = listener)]
    fn progress(stage: &str, pages: usize);

    #[wasm_bindgen(js_namespace = listener)]
    fn panicked(message: &str);
}

/// The user's files, and the fonts that come with the page.
#[wasm_bindgen]
struct Engine {
    host: Host,
    files: Files,
}

/// What one build gave. Each is empty if it was not made.
#[wasm_bindgen(getter_with_clone)]
struct Printed {
    pub name: String,
    pub bytes: Vec<u8>,
    pub cover: Vec<u8>,
    pub messages: String,
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        // A panic cannot be caught in WebAssembly, so the page is told why the engine is about to stop.
        std::panic::set_hook(Box::new(|panic| {
            let message = Message::of_panic(&panic.to_string(), workbook::CATCHES_PANICS.get());
            panicked(&serde_json::to_string(&message).unwrap_or_default());
        }));
        Self { host: Host::in_memory().with_console(Arc::new(Progress::default())), files: Files::new() }
    }

    pub fn install_font(&mut self, bytes: Vec<u8>) {
        self.host = self.host.clone().with_font(bytes);
    }

    pub fn add_file(&mut self, name: String, bytes: Vec<u8>) {
        self.files.insert(name, Arc::new(bytes));
    }

    pub fn remove_file(&mut self, name: &str) {
        self.files.remove(name);
    }

    /// The draft after a list of changes.
    pub fn edit(&self, draft: &str, changes: &str) -> Result<String, JsError> {
        let mut draft: Draft = serde_json::from_str(draft)?;
        for change in serde_json::from_str::<Vec<Change>>(changes)? {
            draft.apply(change, &self.files);
        }
        Ok(serde_json::to_string(&draft)?)
    }

    /// How the dictionary is read, and what the controls show.
    pub fn read(&self, draft: &str) -> Result<String, JsError> {
        Ok(serde_json::to_string(&reading::read(serde_json::from_str(draft)?, self))?)
    }

    /// The book as a file with this extension, or only its first pages.
    pub fn print(
        &self,
        text: &str,
        extension: &str,
        is_whole: bool,
        seconds: f64,
    ) -> Result<Printed, JsError> {
        let format = OutputFormat::of_extension(extension).unwrap_or_default();
        let report = match self.open(text) {
            Ok((project, host)) => {
                let mut project = with_output(project, format);
                if !is_whole {
                    let selection = &mut project.options.entries.selection;
                    selection.limit = selection.limit.or(FIRST_ENTRIES.try_into().ok());
                }
                build(&project, &host.with_time(seconds as i64))
            }
            Err(error) => failure(error),
        };
        let messages = serde_json::to_string(&messages::all(&report.diagnostics))?;
        let path = report.outputs.first().and_then(|output| output.path.clone()).unwrap_or_default();
        let mut outputs = report.outputs.into_iter().map(|output| output.bytes);
        Ok(Printed {
            name: path.display().to_string(),
            bytes: outputs.next().unwrap_or_default(),
            cover: outputs.next().unwrap_or_default(),
            messages,
        })
    }

    /// The findings of a proof, or the errors that stopped it.
    pub fn proofread(&self, text: &str) -> Result<String, JsError> {
        let report = match self.open(text) {
            Ok((mut project, host)) => {
                project.options.book.proof = true;
                build(&project, &host)
            }
            Err(error) => failure(error),
        };
        let told = if report.is_success() { &report.findings } else { &report.diagnostics };
        Ok(serde_json::to_string(&messages::all(told))?)
    }
}

impl Engine {
    /// The project, and a host that has its files.
    fn open(&self, text: &str) -> Result<(Project, Host)> {
        let mut project = Project::parse(PROJECT, text)?;
        project.spelling = Some(messages::as_control);

        // A browser gives files without their folders, so each stands in every folder that the project names.
        let inputs = project.inputs();
        let mut folders = Vec::from_iter(inputs.iter().filter_map(|input| input.parent()));
        folders.extend(project.options.entries.layout.pictures.as_deref());
        folders.push(Path::new(""));
        let mut host = self.host.clone();
        for folder in folders {
            for (name, bytes) in &self.files {
                host = host.with_shared_file(&folder.join(name), bytes.clone());
            }
        }
        Ok((project, host))
    }
}

/// `project` with one output, which is named like its own first.
fn with_output(mut project: Project, format: OutputFormat) -> Project {
    let own = &project.options;
    let first = own.book.outputs.iter().chain(&own.entries.dictionaries).next();
    let stem = first.and_then(|path| path.file_stem()).unwrap_or("book".as_ref()).to_string_lossy();
    let mut name = PathBuf::from(format!("{stem}.{}", format.extension()));
    if project.inputs().contains(&name) {
        name = format!("{stem}-book.{}", format.extension()).into();
    }
    let mut options = Options::default();
    options.book.outputs = vec![name];
    options.book.output_format = Some(format);
    project.options.book.pdf = false;
    project.options.book.proof = false;
    project.with_options(options)
}

fn failure(error: Error) -> Report {
    Report { diagnostics: vec![error], ..Report::default() }
}

#[derive(Default)]
struct Progress {
    pages: AtomicUsize,
}

impl Console for Progress {
    /// The report has them all.
    fn report(&self, _: &Diagnostic) {}

    fn stage(&self, stage: &str) {
        self.pages.store(0, Ordering::Relaxed);
        progress(stage, 0);
    }

    fn count_page(&self) {
        progress("printing", self.pages.fetch_add(1, Ordering::Relaxed) + 1);
    }
}
